//! Which plots and sliders the presentation shows.

use super::document::Document;
use crate::model::Dial;
use crate::scenario::{PlotKind, Scenario};

/// The foot of the presentation has room for two columns of two.
pub(crate) const MOST_PRESENTED_SLIDERS: usize = 4;
const DEFAULT_PLOTS: usize = 2;
const DEFAULT_SLIDERS: usize = 2;

/// The plots that were chosen, or else the first ones.
pub(crate) fn presented_plots(scenario: &Scenario) -> Vec<PlotKind> {
    let mut plots = scenario.shown_plots();
    let is_chosen = |kind: &PlotKind| scenario.view.presented_plots.contains(kind);
    if plots.iter().any(is_chosen) {
        plots.retain(is_chosen);
    } else {
        plots.truncate(DEFAULT_PLOTS);
    }
    plots
}

/// The sliders that were chosen, or else the default ones.
pub(crate) fn presented_sliders(document: &Document) -> Vec<Dial> {
    let Scenario { settings, view, .. } = document.scenario();
    let dials = view.presented_sliders.clone().unwrap_or_else(|| default_sliders(document));
    dials.into_iter().filter(|dial| dial.value(settings).is_some()).take(MOST_PRESENTED_SLIDERS).collect()
}

/// The first sliders that the lesson moves, and after them the one across the map.
fn default_sliders(document: &Document) -> Vec<Dial> {
    let Scenario { model, settings, view, lesson, .. } = document.scenario();
    let moved = lesson.steps.iter().flat_map(|step| step.settings.moved_dials(&document.original().settings));
    let across_the_map = view.first_sweep(model, settings).map(|sweep| sweep.dial);
    let mut dials = Vec::new();
    for dial in moved.chain(across_the_map) {
        if dials.len() < DEFAULT_SLIDERS && !dials.contains(&dial) {
            dials.push(dial);
        }
    }
    dials
}
