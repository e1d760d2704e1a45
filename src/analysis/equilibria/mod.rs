//! Equilibria and flow.

pub(super) mod flow;
pub(super) mod roots;
pub(super) mod search;
