//! The parser of a formula's factors, where the model's names decide what is meant.
//!
//! ```text
//! factor  = (NUMBER | NAME | NAME bracket | bracket | "if" F "then" F "else" F) power?  |  NAME power bracket
//! power   = "^" signed | RAISED_DIGITS
//! bracket = "(" F ("," F)* ")"  |  "[" F "]"
//! ```
//!
//! `NAME bracket` is a call, a look-up or a product. One that may be either of the last two stays a call, which the
//! model refuses. A `NAME` that is not defined, but consists of names that are, is their product.

use super::brackets::{BracketRole, is_lone, role};
use super::formula::Position;
use super::lexer::{KEYWORDS, Token};
use super::operators::{Binary, is_function_name};
use super::parser::Parser;
use super::syntax::{Name, Term, TermKind};
use super::vocabulary::{NameKind, splits};
use crate::base::{Fault, Fix, Span};

/// A factor, and the bracket after it if that had to be read to see that it is another.
type Factors = (Term, Vec<Term>);

/// What stands in a pair of brackets.
struct Bracket {
    inside: Vec<Term>,
    span: Span,
    is_square: bool,
}

impl Parser<'_> {
    /// Whether a further factor follows without a sign. A number never does, as `x 2` may be a lost power.
    pub fn sees_factor(&self) -> bool {
        match self.peek(0) {
            Token::Name(word) => !KEYWORDS.contains(&word.as_str()) && !self.sees_awaited(word),
            Token::Sign(sign) => matches!(*sign, "(" | "["),
            Token::Number(_) | Token::Power(_) | Token::Text(_) | Token::EndOfLine => false,
        }
    }

    /// Whether `word`, which comes next, ends the formula. In `every 1 from 2 to:` it is a name that is doubled.
    fn sees_awaited(&self, word: &str) -> bool {
        let is_before_formula =
            !self.sees(1, "from") && matches!(self.peek(1), Token::Name(_) | Token::Number(_) | Token::Sign("(" | "["));
        self.awaited.contains(&word) && (word != "to" || is_before_formula)
    }

    pub fn factor(&mut self) -> Result<Factors, Fault> {
        let base = match self.peek(0).clone() {
            Token::Number(value) => Term::new(TermKind::Number(value), self.bump())?,
            Token::Sign("(" | "[") => self.group()?,
            Token::Name(word) if word == "if" && !self.sees_call_of_if() => {
                return Ok((self.conditional()?, Vec::new()));
            }
            Token::Name(word) if word == "if" || !KEYWORDS.contains(&word.as_str()) => return self.named(&word),
            _ => return Err(self.expected("a number or a name")),
        };
        Ok((self.raised(base)?, Vec::new()))
    }

    fn sees_call_of_if(&self) -> bool {
        self.sees(1, "(") && self.first_comma_in_bracket().is_some()
    }

    /// `base` with its power, if it has one.
    fn raised(&mut self, base: Term) -> Result<Term, Fault> {
        if let Token::Power(exponent) = *self.peek(0) {
            let exponent = Term::new(TermKind::Number(exponent), self.bump())?;
            return Term::binary(Binary::Pow, base, exponent);
        }
        if !self.eat("^") {
            return Ok(base);
        }
        Term::binary(Binary::Pow, base, self.nested(|parser| parser.signed(Position::Exponent))?)
    }

    /// One formula in brackets.
    pub fn group(&mut self) -> Result<Term, Fault> {
        let is_square = self.sees(0, "[");
        let open = self.bump();
        let inner = self.formula()?;
        Ok(Term { span: open.to(self.close(open, is_square)?), ..inner })
    }

    /// Takes the bracket that closes the one at `open`, and gives its span.
    fn close(&mut self, open: Span, is_square: bool) -> Result<Span, Fault> {
        let closing = if is_square { "]" } else { ")" };
        match self.peek(0) {
            Token::Sign(sign) if *sign == closing => Ok(self.bump()),
            Token::Sign(")" | "]") => Err(self.expected(&format!("`{closing}`"))),
            Token::Sign("," | ";") if is_square => {
                Err(Fault::at(open, "a formula is one number, and cannot be a list")
                    .hint("a list is the value of an indexed name: write `index i = 1..3` and r[i] = [1, 2, 3]"))
            }
            Token::EndOfLine => {
                Err(Fault::at(open, "unfinished: this bracket is never closed").hint(format!("add a `{closing}`")))
            }
            _ => Err(self.stray(&format!("`{closing}`"))),
        }
    }

    fn bracket(&mut self) -> Result<Bracket, Fault> {
        let is_square = self.sees(0, "[");
        let open = self.bump();
        let mut inside = Vec::new();
        if !self.sees(0, ")") {
            inside.push(self.argument()?);
            while self.eat(",") {
                inside.push(self.argument()?);
            }
        }
        Ok(Bracket { inside, span: open.to(self.close(open, is_square)?), is_square })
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

    fn sees_bracket(&self, ahead: usize) -> bool {
        self.sees(ahead, "(") || self.sees(ahead, "[")
    }

    /// The factor that begins with `word`, which comes next.
    fn named(&mut self, word: &str) -> Result<Factors, Fault> {
        let text = self.first_name_in(word)?;
        let mut name = Name::new(text, self.bump());
        if self.is_indexed(&name.text) {
            self.read_indices(&mut name)?;
        }
        let kind = self.kind_of(&name.text);
        let never_takes_bracket = matches!(kind, Some(NameKind::Time | NameKind::Pi | NameKind::Index));
        if !never_takes_bracket && self.sees_bracket(0) {
            return self.with_bracket(name, kind);
        }
        if !never_takes_bracket && let Some(exponent) = self.power_before_bracket()? {
            return self.with_power_and_bracket(name, kind, exponent);
        }
        let is_function = kind.map_or_else(|| is_function_name(&name.text), |kind| kind == NameKind::Function);
        if is_function && self.knows_names() && self.sees(0, "^") {
            return Err(power_of_function(&name, self.span()));
        }
        if is_function && self.knows_names() && self.sees_factor() {
            let usage = format!("{}({})", name.text, self.text_at(self.span()));
            return Err(Fault::at(self.span(), format!("`{}` needs brackets round what it takes", name.text))
                .hint(format!("write {usage}")));
        }
        Ok((self.raised(Term::of_name(&name))?, Vec::new()))
    }

    /// `word` itself, or else the first of the names that it consists of. The next token is then split into those.
    fn first_name_in(&mut self, word: &str) -> Result<String, Fault> {
        if !self.knows_names() || self.kind_of(word).is_some() {
            return Ok(word.to_owned());
        }
        let ways = splits(word, self.sees_bracket(1), &|name| self.kind_of(name));
        let span = self.span();
        let fault = || Fault::at(span, format!("`{word}` can be read in two ways"));
        match &ways[..] {
            [] => Ok(word.to_owned()),
            // Ecologists write Nt for N at the time t.
            [parts] if matches!(parts[..], [.., name, "t"] if self.kind_of(name) == Some(NameKind::Variable)) => {
                let at_present = parts[..parts.len() - 1].join("*");
                Err(fault().hint(format!("write {at_present} for its value at t, or {at_present}*t")))
            }
            [parts] => {
                self.split_next(parts);
                Ok(parts[0].to_owned())
            }
            [one, other, ..] => {
                let one = one.join("*");
                let other = other.join("*");
                Err(fault().hint(format!("write {one} or {other}")))
            }
        }
    }

    /// `name(...)` or `name[...]`.
    fn with_bracket(&mut self, name: Name, kind: Option<NameKind>) -> Result<Factors, Fault> {
        let outer_count = self.locals.len();
        if kind.is_none() && matches!(name.text.as_str(), "integral" | "root") {
            self.expect_dummy();
        }
        let bracket = self.bracket()?;
        self.locals.truncate(outer_count);
        if self.multiplies(&name, kind, &bracket)? {
            return Ok((Term::of_name(&name), vec![self.as_factor(bracket)?]));
        }
        let call = self.call(name, kind, bracket)?;
        Ok((self.raised(call)?, Vec::new()))
    }

    /// Makes the variable of an integral known to the formula that stands before it.
    fn expect_dummy(&mut self) {
        if let Some(comma) = self.first_comma_in_bracket()
            && let Token::Name(dummy) = self.peek(comma + 1)
            && self.kind_of(dummy).is_none()
        {
            self.locals.push((dummy.clone(), NameKind::Time));
        }
    }

    /// Moves past the `^2` of `x^2(t)`, if that comes next.
    fn power_before_bracket(&mut self) -> Result<Option<Term>, Fault> {
        let exponent = match (self.peek(0), self.peek(1)) {
            (&Token::Power(exponent), Token::Sign("(")) => exponent,
            (Token::Sign("^"), &Token::Number(exponent)) if self.sees(2, "(") => {
                self.bump();
                exponent
            }
            _ => return Ok(None),
        };
        Term::new(TermKind::Number(exponent), self.bump()).map(Some)
    }

    /// `x^2(t)` and `sin^2(t)`, which raise the value, or `x²(1 - x)`, which is a product.
    fn with_power_and_bracket(&mut self, name: Name, kind: Option<NameKind>, exponent: Term) -> Result<Factors, Fault> {
        let is_set_apart = self.is_after_space() || !self.text_at(exponent.span).is_ascii();
        let bracket = self.bracket()?;
        let span = name.span.to(bracket.span);
        if self.multiplies(&name, kind, &bracket)? {
            if !is_set_apart {
                return Err(self.two_extents('^', exponent.span, bracket.span));
            }
            return Ok((Term::binary(Binary::Pow, Term::of_name(&name), exponent)?, vec![self.as_factor(bracket)?]));
        }
        let is_inverse = exponent.kind == TermKind::Number(-1.0);
        if is_inverse && self.knows_names() && kind.is_none_or(|kind| kind == NameKind::Function) {
            return Err(power_of_function(&name, exponent.span));
        }
        let call = self.call(name, kind, bracket)?;
        let power = Term::new(TermKind::Binary(Binary::Pow, Box::new(call), Box::new(exponent)), span)?;
        Ok((power, Vec::new()))
    }

    /// Whether `bracket` is a factor after `name`. Refuses square brackets that look like an index or a time.
    fn multiplies(&self, name: &Name, kind: Option<NameKind>, bracket: &Bracket) -> Result<bool, Fault> {
        let role = role(&bracket.inside, &|name| self.kind_of(name));
        let is_factor = match kind {
            None | Some(NameKind::Function) => return Ok(false),
            Some(NameKind::Time | NameKind::Pi | NameKind::Index) => true,
            // An argument is a mere number, which has no past.
            Some(NameKind::Argument) => {
                role != BracketRole::Time && matches!(&bracket.inside[..], [one] if !is_lone(one))
            }
            Some(NameKind::Variable | NameKind::Value | NameKind::Clock) => role == BracketRole::Factor,
        };
        if is_factor || !bracket.is_square {
            return Ok(is_factor);
        }
        let span = name.span.to(bracket.span);
        let written = self.text_at(bracket.span);
        let mut letters = written.chars();
        letters.next();
        letters.next_back();
        let inside = letters.as_str();
        let fault = Fault::at(span, "this can be read in two ways");
        let name = &name.text;
        if role == BracketRole::Time {
            let look_up = format!("{name}({inside})");
            let hint = format!("write {look_up} for its value at that time, or {name}*({inside}) to multiply");
            Err(fault.hint(hint).fix(Fix::writing(span, &look_up)))
        } else {
            Err(fault.hint(format!("to multiply, write {name}*({inside}); `{name}` is defined with no index")))
        }
    }

    /// A bracket that holds one formula, with the power that follows it.
    fn as_factor(&mut self, Bracket { mut inside, span, .. }: Bracket) -> Result<Term, Fault> {
        let inner = inside.pop().ok_or_else(|| Fault::at(span, "this bracket is empty"))?;
        self.raised(Term { span, ..inner })
    }

    fn call(&self, mut name: Name, kind: Option<NameKind>, bracket: Bracket) -> Result<Term, Fault> {
        if kind.is_none() && name.text == "ifelse" {
            name.text = "if".to_owned();
        }
        let span = name.span.to(bracket.span);
        Term::new(TermKind::Call(name, bracket.inside), span)
    }
}

/// The refusal of `sin^-1(x)` and its like.
fn power_of_function(function: &Name, power: Span) -> Fault {
    let name = &function.text;
    Fault::at(function.span.to(power), "this can be read in two ways")
        .hint(format!("write {name}(...)^n for a power of its value; an inverse has a name of its own, such as asin"))
}
