//! What a teacher has to say about a scenario, and the settings that show it.

use crate::base::Rich;
use crate::base::numbers::compact;
use crate::model::{Model, Settings};

/// A step that has words of its own lists no more changes than this on its button.
const MOST_CHANGES_IN_CAPTION: usize = 3;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lesson {
    /// What to look at.
    pub notes: String,
    pub steps: Vec<Step>,
    /// Where the lesson starts, in a scenario that is filed with its sliders elsewhere.
    pub start: Option<Settings>,
}

/// A telling setting. It is a whole one, so it shows the same wherever the sliders stood before.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    /// The words on the step's button.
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
    /// The step's words, and what it changes from `start`: "Mature later: τ → 3".
    pub fn caption(&self, model: &Model, start: &Settings) -> Rich {
        let mut changes = self.settings.differences(start, model, "→");
        if changes.is_empty() && self.settings.until != start.until {
            changes.push(Rich::plain(format!("horizon\u{a0}→\u{a0}{}", compact(self.settings.until))));
        }
        if changes.len() > MOST_CHANGES_IN_CAPTION && !self.words.is_empty() {
            changes.clear();
        }
        let parts = [Rich::plain(&self.words), Rich::join(changes, ", ")];
        let caption = Rich::join(parts.into_iter().filter(|part| !part.is_empty()), ": ");
        if caption.is_empty() { Rich::plain("As at the start") } else { caption }
    }
}
