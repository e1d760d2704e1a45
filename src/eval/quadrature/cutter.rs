//! Cuts a stretch of an integral into panels: at the integrand's switches, and then by halving.

use super::rules::KRONROD;
use crate::eval::search::{next_switch, panel_may_hide_peak};
use crate::program::Integral;

/// After so many halvings, a panel is as narrow as rounding allows.
const MAX_HALVINGS: usize = 48;
/// An integrand this small beside that on an enclosing panel does not matter.
const NEGLIGIBLE_SHARE: f64 = 1e-6;

/// What a [`PanelMaker`] found on a stretch that may become a panel.
pub(in crate::eval) struct PanelTrial<S> {
    pub samples: S,
    /// The samples show that the stretch must be halved.
    pub is_rough: bool,
    /// The weighted sum of the samples' absolute values.
    pub size: f64,
}

/// Judges the stretches that [`cut_into_panels`] proposes, and keeps those that become panels.
pub(in crate::eval) trait PanelMaker {
    type Samples;

    /// The registers that the integral's switches and levels read.
    fn registers(&self) -> &[f64];

    /// An integrand below `negligible` does not matter. `None` ends the cutting, as there are too many panels.
    fn try_panel(&mut self, span: [f64; 2], negligible: f64) -> Option<PanelTrial<Self::Samples>>;

    fn keep(&mut self, span: [f64; 2], trial: PanelTrial<Self::Samples>);
}

/// Hands the panels of `from..to` to `maker`, in order. `None` if it gave up.
pub(in crate::eval) fn cut_into_panels(
    maker: &mut impl PanelMaker,
    integral: &Integral,
    [mut from, to]: [f64; 2],
) -> Option<()> {
    while from < to {
        let mut end = to;
        for switch in &integral.switches {
            end = next_switch(switch, from, end, maker.registers()).unwrap_or(end);
        }
        halve_until_smooth(maker, integral, [from, end], 0.0, 0)?;
        from = end;
    }
    Some(())
}

fn halve_until_smooth(
    maker: &mut impl PanelMaker,
    integral: &Integral,
    span: [f64; 2],
    negligible: f64,
    depth: usize,
) -> Option<()> {
    let trial = maker.try_panel(span, negligible)?;
    let is_rough = trial.is_rough || may_hide_peak(integral, span, maker.registers());
    if !is_rough || depth >= MAX_HALVINGS {
        maker.keep(span, trial);
        return Some(());
    }
    let [start, end] = span;
    let middle = 0.5 * (start + end);
    let negligible = negligible.max(NEGLIGIBLE_SHARE * trial.size);
    halve_until_smooth(maker, integral, [start, middle], negligible, depth + 1)?;
    halve_until_smooth(maker, integral, [middle, end], negligible, depth + 1)
}

/// Whether the integrand may have a peak on a panel that all of Kronrod's nodes miss.
fn may_hide_peak(integral: &Integral, [start, end]: [f64; 2], registers: &[f64]) -> bool {
    let unseen = 0.5 * (end - start) * (1.0 + KRONROD[0].place);
    panel_may_hide_peak(&integral.levels, [start, end], [start + unseen, end - unseen], registers)
}
