//! Writes one of XPPAUT's formulas in our language, with its functions written out.

use std::collections::HashMap;

use super::{Meaning, Translator, number, refusal};
use crate::base::{Fault, Span};
use crate::language::{Binary, Name, Term, TermKind, Unary};

/// Functions written out may grow to this many characters in all, and go this deep.
pub(super) const ROOM: usize = 8_000_000;
const MAX_DEPTH: usize = 400;

/// XPPAUT's name, ours, and the number of arguments.
#[rustfmt::skip]
pub(super) const FUNCTIONS: [(&str, &str, usize); 24] = [
    ("sin", "sin", 1), ("cos", "cos", 1), ("tan", "tan", 1), ("asin", "asin", 1), ("acos", "acos", 1),
    ("atan", "atan", 1), ("sinh", "sinh", 1), ("cosh", "cosh", 1), ("tanh", "tanh", 1), ("exp", "exp", 1),
    ("ln", "ln", 1), ("log", "ln", 1), ("log10", "log10", 1), ("sqrt", "sqrt", 1), ("abs", "abs", 1),
    ("heav", "heav", 1), ("sign", "sign", 1), ("flr", "floor", 1), ("ceil", "ceil", 1), ("atan2", "atan2", 2),
    ("mod", "mod", 2), ("min", "min", 2), ("max", "max", 2), ("if", "if", 3),
];
const RANDOM: [&str; 3] = ["ran", "normal", "poisson"];
const LACKING: [&str; 10] =
    ["besselj", "bessely", "besseli", "erf", "erfc", "lgamma", "shift", "ishift", "del_shft", "hom_bcs"];

/// A formula in our language, and how tightly it binds.
#[derive(Clone)]
pub(super) struct Written(pub String, pub u8);

pub(super) const SUM: u8 = 4;
const ATOM: u8 = 7;

impl Written {
    pub fn bound(&self, least: u8) -> String {
        if self.1 < least { format!("({})", self.0) } else { self.0.clone() }
    }
}

/// Names that stand for something else: a function's arguments, and what an event has already assigned.
pub(super) type Bindings = HashMap<String, Written>;

impl Translator<'_> {
    fn name(&mut self, name: &str, span: Span, arguments: &Bindings) -> Result<Written, Fault> {
        let key = name.to_lowercase();
        if let Some(bound) = arguments.get(&key).or(self.assigned.get(&key)) {
            return Ok(bound.clone());
        }
        match self.find(name) {
            Some((.., Meaning::Function(..))) => {
                Err(Fault::at(span, format!("`{name}` is a function, and needs its arguments")))
            }
            Some((place, ours, meaning)) => {
                if matches!(meaning, Meaning::Fixed(_)) && self.fixed.is_some_and(|user| user < place) {
                    self.warnings.push((span, format!("`{name}` is read before it is computed; XPPAUT takes its last value, and trophic its present one")));
                }
                Ok(Written(ours, ATOM))
            }
            None if key == "t" || key == "pi" => Ok(Written(key, ATOM)),
            None => {
                let known = self.file.definitions.iter().map(|(name, _)| name.text.as_str());
                Err(Fault::at(span, format!("unknown name `{name}`")).suggest(name, known))
            }
        }
    }

    fn call(&mut self, name: &Name, given: &[Written]) -> Result<Written, Fault> {
        let key = name.text.to_lowercase();
        let takes = |count: usize| match given.len() == count {
            true => Ok(()),
            false => Err(Fault::at(name.span, format!("`{}` takes {count} arguments, not {}", name.text, given.len()))),
        };
        if let Some((.., Meaning::Function(names, body))) = self.find(&key) {
            takes(names.len())?;
            let named = names.iter().map(|name| name.text.to_lowercase()).zip(given.iter().cloned());
            return self.term(body, &named.collect());
        }
        if let Some((_, ours, count)) = FUNCTIONS.iter().find(|(theirs, ..)| *theirs == key) {
            takes(*count)?;
            let parts: Vec<&str> = given.iter().map(|part| part.0.as_str()).collect();
            if key == "mod" && parts[1].starts_with('-') {
                return Err(refusal(name.span, "`mod` by a negative number"));
            }
            return Ok(Written(format!("{ours}({})", parts.join(", ")), ATOM));
        }
        if key == "delay" {
            takes(2)?;
            let is_variable = |(place, ours): &(usize, String)| {
                *ours == given[0].0 && matches!(self.file.definitions[*place].1, Meaning::Rate(_))
            };
            if !self.names.values().any(is_variable) {
                return Err(Fault::at(name.span, "the first argument of `delay` must be a variable with an equation"));
            }
            self.delayed.insert(given[0].0.clone());
            return Ok(Written(format!("{}(t - {})", given[0].0, given[1].bound(SUM + 1)), ATOM));
        }
        Err(match key.as_str() {
            key if RANDOM.contains(&key) => refusal(name.span, &format!("noise (`{key}`)")),
            key if LACKING.contains(&key) => refusal(name.span, &format!("function `{key}`")),
            _ => Fault::at(name.span, format!("unknown function `{}`", name.text)),
        })
    }

    pub(super) fn term(&mut self, term: &Term, arguments: &Bindings) -> Result<Written, Fault> {
        let too_large =
            || Fault::at(term.span, "with its functions written out, this is too long, or a function calls itself");
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(too_large());
        }
        let parts: Vec<Written> =
            term.kind.operands().map(|operand| self.term(operand, arguments)).collect::<Result<_, _>>()?;
        let written = match &term.kind {
            TermKind::Number(value) => Written(number(*value), ATOM),
            TermKind::Name(name) | TermKind::Without(Name { text: name, .. }) => {
                self.name(name, term.span, arguments)?
            }
            TermKind::Call(name, _) => self.call(name, &parts)?,
            TermKind::Unary(Unary::Not, _) => Written(format!("not {}", parts[0].bound(SUM)), 2),
            TermKind::Unary(..) => Written(format!("-{}", parts[0].bound(SUM + 2)), SUM + 1),
            TermKind::Binary(op, a, b) => self.binary(*op, [a, b], &parts),
        };
        (self.room, self.depth) =
            (self.room.checked_sub(written.0.len().div_ceil(4)).ok_or_else(too_large)?, self.depth - 1);
        Ok(written)
    }

    fn binary(&mut self, op: Binary, operands: [&Term; 2], parts: &[Written]) -> Written {
        let is_bare_comparison =
            |term: &&Term| matches!(term.kind, TermKind::Binary(op, ..) if op.comparison_sign().is_some());
        if op.comparison_sign().is_none()
            && !matches!(op, Binary::And | Binary::Or)
            && operands.iter().any(is_bare_comparison)
        {
            self.doubts.extend(operands.into_iter().filter(is_bare_comparison).map(|term| term.span));
        }

        let (sign, own, least) = match op {
            Binary::Or => (" or ", 0, [0, 1]),
            Binary::And => (" and ", 1, [1, 2]),
            Binary::Add => (" + ", SUM, [SUM, SUM + 1]),
            Binary::Sub => (" - ", SUM, [SUM, SUM + 1]),
            Binary::Mul => ("*", SUM + 1, [SUM + 1, SUM + 2]),
            Binary::Div => ("/", SUM + 1, [SUM + 1, SUM + 2]),
            Binary::Pow => ("^", SUM + 2, [ATOM; 2]),
            Binary::Less => (" < ", 3, [SUM; 2]),
            Binary::Greater => (" > ", 3, [SUM; 2]),
            Binary::LessOrEqual => (" <= ", 3, [SUM; 2]),
            Binary::GreaterOrEqual => (" >= ", 3, [SUM; 2]),
            Binary::Equal => (" == ", 3, [SUM; 2]),
            _ => (" != ", 3, [SUM; 2]),
        };
        Written(format!("{}{sign}{}", parts[0].bound(least[0]), parts[1].bound(least[1])), own)
    }

    pub(super) fn plain(&mut self, term: &Term) -> Result<String, Fault> {
        Ok(self.term(term, &Bindings::new())?.0)
    }
}
