//! The fonts for the characters that the main family lacks: the bundled Chinese one, and then the system's.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use resvg::usvg::fontdb::{self, Database, FaceInfo};
use ttf_parser::Face;

use super::fonts;

static SYSTEM_FONTS: LazyLock<Database> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    database
});

/// Searching reads every font file, so each character is sought once.
static CACHE: LazyLock<Mutex<FallbackCache>> = LazyLock::new(Mutex::default);

#[derive(Clone)]
pub(crate) struct Fallback {
    pub file: Arc<Vec<u8>>,
    /// The index of the face within the file.
    pub index: u32,
    pub family: String,
}

static CHINESE: LazyLock<Fallback> = LazyLock::new(|| Fallback {
    file: Arc::new(fonts::CHINESE.to_vec()),
    index: 0,
    family: fonts::CHINESE_FAMILY.to_owned(),
});

impl Fallback {
    pub fn has(&self, c: char) -> bool {
        has_glyph(&self.file, self.index, c)
    }
}

#[derive(Default)]
struct FallbackCache {
    /// Each character that has been sought, with its font if there is one.
    sought: HashMap<char, Option<Fallback>>,
}

fn has_glyph(file: &[u8], index: u32, c: char) -> bool {
    Face::parse(file, index).is_ok_and(|face| face.glyph_index(c).is_some())
}

/// Upright faces of normal weight come first. The name settles ties, so that the choice is repeatable.
fn system_faces_by_preference() -> Vec<&'static FaceInfo> {
    let mut faces: Vec<&FaceInfo> = SYSTEM_FONTS.faces().collect();
    faces.sort_by_key(|face| {
        let is_slanted = face.style != fontdb::Style::Normal;
        (is_slanted, face.weight.0.abs_diff(fontdb::Weight::NORMAL.0), &face.post_script_name)
    });
    faces
}

impl FallbackCache {
    /// Takes the characters that `font` has out of `wanted`, and remembers it as their font.
    fn assign(&mut self, wanted: &mut Vec<char>, font: &Fallback) {
        for c in wanted.extract_if(.., |c| font.has(*c)) {
            self.sought.insert(c, Some(font.clone()));
        }
    }

    /// Seeks the characters that have not been sought yet, first in the fonts that are already loaded.
    fn seek(&mut self, characters: &BTreeSet<char>) {
        let mut wanted: Vec<char> = characters.iter().copied().filter(|c| !self.sought.contains_key(c)).collect();
        let loaded: Vec<Fallback> = self.sought.values().flatten().cloned().collect();
        for font in std::iter::once(&*CHINESE).chain(&loaded) {
            self.assign(&mut wanted, font);
        }
        if wanted.is_empty() {
            return;
        }
        for face in system_faces_by_preference() {
            if wanted.is_empty() {
                break;
            }
            SYSTEM_FONTS.with_face_data(face.id, |file, index| {
                if wanted.iter().any(|c| has_glyph(file, index, *c)) {
                    let family = face.families.first().map(|(name, _)| name.clone()).unwrap_or_default();
                    self.assign(&mut wanted, &Fallback { file: Arc::new(file.to_vec()), index, family });
                }
            });
        }
        for c in wanted {
            self.sought.insert(c, None);
        }
    }
}

/// The fonts for the characters of `text` that the main family lacks, and the characters that none has.
pub(crate) fn fallbacks(text: &str) -> (Vec<Fallback>, String) {
    let foreign: BTreeSet<char> = text.chars().filter(|c| !c.is_control() && fonts::lacks(*c)).collect();
    if foreign.is_empty() {
        return (Vec::new(), String::new());
    }
    let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
    cache.seek(&foreign);
    let mut found: Vec<Fallback> = Vec::new();
    let mut missing = String::new();
    for c in foreign {
        let Some(font) = &cache.sought[&c] else {
            missing.push(c);
            continue;
        };
        if !found.iter().any(|other| Arc::ptr_eq(&other.file, &font.file)) {
            found.push(font.clone());
        }
    }
    (found, missing)
}
