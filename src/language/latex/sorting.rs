//! Sorts the clauses of a system by their kind: rates, jumps, values and conditions.

use std::collections::BTreeSet;

use super::atoms::{Atom, EQUALS, Relation, at_relation, family, span_of};
use super::heads::Head;
use super::rows::{Clause, Row, is_label, is_worded_pulse};
use crate::base::{Fault, Span};

const MOST_CONDITIONS: usize = 40;

/// A clause that says when or for what an equation holds, such as `t \ne nT` or `n = 1, 2, \dots`.
#[derive(Clone, Copy)]
pub(super) struct Condition<'a> {
    pub atoms: &'a [Atom],
    /// The further items, if it begins a list.
    pub more: &'a [Clause],
}

/// The right side of an equation.
#[derive(Clone, Copy)]
pub(super) struct RightSide<'a> {
    pub atoms: &'a [Atom],
    /// The `=`, which is blamed if nothing follows it.
    pub sign: Span,
}

pub(super) enum Change<'a> {
    Rate { factor: &'a [Atom] },
    Jump { is_difference: bool, time: Option<&'a [Atom]> },
}

/// A rate or a jump.
pub(super) struct Dynamic<'a> {
    pub variable: String,
    pub change: Change<'a>,
    pub left: Span,
    pub right: RightSide<'a>,
    pub conditions: Vec<Condition<'a>>,
}

/// Rates or jumps that stand together, one for each of their variables. A condition on one may be meant for all.
pub(super) struct Group<'a> {
    pub members: Vec<Dynamic<'a>>,
    /// The conditions that have a row of their own among them.
    pub loose: Vec<Condition<'a>>,
    block: usize,
}

/// `name = ...` or `name(...) = ...`: a start, a history, a value, a quantity or a function.
pub(super) struct Value<'a> {
    pub name: String,
    pub bracket: Option<&'a [Atom]>,
    pub left: Span,
    pub right: RightSide<'a>,
}

#[derive(Default)]
pub(super) struct System<'a> {
    pub rates: Vec<Group<'a>>,
    pub jumps: Vec<Group<'a>>,
    pub worded_pulses: Vec<&'a [Atom]>,
    pub values: Vec<Value<'a>>,
    pub conditions: Vec<Condition<'a>>,
    /// Words among the equations.
    pub labels: Vec<Span>,
    pub variables: BTreeSet<String>,
    /// The last rate or jump was a jump.
    is_among_jumps: bool,
}

impl<'a> Condition<'a> {
    pub fn span(&self) -> Span {
        let own = span_of(self.atoms);
        self.more.last().map_or(own, |last| own.to(span_of(last)))
    }

    /// The name, the relation and the rest, if it begins with one name, as `t = nT` does.
    pub fn about(&self) -> Option<(String, Relation, &'a [Atom])> {
        let ([name], sign, right) = at_relation(self.atoms)? else {
            return None;
        };
        Some((name.name()?, sign.relation()?, right))
    }
}

impl<'a> Group<'a> {
    pub fn conditions(&self) -> impl Iterator<Item = &Condition<'a>> {
        self.members.iter().flat_map(|member| &member.conditions).chain(&self.loose)
    }
}

/// Each clause that has a relation, with the items of a list that follow it.
pub(super) fn statements(clauses: &[Clause]) -> Vec<Condition<'_>> {
    let mut statements = Vec::new();
    for (place, clause) in clauses.iter().enumerate().filter(|(_, clause)| at_relation(clause).is_some()) {
        let after = &clauses[place + 1..];
        let length = after.iter().position(|next| at_relation(next).is_some() || is_label(next)).unwrap_or(after.len());
        statements.push(Condition { atoms: clause, more: &after[..length] });
    }
    statements
}

impl<'a> System<'a> {
    /// `known` are the variables of the text that the system is pasted into.
    pub fn of(rows: &'a [Row], known: BTreeSet<String>, text: &str) -> Result<Self, Fault> {
        let mut system = Self { variables: known, ..Self::default() };
        for clause in rows.iter().flat_map(|row| &row.clauses) {
            if let Some(Head::Rate { variable, .. }) = at_relation(clause).map(|(left, ..)| Head::of(left)) {
                system.variables.insert(variable);
            }
        }
        for row in rows {
            system.add_row(row, text)?;
        }
        Ok(system)
    }

    fn add_row(&mut self, row: &'a Row, text: &str) -> Result<(), Fault> {
        if let [only] = &row.clauses[..]
            && is_worded_pulse(only)
        {
            self.worded_pulses.push(only);
            return Ok(());
        }
        self.check_loose_ends(row)?;
        let own = statements(&row.clauses);
        let own_conditions: Vec<Condition<'a>> = own.iter().copied().filter(|one| self.is_condition(one)).collect();
        let shared = statements(&row.shared).into_iter().filter(|one| self.is_condition(one));
        let conditions: Vec<Condition<'a>> = own_conditions.iter().copied().chain(shared).collect();
        if conditions.len() > MOST_CONDITIONS {
            return Err(Fault::at(conditions[0].span(), format!("a line has at most {MOST_CONDITIONS} conditions")));
        }
        if own.len() == own_conditions.len() {
            let groups = if self.is_among_jumps { &mut self.jumps } else { &mut self.rates };
            if let Some(group) = groups.last_mut().filter(|group| group.block == row.block) {
                group.loose.extend(&own_conditions);
            }
        }
        for statement in own {
            if !self.is_condition(&statement) {
                self.add_equation(statement, &conditions, row.block, text)?;
            }
        }
        self.conditions.extend(own_conditions);
        Ok(())
    }

    /// A clause with no relation must be a label, an item of a list, or the `a` of `a, b > 0`.
    fn check_loose_ends(&mut self, row: &Row) -> Result<(), Fault> {
        let last_relation = row.clauses.iter().rposition(|clause| at_relation(clause).is_some());
        let mut is_in_list = false;
        for (place, clause) in row.clauses.iter().enumerate() {
            if at_relation(clause).is_some() {
                is_in_list = true;
            } else if is_label(clause) {
                self.labels.push(span_of(clause));
                is_in_list = false;
            } else {
                let leads_up_to_relation = is_one_name(clause) && last_relation.is_some_and(|last| place < last);
                if !is_in_list && !leads_up_to_relation {
                    return Err(no_equation(span_of(clause)));
                }
            }
        }
        Ok(())
    }

    fn is_condition(&self, statement: &Condition<'_>) -> bool {
        let Some((left, sign, _)) = at_relation(statement.atoms) else {
            return false;
        };
        match Head::of(left) {
            Head::Rate { .. } | Head::Change { .. } | Head::NewValue { .. } => false,
            Head::Named { name, bracket: None } if self.variables.contains(&name) => {
                sign.relation() != Some(Relation::Arrow)
            }
            Head::Named { name, bracket: None }
                if name == "t" || !statement.more.iter().all(|item| is_one_name(item)) =>
            {
                true
            }
            Head::Named { .. } | Head::Other => sign.relation() != Some(EQUALS),
        }
    }

    fn add_equation(
        &mut self,
        statement: Condition<'a>,
        conditions: &[Condition<'a>],
        block: usize,
        text: &str,
    ) -> Result<(), Fault> {
        let Some((left_atoms, sign, atoms)) = at_relation(statement.atoms) else {
            return Ok(());
        };
        if let Some(item) = statement
            .more
            .iter()
            .find(|item| !is_one_name(item))
            .or(statement.more.first().filter(|_| conditions.is_empty()))
        {
            return Err(no_equation(span_of(item)));
        }
        let left = if left_atoms.is_empty() { sign.span } else { span_of(left_atoms) };
        let right = RightSide { atoms, sign: sign.span };
        let is_at_a_time =
            conditions.iter().any(|condition| matches!(condition.about(), Some((name, EQUALS, _)) if name == "t"));
        let (variable, change) = match Head::of(left_atoms) {
            Head::Named { name, .. } if sign.relation() == Some(Relation::Arrow) => {
                (name, Change::Jump { is_difference: false, time: None })
            }
            _ if sign.relation() != Some(EQUALS) => {
                let written = &text[sign.span.start..sign.span.end];
                return Err(Fault::at(sign.span, format!("`{written}` makes this no equation, so it cannot be run"))
                    .hint("write = in its place, to run the bound itself"));
            }
            Head::Rate { variable, order: 2.., .. } => {
                let fault = Fault::at(left, "only first derivatives can be given");
                return Err(fault.hint(format!("write {variable}' = v and v' = ...")));
            }
            Head::Rate { variable, factor, .. } => (variable, Change::Rate { factor }),
            Head::Change { variable, time } => (variable, Change::Jump { is_difference: true, time }),
            Head::NewValue { variable, time } => (variable, Change::Jump { is_difference: false, time }),
            // `x(t) = (1 - p)x(t^-), t = nT`
            Head::Named { name, bracket: Some([t]) }
                if t.is_named("t") && is_at_a_time && self.variables.contains(&name) =>
            {
                (name, Change::Jump { is_difference: false, time: None })
            }
            Head::Named { name, bracket } => {
                self.values.push(Value { name, bracket, left, right });
                return Ok(());
            }
            Head::Other => {
                return Err(Fault::at(
                    left,
                    format!("`{}` cannot be translated as a left side", &text[left.start..left.end]),
                )
                .hint(
                    r"it must be one derivative in t, such as \frac{dx}{dt}, or x_{t+1}, a jump \Delta x, or a name",
                ));
            }
        };
        if !is_variable(&variable, &self.variables) {
            return Err(
                Fault::at(left, format!("`{variable}` jumps, but has no rate")).hint(format!("add {variable}' = 0"))
            );
        }
        self.add_dynamic(Dynamic { variable, change, left, right, conditions: conditions.to_vec() }, block);
        Ok(())
    }

    fn add_dynamic(&mut self, dynamic: Dynamic<'a>, block: usize) {
        let is_jump = matches!(dynamic.change, Change::Jump { .. });
        let follows_its_kind = std::mem::replace(&mut self.is_among_jumps, is_jump) == is_jump;
        let groups = if is_jump { &mut self.jumps } else { &mut self.rates };
        let belongs = |group: &Group<'_>| {
            group.block == block && group.members.iter().all(|other| other.variable != dynamic.variable)
        };
        match groups.last_mut() {
            Some(group) if follows_its_kind && belongs(group) => group.members.push(dynamic),
            _ => groups.push(Group { members: vec![dynamic], loose: Vec::new(), block }),
        }
    }
}

/// Whether `name` is one of the `variables`, or a member of the same family as one.
pub(super) fn is_variable(name: &str, variables: &BTreeSet<String>) -> bool {
    let opening = format!("{}[", family(name));
    variables.contains(name) || variables.range(opening.clone()..).next().is_some_and(|next| next.starts_with(&opening))
}

pub(super) fn is_one_name(clause: &[Atom]) -> bool {
    matches!(clause, [only] if only.name().is_some())
}

fn no_equation(span: Span) -> Fault {
    Fault::at(span, "this is no equation, and no part of one")
        .hint("a formula goes on in a new line only at a sign, such as + or \\cdot; prose belongs outside the maths")
}
