//! Reads text as people save it.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Fault, Source};

/// Of a model, and of a scenario, which may hold data.
const MAX_BYTES: [u64; 2] = [2 << 20, 64 << 20];

/// The system's words, without its error number or the name of our temporary file.
pub(super) fn cause(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}

fn unreadable(path: &Path, why: &str) -> Fault {
    Fault::new(format!("cannot read {}: {why}", path.display()))
}

pub(crate) fn read_bytes(path: &Path, most: u64) -> Result<Vec<u8>, Fault> {
    let failed = |error: io::Error| unreadable(path, &cause(&error));
    let (metadata, mut bytes) = (fs::metadata(path).map_err(failed)?, Vec::new());
    // Opening a pipe would wait for a writer that may never come.
    if !metadata.is_file() {
        return Err(unreadable(path, "it is not an ordinary file"));
    }
    if metadata.len() > most {
        return Err(unreadable(path, &format!("it is larger than {} MB", most >> 20)));
    }
    File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)).map_err(failed)?;
    Ok(bytes)
}

pub(crate) fn read_source(path: &Path) -> Result<Source, Fault> {
    Ok(Source::new(
        path.display().to_string(),
        decoded(&read_bytes(path, MAX_BYTES[usize::from(ending(path) == "ron")])?, path)?,
    ))
}

/// Such text with a stray byte is damaged, and not in another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let wide = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum::<usize>();
    wide >= 3 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// Text in any usual encoding, with plain line ends.
pub(crate) fn decoded(bytes: &[u8], path: &Path) -> Result<String, Fault> {
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if zeros(1) > bytes.len() / 4 + zeros(0) => UTF_16LE,
        None if zeros(0) > bytes.len() / 4 + zeros(1) => UTF_16BE,
        None if is_mostly_utf8(bytes) => UTF_8,
        None => {
            let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            // A stray accent is too little to go by, and is most often Western.
            let has_words = bytes.windows(3).any(|run| !run.iter().any(u8::is_ascii));
            if has_words { detector.guess(None, chardetng::Utf8Detection::Deny) } else { WINDOWS_1252 }
        }
    };
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    if damaged || text.contains('\0') {
        return Err(unreadable(path, "it is not text, or it is damaged").hint("save it as UTF-8"));
    }
    Ok(text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// In lower case, without its dot.
pub(crate) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
