//! What a program in space has besides: its boundaries, how each state moves, and which registers are fields.
//!
//! A *field* is a register with a value for each cell.

use crate::model::Space;
use crate::program::graph::{Graph, Id, Lowering, Needs, Node};
use crate::program::tape::{Tape, TapeBuilder};

#[derive(Debug)]
pub(crate) struct SpaceProgram {
    /// The registers of the left and the right end, which the setup fills.
    pub ends: [Id; 2],
    /// The register of the place.
    pub place: Id,
    pub is_ring: bool,
    /// For each state and each end, the register of the value that it is held at.
    pub held: Vec<[Option<Id>; 2]>,
    /// Computes those values.
    pub boundaries: Tape,
    /// For each state, the register of its coefficient of diffusion, if it diffuses.
    pub diffusivities: Vec<Option<Id>>,
    /// For each state, the register of minus its velocity, if it drifts.
    pub drifts: Vec<Option<Id>>,
    /// Computes those two.
    pub transport: Tape,
    pub is_field: Vec<bool>,
    /// Whether each register keeps its value throughout a run.
    pub is_unchanging: Vec<bool>,
}

/// A [`SpaceProgram`] whose values are still nodes.
pub(super) struct LoweredSpace {
    ends: [Id; 2],
    is_ring: bool,
    pub held: Vec<[Option<Id>; 2]>,
}

impl LoweredSpace {
    pub fn new(lowering: &mut Lowering<'_>, space: &Space) -> Self {
        let held = space.boundaries.iter().map(|ends| ends.each_ref().map(|value| Some(lowering.now(value.as_ref()?))));
        Self { held: held.collect(), ends: space.ends.each_ref().map(|end| lowering.now(end)), is_ring: space.is_ring }
    }

    /// The program without its tapes, for which [`SpaceProgram::add_tapes`] must follow.
    pub fn into_program(self, graph: &mut Graph, rates: &[Id]) -> SpaceProgram {
        let mut diffusivities = Vec::new();
        let mut drifts = Vec::new();
        for (state, rate) in rates.iter().enumerate() {
            let transport = graph.transport(*rate, state);
            let unless_zero = |id: Id| (graph.value(id) != Some(0.0)).then_some(id);
            diffusivities.push(unless_zero(transport.diffusivity));
            drifts.push(unless_zero(transport.drift));
        }
        SpaceProgram {
            ends: self.ends,
            place: graph.add(Node::Place),
            is_ring: self.is_ring,
            held: self.held,
            boundaries: Tape::default(),
            diffusivities,
            drifts,
            transport: Tape::default(),
            is_field: Vec::new(),
            is_unchanging: Vec::new(),
        }
    }
}

impl SpaceProgram {
    pub(super) fn add_tapes(&mut self, builder: &mut TapeBuilder<'_>) {
        let values: Vec<Id> = self.held.iter().flatten().flatten().copied().collect();
        self.boundaries = builder.tape(&values);
        let coefficients: Vec<Id> = self.diffusivities.iter().chain(&self.drifts).flatten().copied().collect();
        self.transport = builder.tape(&coefficients);
    }

    /// It must come last, when the graph is whole.
    pub(super) fn sort_registers(&mut self, graph: &Graph) {
        let ids = 0..graph.nodes().len();
        self.is_field = ids.clone().map(|id| graph.is_field(id)).collect();
        self.is_unchanging = ids.map(|id| graph.needs(id).without(Needs::PLACE) == Needs::NOTHING).collect();
    }
}
