//! The panel in which the model's text is typed.

use std::sync::Arc;

use egui::{Align, Frame, Galley, Layout, Panel, Popup, ScrollArea, TextBuffer, TextEdit, Ui, vec2};

use super::highlighting;
use crate::app::state::{Command, Edit};
use crate::app::widgets::convert::color;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, theme_of};
use crate::base::{Fault, Span};
use crate::scenario::{Scenario, templates};

const PRIMER: &str = "The plots follow as you type.\n\
    param a = 1 makes a slider, x' = … a rate, and x(0) = 1 its start. x(t - 2) reads the past.";

#[derive(Default)]
pub(crate) struct Editor {
    pub is_open: bool,
    /// The last draft that could not be parsed. Its fault stays in view while the next one is typed.
    rejected: Option<RejectedDraft>,
}

struct RejectedDraft {
    text: String,
    fault: Fault,
}

impl Editor {
    /// Opens the editor, to say what is wrong with `text`.
    pub fn reject(&mut self, text: String, fault: Fault) {
        self.rejected = Some(RejectedDraft { text, fault });
        self.is_open = true;
    }

    pub fn clear_fault(&mut self) {
        self.rejected = None;
    }

    /// The text whose fault is shown.
    pub fn rejected_text(&self) -> Option<&str> {
        self.rejected.as_ref().map(|rejected| rejected.text.as_str())
    }

    pub fn show(&self, ui: &mut Ui, scenario: &Scenario, commands: &mut Vec<Command>) {
        header(ui, commands);
        self.footer(ui);
        self.text_box(ui, scenario, commands);
    }

    /// The fault, or else a few words on the language.
    fn footer(&self, ui: &mut Ui) {
        let theme = theme_of(ui);
        let fill = if self.rejected.is_some() { theme.alarm.fill } else { theme.panel };
        let panel = Panel::bottom("model's fault").resizable(false).show_separator_line(false).exact_size(84.0);
        panel.frame(Frame::new().fill(color(fill)).corner_radius(6).inner_margin(7)).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match &self.rejected {
                Some(rejected) => paint::fault(ui, &rejected.fault),
                None => paint::prose(ui, PRIMER, style::SMALL, theme.muted),
            });
        });
    }

    fn text_box(&self, ui: &mut Ui, scenario: &Scenario, commands: &mut Vec<Command>) {
        let theme = theme_of(ui);
        let mut text = scenario.model_text().to_owned();
        let mut layouter = |ui: &Ui, buffer: &dyn TextBuffer, width: f32| -> Arc<Galley> {
            let mut job = highlighting::layout_job(buffer.as_str(), self.fault_span_in(buffer.as_str()), theme);
            job.wrap.max_width = width;
            ui.painter().layout_job(job)
        };
        let room = ui.available_size() - vec2(0.0, 6.0);
        ScrollArea::vertical().max_height(room.y).show(ui, |ui| {
            let edit = TextEdit::multiline(&mut text)
                .layouter(&mut layouter)
                .min_size(room)
                .desired_width(f32::INFINITY)
                .margin(8);
            if ui.add(edit).accessible_name("Text of the model").changed() {
                commands.push(Edit::Draft(text.replace("\r\n", "\n")).into());
            }
        });
    }

    /// A fault's place means nothing in any other text than its own.
    fn fault_span_in(&self, text: &str) -> Option<Span> {
        self.rejected.as_ref().filter(|rejected| rejected.text == text)?.fault.span
    }
}

fn header(ui: &mut Ui, commands: &mut Vec<Command>) {
    ui.horizontal(|ui| {
        ui.label(style::bold("The model"));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            if ui.button("Close").accessible_name("Close the editor").clicked() {
                commands.push(Command::ToggleEditor);
            }
            if ui.button("Save…").accessible_name("Save the model").on_hover_text("As a .model file").clicked() {
                commands.push(Command::SaveModel);
            }
            template_menu(ui, commands);
        });
    });
}

fn template_menu(ui: &mut Ui, commands: &mut Vec<Command>) {
    let response = ui.button("New ▾").accessible_name("Start from a template");
    Popup::menu(&response).show(|ui| {
        for (index, (name, _)) in templates().enumerate() {
            if ui.button(name).clicked() {
                commands.push(Command::new_model(index));
            }
        }
    });
}
