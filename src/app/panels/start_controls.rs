//! The left panel's lower sections: start values, histories, the horizon and the tolerance.

use egui::{Id, Ui};

use crate::app::state::{Command, Document, Edit, FindingsCache, initial_starting_at, start_sweep};
use crate::app::widgets::containers::{self, Starts};
use crate::app::widgets::style;
use crate::app::widgets::{Slider, SliderBlock, TrackColouring, field, scale_form};
use crate::base::Rich;
use crate::base::numbers::{brief, compact, round_up};
use crate::model::{Initial, InitialFormula, Settings};
use crate::scenario::{Scenario, SliderId, SliderScale};

const TOLERANCE_RANGE: [f64; 2] = [1e-12, 1e-3];

pub(super) fn show(ui: &mut Ui, document: &Document, findings: &FindingsCache, commands: &mut Vec<Command>) {
    let scenario = document.scenario();
    let settings = &scenario.settings;
    if containers::section(ui, "Start", Starts::Open) {
        let has_past = scenario.model.reads_the_past();
        for state in 0..scenario.model.states.len() {
            ui.add_space(4.0);
            ui.push_id(("start", state), |ui| {
                start_slider(ui, document, findings, state, commands);
                if has_past && let Some(initial) = history_field(ui, scenario, state) {
                    commands.push(Edit::Initial(state, initial).into());
                }
            });
        }
    }
    if containers::section_with_suffix(ui, "Run", &format!(": 0 to {}", compact(settings.until)), Starts::Closed) {
        let original = &document.original().settings;
        let horizon = horizon_slider(ui, settings, original.until);
        let tolerance = tolerance_slider(ui, settings, original.tolerance);
        if let Some(edit) = tolerance.or(horizon) {
            commands.push(edit.into());
        }
    }
}

/// From a twentieth of the loaded horizon to a hundred times it, within what a run can take.
fn horizon_range(loaded: f64) -> [f64; 2] {
    let usual = round_up(loaded.max(1e-6));
    [usual / 20.0, (usual * 100.0).min(1e12)]
}

fn horizon_slider(ui: &mut Ui, settings: &Settings, loaded: f64) -> Option<Edit> {
    let slider = Slider {
        name: "horizon",
        value: settings.until,
        range: horizon_range(loaded),
        log: true,
        reset_value: Some(loaded),
        colouring: None,
    };
    let block = SliderBlock { slider, symbol: Rich::default(), label: "horizon", menu_name: None, kept_free: 0.0 }
        .show(ui, |value| {
            settings.clone().set_until(value)?;
            Ok(Edit::Until(value))
        });
    block.changed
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
    let block = SliderBlock { slider, symbol: Rich::default(), label: "tolerance", menu_name: None, kept_free: 0.0 }
        .show(ui, |value| {
            settings.clone().set_tolerance(value)?;
            Ok(Edit::Tolerance(value))
        });
    block.changed
}

fn start_slider(ui: &mut Ui, document: &Document, findings: &FindingsCache, state: usize, commands: &mut Vec<Command>) {
    let scenario = document.scenario();
    let model = &scenario.model;
    let series = &model.series[model.series_of_state(state)];
    let start = scenario.settings.start(model, state);
    let loaded = document.original().settings.start(model, state);
    let sweep = start_sweep(document, state);
    let track = findings.start_track(scenario, sweep);
    let slider = Slider {
        name: &format!("{} start", series.name),
        value: start,
        range: sweep.range,
        log: sweep.log,
        reset_value: Some(loaded),
        colouring: track.map(|track| TrackColouring {
            stretches: &track.stretches,
            crossings: &[],
            is_fresh: true,
            model,
        }),
    };
    let menu_name = Some(format!("{} start range", series.name));
    let mut block =
        SliderBlock { slider, symbol: series.symbol.clone(), label: &series.label, menu_name, kept_free: 0.0 }
            .show(ui, |value| Ok(initial_starting_at(scenario, state, value)));
    if let Some(initial) = block.changed.take() {
        commands.push(Edit::Initial(state, initial).into());
    }
    block.menu(|ui| {
        let mut view = scenario.view.clone();
        scale_form(ui, SliderId::Start(state), SliderScale { range: sweep.range, log: sweep.log }, &mut view);
        if view != scenario.view {
            commands.push(Edit::View(view).into());
        }
    });
}

fn history_field(ui: &mut Ui, scenario: &Scenario, state: usize) -> Option<Initial> {
    let name = &format!("{} history", scenario.model.states[state].name);
    let start = scenario.settings.start(&scenario.model, state);
    let history = scenario.settings.initial[state].history.as_ref().map(|given| given.text.clone());
    let summary = match &history {
        Some(formula) => format!("before 0: {formula}"),
        None => format!("before 0: steady at {}", brief(start, 4)),
    };
    if !containers::details(ui, Id::unique(name), name, &summary) {
        return None;
    }
    let typed = field::formula(ui, &format!("{name} formula"), history.unwrap_or_default(), |source| {
        if source.text.trim().is_empty() {
            return Ok(Initial { history: None, ..initial_starting_at(scenario, state, start) });
        }
        Ok(Initial { start: None, history: Some(InitialFormula::parse(&scenario.model, source)?) })
    });
    ui.label(style::muted(ui, "A formula in t, or empty for steady."));
    typed
}
