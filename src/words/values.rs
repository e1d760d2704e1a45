//! The values of a run as a list, for a figure to carry.

use crate::base::Rich;
use crate::base::numbers::{compact, exact, in_pi};
use crate::model::{Model, Settings, Shape, ShapeKind};

/// A number in full, so that the run can be made again from it.
fn number(value: f64) -> String {
    if in_pi(value).is_some() { compact(value) } else { exact(value) }
}

fn course(shape: &Shape) -> String {
    match shape.kind() {
        ShapeKind::Steady => number(shape.mean()),
        ShapeKind::Wave | ShapeKind::TwoWaves | ShapeKind::Formula => shape.text(),
        ShapeKind::Seasons | ShapeKind::Trend | ShapeKind::Data => {
            let parts = shape.kind().parts().iter().zip(shape.parts());
            let parts: Vec<String> = parts.map(|((name, _), value)| format!("{name} {}", number(*value))).collect();
            let name = shape.samples().map_or(shape.kind().name(), |samples| &samples.name);
            format!("{name} ({})", parts.join(", "))
        }
    }
}

/// Each parameter and each start, as in "delay τ = 2; prey x(0) = 0.1".
pub(crate) fn values(model: &Model, settings: &Settings) -> Rich {
    let entry = |name: Rich, value: String| name + format!("\u{a0}=\u{a0}{}", value.replace('-', "−")).as_str();
    let mut entries = Vec::new();
    for (parameter, shape) in model.parameters.iter().zip(&settings.parameters) {
        entries
            .push(entry(Rich::plain(format!("{} ", parameter.label).trim_start()) + &parameter.symbol, course(shape)));
    }
    let has_past = model.reads_the_past();
    for (state, initial) in settings.initial.iter().enumerate() {
        let symbol = model.series[model.series_of_state(state)].heading();
        let start = settings.start(model, state);
        entries.push(entry(symbol.clone() + "(0)", number(start)));
        if has_past && let Some(history) = initial.history.as_ref().filter(|history| history.as_number() != Some(start))
        {
            entries.push(entry(symbol.clone() + "\u{a0}before\u{a0}0", history.text.clone()));
        }
    }
    Rich::join(entries, "; ")
}
