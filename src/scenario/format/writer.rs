//! A scenario as the text of its file. Every setting is written, so none hangs on a default.

use super::layout as format;
use super::layout::{Entries, File, VERSION, Variant, View, Written};
use crate::base::{Fault, Source, numbers};
use crate::data::{Column, Overlay};
use crate::model::{Initial, InitialFormula, Model, Settings, Shape, ShapeKind};
use crate::scenario::{Scenario, Step};

fn number(value: f64) -> Written {
    numbers::in_pi(value).map_or(Written::Number(value), Written::Text)
}

fn shape(shape: &Shape) -> Written {
    let kind = shape.kind();
    let parts: Vec<(&str, Written)> = match kind {
        ShapeKind::Steady => return number(shape.mean()),
        // As plain text, a formula that is a wave would come back as a wave.
        ShapeKind::Formula if Shape::parse(&Source::new("", shape.text())).as_ref() == Ok(shape) => {
            return Written::Text(shape.text());
        }
        ShapeKind::Formula => vec![("formula", Written::Text(shape.text()))],
        _ => kind.parts().iter().zip(shape.parts()).map(|((name, _), value)| (*name, number(*value))).collect(),
    };
    let samples = shape.samples().into_iter().flat_map(|samples| {
        let [times, values] = [0, 1].map(|i| Written::List(samples.points().iter().map(|point| point[i]).collect()));
        let repeat = samples.period.map(|period| ("repeat", number(period)));
        [("name", Written::Text(samples.name.clone()))]
            .into_iter()
            .chain(repeat)
            .chain([("times", times), ("values", values)])
    });
    let entries = [("shape", Written::Text(kind.name().to_owned()))].into_iter().chain(parts).chain(samples);
    Written::Parts(Entries(entries.map(|(name, value)| (name.to_owned(), value)).collect()))
}

fn data(overlay: &Overlay) -> format::Data {
    let Overlay { table, time, variables, origin, unit, factor, only } = overlay;
    let column = |(index, (column, variable)): (usize, (&Column, &Option<String>))| format::Column {
        name: column.name.clone(),
        variable: variable.clone(),
        only: only.filter(|(chosen, _)| *chosen == index).map(|(_, value)| value),
        dates: column.is_dated(),
        values: column.values().to_vec(),
    };
    format::Data {
        name: table.name.clone(),
        time: table.columns[*time].name.clone(),
        origin: *origin,
        unit: Some(*unit),
        factor: Some(*factor),
        columns: table.columns.iter().zip(variables).enumerate().map(column).collect(),
    }
}

/// All the values, or those that differ from `base`.
fn values(model: &Model, settings: &Settings, base: Option<&Settings>) -> Variant {
    let given = |pick: fn(&Initial) -> Option<&InitialFormula>| {
        let written =
            |given: &InitialFormula| given.as_number().map_or_else(|| Written::Text(given.text.clone()), number);
        let states =
            (0..model.states.len()).filter(|i| base.is_none_or(|base| base.initial[*i] != settings.initial[*i]));
        Entries(
            states.filter_map(|i| Some((model.states[i].name.clone(), written(pick(&settings.initial[i])?)))).collect(),
        )
    };
    let parameters = (0..model.parameters.len())
        .filter(|i| base.is_none_or(|base| base.parameters[*i] != settings.parameters[*i]))
        .map(|i| (model.parameters[i].name.clone(), shape(&settings.parameters[i])));
    let own = |pick: fn(&Settings) -> f64| (base.map(pick) != Some(pick(settings))).then(|| number(pick(settings)));
    Variant {
        parameters: Entries(parameters.collect()),
        start: given(|initial| initial.start.as_ref()),
        history: given(|initial| initial.history.as_ref()),
        until: own(|settings| settings.until),
        tolerance: own(|settings| settings.tolerance),
        ..Variant::default()
    }
}

pub(in crate::scenario) fn write(scenario: &Scenario) -> Result<String, Fault> {
    let Scenario { model, settings, view, lesson, .. } = scenario;
    let Variant { parameters, start: starts, history, until, tolerance, .. } = values(model, settings, None);
    let step = |step: &Step| Variant {
        words: step.words.clone(),
        notes: step.notes.clone(),
        ..values(model, &step.settings, Some(settings))
    };
    let [across, up] = view.phase.map(|series| model.series[series].name.clone());
    let start = |start: &Vec<(usize, f64)>| {
        Entries(start.iter().map(|(state, value)| (model.states[*state].name.clone(), number(*value))).collect())
    };
    let file = File {
        format: VERSION,
        rank: None,
        title: Some(scenario.title.clone()),
        notes: lesson.notes.clone(),
        model: scenario.model_id.clone(),
        parameters,
        start: starts,
        history,
        until,
        tolerance,
        steps: lesson.steps.iter().map(step).collect(),
        lesson_start: lesson.start.as_ref().map(|start| values(model, start, Some(settings))),
        pins: view.companions.pins.iter().map(|pin| values(model, pin, Some(settings))).collect(),
        view: View {
            log: view.log,
            phase: Some((across, up)),
            proved: Some(view.proved),
            third: Some(view.third.name().to_owned()),
            delayed: Some(model.states[view.delayed].name.clone()),
            turn: Some(view.turn.into()),
            focus: model
                .populations
                .get(view.focus)
                .filter(|_| view.focus > 0)
                .map(|population| population.name.clone()),
            across: view.dials[0].map(|dial| dial.name(model)),
            up: view.dials[1].map(|dial| dial.name(model)),
            compare: view.companions.compare,
            starts: view.companions.starts.iter().map(start).collect(),
            presented_plots: view.presented_plots.iter().map(|kind| kind.name().to_owned()).collect(),
            presented_sliders: view
                .presented_sliders
                .as_ref()
                .map(|dials| dials.iter().map(|dial| dial.name(model)).collect()),
        },
        equations: scenario.model_id.is_none().then(|| model.source.text.clone()),
        draft: scenario.draft.clone(),
        data: view.data.as_ref().map(data),
    };
    let spelt = |must_escape: bool| {
        let style = ron::ser::PrettyConfig::new().depth_limit(2).escape_strings(must_escape).new_line("\n");
        let text = format::options().to_string_pretty(&file, style);
        text.map(|text| text + "\n").map_err(|error| Fault::new(format!("the scenario cannot be written: {error}")))
    };
    // Reading turns a bare carriage return into a line end, and an SVG can hold no control character.
    let is_fragile = |c: char| (c.is_control() && !"\n\t".contains(c)) || matches!(c, '\u{fffe}' | '\u{ffff}');
    spelt(false).and_then(|text| if text.contains(is_fragile) { spelt(true) } else { Ok(text) })
}
