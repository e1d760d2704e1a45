//! The checked model: names resolved, dependencies known, coefficients given shapes.
//!
//! A *parameter* has a slider. A *state* has a rate and is integrated. A *quantity* is a named
//! formula. A *series* is a state or a quantity that is plotted and written out; the *variables*
//! are the series that count a population.
//!
//! The rooms, each of which imports only from those above it:
//!
//! - `formulas`: formulas with and without names, their ranges and their derivatives.
//! - `coefficients`: the shapes that a parameter can take in time.
//! - `definition`: what a [`Model`] and its [`Settings`] consist of.
//! - `settings`: reading, changing and comparing settings, given their model.
//! - `start_warnings`: what is amiss with the start that some settings give.
//! - `printing`: formulas and theorems as rich text and as LaTeX.
//! - `bundle`: the texts of the built-in models.
//! - `checking`: statements to a [`Model`].
//! - `builtin`: the built-in models, checked.

mod builtin;
mod bundle;
mod checking;
mod coefficients;
mod definition;
mod formulas;
mod printing;
mod settings;
mod start_warnings;
#[cfg(test)]
mod tests;

pub(crate) use builtin::builtin;
pub(crate) use bundle::{builtin_ids, files_in};
pub(crate) use checking::Translated;
pub(crate) use coefficients::{Role, Shape, ShapeKind, number_from, small_ratio};
pub(crate) use definition::{
    Assumption, Bound, Clause, Family, Initial, InitialFormula, Model, Parameter, Population, Pulse, Series, Settings,
    Space, Theorem,
};
pub(crate) use formulas::{
    Aspect, Expr, Formula, Interval, Property, Reading, Samples, SpatialOp, Statistic, Symbol, slopes,
};
pub(crate) use printing::Equation;
pub(crate) use settings::{Dial, Sweep};
