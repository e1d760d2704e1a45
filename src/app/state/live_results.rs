//! The link between the scenario and the worker: what was asked, and what there is to show.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::findings_cache::{FindingsCache, Provenance};
use crate::analysis::{Finding, Questions, Recording, Simulation};
use crate::base::Fault;
use crate::scenario::Scenario;
use crate::worker::{Found, Ticket, Wake, Worker, WorkerMessage};

/// An old picture fades only after this long, so that a drag does not flicker.
pub(crate) const FADE_DELAY: Duration = Duration::from_millis(120);
/// A computed verdict takes longer than a run, so an old one stands in for longer before it fades.
const VERDICT_FADE_DELAY: Duration = Duration::from_millis(350);
const FADED_OPACITY: f32 = 0.4;

/// The run's own recording is fine enough for a view of more than this share of it.
const WIDEST_DETAIL_SHARE: f64 = 0.5;
/// A detail reaches past each end of the view by this share of its width, so that a small pan needs no new one.
const DETAIL_MARGIN: f64 = 0.25;
/// A detail that is this many times as wide as the view is too coarse for it.
const COARSEST_DETAIL: f64 = 2.5;

struct RunRequest {
    ticket: Ticket,
    scenario: Scenario,
}

struct ShownRun {
    /// The ticket of the request that it answers.
    ticket: Ticket,
    simulation: Arc<Simulation>,
}

struct SurveyRequest {
    ticket: Ticket,
    questions: Questions,
    status: SurveyStatus,
}

#[derive(Clone, Copy, PartialEq)]
enum SurveyStatus {
    Asked,
    /// This share of the diagram is done.
    Computing(f32),
    Over,
}

pub(crate) struct LiveResults {
    worker: Worker,
    /// The newest request for a run.
    requested: RunRequest,
    /// The last good picture, which may answer an older request.
    shown: Option<ShownRun>,
    /// Why the newest request has no picture.
    fault: Option<Fault>,
    /// When the picture fell behind the sliders, or last caught up a little.
    behind_since: Instant,
    /// The same for the computed verdict. `None` while that belongs to the settings on screen.
    verdict_behind_since: Option<Instant>,
    /// The stretch of time that was last asked for in detail.
    requested_detail: Option<[f64; 2]>,
    detail: Option<Arc<Recording>>,
    /// The survey for the newest run.
    survey: Option<SurveyRequest>,
    findings: FindingsCache,
    /// A panic in a computation beside the run, until the user has been told.
    panic: Option<Fault>,
}

impl LiveResults {
    pub fn new(wake: Wake, scenario: &Scenario) -> Self {
        let worker = Worker::new(wake);
        let requested = RunRequest { ticket: worker.run(scenario), scenario: scenario.clone() };
        Self {
            worker,
            requested,
            shown: None,
            fault: None,
            behind_since: Instant::now(),
            verdict_behind_since: Some(Instant::now()),
            requested_detail: None,
            detail: None,
            survey: None,
            findings: FindingsCache::default(),
            panic: None,
        }
    }

    /// Asks for a new run if `scenario` needs one.
    pub fn request_run(&mut self, scenario: &Scenario) {
        if scenario.runs_like(&self.requested.scenario) {
            return;
        }
        if self.is_current() {
            self.behind_since = Instant::now();
        }
        if !scenario.model.is_same(&self.requested.scenario.model) {
            self.findings = FindingsCache::default();
        }
        self.requested = RunRequest { ticket: self.worker.run(scenario), scenario: scenario.clone() };
        let is_verdict_fresh = self.findings.fresh_fates(scenario).is_some();
        self.verdict_behind_since =
            if is_verdict_fresh { None } else { self.verdict_behind_since.or(Some(Instant::now())) };
        self.survey = None;
        self.fault = None;
        self.requested_detail = None;
    }

    /// Once the run and its verdict are there, asks those of `questions` whose answers are not known yet.
    pub fn request_survey(&mut self, scenario: &Scenario, questions: Questions) {
        let (Some(simulation), Some(fates)) = (self.finished(), self.findings.fresh_fates(scenario)) else {
            return;
        };
        if self.survey.as_ref().is_some_and(|survey| survey.questions == questions) {
            return;
        }
        let ticket = self.worker.survey(simulation, fates, self.findings.unanswered(scenario, questions.clone()));
        self.survey = Some(SurveyRequest { ticket, questions, status: SurveyStatus::Asked });
    }

    /// A finer recording that covers `span`. If there is none that fits it well, one is asked for.
    pub fn detail(&mut self, span: [f64; 2]) -> Option<Arc<Recording>> {
        let until = self.simulation()?.setup.settings.until;
        let [start, end] = span.map(|t| t.min(until));
        let width = end - start;
        if width > WIDEST_DETAIL_SHARE * until {
            return None;
        }
        let covers = |[from, to]: [f64; 2]| from <= start && end <= to;
        let fits = |[from, to]: [f64; 2]| covers([from, to]) && to - from < COARSEST_DETAIL * width;
        if let Some(simulation) = self.finished()
            && !self.requested_detail.is_some_and(fits)
        {
            let margin = DETAIL_MARGIN * width;
            let wider = [(start - margin).max(0.0), (end + margin).min(until)];
            self.worker.detail(simulation, wider);
            self.requested_detail = Some(wider);
        }
        self.detail.clone().filter(|detail| covers(detail.span))
    }

    /// Takes in all that the worker has sent since the last frame.
    pub fn receive(&mut self) {
        while let Ok(message) = self.worker.news.try_recv() {
            self.handle(message);
        }
    }

    /// Takes in one message, unless it answers a request that is out of date.
    pub fn handle(&mut self, message: WorkerMessage) {
        match message {
            WorkerMessage::Run(ticket, result) => self.handle_run(ticket, result),
            WorkerMessage::Detail(simulation, recording) => {
                if self.simulation().is_some_and(|shown| Arc::ptr_eq(shown, &simulation)) {
                    self.detail = Some(recording);
                }
            }
            WorkerMessage::Found(Found { setup, focus, finding, is_final }) => {
                if setup.model.is_same(&self.requested.scenario.model) {
                    let is_verdict = matches!(finding, Finding::Fates(_));
                    self.findings.insert(finding, Provenance { setup, focus, is_final });
                    if is_verdict {
                        let is_behind = self.findings.fresh_fates(&self.requested.scenario).is_none();
                        self.verdict_behind_since = is_behind.then(Instant::now);
                    }
                }
            }
            WorkerMessage::Refined(rough, refined) => {
                if let Some(shown) = &mut self.shown
                    && Arc::ptr_eq(&shown.simulation, &rough)
                {
                    shown.simulation = refined;
                    // A detail that is on its way is for the rough one, and will be dropped.
                    self.requested_detail = None;
                }
            }
            WorkerMessage::Progress(ticket, share) => {
                if let Some(survey) = &mut self.survey
                    && survey.ticket == ticket
                {
                    survey.status = share.map_or(SurveyStatus::Over, SurveyStatus::Computing);
                }
            }
            WorkerMessage::Broke(fault) => self.panic = Some(fault),
        }
    }

    fn handle_run(&mut self, ticket: Ticket, result: Result<Arc<Simulation>, Fault>) {
        if self.shown.as_ref().is_some_and(|shown| ticket < shown.ticket) {
            return;
        }
        match result {
            Ok(simulation) => {
                self.shown = Some(ShownRun { ticket, simulation });
                self.behind_since = Instant::now();
                self.detail = None;
                self.requested_detail = None;
            }
            Err(fault) if ticket == self.requested.ticket => self.fault = Some(fault),
            Err(_) => {}
        }
    }

    /// The last good picture, which may belong to older settings.
    pub fn simulation(&self) -> Option<&Arc<Simulation>> {
        self.shown.as_ref().map(|shown| &shown.simulation)
    }

    /// Whether [`Self::simulation`] belongs to the settings on screen.
    pub fn is_current(&self) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.ticket == self.requested.ticket)
    }

    /// The simulation, if it is current and complete.
    pub fn finished(&self) -> Option<&Arc<Simulation>> {
        self.simulation().filter(|simulation| self.is_current() && simulation.ending.is_some())
    }

    /// Whether the picture is out of date, and has been so for long enough to show it.
    pub fn is_faded(&self) -> bool {
        !self.is_current() && (self.fault.is_some() || self.behind_since.elapsed() >= FADE_DELAY)
    }

    /// Whether the computed verdict is out of date, and has been so for long enough to show it.
    pub fn is_verdict_late(&self) -> bool {
        self.verdict_behind_since.is_some_and(|since| since.elapsed() >= VERDICT_FADE_DELAY)
    }

    /// Whether the computed verdict is out of date, and that does not show yet.
    pub fn awaits_verdict(&self) -> bool {
        self.verdict_behind_since.is_some() && !self.is_verdict_late()
    }

    /// The opacity of all that shows the simulation.
    pub fn opacity(&self) -> f32 {
        if self.is_faded() { FADED_OPACITY } else { 1.0 }
    }

    /// Why the settings on screen cannot be run.
    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }

    pub fn take_panic(&mut self) -> Option<Fault> {
        self.panic.take()
    }

    pub fn findings(&self) -> &FindingsCache {
        &self.findings
    }

    /// How much of the diagram is done, while it is being computed.
    pub fn diagram_progress(&self) -> Option<f32> {
        match self.survey.as_ref()?.status {
            SurveyStatus::Computing(share) => Some(share),
            SurveyStatus::Asked | SurveyStatus::Over => None,
        }
    }

    /// Whether there is nothing more to come.
    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.survey.as_ref().is_some_and(|survey| survey.status == SurveyStatus::Over)
    }
}
