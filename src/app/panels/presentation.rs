//! The foot of the presentation: the lesson's step, the chosen sliders, and the choice of what is shown.

use std::collections::HashSet;

use egui::{
    Align, Button, Checkbox, Id, Layout, Popup, PopupCloseBehavior, Rect, Sense, Ui, UiBuilder, Vec2, pos2, vec2,
};

use super::coefficient::CoefficientControls;
use super::rows::{Row, Rows};
use crate::app::state::{Command, Curtain, Document, Edit, FindingsCache, LessonProgress, Slide};
use crate::app::state::{MOST_PRESENTED_SLIDERS, presented_plots, presented_sliders};
use crate::app::widgets::containers::scrolling_menu;
use crate::app::widgets::inputs::{at_least_one, muted_button};
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, BODY, theme_of};
use crate::base::Rich;
use crate::figure::{Text, fonts};
use crate::model::{Dial, Model};
use crate::scenario::{Scenario, View};

const SLIDER_SIZE: Vec2 = vec2(220.0, 45.0);
const SLIDERS_PER_COLUMN: usize = 2;
const MOST_OFFERED_MEMBERS: usize = 16;
const NOTES_HEIGHT: f32 = 52.0;
const NOTES_LINE_HEIGHT: f32 = 1.25;
/// The notes are set in the first of these sizes at which they fit, or else cut off in the smallest size.
const NOTES_SIZES: [f32; 2] = [BODY, 12.0];
const SMALLEST_NOTES_SIZE: f32 = 10.3;

pub(crate) struct PresentationBar<'a> {
    pub document: &'a Document,
    pub findings: &'a FindingsCache,
    pub progress: &'a LessonProgress,
}

impl PresentationBar<'_> {
    pub const HEIGHT: f32 = 104.0;

    pub fn show(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let whole = ui.max_rect();
        let dials = presented_sliders(self.document);
        let sliders_left = whole.right() - dials.len().div_ceil(SLIDERS_PER_COLUMN) as f32 * SLIDER_SIZE.x;
        let lesson_rect = whole.with_max_x(sliders_left - 4.0);
        let mut slide = self.progress.slide(self.document);
        if self.progress.step.is_none() && !self.progress.is_hidden() {
            slide.heading.clone_from(&self.document.scenario().title);
            slide.changes = Rich::default();
        }
        show_slide(ui, lesson_rect, &slide);
        self.buttons(ui, lesson_rect.with_min_y(lesson_rect.bottom() - 18.0), commands);

        for (index, dial) in dials.into_iter().enumerate() {
            let cell = vec2((index / SLIDERS_PER_COLUMN) as f32, (index % SLIDERS_PER_COLUMN) as f32);
            let corner = pos2(sliders_left + 8.0, whole.top() + 2.0) + cell * SLIDER_SIZE;
            let rect = Rect::from_min_size(corner, SLIDER_SIZE - vec2(12.0, 0.0));
            let mut place = ui.new_child(UiBuilder::new().id_salt(dial).max_rect(rect));
            let coefficient = CoefficientControls::new(self.document, self.findings, dial.parameter);
            place.spacing_mut().item_spacing.y = 0.0;
            coefficient.single_slider(&mut place, dial, commands);
        }
    }

    fn buttons(&self, ui: &mut Ui, rect: Rect, commands: &mut Vec<Command>) {
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::left_to_right(Align::Center)));
        ui.spacing_mut().button_padding = vec2(5.0, 0.0);
        ui.spacing_mut().item_spacing.x = 3.0;
        let steps = self.document.scenario().lesson.steps.len();
        if steps > 0 {
            if muted_button(ui, "←", "Previous step").clicked() {
                commands.push(Command::PreviousStep);
            }
            ui.label(style::muted(
                ui,
                self.progress.step.map_or("start".to_owned(), |step| format!("{} of {steps}", step + 1)),
            ));
            if muted_button(ui, "→", "Next step").clicked() {
                commands.push(Command::NextStep);
            }
        }
        let ask = Button::selectable(self.progress.asks_always, style::muted(ui, "Ask first"));
        if ui.add(ask).clicked() {
            commands.push(Command::ToggleAsking);
        }
        if muted_button(ui, "Pin", "Pin this run").clicked() {
            commands.push(Command::PinRun);
        }
        if muted_button(ui, "Leave", "Leave the presentation").on_hover_text("Esc").clicked() {
            commands.push(Command::TogglePresenting);
        }
        let response = muted_button(ui, "Show ▾", "Choose what is presented");
        let popup = Popup::menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        popup.show(|ui| choose_what_is_presented(ui, self.document, commands));
        // It comes last, so that no other button moves under the pointer when it goes.
        if self.progress.curtain == Curtain::Closed && muted_button(ui, "Reveal", "Reveal").clicked() {
            commands.push(Command::NextStep);
        }
    }
}

fn show_slide(ui: &Ui, rect: Rect, slide: &Slide) {
    let theme = theme_of(ui);
    let ink = if slide.is_current { theme.ink } else { theme.muted };
    let heading = Text::new(Rich::plain(&slide.heading), [rect.left(), rect.top() + 9.0], BODY + 1.0, ink);
    paint::text(ui.painter(), &heading.bold().fitted(rect.width(), 0.8));

    let mut notes = Rich::plain(slide.notes.replace('\n', " "));
    if !slide.changes.is_empty() {
        notes = notes + " (" + &slide.changes + ")";
    }
    let (lines, size) = fit_notes(&notes, rect.width());
    for (index, line) in lines.into_iter().enumerate() {
        let y = rect.top() + 20.0 + (index as f32 + 0.5) * NOTES_LINE_HEIGHT * size;
        paint::text(ui.painter(), &Text::new(line, [rect.left(), y], size, ink));
    }
    let response = ui.interact(rect, Id::unique("lesson"), Sense::hover());
    paint::accessible_label(&response, &format!("{}. {notes}", slide.heading));
}

/// The lines of `notes`, and the size of their type.
fn fit_notes(notes: &Rich, width: f32) -> (Vec<Rich>, f32) {
    let wrap = |size: f32| fonts::wrap(notes, size, false, width, (NOTES_HEIGHT / (NOTES_LINE_HEIGHT * size)) as usize);
    for size in NOTES_SIZES {
        let lines = wrap(size);
        let is_cut_off = lines.last().is_some_and(|line| line.to_string().ends_with('…'));
        if !is_cut_off {
            return (lines, size);
        }
    }
    (wrap(SMALLEST_NOTES_SIZE), SMALLEST_NOTES_SIZE)
}

fn choose_what_is_presented(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) {
    let scenario @ Scenario { model, view, .. } = document.scenario();
    let mut plots = presented_plots(scenario);
    let mut dials = presented_sliders(document);
    let mut equations = view.presented_equations;
    scrolling_menu(ui, 300.0, |ui| {
        for kind in scenario.shown_plots() {
            at_least_one(ui, &mut plots, kind, kind.title_for(model), &format!("Present: {}", kind.title_for(model)));
        }
        ui.checkbox(&mut equations, "Equations").accessible_name("Present: Equations");
        ui.separator();
        for dial in offered_dials(ui, scenario, &dials) {
            dial_checkbox(ui, model, &mut dials, dial);
        }
    });
    if equations != view.presented_equations {
        commands.push(Edit::View(View { presented_equations: equations, ..view.clone() }).into());
    }
    if plots != presented_plots(scenario) || dials != presented_sliders(document) {
        let changed = View { presented_plots: plots, presented_sliders: Some(dials), ..view.clone() };
        commands.push(Edit::View(changed).into());
    }
}

/// All the sliders, but of a large family only those that are `presented`, and the member that is chosen in its grid.
fn offered_dials(ui: &Ui, scenario: &Scenario, presented: &[Dial]) -> Vec<Dial> {
    let mut parameters: HashSet<usize> = presented.iter().map(|dial| dial.parameter).collect();
    for row in &Rows::of(ui.ctx(), scenario).parameters {
        parameters.insert(row.in_sight(ui.ctx()));
        if let Row::Family(family) = row
            && family.members.len() <= MOST_OFFERED_MEMBERS
        {
            parameters.extend(&family.members);
        }
    }
    Dial::all(&scenario.settings).into_iter().filter(|dial| parameters.contains(&dial.parameter)).collect()
}

fn dial_checkbox(ui: &mut Ui, model: &Model, chosen: &mut Vec<Dial>, dial: Dial) {
    let mut is_chosen = chosen.contains(&dial);
    let is_possible = is_chosen || chosen.len() < MOST_PRESENTED_SLIDERS;
    let words = format!("{}   {}", dial.symbol(model).unstyled(), model.parameters[dial.parameter].label);
    let response = ui.add_enabled(is_possible, Checkbox::new(&mut is_chosen, words));
    if !response.accessible_name(format!("Present: {}", dial.name(model))).changed() {
        return;
    }
    if is_chosen {
        chosen.push(dial);
    } else {
        chosen.retain(|other| *other != dial);
    }
}
