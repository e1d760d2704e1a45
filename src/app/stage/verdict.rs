//! The card with the verdict, at the top of the stage.

use egui::{Align, Id, Layout, Rect, Sense, Ui, UiBuilder, vec2};

use super::why;
use crate::analysis::Ruling;
use crate::app::state::Edit;
use crate::app::widgets::convert::{color, to_egui};
use crate::app::widgets::inputs::{muted_button, quiet_button};
use crate::app::widgets::{paint, style};
use crate::base::numbers::round;
use crate::figure::{CardDrawing, CardLayout, Subject};
use crate::model::{Initial, InitialFormula};
use crate::words::{Card, Term, Topic};

const WHY_WIDTH: f32 = 76.0;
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
    pub fn show(
        &self,
        ui: &mut Ui,
        rect: Rect,
        subject: &Subject<'_>,
        is_why_open: &mut bool,
        edits: &mut Vec<Edit>,
    ) -> f32 {
        let fates = subject.findings.fates.as_deref();
        let Some(card) = Card::of(subject.simulation, fates, &subject.view.time_unit) else {
            return 0.0;
        };
        let is_hidden = subject.revealed_until.is_some();
        let card = if is_hidden { card.concealed(subject.revealed_until > Some(subject.span[0])) } else { card };
        let at_stake =
            card.lead.filter(|(ruling, _)| *ruling == Ruling::DependsOnStart).map(|(_, population)| population);
        let starts = at_stake.zip(fates).and_then(|(population, fates)| fates.starts_for_either_fate(population));

        let layout = CardLayout {
            corner: rect.min.into(),
            width: rect.width(),
            em: self.type_size,
            theme: subject.theme,
            is_brief: self.is_brief,
            after_reason: if starts.is_some() { BUTTONS_WIDTH } else { 0.0 },
            after_chips: WHY_WIDTH,
        };
        let drawing = layout.draw(&card);
        self.paint(ui, rect.with_max_y(rect.top() + drawing.height), &card, &drawing);
        if let Some(starts) = starts {
            start_buttons(ui, to_egui(drawing.after_reason), starts, edits);
        }

        let mut height = drawing.height + 6.0;
        if !self.is_brief && !is_hidden {
            why_button(ui, to_egui(drawing.after_chips), &card, is_why_open);
            if *is_why_open {
                height += why::show(ui, rect.with_min_y(rect.top() + height), &card, subject.simulation) + 6.0;
            }
        }
        height
    }

    fn paint(&self, ui: &Ui, area: Rect, card: &Card, drawing: &CardDrawing) {
        let mut painter = ui.painter().clone();
        if card.is_outdated && self.is_verdict_late {
            painter.multiply_opacity(OUTDATED_OPACITY);
        }
        paint::shapes(&painter, &drawing.graphics);

        let response = ui.interact(area, Id::unique("verdict"), Sense::hover());
        let opening = if self.is_current && !card.is_outdated { "Verdict" } else { "Verdict for earlier settings" };
        let seal = card.seal.map(|seal| format!(" ({})", seal.long_words())).unwrap_or_default();
        let chips: Vec<String> =
            card.chips.iter().map(|chip| format!("{}: {}", chip.topic.title(), chip.forms[0])).collect();
        paint::accessible_label(
            &response,
            &format!("{opening}: {}. {}{seal} {}", card.headline, card.reason, chips.join(". ")),
        );

        // A later term lies on top of an earlier one.
        let pointer = ui.input(|input| input.pointer.hover_pos());
        let on_top =
            drawing.terms.iter().rfind(|(place, _)| pointer.is_some_and(|pointer| place.holds(pointer.into())));
        for (place, term) in &drawing.terms {
            let response = ui.interact(to_egui(*place), Id::unique(("term", term.name())), Sense::hover());
            paint::accessible_label(&response, &format!("Term: {}", term.name()));
            if on_top.is_some_and(|(_, pointed_at)| pointed_at == term) {
                response.on_hover_ui(|ui| explain(ui, card, *term));
            }
        }
    }
}

fn explain(ui: &mut Ui, card: &Card, term: Term) {
    ui.set_max_width(340.0);
    ui.label(term.meaning());
    if term == Term::Topic(Topic::WhenRare) && card.has_r0 {
        ui.label(Term::R0.meaning());
    }
}

fn why_button(ui: &mut Ui, rect: Rect, card: &Card, is_open: &mut bool) {
    let mut place = ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::right_to_left(Align::Center)));
    place.spacing_mut().button_padding.x = 5.0;
    let words =
        style::bold(if *is_open { "Why? ▴" } else { "Why? ▾" }).color(color(card.tint(style::theme_of(ui)).text));
    if place.add(quiet_button(words)).accessible_name("Why?").clicked() {
        *is_open = !*is_open;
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
