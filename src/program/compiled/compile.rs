//! A model to a [`Program`]: lower its formulas, linearise them if asked, and make the tapes.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::program::{CompiledPulse, Program, Reduction};
use super::space::LoweredSpace;
use crate::base::Fault;
use crate::language::Trigger;
use crate::model::{Expr, Model, Settings, Symbol};
use crate::program::graph::{Graph, Id, Lowering, Spans, TIME};
use crate::program::tape::{SharedParts, Staged, Tape, TapeBuilder};

impl Program {
    pub fn compile(model: &Model, settings: &Settings, extra_outputs: &[Expr]) -> Result<Self, Fault> {
        Ok(LoweredModel::new(model, settings, extra_outputs)?.into_program(settings))
    }

    /// This program with the `held` states kept at 0, and the `rare` ones linearised there. A term that
    /// vanishes with them is dropped, even where its formula would read 0/0.
    pub fn reduced(
        &self,
        model: &Model,
        settings: &Settings,
        held: &[usize],
        rare: &[usize],
    ) -> Result<Arc<Self>, Fault> {
        let key = Reduction { held: held.to_vec(), rare: rare.to_vec() };
        let mut made = self.reductions.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(program) = made.get(&key) {
            return Ok(program.clone());
        }
        let mut lowered = LoweredModel::new(model, settings, &[])?;
        if !held.is_empty() {
            lowered.hold_at_zero(held);
        }
        if !rare.is_empty() {
            lowered.linearise(rare);
        }
        let program = Arc::new(lowered.into_program(settings));
        made.insert(key, program.clone());
        Ok(program)
    }
}

/// A model's graph, and the nodes in it that tapes are to compute.
struct LoweredModel {
    graph: Graph,
    spans: Spans,
    rates: Vec<Id>,
    next_values: Vec<Id>,
    outputs: Vec<Id>,
    /// The conditions of the `when` pulses, in order.
    conditions: Vec<Id>,
    pulses: Vec<LoweredPulse>,
    space: Option<LoweredSpace>,
    tilt: Option<Id>,
}

/// A [`CompiledPulse`] whose values are still nodes.
struct LoweredPulse {
    trigger: Trigger<Id>,
    states: Vec<usize>,
    values: Vec<Id>,
}

impl LoweredModel {
    fn new(model: &Model, settings: &Settings, extra_outputs: &[Expr]) -> Result<Self, Fault> {
        let mut lowering = Lowering::new(model, settings);
        let rates = lowering.changes(model.states.iter().map(|state| &state.rate).enumerate());

        let stepped_states = model.states.iter().filter(|_| model.has_generations);
        let next_values = lowering.changes(stepped_states.map(|state| state.next_value()).enumerate());
        let series: Vec<Expr> = model.series.iter().map(|series| Expr::Read(series.source)).collect();
        let delayed_states = model.delay.iter().flat_map(|delay| &delay.states);
        let outputs = lowering.all(series.iter().chain(delayed_states).chain(extra_outputs));

        let mut conditions = Vec::new();
        let mut pulses = Vec::new();
        for pulse in &model.pulses {
            let trigger = lower_trigger(&mut lowering, &pulse.trigger, &mut conditions);
            let states = pulse.assignments.iter().map(|(state, _)| *state).collect();
            let values = lowering.changes(pulse.assignments.iter().map(|(state, value)| (*state, value)));
            pulses.push(LoweredPulse { trigger, states, values });
        }

        let space = model.space.as_ref().map(|space| LoweredSpace::new(&mut lowering, space));
        let tilt = model.tilt.map(|parameter| lowering.now(&Expr::Read(Symbol::Parameter(parameter))));
        let (graph, spans) = lowering.finish()?;
        let mut lowered = Self { graph, spans, rates, next_values, outputs, conditions, pulses, space, tilt };
        if lowered.space.is_some() {
            lowered.share_out_jumps_in_space();
        }
        Ok(lowered)
    }

    fn share_out_jumps_in_space(&mut self) {
        let assignments = self.pulses.iter_mut().map(|pulse| &mut pulse.values);
        for formulas in [&mut self.rates, &mut self.next_values].into_iter().chain(assignments) {
            *formulas = self.graph.with_ramps_in_space(formulas);
        }
    }

    /// The `held` states never change, and the others get what is left of their equations with those at 0.
    fn hold_at_zero(&mut self, held: &[usize]) {
        let duals = self.graph.linearise(held, None, &mut self.spans);
        let zero = self.graph.number(0.0);
        self.replace_formulas(
            |state, id| if state.is_some_and(|state| held.contains(&state)) { zero } else { duals[id].base },
        );
    }

    /// The `rare` states get the linear part of their equations, and the others what is left with those at 0.
    fn linearise(&mut self, rare: &[usize]) {
        let duals = self.graph.linearise(rare, self.tilt, &mut self.spans);
        self.replace_formulas(|state, id| {
            if state.is_some_and(|state| rare.contains(&state)) { duals[id].tangent } else { duals[id].base }
        });
    }

    /// `replacement` gets the state that a formula changes, if it changes one, and the formula's node.
    fn replace_formulas(&mut self, replacement: impl Fn(Option<usize>, Id) -> Id) {
        for (state, id) in self.rates.iter_mut().enumerate().chain(self.next_values.iter_mut().enumerate()) {
            *id = replacement(Some(state), *id);
        }
        for pulse in &mut self.pulses {
            for (state, value) in pulse.states.iter().zip(&mut pulse.values) {
                *value = replacement(Some(*state), *value);
            }
        }
        for (state, ends) in self.space.iter_mut().flat_map(|space| space.held.iter_mut().enumerate()) {
            for value in ends.iter_mut().flatten() {
                *value = replacement(Some(state), *value);
            }
        }
        for id in self.conditions.iter_mut().chain(&mut self.outputs) {
            *id = replacement(None, *id);
        }
    }

    fn into_program(mut self, settings: &Settings) -> Program {
        let (ramped_nodes, ramps) = self.graph.with_ramps(&self.rates);
        let mut dynamics = [&self.rates[..], &self.conditions].concat();
        dynamics.extend(self.space.iter().flat_map(|space| space.held.iter().flatten().flatten()));
        let mut space = self.space.map(|space| space.into_program(&mut self.graph, &self.rates));
        let switches = self.graph.switches(&dynamics, TIME);
        let levels = self.graph.levels(&dynamics, TIME);
        let (watched, watched_nodes) = self.graph.watched(&dynamics);

        let mut builder = TapeBuilder::new(&mut self.graph, &self.spans);
        // The rates come first, so that the sites up to here are theirs.
        let rates = builder.tape(&self.rates);
        let ramped_rates = if ramps.is_empty() { Tape::default() } else { builder.tape(&ramped_nodes) };
        let next_values = builder.tape(&self.next_values);
        if let Some(space) = &mut space {
            space.add_tapes(&mut builder);
        }
        builder.mark_echoes();
        let moving_sites = builder.moving_sites();
        let moving_times = builder.times_of(&moving_sites);
        let watched_inputs = builder.tape(&watched_nodes);
        let outputs = builder.tape(&self.outputs);
        let conditions = builder.tape(&self.conditions);
        let mut pulses = Vec::new();
        for LoweredPulse { trigger, states, values } in self.pulses {
            pulses.push(CompiledPulse { trigger, states, values: builder.tape(&values) });
        }
        let SharedParts { setup, integrals, sites } = builder.finish();

        let staged = Staged::new(&self.graph, &rates, &sites);
        if let Some(space) = &mut space {
            space.sort_registers(&self.graph);
        }
        Program {
            graph: self.graph,
            templates: settings.parameters.iter().map(|shape| shape.template()).collect(),
            state_count: self.rates.len(),
            setup,
            rates,
            next_values,
            staged,
            ramped_rates,
            ramps,
            outputs,
            conditions,
            pulses,
            space,
            integrals,
            sites,
            moving_times,
            moving_sites,
            switches,
            watched,
            watched_inputs,
            levels,
            machine_code: OnceLock::new(),
            dependents: OnceLock::new(),
            reductions: Mutex::default(),
        }
    }
}

/// The condition of a `when` is added to `conditions`, and the trigger holds its place there.
fn lower_trigger(lowering: &mut Lowering<'_>, trigger: &Trigger<Expr>, conditions: &mut Vec<Id>) -> Trigger<Id> {
    match trigger {
        Trigger::Every { period, from, to } => {
            let period = lowering.now(period);
            let from = from.as_ref().map(|from| lowering.now(from));
            let to = to.as_ref().map(|to| lowering.now(to));
            Trigger::Every { period, from, to }
        }
        Trigger::At(times) => Trigger::At(lowering.all(times.iter())),
        Trigger::When(condition) => {
            conditions.push(lowering.now(condition));
            Trigger::When(conditions.len() - 1)
        }
    }
}
