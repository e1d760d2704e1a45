//! The card with the verdict, at the top of the stage.

use egui::{Id, Rect, Sense, Ui, vec2};

use crate::app::widgets::paint;
use crate::figure::Subject;
use crate::words::Card;

pub(super) struct VerdictCard {
    /// Whether the verdict belongs to the settings on screen.
    pub is_current: bool,
    /// Whether to leave more of the room to the plots.
    pub is_brief: bool,
    pub type_size: f32,
}

impl VerdictCard {
    /// Draws the card at the top of `rect`, and returns the height that it takes.
    pub fn show(&self, ui: &Ui, rect: Rect, subject: &Subject<'_>) -> f32 {
        let Some(card) = Card::of(subject.simulation) else {
            return 0.0;
        };
        let draw = if self.is_brief { Card::draw_briefly } else { Card::draw };
        let (shapes, height) = draw(&card, rect.min.into(), rect.width(), subject.theme, self.type_size);
        paint::shapes(ui.painter(), &shapes);

        let area = Rect::from_min_size(rect.min, vec2(rect.width(), height));
        let response = ui.interact(area, Id::unique("verdict"), Sense::hover());
        let opening = if self.is_current { "Verdict" } else { "Verdict for earlier settings" };
        paint::accessible_label(&response, &format!("{opening}: {}. {}", card.headline, card.lines().join(". ")));
        height + 6.0
    }
}
