//! The lesson under the plots: what to look at, and the buttons that lead through its steps.

use egui::{Align, Button, Label, Layout, Popup, ScrollArea, Ui, vec2};

use crate::app::state::{Command, Curtain, Document, LessonProgress, Slide};
use crate::app::widgets::containers::scrolling_menu;
use crate::app::widgets::convert::color;
use crate::app::widgets::inputs::muted_button;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, BODY, LINE_HEIGHT, SMALL, theme_of};
use crate::base::Rich;
use crate::figure::fonts;
use crate::scenario::changes_between;

const BUTTON_ROW_HEIGHT: f32 = 26.0;
/// Longer notes scroll.
const MOST_LINES: usize = 4;
/// A step's entry in the menu counts the changes beyond these.
const MOST_LISTED_CHANGES: usize = 4;

pub(crate) struct LessonBar<'a> {
    pub document: &'a Document,
    pub progress: &'a LessonProgress,
}

impl LessonBar<'_> {
    /// The height that suits all the steps at this width, so that the plots hold still through the lesson.
    pub fn height(&self, width: f32) -> f32 {
        let lesson = &self.document.scenario().lesson;
        let lines_of = |notes: &str| -> usize {
            notes.lines().map(|line| fonts::wrap(&Rich::plain(line), BODY, false, width - 2.0, MOST_LINES).len()).sum()
        };
        // A step has one more line, for what it changes.
        let most =
            lesson.steps.iter().map(|step| lines_of(&step.notes).max(1) + 1).fold(lines_of(&lesson.notes), usize::max);
        BUTTON_ROW_HEIGHT + 3.0 + most.clamp(1, MOST_LINES) as f32 * LINE_HEIGHT * BODY
    }

    pub fn show(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let theme = theme_of(ui);
        let slide = self.progress.slide(self.document);
        ui.spacing_mut().item_spacing = vec2(6.0, 2.0);
        ui.allocate_ui_with_layout(
            vec2(ui.available_width(), BUTTON_ROW_HEIGHT),
            Layout::right_to_left(Align::Center),
            |ui| {
                self.buttons(ui, &slide, commands);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    self.step_menu(ui, &slide, commands);
                    ui.add(Label::new(style::bold(&slide.heading)).truncate());
                });
            },
        );
        ScrollArea::vertical().min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            paint::prose(ui, &slide.notes, BODY, if slide.is_current { theme.ink } else { theme.muted });
            if self.progress.step.is_some() && !slide.changes.is_empty() {
                paint::paragraph(ui, &(Rich::plain("Changed: ") + &slide.changes), SMALL, theme.muted);
            }
        });
    }

    /// The buttons are added from right to left.
    fn buttons(&self, ui: &mut Ui, slide: &Slide, commands: &mut Vec<Command>) {
        let steps = self.document.scenario().lesson.steps.len();
        let is_hidden = self.progress.is_hidden();
        if is_hidden || steps > 0 {
            let has_next = self.progress.step.map_or(0, |step| step + 1) < steps;
            let (words, name) = match self.progress.curtain {
                Curtain::Open => ("Next ›", "Next step"),
                Curtain::Closed => ("Reveal", "Reveal"),
                Curtain::Opening(_) => ("Finish", "Finish drawing"),
            };
            let fill = color(theme_of(ui).paper.towards(theme_of(ui).accent, 0.18));
            let next = Button::new(words).fill(fill).min_size(vec2(74.0, 0.0));
            if ui.add_enabled(is_hidden || has_next, next).accessible_name(name).on_hover_text("Page Down").clicked() {
                commands.push(Command::NextStep);
            }
        }
        if steps > 0
            && ui.add_enabled(self.progress.step.is_some(), Button::new("‹")).accessible_name("Previous step").clicked()
        {
            commands.push(Command::PreviousStep);
        }
        let ask = ui.add(Button::new("Ask first").selected(self.progress.asks_always));
        if ask.on_hover_text("Hide the verdict and the curves, now and at each step, until you reveal them").clicked() {
            commands.push(Command::ToggleAsking);
        }
        ui.spacing_mut().button_padding.x = 5.0;
        if muted_button(ui, "✎", "Write the lesson").on_hover_text("Write the lesson").clicked() {
            commands.push(Command::ToggleLessonForm);
        }
        let tooltip = "The sliders have moved, so these notes may no longer hold. Click to go back to their values.";
        if !slide.is_current && muted_button(ui, "↺ go back", "Back to these notes").on_hover_text(tooltip).clicked()
        {
            commands.push(Command::GoToStep(self.progress.step));
        }
    }

    fn step_menu(&self, ui: &mut Ui, slide: &Slide, commands: &mut Vec<Command>) {
        let steps = self.document.scenario().lesson.steps.len();
        if steps == 0 {
            return;
        }
        ui.spacing_mut().button_padding.x = 0.0;
        let response = muted_button(ui, format!("{} ▾", slide.position), "Choose a step");
        Popup::menu(&response).show(|ui| {
            scrolling_menu(ui, 320.0, |ui| {
                for step in std::iter::once(None).chain((0..steps).map(Some)) {
                    if ui.add(Button::selectable(step == self.progress.step, self.entry(step)).truncate()).clicked() {
                        commands.push(Command::GoToStep(step));
                    }
                }
            });
        });
    }

    /// A step's words, and what it would change from where the sliders stand: "2. Wait: delay τ → 3".
    fn entry(&self, step: Option<usize>) -> String {
        let scenario = self.document.scenario();
        let Some(index) = step else {
            return "The start".to_owned();
        };
        let step = &scenario.lesson.steps[index];
        let mut changes = changes_between(&scenario.model, &scenario.settings, &step.settings);
        if changes.len() > MOST_LISTED_CHANGES {
            let rest = changes.split_off(MOST_LISTED_CHANGES - 1);
            changes.push(Rich::plain(format!("and {} more", rest.len())));
        }
        let may_tell = !self.progress.asks_always && !self.progress.is_hidden();
        let mut parts =
            vec![if may_tell { step.words.clone() } else { String::new() }, Rich::join(changes, ", ").unstyled()];
        parts.retain(|part| !part.is_empty());
        format!("{}. {}", index + 1, parts.join(": ")).replace('\u{a0}', " ")
    }
}
