//! What the sliders run over. A range comes from the loaded value, so that a drag does not move it.

use super::document::Document;
use crate::analysis::StartSweep;
use crate::base::numbers::round_up;
use crate::model::{Dial, Shape, Sweep};
use crate::scenario::{Scenario, SliderId, SliderScale};

/// How far a new wave or season swings about the mean, as a share of it.
pub(crate) const NEW_SWING: f64 = 0.5;

/// A parameter as it was loaded, in the kind of shape that it has now.
pub(crate) fn loaded_shape(document: &Document, parameter: usize) -> Shape {
    let settings = &document.scenario().settings;
    let loaded = &document.original().settings.parameters[parameter];
    loaded.as_home_of(&settings.parameters[parameter], NEW_SWING, settings.until)
}

pub(crate) fn slider_sweeps(document: &Document) -> Vec<Sweep> {
    let Scenario { model, settings, view, .. } = document.scenario();
    let sweep_of = |dial: Dial| view.sweep(dial, model, &loaded_shape(document, dial.parameter), settings.until);
    Dial::all(settings).into_iter().map(sweep_of).collect()
}

/// The usual slider of a start runs up to three times the loaded one, and as far below zero if that is negative.
pub(crate) fn start_sweep(document: &Document, state: usize) -> StartSweep {
    if let Some(&SliderScale { range, log }) = document.scenario().view.scales.get(&SliderId::Start(state)) {
        return StartSweep { state, range, log };
    }
    let loaded = document.original().settings.start(&document.scenario().model, state);
    let reach = round_up((3.0 * loaded.abs()).clamp(2.0, 1e300));
    StartSweep { state, range: [if loaded < 0.0 { -reach } else { 0.0 }, reach], log: false }
}
