//! All the tapes and formulas that a run of a model needs.

use std::any::Any;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::space::SpaceProgram;
use crate::language::Trigger;
use crate::model::{Formula, Reading, Settings};
use crate::program::graph::{Graph, Id, Node, Ramp};
use crate::program::tape::{Integral, Site, Staged, Tape};

#[derive(Debug)]
pub(crate) struct Program {
    pub(super) graph: Graph,
    /// What each parameter's course was compiled from.
    pub(super) templates: Vec<Formula>,
    pub state_count: usize,
    /// Computes what depends on the sliders alone.
    pub setup: Tape,
    pub rates: Tape,
    /// Each state in the next generation. It is empty for a model with rates.
    pub next_values: Tape,
    /// The rates once more, in the form that a step computes fastest.
    pub staged: Option<Staged>,
    /// The rates for a run that is trapped on a jump.
    pub ramped_rates: Tape,
    pub ramps: Vec<Ramp>,
    /// The model's series, then each state at the model's delay, then the extra formulas asked for.
    pub outputs: Tape,
    /// The conditions of the `when` pulses, in order.
    pub conditions: Tape,
    pub pulses: Vec<CompiledPulse>,
    pub space: Option<SpaceProgram>,
    pub integrals: Vec<Integral>,
    pub sites: Vec<Site>,
    /// The times of the [`Self::moving_sites`].
    pub moving_times: Tape,
    /// The sites that the rates read at a delay that is not constant.
    pub moving_sites: Vec<usize>,
    /// Formulas in t and registers that change where the rates or conditions jump or kink.
    pub switches: Vec<Formula>,
    /// Like [`Self::switches`], for the jumps and kinks that depend on the state.
    pub watched: Vec<Formula>,
    /// Computes the registers in [`Self::watched`] that change.
    pub watched_inputs: Tape,
    /// Formulas in t and registers that rise and fall with any sharp but smooth part of the rates.
    pub levels: Vec<Formula>,
    /// The solver's machine code for a step, which is shared by all runs of this program.
    pub machine_code: OnceLock<Box<dyn Any + Send + Sync>>,
    pub(super) dependents: OnceLock<Dependents>,
    /// The programs that [`Self::reduced`] has made so far.
    pub(super) reductions: Mutex<HashMap<Reduction, Arc<Program>>>,
}

/// A rate, an assignment of a pulse or a boundary, with the state that it changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub state: usize,
    pub value: Id,
    /// That of its pulse, if this waits for one.
    pub condition: Option<Id>,
}

/// What must be looked at again once a node's value is no longer known.
#[derive(Debug)]
pub(super) struct Dependents {
    pub users: Vec<Vec<Id>>,
    pub changes: Vec<Vec<Change>>,
    /// The nodes that read each state.
    pub reads: Vec<Vec<Id>>,
}

/// The states that a reduced program holds at 0, and those that it linearises there.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Reduction {
    pub held: Vec<usize>,
    pub rare: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct CompiledPulse {
    /// Registers that the setup fills. A `When` holds its place among the conditions instead.
    pub trigger: Trigger<Id>,
    /// The states that it sets.
    pub states: Vec<usize>,
    /// Computes their new values.
    pub values: Tape,
}

impl Program {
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
            Node::Time
            | Node::Place
            | Node::Grid(..)
            | Node::State(_)
            | Node::Width(_)
            | Node::Dummy(_)
            | Node::Past { .. }
            | Node::Unary(..)
            | Node::Binary(..)
            | Node::If(..)
            | Node::Sampled(..)
            | Node::Integral(_) => 0.0,
        };
        self.graph.nodes().iter().map(value).collect()
    }
}
