//! The equations of a population that is rare: exact derivatives at 0, along the others' course.
//!
//! Each node gets a *base*, its value with the population at 0, and a *tangent*, its part that is
//! linear in the population. The population's own states then stand for that linear part.

use super::dag::{Graph, Id, Node};
use super::lower::Spans;
use crate::language::{Binary, Unary};
use crate::model::slopes;
use crate::model::{Aspect, Formula};

pub(in crate::program) struct Linearised {
    pub base: Vec<Id>,
    pub tangent: Vec<Id>,
}

impl Graph {
    /// Like [`Self::binary`], but 0 times anything is 0, so that what vanishes drops out.
    fn vanishing(&mut self, op: Binary, a: Id, b: Id) -> Id {
        match (op, self.value(a), self.value(b)) {
            (Binary::Mul | Binary::Div, Some(0.0), None) => a,
            (Binary::Mul, _, Some(0.0)) => b,
            (Binary::Mul, Some(0.0), _) => a,
            _ => self.binary(op, a, b),
        }
    }

    fn written(&mut self, formula: &Formula, inputs: [Id; 2]) -> Id {
        let operands: Vec<Id> = formula.children().iter().map(|child| self.written(child, inputs)).collect();
        match formula {
            Formula::Input(index) => inputs[*index],
            Formula::Unary(op, _) => self.unary(*op, operands[0]),
            Formula::Binary(op, _) => self.vanishing(*op, operands[0], operands[1]),
            _ => self.number(formula.value(0.0, &[])),
        }
    }

    /// The sum of each of `slopes` at `bases` times its operand's tangent.
    fn chain(&mut self, slopes: &[Formula], bases: [Id; 2], tangents: [Id; 2]) -> Id {
        let zero = self.number(0.0);
        slopes.iter().zip(tangents).filter(|(_, tangent)| *tangent != zero).fold(zero, |sum, (slope, tangent)| {
            let slope = self.written(slope, bases);
            let term = self.vanishing(Binary::Mul, slope, tangent);
            self.binary(Binary::Add, sum, term)
        })
    }

    pub(in crate::program) fn linearise(&mut self, rare: &[usize], spans: &mut Spans) -> Linearised {
        let (mut base, mut tangent): (Vec<Id>, Vec<Id>) = (Vec::new(), Vec::new());
        let zero = self.number(0.0);
        for id in 0..self.nodes().len() {
            let (value, linear) = match self.node(id) {
                Node::State(state) if rare.contains(&state) => (zero, id),
                // The population is 0 at all times, so a delay that moves with it changes nothing.
                Node::Past { state, time } => {
                    let read = self.add(Node::Past { state, time: base[time] });
                    if rare.contains(&state) { (zero, read) } else { (read, zero) }
                }
                // At a kink, the side that a positive population is on counts.
                Node::Unary(Unary::Abs, a) if base[a] == zero => (zero, self.unary(Unary::Abs, tangent[a])),
                Node::Binary(op @ (Binary::Min | Binary::Max), a, b) if base[a] == base[b] => {
                    (base[a], self.binary(op, tangent[a], tangent[b]))
                }
                Node::Unary(op, a) => {
                    (self.unary(op, base[a]), self.chain(&[slopes::of_unary(op)], [base[a]; 2], [tangent[a]; 2]))
                }
                Node::Binary(op, a, b) => (
                    self.vanishing(op, base[a], base[b]),
                    self.chain(&slopes::of_binary(op), [base[a], base[b]], [tangent[a], tangent[b]]),
                ),
                Node::Sampled(index, time) => {
                    let slope = self.sampled(&self.readings[index].of(Aspect::Slope), base[time]);
                    (self.add(Node::Sampled(index, base[time])), self.vanishing(Binary::Mul, slope, tangent[time]))
                }
                Node::If(condition, yes, no) => {
                    let mut choose =
                        |[yes, no]: [Id; 2]| if yes == no { yes } else { self.add(Node::If(base[condition], yes, no)) };
                    (choose([base[yes], base[no]]), choose([tangent[yes], tangent[no]]))
                }
                Node::Integral { dummy, factor, exponent, from, to, separable } => {
                    let through_exponent = self.vanishing(Binary::Mul, base[factor], tangent[exponent]);
                    let linear = self.binary(Binary::Add, tangent[factor], through_exponent);
                    let mut integral = |factor: Id, separable: bool| match factor == zero {
                        true => zero,
                        false => self.add(Node::Integral {
                            dummy,
                            factor,
                            exponent: base[exponent],
                            from: base[from],
                            to: base[to],
                            separable,
                        }),
                    };
                    (integral(base[factor], separable), integral(linear, separable && through_exponent == zero))
                }
                _ => (id, zero),
            };
            if let Some(span) = spans.get(&id).copied() {
                [value, linear].into_iter().for_each(|new| _ = spans.entry(new).or_insert(span));
            }
            base.push(value);
            tangent.push(linear);
        }
        Linearised { base, tangent }
    }
}
