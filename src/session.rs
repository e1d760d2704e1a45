//! Sliders without a window.

use std::sync::Arc;

use crate::analysis::{Fates, Finding, Findings, Questions, Simulation};
use crate::base::numbers::exact;
use crate::base::{Fault, Source};
use crate::figure::{Rect, Subject, Theme};
use crate::model::Dial;
use crate::scenario::{Scenario, presets};
use crate::words::Card;
use crate::worker::{Found, Ticket, Worker, WorkerMessage};

/// The size of a plot and of its type, as in a window of ordinary size.
const PLOT_SIZE: [f32; 2] = [1000.0, 400.0];
const TYPE_SIZE: f32 = 14.0;

/// A fault in the input or in a run. It displays as the command line would print it.
#[derive(Clone, Debug)]
pub struct Error(Fault);

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}

/// A scenario whose sliders are moved by a program. Each move takes the way that a drag takes in
/// the window: to the worker thread and back, and then into laid-out plots. Tracks and
/// diagrams then start in the background, as they would there.
///
/// ```
/// let mut session = trophic::Session::open("lu2018-fig2")?;
/// assert_eq!(session.drag("tau.value", 3.0)?, "The predator dies out");
/// # Ok::<(), trophic::Error>(())
/// ```
pub struct Session {
    scenario: Scenario,
    worker: Worker,
    /// The run of the last move.
    simulation: Option<Arc<Simulation>>,
    /// The computed verdict that came last, which may be that of an earlier move.
    fates: Option<Arc<Fates>>,
    survey: Option<PendingSurvey>,
}

/// The survey that the last move has started.
struct PendingSurvey {
    ticket: Ticket,
    tracks: usize,
}

impl Session {
    /// The ids of the presets.
    pub fn presets() -> Vec<String> {
        presets().iter().map(|preset| preset.id.to_owned()).collect()
    }

    /// Opens a preset's id, a model's id or a file.
    pub fn open(name: &str) -> Result<Self, Error> {
        Ok(Self {
            scenario: Scenario::open(name.as_ref()).map_err(Error)?,
            worker: Worker::new(Arc::new(|| ())),
            simulation: None,
            fates: None,
            survey: None,
        })
    }

    /// Each slider of the coefficients, as `NAME.PART`, with its value.
    pub fn sliders(&self) -> Vec<(String, f64)> {
        let Scenario { model, settings, .. } = &self.scenario;
        let mut sliders = Vec::new();
        for (parameter, shape) in model.parameters.iter().zip(&settings.parameters) {
            for ((part, _), value) in shape.kind().parts().iter().zip(shape.parts()) {
                sliders.push((format!("{}.{part}", parameter.name), *value));
            }
        }
        sliders
    }

    /// After a [`Self::drag`], waits until every slider's track is coloured in full.
    pub fn wait_for_tracks(&mut self) {
        let Some(PendingSurvey { ticket, mut tracks }) = self.survey.take() else {
            return;
        };
        while tracks > 0 {
            match self.worker.news.recv() {
                Ok(WorkerMessage::Found(Found { finding: Finding::Track(_), is_final: true, .. })) => tracks -= 1,
                Ok(WorkerMessage::Progress(survey, None)) if survey == ticket => return,
                Ok(_) => {}
                Err(_) => return,
            }
        }
    }

    /// Moves a slider, waits for the whole run and its verdict, and returns the headline.
    pub fn drag(&mut self, slider: &str, value: f64) -> Result<String, Error> {
        self.move_slider(slider, value)?;
        self.wait_for_verdict().map_err(Error)
    }

    /// Moves a slider, and waits only for the curves and the theorems. The computed verdict follows in the background.
    pub fn move_slider(&mut self, slider: &str, value: f64) -> Result<(), Error> {
        let Scenario { model, settings, .. } = &mut self.scenario;
        settings.set(model, slider, &Source::new(slider, exact(value))).map_err(Error)?;
        self.simulation = None;
        self.survey = None;
        let asked = self.worker.run(&self.scenario);
        let simulation = loop {
            if let WorkerMessage::Run(ticket, answer) = self.next_message().map_err(Error)?
                && ticket == asked
                && answer.as_ref().ok().is_none_or(|simulation| simulation.ending.is_some())
            {
                break answer.map_err(Error)?;
            }
        };
        if let Some(fault) = simulation.failure() {
            return Err(Error(fault.clone()));
        }
        self.lay_out_plots(&simulation);
        self.simulation = Some(simulation);
        Ok(())
    }

    fn next_message(&mut self) -> Result<WorkerMessage, Fault> {
        let message = self.worker.news.recv().map_err(|_| Fault::new("the worker has stopped"))?;
        if let WorkerMessage::Found(Found { finding: Finding::Fates(fates), .. }) = &message {
            self.fates = Some(fates.clone());
        }
        Ok(message)
    }

    /// Gives the headline, and starts the tracks and the diagram as the window would.
    fn wait_for_verdict(&mut self) -> Result<String, Fault> {
        let fates = loop {
            match &self.fates {
                Some(fates) if fates.settings == self.scenario.settings => break fates.clone(),
                _ => {
                    if let WorkerMessage::Broke(fault) = self.next_message()? {
                        return Err(fault);
                    }
                }
            }
        };
        let Some(simulation) = self.simulation.clone() else {
            return Ok(String::new());
        };
        self.start_survey(&simulation, &fates);
        Ok(Card::of(&simulation, Some(&fates), &self.scenario.view.time_unit)
            .map(|card| card.headline)
            .unwrap_or_default())
    }

    /// Does the work that the window would do, and throws it away.
    fn lay_out_plots(&self, simulation: &Simulation) {
        let Scenario { model, settings, view, .. } = &self.scenario;
        let findings = Findings::default();
        let subject = Subject::of_whole_run(simulation, &findings, view, &Theme::LIGHT);
        for kind in view.shown_plots(model, settings) {
            let plot = subject.plot(kind, &mut |_| ());
            std::hint::black_box(plot.draw(Rect::new([0.0; 2], PLOT_SIZE), subject.theme, TYPE_SIZE));
        }
    }

    fn start_survey(&mut self, simulation: &Arc<Simulation>, fates: &Arc<Fates>) {
        let Scenario { model, settings, view, .. } = &self.scenario;
        let sweep_of = |dial: Dial| view.sweep(dial, model, &settings.parameters[dial.parameter], settings.until);
        let tracks: Vec<_> = Dial::all(settings).into_iter().map(sweep_of).collect();
        let count = tracks.len();
        let questions = Questions { tracks, ..self.scenario.questions(&view.shown_plots(model, settings)) };
        self.survey = Some(PendingSurvey { ticket: self.worker.survey(simulation, fates, questions), tracks: count });
    }
}
