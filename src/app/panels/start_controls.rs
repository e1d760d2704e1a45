//! The left panel's section of starts and histories.

use egui::{Id, Sense, Ui, vec2};

use super::family_grid::{self, Members};
use super::rows::{Row, Rows};
use crate::app::state::{Command, Document, Edit, FindingsCache, initial_starting_at, start_sweep};
use crate::app::widgets::containers::{self, Starts};
use crate::app::widgets::style;
use crate::app::widgets::{Entry, Slider, SliderBlock, Stops, TrackColouring, field, scale_form};
use crate::base::numbers::{brief, compact};
use crate::model::{Initial, InitialFormula, Settings};
use crate::scenario::{Scenario, SliderId, SliderScale};

const NAME_HEIGHT: f32 = 22.0;

pub(super) fn show(ui: &mut Ui, document: &Document, findings: &FindingsCache, commands: &mut Vec<Command>) {
    let scenario = document.scenario();
    let suffix = scenario.model.space.as_ref().map(|space| format!(", as formulas in {}", space.symbol.unstyled()));
    if !containers::section_with_suffix(ui, "Start", &suffix.unwrap_or_default(), Starts::Open) {
        return;
    }
    let rows = Rows::of(ui.ctx(), scenario);
    let starts = StartControls { document, findings, has_past: rows.has_past };
    for (place, row) in rows.starts.iter().enumerate() {
        ui.add_space(4.0);
        ui.push_id(("start", place), |ui| match row {
            Row::Single(state) => starts.controls(ui, *state, commands),
            Row::Family(family) => family_grid::show(ui, family, &starts, commands),
        });
    }
}

struct StartControls<'a> {
    document: &'a Document,
    findings: &'a FindingsCache,
    /// Whether the equations read the time before 0.
    has_past: bool,
}

impl Members for StartControls<'_> {
    fn entry(&self, state: usize) -> Entry {
        let Scenario { model, settings, .. } = self.document.scenario();
        let varies = is_uneven(self.document.scenario(), state);
        Entry {
            value: if varies { f64::NAN } else { settings.start(model, state) },
            varies,
            is_changed: settings.initial[state] != self.document.original().settings.initial[state],
        }
    }

    fn describe(&self, state: usize) -> String {
        let scenario @ Scenario { model, settings, .. } = self.document.scenario();
        let value = if is_uneven(scenario, state) {
            field::in_brief(&start_text(scenario, state))
        } else {
            compact(settings.start(model, state))
        };
        format!("{}(0) = {value}", model.states[state].name)
    }

    fn box_name(&self, state: usize) -> Option<String> {
        let model = &self.document.scenario().model;
        let name = start_name(self.document.scenario(), state);
        Some(if model.space.is_some() { name } else { SliderBlock::box_name(&name) })
    }

    fn controls(&self, ui: &mut Ui, state: usize, commands: &mut Vec<Command>) {
        let scenario = self.document.scenario();
        if scenario.model.space.is_none() {
            start_slider(ui, self.document, self.findings, state, commands);
        } else if let Some(initial) = profile_field(ui, scenario, state) {
            commands.push(Edit::Initial(state, initial).into());
        }
        if self.has_past
            && let Some(initial) = history_field(ui, scenario, state)
        {
            commands.push(Edit::Initial(state, initial).into());
        }
    }

    fn all_like(&self, all: &[usize], state: usize) -> Settings {
        let settings = &self.document.scenario().settings;
        let mut changed = settings.clone();
        for &member in all {
            changed.initial[member] = settings.initial[state].clone();
        }
        changed
    }

    fn all_as_loaded(&self, all: &[usize]) -> Settings {
        let mut changed = self.document.scenario().settings.clone();
        for &member in all {
            changed.initial[member] = self.document.original().settings.initial[member].clone();
        }
        changed
    }
}

fn start_name(scenario: &Scenario, state: usize) -> String {
    format!("{} start", scenario.model.states[state].name)
}

/// The formula that gives the value at t = 0.
fn start_formula(scenario: &Scenario, state: usize) -> Option<&InitialFormula> {
    let Initial { start, history } = &scenario.settings.initial[state];
    start.as_ref().or(history.as_ref())
}

fn start_text(scenario: &Scenario, state: usize) -> String {
    start_formula(scenario, state).map(|formula| formula.text.clone()).unwrap_or_default()
}

/// Whether the start is in space, and is no plain number.
fn is_uneven(scenario: &Scenario, state: usize) -> bool {
    scenario.model.space.is_some() && start_formula(scenario, state).and_then(InitialFormula::as_number).is_none()
}

/// A start in space: its name, over its formula.
fn profile_field(ui: &mut Ui, scenario: &Scenario, state: usize) -> Option<Initial> {
    let Scenario { model, settings, .. } = scenario;
    let series = &model.series[model.series_of_state(state)];
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), NAME_HEIGHT), Sense::hover());
    SliderBlock::paint_name(ui, rect, &series.symbol, &series.label);
    field::formula(ui, &start_name(scenario, state), start_text(scenario, state), |source| {
        Ok(Initial { start: Some(InitialFormula::parse(model, source)?), ..settings.initial[state].clone() })
    })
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
        name: &start_name(scenario, state),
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
    let mut block = SliderBlock {
        slider,
        stops: Stops::Any,
        symbol: series.symbol.clone(),
        label: &series.label,
        menu_name,
        kept_free: 0.0,
    }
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
    let Scenario { model, settings, .. } = scenario;
    let name = &format!("{} history", model.states[state].name);
    let history = settings.initial[state].history.as_ref().map(|given| given.text.clone());
    let summary = match (&history, &model.space) {
        (Some(formula), _) => format!("before 0: {}", field::in_brief(formula)),
        (None, Some(_)) => "before 0: as it starts".to_owned(),
        (None, None) => format!("before 0: steady at {}", brief(settings.start(model, state), 4)),
    };
    if !containers::details(ui, Id::unique(name), name, &summary) {
        return None;
    }
    let typed = field::formula(ui, &format!("{name} formula"), history.unwrap_or_default(), |source| {
        if !source.text.trim().is_empty() {
            return Ok(Initial { start: None, history: Some(InitialFormula::parse(model, source)?) });
        }
        let start = match model.space {
            Some(_) => start_formula(scenario, state).cloned(),
            None => Some(InitialFormula::number(settings.start(model, state))),
        };
        Ok(Initial { start, history: None })
    });
    let place = model.space.as_ref().map(|space| format!(" and {}", space.symbol.unstyled())).unwrap_or_default();
    ui.label(style::muted(ui, format!("A formula in t{place}, or empty for steady.")));
    typed
}
