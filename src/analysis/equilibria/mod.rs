//! Where a system with constant coefficients rests, and how it moves around there.
//!
//! In import order: `roots` (of the characteristic equation) and `multipliers` (the same in generations),
//! `spectrum` (what they say of stability),
//! `patterns` (in space), `equilibrium`, `newton`, `search`, `flow` (the direction field, the nullclines and the separatrices),
//! its `landmarks`, `growth_curve` (the same for one variable), and `matrix` (what a matrix model tends to).

mod equilibrium;
mod flow;
mod growth_curve;
mod landmarks;
mod matrix;
mod multipliers;
mod newton;
mod patterns;
mod roots;
mod search;
mod spectrum;

pub(crate) use equilibrium::{Equilibrium, NoEquilibria};
pub(crate) use flow::{Flow, NoFlow};
pub(crate) use growth_curve::{GrowthCurve, named_terms};
pub(super) use newton::{RestEquations, rest_from};
pub(crate) use search::equilibria;
pub(super) use search::{MOST_STATES, Rest, rests, unions};
pub(crate) use spectrum::Tendency;
pub(super) use spectrum::{Spectrum, growth_at_rest, rounding};

pub(crate) use matrix::MatrixModel;

pub(crate) use patterns::Pattern;
