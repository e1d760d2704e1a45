//! The foot of the left panel: what the tracks' colours and marks mean, and whose fate they show.

use egui::{Button, Popup, Ui, vec2};

use crate::analysis::CrossingKind;
use crate::app::state::{Command, Edit, FindingsCache};
use crate::app::widgets::containers::scrolling_menu;
use crate::app::widgets::convert::color;
use crate::app::widgets::style::{self, theme_of};
use crate::figure::Color;
use crate::scenario::{Scenario, View};

pub(crate) fn show(ui: &mut Ui, scenario: &Scenario, findings: &FindingsCache, commands: &mut Vec<Command>) {
    let theme = theme_of(ui);
    ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
    let focus = focus_menu(ui, scenario);
    ui.horizontal(|ui| {
        key(ui, "▬", theme.persists.bar, "persists");
        key(ui, "▬", theme.undecided.bar, "either");
        key(ui, "▬", theme.dies_out.bar, "dies out");
    });
    // Only the marks that are on some track are explained.
    let has = |is_of_kind: fn(&CrossingKind) -> bool| findings.crossings().any(|crossing| is_of_kind(&crossing.change));
    let marks = [
        (has(|kind| matches!(kind, CrossingKind::Theorem(..))), "▼", "theorem"),
        (has(|kind| matches!(kind, CrossingKind::Fold { .. })), "◆", "tips"),
        (has(|kind| matches!(kind, CrossingKind::Hopf(_))), "∿", "cycles"),
        (has(|kind| matches!(kind, CrossingKind::Flip(_))), "‖", "doubles"),
    ];
    ui.horizontal(|ui| {
        for (_, sign, meaning) in marks.into_iter().filter(|(is_there, ..)| *is_there) {
            key(ui, sign, theme.ink, meaning);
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
    let words = format!("On the tracks, the {}", populations[focus].name);
    if populations.len() == 1 {
        ui.label(style::muted(ui, words));
        return focus;
    }
    let button = Button::new(style::muted(ui, words + " ▾")).frame(false);
    let response = ui.add(button).accessible_name("Population on the tracks");
    Popup::menu(&response).show(|ui| {
        scrolling_menu(ui, 300.0, |ui| {
            for (index, population) in populations.iter().enumerate() {
                ui.selectable_value(&mut focus, index, &population.name);
            }
        });
    });
    focus
}

fn key(ui: &mut Ui, sign: &str, ink: Color, meaning: &str) {
    ui.label(style::muted(ui, sign).color(color(ink)));
    ui.label(style::muted(ui, format!("{meaning} ")));
}
