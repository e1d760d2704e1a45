//! The indexed variables whose members are too many for a colour each, and are drawn as shades of one.

use crate::model::{Family, Model};

/// The most members of one name that get a colour each.
const MOST_MEMBERS_APART: usize = 6;
/// The palette has this many colours, so among more variables even a small family must share one.
const MOST_VARIABLES_APART: usize = 7;

/// The indexed names among the variables, if they have several members.
pub(crate) fn variable_families(model: &Model) -> Vec<Family> {
    let mut families = model.series_families();
    for family in &mut families {
        family.members.retain(|member| model.series[member.index].is_variable);
    }
    families.retain(|family| family.members.len() > 1);
    families
}

/// The families whose members share a colour.
pub(super) fn crowds(model: &Model) -> Vec<Family> {
    let mut families = variable_families(model);
    if model.variables().len() <= MOST_VARIABLES_APART {
        families.retain(|family| family.members.len() > MOST_MEMBERS_APART);
    }
    families
}
