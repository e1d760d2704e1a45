//! The layout of a scenario file.
//!
//! The names of these types would show in messages, so `rename` and `expecting` fix what users see.

use serde::{Deserialize, Serialize};

use super::value::{Entries, StoredValue};

/// The version that is written. Every earlier one must stay readable.
pub(super) const VERSION: u32 = 3;

/// The value of `cells` that leaves their number to the equations.
pub(super) const AUTOMATIC_CELLS: &str = "automatic";

pub(super) fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
}

/// What can be read from a file of any version.
#[derive(Deserialize)]
#[serde(rename = "Scenario")]
pub(super) struct Header {
    pub format: Option<u32>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Scenario", expecting = "struct File", default, deny_unknown_fields)]
pub(super) struct StoredScenario {
    pub format: u32,
    /// A preset's place in the list.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rank: Option<u32>,
    /// A preset's chapter in the first course, and the terms that a search finds it by.
    #[serde(skip_serializing)]
    pub topic: Option<String>,
    #[serde(skip_serializing)]
    pub keywords: String,
    pub title: Option<String>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub notes: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub question: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
    pub parameters: Entries,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub start: Entries,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub history: Entries,
    pub until: Option<StoredValue>,
    pub tolerance: Option<StoredValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cells: Option<StoredValue>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<StoredSettings>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lesson_start: Option<StoredSettings>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pins: Vec<StoredSettings>,
    pub view: StoredView,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equations: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub draft: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<StoredData>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Data", expecting = "struct Data", default, deny_unknown_fields)]
pub(super) struct StoredData {
    pub name: String,
    pub time: String,
    pub origin: f64,
    pub unit: Option<f64>,
    pub factor: Option<f64>,
    pub columns: Vec<StoredColumn>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub remarks: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Column", expecting = "struct Column", default, deny_unknown_fields)]
pub(super) struct StoredColumn {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variable: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<StoredRole>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub only: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub only_word: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub dates: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<Option<f64>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub words: Vec<String>,
}

/// What a column does that counts no variable.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Role", rename_all = "snake_case")]
pub(super) enum StoredRole {
    /// Each label that is drawn, and its variable.
    Species(Vec<(String, String)>),
    CountsOfSpecies,
    DeviationsOf(String),
    Groups,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "View", expecting = "struct View", default, deny_unknown_fields)]
pub(super) struct StoredView {
    pub plots: Option<Vec<String>>,
    pub log: bool,
    pub phase: Option<(String, String)>,
    pub proved: Option<bool>,
    /// Format 1 had this in place of `plots`.
    #[serde(skip_serializing)]
    pub third: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub hidden: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub axes: Vec<StoredAxis>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub time_unit: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sliders: Vec<StoredSlider>,
    pub delayed: Option<String>,
    pub turn: Option<(f64, f64)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub focus: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub across: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub up: Option<String>,
    pub compare: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub starts: Vec<Entries>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub presented_plots: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub presented_sliders: Option<Vec<String>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub presented_equations: bool,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Axis", expecting = "struct Axis", default, deny_unknown_fields)]
pub(super) struct StoredAxis {
    pub plot: String,
    pub axis: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range: Option<(f64, f64)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Slider", expecting = "struct Slider", deny_unknown_fields)]
pub(super) struct StoredSlider {
    pub name: String,
    pub range: (f64, f64),
    #[serde(default)]
    pub log: bool,
}

/// A lesson's step or a pinned run, as what differs from the scenario's own values.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(rename = "Variant", expecting = "struct Variant", default, deny_unknown_fields)]
pub(super) struct StoredSettings {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub words: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub notes: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub question: Option<String>,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub parameters: Entries,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub start: Entries,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub history: Entries,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<StoredValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<StoredValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cells: Option<StoredValue>,
}
