//! The populations of a model that names none: the smallest sets of variables that stay at 0.

use crate::base::listed;
use crate::eval::constants;
use crate::model::{Model, Population};
use crate::program::Program;

/// The search takes the cube of this.
const MOST_STATES: usize = 16;

pub(crate) fn unnamed_populations(model: &Model) -> Vec<Population> {
    let Some(program) =
        Program::compile(model, &model.defaults, &[]).ok().filter(|_| model.states.len() <= MOST_STATES)
    else {
        return Vec::new();
    };
    let registers = constants(&program, &model.defaults);
    // The largest part of `states` that stays at 0.
    let core = |mut states: Vec<usize>| {
        while let Some(leaving) = program.leaving_zero(&states, &registers) {
            states.retain(|state| *state != leaving);
        }
        states
    };
    let all = core((0..model.states.len()).collect());
    let smallest_with = |member: &usize| {
        all.iter().fold(all.clone(), |set, other| {
            Some(core(set.iter().copied().filter(|state| state != other).collect()))
                .filter(|less| less.contains(member))
                .unwrap_or(set)
        })
    };
    let mut sets: Vec<Vec<usize>> = all.iter().map(smallest_with).collect();
    sets.sort();
    sets.dedup();
    let is_smallest = |set: &&Vec<usize>| {
        !sets.iter().any(|other| other.len() < set.len() && other.iter().all(|state| set.contains(state)))
    };
    let population = |states: &Vec<usize>| {
        let names: Vec<&str> = states.iter().map(|state| model.states[*state].name.as_str()).collect();
        let variables = states.iter().map(|state| model.series_of_state(*state)).collect();
        Population { name: format!("population of {}", listed(&names)), is_unnamed: true, variables, births: None }
    };
    sets.iter().filter(is_smallest).map(population).collect()
}
