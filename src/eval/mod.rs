//! The values of a program at a time.
//!
//! In import order:
//! - `time`, `layout`: rounding in time, and the sizes that are shared with the solver's method.
//! - `search`: finds the switches and sharp peaks of a formula in time.
//! - `history`: the past of a run.
//! - `quadrature`: integrals with no closed form.
//! - `registers`: runs a program's tapes, for a run or at a steady state.
//! - `fields`: the same in space, for all cells at once.
//! - `dynamics`: a model's equations apart from any run.

mod dynamics;
mod fields;
mod history;
mod layout;
mod quadrature;
mod registers;
mod search;
mod time;

pub(crate) use dynamics::{Dynamics, constants};
pub(crate) use registers::{Influence, Linear};
pub(crate) use time::slack;

// Only the solver needs the rest.
pub(crate) use fields::{FieldEvaluator, Grid, needed_cells, reaches, roughness};
pub(crate) use history::{History, Polynomial, StagePlaces};
pub(crate) use layout::{LANES, ORDER, RESULT_STAGE, STAGES, StageValues};
pub(crate) use registers::{EvalFailure, Evaluator};
pub(crate) use search::{PeakFinder, SwitchFinder, bisect, switches_between};
