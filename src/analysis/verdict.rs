//! Decides the verdict: who persists and who dies out.
//!
//! The evidence counts in this order: a theorem, then growth when rare, then what one run shows.

use super::runs::Seen;
use super::simulation::Simulation;
use super::theorems::Checked;
use crate::base::Rich;
use crate::language::Fate;
use crate::model::Theorem;

/// A gauge has room for a lower and an upper estimate.
const MOST_READINGS: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Verdict {
    /// One for each population.
    pub standings: Vec<Standing>,
    /// Some population is known to die out, or all are known to persist. One run alone never decides this.
    pub fate: Option<Fate>,
    /// Only a model with one population has a gauge.
    pub gauge: Option<Gauge>,
}

/// What can be said of one population.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Standing {
    /// The fate follows from a theorem, or from growth when rare with nothing against it.
    Known(Fate),
    /// The population shrinks when rare, but persists from some start.
    TwoFates,
    /// Only this run speaks for the fate.
    Shown(Fate),
    /// The population starts at 0 and stays there.
    Absent,
    Open,
}

/// The numbers that a population's theorems hold against one threshold.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Gauge {
    pub threshold: f64,
    pub persists_above: bool,
    /// The lowest comes first.
    pub readings: Vec<GaugeReading>,
    /// R0, where two readings are held against 1 as it is.
    pub reproduction_number: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GaugeReading {
    pub name: Rich,
    pub number: f64,
    pub is_estimate: bool,
}

impl Verdict {
    /// `None` if the model names no population.
    pub fn of(simulation: &Simulation) -> Option<Self> {
        let count = simulation.setup.model.populations.len();
        if count == 0 {
            return None;
        }
        let standings: Vec<Standing> = (0..count).map(|population| standing(simulation, population)).collect();
        let fate = if standings.contains(&Standing::Known(Fate::DiesOut)) {
            Some(Fate::DiesOut)
        } else if standings.iter().all(|standing| *standing == Standing::Known(Fate::Persists)) {
            Some(Fate::Persists)
        } else {
            None
        };
        let gauge = if count == 1 { gauge(simulation, 0) } else { None };
        Some(Self { standings, fate, gauge })
    }
}

fn standing(simulation: &Simulation, population: usize) -> Standing {
    let theorem = &simulation.report.verdicts[population];
    if theorem.is_absent {
        return Standing::Absent;
    }
    if let Some(fate) = theorem.fate {
        return Standing::Known(fate);
    }

    let seen = simulation.observation(population).map(|observation| observation.seen);
    let shown = seen.and_then(Seen::fate);
    // Outside biology, as with a negative rate, growth when rare says nothing of a fate.
    let is_sound = simulation.failure().is_none() && simulation.report.is_biological && seen != Some(Seen::Negative);
    if is_sound && let Some(invasion) = simulation.invasion(population) {
        if invasion.depends_on_start {
            return Standing::TwoFates;
        }
        match invasion.growth.as_ref().ok().and_then(|growth| growth.grows()) {
            Some(false) => return Standing::Known(Fate::DiesOut),
            Some(true) if shown != Some(Fate::DiesOut) => return Standing::Known(Fate::Persists),
            Some(true) | None => {}
        }
    }
    shown.map_or(Standing::Open, Standing::Shown)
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
fn gauge(simulation: &Simulation, population: usize) -> Option<Gauge> {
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
