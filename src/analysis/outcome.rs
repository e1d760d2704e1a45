//! All that the plots and the overlay show for one setting.

use std::sync::Arc;

use super::{Checkpoints, Observation, Recording, Report, Run, Setup};
use crate::language::Fault;

#[derive(Clone)]
pub(crate) struct Outcome {
    pub setup: Setup,
    pub report: Report,
    pub recording: Recording,
    /// `None` while the run goes on.
    pub ending: Option<Ending>,
}

#[derive(Clone)]
pub(crate) struct Ending {
    /// One for each population.
    pub observations: Vec<Observation>,
    /// Why the run stopped early.
    pub failure: Option<Fault>,
    pub checkpoints: Arc<Checkpoints>,
}

/// An [`Outcome`] in the making.
pub(crate) struct Study {
    setup: Setup,
    report: Report,
    run: Run,
    failure: Option<Fault>,
}

impl Study {
    /// Fails if the run cannot even start.
    pub fn begin(setup: Setup) -> Result<Self, Fault> {
        let solver = setup.solver()?;
        Ok(Self { report: Report::new(&setup, &solver), run: Run::new(&setup, solver)?, setup, failure: None })
    }

    /// Runs for as long as `goes_on` says, and tells whether the run is over.
    pub fn proceed(&mut self, goes_on: impl FnMut() -> bool) -> bool {
        self.failure = self.failure.take().or_else(|| self.run.proceed(goes_on).err());
        self.failure.is_some() || self.run.is_done()
    }

    pub fn so_far(&self) -> Outcome {
        Outcome {
            setup: self.setup.clone(),
            report: self.report.clone(),
            recording: self.run.recording.clone(),
            ending: None,
        }
    }

    pub fn finish(mut self) -> Outcome {
        self.proceed(|| true);
        let ending = Ending {
            observations: self.run.observations(),
            failure: self.failure,
            checkpoints: Arc::new(self.run.checkpoints),
        };
        Outcome { setup: self.setup, report: self.report, recording: self.run.recording, ending: Some(ending) }
    }
}

impl Outcome {
    pub fn failure(&self) -> Option<&Fault> {
        self.ending.as_ref()?.failure.as_ref()
    }

    pub fn observation(&self, population: usize) -> Option<Observation> {
        Some(self.ending.as_ref()?.observations[population])
    }

    /// A stretch of the finished run in full detail. `None` if `goes_on` stops it.
    pub fn detail(&self, span: [f64; 2], goes_on: impl FnMut() -> bool) -> Option<Recording> {
        let mut run = self.ending.as_ref()?.checkpoints.replay(&self.setup, span).ok()?;
        // A failure is the one that the whole run has already reported.
        (run.proceed(goes_on).is_err() || run.is_done()).then_some(run.recording)
    }
}
