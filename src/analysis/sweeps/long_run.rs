//! The long run against one slider: where the user's start ends, and the whole bifurcation diagram.

use std::sync::Arc;

use rayon::prelude::*;

use super::branches::{Branch, BranchPoint, are_alike};
use super::crossing::{Crossing, CrossingKind};
use super::orbits::{Orbit, orbits};
use super::thresholds::{ScanPlan, scan_with_ends};
use crate::analysis::effort::Effort;
use crate::analysis::limits::{Atlas, LimitKind, follow};
use crate::analysis::outcomes::ranges_of;
use crate::analysis::setup::Setup;
use crate::analysis::system::System;
use crate::base::KeepGoing;
use crate::model::{Interval, Sweep};

/// Two outcomes at neighbouring values that differ by more than this share may have a jump between them.
const SMOOTH: f64 = 0.35;

/// Where the user's own start ends, at one value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OwnEnd {
    pub value: f64,
    /// Each variable's smallest and largest value in the end. Empty if the run failed.
    pub ranges: Vec<Interval>,
    pub is_settled: bool,
}

/// The bifurcation diagram.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LongRun {
    pub sweep: Sweep,
    pub branches: Vec<Branch>,
    /// The outcomes that never repeat, each at one value.
    pub irregular: Vec<BranchPoint>,
    /// The values at which some run has not settled.
    pub unsettled: Vec<f64>,
    pub crossings: Vec<Crossing>,
    /// The orbit diagram. It is empty unless the model has generations and no space.
    pub orbits: Vec<Orbit>,
}

/// The user's own end at `count` values. `on_point` is called once for each.
pub(crate) fn own_ends(
    setup: &Setup,
    sweep: Sweep,
    count: usize,
    effort: Effort,
    on_point: &(dyn Fn() + Sync),
) -> Vec<OwnEnd> {
    let end_at = |value: f64| {
        let system = Arc::new(System::new(&setup.turned(&[(sweep.dial, value)]).ok()?).ok()?);
        let mut atlas = Atlas::new(system.clone(), effort);
        let end = follow(&mut atlas, &system.own_start)?;
        let limit = &atlas.limits[end];
        let is_settled = !limit.is_unsettled();
        let ranges = ranges_of(&atlas, limit).filter(|_| limit.kind != LimitKind::Unbounded)?;
        Some(OwnEnd { value, ranges, is_settled })
    };
    let point_at = |value: f64| {
        on_point();
        end_at(value).unwrap_or(OwnEnd { value, ranges: Vec::new(), is_settled: false })
    };
    sweep.values(count).into_par_iter().map(point_at).collect()
}

impl LongRun {
    /// `None` if `keep_going` stops it.
    pub(super) fn new(setup: &Setup, sweep: Sweep, plan: ScanPlan, keep_going: KeepGoing<'_>) -> Option<Self> {
        let populations: Vec<usize> = (0..setup.model.populations.len()).collect();
        let (scan, ends) = scan_with_ends(setup, sweep, &populations, plan, keep_going);
        let mut diagram = Self {
            sweep,
            branches: scan.branches,
            irregular: Vec::new(),
            unsettled: Vec::new(),
            crossings: scan.crossings,
            orbits: if setup.model.has_generations && setup.model.space.is_none() {
                orbits(setup, sweep, plan.effort, keep_going)
            } else {
                Vec::new()
            },
        };
        // What could not be followed is joined up from value to value.
        let mut joined: Vec<Branch> = Vec::new();
        let mut previous = f64::NAN;
        for ends in ends.iter().take_while(|_| keep_going()) {
            for limit in ends.all() {
                let Some(ranges) = ranges_of(&ends.atlas, limit) else {
                    continue;
                };
                let point = BranchPoint { value: ends.value, ranges, is_stable: true };
                match limit.kind {
                    LimitKind::Unbounded => {}
                    _ if diagram
                        .branches
                        .iter()
                        .any(|branch| !branch.is_partial && branch.passes(point.value, &point.ranges)) => {}
                    LimitKind::Unsettled { .. } => diagram.unsettled.push(ends.value),
                    LimitKind::Wandering | LimitKind::Heteroclinic(_) => diagram.irregular.push(point),
                    LimitKind::Rest | LimitKind::Cycle { .. } => {
                        diagram.join(&mut joined, previous, point, limit.period().is_some())
                    }
                }
            }
            previous = ends.value;
        }
        diagram.unsettled.dedup();
        diagram.branches.extend(joined);
        keep_going().then_some(diagram)
    }

    /// Adds `point` to the branch that ends at the `previous` value and is most like it, unless there may be a jump between them.
    fn join(&self, branches: &mut Vec<Branch>, previous: f64, point: BranchPoint, is_of_cycles: bool) {
        let may_jump = |crossing: &Crossing| {
            matches!(crossing.change, CrossingKind::Fold { .. } | CrossingKind::Fate(..))
                && (previous..point.value).contains(&crossing.value)
        };
        let share = if self.crossings.iter().any(may_jump) { 0.0 } else { SMOOTH };
        let continues = |branch: &&mut Branch| {
            let [.., last] = &branch.points[..] else {
                return false;
            };
            // A range that grows from 0 is smooth if it keeps to the line through the two before.
            let is_in_line = branch.points.last_chunk().is_some_and(|[a, b]| {
                let ahead = |(a, b): (&Interval, &Interval)| Interval::new(2.0 * b.low - a.low, 2.0 * b.high - a.high);
                are_alike(&a.ranges.iter().zip(&b.ranges).map(ahead).collect::<Vec<_>>(), &point.ranges, share)
            });
            last.value == previous && (is_in_line || are_alike(&last.ranges, &point.ranges, share))
        };
        match branches.iter_mut().find(continues) {
            Some(branch) => branch.points.push(point),
            None => branches.push(Branch { is_of_cycles, is_partial: true, points: vec![point] }),
        }
    }
}
