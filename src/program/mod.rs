//! A model compiled once for fast evaluation: formulas to a merged graph to flat tapes.
//!
//! Each node of the graph owns a *register*. A *slot* is a register that holds a slider's number,
//! so moving a slider changes numbers only. What depends on slots alone is computed once per run,
//! by the *setup* tape. A *site* is a distinct time at which the past is read.

mod compiled;
mod graph;
mod tape;
#[cfg(test)]
mod tests;

pub(crate) use compiled::timing::Timing;
pub(crate) use graph::dag::Id;
pub(crate) use tape::builder::{Instruction, Tape};
pub(crate) use tape::staged::Staged;

use std::any::Any;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use graph::dag::{Graph, Node};
use graph::lower::Lowering;
pub(crate) use graph::ramps::Ramp;
use graph::tangent::Linearised;
use tape::builder::Emitter;

use crate::base::{Fault, Span};
use crate::language::Trigger;
use crate::model::{Expr, Formula, Model, Reading, Settings};

/// The register of t. The states follow it, and then the slots.
pub(crate) const TIME: Id = 0;

#[derive(Debug)]
pub(crate) struct Program {
    graph: Graph,
    /// What each parameter's course was compiled from.
    templates: Vec<Formula>,
    pub state_count: usize,
    pub setup: Tape,
    pub rates: Tape,
    pub staged: Option<Staged>,
    /// The rates for a run that is trapped on a jump.
    pub ramped_rates: Tape,
    pub ramps: Vec<Ramp>,
    /// The model's series, then each state at the model's delay, then the extra formulas asked for.
    pub outputs: Tape,
    /// The conditions of the `when` pulses, in order.
    pub conditions: Tape,
    pub pulses: Vec<Pulse>,
    pub integrals: Vec<Integral>,
    pub sites: Vec<Site>,
    /// The times of the [`Self::moving_sites`].
    pub moving_times: Tape,
    /// The sites that the rates read at a delay that is not constant.
    pub moving_sites: Vec<usize>,
    /// Formulas in t and registers that change where the rates or conditions jump or kink.
    pub switches: Vec<Formula>,
    /// The same for those that depend on the state, and the registers in them that change.
    pub watched: Vec<Formula>,
    pub watched_inputs: Tape,
    /// Formulas in t and registers that rise and fall with any sharp but smooth part of the rates.
    pub levels: Vec<Formula>,
    /// The solver's machine code for a step, which is shared by all runs of this program.
    pub machine_code: OnceLock<Box<dyn Any + Send + Sync>>,
    /// The linearisations made so far.
    rare: Mutex<HashMap<Vec<usize>, Arc<Program>>>,
}

#[derive(Debug)]
pub(crate) struct Pulse {
    /// Registers that the setup fills. A `When` holds its place among the conditions instead.
    pub trigger: Trigger<Id>,
    pub states: Vec<usize>,
    pub values: Tape,
}

/// The integral of factor · exp(exponent) over the variable in register `dummy`.
#[derive(Debug)]
pub(crate) struct Integral {
    pub dummy: Id,
    /// Gives the factor, then the exponent.
    pub integrand: Tape,
    pub exponent: Tape,
    /// The factor depends on the dummy alone, and the exponent is a function of the dummy plus
    /// one of everything else. So stretches that were integrated once can be used again.
    pub separable: bool,
    pub reads_past: bool,
    /// Like [`Program::switches`] and [`Program::levels`], with the dummy in place of t.
    pub switches: Vec<Formula>,
    pub levels: Vec<Formula>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Site {
    /// The register of the time that is read minus t, if that never changes.
    pub offset: Option<Id>,
    /// The rates read it, so a kink at that time echoes in the solution.
    pub echoes: bool,
    /// It is read from inside an integral, whose limits have sites of their own.
    pub is_inner: bool,
    pub span: Span,
}

impl Program {
    pub fn compile(model: &Model, settings: &Settings, extra_outputs: &[Expr]) -> Result<Self, Fault> {
        Self::build(model, settings, extra_outputs, &[])
    }

    /// This program with the `rare` states linearised at 0. Its outputs are the states.
    pub fn rare(&self, model: &Model, settings: &Settings, rare: &[usize]) -> Result<Arc<Self>, Fault> {
        let mut made = self.rare.lock().unwrap_or_else(PoisonError::into_inner);
        if !made.contains_key(rare) {
            made.insert(rare.to_vec(), Arc::new(Self::build(model, settings, &[], rare)?));
        }
        Ok(made[rare].clone())
    }

    fn build(model: &Model, settings: &Settings, extra_outputs: &[Expr], rare: &[usize]) -> Result<Self, Fault> {
        let mut lowering = Lowering::new(model, settings);
        let mut rates = lowering.all(model.states.iter().map(|state| &state.rate));
        let series: Vec<Expr> = model.series.iter().map(|series| Expr::Read(series.source)).collect();
        let mut outputs =
            lowering.all(series.iter().chain(model.delay.iter().flat_map(|delay| &delay.states)).chain(extra_outputs));
        let mut conditions = Vec::new();
        let mut pulses = Vec::new();
        for pulse in &model.pulses {
            let trigger = match &pulse.trigger {
                Trigger::Every { period, from } => {
                    Trigger::Every { period: lowering.now(period), from: from.as_ref().map(|from| lowering.now(from)) }
                }
                Trigger::At(time) => Trigger::At(lowering.now(time)),
                Trigger::When(condition) => {
                    conditions.push(lowering.now(condition));
                    Trigger::When(conditions.len() - 1)
                }
            };
            let states: Vec<usize> = pulse.assignments.iter().map(|(state, _)| *state).collect();
            pulses.push((trigger, states, lowering.all(pulse.assignments.iter().map(|(_, value)| value))));
        }
        let (mut graph, mut spans) = lowering.finish()?;
        if !rare.is_empty() {
            let Linearised { base, tangent } = graph.linearise(rare, &mut spans);
            let assigned = pulses.iter_mut().flat_map(|(_, states, values)| states.iter().copied().zip(values));
            for (state, id) in rates.iter_mut().enumerate().chain(assigned) {
                *id = if rare.contains(&state) { tangent[*id] } else { base[*id] };
            }
            conditions.iter_mut().for_each(|id| *id = base[*id]);
            outputs = (TIME + 1..=model.states.len()).collect();
        }

        let (ramped_rates, ramps) = graph.with_ramps(&rates);
        let dynamics = [&rates[..], &conditions].concat();
        let (switches, levels) = (graph.switches(&dynamics, TIME), graph.levels(&dynamics, TIME));
        let (watched, inputs) = graph.watched(&dynamics);
        let mut emitter = Emitter::new(&mut graph, &spans);
        let rates_tape = emitter.tape(&rates);
        let ramped_rates = if ramps.is_empty() { Tape::default() } else { emitter.tape(&ramped_rates) };
        let (moving_sites, moving_times) = emitter.mark_echoes();
        let moving_times = emitter.tape(&moving_times);
        let watched_inputs = emitter.tape(&inputs);
        let (outputs, conditions) = (emitter.tape(&outputs), emitter.tape(&conditions));
        let pulses = pulses
            .into_iter()
            .map(|(trigger, states, values)| Pulse { trigger, states, values: emitter.tape(&values) })
            .collect();
        let (setup, integrals, sites) = emitter.finish();
        Ok(Self {
            staged: Staged::new(&graph, &rates_tape, &sites),
            machine_code: Default::default(),
            rare: Mutex::default(),
            graph,
            templates: settings.parameters.iter().map(|shape| shape.template()).collect(),
            state_count: model.states.len(),
            setup,
            rates: rates_tape,
            ramped_rates,
            ramps,
            outputs,
            conditions,
            pulses,
            integrals,
            sites,
            moving_times,
            moving_sites,
            switches,
            levels,
            watched,
            watched_inputs,
        })
    }

    pub fn reading(&self, index: usize) -> &Reading {
        &self.graph.readings[index]
    }

    /// Whether `settings` differ in numbers only from those that this was compiled for.
    pub fn fits(&self, settings: &Settings) -> bool {
        settings.parameters.iter().map(|shape| shape.template()).eq(self.templates.iter().cloned())
    }

    /// The registers before the setup has run: numbers and slots filled in.
    pub fn registers(&self, settings: &Settings) -> Vec<f64> {
        let slots: Vec<f64> = settings.parameters.iter().flat_map(|shape| shape.parts()).copied().collect();
        let value = |node: &Node| match *node {
            Node::Number(bits) => f64::from_bits(bits),
            Node::Slot(index) => slots[index],
            _ => 0.0,
        };
        self.graph.nodes().iter().map(value).collect()
    }
}
