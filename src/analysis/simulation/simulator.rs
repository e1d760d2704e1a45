//! Makes a [`Simulation`] a little at a time, so that it can be shown on its way and given up.

use std::sync::Arc;

use super::companions::{CompanionRequests, CompanionRole, RunningCompanion, start_companions};
use super::result::{Companion, Ending, Simulation};
use crate::analysis::runs::{Checkpoints, Recorder};
use crate::analysis::setup::Setup;
use crate::analysis::theorems::TheoremReport;
use crate::base::Fault;

pub(crate) struct Simulator {
    report: TheoremReport,
    recorder: Recorder,
    companions: Vec<RunningCompanion>,
}

impl Simulator {
    /// Fails if the run cannot even start.
    pub fn begin(setup: &Setup, requests: &CompanionRequests) -> Result<Self, Fault> {
        let run = setup.start()?;
        Ok(Self {
            report: TheoremReport::new(setup, &*run),
            recorder: Recorder::new(setup, run)?,
            companions: start_companions(setup, requests),
        })
    }

    /// Takes the pinned runs that `earlier` has already made, so that a pin costs a drag nothing.
    pub fn reuse_pins(&mut self, earlier: &Simulation) {
        let Some(ending) = &earlier.ending else {
            return;
        };
        for RunningCompanion { role, recorder } in &mut self.companions {
            if !matches!(role, CompanionRole::Pinned(_)) {
                continue;
            }
            let mut made = ending.companions.iter().zip(&earlier.recording.companions);
            if let Some((same, recording)) = made.find(|(other, _)| is_same_run(&other.setup, &recorder.setup)) {
                recorder.adopt(recording.clone(), Checkpoints::clone(&same.checkpoints));
            }
        }
    }

    /// Runs for as long as `keep_going` says, the main run first, and tells whether all are over.
    pub fn proceed(&mut self, mut keep_going: impl FnMut() -> bool) -> bool {
        self.recorder.proceed(&mut keep_going)
            && self.companions.iter_mut().all(|companion| companion.recorder.proceed(&mut keep_going))
    }

    pub fn so_far(&self) -> Simulation {
        Simulation {
            setup: self.recorder.setup.clone(),
            report: self.report.clone(),
            recording: self.recorder.recording.clone(),
            ending: None,
        }
    }

    /// Runs to the end. Growth when rare is left to [`Simulation::with_invasions`].
    pub fn finish(mut self) -> Simulation {
        self.proceed(|| true);
        let observations = self.recorder.observations();
        let Recorder { setup, mut recording, checkpoints, failure, .. } = self.recorder;
        let mut companions = Vec::new();
        for RunningCompanion { role, recorder } in self.companions {
            recording.companions.push(recorder.recording);
            companions.push(Companion { role, setup: recorder.setup, checkpoints: Arc::new(recorder.checkpoints) });
        }
        let ending =
            Ending { observations, invasions: Vec::new(), failure, companions, checkpoints: Arc::new(checkpoints) };
        Simulation { setup, report: self.report, recording, ending: Some(ending) }
    }
}

fn is_same_run(a: &Setup, b: &Setup) -> bool {
    Arc::ptr_eq(&a.model, &b.model) && a.settings == b.settings
}
