//! The scenarios compiled into the program: every file in `presets`, under its stem.

use std::collections::HashMap;
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use crate::base::{Fault, Source};
use crate::model::{builtin, files_in};
use crate::scenario::{Scenario, format::reader};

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

/// Reads that one alone, which is much quicker than listing them all.
pub(in crate::scenario) fn load(id: &str) -> Option<Result<Scenario, Fault>> {
    files_in(&FILES).find(|(known, _)| *known == id).map(|(id, text)| reader::read(&source(id, text)))
}

/// In the order of their ranks. The window opens on the first.
pub(crate) fn presets() -> &'static [Preset] {
    static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
        let mut papers = HashMap::new();
        let preset = |(id, text): (&'static str, &str)| {
            let source = source(id, text);
            // A damaged one is still listed, and gives its fault when it is loaded.
            let file = reader::parse(&source).unwrap_or_default();
            let paper = |id: &String| builtin(id).map(|model| model.paper).unwrap_or_default();
            let group = papers.entry(file.model.unwrap_or_default()).or_insert_with_key(paper).clone();
            Preset { id, group, title: file.title.unwrap_or_default(), notes: file.notes, rank: file.rank }
        };
        let mut presets: Vec<Preset> = files_in(&FILES).map(preset).collect();
        presets.sort_by_key(|preset| (preset.rank.unwrap_or(u32::MAX), preset.id));
        presets
    });
    &PRESETS
}
