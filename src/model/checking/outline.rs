//! A model's statements, sorted into one list for each pass of the check.
//!
//! This is the only place where the check looks at a [`Statement`], so no kind can be passed over
//! unnoticed. Each list keeps the order of the text, so a pass reports the earliest of its faults.

use crate::language::{Conclusion, End, Name, Prose, Side, Statement, Term, Trigger};

#[derive(Default)]
pub(super) struct Outline<'a> {
    pub declarations: Vec<Declaration<'a>>,
    /// Each name with how it is to be typeset.
    pub markup: Vec<(&'a Name, &'a str)>,
    /// Each quantity's name with its formula.
    pub quantities: Vec<(&'a Name, &'a Term)>,
    pub definitions: Vec<Definition<'a>>,
    pub series: Vec<SeriesCandidate<'a>>,
    /// The names that have a rate.
    pub states: Vec<&'a Name>,
    pub initial_values: Vec<InitialStatement<'a>>,
    pub pulses: Vec<PulseStatement<'a>>,
    pub claims: Vec<ClaimStatement<'a>>,
    pub spaces: Vec<SpaceStatement<'a>>,
    pub boundaries: Vec<BoundaryStatement<'a>>,
    pub cells: Vec<&'a Term>,
}

/// A name that a statement introduces.
pub(super) enum Declaration<'a> {
    Parameter(&'a Name),
    State(&'a Name),
    Quantity(&'a Name),
    Function { name: &'a Name, arguments: &'a [Name], formula: &'a Term },
    Population(&'a Name),
    Place(&'a Name),
}

/// A statement that can be checked as soon as the names and the quantities are known.
pub(super) enum Definition<'a> {
    Parameter(ParameterStatement<'a>),
    State { name: &'a Name, formula: &'a Term, is_generation: bool },
    Function(&'a Name),
    Until(&'a Term),
    Prose(Prose, &'a str),
}

pub(super) struct ParameterStatement<'a> {
    pub name: &'a Name,
    pub value: &'a Term,
    pub range: Option<&'a [Term; 2]>,
    pub label: Option<&'a str>,
    pub fixed: bool,
}

/// A name that is or may be shown as a series.
pub(super) enum SeriesCandidate<'a> {
    State(&'a Name),
    Shown { name: &'a Name, label: Option<&'a str>, is_variable: bool },
    Quantity(&'a Name),
}

pub(super) struct InitialStatement<'a> {
    pub kind: InitialKind,
    pub name: &'a Name,
    pub formula: &'a Term,
}

pub(super) enum InitialKind {
    Start,
    History,
}

pub(super) struct PulseStatement<'a> {
    pub trigger: &'a Trigger<Term>,
    pub label: Option<&'a str>,
    pub assignments: &'a [(Name, Term)],
}

pub(super) struct SpaceStatement<'a> {
    pub name: &'a Name,
    pub range: &'a [Term; 2],
    pub is_ring: bool,
}

pub(super) struct BoundaryStatement<'a> {
    pub name: &'a Name,
    pub value: &'a Term,
    /// `None` stands for both.
    pub end: Option<End>,
}

/// A statement about the model's long run, or about what is shown beside it.
pub(super) enum ClaimStatement<'a> {
    Population { name: &'a Name, variables: &'a [Name], births: Option<&'a Name> },
    Theorem { label: Option<&'a str>, conclusion: &'a Conclusion<Name>, condition: Option<&'a Term> },
    ShowWithout(&'a Name),
    Compare { id: &'a Name, label: &'a str },
    Assumption { name: Option<&'a Name>, words: &'a str, condition: &'a Term, required: bool },
    Bound { variable: &'a Name, side: Side, level: &'a Term, condition: Option<&'a Term> },
}

impl<'a> Outline<'a> {
    pub fn of(statements: &'a [Statement]) -> Self {
        let mut outline = Self::default();
        for statement in statements {
            outline.add(statement);
        }
        outline
    }

    fn add(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Parameter { name, value, range, label, fixed } => {
                self.declarations.push(Declaration::Parameter(name));
                self.definitions.push(Definition::Parameter(ParameterStatement {
                    name,
                    value,
                    range: range.as_ref(),
                    label: label.as_deref(),
                    fixed: *fixed,
                }));
            }
            Statement::Quantity { name, formula } => {
                self.declarations.push(Declaration::Quantity(name));
                self.quantities.push((name, formula));
                self.series.push(SeriesCandidate::Quantity(name));
            }
            Statement::Function { name, arguments, formula } => {
                self.declarations.push(Declaration::Function { name, arguments, formula });
                self.definitions.push(Definition::Function(name));
            }
            Statement::Rate { name, formula } | Statement::Generation { name, formula } => {
                let is_generation = matches!(statement, Statement::Generation { .. });
                self.declarations.push(Declaration::State(name));
                self.definitions.push(Definition::State { name, formula, is_generation });
                self.series.push(SeriesCandidate::State(name));
                self.states.push(name);
            }
            Statement::Start { name, formula } => {
                self.initial_values.push(InitialStatement { kind: InitialKind::Start, name, formula });
            }
            Statement::History { name, formula } => {
                self.initial_values.push(InitialStatement { kind: InitialKind::History, name, formula });
            }
            Statement::Pulse { trigger, label, assignments } => {
                self.pulses.push(PulseStatement { trigger, label: label.as_deref(), assignments });
            }
            Statement::Shown { name, label, is_variable } => {
                self.series.push(SeriesCandidate::Shown { name, label: label.as_deref(), is_variable: *is_variable });
            }
            Statement::Symbol { name, markup } => self.markup.push((name, markup)),
            Statement::Population { name, variables, births } => {
                self.declarations.push(Declaration::Population(name));
                self.claims.push(ClaimStatement::Population { name, variables, births: births.as_ref() });
            }
            Statement::Theorem { label, conclusion, condition } => {
                self.claims.push(ClaimStatement::Theorem {
                    label: label.as_deref(),
                    conclusion,
                    condition: condition.as_ref(),
                });
            }
            Statement::ShowWithout(population) => self.claims.push(ClaimStatement::ShowWithout(population)),
            Statement::Compare { id, label } => self.claims.push(ClaimStatement::Compare { id, label }),
            Statement::Assumption { name, words, condition, required } => {
                self.claims.push(ClaimStatement::Assumption {
                    name: name.as_ref(),
                    words,
                    condition,
                    required: *required,
                });
            }
            Statement::Bound { variable, side, level, condition } => {
                self.claims.push(ClaimStatement::Bound { variable, side: *side, level, condition: condition.as_ref() });
            }
            Statement::Prose(kind, text) => self.definitions.push(Definition::Prose(*kind, text)),
            Statement::Until(term) => self.definitions.push(Definition::Until(term)),
            Statement::Space { name, range, is_ring } => {
                self.declarations.push(Declaration::Place(name));
                self.spaces.push(SpaceStatement { name, range, is_ring: *is_ring });
            }
            Statement::Boundary { name, value, end } => {
                self.boundaries.push(BoundaryStatement { name, value, end: *end })
            }
            Statement::Cells(count) => self.cells.push(count),
            // It is gone once the members are written out.
            Statement::Index { .. } => {}
        }
    }
}
