//! A model's formulas as one graph, and what is derived on it.
//!
//! Nodes are numbered as they are made, and a sum or a product takes its operands in that order.
//! So making the same nodes in another order changes the registers and the tapes.

mod dag;
mod integrals;
mod lower;
mod needs;
mod node;
mod parameters;
mod ramps;
mod switches;
mod tangent;
mod transport;

pub(super) use dag::Graph;
pub(super) use lower::Lowering;
pub(super) use needs::Needs;
pub(crate) use node::{GridOp, Id, TIME};
pub(super) use node::{IntegralNode, Node, Spans};
pub(crate) use ramps::Ramp;
