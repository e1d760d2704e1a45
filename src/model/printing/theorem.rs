//! What a theorem concludes, in words.

use crate::base::{capitalised, listed};
use crate::language::Conclusion;
use crate::model::definition::{Model, Theorem};

impl Model {
    /// The words that stand before the condition, such as "Theorem 1: the prey dies out if".
    pub fn statement(&self, theorem: &Theorem) -> String {
        let conclusion = match &theorem.conclusion {
            Conclusion::Words(words) => words.clone(),
            Conclusion::Fate(populations, fate) => {
                let names: Vec<&str> =
                    populations.iter().map(|population| self.populations[*population].name.as_str()).collect();
                format!("the {} {}", listed(&names), fate.verb(names.len() > 1))
            }
        };
        let opening = if theorem.label.is_empty() {
            capitalised(&conclusion)
        } else {
            format!("{}: {conclusion}", theorem.label)
        };
        opening + if theorem.condition.is_empty() { "." } else { " if" }
    }
}
