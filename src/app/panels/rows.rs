//! The rows of the left panel: one for each plain name, and one for all the members of an indexed name.

use std::collections::HashSet;
use std::sync::Arc;

use egui::{Context, Id};

use crate::app::widgets::{GridLayout, Stops};
use crate::base::Rich;
use crate::language::Binary;
use crate::model::{Expr, Family, Model, Symbol};
use crate::scenario::Scenario;

pub(super) enum Row {
    /// The index of a parameter or of a state.
    Single(usize),
    Family(FamilyRow),
}

pub(super) struct FamilyRow {
    /// What screen readers call its grid.
    pub name: String,
    pub symbol: Rich,
    /// The indices of its parameters or of its states, in the order of the grid.
    pub members: Vec<usize>,
    pub layout: GridLayout,
    /// The entry that has the slider until the user chooses another.
    first_choice: usize,
    /// Where egui's memory has the user's choice.
    choice_id: Id,
}

pub(super) struct Rows {
    model: Arc<Model>,
    pub parameters: Vec<Row>,
    pub starts: Vec<Row>,
    pub has_past: bool,
    /// The parameters that count generations.
    whole: HashSet<usize>,
}

impl Row {
    /// The parameter or the state that has a slider now.
    pub fn in_sight(&self, context: &Context) -> usize {
        match self {
            Self::Single(index) => *index,
            Self::Family(family) => family.members[family.chosen(context)],
        }
    }
}

impl FamilyRow {
    /// The entry that has the slider.
    pub fn chosen(&self, context: &Context) -> usize {
        context.data(|data| data.get_temp(self.choice_id)).unwrap_or(self.first_choice)
    }

    pub fn choose(&self, context: &Context, entry: usize) {
        context.data_mut(|data| data.insert_temp(self.choice_id, entry));
    }
}

impl Rows {
    /// They are worked out once for each model, and kept in egui's memory.
    pub fn of(context: &Context, scenario: &Scenario) -> Arc<Self> {
        let id = Id::unique("rows of controls");
        let known = context.data(|data| data.get_temp::<Arc<Self>>(id));
        known.filter(|rows| Arc::ptr_eq(&rows.model, &scenario.model)).unwrap_or_else(|| {
            let rows = Arc::new(Self::new(scenario));
            context.data_mut(|data| data.insert_temp(id, rows.clone()));
            rows
        })
    }

    fn new(scenario: &Scenario) -> Self {
        let Scenario { model, settings, lesson, view, .. } = scenario;
        let is_taught = |index: usize| {
            let is_moved =
                lesson.steps.iter().any(|step| step.settings.parameters[index] != settings.parameters[index]);
            is_moved || view.dials.iter().flatten().any(|dial| dial.parameter == index)
        };
        let parameter_families =
            model.parameter_families().into_iter().filter_map(|family| family_row(family, "entries", Some, is_taught));
        let state_of = |series: usize| match model.series[series].source {
            Symbol::State(state) => Some(state),
            Symbol::Parameter(_) | Symbol::Quantity(_) => None,
        };
        let start_families =
            model.series_families().into_iter().filter_map(|family| family_row(family, "starts", state_of, |_| false));
        Self {
            model: model.clone(),
            parameters: in_model_order(model.parameters.len(), parameter_families.collect()),
            starts: in_model_order(model.states.len(), start_families.collect()),
            has_past: model.reads_the_past(),
            whole: if model.has_generations { delays(model) } else { HashSet::new() },
        }
    }

    pub fn stops_of(&self, parameter: usize) -> Stops {
        if self.whole.contains(&parameter) { Stops::Whole } else { Stops::Any }
    }
}

/// `None` if fewer than two members have an index by `index_of`. The first that `is_taught` begins with the slider.
fn family_row(
    family: Family,
    contents: &str,
    index_of: impl Fn(usize) -> Option<usize>,
    is_taught: impl Fn(usize) -> bool,
) -> Option<FamilyRow> {
    let (members, places): (Vec<usize>, Vec<&[i64]>) =
        family.members.iter().filter_map(|member| Some((index_of(member.index)?, member.places.as_slice()))).unzip();
    if members.len() < 2 {
        return None;
    }
    let name = format!("{} {contents}", family.name);
    let first_choice = members.iter().position(|index| is_taught(*index)).unwrap_or(0);
    Some(FamilyRow {
        // A choice outlasts an edit of the model, unless the family changes its size.
        choice_id: Id::unique(("chosen entry", &name, members.len(), first_choice)),
        name,
        symbol: family.symbol.clone(),
        layout: GridLayout::of(&places),
        members,
        first_choice,
    })
}

/// The rows of `count` parameters or states. A family stands where its first member does.
fn in_model_order(count: usize, families: Vec<FamilyRow>) -> Vec<Row> {
    let in_families: HashSet<usize> = families.iter().flat_map(|family| &family.members).copied().collect();
    let mut rows: Vec<Row> = (0..count).filter(|index| !in_families.contains(index)).map(Row::Single).collect();
    rows.extend(families.into_iter().map(Row::Family));
    rows.sort_by_key(|row| match row {
        Row::Single(index) => *index,
        Row::Family(family) => family.members[0],
    });
    rows
}

/// The parameters that are added to the time of a look-up, or taken from it.
fn delays(model: &Model) -> HashSet<usize> {
    let rates = model.states.iter().map(|state| &state.rate);
    let quantities = model.quantities.iter().map(|quantity| &quantity.formula);
    let assignments = model.pulses.iter().flat_map(|pulse| &pulse.assignments).map(|(_, value)| value);
    let mut pending: Vec<&Expr> = rates.chain(quantities).chain(assignments).collect();
    let mut terms = Vec::new();
    while let Some(expr) = pending.pop() {
        if let Expr::LookUp { time, .. } = expr
            && model.uses(expr).state
        {
            terms.push(time.as_ref());
        }
        pending.extend(expr.children());
    }

    let mut parameters = HashSet::new();
    let mut followed = HashSet::new();
    while let Some(term) = terms.pop() {
        if let Expr::Binary(Binary::Add | Binary::Sub, pair) = term {
            terms.extend(pair.iter());
        } else if let Expr::Read(Symbol::Parameter(index)) = term {
            parameters.insert(*index);
        } else if let Expr::Read(Symbol::Quantity(index)) = term
            && followed.insert(*index)
        {
            terms.push(&model.quantities[*index].formula);
        }
    }
    parameters
}
