//! The changes that can be made to a scenario.

use crate::model::{Initial, InitialFormula, Settings, Shape};
use crate::scenario::{Lesson, Scenario, View};

/// A change to the scenario, which can be undone.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "only a few exist at a time")]
pub(crate) enum Edit {
    /// A new shape for the parameter with this index.
    Shape(usize, Shape),
    /// A new start and history for the state with this index.
    Initial(usize, Initial),
    Until(f64),
    Tolerance(f64),
    Settings(Settings),
    View(View),
    Title(String),
    Lesson(Lesson),
    /// The model's text as typed. It becomes the model once it has been parsed.
    Draft(String),
}

impl Edit {
    pub(super) fn apply_to(self, scenario: &mut Scenario) {
        match self {
            Self::Shape(parameter, shape) => scenario.settings.parameters[parameter] = shape,
            Self::Initial(state, initial) => scenario.settings.initial[state] = initial,
            Self::Until(until) => scenario.settings.until = until,
            Self::Tolerance(tolerance) => scenario.settings.tolerance = tolerance,
            Self::Settings(settings) => scenario.settings = settings,
            Self::View(view) => scenario.view = view,
            Self::Title(title) => scenario.title = title,
            Self::Lesson(lesson) => scenario.lesson = lesson,
            Self::Draft(text) if text == scenario.model.source.text => scenario.draft = None,
            Self::Draft(text) => scenario.draft = Some(text),
        }
    }

    /// Whether the sliders must stop moving to a lesson's step, as they would overwrite this edit or undo its point.
    pub fn interrupts_transition(&self) -> bool {
        !matches!(self, Self::View(_) | Self::Title(_))
    }
}

/// The state's initial condition with `value` as its start. A history of its own stays as it is.
pub(crate) fn initial_starting_at(scenario: &Scenario, state: usize, value: f64) -> Initial {
    Initial { start: Some(InitialFormula::number(value)), ..scenario.settings.initial[state].clone() }
}
