//! A scenario as the text of its file. Every setting is written, so none hangs on a default.

use super::data_writer::stored_data;
use super::layout::{
    AUTOMATIC_CELLS, StoredAxis, StoredScenario, StoredSettings, StoredSlider, StoredView, VERSION, ron_options,
};
use super::value::{Entries, StoredValue};
use crate::base::{Fault, Source, numbers};
use crate::model::{Dial, InitialFormula, Model, Samples, Settings, Shape, ShapeKind};
use crate::scenario::axes::{AxisChoice, AxisId};
use crate::scenario::definition::Scenario;
use crate::scenario::lesson::Step;
use crate::scenario::view::View;

/// What is nested deeper than this, such as a shape, stays on one line.
const INDENTED_LEVELS: usize = 2;

pub(in crate::scenario) fn write_scenario(scenario: &Scenario) -> Result<String, Fault> {
    let stored = stored_scenario(scenario);
    let text = ron_text(&stored, false)?;
    if text.contains(must_be_escaped) { ron_text(&stored, true) } else { Ok(text) }
}

/// Reading turns a bare carriage return into a line end, and an SVG can hold no control character.
fn must_be_escaped(c: char) -> bool {
    (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{fffe}' | '\u{ffff}')
}

fn ron_text(stored: &StoredScenario, escapes_strings: bool) -> Result<String, Fault> {
    let style =
        ron::ser::PrettyConfig::new().depth_limit(INDENTED_LEVELS).escape_strings(escapes_strings).new_line("\n");
    match ron_options().to_string_pretty(stored, style) {
        Ok(text) => Ok(text + "\n"),
        Err(error) => Err(Fault::new(format!("the scenario cannot be written: {error}"))),
    }
}

fn stored_scenario(scenario: &Scenario) -> StoredScenario {
    let Scenario { title, lesson, model, model_id, draft, settings, view } = scenario;
    let StoredSettings { parameters, start, history, until, tolerance, cells, .. } =
        stored_settings(model, settings, None);
    let differences = |other: &Settings| stored_settings(model, other, Some(settings));
    let step = |step: &Step| StoredSettings {
        words: step.words.clone(),
        notes: step.notes.clone(),
        question: step.question.clone(),
        ..differences(&step.settings)
    };
    StoredScenario {
        format: VERSION,
        rank: None,
        topic: None,
        keywords: String::new(),
        title: Some(title.clone()),
        notes: lesson.notes.clone(),
        question: lesson.question.clone(),
        model: model_id.clone(),
        parameters,
        start,
        history,
        until,
        tolerance,
        cells,
        steps: lesson.steps.iter().map(step).collect(),
        lesson_start: lesson.start.as_ref().map(differences),
        pins: view.companions.pins.iter().map(differences).collect(),
        view: stored_view(model, view),
        equations: model_id.is_none().then(|| model.source.text.clone()),
        draft: draft.clone(),
        data: view.data.as_ref().map(stored_data),
    }
}

/// All the values, or those that differ from `base`.
fn stored_settings(model: &Model, settings: &Settings, base: Option<&Settings>) -> StoredSettings {
    let mut stored = StoredSettings::default();
    for (index, parameter) in model.parameters.iter().enumerate() {
        let shape = &settings.parameters[index];
        if base.is_none_or(|base| base.parameters[index] != *shape) {
            stored.parameters.push(&parameter.name, stored_shape(shape));
        }
    }
    for (index, state) in model.states.iter().enumerate() {
        let initial = &settings.initial[index];
        if base.is_some_and(|base| base.initial[index] == *initial) {
            continue;
        }
        if let Some(start) = &initial.start {
            stored.start.push(&state.name, stored_formula(start));
        }
        if let Some(history) = &initial.history {
            stored.history.push(&state.name, stored_formula(history));
        }
    }
    if base.is_none_or(|base| base.until != settings.until) {
        stored.until = Some(stored_number(settings.until));
    }
    if base.is_none_or(|base| base.tolerance != settings.tolerance) {
        stored.tolerance = Some(stored_number(settings.tolerance));
    }
    if model.space.is_some() && base.is_none_or(|base| base.cells != settings.cells) {
        stored.cells = Some(settings.cells.map_or(StoredValue::Text(AUTOMATIC_CELLS.to_owned()), StoredValue::Count));
    }
    stored
}

fn stored_number(value: f64) -> StoredValue {
    numbers::in_pi(value).map_or(StoredValue::Number(value), StoredValue::Text)
}

fn stored_formula(formula: &InitialFormula) -> StoredValue {
    match formula.as_number() {
        Some(value) => stored_number(value),
        None => StoredValue::Text(formula.text.clone()),
    }
}

fn stored_shape(shape: &Shape) -> StoredValue {
    let kind = shape.kind();
    if kind == ShapeKind::Steady {
        return stored_number(shape.mean());
    }
    if kind == ShapeKind::Formula && reads_back_from_text(shape) {
        return StoredValue::Text(shape.text());
    }
    let mut entries = Entries::default();
    entries.push("shape", StoredValue::Text(kind.name().to_owned()));
    if kind == ShapeKind::Formula {
        entries.push("formula", StoredValue::Text(shape.text()));
    }
    for ((name, _), value) in kind.parts().iter().zip(shape.parts()) {
        entries.push(name, stored_number(*value));
    }
    if let Some(samples) = shape.samples() {
        push_samples(&mut entries, samples);
    }
    StoredValue::Parts(entries)
}

/// As plain text, a formula that happens to be a wave would come back as a wave.
fn reads_back_from_text(shape: &Shape) -> bool {
    Shape::parse(&Source::new("", shape.text())).is_ok_and(|read| read == *shape)
}

fn push_samples(entries: &mut Entries, samples: &Samples) {
    entries.push("name", StoredValue::Text(samples.name.clone()));
    if let Some(period) = samples.period {
        entries.push("repeat", stored_number(period));
    }
    let (times, values) = samples.points().iter().map(|&[t, value]| (t, value)).unzip();
    entries.push("times", StoredValue::List(times));
    entries.push("values", StoredValue::List(values));
}

fn stored_view(model: &Model, view: &View) -> StoredView {
    let series_name = |series: usize| model.series[series].name.clone();
    let dial_name = |dial: &Dial| dial.name(model);
    let [across, up] = view.dials;
    // The first population is the default, and is left out.
    let focus = if view.focus == 0 { None } else { model.populations.get(view.focus) };
    StoredView {
        log: view.log,
        phase: Some(view.phase.map(series_name).into()),
        proved: Some(view.proved),
        third: None,
        plots: Some(view.plots.iter().map(|kind| kind.name().to_owned()).collect()),
        hidden: view.hidden.iter().copied().map(series_name).collect(),
        axes: view.axes.iter().map(|(id, choice)| stored_axis(*id, choice)).collect(),
        time_unit: view.time_unit.0.clone(),
        sliders: stored_sliders(model, view),
        delayed: Some(model.states[view.delayed].name.clone()),
        turn: Some(view.turn.into()),
        focus: focus.map(|population| population.name.clone()),
        across: across.as_ref().map(dial_name),
        up: up.as_ref().map(dial_name),
        compare: view.companions.compare,
        starts: view.companions.starts.iter().map(|start| stored_start(model, start)).collect(),
        presented_plots: view.presented_plots.iter().map(|kind| kind.name().to_owned()).collect(),
        presented_equations: view.presented_equations,
        presented_sliders: view.presented_sliders.as_ref().map(|dials| dials.iter().map(dial_name).collect()),
    }
}

fn stored_axis(id: AxisId, choice: &AxisChoice) -> StoredAxis {
    StoredAxis {
        plot: id.plot.name().to_owned(),
        axis: id.direction.name().to_owned(),
        name: choice.name.clone(),
        range: choice.range.map(Into::into),
    }
}

/// In the order of their names, so that the same scenario gives the same text.
fn stored_sliders(model: &Model, view: &View) -> Vec<StoredSlider> {
    let mut sliders = Vec::new();
    for (slider, scale) in &view.scales {
        sliders.push(StoredSlider { name: slider.name(model), range: scale.range.into(), log: scale.log });
    }
    sliders.sort_by(|a, b| a.name.cmp(&b.name));
    sliders
}

fn stored_start(model: &Model, start: &[(usize, f64)]) -> Entries {
    let mut entries = Entries::default();
    for &(state, value) in start {
        entries.push(&model.states[state].name, stored_number(value));
    }
    entries
}
