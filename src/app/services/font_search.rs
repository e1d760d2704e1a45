//! Searches the system's fonts for the characters that the bundled ones lack.

use super::command_sender::CommandSender;
use crate::app::state::Command;
use crate::figure::{fallbacks, fonts};
use crate::scenario::Scenario;

pub(crate) struct FontSearch {
    sender: CommandSender,
    /// The characters that have been searched for.
    searched: String,
}

impl FontSearch {
    pub fn new(sender: CommandSender) -> Self {
        Self { sender, searched: String::new() }
    }

    /// Starts a search if the scenario's texts have a new character that needs one.
    pub fn update(&mut self, scenario: &Scenario) {
        let Scenario { title, lesson, model, .. } = scenario;
        let of_steps = lesson.steps.iter().flat_map(|step| [&step.words, &step.notes]);
        let texts = [title, &lesson.notes, &model.source.text].into_iter().chain(of_steps);
        let needs_search = |c: &char| !c.is_ascii() && !self.searched.contains(*c) && fonts::lacks(*c);
        let missing: String = texts.flat_map(|text| text.chars()).filter(needs_search).collect();
        if missing.is_empty() {
            return;
        }
        self.searched += &missing;
        self.sender.spawn(move || {
            let (found, _still_missing) = fallbacks(&missing);
            Ok(Command::FontsFound(found))
        });
    }
}
