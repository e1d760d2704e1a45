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

impl From<csv::Error> for Interruption {
    fn from(error: csv::Error) -> Self {
        Self::Output(match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }
}

/// Writes beside `path`, and takes its place only once all is on the disk.
pub(crate) fn write_whole(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Interruption>,
) -> Result<(), Fault> {
    write_and_replace(path, fill).map_err(|interruption| match interruption {
        Interruption::Output(error) => Fault::new(format!("cannot write {}: {}", path.display(), cause(&error))),
        Interruption::Fault(fault) => fault,
    })
}

fn write_and_replace(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Interruption>,
) -> Result<(), Interruption> {
    // Through a link, the file that it points to is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&target).ok();
    if let Some(old) = &old {
        check_replaceable(old)?;
    }
    let folder = folder_of(&target)?;
    let mut temporary = tempfile::Builder::new().prefix(".trophic-").make_in(folder, |path| File::create_new(path))?;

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
}

fn check_replaceable(old: &fs::Metadata) -> io::Result<()> {
    if !old.is_file() {
        return Err(io::Error::other("it is a folder or a device"));
    }
    if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    Ok(())
}

fn folder_of(file: &Path) -> io::Result<&Path> {
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if folder.is_dir() { Ok(folder) } else { Err(io::Error::other("its folder does not exist")) }
}

/// `text` in a form that a spreadsheet cannot take for a formula, which guards against CSV injection.
pub(crate) fn defused(text: &str) -> String {
    let looks_like_formula =
        text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || text.starts_with(['\t', '\r']);
    if looks_like_formula { format!("'{text}") } else { text.to_owned() }
}
