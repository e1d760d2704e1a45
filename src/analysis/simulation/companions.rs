//! Further runs that are drawn beside the main one.

use std::sync::Arc;

use crate::analysis::runs::Recorder;
use crate::analysis::setup::Setup;
use crate::analysis::theorems::{TheoremReport, course_without};
use crate::model::{Settings, builtin};

/// With more periods than this in a run, a second periodic curve would only blur the first.
const MOST_PERIODS: f64 = 2000.0;

/// The companions that a user has asked for.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct CompanionRequests {
    /// Whether to run the model's rival.
    pub compare: bool,
    /// Other starts, each as the states that differ from the main one.
    pub starts: Vec<Vec<(usize, f64)>>,
    /// Runs that are kept for comparison. They follow the main run's horizon and tolerance.
    pub pins: Vec<Settings>,
}

#[derive(Clone, Debug)]
pub(crate) enum CompanionRole {
    /// The course of the others without this population.
    Without(usize),
    /// The rival model, with what its own theorems say.
    Rival(Box<TheoremReport>),
    OtherStart,
    /// The pin with this index.
    Pinned(usize),
}

pub(super) struct RunningCompanion {
    pub role: CompanionRole,
    pub recorder: Recorder,
}

/// The companions that the model and the user ask for, each at its start. One that cannot start is left out.
pub(super) fn start_companions(setup: &Setup, requests: &CompanionRequests) -> Vec<RunningCompanion> {
    let is_legible = setup.periods().iter().all(|period| setup.settings.until / period <= MOST_PERIODS);
    let mut companions = Vec::new();
    for (index, pin) in requests.pins.iter().enumerate() {
        companions.push(pinned(setup, index, pin));
    }
    if is_legible {
        for population in &setup.model.shown_without {
            companions.push(without(setup, *population));
        }
    }
    if requests.compare
        && let Some(other) = &setup.model.rival
    {
        companions.push(rival(setup, &other.id));
    }
    for start in &requests.starts {
        companions.push(other_start(setup, start));
    }
    companions.into_iter().flatten().collect()
}

fn started(role: CompanionRole, setup: &Setup) -> Option<RunningCompanion> {
    let run = setup.start().ok()?;
    Some(RunningCompanion { role, recorder: Recorder::new(setup, run).ok()? })
}

fn pinned(main: &Setup, index: usize, pin: &Settings) -> Option<RunningCompanion> {
    let settings = Settings {
        until: main.settings.until,
        tolerance: main.settings.tolerance,
        cells: main.settings.cells,
        ..pin.clone()
    };
    started(CompanionRole::Pinned(index), &Setup::new(&main.model, &settings, Some(main)).ok()?)
}

fn without(main: &Setup, population: usize) -> Option<RunningCompanion> {
    started(CompanionRole::Without(population), &course_without(main, population).ok()?)
}

fn rival(main: &Setup, id: &str) -> Option<RunningCompanion> {
    let model = Arc::new(builtin(id).ok()?);
    let settings = main.settings.carried(&main.model, &model, false);
    let setup = Setup::new(&model, &settings, None).ok()?;
    let report = TheoremReport::new(&setup, &*setup.start().ok()?);
    started(CompanionRole::Rival(Box::new(report)), &setup)
}

fn other_start(main: &Setup, start: &[(usize, f64)]) -> Option<RunningCompanion> {
    let mut setup = main.clone();
    for (state, value) in start {
        setup.set_start(&[*state], *value);
    }
    started(CompanionRole::OtherStart, &setup)
}
