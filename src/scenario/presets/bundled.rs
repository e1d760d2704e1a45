//! The scenarios compiled into the program: every file in `presets`, under its stem.

use std::collections::HashMap;
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use crate::base::{Fault, Source};
use crate::model::{Model, builtin, files_in};
use crate::scenario::definition::Scenario;
use crate::scenario::format::{read_scenario, read_summary};

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/presets");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LibraryPart {
    Papers,
    FirstCourse,
}

pub(crate) struct Preset {
    pub id: &'static str,
    pub title: String,
    pub notes: String,
    pub part: LibraryPart,
    /// The paper that its model is from, or its chapter in the first course.
    pub group: String,
    pub(super) keywords: String,
    /// What its model says of itself.
    pub(super) description: String,
    rank: Option<u32>,
}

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
    let mut models: HashMap<String, Option<Model>> = HashMap::new();
    let mut presets = Vec::new();
    for (id, text) in files_in(&FILES) {
        // A damaged preset is still listed, and gives its fault when it is loaded.
        let summary = read_summary(&source(id, text)).unwrap_or_default();
        let model = models.entry(summary.model_id).or_insert_with_key(|model_id| builtin(model_id).ok()).as_ref();
        presets.push(Preset {
            id,
            title: summary.title,
            notes: summary.notes,
            part: if summary.topic.is_some() { LibraryPart::FirstCourse } else { LibraryPart::Papers },
            group: summary.topic.or(model.map(|model| model.paper.clone())).unwrap_or_default(),
            keywords: summary.keywords,
            description: model.map(description).unwrap_or_default(),
            rank: summary.rank,
        });
    }
    presets.sort_by_key(|preset| (preset.rank.unwrap_or(u32::MAX), preset.id));
    presets
}

fn description(model: &Model) -> String {
    let mut parts = vec![model.title.as_str(), &model.paper, &model.passage];
    parts.extend(model.about.iter().map(String::as_str));
    parts.extend(model.parameters.iter().map(|parameter| parameter.label.as_str()));
    parts.join(" ")
}
