//! A preset's title and notes promise an outcome, which other values may not give. So they are dropped once the
//! values have changed, unless the scenario is filed with the start of its lesson.

use super::bundled::presets;
use crate::scenario::definition::Scenario;

impl Scenario {
    /// The title, or the model's in place of a preset's.
    pub fn title_for_any_values(&self) -> &str {
        if presets().iter().any(|preset| preset.title == self.title) { &self.model.title } else { &self.title }
    }

    pub fn title_for_these_values(&self) -> &str {
        let has_moved = self.lesson.start.as_ref().is_some_and(|start| !start.has_values_of(&self.settings));
        if has_moved { self.title_for_any_values() } else { &self.title }
    }

    /// Whether the title is a preset's, and says more than the model's.
    pub(in crate::scenario) fn has_preset_title(&self) -> bool {
        self.title_for_any_values() != self.title
    }

    /// This scenario as it was filed, and the same where its lesson starts.
    pub fn with_original(mut self) -> (Self, Self) {
        let start = self.lesson.start.take().unwrap_or_else(|| self.settings.clone());
        let original = Self { settings: start, ..self.clone() };
        (self, original)
    }

    /// Starts from the present values, and drops what a preset says of other ones.
    pub fn starting_here(mut self, original: &Self) -> Self {
        if !self.settings.has_values_of(&original.settings) && self.has_preset_title() {
            self.title = self.model.title.clone();
            if presets().iter().any(|preset| preset.notes == self.lesson.notes) {
                self.lesson.notes.clear();
            }
        }
        self
    }

    /// This scenario as it is to be filed. A lesson that is being followed, or is the user's own, keeps its start.
    pub fn filed(mut self, original: &Self) -> Self {
        let afresh = self.clone().starting_here(original);
        if self.settings == original.settings || self.lesson.steps.is_empty() {
            return afresh;
        }
        let is_own = afresh.title != self.model.title
            || !afresh.lesson.notes.is_empty()
            || self.lesson.steps != original.lesson.steps;
        let is_followed = self.lesson.step_at(&self.settings).is_some();
        if !is_own && !is_followed {
            return afresh;
        }
        self.lesson.start = Some(original.settings.clone());
        self
    }
}
