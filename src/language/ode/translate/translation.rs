//! Puts the whole model together, under a head of comments, a title and warnings.

use std::path::Path;

use super::definitions::{DefinitionLines, definition_lines, parameter_lines, start_lines};
use super::events::event_lines;
use super::names::OdeNames;
use super::options::option_lines;
use super::terms::Translator;
use crate::base::{Fault, Source};
use crate::language::ode::arrays::WrittenOut;
use crate::language::ode::cursor::leading_number;
use crate::language::ode::file::{KeyValue, OdeFile, OdeWarning};
use crate::language::ode::statements::parse_ode;

const MOST_WARNINGS: usize = 50;

/// A model, and what else the file says.
pub(crate) struct Translation {
    pub text: String,
    /// The variables across and up the file's plot.
    pub plotted: [Option<String>; 2],
    pub sets: Vec<ValueSet>,
}

/// One of XPPAUT's `set`s.
pub(crate) struct ValueSet {
    pub name: String,
    /// Values of parameters and starts, by their names in the model.
    pub values: Vec<(String, f64)>,
}

pub(crate) fn translate_ode(source: &Source) -> Result<Translation, Fault> {
    let mut written = WrittenOut::new(&source.text);
    let translation = parse_ode(&source.text, &mut written).and_then(|file| translate(&file, source, &written));
    translation.map_err(|fault| with_origin(fault, &written).within(source))
}

fn with_origin(mut fault: Fault, written: &WrittenOut<'_>) -> Fault {
    fault.span = fault.span.map(|span| written.origin(span));
    fault
}

fn translate(file: &OdeFile, source: &Source, written: &WrittenOut<'_>) -> Result<Translation, Fault> {
    let names = OdeNames::of(file)?;
    let mut translator = Translator::new(&names);
    let options = option_lines(file, &names)?;
    let DefinitionLines { equations, extras } = definition_lines(file, &mut translator)?;
    let events = event_lines(file, &mut translator)?;
    // The starts come after all formulas, which tell the variables that need a history.
    let starts = start_lines(file, &mut translator)?;
    let parameters = parameter_lines(&translator);
    let head = head_lines(file, source, &all_warnings(file, written, translator));

    let blocks = [head, parameters, equations, extras, events, starts, options];
    let paragraphs: Vec<String> =
        blocks.iter().filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n")).collect();
    let plotted = |spellings: &[&str]| Some(names.find(&file.option(spellings)?.text)?.model_name.clone());
    Ok(Translation {
        text: paragraphs.join("\n\n") + "\n",
        plotted: [plotted(&["xp", "xplot"]), plotted(&["yp", "yplot"])],
        sets: file.sets.iter().map(|(name, pairs)| value_set(name, pairs, &names)).collect(),
    })
}

/// A set without its options, and without any value that is no number.
fn value_set(name: &str, pairs: &[KeyValue], names: &OdeNames<'_>) -> ValueSet {
    let mut values = Vec::new();
    for KeyValue { key, value } in pairs {
        if let Some(definition) = names.find(&key.text)
            && let Some((number, _)) = leading_number(&value.text)
        {
            values.push((definition.model_name.clone(), number));
        }
    }
    ValueSet { name: name.to_owned(), values }
}

/// The warnings from parsing and from translating, in the order of the file.
fn all_warnings(file: &OdeFile, written: &WrittenOut<'_>, translator: Translator<'_>) -> Vec<OdeWarning> {
    let mut warnings = Vec::new();
    for span in translator.inner_comparisons {
        let comparison = &written.text[span.start..span.end];
        if !is_bracketed(comparison) {
            let words = format!("XPPAUT compares `{comparison}` first, before any arithmetic around it");
            warnings.push(OdeWarning { span, words });
        }
    }
    warnings.extend_from_slice(&file.warnings);
    warnings.extend(translator.warnings);
    for warning in &mut warnings {
        warning.span = written.origin(warning.span);
    }
    // The first member of an array speaks for them all.
    warnings.sort_by_key(|warning| (warning.span.start, warning.span.end));
    warnings.dedup_by_key(|warning| warning.span);
    warnings
}

/// Whether one pair of brackets encloses all of `formula`.
fn is_bracketed(formula: &str) -> bool {
    let mut depth = 0;
    for (start, c) in formula.char_indices() {
        match c {
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        if depth <= 0 {
            return start + c.len_utf8() == formula.len();
        }
    }
    false
}

fn head_lines(file: &OdeFile, source: &Source, warnings: &[OdeWarning]) -> Vec<String> {
    let file_name = Path::new(&source.origin).file_name().unwrap_or_default().to_string_lossy();
    let comments = file.comments.iter().filter(|comment| !comment.is_empty());
    let mut lines: Vec<String> = comments.map(|comment| format!("# {comment}")).collect();
    lines.push(format!("title {}", quoted(&file_name)));
    for OdeWarning { span, words } in warnings.iter().take(MOST_WARNINGS) {
        let line = source.text[..span.start].matches('\n').count() + 1;
        lines.push(format!("warning {}", quoted(&format!("{file_name}, line {line}: {words}"))));
    }
    lines
}

/// `text` in quotes, without any character that would end them early.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace(['"', '“', '”', '＂'], "'").replace(char::is_control, " "))
}
