//! The fonts of a file: the system's for what the bundled ones lack, and subsets that travel in an SVG.

use std::collections::BTreeSet;
use std::sync::Arc;

use base64::Engine;
use resvg::usvg::fontdb::{self, Database};
use ttf_parser::{Face, Tag};
use write_fonts::FontBuilder;
use write_fonts::read::FontRef;
use write_fonts::tables::cmap::Cmap;

use crate::figure::{Fallback, Graphic, fallbacks, fonts};

/// A font with only the letters of `text`. `None` if it has none of them, or forbids that.
fn subset(file: &[u8], index: u32, text: &str) -> Option<Vec<u8>> {
    let face = Face::parse(file, index).ok().filter(Face::is_subsetting_allowed)?;
    let mut glyphs = subsetter::GlyphRemapper::new();
    let letters = text.chars().collect::<BTreeSet<_>>().into_iter();
    let mapping: Vec<_> = letters.filter_map(|c| Some((c, glyphs.remap(face.glyph_index(c)?.0).into()))).collect();
    let outlines = subsetter::subset(file, index, &glyphs).ok().filter(|_| !mapping.is_empty())?;
    // The subsetter serves PDF, and leaves out two tables that a browser insists on.
    let mut font = FontBuilder::new();
    font.add_table(&Cmap::from_mappings(mapping).ok()?).ok()?;
    font.add_raw(write_fonts::types::Tag::new(b"OS/2"), face.raw_face().table(Tag::from_bytes(b"OS/2"))?);
    Some(font.copy_missing_tables(FontRef::new(&outlines).ok()?).build())
}

/// The fonts that some shapes need.
pub(super) struct Typefaces {
    /// The text in each bundled style.
    texts: [String; 4],
    fallbacks: Vec<Fallback>,
    pub missing: String,
}

impl Typefaces {
    pub fn of(shapes: &[Graphic]) -> Self {
        let mut texts: [String; 4] = Default::default();
        for shape in shapes {
            if let Graphic::Text(text) = shape {
                text.words.0.iter().for_each(|run| texts[fonts::style(run.italic, text.bold)] += &run.text);
            }
        }
        let (fallbacks, missing) = fallbacks(&texts.concat());
        Self { texts, fallbacks, missing }
    }

    pub fn database(&self) -> Database {
        let mut database = Database::new();
        for file in fonts::FILES {
            database.load_font_source(fontdb::Source::Binary(Arc::new(file)));
        }
        for font in &self.fallbacks {
            database.load_font_source(fontdb::Source::Binary(font.file.clone()));
        }
        database
    }

    /// The families in order, for a style sheet. An editor that reads no embedded font goes on to the installed ones.
    pub fn families(&self) -> String {
        let embedded: String = (0..=self.fallbacks.len()).map(|index| format!("trophic-{index}, ")).collect();
        format!("{embedded}{}, Verdana, sans-serif", fonts::FAMILY)
    }

    pub fn style_sheet(&self) -> String {
        let rule = |family: usize, style: usize, font: Vec<u8>| {
            let (slant, weight) = (["normal", "oblique"][style % 2], ["normal", "bold"][style / 2]);
            let data = base64::engine::general_purpose::STANDARD.encode(font);
            format!(
                "@font-face {{ font-family: trophic-{family}; font-style: {slant}; font-weight: {weight}; \
                 src: url(data:font/otf;base64,{data}) }}\n"
            )
        };
        let foreign: String = self.texts.concat().chars().filter(|c| fonts::lacks(*c)).collect();
        let own = (0..4).filter_map(|style| Some(rule(0, style, subset(fonts::FILES[style], 0, &self.texts[style])?)));
        let others = self.fallbacks.iter().zip(1..);
        own.chain(others.filter_map(|(font, family)| Some(rule(family, 0, subset(&font.file, font.index, &foreign)?))))
            .collect()
    }
}
