//! Threads and channels. The newest request wins, and older work is cancelled.

mod lane;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;
pub(crate) use lane::{Job, Lane, Ticket, guarded};

use crate::analysis::{Diagram, Effort, Finding, Outcome, Questions, Recording, Setup, Study, equilibria};
use crate::base::Fault;
use crate::scenario::Scenario;

/// A run that is done within a frame is sent whole, so it never flickers in.
const FIRST_NEWS: Duration = Duration::from_millis(14);
const LATER_NEWS: Duration = Duration::from_millis(60);

/// Tracks and diagrams wait for this long a pause in a drag before they take the cores.
const PAUSE: Duration = Duration::from_millis(50);

/// Tells the window that there is news.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

pub(crate) enum News {
    /// The run so far, or all of it.
    Run(Ticket, Result<Arc<Outcome>, Fault>),
    /// A stretch of that outcome in full detail.
    Detail(Arc<Outcome>, Arc<Recording>),
    /// That outcome, and the same with growth when rare found more carefully.
    Refined(Arc<Outcome>, Arc<Outcome>),
    /// What it was found for, the population followed, and whether it is the last word.
    Found(Arc<Setup>, Option<usize>, Finding, bool),
    /// How much of that survey's diagram is done. `None` once the survey is over.
    Progress(Ticket, Option<f32>),
    /// A computation beside the run has panicked.
    Broke(Fault),
}

pub(crate) struct Worker {
    runs: Lane<Scenario>,
    details: Lane<(Arc<Outcome>, [f64; 2])>,
    surveys: Lane<(Arc<Outcome>, Questions)>,
    pub news: Receiver<News>,
}

impl Worker {
    pub fn new(wake: Wake) -> Self {
        let (sender, news) = crossbeam_channel::unbounded();
        let send = move |news: News| {
            if sender.send(news).is_ok() {
                wake();
            }
        };
        let (send_detail, unread) = (send.clone(), news.clone());
        let send_finding = send.clone();
        let surveys =
            Lane::spawn(move |(outcome, questions), job: &Job| survey(&outcome, &questions, job, &send_finding));
        let (mut compiled, mut last): (Option<Setup>, Option<Arc<Outcome>>) = (None, None);
        let runs = Lane::spawn(move |scenario: Scenario, job: &Job| {
            let finished = guarded(|| {
                let setup = Setup::new(&scenario.model, &scenario.settings, compiled.as_ref())?;
                #[cfg(test)]
                crate::testing::panic_if_asked(&setup, "run");
                let first_news = Instant::now() + FIRST_NEWS;
                let mut study = Study::begin(compiled.insert(setup), &scenario.view.wishes)?;
                last.iter().for_each(|last| study.reuse_pins(last));
                Ok(stream(study, first_news, job, |outcome| {
                    // A window that is not drawing gets no pile of snapshots.
                    if unread.len() < 4 {
                        send(News::Run(job.ticket, Ok(Arc::new(outcome))));
                    }
                }))
            });
            if let Some(result) = finished.transpose().map(|result| result.map(Arc::new)) {
                last = result.clone().ok().or(last.take());
                send(News::Run(job.ticket, result));
            }
        });
        let details = Lane::spawn(move |(outcome, span): (Arc<Outcome>, [f64; 2]), job: &Job| {
            match guarded(|| Ok(outcome.detail(span, || job.is_wanted()))) {
                Ok(Some(recording)) => send_detail(News::Detail(outcome, Arc::new(recording))),
                Ok(None) => {}
                Err(fault) => send_detail(News::Broke(fault)),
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
    pub fn survey(&self, outcome: &Arc<Outcome>, questions: Questions) -> Ticket {
        self.surveys.submit((outcome.clone(), questions))
    }

    pub fn detail(&self, outcome: &Arc<Outcome>, span: [f64; 2]) {
        self.details.submit((outcome.clone(), span));
    }
}

/// The whole outcome, after handing `so_far` a snapshot now and then. `None` if it was cancelled.
fn stream(mut study: Study, first_news: Instant, job: &Job, so_far: impl Fn(Outcome)) -> Option<Outcome> {
    let mut deadline = first_news;
    // Even a cancelled run gets its first moments, or a steady drag would never show anything.
    while !study.proceed(|| Instant::now() < if job.is_wanted() { deadline } else { first_news }) {
        so_far(study.so_far());
        if !job.is_wanted() {
            return None;
        }
        deadline = Instant::now() + LATER_NEWS;
    }
    Some(study.finish().with_invasions(Effort::Glance, || Instant::now() < first_news + LATER_NEWS))
}

fn survey(outcome: &Arc<Outcome>, questions: &Questions, job: &Job, send: &(impl Fn(News) + Sync)) {
    let setup = &Arc::new(outcome.setup.clone());
    let report = |finding, is_final| send(News::Found(setup.clone(), questions.focus, finding, is_final));
    report(Finding::Equilibria(guarded(|| equilibria(setup))), true);
    let start = Instant::now() + PAUSE;
    while job.is_wanted() && Instant::now() < start {
        std::thread::sleep(Duration::from_millis(2));
    }
    let (work, count) = (questions.diagram.map_or(1, Diagram::work), AtomicUsize::new(0));
    let done = || {
        let count = count.fetch_add(1, Ordering::Relaxed);
        if count.is_multiple_of(work.div_ceil(25)) {
            send(News::Progress(job.ticket, Some(count as f32 / work as f32)));
        }
        true
    };
    let surveyed = guarded(|| {
        let refined =
            job.is_wanted().then(|| Outcome::clone(outcome).with_invasions(Effort::Survey, || job.is_wanted()));
        if let Some(refined) = refined.filter(|refined| !refined.lacks_invasions()) {
            send(News::Refined(outcome.clone(), Arc::new(refined)));
        }
        #[cfg(test)]
        crate::testing::panic_if_asked(setup, "survey");
        questions.answer(setup, [&|| job.is_wanted(), &done], report);
        Ok(())
    });
    surveyed.unwrap_or_else(|fault| send(News::Broke(fault)));
    send(News::Progress(job.ticket, None));
}
