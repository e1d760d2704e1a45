//! The implicit step for stiff stretches: Radau IIA with five stages.
//!
//! `radau` is the method as data, `newton` solves its equations, and `stiffness` says when it is needed.

mod newton;
mod radau;
mod stiffness;

pub(super) use newton::RadauStep;
pub(super) use stiffness::{MOST_IMPLICIT_STATES, Stiffness};
