//! Threads and channels. The newest request wins, and older work is cancelled.

mod latest_only_thread;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;
pub(crate) use latest_only_thread::{Job, LatestOnlyThread, Ticket, guarded};

use crate::analysis::{
    Diagram, Effort, Finding, NoEquilibria, Questions, Recording, Setup, Simulation, Simulator, equilibria,
};
use crate::base::Fault;
use crate::scenario::Scenario;

/// A run that is done within a frame is sent whole, so it never flickers in.
const FIRST_NEWS: Duration = Duration::from_millis(14);
const LATER_NEWS: Duration = Duration::from_millis(60);

/// Tracks and diagrams wait for this long a pause in a drag before they take the cores.
const PAUSE: Duration = Duration::from_millis(50);

/// Tells the window that there is news.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

pub(crate) enum WorkerMessage {
    /// The run so far, or all of it.
    Run(Ticket, Result<Arc<Simulation>, Fault>),
    /// A stretch of that simulation in full detail.
    Detail(Arc<Simulation>, Arc<Recording>),
    /// That simulation, and the same with growth when rare found more carefully.
    Refined(Arc<Simulation>, Arc<Simulation>),
    /// What it was found for, the population followed, and whether it is the last word.
    Found(Arc<Setup>, Option<usize>, Finding, bool),
    /// How much of that survey's diagram is done. `None` once the survey is over.
    Progress(Ticket, Option<f32>),
    /// A computation beside the run has panicked.
    Broke(Fault),
}

pub(crate) struct Worker {
    runs: LatestOnlyThread<Scenario>,
    details: LatestOnlyThread<(Arc<Simulation>, [f64; 2])>,
    surveys: LatestOnlyThread<(Arc<Simulation>, Questions)>,
    pub news: Receiver<WorkerMessage>,
}

impl Worker {
    pub fn new(wake: Wake) -> Self {
        let (sender, news) = crossbeam_channel::unbounded();
        let send = move |news: WorkerMessage| {
            if sender.send(news).is_ok() {
                wake();
            }
        };
        let (send_detail, unread) = (send.clone(), news.clone());
        let send_finding = send.clone();
        let surveys = LatestOnlyThread::spawn(move |(simulation, questions), job: &Job| {
            survey(&simulation, &questions, job, &send_finding)
        });
        let (mut compiled, mut last): (Option<Setup>, Option<Arc<Simulation>>) = (None, None);
        let runs = LatestOnlyThread::spawn(move |scenario: Scenario, job: &Job| {
            let finished = guarded(|| {
                let setup = Setup::new(&scenario.model, &scenario.settings, compiled.as_ref())?;
                #[cfg(test)]
                crate::testing::panic_if_asked(&setup, "run");
                let first_news = Instant::now() + FIRST_NEWS;
                let mut simulator = Simulator::begin(compiled.insert(setup), &scenario.view.companions)?;
                last.iter().for_each(|last| simulator.reuse_pins(last));
                Ok(stream(simulator, first_news, job, |simulation| {
                    // A window that is not drawing gets no pile of snapshots.
                    if unread.len() < 4 {
                        send(WorkerMessage::Run(job.ticket, Ok(Arc::new(simulation))));
                    }
                }))
            });
            if let Some(result) = finished.transpose().map(|result| result.map(Arc::new)) {
                last = result.clone().ok().or(last.take());
                send(WorkerMessage::Run(job.ticket, result));
            }
        });
        let details = LatestOnlyThread::spawn(move |(simulation, span): (Arc<Simulation>, [f64; 2]), job: &Job| {
            match guarded(|| Ok(simulation.detail(span, || job.is_wanted()))) {
                Ok(Some(recording)) => send_detail(WorkerMessage::Detail(simulation, Arc::new(recording))),
                Ok(None) => {}
                Err(fault) => send_detail(WorkerMessage::Broke(fault)),
            }
        });
        Self { runs, details, surveys, news }
    }

    /// Asks for a run, which takes the place of all earlier work.
    pub fn run(&self, scenario: &Scenario) -> Ticket {
        self.details.cancel();
        self.surveys.cancel();
        self.runs.submit(scenario.clone())
    }

    /// Any later request for a run cancels this, so the trajectory always goes first.
    pub fn survey(&self, simulation: &Arc<Simulation>, questions: Questions) -> Ticket {
        self.surveys.submit((simulation.clone(), questions))
    }

    pub fn detail(&self, simulation: &Arc<Simulation>, span: [f64; 2]) {
        self.details.submit((simulation.clone(), span));
    }
}

/// The whole simulation, after handing `so_far` a snapshot now and then. `None` if it was cancelled.
fn stream(mut simulator: Simulator, first_news: Instant, job: &Job, so_far: impl Fn(Simulation)) -> Option<Simulation> {
    let mut deadline = first_news;
    // Even a cancelled run gets its first moments, or a steady drag would never show anything.
    while !simulator.proceed(|| Instant::now() < if job.is_wanted() { deadline } else { first_news }) {
        so_far(simulator.so_far());
        if !job.is_wanted() {
            return None;
        }
        deadline = Instant::now() + LATER_NEWS;
    }
    Some(simulator.finish().with_invasions(Effort::Glance, || Instant::now() < first_news + LATER_NEWS))
}

fn survey(simulation: &Arc<Simulation>, questions: &Questions, job: &Job, send: &(impl Fn(WorkerMessage) + Sync)) {
    let setup = &Arc::new(simulation.setup.clone());
    let report = |finding, is_final| send(WorkerMessage::Found(setup.clone(), questions.focus, finding, is_final));
    let found = guarded(|| Ok(equilibria(setup))).unwrap_or_else(|panic| Err(NoEquilibria::Failed(panic)));
    report(Finding::Equilibria(found), true);
    let start = Instant::now() + PAUSE;
    while job.is_wanted() && Instant::now() < start {
        std::thread::sleep(Duration::from_millis(2));
    }
    let (work, count) = (questions.diagram.map_or(1, Diagram::work), AtomicUsize::new(0));
    let done = || {
        let count = count.fetch_add(1, Ordering::Relaxed);
        if count.is_multiple_of(work.div_ceil(25)) {
            send(WorkerMessage::Progress(job.ticket, Some(count as f32 / work as f32)));
        }
        true
    };
    let surveyed = guarded(|| {
        let refined =
            job.is_wanted().then(|| Simulation::clone(simulation).with_invasions(Effort::Survey, || job.is_wanted()));
        if let Some(refined) = refined.filter(|refined| !refined.lacks_invasions()) {
            send(WorkerMessage::Refined(simulation.clone(), Arc::new(refined)));
        }
        #[cfg(test)]
        crate::testing::panic_if_asked(setup, "survey");
        questions.answer(setup, [&|| job.is_wanted(), &done], report);
        Ok(())
    });
    surveyed.unwrap_or_else(|fault| send(WorkerMessage::Broke(fault)));
    send(WorkerMessage::Progress(job.ticket, None));
}
