//! The branches of equilibria and cycles along one slider, with their folds, Hopf points and period doublings.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use super::continuation::{Point, Tracer, along_slider, place, share_at, unknowns_at};
use super::crossing::{Crossing, CrossingKind};
use super::family::{Family, Member, Swing};
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::MOST_STATES;
use crate::analysis::limits::{Atlas, Limit, LimitKind, ReturnMap};
use crate::analysis::outcomes::ranges_of;
use crate::analysis::setup::Setup;
use crate::analysis::system::without;
use crate::base::KeepGoing;
use crate::model::{Interval, Sweep};

/// A cycle of more turns than this is not followed, so a cascade shows its first three doublings.
const MOST_TURNS: usize = 4;
/// A limit lies on a branch if its ranges agree to this share of their highest values.
const ON_BRANCH: f64 = 0.02;
/// How far from a period doubling the longer cycle is first sought, in its logarithms.
const DOUBLED_STEP: f64 = 0.02;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BranchPoint {
    pub value: f64,
    /// Each variable's lowest and highest value.
    pub ranges: Vec<Interval>,
    /// Whether the branch is stable from here to its next point.
    pub is_stable: bool,
}

/// Equilibria or cycles that change smoothly from one point to the next.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Branch {
    pub is_of_cycles: bool,
    /// It was followed over a part of the slider only.
    pub is_partial: bool,
    pub points: Vec<BranchPoint>,
}

/// Follows each branch that it is given a member of, once.
pub(super) struct BranchFinder<'a> {
    setup: &'a Setup,
    sweep: Sweep,
    effort: Effort,
    keep_going: KeepGoing<'a>,
    work: u64,
    /// The part of the slider over which the next branches are followed.
    pub within: [f64; 2],
    pub branches: Vec<Branch>,
    crossings: Vec<Crossing>,
}

/// Whether two sets of ranges are alike, to `share` of their highest values.
pub(super) fn are_alike(a: &[Interval], b: &[Interval], share: f64) -> bool {
    a.iter()
        .zip(b)
        .all(|(a, b)| (a.low - b.low).abs().max((a.high - b.high).abs()) <= share * a.high.abs().max(b.high.abs()))
}

impl Branch {
    fn reaches(&self, value: f64) -> bool {
        let values = self.points.iter().map(|point| Interval::point(point.value)).reduce(Interval::hull);
        values.is_some_and(|values| (value - values.middle()).abs() <= 0.501 * values.width())
    }

    /// Whether the branch has a member with these `ranges` at `value`.
    pub(super) fn passes(&self, value: f64, ranges: &[Interval]) -> bool {
        self.points.windows(2).any(|pair| {
            let share = (value - pair[0].value) / (pair[1].value - pair[0].value);
            let between = |(a, b): (&Interval, &Interval)| {
                Interval::new(a.low + share * (b.low - a.low), a.high + share * (b.high - a.high))
            };
            (-1e-6..=1.0 + 1e-6).contains(&share)
                && are_alike(
                    &pair[0].ranges.iter().zip(&pair[1].ranges).map(between).collect::<Vec<_>>(),
                    ranges,
                    ON_BRANCH,
                )
        })
    }
}

impl<'a> BranchFinder<'a> {
    pub fn new(setup: &'a Setup, sweep: Sweep, effort: Effort, keep_going: KeepGoing<'a>) -> Self {
        Self {
            setup,
            sweep,
            effort,
            keep_going,
            work: 0,
            within: sweep.range,
            branches: Vec::new(),
            crossings: Vec::new(),
        }
    }

    pub fn has_work_left(&self) -> bool {
        self.work < self.effort.budget().work_on_branches && (self.keep_going)()
    }

    /// Follows the branch through a limit of `atlas`, which was found at `value`, unless that is known.
    pub fn follow(&mut self, value: f64, atlas: &Atlas, limit: &Limit) {
        let system = &atlas.system;
        let is_cycle = limit.period().is_some();
        let is_known = |ranges: Vec<Interval>| {
            self.branches.iter().any(|branch| {
                branch.is_of_cycles == is_cycle
                    && self.within.iter().all(|end| branch.reaches(*end) || !branch.is_partial)
                    && branch.passes(value, &ranges)
            })
        };
        if !self.has_work_left() || ranges_of(atlas, limit).is_none_or(is_known) {
            return;
        }
        let (member, unknowns) = match limit.kind {
            LimitKind::Rest if system.has_equilibria() && limit.state.len() <= MOST_STATES => {
                let present = without(&system.states(), &limit.face.absent);
                let logs =
                    DVector::from_iterator(present.len(), present.iter().map(|state| limit.state[*state].abs().ln()));
                (Member::Rest(limit.state.clone()), Some(logs))
            }
            LimitKind::Cycle { turns, .. } if turns <= MOST_TURNS => {
                let Some(map) = ReturnMap::of(system, limit, None, self.effort.budget()) else {
                    return;
                };
                let unknowns = map.unknowns_on(system, limit);
                (Member::Cycle(map), unknowns)
            }
            _ => return,
        };
        let face = limit.face.clone();
        let family = Family {
            setup: self.setup,
            sweep: self.sweep,
            home: Arc::clone(system),
            face,
            member,
            effort: self.effort,
        };
        if let Some(unknowns) = unknowns {
            let guess = place(&unknowns, family.share_of(value));
            let direction = along_slider(guess.len());
            self.follow_from(family, guess, &direction);
        }
    }

    /// Follows the family both ways from its member near `guess`, which is sought across `direction`.
    fn follow_from(&mut self, family: Family<'a>, guess: DVector<f64>, direction: &DVector<f64>) {
        let most_work = self.effort.budget().work_on_branches;
        let within = self.within.map(|value| family.share_of(value));
        let mut tracer = Tracer { family, work: self.work, most_work, within, keep_going: self.keep_going };
        let Some(first) = tracer.slopes_at(&guess).and_then(|slopes| tracer.correct(guess, direction, &slopes)) else {
            self.work = tracer.work;
            return;
        };
        let onwards = tracer.trace(first.clone());
        let is_closed = onwards.len() > 1 && onwards[onwards.len() - 1].place == first.place;
        // A cycle that has just doubled has only its own mirror image behind it.
        let is_one_way = is_closed || share_at(direction) == 0.0;
        let mut points = if is_one_way {
            Vec::new()
        } else {
            tracer.trace(Point { tangent: -&first.tangent, ..first }).split_off(1)
        };
        points.reverse();
        for point in &mut points {
            point.tangent.neg_mut();
        }
        points.extend(onwards);

        let Marked { points, crossings, doublings } = mark(&mut tracer, &points);
        self.work = tracer.work;
        let family = tracer.family;
        let to_point = |point: &Point| BranchPoint {
            value: family.value_at(share_at(&point.place)),
            ranges: point.traits.ranges.clone(),
            is_stable: point.traits.is_stable,
        };
        self.branches.push(Branch {
            is_of_cycles: family.is_of_cycles(),
            is_partial: self.within != self.sweep.range,
            points: points.iter().map(to_point).collect(),
        });
        let is_new = |flip: &Point| {
            let value = family.value_at(share_at(&flip.place));
            !self
                .crossings
                .iter()
                .any(|known| matches!(known.change, CrossingKind::Flip(_)) && self.is_same_value(known.value, value))
        };
        let doublings: Vec<Point> = doublings.into_iter().filter(is_new).collect();
        self.crossings.extend(crossings);
        for flip in doublings {
            self.follow_doubled(&family, &flip);
        }
    }

    /// The cycle of twice the period leaves along the disturbance that each turn reverses.
    fn follow_doubled(&mut self, family: &Family<'a>, flip: &Point) {
        let Member::Cycle(map) = &family.member else {
            return;
        };
        let size = map.size();
        let reversed = (map.monodromy(&flip.slopes) + DMatrix::identity(size, size))
            .lu()
            .solve(&DVector::from_fn(size, |row, _| 1.0 + row as f64));
        let Some(reversed) = reversed.filter(|_| map.turns < MOST_TURNS && self.has_work_left()) else {
            return;
        };
        let (doubled, unknowns) = map.doubled(&unknowns_at(&flip.place));
        let reversed = reversed.normalize().resize_vertically(flip.place.len(), 0.0);
        let guess = place(&unknowns, share_at(&flip.place)) + DOUBLED_STEP * &reversed;
        self.follow_from(Family { member: Member::Cycle(doubled), ..family.clone() }, guess, &reversed);
    }

    fn is_same_value(&self, a: f64, b: f64) -> bool {
        let [low, high] = self.sweep.range;
        (a - b).abs() <= 1e-3 * a.abs().min(high - low) + 1e-7 * (high - low)
    }

    /// Each crossing once. A branch that turns where it meets another has no fold there.
    pub fn crossings(&self) -> Vec<Crossing> {
        let is_fold = |crossing: &Crossing| matches!(crossing.change, CrossingKind::Fold { .. });
        let is_junction = |crossing: &Crossing| {
            let is_of_cycles = matches!(crossing.change, CrossingKind::Fold { of_cycles: true, .. });
            is_of_cycles
                && self.crossings.iter().any(|other| !is_fold(other) && self.is_same_value(other.value, crossing.value))
        };
        let mut distinct: Vec<Crossing> = Vec::new();
        for crossing in self.crossings.iter().filter(|crossing| !is_junction(crossing)) {
            if !distinct
                .iter()
                .any(|known| known.change == crossing.change && self.is_same_value(known.value, crossing.value))
            {
                distinct.push(*crossing);
            }
        }
        distinct
    }
}

/// A branch with a point added wherever something happens on it.
struct Marked {
    points: Vec<Point>,
    crossings: Vec<Crossing>,
    doublings: Vec<Point>,
}

fn mark(tracer: &mut Tracer<'_>, points: &[Point]) -> Marked {
    let of_cycles = tracer.family.is_of_cycles();
    let halvings = match (tracer.family.effort, of_cycles) {
        (Effort::Full, false) => 28,
        (Effort::Full, true) => 16,
        _ => 9,
    };
    let rises = |point: &Point| share_at(&point.tangent) > 0.0;
    let mut marked = Marked { points: points[..1].to_vec(), crossings: Vec::new(), doublings: Vec::new() };
    for (index, pair) in points.windows(2).enumerate() {
        let [before, after] = [&pair[0], &pair[1]];
        let value_of = |tracer: &Tracer<'_>, point: &Point| tracer.family.value_at(share_at(&point.place));
        if rises(before) != rises(after) {
            // The slider's value changes with the square of the distance from a fold.
            let [_, mut fold] = tracer.locate(before, after, halvings / 2, rises);
            fold.traits.is_stable = after.traits.is_stable;
            let goes_back = |side: &mut dyn Iterator<Item = &Point>, rising: bool| {
                side.take_while(|point| rises(point) == rising)
                    .any(|point| (share_at(&point.place) - share_at(&fold.place)).abs() > 10.0 * tracer.least_move())
            };
            if goes_back(&mut points[..=index].iter().rev(), rises(before))
                && goes_back(&mut points[index + 1..].iter(), rises(after))
            {
                marked.crossings.push(Crossing::new(
                    value_of(tracer, &fold),
                    CrossingKind::Fold { of_cycles, exist_above: rises(after) },
                ));
            }
            marked.points.push(fold);
        } else if before.traits.is_stable != after.traits.is_stable {
            let [near, edge] = tracer.locate(before, after, halvings, |point| point.traits.is_stable);
            // On the stable side, another root may lead than the one that crosses.
            let unstable = if edge.traits.is_stable { &near } else { &edge };
            let is_unstable_above = before.traits.is_stable == rises(before);
            let share = share_at(&edge.place);
            if let Some(swing) = unstable.traits.swing
                && (1e-6..1.0 - 1e-6).contains(&share)
            {
                let change = match swing {
                    Swing::Alternating => CrossingKind::Flip(is_unstable_above),
                    Swing::Turning => CrossingKind::Hopf(is_unstable_above),
                };
                marked
                    .crossings
                    .push(Crossing { is_of_rest: !of_cycles, ..Crossing::new(value_of(tracer, &edge), change) });
                if of_cycles {
                    marked.doublings.push(edge.clone());
                }
            }
            marked.points.push(edge);
        }
        marked.points.push(after.clone());
    }
    marked
}
