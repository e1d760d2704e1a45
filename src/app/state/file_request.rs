//! What is to be done with a file, once its path is known.

use std::path::{Path, PathBuf};

use super::close_action::CloseAction;
use super::revision::SaveRequest;
use crate::base::ending;
use crate::data::ReadOptions;
use crate::export::{Export, Snapshot};

/// More letters than this after a dot are part of the name. "model" is the longest of our own endings.
const LONGEST_ENDING: usize = 5;
const LONGEST_STEM: usize = 60;

#[derive(Clone)]
pub(crate) enum FileRequest {
    /// Opens any kind of file that trophic reads.
    Open,
    OpenTable(ReadOptions),
    /// `then` is carried out once the file has been written.
    Save {
        save: Box<SaveRequest>,
        then: Option<CloseAction>,
    },
    Export(Box<ExportRequest>),
}

/// An export, as things stood when it was asked for.
#[derive(Clone)]
pub(crate) struct ExportRequest {
    pub snapshot: Snapshot,
    pub figure: Export,
    pub format: ExportFormat,
}

/// The kind of file that an export proposes. The user may still type another ending.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ExportFormat {
    Png,
    Svg,
    Pdf,
    Gif,
    Csv,
}

impl ExportFormat {
    pub const ALL: [Self; 5] = [Self::Png, Self::Svg, Self::Pdf, Self::Gif, Self::Csv];

    pub fn ending(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Gif => "gif",
            Self::Csv => "csv",
        }
    }
}

impl FileRequest {
    /// The word for a dialog's title and its main button.
    pub fn verb(&self) -> &'static str {
        match self {
            Self::Open | Self::OpenTable(_) => "Open",
            Self::Save { .. } => "Save",
            Self::Export(_) => "Export",
        }
    }

    /// The ending of the file to be written. `None` if the request reads a file.
    pub fn ending(&self) -> Option<&'static str> {
        match self {
            Self::Open | Self::OpenTable(_) => None,
            Self::Save { save, .. } => Some(save.format.ending()),
            Self::Export(export) => Some(export.format.ending()),
        }
    }

    pub fn suggested_name(&self) -> String {
        let scenario = match self {
            Self::Open | Self::OpenTable(_) => return String::new(),
            Self::Save { save, .. } => &save.contents,
            Self::Export(export) => &export.snapshot.scenario,
        };
        // A title of the user's own names the file, as far as every system allows its characters.
        let own_title =
            Some(scenario.title_for_any_values()).filter(|title| *title != scenario.model.title).unwrap_or_default();
        let allowed = own_title.chars().filter(|c| c.is_alphanumeric() || " -_".contains(*c));
        let own_name: String = allowed.take(LONGEST_STEM).collect();
        let stem = if own_name.trim().is_empty() {
            scenario.model_id.as_deref().unwrap_or("scenario")
        } else {
            own_name.trim()
        };
        format!("{stem}.{}", self.ending().unwrap_or_default())
    }

    /// `path`, with the ending added if it has none.
    pub fn complete_path(&self, path: &Path) -> PathBuf {
        match self.ending() {
            Some(ending) if !has_ending(path) => path.with_added_extension(ending),
            _ => path.to_owned(),
        }
    }
}

/// What follows the dot in "Lesson 1.2" is part of the name.
fn has_ending(path: &Path) -> bool {
    let typed = ending(path);
    (1..=LONGEST_ENDING).contains(&typed.len()) && typed.chars().all(|c| c.is_ascii_alphabetic())
}
