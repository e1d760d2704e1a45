//! The past of a run: the user's formulas before 0, and a polynomial for each step since.

use std::sync::Arc;

use crate::eval::layout::{LANES, ORDER, StageValues};
use crate::eval::search::switches::next_switch;
use crate::model::Formula;

/// The most jumps in the user's history that become breakpoints.
const MAX_EARLY_JUMPS: usize = 2000;

/// In θ, which runs from 0 to 1 over a step.
#[derive(Clone, Copy, Debug, Default)]
#[repr(transparent)]
pub(crate) struct Polynomial(pub [f64; ORDER + 1]);

impl Polynomial {
    #[inline]
    pub fn at(&self, theta: f64) -> f64 {
        self.0[..ORDER].iter().rfold(self.0[ORDER], |sum, coefficient| sum * theta + coefficient)
    }

    pub fn slope(&self, theta: f64) -> f64 {
        (1..=ORDER).rfold(0.0, |sum, power| sum * theta + power as f64 * self.0[power])
    }
}

#[derive(Clone, Copy, Debug)]
struct HistoryPiece {
    start: f64,
    /// One over the step's length. An event may have cut the step short since.
    scale: f64,
}

/// For each lane, where its piece's polynomials begin, and θ in it.
#[derive(Default)]
pub(crate) struct StagePlaces([usize; LANES], StageValues);

#[derive(Clone)]
pub(crate) struct History {
    before: Arc<[Formula]>,
    /// Where those formulas jump or kink, in order.
    early_jumps: Vec<f64>,
    pieces: Vec<HistoryPiece>,
    /// HistoryPiece by piece, one for each state.
    polynomials: Vec<Polynomial>,
    /// The last piece is only a guess at the step being tried.
    has_trial: bool,
    /// The end of the last accepted step.
    pub settled: f64,
    /// Nothing earlier can be read.
    pub earliest: f64,
}

impl History {
    pub fn new(before: Arc<[Formula]>) -> Self {
        let (early_jumps, pieces, polynomials) = Default::default();
        Self { before, early_jumps, pieces, polynomials, has_trial: false, settled: 0.0, earliest: f64::NEG_INFINITY }
    }

    pub fn before(&self) -> &[Formula] {
        &self.before
    }

    pub fn rescale(&mut self, state: usize, factor: f64) {
        let count = self.before.len();
        self.polynomials
            .iter_mut()
            .skip(state)
            .step_by(count)
            .for_each(|polynomial| polynomial.0 = polynomial.0.map(|c| c * factor));
        let before = &mut Arc::make_mut(&mut self.before)[state];
        *before = before.clone() * Formula::Number(factor);
    }

    pub fn size(&self) -> usize {
        size_of_val(&self.pieces[..]) + size_of_val(&self.polynomials[..])
    }

    pub fn find_early_jumps(&mut self, reach: f64) -> &[f64] {
        let mut switches = Vec::new();
        self.before.iter().for_each(|formula| formula.gather_switches(&mut switches));
        for switch in &switches {
            let next = |after: &f64| next_switch(switch, *after, 0.0, &[]);
            self.early_jumps.extend(std::iter::successors(next(&-reach), next).take(MAX_EARLY_JUMPS));
        }
        self.early_jumps.sort_by(f64::total_cmp);
        &self.early_jumps
    }

    /// The piece that holds `time`, or the last one. `cursor` is where to look first.
    #[inline]
    fn locate(&self, time: f64, cursor: usize) -> usize {
        let holds = |i: usize| {
            self.pieces.get(i).is_some_and(|piece| piece.start <= time)
                && self.pieces.get(i + 1).is_none_or(|next| time < next.start)
        };
        [cursor, cursor + 1]
            .into_iter()
            .find(|i| holds(*i))
            .unwrap_or_else(|| self.pieces.partition_point(|piece| piece.start <= time).saturating_sub(1))
    }

    /// A state at `time`, by the piece that holds `inside`, continued as far as is needed.
    #[inline]
    pub fn value(&self, state: usize, time: f64, inside: f64, cursor: &mut usize) -> f64 {
        if inside < 0.0 || self.pieces.is_empty() {
            return self.before[state].value(time, &[]);
        }
        *cursor = self.locate(inside, *cursor);
        let piece = self.pieces[*cursor];
        self.polynomials[*cursor * self.before.len() + state].at((time - piece.start) * piece.scale)
    }

    /// For `times` from `first` to `last`. Says whether the pieces reach back so far.
    #[inline(always)]
    pub fn places(
        &self,
        times: &StageValues,
        [first, last]: [f64; 2],
        cursor: &mut usize,
        places: &mut StagePlaces,
    ) -> bool {
        if self.pieces.first().is_none_or(|piece| first < piece.start) {
            return false;
        }
        let (count, mut index) = (self.before.len(), self.locate(first, *cursor));
        let theta = |piece: &HistoryPiece, time: f64| (time - piece.start) * piece.scale;
        let (mut starts, mut thetas) = ([index * count; LANES], *times);
        thetas.iter_mut().for_each(|time| *time = theta(&self.pieces[index], *time));
        // Each later piece takes over its lanes. That has no branch to mispredict, and a step seldom spans many.
        for piece in self.pieces[index + 1..].iter().take_while(|piece| piece.start <= last) {
            index += 1;
            for lane in 0..LANES {
                let is_in = piece.start <= times[lane];
                starts[lane] += usize::from(is_in) * count;
                thetas[lane] = std::hint::select_unpredictable(is_in, theta(piece, times[lane]), thetas[lane]);
            }
        }
        (*cursor, *places) = (index, StagePlaces(starts, thetas));
        true
    }

    #[inline(always)]
    pub fn values(&self, state: usize, StagePlaces(starts, thetas): &StagePlaces) -> StageValues {
        let mut values = *thetas;
        values.iter_mut().zip(starts).for_each(|(value, start)| *value = self.polynomials[start + state].at(*value));
        values
    }

    /// The last piece and its polynomials.
    fn last(&self) -> Option<(HistoryPiece, &[Polynomial])> {
        Some((*self.pieces.last()?, &self.polynomials[self.polynomials.len() - self.before.len()..]))
    }

    /// Every state at `time`, by the last piece.
    pub fn latest(&self, time: f64, state: &mut [f64]) {
        if let Some((piece, polynomials)) = self.last() {
            let theta = (time - piece.start) * piece.scale;
            state.iter_mut().zip(polynomials).for_each(|(value, polynomial)| *value = polynomial.at(theta));
        }
    }

    /// The first time after `time` at which one polynomial or formula gives way to the next.
    pub fn seam_after(&self, time: f64) -> f64 {
        if time < 0.0 {
            return self
                .early_jumps
                .get(self.early_jumps.partition_point(|jump| *jump <= time))
                .map_or(0.0, |jump| *jump);
        }
        let last = if time < self.settled { self.settled } else { f64::INFINITY };
        self.pieces.get(self.pieces.partition_point(|piece| piece.start <= time)).map_or(last, |piece| piece.start)
    }

    /// Sets the guess for the step of length `h` that starts at [`Self::settled`].
    pub fn try_step(&mut self, h: f64, polynomials: impl Iterator<Item = Polynomial>) {
        self.drop_trial();
        self.pieces.push(HistoryPiece { start: self.settled, scale: 1.0 / h });
        self.polynomials.extend(polynomials);
        self.has_trial = true;
    }

    pub fn drop_trial(&mut self) {
        if std::mem::take(&mut self.has_trial) {
            self.pieces.pop();
            self.polynomials.truncate(self.pieces.len() * self.before.len());
        }
    }

    pub fn accept_trial(&mut self, end: f64) {
        (self.has_trial, self.settled) = (false, end);
    }

    /// Forgets what is older than `time`, but for the last `keep` steps, once that halves the memory.
    pub fn forget_before(&mut self, time: f64, keep: usize) {
        let half = self.pieces.len() / 2;
        if half > keep.max(32) && self.pieces[half].start < time {
            self.pieces.drain(..half);
            self.polynomials.drain(..half * self.before.len());
            self.earliest = self.pieces[0].start;
        }
    }

    pub fn turning_points(&self, times: &mut Vec<f64>) {
        let Some((piece, polynomials)) = self.last() else {
            return;
        };
        let half = 0.5 * (self.settled - piece.start) * piece.scale;
        for polynomial in polynomials {
            for (mut left, mut right) in [(0.0, half), (half, 2.0 * half)] {
                let first = polynomial.slope(left);
                // Rounding wobbles a steady state without making a peak.
                let is_flat = first.abs() < 1e-13 * polynomial.0[0].abs();
                if is_flat || (first > 0.0) == (polynomial.slope(right) > 0.0) {
                    continue;
                }
                for _ in 0..12 {
                    let middle = 0.5 * (left + right);
                    *(if (polynomial.slope(middle) > 0.0) == (first > 0.0) { &mut left } else { &mut right }) = middle;
                }
                times.push(piece.start + 0.5 * (left + right) / piece.scale);
            }
        }
    }
}
