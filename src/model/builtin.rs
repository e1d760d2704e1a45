//! The built-in models, and how to tell a changed copy of one.

use super::bundle::{builtin_text, builtin_texts};
use super::definition::Model;
use super::printing::Equation;
use crate::base::{Fault, Source};

pub(crate) fn builtin(id: &str) -> Result<Model, Fault> {
    Model::parse(Source::new(format!("{id}.model"), builtin_text(id)?))
}

/// The lines that make a claim or say whose it is.
fn claim_lines(text: &str) -> Vec<&str> {
    text.lines().map(str::trim).filter(|line| line.starts_with("source ") || line.starts_with("theorem")).collect()
}

impl Model {
    /// Whether it has the source and the theorems of a built-in model, but not its equations.
    pub fn has_borrowed_theorems(&self) -> bool {
        if self.theorems.is_empty() {
            return false;
        }
        let own_claims = claim_lines(&self.source.text);
        let lenders: Vec<Self> = builtin_texts()
            .filter(|(_, text)| claim_lines(text) == own_claims)
            .filter_map(|(id, _)| builtin(id).ok())
            .collect();
        !lenders.is_empty() && !lenders.iter().any(|lender| self.has_dynamics_of(lender))
    }

    /// Whether it has every equation of `other`'s dynamics, and as many pulses.
    fn has_dynamics_of(&self, other: &Self) -> bool {
        let own = self.dynamic_equations();
        other.pulses.len() == self.pulses.len() && other.dynamic_equations().iter().all(|line| own.contains(line))
    }

    fn dynamic_equations(&self) -> Vec<Equation> {
        self.equations(false).into_iter().filter(|line| !line.is_condition).collect()
    }
}
