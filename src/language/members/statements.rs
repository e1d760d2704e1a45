//! Each statement, once for every member that it stands for.
//!
//! Where two lines give the same member, the one with fewer indices counts, wherever it stands.

use std::collections::{BTreeMap, BTreeSet};

use super::formulas::FormulaWriter;
use super::ranges::{Binding, Indices, SUM, member_text};
use crate::base::{Fault, Span};
use crate::language::syntax::{Conclusion, Name, Statement, Term, Trigger};

/// The most members of all names together.
const MOST_MEMBERS: usize = 100_000;

/// What a line gives a member. Each is given once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gift {
    Definition,
    Start,
    History,
}

/// One of the members that a line stands for.
#[derive(Clone)]
struct Candidate<'a> {
    statement: &'a Statement,
    binding: Binding<'a>,
}

/// The lines that give each member of one name, in the order of the members. More than one is a fault for the model to find.
type Members<'a> = BTreeMap<Vec<i64>, Vec<Candidate<'a>>>;

struct StatementWriter<'a> {
    formulas: FormulaWriter<'a>,
    families: BTreeMap<(Gift, &'a str), Members<'a>>,
}

/// The model's indices, and its statements with none left in them.
pub(crate) fn write_out(statements: &[Statement]) -> Result<(Indices, Vec<Statement>), Fault> {
    let indices = Indices::of(statements)?;
    let names_sum = |statement: &Statement| match statement {
        Statement::Function { name, .. } => name.text == SUM,
        _ => statement.defined_name().is_some_and(|name| name.text == SUM),
    };
    let formulas = FormulaWriter::new(&indices, statements.iter().any(names_sum));
    let mut writer = StatementWriter { formulas, families: BTreeMap::new() };
    for statement in statements {
        writer.gather(statement)?;
    }
    let mut written = Vec::new();
    let mut done = BTreeSet::new();
    for statement in statements {
        match gift_of(statement) {
            Some((gift, name)) if !name.indices.is_empty() => {
                if done.insert((gift, &name.text)) {
                    written.extend(writer.family(gift, &name.text)?);
                }
            }
            _ => written.extend(writer.copies(statement)?),
        }
    }
    Ok((indices, written))
}

fn gift_of(statement: &Statement) -> Option<(Gift, &Name)> {
    match statement {
        Statement::Start { name, .. } => Some((Gift::Start, name)),
        Statement::History { name, .. } => Some((Gift::History, name)),
        _ => Some((Gift::Definition, statement.defined_name()?)),
    }
}

/// Keeps `new` among `rivals`, unless they have fewer free indices. If they have more, it takes their place.
fn keep_most_specific<T>(rivals: &mut Vec<T>, new: T, freedom: impl Fn(&T) -> usize) {
    rivals.retain(|rival| freedom(rival) <= freedom(&new));
    if rivals.iter().all(|rival| freedom(rival) == freedom(&new)) {
        rivals.push(new);
    }
}

impl<'a> StatementWriter<'a> {
    /// The ways to give a value to those indices in `terms` that have none yet.
    fn bindings(
        &self,
        terms: impl IntoIterator<Item = &'a Term>,
        binding: &Binding<'a>,
    ) -> Result<Vec<Binding<'a>>, Fault> {
        let terms: Vec<&Term> = terms.into_iter().collect();
        let span = terms.iter().map(|term| term.span).reduce(Span::to).unwrap_or_default();
        let indices = self.formulas.indices;
        indices.bindings(&indices.unbound_in(terms, binding), binding, span)
    }

    fn gather(&mut self, statement: &'a Statement) -> Result<(), Fault> {
        let Some((gift, name)) = gift_of(statement).filter(|(_, name)| !name.indices.is_empty()) else {
            return Ok(());
        };
        for binding in self.bindings(&name.indices, &Binding::new())? {
            let places = self.formulas.indices.places(name, &binding)?;
            let members = self.families.entry((gift, &name.text)).or_default();
            if members.keys().next().is_some_and(|other| other.len() != places.len()) {
                return Err(Fault::at(name.span, format!("`{}` has another number of indices elsewhere", name.text)));
            }
            let candidate = Candidate { statement, binding };
            keep_most_specific(members.entry(places).or_default(), candidate, |one| one.binding.len());
        }
        if self.families.values().map(Members::len).sum::<usize>() > MOST_MEMBERS {
            return Err(Fault::at(name.span, format!("a model has at most {MOST_MEMBERS} members")));
        }
        Ok(())
    }

    fn family(&self, gift: Gift, name: &'a str) -> Result<Vec<Statement>, Fault> {
        let definitions = self.families.get(&(Gift::Definition, name));
        let mut written = Vec::new();
        for (places, candidates) in &self.families[&(gift, name)] {
            let definition = definitions.and_then(|members| members.get(places)?.first());
            let has_no_start = definition
                .is_some_and(|line| matches!(line.statement, Statement::Quantity { .. } | Statement::Parameter { .. }));
            for Candidate { statement, binding } in candidates {
                // A start for all members is not meant for one that is held at a value.
                if gift == Gift::Definition || binding.is_empty() || !has_no_start {
                    written.push(self.copy(statement, binding)?);
                }
            }
        }
        Ok(written)
    }

    /// A statement that defines no member, once for each value of the indices in what it is about.
    fn copies(&self, statement: &'a Statement) -> Result<Vec<Statement>, Fault> {
        let subject: Vec<&Term> = match statement {
            Statement::Index { .. } => return Ok(Vec::new()),
            Statement::Shown { name, label, is_variable } => {
                let shown = |name| Statement::Shown { name, label: label.clone(), is_variable: *is_variable };
                return Ok(self
                    .all_members(std::slice::from_ref(name), &Binding::new())?
                    .into_iter()
                    .map(shown)
                    .collect());
            }
            Statement::Population { name, .. }
            | Statement::ShowWithout(name)
            | Statement::Boundary { name, .. }
            | Statement::Bound { variable: name, .. } => name.indices.iter().collect(),
            Statement::Pulse { trigger, .. } => trigger.formulas(),
            Statement::Theorem { conclusion: Conclusion::Fate(names, _), .. } => {
                names.iter().flat_map(|name| &name.indices).collect()
            }
            Statement::Assumption { condition, .. } => vec![condition],
            _ => Vec::new(),
        };
        self.bindings(subject, &Binding::new())?.iter().map(|binding| self.copy(statement, binding)).collect()
    }

    /// Every member that `names` stand for. An indexed name with no index stands for all of its own.
    fn all_members(&self, names: &'a [Name], binding: &Binding<'a>) -> Result<Vec<Name>, Fault> {
        let mut all = Vec::new();
        for name in names {
            match self.families.get(&(Gift::Definition, &name.text)) {
                Some(members) if name.indices.is_empty() => {
                    all.extend(members.keys().map(|places| Name::new(member_text(&name.text, places), name.span)));
                }
                _ => {
                    for inner in self.bindings(&name.indices, binding)? {
                        all.push(self.formulas.name(name, &inner)?);
                    }
                }
            }
        }
        Ok(all)
    }

    fn assignments(&self, written: &'a [(Name, Term)], binding: &Binding<'a>) -> Result<Vec<(Name, Term)>, Fault> {
        let mut order = Vec::new();
        let mut by_member: BTreeMap<String, Vec<(&Name, &Term, Binding<'a>)>> = BTreeMap::new();
        for (name, value) in written {
            for inner in self.bindings(&name.indices, binding)? {
                let member = self.formulas.name(name, &inner)?.text;
                if !by_member.contains_key(&member) {
                    order.push(member.clone());
                }
                keep_most_specific(by_member.entry(member).or_default(), (name, value, inner), |(.., own)| own.len());
            }
        }
        let kept = order.iter().flat_map(|member| &by_member[member]);
        kept.map(|(name, value, inner)| Ok((self.formulas.name(name, inner)?, self.formulas.formula(value, inner)?)))
            .collect()
    }

    /// `statement` under one binding.
    fn copy(&self, statement: &'a Statement, binding: &Binding<'a>) -> Result<Statement, Fault> {
        let named = |name: &Name| self.formulas.name(name, binding);
        let filled = |term: &'a Term| self.formulas.formula(term, binding);
        let optional = |term: &'a Option<Term>| term.as_ref().map(filled).transpose();
        Ok(match statement {
            Statement::Parameter { name, value, range, label, fixed } => Statement::Parameter {
                name: named(name)?,
                value: filled(value)?,
                range: match range {
                    Some([low, high]) => Some([filled(low)?, filled(high)?]),
                    None => None,
                },
                label: label.clone(),
                fixed: *fixed,
            },
            Statement::Quantity { name, formula } => {
                Statement::Quantity { name: named(name)?, formula: filled(formula)? }
            }
            Statement::Rate { name, formula } => Statement::Rate { name: named(name)?, formula: filled(formula)? },
            Statement::Generation { name, formula } => {
                Statement::Generation { name: named(name)?, formula: filled(formula)? }
            }
            Statement::Start { name, formula } => Statement::Start { name: named(name)?, formula: filled(formula)? },
            Statement::History { name, formula } => {
                Statement::History { name: named(name)?, formula: filled(formula)? }
            }
            Statement::Function { name, arguments, formula } => {
                if let Some(index) = arguments.iter().find(|argument| self.formulas.indices.has(&argument.text)) {
                    return Err(Fault::at(
                        index.span,
                        format!("`{}` is an index, and cannot be an argument", index.text),
                    ));
                }
                Statement::Function { name: name.clone(), arguments: arguments.clone(), formula: filled(formula)? }
            }
            Statement::Pulse { trigger, label, assignments } => Statement::Pulse {
                trigger: match trigger {
                    Trigger::Every { period, from, to } => {
                        Trigger::Every { period: filled(period)?, from: optional(from)?, to: optional(to)? }
                    }
                    Trigger::At(times) => Trigger::At(times.iter().map(filled).collect::<Result<_, _>>()?),
                    Trigger::When(condition) => Trigger::When(filled(condition)?),
                },
                label: label.clone(),
                assignments: self.assignments(assignments, binding)?,
            },
            Statement::Population { name, variables, births } => Statement::Population {
                name: named(name)?,
                variables: self.all_members(variables, binding)?,
                births: births.as_ref().map(named).transpose()?,
            },
            Statement::Theorem { label, conclusion, condition } => Statement::Theorem {
                label: label.clone(),
                conclusion: match conclusion {
                    Conclusion::Fate(names, fate) => Conclusion::Fate(self.all_members(names, binding)?, *fate),
                    Conclusion::Words(_) => conclusion.clone(),
                },
                condition: optional(condition)?,
            },
            Statement::ShowWithout(name) => Statement::ShowWithout(named(name)?),
            Statement::Boundary { name, value, end } => {
                Statement::Boundary { name: named(name)?, value: filled(value)?, end: *end }
            }
            Statement::Assumption { name, words, condition, required } => Statement::Assumption {
                name: name.clone(),
                words: words.clone(),
                condition: filled(condition)?,
                required: *required,
            },
            Statement::Bound { variable, side, level, condition } => Statement::Bound {
                variable: named(variable)?,
                side: *side,
                level: filled(level)?,
                condition: optional(condition)?,
            },
            Statement::Shown { .. }
            | Statement::Symbol { .. }
            | Statement::Compare { .. }
            | Statement::Prose(..)
            | Statement::Until(_)
            | Statement::Index { .. }
            | Statement::Space { .. }
            | Statement::Cells(_) => statement.clone(),
        })
    }
}
