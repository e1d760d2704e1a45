//! Measures the speed of a front, in a run through a long habitat with closed ends.

use std::sync::Arc;

use crate::analysis::effort::Effort;
use crate::analysis::limits::{Atlas, follow};
use crate::analysis::setup::Setup;
use crate::analysis::system::{System, constant_beginning};
use crate::language::Binary;
use crate::model::{Expr, Formula, Model};
use crate::solver::{Beginning, Probe, Profile};

const CELLS: usize = 400;
/// A cell is this share of what would just resolve the front.
const FINENESS: f64 = 0.7;
/// The front begins at this share of the habitat, and is followed until it has left the range of shares.
const START: f64 = 0.15;
const FOLLOWED: [f64; 2] = [0.05, 0.85];
/// A front that has come no further than this share when the work runs out has shown no speed.
const LEAST_WAY: f64 = 0.1;
/// The front is where the population is at this share of its level behind.
const EDGE: f64 = 0.1;
/// The speed is taken from this last share of the time.
const MEASURED: f64 = 0.5;
/// The grid allows no more digits than this tolerance gives.
const TOLERANCE: f64 = 1e-6;
const MOST_WORK: u64 = 60_000;

/// A front's speed in the late part of a run, and over all of it.
#[derive(Clone, Copy, Default)]
pub(super) struct Speeds {
    pub late: f64,
    pub overall: f64,
}

/// The speed in `direction`, which is 1 or -1. It is 0 if the front falls back, or the population cannot stand even
/// where all is mixed. `None` if the run does not tell.
pub(super) fn speed(system: &System, mixed: &Setup, states: &[usize], direction: f64) -> Option<Speeds> {
    let mixed = Arc::new(System::new(mixed).ok()?);
    let mut atlas = Atlas::new(mixed.clone(), Effort::Survey);
    let mut common = mixed.own_start.clone();
    for state in states {
        common.set(*state, (mixed.scale(*state).ceiling + 1.0).exp());
    }
    let with = follow(&mut atlas, &common).filter(|end| atlas.limits[*end].has_rates())?;
    let without = follow(&mut atlas, &mixed.start_without(&mixed.own_start, states))?;
    let [behind, ahead] = [with, without].map(|end| &atlas.limits[end].state);
    let level: f64 = states.iter().map(|state| behind[*state]).sum();
    if level <= 0.0 {
        return Some(Speeds::default());
    }
    let length = CELLS as f64 * FINENESS * system.dynamics.cell_width_for(behind)?;
    let habitat = habitat(system, length, direction)?;
    let start = step_between(behind, ahead, direction, START * length);
    let mut run = habitat.run(&habitat.setup.program, &start, TOLERANCE).ok()?;
    let series: Vec<usize> = states.iter().map(|state| system.setup.model.series_of_state(*state)).collect();
    let mut track = Vec::new();
    loop {
        run.limit_steps_to(0.25 * run.time().max(1.0 / system.rate()));
        run.advance().ok()?;
        let way = reach(&mut *run, &series, EDGE * level, direction)?;
        track.push([run.time(), way]);
        if way < FOLLOWED[0] * length {
            return Some(Speeds::default());
        }
        if way > FOLLOWED[1] * length || run.work() > MOST_WORK || run.is_done() {
            let speeds = Speeds { late: late_slope(&track), overall: (way - START * length) / run.time() };
            return (way > (START + LEAST_WAY) * length).then_some(speeds);
        }
    }
}

/// The system in a habitat that reaches from 0 as far as `length` in `direction`.
fn habitat(system: &System, length: f64, direction: f64) -> Option<System> {
    let mut model = Model::clone(&system.setup.model);
    let space = model.space.as_mut()?;
    space.ends = if direction > 0.0 { [0.0, length] } else { [-length, 0.0] }.map(Expr::Number);
    space.is_ring = false;
    space.boundaries.fill([None, None]);
    let mut settings = system.setup.settings.clone();
    settings.cells = Some(CELLS);
    let mut habitat = system.clone();
    habitat.setup = Setup::new(&Arc::new(model), &settings, None).ok()?;
    Some(habitat)
}

/// A start at `behind` up to the distance `way` from 0, and at `ahead` beyond that.
fn step_between(behind: &[f64], ahead: &[f64], direction: f64, way: f64) -> Beginning {
    let is_behind = (Formula::Number(direction) * Formula::Time).binary(Binary::Less, Formula::Number(way));
    let profile = |(behind, ahead): (&f64, &f64)| {
        Some(Profile {
            start: is_behind.clone().select(Formula::Number(*behind), Formula::Number(*ahead)),
            history: None,
        })
    };
    Beginning { profiles: behind.iter().zip(ahead).map(profile).collect(), ..constant_beginning(behind.to_vec()) }
}

/// How far from 0 the total of `series` last falls through `level`.
fn reach(run: &mut dyn Probe, series: &[usize], level: f64, direction: f64) -> Option<f64> {
    run.sample(run.time()).ok()?;
    let profiles = run.profiles()?;
    let width = profiles.grid().cell_width();
    let total =
        |face: usize| series.iter().map(|one| profiles.output_at(*one, direction * face as f64 * width)).sum::<f64>();
    let Some(last) = (0..CELLS).rfind(|face| total(*face) > level) else {
        return Some(0.0);
    };
    let share = (total(last) - level) / (total(last) - total(last + 1));
    Some((last as f64 + share.clamp(0.0, 1.0)) * width)
}

/// The slope of the line that fits the late part of `track` best. Each point counts for the time since the one before.
fn late_slope(track: &[[f64; 2]]) -> f64 {
    let end = track.last().map_or(0.0, |[time, _]| *time);
    let late = || track.array_windows().filter(|[_, [time, _]]| *time >= (1.0 - MEASURED) * end);
    let mean = |of: &dyn Fn([f64; 2]) -> f64| {
        let total: f64 = late().map(|[before, point]| (point[0] - before[0]) * of(*point)).sum();
        total / late().map(|[before, point]| point[0] - before[0]).sum::<f64>()
    };
    let middle = mean(&|[time, _]| time);
    mean(&|[time, way]| (time - middle) * way) / mean(&|[time, _]| (time - middle).powi(2))
}
