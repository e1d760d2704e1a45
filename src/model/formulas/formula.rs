//! A formula in time and numbered inputs, which needs no model and no past to be evaluated.

use std::ops::{Add, Div, Mul, Sub};
use std::sync::Arc;

use super::interval::Interval;
use super::samples::{Aspect, Reading};
use crate::language::{Binary, Unary, select};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Formula {
    Number(f64),
    Time,
    Input(usize),
    Unary(Unary, Arc<Formula>),
    Binary(Binary, Arc<[Formula; 2]>),
    If(Arc<[Formula; 3]>),
    /// Measured data, read at the time that the inner formula gives.
    Sampled(Reading, Arc<Formula>),
}

impl Formula {
    pub fn unary(self, op: Unary) -> Self {
        match self {
            Self::Number(x) => Self::Number(op.apply(x)),
            _ => Self::Unary(op, Arc::new(self)),
        }
    }

    pub fn binary(self, op: Binary, other: Self) -> Self {
        match (&self, &other) {
            (Self::Number(a), Self::Number(b)) => Self::Number(op.apply(*a, *b)),
            _ => Self::Binary(op, Arc::new([self, other])),
        }
    }

    /// `if(self, yes, no)`.
    pub fn select(self, yes: Self, no: Self) -> Self {
        match self {
            Self::Number(0.0) => no,
            Self::Number(x) if !x.is_nan() => yes,
            _ => Self::If(Arc::new([self, yes, no])),
        }
    }

    pub fn sampled(self, reading: &Reading) -> Self {
        match self {
            Self::Number(t) => Self::Number(reading.at(t)),
            _ => Self::Sampled(reading.clone(), Arc::new(self)),
        }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Unary(_, a) | Self::Sampled(_, a) => std::slice::from_ref(a),
            Self::Binary(_, pair) => &pair[..],
            Self::If(three) => &three[..],
            Self::Number(_) | Self::Time | Self::Input(_) => &[],
        }
    }

    pub fn has_time(&self) -> bool {
        *self == Self::Time || self.children().iter().any(Self::has_time)
    }

    /// The number of operations and leaves.
    pub(super) fn size(&self) -> usize {
        1 + self.children().iter().map(Self::size).sum::<usize>()
    }

    pub fn value(&self, t: f64, inputs: &[f64]) -> f64 {
        match self {
            Self::Number(x) => *x,
            Self::Time => t,
            Self::Input(i) => inputs[*i],
            Self::Unary(op, a) => op.apply(a.value(t, inputs)),
            Self::Sampled(reading, time) => reading.at(time.value(t, inputs)),
            Self::Binary(op, pair) => op.apply(pair[0].value(t, inputs), pair[1].value(t, inputs)),
            Self::If(three) => {
                let [condition, yes, no] = &**three;
                select(condition.value(t, inputs), yes.value(t, inputs), no.value(t, inputs))
            }
        }
    }

    /// An interval that holds every value that the formula takes while time and the inputs stay in their ranges.
    pub fn range(&self, t: Interval, input: &impl Fn(usize) -> Interval) -> Interval {
        match self {
            Self::Number(x) => Interval::point(*x),
            Self::Time => t,
            Self::Input(i) => input(*i),
            Self::Unary(op, a) => a.range(t, input).unary(*op),
            Self::Sampled(reading, time) => reading.range(time.range(t, input)),
            Self::Binary(op, pair) => pair[0].range(t, input).binary(*op, pair[1].range(t, input)),
            Self::If(three) => {
                let [condition, yes, no] = &**three;
                condition.range(t, input).select(yes.range(t, input), no.range(t, input))
            }
        }
    }

    /// [`Self::range`] over a span of time, while the inputs stand still.
    pub fn range_over(&self, [from, to]: [f64; 2], inputs: &[f64]) -> Interval {
        self.range(Interval::new(from, to), &|i| Interval::point(inputs[i]))
    }

    /// The same operation on other operands. A leaf stays as it is.
    pub fn with_children(&self, mut child: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Unary(op, a) => child(a).unary(*op),
            Self::Sampled(reading, time) => child(time).sampled(reading),
            Self::Binary(op, pair) => child(&pair[0]).binary(*op, child(&pair[1])),
            Self::If(three) => {
                let [condition, yes, no] = &**three;
                child(condition).select(child(yes), child(no))
            }
            Self::Number(_) | Self::Time | Self::Input(_) => self.clone(),
        }
    }

    /// Puts a formula in place of time, and numbers in place of the inputs.
    pub fn substitute(&self, time: &Self, inputs: &[f64]) -> Self {
        match self {
            Self::Time => time.clone(),
            Self::Input(i) => Self::Number(inputs[*i]),
            _ => self.with_children(|child| child.substitute(time, inputs)),
        }
    }

    /// Puts a formula in place of each input.
    pub fn with_inputs(&self, input: &impl Fn(usize) -> Self) -> Self {
        if let Self::Input(index) = self { input(*index) } else { self.with_children(|child| child.with_inputs(input)) }
    }

    /// Puts a formula in place of time.
    pub fn at_time(&self, time: &Self) -> Self {
        if *self == Self::Time { time.clone() } else { self.with_children(|child| child.at_time(time)) }
    }

    /// A formula that is constant between the jumps and kinks of this one's last operation.
    pub fn switch(&self) -> Option<Self> {
        let less = |a: &Self, b: &Self| a.clone().binary(Binary::Less, b.clone());
        match self {
            Self::Unary(Unary::Abs, a) => Some(less(a, &Self::Number(0.0))),
            Self::Unary(Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round | Unary::Step, _) => Some(self.clone()),
            Self::Sampled(reading, time) => Some(Self::clone(time).sampled(&reading.of(Aspect::Piece))),
            Self::Binary(Binary::Mod, pair) => Some((pair[0].clone() / pair[1].clone()).unary(Unary::Floor)),
            Self::Binary(Binary::Min | Binary::Max, pair) => Some(less(&pair[0], &pair[1])),
            Self::Binary(op, _) if op.comparison_sign().is_some() => Some(self.clone()),
            Self::Number(_) | Self::Time | Self::Input(_) | Self::Unary(..) | Self::Binary(..) | Self::If(_) => None,
        }
    }

    /// Adds the [`Self::switch`] of every operation that depends on time.
    pub fn gather_switches(&self, found: &mut Vec<Self>) {
        if let Some(switch) = self.switch()
            && switch.has_time()
            && !found.contains(&switch)
        {
            found.push(switch);
        }
        for child in self.children() {
            child.gather_switches(found);
        }
    }
}

macro_rules! arithmetic {
    ($($op:ident $method:ident),*) => {$(
        impl $op for Formula {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.binary(Binary::$op, other)
            }
        }
    )*};
}
arithmetic!(Add add, Sub sub, Mul mul, Div div);
