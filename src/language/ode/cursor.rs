//! A place within one line of an `.ode` file. XPPAUT ignores case, and so does this.

use crate::base::{Fault, Span};
use crate::language::parser::MAX_NESTING;
use crate::language::syntax::{Name, Term};

/// No more of a text than this is tried as a number, as each of its beginnings is tried in turn.
const MAX_NUMBER_BYTES: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct LineCursor<'a> {
    /// The whole file, so that every span is a place in it.
    text: &'a str,
    pub at: usize,
    end: usize,
    nesting: usize,
}

/// The number that `text` begins with, and its length.
pub(super) fn leading_number(text: &str) -> Option<(f64, usize)> {
    let can_be_in_number = |byte: &u8| byte.is_ascii_digit() || b".eE+-".contains(byte);
    let longest = text.bytes().take(MAX_NUMBER_BYTES).take_while(can_be_in_number).count();
    (1..=longest).rev().find_map(|length| Some((text[..length].parse().ok()?, length)))
}

impl<'a> LineCursor<'a> {
    pub fn new(text: &'a str, span: Span) -> Self {
        Self { text, at: span.start, end: span.end, nesting: 0 }
    }

    /// Moves past any space and continuation marks, and gives the rest of the line.
    pub fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..self.end].trim_start_matches(|c: char| c.is_whitespace() || c == '\\');
        self.at = self.end - rest.len();
        rest
    }

    /// Moves past `sign`, if that comes next.
    pub fn eat(&mut self, sign: &str) -> bool {
        let found = self.rest().get(..sign.len()).is_some_and(|start| start.eq_ignore_ascii_case(sign));
        if found {
            self.at += sign.len();
        }
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> Name {
        let rest = self.rest();
        let start = self.at;
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        Name::new(rest[..length].to_owned(), Span::new(start, self.at))
    }

    pub fn take_rest(&mut self) -> Name {
        self.take_while(|_| true)
    }

    pub fn expected(&mut self, what: &str) -> Fault {
        match self.rest().chars().next() {
            Some('[') => Fault::at(Span::new(self.at, self.at + 1), "this is no index that XPPAUT reads")
                .hint("a line has one range, such as [1..9], and then any of [j], [j+1], [j-1] and [j*2]"),
            Some(c) => Fault::at(Span::new(self.at, self.at + c.len_utf8()), format!("expected {what}, found `{c}`")),
            None => Fault::at(Span::new(self.at, self.at), format!("unfinished: {what} is missing at the end")),
        }
    }

    pub fn expect(&mut self, sign: &str) -> Result<(), Fault> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub fn name(&mut self) -> Result<Name, Fault> {
        if !self.rest().starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            return Err(self.expected("a name"));
        }
        Ok(self.take_while(|c| c.is_ascii_alphanumeric() || c == '_'))
    }

    /// Runs `parse` one level deeper, unless that is too deep.
    pub fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<Term, Fault>) -> Result<Term, Fault> {
        if self.nesting >= MAX_NESTING {
            let here = Span::new(self.at, self.at);
            return Err(Fault::at(here, format!("this formula nests more than {MAX_NESTING} deep")));
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }
}
