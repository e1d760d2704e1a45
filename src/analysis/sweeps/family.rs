//! A family of equilibria or of cycles, as equations in some unknowns and in the place of a slider.

use std::f64::consts::PI;
use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use crate::analysis::effort::Effort;
use crate::analysis::equilibria::{RestEquations, Spectrum, Tendency};
use crate::analysis::limits::{Atlas, Limit, Openness, ReturnMap};
use crate::analysis::outcomes::ranges_of;
use crate::analysis::setup::Setup;
use crate::analysis::system::{Face, System, without};
use crate::model::{Interval, Sweep};

/// The work of one look at the equations of a rest, and of its roots with a delay.
const REST_WORK: u64 = 100;
const ROOTS_WORK: u64 = 2000;
/// The step of the slider's share by which the equations of a rest are differentiated.
const REST_NUDGE: f64 = 1e-7;
/// A cycle that swings by less than this share of its size has shrunk onto an equilibrium.
const LEAST_AMPLITUDE: f64 = 5e-3;

#[derive(Clone)]
pub(super) enum Member {
    /// The unknowns are the logarithms of the states that are not 0 in this one.
    Rest(Vec<f64>),
    Cycle(ReturnMap),
}

#[derive(Clone)]
pub(super) struct Family<'a> {
    pub setup: &'a Setup,
    pub sweep: Sweep,
    /// The system in which the first member was found.
    pub home: Arc<System>,
    /// The face that all members lie on.
    pub face: Arc<Face>,
    pub member: Member,
    pub effort: Effort,
}

/// What is known of one member.
#[derive(Clone)]
pub(super) struct Traits {
    pub ranges: Vec<Interval>,
    /// Against every disturbance, and every missing population.
    pub is_stable: bool,
    pub swing: Option<Swing>,
}

/// How the disturbance that grows fastest swings.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Swing {
    /// It belongs to a complex pair.
    Turning,
    /// It changes sides with each generation, or each turn of a cycle.
    Alternating,
}

impl Family<'_> {
    pub fn is_of_cycles(&self) -> bool {
        matches!(self.member, Member::Cycle(_))
    }

    /// The slider's value at a share of its range, which may lie a little beyond it.
    pub fn value_at(&self, share: f64) -> f64 {
        let [low, high] = self.sweep.range;
        if self.sweep.log { low * (high / low).powf(share) } else { low + share * (high - low) }
    }

    pub fn share_of(&self, value: f64) -> f64 {
        let [low, high] = self.sweep.range;
        if self.sweep.log { (value / low).ln() / (high / low).ln() } else { (value - low) / (high - low) }
    }

    /// How near a member the unknowns can be brought.
    pub fn precision(&self) -> f64 {
        match &self.member {
            Member::Rest(_) => 1e-10,
            Member::Cycle(map) => 10.0 * map.precision(),
        }
    }

    fn at(&self, share: f64) -> Option<(System, Face)> {
        let system = self.home.moved_to(self.setup.turned(&[(self.sweep.dial, self.value_at(share))]).ok()?)?;
        let is_alike = std::mem::discriminant(&system.surroundings) == std::mem::discriminant(&self.home.surroundings);
        // A state that stays at 0 at one value only, where its supply is 0, has no branch at 0.
        let face = system
            .face(&self.face.absent)
            .ok()
            .filter(|face| is_alike && face.held.iter().all(|state| self.face.held.contains(state)))?;
        Some((system, face))
    }

    fn present(&self) -> Vec<usize> {
        without(&self.home.states(), &self.face.absent)
    }

    fn rest_state(&self, first: &[f64], unknowns: &DVector<f64>) -> Vec<f64> {
        let mut state = first.to_vec();
        for (index, log) in self.present().into_iter().zip(unknowns) {
            state[index] = log.exp().copysign(first[index]);
        }
        state
    }

    /// How far `unknowns` are from a member at `share`. It adds to `work`.
    pub fn gaps(&self, unknowns: &DVector<f64>, share: f64, work: &mut u64) -> Option<DVector<f64>> {
        let (system, face) = self.at(share)?;
        *work += REST_WORK;
        let gaps = match &self.member {
            Member::Rest(first) => {
                RestEquations::new(&system, &face.dynamics, &self.rest_state(first, unknowns), &self.present()).gaps
            }
            Member::Cycle(map) => {
                let orbit = map.shoot(&system, &face, unknowns).filter(|orbit| orbit.amplitude > LEAST_AMPLITUDE)?;
                *work += orbit.work;
                orbit.gaps
            }
        };
        gaps.iter().all(|gap| gap.is_finite()).then_some(gaps)
    }

    /// The slopes of the gaps in each unknown, and last in the share.
    pub fn slopes(&self, unknowns: &DVector<f64>, share: f64, work: &mut u64) -> Option<DMatrix<f64>> {
        let (system, face) = self.at(share)?;
        let (gaps, slopes, nudge) = match &self.member {
            Member::Rest(first) => {
                let equations =
                    RestEquations::new(&system, &face.dynamics, &self.rest_state(first, unknowns), &self.present());
                (equations.gaps, equations.slopes, REST_NUDGE)
            }
            Member::Cycle(map) => {
                let mut orbit = map.shoot(&system, &face, unknowns)?;
                let slopes = map.slopes(&system, &face, unknowns, &mut orbit)?;
                *work += orbit.work;
                (orbit.gaps, slopes, 0.1 * map.nudge())
            }
        };
        let inwards = if share > 0.5 { -nudge } else { nudge };
        let moved = self.gaps(unknowns, share + inwards, work).filter(|moved| moved.len() == gaps.len())?;
        let mut all = slopes.insert_column(unknowns.len(), 0.0);
        all.set_column(unknowns.len(), &((moved - gaps) / inwards));
        Some(all)
    }

    /// `slopes` are those of [`Self::slopes`] there.
    pub fn traits(&self, unknowns: &DVector<f64>, share: f64, slopes: &DMatrix<f64>, work: &mut u64) -> Option<Traits> {
        let (system, face) = self.at(share)?;
        let face = Arc::new(face);
        let mut atlas = Atlas::new(Arc::new(system), Effort::Survey);
        let system = atlas.system.clone();
        let (limit, is_stable, swing) = match &self.member {
            // A stock that is gone stays gone, whatever the equations would do with it.
            Member::Rest(first) if !face.held.is_empty() => {
                let state = self.rest_state(first, unknowns);
                let spectrum = Spectrum::new(&system, &face.dynamics, &state, &face.live);
                let limit = Limit::rest(&face, state, None);
                let index = atlas.add(limit.clone());
                (
                    limit,
                    spectrum.tendency == Tendency::Stable && atlas.openness(index, &system.absent) != Openness::Open,
                    None,
                )
            }
            Member::Rest(first) => {
                let state = self.rest_state(first, unknowns);
                let spectrum =
                    Spectrum::new(&system, &system.dynamics, &state, &without(&system.states(), &system.absent));
                *work += if system.dynamics.has_memory() { ROOTS_WORK } else { REST_WORK };
                let swing = match spectrum.roots.first() {
                    Some(leading) if system.has_generations() && leading.im == PI => Some(Swing::Alternating),
                    Some(leading) if leading.im > 0.0 => Some(Swing::Turning),
                    Some(_) | None => None,
                };
                let is_stable = match spectrum.tendency {
                    Tendency::Stable | Tendency::Neutral => true,
                    Tendency::Unstable | Tendency::Unknown => false,
                };
                (Limit::rest(&face, state, None), is_stable, swing)
            }
            Member::Cycle(map) => {
                let largest = map.multipliers(&system, slopes).first().copied().unwrap_or_default();
                let limit = map.limit_at(&system, &face, unknowns)?;
                let index = atlas.add(limit.clone());
                let is_stable = largest.norm() < 1.0 && atlas.openness(index, &system.absent) != Openness::Open;
                *work += atlas.work;
                let alternates = largest.im == 0.0 && (largest.re + 1.0).abs() < 0.05;
                (limit, is_stable, alternates.then_some(Swing::Alternating))
            }
        };
        Some(Traits { ranges: ranges_of(&atlas, &limit)?, is_stable, swing })
    }
}
