//! A run's numbers as CSV.

use std::io::Write;

use super::Scenario;
use crate::analysis::Setup;
use crate::base::numbers::{exact, round, round_up};
use crate::base::{Fault, Interruption, KeepGoing, defused};
use crate::eval::slack;

const MAX_ROWS: f64 = 1e8;

/// When the rows of a table are taken.
pub(crate) enum Times {
    /// A round spacing that gives 500 to 1000 rows, or more if the seasons need them.
    Automatic,
    Every(f64),
    /// In any order. The run ends at the latest.
    At(Vec<f64>),
}

fn automatic_spacing(setup: &Setup) -> f64 {
    let until = setup.settings.until.max(1e-300);
    let for_seasons = setup.periods().into_iter().fold(until / 1000.0, |spacing, period| spacing.min(period / 20.0));
    round_up(for_seasons.max(until / 1e6))
}

/// From 0 to `until`, both included.
fn regular(spacing: f64, until: f64) -> Result<impl Iterator<Item = f64>, Fault> {
    if !(spacing > 0.0 && until / spacing <= MAX_ROWS) {
        let message =
            format!("the time between rows must be above 0 and give at most 1e8 rows, but is {}", exact(spacing));
        return Err(Fault::new(message));
    }
    // Rounded, so that three times 0.1 is written as 0.3.
    let times = (0u64..).map(move |row| round(row as f64 * spacing, 15));
    Ok(times.take_while(move |t| *t < until - slack(until) * until.min(1.0)).chain([until]))
}

/// Writes each row as it is computed, so a run that fails leaves those that it had.
pub(crate) fn write_table(
    scenario: &Scenario,
    times: &Times,
    out: &mut dyn Write,
    keep_going: KeepGoing<'_>,
) -> Result<(), Interruption> {
    let mut settings = scenario.settings.clone();
    if let Times::At(times) = times {
        if let Some(early) = times.iter().find(|t| **t < 0.0) {
            return Err(Fault::new(format!("a run starts at t = 0, so it has no row at {}", exact(*early))).into());
        }
        settings.set_until(times.iter().copied().fold(0.0, f64::max))?;
    }
    let setup = Setup::new(&scenario.model, &settings, None)?;
    setup.start()?;
    let spacing = if let Times::Every(spacing) = times { *spacing } else { automatic_spacing(&setup) };
    let regular = regular(spacing, settings.until)?;

    let mut csv = csv::Writer::from_writer(out);
    csv.write_record(["t"].into_iter().chain(scenario.model.series.iter().map(|s| s.name.as_str())).map(defused))?;
    let mut write = |t: f64, values: &[f64]| -> Result<(), Interruption> {
        if !keep_going() {
            return Err(Fault::cancelled().into());
        }
        Ok(csv.write_record([t].iter().chain(values).map(|value| exact(*value)))?)
    };
    let result = match times {
        Times::At(times) => in_order_given(&setup, times, &mut write),
        _ => setup.sample(regular, &mut write),
    };
    csv.flush()?;
    result
}

fn in_order_given(
    setup: &Setup,
    times: &[f64],
    write: &mut impl FnMut(f64, &[f64]) -> Result<(), Interruption>,
) -> Result<(), Interruption> {
    let mut sorted = times.to_vec();
    sorted.sort_by(f64::total_cmp);
    let mut rows = Vec::new();
    let result = setup.sample(sorted.iter().copied(), |_, values| {
        rows.push(values.to_vec());
        Ok(())
    });
    for t in times {
        if let Some(values) = rows.get(sorted.partition_point(|earlier| earlier < t)) {
            write(*t, values)?;
        }
    }
    result
}
