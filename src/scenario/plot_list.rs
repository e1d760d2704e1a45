//! Which plots a scenario shows, and how that list is changed.

use super::definition::Scenario;
use super::plot_kind::{PlotKind, usual_plots};
use super::view::View;
use crate::model::{Model, Settings};

impl View {
    pub const MOST_PLOTS: usize = 4;

    /// The chosen plots that have something to show. Where that leaves a place empty, a usual one stands in.
    pub fn shown_plots(&self, model: &Model, settings: &Settings) -> Vec<PlotKind> {
        let mut shown = self.plots.clone();
        shown.retain(|kind| kind.has_content(model, settings));
        for stand_in in usual_plots(model, settings) {
            if shown.len() < self.plots.len().min(2) && !shown.contains(&stand_in) {
                shown.push(stand_in);
            }
        }
        shown
    }

    /// Puts `new` in the place of `old` among the `shown` plots. If it is shown already, the two swap.
    pub fn replace_plot(&mut self, shown: &[PlotKind], old: PlotKind, new: PlotKind) {
        self.plots = shown.to_vec();
        for kind in self.plots.iter_mut().chain(&mut self.presented_plots) {
            if *kind == old {
                *kind = new;
            } else if *kind == new {
                *kind = old;
            }
        }
    }
}

impl Scenario {
    pub fn shown_plots(&self) -> Vec<PlotKind> {
        self.view.shown_plots(&self.model, &self.settings)
    }
}
