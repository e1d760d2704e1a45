//! The panel in which the model's text is typed.

use std::sync::Arc;

use egui::{Align, Event, Frame, Galley, Id, Layout, Margin, Panel, Popup, ScrollArea, TextBuffer, TextEdit, Ui, vec2};

use super::highlighting;
use crate::app::state::{Command, Edit};
use crate::app::widgets::convert::color;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, theme_of};
use crate::base::{Fault, Source, Span};
use crate::language::is_latex;
use crate::model::{Model, Translated};
use crate::scenario::{Scenario, templates};

const PRIMER: &str = "The plots follow as you type. LaTeX can be pasted.\n\
    param a = 1 makes a slider, x' = … a rate, and x(0) = 1 its start. x(t - 2) reads the past.";

#[derive(Default)]
pub(crate) struct Editor {
    pub is_open: bool,
    /// The last draft that could not be parsed. Its fault stays in view while the next one is typed.
    rejected: Option<RejectedDraft>,
    replaced: Option<ReplacedText>,
}

/// A text that pasted LaTeX could not join, and so took the place of.
struct ReplacedText {
    old: String,
    new: String,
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

    pub fn show(&mut self, ui: &mut Ui, scenario: &Scenario, commands: &mut Vec<Command>) {
        header(ui, commands);
        self.offers(ui, scenario.model_text(), commands);
        self.footer(ui, scenario);
        self.text_box(ui, scenario, commands);
    }

    /// The buttons that mend the fault, or that take a paste back.
    fn offers(&self, ui: &mut Ui, text: &str, commands: &mut Vec<Command>) {
        let fixes = self.rejected.as_ref().map_or(&[][..], |rejected| &rejected.fault.fixes);
        let replaced = self.replaced.as_ref().filter(|replaced| replaced.new == text);
        if fixes.is_empty() && replaced.is_none() {
            return;
        }
        // A fix is for the text that it was found in, which the typing may have overtaken.
        let is_current = self.rejected_text() == Some(text);
        let panel = Panel::bottom("model's fixes").resizable(false).show_separator_line(false);
        panel.frame(Frame::new().inner_margin(Margin::symmetric(0, 5))).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                for fix in fixes {
                    if ui.button(&fix.label).clicked() && is_current {
                        commands.push(Edit::Draft(fix.applied_to(text)).into());
                    }
                }
                if let Some(replaced) = replaced {
                    ui.label("The pasted system has replaced the model.");
                    if ui.button("Bring it back").clicked() {
                        commands.push(Edit::Draft(replaced.old.clone()).into());
                    }
                }
            });
        });
    }

    /// The fault, or else the warnings, or else a few words on the language.
    fn footer(&self, ui: &mut Ui, scenario: &Scenario) {
        let warnings = scenario.warnings();
        let theme = theme_of(ui);
        let fill = if self.rejected.is_some() { theme.alarm.fill } else { theme.panel };
        let panel = Panel::bottom("model's fault").resizable(false).show_separator_line(false).exact_size(84.0);
        panel.frame(Frame::new().fill(color(fill)).corner_radius(6).inner_margin(7)).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match &self.rejected {
                Some(rejected) => paint::fault(ui, &rejected.fault),
                None if !warnings.is_empty() => paint::prose(ui, &warnings.join("\n"), style::SMALL, theme.alarm.text),
                None => paint::prose(ui, PRIMER, style::SMALL, theme.muted),
            });
        });
    }

    fn text_box(&mut self, ui: &mut Ui, scenario: &Scenario, commands: &mut Vec<Command>) {
        let theme = theme_of(ui);
        let mut text = scenario.model_text().to_owned();
        let mut layouter = |ui: &Ui, buffer: &dyn TextBuffer, width: f32| -> Arc<Galley> {
            let mut job = highlighting::layout_job(buffer.as_str(), self.fault_span_in(buffer.as_str()), theme);
            job.wrap.max_width = width;
            ui.painter().layout_job(job)
        };
        let room = ui.available_size() - vec2(0.0, 6.0);
        let scrolled = ScrollArea::vertical().max_height(room.y).show(ui, |ui| {
            let edit = TextEdit::multiline(&mut text)
                // An id by position would change when the fixes appear, and the box would lose the keyboard.
                .id(Id::unique("model's text"))
                .layouter(&mut layouter)
                .min_size(room)
                .desired_width(f32::INFINITY)
                .margin(8);
            ui.add(edit).accessible_name("Text of the model").changed()
        });
        if !scrolled.inner {
            return;
        }
        let text = text.replace("\r\n", "\n");
        let draft = match translated_paste(ui, &text) {
            Some(Translated::InPlace(new)) => new,
            Some(Translated::Alone(new)) => {
                self.replaced = Some(ReplacedText { old: scenario.model_text().to_owned(), new: new.clone() });
                new
            }
            None => text,
        };
        commands.push(Edit::Draft(draft).into());
    }

    /// A fault's place means nothing in any other text than its own.
    fn fault_span_in(&self, text: &str) -> Option<Span> {
        self.rejected.as_ref().filter(|rejected| rejected.text == text)?.fault.span
    }
}

/// `text` with the LaTeX translated that has just been pasted into it. What cannot be stays, and is then the fault.
fn translated_paste(ui: &Ui, text: &str) -> Option<Translated> {
    let pasted = ui.input(|input| {
        input.events.iter().find_map(|event| if let Event::Paste(pasted) = event { Some(pasted.clone()) } else { None })
    })?;
    let pasted = pasted.replace("\r\n", "\n");
    let start = text.find(&pasted).filter(|_| is_latex(&pasted))?;
    // Pasted into a comment or a text in quotes, it is no equation.
    let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
    if !pasted.trim().contains('\n') && !is_latex(&text[line_start..start + pasted.len()]) {
        return None;
    }
    Model::translate_part(&Source::new("the model", text), Span::new(start, start + pasted.len())).ok()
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
