//! Follows a family along a slider by pseudo-arclength continuation (Keller), so that it can pass round a fold.
//!
//! A *place* holds the unknowns, and last the slider's share of its range. Each step goes along the tangent, and is
//! brought back to the family in the plane across it, by Broyden's method.

use nalgebra::{DMatrix, DVector};

use super::family::{Family, Traits};
use crate::analysis::algebra::least_squares;
use crate::base::KeepGoing;

/// The whole range of the slider counts as this long, beside 1 for a factor of e in a state.
const SLIDER_LENGTH: f64 = 6.0;
const FIRST_STEP: f64 = 0.03;
const LONGEST_STEP: f64 = 1.0;
const SHORTEST_STEP: f64 = 1e-5;
/// No step covers more than this share of the slider, or turns the tangent by more than this cosine.
const WIDEST_SHARE: f64 = 1.0 / 40.0;
const STRAIGHT: f64 = 0.97;
const MOST_CORRECTIONS: usize = 14;
const MOST_POINTS: usize = 600;
/// A family has ended if so many steps have hardly moved the slider, as where a population leaves or a period grows without limit.
const STALLED_STEPS: usize = 5;

/// A member of the family.
#[derive(Clone)]
pub(super) struct Point {
    pub place: DVector<f64>,
    /// Of length 1, in the direction of travel.
    pub tangent: DVector<f64>,
    /// The slopes of the family's equations in the place.
    pub slopes: DMatrix<f64>,
    pub traits: Traits,
}

pub(super) struct Tracer<'a> {
    pub family: Family<'a>,
    /// The work that has been done, on this family and before it.
    pub work: u64,
    pub most_work: u64,
    /// The part of the slider to stay within, as shares of its range.
    pub within: [f64; 2],
    pub keep_going: KeepGoing<'a>,
}

pub(super) fn place(unknowns: &DVector<f64>, share: f64) -> DVector<f64> {
    unknowns.push(share * SLIDER_LENGTH)
}

pub(super) fn unknowns_at(place: &DVector<f64>) -> DVector<f64> {
    place.rows(0, place.len() - 1).into_owned()
}

pub(super) fn share_at(place: &DVector<f64>) -> f64 {
    place[place.len() - 1] / SLIDER_LENGTH
}

/// The direction in which only the slider moves.
pub(super) fn along_slider(length: usize) -> DVector<f64> {
    DVector::from_fn(length, |row, _| f64::from(row + 1 == length))
}

/// Solves the equations of `slopes` for `wanted`, with the further one that the solution times `across` is `reach`.
fn bordered(slopes: &DMatrix<f64>, wanted: DVector<f64>, across: &DVector<f64>, reach: f64) -> Option<DVector<f64>> {
    let mut matrix = slopes.clone().insert_row(slopes.nrows(), 0.0);
    matrix.set_row(slopes.nrows(), &across.transpose());
    least_squares(matrix, wanted.push(reach))
}

impl Tracer<'_> {
    pub fn can_go_on(&self) -> bool {
        self.work < self.most_work && (self.keep_going)()
    }

    pub fn slopes_at(&mut self, place: &DVector<f64>) -> Option<DMatrix<f64>> {
        let mut slopes = self.family.slopes(&unknowns_at(place), share_at(place), &mut self.work)?;
        let mut last = slopes.column_mut(place.len() - 1);
        last /= SLIDER_LENGTH;
        Some(slopes)
    }

    /// The member in the plane through `guess` that lies across `direction`. `slopes` are those of a place near by.
    pub fn correct(&mut self, guess: DVector<f64>, direction: &DVector<f64>, slopes: &DMatrix<f64>) -> Option<Point> {
        let mut place = guess;
        let mut slopes = slopes.clone();
        let mut last: Option<(DVector<f64>, DVector<f64>)> = None;
        for _ in 0..MOST_CORRECTIONS {
            let gaps = self
                .family
                .gaps(&unknowns_at(&place), share_at(&place), &mut self.work)
                .filter(|gaps| gaps.len() == slopes.nrows())?;
            if let Some((step, earlier_gaps)) = &last {
                slopes += (&gaps - earlier_gaps - &slopes * step) * step.transpose() / step.norm_squared();
            }
            let step = bordered(&slopes, -&gaps, direction, 0.0).filter(|step| step.amax() < LONGEST_STEP)?;
            place += &step;
            if step.amax() < self.family.precision() {
                let is_member = gaps.amax() < self.family.precision().sqrt();
                return if is_member { self.point_at(place, direction) } else { None };
            }
            last = Some((step, gaps));
        }
        None
    }

    fn point_at(&mut self, place: DVector<f64>, direction: &DVector<f64>) -> Option<Point> {
        let slopes = self.slopes_at(&place)?;
        let tangent = bordered(&slopes, DVector::zeros(slopes.nrows()), direction, 1.0)?.try_normalize(0.0)?;
        let traits = self.family.traits(&unknowns_at(&place), share_at(&place), &slopes, &mut self.work)?;
        Some(Point { place, tangent, slopes, traits })
    }

    /// The members from `first` on, along its tangent, until the family leaves the range, closes or ends.
    pub fn trace(&mut self, first: Point) -> Vec<Point> {
        let mut points = vec![first];
        let mut step = FIRST_STEP;
        while step > SHORTEST_STEP && points.len() < MOST_POINTS && self.can_go_on() && !self.has_stalled(&points) {
            let last = &points[points.len() - 1];
            let pace = share_at(&last.tangent);
            let to_the_end =
                (self.within[usize::from(pace > 0.0)] - share_at(&last.place)) * pace.signum() / pace.abs();
            if to_the_end < SHORTEST_STEP {
                break;
            }
            step = step.min(WIDEST_SHARE / pace.abs()).min(LONGEST_STEP);
            let is_at_end = step >= to_the_end;
            step = step.min(to_the_end);
            let guess = &last.place + step * &last.tangent;
            let across = if is_at_end { along_slider(guess.len()) * pace.signum() } else { last.tangent.clone() };
            let farthest = 0.3 * step + 10.0 * self.family.precision();
            let is_smooth =
                |next: &Point| next.tangent.dot(&last.tangent) > STRAIGHT && (&next.place - &guess).norm() < farthest;
            let Some(next) = self.correct(guess.clone(), &across, &last.slopes).filter(is_smooth) else {
                step *= 0.4;
                continue;
            };
            let has_closed = points.len() > 4
                && (&next.place - &points[0].place).norm() < step
                && next.tangent.dot(&points[0].tangent) > 0.5;
            points.push(next);
            if has_closed {
                points.push(points[0].clone());
                break;
            }
            step *= 1.5;
        }
        points
    }

    fn has_stalled(&self, points: &[Point]) -> bool {
        let Some(last) = points.last_chunk::<STALLED_STEPS>() else {
            return false;
        };
        let shares = || last.iter().map(|point| share_at(&point.place));
        let moved = shares().fold(f64::MIN, f64::max) - shares().fold(f64::MAX, f64::min);
        let travelled = (&last[STALLED_STEPS - 1].place - &last[0].place).norm();
        moved < self.least_move() * travelled
    }

    /// A move of the slider by less than this share may be the error of the method.
    pub fn least_move(&self) -> f64 {
        if self.family.is_of_cycles() { 3e-5 } else { 1e-7 }
    }

    /// The members to either side of where `test` changes, by bisection.
    pub fn locate(
        &mut self,
        before: &Point,
        after: &Point,
        halvings: usize,
        test: impl Fn(&Point) -> bool,
    ) -> [Point; 2] {
        let mut ends = [before.clone(), after.clone()];
        for _ in 0..halvings {
            let [near, far] = &ends;
            let chord = &far.place - &near.place;
            if chord.norm() < self.family.precision() || !(self.keep_going)() {
                break;
            }
            let Some(middle) = self.correct(&near.place + 0.5 * &chord, &before.tangent, &near.slopes) else {
                break;
            };
            let side = usize::from(test(&middle) != test(before));
            ends[side] = middle;
        }
        ends
    }
}
