//! The way from a kind of plot to the file that makes it.

use super::subject::Subject;
use super::{
    cobweb, coefficients, delay, film, growth, heat, invasions, long_run, map, phase_plane, profile, roots, stages,
    three_d, time_series,
};
use crate::analysis::Findings;
use crate::base::Rich;
use crate::figure::chart::{Plot, RangeChooser};
use crate::scenario::{AxisId, Direction, PlotKind, View};

impl Subject<'_> {
    /// The plot with the user's names and locks on its axes. `choose_ranges` has the last word on the ranges.
    pub fn plot(&self, kind: PlotKind, choose_ranges: RangeChooser<'_>) -> Plot {
        let choice = |direction| self.view.axis(AxisId { plot: kind, direction });
        let mut plot = self.plain_plot(kind, &mut |plot: &mut Plot| {
            if let Some(held) = self.held {
                held.apply(kind, plot);
            }
            for (direction, axis) in Direction::BOTH.into_iter().zip([&mut plot.x, &mut plot.y]) {
                // The span has the lock of time in it already.
                let is_time = AxisId { plot: kind, direction }.is_time();
                if let Some(range) = choice(direction).range.filter(|_| !is_time) {
                    axis.lock(range);
                }
            }
            choose_ranges(plot);
        });
        if let Some(held) = self.held {
            held.apply_to_inner_axes(kind, &mut plot);
        }
        if let Some(t) = self.revealed_until.filter(|_| kind != PlotKind::Coefficients) {
            let inner_axes = plot.widen_inner_axes(&[]);
            plot = self.without_answers(kind, t, &plot);
            plot.set_inner_axes(&inner_axes);
        }
        if kind != PlotKind::Coefficients && !kind.is_diagram() {
            film::add_grid_warning(&mut plot, &self.simulation.recording);
        }
        for (direction, axis) in Direction::BOTH.into_iter().zip([&mut plot.x, &mut plot.y]) {
            let name = choice(direction).name;
            if !name.is_empty() {
                axis.label = Rich::plain(name);
            }
        }
        plot
    }

    /// The runs up to `t` and nothing that was found out, on the axes of the `whole` plot.
    fn without_answers(&self, kind: PlotKind, t: f64, whole: &Plot) -> Plot {
        let view = View { proved: false, ..self.view.clone() };
        let so_far =
            Subject { view: &view, findings: &Findings::default(), span: [self.span[0], t], cursor: Some(t), ..*self };
        so_far.plain_plot(kind, &mut |plot: &mut Plot| {
            plot.x = whole.x.clone();
            plot.y = whole.y.clone();
        })
    }

    fn plain_plot(&self, kind: PlotKind, choose_ranges: RangeChooser<'_>) -> Plot {
        match kind {
            PlotKind::Time => time_series::plot(self, choose_ranges),
            PlotKind::Phase => phase_plane::plot(self, choose_ranges),
            PlotKind::Growth => growth::plot(self, choose_ranges),
            PlotKind::Cobweb => cobweb::plot(self, choose_ranges),
            PlotKind::Stages => stages::plot(self),
            PlotKind::Heat => heat::plot(self, choose_ranges),
            PlotKind::Profile => profile::plot(self, choose_ranges),
            PlotKind::Coefficients => coefficients::plot(self, choose_ranges),
            PlotKind::Delay => delay::plot(self, choose_ranges),
            PlotKind::ThreeD => three_d::plot(self),
            PlotKind::Map => map::plot(self),
            PlotKind::LongRun => long_run::plot(self, choose_ranges),
            PlotKind::Invasions => invasions::plot(self),
            PlotKind::Roots => roots::plot(self, choose_ranges),
        }
    }
}
