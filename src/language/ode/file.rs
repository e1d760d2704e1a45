//! What an `.ode` file says, in XPPAUT's own terms.

use std::collections::BTreeSet;

use crate::base::{Fault, Span};
use crate::language::syntax::{Name, Term};

/// What every `sum` calls its index.
pub(super) const SUM_INDEX: &str = "i'";

#[derive(Default)]
pub(super) struct OdeFile {
    /// The comments above the first definition.
    pub comments: Vec<String>,
    pub definitions: Vec<(Name, Meaning)>,
    /// The places among the definitions of the derived parameters, which are marked by `!`.
    pub derived: BTreeSet<usize>,
    /// An equation is written as `x(t+1) =`.
    pub has_steps: bool,
    /// The starting values. The last for each name counts.
    pub starts: Vec<(Name, f64)>,
    /// The starts from `x[1..9](0) =`. They count before any other, and give no history.
    pub array_starts: Vec<(Name, Term)>,
    pub histories: Vec<(Name, Term)>,
    pub globals: Vec<Global>,
    /// The options from the `@` lines, in lower case.
    pub options: Vec<KeyValue>,
    /// Each `set`, by its name.
    pub sets: Vec<(String, Vec<KeyValue>)>,
    pub warnings: Vec<OdeWarning>,
}

/// What a name is defined as.
pub(super) enum Meaning {
    Parameter(f64),
    Number(f64),
    /// A variable's rate, or in a map its next value.
    Rate(Term),
    /// A fixed quantity, or a derived parameter.
    Fixed(Term),
    Aux(Term),
    /// A function's arguments, and its body.
    Function(Vec<Name>, Term),
}

/// An event, which XPPAUT calls a `global`.
pub(super) struct Global {
    pub direction: PassingDirection,
    /// The formula that sets the event off by passing 0.
    pub condition: Term,
    /// The assignments, each of which sees those before it.
    pub assignments: Vec<(Name, Term)>,
}

#[derive(Clone, Copy)]
pub(super) enum PassingDirection {
    Rising,
    Falling,
    Either,
}

/// `key=value`, with the value as it is written.
pub(super) struct KeyValue {
    pub key: Name,
    pub value: Name,
}

/// A place where XPPAUT may not do what the file's author expects.
#[derive(Clone, PartialEq)]
pub(super) struct OdeWarning {
    pub span: Span,
    pub words: String,
}

impl OdeFile {
    pub fn statement_count(&self) -> usize {
        self.definitions.len() + self.globals.len() + self.starts.len() + self.array_starts.len() + self.sets.len()
    }

    /// One `x(t+1) =` makes a map of all the equations, whatever the method is.
    pub fn is_map(&self) -> bool {
        self.has_steps || self.option(&["meth", "method"]).is_some_and(|method| method.text.starts_with('d'))
    }

    /// The last value that is given to an option, under any of its spellings.
    pub fn option(&self, spellings: &[&str]) -> Option<&Name> {
        let option = self.options.iter().rfind(|option| spellings.contains(&option.key.text.as_str()))?;
        Some(&option.value)
    }
}

/// The fault for a feature of XPPAUT that has no translation.
pub(super) fn refusal(span: Span, feature: &str) -> Fault {
    Fault::at(span, format!("trophic does not support XPPAUT's {feature}"))
}
