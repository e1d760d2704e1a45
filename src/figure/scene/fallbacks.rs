//! The system's fonts, for the characters that the bundled ones lack.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use resvg::usvg::fontdb::{self, Database};
use ttf_parser::Face;

use crate::figure::fonts;

#[derive(Clone)]
pub(crate) struct Fallback {
    pub file: Arc<Vec<u8>>,
    /// Of the face within the file.
    pub index: u32,
}

fn has(file: &[u8], index: u32, c: char) -> bool {
    Face::parse(file, index).is_ok_and(|face| face.glyph_index(c).is_some())
}

/// The system's fonts for the characters of `text` that the bundled ones lack, and the characters that none has.
pub(crate) fn fallbacks(text: &str) -> (Vec<Fallback>, String) {
    static SYSTEM: LazyLock<Database> = LazyLock::new(|| {
        let mut database = Database::new();
        database.load_system_fonts();
        database
    });
    // Searching reads every font file, so each character is sought once.
    static SOUGHT: LazyLock<Mutex<HashMap<char, Option<Fallback>>>> = LazyLock::new(Mutex::default);
    let foreign: BTreeSet<char> = text.chars().filter(|c| !c.is_control() && fonts::lacks(*c)).collect();
    if foreign.is_empty() {
        return Default::default();
    }
    let mut sought = SOUGHT.lock().unwrap_or_else(PoisonError::into_inner);
    let mut new: Vec<char> = foreign.iter().copied().filter(|c| !sought.contains_key(c)).collect();
    let known: Vec<Fallback> = sought.values().flatten().cloned().collect();
    let mut take = |new: &mut Vec<char>, font: &Fallback| {
        sought.extend(new.extract_if(.., |c| has(&font.file, font.index, *c)).map(|c| (c, Some(font.clone()))));
    };
    known.iter().for_each(|font| take(&mut new, font));
    let mut faces: Vec<_> = SYSTEM.faces().collect();
    faces
        .sort_by_key(|face| (face.style != fontdb::Style::Normal, face.weight.0.abs_diff(400), &face.post_script_name));
    for face in faces {
        if !new.is_empty() {
            SYSTEM.with_face_data(face.id, |file, index| {
                if new.iter().any(|c| has(file, index, *c)) {
                    take(&mut new, &Fallback { file: Arc::new(file.to_vec()), index });
                }
            });
        }
    }
    sought.extend(new.into_iter().map(|c| (c, None)));
    let mut found: Vec<Fallback> = Vec::new();
    for font in foreign.iter().filter_map(|c| sought[c].as_ref()) {
        found.extend(found.iter().all(|other| !Arc::ptr_eq(&other.file, &font.file)).then(|| font.clone()));
    }
    (found, foreign.into_iter().filter(|c| sought[c].is_none()).collect())
}
