//! The scenario that an exported PNG or SVG carries.

use std::fmt::Display;
use std::io::Cursor;
use std::path::Path;

use png::text_metadata::ITXtChunk;
use resvg::usvg::roxmltree;

use crate::base::{Fault, Source, decoded, read_bytes};

/// The keyword of a PNG's text chunk, and the namespace of an SVG's element.
pub(crate) const KEYWORD: &str = "urn:trophic:scenario";
const MAX_BYTES: u64 = 128 << 20;

pub(in crate::scenario) fn scenario_in_png(path: &Path) -> Result<Source, Fault> {
    let bytes = read_bytes(path, MAX_BYTES)?;
    source_from(path, text_in_png(&bytes))
}

pub(in crate::scenario) fn scenario_in_svg(path: &Path) -> Result<Source, Fault> {
    let bytes = read_bytes(path, MAX_BYTES)?;
    source_from(path, text_in_svg(&decoded(&bytes, path)?))
}

/// The text that was found in the picture at `path`, or the fault that says why there is none.
fn source_from(path: &Path, found: Result<Option<String>, impl Display>) -> Result<Source, Fault> {
    let path = path.display();
    match found {
        Ok(Some(text)) => Ok(Source::new(format!("the scenario in {path}"), text)),
        Ok(None) => Err(Fault::new(format!("{path} is a picture with no scenario in it"))
            .hint("only a PNG or SVG that trophic exported carries one, and an editor may remove it")),
        Err(cause) => Err(Fault::new(format!("{path} is damaged, or is not what its ending says: {cause}"))),
    }
}

fn scenario_chunk<'a>(info: &'a png::Info<'_>) -> Option<&'a ITXtChunk> {
    info.utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD)
}

fn text_in_png(bytes: &[u8]) -> Result<Option<String>, png::DecodingError> {
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info()?;
    // Another program may have moved the chunk behind the pixels.
    if scenario_chunk(reader.info()).is_none() {
        reader.finish()?;
    }
    let Some(mut chunk) = scenario_chunk(reader.info()).cloned() else {
        return Ok(None);
    };
    chunk.decompress_text_with_limit(MAX_BYTES as usize)?;
    chunk.get_text().map(Some)
}

/// Only the scenario's element is parsed, so the size and the depth of the drawing do not matter.
fn text_in_svg(svg: &str) -> Result<Option<String>, roxmltree::Error> {
    let Some(element) = scenario_element(svg) else {
        return Ok(None);
    };
    Ok(roxmltree::Document::parse(element)?.root_element().text().map(str::to_owned))
}

/// The `<scenario>` element, if it is in our namespace and has no elements inside it.
fn scenario_element(svg: &str) -> Option<&str> {
    const END_TAG: &str = "</scenario>";
    let start = svg.find("<scenario")?;
    let end = svg.find(END_TAG)?;
    let unclosed = svg.get(start..end)?;
    let is_ours = unclosed.contains(KEYWORD) && unclosed.matches('<').count() == 1;
    is_ours.then_some(&svg[start..end + END_TAG.len()])
}
