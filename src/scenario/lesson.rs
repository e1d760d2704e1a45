//! What a teacher has to say about a scenario, and the settings that show it.

use crate::base::Rich;
use crate::base::numbers::compact;
use crate::model::{Model, Settings};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lesson {
    /// What to look at.
    pub notes: String,
    /// What is asked before the start is shown, if anything is.
    pub question: Option<String>,
    pub steps: Vec<Step>,
    /// Where the lesson starts, in a scenario that is filed with its sliders elsewhere.
    pub start: Option<Settings>,
}

/// A telling setting. It is a whole one, so it shows the same wherever the sliders stood before.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    /// Its heading.
    pub words: String,
    /// What to look at once it is taken.
    pub notes: String,
    /// What is asked before it is shown, if anything is. It may be empty.
    pub question: Option<String>,
    pub settings: Settings,
}

impl Lesson {
    pub const MOST_STEPS: usize = 100;

    pub fn is_empty(&self) -> bool {
        self.notes.is_empty() && self.question.is_none() && self.steps.is_empty()
    }

    /// The step that the sliders stand at.
    pub fn step_at(&self, settings: &Settings) -> Option<usize> {
        self.steps.iter().position(|step| step.settings == *settings)
    }
}

/// All that going from `present` to `target` changes, each as in "time to mature τ → 3".
pub(crate) fn changes_between(model: &Model, present: &Settings, target: &Settings) -> Vec<Rich> {
    let mut changes = target.labelled_differences(present, model, "→");
    for (name, old, new) in
        [("horizon", present.until, target.until), ("tolerance", present.tolerance, target.tolerance)]
    {
        if old != new {
            changes.push(Rich::plain(format!("{name}\u{a0}→\u{a0}{}", compact(new))));
        }
    }
    if present.cells != target.cells {
        let cells = target.cells.map_or("automatic".to_owned(), |cells| cells.to_string());
        changes.push(Rich::plain(format!("cells\u{a0}→\u{a0}{cells}")));
    }
    changes
}
