//! What a teacher has to say about a scenario, and the settings that show it.

use super::{Scenario, presets};
use crate::base::Rich;
use crate::base::numbers::compact;
use crate::model::{Model, Settings};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lesson {
    /// What to look at.
    pub notes: String,
    pub steps: Vec<Step>,
    /// Where it starts, in a scenario that is filed with its sliders elsewhere.
    pub start: Option<Settings>,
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
        Some(Rich::join(parts.into_iter().filter(|part| !part.is_empty()), ": "))
            .filter(|caption| !caption.is_empty())
            .unwrap_or_else(|| Rich::plain("As at the start"))
    }
}

impl Scenario {
    /// The title, unless it is a preset's, which promises an outcome that other values may not give.
    pub fn title_for_any_values(&self) -> &str {
        if presets().iter().any(|preset| preset.title == self.title) { &self.model.title } else { &self.title }
    }

    pub fn title_for_these_values(&self) -> &str {
        let has_moved = self.lesson.start.as_ref().is_some_and(|start| !start.has_values_of(&self.settings));
        if has_moved { self.title_for_any_values() } else { &self.title }
    }

    /// This scenario as it was filed, and the same where its lesson starts.
    pub fn with_original(mut self) -> (Self, Self) {
        let settings = self.lesson.start.take().unwrap_or_else(|| self.settings.clone());
        (self.clone(), Self { settings, ..self })
    }

    /// Starts from the present values, and drops what a preset says of other ones.
    pub fn starting_here(mut self, original: &Self) -> Self {
        if !self.settings.has_values_of(&original.settings) && self.title_for_any_values() != self.title {
            self.title = self.model.title.clone();
            if presets().iter().any(|preset| preset.notes == self.lesson.notes) {
                self.lesson.notes.clear();
            }
        }
        self
    }

    /// As it is to be filed. A lesson that is being followed, or is the user's own, keeps its start.
    pub fn filed(mut self, original: &Self) -> Self {
        let afresh = self.clone().starting_here(original);
        let is_own = afresh.title != self.model.title
            || !afresh.lesson.notes.is_empty()
            || self.lesson.steps != original.lesson.steps;
        let is_followed = self.lesson.step_at(&self.settings).is_some();
        if self.settings == original.settings || self.lesson.steps.is_empty() || !(is_own || is_followed) {
            return afresh;
        }
        self.lesson.start = Some(original.settings.clone());
        self
    }
}
