//! Says how the picture stands to the sliders, if it is not simply their picture.

use egui::{Rect, Ui, vec2};

use crate::app::state::LiveResults;
use crate::app::widgets::convert::color;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, theme_of};
use crate::base::Rich;
use crate::figure::{Anchor, Text};

/// Shows it at the top of `rect`.
pub(super) fn show(ui: &Ui, rect: Rect, live: &LiveResults) {
    let Some(simulation) = live.simulation().filter(|_| live.finished().is_none()) else {
        return;
    };
    let theme = theme_of(ui);
    let say = |words: &str| {
        let text = Text::new(Rich::plain(words), [rect.right(), rect.top() + 8.0], style::SMALL, theme.muted);
        paint::text(ui.painter(), &text.anchored(Anchor::End));
    };
    if live.fault().is_some() {
        say("the last good picture");
    } else if !live.is_current() {
        say("updating…");
    } else {
        let share = (simulation.recording.reached / simulation.setup.settings.until) as f32;
        say(&format!("computing, {:.0}%", 100.0 * share));
        let bar = Rect::from_min_size(rect.min - vec2(0.0, 2.0), vec2(share * rect.width(), 3.0));
        ui.painter().rect_filled(bar, 1.5, color(theme.accent));
    }
}
