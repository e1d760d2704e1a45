//! Finds where a class changes along a slider, by bisection between values whose classes differ.

use rayon::prelude::*;

use super::crossing::Stretch;
use crate::analysis::verdict::Ruling;

/// The most halvings of the gap between two values.
const MOST_HALVINGS: usize = 34;
/// Two changes that are closer than this share of their value are one.
const SAME_VALUE: f64 = 2e-5;

#[derive(Clone)]
pub(super) struct Sample<T> {
    pub value: f64,
    pub class: T,
}

#[derive(Clone)]
pub(super) struct Change<T> {
    pub value: f64,
    pub below: T,
    pub above: T,
}

/// The class at each of `values` that has one.
pub(super) fn samples<T: Send>(values: &[f64], classify: &(impl Fn(f64) -> Option<T> + Sync)) -> Vec<Sample<T>> {
    values.par_iter().filter_map(|value| Some(Sample { value: *value, class: classify(*value)? })).collect()
}

/// The changes between two samples, each to a relative `precision` or as near as a class can be told.
pub(super) fn between<T: Clone + PartialEq>(
    low: &Sample<T>,
    high: &Sample<T>,
    precision: f64,
    classify: &impl Fn(f64) -> Option<T>,
) -> Vec<Change<T>> {
    let mut changes = Vec::new();
    let mut pending = vec![(low.clone(), high.clone(), 0)];
    while let Some((low, high, halvings)) = pending.pop() {
        if low.class == high.class {
            continue;
        }
        let at = |share: f64| low.value + share * (high.value - low.value);
        let is_wide = high.value - low.value > precision * at(0.5).abs() && halvings < MOST_HALVINGS;
        // The very middle may be the one value at which no class can be told.
        let inside = [0.5, 0.3, 0.7]
            .into_iter()
            .filter(|_| is_wide)
            .find_map(|share| Some(Sample { value: at(share), class: classify(at(share))? }));
        match inside {
            Some(inside) => pending.extend([(inside.clone(), high, halvings + 1), (low, inside, halvings + 1)]),
            None => changes.push(Change { value: at(0.5), below: low.class, above: high.class }),
        }
    }
    changes
}

/// All the changes among `samples`, which lie in `range`.
pub(super) fn changes<T: Clone + PartialEq + Send + Sync>(
    samples: &[Sample<T>],
    range: [f64; 2],
    precision: f64,
    classify: &(impl Fn(f64) -> Option<T> + Sync),
) -> Vec<Change<T>> {
    let found = samples.par_windows(2).flat_map_iter(|pair| between(&pair[0], &pair[1], precision, classify)).collect();
    lasting(found, range, precision)
}

/// Leaves out a class that holds at one point only, such as an exact tie or an end of the range.
pub(super) fn lasting<T: PartialEq>(changes: Vec<Change<T>>, [low, high]: [f64; 2], precision: f64) -> Vec<Change<T>> {
    let mut merged: Vec<Change<T>> = Vec::new();
    for change in changes {
        match merged.last_mut() {
            Some(last) if change.value - last.value <= (4.0 * precision).max(SAME_VALUE) * change.value.abs() => {
                last.above = change.above
            }
            _ => merged.push(change),
        }
    }
    let is_inside =
        |value: f64| (value - low).min(high - value) > (2.0 * precision * value.abs()).max(1e-9 * (high - low));
    merged.retain(|change| change.below != change.above && is_inside(change.value));
    merged
}

/// The stretches of one ruling. Two neighbours among `values` that both have one speak for what lies between
/// them, and one alone for half of it.
pub(super) fn stretches(values: &[f64], samples: &[Sample<Ruling>], changes: &[Change<Ruling>]) -> Vec<Stretch> {
    // A sample may have a ruling that holds at its one value only, so the changes have the last word.
    let lasting = |value: f64| match (changes.iter().rfind(|change| change.value <= value), changes.first()) {
        (Some(last), _) => Some(last.above),
        (None, Some(first)) => Some(first.below),
        (None, None) => samples.get(samples.len() / 2).map(|sample| sample.class),
    };
    let ruling_at = |value: f64| lasting(value).filter(|_| samples.iter().any(|sample| sample.value == value));
    let mut stretches: Vec<Stretch> = Vec::new();
    let mut add = |span: [f64; 2], ruling: Option<Ruling>| match (stretches.last_mut(), ruling) {
        (Some(last), Some(ruling)) if last.span[1] == span[0] && last.ruling == ruling => last.span[1] = span[1],
        (_, Some(ruling)) => stretches.push(Stretch { span, ruling }),
        (_, None) => {}
    };
    for ends in values.windows(2) {
        let mut from = ends[0];
        let inside: Vec<_> =
            changes.iter().filter(|change| ends[0] <= change.value && change.value < ends[1]).collect();
        for change in &inside {
            add([from, change.value], Some(change.below));
            from = change.value;
        }
        match inside.last() {
            Some(last) => add([from, ends[1]], Some(last.above)),
            None => {
                let middle = 0.5 * (ends[0] + ends[1]);
                add([ends[0], middle], ruling_at(ends[0]));
                add([middle, ends[1]], ruling_at(ends[1]));
            }
        }
    }
    stretches
}
