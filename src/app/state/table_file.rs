//! The file that a table came from, so that it can be read again in another way.

use std::path::PathBuf;

use crate::data::{Container, ReadOptions, TimeDirection};

#[derive(Clone)]
pub(crate) struct TableFile {
    pub path: PathBuf,
    /// What the user has said of it.
    pub options: ReadOptions,
    /// What was found out.
    pub container: Container,
    pub direction: TimeDirection,
}
