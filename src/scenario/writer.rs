//! A scenario as the text of its file. Every setting is written, so none hangs on a default.

use super::Scenario;
use super::format::{self, Entries, File, VERSION, View, Written};
use crate::language::{Fault, Source};
use crate::model::{Given, Initial, Kind, Shape, numbers};

fn number(value: f64) -> Written {
    numbers::in_pi(value).map_or(Written::Number(value), Written::Text)
}

fn shape(shape: &Shape) -> Written {
    let kind = shape.kind();
    let parts: Vec<(&str, Written)> = match kind {
        Kind::Steady => return number(shape.mean()),
        // As plain text, a formula that is a wave would come back as a wave.
        Kind::Formula if Shape::parse(&Source::new("", shape.text())).as_ref() == Ok(shape) => {
            return Written::Text(shape.text());
        }
        Kind::Formula => vec![("formula", Written::Text(shape.text()))],
        _ => kind.parts().iter().zip(shape.parts()).map(|((name, _), value)| (*name, number(*value))).collect(),
    };
    let entries = [("shape", Written::Text(kind.name().to_owned()))].into_iter().chain(parts);
    Written::Parts(Entries(entries.map(|(name, value)| (name.to_owned(), value)).collect()))
}

pub(super) fn write(scenario: &Scenario) -> Result<String, Fault> {
    let Scenario { model, settings, view, .. } = scenario;
    let given = |pick: fn(&Initial) -> Option<&Given>| {
        let written = |given: &Given| given.as_number().map_or_else(|| Written::Text(given.text.clone()), number);
        let pairs = model.states.iter().zip(&settings.initial);
        Entries(pairs.filter_map(|(state, initial)| Some((state.name.clone(), written(pick(initial)?)))).collect())
    };
    let [across, up] = view.phase.map(|series| model.series[series].name.clone());
    let start = |start: &Vec<(usize, f64)>| {
        Entries(start.iter().map(|(state, value)| (model.states[*state].name.clone(), number(*value))).collect())
    };
    let file = File {
        format: VERSION,
        rank: None,
        title: Some(scenario.title.clone()),
        notes: scenario.notes.clone(),
        model: scenario.model_id.clone(),
        parameters: Entries(
            model.parameters.iter().zip(&settings.parameters).map(|(p, s)| (p.name.clone(), shape(s))).collect(),
        ),
        start: given(|initial| initial.start.as_ref()),
        history: given(|initial| initial.history.as_ref()),
        until: Some(number(settings.until)),
        tolerance: Some(number(settings.tolerance)),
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
            compare: view.wishes.compare,
            starts: view.wishes.starts.iter().map(start).collect(),
        },
        equations: scenario.model_id.is_none().then(|| model.source.text.clone()),
    };
    // Reading turns a bare carriage return into a line end.
    let must_escape = [&scenario.title, &scenario.notes].iter().any(|text| text.contains(['\r', '\0']));
    let style = ron::ser::PrettyConfig::new().depth_limit(2).escape_strings(must_escape).new_line("\n");
    let text = format::options().to_string_pretty(&file, style);
    text.map(|text| text + "\n").map_err(|error| Fault::new(format!("the scenario cannot be written: {error}")))
}
