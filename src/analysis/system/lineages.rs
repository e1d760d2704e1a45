//! Which states can be missing, and which of those can only come back together.

use crate::analysis::setup::Setup;
use crate::base::listed;
use crate::eval::Dynamics;
use crate::language::Binary;
use crate::model::{Expr, Model, Population, Symbol};
use crate::program::Program;

/// The search for lineages takes the cube of this.
const MOST_STATES: usize = 60;

/// `all` but for those in `left_out`.
pub(in crate::analysis) fn without(all: &[usize], left_out: &[usize]) -> Vec<usize> {
    all.iter().copied().filter(|state| !left_out.contains(state)).collect()
}

/// The smallest sets of states that stay at 0, in order. `None` if the model is too large to tell.
pub(in crate::analysis) fn lineages(dynamics: &Dynamics, count: usize) -> Option<Vec<Vec<usize>>> {
    if count > MOST_STATES {
        return None;
    }
    let all = dynamics.part_kept_at_zero(&Vec::from_iter(0..count));
    let mut sets = Vec::new();
    for member in &all {
        let mut set = all.clone();
        for other in &all {
            if other != member && set.contains(other) {
                let less = dynamics.part_kept_at_zero(&without(&set, &[*other]));
                if less.contains(member) {
                    set = less;
                }
            }
        }
        sets.push(set);
    }
    sets.sort();
    sets.dedup();
    let holds_another =
        |set: &Vec<usize>| sets.iter().any(|other| other.len() < set.len() && without(other, set).is_empty());
    Some(sets.iter().filter(|set| !holds_another(set)).cloned().collect())
}

/// Parts `absent`, which stays at 0, into *blocks* whose members all feed each other, such as the stages of one species.
pub(in crate::analysis) fn blocks(dynamics: &Dynamics, absent: &[usize]) -> Vec<Vec<usize>> {
    let fed_by = |state: &usize| without(absent, &dynamics.part_kept_at_zero(&without(absent, &[*state])));
    let reaches: Vec<Vec<usize>> = absent.iter().map(fed_by).collect();
    let block_of = |(state, reach): (&usize, &Vec<usize>)| {
        let mutual = absent.iter().zip(&reaches).filter(|(other, back)| reach.contains(other) && back.contains(state));
        mutual.map(|(other, _)| *other).collect()
    };
    let mut blocks: Vec<Vec<usize>> = absent.iter().zip(&reaches).map(block_of).collect();
    blocks.sort();
    blocks.dedup();
    blocks
}

/// What `states` together gain while they are at 0 and the others are as in `around`: by the rates, and by each pulse.
pub(super) fn gains_at_zero(dynamics: &Dynamics, pulses: usize, states: &[usize], t: f64, around: &[f64]) -> Vec<f64> {
    let mut state = around.to_vec();
    for index in states {
        state[*index] = 0.0;
    }
    let mut steady = dynamics.steady();
    let rates = steady.rates(t, &state);
    let mut gains = vec![states.iter().map(|index| rates[*index].value).sum()];
    for pulse in 0..pulses {
        gains.push(
            steady.pulse(pulse).iter().filter(|(index, _)| states.contains(index)).map(|(_, after)| after.value).sum(),
        );
    }
    gains
}

/// Whether `gains` take something away, and never add anything.
pub(super) fn is_harvest(gains: &[f64]) -> bool {
    gains.iter().all(|gain| *gain <= 0.0) && gains.iter().any(|gain| *gain < 0.0)
}

/// Whether a state is a share of a whole: its rate has the factor `1 - x`, and so is 0 at 1.
pub(super) fn is_share(model: &Model, dynamics: &Dynamics, state: usize, around: &[f64]) -> bool {
    let rest_of_whole = Expr::Binary(Binary::Sub, Box::new([Expr::Number(1.0), Expr::Read(Symbol::State(state))]));
    let mut formulas =
        std::iter::once(&model.states[state].rate).chain(model.quantities.iter().map(|quantity| &quantity.formula));
    if !formulas.any(|formula| formula.any(&|part| *part == rest_of_whole)) {
        return false;
    }
    let mut whole = around.to_vec();
    whole[state] = 1.0;
    !dynamics.has_memory() && model.pulses.is_empty() && dynamics.rates_at_rest(0.0, &whole)[state] == 0.0
}

/// The populations of a model that names none: its lineages, then those that only a single pulse brings in, and
/// then each state that a fixed amount is taken from.
pub(crate) fn unnamed_populations(model: &Model) -> Vec<Population> {
    let count = model.states.len();
    let dynamics_of = |model: &Model| {
        Some(Dynamics::new(model, &Program::compile(model, &model.defaults, &[]).ok()?.into(), &model.defaults))
    };
    let Some(dynamics) = dynamics_of(model).filter(|_| count <= MOST_STATES) else {
        return Vec::new();
    };
    let mut sets = lineages(&dynamics, count).unwrap_or_default();
    let mut later = model.clone();
    later.pulses.retain(|pulse| !pulse.trigger.has_last_time());
    if later.pulses.len() < model.pulses.len() {
        let mut brought_in = dynamics_of(&later).and_then(|dynamics| lineages(&dynamics, count)).unwrap_or_default();
        brought_in.retain(|set| !sets.contains(set));
        sets.extend(brought_in);
    }
    for state in 0..count {
        let gains_among = |others: f64| {
            let at = |t: f64| gains_at_zero(&dynamics, model.pulses.len(), &[state], t, &vec![others; count]);
            [0.0, 0.3, 1.7].map(at).concat()
        };
        let gains = gains_among(1.0);
        if is_harvest(&gains) && gains == gains_among(2.0) && !sets.contains(&vec![state]) {
            sets.push(vec![state]);
        }
    }
    let population = |states: &Vec<usize>| {
        let names: Vec<&str> = states.iter().map(|state| model.states[*state].name.as_str()).collect();
        let variables = states.iter().map(|state| model.series_of_state(*state)).collect();
        Population { name: format!("population of {}", listed(&names)), is_unnamed: true, variables, births: None }
    };
    sets.iter().map(population).collect()
}

/// Whether the equations go on taking from a population that has reached 0, at time `t` and beside the others in `state`.
pub(in crate::analysis) fn is_overdrawn(setup: &Setup, population: usize, t: f64, state: &[f64]) -> bool {
    let states = setup.model.states_of(population);
    gains_at_zero(&setup.dynamics(), setup.model.pulses.len(), &states, t, state).iter().any(|gain| *gain < 0.0)
}
