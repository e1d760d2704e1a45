//! The speed at which a population spreads through an endless habitat that is the same everywhere.
//!
//! A front is *pulled* by the few ahead of it, at the speed that `linear` finds, unless those behind *push* it
//! faster, as under an Allee effect. That speed only a run can give, which `front` makes.

mod front;
mod linear;

use std::sync::Arc;

use super::effort::Effort;
use super::setup::{Setup, constant_start};
use super::system::{System, Transient};
use crate::model::Model;
use crate::program::GridOp;

/// A run must be faster than the linear speed by this factor, which its grid and its tolerance cannot explain.
const SURELY_PUSHED: f64 = 1.005;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spread {
    /// In the direction in which it is faster.
    Speed(f64),
    /// Its front stands still or falls back, or it has none.
    NoAdvance,
    /// It could not be found, or the model has no space that is the same everywhere.
    Unknown,
    /// It takes more effort than was given.
    NotSought,
}

impl Spread {
    pub fn speed(self) -> Option<f64> {
        if let Self::Speed(speed) = self { Some(speed) } else { None }
    }
}

/// Whether the equations are the same everywhere, and nothing acts at any distance.
pub(crate) fn can_have_fronts(setup: &Setup) -> bool {
    setup.model.space.is_some() && !setup.program.reads_place() && !setup.program.has_grid_op(GridOp::Average)
}

pub(super) fn spread(setup: &Setup, population: usize, effort: Effort) -> Spread {
    if !can_have_fronts(setup) {
        return Spread::Unknown;
    }
    if effort < Effort::Survey {
        return Spread::NotSought;
    }
    let states = setup.model.states_of(population);
    let system = System::new(setup).ok().filter(|system| system.transient != Transient::Endless);
    system.and_then(|system| fastest_front(&system, &states, effort)).unwrap_or(Spread::Unknown)
}

fn fastest_front(system: &System, states: &[usize], effort: Effort) -> Option<Spread> {
    let setup = &system.setup;
    let mut mixed = Model::clone(&setup.model);
    mixed.space = None;
    let mut settings = setup.settings.clone();
    settings.cells = None;
    // A start that reads the place has no meaning where all is mixed.
    for (initial, mean) in settings.initial.iter_mut().zip(&system.own_start.state) {
        *initial = constant_start(*mean);
    }
    let mixed = Setup::new(&Arc::new(mixed), &settings, None).ok()?;
    if states.is_empty() || !mixed.dynamics().keeps_at_zero(states) {
        return None;
    }
    if !setup.model.moving_states().any(|state| states.contains(&state)) {
        return Some(Spread::NoAdvance);
    }
    let directions: &[f64] = if setup.program.has_grid_op(GridOp::Gradient) { &[1.0, -1.0] } else { &[1.0] };
    let [left, right] = setup.settings.ends_of_space(&setup.model)?;
    let mut fastest = 0.0_f64;
    for direction in directions {
        let pulled = linear::speed(&mixed, states, direction / (right - left), effort)?;
        let pushed = front::speed(system, &mixed, states, *direction);
        fastest = fastest.max(match (pulled, pushed) {
            // A pulled front that was held up may hurry for a while, but it never gets ahead.
            (Some(pulled), Some(run)) if run.late > SURELY_PUSHED * pulled && run.overall > pulled => run.late,
            (Some(pulled), _) => pulled,
            (None, Some(run)) => run.late,
            (None, None) => return None,
        });
    }
    Some(if fastest > 0.0 { Spread::Speed(fastest) } else { Spread::NoAdvance })
}
