//! What a model and its settings consist of. The room `checking` fills these in.

mod claims;
mod dynamics;
mod families;
mod linear;
mod model;
mod settings;
mod space;

pub(crate) use claims::{Assumption, Bound, Clause, Population, Rival, Theorem};
pub(crate) use dynamics::{Delay, Parameter, Pulse, Quantity, Series, State};
pub(crate) use families::Family;
pub(crate) use model::Model;
pub(crate) use settings::{Initial, InitialFormula, Settings};

pub(crate) use space::Space;
