//! The form in which a teacher writes a lesson.

use egui::{Button, Id, TextEdit, Ui};

use crate::app::state::{Command, Document, Edit};
use crate::app::widgets::inputs::{quiet_button, text_line};
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, theme_of};
use crate::base::Rich;
use crate::scenario::{Lesson, Step, changes_between};

/// Keeps a stray paste from slowing every frame.
const MOST_CHARACTERS: usize = 4000;

#[derive(Clone, Copy)]
enum StepButton {
    GoThere,
    TakePresentValues,
    MoveUp,
    Remove,
}

pub(super) fn show(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) {
    let scenario = document.scenario();
    let mut title = scenario.title.clone();
    let mut lesson = scenario.lesson.clone();
    let has_left_start = scenario.settings != document.original().settings;

    ui.add(text_line(&mut title).hint_text("The title")).accessible_name("Title");
    ui.add(notes_box(&mut lesson.notes, "What to look at")).accessible_name("Notes of the lesson");
    question(ui, "The start", &mut lesson.question);
    if ui.add_enabled(has_left_start, Button::new("Start from these values")).clicked() {
        commands.push(Command::StartLessonHere);
    }
    steps(ui, document, &mut lesson.steps, commands);

    ui.separator();
    let is_new = has_left_start && lesson.step_at(&scenario.settings).is_none();
    let add =
        ui.add_enabled(is_new && lesson.steps.len() < Lesson::MOST_STEPS, Button::new("Add these values as a step"));
    if add.on_disabled_hover_text("First move the sliders to a telling setting").clicked() {
        ui.memory_mut(|memory| memory.request_focus(words_id(lesson.steps.len())));
        lesson.steps.push(Step {
            words: String::new(),
            notes: String::new(),
            question: None,
            settings: scenario.settings.clone(),
        });
    }

    if ui.add_enabled(!lesson.is_empty(), Button::new("Clear the whole lesson")).clicked() {
        lesson = Lesson::default();
    }
    if title != scenario.title {
        commands.push(Edit::Title(title).into());
    }
    if lesson != scenario.lesson {
        commands.push(Edit::Lesson(lesson).into());
    }
}

fn steps(ui: &mut Ui, document: &Document, steps: &mut Vec<Step>, commands: &mut Vec<Command>) {
    let mut moved_up = None;
    let mut removed = None;
    for (index, step) in steps.iter_mut().enumerate() {
        ui.separator();
        match ui.horizontal(|ui| step_header(ui, index)).inner {
            Some(StepButton::GoThere) => commands.push(Command::GoToStep(Some(index))),
            Some(StepButton::TakePresentValues) => step.settings.clone_from(&document.scenario().settings),
            Some(StepButton::MoveUp) => moved_up = Some(index),
            Some(StepButton::Remove) => removed = Some(index),
            None => {}
        }
        step_fields(ui, document, index, step);
    }
    if let Some(index) = moved_up {
        steps.swap(index - 1, index);
    }
    if let Some(index) = removed {
        steps.remove(index);
    }
}

/// Returns the button that was clicked.
fn step_header(ui: &mut Ui, index: usize) -> Option<StepButton> {
    ui.label(style::bold(format!("Step {}", index + 1)));
    ui.spacing_mut().item_spacing.x = 2.0;
    let mut clicked = None;
    let mut add = |button: StepButton, sign: &str, meaning: &str| {
        let response = ui.add(quiet_button(sign.into()).small()).accessible_name(accessible_name(index, meaning));
        if response.on_hover_text(meaning).clicked() {
            clicked = Some(button);
        }
    };
    add(StepButton::GoThere, "▶", "go there");
    add(StepButton::TakePresentValues, "⟲", "give it the present values");
    if index > 0 {
        add(StepButton::MoveUp, "↑", "move it up");
    }
    add(StepButton::Remove, "✕", "remove it");
    clicked
}

fn step_fields(ui: &mut Ui, document: &Document, index: usize, step: &mut Step) {
    let changes =
        Rich::join(changes_between(&document.scenario().model, &document.original().settings, &step.settings), ", ");
    paint::paragraph(ui, &changes, style::SMALL, theme_of(ui).muted);
    let words = text_line(&mut step.words).id(words_id(index)).hint_text("Its heading");
    ui.add(words).accessible_name(accessible_name(index, "words"));
    question(ui, &format!("Step {}", index + 1), &mut step.question);
    ui.add(notes_box(&mut step.notes, "What to look at then")).accessible_name(accessible_name(index, "notes"));
}

/// `owner` is what it is asked before, for screen readers.
fn question(ui: &mut Ui, owner: &str, question: &mut Option<String>) {
    let mut asks = question.is_some();
    let response = ui.checkbox(&mut asks, "Ask first, with the answer hidden");
    if response.accessible_name(format!("{owner}: ask first")).changed() {
        *question = asks.then(String::new);
    }
    if let Some(question) = question {
        ui.add(notes_box(question, "The question")).accessible_name(format!("{owner}: question"));
    }
}

fn accessible_name(step: usize, what: &str) -> String {
    format!("Step {}: {what}", step + 1)
}

fn words_id(step: usize) -> Id {
    Id::unique(("words of a step", step))
}

fn notes_box<'a>(text: &'a mut String, hint: &str) -> TextEdit<'a> {
    TextEdit::multiline(text).hint_text(hint).desired_rows(2).desired_width(f32::INFINITY).char_limit(MOST_CHARACTERS)
}
