//! The fonts of a file: fallbacks for what the main family lacks, and subsets that travel in an SVG.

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
    let mut mapping = Vec::new();
    for c in text.chars().collect::<BTreeSet<char>>() {
        if let Some(glyph) = face.glyph_index(c) {
            mapping.push((c, glyphs.remap(glyph.0).into()));
        }
    }
    if mapping.is_empty() {
        return None;
    }
    let outlines = subsetter::subset(file, index, &glyphs).ok()?;
    // The subsetter serves PDF, and leaves out two tables that a browser insists on.
    let mut font = FontBuilder::new();
    font.add_table(&Cmap::from_mappings(mapping).ok()?).ok()?;
    font.add_raw(write_fonts::types::Tag::new(b"OS/2"), face.raw_face().table(Tag::from_bytes(b"OS/2"))?);
    Some(font.copy_missing_tables(FontRef::new(&outlines).ok()?).build())
}

/// The CSS rule that embeds one style of a numbered family. Family 0 is the bundled one.
fn font_face_rule(family: usize, italic: bool, bold: bool, font: &[u8]) -> String {
    let slant = if italic { "oblique" } else { "normal" };
    let weight = if bold { "bold" } else { "normal" };
    let data = base64::engine::general_purpose::STANDARD.encode(font);
    format!(
        "@font-face {{ font-family: trophic-{family}; font-style: {slant}; font-weight: {weight}; \
         src: url(data:font/otf;base64,{data}) }}\n"
    )
}

/// The fonts that some graphics need.
pub(super) struct Typefaces {
    /// The text in each bundled style.
    texts: [String; 4],
    fallbacks: Vec<Fallback>,
    /// The characters that no font has.
    pub missing: String,
}

impl Typefaces {
    pub fn of(graphics: &[Graphic]) -> Self {
        let mut texts: [String; 4] = Default::default();
        for graphic in graphics {
            if let Graphic::Text(text) = graphic {
                for run in &text.words.0 {
                    texts[fonts::style(run.italic, text.bold)] += &run.text;
                }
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

    /// The families for a character that needs a fallback font. A renderer left to find one by itself may give up
    /// on a text that also has a ligature.
    pub fn fallback_families(&self, c: char) -> Option<String> {
        if !fonts::lacks(c) {
            return None;
        }
        let index = self.fallbacks.iter().position(|font| font.has(c))?;
        let installed = self.fallbacks[index].family.replace(['\'', '"', '\\', '<', '&'], "");
        Some(format!("trophic-{}, '{installed}', sans-serif", index + 1))
    }

    /// The CSS that embeds each font, cut down to the letters that are set in it.
    pub fn style_sheet(&self) -> String {
        let mut rules = String::new();
        for bold in [false, true] {
            for italic in [false, true] {
                let style = fonts::style(italic, bold);
                if let Some(font) = subset(fonts::FILES[style], 0, &self.texts[style]) {
                    rules += &font_face_rule(0, italic, bold, &font);
                }
            }
        }
        let foreign: String = self.texts.concat().chars().filter(|c| fonts::lacks(*c)).collect();
        for (fallback, family) in self.fallbacks.iter().zip(1..) {
            if let Some(font) = subset(&fallback.file, fallback.index, &foreign) {
                rules += &font_face_rule(family, false, false, &font);
            }
        }
        rules
    }
}
