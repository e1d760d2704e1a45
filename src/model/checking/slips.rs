//! Warnings of text that is valid, but surely not meant, whatever the sliders say.

use std::collections::BTreeSet;
use std::f64::consts::E;

use crate::base::{Span, listed};
use crate::language::{Binary, FinalNumber, Statement, Term, TermKind};
use crate::model::definition::Model;
use crate::model::formulas::Symbol;

/// A parameter `e` this close to Euler's number is meant to be that.
const NEAR_E: f64 = 0.02;
/// A text full of one slip gets no more warnings than this.
const MOST_WARNINGS: usize = 10;

/// Each gives its warning for one part of a formula.
const TERM_CHECKS: [fn(&Model, &Term) -> Option<String>; 3] = [past_of_constant, power_of_e, inverse_of_time];

pub(super) fn likely_slips(model: &Model, statements: &[Statement], final_numbers: &[FinalNumber]) -> Vec<String> {
    let mut warnings = number_warnings(model, final_numbers);
    let mut read = BTreeSet::new();
    let mut pending: Vec<&Term> = statements.iter().flat_map(Statement::formulas).rev().collect();
    while let Some(term) = pending.pop() {
        read.extend(term.name());
        if warnings.len() < MOST_WARNINGS
            && let Some(warning) = TERM_CHECKS.iter().find_map(|check| check(model, term))
            && !warnings.contains(&warning)
        {
            warnings.push(warning);
        }
        pending.extend(term.kind.operands());
    }
    let unread = model.quantities.iter().filter(|quantity| !read.contains(quantity.name.as_str()));
    warnings.extend(unread.filter_map(|quantity| jump_without_pulse(model, &quantity.name)));
    warnings.truncate(MOST_WARNINGS);
    warnings
}

fn number_warnings(model: &Model, final_numbers: &[FinalNumber]) -> Vec<String> {
    let mut warnings = Vec::new();
    let mut passed_over = Vec::new();
    for number in final_numbers {
        match *number {
            FinalNumber::PassedOver(span) => passed_over.push(model.source.at(span)),
            FinalNumber::Multiplies(span) => warnings.push(format!(
                "`{}` at the end of a line multiplies; if it is the equation's number, set it off by two spaces",
                model.source.at(span)
            )),
        }
    }
    if let Some(first) = passed_over.first() {
        let what =
            if passed_over.len() == 1 { "is read as the equation's number" } else { "are read as equation numbers" };
        warnings.insert(0, format!("{} {what}, and left out; to multiply, write *{first}", listed(&passed_over)));
    }
    warnings
}

fn parameter_index(model: &Model, name: &str) -> Option<usize> {
    match model.names.symbols.get(name)? {
        Symbol::Parameter(index) => Some(*index),
        Symbol::State(_) | Symbol::Quantity(_) => None,
    }
}

/// `w(t - 0.25)` is just `w`, if that cannot vary.
fn past_of_constant(model: &Model, term: &Term) -> Option<String> {
    let TermKind::Call(name, arguments) = &term.kind else {
        return None;
    };
    let x = &name.text;
    let is_fixed = match model.names.symbols.get(x)? {
        Symbol::Parameter(index) => model.parameters[*index].fixed,
        Symbol::Quantity(index) => {
            let uses = &model.quantities[*index].uses;
            !uses.state && !uses.time && uses.parameters.iter().all(|index| model.parameters[*index].fixed)
        }
        Symbol::State(_) => false,
    };
    let time = arguments.first().filter(|_| is_fixed)?;
    let written = model.source.at(Span::new(name.span.start, time.span.end));
    let time = model.source.at(time.span);
    Some(format!("`{written})` looks up a constant, which is just {x} at any time; to multiply, write {x}*({time})"))
}

fn power_of_e(model: &Model, term: &Term) -> Option<String> {
    let TermKind::Binary(Binary::Pow, base, exponent) = &term.kind else {
        return None;
    };
    // The square of a parameter is common enough.
    if !matches!(&base.kind, TermKind::Name(name) if name == "e") || exponent.kind == TermKind::Number(2.0) {
        return None;
    }
    let value = &model.defaults.parameters[parameter_index(model, "e")?];
    if value.constant().is_some_and(|value| (value - E).abs() < NEAR_E) {
        return None;
    }
    let written = model.source.at(base.span.to(exponent.span));
    Some(format!("`{written}` raises the parameter e to a power; for the exponential, write exp(...)"))
}

/// Where `rx` is a product, `asin(t)` looks like one too.
fn inverse_of_time(model: &Model, term: &Term) -> Option<String> {
    let TermKind::Call(name, arguments) = &term.kind else {
        return None;
    };
    let function = name.text.strip_prefix('a').filter(|function| matches!(*function, "sin" | "cos"))?;
    let reads_time = arguments.first()?.find(&|part| part.name() == Some("t")).is_some();
    let may_be_product = model.names.is_defined("a") && !model.names.is_defined(&name.text);
    (reads_time && may_be_product)
        .then(|| format!("`a{function}` is the inverse of {function}; to multiply, write a*{function}(...)"))
}

/// `Δx = ...` is how papers write a pulse.
fn jump_without_pulse(model: &Model, quantity: &str) -> Option<String> {
    let x = quantity.strip_prefix('Δ').or_else(|| quantity.strip_prefix("Delta"))?.trim_start_matches('_');
    model.state_index(x).ok()?;
    Some(format!(
        "`{quantity} = ...` only names a quantity, and leaves {x} as it is; for a pulse, write `every T: {x} += ...`"
    ))
}
