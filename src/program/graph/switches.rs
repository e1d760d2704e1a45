//! Event functions: the formulas by which the solver sees a jump, a kink or a sharp peak coming.

use std::collections::BTreeSet;

use super::dag::Graph;
use super::needs::Needs;
use super::node::{Id, Node, TIME};
use crate::language::{Binary, Unary};
use crate::model::Formula;

/// The most operations in a formula that is searched.
const MAX_SIZE: usize = 2000;
/// A lower power leaves flanks so wide that error control notices them.
const STEEP_POWER: f64 = 4.0;

impl Graph {
    /// The jumps and kinks of `roots` that can be foreseen from `variable`, which is t or a dummy.
    pub fn switches(&self, roots: &[Id], variable: Id) -> Vec<Formula> {
        let mut found = Vec::new();
        for id in self.closure(roots) {
            if self.jumps_or_kinks(id)
                && self.follows(id, variable)
                && let Some(switch) = self.formula_in(variable, id).and_then(|formula| formula.switch())
                && !found.contains(&switch)
            {
                found.push(switch);
            }
        }
        found
    }

    /// The jumps and kinks that cannot be foreseen, and the nodes of the states and of the past that they read.
    pub fn watched(&self, roots: &[Id]) -> (Vec<Formula>, Vec<Id>) {
        let mut found = Vec::new();
        let mut inputs = BTreeSet::new();
        for id in self.closure(roots) {
            let needs = self.needs(id);
            let is_unforeseen = needs.any_of(Needs::STATE | Needs::PAST | Needs::QUADRATURE);
            if is_unforeseen && !needs.any_of(Needs::DUMMIES) && self.jumps_or_kinks(id) {
                let mut extractor = FormulaExtractor {
                    graph: self,
                    variable: TIME,
                    room: MAX_SIZE,
                    changing_inputs: Some(&mut inputs),
                };
                if let Some(switch) = extractor.formula(id).and_then(|formula| formula.switch()) {
                    found.push(switch);
                }
            }
        }
        (found, inputs.into_iter().collect())
    }

    /// A level for each operation under `roots` that can turn a gentle course of `variable` into a
    /// sharp one, though it is smooth. It is about the logarithm of that operation's size.
    pub fn levels(&self, roots: &[Id], variable: Id) -> Vec<Formula> {
        let varying = self.closure(roots).into_iter().filter(|id| self.follows(*id, variable));
        varying.filter_map(|id| self.level(id, variable)).collect()
    }

    fn level(&self, id: Id, variable: Id) -> Option<Formula> {
        match self.node(id) {
            Node::Unary(Unary::Exp | Unary::Tanh | Unary::Sinh, a) => self.formula_in(variable, a),
            Node::Unary(Unary::Cosh, a) => Some(self.formula_in(variable, a)?.unary(Unary::Abs)),
            Node::Binary(Binary::Pow, base, power) if self.value(power).is_none_or(|x| x.abs() >= STEEP_POWER) => {
                let base = self.formula_in(variable, base)?;
                let power = self.formula_in(variable, power)?;
                let is_steep =
                    power.clone().unary(Unary::Abs).binary(Binary::GreaterOrEqual, Formula::Number(STEEP_POWER));
                let logarithm = power * base.unary(Unary::Abs).unary(Unary::Ln);
                Some(is_steep.select(logarithm, Formula::Number(0.0)))
            }
            Node::Time
            | Node::Place
            | Node::Grid(..)
            | Node::State(_)
            | Node::Slot(_)
            | Node::Width(_)
            | Node::Number(_)
            | Node::Dummy(_)
            | Node::Past { .. }
            | Node::Unary(..)
            | Node::Binary(..)
            | Node::If(..)
            | Node::Sampled(..)
            | Node::Integral(_) => None,
        }
    }

    /// Whether the node's own operation has jumps or kinks. Those of an `if` are its condition's.
    fn jumps_or_kinks(&self, id: Id) -> bool {
        match self.node(id) {
            Node::Unary(op, _) => Formula::Time.unary(op).switch().is_some(),
            Node::Binary(op, ..) => Formula::Time.binary(op, Formula::Time).switch().is_some(),
            Node::Sampled(..) => true,
            Node::Time
            | Node::Place
            | Node::Grid(..)
            | Node::State(_)
            | Node::Slot(_)
            | Node::Width(_)
            | Node::Number(_)
            | Node::Dummy(_)
            | Node::Past { .. }
            | Node::If(..)
            | Node::Integral(_) => false,
        }
    }

    /// `id` as a formula in `variable`, if nothing else in it changes meanwhile.
    fn formula_in(&self, variable: Id, id: Id) -> Option<Formula> {
        FormulaExtractor { graph: self, variable, room: MAX_SIZE, changing_inputs: None }.formula(id)
    }
}

/// Writes a node out as a formula in `variable`. The registers that stay fixed meanwhile become its inputs.
struct FormulaExtractor<'a> {
    graph: &'a Graph,
    variable: Id,
    /// How many more operations may be written.
    room: usize,
    /// Gathers the inputs that do change. Without it, such an input ends the attempt.
    changing_inputs: Option<&'a mut BTreeSet<Id>>,
}

impl FormulaExtractor<'_> {
    fn formula(&mut self, id: Id) -> Option<Formula> {
        self.room = self.room.checked_sub(1)?;
        if id == self.variable {
            return Some(Formula::Time);
        }
        if self.is_fixed(id) {
            return Some(Formula::Input(id));
        }
        Some(match self.graph.node(id) {
            Node::Unary(op, a) => self.formula(a)?.unary(op),
            // As a square, its interval has no negative part.
            Node::Binary(Binary::Mul, a, b) if a == b => self.formula(a)?.binary(Binary::Pow, Formula::Number(2.0)),
            Node::Binary(op, a, b) => self.formula(a)?.binary(op, self.formula(b)?),
            Node::If(condition, yes, no) => self.formula(condition)?.select(self.formula(yes)?, self.formula(no)?),
            Node::Sampled(index, time) => self.formula(time)?.sampled(&self.graph.readings[index]),
            Node::Time
            | Node::Place
            | Node::Grid(..)
            | Node::State(_)
            | Node::Slot(_)
            | Node::Width(_)
            | Node::Number(_)
            | Node::Dummy(_)
            | Node::Past { .. }
            | Node::Integral(_) => {
                self.changing_inputs.as_mut()?.insert(id);
                Formula::Input(id)
            }
        })
    }

    /// While t runs, only constants stay fixed. While a dummy runs, so does all outside it.
    fn is_fixed(&self, id: Id) -> bool {
        if self.variable == TIME {
            self.graph.is_constant(id)
        } else {
            self.graph.needs(id).is_outside(self.graph.needs(self.variable))
        }
    }
}
