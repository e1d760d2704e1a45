//! Warnings that hold for some settings only: a start that does not fit the rest of the model.

mod stages;
mod trial;

use super::definition::{Model, Settings};
use crate::language::Trigger;
use stages::stage_warning;
use trial::Trial;

impl Model {
    /// All that a reader of its results with these `settings` should know first.
    pub fn warnings_at(&self, settings: &Settings) -> Vec<String> {
        let mut warnings = self.warnings.clone();
        let has_conditions = self.pulses.iter().any(|pulse| matches!(pulse.trigger, Trigger::When(_)));
        if !has_conditions && self.delay.is_none() {
            return warnings;
        }
        let trial = Trial::new(self, settings);
        for pulse in &self.pulses {
            if let Trigger::When(condition) = &pulse.trigger
                && trial.value(condition, 0.0, &|state, time| trial.given(state, time)).abs() > 0.0
            {
                warnings.push(format!(
                    "`when {}` is true from the start, so its pulse comes only after it has been false; \
                     for a pulse at the start, add `at 0: ...`",
                    self.source.at(pulse.span)
                ));
            }
        }
        if !self.has_generations && self.space.is_none() {
            warnings.extend((0..self.states.len()).filter_map(|state| stage_warning(&trial, state)));
        }
        warnings
    }
}
