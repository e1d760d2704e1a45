//! The table of a model's names, and the hints for a name that is not in it.

use std::collections::BTreeMap;

use super::expr::{Statistic, Symbol};
use crate::base::{Fault, Rich, Span, closest};
use crate::language::{Binary, Name, Unary};

/// An unknown name is cut in at most this many places, to see whether it is two known ones run together.
const MAX_CUTS: usize = 20;

/// All that a model has named.
#[derive(Clone, Debug, Default)]
pub(in crate::model) struct Names {
    pub symbols: BTreeMap<String, Symbol>,
    pub populations: Vec<String>,
    /// How a name is typeset, where the model says so.
    pub markup: BTreeMap<String, String>,
}

impl Names {
    pub fn symbol(&self, name: &Name) -> Result<Symbol, Fault> {
        self.symbols.get(&name.text).copied().ok_or_else(|| self.unknown(&name.text, name.span))
    }

    pub fn population(&self, name: &Name) -> Result<usize, Fault> {
        self.populations.iter().position(|known| *known == name.text).ok_or_else(|| {
            Fault::at(name.span, format!("unknown population `{}`", name.text))
                .hint(format!("declare it, as in `population {}: x`", name.text))
                .suggest(&name.text, self.populations.iter().map(String::as_str))
        })
    }

    pub fn typeset(&self, name: &str) -> Rich {
        self.markup.get(name).map_or_else(|| Rich::name(name), |markup| Rich::markup(markup))
    }

    /// The fault for a name that is not defined, with the likeliest mend as its hint.
    pub(super) fn unknown(&self, name: &str, span: Span) -> Fault {
        let fault = Fault::at(span, format!("unknown name `{name}`"));
        let known = self.symbols.keys().map(String::as_str).chain(["t", "pi"]);
        if name == "e" {
            fault.hint("for e to a power, write exp(...)")
        } else if function_names().any(|function| function == name) {
            fault.hint(format!("`{name}` is a function: write {name}(...)"))
        } else if let Some((a, b)) = self.as_product(name) {
            fault.hint(format!("to multiply, write {a}*{b}"))
        } else if let Some(near) = closest(name, known) {
            fault.hint(format!("did you mean `{near}`?"))
        } else if self.symbols.is_empty() {
            fault.hint("write a number, or a formula in t such as 2 + sin(t)")
        } else {
            fault.hint(format!("define it, as in `param {name} = 1`"))
        }
    }

    /// The two known names that `name` consists of, such as r and x for `rx`.
    fn as_product<'n>(&self, name: &'n str) -> Option<(&'n str, &'n str)> {
        let is_known = |part: &str| part == "t" || self.symbols.contains_key(part);
        let cuts = name.char_indices().skip(1).take(MAX_CUTS);
        cuts.map(|(at, _)| name.split_at(at)).find(|(a, b)| is_known(a) && is_known(b))
    }
}

pub(super) fn function_names<'a>() -> impl Iterator<Item = &'a str> {
    let unary = Unary::FUNCTIONS.iter().map(|(name, _)| *name);
    let binary = Binary::FUNCTIONS.iter().map(|(name, _)| *name);
    let statistics = Statistic::FUNCTIONS.iter().map(|(name, _)| *name);
    unary.chain(binary).chain(statistics).chain(["if", "integral", "root", "steady", "positive"])
}
