//! The scenario being worked on, and every earlier state of it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::command::Change;
use crate::scenario::Scenario;

const MOST_STEPS: usize = 5000;

#[derive(Clone)]
struct State {
    scenario: Scenario,
    /// As it was loaded: what a reset goes back to.
    original: Arc<Scenario>,
    /// Undone with the rest, so that Save never writes one scenario over another's file.
    path: Option<PathBuf>,
}

pub(super) struct Document {
    now: State,
    past: Vec<State>,
    future: Vec<State>,
    /// A drag is under way, and its further changes join the same step.
    in_gesture: bool,
}

impl State {
    fn new(scenario: Scenario, path: Option<&Path>) -> Self {
        let path = path.filter(|path| Scenario::is_saved_as(path)).map(Path::to_owned);
        Self { original: Arc::new(scenario.clone()), scenario, path }
    }
}

impl Document {
    pub fn new(scenario: Scenario, path: Option<&Path>) -> Self {
        Self { now: State::new(scenario, path), past: Vec::new(), future: Vec::new(), in_gesture: false }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.now.scenario
    }

    pub fn original(&self) -> &Scenario {
        &self.now.original
    }

    pub fn path(&self) -> Option<&Path> {
        self.now.path.as_deref()
    }

    pub fn is_changed(&self) -> bool {
        !self.scenario().has_values_of(self.original())
    }

    /// The title, which is no longer a promise once the values have changed.
    pub fn caption(&self) -> String {
        format!("{}{}", if self.is_changed() { "Changed from: " } else { "" }, self.scenario().title)
    }

    pub fn for_saving(&self) -> Scenario {
        let mut scenario = self.scenario().clone();
        scenario.retitle_after_changes(self.original());
        scenario
    }

    pub fn saved_as(&mut self, path: PathBuf) {
        let states = self.past.iter_mut().chain(&mut self.future);
        states
            .filter(|state| Arc::ptr_eq(&state.original, &self.now.original))
            .for_each(|state| state.path = Some(path.clone()));
        self.now.path = Some(path);
    }

    fn step_to(&mut self, next: State) {
        let before = std::mem::replace(&mut self.now, next);
        if !self.in_gesture {
            self.past.push(before);
            self.past.drain(..self.past.len().saturating_sub(MOST_STEPS));
        }
        self.future.clear();
    }

    pub fn load(&mut self, scenario: Scenario, path: Option<&Path>) {
        self.end_gesture();
        self.step_to(State::new(scenario, path));
    }

    pub fn change(&mut self, change: Change) {
        let mut next = self.now.clone();
        let Scenario { settings, view, .. } = &mut next.scenario;
        match change {
            Change::Shape(index, shape) => settings.parameters[index] = shape,
            Change::Initial(state, initial) => settings.initial[state] = initial,
            Change::Until(until) => settings.until = until,
            Change::Tolerance(tolerance) => settings.tolerance = tolerance,
            Change::View(new) => *view = new,
        }
        if next.scenario != self.now.scenario {
            self.step_to(next);
            self.in_gesture = true;
        }
    }

    pub fn end_gesture(&mut self) {
        self.in_gesture = false;
    }

    pub fn reset(&mut self) {
        self.end_gesture();
        if self.scenario() != self.original() {
            self.step_to(State { scenario: self.original().clone(), ..self.now.clone() });
        }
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
