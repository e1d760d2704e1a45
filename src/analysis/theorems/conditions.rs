//! Whether each clause of a condition holds, and the evidence for that.

use super::no_value::NoValue;
use super::values::{Value, Values, combine};
use crate::base::Rich;
use crate::language::Binary;
use crate::model::{Clause, Expr, Property};

/// One clause of a condition, with its numbers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Checked {
    /// `None` if that cannot be told.
    pub holds: Option<bool>,
    pub evidence: Evidence,
    /// The values of the left and the right side, if the clause is a comparison and both have one.
    pub sides: Option<[Value; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Evidence {
    Comparison(Comparison),
    /// The clause asks `property` of some parameters. `lacking` has the symbols of those without it.
    Property {
        property: Property,
        lacking: Vec<Rich>,
    },
    /// Any other clause, as the model states it.
    Stated(Rich),
    Unknown(NoValue),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Comparison {
    pub op: Binary,
    pub left: ComparedSide,
    pub right: ComparedSide,
    /// The sides differ by less than their error.
    pub is_too_close: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ComparedSide {
    /// The side as the model states it.
    pub name: Rich,
    pub value: Value,
    /// The side is a plain number, so its name already tells its value.
    pub is_literal: bool,
}

impl Checked {
    /// Whether all of `clauses` hold.
    pub fn all(clauses: &[Self]) -> Option<bool> {
        if clauses.iter().any(|clause| clause.holds == Some(false)) {
            Some(false)
        } else if clauses.iter().any(|clause| clause.holds.is_none()) {
            None
        } else {
            Some(true)
        }
    }

    /// The clauses that decide the whole: those that fail, or else those that cannot be told, or else all.
    pub fn deciding(clauses: &[Self]) -> impl Iterator<Item = &Self> {
        let outcome = Self::all(clauses);
        clauses.iter().filter(move |clause| clause.holds == outcome)
    }

    fn without_sides(holds: Option<bool>, evidence: Evidence) -> Self {
        Self { holds, evidence, sides: None }
    }

    fn unknown(why: NoValue) -> Self {
        Self::without_sides(None, Evidence::Unknown(why))
    }
}

pub(super) fn check_condition(values: &mut Values<'_>, condition: &[Clause]) -> Vec<Checked> {
    condition.iter().map(|clause| check_clause(values, clause)).collect()
}

fn check_clause(values: &mut Values<'_>, clause: &Clause) -> Checked {
    match (&clause.test, &clause.sides) {
        (Expr::All(property, named), _) => check_property(values, *property, named),
        (Expr::Binary(op, sides), Some(names)) => check_comparison(values, *op, sides, names),
        (test, _) => match values.of(test) {
            Ok(value) => Checked::without_sides(value.truth(), Evidence::Stated(clause.words.clone())),
            Err(why) => Checked::unknown(why),
        },
    }
}

fn check_property(values: &mut Values<'_>, property: Property, named: &[usize]) -> Checked {
    let lacking = values.lacking(property, named);
    let unjudged = lacking.iter().find_map(|index| values.parameter_limits(*index).err());
    if let (Property::Positive, Some(why)) = (property, unjudged) {
        return Checked::without_sides(Some(false), Evidence::Unknown(why));
    }
    let parameters = &values.setup.model.parameters;
    let symbols = lacking.iter().map(|index| parameters[*index].symbol.clone()).collect();
    Checked::without_sides(Some(lacking.is_empty()), Evidence::Property { property, lacking: symbols })
}

fn check_comparison(values: &mut Values<'_>, op: Binary, sides: &[Expr; 2], names: &[Rich; 2]) -> Checked {
    let [left, right] = match sides.each_ref().map(|side| values.of(side)) {
        [Ok(left), Ok(right)] => [left, right],
        [Err(why), _] | [_, Err(why)] => return Checked::unknown(why),
    };
    let outcome = combine(op, Ok(left), Ok(right));
    let side = |index: usize, value: Value| ComparedSide {
        name: names[index].clone(),
        value,
        is_literal: matches!(sides[index], Expr::Number(_)),
    };
    let comparison = Comparison { op, left: side(0, left), right: side(1, right), is_too_close: outcome.is_err() };
    Checked {
        holds: outcome.ok().and_then(Value::truth),
        evidence: Evidence::Comparison(comparison),
        sides: Some([left, right]),
    }
}
