//! Checks what a model says about its own long run: populations, theorems, assumptions and bounds.

use super::outline::ClaimStatement;
use crate::base::Fault;
use crate::language::{Binary, Conclusion, Name, Term, TermKind};
use crate::model::bundle::builtin_text;
use crate::model::definition::{Assumption, Bound, Clause, Model, Population, Rival, Theorem};
use crate::model::formulas::Place;
use crate::model::printing::typeset_term;

pub(super) fn add_claim(model: &mut Model, claim: &ClaimStatement<'_>) -> Result<(), Fault> {
    match *claim {
        ClaimStatement::Population { name, variables, births } => {
            let births = births.map(|births| parameter_named(model, births)).transpose()?;
            let variables = variables.iter().map(|variable| series_named(model, variable)).collect::<Result<_, _>>()?;
            let name = name.text.replace(['_', '['], " ").replace(']', "");
            model.populations.push(Population { name, is_unnamed: false, variables, births });
        }
        ClaimStatement::Theorem { label, conclusion, condition } => model.theorems.push(Theorem {
            label: label.unwrap_or_default().to_owned(),
            conclusion: resolve_conclusion(model, conclusion)?,
            condition: clauses(model, condition)?,
        }),
        ClaimStatement::ShowWithout(population) => model.shown_without.push(model.names.population(population)?),
        ClaimStatement::Compare { id, label } => {
            builtin_text(&id.text).map_err(|fault| fault.point_at(id.span))?;
            model.rival = Some(Rival { id: id.text.clone(), label: label.to_owned() });
        }
        ClaimStatement::Assumption { name, words, condition, required } => model.assumptions.push(Assumption {
            name: name.map(|name| name.text.clone()).unwrap_or_default(),
            words: words.to_owned(),
            condition: clauses(model, Some(condition))?,
            required,
        }),
        ClaimStatement::Bound { variable, side, level, condition } => model.bounds.push(Bound {
            series: series_named(model, variable)?,
            side,
            level: model.resolve(level, &model.source, Place::Claim)?,
            words: typeset_term(level, &model.names),
            condition: clauses(model, condition)?,
        }),
    }
    Ok(())
}

fn parameter_named(model: &Model, name: &Name) -> Result<usize, Fault> {
    model.parameter_index(&name.text).map_err(|fault| fault.point_at(name.span))
}

fn series_named(model: &Model, name: &Name) -> Result<usize, Fault> {
    let symbol = model.names.symbol(name)?;
    model.series.iter().position(|series| series.source == symbol).ok_or_else(|| {
        Fault::at(name.span, format!("`{}` is not a variable", name.text))
            .hint(format!("to make it one, add the line `variable {}`", name.text))
    })
}

fn resolve_conclusion(model: &Model, conclusion: &Conclusion<Name>) -> Result<Conclusion<usize>, Fault> {
    match conclusion {
        Conclusion::Fate(names, fate) => {
            let populations = names.iter().map(|name| model.names.population(name)).collect::<Result<_, _>>()?;
            Ok(Conclusion::Fate(populations, *fate))
        }
        Conclusion::Words(words) => Ok(Conclusion::Words(words.clone())),
    }
}

/// The parts of a condition that `and` joins, from left to right.
fn clauses(model: &Model, condition: Option<&Term>) -> Result<Vec<Clause>, Fault> {
    let mut clauses = Vec::new();
    let mut pending: Vec<&Term> = condition.into_iter().collect();
    while let Some(term) = pending.pop() {
        if let TermKind::Binary(Binary::And, left, right) = &term.kind {
            pending.push(right);
            pending.push(left);
        } else {
            clauses.push(clause(model, term)?);
        }
    }
    Ok(clauses)
}

fn clause(model: &Model, term: &Term) -> Result<Clause, Fault> {
    let typeset = |term: &Term| typeset_term(term, &model.names);
    let sides = match &term.kind {
        TermKind::Binary(op, a, b) if op.comparison_sign().is_some() => Some([typeset(a), typeset(b)]),
        _ => None,
    };
    let test = model.resolve(term, &model.source, Place::Claim)?;
    Ok(Clause { test, words: typeset(term), sides })
}
