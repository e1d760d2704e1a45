//! The sliders on their way to a step of the lesson.

use super::document::Document;
use crate::model::Settings;

/// Long enough for a class to see which sliders move.
const SECONDS: f64 = 0.9;

pub(crate) struct StepTransition {
    from: Settings,
    pub target: Settings,
    /// The time of its first frame.
    began: Option<f64>,
}

/// Where a transition stands in one frame.
pub(crate) struct TransitionFrame {
    pub settings: Settings,
    pub has_arrived: bool,
}

impl StepTransition {
    /// A transition to `step`, or with `None` to the lesson's start. There is none to a step that does not exist.
    pub fn new(document: &Document, step: Option<usize>) -> Option<Self> {
        let target = document.settings_at(step)?.clone();
        let model = &document.scenario().model;
        let mut from = document.scenario().settings.clone();
        // A delay in generations has no values on the way.
        for index in (0..model.parameters.len()).filter(|index| model.has_generations && model.parameters[*index].fixed)
        {
            from.parameters[index] = target.parameters[index].clone();
        }
        Some(Self { from, target, began: None })
    }

    /// The first call sets the time at which the transition begins.
    pub fn at(&mut self, time: f64) -> TransitionFrame {
        let began = *self.began.get_or_insert(time);
        let share = ((time - began) / SECONDS).min(1.0);
        TransitionFrame { settings: self.from.towards(&self.target, smoothstep(share)), has_arrived: share >= 1.0 }
    }
}

fn smoothstep(x: f64) -> f64 {
    x * x * (3.0 - 2.0 * x)
}
