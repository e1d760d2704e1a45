//! An adaptive solver for delay equations with pulses. It yields a dense trajectory step by step.
//!
//! In import order:
//! - `run`: the traits that the rest of the program sees.
//! - `step`: what every part works on: the equations, where the run stands, and error control.
//! - `explicit`: the Dormand-Prince step, interpreted or as machine code.
//! - `implicit`: the Radau IIA step, and when to take it.
//! - `events`: breakpoints, pulses, brief regimes, Filippov sliding, the floor at 0, and underflow.
//! - `driver`: the `Solver`, which owns all these parts and takes one step after another.
//!
//! A *breakpoint* is a time at which the solution or one of its derivatives jumps; steps end on
//! them. A *switch* is a jump or kink in a coefficient. An *echo* is a breakpoint one delay later.
//! A pulse changes the state in `events/pulses.rs`. `docs/methods.md` gives the mathematics.

mod driver;
mod events;
mod explicit;
mod implicit;
mod run;
mod step;
#[cfg(test)]
mod tests;

pub(crate) use driver::{given_beginning, lyapunov_exponent, start, start_from};
pub(crate) use run::{Beginning, Probe, Profile, Profiles, Run};
