//! Writes a model with indices out, so that all later layers see plain names such as `a[1,2]`.
//!
//! A *member* is an indexed name with a value for each index, and a *binding* gives some indices their values.
//! In import order: `ranges` (the indices), `formulas` (one formula under a binding), and `statements`.

mod formulas;
mod ranges;
mod statements;

pub(crate) use ranges::{Indices, SUM, split_member};
pub(crate) use statements::write_out;
