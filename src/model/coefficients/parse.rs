//! Text to a shape, or to a number.

use super::recognise;
use super::shape::Shape;
use crate::base::{Fault, Source, Span};
use crate::language::{Term, Vocabulary, parse_formula};
use crate::model::formulas::{Formula, Names, inline_nameless};

/// Reads a number, which may be written as a formula such as `2*pi`.
pub(crate) fn number_from(source: &Source) -> Result<f64, Fault> {
    let whole = Span::new(0, source.text.len());
    Shape::parse(source)?.number().map_err(|fault| fault.relocate(whole).within(source))
}

impl Shape {
    /// Reads a number or a formula in t. One that is a wave or two gets a wave's parts.
    pub fn parse(source: &Source) -> Result<Self, Fault> {
        let shape = parse_formula(&source.text, &Vocabulary::default()).and_then(|term| Self::from_term(&term, source));
        shape.map_err(|fault| fault.within(source))
    }

    /// Reads a formula in t that stays a formula.
    pub fn parse_free(source: &Source) -> Result<Self, Fault> {
        let shape =
            parse_formula(&source.text, &Vocabulary::default()).and_then(|term| Self::free_from_term(&term, source));
        shape.map_err(|fault| fault.within(source))
    }

    /// The shape of a formula that no one has typed, and that is never shown.
    pub fn of_formula(formula: Formula) -> Self {
        recognise::shape_of(&formula).unwrap_or_else(|| Self::free(String::new(), formula))
    }

    pub(in crate::model) fn from_term(term: &Term, source: &Source) -> Result<Self, Fault> {
        let free = Self::free_from_term(term, source)?;
        Ok(recognise::shape_of(&free.template()).unwrap_or(free))
    }

    fn free_from_term(term: &Term, source: &Source) -> Result<Self, Fault> {
        let expr = Names::default().resolve(term, source)?;
        match inline_nameless(&expr) {
            None => Err(Fault::at(term.span, "only a number or a plain formula in t can stand here")),
            Some(Formula::Number(x)) if !x.is_finite() => Err(Fault::at(term.span, "this is not a finite number")),
            Some(formula) => Ok(Self::free(term.text(source), formula)),
        }
    }
}
