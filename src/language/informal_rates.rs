//! Rates that are written as names: `ẋ = ...`, `dxdt = ...` and `dx = ...`.
//!
//! Each is a plain quantity, unless `x` has a start and nothing else defines it.

use std::collections::{BTreeMap, BTreeSet};

use super::lexer::DOT_ABOVE;
use super::syntax::{Name, Statement, Term};
use super::vocabulary::{Vocabulary, splits};
use crate::base::Fault;

/// Each letter that Unicode has with a dot above, and then without.
const DOTTED: &str = "ȧaḃbċcḋdėeḟfġgḣhṁmṅnȯoṗpṙrṡsẇwẋxẏyżzȦAḂBĊCḊDĖEḞFĠGḢHİIṀMṄNȮOṖPṘRṠSṪTẆWẊXẎYŻZ";

pub(super) struct InformalRate {
    /// The name on the left, such as `dx`.
    written: String,
    pub variable: String,
}

/// The variables that `name` may be the rate of.
pub(crate) fn rate_spelling_of(name: &str) -> Vec<String> {
    let mut variables = surely_rate_of(name).into_iter().collect::<Vec<_>>();
    if let Some(variable) = name.strip_prefix('d').filter(|rest| !rest.is_empty()) {
        variables.push(variable.to_owned());
    }
    variables
}

/// The `x` of `ẋ` or `dxdt`. Unlike `dx`, these are hardly ever a step's length or a death rate.
fn surely_rate_of(name: &str) -> Option<String> {
    if name.contains(DOT_ABOVE) {
        return Some(name.replacen(DOT_ABOVE, "", 1));
    }
    let first = name.chars().next()?;
    let mut pairs = DOTTED.chars().step_by(2).zip(DOTTED.chars().skip(1).step_by(2));
    if let Some((_, undotted)) = pairs.find(|(dotted, _)| *dotted == first) {
        return Some(format!("{undotted}{}", &name[first.len_utf8()..]));
    }
    let variable = name.strip_prefix('d')?.strip_suffix("dt")?.trim_end_matches('_');
    (!variable.is_empty()).then(|| variable.to_owned())
}

pub(super) fn informal_rates(draft: &[Statement]) -> Vec<InformalRate> {
    let mut lacking_a_rate = BTreeSet::new();
    let mut quantities = Vec::new();
    for statement in draft {
        if let Statement::Start { name, .. } | Statement::History { name, .. } = statement {
            lacking_a_rate.insert(name.text.as_str());
        }
    }
    for statement in draft {
        if let Statement::Quantity { name, .. } = statement {
            quantities.push(name.text.as_str());
        }
        if let Statement::Parameter { name, .. }
        | Statement::Quantity { name, .. }
        | Statement::Function { name, .. }
        | Statement::Rate { name, .. }
        | Statement::Generation { name, .. } = statement
        {
            lacking_a_rate.remove(name.text.as_str());
        }
    }
    let mut rates = Vec::new();
    for name in &quantities {
        if let Some(variable) = surely_rate_of(name).filter(|variable| lacking_a_rate.contains(variable.as_str())) {
            rates.push(InformalRate { written: (*name).to_owned(), variable });
        }
    }
    for rate in &rates {
        lacking_a_rate.remove(rate.variable.as_str());
    }
    for name in &quantities {
        if let Some(variable) = name.strip_prefix('d').filter(|variable| lacking_a_rate.contains(variable)) {
            rates.push(InformalRate { written: (*name).to_owned(), variable: variable.to_owned() });
        }
    }
    rates
}

impl InformalRate {
    /// `statements`, with a rate for each of `rates`. One that a formula reads stays a quantity as well.
    pub fn applied(
        rates: &[Self],
        statements: Vec<Statement>,
        vocabulary: &Vocabulary,
    ) -> Result<Vec<Statement>, Fault> {
        if rates.is_empty() {
            return Ok(statements);
        }
        let variables: BTreeMap<&str, &str> = rates.iter().map(|rate| (&*rate.written, &*rate.variable)).collect();
        let mut read = BTreeSet::new();
        for formula in statements.iter().flat_map(Statement::formulas) {
            note_reads(formula, &variables, vocabulary, &mut read)?;
        }
        let mut applied = Vec::new();
        for statement in statements {
            match statement {
                Statement::Quantity { name, formula } | Statement::Parameter { name, value: formula, .. }
                    if variables.contains_key(name.text.as_str()) =>
                {
                    let variable = Name::new(variables[name.text.as_str()].to_owned(), name.span);
                    if read.contains(&name.text) {
                        applied.push(Statement::Rate { name: variable, formula: Term::of_name(&name) });
                        applied.push(Statement::Quantity { name, formula });
                    } else {
                        applied.push(Statement::Rate { name: variable, formula });
                    }
                }
                other => applied.push(other),
            }
        }
        Ok(applied)
    }
}

/// Adds the rates that `term` reads to `read`. Refuses a `dx` that may as well be `d*x`.
fn note_reads(
    term: &Term,
    variables: &BTreeMap<&str, &str>,
    vocabulary: &Vocabulary,
    read: &mut BTreeSet<String>,
) -> Result<(), Fault> {
    if let Some(name) = term.name()
        && let Some(variable) = variables.get(name)
    {
        let kind_of_other = |part: &str| vocabulary.kind(part).filter(|_| part != name);
        if let Some(parts) = splits(name, false, &kind_of_other).first() {
            let product = parts.join("*");
            return Err(Fault::at(term.span, format!("`{name}` can be read in two ways"))
                .hint(format!("write {product} to multiply; to read the rate of {variable}, call it {name}dt")));
        }
        read.insert(name.to_owned());
    }
    term.kind.operands().try_for_each(|operand| note_reads(operand, variables, vocabulary, read))
}
