//! Where a system with constant coefficients rests, and how it moves around there.
//!
//! In import order: `roots` (of the characteristic equation), `equilibrium`, `search`, and `flow`
//! (the direction field and the nullclines).

mod equilibrium;
mod flow;
mod roots;
mod search;

pub(crate) use equilibrium::{Equilibrium, NoEquilibria};
pub(crate) use flow::{Flow, NoFlow};
pub(crate) use search::equilibria;
pub(super) use search::search_equilibria;
