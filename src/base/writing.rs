//! Writes files so that a failure leaves the old one whole, and text so that it stays text.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::fault::Fault;
use super::reading::cause;

/// Why writing stopped.
#[derive(Debug)]
pub(crate) enum Interruption {
    Output(io::Error),
    Fault(Fault),
}

impl From<io::Error> for Interruption {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<Fault> for Interruption {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// Writes beside `path`, and takes its place only once all is on the disk.
pub(crate) fn write_whole(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Interruption>,
) -> Result<(), Fault> {
    let write = || -> Result<(), Interruption> {
        // Through a link, the file that it points to is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("it is a folder or a device").into());
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::other("it is read-only").into());
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::other("its folder does not exist").into());
        }
        let mut temporary =
            tempfile::Builder::new().prefix(".trophic-").make_in(folder, |path| File::create_new(path))?;
        let mut buffered = BufWriter::new(temporary.as_file_mut());
        fill(&mut buffered)?;
        buffered.flush()?;
        drop(buffered);
        if let Some(old) = old {
            temporary.as_file().set_permissions(old.permissions())?;
        }
        temporary.as_file().sync_all()?;
        temporary.persist(&target).map_err(|failure| failure.error)?;
        Ok(())
    };
    write().map_err(|interruption| match interruption {
        Interruption::Output(error) => Fault::new(format!("cannot write {}: {}", path.display(), cause(&error))),
        Interruption::Fault(fault) => fault,
    })
}

impl From<csv::Error> for Interruption {
    fn from(error: csv::Error) -> Self {
        Self::Output(match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }
}

/// Text that a spreadsheet cannot take for a formula.
pub(crate) fn defused(text: &str) -> String {
    let is_live =
        text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || text.starts_with(['\t', '\r']);
    format!("{}{text}", if is_live { "'" } else { "" })
}
