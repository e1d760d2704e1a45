//! The scenarios compiled into the program: every file in `presets`, under its stem.

use std::collections::HashMap;
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use crate::base::{Fault, Source};
use crate::model::{builtin, files_in};
use crate::scenario::definition::Scenario;
use crate::scenario::format::{read_scenario, read_summary};

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/presets");

pub(crate) struct Preset {
    pub id: &'static str,
    pub title: String,
    pub notes: String,
    /// The paper that its model is from.
    pub group: String,
    rank: Option<u32>,
}

#[cfg(test)]
impl Preset {
    pub fn load(&self) -> Result<Scenario, Fault> {
        Scenario::open(self.id.as_ref())
    }
}

fn source(id: &str, text: &str) -> Source {
    Source::new(format!("{id}.ron"), text)
}

/// Reads the preset of that id alone, which is much quicker than listing them all.
pub(in crate::scenario) fn load_preset(id: &str) -> Option<Result<Scenario, Fault>> {
    let (_, text) = files_in(&FILES).find(|(known, _)| *known == id)?;
    Some(read_scenario(&source(id, text)))
}

/// The presets, in the order of their ranks. The window opens on the first.
pub(crate) fn presets() -> &'static [Preset] {
    static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(list_presets);
    &PRESETS
}

fn list_presets() -> Vec<Preset> {
    // Many presets share a model, which is parsed only once.
    let mut papers: HashMap<String, String> = HashMap::new();
    let mut presets = Vec::new();
    for (id, text) in files_in(&FILES) {
        // A damaged preset is still listed, and gives its fault when it is loaded.
        let summary = read_summary(&source(id, text)).unwrap_or_default();
        let paper = papers.entry(summary.model_id).or_insert_with_key(|model_id| paper_of(model_id));
        presets.push(Preset {
            id,
            title: summary.title,
            notes: summary.notes,
            group: paper.clone(),
            rank: summary.rank,
        });
    }
    presets.sort_by_key(|preset| (preset.rank.unwrap_or(u32::MAX), preset.id));
    presets
}

fn paper_of(model_id: &str) -> String {
    builtin(model_id).map(|model| model.paper).unwrap_or_default()
}
