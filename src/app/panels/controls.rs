//! The left panel: the data, each coefficient's sliders, and the start of the run.

use egui::{Context, Ui};

use super::coefficient::Coefficients;
use super::family_grid::{self, Members};
use super::rows::{Row, Rows};
use super::{data_controls, run_controls, start_controls};
use crate::analysis::StartSweep;
use crate::app::state::{Command, Document, FindingsCache, loaded_shape, start_sweep};
use crate::app::widgets::style;
use crate::model::{Dial, Sweep};
use crate::scenario::Scenario;

/// The panel takes this share of the window, but no less than a slider's row needs, and no more than it can use.
const WIDTH_SHARE: f32 = 0.2;
const LEAST_WIDTH: f32 = 272.0;
const MOST_WIDTH: f32 = 400.0;
/// Only the first few starts are worth a track.
const MOST_START_TRACKS: usize = 8;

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

/// The coefficients' sliders that the panel has now. Of a grid, only the chosen entry has any.
pub(crate) fn sweeps_in_sight(context: &Context, document: &Document) -> Vec<Sweep> {
    let scenario @ Scenario { model, settings, view, .. } = document.scenario();
    let mut sweeps = Vec::new();
    for row in &Rows::of(context, scenario).parameters {
        let parameter = row.in_sight(context);
        let loaded = loaded_shape(document, parameter);
        for (part, _) in settings.parameters[parameter].kind().parts() {
            sweeps.push(view.sweep(Dial { parameter, part }, model, &loaded, settings.until));
        }
    }
    sweeps
}

/// The starts' sliders that the panel has now. A start in space has none.
pub(crate) fn starts_in_sight(context: &Context, document: &Document) -> Vec<StartSweep> {
    if document.scenario().model.space.is_some() {
        return Vec::new();
    }
    let rows = Rows::of(context, document.scenario());
    rows.starts.iter().take(MOST_START_TRACKS).map(|row| start_sweep(document, row.in_sight(context))).collect()
}
