//! The implicit step for stiff stretches: Radau IIA with five stages.
//!
//! `radau` is the method as data, `newton` solves its equations until `convergence`, and `stiffness` says when it is
//! needed. `sparse` does the job of `newton` for many unknowns, with their `pattern` ordered into a `band`.
//! `large` hands it a model with many states.

mod band;
mod convergence;
mod large;
mod newton;
mod pattern;
mod radau;
mod sparse;
mod stiffness;

pub(super) use newton::RadauStep;
pub(super) use stiffness::{MOST_IMPLICIT_STATES, Stiffness};

pub(super) use pattern::Pattern;
pub(super) use sparse::{SparseRadau, SparseSystem};

pub(super) use large::{LargeStep, sparse_method};
