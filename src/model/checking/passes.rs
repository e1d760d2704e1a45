//! The order of the passes, which decides which of several faults is reported.

use std::path::Path;

use super::claims::add_claim;
use super::definitions::{add_definition, resolve_quantities, share_ranges_in_families};
use super::delay::first_delay;
use super::initial::initial_values;
use super::names::gather_names;
use super::outline::Outline;
use super::pulses::add_pulse;
use super::series::gather_series;
use super::slips::likely_slips;
use super::space::add_space;
use crate::base::{Fault, Source};
use crate::language::{ParsedModel, parse_model, rate_spelling_of, write_out};
use crate::model::definition::{Model, Settings};
use crate::model::formulas::{Names, missing_start};

impl Model {
    /// Checks a text that is taken to have no LaTeX in it.
    pub(super) fn parse_plain(source: Source) -> Result<Self, Fault> {
        let checked = parse_model(&source.text).and_then(|parsed| check(parsed, source.clone()));
        checked.map_err(|fault| fault.within(&source))
    }
}

fn check(parsed: ParsedModel, source: Source) -> Result<Model, Fault> {
    let ParsedModel { statements, vocabulary, final_numbers } = parsed;
    let (indices, statements) = write_out(&statements)?;
    let outline = Outline::of(&statements);
    let names = gather_names(&outline, vocabulary, indices, &source)?;
    let mut model = empty_model(source, names);
    model.quantities = resolve_quantities(&model, &outline.quantities)?;
    for definition in &outline.definitions {
        add_definition(&mut model, definition)?;
    }
    share_ranges_in_families(&mut model, &outline);
    if model.states.is_empty() {
        return Err(no_equation(&model));
    }
    model.delay = first_delay(&model);
    model.series = gather_series(&model, &outline.series)?;
    model.defaults.initial = initial_values(&model, &outline)?;
    for pulse in &outline.pulses {
        add_pulse(&mut model, pulse)?;
    }
    add_space(&mut model, &outline)?;
    for claim in &outline.claims {
        add_claim(&mut model, claim)?;
    }
    let slips = likely_slips(&model, &statements, &final_numbers);
    model.warnings.extend(slips);
    Ok(model)
}

fn no_equation(model: &Model) -> Fault {
    let fault = Fault::new(format!("{} has no equation", model.source.origin));
    for quantity in &model.quantities {
        // `death` is a word, and no rate of an `eath`.
        let is_no_word = |x: &&String| x.chars().count() == 1 || !x.chars().all(char::is_lowercase);
        if let Some(x) = rate_spelling_of(&quantity.name).first().filter(is_no_word) {
            let hint = format!("`{}` is the rate of {x} once that has a start, such as {x}(0) = 1", quantity.name);
            return fault.hint(hint).fix(missing_start(x));
        }
    }
    fault.hint("a model needs a rate and a start, as in x' = -x and x(0) = 1")
}

/// A model that has only its names. Its title is the name of its file, until a statement gives another.
fn empty_model(source: Source, names: Names) -> Model {
    Model {
        title: title_of_file(&source.origin),
        source,
        names,
        paper: String::new(),
        passage: String::new(),
        about: Vec::new(),
        corrections: Vec::new(),
        is_altered: false,
        has_generations: false,
        space: None,
        tilt: None,
        warnings: Vec::new(),
        parameters: Vec::new(),
        states: Vec::new(),
        quantities: Vec::new(),
        series: Vec::new(),
        pulses: Vec::new(),
        populations: Vec::new(),
        theorems: Vec::new(),
        assumptions: Vec::new(),
        bounds: Vec::new(),
        shown_without: Vec::new(),
        rival: None,
        delay: None,
        defaults: Settings::default(),
    }
}

pub(super) fn title_of_file(path: &str) -> String {
    Path::new(path).file_name().unwrap_or_default().display().to_string()
}
