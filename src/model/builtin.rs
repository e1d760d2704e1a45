//! The models compiled into the program: every file in `assets/models`, under its stem.

use include_dir::{Dir, include_dir};

use super::Model;
use crate::base::{Fault, Source};

static MODELS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/models");

/// The stem and the text of each file in a bundled folder.
pub(crate) fn files_in(folder: &'static Dir<'static>) -> impl Iterator<Item = (&'static str, &'static str)> {
    folder.files().filter_map(|file| Some((file.path().file_stem()?.to_str()?, file.contents_utf8()?)))
}

pub(crate) fn builtin_ids() -> impl Iterator<Item = &'static str> {
    files_in(&MODELS).map(|(id, _)| id)
}

pub(super) fn builtin_text(id: &str) -> Result<&'static str, Fault> {
    let text = files_in(&MODELS).find(|(known, _)| *known == id).map(|(_, text)| text);
    text.ok_or_else(|| Fault::new(format!("there is no built-in model `{id}`")).suggest(id, builtin_ids()))
}

pub(crate) fn builtin(id: &str) -> Result<Model, Fault> {
    Model::parse(Source::new(format!("{id}.model"), builtin_text(id)?))
}

/// The lines that make a claim or say whose it is.
fn claims(text: &str) -> Vec<&str> {
    text.lines().map(str::trim).filter(|line| line.starts_with("source ") || line.starts_with("theorem")).collect()
}

impl Model {
    /// Whether it has the source and the theorems of a built-in model, but not its equations.
    pub fn has_borrowed_theorems(&self) -> bool {
        let own = claims(&self.source.text);
        let lenders = files_in(&MODELS).filter(|(_, text)| !self.theorems.is_empty() && claims(text) == own);
        let dynamics = |model: &Self| -> Vec<_> {
            model.equations(false).into_iter().filter(|line| !line.is_condition).map(|line| line.terms).collect()
        };
        let differs = |lender: Self| {
            let own = dynamics(self);
            lender.pulses.len() != self.pulses.len() || dynamics(&lender).iter().any(|line| !own.contains(line))
        };
        lenders.filter_map(|(id, _)| builtin(id).ok()).map(differs).reduce(|all, next| all && next).unwrap_or(false)
    }
}
