//! The lesson in the side panel: its notes, its steps, and the form in which a teacher writes them.

use egui::{Button, Id, Role, Sense, StrokeKind, TextEdit, Ui, WidgetInfo, vec2};

use super::notes::TEXT;
use crate::app::dialogs::dialog::line;
use crate::app::state::command::{Command, Edit};
use crate::app::state::document::Document;
use crate::app::widgets::paint::color;
use crate::app::widgets::style::theme_of;
use crate::app::widgets::{paint, style};
use crate::base::Rich;
use crate::figure::{Text, fonts};
use crate::model::Settings;
use crate::scenario::{Lesson, Step};

const GLIDE_SECONDS: f64 = 0.9;

/// The sliders on their way to a step.
pub(crate) struct Glide {
    from: Settings,
    pub to: Settings,
    /// The time at which it began.
    since: Option<f64>,
}

impl Glide {
    pub fn new(document: &Document, step: Option<usize>) -> Option<Self> {
        let scenario = document.scenario();
        let to =
            step.map_or(Some(&document.original().settings), |step| Some(&scenario.lesson.steps.get(step)?.settings))?;
        Some(Self { from: scenario.settings.clone(), to: to.clone(), since: None })
    }

    /// The settings at `time`, and whether it has arrived.
    pub fn at(&mut self, time: f64) -> (Settings, bool) {
        let gone = ((time - *self.since.get_or_insert(time)) / GLIDE_SECONDS).min(1.0);
        (self.from.towards(&self.to, gone * gone * (3.0 - 2.0 * gone)), gone >= 1.0)
    }
}

/// A button as wide as the panel, whose words wrap and have subscripts.
fn step_button(ui: &mut Ui, words: &Rich, is_taken: bool) -> bool {
    let (lines, pitch) = (fonts::wrap(words, TEXT, false, ui.available_width() - 20.0, 6), 1.35 * TEXT);
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), lines.len().max(1) as f32 * pitch + 12.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_taken, words.to_string()));
    let look = ui.style().interact_selectable(&response, is_taken);
    ui.painter().rect(rect, look.corner_radius, look.weak_bg_fill, look.bg_stroke, StrokeKind::Inside);
    for (index, line) in lines.into_iter().enumerate() {
        let at = [rect.left() + 10.0, rect.top() + 6.0 + (index as f32 + 0.5) * pitch];
        paint::text(ui.painter(), &Text::new(line, at, TEXT, theme_of(ui).ink));
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}

/// The notes that go with the sliders as they stand, and whether they were written for these very values.
pub(crate) fn notes_for(document: &Document, taken: Option<usize>) -> (&str, bool) {
    let scenario = document.scenario();
    match taken.and_then(|step| scenario.lesson.steps.get(step)) {
        Some(step) => (&step.notes, step.settings.has_values_of(&scenario.settings)),
        None => (&scenario.lesson.notes, !document.is_changed()),
    }
}

fn read(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) {
    let (scenario, start, theme) = (document.scenario(), &document.original().settings, theme_of(ui));
    let taken = scenario.lesson.step_at(&scenario.settings);
    paint::prose(ui, &scenario.lesson.notes, TEXT, if document.is_changed() { theme.muted } else { theme.ink });
    for (index, step) in scenario.lesson.steps.iter().enumerate() {
        ui.add_space(2.0);
        commands.extend(
            step_button(ui, &step.caption(&scenario.model, start), taken == Some(index))
                .then_some(Command::Glide(Some(index))),
        );
        if taken == Some(index) {
            paint::prose(ui, &step.notes, TEXT, theme.ink);
        }
    }
}

fn paragraph<'a>(text: &'a mut String, hint: &str) -> TextEdit<'a> {
    TextEdit::multiline(text).hint_text(hint).desired_rows(2).desired_width(f32::INFINITY).char_limit(4000)
}

fn write(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) {
    let (scenario, start) = (document.scenario(), &document.original().settings);
    let (mut title, mut lesson) = (scenario.title.clone(), scenario.lesson.clone());
    ui.add(line(&mut title).hint_text("The title")).accessible_name("Title");
    ui.add(paragraph(&mut lesson.notes, "What to look at")).accessible_name("Notes of the lesson");
    let from_here = ui.add_enabled(scenario.settings != *start, Button::new("Start from these values"));
    commands.extend(from_here.clicked().then_some(Command::StartLessonHere));
    let (mut removed, mut raised) = (None, None);
    let words_of = |step: usize| Id::unique(("words of a step", step));
    for (index, step) in lesson.steps.iter_mut().enumerate() {
        let name = |what: &str| format!("Step {}: {what}", index + 1);
        ui.separator();
        ui.horizontal(|ui| {
            ui.label(style::bold(format!("Step {}", index + 1)));
            ui.spacing_mut().item_spacing.x = 2.0;
            let mut button = |sign: &str, what: &str| {
                ui.add(style::quiet_button(sign.into()).small())
                    .accessible_name(name(what))
                    .on_hover_text(what)
                    .clicked()
            };
            commands.extend(button("▶", "go there").then_some(Command::Glide(Some(index))));
            if button("⟲", "give it the present values") {
                step.settings.clone_from(&scenario.settings);
            }
            raised = (index > 0 && button("↑", "move it up")).then_some(index).or(raised);
            removed = button("✕", "remove it").then_some(index).or(removed);
        });
        let changes = Step { words: String::new(), ..step.clone() }.caption(&scenario.model, start);
        paint::paragraph(ui, &changes, style::SMALL, theme_of(ui).muted);
        ui.add(line(&mut step.words).id(words_of(index)).hint_text("The words on its button"))
            .accessible_name(name("words"));
        ui.add(paragraph(&mut step.notes, "What to look at then")).accessible_name(name("notes"));
    }
    raised.into_iter().for_each(|index| lesson.steps.swap(index - 1, index));
    removed.map(|index| lesson.steps.remove(index));
    ui.separator();
    let is_new = scenario.settings != *start && lesson.step_at(&scenario.settings).is_none();
    let add =
        ui.add_enabled(is_new && lesson.steps.len() < Lesson::MOST_STEPS, Button::new("Add these values as a step"));
    if add.on_disabled_hover_text("First move the sliders to a telling setting").clicked() {
        ui.memory_mut(|memory| memory.request_focus(words_of(lesson.steps.len())));
        lesson.steps.push(Step { words: String::new(), notes: String::new(), settings: scenario.settings.clone() });
    }
    commands.extend((title != scenario.title).then(|| Edit::Title(title).into()));
    commands.extend((lesson != scenario.lesson).then(|| Edit::Lesson(lesson).into()));
}

pub(crate) fn show(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) {
    if !style::section(ui, "What to look at", "", true) {
        return;
    }
    let (id, scenario) = (Id::unique("writing a lesson"), document.scenario());
    let is_writing = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    if is_writing {
        write(ui, document, commands)
    } else {
        read(ui, document, commands)
    }
    ui.horizontal(|ui| {
        (ui.spacing_mut().button_padding.x, ui.spacing_mut().item_spacing.x) = (4.0, 4.0);
        let words = if is_writing {
            style::bold("Done").color(color(theme_of(ui).accent))
        } else {
            style::muted(ui, "✎ Write")
        };
        if ui
            .add(style::quiet_button(words))
            .accessible_name(if is_writing { "Done writing" } else { "Write the lesson" })
            .clicked()
        {
            ui.data_mut(|data| data.insert_temp(id, !is_writing));
            // The file is to open where the lesson starts.
            commands.extend(
                (is_writing && scenario.lesson.step_at(&scenario.settings).is_some()).then_some(Command::Glide(None)),
            );
        }
        if !is_writing && scenario.settings != document.original().settings {
            let back = ui
                .add(style::quiet_button(style::muted(ui, "↺ Back to the start")))
                .accessible_name("Back to the start");
            commands.extend(back.clicked().then_some(Command::Glide(None)));
        }
    });
}
