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

use super::lexer::{KEYWORDS, Token};
use super::operators::{Binary, Unary};
use super::parser::Parser;
use super::syntax::{Name, Term, TermKind};
use crate::base::{Fault, Span};

const COMPARISONS: [(&str, Binary); 6] = [
    ("<", Binary::Less),
    ("<=", Binary::LessOrEqual),
    (">", Binary::Greater),
    (">=", Binary::GreaterOrEqual),
    ("==", Binary::Equal),
    ("!=", Binary::Unequal),
];

/// Parses a text that holds one formula and nothing else.
pub(crate) fn parse_formula(text: &str) -> Result<Term, Fault> {
    let mut parser = Parser::new(text)?;
    let term = parser.formula()?;
    while !parser.is_done() {
        parser.end_of_line()?;
    }
    Ok(term)
}

impl Parser<'_> {
    /// Operands with any of `operators` between them, grouped to the left.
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
            left = Term::binary(op, left, operand(self)?)?;
        }
        Ok(left)
    }

    fn operator(&mut self, operators: &[(&str, Binary)]) -> Option<Binary> {
        for (sign, op) in operators {
            if self.eat(sign) {
                return Some(*op);
            }
        }
        None
    }

    pub fn formula(&mut self) -> Result<Term, Fault> {
        self.nested(|parser| parser.chain(&[("or", Binary::Or)], Self::both))
    }

    fn both(&mut self) -> Result<Term, Fault> {
        self.chain(&[("and", Binary::And)], Self::negation)
    }

    fn prefixed(&mut self, op: Unary, operand: fn(&mut Self) -> Result<Term, Fault>) -> Result<Term, Fault> {
        let start = self.bump();
        let inner = self.nested(operand)?;
        let span = start.to(inner.span);
        Term::new(TermKind::Unary(op, Box::new(inner)), span)
    }

    fn negation(&mut self) -> Result<Term, Fault> {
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
        Term::binary(op, left, right)
    }

    pub fn sum(&mut self) -> Result<Term, Fault> {
        self.chain(&[("+", Binary::Add), ("-", Binary::Sub)], Self::product)
    }

    fn product(&mut self) -> Result<Term, Fault> {
        self.chain(&[("*", Binary::Mul), ("/", Binary::Div)], Self::signed)
    }

    /// Whether a product without a sign, such as `2x` or `2(x + 1)`, begins `ahead` of the next token.
    fn sees_juxtaposition(&self, ahead: usize) -> bool {
        match (self.peek(ahead), self.peek(ahead + 1)) {
            (Token::Number(_), Token::Name(word)) => !KEYWORDS.contains(&word.as_str()),
            (Token::Number(_), Token::Sign("(")) => true,
            _ => false,
        }
    }

    fn refuse_juxtaposition(&self, readings: &str) -> Result<(), Fault> {
        let signs = (0..).take_while(|i| self.sees(*i, "-") || self.sees(*i, "+")).count();
        if !self.sees_juxtaposition(signs) {
            return Ok(());
        }
        let span = self.span().to(self.span_ahead(signs + 1));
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
            return Term::binary(Binary::Mul, self.atom()?, self.power()?);
        }
        self.power()
    }

    fn power(&mut self) -> Result<Term, Fault> {
        let base = self.atom()?;
        if let Token::Power(exponent) = *self.peek(0) {
            let exponent = Term::new(TermKind::Number(exponent), self.bump())?;
            return Term::binary(Binary::Pow, base, exponent);
        }
        if !self.eat("^") {
            return Ok(base);
        }
        self.refuse_juxtaposition("a^(2*x) or (a^2)*x")?;
        Term::binary(Binary::Pow, base, self.nested(Self::signed)?)
    }

    /// Takes the `)` that belongs to the bracket at `open`, and gives its span.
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
                if self.sees(0, "(") { self.call(Name { text, span }) } else { Term::new(TermKind::Name(text), span) }
            }
            _ => Err(self.expected("a number or a name")),
        }
    }

    fn call(&mut self, name: Name) -> Result<Term, Fault> {
        let open = self.bump();
        let mut arguments = Vec::new();
        if !self.sees(0, ")") {
            arguments.push(self.argument()?);
            while self.eat(",") {
                arguments.push(self.argument()?);
            }
        }
        let span = name.span.to(self.close(open)?);
        Term::new(TermKind::Call(name, arguments), span)
    }
}
