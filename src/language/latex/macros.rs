//! The commands that a document defines for itself.

use std::collections::BTreeMap;

use super::regions::after_one;
use crate::base::Span;

const DEFINERS: [&str; 4] = ["newcommand", "renewcommand", "providecommand", "def"];

#[derive(Clone, Copy)]
pub(super) struct Macro {
    pub argument_count: usize,
    pub body: Span,
}

pub(super) struct Macros<'a> {
    pub by_name: BTreeMap<&'a str, Macro>,
    /// The end of each definition, by its start.
    pub definitions: BTreeMap<usize, usize>,
}

impl<'a> Macros<'a> {
    /// The definitions in the part `whole` of `text`. A command whose definition is not understood stays unknown.
    pub fn of(text: &'a str, whole: Span) -> Self {
        let text = &text[..whole.end];
        let mut macros = Self { by_name: BTreeMap::new(), definitions: BTreeMap::new() };
        let mut at = whole.start;
        while at < text.len() {
            let Some(definer) = command_at(text, at).filter(|name| DEFINERS.contains(name)) else {
                at = after_one(text, at);
                continue;
            };
            let after_definer = at + 1 + definer.len();
            let Some((name, argument_count, open)) = heading(text, after_definer) else {
                at = after_definer;
                continue;
            };
            // With a brace that is never closed, all the rest is in the body.
            let Some(body) = in_braces(text, open) else {
                break;
            };
            macros.by_name.insert(name, Macro { argument_count, body });
            macros.definitions.insert(at, body.end + 1);
            at = body.end + 1;
        }
        macros
    }
}

/// The name of the command of letters that begins at `at`.
pub(super) fn command_at(text: &str, at: usize) -> Option<&str> {
    let rest = text[at..].strip_prefix('\\')?;
    let length = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
    (length > 0).then(|| &rest[..length])
}

/// Reads `{\name}[2]` or `\name#1#2`, and gives the name, the number of arguments, and where the body opens.
fn heading(text: &str, at: usize) -> Option<(&str, usize, usize)> {
    let start = text.len() - text[at..].trim_start_matches(['*', '{', ' ']).len();
    let name = command_at(text, start)?;
    let after_name = &text[start + 1 + name.len()..];
    let body = after_name.trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace() || "}[]#".contains(c));
    let between = &after_name[..after_name.len() - body.len()];
    let count = between.chars().rev().find_map(|c| c.to_digit(10)).unwrap_or(0);
    body.starts_with('{').then_some((name, count as usize, text.len() - body.len()))
}

/// What stands between the brace at `open` and its partner.
pub(super) fn in_braces(text: &str, open: usize) -> Option<Span> {
    let mut depth = 0_usize;
    let mut at = open;
    while at < text.len() {
        match text.as_bytes()[at] {
            b'{' => depth += 1,
            b'}' if depth <= 1 => return Some(Span::new(open + 1, at)),
            b'}' => depth -= 1,
            _ => {}
        }
        at = after_one(text, at);
    }
    None
}
