//! Whether an even state is unstable to waves in space (Turing's instability).

use std::f64::consts::PI;

use super::spectrum::{Spectrum, Tendency};
use crate::analysis::system::System;

/// The most half waves along space that are tried.
const MOST_HALF_WAVES: f64 = 2000.0;
/// Past the first few, each wave that is tried is shorter than the last by this factor. A delay makes each dearer.
const STRIDE: f64 = 1.005;
const STRIDE_WITH_DELAYS: f64 = 1.08;

/// The wave that grows fastest on an even state, which would be stable if space were well mixed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pattern {
    pub wavelength: f64,
    pub rate: f64,
}

/// The spectrum of `state` under the wave that grows fastest, if some wave makes it unstable, and that wave.
pub(super) fn fastest_wave(system: &System, state: &[f64]) -> Option<(Spectrum, Pattern)> {
    let [left, right] = system.setup.settings.ends_of_space(&system.setup.model)?;
    // A ring holds whole waves only.
    let least_half_waves = if system.setup.model.space.as_ref()?.is_ring { 2.0 } else { 1.0 };
    let stride = if system.dynamics.has_memory() { STRIDE_WITH_DELAYS } else { STRIDE };
    // A wave moves things about, so it keeps every total, and none binds it.
    let mut rippled = system.clone();
    rippled.totals.clear();
    let mut fastest: Option<(Spectrum, Pattern)> = None;
    let mut count = 1.0;
    while count * least_half_waves <= MOST_HALF_WAVES {
        let wavelength = 2.0 * (right - left) / (count * least_half_waves);
        rippled.dynamics.wavenumber = 2.0 * PI / wavelength;
        let spectrum = Spectrum::new(&rippled, &rippled.dynamics, state, &system.states());
        if let (Tendency::Unstable, Some(leading)) = (spectrum.tendency, spectrum.roots.first())
            && fastest.as_ref().is_none_or(|(_, known)| leading.re > known.rate)
        {
            let pattern = Pattern { wavelength, rate: leading.re };
            fastest = Some((spectrum, pattern));
        }
        count = (count * stride).ceil();
    }
    fastest
}
