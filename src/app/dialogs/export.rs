//! The dialog that sets up an export.

use std::ops::RangeInclusive;

use egui::{Align, DragValue, Grid, Layout, Popup, Ui};

use super::buttons::button_row;
use super::export_preview::ExportPreview;
use crate::app::state::{Command, ExportFormat, ExportRequest};
use crate::app::widgets::containers::scrolling_menu;
use crate::app::widgets::inputs::{at_least_one, text_line};
use crate::app::widgets::style;
use crate::export::{Animation, Export, Look, Paper};
use crate::model::{Model, Sweep};
use crate::scenario::{PlotKind, Scenario};
use crate::worker::Wake;

const CHOICES_WIDTH: f32 = 470.0;
const DEFAULT_PIXELS: [u32; 2] = [1600, 1000];
const PIXELS_RANGE: RangeInclusive<u32> = 200..=8000;
const DOTS_PER_INCH_RANGE: RangeInclusive<u32> = 60..=1200;

pub(crate) struct ExportDialog {
    request: ExportRequest,
    /// The sliders that a GIF can sweep.
    sweeps: Vec<Sweep>,
    preview: ExportPreview,
}

#[derive(Clone, Copy)]
enum ExportButton {
    ChooseFile,
    Cancel,
    Copy,
}

impl ExportDialog {
    pub fn new(request: ExportRequest, sweeps: Vec<Sweep>, wake: Wake) -> Self {
        let preview = ExportPreview::new(request.snapshot.clone(), wake);
        Self { request, sweeps, preview }
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(CHOICES_WIDTH);
                let grid = Grid::new("export").num_columns(2).min_col_width(72.0).spacing([10.0, 11.0]);
                grid.show(ui, |ui| self.choices(ui));
            });
            ui.vertical(|ui| self.preview.show(ui, &self.request));
        });
        let mut buttons = vec![(ExportButton::ChooseFile, "Choose a file…"), (ExportButton::Cancel, "Cancel")];
        if is_still_picture(self.request.format) {
            buttons.push((ExportButton::Copy, "Copy to the clipboard"));
        }
        Some(match button_row(ui, &buttons)? {
            ExportButton::ChooseFile => Command::ExportToFile(Box::new(self.request.clone())),
            ExportButton::Cancel => Command::CloseDialog,
            ExportButton::Copy => Command::ExportToClipboard(Box::new(self.request.clone())),
        })
    }

    fn choices(&mut self, ui: &mut Ui) {
        let ExportRequest { snapshot, figure, format } = &mut self.request;
        let scenario = &snapshot.scenario;
        row(ui, "Format", true, |ui| {
            for choice in ExportFormat::ALL {
                ui.radio_value(format, choice, format_words(choice));
            }
        });
        if *format == ExportFormat::Gif {
            row(ui, "Motion", true, |ui| motion(ui, figure, scenario, &self.sweeps));
        }
        let is_figure = *format != ExportFormat::Csv;
        row(ui, "Plots", is_figure, |ui| {
            for kind in PlotKind::ALL.into_iter().filter(|kind| kind.has_content(&scenario.model, &scenario.settings)) {
                let title = kind.title_for(&scenario.model);
                at_least_one(ui, &mut figure.plots, kind, title, &format!("Panel: {title}"));
            }
        });
        row(ui, "With", is_figure, |ui| {
            ui.checkbox(&mut figure.has_verdict, "the verdict");
            ui.checkbox(&mut figure.has_equations, "the equations");
            ui.checkbox(&mut figure.has_values, "the values");
        });
        row(ui, "Size", is_figure, |ui| size(ui, &mut figure.paper));
        row(ui, "Resolution", is_figure, |ui| resolution(ui, figure, *format));
        row(ui, "Colours", is_figure, |ui| {
            for (look, _, words) in Look::NAMED {
                ui.radio_value(&mut figure.look, look, words);
            }
        });
        row(ui, "Title", is_figure, |ui| {
            ui.add(text_line(&mut figure.title)).accessible_name("Figure title");
        });
    }
}

fn format_words(format: ExportFormat) -> &'static str {
    match format {
        ExportFormat::Png => "PNG",
        ExportFormat::Svg => "SVG",
        ExportFormat::Pdf => "PDF",
        ExportFormat::Gif => "GIF",
        ExportFormat::Csv => "CSV numbers",
    }
}

fn is_still_picture(format: ExportFormat) -> bool {
    match format {
        ExportFormat::Png | ExportFormat::Svg | ExportFormat::Pdf => true,
        ExportFormat::Gif | ExportFormat::Csv => false,
    }
}

fn row(ui: &mut Ui, caption: &str, is_enabled: bool, contents: impl FnOnce(&mut Ui)) {
    ui.with_layout(Layout::top_down(Align::Min), |ui| ui.label(style::muted(ui, caption).size(style::BODY)));
    ui.add_enabled_ui(is_enabled, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.set_max_width(CHOICES_WIDTH - 90.0);
            contents(ui);
        })
    });
    ui.end_row();
}

fn motion(ui: &mut Ui, figure: &mut Export, scenario: &Scenario, sweeps: &[Sweep]) {
    let model = &scenario.model;
    let response = ui.button(motion_words(model, figure.animation.sweep) + " ▾").accessible_name("What moves");
    Popup::menu(&response).show(|ui| {
        scrolling_menu(ui, 260.0, |ui| {
            ui.selectable_value(&mut figure.animation.sweep, None, motion_words(model, None));
            for sweep in sweeps.iter().copied().map(Some) {
                let entry = ui.selectable_value(&mut figure.animation.sweep, sweep, motion_words(model, sweep));
                // The scenario's title may state a verdict that does not hold over the whole range.
                if entry.clicked() && figure.title == scenario.title {
                    figure.title = scenario.title_for_any_values().to_owned();
                }
            }
        });
    });
    let frames = DragValue::new(&mut figure.animation.frames).range(Animation::FRAMES).suffix(" frames");
    ui.add(frames).accessible_name("Frames");
}

fn motion_words(model: &Model, sweep: Option<Sweep>) -> String {
    match sweep {
        None => "time runs".to_owned(),
        Some(sweep) => format!("{} sweeps its range", sweep.dial.heading(model).unstyled()),
    }
}

fn size(ui: &mut Ui, paper: &mut Paper) {
    for (named, _, words) in Paper::NAMED {
        ui.radio_value(paper, named, words);
    }
    let pixels = if let Paper::Pixels(pixels) = *paper { pixels } else { DEFAULT_PIXELS };
    ui.radio_value(paper, Paper::Pixels(pixels), "In pixels");
    if let Paper::Pixels([width, height]) = paper {
        ui.add(DragValue::new(width).range(PIXELS_RANGE)).accessible_name("Width in pixels");
        ui.add(DragValue::new(height).range(PIXELS_RANGE)).accessible_name("Height in pixels");
    }
}

fn resolution(ui: &mut Ui, figure: &mut Export, format: ExportFormat) {
    let usual = if format == ExportFormat::Gif { Animation::RESOLUTION } else { figure.paper.usual_resolution() };
    let mut dots = figure.resolution.unwrap_or(usual);
    let value = DragValue::new(&mut dots).range(DOTS_PER_INCH_RANGE).suffix(" dots per inch");
    if ui.add(value).accessible_name("Resolution").changed() {
        figure.resolution = Some(dots);
    }
}
