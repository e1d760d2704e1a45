//! The window's handle on the threads that compute for it.

use std::sync::Arc;

use crossbeam_channel::Receiver;

use super::latest_only_thread::{LatestOnlyThread, Ticket};
use super::messages::{Outbox, Wake, WorkerMessage};
use super::runs::{DetailRequest, RunService, answer_detail};
use super::surveys::{SurveyJob, answer_survey};
use crate::analysis::{Fates, Questions, Simulation};
use crate::scenario::Scenario;

pub(crate) struct Worker {
    runs: LatestOnlyThread<Scenario>,
    details: LatestOnlyThread<DetailRequest>,
    surveys: LatestOnlyThread<SurveyJob>,
    pub news: Receiver<WorkerMessage>,
}

impl Worker {
    pub fn new(wake: Wake) -> Self {
        let (sender, news) = crossbeam_channel::unbounded();
        let outbox = Outbox { sender, wake };
        let mut run_service = RunService::new(outbox.clone());
        let detail_outbox = outbox.clone();
        Self {
            runs: LatestOnlyThread::spawn(move |scenario, job| run_service.answer(&scenario, job)),
            details: LatestOnlyThread::spawn(move |request, job| answer_detail(request, job, &detail_outbox)),
            surveys: LatestOnlyThread::spawn(move |request, job| answer_survey(request, job, &outbox)),
            news,
        }
    }

    /// Asks for a run, which takes the place of all earlier work.
    pub fn run(&self, scenario: &Scenario) -> Ticket {
        self.details.cancel();
        self.surveys.cancel();
        self.runs.submit(scenario.clone())
    }

    /// Any later request for a run cancels this, so the trajectory always goes first.
    pub fn survey(&self, simulation: &Arc<Simulation>, fates: &Arc<Fates>, questions: Questions) -> Ticket {
        self.surveys.submit(SurveyJob { simulation: simulation.clone(), fates: fates.clone(), questions })
    }

    pub fn detail(&self, simulation: &Arc<Simulation>, span: [f64; 2]) {
        self.details.submit(DetailRequest { simulation: simulation.clone(), span });
    }
}
