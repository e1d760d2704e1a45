//! The parser of formulas.
//!
//! ```text
//! formula    = both ("or" both)*
//! both       = negation ("and" negation)*
//! negation   = "not" negation | sum (comparison sum)?
//! sum        = product (("+" | "-") product)*
//! product    = signed (("*" | "/") signed)*
//! signed     = ("-" | "+") signed | NUMBER power | power
//! power      = atom ("^" signed | RAISED_DIGITS)?
//! atom       = NUMBER | NAME | NAME "(" arguments ")" | "(" formula ")"
//! ```
//!
//! `NUMBER power`, as in `2x`, is refused in a divisor and in an exponent, where readers differ.

use super::lexer::{Token, tokens};
use super::{Binary, Name, Term, TermKind, Unary};
use crate::base::{Fault, Span};

/// The deepest tree of operations, with named quantities written out. It bounds all recursion.
pub(crate) const MAX_DEPTH: usize = 500;
/// The deepest nesting of brackets, which costs the parser far more stack than a long sum.
const MAX_NESTING: usize = 100;
/// Words that end a formula, so that `2 in 0..3` is no product.
pub(super) const KEYWORDS: [&str; 6] = ["and", "or", "not", "in", "from", "if"];

pub(super) struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Span)>,
    next: usize,
    nesting: usize,
}

/// Parses a text that holds one formula and nothing else.
pub(crate) fn parse_formula(text: &str) -> Result<Term, Fault> {
    let mut parser = Parser::new(text)?;
    let term = parser.formula()?;
    while !parser.is_done() {
        parser.end_of_line()?;
    }
    Ok(term)
}

impl Term {
    pub(super) fn new(kind: TermKind, span: Span) -> Result<Self, Fault> {
        let depth = 1 + kind.operands().map(|operand| operand.depth).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Err(Fault::at(span, format!("this formula chains more than {MAX_DEPTH} operations")));
        }
        Ok(Self { kind, span, depth })
    }
}

fn join(op: Binary, a: Term, b: Term) -> Result<Term, Fault> {
    let span = a.span.to(b.span);
    Term::new(TermKind::Binary(op, Box::new(a), Box::new(b)), span)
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

    pub fn span(&self) -> Span {
        self.tokens[self.next.min(self.tokens.len() - 1)].1
    }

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

    pub fn eat(&mut self, wanted: &str) -> bool {
        let found = self.sees(0, wanted);
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Fault> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        let span = self.span();
        match self.peek(0) {
            Token::EndOfLine => Fault::at(span, format!("unfinished: {wanted} is missing at the end")),
            _ => Fault::at(span, format!("expected {wanted}, found `{}`", &self.text[span.start..span.end])),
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
    fn stray(&self, wanted: &str) -> Fault {
        let (span, before) = (self.span(), self.tokens[self.next.saturating_sub(1)].1);
        let (left, right) = (&self.text[before.start..before.end], &self.text[span.start..span.end]);
        match (self.peek(0), self.peek(1)) {
            (Token::Sign(")"), _) => Fault::at(span, "this `)` closes no bracket"),
            (Token::Sign(","), Token::Number(_)) => {
                self.expected(wanted).hint("write decimals with a point, as in 0.5")
            }
            (Token::Sign("="), _) => self.expected(wanted).hint("write == to compare"),
            (Token::Name(word), _) if KEYWORDS.contains(&word.as_str()) => self.expected(wanted),
            (Token::Name(_) | Token::Number(_) | Token::Sign("("), _) => {
                let fault = Fault::at(span, format!("an operator is missing between `{left}` and `{right}`"));
                if Unary::FUNCTIONS.iter().any(|(name, _)| *name == left) {
                    fault.hint(format!("write {left}({right})"))
                } else {
                    fault.hint(format!("to multiply, write {left}*{right}"))
                }
            }
            _ => self.expected(wanted),
        }
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<Term, Fault>) -> Result<Term, Fault> {
        if self.nesting >= MAX_NESTING {
            return Err(Fault::at(self.span(), format!("this formula nests more than {MAX_NESTING} deep")));
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    fn chain(
        &mut self,
        operators: &[(&str, Binary)],
        operand: fn(&mut Self) -> Result<Term, Fault>,
    ) -> Result<Term, Fault> {
        let mut left = operand(self)?;
        while let Some(op) = self.operator(operators) {
            if op == Binary::Div {
                self.refuse_juxtaposition("a/(2*x) or (a/2)*x")?;
            }
            left = join(op, left, operand(self)?)?;
        }
        Ok(left)
    }

    fn operator(&mut self, operators: &[(&str, Binary)]) -> Option<Binary> {
        operators.iter().find(|(sign, _)| self.eat(sign)).map(|(_, op)| *op)
    }

    pub fn formula(&mut self) -> Result<Term, Fault> {
        self.nested(|p| p.chain(&[("or", Binary::Or)], |p| p.chain(&[("and", Binary::And)], Self::negation)))
    }

    fn prefixed(&mut self, op: Unary, operand: fn(&mut Self) -> Result<Term, Fault>) -> Result<Term, Fault> {
        let start = self.bump();
        let inner = self.nested(operand)?;
        let span = start.to(inner.span);
        Term::new(TermKind::Unary(op, Box::new(inner)), span)
    }

    fn negation(&mut self) -> Result<Term, Fault> {
        const COMPARISONS: [(&str, Binary); 6] = [
            ("<", Binary::Less),
            ("<=", Binary::LessOrEqual),
            (">", Binary::Greater),
            (">=", Binary::GreaterOrEqual),
            ("==", Binary::Equal),
            ("!=", Binary::Unequal),
        ];
        if self.sees(0, "not") {
            return self.prefixed(Unary::Not, Self::negation);
        }
        let left = self.sum()?;
        let Some(op) = self.operator(&COMPARISONS) else {
            return Ok(left);
        };
        let right = self.sum()?;
        let second = self.span();
        if self.operator(&COMPARISONS).is_some() {
            return Err(Fault::at(second, "comparisons do not chain").hint("write a < b and b < c"));
        }
        join(op, left, right)
    }

    pub fn sum(&mut self) -> Result<Term, Fault> {
        self.chain(&[("+", Binary::Add), ("-", Binary::Sub)], |p| {
            p.chain(&[("*", Binary::Mul), ("/", Binary::Div)], Self::signed)
        })
    }

    fn sees_juxtaposition(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Token::Number(_))
            && match self.peek(ahead + 1) {
                Token::Name(word) => !KEYWORDS.contains(&word.as_str()),
                next => *next == Token::Sign("("),
            }
    }

    fn refuse_juxtaposition(&self, readings: &str) -> Result<(), Fault> {
        let signs = (0..).take_while(|i| self.sees(*i, "-") || self.sees(*i, "+")).count();
        if !self.sees_juxtaposition(signs) {
            return Ok(());
        }
        let span = self.span().to(self.tokens[self.next + signs + 1].1);
        Err(Fault::at(span, "this can be read in two ways").hint(format!("add brackets, as in {readings}")))
    }

    fn signed(&mut self) -> Result<Term, Fault> {
        if self.sees(0, "-") {
            return self.prefixed(Unary::Neg, Self::signed);
        }
        if self.eat("+") {
            return self.nested(Self::signed);
        }
        if self.sees_juxtaposition(0) {
            return join(Binary::Mul, self.atom()?, self.power()?);
        }
        self.power()
    }

    fn power(&mut self) -> Result<Term, Fault> {
        let base = self.atom()?;
        if let Token::Power(exponent) = *self.peek(0) {
            let exponent = Term::new(TermKind::Number(exponent), self.bump())?;
            return join(Binary::Pow, base, exponent);
        }
        if !self.eat("^") {
            return Ok(base);
        }
        self.refuse_juxtaposition("a^(2*x) or (a^2)*x")?;
        join(Binary::Pow, base, self.nested(Self::signed)?)
    }

    fn close(&mut self, open: Span) -> Result<Span, Fault> {
        match self.peek(0) {
            Token::Sign(")") => Ok(self.bump()),
            Token::EndOfLine => Err(Fault::at(open, "unfinished: this bracket is never closed").hint("add a `)`")),
            _ => Err(self.stray("`)`")),
        }
    }

    fn argument(&mut self) -> Result<Term, Fault> {
        if self.sees(0, "without") && matches!(self.peek(1), Token::Name(_)) {
            let start = self.bump();
            let population = self.name()?;
            let span = start.to(population.span);
            return Term::new(TermKind::Without(population), span);
        }
        self.formula()
    }

    fn atom(&mut self) -> Result<Term, Fault> {
        match self.peek(0).clone() {
            Token::Number(value) => Term::new(TermKind::Number(value), self.bump()),
            Token::Sign("(") => {
                let open = self.bump();
                let inner = self.formula()?;
                Ok(Term { span: open.to(self.close(open)?), ..inner })
            }
            Token::Name(text) if text == "if" || !KEYWORDS.contains(&text.as_str()) => {
                let span = self.bump();
                if !self.sees(0, "(") {
                    return Term::new(TermKind::Name(text), span);
                }
                let open = self.bump();
                let mut arguments = Vec::new();
                while !self.sees(0, ")") && (arguments.is_empty() || self.eat(",")) {
                    arguments.push(self.argument()?);
                }
                let whole = span.to(self.close(open)?);
                Term::new(TermKind::Call(Name { text, span }, arguments), whole)
            }
            _ => Err(self.expected("a number or a name")),
        }
    }
}
