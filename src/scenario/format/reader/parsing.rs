//! From the text of a file to its layout, which is not yet checked against a model.

use ron::error::{Position, SpannedError};
use serde::de::DeserializeOwned;

use super::locator::KeyLocator;
use crate::base::{Fault, Source, Span};
use crate::scenario::format::layout::{Header, StoredScenario, VERSION, ron_options};

pub(super) fn parse(source: &Source) -> Result<StoredScenario, Fault> {
    // The version comes first, as a newer file may hold fields that are unknown here.
    let header: Header = match deserialize(source) {
        Ok(header) => header,
        // The full layout knows what is expected, and so tells a fault better.
        Err(fault) => return Err(deserialize::<StoredScenario>(source).err().unwrap_or(fault)),
    };
    match header.format {
        Some(1..=VERSION) => deserialize(source),
        Some(version) => {
            let message = format!("this file has format {version}, but this trophic reads formats 1 to {VERSION}");
            let fault = KeyLocator::new(source).fault(&["format"], message);
            Err(fault.hint("open it with a newer trophic").within(source))
        }
        None => Err(Fault::new(format!("{} does not say its format", source.origin))
            .hint(format!("a scenario begins with `(format: {VERSION},`"))),
    }
}

fn deserialize<T: DeserializeOwned>(source: &Source) -> Result<T, Fault> {
    ron_options().from_str(&source.text).map_err(|error| {
        let message = format!("the scenario cannot be read: {}", error.code);
        Fault::at(span_of(&error, &source.text), message).within(source)
    })
}

/// The place of an error, without the space before it or a quote after it.
fn span_of(error: &SpannedError, text: &str) -> Span {
    let start = byte_offset(text, error.span.start);
    let end = byte_offset(text, error.span.end);
    let marked = text.get(start..end).unwrap_or_default().trim_start();
    let start = end - marked.len();
    Span::new(start, start + marked.trim_end_matches('"').len())
}

/// ron counts lines and characters, both from 1.
fn byte_offset(text: &str, position: Position) -> usize {
    let earlier_lines = text.split_inclusive('\n').take(position.line.saturating_sub(1));
    let line_start: usize = earlier_lines.map(str::len).sum();
    let earlier_characters = text[line_start..].chars().take(position.col.saturating_sub(1));
    line_start + earlier_characters.map(char::len_utf8).sum::<usize>()
}
