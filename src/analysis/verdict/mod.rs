//! **Decides the verdict**: a theorem's, where one applies, and otherwise the one computed in `fates`.
//! Growth when rare and this run are evidence beside it, and decide nothing.

mod decision;
mod gauge;

pub(in crate::analysis) use decision::Rulings;
pub(crate) use decision::{Basis, Judgement, Ruling, Verdict};
pub(crate) use gauge::Gauge;
