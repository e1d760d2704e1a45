//! The link between the scenario and the worker: what was asked, and what there is to show.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::findings_cache::FindingsCache;
use crate::analysis::{Questions, Recording, Simulation};
use crate::base::Fault;
use crate::model::Sweep;
use crate::scenario::Scenario;
use crate::worker::{Ticket, Wake, Worker, WorkerMessage};

/// An old picture fades only after this long, so that a drag does not flicker.
pub(crate) const GRACE: Duration = Duration::from_millis(120);

pub(crate) struct LiveResults {
    worker: Worker,
    asked: (Ticket, Scenario),
    /// The last good picture, and the request that it answers.
    shown: Option<(Ticket, Arc<Simulation>)>,
    /// Why the newest request has no picture.
    fault: Option<Fault>,
    /// When the picture fell behind the sliders, or last caught up a little.
    behind_since: Instant,
    detail_asked: Option<[f64; 2]>,
    detail: Option<Arc<Recording>>,
    pub survey: FindingsCache,
    /// A panic beside the run, until the user has been told.
    pub breakage: Option<Fault>,
    /// The survey for the newest run, and whether it is still going on.
    survey_asked: Option<(Ticket, Questions, bool)>,
}

impl LiveResults {
    pub fn new(wake: Wake, scenario: &Scenario) -> Self {
        let worker = Worker::new(wake);
        let asked = (worker.run(scenario), scenario.clone());
        Self {
            worker,
            asked,
            shown: None,
            fault: None,
            behind_since: Instant::now(),
            detail_asked: None,
            detail: None,
            survey: FindingsCache::default(),
            survey_asked: None,
            breakage: None,
        }
    }

    /// Asks for a new run if `scenario` needs one.
    pub fn follow(&mut self, scenario: &Scenario) {
        if !scenario.runs_like(&self.asked.1) {
            if self.is_current() {
                self.behind_since = Instant::now();
            }
            if !scenario.model.is_same(&self.asked.1.model) {
                self.survey = FindingsCache::default();
            }
            self.asked = (self.worker.run(scenario), scenario.clone());
            (self.survey_asked, self.survey.progress) = (None, None);
            (self.fault, self.detail_asked) = (None, None);
        }
    }

    /// Once the run is there, asks for the tracks and the diagram that are not known yet.
    pub fn follow_questions(&mut self, scenario: &Scenario, tracks: Vec<Sweep>) {
        let questions = scenario.questions(tracks);
        if let Some(simulation) =
            self.finished().filter(|_| self.survey_asked.as_ref().is_none_or(|(_, asked, _)| *asked != questions))
        {
            let ticket = self.worker.survey(simulation, self.survey.still_open(scenario, questions.clone()));
            (self.survey_asked, self.survey.progress) = (Some((ticket, questions, true)), None);
        }
    }

    /// Whether there is nothing more to come.
    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        matches!(self.survey_asked, Some((.., false)))
    }

    pub fn receive(&mut self) {
        while let Ok(news) = self.worker.news.try_recv() {
            self.take(news);
        }
    }

    pub fn take(&mut self, news: WorkerMessage) {
        match news {
            WorkerMessage::Run(ticket, _) if self.shown.as_ref().is_some_and(|(shown, _)| ticket < *shown) => {}
            WorkerMessage::Run(ticket, Ok(simulation)) => {
                (self.shown, self.behind_since) = (Some((ticket, simulation)), Instant::now());
                (self.detail, self.detail_asked) = (None, None);
            }
            WorkerMessage::Run(ticket, Err(fault)) if ticket == self.asked.0 => self.fault = Some(fault),
            WorkerMessage::Detail(of, recording) if self.simulation().is_some_and(|shown| Arc::ptr_eq(shown, &of)) => {
                self.detail = Some(recording)
            }
            WorkerMessage::Found(setup, focus, finding, is_final) if setup.model.is_same(&self.asked.1.model) => {
                self.survey.take(setup, focus, finding, is_final)
            }
            WorkerMessage::Refined(rough, refined) => {
                if let Some((_, shown)) = self.shown.as_mut().filter(|(_, shown)| Arc::ptr_eq(shown, &rough)) {
                    // A detail that is on its way is for the rough one.
                    (*shown, self.detail_asked) = (refined, None);
                }
            }
            WorkerMessage::Broke(fault) => self.breakage = Some(fault),
            WorkerMessage::Progress(ticket, share) => {
                if let Some((.., is_going)) = self.survey_asked.as_mut().filter(|(asked, ..)| *asked == ticket) {
                    (self.survey.progress, *is_going) = (share, share.is_some());
                }
            }
            _ => {}
        }
    }

    /// The last good picture, which may belong to older settings.
    pub fn simulation(&self) -> Option<&Arc<Simulation>> {
        self.shown.as_ref().map(|(_, simulation)| simulation)
    }

    /// Whether [`Self::simulation`] belongs to the settings on screen.
    pub fn is_current(&self) -> bool {
        self.shown.as_ref().is_some_and(|(ticket, _)| *ticket == self.asked.0)
    }

    /// The simulation, if it is current and complete.
    pub fn finished(&self) -> Option<&Arc<Simulation>> {
        self.simulation().filter(|simulation| self.is_current() && simulation.ending.is_some())
    }

    /// The opacity of all that shows the simulation.
    pub fn opacity(&self) -> f32 {
        if self.is_current() || (self.fault.is_none() && self.behind_since.elapsed() < GRACE) { 1.0 } else { 0.4 }
    }

    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }

    /// A finer recording that covers `span`. If there is none that fits it well, one is asked for.
    pub fn detail(&mut self, span: [f64; 2]) -> Option<Arc<Recording>> {
        let (width, until) = (span[1] - span[0], self.simulation()?.setup.settings.until);
        if width > 0.5 * until {
            return None;
        }
        let covers = |[from, to]: [f64; 2]| from <= span[0] && span[1] <= to;
        let fits = |asked: [f64; 2]| covers(asked) && asked[1] - asked[0] < 2.5 * width;
        if let Some(simulation) = self.finished().filter(|_| !self.detail_asked.is_some_and(fits)) {
            let wider = [(span[0] - 0.25 * width).max(0.0), (span[1] + 0.25 * width).min(until)];
            self.worker.detail(simulation, wider);
            self.detail_asked = Some(wider);
        }
        self.detail.clone().filter(|detail| covers(detail.span))
    }
}
