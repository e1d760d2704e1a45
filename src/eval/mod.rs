//! The values of a program at a time: its registers, the history that it reads, and its integrals.

mod dynamics;
pub(crate) mod evaluator;
pub(crate) mod history;
pub(crate) mod layout;
mod panels;
pub(crate) mod peaks;
mod quadrature;
mod steady;
pub(crate) mod switches;
mod time;

pub(crate) use dynamics::{Dynamics, constants};
pub(crate) use steady::{Linear, Steady};
pub(crate) use time::slack;
