//! Threads and channels. The newest request wins, and older work is cancelled.

mod lane;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;
use lane::{Job, Lane};
pub(crate) use lane::{Ticket, guarded};

use crate::analysis::{Outcome, Recording, Setup, Study, Wishes};
use crate::language::Fault;
use crate::scenario::Scenario;

/// A run that is done within a frame is sent whole, so it never flickers in.
const FIRST_NEWS: Duration = Duration::from_millis(14);
const LATER_NEWS: Duration = Duration::from_millis(60);

/// Tells the window that there is news.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

pub(crate) enum News {
    /// The run so far, or all of it.
    Run(Ticket, Result<Arc<Outcome>, Fault>),
    /// A stretch of that outcome in full detail.
    Detail(Arc<Outcome>, Arc<Recording>),
}

pub(crate) struct Worker {
    runs: Lane<Scenario>,
    details: Lane<(Arc<Outcome>, [f64; 2])>,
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
        let mut compiled: Option<Setup> = None;
        let runs = Lane::spawn(move |scenario: Scenario, job: &Job| {
            let finished = guarded(|| {
                let setup = Setup::new(&scenario.model, &scenario.settings, compiled.as_ref())?;
                stream(compiled.insert(setup), &scenario.view.wishes, job, |outcome| {
                    // A window that is not drawing gets no pile of snapshots.
                    if unread.len() < 4 {
                        send(News::Run(job.ticket, Ok(Arc::new(outcome))));
                    }
                })
            });
            if let Some(result) = finished.transpose() {
                send(News::Run(job.ticket, result.map(Arc::new)));
            }
        });
        let details = Lane::spawn(move |(outcome, span): (Arc<Outcome>, [f64; 2]), job: &Job| {
            if let Ok(Some(recording)) = guarded(|| Ok(outcome.detail(span, || job.is_wanted()))) {
                send_detail(News::Detail(outcome, Arc::new(recording)));
            }
        });
        Self { runs, details, news }
    }

    /// Asks for a run, which takes the place of all earlier work.
    pub fn run(&self, scenario: &Scenario) -> Ticket {
        self.details.cancel();
        self.runs.submit(scenario.clone())
    }

    pub fn detail(&self, outcome: &Arc<Outcome>, span: [f64; 2]) {
        self.details.submit((outcome.clone(), span));
    }
}

/// The whole outcome, after handing `so_far` a snapshot now and then. `None` if it was cancelled.
fn stream(setup: &Setup, wishes: &Wishes, job: &Job, so_far: impl Fn(Outcome)) -> Result<Option<Outcome>, Fault> {
    let first_news = Instant::now() + FIRST_NEWS;
    let mut deadline = first_news;
    let mut study = Study::begin(setup, wishes)?;
    // Even a cancelled run gets its first moments, or a steady drag would never show anything.
    while !study.proceed(|| Instant::now() < if job.is_wanted() { deadline } else { first_news }) {
        so_far(study.so_far());
        if !job.is_wanted() {
            return Ok(None);
        }
        deadline = Instant::now() + LATER_NEWS;
    }
    Ok(Some(study.finish()))
}
