//! A model's formulas to graph nodes. Reading a quantity at an earlier time writes it out there.

use std::collections::HashMap;

use super::dag::{Graph, Id, MAX_NESTING, NEEDS_PAST, NEEDS_STATE, Node};
use crate::base::{Fault, Span};
use crate::language::Binary;
use crate::model::{Expr, Formula, Model, Settings, ShapeKind, Symbol};
use crate::program::TIME;

const MAX_NODES: usize = 200_000;

/// For messages: where the text wrote each look-up's time and each integral.
pub(in crate::program) type Spans = HashMap<Id, Span>;

pub(in crate::program) struct Lowering<'a> {
    model: &'a Model,
    settings: &'a Settings,
    pub graph: Graph,
    /// The slots of each parameter's parts.
    slots: Vec<Vec<Id>>,
    /// Each read of a parameter with a shape: which one, and at what time.
    shaped_reads: HashMap<Id, (usize, Id)>,
    written: HashMap<(usize, Id, usize), Id>,
    pub spans: Spans,
    /// How many integrals enclose the formula at hand.
    depth: usize,
    fault: Option<Fault>,
}

/// What `t` and the dummies stand for in the formula at hand.
#[derive(Clone, Copy)]
struct Scope<'s> {
    now: Id,
    dummies: &'s [Id],
}

impl<'a> Lowering<'a> {
    pub fn new(model: &'a Model, settings: &'a Settings) -> Self {
        let mut graph = Graph::default();
        graph.add(Node::Time);
        for state in 0..model.states.len() {
            graph.add(Node::State(state));
        }
        let mut next_slot = 0..;
        let mut slots_for = |count| next_slot.by_ref().take(count).map(|slot| graph.add(Node::Slot(slot))).collect();
        let slots = settings.parameters.iter().map(|shape| slots_for(shape.parts().len())).collect();
        let (shaped_reads, written, spans) = Default::default();
        Self { model, settings, graph, slots, shaped_reads, written, spans, depth: 0, fault: None }
    }

    pub fn finish(self) -> Result<(Graph, Spans), Fault> {
        match self.fault {
            Some(fault) => Err(fault.within(&self.model.source)),
            None => Ok((self.graph, self.spans)),
        }
    }

    pub fn now(&mut self, expr: &Expr) -> Id {
        self.expr(expr, Scope { now: TIME, dummies: &[] })
    }

    pub fn all<'e>(&mut self, exprs: impl Iterator<Item = &'e Expr>) -> Vec<Id> {
        exprs.map(|expr| self.now(expr)).collect()
    }

    fn fail(&mut self, fault: Fault) -> Id {
        self.fault.get_or_insert(fault);
        TIME
    }

    fn expr(&mut self, expr: &Expr, scope: Scope<'_>) -> Id {
        if self.graph.nodes().len() > MAX_NODES {
            return self.fail(Fault::new(format!("written out, the model has more than {MAX_NODES} operations")));
        }
        match expr {
            Expr::Number(value) => self.graph.number(*value),
            Expr::Time => scope.now,
            Expr::Dummy(level) => scope.dummies[*level],
            Expr::Read(symbol) => self.read(*symbol, scope.now),
            Expr::LookUp { symbol, time, span } => {
                let then = self.expr(time, scope);
                self.spans.entry(then).or_insert(*span);
                self.read(*symbol, then)
            }
            Expr::Unary(op, a) => {
                let a = self.expr(a, scope);
                self.graph.unary(*op, a)
            }
            Expr::Binary(op, pair) => {
                let (a, b) = (self.expr(&pair[0], scope), self.expr(&pair[1], scope));
                let varies = |id: &Id| self.graph.needs(*id) & (NEEDS_STATE | NEEDS_PAST) != 0;
                match (op, self.graph.node(a)) {
                    (Binary::Pow, _) if self.graph.value(b) == Some(2.0) => self.graph.binary(Binary::Mul, a, a),
                    // In x*y/(x + y), the product of two tiny populations would run out of numbers first.
                    (Binary::Div, Node::Binary(Binary::Mul, x, y)) if [x, y, b].iter().all(varies) => {
                        let share = self.graph.binary(Binary::Div, y, b);
                        self.graph.binary(Binary::Mul, x, share)
                    }
                    _ => self.graph.binary(*op, a, b),
                }
            }
            Expr::If(three) => {
                let [condition, yes, no] = three.each_ref().map(|part| self.expr(part, scope));
                self.graph.add(Node::If(condition, yes, no))
            }
            Expr::Integral(three, span) => self.integral(three, *span, scope),
            Expr::Root(_) | Expr::LongRun { .. } | Expr::All(..) => {
                self.fail(Fault::new("long-run functions and `root` cannot be followed along a run"))
            }
        }
    }

    fn integral(&mut self, [body, from, to]: &[Expr; 3], span: Span, scope: Scope<'_>) -> Id {
        if self.depth >= MAX_NESTING {
            return self.fail(Fault::at(span, format!("written out, integrals nest more than {MAX_NESTING} deep")));
        }
        let (from, to) = (self.expr(from, scope), self.expr(to, scope));
        let dummy = self.graph.add(Node::Dummy(self.depth));
        self.depth += 1;
        let body = self.expr(body, Scope { dummies: &[scope.dummies, &[dummy]].concat(), ..scope });
        self.depth -= 1;
        for limit in [from, to] {
            self.spans.entry(limit).or_insert(span);
        }
        self.integrate(body, dummy, [from, to], span, 0)
    }

    fn read(&mut self, symbol: Symbol, time: Id) -> Id {
        match symbol {
            Symbol::State(state) if time == TIME => self.graph.add(Node::State(state)),
            Symbol::State(state) => self.graph.add(Node::Past { state, time }),
            Symbol::Parameter(index) => {
                let shape = &self.settings.parameters[index];
                let id = self.formula(&shape.template(), index, time);
                if !matches!(shape.kind(), ShapeKind::Steady | ShapeKind::Formula) {
                    self.shaped_reads.insert(id, (index, time));
                }
                id
            }
            Symbol::Quantity(index) => {
                let key = (index, time, self.depth);
                if let Some(id) = self.written.get(&key) {
                    return *id;
                }
                let id = self.expr(&self.model.quantities[index].formula, Scope { now: time, dummies: &[] });
                self.written.insert(key, id);
                id
            }
        }
    }

    /// A formula over the parts of one parameter.
    fn formula(&mut self, formula: &Formula, parameter: usize, time: Id) -> Id {
        let operands: Vec<Id> = formula.children().iter().map(|child| self.formula(child, parameter, time)).collect();
        match formula {
            Formula::Number(value) => self.graph.number(*value),
            Formula::Time => time,
            Formula::Input(part) => self.slots[parameter][*part],
            Formula::Unary(op, _) => self.graph.unary(*op, operands[0]),
            Formula::Binary(op, _) => self.graph.binary(*op, operands[0], operands[1]),
            Formula::Sampled(reading, _) => self.graph.sampled(reading, operands[0]),
            Formula::If(_) => self.graph.add(Node::If(operands[0], operands[1], operands[2])),
        }
    }

    /// The integral of `body` in closed form, if it is a built-in shape read at `dummy`.
    pub fn integrate_shape(&mut self, body: Id, dummy: Id, limits: [Id; 2]) -> Option<Id> {
        let (parameter, _) = *self.shaped_reads.get(&body).filter(|(_, time)| *time == dummy)?;
        let antiderivative = self.settings.parameters[parameter].antiderivative()?;
        let [start, end] = limits.map(|limit| self.formula(&antiderivative, parameter, limit));
        Some(self.graph.binary(Binary::Sub, end, start))
    }
}
