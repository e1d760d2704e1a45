//! A place among the tokens of a text, and the faults that can be found there. The grammar builds on it.

use super::lexer::{KEYWORDS, Token};
use super::syntax::{Name, Term};
use super::vocabulary::{NameKind, Vocabulary};
use crate::base::{Fault, Span};

/// The deepest nesting of brackets, which costs the parser far more stack than a long sum.
pub(super) const MAX_NESTING: usize = 100;

pub(super) struct Parser<'a> {
    text: &'a str,
    /// The tokens still to come. The next is the last, so that it can be split cheaply.
    coming: Vec<(Token, Span)>,
    /// The span of the token that was last moved past.
    previous: Span,
    nesting: usize,
    /// `None` in the first reading of a model, which only finds out what it defines, and takes what may be unclear.
    vocabulary: Option<&'a Vocabulary>,
    /// The variables of the enclosing integrals, and the arguments of the function that is being defined.
    pub locals: Vec<(String, NameKind)>,
    /// The words that end the formula at hand, such as `then`. Anywhere else they are free as names.
    pub awaited: Vec<&'static str>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, mut tokens: Vec<(Token, Span)>, vocabulary: Option<&'a Vocabulary>) -> Self {
        tokens.reverse();
        Self {
            text,
            coming: tokens,
            previous: Span::default(),
            nesting: 0,
            vocabulary,
            locals: Vec::new(),
            awaited: Vec::new(),
        }
    }

    pub fn knows_names(&self) -> bool {
        self.vocabulary.is_some()
    }

    pub fn kind_of(&self, name: &str) -> Option<NameKind> {
        match self.locals.iter().rfind(|(local, _)| local == name) {
            Some((_, kind)) => Some(*kind),
            None => self.vocabulary?.kind(name),
        }
    }

    pub fn is_indexed(&self, name: &str) -> bool {
        let is_hidden = self.locals.iter().any(|(local, _)| local == name);
        !is_hidden && self.vocabulary.is_some_and(|vocabulary| vocabulary.indexed.contains(name))
    }

    pub fn is_done(&self) -> bool {
        self.coming.is_empty()
    }

    pub fn peek(&self, ahead: usize) -> &Token {
        self.coming.iter().nth_back(ahead).map_or(&Token::EndOfLine, |(token, _)| token)
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.span_ahead(0)
    }

    pub fn span_ahead(&self, ahead: usize) -> Span {
        self.coming.iter().nth_back(ahead).map_or(self.previous, |(_, span)| *span)
    }

    /// Whether a space stands before the next token.
    pub fn is_after_space(&self) -> bool {
        self.previous.end < self.span().start
    }

    pub fn text_at(&self, span: Span) -> &'a str {
        &self.text[span.start..span.end]
    }

    /// Moves past the next token, and gives its span.
    pub fn bump(&mut self) -> Span {
        if let Some((_, span)) = self.coming.pop() {
            self.previous = span;
        }
        self.previous
    }

    /// Puts the names in `parts` in place of the next token, which consists of them.
    pub fn split_next(&mut self, parts: &[&str]) {
        let Some((_, whole)) = self.coming.pop() else {
            return;
        };
        let mut end = whole.end;
        for part in parts.iter().rev() {
            // A letter as written may have more bytes than the plain one that it stands for.
            let letters = self.text[..end].chars().rev().take(part.chars().count());
            let start = end - letters.map(char::len_utf8).sum::<usize>();
            self.coming.push((Token::Name((*part).to_owned()), Span::new(start, end)));
            end = start;
        }
    }

    /// How far ahead the first comma is that belongs to the bracket which comes next.
    pub fn first_comma_in_bracket(&self) -> Option<usize> {
        let mut depth = 0_usize;
        for ahead in 0.. {
            match self.peek(ahead) {
                Token::Sign("(" | "[") => depth += 1,
                Token::Sign(")" | "]") if depth > 1 => depth -= 1,
                Token::Sign(",") if depth == 1 => return Some(ahead),
                Token::Sign(")" | "]") | Token::EndOfLine => break,
                Token::Sign(_) | Token::Number(_) | Token::Power(_) | Token::Name(_) | Token::Text(_) => {}
            }
        }
        None
    }

    /// Moves past the given signs and words, if all of them come next.
    pub fn eat_all(&mut self, wanted: &[&str]) -> bool {
        let found = wanted.iter().enumerate().all(|(ahead, one)| self.sees(ahead, one));
        if found {
            for _ in wanted {
                self.bump();
            }
        }
        found
    }

    /// Whether the token `ahead` of the next is the given sign or word.
    pub fn sees(&self, ahead: usize, wanted: &str) -> bool {
        match self.peek(ahead) {
            Token::Sign(sign) => *sign == wanted,
            Token::Name(word) => word == wanted,
            _ => false,
        }
    }

    /// Moves past the given sign or word, if that comes next.
    pub fn eat(&mut self, wanted: &str) -> bool {
        self.eat_all(&[wanted])
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Fault> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        let span = self.span();
        match self.peek(0) {
            Token::EndOfLine => Fault::at(span, format!("unfinished: {wanted} is missing at the end")),
            _ => Fault::at(span, format!("expected {wanted}, found `{}`", self.text_at(span))),
        }
    }

    pub fn name(&mut self) -> Result<Name, Fault> {
        match self.peek(0).clone() {
            Token::Name(text) if !KEYWORDS.contains(&text.as_str()) => Ok(Name::new(text, self.bump())),
            _ => Err(self.expected("a name")),
        }
    }

    pub fn end_of_line(&mut self) -> Result<(), Fault> {
        if *self.peek(0) == Token::EndOfLine {
            self.bump();
            return Ok(());
        }
        Err(self.stray("the end of the line"))
    }

    /// Explains a token that follows a complete formula.
    pub fn stray(&self, wanted: &str) -> Fault {
        match (self.peek(0), self.peek(1)) {
            (Token::Sign(sign @ (")" | "]")), _) => Fault::at(self.span(), format!("this `{sign}` closes no bracket")),
            (Token::Sign(","), Token::Number(_)) => {
                self.expected(wanted).hint("write decimals with a point, as in 0.5")
            }
            (Token::Sign("="), _) => {
                self.expected(wanted).hint("write == to compare, or a comma between two definitions")
            }
            (Token::Sign("'"), _) => Fault::at(self.span(), "a formula cannot read a rate")
                .hint("name the rate's formula, as in g = r*x and x' = g, and read that name"),
            (Token::Number(_), _) => self.missing_operator(),
            _ => self.expected(wanted),
        }
    }

    fn missing_operator(&self) -> Fault {
        let left = self.text_at(self.previous);
        let right = self.text_at(self.span());
        let fault = Fault::at(self.span(), format!("an operator is missing between `{left}` and `{right}`"));
        if left.ends_with(|c: char| c.is_ascii_digit()) && left.starts_with(|c: char| c.is_ascii_digit()) {
            fault.hint(format!("write one number without spaces, or {left}*{right} to multiply"))
        } else {
            fault.hint(format!("write {left}*{right} to multiply, or {left}^{right} for a power"))
        }
    }

    /// Runs `parse` one level deeper, unless that is too deep.
    pub fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<Term, Fault>) -> Result<Term, Fault> {
        if self.nesting >= MAX_NESTING {
            return Err(Fault::at(self.span(), format!("this formula nests more than {MAX_NESTING} deep")));
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }
}
