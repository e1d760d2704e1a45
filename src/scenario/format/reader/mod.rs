//! A scenario from the text of its file. Every fault points into that text.
//!
//! In import order: `locator` (where a key stands), `parsing` (text to the layout), then `shape`, `settings`, `plots`,
//! `view` and `data` (each part, checked against the model), and `scenario` (the whole).

mod data;
mod locator;
mod parsing;
mod plots;
mod scenario;
mod settings;
mod shape;
mod view;

pub(in crate::scenario) use scenario::{read_scenario, read_summary};
