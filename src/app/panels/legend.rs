//! The foot of the left panel: what the tracks' colours and marks mean, and whose fate they show.

use egui::{Align, Button, Popup, ScrollArea, Sense, TextWrapMode, Ui, vec2};

use crate::analysis::{CrossingKind, Ruling};
use crate::app::state::{Command, Edit, FindingsCache};
use crate::app::widgets::{paint_stretch, style};
use crate::scenario::{Scenario, View};

const MENU_HEIGHT: f32 = 300.0;

pub(crate) fn show(ui: &mut Ui, scenario: &Scenario, findings: &FindingsCache, commands: &mut Vec<Command>) {
    ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
    let focus = focus_menu(ui, scenario);
    ui.horizontal(|ui| {
        stretch_key(ui, Ruling::Persists, "persists", "With the slider here, it stays away from 0 for ever.");
        stretch_key(
            ui,
            Ruling::DependsOnStart,
            "either",
            "With the slider here, its fate depends on the start, or it comes and goes.",
        );
        stretch_key(ui, Ruling::DiesOut, "dies out", "With the slider here, it tends to 0.");
    });
    // Only the marks that are on some track are explained.
    let has = |is_of_kind: fn(&CrossingKind) -> bool| findings.crossings().any(|crossing| is_of_kind(&crossing.change));
    let marks = [
        (
            has(|kind| matches!(kind, CrossingKind::Theorem(..))),
            "▼",
            "theorem",
            "A theorem begins or ceases to decide here.",
        ),
        (
            has(|kind| matches!(kind, CrossingKind::Fold { .. })),
            "◆",
            "tipping",
            "A tipping point: two equilibria or two cycles meet here, and vanish.",
        ),
        (
            has(|kind| matches!(kind, CrossingKind::Hopf(_))),
            "∿",
            "cycles",
            "A steady balance gives way to cycles here.",
        ),
        (
            has(|kind| matches!(kind, CrossingKind::Flip(_))),
            "‖",
            "doubles",
            "A cycle begins to take twice as long to repeat here.",
        ),
    ];
    ui.horizontal_wrapped(|ui| {
        for (_, sign, name, meaning) in marks.into_iter().filter(|(is_there, ..)| *is_there) {
            ui.label(style::muted(ui, format!("{sign} {name} "))).on_hover_text(meaning);
        }
        // The line keeps its height while it is empty.
        ui.label(style::muted(ui, " "));
    });
    if focus != scenario.view.focus {
        commands.push(Edit::View(View { focus, ..scenario.view.clone() }).into());
    }
}

/// Returns the population that the tracks are to be coloured by.
fn focus_menu(ui: &mut Ui, scenario: &Scenario) -> usize {
    let populations = &scenario.model.populations;
    let mut focus = scenario.view.focus;
    let words = format!("The fate of {}", populations[focus].in_a_sentence());
    if populations.len() == 1 {
        ui.add(egui::Label::new(style::muted(ui, words)).truncate());
        return focus;
    }
    let button = Button::new(style::muted(ui, words + " ▾")).frame(false).truncate();
    let response = ui.add(button).accessible_name("Population on the tracks");
    Popup::menu(&response).show(|ui| {
        let row_height = ui.spacing().interact_size.y;
        let mut list = ScrollArea::vertical().max_height(MENU_HEIGHT);
        if response.clicked() {
            let pitch = row_height + ui.spacing().item_spacing.y;
            list = list.vertical_scroll_offset((focus as f32 * pitch - 0.5 * MENU_HEIGHT).max(0.0));
        }
        // There may be thousands, so only those in sight are laid out.
        list.show_rows(ui, row_height, populations.len(), |ui, in_sight| {
            ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            for index in in_sight {
                let entry = ui.selectable_value(&mut focus, index, &populations[index].name);
                if entry.gained_focus() {
                    entry.scroll_to_me(Some(Align::Center));
                }
            }
        });
    });
    focus
}

fn stretch_key(ui: &mut Ui, ruling: Ruling, name: &str, meaning: &str) {
    let (rect, _) = ui.allocate_exact_size(vec2(16.0, 16.0), Sense::hover());
    paint_stretch(ui, rect.x_range(), rect.center().y, ruling, 1.0);
    ui.label(style::muted(ui, format!("{name} "))).on_hover_text(meaning);
}
