//! The sizes that the equations themselves suggest for each state, and for a rate.
//!
//! Something happens where two terms of a sum are about as large, or where the argument of a function
//! is about 1. Each such *balance* is a linear equation in the logarithms of the sizes, and all are solved
//! together by least squares. So the sizes follow any change of units.

use nalgebra::{DMatrix, DVector};

use crate::analysis::algebra::scatter;
use crate::analysis::setup::Setup;
use crate::language::{Binary, Trigger, Unary};
use crate::model::{Expr, Formula, SpatialOp, Symbol};

/// Past this many states, the start values stand in.
const MOST_STATES: usize = 200;
/// The weight of the start values, which decide only what no balance does.
const WEIGHT_OF_START: f64 = 1e-7;
/// The furthest that a state's range reaches from its centre, in its logarithm.
const WIDEST: f64 = 28.0;
/// How often a coefficient that varies is looked at.
const LOOKS: usize = 8;

/// The sizes of one state, as logarithms.
#[derive(Clone, Copy, Debug)]
pub(in crate::analysis) struct Scale {
    pub centre: f64,
    /// Below the first and above the second, no term of the equations overtakes another.
    pub floor: f64,
    pub ceiling: f64,
}

#[derive(Clone)]
pub(super) struct Scales {
    pub of_states: Vec<Scale>,
    /// A typical rate per head.
    pub rate: f64,
}

/// How large a part of a formula is.
#[derive(Clone)]
enum Size {
    Known(f64),
    /// The logarithm of the size, as the weight of each unknown logarithm: the states', the rate's, and 1.
    Logarithm(DVector<f64>),
}

struct BalanceFinder<'a> {
    setup: &'a Setup,
    quantities: Vec<Option<Size>>,
    /// Each is a logarithm that should be 0.
    balances: Vec<DVector<f64>>,
}

impl Scales {
    pub fn new(setup: &Setup, start: &[f64]) -> Self {
        let largest = start.iter().map(|value| value.abs()).fold(0.0, f64::max);
        let stand_in = if largest > 0.0 { largest } else { 1.0 };
        let mut guess: Vec<f64> =
            start.iter().map(|value| if *value == 0.0 { stand_in } else { value.abs() }.ln()).collect();
        guess.push(0.0);
        if start.len() > MOST_STATES {
            return Self::around(&guess, &[]);
        }

        let balances = BalanceFinder::all(setup);
        let count = guess.len();
        let mut normal = DMatrix::from_diagonal_element(count, count, WEIGHT_OF_START);
        let mut wanted = WEIGHT_OF_START * DVector::from_column_slice(&guess);
        for balance in &balances {
            let weights = balance.rows(0, count);
            normal.ger(1.0, &weights, &weights, 1.0);
            wanted -= weights * balance[count];
        }
        match normal.cholesky() {
            Some(factors) => Self::around(factors.solve(&wanted).as_slice(), &balances),
            None => Self::around(&guess, &[]),
        }
    }

    /// A state's range reaches as far from its centre as any balance of it is off there.
    fn around(centres: &[f64], balances: &[DVector<f64>]) -> Self {
        let states = centres.len() - 1;
        let mut widths = vec![0.0f64; states];
        for balance in balances {
            let gap =
                centres.iter().zip(balance).map(|(centre, weight)| centre * weight).sum::<f64>() + balance[states + 1];
            for (width, weight) in widths.iter_mut().zip(balance).filter(|(_, weight)| **weight != 0.0) {
                *width = width.max(gap.abs() / weight.abs().max(1.0)).min(WIDEST);
            }
        }
        let scale =
            |(centre, width): (&f64, f64)| Scale { centre: *centre, floor: centre - width, ceiling: centre + width };
        Self { of_states: centres.iter().zip(widths).map(scale).collect(), rate: centres[states].exp() }
    }

    /// The `index`th of a sequence of states. The even ones lie near the centre, and the odd ones anywhere in range.
    pub fn sample(&self, index: usize) -> Vec<f64> {
        /// How far beyond its range a sample may lie, in its logarithm.
        const MARGIN: f64 = 1.5;
        let value = |(state, scale): (usize, &Scale)| {
            let [low, high] = if index.is_multiple_of(2) { [scale.centre; 2] } else { [scale.floor, scale.ceiling] };
            (low - MARGIN + scatter(index, state) * (high - low + 2.0 * MARGIN)).exp()
        };
        self.of_states.iter().enumerate().map(value).collect()
    }
}

impl<'a> BalanceFinder<'a> {
    fn all(setup: &'a Setup) -> Vec<DVector<f64>> {
        let model = &setup.model;
        let mut finder = Self { setup, quantities: vec![None; model.quantities.len()], balances: Vec::new() };
        for (index, state) in model.states.iter().enumerate() {
            let rate = finder.size(&state.rate);
            finder.balance(&rate, &Size::Logarithm(finder.unknown(index) + finder.unknown(finder.rate_index())));
        }
        for pulse in &model.pulses {
            if let Trigger::When(condition) = &pulse.trigger {
                finder.size(condition);
            }
            for (state, value) in &pulse.assignments {
                let value = finder.size(value);
                finder.balance(&value, &Size::Logarithm(finder.unknown(*state)));
            }
        }
        finder.balances
    }

    fn rate_index(&self) -> usize {
        self.setup.model.states.len()
    }

    fn unknown(&self, index: usize) -> DVector<f64> {
        DVector::from_fn(self.rate_index() + 2, |row, _| f64::from(row == index))
    }

    /// `None` for 0, which balances nothing.
    fn logarithm(&self, size: &Size) -> Option<DVector<f64>> {
        match size {
            Size::Known(value) => value.is_normal().then(|| self.unknown(self.rate_index() + 1) * value.abs().ln()),
            Size::Logarithm(weights) => Some(weights.clone()),
        }
    }

    /// Notes that `a` and `b` are about as large, and gives the size between them.
    fn balance(&mut self, a: &Size, b: &Size) -> Size {
        let (Some(first), Some(second)) = (self.logarithm(a), self.logarithm(b)) else {
            return if self.logarithm(a).is_some() { a.clone() } else { b.clone() };
        };
        let gap = &first - &second;
        if gap.rows(0, self.rate_index() + 1).amax() > 0.0 {
            self.balances.push(gap);
        }
        Size::Logarithm(0.5 * (first + second))
    }

    /// The size of what changes with time alone, which is about 1 for all that can be told.
    fn any_size(&self) -> Size {
        Size::Logarithm(0.0 * self.unknown(0))
    }

    /// The size of a function that bends where its `argument` is about 1.
    fn bend(&mut self, argument: &Size) -> Size {
        self.balance(argument, &Size::Known(1.0));
        self.any_size()
    }

    fn size(&mut self, expr: &Expr) -> Size {
        match expr {
            Expr::Number(value) => Size::Known(*value),
            Expr::Read(symbol) | Expr::LookUp { symbol, .. } => self.size_of_name(*symbol),
            Expr::Unary(op, operand) => match (op, self.size(operand)) {
                (_, Size::Known(value)) => Size::Known(op.apply(value)),
                (Unary::Neg | Unary::Abs, size) => size,
                (Unary::Sqrt, Size::Logarithm(weights)) => Size::Logarithm(0.5 * weights),
                (Unary::Not | Unary::Sign | Unary::Step, _) => self.any_size(),
                (_, size) => self.bend(&size),
            },
            Expr::Binary(op, pair) => {
                let left = self.size(&pair[0]);
                let right = self.size(&pair[1]);
                self.binary(*op, &left, &right)
            }
            Expr::If(parts) => {
                let [_, yes, no] = [0, 1, 2].map(|index| self.size(&parts[index]));
                self.balance(&yes, &no)
            }
            // An integral is taken to span a typical time.
            Expr::Integral(parts, _) => {
                let integrand = self.size(&parts[0]);
                match integrand {
                    Size::Logarithm(weights) if weights.rows(0, self.rate_index()).amax() > 0.0 => {
                        Size::Logarithm(weights - self.unknown(self.rate_index()))
                    }
                    Size::Logarithm(_) | Size::Known(_) => self.any_size(),
                }
            }
            // A derivative in space has the units of a length, which nothing here can balance.
            Expr::Spatial(SpatialOp::Gradient | SpatialOp::Laplacian, _) => Size::Known(0.0),
            Expr::Spatial(SpatialOp::Diffused | SpatialOp::Average, operands) => self.size(&operands[0]),
            Expr::Time
            | Expr::Place
            | Expr::Dummy(_)
            | Expr::Start(_)
            | Expr::Root(_)
            | Expr::LongRun { .. }
            | Expr::All(..) => self.any_size(),
        }
    }

    fn size_of_name(&mut self, symbol: Symbol) -> Size {
        match symbol {
            Symbol::State(index) => Size::Logarithm(self.unknown(index)),
            Symbol::Parameter(index) => {
                let shape = &self.setup.settings.parameters[index];
                Size::Known(shape.constant().unwrap_or_else(|| {
                    let course = shape.at(&Formula::Time);
                    let span = shape.periods().next().unwrap_or(LOOKS as f64);
                    (0..LOOKS)
                        .map(|look| course.value(span * scatter(look, 0), &[]).abs())
                        .fold(shape.parts().first().map_or(0.0, |part| part.abs()), f64::max)
                }))
            }
            Symbol::Quantity(index) => {
                if let Some(known) = &self.quantities[index] {
                    return known.clone();
                }
                let size = self.size(&self.setup.model.quantities[index].formula);
                self.quantities[index].insert(size).clone()
            }
        }
    }

    fn binary(&mut self, op: Binary, left: &Size, right: &Size) -> Size {
        match (op, left, right) {
            (_, Size::Known(a), Size::Known(b)) => Size::Known(op.apply(*a, *b)),
            (Binary::Mul | Binary::Div, ..) => match (self.logarithm(left), self.logarithm(right)) {
                (Some(a), Some(b)) => Size::Logarithm(if op == Binary::Mul { a + b } else { a - b }),
                _ => Size::Known(0.0),
            },
            (Binary::Pow, Size::Logarithm(weights), Size::Known(power)) => Size::Logarithm(weights * *power),
            (Binary::Pow, ..) => self.bend(right),
            (Binary::Add | Binary::Sub | Binary::Min | Binary::Max | Binary::Mod, ..) => self.balance(left, right),
            (Binary::And | Binary::Or, ..) => self.any_size(),
            _ => {
                self.balance(left, right);
                self.any_size()
            }
        }
    }
}
