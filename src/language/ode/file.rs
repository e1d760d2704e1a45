//! What an `.ode` file says, in XPPAUT's own terms.

use crate::base::{Fault, Span};
use crate::language::syntax::{Name, Term};

#[derive(Default)]
pub(super) struct OdeFile {
    /// The comments above the first definition.
    pub comments: Vec<String>,
    pub definitions: Vec<(Name, Meaning)>,
    /// The starting values. The last for each name counts.
    pub starts: Vec<(Name, f64)>,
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
        self.definitions.len() + self.globals.len() + self.starts.len() + self.sets.len()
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
