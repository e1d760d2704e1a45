//! The values of a slider at which something changes.

use rayon::prelude::*;

use crate::analysis::effort::Effort;
use crate::analysis::equilibria::{Equilibrium, search_equilibria};
use crate::analysis::invasion::{Growth, growth};
use crate::analysis::setup::Setup;
use crate::analysis::theorems::proved_fates;
use crate::base::KeepGoing;
use crate::language::Fate;
use crate::model::Sweep;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CrossingKind {
    /// The population, and its verdict below and above.
    Theorem(usize, [Option<Fate>; 2]),
    /// The population, and whether it grows when rare above.
    Invasion(usize, bool),
    /// Whether the equilibrium is unstable above.
    Hopf(bool),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Crossing {
    pub value: f64,
    pub change: CrossingKind,
}

/// What a slider does to some populations.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scan {
    pub sweep: Sweep,
    /// Stretches of the range, in order, over which the first population grows when rare or shrinks.
    pub stretches: Vec<([f64; 2], bool)>,
    pub crossings: Vec<Crossing>,
}

/// Where `classify` changes among `values`, each place with the class below and above it.
/// A value that it cannot tell is passed over.
fn changes<T: Copy + PartialEq + Send + Sync>(
    values: &[f64],
    classes: &[Option<T>],
    precision: f64,
    classify: &(impl Fn(f64) -> Option<T> + Sync),
) -> Vec<(f64, [T; 2])> {
    fn between<T: Copy + PartialEq>(
        [a, b]: [(f64, T); 2],
        precision: f64,
        depth: usize,
        classify: &impl Fn(f64) -> Option<T>,
    ) -> Vec<(f64, [T; 2])> {
        let middle = 0.5 * (a.0 + b.0);
        if a.1 == b.1 {
            return Vec::new();
        }
        match (b.0 - a.0 > precision * middle.abs() && depth < 34).then(|| classify(middle)).flatten() {
            Some(class) => [[a, (middle, class)], [(middle, class), b]]
                .into_iter()
                .flat_map(|ends| between(ends, precision, depth + 1, classify))
                .collect(),
            None => vec![(middle, [a.1, b.1])],
        }
    }
    let known: Vec<(f64, T)> =
        values.iter().zip(classes).filter_map(|(value, class)| Some((*value, (*class)?))).collect();
    let found: Vec<_> =
        known.par_windows(2).flat_map_iter(|pair| between([pair[0], pair[1]], precision, 0, classify)).collect();
    // A class that holds at one point only, such as an exact tie or an end of the range, is no stretch.
    let mut merged: Vec<(f64, [T; 2])> = Vec::new();
    for (value, [below, above]) in found {
        match merged.last_mut().filter(|last| value - last.0 <= (4.0 * precision).max(2e-5) * value.abs()) {
            Some(last) => last.1[1] = above,
            None => merged.push((value, [below, above])),
        }
    }
    let (low, high) = (values[0], values[values.len() - 1]);
    let is_inside =
        |value: f64| (value - low).min(high - value) > (2.0 * precision * value.abs()).max(1e-9 * (high - low));
    merged.into_iter().filter(|(value, [below, above])| below != above && is_inside(*value)).collect()
}

fn cycling(equilibria: &[Equilibrium]) -> usize {
    equilibria.iter().filter(|rest| rest.tendency() == Some(false) && rest.roots[0].im > 0.0).count()
}

/// Looks at `points` values and refines each change between them. `None` if `keep_going` stops it.
pub(crate) fn scan(
    setup: &Setup,
    sweep: Sweep,
    populations: &[usize],
    points: usize,
    effort: Effort,
    keep_going: KeepGoing<'_>,
) -> Option<Scan> {
    let mut values = sweep.values(points);
    // Over a wide range, the small values get their share too.
    if sweep.range[0] > 0.0 && sweep.range[1] > 30.0 * sweep.range[0] && !sweep.log {
        values.extend(Sweep { log: true, ..sweep }.values(points / 3));
        values.sort_by(f64::total_cmp);
        values.dedup();
    }
    let precision = effort.budget().threshold_precision;
    let at = |value: f64| keep_going().then(|| setup.turned(&[(sweep.dial, value)]).ok()).flatten();
    let mut scan = Scan { sweep, stretches: Vec::new(), crossings: Vec::new() };

    let fates: Vec<_> = values.par_iter().map(|value| proved_fates(&at(*value)?)).collect();
    for population in populations.iter().copied() {
        let classes: Vec<_> = fates.iter().map(|fates| Some(fates.as_ref()?[population])).collect();
        let found = changes(&values, &classes, precision, &|value| Some(proved_fates(&at(value)?)?[population]));
        scan.crossings.extend(
            found
                .into_iter()
                .map(|(value, fates)| Crossing { value, change: CrossingKind::Theorem(population, fates) }),
        );

        let grows = |value: f64, effort| growth(&at(value)?, population, effort).ok().and_then(Growth::grows);
        // Far from a threshold, a glance is enough to tell the sign.
        let is_clear = |glance: &Growth| glance.is_settled && glance.rate.abs() > 2e-3;
        let glance =
            |value: f64| growth(&at(value)?, population, Effort::Glance).ok().filter(is_clear).and_then(Growth::grows);
        let classes: Vec<_> = values.par_iter().map(|value| glance(*value).or_else(|| grows(*value, effort))).collect();
        let found = changes(&values, &classes, precision, &|value| grows(value, effort));
        scan.crossings.extend(
            found.iter().map(|(value, [_, above])| Crossing {
                value: *value,
                change: CrossingKind::Invasion(population, *above),
            }),
        );
        if population == populations[0] {
            scan.stretches = stretches(&values, &classes, &found);
        }
    }

    if effort.budget().seeks_hopf {
        let rest_points = |value: f64| search_equilibria(&at(value)?, effort).ok();
        let unstable = |value: f64| rest_points(value).map(|found| cycling(&found));
        let found = changes(
            &values,
            &values.par_iter().map(|value| unstable(*value)).collect::<Vec<_>>(),
            precision,
            &unstable,
        );
        // The count also changes where an unstable pair turns real, or its equilibrium leaves.
        let is_on_axis = |value: f64| {
            let leading =
                rest_points(value).into_iter().flatten().filter_map(|equilibrium| equilibrium.roots.first().copied());
            leading.into_iter().any(|root| root.re.abs() < 30.0 * precision * root.im)
        };
        let hopf = found.into_iter().filter(|(value, _)| is_on_axis(*value));
        scan.crossings
            .extend(hopf.map(|(value, [below, above])| Crossing { value, change: CrossingKind::Hopf(above > below) }));
    }
    scan.crossings.sort_by(|a, b| a.value.total_cmp(&b.value));
    keep_going().then_some(scan)
}

/// Two neighbours that are both known speak for what lies between them, and one alone for half of it.
fn stretches(values: &[f64], classes: &[Option<bool>], changes: &[(f64, [bool; 2])]) -> Vec<([f64; 2], bool)> {
    let mut stretches: Vec<([f64; 2], bool)> = Vec::new();
    for (ends, known) in values.windows(2).zip(classes.windows(2)) {
        let change = changes.iter().map(|(value, _)| *value).find(|value| (ends[0]..=ends[1]).contains(value));
        let split = change.unwrap_or(0.5 * (ends[0] + ends[1]));
        for (span, class) in [([ends[0], split], known[0]), ([split, ends[1]], known[1])] {
            match (stretches.last_mut(), class) {
                (Some((last, grows)), Some(class)) if last[1] == span[0] && *grows == class => last[1] = span[1],
                (_, class) => stretches.extend(class.map(|class| (span, class))),
            }
        }
    }
    stretches
}
