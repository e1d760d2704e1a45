//! The left panel: the data, each coefficient's sliders, and the start of the run.

use egui::Ui;

use super::coefficient::Coefficients;
use super::family_grid::{self, Members};
use super::rows::{Row, Rows};
use super::{data_controls, run_controls, start_controls};
use crate::app::state::{Command, Document, FindingsCache};
use crate::app::widgets::style;

/// The panel takes this share of the window, but no less than a slider's row needs, and no more than it can use.
const WIDTH_SHARE: f32 = 0.2;
const LEAST_WIDTH: f32 = 272.0;
const MOST_WIDTH: f32 = 400.0;

pub(crate) fn width(ui: &Ui) -> f32 {
    (WIDTH_SHARE * ui.ctx().content_rect().width()).clamp(LEAST_WIDTH, MOST_WIDTH)
}

/// Returns the parameter whose sliders are pointed at or held.
pub(crate) fn show(
    ui: &mut Ui,
    document: &Document,
    findings: &FindingsCache,
    commands: &mut Vec<Command>,
) -> Option<usize> {
    let scenario = document.scenario();
    let pointer = ui.input(|input| input.pointer.press_origin().or(input.pointer.hover_pos()));
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.scope(|ui| data_controls::show(ui, scenario, commands));
    if !scenario.model.parameters.is_empty() {
        ui.label(style::bold("Coefficients"));
    }
    let mut hovered = None;
    let rows = Rows::of(ui.ctx(), scenario);
    let coefficients = Coefficients { document, findings };
    for (place, row) in rows.parameters.iter().enumerate() {
        ui.add_space(4.0);
        let block = ui.push_id(place, |ui| match row {
            Row::Single(index) => coefficients.controls(ui, *index, commands),
            Row::Family(family) => family_grid::show(ui, family, &coefficients, commands),
        });

        // The margin closes the gaps between blocks, so that the highlight does not blink on the way down.
        let area = block.response.rect.expand(2.5).intersect(ui.clip_rect());
        if pointer.is_some_and(|pointer| area.contains(pointer)) {
            hovered = Some(row.in_sight(ui.ctx()));
        }
    }
    start_controls::show(ui, document, findings, commands);
    run_controls::show(ui, document, commands);
    hovered
}
