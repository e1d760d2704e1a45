//! The line above each plot: its title and its choices.

use egui::{Align, Button, Layout, Popup, Rect, Ui, UiBuilder, vec2};

use super::curves_menu;
use super::zoom::Zoom;
use crate::analysis::Setup;
use crate::app::state::Edit;
use crate::app::widgets::containers::scrolling_menu;
use crate::app::widgets::inputs::{muted_button, quiet_button};
use crate::app::widgets::style;
use crate::figure::Subject;
use crate::model::{Dial, Model, Series};
use crate::scenario::{PlotKind, View};

/// With no more room than these widths, a choice is shortened or left out.
const ROOM_FOR_SHOW_ALL: f32 = 100.0;

/// A series whose caption would make a wider button is named by its symbol.
const WIDEST_SERIES_BUTTON: f32 = 110.0;

pub(super) struct PlotHeader<'a> {
    pub kind: PlotKind,
    pub subject: &'a Subject<'a>,
    /// Whether it has the button that adds a plot.
    pub offers_another: bool,
}

impl PlotHeader<'_> {
    pub fn show(
        &self,
        ui: &mut Ui,
        rect: Rect,
        zoom: &mut Zoom,
        maximised: &mut Option<PlotKind>,
        edits: &mut Vec<Edit>,
    ) {
        let Self { kind, subject, .. } = *self;
        let builder =
            UiBuilder::new().id_salt(("header", kind)).max_rect(rect).layout(Layout::right_to_left(Align::Center));
        let ui = &mut ui.new_child(builder);
        ui.spacing_mut().button_padding = vec2(5.0, 1.0);
        ui.spacing_mut().item_spacing.x = 2.0;

        let setup = &subject.simulation.setup;
        let shown = subject.view.shown_plots(&setup.model, &setup.settings);
        let mut view = subject.view.clone();
        maximise_button(ui, kind, maximised);
        if self.offers_another && shown.len() < View::MOST_PLOTS {
            self.add_menu(ui, &shown, &mut view);
        }
        choices(ui, kind, setup, &mut view);
        curves_menu::show(ui, kind, &setup.model, &mut view);
        if zoom.is_zoomed(kind) && show_all_button(ui, kind) {
            zoom.reset(kind);
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| self.title_menu(ui, &shown, &mut view, maximised));
        if view != *subject.view {
            edits.push(Edit::View(view));
        }
    }

    fn possible_plots(&self) -> impl Iterator<Item = PlotKind> {
        let Setup { model, settings, .. } = &self.subject.simulation.setup;
        PlotKind::ALL.into_iter().filter(|kind| kind.has_content(model, settings))
    }

    fn title_menu(&self, ui: &mut Ui, shown: &[PlotKind], view: &mut View, maximised: &mut Option<PlotKind>) {
        let title = self.kind.title();
        let button = quiet_button(style::bold(title)).right_text("▾").truncate();
        let response = ui.add(button).accessible_name(format!("Show another plot in place of: {title}"));
        Popup::menu(&response).show(|ui| {
            for other in self.possible_plots() {
                if ui.selectable_label(other == self.kind, other.title()).clicked() {
                    view.replace_plot(shown, self.kind, other);
                    *maximised = maximised.and(Some(other));
                }
            }
            if shown.len() > 1 {
                ui.separator();
                if ui.selectable_label(false, "Remove this plot").clicked() {
                    view.plots = shown.iter().copied().filter(|other| *other != self.kind).collect();
                }
            }
        });
    }

    fn add_menu(&self, ui: &mut Ui, shown: &[PlotKind], view: &mut View) {
        let others: Vec<PlotKind> = self.possible_plots().filter(|kind| !shown.contains(kind)).collect();
        if others.is_empty() {
            return;
        }
        let response = muted_button(ui, "+ plot", "Add a plot");
        Popup::menu(&response).show(|ui| {
            for other in others {
                if ui.selectable_label(false, other.title()).clicked() {
                    view.plots = [shown, &[other]].concat();
                }
            }
        });
    }
}

fn maximise_button(ui: &mut Ui, kind: PlotKind, maximised: &mut Option<PlotKind>) {
    if maximised.is_some() {
        if muted_button(ui, "↙ all plots", "Show all the plots again").clicked() {
            *maximised = None;
        }
    } else if muted_button(ui, "↗", &format!("Fill the window with: {}", kind.title()))
        .on_hover_text("Fill the window")
        .clicked()
    {
        *maximised = Some(kind);
    }
}

/// Returns whether it was clicked.
fn show_all_button(ui: &mut Ui, kind: PlotKind) -> bool {
    let words = if ui.available_width() > ROOM_FOR_SHOW_ALL { "↺ show all" } else { "↺" };
    muted_button(ui, words, &format!("Show all of: {}", kind.title())).on_hover_text("Undo the zoom").clicked()
}

/// The choices are added from right to left.
fn choices(ui: &mut Ui, kind: PlotKind, setup: &Setup, view: &mut View) {
    match kind {
        PlotKind::Time => time_choices(ui, view),
        PlotKind::Phase => phase_choices(ui, &setup.model, view),
        PlotKind::Delay => delay_choices(ui, &setup.model, view),
        PlotKind::Map => {
            slider_up_menu(ui, setup, view);
            slider_across_menu(ui, setup, view);
        }
        PlotKind::LongRun => slider_across_menu(ui, setup, view),
        PlotKind::Growth | PlotKind::Coefficients | PlotKind::Space | PlotKind::Roots | PlotKind::Invasions => {}
    }
}

fn time_choices(ui: &mut Ui, view: &mut View) {
    let log = Button::selectable(view.log, style::muted(ui, "log"));
    if ui.add(log).on_hover_text("A logarithmic axis, on which a steady decline is a straight line").clicked() {
        view.log = !view.log;
    }
    if !view.companions.pins.is_empty() && muted_button(ui, "unpin", "Remove the pinned runs").clicked() {
        view.companions.pins.clear();
    }
}

fn phase_choices(ui: &mut Ui, model: &Model, view: &mut View) {
    let series: Vec<&Series> = model.series.iter().collect();
    let [across, up] = &mut view.phase;
    series_menu(ui, "Vertical axis", &series, up);
    series_menu(ui, "Horizontal axis", &series, across);
    let name = "Remove the other starts";
    if !view.companions.starts.is_empty() && muted_button(ui, "clear", name).on_hover_text(name).clicked() {
        view.companions.starts.clear();
    }
}

fn delay_choices(ui: &mut Ui, model: &Model, view: &mut View) {
    if model.states.len() > 1 {
        let states: Vec<&Series> =
            (0..model.states.len()).map(|state| &model.series[model.series_of_state(state)]).collect();
        series_menu(ui, "Delayed variable", &states, &mut view.delayed);
    }
}

fn slider_across_menu(ui: &mut Ui, setup: &Setup, view: &mut View) {
    if let Some(across) = view.first_sweep(&setup.model, &setup.settings) {
        let [chosen_across, _] = &mut view.dials;
        dial_menu(ui, "Slider across", setup, across.dial, chosen_across);
    }
}

fn slider_up_menu(ui: &mut Ui, setup: &Setup, view: &mut View) {
    if let Some([_, up]) = view.sweeps(&setup.model, &setup.settings) {
        let [_, chosen_up] = &mut view.dials;
        dial_menu(ui, "Slider up", setup, up.dial, chosen_up);
    }
}

fn series_menu(ui: &mut Ui, name: &str, all: &[&Series], chosen: &mut usize) {
    let caption = all[*chosen].caption().to_string();
    let estimated_width = 7.0 * caption.chars().count() as f32 + 25.0;
    let is_too_wide = estimated_width > ui.available_width().min(WIDEST_SERIES_BUTTON);
    let words = if is_too_wide { all[*chosen].symbol.unstyled() } else { caption };
    let response = muted_button(ui, format!("{words} ▾"), name).on_hover_text(name);
    Popup::menu(&response).show(|ui| {
        scrolling_menu(ui, 300.0, |ui| {
            for (index, series) in all.iter().enumerate() {
                ui.selectable_value(chosen, index, series.caption().to_string());
            }
        });
    });
}

fn dial_menu(ui: &mut Ui, name: &str, setup: &Setup, shown: Dial, chosen: &mut Option<Dial>) {
    let Setup { model, settings, .. } = setup;
    let response = muted_button(ui, format!("{} ▾", shown.symbol(model).unstyled()), name).on_hover_text(name);
    Popup::menu(&response).show(|ui| {
        scrolling_menu(ui, 320.0, |ui| {
            for dial in Dial::all(settings) {
                let words = format!("{}   {}", dial.symbol(model).unstyled(), model.parameters[dial.parameter].label);
                if ui.selectable_label(dial == shown, words).clicked() {
                    *chosen = Some(dial);
                }
            }
        });
    });
}
