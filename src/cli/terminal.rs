//! What goes to standard error while a command works: warnings and progress.

use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressFinish};

pub(super) fn warn(words: &str) {
    writeln!(io::stderr(), "warning: {words}").ok();
}

/// The bar is drawn only if standard error is a terminal, and is cleared when it is dropped.
pub(super) fn progress_bar(length: usize) -> ProgressBar {
    ProgressBar::new(length as u64).with_finish(ProgressFinish::AndClear)
}
