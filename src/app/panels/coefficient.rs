//! The controls of one coefficient: its name, the menu of shapes, a preview, and a slider for each part.

use egui::{Align, Button, Id, Layout, Popup, Sense, Ui, UiBuilder, vec2};

use crate::app::state::{Document, FindingsCache, NEW_SWING, Track, loaded_shape};
use crate::app::widgets::inputs::muted_button;
use crate::app::widgets::style::{self, BODY, theme_of};
use crate::app::widgets::{Slider, TrackColouring, containers, field, paint};
use crate::base::Rich;
use crate::base::numbers::compact;
use crate::data::Overlay;
use crate::figure::{self, Text};
use crate::model::{Dial, Parameter, Role, Samples, Shape, ShapeKind, Sweep};

/// The most columns of a table that the menu offers as a shape.
const MOST_DATA_SHAPES: usize = 16;
const PREVIEW_WIDTH: f32 = 50.0;
/// A track is coloured only within this many points of the visible part of the panel.
const COLOURING_MARGIN: f32 = 30.0;

/// Each method that shows something returns the new shape, if the user has changed it.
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

    /// The symbol and the label, and on the right the menu of shapes and the preview.
    pub fn header(&self, ui: &mut Ui) -> Option<Shape> {
        let Parameter { name, symbol, label, fixed, .. } = self.parameter;
        let theme = theme_of(ui);
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 21.0), Sense::hover());
        paint::accessible_label(&response, &format!("{name}, {label}"));

        let mut changed = None;
        let mut right = rect.right();
        if !fixed {
            let corner = [right - PREVIEW_WIDTH - 2.0, rect.top() + 3.0];
            let preview = figure::Rect::new(corner, [PREVIEW_WIDTH, rect.height() - 6.0]);
            if ui.is_rect_visible(rect) {
                paint::shapes(ui.painter(), &figure::preview(self.shape, self.until, preview, theme));
            }
            let left_of_preview = rect.with_max_x(preview.left - 4.0);
            let mut menu =
                ui.new_child(UiBuilder::new().max_rect(left_of_preview).layout(Layout::right_to_left(Align::Center)));
            changed = self.shape_menu(&mut menu);
            right = menu.min_rect().left();
        }

        let y = rect.center().y;
        let symbol =
            Text::new(symbol.clone(), [rect.left(), y], BODY + 2.0, theme.ink).fitted(right - rect.left(), 0.8);
        let label_x = rect.left() + (symbol.width() + 8.0).max(28.0);
        let label = Text::new(Rich::plain(label), [label_x, y], BODY, theme.ink).fitted(right - label_x, 0.85);
        paint::text(ui.painter(), &symbol);
        paint::text(ui.painter(), &label);
        changed
    }

    /// The formula's box, or else the sliders. Those of the timing are folded away.
    pub fn body(&self, ui: &mut Ui) -> Option<Shape> {
        let name = &self.parameter.name;
        if self.shape.kind() == ShapeKind::Formula {
            return field::formula(ui, &format!("{name} formula"), self.shape.text(), Shape::parse);
        }
        let loaded = loaded_shape(self.document, self.index);
        let (timing, sizes): (Vec<usize>, Vec<usize>) =
            (0..self.shape.kind().parts().len()).partition(|part| self.is_timing(*part));

        let mut changed = self.sliders(ui, &sizes, &loaded);
        if let Some(samples) = self.shape.samples() {
            changed = self.repeat_box(ui, samples).or(changed);
        }
        if !timing.is_empty() && self.timing_fold(ui, &timing) {
            changed = self.sliders(ui, &timing, &loaded).or(changed);
        }
        changed
    }

    /// One slider alone, with its coefficient's name above it.
    pub fn single_slider(&self, ui: &mut Ui, dial: Dial) -> Option<Shape> {
        let part = self.shape.kind().parts().iter().position(|(name, _)| *name == dial.part)?;
        let place = [ui.cursor().left() + 6.0, ui.cursor().top() + 8.0];
        let heading = Text::new(dial.heading(&self.document.scenario().model), place, BODY, theme_of(ui).ink);
        paint::text(ui.painter(), &heading.fitted(ui.available_width() - 6.0, 0.8));
        ui.add_space(17.0);
        self.slider(ui, part, &loaded_shape(self.document, self.index), "")
    }

    fn shape_menu(&self, ui: &mut Ui) -> Option<Shape> {
        ui.spacing_mut().button_padding = vec2(4.0, 1.0);
        let words = format!("{} ▾", self.shape.kind().name());
        let response = muted_button(ui, words, &format!("{} shape", self.parameter.name));
        Popup::menu(&response).show(|ui| self.shape_entries(ui))?.inner
    }

    fn shape_entries(&self, ui: &mut Ui) -> Option<Shape> {
        let mut changed = None;
        ui.spacing_mut().button_padding = vec2(8.0, 4.0);
        for kind in ShapeKind::ALL {
            if ui.selectable_label(kind == self.shape.kind(), menu_words(kind)).clicked() {
                changed = Some(self.shape.reshaped(kind, NEW_SWING, self.until));
            }
        }
        if let Some(data) = &self.document.scenario().view.data {
            changed = self.data_entries(ui, data).or(changed);
        }
        ui.separator();
        let original = &self.document.original().settings.parameters[self.index];
        if ui.add_enabled(self.shape != original, Button::new("Reset")).clicked() {
            changed = Some(original.clone());
        }
        changed
    }

    fn data_entries(&self, ui: &mut Ui, data: &Overlay) -> Option<Shape> {
        let mut changed = None;
        for column in data.counts().take(MOST_DATA_SHAPES) {
            let has_two_points = data.points(column).flatten().nth(1).is_some();
            let entry = Button::selectable(false, format!("data: {}", data.table.columns[column].name));
            if ui.add_enabled(has_two_points, entry).clicked()
                && let Ok(samples) = data.samples(column)
            {
                changed = Some(Shape::of_samples(samples.into(), Some(self.shape.mean())));
            }
        }
        changed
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

    fn sliders(&self, ui: &mut Ui, parts: &[usize], loaded: &Shape) -> Option<Shape> {
        let mut changed = None;
        for &part in parts {
            changed = self.slider(ui, part, loaded, self.part_name(part)).or(changed);
        }
        changed
    }

    fn slider(&self, ui: &mut Ui, part: usize, loaded: &Shape, caption: &str) -> Option<Shape> {
        let dial = Dial { parameter: self.index, part: self.part_name(part) };
        let sweep = dial.sweep(&self.document.scenario().model, loaded, self.until);
        let slider = Slider {
            name: &format!("{} {}", self.parameter.name, dial.part),
            value: self.shape.parts()[part],
            range: sweep.range,
            log: sweep.log,
            reset_value: Some(loaded.parts()[part]),
            colouring: self.colouring(ui, sweep),
        };
        slider.row(ui, &Rich::plain(caption), |value| {
            let mut shape = self.shape.clone();
            shape.set_part(part, value)?;
            Ok(shape)
        })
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

fn menu_words(kind: ShapeKind) -> &'static str {
    match kind {
        ShapeKind::Steady => "steady",
        ShapeKind::Wave => "wave",
        ShapeKind::TwoWaves => "two waves",
        ShapeKind::Seasons => "on/off seasons",
        ShapeKind::Trend => "trend",
        ShapeKind::Formula => "formula in t",
        ShapeKind::Data => "data",
    }
}
