//! Integrals with no closed form, by adaptive Gauss-Kronrod quadrature.
//!
//! The range is cut into *panels* on which the integrand is smooth: at the seams of the history,
//! at switches, and by halving until two rules agree. Whole panels are summed with positive weights
//! and none is ever subtracted, so the integral of a collapsing population stays positive and
//! relatively right.

mod adaptive;
mod cutter;
mod panels;
mod rules;

pub(super) use adaptive::{Integrand, IntegrandParts, Quadrature};
pub(super) use cutter::{PanelMaker, PanelTrial, cut_into_panels};
pub(super) use panels::PanelTable;
pub(super) use rules::{GAUSS, KRONROD};
