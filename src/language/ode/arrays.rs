//! XPPAUT's arrays. A line that holds `[2..5]` stands for four, each with a number in place of `[j]`.
//!
//! XPPAUT does this to the text, before it reads a formula, so `x[j-1]` is the name `x4` and `.[j]` is 0.5.

use super::file::OdeWarning;
use crate::base::{Fault, Span};

/// The most text that the arrays of a file are written out to.
const MOST_BYTES: usize = 4_000_000;
/// The most lines that one line stands for.
const MOST_MEMBERS: u32 = 10_000;
/// What is longer than this between square brackets is no index.
const LONGEST_INDEX: usize = 40;

/// The values of `j`, which may run downwards.
#[derive(Clone, Copy)]
pub(super) struct ArrayRange {
    first: i32,
    last: i32,
    /// Where it stands, with its brackets.
    span: Span,
}

/// The text of a file, and after it each line that has been written out.
pub(super) struct WrittenOut<'a> {
    file: &'a str,
    pub text: String,
    /// Where each piece of the added text begins, and the part of the file that it stands for.
    pieces: Vec<(usize, Span)>,
}

/// Each pair of square brackets in a `statement` of `file`: its place, and what it holds without spaces.
fn square_brackets(file: &str, statement: Span) -> impl Iterator<Item = (Span, String)> {
    let text = &file[statement.start..statement.end];
    text.match_indices('[').filter_map(move |(open, _)| {
        let length = text[open + 1..].bytes().take(LONGEST_INDEX).position(|byte| b"[]".contains(&byte))?;
        let inside = text[open + 1..=open + 1 + length].strip_suffix(']')?;
        let start = statement.start + open;
        // The bracket of `int[1]{...}` is a kernel's.
        let is_of_integral = text[open + length + 2..].starts_with('{') && text[..open].ends_with("int");
        (!is_of_integral).then(|| (Span::new(start, start + length + 2), inside.split_whitespace().collect()))
    })
}

impl ArrayRange {
    /// The first range in a `statement` of `file`.
    pub fn first_in(file: &str, statement: Span) -> Result<Option<Self>, Fault> {
        let Some((span, inside)) = square_brackets(file, statement).find(|(_, inside)| inside.contains("..")) else {
            return Ok(None);
        };
        let ends = inside.split_once("..").and_then(|(first, last)| first.parse().ok().zip(last.parse().ok()));
        match ends {
            Some((first, last)) if i32::abs_diff(first, last) < MOST_MEMBERS => Ok(Some(Self { first, last, span })),
            Some(_) | None => Err(Fault::at(
                span,
                format!("an array has whole numbers as its ends, and at most {MOST_MEMBERS} members"),
            )),
        }
    }

    pub fn values(self) -> impl Iterator<Item = i32> {
        let step = if self.last < self.first { -1 } else { 1 };
        (0..=(self.last - self.first).abs()).map(move |count| self.first + step * count)
    }
}

/// The value of what stands between square brackets. XPPAUT knows no more arithmetic there than this.
fn index_value(inside: &str, j: Option<i32>) -> Option<i64> {
    let number = |digits: &str| digits.parse::<i32>().ok().map(i64::from);
    let Some(change) = inside.strip_prefix('j') else {
        return number(inside);
    };
    let j = i64::from(j?);
    match change.chars().next() {
        None => Some(j),
        Some('+' | '-') => Some(j + number(change)?),
        Some('*') => Some(j * number(&change[1..])?),
        Some(_) => None,
    }
}

impl<'a> WrittenOut<'a> {
    pub fn new(file: &'a str) -> Self {
        Self { file, text: file.to_owned(), pieces: Vec::new() }
    }

    /// The place in `text` of `statement` with a number for each index. `member` is its range, and the value of `j`.
    pub fn statement(
        &mut self,
        statement: Span,
        member: Option<(ArrayRange, i32)>,
        warnings: &mut Vec<OdeWarning>,
    ) -> Result<Span, Fault> {
        let start = self.text.len();
        let mut copied_to = statement.start;
        for (span, inside) in square_brackets(self.file, statement) {
            let value = match member {
                Some((range, j)) if range.span == span => Some(j.into()),
                Some(_) | None => index_value(&inside, member.map(|(_, j)| j)),
            };
            // The parser says what is wrong with any other bracket.
            let Some(value) = value else {
                continue;
            };
            self.copy(Span::new(copied_to, span.start));
            if value < 0 && self.text[start..].ends_with(|c: char| c.is_ascii_alphanumeric() || c == '_') {
                let words = format!("`[{inside}]` comes to {value}, which XPPAUT reads as a subtraction from the name");
                warnings.push(OdeWarning { span, words });
            }
            self.add(&value.to_string(), span);
            copied_to = span.end;
        }
        if member.is_none() && copied_to == statement.start {
            return Ok(statement);
        }
        self.copy(Span::new(copied_to, statement.end));
        let written = Span::new(start, self.text.len());
        // A fault at the very end of this statement must not seem to be in the next.
        self.add("\n", Span::new(statement.end, statement.end));
        if self.text.len() > self.file.len() + MOST_BYTES {
            return Err(Fault::at(statement, format!("written out, the arrays have over {MOST_BYTES} characters")));
        }
        Ok(written)
    }

    fn copy(&mut self, part: Span) {
        self.add(&self.file[part.start..part.end], part);
    }

    fn add(&mut self, piece: &str, origin: Span) {
        self.pieces.push((self.text.len(), origin));
        self.text += piece;
    }

    /// The part of the file that a part of `text` comes from.
    pub fn origin(&self, span: Span) -> Span {
        let piece_at = |offset: usize| self.pieces[..self.pieces.partition_point(|(at, _)| *at <= offset)].last();
        let is_in_file = span.start < self.file.len() || span.end == self.file.len();
        let last_byte = span.end.saturating_sub(1).max(span.start);
        match (piece_at(span.start), piece_at(last_byte)) {
            (Some((first_at, first)), Some((last_at, last))) if !is_in_file => {
                let is_index = |origin: &Span| self.file[origin.start..origin.end].starts_with('[');
                let start = first.end.min(first.start + span.start - first_at);
                let end = if is_index(last) { last.end } else { last.end.min(last.start + span.end - last_at) };
                Span::new(start, end.max(start))
            }
            _ => span,
        }
    }
}
