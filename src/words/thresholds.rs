//! What changes at a threshold of a slider.

use crate::analysis::CrossingKind;
use crate::model::Model;

pub(crate) fn meaning(model: &Model, change: CrossingKind) -> String {
    let name = |population: usize| &model.populations[population].name;
    match change {
        CrossingKind::Theorem(population, [_, Some(above)]) => {
            format!("above this, a theorem proves that the {} {}", name(population), above.verb(false))
        }
        CrossingKind::Theorem(population, [below, None]) => {
            let verb = below.map_or("", |fate| fate.verb(false));
            format!("below this, a theorem proves that the {} {verb}", name(population))
        }
        CrossingKind::Invasion(population, true) => format!("above this, the {} grows when rare", name(population)),
        CrossingKind::Invasion(population, false) => format!("above this, the {} shrinks when rare", name(population)),
        CrossingKind::Hopf(true) => "above this, an equilibrium gives way to cycles".to_owned(),
        CrossingKind::Hopf(false) => "below this, an equilibrium gives way to cycles".to_owned(),
    }
}
