//! The line above each plot: its title and its choices.

use egui::{Align, Layout, Rect, Ui, UiBuilder, vec2};

use super::Stage;
use crate::analysis::Setup;
use crate::app::state::command::Edit;
use crate::app::widgets::style;
use crate::figure::Subject;
use crate::model::{Dial, Series};
use crate::scenario::{PlotKind, View};

pub(super) fn show(
    ui: &mut Ui,
    rect: Rect,
    kind: PlotKind,
    subject: &Subject<'_>,
    stage: &mut Stage,
    changes: &mut Vec<Edit>,
) {
    let mut ui = ui.new_child(
        UiBuilder::new().id_salt(("header", kind)).max_rect(rect).layout(Layout::left_to_right(Align::Center)),
    );
    (ui.spacing_mut().button_padding, ui.spacing_mut().item_spacing.x) = (vec2(5.0, 1.0), 2.0);
    let (model, mut view) = (&subject.simulation.setup.model, subject.view.clone());
    if view.plots(model).last() == Some(&kind) {
        let response = ui
            .add(style::quiet_button(style::bold(format!("{} ▾", kind.title()))))
            .accessible_name("Choose the third plot");
        egui::Popup::menu(&response).show(|ui| {
            for choice in PlotKind::THIRDS.into_iter().filter(|choice| choice.lack(model).is_none()) {
                ui.selectable_value(&mut view.third, choice, choice.title());
            }
        });
    } else {
        ui.label(style::bold(kind.title()));
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        match kind {
            PlotKind::Time => time_choices(ui, subject, &mut view),
            PlotKind::Phase => {
                series_menu(ui, "Vertical axis", &model.series.iter().collect::<Vec<_>>(), &mut view.phase[1]);
                series_menu(ui, "Horizontal axis", &model.series.iter().collect::<Vec<_>>(), &mut view.phase[0]);
                let clear = style::quiet_button(style::muted(ui, "clear"));
                if !view.companions.starts.is_empty()
                    && ui
                        .add(clear)
                        .accessible_name("Remove the other starts")
                        .on_hover_text("Remove the other starts")
                        .clicked()
                {
                    view.companions.starts.clear();
                }
            }
            PlotKind::Delay if model.states.len() > 1 => {
                let states: Vec<&Series> =
                    (0..model.states.len()).map(|state| &model.series[model.series_of_state(state)]).collect();
                series_menu(ui, "Delayed variable", &states, &mut view.delayed);
            }
            PlotKind::Map | PlotKind::LongRun => {
                let settings = &subject.simulation.setup.settings;
                if let Some([_, up]) = view.sweeps(model, settings).filter(|_| kind == PlotKind::Map) {
                    dial_menu(ui, "Slider up", subject, up.dial, &mut view.dials[1]);
                }
                if let Some(across) = view.first_sweep(model, settings) {
                    dial_menu(ui, "Slider across", subject, across.dial, &mut view.dials[0]);
                }
            }
            _ => {}
        }
        if stage.zoom.is_zoomed(kind) {
            let button =
                style::quiet_button(style::muted(ui, if ui.available_width() > 100.0 { "↺ show all" } else { "↺" }));
            if ui
                .add(button)
                .accessible_name(format!("Show all of: {}", kind.title()))
                .on_hover_text("Undo the zoom")
                .clicked()
            {
                stage.zoom.reset(kind);
            }
        }
    });
    if view != *subject.view {
        changes.push(Edit::View(view));
    }
}

fn time_choices(ui: &mut Ui, subject: &Subject<'_>, view: &mut View) {
    let small = |words: &str| egui::RichText::new(words).size(style::SMALL);
    ui.selectable_value(&mut view.log, true, small("log"));
    ui.selectable_value(&mut view.log, false, small("linear"));
    if !view.companions.pins.is_empty()
        && ui.add(style::quiet_button(style::muted(ui, "unpin"))).accessible_name("Remove the pinned runs").clicked()
    {
        view.companions.pins.clear();
    }
    let model = &subject.simulation.setup.model;
    if ui.available_width() > 150.0 && !(model.bounds.is_empty() && model.shown_without.is_empty()) {
        ui.add_space(14.0);
        ui.checkbox(&mut view.proved, small("what is proved"))
            .on_hover_text("Draw the bounds and limits that the theorems prove");
        ui.add_space(8.0);
    }
}

fn series_menu(ui: &mut Ui, name: &str, all: &[&Series], chosen: &mut usize) {
    let words = all[*chosen].caption().to_string();
    let words = if 7.0 * words.chars().count() as f32 + 25.0 > ui.available_width().min(110.0) {
        all[*chosen].symbol.unstyled()
    } else {
        words
    };
    let response =
        ui.add(style::quiet_button(style::muted(ui, format!("{words} ▾")))).accessible_name(name).on_hover_text(name);
    egui::Popup::menu(&response).show(|ui| {
        egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
            for (index, series) in all.iter().enumerate() {
                ui.selectable_value(chosen, index, series.caption().to_string());
            }
        });
    });
}

fn dial_menu(ui: &mut Ui, name: &str, subject: &Subject<'_>, shown: Dial, chosen: &mut Option<Dial>) {
    let Setup { model, settings, .. } = &subject.simulation.setup;
    let words = style::muted(ui, format!("{} ▾", shown.symbol(model).unstyled()));
    let response = ui.add(style::quiet_button(words)).accessible_name(name).on_hover_text(name);
    egui::Popup::menu(&response).show(|ui| {
        egui::ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
            for dial in Dial::all(settings) {
                let words = format!("{}   {}", dial.symbol(model).unstyled(), model.parameters[dial.parameter].label);
                if ui.selectable_label(dial == shown, words).clicked() {
                    *chosen = Some(dial);
                }
            }
        });
    });
}
