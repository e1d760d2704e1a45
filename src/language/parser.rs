//! A place among the tokens of a text, and the faults that can be found there. The grammar builds on it.

use super::lexer::{KEYWORDS, Token, tokens};
use super::operators::Unary;
use super::syntax::{Name, Term};
use crate::base::{Fault, Span};

/// The deepest nesting of brackets, which costs the parser far more stack than a long sum.
pub(super) const MAX_NESTING: usize = 100;

pub(super) struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Span)>,
    next: usize,
    nesting: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Result<Self, Fault> {
        Ok(Self { text, tokens: tokens(text)?, next: 0, nesting: 0 })
    }

    pub fn is_done(&self) -> bool {
        self.next >= self.tokens.len()
    }

    pub fn peek(&self, ahead: usize) -> &Token {
        self.tokens.get(self.next + ahead).map_or(&Token::EndOfLine, |(token, _)| token)
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.span_ahead(0)
    }

    pub fn span_ahead(&self, ahead: usize) -> Span {
        self.tokens[(self.next + ahead).min(self.tokens.len() - 1)].1
    }

    fn text_at(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    /// Moves past the next token, and gives its span.
    pub fn bump(&mut self) -> Span {
        let span = self.span();
        self.next += 1;
        span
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
        let found = self.sees(0, wanted);
        if found {
            self.next += 1;
        }
        found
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
            Token::Name(text) if !KEYWORDS.contains(&text.as_str()) => Ok(Name { text, span: self.bump() }),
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
            (Token::Sign(")"), _) => Fault::at(self.span(), "this `)` closes no bracket"),
            (Token::Sign(","), Token::Number(_)) => {
                self.expected(wanted).hint("write decimals with a point, as in 0.5")
            }
            (Token::Sign("="), _) => self.expected(wanted).hint("write == to compare"),
            (Token::Name(word), _) if KEYWORDS.contains(&word.as_str()) => self.expected(wanted),
            (Token::Name(_) | Token::Number(_) | Token::Sign("("), _) => self.missing_operator(),
            _ => self.expected(wanted),
        }
    }

    fn missing_operator(&self) -> Fault {
        let (_, previous) = self.tokens[self.next.saturating_sub(1)];
        let left = self.text_at(previous);
        let right = self.text_at(self.span());
        let fault = Fault::at(self.span(), format!("an operator is missing between `{left}` and `{right}`"));
        if Unary::is_function_name(left) {
            fault.hint(format!("write {left}({right})"))
        } else {
            fault.hint(format!("to multiply, write {left}*{right}"))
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
