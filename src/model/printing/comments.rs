//! What a model's text says about the quantities in its conditions.

use crate::model::definition::{Clause, Model};
use crate::model::formulas::{Expr, Symbol};

impl Model {
    /// The comment on each quantity that `clause` reads: the lines that stand right above its definition.
    pub fn comments_on(&self, clause: &Clause) -> Vec<String> {
        let is_read = |index: &usize| clause.test.any(&|expr| *expr == Expr::Read(Symbol::Quantity(*index)));
        (0..self.quantities.len())
            .filter(is_read)
            .filter_map(|index| self.comment_above(&self.quantities[index].name))
            .collect()
    }

    fn comment_above(&self, name: &str) -> Option<String> {
        let mut comment = Vec::new();
        for line in self.source.text.lines().map(str::trim) {
            if let Some(words) = line.strip_prefix('#') {
                comment.push(words.trim());
            } else if line.strip_prefix(name).is_some_and(|rest| rest.trim_start().starts_with('=')) {
                return Some(comment.join(" ")).filter(|comment| !comment.is_empty());
            } else {
                comment.clear();
            }
        }
        None
    }
}
