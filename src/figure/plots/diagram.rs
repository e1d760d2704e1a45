//! What the diagrams share: the map, the long run and the roots, which are drawn from findings and not from the run.

use crate::base::Rich;
use crate::figure::chart::{Axis, Key, Plot};
use crate::model::{Model, Sweep};

/// An axis over the range that a slider sweeps.
pub(super) fn sweep_axis(sweep: Sweep, model: &Model) -> Axis {
    let range = if sweep.log { sweep.range.map(f64::log10) } else { sweep.range };
    Axis::new(sweep.dial.heading(model), range, sweep.log)
}

/// A plot with nothing in it but the reason why.
pub(super) fn blank(reason: &str) -> Plot {
    let unit = Axis::new(Rich::default(), [0.0, 1.0], false);
    let mut plot = Plot::new(unit.clone(), unit);
    plot.has_axes = false;
    plot.add_key(Key::Remark, reason);
    plot
}
