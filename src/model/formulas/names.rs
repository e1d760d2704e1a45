//! The table of a model's names.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::expr::Symbol;
use crate::base::{Fault, Rich, Source};
use crate::language::{Indices, Name, Term, Vocabulary, split_member};

/// All that a model has named.
#[derive(Clone, Debug, Default)]
pub(in crate::model) struct Names {
    pub symbols: BTreeMap<String, Symbol>,
    pub functions: BTreeMap<String, Function>,
    pub populations: Vec<String>,
    /// How a name is typeset, where the model says so.
    pub markup: BTreeMap<String, String>,
    /// What the parser needs to read a further formula in these names.
    pub vocabulary: Vocabulary,
    pub indices: Indices,
    /// The `x` of `space x`, if the model has a space.
    pub place: Option<String>,
}

/// A function of the model's own. It is written out wherever it is called.
#[derive(Clone, Debug)]
pub(in crate::model) struct Function {
    pub arguments: Vec<String>,
    pub formula: Term,
    /// The text that the formula's spans point into.
    pub source: Arc<Source>,
}

impl Names {
    pub fn is_defined(&self, name: &str) -> bool {
        self.symbols.contains_key(name) || self.functions.contains_key(name) || self.is_place(name)
    }

    pub fn is_place(&self, name: &str) -> bool {
        self.place.as_deref() == Some(name)
    }

    /// The members of an indexed name, in no useful order.
    pub fn members_of(&self, family: &str) -> impl Iterator<Item = (&String, &Symbol)> {
        let opening = format!("{family}[");
        self.symbols.range(opening.clone()..).take_while(move |(name, _)| name.starts_with(&opening))
    }

    pub fn has_members(&self, family: &str) -> bool {
        self.members_of(family).next().is_some()
    }

    pub fn population(&self, name: &Name) -> Result<usize, Fault> {
        self.populations.iter().position(|known| *known == name.text).ok_or_else(|| {
            Fault::at(name.span, format!("unknown population `{}`", name.text))
                .hint(format!("declare it, as in `population {}: x`", name.text))
                .suggest(&name.text, self.populations.iter().map(String::as_str))
        })
    }

    pub fn typeset(&self, name: &str) -> Rich {
        if let Some((family, places)) = split_member(name) {
            return self.typeset(family).with_indices(&Rich::plain(places.replace('-', "−")));
        }
        self.markup.get(name).map_or_else(|| Rich::name(name), |markup| Rich::markup(markup))
    }
}
