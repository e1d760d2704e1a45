//! What a theorem concludes, in words.

use crate::base::{capitalised, listed};
use crate::language::Conclusion;
use crate::model::definition::{Model, Theorem};

impl Model {
    /// The words that stand before the condition, such as "Theorem 1: the prey dies out if".
    pub fn statement(&self, theorem: &Theorem) -> String {
        let name = |population: &usize| self.populations[*population].name.clone();
        claim(&theorem.label, &theorem.conclusion, name) + if theorem.condition.is_empty() { "." } else { " if" }
    }
}

/// The label and the conclusion. `name` gives a population's name in words.
pub(super) fn claim<P>(label: &str, conclusion: &Conclusion<P>, name: impl Fn(&P) -> String) -> String {
    let conclusion = match conclusion {
        Conclusion::Words(words) => words.clone(),
        Conclusion::Fate(populations, fate) => {
            let names: Vec<String> = populations.iter().map(name).collect();
            let names: Vec<&str> = names.iter().map(String::as_str).collect();
            format!("the {} {}", listed(&names), fate.verb(names.len() > 1))
        }
    };
    if label.is_empty() { capitalised(&conclusion) } else { format!("{label}: {conclusion}") }
}
