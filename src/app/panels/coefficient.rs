//! The controls of one coefficient: its name, the menu of shapes, a preview, and a slider for each part.

use egui::{Align, Id, Layout, Popup, Rect, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::family_grid::Members;
use super::rows::Rows;
use super::shape_menu;
use crate::app::state::{Command, Document, Edit, FindingsCache, NEW_SWING, Track, loaded_shape};
use crate::app::widgets::convert::color;
use crate::app::widgets::inputs::quiet_button;
use crate::app::widgets::style::{self, theme_of};
use crate::app::widgets::{Entry, Slider, SliderBlock, Stops, TrackColouring, containers, field, paint, scale_form};
use crate::base::Rich;
use crate::base::numbers::compact;
use crate::figure::{self, Graphic};
use crate::model::{Dial, Parameter, Role, Samples, Settings, Shape, ShapeKind, Sweep};
use crate::scenario::{Scenario, SliderId, SliderScale};

/// The room at the end of a steady track, for the button that gives it a season.
const SEASON_BUTTON_WIDTH: f32 = 28.0;
const PREVIEW_WIDTH: f32 = 50.0;
/// A track is coloured only within this many points of the visible part of the panel.
const COLOURING_MARGIN: f32 = 30.0;

pub(super) struct CoefficientControls<'a> {
    document: &'a Document,
    findings: &'a FindingsCache,
    index: usize,
    parameter: &'a Parameter,
    shape: &'a Shape,
    until: f64,
}

impl<'a> CoefficientControls<'a> {
    pub fn new(document: &'a Document, findings: &'a FindingsCache, index: usize) -> Self {
        let scenario = document.scenario();
        Self {
            document,
            findings,
            index,
            parameter: &scenario.model.parameters[index],
            shape: &scenario.settings.parameters[index],
            until: scenario.settings.until,
        }
    }

    fn show(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        if self.shape.kind() == ShapeKind::Steady {
            self.steady(ui, commands);
        } else {
            self.header(ui, commands);
            self.parts(ui, commands);
        }
    }

    fn change(&self, shape: Option<Shape>, commands: &mut Vec<Command>) {
        if let Some(shape) = shape {
            commands.push(Edit::Shape(self.index, shape).into());
        }
    }

    /// One slider with the coefficient's name, and the button that gives it a season.
    fn steady(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let Parameter { name, symbol, label, fixed, .. } = self.parameter;
        let free = self.slider(ui, 0, symbol.clone(), label, SEASON_BUTTON_WIDTH, commands);
        if *fixed {
            return;
        }
        let mut place = ui.new_child(UiBuilder::new().max_rect(free).layout(Layout::right_to_left(Align::Center)));
        place.spacing_mut().button_padding = vec2(3.0, 0.0);
        let button = quiet_button(style::muted(ui, "∿").size(18.0));
        if place
            .add(button)
            .accessible_name(format!("Give {name} a season"))
            .on_hover_text("Give it a season")
            .clicked()
        {
            self.change(Some(self.shape.reshaped(ShapeKind::Wave, NEW_SWING, self.until)), commands);
        }
    }

    /// The symbol and the label, and on the right the preview, which opens the menu of shapes.
    fn header(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let Parameter { name, symbol, label, .. } = self.parameter;
        let theme = theme_of(ui);
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 22.0), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(egui::Role::Button, true, format!("{name} shape")));
        if response.hovered() || response.has_focus() {
            ui.painter().rect_filled(rect.expand2(vec2(3.0, 0.0)), 4.0, color(theme.accent.faded(0.12)));
        }
        let preview = figure::Rect::new(
            [rect.right() - PREVIEW_WIDTH - 14.0, rect.top() + 3.0],
            [PREVIEW_WIDTH, rect.height() - 6.0],
        );
        if ui.is_rect_visible(rect) {
            let mut graphics = figure::preview(self.shape, self.until, preview, theme);
            graphics.push(Graphic::arrowhead([rect.right() - 4.0, rect.center().y], [0.0, 1.0], 6.0, theme.muted));
            paint::shapes(ui.painter(), &graphics);
        }
        SliderBlock::paint_name(ui, rect.with_max_x(preview.left - 6.0), symbol, label);

        let response =
            response.on_hover_text(format!("{label}\nClick to give it another shape in time, or none.").trim_start());
        Popup::menu(&response).show(|ui| self.change(shape_menu::entries(ui, self.document, self.index), commands));
    }

    /// The formula's box, or else a slider for each part. Those of the timing are folded away.
    fn parts(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        if self.shape.kind() == ShapeKind::Formula {
            let name = format!("{} formula", self.parameter.name);
            return self.change(field::formula(ui, &name, self.shape.text(), Shape::parse), commands);
        }
        let (timing, sizes): (Vec<usize>, Vec<usize>) =
            (0..self.shape.kind().parts().len()).partition(|part| self.is_timing(*part));
        self.part_sliders(ui, &sizes, commands);
        if let Some(samples) = self.shape.samples() {
            self.change(self.repeat_box(ui, samples), commands);
        }
        if !timing.is_empty() && self.timing_fold(ui, &timing) {
            self.part_sliders(ui, &timing, commands);
        }
    }

    /// One slider alone, under its whole name.
    pub fn single_slider(&self, ui: &mut Ui, dial: Dial, commands: &mut Vec<Command>) {
        let Parameter { symbol, label, .. } = self.parameter;
        if let Some(part) = self.shape.kind().parts().iter().position(|(name, _)| *name == dial.part) {
            let label = if dial.is_steady() { label.clone() } else { format!("{label} {}", dial.part) };
            self.slider(ui, part, symbol.clone(), &label, 0.0, commands);
        }
    }

    fn repeat_box(&self, ui: &mut Ui, samples: &Samples) -> Option<Shape> {
        let mut repeats = samples.period.is_some();
        let period = samples.period.unwrap_or(samples.natural_period());
        let words = style::muted(ui, format!("repeat {} every {}", samples.name, compact(period)));
        if !ui.checkbox(&mut repeats, words).accessible_name(format!("{} repeats", self.parameter.name)).changed() {
            return None;
        }
        let samples = Samples::new(&samples.name, samples.points().to_vec(), repeats.then_some(period)).ok()?;
        Some(self.shape.with_samples(samples))
    }

    /// A line with the values of these parts. Returns whether it is open.
    fn timing_fold(&self, ui: &mut Ui, parts: &[usize]) -> bool {
        let name = &self.parameter.name;
        let values: Vec<String> = parts
            .iter()
            .map(|&part| format!("{} {}", self.part_name(part), compact(self.shape.parts()[part])))
            .collect();
        containers::details(ui, Id::unique(("timing", name)), &format!("{name} timing"), &values.join(", "))
    }

    fn part_sliders(&self, ui: &mut Ui, parts: &[usize], commands: &mut Vec<Command>) {
        for &part in parts {
            self.slider(ui, part, Rich::default(), self.part_name(part), SEASON_BUTTON_WIDTH, commands);
        }
    }

    /// Returns the room that is kept free at the end of its track.
    fn slider(
        &self,
        ui: &mut Ui,
        part: usize,
        symbol: Rich,
        label: &str,
        kept_free: f32,
        commands: &mut Vec<Command>,
    ) -> Rect {
        let scenario @ Scenario { model, view, .. } = self.document.scenario();
        let loaded = loaded_shape(self.document, self.index);
        let dial = Dial { parameter: self.index, part: self.part_name(part) };
        let sweep @ Sweep { range, log, .. } = view.sweep(dial, model, &loaded, self.until);
        let name = &format!("{} {}", self.parameter.name, dial.part);
        let slider = Slider {
            name,
            value: self.shape.parts()[part],
            range,
            log,
            reset_value: Some(loaded.parts()[part]),
            colouring: self.colouring(ui, sweep),
        };

        let offers_shapes = dial.is_steady() && !self.parameter.fixed;
        let menu_name =
            Some(if offers_shapes { format!("{} shape", self.parameter.name) } else { format!("{name} range") });
        let stops = if dial.is_steady() { Rows::of(ui.ctx(), scenario).stops_of(self.index) } else { Stops::Any };
        let mut block = SliderBlock { slider, stops, symbol, label, menu_name, kept_free }.show(ui, |value| {
            let mut shape = self.shape.clone();
            shape.set_part(part, value)?;
            Ok(shape)
        });
        self.change(block.changed.take(), commands);
        block.menu(|ui| {
            let mut changed = view.clone();
            scale_form(ui, SliderId::Dial(dial), SliderScale { range, log }, &mut changed);
            if changed != *view {
                commands.push(Edit::View(changed).into());
            }
            if offers_shapes {
                self.shapes_in_menu(ui, commands);
            }
        });
        block.free
    }

    fn shapes_in_menu(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        ui.separator();
        ui.label(style::muted(ui, "Its shape in time"));
        let chosen = shape_menu::entries(ui, self.document, self.index);
        if chosen.is_some() {
            ui.close();
        }
        self.change(chosen, commands);
    }

    fn colouring(&self, ui: &Ui, sweep: Sweep) -> Option<TrackColouring<'a>> {
        if !ui.clip_rect().y_range().expand(COLOURING_MARGIN).contains(ui.cursor().top()) {
            return None;
        }
        let scenario = self.document.scenario();
        let Track { scan, is_fresh } = self.findings.track(scenario, sweep)?;
        Some(TrackColouring {
            stretches: &scan.stretches,
            crossings: &scan.crossings,
            is_fresh,
            model: &scenario.model,
        })
    }

    fn part_name(&self, part: usize) -> &'static str {
        let (name, _) = self.shape.kind().parts()[part];
        name
    }

    fn is_timing(&self, part: usize) -> bool {
        let (_, role) = self.shape.kind().parts()[part];
        match role {
            Role::Period | Role::Phase | Role::Shift | Role::Moment | Role::Duration => true,
            Role::Level | Role::Amplitude | Role::Factor | Role::Share => false,
        }
    }
}

/// All the coefficients, as the members of a grid.
pub(super) struct Coefficients<'a> {
    pub document: &'a Document,
    pub findings: &'a FindingsCache,
}

impl Members for Coefficients<'_> {
    fn entry(&self, index: usize) -> Entry {
        let shape = &self.document.scenario().settings.parameters[index];
        let value = match shape.kind() {
            ShapeKind::Steady | ShapeKind::Wave | ShapeKind::TwoWaves | ShapeKind::Seasons | ShapeKind::Trend => {
                shape.mean()
            }
            // Their means take too long to find in every frame.
            ShapeKind::Formula | ShapeKind::Data => f64::NAN,
        };
        let is_changed = *shape != self.document.original().settings.parameters[index];
        Entry { value, varies: shape.kind() != ShapeKind::Steady, is_changed }
    }

    fn describe(&self, index: usize) -> String {
        let Scenario { model, settings, .. } = self.document.scenario();
        let (name, shape) = (&model.parameters[index].name, &settings.parameters[index]);
        if shape.kind() == ShapeKind::Steady {
            format!("{name} = {}", compact(shape.mean()))
        } else {
            format!("{name} ({})", shape.kind().name())
        }
    }

    fn box_name(&self, index: usize) -> Option<String> {
        let Scenario { model, settings, .. } = self.document.scenario();
        let is_steady = settings.parameters[index].kind() == ShapeKind::Steady;
        is_steady.then(|| SliderBlock::box_name(&format!("{} value", model.parameters[index].name)))
    }

    fn controls(&self, ui: &mut Ui, index: usize, commands: &mut Vec<Command>) {
        CoefficientControls::new(self.document, self.findings, index).show(ui, commands);
    }

    fn all_like(&self, all: &[usize], index: usize) -> Settings {
        let Scenario { model, settings, .. } = self.document.scenario();
        let shape = &settings.parameters[index];
        let mut changed = settings.clone();
        for &member in all {
            let takes_the_shape = !model.parameters[member].fixed || shape.kind() == ShapeKind::Steady;
            changed.parameters[member] = if takes_the_shape { shape.clone() } else { Shape::steady(shape.mean()) };
        }
        changed
    }

    fn all_as_loaded(&self, all: &[usize]) -> Settings {
        let mut changed = self.document.scenario().settings.clone();
        for &member in all {
            changed.parameters[member] = self.document.original().settings.parameters[member].clone();
        }
        changed
    }
}
