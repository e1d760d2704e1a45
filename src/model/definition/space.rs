//! The line that a model's populations are spread along.

use crate::base::{Rich, Span};
use crate::model::formulas::Expr;

#[derive(Clone, Debug)]
pub(crate) struct Space {
    /// What the place is called, such as `x`.
    pub name: String,
    pub symbol: Rich,
    pub ends: [Expr; 2],
    /// Where each end is written.
    pub spans: [Span; 2],
    /// The ends are joined.
    pub is_ring: bool,
    /// For each state, the value that it is held at on the left and on the right. With none, its slope is 0 there.
    pub boundaries: Vec<[Option<Expr>; 2]>,
}
