//! Recognises a formula that is a number, a wave or two waves.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::kind::ShapeKind;
use super::shape::Shape;
use crate::base::numbers;
use crate::language::{Binary, Unary};
use crate::model::formulas::Formula;

/// A ratio this near to a fraction, relative to its size, is taken for that fraction.
const RATIO_TOLERANCE: f64 = 1e-12;
/// The largest denominator that is tried for the ratio of two frequencies.
const MAX_DENOMINATOR: u32 = 1000;
/// Two waves whose ratio has a larger denominator are analysed as if they never came into step again.
const MAX_LOCKED_DENOMINATOR: f64 = 16.0;
/// A period this near to a round number, relative to its size, is off by rounding alone.
const PERIOD_TOLERANCE: f64 = 5e-16;

/// The fraction p/q in lowest terms, with q at most `largest`, that `ratio` is but for rounding.
pub(crate) fn small_ratio(ratio: f64, largest: u32) -> Option<(f64, f64)> {
    let mut fractions = (1..=largest).map(f64::from).map(|q| ((ratio * q).round(), q));
    fractions.find(|(p, q)| (ratio * q - p).abs() <= RATIO_TOLERANCE * p)
}

/// amplitude · sin(frequency · t + phase).
#[derive(Clone, Copy)]
struct Wave {
    amplitude: f64,
    frequency: f64,
    phase: f64,
}

impl Wave {
    /// Adds a wave of the same frequency, as a phasor.
    fn add(&mut self, other: Self) {
        let x = self.amplitude * self.phase.cos() + other.amplitude * other.phase.cos();
        let y = self.amplitude * self.phase.sin() + other.amplitude * other.phase.sin();
        self.amplitude = x.hypot(y);
        self.phase = y.atan2(x);
    }

    /// The phase from -π to π that goes with a positive amplitude.
    fn principal_phase(self) -> f64 {
        let phase = self.phase + if self.amplitude < 0.0 { PI } else { 0.0 };
        let principal = if phase.abs() <= PI { phase } else { phase - TAU * (phase / TAU).round() };
        // Adding 0 turns -0 into 0.
        principal + 0.0
    }

    /// The period, tidied so that 2*pi*t/12 gives 12, not 12.000000000000002.
    fn period(self) -> f64 {
        let period = TAU / self.frequency;
        let tidy = numbers::round(period, 12);
        if (tidy / period - 1.0).abs() < PERIOD_TOLERANCE { tidy } else { period }
    }

    /// Whether the two repeat together, but only after so many cycles that the shape would treat them as independent.
    fn locks_late_with(self, other: Self) -> bool {
        let ratio = self.frequency.max(other.frequency) / self.frequency.min(other.frequency);
        small_ratio(ratio, MAX_DENOMINATOR).is_some_and(|(_, denominator)| denominator > MAX_LOCKED_DENOMINATOR)
    }
}

/// constant + slope t + waves.
#[derive(Default)]
struct WaveSum {
    constant: f64,
    slope: f64,
    waves: Vec<Wave>,
}

impl WaveSum {
    fn of(formula: &Formula) -> Option<Self> {
        match formula {
            Formula::Number(x) => Some(Self { constant: *x, ..Self::default() }),
            Formula::Time => Some(Self { slope: 1.0, ..Self::default() }),
            Formula::Unary(Unary::Neg, a) => Some(Self::of(a)?.scaled(|x| -x)),
            Formula::Unary(op @ (Unary::Sin | Unary::Cos), a) => {
                let angle = Self::of(a).filter(|angle| angle.waves.is_empty() && angle.slope != 0.0)?;
                let phase = angle.constant + if *op == Unary::Cos { FRAC_PI_2 } else { 0.0 };
                let sign = angle.slope.signum();
                let wave = Wave { amplitude: sign, frequency: angle.slope.abs(), phase: sign * phase };
                Some(Self { waves: vec![wave], ..Self::default() })
            }
            Formula::Binary(op, pair) => match (op, &**pair) {
                (Binary::Add, [a, b]) => Some(Self::of(a)?.plus(Self::of(b)?)),
                (Binary::Sub, [a, b]) => Some(Self::of(a)?.plus(Self::of(b)?.scaled(|x| -x))),
                (Binary::Mul, [a, Formula::Number(k)] | [Formula::Number(k), a]) => {
                    Some(Self::of(a)?.scaled(|x| x * k))
                }
                (Binary::Div, [a, Formula::Number(k)]) => Some(Self::of(a)?.scaled(|x| x / k)),
                _ => None,
            },
            _ => None,
        }
    }

    fn scaled(mut self, scale: impl Fn(f64) -> f64) -> Self {
        self.constant = scale(self.constant);
        self.slope = scale(self.slope);
        for wave in &mut self.waves {
            wave.amplitude = scale(wave.amplitude);
        }
        self
    }

    fn plus(mut self, other: Self) -> Self {
        self.constant += other.constant;
        self.slope += other.slope;
        for new in other.waves {
            match self.waves.iter_mut().find(|old| old.frequency == new.frequency) {
                Some(old) => old.add(new),
                None => self.waves.push(new),
            }
        }
        self
    }
}

/// The built-in shape that `formula` is, if it is a number, a wave or two waves.
pub(super) fn shape_of(formula: &Formula) -> Option<Shape> {
    let sum = WaveSum::of(formula).filter(|sum| sum.slope == 0.0)?;
    let kind = match sum.waves[..] {
        [] => ShapeKind::Steady,
        [_] => ShapeKind::Wave,
        [a, b] if !a.locks_late_with(b) => ShapeKind::TwoWaves,
        _ => return None,
    };
    let mut parts = vec![sum.constant];
    for wave in sum.waves {
        parts.extend([wave.amplitude.abs(), wave.period(), wave.principal_phase()]);
    }
    parts.iter().all(|part| part.is_finite()).then(|| Shape::with_parts(kind, parts))
}
