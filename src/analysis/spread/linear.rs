//! The speed of a pulled front: the least, over all λ, of the growth rate of the shape exp(-λx), divided by λ
//! (Weinberger's formula). It holds with seasons, delays, pulses and generations.

use std::sync::Arc;

use crate::analysis::effort::Effort;
use crate::analysis::growth_when_rare::residents;
use crate::analysis::limits::growth_on;
use crate::analysis::setup::Setup;
use crate::analysis::system::System;
use crate::base::Rich;
use crate::model::{Model, Parameter, Shape};

/// The most doublings of λ on the way to the least speed. A drift with no diffusion has that only in the limit.
const MOST_DOUBLINGS: usize = 30;
/// Each leaves 0.62 of the bracket, and the speed is flat at its least.
const GOLDEN_SECTIONS: usize = 12;

/// `mixed` is the model with no space, and `guess` a λ with the sign of the direction.
/// `None` if it cannot be found, and inside that, if the population does not grow when rare.
pub(super) fn speed(mixed: &Setup, states: &[usize], guess: f64, effort: Effort) -> Option<Option<f64>> {
    // Only the invader has the shape, so the others settle as they do without it.
    let residents = residents(&Arc::new(System::new(mixed).ok()?), states, effort).ok()?;
    let growth = |tilted: &Setup| growth_on(&System::new(tilted)?, &residents, states, effort.budget(), &mut 0);
    let parameter = mixed.model.parameters.len();
    let mut model = Model::clone(&mixed.model);
    model.tilt = Some(parameter);
    model.parameters.push(Parameter::hidden(Rich::name("lambda")));
    let mut settings = mixed.settings.clone();
    settings.parameters.push(Shape::steady(0.0));
    let mut tilted = Setup::new(&Arc::new(model), &settings, None).ok()?;
    if growth(&tilted).ok()?.grows() != Some(true) {
        return Some(None);
    }
    // The search is in the logarithm of λ, to the base 2, counted from the guess.
    let mut speed_at = |doublings: f64| {
        let tilt = guess * doublings.exp2();
        tilted.settings.parameters[parameter] = Shape::steady(tilt);
        growth(&tilted).map_or(f64::INFINITY, |growth| growth.rate / tilt.abs())
    };
    let least = least_value(&mut speed_at);
    least.is_finite().then_some(Some(least))
}

/// The least value of a function that falls and then rises: by whole steps downhill from 0, and then by golden section.
fn least_value(function: &mut impl FnMut(f64) -> f64) -> f64 {
    let mut best = 0.0;
    let mut least = function(best);
    let step = if function(1.0) < least { 1.0 } else { -1.0 };
    for _ in 0..MOST_DOUBLINGS {
        let next = function(best + step);
        if next >= least && least.is_finite() {
            break;
        }
        best += step;
        least = next;
    }
    let short_part = 0.5 * (3.0 - 5f64.sqrt());
    let [mut low, mut high] = [best - 1.0, best + 1.0];
    for _ in 0..GOLDEN_SECTIONS {
        let wider = if high - best > best - low { high } else { low };
        let tried = best + short_part * (wider - best);
        let value = function(tried);
        let dropped = if value < least {
            least = value;
            std::mem::replace(&mut best, tried)
        } else {
            tried
        };
        if dropped < best {
            low = dropped;
        } else {
            high = dropped;
        }
    }
    least
}
