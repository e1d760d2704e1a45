//! Reads a whole text. A model is read twice: first for the names that it defines, and then by their light.

use std::collections::{BTreeMap, BTreeSet};

use super::brackets::begins_with_time;
use super::foreign::with_hint_for_line;
use super::informal_rates::{InformalRate, informal_rates};
use super::lines::{FinalNumber, Lines};
use super::members::SUM;
use super::operators::SPACE_FUNCTIONS;
use super::parser::Parser;
use super::statement::statements;
use super::syntax::{MAX_DEPTH, Statement, Term};
use super::vocabulary::{NameKind, Vocabulary};
use crate::base::Fault;

#[derive(Default)]
pub(crate) struct ParsedModel {
    /// As written, with their indices.
    pub statements: Vec<Statement>,
    pub vocabulary: Vocabulary,
    pub final_numbers: Vec<FinalNumber>,
}

pub(crate) fn parse_model(text: &str) -> Result<ParsedModel, Fault> {
    read_twice(text).map_err(|fault| with_hint_for_line(fault, text))
}

/// Parses a text that holds one formula and nothing else.
pub(crate) fn parse_formula(text: &str, vocabulary: &Vocabulary) -> Result<Term, Fault> {
    let mut parser = Parser::new(text, Lines::of_formula(text)?.tokens, Some(vocabulary));
    let term = parser.formula()?;
    while !parser.is_done() {
        parser.end_of_line()?;
    }
    Ok(term)
}

fn read_twice(text: &str) -> Result<ParsedModel, Fault> {
    let Lines { tokens, final_numbers, .. } = Lines::of_model(text)?;
    let draft = statements(&mut Parser::new(text, tokens.clone(), None))?;
    let informal = informal_rates(&draft);
    let vocabulary = vocabulary_of(&draft, &informal);
    let written = statements(&mut Parser::new(text, tokens, Some(&vocabulary)))?;
    let statements = InformalRate::applied(&informal, written, &vocabulary)?;
    Ok(ParsedModel { statements, vocabulary, final_numbers })
}

fn vocabulary_of(draft: &[Statement], informal: &[InformalRate]) -> Vocabulary {
    let mut vocabulary = Vocabulary::default();
    let mut formulas = BTreeMap::new();
    for statement in draft {
        if let Some(name) = statement.defined_name().filter(|name| !name.indices.is_empty()) {
            vocabulary.indexed.insert(name.text.clone());
        }
        match statement {
            Statement::Index { names, .. } => {
                for name in names {
                    vocabulary.insert(&name.text, NameKind::Index);
                }
                vocabulary.offer_function(SUM);
            }
            Statement::Space { name, .. } => {
                vocabulary.insert(&name.text, NameKind::Value);
                for function in SPACE_FUNCTIONS {
                    vocabulary.offer_function(function);
                }
            }
            Statement::Parameter { name, .. } => vocabulary.insert(&name.text, NameKind::Value),
            Statement::Quantity { name, formula } => {
                vocabulary.insert(&name.text, NameKind::Value);
                formulas.insert(name.text.as_str(), formula);
            }
            Statement::Function { name, .. } => vocabulary.insert(&name.text, NameKind::Function),
            Statement::Rate { name, .. } | Statement::Generation { name, .. } => {
                vocabulary.insert(&name.text, NameKind::Variable)
            }
            Statement::Start { .. }
            | Statement::History { .. }
            | Statement::Pulse { .. }
            | Statement::Shown { .. }
            | Statement::Symbol { .. }
            | Statement::Population { .. }
            | Statement::Theorem { .. }
            | Statement::ShowWithout(_)
            | Statement::Compare { .. }
            | Statement::Assumption { .. }
            | Statement::Bound { .. }
            | Statement::Prose(..)
            | Statement::Until(_)
            | Statement::Boundary { .. }
            | Statement::Cells(_) => {}
        }
    }
    for rate in informal {
        vocabulary.insert(&rate.variable, NameKind::Variable);
    }
    mark_clocks(&mut vocabulary, formulas);
    vocabulary
}

/// Marks the quantities that run with the time, also through each other. No longer chain of them would be taken.
fn mark_clocks(vocabulary: &mut Vocabulary, mut unmarked: BTreeMap<&str, &Term>) {
    for _ in 0..MAX_DEPTH {
        let is_time = |name: &str| matches!(vocabulary.kind(name), Some(NameKind::Time | NameKind::Clock));
        let runs = |formula: &Term| begins_with_time(formula, &is_time);
        let clocks: BTreeSet<&str> =
            unmarked.iter().filter(|(_, formula)| runs(formula)).map(|(name, _)| *name).collect();
        if clocks.is_empty() {
            return;
        }
        for name in clocks {
            vocabulary.insert(name, NameKind::Clock);
            unmarked.remove(name);
        }
    }
}
