//! What the analysis has found, as whole sentences.

mod card;
mod equilibria;

pub(crate) use card::{ASSUMES, Card, Gauge, mark, meaning};
pub(crate) use equilibria::{no_equilibria_fault, no_equilibria_remark};
