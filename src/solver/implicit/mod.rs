//! The implicit step for stiff stretches: Radau IIA with five stages.
//!
//! `radau` is the method as data, `newton` solves its equations until `convergence`, and `stiffness` says when it is
//! needed. `sparse` does the job of `newton` for many unknowns, with their `pattern` ordered into a `band`.

mod band;
mod convergence;
mod newton;
mod pattern;
mod radau;
mod sparse;
mod stiffness;

pub(super) use newton::RadauStep;
pub(super) use stiffness::{MOST_IMPLICIT_STATES, Stiffness};

pub(super) use pattern::Pattern;
pub(super) use sparse::{SparseRadau, SparseSystem};
