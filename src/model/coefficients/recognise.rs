//! Recognises a formula that is a number, a wave or two waves.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::base::numbers;
use crate::language::{Binary, Unary};
use crate::model::{Formula, Shape, ShapeKind};

/// The fraction p/q in lowest terms, with q at most `largest`, that `ratio` is but for rounding.
pub(crate) fn small_ratio(ratio: f64, largest: u32) -> Option<(f64, f64)> {
    let fractions = (1..=largest).map(f64::from).map(|q| ((ratio * q).round(), q));
    fractions.into_iter().find(|(p, q)| (ratio * q - p).abs() <= 1e-12 * p)
}

#[derive(Clone, Copy)]
struct Wave {
    amplitude: f64,
    frequency: f64,
    phase: f64,
}

/// constant + slope t + waves.
#[derive(Default)]
struct Sum {
    constant: f64,
    slope: f64,
    waves: Vec<Wave>,
}

impl Sum {
    fn of(formula: &Formula) -> Option<Self> {
        match formula {
            Formula::Number(x) => Some(Self { constant: *x, ..Self::default() }),
            Formula::Time => Some(Self { slope: 1.0, ..Self::default() }),
            Formula::Unary(Unary::Neg, a) => Some(Self::of(a)?.map(|x| -x)),
            Formula::Unary(op @ (Unary::Sin | Unary::Cos), a) => {
                let angle = Self::of(a).filter(|angle| angle.waves.is_empty() && angle.slope != 0.0)?;
                let phase = angle.constant + if *op == Unary::Cos { FRAC_PI_2 } else { 0.0 };
                let sign = angle.slope.signum();
                let wave = Wave { amplitude: sign, frequency: angle.slope.abs(), phase: sign * phase };
                Some(Self { waves: vec![wave], ..Self::default() })
            }
            Formula::Binary(op, pair) => match (op, &**pair) {
                (Binary::Add, [a, b]) => Some(Self::of(a)?.plus(Self::of(b)?)),
                (Binary::Sub, [a, b]) => Some(Self::of(a)?.plus(Self::of(b)?.map(|x| -x))),
                (Binary::Mul, [a, Formula::Number(k)] | [Formula::Number(k), a]) => Some(Self::of(a)?.map(|x| x * k)),
                (Binary::Div, [a, Formula::Number(k)]) => Some(Self::of(a)?.map(|x| x / k)),
                _ => None,
            },
            _ => None,
        }
    }

    fn map(mut self, scale: impl Fn(f64) -> f64) -> Self {
        self.waves.iter_mut().for_each(|wave| wave.amplitude = scale(wave.amplitude));
        Self { constant: scale(self.constant), slope: scale(self.slope), waves: self.waves }
    }

    fn plus(mut self, other: Self) -> Self {
        for new in other.waves {
            let Some(old) = self.waves.iter_mut().find(|old| old.frequency == new.frequency) else {
                self.waves.push(new);
                continue;
            };
            let x = old.amplitude * old.phase.cos() + new.amplitude * new.phase.cos();
            let y = old.amplitude * old.phase.sin() + new.amplitude * new.phase.sin();
            (old.amplitude, old.phase) = (x.hypot(y), y.atan2(x));
        }
        Self { constant: self.constant + other.constant, slope: self.slope + other.slope, waves: self.waves }
    }
}

pub(in crate::model) fn shape_of(formula: &Formula) -> Option<Shape> {
    let sum = Sum::of(formula).filter(|sum| sum.slope == 0.0)?;
    let kind = match sum.waves[..] {
        [] => ShapeKind::Steady,
        [_] => ShapeKind::Wave,
        [a, b] => {
            // The shape would treat these as independent, though they are periodic.
            let ratio = a.frequency.max(b.frequency) / a.frequency.min(b.frequency);
            if small_ratio(ratio, 1000).is_some_and(|(_, q)| q > 16.0) {
                return None;
            }
            ShapeKind::TwoWaves
        }
        _ => return None,
    };
    let mut parts = vec![sum.constant];
    for wave in sum.waves {
        let phase = wave.phase + if wave.amplitude < 0.0 { PI } else { 0.0 };
        let phase = if phase.abs() <= PI { phase } else { phase - TAU * (phase / TAU).round() };
        // So that 2*pi*t/12 gives a period of 12, not 12.000000000000002.
        let period = TAU / wave.frequency;
        let tidy = numbers::round(period, 12);
        parts.extend([
            wave.amplitude.abs(),
            if (tidy / period - 1.0).abs() < 5e-16 { tidy } else { period },
            phase + 0.0,
        ]);
    }
    parts.iter().all(|part| part.is_finite()).then(|| Shape::with_parts(kind, parts))
}
