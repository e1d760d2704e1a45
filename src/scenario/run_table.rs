//! A run's numbers as CSV.

use std::io::Write;
use std::path::Path;

use super::definition::Scenario;
use crate::analysis::Setup;
use crate::base::numbers::{exact, round, round_up};
use crate::base::{Fault, Interruption, KeepGoing, defused, write_whole};
use crate::eval::slack;

const MAX_ROWS: f64 = 1e8;
/// An automatic spacing aims at this many rows in all, and at this many in each period of a coefficient.
const AUTOMATIC_ROWS: f64 = 1000.0;
const AUTOMATIC_ROWS_PER_PERIOD: f64 = 20.0;
/// However short the periods are, an automatic spacing gives no more rows than this.
const MAX_AUTOMATIC_ROWS: f64 = 1e6;
/// A run of no length is spaced as if it had this one, as a spacing must be above 0.
const SHORTEST_RUN: f64 = 1e-300;
/// Times are rounded to this many digits, so that three times 0.1 is written as 0.3.
const TIME_DIGITS: usize = 15;

/// When the rows of a table are taken.
pub(crate) enum Times {
    /// A round spacing that gives 500 to 1000 rows, or more if the seasons need them.
    Automatic,
    Every(f64),
    /// These times, in any order. The run ends at the latest.
    At(Vec<f64>),
}

fn automatic_spacing(setup: &Setup) -> f64 {
    let until = setup.settings.until.max(SHORTEST_RUN);
    let mut spacing = until / AUTOMATIC_ROWS;
    for period in setup.periods() {
        spacing = spacing.min(period / AUTOMATIC_ROWS_PER_PERIOD);
    }
    let fewest_rows = until / MAX_AUTOMATIC_ROWS;
    // Any spacing but 1 could keep step with a cycle of generations, and hide it.
    round_up(if setup.model.has_generations { fewest_rows.max(1.0) } else { spacing.max(fewest_rows) })
}

/// The times from 0 to `until`, both included.
fn regular(spacing: f64, until: f64) -> Result<impl Iterator<Item = f64>, Fault> {
    if !(spacing > 0.0 && until / spacing <= MAX_ROWS) {
        let message =
            format!("the time between rows must be above 0 and give at most 1e8 rows, but is {}", exact(spacing));
        return Err(Fault::new(message));
    }
    let times = (0u64..).map(move |row| round(row as f64 * spacing, TIME_DIGITS));
    // A row that falls on the end, but for rounding, is not written twice.
    let just_before_end = until - slack(until) * until.min(1.0);
    Ok(times.take_while(move |t| *t < just_before_end).chain([until]))
}

impl Scenario {
    /// Writes the run's numbers, for as long as `keep_going` allows.
    pub fn export_table(&self, path: &Path, keep_going: KeepGoing<'_>) -> Result<(), Fault> {
        // A run that fails part-way still leaves the rows that it had.
        let mut outcome = Ok(());
        write_whole(path, |file| match write_table(self, &Times::Automatic, file, keep_going) {
            Err(Interruption::Fault(fault)) if keep_going() && self.start().is_ok() => {
                outcome = Err(fault);
                Ok(())
            }
            result => result,
        })?;
        outcome
    }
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
    if scenario.model.has_generations {
        check_whole(times)?;
        settings.until = settings.until.floor();
    }
    let setup = Setup::new(&scenario.model, &settings, None)?;
    setup.start()?;
    let spacing = match times {
        Times::Every(spacing) => *spacing,
        Times::Automatic | Times::At(_) => automatic_spacing(&setup),
    };
    let regular = regular(spacing, settings.until)?;

    let mut csv = csv::Writer::from_writer(out);
    let names = scenario.model.series.iter().map(|series| series.name.as_str());
    csv.write_record(["t"].into_iter().chain(names).map(defused))?;
    let mut write = |t: f64, values: &[f64]| -> Result<(), Interruption> {
        if !keep_going() {
            return Err(Fault::cancelled().into());
        }
        Ok(csv.write_record([t].iter().chain(values).map(|value| exact(*value)))?)
    };
    let result = match times {
        Times::At(times) => sample_in_given_order(&setup, times, &mut write),
        Times::Automatic | Times::Every(_) => setup.sample(regular, &mut write),
    };
    csv.flush()?;
    result
}

fn check_whole(times: &Times) -> Result<(), Fault> {
    let asked = match times {
        Times::Automatic => &[],
        Times::Every(spacing) => std::slice::from_ref(spacing),
        Times::At(times) => &times[..],
    };
    match asked.iter().find(|time| time.fract() != 0.0) {
        Some(time) => Err(Fault::new(format!("in generations, time is a whole number, and {} is none", exact(*time)))),
        None => Ok(()),
    }
}

/// The run only goes forwards, so its rows are gathered first and then written in the order of `times`.
fn sample_in_given_order(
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
