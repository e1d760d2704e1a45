//! Whether a model is a matrix model: generations in which each state is a weighted sum of the present ones.

use super::model::Model;
use crate::language::{Binary, Unary};
use crate::model::formulas::{Expr, Symbol};

/// A larger matrix could not be read in a plot.
const MOST_STAGES: usize = 100;

impl Model {
    pub fn is_matrix_model(&self) -> bool {
        let is_plain = self.has_generations && self.space.is_none() && self.pulses.is_empty();
        let mut known = vec![None; self.quantities.len()];
        is_plain
            && (2..=MOST_STAGES).contains(&self.states.len())
            && self.states.iter().all(|state| self.is_linear(state.next_value(), &mut known))
    }

    /// `known` has the answer for each quantity that was met.
    fn is_linear(&self, expr: &Expr, known: &mut [Option<bool>]) -> bool {
        let is_factor = |part: &Expr| !self.uses(part).state;
        match expr {
            Expr::Number(value) => *value == 0.0,
            Expr::Read(Symbol::State(_)) => true,
            Expr::LookUp { symbol, time, .. } => **time == Expr::Time && self.is_linear(&Expr::Read(*symbol), known),
            Expr::Read(Symbol::Quantity(index)) => {
                let answer = known[*index].unwrap_or_else(|| self.is_linear(&self.quantities[*index].formula, known));
                *known[*index].insert(answer)
            }
            Expr::Unary(Unary::Neg, a) => self.is_linear(a, known),
            Expr::Binary(op, pair) => match (op, &**pair) {
                (Binary::Add | Binary::Sub, [a, b]) => self.is_linear(a, known) && self.is_linear(b, known),
                (Binary::Mul | Binary::Div, [a, b]) if is_factor(b) => self.is_linear(a, known),
                (Binary::Mul, [a, b]) => is_factor(a) && self.is_linear(b, known),
                _ => false,
            },
            _ => false,
        }
    }
}
