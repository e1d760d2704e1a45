//! The names that a model defines. They decide whether `x(...)` multiplies, and whether `rx` is `r*x`.

use std::collections::{BTreeMap, BTreeSet};

use super::operators::is_function_name;
use crate::base::is_greek_name;

/// A longer word is not tried as a product.
const LONGEST_PRODUCT: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameKind {
    /// It has a rate.
    Variable,
    /// A parameter, or a quantity.
    Value,
    /// A quantity that runs with the time, as `s = t - tau` does.
    Clock,
    /// A function of the model's own.
    Function,
    /// `t`, or the variable of an integral.
    Time,
    /// An argument of the function that is being defined.
    Argument,
    Pi,
    /// The `i` of `index i = 1..3`.
    Index,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Vocabulary {
    kinds: BTreeMap<String, NameKind>,
    /// The names that are defined with indices, after which a square bracket is no factor.
    pub(super) indexed: BTreeSet<String>,
}

impl Vocabulary {
    pub(super) fn insert(&mut self, name: &str, kind: NameKind) {
        self.kinds.insert(name.to_owned(), kind);
    }

    /// Lets the model call a function that only some models have, unless that name is its own.
    pub(super) fn offer_function(&mut self, name: &str) {
        self.kinds.entry(name.to_owned()).or_insert(NameKind::Function);
    }

    pub(super) fn kind(&self, name: &str) -> Option<NameKind> {
        match name {
            "t" => Some(NameKind::Time),
            "pi" | "π" => Some(NameKind::Pi),
            _ => self.kinds.get(name).copied(),
        }
    }
}

/// The ways, at most two, in which `word` consists of known names. With `is_called` the last may be a function.
pub(super) fn splits<'w>(
    word: &'w str,
    is_called: bool,
    kind_of: &impl Fn(&str) -> Option<NameKind>,
) -> Vec<Vec<&'w str>> {
    // These mean something else to any reader, even in a model that has `e`, `t`, `a` and `d`.
    let is_a_word = is_greek_name(word) || is_function_name(word) || word == "dt";
    if is_a_word || word.chars().count() > LONGEST_PRODUCT {
        return Vec::new();
    }
    let fits = |part: &str, is_last: bool| match kind_of(part) {
        Some(NameKind::Function) => is_last && is_called,
        Some(_) => true,
        None => is_last && is_called && is_function_name(part) && part != "if",
    };
    // The ways to split each ending of the word, by where it begins. The shortest ending comes first.
    let mut endings: Vec<(usize, Vec<Vec<&str>>)> = vec![(word.len(), vec![Vec::new()])];
    for (start, _) in word.char_indices().rev() {
        let mut ways = Vec::new();
        for (end, rests) in &endings {
            let part = &word[start..*end];
            if fits(part, *end == word.len()) {
                ways.extend(rests.iter().map(|rest| [&[part], &rest[..]].concat()));
            }
        }
        ways.truncate(2);
        endings.push((start, ways));
    }
    endings.pop().map(|(_, ways)| ways).unwrap_or_default()
}
