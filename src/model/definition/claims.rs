//! What a model says about its own long run: populations, theorems, assumptions and bounds.

use crate::base::{Fault, Rich, capitalised, listed};
use crate::language::{Binary, Conclusion, Fate, Name, Side, Statement, Term, TermKind};
use crate::model::builtin::builtin_text;
use crate::model::formulas::uses::Place;
use crate::model::{Expr, Model, Symbol};

#[derive(Debug)]
pub(crate) struct Population {
    /// In words, as it reads after "the".
    pub name: String,
    /// The model did not name it, and it is called after its variables.
    pub is_unnamed: bool,
    /// Indices of series.
    pub variables: Vec<usize>,
    /// The parameter that its births, and nothing else, are proportional to.
    pub births: Option<usize>,
}

/// One of the parts of a condition that `and` joins.
#[derive(Debug)]
pub(crate) struct Clause {
    pub test: Expr,
    pub words: Rich,
    /// The two sides of a comparison, typeset.
    pub sides: Option<[Rich; 2]>,
}

impl Clause {
    /// Whether it asks for its left side to be the higher, if it is an inequality.
    pub fn favours_high(&self) -> Option<bool> {
        match self.test {
            Expr::Binary(Binary::Greater | Binary::GreaterOrEqual, _) => Some(true),
            Expr::Binary(Binary::Less | Binary::LessOrEqual, _) => Some(false),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Theorem {
    pub label: String,
    pub conclusion: Conclusion<usize>,
    pub condition: Vec<Clause>,
}

impl Theorem {
    /// The fate that it proves for `population`, if it is about that one.
    pub fn fate_of(&self, population: usize) -> Option<Fate> {
        match &self.conclusion {
            Conclusion::Fate(populations, fate) if populations.contains(&population) => Some(*fate),
            _ => None,
        }
    }
}

/// A built-in model that can be run beside this one, with the values of the same names.
#[derive(Debug)]
pub(crate) struct Rival {
    pub id: String,
    /// As it reads after "compare with".
    pub label: String,
}

#[derive(Debug)]
pub(crate) struct Assumption {
    /// Such as "A1", or empty.
    pub name: String,
    pub words: String,
    pub condition: Vec<Clause>,
    /// No theorem holds without it. Otherwise it is only shown.
    pub required: bool,
}

#[derive(Debug)]
pub(crate) struct Bound {
    pub series: usize,
    pub side: Side,
    pub level: Expr,
    pub words: Rich,
    pub condition: Vec<Clause>,
}

impl Model {
    pub(in crate::model) fn add_claim(&mut self, statement: &Statement) -> Result<(), Fault> {
        match statement {
            Statement::Population { name, variables, births } => {
                let births = births
                    .as_ref()
                    .map(|births| self.parameter_index(&births.text).map_err(|fault| fault.point_at(births.span)))
                    .transpose()?;
                let variables = variables.iter().map(|v| self.variable_named(v)).collect::<Result<_, _>>()?;
                self.populations.push(Population {
                    name: name.text.replace('_', " "),
                    is_unnamed: false,
                    variables,
                    births,
                });
            }
            Statement::Theorem { label, conclusion, condition } => self.theorems.push(Theorem {
                label: label.clone().unwrap_or_default(),
                conclusion: match conclusion {
                    Conclusion::Fate(names, fate) => Conclusion::Fate(
                        names.iter().map(|p| self.names.population(p)).collect::<Result<_, _>>()?,
                        *fate,
                    ),
                    Conclusion::Words(words) => Conclusion::Words(words.clone()),
                },
                condition: self.clauses(condition.as_ref())?,
            }),
            Statement::ShowWithout(population) => self.shown_without.push(self.names.population(population)?),
            Statement::Compare { id, label } => {
                builtin_text(&id.text).map_err(|fault| fault.point_at(id.span))?;
                self.rival = Some(Rival { id: id.text.clone(), label: label.clone() });
            }
            Statement::Assumption { name, words, condition, required } => self.assumptions.push(Assumption {
                name: name.as_ref().map(|name| name.text.clone()).unwrap_or_default(),
                words: words.clone(),
                condition: self.clauses(Some(condition))?,
                required: *required,
            }),
            Statement::Bound { variable, side, level, condition } => self.bounds.push(Bound {
                series: self.variable_named(variable)?,
                side: *side,
                level: self.resolve(level, &self.source, Place::Claim)?,
                words: Rich::term(level, &self.names),
                condition: self.clauses(condition.as_ref())?,
            }),
            _ => {}
        }
        Ok(())
    }

    /// Such as "Theorem 1: the prey dies out if".
    pub fn statement(&self, theorem: &Theorem) -> String {
        let conclusion = match &theorem.conclusion {
            Conclusion::Words(words) => words.clone(),
            Conclusion::Fate(populations, fate) => {
                let names: Vec<&str> =
                    populations.iter().map(|population| self.populations[*population].name.as_str()).collect();
                format!("the {} {}", listed(&names), fate.verb(names.len() > 1))
            }
        };
        let opening = if theorem.label.is_empty() {
            capitalised(&conclusion)
        } else {
            format!("{}: {conclusion}", theorem.label)
        };
        opening + if theorem.condition.is_empty() { "." } else { " if" }
    }

    /// The states among a population's variables. The others follow from them.
    pub fn states_of(&self, population: usize) -> Vec<usize> {
        let state = |series: &usize| match self.series[*series].source {
            Symbol::State(index) => Some(index),
            _ => None,
        };
        self.populations[population].variables.iter().filter_map(state).collect()
    }

    fn variable_named(&self, name: &Name) -> Result<usize, Fault> {
        let symbol = self.names.symbol(name)?;
        self.series.iter().position(|series| series.source == symbol).ok_or_else(|| {
            Fault::at(name.span, format!("`{}` is not a variable", name.text))
                .hint(format!("to make it one, add the line `variable {}`", name.text))
        })
    }

    fn clauses(&self, condition: Option<&Term>) -> Result<Vec<Clause>, Fault> {
        let mut clauses = Vec::new();
        let mut pending: Vec<&Term> = condition.into_iter().collect();
        while let Some(term) = pending.pop() {
            let typeset = |term| Rich::term(term, &self.names);
            let sides = match &term.kind {
                TermKind::Binary(Binary::And, a, b) => {
                    pending.extend([&**b, &**a]);
                    continue;
                }
                TermKind::Binary(op, a, b) if op.comparison_sign().is_some() => Some([typeset(a), typeset(b)]),
                _ => None,
            };
            clauses.push(Clause { test: self.resolve(term, &self.source, Place::Claim)?, words: typeset(term), sides });
        }
        Ok(clauses)
    }
}
