//! The left panel's last section: the horizon, the tolerance, and the cells of space.

use egui::Ui;

use crate::app::state::{Command, Document, Edit};
use crate::app::widgets::containers::{self, Starts};
use crate::app::widgets::{Slider, SliderBlock, Stops, style};
use crate::base::numbers::{compact, round_up};
use crate::base::{Fault, Rich};
use crate::model::{Model, Settings};
use crate::scenario::Scenario;

const TOLERANCE_RANGE: [f64; 2] = [1e-12, 1e-3];
/// What the cells begin from when the user takes them over.
const USUAL_CELLS: usize = 100;
/// The end of the cells' slider. More can be typed.
const MOST_CELLS_ON_SLIDER: usize = 2000;

pub(super) fn show(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) {
    let Scenario { model, settings, .. } = document.scenario();
    let loaded = &document.original().settings;
    if !containers::section_with_suffix(ui, "Run", &format!(": 0 to {}", compact(settings.until)), Starts::Closed) {
        return;
    }
    let mut edits = vec![horizon_slider(ui, model, settings, loaded.until)];
    // Generations follow from each other exactly.
    if !model.has_generations {
        edits.push(tolerance_slider(ui, settings, loaded.tolerance));
    }
    if model.space.is_some() {
        edits.push(automatic_cells_box(ui, settings, loaded.cells));
        edits.push(cells_slider(ui, model, settings, loaded.cells));
    }
    commands.extend(edits.into_iter().flatten().map(Command::from));
}

/// A slider that is labelled by its name, and has no menu.
fn plain_block(
    ui: &mut Ui,
    slider: Slider<'_>,
    stops: Stops,
    accept: impl Fn(f64) -> Result<Edit, Fault>,
) -> Option<Edit> {
    let label = slider.name;
    SliderBlock { slider, stops, symbol: Rich::default(), label, menu_name: None, kept_free: 0.0 }
        .show(ui, accept)
        .changed
}

/// From a twentieth of the loaded horizon to a hundred times it, within what a run can take.
fn horizon_range(loaded: f64) -> [f64; 2] {
    let usual = round_up(loaded.max(1e-6));
    [usual / 20.0, (usual * 100.0).min(1e12)]
}

fn horizon_slider(ui: &mut Ui, model: &Model, settings: &Settings, loaded: f64) -> Option<Edit> {
    let (range, stops) = if model.has_generations {
        (horizon_range(loaded.max(1.0)).map(f64::ceil), Stops::Whole)
    } else {
        (horizon_range(loaded), Stops::Any)
    };
    let slider =
        Slider { name: "horizon", value: settings.until, range, log: true, reset_value: Some(loaded), colouring: None };
    plain_block(ui, slider, stops, |value| {
        settings.clone().set_until(value)?;
        Ok(Edit::Until(value))
    })
}

fn tolerance_slider(ui: &mut Ui, settings: &Settings, loaded: f64) -> Option<Edit> {
    let slider = Slider {
        name: "tolerance",
        value: settings.tolerance,
        range: TOLERANCE_RANGE,
        log: true,
        reset_value: Some(loaded),
        colouring: None,
    };
    plain_block(ui, slider, Stops::Any, |value| {
        settings.clone().set_tolerance(value)?;
        Ok(Edit::Tolerance(value))
    })
}

fn automatic_cells_box(ui: &mut Ui, settings: &Settings, loaded: Option<usize>) -> Option<Edit> {
    let mut is_automatic = settings.cells.is_none();
    let response = ui
        .checkbox(&mut is_automatic, style::muted(ui, "choose the cells automatically"))
        .on_hover_text("Space is cut into cells. More of them are more exact, and slower.");
    if !response.changed() {
        return None;
    }
    let cells = if is_automatic { None } else { Some(loaded.unwrap_or(USUAL_CELLS)) };
    Some(Edit::Settings(Settings { cells, ..settings.clone() }))
}

/// There is none while the cells are automatic.
fn cells_slider(ui: &mut Ui, model: &Model, settings: &Settings, loaded: Option<usize>) -> Option<Edit> {
    let slider = Slider {
        name: "cells",
        value: settings.cells? as f64,
        range: [Settings::FEWEST_CELLS as f64, MOST_CELLS_ON_SLIDER as f64],
        log: true,
        reset_value: loaded.map(|cells| cells as f64),
        colouring: None,
    };
    plain_block(ui, slider, Stops::Whole, |value| {
        let mut changed = settings.clone();
        changed.set_cells(model, value)?;
        Ok(Edit::Settings(changed))
    })
}
