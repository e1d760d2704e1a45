//! What a model says about its own long run: populations, theorems, assumptions and bounds.

use crate::base::Rich;
use crate::language::{Binary, Conclusion, Fate, Side};
use crate::model::formulas::Expr;

#[derive(Clone, Debug)]
pub(crate) struct Population {
    /// The name in words, as it reads after "the".
    pub name: String,
    /// The model did not name it, and it is called after its variables.
    pub is_unnamed: bool,
    /// Indices of series.
    pub variables: Vec<usize>,
    /// The parameter that its births, and nothing else, are proportional to.
    pub births: Option<usize>,
}

impl Population {
    /// Whether it is called as "species 2" is, which takes no article.
    pub fn is_numbered(&self) -> bool {
        let is_place = |word: &str| word.chars().all(|c| c.is_ascii_digit() || c == ',');
        self.name.rsplit_once(' ').is_some_and(|(_, last)| is_place(last))
    }

    /// As in "the prey" and "species 2".
    pub fn in_a_sentence(&self) -> String {
        if self.is_numbered() { self.name.clone() } else { format!("the {}", self.name) }
    }
}

/// One of the parts of a condition that `and` joins.
#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub test: Expr,
    pub words: Rich,
    /// The two sides of a comparison, typeset.
    pub sides: Option<[Rich; 2]>,
}

impl Clause {
    /// Whether it asks for its left side to be the higher, if it is an inequality.
    pub fn favours_high(&self) -> Option<bool> {
        match self.test {
            Expr::Binary(Binary::Greater | Binary::GreaterOrEqual, _) => Some(true),
            Expr::Binary(Binary::Less | Binary::LessOrEqual, _) => Some(false),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Theorem {
    pub label: String,
    pub conclusion: Conclusion<usize>,
    pub condition: Vec<Clause>,
}

impl Theorem {
    /// The fate that it proves for `population`, if it is about that one.
    pub fn fate_of(&self, population: usize) -> Option<Fate> {
        match &self.conclusion {
            Conclusion::Fate(populations, fate) if populations.contains(&population) => Some(*fate),
            _ => None,
        }
    }
}

/// A built-in model that can be run beside this one, with the values of the same names.
#[derive(Clone, Debug)]
pub(crate) struct Rival {
    pub id: String,
    /// The words that follow "compare with".
    pub label: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Assumption {
    /// A name such as "A1", or empty.
    pub name: String,
    pub words: String,
    pub condition: Vec<Clause>,
    /// No theorem holds without it. Otherwise it is only shown.
    pub required: bool,
}

/// A level that a series is proved to end below, above or at.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub series: usize,
    pub side: Side,
    pub level: Expr,
    pub words: Rich,
    pub condition: Vec<Clause>,
}
