//! The work on a run: all of it, shown on its way, and a stretch of it in detail.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::latest_only_thread::{Job, LatestOnlyThread};
use super::messages::{Outbox, WorkerMessage};
use super::panics::guarded;
use super::verdicts::answer_verdict;
use crate::analysis::{Effort, Setup, Simulation, Simulator};
use crate::base::Fault;
use crate::scenario::Scenario;

/// A run that is done within a frame is sent whole, so it never flickers in.
const FIRST_NEWS: Duration = Duration::from_millis(14);
/// The time between two later snapshots.
const LATER_NEWS: Duration = Duration::from_millis(60);
/// A window that is not drawing gets no pile of snapshots.
const MOST_UNREAD: usize = 4;

/// Answers requests for runs, and keeps from each what makes the next one cheaper.
pub(super) struct RunService {
    outbox: Outbox,
    verdicts: LatestOnlyThread<Arc<Setup>>,
    /// Its program is used again while only numbers change.
    last_setup: Option<Setup>,
    /// Its pinned runs are used again.
    last_simulation: Option<Arc<Simulation>>,
}

impl RunService {
    pub fn new(outbox: Outbox) -> Self {
        let verdict_outbox = outbox.clone();
        let verdicts = LatestOnlyThread::spawn(move |setup, job| answer_verdict(setup, job, &verdict_outbox));
        Self { outbox, verdicts, last_setup: None, last_simulation: None }
    }

    pub fn answer(&mut self, scenario: &Scenario, job: &Job) {
        match guarded(|| self.simulate(scenario, job)) {
            Ok(Some(simulation)) => {
                let simulation = Arc::new(simulation);
                self.last_simulation = Some(simulation.clone());
                self.outbox.send(WorkerMessage::Run(job.ticket, Ok(simulation)));
            }
            Ok(None) => {}
            Err(fault) => self.outbox.send(WorkerMessage::Run(job.ticket, Err(fault))),
        }
    }

    /// `None` if it was cancelled.
    fn simulate(&mut self, scenario: &Scenario, job: &Job) -> Result<Option<Simulation>, Fault> {
        let setup = Setup::new(&scenario.model, &scenario.settings, self.last_setup.as_ref())?;
        #[cfg(test)]
        crate::testing::panic_if_asked(&setup, "run");
        let first_news = Instant::now() + FIRST_NEWS;
        let setup = self.last_setup.insert(setup);
        let mut simulator = Simulator::begin(setup, &scenario.view.companions)?;
        self.verdicts.submit(Arc::new(setup.clone()));
        if let Some(last) = &self.last_simulation {
            simulator.reuse_pins(last);
        }
        Ok(self.stream(simulator, first_news, job))
    }

    /// The whole simulation, after sending a snapshot now and then. `None` if it was cancelled.
    fn stream(&self, mut simulator: Simulator, first_news: Instant, job: &Job) -> Option<Simulation> {
        let mut next_news = first_news;
        loop {
            // Even a cancelled run gets its first moments, or a steady drag would never show anything.
            let deadline = || if job.is_wanted() { next_news } else { first_news };
            let is_over = simulator.proceed(|| Instant::now() < deadline());
            if is_over {
                break;
            }
            if self.outbox.unread() < MOST_UNREAD {
                self.outbox.send(WorkerMessage::Run(job.ticket, Ok(Arc::new(simulator.so_far()))));
            }
            if !job.is_wanted() {
                return None;
            }
            next_news = Instant::now() + LATER_NEWS;
        }
        Some(simulator.finish().with_invasions(Effort::Frame, || Instant::now() < first_news + LATER_NEWS))
    }
}

pub(super) struct DetailRequest {
    pub simulation: Arc<Simulation>,
    pub span: [f64; 2],
}

pub(super) fn answer_detail(DetailRequest { simulation, span }: DetailRequest, job: &Job, outbox: &Outbox) {
    match guarded(|| Ok(simulation.detail(span, || job.is_wanted()))) {
        Ok(Some(recording)) => outbox.send(WorkerMessage::Detail(simulation, Arc::new(recording))),
        Ok(None) => {}
        Err(fault) => outbox.send(WorkerMessage::Broke(fault)),
    }
}
