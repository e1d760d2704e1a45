//! Keeps the steps of a run, and reads any state at any time from them.
//!
//! A *piece* is one step's part of the history. The *trial* is a last piece that is only a guess at
//! the step being tried, so that a delay which is shorter than the step has something to read.

use std::sync::Arc;

use super::polynomial::Polynomial;
use crate::eval::layout::{LANES, StageValues};
use crate::eval::search::switches_between;
use crate::model::Formula;

/// The most jumps in the user's history that become breakpoints.
const MAX_EARLY_JUMPS: usize = 2000;
/// Forgetting no more pieces than this is not worth moving the rest.
const FEWEST_TO_FORGET: usize = 32;
/// So many polynomials are worth forgetting, however few pieces they make.
const MANY_POLYNOMIALS: usize = 40_000;

#[derive(Clone, Copy, Debug)]
struct HistoryPiece {
    start: f64,
    /// One over the step's length. An event may have cut the step short since.
    scale: f64,
}

impl HistoryPiece {
    #[inline(always)]
    fn theta(&self, time: f64) -> f64 {
        (time - self.start) * self.scale
    }
}

/// Where in the history each stage of a step reads.
#[derive(Default)]
pub(crate) struct StagePlaces {
    /// For each lane, the index of its piece's first polynomial.
    starts: [usize; LANES],
    thetas: StageValues,
}

#[derive(Clone)]
pub(crate) struct History {
    /// Each state before t = 0.
    before: Arc<[Formula]>,
    /// Where those formulas jump or kink, in order.
    early_jumps: Vec<f64>,
    pieces: Vec<HistoryPiece>,
    /// Piece by piece, one for each state.
    polynomials: Vec<Polynomial>,
    has_trial: bool,
    /// The end of the last accepted step.
    pub settled: f64,
    /// Nothing earlier than this can be read.
    pub earliest: f64,
}

impl History {
    pub fn new(before: Arc<[Formula]>) -> Self {
        Self {
            before,
            early_jumps: Vec::new(),
            pieces: Vec::new(),
            polynomials: Vec::new(),
            has_trial: false,
            settled: 0.0,
            earliest: f64::NEG_INFINITY,
        }
    }

    /// Each state before t = 0.
    pub fn before(&self) -> &[Formula] {
        &self.before
    }

    #[inline(always)]
    fn state_count(&self) -> usize {
        self.before.len()
    }

    /// Multiplies the whole past of `state` by `factor`.
    pub fn rescale(&mut self, state: usize, factor: f64) {
        let count = self.state_count();
        for polynomial in self.polynomials.iter_mut().skip(state).step_by(count) {
            polynomial.0 = polynomial.0.map(|coefficient| coefficient * factor);
        }
        let before = &mut Arc::make_mut(&mut self.before)[state];
        *before = before.clone() * Formula::Number(factor);
    }

    /// Moves the whole past towards that of a run with the same steps, until `share` of the gap is left.
    pub fn draw_towards(&mut self, other: &Self, share: f64) {
        for (own, other) in self.polynomials.iter_mut().zip(&other.polynomials) {
            own.0 = std::array::from_fn(|power| other.0[power] + share * (own.0[power] - other.0[power]));
        }
    }

    /// The bytes that the steps take.
    pub fn size(&self) -> usize {
        size_of_val(&self.pieces[..]) + size_of_val(&self.polynomials[..])
    }

    /// Finds and keeps the jumps and kinks of the user's formulas, as far as `reach` before 0.
    pub fn find_early_jumps(&mut self, reach: f64) -> &[f64] {
        let mut switches = Vec::new();
        for formula in self.before.iter() {
            formula.gather_switches(&mut switches);
        }
        for switch in &switches {
            self.early_jumps.extend(switches_between(switch, -reach, 0.0).take(MAX_EARLY_JUMPS));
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
        if holds(cursor) {
            cursor
        } else if holds(cursor + 1) {
            cursor + 1
        } else {
            self.pieces.partition_point(|piece| piece.start <= time).saturating_sub(1)
        }
    }

    /// A state at `time`, by the piece that holds `inside`, continued as far as is needed.
    #[inline]
    pub(in crate::eval) fn value(&self, state: usize, time: f64, inside: f64, cursor: &mut usize) -> f64 {
        if inside < 0.0 || self.pieces.is_empty() {
            return self.before[state].value(time, &[]);
        }
        *cursor = self.locate(inside, *cursor);
        let piece = self.pieces[*cursor];
        self.polynomials[*cursor * self.state_count() + state].at(piece.theta(time))
    }

    /// The states from `first` on, at `time`.
    pub(in crate::eval) fn values(&self, first: usize, time: f64, values: &mut [f64]) {
        if time < 0.0 || self.pieces.is_empty() {
            values.iter_mut().zip(&self.before[first..]).for_each(|(value, formula)| *value = formula.value(time, &[]));
            return;
        }
        let piece = self.locate(time, 0);
        let theta = self.pieces[piece].theta(time);
        let polynomials = &self.polynomials[piece * self.state_count() + first..];
        values.iter_mut().zip(polynomials).for_each(|(value, polynomial)| *value = polynomial.at(theta));
    }

    /// A state at any time that is still kept.
    pub fn at(&self, state: usize, time: f64) -> f64 {
        self.value(state, time, time, &mut self.pieces.len().saturating_sub(1))
    }

    /// The largest size that `state` has had at the start of a step, since `time`.
    pub fn peak_since(&self, state: usize, time: f64) -> f64 {
        let steps = self.polynomials.iter().skip(self.locate(time, 0) * self.state_count() + state);
        let earliest = self.at(state, time).abs();
        steps.step_by(self.state_count()).map(|polynomial| polynomial.at(0.0).abs()).fold(earliest, f64::max)
    }

    /// Fills `places` for `times`, which lie from `first` to `last`. Says whether the pieces reach back so far.
    #[inline(always)]
    pub(in crate::eval) fn locate_stages(
        &self,
        times: &StageValues,
        [first, last]: [f64; 2],
        cursor: &mut usize,
        places: &mut StagePlaces,
    ) -> bool {
        if self.pieces.first().is_none_or(|piece| first < piece.start) {
            return false;
        }
        let count = self.state_count();
        let mut index = self.locate(first, *cursor);
        let mut starts = [index * count; LANES];
        let mut thetas = *times;
        for time in &mut thetas {
            *time = self.pieces[index].theta(*time);
        }
        // Each later piece takes over its lanes. That has no branch to mispredict, and a step seldom spans many.
        for piece in self.pieces[index + 1..].iter().take_while(|piece| piece.start <= last) {
            index += 1;
            for lane in 0..LANES {
                let is_in = piece.start <= times[lane];
                starts[lane] += usize::from(is_in) * count;
                thetas[lane] = std::hint::select_unpredictable(is_in, piece.theta(times[lane]), thetas[lane]);
            }
        }
        *cursor = index;
        *places = StagePlaces { starts, thetas };
        true
    }

    /// A state at each of `places`.
    #[inline(always)]
    pub fn stage_values(&self, state: usize, places: &StagePlaces) -> StageValues {
        let mut values = places.thetas;
        for (value, start) in values.iter_mut().zip(&places.starts) {
            *value = self.polynomials[start + state].at(*value);
        }
        values
    }

    /// The last piece and its polynomials.
    fn last(&self) -> Option<(HistoryPiece, &[Polynomial])> {
        let piece = *self.pieces.last()?;
        Some((piece, &self.polynomials[self.polynomials.len() - self.state_count()..]))
    }

    /// Every state at `time`, by the last piece.
    pub fn latest(&self, time: f64, state: &mut [f64]) {
        let Some((piece, polynomials)) = self.last() else {
            return;
        };
        let theta = piece.theta(time);
        for (value, polynomial) in state.iter_mut().zip(polynomials) {
            *value = polynomial.at(theta);
        }
    }

    /// The first time after `time` at which one polynomial or formula gives way to the next.
    pub(in crate::eval) fn seam_after(&self, time: f64) -> f64 {
        if time < 0.0 {
            let next = self.early_jumps.partition_point(|jump| *jump <= time);
            return self.early_jumps.get(next).copied().unwrap_or(0.0);
        }
        let next = self.pieces.partition_point(|piece| piece.start <= time);
        match self.pieces.get(next) {
            Some(piece) => piece.start,
            None if time < self.settled => self.settled,
            None => f64::INFINITY,
        }
    }

    /// Sets the guess for the step of length `h` that starts at [`Self::settled`].
    pub fn set_trial(&mut self, h: f64, polynomials: impl Iterator<Item = Polynomial>) {
        self.drop_trial();
        self.pieces.push(HistoryPiece { start: self.settled, scale: 1.0 / h });
        self.polynomials.extend(polynomials);
        self.has_trial = true;
    }

    pub fn drop_trial(&mut self) {
        if self.has_trial {
            self.has_trial = false;
            self.pieces.pop();
            self.polynomials.truncate(self.pieces.len() * self.state_count());
        }
    }

    pub fn accept_trial(&mut self, end: f64) {
        self.has_trial = false;
        self.settled = end;
    }

    /// Forgets what is older than `time`, but for the last `keep` steps, once that halves the memory.
    pub fn forget_before(&mut self, time: f64, keep: usize) {
        let half = self.pieces.len() / 2;
        let is_worth_it = half > FEWEST_TO_FORGET || half * self.state_count() > MANY_POLYNOMIALS;
        if half > keep && is_worth_it && self.pieces[half].start < time {
            self.pieces.drain(..half);
            self.polynomials.drain(..half * self.state_count());
            self.earliest = self.pieces[0].start;
        }
    }

    /// Adds the times at which a state peaks or bottoms out in either half of the last step.
    pub fn turning_points(&self, times: &mut Vec<f64>) {
        let Some((piece, polynomials)) = self.last() else {
            return;
        };
        let half = 0.5 * (self.settled - piece.start) * piece.scale;
        for polynomial in polynomials {
            for [left, right] in [[0.0, half], [half, 2.0 * half]] {
                if let Some(theta) = polynomial.turning_point(left, right) {
                    times.push(piece.start + theta / piece.scale);
                }
            }
        }
    }
}
