//! Runs each step of a lesson, to find the axes that hold them all.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::lesson_axes::LessonAxes;
use super::subject::Subject;
use crate::analysis::{Findings, Simulation, equilibria};
use crate::base::KeepGoing;
use crate::figure::scene::Theme;
use crate::scenario::{PlotKind, Scenario};

/// Steps that take longer than this in all are left out, as neither a window nor an export should wait for them.
const LONGEST_SURVEY: Duration = Duration::from_secs(5);

/// The plots whose axes follow from one run and its equilibria.
const HELD_PLOTS: [PlotKind; 9] = [
    PlotKind::Time,
    PlotKind::Phase,
    PlotKind::Growth,
    PlotKind::Cobweb,
    PlotKind::Heat,
    PlotKind::Profile,
    PlotKind::Coefficients,
    PlotKind::Delay,
    PlotKind::Roots,
];

impl LessonAxes {
    /// `lesson` is a scenario as [`Scenario::bare_lesson`] gives it.
    pub fn of(lesson: &Scenario, keep_going: KeepGoing<'_>) -> Self {
        let began = Instant::now();
        let keep_going = &|| keep_going() && began.elapsed() < LONGEST_SURVEY;
        let settings = std::iter::once(&lesson.settings).chain(lesson.lesson.steps.iter().map(|step| &step.settings));
        let mut axes = Self { settings: settings.cloned().collect(), ..Self::default() };
        for settings in axes.settings.clone() {
            let step = Scenario { settings, ..lesson.clone() };
            if let Ok(mut simulator) = step.start()
                && simulator.proceed(keep_going)
            {
                axes.add(&step, &simulator.finish(), keep_going);
            }
        }
        axes
    }

    fn add(&mut self, step: &Scenario, simulation: &Simulation, keep_going: KeepGoing<'_>) {
        // A run that blows up has no range worth holding.
        if simulation.failure().is_some() {
            return;
        }
        let findings =
            Findings { equilibria: Some(Arc::new(equilibria(&simulation.setup, keep_going))), ..Findings::default() };
        let subject = Subject::of_whole_run(simulation, &findings, &step.view, &Theme::LIGHT);
        for kind in HELD_PLOTS.into_iter().filter(|kind| kind.has_content(&step.model, &step.settings)) {
            let mut plot = subject.plot(kind, &mut |_| ());
            if plot.has_axes {
                let [x, y] = self.axes.entry(kind).or_insert_with(|| [plot.x.clone(), plot.y.clone()]);
                x.widen_to(&plot.x);
                y.widen_to(&plot.y);
                let inner_axes = self.inner_axes.entry(kind).or_default();
                *inner_axes = plot.widen_inner_axes(inner_axes);
            }
        }

        self.extremes.resize(step.model.series.len(), [0.0; 2]);
        for (series, [low, high]) in self.extremes.iter_mut().enumerate() {
            for [_, value] in simulation.recording.curve(series) {
                *low = low.min(*value);
                *high = high.max(*value);
            }
        }
    }
}
