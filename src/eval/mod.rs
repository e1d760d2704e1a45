//! The values of a program at a time: its registers, the history that it reads, and its integrals.

mod dynamics;
pub(crate) mod history;
pub(crate) mod layout;
mod quadrature;
pub(crate) mod registers;
pub(crate) mod search;
mod time;

pub(crate) use dynamics::{Dynamics, constants};
pub(crate) use registers::steady::{Linear, Steady};
pub(crate) use time::slack;
