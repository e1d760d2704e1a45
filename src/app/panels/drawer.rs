//! The drawer on the right: the equations, each condition with its numbers, and where the model is from.

use std::sync::Arc;

use egui::{Align, Layout, Ui};

use super::equations::{EquationCache, EquationGroup};
use super::{conditions, lesson_form};
use crate::app::state::{Command, Document, LiveResults};
use crate::app::widgets::containers::{Starts, section};
use crate::app::widgets::inputs::muted_button;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, NOTES, theme_of};
use crate::base::Rich;
use crate::figure::Color;
use crate::model::Model;

#[derive(Default)]
pub(crate) struct Drawer {
    equations: EquationCache,
    /// The form for writing the lesson has the drawer to itself.
    pub is_writing: bool,
}

impl Drawer {
    /// `highlighted` is the parameter whose symbol lights up in the equations. Without `live`, no answer is shown.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        live: Option<&LiveResults>,
        highlighted: Option<usize>,
        commands: &mut Vec<Command>,
    ) {
        let model = &document.scenario().model;
        ui.spacing_mut().item_spacing.y = 3.0;
        if self.is_writing {
            lesson_heading(ui, commands);
            return lesson_form::show(ui, document, commands);
        }
        // The first section needs no space above it.
        ui.add_space(-9.0);
        warnings(ui, &document.scenario().warnings());

        self.dynamics(ui, model, highlighted, commands);
        if let Some(live) = live
            && let Some(simulation) = live.simulation()
        {
            if !model.theorems.is_empty() && section(ui, "Conditions", Starts::Open) {
                with_opacity(ui, live.opacity(), |ui| conditions::theorems(ui, simulation));
            }
            self.conditions_in_full(ui, model, highlighted);
            if !model.assumptions.is_empty() && section(ui, "Assumptions", Starts::Open) {
                with_opacity(ui, live.opacity(), |ui| conditions::assumptions(ui, simulation));
            }
        }
        biology(ui, model);
        corrections(ui, model);
    }

    /// The equations and nothing else, for a presentation.
    pub fn show_equations(&mut self, ui: &mut Ui, model: &Arc<Model>) {
        self.equations.show(ui, model, EquationGroup::Dynamics, None);
    }

    fn dynamics(&mut self, ui: &mut Ui, model: &Arc<Model>, highlighted: Option<usize>, commands: &mut Vec<Command>) {
        if !section(ui, "Equations", Starts::Open) {
            return;
        }
        self.equations.show(ui, model, EquationGroup::Dynamics, highlighted);
        ui.horizontal(|ui| {
            ui.spacing_mut().button_padding.x = 4.0;
            ui.spacing_mut().item_spacing.x = 4.0;
            if muted_button(ui, "✎ Edit", "Edit the equations").clicked() {
                commands.push(Command::ToggleEditor);
            }
            if muted_button(ui, "Copy as LaTeX", "Copy as LaTeX").clicked() {
                commands.push(Command::CopyLatex);
            }
        });
    }

    fn conditions_in_full(&mut self, ui: &mut Ui, model: &Arc<Model>, highlighted: Option<usize>) {
        let has_conditions = model.theorems.iter().any(|theorem| !theorem.condition.is_empty());
        if has_conditions && section(ui, "Conditions in full", Starts::Open) {
            self.equations.show(ui, model, EquationGroup::Conditions, highlighted);
        }
    }
}

fn lesson_heading(ui: &mut Ui, commands: &mut Vec<Command>) {
    ui.horizontal(|ui| {
        ui.label(style::bold("Your lesson"));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Done").accessible_name("Done writing").clicked() {
                commands.push(Command::ToggleLessonForm);
            }
            if ui.button("Save").accessible_name("Save the lesson").clicked() {
                commands.push(Command::Save { then: None });
            }
        });
    });
}

fn warnings(ui: &mut Ui, warnings: &[String]) {
    if !warnings.is_empty() && section(ui, "Warnings", Starts::Open) {
        list(ui, "!", theme_of(ui).alarm.text, warnings);
    }
}

fn biology(ui: &mut Ui, model: &Model) {
    let has_words = !model.about.is_empty() || !model.paper.is_empty();
    if !has_words || !section(ui, "The biology", Starts::Open) {
        return;
    }
    let theme = theme_of(ui);
    if model.is_altered {
        paragraph(ui, "Of the model before it was changed:", theme.undecided.text);
    }
    for words in &model.about {
        paragraph(ui, words, theme.ink);
    }
    paragraph(ui, &format!("{}{}", model.paper, model.passage), theme.muted);
}

fn corrections(ui: &mut Ui, model: &Model) {
    if !model.corrections.is_empty() && section(ui, "Where we leave the print", Starts::Closed) {
        list(ui, "•", theme_of(ui).muted, &model.corrections);
    }
}

fn with_opacity(ui: &mut Ui, opacity: f32, contents: impl FnOnce(&mut Ui)) {
    ui.scope(|ui| {
        ui.multiply_opacity(opacity);
        contents(ui);
    });
}

fn list(ui: &mut Ui, sign: &str, sign_ink: Color, items: &[String]) {
    let ink = theme_of(ui).ink;
    for item in items {
        paint::list_item(ui, sign, sign_ink, |ui| paragraph(ui, item, ink));
    }
}

fn paragraph(ui: &mut Ui, words: &str, ink: Color) {
    paint::paragraph(ui, &Rich::plain(words), NOTES, ink);
}
