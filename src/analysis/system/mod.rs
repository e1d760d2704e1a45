//! A model as it is in the long run, with the structure that its equations have.
//!
//! A *lineage* is a smallest set of states that stays at 0 once it is there. A *stock* is a population
//! that a harvest takes through 0. A *face* is the system with some states at 0.
//!
//! In import order: `late` (once every transient is over), `scales` (the sizes that the equations suggest),
//! `totals` (what they conserve), `lineages`, and `prepared` (the [`System`] that holds them all).

mod late;
mod lineages;
mod prepared;
mod scales;
mod totals;

pub(super) use late::Freeze;
pub(crate) use late::{NoLateForm, Transient};
pub(crate) use lineages::unnamed_populations;
pub(super) use lineages::{blocks, is_overdrawn, lineages, without};
pub(super) use prepared::{Face, Surroundings, System, constant_beginning};
pub(super) use totals::Total;
