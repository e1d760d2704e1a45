//! The line above each plot: its title and its choices.

use egui::{Align, Button, Layout, Popup, Rect, Ui, UiBuilder, vec2};

use super::curves_menu;
use super::sketch::Sketch;
use super::zoom::Zoom;
use crate::analysis::Setup;
use crate::app::state::Edit;
use crate::app::widgets::inputs::{muted_button, quiet_button};
use crate::app::widgets::style;
use crate::figure::Subject;
use crate::model::Model;
use crate::scenario::{PlotKind, View};

/// With no more room than these, a button is a sign alone.
const ROOM_FOR_WORDS: f32 = 345.0;
const ROOM_FOR_SHOW_ALL: f32 = 270.0;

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
        sketch: &mut Sketch,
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
        let title = kind.title_for(&setup.model);
        maximise_button(ui, kind, title, maximised);
        if self.offers_another && shown.len() < View::MOST_PLOTS {
            self.add_menu(ui, &shown, &mut view);
        }
        choices(ui, kind, &mut view);
        if kind == PlotKind::Profile {
            sketch.menu(ui, subject);
        }
        curves_menu::show(ui, kind, &setup.model, &mut view);
        if zoom.is_zoomed(kind) && show_all_button(ui, title) {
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
        let title = self.kind.title_for(self.subject.model());
        let button = quiet_button(style::bold(title)).right_text("▾").truncate();
        let response = ui.add(button).accessible_name(format!("Show another plot in place of: {title}"));
        Popup::menu(&response).show(|ui| {
            for other in self.possible_plots() {
                if plot_entry(ui, self.subject.model(), other, other == self.kind) {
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
        let response =
            muted_button(ui, if ui.available_width() > ROOM_FOR_WORDS { "+ plot" } else { "+" }, "Add a plot")
                .on_hover_text("Add a plot");
        Popup::menu(&response).show(|ui| {
            for other in others {
                if plot_entry(ui, self.subject.model(), other, false) {
                    view.plots = [shown, &[other]].concat();
                }
            }
        });
    }
}

/// Returns whether it was clicked.
fn plot_entry(ui: &mut Ui, model: &Model, kind: PlotKind, is_selected: bool) -> bool {
    let about = match kind {
        PlotKind::Time => "each curve as time runs",
        PlotKind::Phase => "one population against another",
        PlotKind::Growth => "where it grows, and where it rests",
        PlotKind::Cobweb => "each generation against the one before",
        PlotKind::Stages => "the stable mix, and what matters most",
        PlotKind::Heat => "where it is dense, as time runs",
        PlotKind::Profile => "the densities along space, at one time",
        PlotKind::Coefficients => "the seasons and trends",
        PlotKind::Delay => "a population against its own past",
        PlotKind::ThreeD => "three populations at once",
        PlotKind::Map => "the fate, against two sliders",
        PlotKind::LongRun => "where it ends, against one slider",
        PlotKind::Roots => "whether an equilibrium is stable",
        PlotKind::Invasions => "who can come back from rarity",
    };
    let entry = Button::selectable(is_selected, kind.title_for(model)).right_text(style::muted(ui, about));
    ui.add(entry).accessible_name(kind.title_for(model)).clicked()
}

fn maximise_button(ui: &mut Ui, kind: PlotKind, title: &str, maximised: &mut Option<PlotKind>) {
    if maximised.is_some() {
        if muted_button(ui, "↙ all plots", "Show all the plots again").clicked() {
            *maximised = None;
        }
    } else if muted_button(ui, "↗", &format!("Fill the window with: {title}"))
        .on_hover_text("Fill the window")
        .clicked()
    {
        *maximised = Some(kind);
    }
}

/// Returns whether it was clicked.
fn show_all_button(ui: &mut Ui, title: &str) -> bool {
    let words = if ui.available_width() > ROOM_FOR_SHOW_ALL { "↺ show all" } else { "↺" };
    muted_button(ui, words, &format!("Show all of: {title}")).on_hover_text("Undo the zoom").clicked()
}

/// The choices are added from right to left.
fn choices(ui: &mut Ui, kind: PlotKind, view: &mut View) {
    if matches!(kind, PlotKind::Time | PlotKind::Heat) {
        time_choices(ui, view);
    }
    let name = "Remove the other starts";
    let has_starts =
        matches!(kind, PlotKind::Phase | PlotKind::Growth | PlotKind::Cobweb) && !view.companions.starts.is_empty();
    if has_starts && muted_button(ui, "clear", name).on_hover_text(name).clicked() {
        view.companions.starts.clear();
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
