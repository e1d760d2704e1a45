//! Searches the system's fonts for the characters that the bundled ones lack.
//!
//! It looks at what was painted, so that no text can be forgotten.

use egui::{LayerId, Shape};

use super::command_sender::CommandSender;
use crate::app::state::Command;
use crate::figure::{fallbacks, fonts};

pub(crate) struct FontSearch {
    sender: CommandSender,
    /// The characters that have been searched for.
    searched: String,
}

impl FontSearch {
    pub fn new(sender: CommandSender) -> Self {
        Self { sender, searched: String::new() }
    }

    /// Starts a search if the text of this frame has a new character that needs one.
    pub fn update(&mut self, context: &egui::Context) {
        let layers: Vec<LayerId> = context.memory(|memory| memory.layer_ids().collect());
        let mut painted = String::new();
        context.graphics(|graphics| {
            for layer in layers.into_iter().chain([LayerId::background()]).filter_map(|layer| graphics.get(layer)) {
                for entry in layer.all_entries() {
                    if let Shape::Text(text) = &entry.shape
                        && !text.galley.text().is_ascii()
                    {
                        painted += text.galley.text();
                    }
                }
            }
        });
        let needs_search = |c: &char| !c.is_ascii() && !self.searched.contains(*c) && fonts::lacks(*c);
        let missing: String = painted.chars().filter(needs_search).collect();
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
