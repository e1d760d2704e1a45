//! What a figure is drawn from.

use std::sync::Arc;

use super::request::Look;
use crate::analysis::{Effort, Findings, Questions, Recording, Simulation};
use crate::base::{Fault, KeepGoing};
use crate::figure::{HeldAxes, LessonAxes, Subject};
use crate::scenario::{PlotKind, Scenario};

/// A scenario, and what has been computed of it so far. Whatever is missing is computed before drawing.
#[derive(Clone)]
pub(crate) struct Snapshot {
    pub scenario: Scenario,
    pub simulation: Option<Arc<Simulation>>,
    pub findings: Findings,
    /// A finer recording of `span`, if that is not the whole run.
    pub detail: Option<Arc<Recording>>,
    /// The stretch of time to show.
    pub span: [f64; 2],
    pub cursor: Option<f64>,
    pub lesson_axes: Option<Arc<LessonAxes>>,
}

impl Snapshot {
    pub fn new(scenario: Scenario) -> Self {
        let span = scenario.view.span(scenario.settings.until);
        Self {
            scenario,
            simulation: None,
            findings: Findings::default(),
            detail: None,
            span,
            cursor: None,
            lesson_axes: None,
        }
    }

    /// Computes what `plots` still need, for as long as `keep_going` allows.
    pub(super) fn complete(
        &mut self,
        plots: &[PlotKind],
        effort: Effort,
        keep_going: KeepGoing<'_>,
    ) -> Result<Arc<Simulation>, Fault> {
        let simulation = self.complete_simulation(effort, keep_going)?;
        let until = self.scenario.settings.until;
        let run_in_view = self.span.map(|t| t.min(until));
        let is_zoomed = run_in_view != [0.0, until];
        if is_zoomed && self.detail.is_none() {
            self.detail = simulation.detail(run_in_view, keep_going).map(Arc::new);
        }
        self.findings.complete(&simulation, &self.scenario.questions(plots), effort, keep_going);
        self.complete_lesson_axes(keep_going);
        if plots.contains(&PlotKind::Phase) {
            self.widen_basins(&simulation, effort, keep_going);
        }
        if keep_going() { Ok(simulation) } else { Err(Fault::cancelled()) }
    }

    fn complete_lesson_axes(&mut self, keep_going: KeepGoing<'_>) {
        let scenario = &self.scenario;
        if self.lesson_axes.is_none()
            && let Some(lesson) = scenario.bare_lesson(scenario.lesson.start.as_ref().unwrap_or(&scenario.settings))
        {
            let axes = LessonAxes::of(&lesson, keep_going);
            self.lesson_axes = keep_going().then(|| Arc::new(axes));
        }
    }

    /// Finds the basins again if the phase plane reaches past them.
    fn widen_basins(&mut self, simulation: &Simulation, effort: Effort, keep_going: KeepGoing<'_>) {
        let Some(extent) = self.findings.basins.as_ref().map(|basins| basins.extent) else {
            return;
        };
        let plot = self.subject(simulation, Look::Light).plot(PlotKind::Phase, &mut |_| ());
        let frame = [plot.x.range[1], plot.y.range[1]];
        if frame[0] > extent[0] || frame[1] > extent[1] {
            self.findings.basins = None;
            let questions = Questions { frame, ..self.scenario.questions(&[PlotKind::Phase]) };
            self.findings.complete(simulation, &questions, effort, keep_going);
        }
    }

    /// Computes the run alone.
    pub(super) fn complete_simulation(
        &mut self,
        effort: Effort,
        keep_going: KeepGoing<'_>,
    ) -> Result<Arc<Simulation>, Fault> {
        if self.simulation.is_none() {
            let mut simulator = self.scenario.start()?;
            if simulator.proceed(keep_going) {
                self.simulation = Some(Arc::new(simulator.finish()));
            }
        }
        let simulation = self.simulation.as_mut().ok_or_else(Fault::cancelled)?;
        if simulation.lacks_invasions() {
            *simulation = Arc::new(Simulation::clone(simulation).with_invasions(effort, keep_going));
        }
        Ok(Arc::clone(simulation))
    }

    /// `simulation` is the one that [`Self::complete`] has returned.
    pub(super) fn subject<'a>(&'a self, simulation: &'a Simulation, look: Look) -> Subject<'a> {
        Subject {
            simulation,
            detail: self.detail.as_deref(),
            findings: &self.findings,
            view: &self.scenario.view,
            theme: look.theme(),
            span: self.span,
            cursor: self.cursor,
            revealed_until: None,
            held: self
                .lesson_axes
                .as_deref()
                .map(|lesson| HeldAxes { lesson, is_in_lesson: lesson.settings.contains(&self.scenario.settings) }),
        }
    }
}
