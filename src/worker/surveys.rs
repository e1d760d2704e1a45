//! The work that follows a run and its verdict: finer growth when rare, basins, the sliders' tracks and a diagram.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::latest_only_thread::Job;
use super::messages::{Found, Outbox, WorkerMessage};
use super::panics::guarded;
use crate::analysis::{Effort, Fates, Questions, Simulation};

/// Tracks and diagrams wait for this long a pause in a drag before they take the cores.
const PAUSE: Duration = Duration::from_millis(50);
/// The time between two looks at whether the drag has gone on.
const POLL: Duration = Duration::from_millis(2);

pub(super) struct SurveyJob {
    pub simulation: Arc<Simulation>,
    pub fates: Arc<Fates>,
    pub questions: Questions,
}

pub(super) fn answer_survey(SurveyJob { simulation, fates, questions }: SurveyJob, job: &Job, outbox: &Outbox) {
    let setup = Arc::new(simulation.setup.clone());
    let report = |finding, is_final| {
        outbox.send(WorkerMessage::Found(Found { setup: setup.clone(), focus: questions.focus, finding, is_final }))
    };
    let on_pass = |share| outbox.send(WorkerMessage::Progress(job.ticket, Some(share)));
    wait_for_pause(job);
    let surveyed = guarded(|| {
        refine_growth(&simulation, job, outbox);
        #[cfg(test)]
        crate::testing::panic_if_asked(&setup, "survey");
        questions.answer(&simulation, &fates, &|| job.is_wanted(), on_pass, report);
        Ok(())
    });
    if let Err(fault) = surveyed {
        outbox.send(WorkerMessage::Broke(fault));
    }
    outbox.send(WorkerMessage::Progress(job.ticket, None));
}

fn wait_for_pause(job: &Job) {
    let end = Instant::now() + PAUSE;
    while job.is_wanted() && Instant::now() < end {
        std::thread::sleep(POLL);
    }
}

fn refine_growth(simulation: &Arc<Simulation>, job: &Job, outbox: &Outbox) {
    if !job.is_wanted() {
        return;
    }
    let refined = Simulation::clone(simulation).with_invasions(Effort::Survey, || job.is_wanted());
    if !refined.lacks_invasions() {
        outbox.send(WorkerMessage::Refined(simulation.clone(), Arc::new(refined)));
    }
}
