//! The scenario being worked on, and every earlier state of it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::command::Edit;
use crate::base::ending;
use crate::scenario::{Scenario, View};

const MOST_STEPS: usize = 5000;

#[derive(Clone)]
struct Revision {
    scenario: Scenario,
    /// As it was loaded: what a reset goes back to, and where the lesson starts.
    original: Arc<Scenario>,
    /// Undone with the rest, so that Save never writes one scenario over another's file.
    file: Arc<Mutex<FileState>>,
}

/// What all the states of one loaded scenario share.
struct FileState {
    path: Option<PathBuf>,
    /// The `.model` or `.ode` file that the model follows.
    model_file: Option<PathBuf>,
    /// What can be had again from a file or a preset. `None` for work that was brought back.
    safe: Option<Scenario>,
}

/// A scenario on its way to a file.
#[derive(Clone)]
pub(crate) struct SaveRequest {
    pub written: Scenario,
    pub ending: &'static str,
    of: Revision,
}

pub(crate) struct Document {
    now: Revision,
    past: Vec<Revision>,
    future: Vec<Revision>,
    /// A drag is under way, and its further changes join the same step.
    in_gesture: bool,
}

impl Revision {
    fn new(scenario: Scenario, path: Option<&Path>) -> Self {
        let (scenario, original) = scenario.with_original();
        let ending_in =
            |endings: &[&str]| path.filter(|path| endings.contains(&ending(path).as_str())).map(Path::to_owned);
        let file = Arc::new(Mutex::new(FileState {
            path: ending_in(&["ron"]),
            model_file: ending_in(&["model", "ode"]),
            safe: Some(scenario.clone()),
        }));
        Self { original: Arc::new(original), scenario, file }
    }

    fn file(&self) -> MutexGuard<'_, FileState> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl SaveRequest {
    pub fn done(self, path: PathBuf) {
        let (mut file, saved) = (self.of.file(), self.of.scenario.clone());
        if Scenario::is_saved_as(&path) {
            (file.path, file.safe) = (Some(path), Some(saved));
            return;
        }
        file.model_file = Some(path);
        if file.path.is_none() {
            // A model's file holds no lesson, no data and no title but its own.
            let bare = Scenario {
                title: saved.model.title.clone(),
                lesson: Default::default(),
                view: View::of(&saved.model),
                draft: None,
                ..saved
            };
            let title =
                if self.written.title == bare.title { self.of.scenario.title.clone() } else { bare.title.clone() };
            file.safe = Some(Scenario { title, ..bare });
        }
    }
}

impl Document {
    pub fn new(scenario: Scenario, path: Option<&Path>) -> Self {
        Self { now: Revision::new(scenario, path), past: Vec::new(), future: Vec::new(), in_gesture: false }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.now.scenario
    }

    pub fn original(&self) -> &Scenario {
        &self.now.original
    }

    pub fn path(&self) -> Option<PathBuf> {
        self.now.file().path.clone()
    }

    /// Whether closing would lose something. Looking at a preset in another way, or following a lesson, is no work.
    pub fn is_unsaved(&self) -> bool {
        let (FileState { path, safe: Some(safe), .. }, mut now) = (&*self.now.file(), self.scenario().clone()) else {
            return true;
        };
        let is_in_lesson = |settings| safe.lesson.step_at(settings).is_some();
        if is_in_lesson(&now.settings) || (is_in_lesson(&safe.settings) && now.settings == self.original().settings) {
            now.settings.clone_from(&safe.settings);
        }
        if path.is_none() {
            now.view = View { companions: now.view.companions, data: now.view.data, ..safe.view.clone() };
        }
        now != *safe
    }

    pub fn is_changed(&self) -> bool {
        !self.scenario().settings.has_values_of(&self.original().settings)
    }

    /// The title, which is no longer a promise once the values have changed.
    pub fn caption(&self) -> String {
        format!("{}{}", if self.is_changed() { "Changed from: " } else { "" }, self.scenario().title)
    }

    pub fn for_saving(&self) -> Scenario {
        self.scenario().clone().filed(self.original())
    }

    pub fn model_file(&self) -> Option<PathBuf> {
        self.now.file().model_file.clone()
    }

    /// Takes the model that the draft has come to. That belongs to the step in which it was typed.
    pub fn take_model(&mut self, edited: &Scenario) {
        self.now.scenario = self.now.scenario.with_model_of(edited);
        self.now.original = Arc::new(self.now.original.with_model_of(edited));
        let mut file = self.now.file();
        if let Some(safe) = file.safe.as_mut().filter(|safe| safe.draft.as_ref() == Some(&edited.model.source.text)) {
            *safe = safe.with_model_of(edited);
        }
    }

    /// Takes the text that the model's file now has, and says whether it is new.
    pub fn reload(&mut self, text: String) -> bool {
        let Scenario { model, settings, draft, .. } = self.scenario();
        if self.scenario().model_text() == text
            || (draft.is_none() && model.text_with(settings).is_ok_and(|own| own == text))
        {
            return false;
        }
        self.end_gesture();
        self.change(Edit::Draft(text.clone()));
        if let FileState { path: None, safe: Some(safe), .. } = &mut *self.now.file() {
            safe.draft = Some(text);
        }
        true
    }

    pub fn saving(&self, ending: &'static str) -> SaveRequest {
        SaveRequest { written: self.for_saving(), ending, of: self.now.clone() }
    }

    /// Makes the present values those that the lesson starts from.
    pub fn start_here(&mut self) {
        let scenario = self.scenario().clone().starting_here(self.original());
        self.end_gesture();
        self.step_to(Revision { original: Arc::new(scenario.clone()), scenario, ..self.now.clone() });
    }

    /// Loads work that is in no file.
    pub fn recover(&mut self, scenario: Scenario) {
        self.load(scenario, None);
        self.now.file().safe = None;
    }

    fn step_to(&mut self, next: Revision) {
        let before = std::mem::replace(&mut self.now, next);
        if !self.in_gesture {
            self.past.push(before);
            self.past.drain(..self.past.len().saturating_sub(MOST_STEPS));
        }
        self.future.clear();
    }

    pub fn load(&mut self, scenario: Scenario, path: Option<&Path>) {
        self.end_gesture();
        self.step_to(Revision::new(scenario, path));
    }

    pub fn change(&mut self, change: Edit) {
        let mut next = self.now.clone();
        let Scenario { settings, view, title, lesson, draft, model, .. } = &mut next.scenario;
        match change {
            Edit::Shape(index, shape) => settings.parameters[index] = shape,
            Edit::Initial(state, initial) => settings.initial[state] = initial,
            Edit::Until(until) => settings.until = until,
            Edit::Tolerance(tolerance) => settings.tolerance = tolerance,
            Edit::View(new) => *view = new,
            Edit::Settings(new) => *settings = new,
            Edit::Title(new) => *title = new,
            Edit::Draft(text) => *draft = Some(text).filter(|text| *text != model.source.text),
            Edit::Lesson(new) => *lesson = new,
        }
        if next.scenario != self.now.scenario {
            self.step_to(next);
            self.in_gesture = true;
        }
    }

    pub fn end_gesture(&mut self) {
        self.in_gesture = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        self.end_gesture();
        if let Some(earlier) = self.past.pop() {
            self.future.push(std::mem::replace(&mut self.now, earlier));
        }
    }

    pub fn redo(&mut self) {
        self.end_gesture();
        if let Some(later) = self.future.pop() {
            self.past.push(std::mem::replace(&mut self.now, later));
        }
    }
}
