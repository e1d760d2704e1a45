//! The menu of the shapes that a coefficient can have in time.

use egui::{Button, Ui, vec2};

use crate::app::state::{Document, NEW_SWING};
use crate::data::{Overlay, points_of, samples_of};
use crate::model::{Shape, ShapeKind};

/// The most columns of a table that the menu offers as a shape.
const MOST_DATA_SHAPES: usize = 16;

/// Returns the shape that was chosen for the parameter.
pub(super) fn entries(ui: &mut Ui, document: &Document, parameter: usize) -> Option<Shape> {
    let scenario = document.scenario();
    let shape = &scenario.settings.parameters[parameter];
    let mut changed = None;
    ui.spacing_mut().button_padding = vec2(8.0, 3.0);
    ui.spacing_mut().item_spacing.y = 1.0;
    for kind in ShapeKind::ALL {
        if ui.selectable_label(kind == shape.kind(), menu_words(kind)).clicked() {
            changed = Some(shape.reshaped(kind, NEW_SWING, scenario.settings.until));
        }
    }
    if let Some(data) = &scenario.view.data {
        changed = data_entries(ui, data, shape).or(changed);
    }
    let original = &document.original().settings.parameters[parameter];
    if shape != original && ui.selectable_label(false, "↺ as it was loaded").accessible_name("Reset").clicked() {
        changed = Some(original.clone());
    }
    changed
}

fn data_entries(ui: &mut Ui, data: &Overlay, shape: &Shape) -> Option<Shape> {
    let mut changed = None;
    for counts in data.all_counts(MOST_DATA_SHAPES) {
        let has_two_points = points_of(data, &counts).nth(1).is_some();
        let entry = Button::selectable(false, format!("data: {}", data.name_of(&counts)));
        if ui.add_enabled(has_two_points, entry).clicked()
            && let Ok(samples) = samples_of(data, &counts)
        {
            changed = Some(Shape::of_samples(samples.into(), Some(shape.mean())));
        }
    }
    changed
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
