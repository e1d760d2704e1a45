//! Bytes to text, in whichever encoding people saved them.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Text with this many good characters beyond ASCII for each bad sequence is damaged UTF-8, and in no other encoding.
const GOOD_PER_BAD_UTF8: usize = 3;
/// A run of this many bytes beyond ASCII is taken for a word in another script.
const SHORTEST_FOREIGN_WORD: usize = 3;
/// Ctrl-Z, with which old DOS programs end a file.
const END_OF_FILE_MARK: char = '\u{1a}';

/// With fewer different characters than this, the detector cannot tell Chinese from Korean.
const FEWEST_TELLING_CHARACTERS: usize = 6;
/// Both bytes of a character of GB 2312, the everyday part of GBK, lie here.
const GB_2312_BYTES: RangeInclusive<u8> = 0xa1..=0xfe;
/// The first bytes of its punctuation and its 3,755 commonest characters.
const COMMON_FIRST_BYTES: [RangeInclusive<u8>; 2] = [0xa1..=0xa3, 0xb0..=0xd7];
/// Nearly every Chinese table has one of these in the name of its time column.
const CHINESE_TIME_CHARACTERS: [char; 6] = ['年', '月', '日', '天', '时', '周'];

/// The text in `bytes`, with `\n` for every line end. `None` if they are not text, or are damaged.
pub(crate) fn decode(bytes: &[u8], encoding: &'static Encoding) -> Option<String> {
    let (text, is_damaged) = encoding.decode_with_bom_removal(bytes);
    if is_damaged || text.contains('\0') {
        return None;
    }
    Some(text.trim_end_matches(END_OF_FILE_MARK).replace("\r\n", "\n").replace('\r', "\n"))
}

pub(crate) fn detect_encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        marked
    } else if let Some(utf16) = unmarked_utf16(bytes) {
        utf16
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else if is_chinese(bytes) {
        GBK
    } else if is_mostly_utf8(bytes) {
        UTF_8
    } else {
        legacy_encoding(bytes)
    }
}

/// Whether `encoding` is a code page. Unlike Unicode, it can only be guessed from the bytes.
pub(crate) fn is_code_page(encoding: &'static Encoding) -> bool {
    ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding)
}

/// The encoding with a name such as `gbk`, `Shift-JIS`, `latin-1` or `cp936`.
pub(crate) fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let name = name.trim().to_lowercase();
    // The Encoding Standard lacks these names from Windows and Python.
    let label = match name.as_str() {
        "cp936" => "gbk",
        "cp932" => "shift_jis",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "utf-8-sig" => "utf-8",
        other => other,
    };
    let spellings = [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")];
    spellings.iter().find_map(|spelling| Encoding::for_label_no_replacement(spelling.as_bytes()))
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

/// Whether all that is beyond ASCII reads as Chinese in GBK. The detector takes short words among numbers for accents.
fn is_chinese(bytes: &[u8]) -> bool {
    let Some(characters) = gb_2312_characters(bytes) else {
        return false;
    };
    if characters.iter().any(|pair| GBK.decode_without_bom_handling(pair).0.contains(CHINESE_TIME_CHARACTERS)) {
        return true;
    }
    // Two small letters of Cyrillic or Greek, or two accents as in "população", make a rare character.
    let is_common = |[first, _]: &&[u8; 2]| COMMON_FIRST_BYTES.iter().any(|range| range.contains(first));
    let is_inside_latin_word =
        |run: &[u8]| run[0].is_ascii_alphabetic() && !run[1].is_ascii() && run[3].is_ascii_alphabetic();
    if 2 * characters.iter().filter(is_common).count() <= characters.len() || bytes.windows(4).any(is_inside_latin_word)
    {
        return false;
    }
    // Korean and Japanese use the same bytes, and a few words are enough for the detector to tell those apart.
    characters.len() < FEWEST_TELLING_CHARACTERS || legacy_encoding(bytes).is_single_byte()
}

/// The different characters beyond ASCII, if all are in GB 2312.
fn gb_2312_characters(bytes: &[u8]) -> Option<BTreeSet<[u8; 2]>> {
    let mut characters = BTreeSet::new();
    for word in bytes.split(u8::is_ascii) {
        let (pairs, rest) = word.as_chunks::<2>();
        if !rest.is_empty() || !word.iter().all(|byte| GB_2312_BYTES.contains(byte)) {
            return None;
        }
        characters.extend(pairs.iter().copied());
    }
    Some(characters)
}
