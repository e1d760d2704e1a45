//! The rows of a system, as they are rewritten to the forms that have a translation.

use super::atoms::{Atom, EQUALS, at_relation};
use super::maths::Maths;
use super::rows::{Clause, Row, rows_of};
use super::sorting::{Condition, statements};
use crate::base::{Fault, Span};

pub(super) struct Sheet<'a> {
    pub text: &'a str,
    pub rows: Vec<Row>,
    pub asides: Vec<Aside>,
    /// How something was read that a reader might read otherwise.
    pub remarks: Vec<String>,
}

/// An equation in the running text. It has no rows if it cannot be read.
pub(super) struct Aside {
    pub span: Span,
    pub rows: Vec<Row>,
}

impl Row {
    /// Takes out each statement that `take` wants, with the items of its list.
    pub fn take_statements(&mut self, mut take: impl FnMut(Condition<'_>) -> bool) {
        let mut taken: Vec<*const Atom> = Vec::new();
        for statement in statements(&self.clauses).into_iter().filter(|statement| take(*statement)) {
            taken.push(statement.atoms.as_ptr());
            taken.extend(statement.more.iter().map(|item| item.as_ptr()));
        }
        self.clauses.retain(|clause| !taken.contains(&clause.as_ptr()));
    }

    pub fn rewrite_clauses(
        &mut self,
        mut rewrite: impl FnMut(&[Atom]) -> Result<Vec<Atom>, Fault>,
    ) -> Result<(), Fault> {
        for clause in &mut self.clauses {
            *clause = rewrite(clause)?.into();
        }
        Ok(())
    }
}

/// The two sides of a clause whose first relation is `=`, and that sign.
pub(super) fn equation(clause: &[Atom]) -> Option<(&[Atom], &Atom, &[Atom])> {
    at_relation(clause).filter(|(_, sign, _)| sign.relation() == Some(EQUALS))
}

/// The sides of a chain such as `a = b = 0`.
pub(super) fn sides(clause: &[Atom]) -> Vec<&[Atom]> {
    clause.split(|atom| atom.relation() == Some(EQUALS)).collect()
}

impl<'a> Sheet<'a> {
    pub fn of(maths: &Maths, text: &'a str) -> Self {
        let aside = |block: &Atom| Aside { span: block.span, rows: rows_of(std::slice::from_ref(block)) };
        let asides = maths.asides.iter().map(aside).collect();
        Self { text, rows: rows_of(&maths.equations), asides, remarks: Vec::new() }
    }

    /// The clauses of the displayed equations.
    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.rows.iter().flat_map(|row| &row.clauses)
    }

    pub fn left_sides(&self) -> impl Iterator<Item = &[Atom]> {
        self.clauses().filter_map(|clause| Some(equation(clause)?.0))
    }

    /// Calls `change` on each row. The running text is left out where that fails, and is done with once it is empty.
    pub fn change_rows(&mut self, mut change: impl FnMut(&mut Row) -> Result<(), Fault>) -> Result<(), Fault> {
        self.rows.iter_mut().try_for_each(&mut change)?;
        for aside in &mut self.asides {
            if aside.rows.iter_mut().try_for_each(&mut change).is_err() {
                aside.rows.clear();
            }
        }
        self.asides.retain(|aside| aside.rows.is_empty() || aside.rows.iter().any(|row| !row.clauses.is_empty()));
        Ok(())
    }

    pub fn rewrite_clauses(
        &mut self,
        mut rewrite: impl FnMut(&[Atom]) -> Result<Vec<Atom>, Fault>,
    ) -> Result<(), Fault> {
        self.change_rows(|row| row.rewrite_clauses(&mut rewrite))
    }

    pub fn add_row(&mut self, clause: Vec<Atom>) {
        self.rows.push(Row { clauses: vec![clause.into()], shared: Vec::new(), block: usize::MAX });
    }
}
