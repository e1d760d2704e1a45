//! Whether a population can invade: its `growth` when rare, and the `populations` of a model that names none.

mod growth;
mod populations;

pub(super) use growth::growth;
pub(crate) use growth::{Growth, Invasion, NoGrowthRate};
pub(crate) use populations::unnamed_populations;
