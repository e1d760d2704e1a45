//! The scenarios compiled into the program: every file in `presets`, under its stem.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use super::{Scenario, reader};
use crate::language::{Fault, Source};
use crate::model::{builtin, files_in};

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/presets");

pub(crate) struct Preset {
    pub id: &'static str,
    pub title: String,
    pub notes: String,
    /// The paper that its model is from.
    pub group: String,
    rank: Option<u32>,
    source: Source,
}

impl Preset {
    pub fn load(&self) -> Result<Scenario, Fault> {
        reader::read(&self.source)
    }
}

/// In the order of their ranks. The window opens on the first.
pub(crate) fn presets() -> &'static [Preset] {
    static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
        let preset = |(id, text): (&'static str, &str)| {
            let source = Source::new(format!("{id}.ron"), text);
            // A damaged one is still listed, and gives its fault when it is loaded.
            let file = reader::parse(&source).unwrap_or_default();
            let group = file.model.and_then(|id| builtin(&id).ok()).map(|model| model.paper).unwrap_or_default();
            Preset { id, group, title: file.title.unwrap_or_default(), notes: file.notes, rank: file.rank, source }
        };
        let mut presets: Vec<Preset> = files_in(&FILES).map(preset).collect();
        presets.sort_by_key(|preset| (preset.rank.unwrap_or(u32::MAX), preset.id));
        presets
    });
    &PRESETS
}
