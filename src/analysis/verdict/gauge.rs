//! The gauge: the numbers that a population's theorems hold against one threshold.

use crate::analysis::simulation::Simulation;
use crate::analysis::theorems::Checked;
use crate::base::Rich;
use crate::language::Fate;
use crate::model::Theorem;

/// A gauge has room for a lower and an upper estimate.
const MOST_READINGS: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Gauge {
    pub threshold: f64,
    pub persists_above: bool,
    /// The lowest comes first.
    pub readings: Vec<GaugeReading>,
    /// R0, if the two readings are its lower and upper bound.
    pub reproduction_number: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GaugeReading {
    pub name: Rich,
    pub number: f64,
    pub is_estimate: bool,
}

/// A theorem whose whole condition holds one number against a threshold.
struct ThresholdTest {
    reading: GaugeReading,
    threshold: f64,
    persists_above: bool,
}

fn threshold_test(theorem: &Theorem, checked: &[Checked], fate: Fate) -> Option<ThresholdTest> {
    let ([clause], [checked]) = (&theorem.condition[..], checked) else {
        return None;
    };
    let [value, threshold] = checked.sides?;
    if value.number.is_nan() {
        return None;
    }
    let [name, _] = clause.sides.as_ref()?;
    Some(ThresholdTest {
        reading: GaugeReading { name: name.clone(), number: value.number, is_estimate: value.is_estimate() },
        threshold: threshold.number,
        persists_above: clause.favours_high()? == (fate == Fate::Persists),
    })
}

/// `None` unless every theorem about the population tests against the same threshold, in the same sense.
pub(super) fn gauge(simulation: &Simulation, population: usize) -> Option<Gauge> {
    let report = &simulation.report;
    if report.obstacle.is_some() {
        return None;
    }
    let mut tests = Vec::new();
    for (theorem, checked) in simulation.setup.model.theorems.iter().zip(&report.theorems) {
        if let Some(fate) = theorem.fate_of(population) {
            tests.push(threshold_test(theorem, checked, fate)?);
        }
    }
    let &ThresholdTest { threshold, persists_above, .. } = tests.first()?;
    let all_agree = tests.iter().all(|test| test.threshold == threshold && test.persists_above == persists_above);
    if !all_agree || !threshold.is_finite() || tests.len() > MOST_READINGS {
        return None;
    }

    let mut readings: Vec<GaugeReading> = tests.into_iter().map(|test| test.reading).collect();
    readings.sort_by(|a, b| a.number.total_cmp(&b.number));
    readings.dedup();
    let bounds_r0 = threshold == 1.0 && persists_above && readings.len() == 2;
    let reproduction_number = match simulation.invasion(population) {
        Some(invasion) if bounds_r0 => invasion.reproduction_number,
        _ => None,
    };
    Some(Gauge { threshold, persists_above, readings, reproduction_number })
}
