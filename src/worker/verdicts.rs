//! The work that goes on beside a run: the equilibria, and the computed verdict.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::latest_only_thread::Job;
use super::messages::{Found, Outbox, WorkerMessage};
use super::panics::guarded;
use crate::analysis::{Effort, Fates, Finding, NoEquilibria, Setup, equilibria};

/// Even a cancelled verdict gets this long, or a steady drag would never show one.
const GRACE: Duration = Duration::from_millis(100);

pub(super) fn answer_verdict(setup: Arc<Setup>, job: &Job, outbox: &Outbox) {
    let began = Instant::now();
    let keep_going = || job.is_wanted() || began.elapsed() < GRACE;
    let report = |finding| {
        outbox.send(WorkerMessage::Found(Found { setup: setup.clone(), focus: None, finding, is_final: true }))
    };

    let found =
        guarded(|| Ok(equilibria(&setup, &keep_going))).unwrap_or_else(|panic| Err(NoEquilibria::Failed(panic)));
    if !keep_going() {
        return;
    }
    report(Finding::Equilibria(found));
    match guarded(|| Ok(Fates::with_growing_effort(&setup, Effort::Survey, Effort::Full, &keep_going))) {
        Ok(Some(fates)) => report(Finding::Fates(Arc::new(fates.with_pattern(&setup, &keep_going)))),
        Ok(None) => {}
        Err(fault) => outbox.send(WorkerMessage::Broke(fault)),
    }
}
