//! The foot of the presentation: the lesson's step, the chosen sliders, and the choice of what is shown.

use egui::{Align, Layout, Rect, Ui, UiBuilder, vec2};

use super::{controls, lesson};
use crate::app::App;
use crate::app::state::command::{Command, Edit};
use crate::app::state::document::Document;
use crate::app::widgets::style::{BODY, theme_of};
use crate::app::widgets::{paint, style};
use crate::base::Rich;
use crate::figure::{Text, fonts};
use crate::model::Dial;
use crate::scenario::{PlotKind, Scenario, View};

/// The screen is magnified until it is this small, in points.
pub(crate) const SCREEN: egui::Vec2 = vec2(800.0, 450.0);
pub(crate) const FOOT_HEIGHT: f32 = 104.0;
const SLIDER_SIZE: egui::Vec2 = vec2(200.0, 42.0);
const MOST_SLIDERS: usize = 4;

/// Those chosen, or else the first two.
pub(crate) fn plots(scenario: &Scenario) -> Vec<PlotKind> {
    let mut plots = scenario.view.plots(&scenario.model);
    let is_chosen = |kind: &PlotKind| scenario.view.presented_plots.contains(kind);
    if plots.iter().any(is_chosen) {
        plots.retain(is_chosen)
    } else {
        plots.truncate(2)
    }
    plots
}

/// Those chosen, or else two that the lesson moves, or else those of the map.
pub(crate) fn sliders(document: &Document) -> Vec<Dial> {
    let Scenario { model, settings, view, lesson, .. } = document.scenario();
    let moved = lesson.steps.iter().flat_map(|step| step.settings.moved_dials(&document.original().settings));
    let mut dials: Vec<Dial> = Vec::new();
    for dial in moved.chain(view.first_sweep(model, settings).map(|sweep| sweep.dial)) {
        dials.extend((dials.len() < 2 && !dials.contains(&dial)).then_some(dial));
    }
    let chosen = view.presented_sliders.clone().unwrap_or(dials).into_iter();
    chosen.filter(|dial| dial.value(settings).is_some()).take(MOST_SLIDERS).collect()
}

fn choose(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) {
    let scenario @ Scenario { model, settings, view, .. } = document.scenario();
    let response = ui.add(style::quiet_button(style::muted(ui, "Show ▾"))).accessible_name("Choose what is presented");
    egui::Popup::menu(&response).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        let (mut shown, mut dials) = (plots(scenario), sliders(document));
        egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
            for kind in view.plots(model) {
                style::choose_some(ui, &mut shown, kind, kind.title(), &format!("Present: {}", kind.title()));
            }
            ui.separator();
            for dial in Dial::all(settings) {
                let (mut is_chosen, name) = (dials.contains(&dial), dial.name(model));
                let is_possible = is_chosen || dials.len() < MOST_SLIDERS;
                let tick = egui::Checkbox::new(
                    &mut is_chosen,
                    format!("{}   {}", dial.symbol(model).unstyled(), model.parameters[dial.parameter].label),
                );
                if ui.add_enabled(is_possible, tick).accessible_name(format!("Present: {name}")).changed() {
                    if is_chosen { dials.push(dial) } else { dials.retain(|other| *other != dial) }
                }
            }
        });
        if (&shown, &dials) != (&plots(scenario), &sliders(document)) {
            commands.push(
                Edit::View(View { presented_plots: shown, presented_sliders: Some(dials), ..view.clone() }).into(),
            );
        }
    });
}

fn words(ui: &mut Ui, app: &App, rect: Rect, commands: &mut Vec<Command>) {
    let (scenario, theme) = (app.document.scenario(), theme_of(ui));
    let step = app.step.and_then(|step| scenario.lesson.steps.get(step));
    let heading = step
        .map_or(Rich::plain(&scenario.title), |step| step.caption(&scenario.model, &app.document.original().settings));
    let (notes, is_current) = lesson::notes_for(&app.document, app.step);
    let ink = if is_current { theme.ink } else { theme.muted };
    paint::text(
        ui.painter(),
        &Text::new(heading.clone(), [rect.left(), rect.top() + 9.0], BODY + 1.0, ink).bold().fitted(rect.width(), 0.8),
    );
    let set = |size: f32| {
        (
            fonts::wrap(
                &Rich::plain(notes.replace('\n', " ")),
                size,
                false,
                rect.width(),
                (52.0 / (1.25 * size)) as usize,
            ),
            size,
        )
    };
    let is_whole = |(lines, _): &(Vec<Rich>, f32)| !lines.last().is_some_and(|line| line.to_string().ends_with('…'));
    let (lines, size) = [BODY, 12.0].into_iter().map(set).find(is_whole).unwrap_or_else(|| set(10.3));
    for (index, line) in lines.into_iter().enumerate() {
        paint::text(
            ui.painter(),
            &Text::new(line, [rect.left(), rect.top() + 20.0 + (index as f32 + 0.5) * 1.25 * size], size, ink),
        );
    }
    paint::name(&ui.interact(rect, egui::Id::unique("lesson"), egui::Sense::hover()), &format!("{heading}. {notes}"));

    let mut row = ui.new_child(
        UiBuilder::new().max_rect(rect.with_min_y(rect.bottom() - 18.0)).layout(Layout::left_to_right(Align::Center)),
    );
    (row.spacing_mut().button_padding, row.spacing_mut().item_spacing.x) = (vec2(5.0, 0.0), 3.0);
    let mut button = |row: &mut Ui, words: &str, name: &str, command| {
        commands.extend(
            row.add(style::quiet_button(style::muted(row, words))).accessible_name(name).clicked().then_some(command),
        );
    };
    if !scenario.lesson.steps.is_empty() {
        button(&mut row, "←", "Previous step", Command::Advance(false));
        row.label(style::muted(
            &row,
            format!("{} of {}", app.step.map_or(1, |step| step + 2), scenario.lesson.steps.len() + 1),
        ));
        button(&mut row, "→", "Next step", Command::Advance(true));
    }
    button(&mut row, "Pin", "Pin this run", Command::Pin);
    button(&mut row, "Leave (Esc)", "Leave the presentation", Command::TogglePresenting);
    choose(&mut row, &app.document, commands);
}

pub(crate) fn show(ui: &mut Ui, app: &App, commands: &mut Vec<Command>) {
    let (whole, dials) = (ui.max_rect(), sliders(&app.document));
    let left = whole.right() - dials.len().div_ceil(2) as f32 * SLIDER_SIZE.x;
    words(ui, app, whole.with_max_x(left - 4.0), commands);
    for (index, dial) in dials.into_iter().enumerate() {
        let corner =
            egui::pos2(left + 8.0, whole.top() + 2.0) + vec2((index / 2) as f32, (index % 2) as f32) * SLIDER_SIZE;
        let mut place = ui.new_child(
            UiBuilder::new().id_salt(dial).max_rect(Rect::from_min_size(corner, SLIDER_SIZE - vec2(8.0, 0.0))),
        );
        controls::show_one(&mut place, &app.document, &app.live.survey, dial, commands);
    }
}
