//! The orbit diagram of a model in generations: the values that the user's start ends among, against one slider.

use rayon::prelude::*;

use crate::analysis::effort::Effort;
use crate::analysis::setup::{Setup, stay_at_zero};
use crate::base::KeepGoing;
use crate::model::Sweep;
use crate::solver::{given_beginning, lyapunov_exponent};

/// A model with more states than this gets fewer values of the slider, in proportion.
const SMALL_MODEL: usize = 8;
const FEWEST_VALUES: usize = 16;
/// Two points that agree to this share are drawn as one.
const SAME_POINT: f64 = 1e-6;

/// Where the run ends, at one value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Orbit {
    pub value: f64,
    /// For each variable, its distinct values in rising order. They are empty if the run failed.
    pub points: Vec<Vec<f64>>,
    pub lyapunov: Option<f64>,
}

/// How dense a diagram is.
struct Density {
    values: usize,
    /// The generations that are waited out, those that are then drawn, and those that the exponent is averaged over.
    settling: usize,
    drawn: usize,
    measured: usize,
}

impl Density {
    fn of(effort: Effort) -> Self {
        match effort {
            Effort::Frame | Effort::Glance => Self { values: 160, settling: 200, drawn: 80, measured: 120 },
            Effort::Survey => Self { values: 400, settling: 400, drawn: 160, measured: 360 },
            Effort::Full => Self { values: 800, settling: 1200, drawn: 240, measured: 1200 },
        }
    }
}

pub(super) fn orbits(setup: &Setup, sweep: Sweep, effort: Effort, keep_going: KeepGoing<'_>) -> Vec<Orbit> {
    let density = Density::of(effort);
    let count = density.values / setup.model.states.len().div_ceil(SMALL_MODEL);
    let orbit_at = |value: f64| {
        let mut turned = setup.turned(&[(sweep.dial, value)]).ok().filter(|_| keep_going())?;
        turned.settings.until = (density.settling + density.drawn.max(density.measured)) as f64;
        Some(Orbit { value, points: points(&turned, &density)?, lyapunov: exponent(&turned, &density) })
    };
    let failed = |value: f64| Orbit { value, points: vec![Vec::new(); setup.model.variables().len()], lyapunov: None };
    let values = sweep.values(count.max(FEWEST_VALUES));
    values.into_par_iter().map(|value| orbit_at(value).unwrap_or_else(|| failed(value))).collect()
}

fn points(setup: &Setup, density: &Density) -> Option<Vec<Vec<f64>>> {
    let mut points = vec![Vec::new(); setup.model.variables().len()];
    let times = (1..=density.drawn).map(|generation| (density.settling + generation) as f64);
    let keep = |_: f64, values: &[f64]| {
        points.iter_mut().zip(values).for_each(|(own, value)| own.push(*value));
        Ok::<(), crate::base::Fault>(())
    };
    setup.sample(times, keep).ok()?;
    for own in &mut points {
        own.sort_by(f64::total_cmp);
        own.dedup_by(|a, b| (*a - *b).abs() <= SAME_POINT * b.abs());
    }
    Some(points)
}

fn exponent(setup: &Setup, density: &Density) -> Option<f64> {
    let Setup { model, settings, program } = setup;
    let beginning = given_beginning(model, settings);
    let dynamics = setup.dynamics();
    let present: Vec<usize> =
        (0..model.states.len()).filter(|state| !stay_at_zero(&dynamics, &beginning.state, &[*state])).collect();
    if present.is_empty() {
        return None;
    }
    lyapunov_exponent(
        model,
        program,
        settings,
        beginning,
        &present,
        density.settling..density.settling + density.measured,
    )
}
