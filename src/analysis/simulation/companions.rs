//! Further runs that are drawn beside the main one.

use std::sync::Arc;

use crate::analysis::theorems::residents;
use crate::analysis::{Recorder, Setup, TheoremReport};
use crate::base::Fault;
use crate::model::{Initial, InitialFormula, Settings, builtin};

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
    /// Its place among the pins.
    Pinned(usize),
}

fn rival(setup: &Setup, id: &str) -> Result<Setup, Fault> {
    let model = Arc::new(builtin(id)?);
    Setup::new(&model, &setup.settings.carried(&setup.model, &model, false), None)
}

/// Those that can start, each at its start.
pub(in crate::analysis) fn begin(setup: &Setup, requests: &CompanionRequests) -> Vec<(CompanionRole, Recorder)> {
    let is_legible = setup.periods().iter().all(|period| setup.settings.until / period <= MOST_PERIODS);
    let absences = setup.model.shown_without.iter().filter(|_| is_legible);
    let absences =
        absences.map(|population| Ok((CompanionRole::Without(*population), residents::course(setup, *population)?)));
    let rivals = setup.model.rival.iter().filter(|_| requests.compare).map(|other| {
        let setup = rival(setup, &other.id)?;
        Ok((CompanionRole::Rival(Box::new(TheoremReport::new(&setup, &*setup.start()?))), setup))
    });
    let starts = requests.starts.iter().map(|start| {
        let mut setup = setup.clone();
        start.iter().for_each(|(state, value)| {
            setup.settings.initial[*state] = Initial::throughout(InitialFormula::number(*value))
        });
        Ok((CompanionRole::OtherStart, setup))
    });
    let pins = requests.pins.iter().enumerate().map(|(index, pin)| {
        let settings = Settings { until: setup.settings.until, tolerance: setup.settings.tolerance, ..pin.clone() };
        Ok((CompanionRole::Pinned(index), Setup::new(&setup.model, &settings, Some(setup))?))
    });
    let started = |wish: Result<(CompanionRole, Setup), Fault>| {
        wish.and_then(|(role, setup)| Ok((role, Recorder::new(&setup, setup.start()?)?))).ok()
    };
    pins.chain(absences).chain(rivals).chain(starts).filter_map(started).collect()
}
