//! What goes to standard error while a command works: warnings and progress.

use std::io::{self, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressFinish};

use crate::base::Fault;
use crate::data::{Conventions, Table};

pub(super) fn warn(words: &str) {
    writeln!(io::stderr(), "warning: {words}").ok();
}

/// The bar is drawn only if standard error is a terminal, and is cleared when it is dropped.
pub(super) fn progress_bar(length: usize) -> ProgressBar {
    ProgressBar::new(length as u64).with_finish(ProgressFinish::AndClear)
}

/// Reads a table, and warns of all that had to be guessed or left out.
pub(super) fn read_table(path: &Path, conventions: Conventions) -> Result<Table, Fault> {
    let (table, remarks) = Table::read(path, conventions).map_err(|unread| *unread.fault)?;
    for remark in &remarks {
        warn(remark);
    }
    Ok(table)
}
