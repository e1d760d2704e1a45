//! The indexed variables whose members are too many for a colour each, and are drawn as shades of one.

use crate::base::Rich;
use crate::model::{Family, Model, Series};

/// The most members of one name that get a colour each.
pub(crate) const MOST_MEMBERS_APART: usize = 6;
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

/// Variables that are named, shown and hidden as one: the many members of an indexed name, or else a lone variable.
pub(crate) struct CurveGroup {
    pub series: Vec<usize>,
    /// What to call it beside its curves, and on an axis.
    pub caption: Rich,
    pub heading: Rich,
}

/// A series' label, without the indices that a member's ends in.
fn bare_label(series: &Series) -> &str {
    let indices = series.name.split_once('[').map(|(_, rest)| rest.trim_end_matches(']'));
    indices.and_then(|indices| series.label.strip_suffix(indices)?.strip_suffix(' ')).unwrap_or(&series.label)
}

impl CurveGroup {
    pub fn of_family(family: &Family, model: &Model) -> Self {
        let series: Vec<usize> = family.members.iter().map(|member| member.index).collect();
        let label = bare_label(&model.series[series[0]]);
        let symbol = family.symbol.clone();
        if label.is_empty() || series.iter().any(|member| bare_label(&model.series[*member]) != label) {
            return Self { series, caption: symbol.clone(), heading: symbol };
        }
        Self { series, caption: Rich::plain(label), heading: Rich::plain(label) + " " + &symbol }
    }

    pub fn of_series(index: usize, model: &Model) -> Self {
        let series = &model.series[index];
        let label = bare_label(series);
        if label == series.label {
            return Self { series: vec![index], caption: series.caption(), heading: series.heading() };
        }
        // A member needs its index in words only where its label is not its own, and no symbol follows.
        let is_shared = model.series.iter().any(|other| other.name != series.name && bare_label(other) == label);
        let caption = if is_shared { series.caption() } else { Rich::plain(label) };
        Self { series: vec![index], caption, heading: Rich::plain(label) + " " + &series.symbol }
    }

    pub fn is_many(&self) -> bool {
        self.series.len() > 1
    }
}

/// The variables in their order, with each crowd of many members in the place of its first.
pub(super) fn curve_groups(model: &Model, crowds: &[Family]) -> Vec<CurveGroup> {
    let mut is_grouped = vec![false; model.variables().len()];
    let mut groups = Vec::new();
    for crowd in crowds.iter().filter(|crowd| crowd.members.len() > MOST_MEMBERS_APART) {
        for member in &crowd.members {
            is_grouped[member.index] = true;
        }
        groups.push(CurveGroup::of_family(crowd, model));
    }
    let lone = (0..is_grouped.len()).filter(|series| !is_grouped[*series]);
    groups.extend(lone.map(|series| CurveGroup::of_series(series, model)));
    groups.sort_by_key(|group| group.series[0]);
    groups
}

/// The series across and up the phase plane at first. A crowd's first member meets the first variable of another name.
pub(super) fn usual_phase(model: &Model, crowds: &[Family]) -> [usize; 2] {
    let first_crowd = crowds.iter().find(|crowd| crowd.members.iter().any(|member| member.index == 0));
    let other = first_crowd.and_then(|crowd| {
        (0..model.variables().len()).find(|series| crowd.members.iter().all(|member| member.index != *series))
    });
    [0, other.unwrap_or(1.min(model.series.len() - 1))]
}
