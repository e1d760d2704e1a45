//! The right panel: what to look at, each condition with its numbers, and where the model is from.

use egui::{Sense, Ui, vec2};

use super::equations::Equations;
use super::lesson;
use crate::analysis::{Checked, Simulation};
use crate::app::state::command::{Command, Edit};
use crate::app::state::document::Document;
use crate::app::state::live_results::LiveResults;
use crate::app::widgets::style::{SMALL, theme_of};
use crate::app::widgets::{paint, style};
use crate::base::Rich;
use crate::figure::{Color, Text};
use crate::words::mark;

pub(crate) const TEXT: f32 = 13.0;

/// `lit` is the parameter under the pointer.
pub(crate) fn show(
    ui: &mut Ui,
    document: &Document,
    live: &LiveResults,
    equations: &mut Equations,
    lit: Option<usize>,
    commands: &mut Vec<Command>,
) {
    let scenario = document.scenario();
    let (model, theme) = (&scenario.model, theme_of(ui));
    let prose = |ui: &mut Ui, words: &str, ink| paint::paragraph(ui, &Rich::plain(words), TEXT, ink);
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.add_space(-9.0);
    if !model.warnings.is_empty() && style::section(ui, "Warnings", "", true) {
        model
            .warnings
            .iter()
            .for_each(|warning| item(ui, "!", theme.alarm.text, |ui| drop(prose(ui, warning, theme.ink))));
    }
    lesson::show(ui, document, commands);
    if let Some(rival) = &model.rival {
        let mut view = scenario.view.clone();
        ui.add_space(6.0);
        if ui.checkbox(&mut view.companions.compare, format!("Compare with {}", rival.label)).changed() {
            commands.push(Edit::View(view).into());
        }
    }
    if style::section(ui, "Equations", "", true) {
        equations.show(ui, model, false, lit);
        ui.horizontal(|ui| {
            (ui.spacing_mut().button_padding.x, ui.spacing_mut().item_spacing.x) = (4.0, 4.0);
            for (words, name, command) in [
                ("✎ Edit", "Edit the equations", Command::ToggleEditor),
                ("Copy as LaTeX", "Copy as LaTeX", Command::CopyLatex),
            ] {
                commands.extend(
                    ui.add(style::quiet_button(style::muted(ui, words)))
                        .accessible_name(name)
                        .clicked()
                        .then_some(command),
                );
            }
        });
    }
    if let Some(simulation) = live.simulation() {
        ui.scope(|ui| {
            ui.multiply_opacity(live.opacity());
            conditions(ui, simulation);
        });
        if model.theorems.iter().any(|theorem| !theorem.condition.is_empty())
            && style::section(ui, "Conditions in full", "", true)
        {
            equations.show(ui, model, true, lit);
        }
        ui.scope(|ui| {
            ui.multiply_opacity(live.opacity());
            assumptions(ui, simulation);
        });
    }
    if !(model.about.is_empty() && model.paper.is_empty()) && style::section(ui, "The biology", "", true) {
        model.is_altered.then(|| prose(ui, "Of the model before it was changed:", theme.undecided.text));
        model.about.iter().for_each(|words| drop(prose(ui, words, theme.ink)));
        prose(ui, &format!("{}{}", model.paper, model.passage), theme.muted);
    }
    if !model.corrections.is_empty() && style::section(ui, "Where we leave the print", "", false) {
        for correction in &model.corrections {
            item(ui, "•", theme.muted, |ui| drop(prose(ui, correction, theme.ink)));
        }
    }
}

/// A sign in the margin, and text beside it.
fn item(ui: &mut Ui, sign: &str, ink: Color, text: impl FnOnce(&mut Ui)) {
    ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(9.0, 1.35 * TEXT), Sense::hover());
        paint::text(
            ui.painter(),
            &Text::new(Rich::plain(sign), [rect.left(), rect.center().y], TEXT + 1.0, ink).bold(),
        );
        ui.vertical(text);
    });
}

fn marked(ui: &mut Ui, holds: Option<bool>, words: &Rich, detail: Option<Rich>) {
    let theme = theme_of(ui);
    let ink = holds.map_or(theme.undecided.text, |holds| if holds { theme.persists.text } else { theme.alarm.text });
    item(ui, mark(holds), ink, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let state = holds.map_or("unknown", |holds| if holds { "met" } else { "not met" });
        paint::name(&paint::paragraph(ui, words, TEXT, theme.ink), &format!("{words}: {state}"));
        detail.map(|detail| paint::paragraph(ui, &detail, SMALL, theme.muted));
    });
}

fn conditions(ui: &mut Ui, simulation: &Simulation) {
    let (model, report, theme) = (&simulation.setup.model, &simulation.report, theme_of(ui));
    if model.theorems.is_empty() || !style::section(ui, "Conditions", "", true) {
        return;
    }
    if let Some(obstacle) = &report.objection() {
        paint::paragraph(ui, &(Rich::plain("No theorem applies: ") + obstacle + "."), TEXT, theme.undecided.text);
    }
    // One without conditions would read as a fact.
    let theorems = model.theorems.iter().zip(&report.theorems);
    for (theorem, checked) in theorems.filter(|(_, checked)| report.obstacle.is_none() || !checked.is_empty()) {
        paint::paragraph(ui, &Rich::plain(model.statement(theorem)), TEXT, theme.muted);
        checked.iter().for_each(|clause| marked(ui, clause.holds, &clause.words(), None));
    }
    if report.theorems.iter().flatten().flat_map(|clause| clause.sides).flatten().any(|side| side.is_estimate()) {
        paint::paragraph(ui, &Rich::plain("≈ marks an estimate, as no exact value is known."), SMALL, theme.muted);
    }
}

fn assumptions(ui: &mut Ui, simulation: &Simulation) {
    let model = &simulation.setup.model;
    if model.assumptions.is_empty() || !style::section(ui, "Assumptions", "", true) {
        return;
    }
    for (assumption, checked) in model.assumptions.iter().zip(&simulation.report.assumptions) {
        let holds = Checked::all(checked);
        let need = if assumption.required { "" } else { ". The verdict does not need it." };
        let detail = (holds != Some(true)).then(|| Checked::telling(checked) + need);
        marked(ui, holds, &Rich::plain(format!("{} {}", assumption.name, assumption.words).trim()), detail);
    }
}
