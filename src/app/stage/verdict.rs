//! The card with the verdict, at the top of the stage.

use egui::{Align, Id, Layout, Rect, Sense, Ui, UiBuilder, vec2};

use crate::analysis::Ruling;
use crate::app::state::Edit;
use crate::app::widgets::inputs::muted_button;
use crate::app::widgets::paint;
use crate::base::numbers::round;
use crate::figure::Subject;
use crate::model::{Initial, InitialFormula};
use crate::words::Card;

/// The room for the two buttons that show either fate.
const BUTTONS_WIDTH: f32 = 205.0;
/// A start keeps this many digits, so that one beside a border stays on its side.
const START_DIGITS: usize = 5;
const OUTDATED_OPACITY: f32 = 0.4;

pub(super) struct VerdictCard {
    /// Whether the run belongs to the settings on screen.
    pub is_current: bool,
    /// The computed verdict has been out of date for long enough to show it.
    pub is_verdict_late: bool,
    /// Whether to leave more of the room to the plots.
    pub is_brief: bool,
    pub type_size: f32,
}

impl VerdictCard {
    /// Draws the card at the top of `rect`, and returns the height that it takes.
    pub fn show(&self, ui: &mut Ui, rect: Rect, subject: &Subject<'_>, edits: &mut Vec<Edit>) -> f32 {
        let fates = subject.findings.fates.as_deref();
        let Some(card) = Card::of(subject.simulation, fates, &subject.view.time_unit) else {
            return 0.0;
        };
        let at_stake =
            card.lead.filter(|(ruling, _)| *ruling == Ruling::DependsOnStart).map(|(_, population)| population);
        let starts = at_stake.zip(fates).and_then(|(population, fates)| fates.starts_for_either_fate(population));
        let kept_free = if starts.is_some() { BUTTONS_WIDTH } else { 0.0 };
        let draw = if self.is_brief { Card::draw_briefly } else { Card::draw };
        let (shapes, height) = draw(&card, rect.min.into(), rect.width(), kept_free, subject.theme, self.type_size);
        let mut painter = ui.painter().clone();
        if card.is_outdated && self.is_verdict_late {
            painter.multiply_opacity(OUTDATED_OPACITY);
        }
        paint::shapes(&painter, &shapes);

        let area = Rect::from_min_size(rect.min, vec2(rect.width(), height));
        let response = ui.interact(area, Id::unique("verdict"), Sense::hover());
        let opening = if self.is_current && !card.is_outdated { "Verdict" } else { "Verdict for earlier settings" };
        paint::accessible_label(&response, &format!("{opening}: {}. {}", card.headline, card.lines().join(". ")));
        if let Some(starts) = starts {
            let [right, y] = Card::end_of_reason(rect.min.into(), rect.width(), self.type_size);
            start_buttons(ui, Rect::from_x_y_ranges(right - BUTTONS_WIDTH..=right, y - 10.0..=y + 10.0), starts, edits);
        }
        height + 6.0
    }
}

/// One button for a start from which the population persists, and one for a start from which it is lost.
fn start_buttons(ui: &mut Ui, rect: Rect, [kept, lost]: [&[f64]; 2], edits: &mut Vec<Edit>) {
    let mut row = ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::right_to_left(Align::Center)));
    row.spacing_mut().button_padding = vec2(4.0, 1.0);
    row.spacing_mut().item_spacing.x = 2.0;
    for (words, name, start) in
        [("▸ see it lost", "Start where it is lost", lost), ("▸ see it persist", "Start where it persists", kept)]
    {
        if muted_button(&mut row, words, name).on_hover_text(name).clicked() {
            let initial = |(state, value): (usize, &f64)| {
                Edit::Initial(state, Initial::throughout(InitialFormula::number(round(*value, START_DIGITS))))
            };
            edits.extend(start.iter().enumerate().map(initial));
        }
    }
}
