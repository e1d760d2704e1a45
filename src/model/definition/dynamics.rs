//! The parts of a model that a run is computed from.

use crate::base::{Rich, Span};
use crate::language::Trigger;
use crate::model::formulas::{Expr, Symbol, Uses};

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: String,
    pub symbol: Rich,
    pub label: String,
    pub range: [f64; 2],
    /// It takes no shape in time, like a delay or the period of a pulse.
    pub fixed: bool,
    /// Its range, as written, has no negative number, so theorems presume that it has none.
    pub is_rate: bool,
}

impl Parameter {
    /// One that the analysis adds to its own copy of a model, and that has no slider.
    pub fn hidden(symbol: Rich) -> Self {
        Self {
            name: String::new(),
            symbol,
            label: String::new(),
            range: [f64::MIN, f64::MAX],
            fixed: false,
            is_rate: false,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub name: String,
    /// In generations, this is the next value minus the present one, so that it is 0 at rest too.
    pub rate: Expr,
}

impl State {
    /// The value in the next generation. Only a model of generations has one.
    pub fn next_value(&self) -> &Expr {
        &self.rate.children()[0]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Quantity {
    pub name: String,
    pub formula: Expr,
    pub uses: Uses,
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub name: String,
    pub symbol: Rich,
    /// The name in words, or empty.
    pub label: String,
    pub source: Symbol,
    pub is_variable: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Pulse {
    pub trigger: Trigger<Expr>,
    pub label: String,
    /// Each state with its value after the pulse.
    pub assignments: Vec<(usize, Expr)>,
    /// Where the trigger is written.
    pub span: Span,
}

impl Series {
    /// What to call it beside its curve.
    pub fn caption(&self) -> Rich {
        if self.label.is_empty() { self.symbol.clone() } else { Rich::plain(&self.label) }
    }

    /// What to call it on an axis: "prey x".
    pub fn heading(&self) -> Rich {
        if self.label.is_empty() { self.symbol.clone() } else { self.caption() + " " + &self.symbol }
    }
}

/// The first earlier time at which the rates read the state, which a variable can be plotted against.
#[derive(Clone, Debug)]
pub(crate) struct Delay {
    /// Each state, read at that time.
    pub states: Vec<Expr>,
    /// That time typeset, such as "t − τ".
    pub words: Rich,
}
