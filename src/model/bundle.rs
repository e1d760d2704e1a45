//! The texts of the models compiled into the program: every file in `assets/models`, under its stem.

use include_dir::{Dir, include_dir};

use crate::base::Fault;

static MODELS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/models");

/// The stem and the text of each file in a bundled folder.
pub(crate) fn files_in(folder: &'static Dir<'static>) -> impl Iterator<Item = (&'static str, &'static str)> {
    folder.files().filter_map(|file| Some((file.path().file_stem()?.to_str()?, file.contents_utf8()?)))
}

/// The id and the text of each built-in model.
pub(super) fn builtin_texts() -> impl Iterator<Item = (&'static str, &'static str)> {
    files_in(&MODELS)
}

pub(crate) fn builtin_ids() -> impl Iterator<Item = &'static str> {
    builtin_texts().map(|(id, _)| id)
}

pub(super) fn builtin_text(id: &str) -> Result<&'static str, Fault> {
    let text = builtin_texts().find(|(known, _)| *known == id).map(|(_, text)| text);
    text.ok_or_else(|| Fault::new(format!("there is no built-in model `{id}`")).suggest(id, builtin_ids()))
}
