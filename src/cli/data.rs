//! The `data` command.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::table_options::{TableOptions, nothing_drawn};
use crate::base::numbers::exact;
use crate::base::{Fault, Interruption, defused};
use crate::data::{Import, Point, points_of};
use crate::scenario::Scenario;

#[derive(Args)]
pub(super) struct DataOptions {
    /// A table as text, or a workbook: .xlsx, .xls or .ods
    file: PathBuf,
    /// Print the points as they would be drawn over this scenario
    #[arg(long, value_name = "SCENARIO")]
    over: Option<PathBuf>,
    /// With --over, add a column with half the length of each error bar
    #[arg(long, requires = "over")]
    deviations: bool,
    #[command(flatten)]
    table: TableOptions,
}

pub(super) fn data(options: &DataOptions, out: &mut dyn Write) -> Result<(), Interruption> {
    match &options.over {
        Some(scenario) => print_points(options, scenario, out),
        None => print_table(options, out),
    }
}

fn print_table(options: &DataOptions, out: &mut dyn Write) -> Result<(), Interruption> {
    if let Some(option) = options.table.first_for_a_model() {
        return Err(Fault::new(format!("{option} needs a scenario, from --over")).into());
    }
    let Import { mut table, flaws, .. } = options.table.read(&options.file)?;
    // With no model, nothing says which columns matter. A note is let pass if a time and counts remain beside it.
    let sound_columns = table.columns.iter().filter(|column| column.has_values()).count().saturating_sub(flaws.len());
    if let Some(flaw) = flaws.into_iter().find(|flaw| flaw.has_digit || sound_columns < 2) {
        return Err(flaw.fault.into());
    }
    if let Some(name) = &options.table.time {
        let time = table.column_named(name)?;
        table.columns[time].check_has_values("be the time")?;
        table.columns[..=time].rotate_right(1);
    }
    table.write(out)
}

fn print_points(options: &DataOptions, over: &Path, out: &mut dyn Write) -> Result<(), Interruption> {
    let mut scenario = Scenario::open(over)?;
    options.table.apply(Some(&options.file), &mut scenario)?;
    if let Some(fault) = nothing_drawn(&scenario) {
        return Err(fault.into());
    }
    let Some(overlay) = &scenario.view.data else {
        return Ok(());
    };
    let width = if options.deviations { 4 } else { 3 };
    let mut csv = csv::Writer::from_writer(out);
    csv.write_record(&["t", "variable", "value", "deviation"][..width])?;
    for series in &scenario.model.series {
        let all_counts = overlay.counts_of(&series.name);
        let mut points: Vec<Point> = all_counts.iter().flat_map(|counts| points_of(overlay, counts)).collect();
        points.sort_by(|a, b| a.t.total_cmp(&b.t));
        for Point { t, value, deviation, .. } in points {
            let record = [exact(t), defused(&series.name), exact(value), deviation.map(exact).unwrap_or_default()];
            csv.write_record(&record[..width])?;
        }
    }
    Ok(csv.flush()?)
}
