//! Bytes to text, in whichever encoding people saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Text with this many good characters beyond ASCII for each bad sequence is damaged UTF-8, and in no other encoding.
const GOOD_PER_BAD_UTF8: usize = 3;
/// A run of this many bytes beyond ASCII is taken for a word in another script.
const SHORTEST_FOREIGN_WORD: usize = 3;
/// Ctrl-Z, with which old DOS programs end a file.
const END_OF_FILE_MARK: char = '\u{1a}';

/// The text in `bytes`, with `\n` for every line end. `None` if they are not text, or are damaged.
pub(super) fn decode(bytes: &[u8]) -> Option<String> {
    let (text, is_damaged) = detect_encoding(bytes).decode_with_bom_removal(bytes);
    if is_damaged || text.contains('\0') {
        return None;
    }
    Some(text.trim_end_matches(END_OF_FILE_MARK).replace("\r\n", "\n").replace('\r', "\n"))
}

fn detect_encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        marked
    } else if let Some(utf16) = unmarked_utf16(bytes) {
        utf16
    } else if is_mostly_utf8(bytes) {
        UTF_8
    } else {
        legacy_encoding(bytes)
    }
}

/// In UTF-16, every other byte of Latin text is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros_from = |first: usize| bytes.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    let even_zeros = zeros_from(0);
    let odd_zeros = zeros_from(1);
    let half_of_the_units = bytes.len() / 4;
    if odd_zeros > half_of_the_units + even_zeros {
        Some(UTF_16LE)
    } else if even_zeros > half_of_the_units + odd_zeros {
        Some(UTF_16BE)
    } else {
        None
    }
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let good: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let bad = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    good >= GOOD_PER_BAD_UTF8 * bad
}

fn legacy_encoding(bytes: &[u8]) -> &'static Encoding {
    let has_foreign_words = bytes.windows(SHORTEST_FOREIGN_WORD).any(|run| !run.iter().any(u8::is_ascii));
    if !has_foreign_words {
        // A stray accent is too little to go by, and is most often Western.
        return WINDOWS_1252;
    }
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, chardetng::Utf8Detection::Deny)
}
