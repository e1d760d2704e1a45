//! A model's formulas to graph nodes. Reading a quantity at an earlier time writes it out there.

use std::collections::HashMap;

use super::dag::Graph;
use super::integrals::IntegralBuilder;
use super::needs::Needs;
use super::node::{GridOp, Id, Node, Spans, TIME};
use super::parameters::ParameterNodes;
use crate::base::{Fault, Span};
use crate::language::{Binary, Unary};
use crate::model::{Expr, Model, Settings, SpatialOp, Symbol};

/// Quantities that read each other at several times can double the graph with each line of text.
const MAX_NODES: usize = 200_000;
/// Each level of nested integrals multiplies the work.
const MAX_NESTING: usize = 8;

pub(in crate::program) struct Lowering<'a> {
    model: &'a Model,
    graph: Graph,
    parameters: ParameterNodes<'a>,
    /// The quantities that have been written out so far.
    quantities: HashMap<QuantityRead, Id>,
    spans: Spans,
    /// How many integrals enclose the formula at hand.
    depth: usize,
    /// The state whose equation is at hand, and whose boundary a `diffused` therefore has.
    owner: Option<usize>,
    /// The first fault. Lowering goes on after it, and [`Self::finish`] reports it.
    fault: Option<Fault>,
}

#[derive(PartialEq, Eq, Hash)]
struct QuantityRead {
    index: usize,
    time: Id,
    /// The depth of nesting, which decides the dummies of the quantity's own integrals.
    depth: usize,
    owner: Option<usize>,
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
        let parameters = ParameterNodes::new(&mut graph, &settings.parameters);
        Self {
            model,
            graph,
            parameters,
            quantities: HashMap::new(),
            spans: Spans::new(),
            depth: 0,
            owner: None,
            fault: None,
        }
    }

    pub fn finish(self) -> Result<(Graph, Spans), Fault> {
        match self.fault {
            Some(fault) => Err(fault.within(&self.model.source)),
            None => Ok((self.graph, self.spans)),
        }
    }

    /// The node of `expr` at time t.
    pub fn now(&mut self, expr: &Expr) -> Id {
        self.expr(expr, Scope { now: TIME, dummies: &[] })
    }

    pub fn all<'e>(&mut self, exprs: impl Iterator<Item = &'e Expr>) -> Vec<Id> {
        exprs.map(|expr| self.now(expr)).collect()
    }

    /// The nodes of formulas that each give the rate or the new value of a state.
    pub fn changes<'e>(&mut self, changes: impl Iterator<Item = (usize, &'e Expr)>) -> Vec<Id> {
        let mut ids = Vec::new();
        for (state, expr) in changes {
            self.owner = Some(state);
            ids.push(self.now(expr));
        }
        self.owner = None;
        ids
    }

    /// Notes `fault`, and gives a node to go on with.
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
            Expr::Place => self.graph.add(Node::Place),
            Expr::Spatial(op, operands) => self.spatial(*op, operands, scope),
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
                let a = self.expr(&pair[0], scope);
                let b = self.expr(&pair[1], scope);
                self.binary(*op, a, b)
            }
            Expr::If(three) => {
                let [condition, yes, no] = three.each_ref().map(|part| self.expr(part, scope));
                self.graph.add(Node::If(condition, yes, no))
            }
            Expr::Integral(three, span) => self.integral(three, *span, scope),
            Expr::Start(_) => self.fail(Fault::new("only a start or a history can read another start")),
            Expr::Root(_) | Expr::LongRun { .. } | Expr::All(..) => {
                self.fail(Fault::new("long-run functions and `root` cannot be followed along a run"))
            }
        }
    }

    fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        if op == Binary::Pow && self.graph.value(b) == Some(2.0) {
            return self.graph.binary(Binary::Mul, a, a);
        }
        // The share that parasitoids find, 1 - exp(-a*P), would round to 0 long before P does.
        if self.model.has_generations
            && op == Binary::Sub
            && self.graph.value(a) == Some(1.0)
            && let Node::Unary(Unary::Exp, power) = self.graph.node(b)
        {
            let minus_share = self.graph.unary(Unary::ExpMinusOne, power);
            return self.graph.unary(Unary::Neg, minus_share);
        }
        // In x*y/(x + y), the product of two tiny populations would underflow, so y is divided first.
        let reads_state = |id: Id| self.graph.needs(id).any_of(Needs::STATE | Needs::PAST);
        if op == Binary::Div
            && let Node::Binary(Binary::Mul, x, y) = self.graph.node(a)
            && [x, y, b].into_iter().all(reads_state)
        {
            let share = self.graph.binary(Binary::Div, y, b);
            return self.graph.binary(Binary::Mul, x, share);
        }
        self.graph.binary(op, a, b)
    }

    fn spatial(&mut self, op: SpatialOp, operands: &[Expr], scope: Scope<'_>) -> Id {
        let of = self.expr(&operands[0], scope);
        match op {
            SpatialOp::Gradient => self.graph.gradient(of),
            SpatialOp::Average => self.graph.grid(GridOp::Average, of, of),
            SpatialOp::Laplacian => {
                let one = self.graph.number(1.0);
                self.graph.grid(GridOp::Spread, of, one)
            }
            SpatialOp::Diffused => {
                let spread = self.expr(&operands[1], scope);
                let owner = self.owner.unwrap_or_else(|| self.first_state_under(of));
                self.graph.grid(GridOp::Diffused(owner), of, spread)
            }
        }
    }

    fn first_state_under(&self, root: Id) -> usize {
        let state_read = |id: Id| match self.graph.node(id) {
            Node::State(state) | Node::Past { state, .. } => Some(state),
            _ => None,
        };
        self.graph.closure(&[root]).into_iter().find_map(state_read).unwrap_or_default()
    }

    fn integral(&mut self, [body, from, to]: &[Expr; 3], span: Span, scope: Scope<'_>) -> Id {
        if self.depth >= MAX_NESTING {
            return self.fail(Fault::at(span, format!("written out, integrals nest more than {MAX_NESTING} deep")));
        }
        let from = self.expr(from, scope);
        let to = self.expr(to, scope);
        if self.model.space.is_some() && (self.graph.is_field(from) || self.graph.is_field(to)) {
            return self.fail(Fault::at(span, "in space, the limits of an integral may use t and parameters only"));
        }
        let dummy = self.graph.add(Node::Dummy(self.depth));
        let dummies = [scope.dummies, &[dummy]].concat();
        self.depth += 1;
        let body = self.expr(body, Scope { now: scope.now, dummies: &dummies });
        self.depth -= 1;
        for limit in [from, to] {
            self.spans.entry(limit).or_insert(span);
        }
        let Self { graph, parameters, spans, .. } = self;
        IntegralBuilder { graph, parameters, spans, dummy, from, to, span }.integrate(body, 0)
    }

    fn read(&mut self, symbol: Symbol, time: Id) -> Id {
        match symbol {
            Symbol::State(state) if time == TIME => self.graph.add(Node::State(state)),
            Symbol::State(state) => self.graph.add(Node::Past { state, time }),
            Symbol::Parameter(index) => self.parameters.read(&mut self.graph, index, time),
            Symbol::Quantity(index) => self.quantity(index, time),
        }
    }

    fn quantity(&mut self, index: usize, time: Id) -> Id {
        let owner = self.owner.filter(|_| self.model.quantities[index].uses.space);
        let read = QuantityRead { index, time, depth: self.depth, owner };
        if let Some(id) = self.quantities.get(&read) {
            return *id;
        }
        let id = self.expr(&self.model.quantities[index].formula, Scope { now: time, dummies: &[] });
        self.quantities.insert(read, id);
        id
    }
}
