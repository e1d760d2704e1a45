//! Sliders without a window.

use std::sync::Arc;

use crate::analysis::{Finding, Findings};
use crate::base::numbers::exact;
use crate::base::{Fault, Source};
use crate::figure::{Rect, Subject, Theme};
use crate::model::Dial;
use crate::scenario::{Scenario, presets};
use crate::words::Card;
use crate::worker::{Ticket, Worker, WorkerMessage};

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
    /// How many tracks were last asked for, and under what ticket.
    survey: Option<(usize, Ticket)>,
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
            survey: None,
        })
    }

    /// Each slider of the coefficients, as `NAME.PART`, with its value.
    pub fn sliders(&self) -> Vec<(String, f64)> {
        let parameters = self.scenario.model.parameters.iter().zip(&self.scenario.settings.parameters);
        let parts = parameters.flat_map(|(parameter, shape)| {
            shape
                .kind()
                .parts()
                .iter()
                .zip(shape.parts())
                .map(|((part, _), value)| (format!("{}.{part}", parameter.name), *value))
        });
        parts.collect()
    }

    /// After a [`Self::drag`], waits until every slider's track is coloured in full.
    pub fn wait_for_tracks(&mut self) {
        let (tracks, survey) = self.survey.take().unwrap_or_default();
        let is_ours =
            |news: &WorkerMessage| !matches!(news, WorkerMessage::Progress(ticket, None) if *ticket == survey);
        let is_final_track = |news: &WorkerMessage| matches!(news, WorkerMessage::Found(_, _, Finding::Track(_), true));
        self.worker.news.iter().take_while(is_ours).filter(is_final_track).take(tracks).for_each(drop);
    }

    /// Moves a slider, waits for the whole run, and returns the headline of its verdict.
    pub fn drag(&mut self, slider: &str, value: f64) -> Result<String, Error> {
        let Scenario { model, settings, .. } = &mut self.scenario;
        settings.set(model, slider, &Source::new(slider, exact(value))).map_err(Error)?;
        let asked = self.worker.run(&self.scenario);
        let answer = self.worker.news.iter().find_map(|news| match news {
            WorkerMessage::Run(ticket, answer) if ticket == asked => {
                Some(answer).filter(|a| !a.as_ref().is_ok_and(|o| o.ending.is_none()))
            }
            _ => None,
        });
        let simulation = answer.unwrap_or_else(|| Err(Fault::new("the worker has stopped"))).map_err(Error)?;
        simulation.failure().cloned().map_or(Ok(()), Err).map_err(Error)?;

        let Scenario { model, settings, view, .. } = &self.scenario;
        let findings = &Findings::default();
        let subject = Subject {
            findings,
            simulation: &simulation,
            detail: None,
            view,
            theme: &Theme::LIGHT,
            span: [0.0, settings.until],
            cursor: None,
        };
        for kind in view.plots(model) {
            std::hint::black_box(subject.plot(kind, &mut |_| ()).draw(
                Rect::new([0.0; 2], [1000.0, 400.0]),
                subject.theme,
                14.0,
            ));
        }
        let tracks = Dial::all(settings)
            .into_iter()
            .map(|dial| dial.sweep(model, &settings.parameters[dial.parameter], settings.until));
        let questions = self.scenario.questions(tracks.collect());
        self.survey = Some((questions.tracks.len(), self.worker.survey(&simulation, questions)));
        Ok(Card::of(&simulation).map(|card| card.headline).unwrap_or_default())
    }
}
