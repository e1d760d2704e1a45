//! Reads files, up to a limit on their size.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::decoding::{decode, detect_encoding};
use super::fault::Fault;
use super::source::Source;

const MEGABYTE: u64 = 1 << 20;
const MAX_MODEL_BYTES: u64 = 2 * MEGABYTE;
/// A scenario may hold a table of data.
const MAX_SCENARIO_BYTES: u64 = 64 * MEGABYTE;

/// The system's words for an error, without its number or the name of our temporary file.
pub(super) fn cause(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}

fn unreadable(path: &Path, why: &str) -> Fault {
    Fault::new(format!("cannot read {}: {why}", path.display()))
}

pub(crate) fn read_bytes(path: &Path, max_bytes: u64) -> Result<Vec<u8>, Fault> {
    let failed = |error: io::Error| unreadable(path, &cause(&error));
    let metadata = fs::metadata(path).map_err(failed)?;
    // Opening a pipe would wait for a writer that may never come.
    if !metadata.is_file() {
        return Err(unreadable(path, "it is not an ordinary file"));
    }
    if metadata.len() > max_bytes {
        return Err(unreadable(path, &format!("it is larger than {} MB", max_bytes / MEGABYTE)));
    }
    let file = File::open(path).map_err(failed)?;
    let mut bytes = Vec::new();
    file.take(max_bytes).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

/// The text of a model or a scenario, named by its path.
pub(crate) fn read_source(path: &Path) -> Result<Source, Fault> {
    let max_bytes = if ending(path) == "ron" { MAX_SCENARIO_BYTES } else { MAX_MODEL_BYTES };
    let bytes = read_bytes(path, max_bytes)?;
    Ok(Source::new(path.display().to_string(), decoded(&bytes, path)?))
}

/// The text in `bytes`, which were read from `path`.
pub(crate) fn decoded(bytes: &[u8], path: &Path) -> Result<String, Fault> {
    decode(bytes, detect_encoding(bytes))
        .ok_or_else(|| unreadable(path, "it is not text, or it is damaged").hint("save it as UTF-8"))
}

/// The extension of a file's name, in lower case and without its dot.
pub(crate) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
