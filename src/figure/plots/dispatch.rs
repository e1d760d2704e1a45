//! The way from a kind of plot to the file that makes it.

use super::subject::Subject;
use super::{coefficients, delay, growth, invasions, long_run, map, phase_plane, roots, three_d, time_series};
use crate::figure::chart::{Plot, RangeChooser};
use crate::scenario::PlotKind;

impl Subject<'_> {
    pub fn plot(&self, kind: PlotKind, choose_ranges: RangeChooser<'_>) -> Plot {
        match kind {
            PlotKind::Time => time_series::plot(self, choose_ranges),
            PlotKind::Phase => phase_plane::plot(self, choose_ranges),
            PlotKind::Growth => growth::plot(self, choose_ranges),
            PlotKind::Coefficients => coefficients::plot(self, choose_ranges),
            PlotKind::Delay => delay::plot(self, choose_ranges),
            PlotKind::Space => three_d::plot(self),
            PlotKind::Map => map::plot(self),
            PlotKind::LongRun => long_run::plot(self, choose_ranges),
            PlotKind::Invasions => invasions::plot(self),
            PlotKind::Roots => roots::plot(self, choose_ranges),
        }
    }
}
