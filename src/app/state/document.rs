//! The scenario being worked on, with its undo history.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::edit::Edit;
use super::revision::{Revision, SaveFormat, SaveRequest};
use crate::model::Settings;
use crate::scenario::{Scenario, View};

/// Older steps are forgotten, so that a long session does not fill the memory.
const MOST_UNDO_STEPS: usize = 5000;

pub(crate) struct Document {
    current: Revision,
    undo_stack: Vec<Revision>,
    redo_stack: Vec<Revision>,
    /// A drag is under way, and its further edits join the same undo step.
    in_gesture: bool,
}

impl Document {
    pub fn new(scenario: Scenario, path: Option<&Path>) -> Self {
        Self {
            current: Revision::new(scenario, path),
            undo_stack: Vec::new(),
            redo_stack: Vec::new(),
            in_gesture: false,
        }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.current.scenario
    }

    /// The scenario as it was loaded.
    pub fn original(&self) -> &Scenario {
        &self.current.original
    }

    /// The settings of a step of the lesson, or with `None` those of its start.
    pub fn settings_at(&self, step: Option<usize>) -> Option<&Settings> {
        match step {
            Some(step) => Some(&self.scenario().lesson.steps.get(step)?.settings),
            None => Some(&self.original().settings),
        }
    }

    pub fn path(&self) -> Option<PathBuf> {
        self.current.files().path.clone()
    }

    pub fn model_file(&self) -> Option<PathBuf> {
        self.current.files().model_file.clone()
    }

    /// The id or the file by which the scenario could be opened again.
    pub fn source(&self) -> Option<PathBuf> {
        let files = self.current.files();
        files.path.as_ref().or(files.model_file.as_ref()).or(files.opened.as_ref()).cloned()
    }

    /// Whether closing would lose something.
    pub fn is_unsaved(&self) -> bool {
        let files = self.current.files();
        let Some(stored) = &files.stored else {
            return true;
        };
        let mut work = self.scenario().clone();

        // Following a lesson, to a step or back to its start, is no work.
        let is_a_step = |settings| stored.lesson.step_at(settings).is_some();
        if is_a_step(&work.settings) || (is_a_step(&stored.settings) && work.settings == self.original().settings) {
            work.settings.clone_from(&stored.settings);
        }
        // Nor is looking at a preset in another way, unless something was typed or added for it.
        if files.path.is_none() {
            work.view = typed_part(work.view, &stored.view);
        }
        work != *stored
    }

    /// Whether all that differs from a preset is its values and how it is looked at. Undo is then enough to keep that.
    pub fn is_nudged_preset(&self) -> bool {
        let files = self.current.files();
        let has_no_file = files.path.is_none() && files.model_file.is_none();
        let Some(preset) = files.stored.as_ref().filter(|stored| has_no_file && stored.model_id.is_some()) else {
            return false;
        };

        // With the nudges taken back, nothing else may differ.
        let mut work = self.scenario().clone();
        work.settings.clone_from(&preset.settings);
        work.view.companions.clone_from(&preset.view.companions);
        work.view = typed_part(work.view, &preset.view);
        work == *preset
    }

    /// Whether the values differ from those that were loaded.
    pub fn is_changed(&self) -> bool {
        !self.scenario().settings.has_values_of(&self.original().settings)
    }

    /// The title, which is no longer a promise once the values have changed.
    pub fn caption(&self) -> String {
        let prefix = if self.is_changed() { "Changed from: " } else { "" };
        format!("{prefix}{}", self.scenario().title)
    }

    pub fn for_saving(&self) -> Scenario {
        self.scenario().clone().filed(self.original())
    }

    pub fn save_request(&self, format: SaveFormat) -> SaveRequest {
        SaveRequest { contents: self.for_saving(), format, revision: self.current.clone() }
    }

    pub fn edit(&mut self, edit: Edit) {
        let mut next = self.current.clone();
        edit.apply_to(&mut next.scenario);
        if next.scenario != self.current.scenario {
            self.push(next);
            self.in_gesture = true;
        }
    }

    /// Makes the next edit begin a new undo step.
    pub fn end_gesture(&mut self) {
        self.in_gesture = false;
    }

    /// Takes the model that the draft was parsed into. This joins the undo step in which the draft was typed.
    pub fn adopt_model(&mut self, parsed: &Scenario) {
        self.current.scenario = self.current.scenario.with_model_of(parsed);
        self.current.original = Arc::new(self.current.original.with_model_of(parsed));
        if let Some(stored) = &mut self.current.files().stored
            && stored.draft.as_ref() == Some(&parsed.model.source.text)
        {
            *stored = stored.with_model_of(parsed);
        }
    }

    /// Takes the text that the model's file now has, and says whether it is new.
    pub fn reload_model(&mut self, text: String) -> bool {
        let Scenario { model, settings, draft, .. } = self.scenario();
        let is_our_own_save = || draft.is_none() && model.text_with(settings).is_ok_and(|own| own == text);
        if self.scenario().model_text() == text || is_our_own_save() {
            return false;
        }
        self.end_gesture();
        self.edit(Edit::Draft(text.clone()));
        let mut files = self.current.files();
        if files.path.is_none()
            && let Some(stored) = &mut files.stored
        {
            stored.draft = Some(text);
        }
        true
    }

    /// Makes the present values those that the lesson starts from.
    pub fn start_lesson_here(&mut self) {
        let mut next = self.current.clone();
        next.scenario = next.scenario.starting_here(self.original());
        next.original = Arc::new(next.scenario.clone());
        self.end_gesture();
        self.push(next);
    }

    pub fn load(&mut self, scenario: Scenario, path: Option<&Path>) {
        self.end_gesture();
        self.push(Revision::new(scenario, path));
    }

    /// Loads work that is in no file.
    pub fn recover(&mut self, scenario: Scenario) {
        self.load(scenario, None);
        self.current.files().stored = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.undo_stack.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo_stack.is_empty()
    }

    pub fn undo(&mut self) {
        self.end_gesture();
        if let Some(earlier) = self.undo_stack.pop() {
            self.redo_stack.push(std::mem::replace(&mut self.current, earlier));
        }
    }

    pub fn redo(&mut self) {
        self.end_gesture();
        if let Some(later) = self.redo_stack.pop() {
            self.undo_stack.push(std::mem::replace(&mut self.current, later));
        }
    }

    fn push(&mut self, next: Revision) {
        let before = std::mem::replace(&mut self.current, next);
        if !self.in_gesture {
            self.undo_stack.push(before);
            let excess = self.undo_stack.len().saturating_sub(MOST_UNDO_STEPS);
            self.undo_stack.drain(..excess);
        }
        self.redo_stack.clear();
    }
}

/// `usual`, with what was typed or added in `view`.
fn typed_part(view: View, usual: &View) -> View {
    let View { companions, data, axes, time_unit, scales, .. } = view;
    View { companions, data, axes, time_unit, scales, ..usual.clone() }
}
