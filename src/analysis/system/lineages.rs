//! Which states can be missing, and which of those can only come back together.

use crate::analysis::setup::Setup;
use crate::base::listed;
use crate::eval::Dynamics;
use crate::language::Binary;
use crate::model::{Expr, Model, Population, Symbol};
use crate::program::Program;

/// Up to this many states, lineages that share a state are all found.
const MOST_FOR_OVERLAPS: usize = 60;
/// Up to this many, each is tried for a fixed harvest.
const MOST_FOR_HARVESTS: usize = 200;
/// A list of no more than this is searched faster than it is sorted.
const SHORT_LIST: usize = 16;

/// `all` but for those in `left_out`.
pub(in crate::analysis) fn without(all: &[usize], left_out: &[usize]) -> Vec<usize> {
    if left_out.len() <= SHORT_LIST {
        return all.iter().copied().filter(|state| !left_out.contains(state)).collect();
    }
    let mut sorted = left_out.to_vec();
    sorted.sort_unstable();
    all.iter().copied().filter(|state| sorted.binary_search(state).is_err()).collect()
}

/// The smallest sets of states that stay at 0, in order.
pub(in crate::analysis) fn lineages(dynamics: &Dynamics, count: usize) -> Vec<Vec<usize>> {
    let largest = dynamics.zero_set(&Vec::from_iter(0..count));
    let all = largest.states();
    let mut sets = Vec::new();
    let mut is_placed = vec![false; count];
    for &member in &all {
        if is_placed[member] && count > MOST_FOR_OVERLAPS {
            continue;
        }
        // All are let in that can be, without bringing the member back.
        let mut set = largest.clone();
        let mut must_stay = vec![false; count];
        must_stay[member] = true;
        for &other in &all {
            must_stay[other] = !set.release(other, |state| must_stay[state]);
        }
        // The rest holds no smaller set, if the member brings all of it back too.
        let states = set.states();
        set.release(member, |_| false);
        if set.states().is_empty() {
            states.iter().for_each(|state| is_placed[*state] = true);
            sets.push(states);
        }
    }
    sets.sort();
    sets.dedup();
    sets
}

/// Parts `absent`, which stays at 0, into *blocks* whose members all feed each other, such as the stages of one species.
pub(in crate::analysis) fn blocks(dynamics: &Dynamics, absent: &[usize]) -> Vec<Vec<usize>> {
    let all = dynamics.zero_set(absent);
    let fed_by = |state: &usize| {
        let mut rest = all.clone();
        rest.release(*state, |_| false);
        absent.iter().map(|other| !rest.has(*other)).collect()
    };
    let feeds: Vec<Vec<bool>> = absent.iter().map(fed_by).collect();
    let block_of = |own: usize| {
        let mutual = (0..absent.len()).filter(|other| feeds[own][*other] && feeds[*other][own]);
        mutual.map(|other| absent[other]).collect()
    };
    let mut blocks: Vec<Vec<usize>> = (0..absent.len()).map(block_of).collect();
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
    let Some(dynamics) = dynamics_of(model) else {
        return Vec::new();
    };
    let mut sets = lineages(&dynamics, count);
    let mut later = model.clone();
    later.pulses.retain(|pulse| !pulse.trigger.has_last_time());
    if later.pulses.len() < model.pulses.len() {
        let mut brought_in = dynamics_of(&later).map(|dynamics| lineages(&dynamics, count)).unwrap_or_default();
        brought_in.retain(|set| !sets.contains(set));
        sets.extend(brought_in);
    }
    for state in (0..count).filter(|_| count <= MOST_FOR_HARVESTS) {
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
        let variables: Vec<usize> = states.iter().map(|state| model.series_of_state(*state)).collect();
        let names = model.names_in_brief(&variables);
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        Population { name: format!("population of {}", listed(&names)), is_unnamed: true, variables, births: None }
    };
    sets.iter().map(population).collect()
}

/// Whether the equations go on taking from a population that has reached 0, at time `t` and beside the others in `state`.
pub(in crate::analysis) fn is_overdrawn(setup: &Setup, population: usize, t: f64, state: &[f64]) -> bool {
    let states = setup.model.states_of(population);
    gains_at_zero(&setup.dynamics(), setup.model.pulses.len(), &states, t, state).iter().any(|gain| *gain < 0.0)
}
