//! One formula, with a value in place of each index, and with its sums written out.

use std::cell::Cell;

use super::ranges::{Binding, Indices, SUM, member_text, unbound};
use crate::base::{Fault, Span};
use crate::language::operators::{Binary, Unary};
use crate::language::syntax::{Name, Term, TermKind};

/// The most operations that a model's indices are written out to.
const MOST_OPERATIONS: usize = 1_000_000;

pub(super) struct FormulaWriter<'a> {
    pub indices: &'a Indices,
    /// The model has a `sum` of its own, which is then no sum over an index.
    has_own_sum: bool,
    room: Cell<usize>,
}

impl Indices {
    /// A formula that stands apart from any statement, with its members named and its sums written out.
    pub fn written_out(&self, term: &Term) -> Result<Term, Fault> {
        FormulaWriter::new(self, false).formula(term, &Binding::new())
    }
}

impl<'a> FormulaWriter<'a> {
    pub fn new(indices: &'a Indices, has_own_sum: bool) -> Self {
        Self { indices, has_own_sum, room: Cell::new(MOST_OPERATIONS) }
    }

    pub fn name(&self, name: &Name, binding: &Binding<'_>) -> Result<Name, Fault> {
        Ok(Name::new(member_text(&name.text, &self.indices.places(name, binding)?), name.span))
    }

    pub fn formula<'t>(&self, term: &'t Term, binding: &Binding<'t>) -> Result<Term, Fault> {
        let is_indexed = |part: &Term| match &part.kind {
            TermKind::Name(name) => self.indices.has(name),
            TermKind::Member(_) | TermKind::List(_) => true,
            TermKind::Call(name, _) => !name.indices.is_empty(),
            TermKind::Number(_) | TermKind::Unary(..) | TermKind::Binary(..) | TermKind::Without(_) => false,
        };
        if term.find(&is_indexed).is_none() {
            return Ok(term.clone());
        }
        let mut written = self.part(self.entry(term, binding)?, binding)?;
        written.is_written_out = true;
        Ok(written)
    }

    /// The entry of a list for `binding`, or `term` itself if it is none. The first index picks the row.
    fn entry<'t>(&self, term: &'t Term, binding: &Binding<'_>) -> Result<&'t Term, Fault> {
        if !matches!(term.kind, TermKind::List(_)) {
            return Ok(term);
        }
        let mut entry = term;
        for (index, place, range) in
            binding.iter().filter_map(|(index, place)| Some((index, place, self.indices.range(index)?)))
        {
            let count = range.count();
            let entries = if let TermKind::List(entries) = &entry.kind { entries } else { std::slice::from_ref(entry) };
            if entries.len() != count {
                let message = format!("`{index}` has {count} values, but this list has {}", entries.len());
                return Err(Fault::at(entry.span, message));
            }
            entry = &entries[(place - range.first) as usize];
        }
        Ok(entry)
    }

    fn part<'t>(&self, term: &'t Term, binding: &Binding<'t>) -> Result<Term, Fault> {
        self.take_room(term.span)?;
        let boxed = |operand: &'t Term| self.part(operand, binding).map(Box::new);
        let kind = match &term.kind {
            TermKind::Name(name) if self.indices.has(name) => {
                return number(self.indices.value(term, binding).ok_or_else(|| unbound(name, term))?, term.span);
            }
            TermKind::Number(_) | TermKind::Name(_) | TermKind::Without(_) => term.kind.clone(),
            TermKind::Member(name) => TermKind::Name(self.name(name, binding)?.text),
            TermKind::List(_) => {
                return Err(Fault::at(term.span, "this list has more levels than its name has indices"));
            }
            TermKind::Unary(op, a) => TermKind::Unary(*op, boxed(a)?),
            TermKind::Binary(op, a, b) => TermKind::Binary(*op, boxed(a)?, boxed(b)?),
            TermKind::Call(name, arguments) if name.text == SUM && !self.has_own_sum => {
                return self.sum(arguments, binding, term.span);
            }
            TermKind::Call(name, arguments) => {
                // The branch that is not taken may name a member that there is not.
                if let ("if", [test, yes, no]) = (name.text.as_str(), &arguments[..])
                    && let Some(truth) = self.indices.value(test, binding).filter(|truth| !truth.is_nan())
                {
                    return self.part(if truth == 0.0 { no } else { yes }, binding);
                }
                let arguments = arguments.iter().map(|argument| self.part(argument, binding));
                TermKind::Call(self.name(name, binding)?, arguments.collect::<Result<_, _>>()?)
            }
        };
        Term::new(kind, term.span)
    }

    fn take_room(&self, span: Span) -> Result<(), Fault> {
        let too_long = || {
            Fault::at(span, format!("with its indices written out, the model has over {MOST_OPERATIONS} operations"))
        };
        self.room.set(self.room.get().checked_sub(1).ok_or_else(too_long)?);
        Ok(())
    }

    fn sum<'t>(&self, arguments: &'t [Term], binding: &Binding<'t>, span: Span) -> Result<Term, Fault> {
        let misused = |at: Span| {
            Fault::at(at, "a sum takes a formula, and then the index to add over").hint("write sum(x[j], j)")
        };
        let Some((body, over)) = arguments.split_first().filter(|(_, over)| !over.is_empty()) else {
            return Err(misused(span));
        };
        let index_name =
            |term: &'t Term| term.name().filter(|name| self.indices.has(name)).ok_or_else(|| misused(term.span));
        let over: Vec<&str> = over.iter().map(index_name).collect::<Result<_, _>>()?;
        if let Some(taken) = over.iter().find(|index| binding.iter().any(|(bound, _)| bound == *index)) {
            return Err(Fault::at(span, format!("`{taken}` has a value here already, so a sum cannot run over it"))
                .hint("declare a second index, as in `index i, j = 1..3`, and add over that"));
        }
        let terms = self.indices.bindings(&over, binding, span)?.into_iter().map(|inner| self.part(body, &inner));
        added_in_pairs(terms.collect::<Result<_, _>>()?, span)
    }
}

/// The parser makes no negative number, and nothing that prints a formula expects one.
fn number(value: f64, span: Span) -> Result<Term, Fault> {
    let size = Term::new(TermKind::Number(value.abs()), span)?;
    if value < 0.0 { Term::new(TermKind::Unary(Unary::Neg, Box::new(size)), span) } else { Ok(size) }
}

/// In pairs, so that a long sum makes no deep tree.
fn added_in_pairs(mut terms: Vec<Term>, span: Span) -> Result<Term, Fault> {
    if terms.len() <= 1 {
        return terms.pop().map_or_else(|| number(0.0, span), Ok);
    }
    let right = added_in_pairs(terms.split_off(terms.len().div_ceil(2)), span)?;
    let left = added_in_pairs(terms, span)?;
    Term::new(TermKind::Binary(Binary::Add, Box::new(left), Box::new(right)), span)
}
