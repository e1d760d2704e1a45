//! The parameters as graph nodes: a slot for each part of a shape, and the shape's course over those slots.

use std::collections::HashMap;

use super::dag::Graph;
use super::node::{Id, Node};
use crate::language::Binary;
use crate::model::{Formula, Shape, ShapeKind};

pub(super) struct ParameterNodes<'a> {
    shapes: &'a [Shape],
    /// The slots of each parameter's parts.
    slots: Vec<Vec<Id>>,
    /// The nodes that are a built-in shape which varies, so that their integral has a closed form.
    shaped_reads: HashMap<Id, ShapedRead>,
}

struct ShapedRead {
    parameter: usize,
    time: Id,
}

impl<'a> ParameterNodes<'a> {
    /// Adds the slots to `graph`.
    pub fn new(graph: &mut Graph, shapes: &'a [Shape]) -> Self {
        let mut slots = Vec::new();
        let mut first = 0;
        for shape in shapes {
            let end = first + shape.parts().len();
            slots.push((first..end).map(|slot| graph.add(Node::Slot(slot))).collect());
            first = end;
        }
        Self { shapes, slots, shaped_reads: HashMap::new() }
    }

    /// The value of `parameter` at `time`.
    pub fn read(&mut self, graph: &mut Graph, parameter: usize, time: Id) -> Id {
        let shape = &self.shapes[parameter];
        let id = self.lower(graph, &shape.template(), parameter, time);
        if !matches!(shape.kind(), ShapeKind::Steady | ShapeKind::Formula) {
            self.shaped_reads.insert(id, ShapedRead { parameter, time });
        }
        id
    }

    /// The integral of `body` in closed form, if it is a built-in shape read at `dummy`.
    pub fn integral(&self, graph: &mut Graph, body: Id, dummy: Id, [from, to]: [Id; 2]) -> Option<Id> {
        let parameter = self.shaped_reads.get(&body).filter(|read| read.time == dummy)?.parameter;
        let antiderivative = self.shapes[parameter].antiderivative()?;
        let start = self.lower(graph, &antiderivative, parameter, from);
        let end = self.lower(graph, &antiderivative, parameter, to);
        Some(graph.binary(Binary::Sub, end, start))
    }

    /// A formula whose inputs are the parts of `parameter`.
    fn lower(&self, graph: &mut Graph, formula: &Formula, parameter: usize, time: Id) -> Id {
        let operands: Vec<Id> =
            formula.children().iter().map(|child| self.lower(graph, child, parameter, time)).collect();
        match formula {
            Formula::Number(value) => graph.number(*value),
            Formula::Time => time,
            Formula::Input(part) => self.slots[parameter][*part],
            Formula::Unary(op, _) => graph.unary(*op, operands[0]),
            Formula::Binary(op, _) => graph.binary(*op, operands[0], operands[1]),
            Formula::Sampled(reading, _) => graph.sampled(reading, operands[0]),
            Formula::If(_) => graph.add(Node::If(operands[0], operands[1], operands[2])),
        }
    }
}
