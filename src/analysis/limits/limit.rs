//! What a run comes to, on its own face.

use std::sync::Arc;

use super::window::Extent;
use crate::analysis::equilibria::{Spectrum, Tendency};
use crate::analysis::system::{Face, constant_beginning};
use crate::solver::Beginning;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::analysis) enum LimitKind {
    Rest,
    /// `turns` counts the periods of the surroundings in it, or else its own swings.
    Cycle {
        period: f64,
        turns: usize,
    },
    /// It keeps to one region and never repeats: chaos, or cycles whose periods stand in no ratio.
    Wandering,
    /// It goes round these limits, and stays ever longer near each.
    Heteroclinic(Vec<usize>),
    Unbounded,
    /// The work ran out first. If `is_typical`, the run had shown enough of itself to take averages.
    Unsettled {
        is_typical: bool,
    },
}

#[derive(Clone)]
pub(in crate::analysis) struct Limit {
    pub kind: LimitKind,
    pub face: Arc<Face>,
    pub extents: Vec<Extent>,
    /// One state on it.
    pub state: Vec<f64>,
    /// A run from here is on it after the time `settling`.
    pub start: Beginning,
    pub settling: f64,
    /// A stretch of time that shows all of it.
    pub span: f64,
    /// How it answers to a disturbance within its face.
    pub tendency: Tendency,
    /// The rate at which such a disturbance grows, where that is known.
    pub leading_rate: Option<f64>,
    /// It is unbounded within a finite time, so the states that stay finite have no long run.
    pub is_blow_up: bool,
}

impl Limit {
    pub fn rest(face: &Arc<Face>, state: Vec<f64>, spectrum: Option<&Spectrum>) -> Self {
        Self {
            kind: LimitKind::Rest,
            face: face.clone(),
            extents: state.iter().map(|value| Extent::point(*value, value.abs().ln())).collect(),
            start: constant_beginning(state.clone()),
            state,
            settling: 0.0,
            span: 0.0,
            tendency: spectrum.map_or(Tendency::Unknown, |spectrum| spectrum.tendency),
            leading_rate: spectrum.and_then(|spectrum| spectrum.roots.first()).map(|root| root.re),
            is_blow_up: false,
        }
    }

    pub fn period(&self) -> Option<f64> {
        match self.kind {
            LimitKind::Cycle { period, .. } => Some(period),
            _ => None,
        }
    }

    pub fn is_unsettled(&self) -> bool {
        matches!(self.kind, LimitKind::Unsettled { .. })
    }

    /// Whether a missing population's growth can be averaged over it.
    pub fn has_rates(&self) -> bool {
        matches!(self.kind, LimitKind::Rest | LimitKind::Cycle { .. } | LimitKind::Wandering)
    }

    pub fn has(&self, state: usize) -> bool {
        !self.extents[state].is_zero()
    }
}
