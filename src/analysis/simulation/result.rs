//! The run, the theorems and growth when rare for one setting.

use std::sync::Arc;

use super::companions::CompanionRole;
use crate::analysis::effort::Effort;
use crate::analysis::invasion::Invasion;
use crate::analysis::limits::NoGrowthRate;
use crate::analysis::runs::{Checkpoints, Observation, Recorder, Recording};
use crate::analysis::setup::Setup;
use crate::analysis::theorems::TheoremReport;
use crate::base::Fault;

#[derive(Clone)]
pub(crate) struct Simulation {
    pub setup: Setup,
    pub report: TheoremReport,
    pub recording: Recording,
    /// `None` while the run goes on.
    pub ending: Option<Ending>,
}

/// Each population's growth when rare takes runs of its own, so more than these get less effort each.
const MOST_WITH_FULL_EFFORT: usize = 12;

/// What is known only once the run is over.
#[derive(Clone)]
pub(crate) struct Ending {
    /// One for each population.
    pub observations: Vec<Observation>,
    /// One for each of as many populations as there was time for.
    pub invasions: Vec<Invasion>,
    /// Why the run stopped early.
    pub failure: Option<Fault>,
    /// In the order of [`Recording::companions`].
    pub companions: Vec<Companion>,
    pub(super) checkpoints: Arc<Checkpoints>,
}

/// A finished run beside the main one.
#[derive(Clone)]
pub(crate) struct Companion {
    pub role: CompanionRole,
    pub setup: Setup,
    pub(super) checkpoints: Arc<Checkpoints>,
}

impl Simulation {
    pub fn failure(&self) -> Option<&Fault> {
        self.ending.as_ref()?.failure.as_ref()
    }

    pub fn observation(&self, population: usize) -> Option<Observation> {
        Some(self.ending.as_ref()?.observations[population])
    }

    pub fn invasion(&self, population: usize) -> Option<&Invasion> {
        self.ending.as_ref()?.invasions.get(population)
    }

    pub fn lacks_invasions(&self) -> bool {
        self.ending.as_ref().is_none_or(|ending| ending.invasions.len() < ending.observations.len())
    }

    /// Finds growth when rare afresh, for one population after another while `keep_going`. The run must have ended.
    pub fn with_invasions(mut self, effort: Effort, keep_going: impl Fn() -> bool) -> Self {
        let Some(mut ending) = self.ending.take() else {
            return self;
        };
        ending.invasions.clear();
        let effort =
            if ending.observations.len() > MOST_WITH_FULL_EFFORT { effort.min(Effort::Survey) } else { effort };
        for population in (0..ending.observations.len()).take_while(|_| keep_going()) {
            let invasion = Invasion::new(&self.setup, population, effort);
            // What a frame is too short for is still to come, and no finding.
            let is_cut_short =
                matches!(invasion.growth, Err(NoGrowthRate::OthersDoNotSettle | NoGrowthRate::TooCostly));
            if effort == Effort::Frame && is_cut_short {
                break;
            }
            ending.invasions.push(invasion);
        }
        Self { ending: Some(ending), ..self }
    }

    /// A stretch of the finished run in full detail. `None` if `keep_going` stops it.
    pub fn detail(&self, span: [f64; 2], mut keep_going: impl FnMut() -> bool) -> Option<Recording> {
        let ending = self.ending.as_ref()?;
        let mut replay = |setup: &Setup, checkpoints: &Checkpoints| {
            let mut recorder = Recorder::replay(setup, checkpoints, span).ok()?;
            let is_over = recorder.proceed(&mut keep_going);
            is_over.then_some(recorder.recording)
        };
        let mut recording = replay(&self.setup, &ending.checkpoints)?;
        for companion in &ending.companions {
            recording.companions.push(replay(&companion.setup, &companion.checkpoints)?);
        }
        Some(recording)
    }
}
