//! The marks of the equilibria, and the remark on a flow that changes in time.

use super::subject::Subject;
use crate::analysis::{Equilibrium, Tendency};
use crate::base::Rich;
use crate::figure::chart::{Dimension, Key, KeyEntry, Mark, Plot, Stability};

/// `None` where the rates have no derivative.
pub(super) fn stability(equilibrium: &Equilibrium) -> Option<Stability> {
    let is_saddle =
        matches!(&equilibrium.spectrum.roots[..], [out, back] if out.im == 0.0 && back.im == 0.0 && back.re < 0.0);
    match equilibrium.spectrum.tendency {
        Tendency::Stable => Some(Stability::Stable),
        Tendency::Neutral => Some(Stability::Neutral),
        Tendency::Unstable if is_saddle => Some(Stability::Saddle),
        Tendency::Unstable => Some(Stability::Unstable),
        Tendency::Unknown => None,
    }
}

/// Marks the equilibria whose stability is known. The stable ones lie on top, and their key comes first.
pub(super) fn add_equilibria(plot: &mut Plot, subject: &Subject<'_>, place: impl Fn(&Equilibrium) -> [f64; 2]) {
    for kind in [Stability::Unstable, Stability::Saddle, Stability::Neutral, Stability::Stable] {
        let mut is_any_shown = false;
        for equilibrium in subject
            .findings
            .known_equilibria()
            .iter()
            .filter(|equilibrium| !equilibrium.is_one_of_many && stability(equilibrium) == Some(kind))
        {
            let [x, y] = place(equilibrium);
            if plot.shows(Dimension::X, x) && plot.shows(Dimension::Y, y) {
                plot.marks.push(Mark::Equilibrium { at: [x, y], stability: kind });
                is_any_shown = true;
            }
        }
        if is_any_shown {
            plot.keys.insert(0, KeyEntry::plain(Key::Equilibrium(kind), kind.name()));
        }
    }
}

/// The time at which a flow is drawn: the cursor's, or else the start of the span.
pub(super) fn frozen_time(subject: &Subject<'_>) -> f64 {
    subject.cursor.unwrap_or(subject.span[0])
}

/// Says when the flow is drawn, if that matters.
pub(super) fn add_frozen_time(plot: &mut Plot, subject: &Subject<'_>) {
    let setup = &subject.simulation.setup;
    if setup.model.reads_clock() || setup.settings.parameters.iter().any(|shape| shape.constant().is_none()) {
        let words = Rich::plain("at ") + &Rich::name("t") + " = " + &Rich::number(frozen_time(subject), 3);
        plot.keys.push(KeyEntry { key: Key::Remark, words });
    }
}
