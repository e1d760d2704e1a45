//! What changes at a threshold of a slider, and what a scan could not settle.

use super::headline::ruling_words;
use crate::analysis::{Crossing, CrossingKind, Ruling, Scan, Sought};
use crate::base::listed;
use crate::base::numbers::brief;
use crate::model::Model;

pub(crate) fn meaning(model: &Model, crossing: &Crossing) -> String {
    let change = match crossing.change {
        CrossingKind::Flip(is_above) if crossing.is_of_rest => {
            let side = if is_above { "above" } else { "below" };
            format!("{side} this, an equilibrium gives way to a cycle of two generations")
        }
        change => what_changes(model, change),
    };
    match crossing.also {
        Some((population, ruling)) => {
            format!("{change}; {}", verdict_above(&model.populations[population].in_a_sentence(), ruling))
        }
        None => change,
    }
}

fn verdict_above(name: &str, ruling: Ruling) -> String {
    match ruling {
        Ruling::DependsOnStart => format!("above this, the fate of {name} depends on the start"),
        _ => format!("above this, {name} {}", ruling_words(ruling)),
    }
}

fn what_changes(model: &Model, change: CrossingKind) -> String {
    let name = |population: usize| model.populations[population].in_a_sentence();
    match change {
        CrossingKind::Theorem(population, [_, Some(above)]) => {
            format!("above this, a theorem proves that {} {}", name(population), above.verb(false))
        }
        CrossingKind::Theorem(population, [below, None]) => {
            let verb = below.map_or("", |fate| fate.verb(false));
            format!("below this, a theorem proves that {} {verb}", name(population))
        }
        CrossingKind::Invasion(population, true) => format!("above this, {} grows when rare", name(population)),
        CrossingKind::Invasion(population, false) => format!("above this, {} shrinks when rare", name(population)),
        CrossingKind::Hopf(true) => "above this, an equilibrium gives way to cycles".to_owned(),
        CrossingKind::Hopf(false) => "below this, an equilibrium gives way to cycles".to_owned(),
        CrossingKind::Fold { of_cycles: false, exist_above: true } => {
            "a tipping point: two equilibria meet, and are gone below this".to_owned()
        }
        CrossingKind::Fold { of_cycles: false, exist_above: false } => {
            "a tipping point: two equilibria meet, and are gone above this".to_owned()
        }
        CrossingKind::Fold { of_cycles: true, exist_above: true } => {
            "a tipping point: two cycles meet, and are gone below this".to_owned()
        }
        CrossingKind::Fold { of_cycles: true, exist_above: false } => {
            "a tipping point: two cycles meet, and are gone above this".to_owned()
        }
        CrossingKind::Flip(true) => "above this, a cycle takes twice as long to repeat".to_owned(),
        CrossingKind::Flip(false) => "below this, a cycle takes twice as long to repeat".to_owned(),
        CrossingKind::Fate(population, [_, above]) => verdict_above(&name(population), above),
    }
}

/// A sentence for each thing that `scan` could not settle. `name` is that of its slider.
pub(crate) fn unsettled(scan: &Scan, name: &str) -> Vec<String> {
    let sought = |sought: &Sought| match sought {
        Sought::Theorems => "the edges of the theorems",
        Sought::Invasions => "invasion thresholds",
        Sought::Branches => "folds, Hopf points and doublings",
        Sought::Fates => "other changes of the verdict",
    };
    let mut sentences = Vec::new();
    if !scan.unfinished.is_empty() {
        let missing: Vec<&str> = scan.unfinished.iter().map(sought).collect();
        sentences.push(format!("the search ran out, so these may be incomplete: {}", listed(&missing)));
    }
    match scan.unknown_at[..] {
        [] => {}
        [value] => sentences.push(format!("a verdict is unknown at {name} = {}", brief(value, 4))),
        [first, .., last] => sentences.push(format!(
            "a verdict is unknown at {} values of {name}, from {} to {}",
            scan.unknown_at.len(),
            brief(first, 4),
            brief(last, 4)
        )),
    }
    sentences
}
