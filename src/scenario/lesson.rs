//! What a teacher has to say about a scenario, and the settings that show it.

use crate::model::numbers::compact;
use crate::model::{Model, Rich, Settings};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lesson {
    /// What to look at.
    pub notes: String,
    pub steps: Vec<Step>,
}

/// A telling setting. It is a whole one, so it shows the same wherever the sliders stood before.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    /// On its button.
    pub words: String,
    /// What to look at once it is taken.
    pub notes: String,
    pub settings: Settings,
}

impl Lesson {
    pub const MOST_STEPS: usize = 100;

    /// The step that the sliders stand at.
    pub fn step_at(&self, settings: &Settings) -> Option<usize> {
        self.steps.iter().position(|step| step.settings == *settings)
    }
}

impl Step {
    /// Its words, and what it changes from `start`: "Mature later: τ → 3".
    pub fn caption(&self, model: &Model, start: &Settings) -> Rich {
        let mut changes = self.settings.differences(start, model, "→");
        if changes.is_empty() && self.settings.until != start.until {
            changes.push(Rich::plain(format!("horizon\u{a0}→\u{a0}{}", compact(self.settings.until))));
        }
        let changes = Some(changes).filter(|changes| changes.len() <= 3 || self.words.is_empty()).unwrap_or_default();
        let parts = [Rich::plain(&self.words), Rich::join(changes, ", ")];
        Rich::join(parts.into_iter().filter(|part| !part.is_empty()), ": ")
    }
}
