//! All that the plots and the overlay show for one setting.

use std::sync::Arc;

use super::companions;
use crate::analysis::{
    Checkpoints, CompanionRequests, CompanionRole, Effort, Invasion, Observation, Recorder, Recording, Setup,
    TheoremReport,
};
use crate::base::Fault;

#[derive(Clone)]
pub(crate) struct Simulation {
    pub setup: Setup,
    pub report: TheoremReport,
    pub recording: Recording,
    /// `None` while the run goes on.
    pub ending: Option<Ending>,
}

#[derive(Clone)]
pub(crate) struct Ending {
    /// One for each population.
    pub observations: Vec<Observation>,
    /// For as many of the populations as there was time for.
    pub invasions: Vec<Invasion>,
    /// Why the run stopped early.
    pub failure: Option<Fault>,
    /// In the order of [`Recording::companions`].
    pub companions: Vec<Companion>,
    checkpoints: Arc<Checkpoints>,
}

#[derive(Clone)]
pub(crate) struct Companion {
    pub role: CompanionRole,
    pub setup: Setup,
    checkpoints: Arc<Checkpoints>,
}

/// An [`Simulation`] in the making.
pub(crate) struct Simulator {
    report: TheoremReport,
    run: Recorder,
    companions: Vec<(CompanionRole, Recorder)>,
}

impl Simulator {
    /// Fails if the run cannot even start.
    pub fn begin(setup: &Setup, requests: &CompanionRequests) -> Result<Self, Fault> {
        let solver = setup.start()?;
        Ok(Self {
            report: TheoremReport::new(setup, &*solver),
            run: Recorder::new(setup, solver)?,
            companions: companions::begin(setup, requests),
        })
    }

    /// Takes the pinned runs that `earlier` has already made, so that a pin costs a drag nothing.
    pub fn reuse_pins(&mut self, earlier: &Simulation) {
        let made = || earlier.ending.iter().flat_map(|ending| &ending.companions).zip(&earlier.recording.companions);
        for (_, run) in self.companions.iter_mut().filter(|(role, _)| matches!(role, CompanionRole::Pinned(_))) {
            let is_same =
                |other: &Setup| Arc::ptr_eq(&other.model, &run.setup.model) && other.settings == run.setup.settings;
            if let Some((other, recording)) = made().find(|(other, _)| is_same(&other.setup)) {
                run.adopt(recording.clone(), Checkpoints::clone(&other.checkpoints));
            }
        }
    }

    /// Runs for as long as `goes_on` says, the main run first, and tells whether all are over.
    pub fn proceed(&mut self, mut keep_going: impl FnMut() -> bool) -> bool {
        self.run.proceed(&mut keep_going) && self.companions.iter_mut().all(|(_, run)| run.proceed(&mut keep_going))
    }

    pub fn so_far(&self) -> Simulation {
        Simulation {
            setup: self.run.setup.clone(),
            report: self.report.clone(),
            recording: self.run.recording.clone(),
            ending: None,
        }
    }

    /// With no growth when rare yet.
    pub fn finish(mut self) -> Simulation {
        self.proceed(|| true);
        let observations = self.run.observations();
        let Recorder { setup, mut recording, checkpoints, failure, .. } = self.run;
        let mut companions = Vec::new();
        for (role, run) in self.companions {
            recording.companions.push(run.recording);
            companions.push(Companion { role, setup: run.setup, checkpoints: Arc::new(run.checkpoints) });
        }
        let ending =
            Ending { observations, invasions: Vec::new(), failure, companions, checkpoints: Arc::new(checkpoints) };
        Simulation { setup, report: self.report, recording, ending: Some(ending) }
    }
}

impl Simulation {
    pub fn failure(&self) -> Option<&Fault> {
        self.ending.as_ref()?.failure.as_ref()
    }

    pub fn observation(&self, population: usize) -> Option<Observation> {
        Some(self.ending.as_ref()?.observations[population])
    }

    /// With growth when rare found afresh, for one population after another while `goes_on`. The run must have ended.
    pub fn with_invasions(mut self, effort: Effort, keep_going: impl Fn() -> bool) -> Self {
        let Self { setup, report, recording, ending } = &mut self;
        let invasion = |(population, observation): (usize, &Observation)| {
            let values =
                setup.model.populations[population].variables.iter().flat_map(|series| recording.curve(*series));
            let fates = [report.verdicts[population].fate, observation.seen.fate()];
            Invasion::new(setup, population, fates, values.map(|point| point[1]).fold(0.0, f64::max).min(1e100), effort)
        };
        if let Some(ending) = ending {
            ending.invasions =
                ending.observations.iter().enumerate().take_while(|_| keep_going()).map(invasion).collect();
        }
        self
    }

    pub fn lacks_invasions(&self) -> bool {
        self.ending.as_ref().is_none_or(|ending| ending.invasions.len() < ending.observations.len())
    }

    pub fn invasion(&self, population: usize) -> Option<&Invasion> {
        self.ending.as_ref()?.invasions.get(population)
    }

    /// A stretch of the finished run in full detail. `None` if `goes_on` stops it.
    pub fn detail(&self, span: [f64; 2], mut keep_going: impl FnMut() -> bool) -> Option<Recording> {
        let ending = self.ending.as_ref()?;
        let mut replay = |checkpoints: &Checkpoints, setup: &Setup| {
            let mut run = checkpoints.replay(setup, span).ok()?;
            run.proceed(&mut keep_going).then_some(run.recording)
        };
        let mut recording = replay(&ending.checkpoints, &self.setup)?;
        recording.companions =
            ending.companions.iter().map(|other| replay(&other.checkpoints, &other.setup)).collect::<Option<_>>()?;
        Some(recording)
    }
}
