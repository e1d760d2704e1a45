//! A run's numbers as CSV.

use std::io::Write;
use std::path::Path;

use super::definition::Scenario;
use crate::analysis::{Setup, advance_to};
use crate::base::numbers::{exact, round, round_up};
use crate::base::{Fault, Interruption, KeepGoing, defused, write_whole};
use crate::eval::slack;
use crate::solver::{Profiles, Run};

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

/// The shares of the horizon at which a finer grid must agree with the one before.
const CHECKED_SHARES: [f64; 4] = [0.1, 0.25, 0.5, 1.0];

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
        write_whole(path, |file| match write_table(self, &Times::Automatic, &[], file, keep_going) {
            Err(Interruption::Fault(fault)) if keep_going() && self.start().is_ok() => {
                outcome = Err(fault);
                Ok(())
            }
            result => result.map(drop),
        })?;
        outcome
    }
}

/// Writes each row as it is computed, so a run that fails leaves those that it had. With `places`, a model in space
/// gets a row for each of them in place of its means. It gives a warning if the grid is too coarse.
pub(crate) fn write_table(
    scenario: &Scenario,
    times: &Times,
    places: &[f64],
    out: &mut dyn Write,
    keep_going: KeepGoing<'_>,
) -> Result<Option<String>, Interruption> {
    let mut setup = setup_for(scenario, times)?;
    check_places(&setup, places)?;
    let spacing = match times {
        Times::Every(spacing) => *spacing,
        Times::Automatic | Times::At(_) => automatic_spacing(&setup),
    };
    let regular = regular(spacing, setup.settings.until)?;
    let is_refined = setup.model.space.is_some() && setup.settings.cells.is_none();
    let has_converged = is_refined && setup.refine_cells(&times_to_check(times, &setup));

    let mut csv = csv::Writer::from_writer(out);
    let place_name = scenario.model.space.as_ref().filter(|_| !places.is_empty()).map(|space| space.name.as_str());
    let names = scenario.model.series.iter().map(|series| series.name.as_str());
    csv.write_record(["t"].into_iter().chain(place_name).chain(names).map(defused))?;
    let mut write = |rows: &[Vec<f64>]| -> Result<(), Interruption> {
        if !keep_going() {
            return Err(Fault::cancelled().into());
        }
        rows.iter().try_for_each(|row| Ok(csv.write_record(row.iter().map(|value| exact(*value)))?))
    };
    let mut sampler = RowSampler { run: setup.start()?, series: setup.model.series.len(), places };
    let result = match times {
        Times::At(times) => write_in_given_order(&mut sampler, times, &mut write),
        Times::Automatic | Times::Every(_) => regular.into_iter().try_for_each(|t| write(&sampler.rows_at(t)?)),
    };
    csv.flush()?;
    result?;
    let is_coarse = |profiles: &&dyn Profiles| if is_refined { !has_converged } else { profiles.is_too_coarse() };
    Ok(sampler.run.profiles().filter(is_coarse).map(|profiles| coarse_grid_warning(profiles.grid().cells)))
}

pub(crate) fn coarse_grid_warning(cells: usize) -> String {
    format!("{cells} cells are too coarse for this run, so it may be off by more than 1e-3; try more with --cells")
}

/// The run that ends at the last of `times`. Fails if it cannot start.
fn setup_for(scenario: &Scenario, times: &Times) -> Result<Setup, Fault> {
    let mut settings = scenario.settings.clone();
    if let Times::At(times) = times {
        if let Some(early) = times.iter().find(|t| **t < 0.0) {
            return Err(Fault::new(format!("a run starts at t = 0, so it has no row at {}", exact(*early))));
        }
        settings.set_until(times.iter().copied().fold(0.0, f64::max))?;
    }
    if scenario.model.has_generations {
        check_whole(times)?;
        settings.until = settings.until.floor();
    }
    let setup = Setup::new(&scenario.model, &settings, None)?;
    setup.start()?;
    Ok(setup)
}

fn times_to_check(times: &Times, setup: &Setup) -> Vec<f64> {
    match times {
        Times::At(times) => times.clone(),
        Times::Automatic | Times::Every(_) => CHECKED_SHARES.map(|share| share * setup.settings.until).into(),
    }
}

fn check_places(setup: &Setup, places: &[f64]) -> Result<(), Fault> {
    let Some([left, right]) = setup.settings.ends_of_space(&setup.model) else {
        return if places.is_empty() { Ok(()) } else { Err(Fault::new("the model has no space, so it has no places")) };
    };
    match places.iter().find(|place| !(left..=right).contains(*place)) {
        Some(place) => Err(Fault::new(format!(
            "space runs from {} to {}, so it has no place {}",
            exact(left),
            exact(right),
            exact(*place)
        ))),
        None => Ok(()),
    }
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

struct RowSampler<'a> {
    run: Box<dyn Run>,
    series: usize,
    places: &'a [f64],
}

impl RowSampler<'_> {
    /// One row, or one for each place. `t` must not be earlier than in the last call.
    fn rows_at(&mut self, t: f64) -> Result<Vec<Vec<f64>>, Fault> {
        advance_to(&mut *self.run, t)?;
        let means = [&[t], &self.run.sample(t)?[..self.series]].concat();
        let Some(profiles) = self.run.profiles().filter(|_| !self.places.is_empty()) else {
            return Ok(vec![means]);
        };
        let row_at = |place: &f64| {
            [t, *place].into_iter().chain((0..self.series).map(|series| profiles.output_at(series, *place))).collect()
        };
        Ok(self.places.iter().map(row_at).collect())
    }
}

/// The run only goes forwards, so its rows are gathered first and then written in the order of `times`.
fn write_in_given_order(
    sampler: &mut RowSampler<'_>,
    times: &[f64],
    write: &mut impl FnMut(&[Vec<f64>]) -> Result<(), Interruption>,
) -> Result<(), Interruption> {
    let mut sorted = times.to_vec();
    sorted.sort_by(f64::total_cmp);
    let mut gathered = Vec::new();
    let result = sorted.iter().try_for_each(|t| sampler.rows_at(*t).map(|rows| gathered.push(rows)));
    for t in times {
        if let Some(rows) = gathered.get(sorted.partition_point(|earlier| earlier < t)) {
            write(rows)?;
        }
    }
    Ok(result?)
}
