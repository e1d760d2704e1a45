//! The search for equilibria: on each face, Newton's method from guesses that spread over the scales.

use super::equilibrium::{Equilibrium, NoEquilibria};
use super::newton::{RestEquations, rest_from};
use super::patterns::fastest_wave;
use super::spectrum::{Spectrum, Tendency};
use crate::analysis::algebra::null_space;
use crate::analysis::effort::Effort;
use crate::analysis::setup::Setup;
use crate::analysis::system::{Face, NoLateForm, System, lineages, without};
use crate::base::{Fault, KeepGoing};
use crate::program::{GridOp, Program};

/// Past this, one characteristic equation could take seconds.
pub(in crate::analysis) const MOST_STATES: usize = 100;
/// Up to this many states or lineages, every choice of those that are 0 is tried.
const MOST_FOR_ALL_CHOICES: usize = 8;
/// Two rests whose states all agree to this share are the same.
const SAME_REST: f64 = 1e-6;
/// How far beyond its scale a lone state's rate is searched for a change of sign, in its logarithm.
const SIGN_MARGIN: f64 = 7.0;

/// A state at rest, on its face.
pub(in crate::analysis) struct Rest {
    pub face: Face,
    pub state: Vec<f64>,
    pub is_one_of_many: bool,
}

fn is_uneven(program: &Program) -> bool {
    program.reads_place() || program.may_leak() || program.has_grid_op(GridOp::Gradient)
}

fn objection(setup: &Setup) -> Option<NoEquilibria> {
    let Setup { model, settings, .. } = setup;
    match model.parameters.iter().zip(&settings.parameters).find(|(_, shape)| shape.constant().is_none()) {
        Some((parameter, _)) => Some(NoEquilibria::VaryingParameter(parameter.name.clone())),
        None if !model.pulses.is_empty() => Some(NoEquilibria::Pulses),
        None if is_uneven(&setup.program) => Some(NoEquilibria::UnevenSpace),
        None if !setup.is_autonomous() => Some(NoEquilibria::EquationsReadTime),
        None if model.states.len() > MOST_STATES => Some(NoEquilibria::TooManyStates { most: MOST_STATES }),
        None if setup.dynamics().nests_too_deep() => {
            Some(NoEquilibria::Failed(Fault::new("the integrals nest too deep to seek equilibria")))
        }
        None if setup.dynamics().has_growing_delay() => Some(NoEquilibria::GrowingDelay),
        None => None,
    }
}

/// Those with no negative variable and the start's totals, the most populous first.
pub(crate) fn equilibria(setup: &Setup, keep_going: KeepGoing<'_>) -> Result<Vec<Equilibrium>, NoEquilibria> {
    if let Some(why) = objection(setup) {
        return Err(why);
    }
    let system = System::new(setup).map_err(|why| match why {
        NoLateForm::Failed(fault) => NoEquilibria::Failed(fault),
        NoLateForm::Unsettled(_) => NoEquilibria::EquationsReadTime,
    })?;
    let variables = setup.model.variables().len();
    let found = rests(&system, Effort::Full, keep_going)
        .into_iter()
        .take_while(|_| keep_going())
        .map(|rest| describe(&system, &rest));
    Ok(found.filter(|found| found.values[..variables].iter().all(|value| *value >= 0.0)).collect())
}

fn describe(system: &System, rest: &Rest) -> Equilibrium {
    let mut steady = rest.face.dynamics.steady();
    steady.rates(0.0, &rest.state);
    let mixed = Spectrum::new(system, &system.dynamics, &rest.state, &system.states());
    let wave = if mixed.tendency == Tendency::Unstable { None } else { fastest_wave(system, &rest.state) };
    let (spectrum, pattern) = wave.map_or((mixed, None), |(spectrum, pattern)| (spectrum, Some(pattern)));
    Equilibrium {
        values: steady.outputs()[..system.setup.model.series.len()].to_vec(),
        spectrum,
        pattern,
        is_one_of_many: rest.is_one_of_many,
    }
}

/// The rests on every face that is tried, the most populous first.
pub(in crate::analysis) fn rests(system: &System, effort: Effort, keep_going: KeepGoing<'_>) -> Vec<Rest> {
    let visited = visited(system, effort);
    let faces = choices_of_absent(system)
        .into_iter()
        .take_while(|_| keep_going())
        .filter_map(|absent| system.face(&absent).ok());
    faces.flat_map(|face| rests_on(system, &face, visited.as_deref(), effort)).collect()
}

/// Sets of states that stay at 0, the smallest first.
fn choices_of_absent(system: &System) -> Vec<Vec<usize>> {
    let states = system.states();
    let lineages = lineages(&system.dynamics, states.len());
    let mut choices = Vec::new();
    if states.len() <= MOST_FOR_ALL_CHOICES {
        choices.extend(unions(&states.iter().map(|state| vec![*state]).collect::<Vec<_>>()));
    } else {
        // What a lineage feeds may go with it, or stay.
        let fed = without(&states, &lineages.concat());
        let mut losses = vec![Vec::new(), lineages.concat()];
        if lineages.len() <= MOST_FOR_ALL_CHOICES {
            losses = unions(&lineages);
        } else {
            losses.extend(lineages.iter().flat_map(|lineage| [lineage.clone(), without(&lineages.concat(), lineage)]));
        }
        choices.extend(losses.iter().map(|lost| [&lost[..], &fed].concat()));
        choices.extend(losses);
        choices.push(states.clone());
    }
    for choice in &mut choices {
        choice.sort_unstable();
        choice.dedup();
        *choice = system.dynamics.part_kept_at_zero(choice);
    }
    choices.sort_by(|a, b| a.len().cmp(&b.len()).then(a.cmp(b)));
    choices.dedup();
    choices
}

/// The union of each choice of `sets`.
pub(in crate::analysis) fn unions(sets: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let union = |choice: usize| {
        let chosen = sets.iter().enumerate().filter(|(index, _)| choice >> index & 1 == 1);
        let mut states: Vec<usize> = chosen.flat_map(|(_, set)| set).copied().collect();
        states.sort_unstable();
        states.dedup();
        states
    };
    (0..1usize << sets.len()).map(union).collect()
}

fn rests_on(system: &System, face: &Face, visited: Option<&[f64]>, effort: Effort) -> Vec<Rest> {
    let present = without(&system.states(), &face.absent);
    let mut guesses = match present[..] {
        [] => vec![system.sample(0, &face.absent)],
        [alone] if system.totals.is_empty() => sign_changes(system, face, alone, effort),
        _ => (0..count_of_guesses(present.len(), effort)).map(|index| system.sample(index, &face.absent)).collect(),
    };
    if let Some(visited) = visited.filter(|visited| present.iter().all(|state| visited[*state] > 0.0)) {
        guesses.push(
            (0..visited.len()).map(|state| if present.contains(&state) { visited[state] } else { 0.0 }).collect(),
        );
    }
    let mut found: Vec<Rest> = Vec::new();
    for guess in guesses {
        let Some(state) = rest_from(system, &face.dynamics, guess, &present) else {
            continue;
        };
        let is_one_of_many = !present.is_empty() && is_degenerate(system, face, &state, &present);
        let is_same = |known: &Rest| {
            (known.is_one_of_many && is_one_of_many)
                || known.state.iter().zip(&state).all(|(a, b)| (a - b).abs() <= SAME_REST * a.max(*b))
        };
        if !found.iter().any(is_same) {
            found.push(Rest { face: face.clone(), state, is_one_of_many });
        }
    }
    found
}

/// Newton's method grows dear with the unknowns, so many of them get fewer guesses.
fn count_of_guesses(unknowns: usize, effort: Effort) -> usize {
    const FEW_UNKNOWNS: usize = 8;
    let all = effort.budget().guesses;
    (all * FEW_UNKNOWNS.pow(3) / unknowns.pow(3)).clamp(1, all)
}

/// Whether the equations of a rest leave some direction free.
fn is_degenerate(system: &System, face: &Face, state: &[f64], present: &[usize]) -> bool {
    /// A row that is smaller is rounding.
    const FAINT: f64 = 1e-11;
    let mut slopes = RestEquations::new(system, &face.dynamics, state, present).slopes;
    for mut row in slopes.row_iter_mut() {
        row /= if row.amax() > FAINT { row.amax() } else { 1.0 };
    }
    !null_space(slopes).is_empty()
}

/// The average of a short run's second half, which is near an equilibrium that it settles on or circles.
fn visited(system: &System, effort: Effort) -> Option<Vec<f64>> {
    let steps = effort.budget().trial_run_steps;
    let mut run = system.run(&system.setup.program, &system.own_start, Effort::Glance.budget().tolerance).ok()?;
    let mut sum = vec![0.0; run.state().len()];
    let mut length = 0.0;
    for step in 0..steps {
        if run.is_done() || run.work() > effort.budget().work_on_a_run || run.advance().is_err() {
            return Some(run.state().to_vec());
        }
        let weight = if 2 * step < steps { 0.0 } else { run.time() - run.step_start() };
        for (sum, value) in sum.iter_mut().zip(run.state()) {
            *sum += weight * value;
        }
        length += weight;
    }
    (length > 0.0).then(|| sum.into_iter().map(|sum| sum / length).collect())
}

/// Where the rate of a state that is alone changes its sign or comes near to it, over all its range.
fn sign_changes(system: &System, face: &Face, alone: usize, effort: Effort) -> Vec<Vec<f64>> {
    const BISECTIONS: usize = 12;
    let mut steady = face.dynamics.steady();
    let state = |log: f64| {
        system.states().iter().map(|index| if *index == alone { log.exp() } else { 0.0 }).collect::<Vec<_>>()
    };
    let mut per_head = |log: f64| steady.rates(0.0, &state(log))[alone].value / log.exp();
    let scale = system.scale(alone);
    let stride = effort.budget().sign_stride;
    let count = ((scale.ceiling - scale.floor + 2.0 * SIGN_MARGIN) / stride) as usize;
    let logs: Vec<f64> = (0..=count).map(|index| scale.floor - SIGN_MARGIN + index as f64 * stride).collect();
    let rates: Vec<f64> = logs.iter().map(|log| per_head(*log)).collect();

    // Beyond the ends, Newton's method follows the rate on.
    let mut guesses = vec![logs[0], scale.centre, logs[count]];
    for index in 1..=count {
        let grows_below = rates[index - 1] > 0.0;
        if grows_below != (rates[index] > 0.0) {
            let mut log = logs[index - 1];
            for halvings in 1..=BISECTIONS {
                let further = log + stride * 0.5f64.powi(halvings as i32);
                if (per_head(further) > 0.0) == grows_below {
                    log = further;
                }
            }
            guesses.push(log);
        } else if index < count && rates[index].abs() < rates[index - 1].abs().min(rates[index + 1].abs()) {
            // Two rests that are about to meet may lie within one stride.
            guesses.extend([logs[index - 1], logs[index + 1]]);
        }
    }
    guesses.into_iter().map(state).collect()
}
