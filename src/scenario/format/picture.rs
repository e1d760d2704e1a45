//! The scenario that an exported PNG or SVG carries.

use std::io::Cursor;
use std::path::Path;

use resvg::usvg::roxmltree;

use crate::base::{Fault, Source, decoded, read_bytes};

/// Of a PNG's text chunk, and the namespace of an SVG's element.
pub(crate) const KEYWORD: &str = "urn:trophic:scenario";
const MAX_BYTES: u64 = 128 << 20;

fn in_png(bytes: &[u8]) -> Result<Option<String>, png::DecodingError> {
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info()?;
    let is_ours = |chunk: &&png::text_metadata::ITXtChunk| chunk.keyword == KEYWORD;
    // Another program may have moved it behind the pixels.
    if !reader.info().utf8_text.iter().any(|chunk| is_ours(&chunk)) {
        reader.finish()?;
    }
    let Some(mut chunk) = reader.info().utf8_text.iter().find(is_ours).cloned() else {
        return Ok(None);
    };
    chunk.decompress_text_with_limit(MAX_BYTES as usize)?;
    chunk.get_text().map(Some)
}

fn in_svg(text: &str) -> Result<Option<String>, roxmltree::Error> {
    // Only the element is parsed, so the size and the depth of the drawing do not matter.
    let element = text.find("<scenario").zip(text.find("</scenario>")).and_then(|(from, to)| text.get(from..to));
    let Some(element) = element.filter(|element| element.contains(KEYWORD) && element.matches('<').count() == 1) else {
        return Ok(None);
    };
    Ok(roxmltree::Document::parse(&format!("{element}</scenario>"))?.root_element().text().map(str::to_owned))
}

pub(in crate::scenario) fn carried(path: &Path, is_png: bool) -> Result<Source, Fault> {
    let bytes = read_bytes(path, MAX_BYTES)?;
    let found = match is_png {
        true => in_png(&bytes).map_err(|error| error.to_string()),
        false => in_svg(&decoded(&bytes, path)?).map_err(|error| error.to_string()),
    };
    match found {
        Ok(Some(text)) => Ok(Source::new(format!("the scenario in {}", path.display()), text)),
        Ok(None) => Err(Fault::new(format!("{} is a picture with no scenario in it", path.display()))
            .hint("only a PNG or SVG that trophic exported carries one, and an editor may remove it")),
        Err(cause) => {
            Err(Fault::new(format!("{} is damaged, or is not what its ending says: {cause}", path.display())))
        }
    }
}
