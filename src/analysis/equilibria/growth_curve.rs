//! The rate of a lone state against its level, and the named gains and losses that it is the sum of.

use crate::analysis::setup::Setup;
use crate::eval::Dynamics;
use crate::language::{Binary, Unary};
use crate::model::{Expr, Model, Symbol};

/// For a model with one state and no memory, with the coefficients frozen at one time.
pub(crate) struct GrowthCurve {
    dynamics: Dynamics,
    t: f64,
    /// The series that the rate adds or subtracts as they stand.
    pub terms: Vec<usize>,
}

impl GrowthCurve {
    pub fn new(setup: &Setup, t: f64) -> Self {
        Self { dynamics: setup.dynamics(), t, terms: named_terms(&setup.model) }
    }

    pub fn rate(&mut self, level: f64) -> f64 {
        let mut rate = [0.0];
        self.dynamics.rates(self.t, &[level], &mut rate);
        rate[0]
    }

    /// The value of each of [`Self::terms`].
    pub fn terms_at(&self, level: f64) -> Vec<f64> {
        if self.terms.is_empty() {
            return Vec::new();
        }
        let mut steady = self.dynamics.steady();
        steady.rates(self.t, &[level]);
        let outputs = steady.outputs();
        self.terms.iter().map(|series| outputs[*series]).collect()
    }
}

/// The series that the first state's rate adds or subtracts as they stand.
pub(crate) fn named_terms(model: &Model) -> Vec<usize> {
    let mut terms = Vec::new();
    let mut unseen = vec![&model.states[0].rate];
    while let Some(expr) = unseen.pop() {
        if matches!(expr, Expr::Binary(Binary::Add | Binary::Sub, _) | Expr::Unary(Unary::Neg, _)) {
            unseen.extend(expr.children());
        } else if let Expr::Read(symbol @ Symbol::Quantity(_)) = expr {
            terms.extend(model.series.iter().position(|series| series.source == *symbol));
        }
    }
    terms.sort_unstable();
    terms.dedup();
    terms
}
