//! The checked model: names resolved, dependencies known, coefficients given shapes.
//!
//! A *parameter* has a slider. A *state* has a rate and is integrated. A *quantity* is a named
//! formula. A *series* is a state or a quantity that is plotted and written out; the *variables*
//! are the series that count a population.

mod builtin;
mod checking;
mod coefficients;
mod definition;
mod formulas;
mod printing;
mod settings;
#[cfg(test)]
mod tests;

pub(crate) use builtin::{builtin, builtin_ids, files_in};
pub(crate) use coefficients::kind::{Role, ShapeKind};
pub(crate) use coefficients::recognise::small_ratio;
pub(crate) use coefficients::shape::{Shape, number_from};
pub(crate) use definition::claims::{Assumption, Bound, Clause, Population, Rival, Theorem};
pub(crate) use definition::delay::Delay;
pub(crate) use formulas::expr::{Expr, Property, Statistic, Symbol};
pub(crate) use formulas::formula::Formula;
pub(crate) use formulas::interval::Interval;
pub(crate) use formulas::samples::{Aspect, Reading, Samples};
pub(crate) use formulas::slopes;
pub(crate) use formulas::uses::Uses;
pub(crate) use printing::latex::Equation;
pub(crate) use settings::dial::{Dial, Sweep};
pub(crate) use settings::values::{Initial, InitialFormula, Settings};

use crate::base::{Fault, Rich, Source, Span};
use crate::language::Trigger;

#[derive(Debug)]
pub(crate) struct Model {
    pub source: Source,
    pub title: String,
    /// The first `source`, and those after it, which say where in it.
    pub paper: String,
    pub passage: String,
    pub about: Vec<String>,
    pub corrections: Vec<String>,
    /// What a reader of its results should know first.
    pub warnings: Vec<String>,
    /// Its theorems were proved for other equations.
    pub is_altered: bool,
    pub parameters: Vec<Parameter>,
    pub states: Vec<State>,
    pub quantities: Vec<Quantity>,
    /// The variables in the order written, then the other outputs.
    pub series: Vec<Series>,
    pub pulses: Vec<Pulse>,
    pub populations: Vec<Population>,
    pub theorems: Vec<Theorem>,
    pub assumptions: Vec<Assumption>,
    pub bounds: Vec<Bound>,
    /// The populations without which the others' course is drawn.
    pub shown_without: Vec<usize>,
    pub rival: Option<Rival>,
    pub delay: Option<Delay>,
    pub defaults: Settings,
    names: formulas::resolve::Names,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub name: String,
    pub symbol: Rich,
    pub label: String,
    pub range: [f64; 2],
    /// Takes no shape in time, like a delay or the period of a pulse.
    pub fixed: bool,
    /// Its range, as written, has no negative number, so theorems presume that it has none.
    pub is_rate: bool,
}

#[derive(Debug)]
pub(crate) struct State {
    pub name: String,
    pub rate: Expr,
}

#[derive(Debug)]
pub(crate) struct Quantity {
    pub name: String,
    pub formula: Expr,
    pub uses: Uses,
}

#[derive(Debug)]
pub(crate) struct Series {
    pub name: String,
    pub symbol: Rich,
    /// In words, or empty.
    pub label: String,
    pub source: Symbol,
    pub is_variable: bool,
}

#[derive(Debug)]
pub(crate) struct Pulse {
    pub trigger: Trigger<Expr>,
    pub label: String,
    /// Each state with its value after the pulse.
    pub assignments: Vec<(usize, Expr)>,
    /// Of the trigger.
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

impl Model {
    pub fn is_same(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.source.text == other.source.text
    }

    pub fn parameter_index(&self, name: &str) -> Result<usize, Fault> {
        let names = || self.parameters.iter().map(|p| p.name.as_str());
        names().position(|known| known == name).ok_or_else(|| {
            let fault = Fault::new(format!("the model has no parameter `{name}`"));
            match self.state_index(name) {
                Ok(_) => fault.hint(format!("`{name}` is a variable, and takes a start value instead")),
                Err(_) => fault.suggest(name, names()),
            }
        })
    }

    pub fn state_index(&self, name: &str) -> Result<usize, Fault> {
        let names = || self.states.iter().map(|s| s.name.as_str());
        names().position(|known| known == name).ok_or_else(|| {
            if self.quantities.iter().any(|q| q.name == name) {
                Fault::new(format!("`{name}` follows from its formula, so it takes no start value or history"))
            } else {
                Fault::new(format!("the model has no variable `{name}`")).suggest(name, names())
            }
        })
    }

    pub fn series_index(&self, name: &str) -> Result<usize, Fault> {
        let names = || self.series.iter().map(|s| s.name.as_str());
        let unknown = || Fault::new(format!("the model has no variable `{name}`")).suggest(name, names());
        names().position(|known| known == name).ok_or_else(unknown)
    }

    /// The series that shows a state. Every state has one.
    pub fn series_of_state(&self, state: usize) -> usize {
        self.series.iter().position(|s| s.source == Symbol::State(state)).unwrap_or_default()
    }

    /// Whether the equations change with t by themselves, apart from any parameter's shape.
    pub fn reads_clock(&self) -> bool {
        let assignments = self.pulses.iter().flat_map(|pulse| &pulse.assignments).map(|(_, value)| value);
        self.states.iter().map(|state| &state.rate).chain(assignments).any(|expr| self.uses(expr).clock)
    }

    pub fn variables(&self) -> &[Series] {
        &self.series[..self.series.partition_point(|s| s.is_variable)]
    }
}
