//! The work that follows a run: equilibria, finer growth when rare, the sliders' tracks and a diagram.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::latest_only_thread::Job;
use super::messages::{Outbox, WorkerMessage};
use super::panics::guarded;
use crate::analysis::{Diagram, Effort, Finding, NoEquilibria, Questions, Simulation, equilibria};

/// Tracks and diagrams wait for this long a pause in a drag before they take the cores.
const PAUSE: Duration = Duration::from_millis(50);
/// The time between two looks at whether the drag has gone on.
const POLL: Duration = Duration::from_millis(2);
/// How many times a diagram reports its progress.
const PROGRESS_REPORTS: usize = 25;

pub(super) struct SurveyJob {
    pub simulation: Arc<Simulation>,
    pub questions: Questions,
}

pub(super) fn answer_survey(SurveyJob { simulation, questions }: SurveyJob, job: &Job, outbox: &Outbox) {
    let setup = Arc::new(simulation.setup.clone());
    let report =
        |finding, is_final| outbox.send(WorkerMessage::Found(setup.clone(), questions.focus, finding, is_final));
    let found = guarded(|| Ok(equilibria(&setup))).unwrap_or_else(|panic| Err(NoEquilibria::Failed(panic)));
    report(Finding::Equilibria(found), true);

    wait_for_pause(job);
    let all_points = questions.diagram.map_or(1, Diagram::work);
    let points_done = AtomicUsize::new(0);
    let on_point = || {
        let done = points_done.fetch_add(1, Ordering::Relaxed);
        if done.is_multiple_of(all_points.div_ceil(PROGRESS_REPORTS)) {
            outbox.send(WorkerMessage::Progress(job.ticket, Some(done as f32 / all_points as f32)));
        }
    };
    let surveyed = guarded(|| {
        refine_growth(&simulation, job, outbox);
        #[cfg(test)]
        crate::testing::panic_if_asked(&setup, "survey");
        questions.answer(&setup, &|| job.is_wanted(), &on_point, report);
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
