//! Searches a formula in time, by interval arithmetic, for what samples of it could miss.

mod peaks;
mod switches;

pub(crate) use peaks::PeakFinder;
pub(super) use peaks::panel_may_hide_peak;
pub(super) use switches::next_switch;
pub(crate) use switches::{SwitchFinder, bisect, switches_between};
