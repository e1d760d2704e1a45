//! What the names in a system mean, and what has been noted while it is read.

use std::collections::{BTreeMap, BTreeSet};

use super::atoms::family;
use crate::base::{Fault, Span};
use crate::language::vocabulary::NameKind;

/// A remark quotes so many characters at most.
const LONGEST_QUOTE: usize = 60;

/// What the left sides say. An indexed name is here without its indices.
#[derive(Default)]
pub(super) struct Meanings {
    /// The names with an equation. A name that has only a number, or a formula in t, is a slider and is not here.
    pub defined: BTreeMap<String, NameKind>,
    /// The names that are somewhere written with a lone time after them, as in `b(t)`.
    pub coefficients: BTreeSet<String>,
    /// The names that the variable of an integral must not have.
    pub taken: BTreeSet<String>,
    /// What is read as a rate is the value in the next generation.
    pub has_generations: bool,
}

#[derive(Default)]
pub(super) struct Notes {
    /// The names that formulas read, in the order in which they first do.
    pub used: Vec<String>,
    /// Those that are read outside any condition.
    pub used_in_values: BTreeSet<String>,
    /// Where each name is first read.
    pub places: BTreeMap<String, Span>,
    /// The names that say how long ago or how often.
    pub durations: BTreeSet<String>,
    pub looked_up: BTreeSet<String>,
    pub dummies: BTreeSet<String>,
    /// How something was read that a reader might read otherwise.
    pub remarks: Vec<String>,
    pub left_out: Vec<Span>,
}

/// A name that has a meaning in one formula only.
pub(super) struct Local {
    pub written: String,
    pub name: String,
    pub kind: NameKind,
}

/// What the formula at hand stands in.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    /// An exponent, or the argument of a sine or the like.
    pub is_in_function: bool,
    pub is_in_condition: bool,
    pub is_in_start: bool,
}

pub(super) struct Context<'a> {
    pub text: &'a str,
    pub meanings: &'a Meanings,
    pub notes: Notes,
    pub locals: Vec<Local>,
    pub surroundings: Surroundings,
    /// The time of the pulse at hand as it is written, without spaces. A variable read then is read before the pulse.
    pub pulse_time: Option<String>,
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str, meanings: &'a Meanings) -> Self {
        Self {
            text,
            meanings,
            notes: Notes::default(),
            locals: Vec::new(),
            surroundings: Surroundings::default(),
            pulse_time: None,
        }
    }

    /// The kind of a name of the model. `None` for a slider.
    pub fn kind_of(&self, name: &str) -> Option<NameKind> {
        match (self.locals.iter().rfind(|local| local.name == name), name) {
            (Some(local), _) => Some(local.kind),
            (None, "t") => Some(NameKind::Time),
            (None, "pi") => Some(NameKind::Pi),
            (None, _) => self.meanings.defined.get(family(name)).copied(),
        }
    }

    /// Reads something with one more of the surroundings set.
    pub fn within<T>(&mut self, set: impl FnOnce(&mut Surroundings), read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.surroundings;
        set(&mut self.surroundings);
        let result = read(self);
        self.surroundings = outer;
        result
    }

    /// The text at `span` on one line, fit to stand in a warning.
    pub fn quote(&self, span: Span) -> String {
        quote(self.text, span)
    }

    pub fn remark(&mut self, remark: String) {
        if !self.notes.remarks.contains(&remark) {
            self.notes.remarks.push(remark);
        }
    }

    pub fn cannot_translate(&self, span: Span) -> Fault {
        cannot_translate(self.text, span)
    }

    pub fn two_ways(&self, span: Span, hint: &str) -> Fault {
        two_ways(self.text, span, hint)
    }
}

pub(super) fn quote(text: &str, span: Span) -> String {
    let words: Vec<&str> = text.get(span.start..span.end).unwrap_or_default().split_whitespace().collect();
    let line = words.join(" ").replace('"', "'");
    if line.chars().count() <= LONGEST_QUOTE {
        return line;
    }
    line.chars().take(LONGEST_QUOTE).chain(['…']).collect()
}

pub(super) fn cannot_translate(text: &str, span: Span) -> Fault {
    Fault::at(span, format!("`{}` cannot be translated", quote(text, span)))
}

pub(super) fn two_ways(text: &str, span: Span, hint: &str) -> Fault {
    Fault::at(span, format!("`{}` can be read in two ways", quote(text, span))).hint(hint)
}
