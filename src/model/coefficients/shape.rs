//! The course of a coefficient in time: a built-in shape with numbered parts, or a free formula.

use std::f64::consts::{SQRT_2, TAU};
use std::sync::Arc;

use super::recognise;
use crate::base::numbers::typed;
use crate::base::{Fault, Source, Span, numbers};
use crate::language::{Binary, Term, Unary, parse_formula};
use crate::model::formulas::resolve::Names;
use crate::model::{Aspect, Formula, Reading, Role, Samples, ShapeKind};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shape {
    kind: ShapeKind,
    /// In the order of [`ShapeKind::parts`].
    parts: Vec<f64>,
    /// A free formula, as typed and as parsed.
    written: Option<(String, Formula)>,
    samples: Option<Arc<Samples>>,
}

/// Reads a number, which may be written as a formula such as `2*pi`.
pub(crate) fn number_from(source: &Source) -> Result<f64, Fault> {
    let whole = Span::new(0, source.text.len());
    Shape::parse(source)?.number().map_err(|fault| fault.relocate(whole).within(source))
}

impl Shape {
    pub fn steady(value: f64) -> Self {
        Self::with_parts(ShapeKind::Steady, vec![value])
    }

    pub(in crate::model) fn with_parts(kind: ShapeKind, parts: Vec<f64>) -> Self {
        Self { kind, parts, written: None, samples: None }
    }

    /// The samples as they are, or else scaled to have that `mean`, if a factor above 0 does it.
    pub fn of_samples(samples: Arc<Samples>, mean: Option<f64>) -> Self {
        let factor = mean.map(|mean| mean / samples.mean()).filter(|factor| factor.is_normal() && *factor > 0.0);
        Self {
            samples: Some(samples),
            ..Self::with_parts(ShapeKind::Data, vec![0.0, numbers::round(factor.unwrap_or(1.0), 3)])
        }
    }

    pub fn samples(&self) -> Option<&Arc<Samples>> {
        self.samples.as_ref()
    }

    pub fn with_samples(&self, samples: Samples) -> Self {
        Self { samples: Some(Arc::new(samples)), ..self.clone() }
    }

    /// The same shape with other numbers.
    pub(in crate::model) fn with_numbers(&self, parts: Vec<f64>) -> Self {
        Self { parts, ..self.clone() }
    }

    fn reading(&self, aspect: Aspect) -> Formula {
        let read = |samples: &Arc<Samples>| Formula::Time.sampled(&Reading { samples: samples.clone(), aspect });
        self.samples.as_ref().map_or(Formula::Number(f64::NAN), read)
    }

    /// A number or a formula in t. One that is a wave or two gets a wave's parts.
    pub fn parse(source: &Source) -> Result<Self, Fault> {
        parse_formula(&source.text).and_then(|term| Self::from_term(&term, source)).map_err(|f| f.within(source))
    }

    /// A formula in t that stays a formula.
    pub fn parse_free(source: &Source) -> Result<Self, Fault> {
        parse_formula(&source.text).and_then(|term| Self::free(&term, source)).map_err(|f| f.within(source))
    }

    pub(in crate::model) fn from_term(term: &Term, source: &Source) -> Result<Self, Fault> {
        let free = Self::free(term, source)?;
        Ok(recognise::shape_of(&free.template()).unwrap_or(free))
    }

    fn free(term: &Term, source: &Source) -> Result<Self, Fault> {
        let formula = Formula::written_out(&Names::default().resolve(term, source)?, None)
            .ok_or_else(|| Fault::at(term.span, "only a number or a plain formula in t can stand here"))?;
        if matches!(formula, Formula::Number(x) if !x.is_finite()) {
            return Err(Fault::at(term.span, "this is not a finite number"));
        }
        Ok(Self {
            written: Some((source.at(term.span).to_owned(), formula)),
            ..Self::with_parts(ShapeKind::Formula, Vec::new())
        })
    }

    /// For a formula that no one has typed, and that is never shown.
    pub fn of_formula(formula: Formula) -> Self {
        recognise::shape_of(&formula).unwrap_or(Self {
            written: Some((String::new(), formula)),
            ..Self::with_parts(ShapeKind::Formula, Vec::new())
        })
    }

    /// The same course, times `factor`.
    pub fn scaled(&self, factor: f64) -> Self {
        let scales = |role: Role| matches!(role, Role::Level | Role::Amplitude | Role::Factor);
        let parts = self
            .kind
            .parts()
            .iter()
            .zip(&self.parts)
            .map(|((_, role), part)| if scales(*role) { part * factor } else { *part });
        match self.kind {
            ShapeKind::Formula => Self::of_formula(self.template() * Formula::Number(factor)),
            _ => self.with_numbers(parts.collect()),
        }
    }

    pub fn kind(&self) -> ShapeKind {
        self.kind
    }

    pub fn parts(&self) -> &[f64] {
        &self.parts
    }

    pub fn number(&self) -> Result<f64, Fault> {
        match self.kind {
            ShapeKind::Steady => Ok(self.parts[0]),
            _ => Err(Fault::new("this must be a plain number, which does not vary in time")),
        }
    }

    /// The value, if it never changes: a wave of no amplitude counts.
    pub fn constant(&self) -> Option<f64> {
        match (self.kind, &self.parts[..], &self.written) {
            (ShapeKind::Steady, &[value], _)
            | (ShapeKind::Wave | ShapeKind::Data, &[value, 0.0, ..], _)
            | (ShapeKind::TwoWaves, &[value, 0.0, _, _, 0.0, ..], _)
            | (ShapeKind::Seasons, &[value, _, 1.0, ..] | &[_, value, 0.0, ..], _)
            | (_, _, &Some((_, Formula::Number(value)))) => Some(value),
            (ShapeKind::Seasons | ShapeKind::Trend, &[a, b, ..], _) if a == b => Some(a),
            _ => None,
        }
    }

    pub fn set_part(&mut self, index: usize, value: f64) -> Result<(), Fault> {
        let (name, role) = self.kind.parts()[index];
        let demand = match role {
            _ if !value.is_finite() => "a finite number",
            Role::Period | Role::Duration if value <= 0.0 => "above 0",
            Role::Share if !(0.0..=1.0).contains(&value) => "between 0 and 1",
            _ => {
                self.parts[index] = value;
                return Ok(());
            }
        };
        Err(Fault::new(format!("`{name}` must be {demand}, not {}", numbers::exact(value))))
    }

    /// Sets a part by name. A steady value or a wave grows into the shape that has that part.
    pub fn set_named(&mut self, part: &str, value: f64) -> Result<(), Fault> {
        let part = if self.kind == ShapeKind::Steady && part == "mean" { "value" } else { part };
        let reachable: &[ShapeKind] = match self.kind {
            ShapeKind::Steady => &ShapeKind::ALL,
            ShapeKind::Wave => &[ShapeKind::Wave, ShapeKind::TwoWaves],
            _ => &[self.kind],
        };
        let holder = |kind: &ShapeKind| Some((*kind, kind.parts().iter().position(|(name, _)| *name == part)?));
        let Some((kind, index)) = reachable.iter().find_map(holder) else {
            let fault = Fault::new(format!("the shape `{}` has no part `{part}`", self.kind.name()));
            let shown = if self.kind == ShapeKind::Steady { ShapeKind::Wave } else { self.kind };
            return Err(fault.suggest(part, shown.parts().iter().map(|(name, _)| *name)));
        };
        let mut changed = self.reshaped(kind, 0.0, 100.0);
        changed.set_part(index, value)?;
        *self = changed;
        Ok(())
    }

    /// The course in time, with part `i` as input `i`.
    pub fn template(&self) -> Formula {
        let (p, t) = (Formula::Input, Formula::Time);
        let wave = |first: usize| p(first) * angle(first).unary(Unary::Sin);
        match self.kind {
            ShapeKind::Steady => p(0),
            ShapeKind::Wave => p(0) + wave(1),
            ShapeKind::TwoWaves => p(0) + wave(1) + wave(4),
            ShapeKind::Seasons => {
                (t - p(4)).binary(Binary::Mod, p(3)).binary(Binary::Less, p(2) * p(3)).select(p(0), p(1))
            }
            ShapeKind::Trend => p(0) + (p(1) - p(0)) * progress(),
            ShapeKind::Data => p(0) + p(1) * self.reading(Aspect::Value),
            ShapeKind::Formula => {
                self.written.as_ref().map_or(Formula::Number(f64::NAN), |(_, formula)| formula.clone())
            }
        }
    }

    /// An antiderivative of [`Self::template`].
    pub fn antiderivative(&self) -> Option<Formula> {
        let (p, n, t) = (Formula::Input, Formula::Number, || Formula::Time);
        let wave = |first: usize| p(first) * p(first + 1) / n(TAU) * angle(first).unary(Unary::Cos);
        Some(match self.kind {
            ShapeKind::Steady => p(0) * t(),
            ShapeKind::Wave => p(0) * t() - wave(1),
            ShapeKind::TwoWaves => p(0) * t() - wave(1) - wave(4),
            ShapeKind::Seasons => {
                let (since, season) = (|| t() - p(4), || p(2) * p(3));
                let whole = (since() / p(3)).unary(Unary::Floor) * season();
                p(1) * t() + (p(0) - p(1)) * (whole + since().binary(Binary::Mod, p(3)).binary(Binary::Min, season()))
            }
            ShapeKind::Trend => {
                let after = (t() - p(2) - p(3)).binary(Binary::Max, n(0.0));
                p(0) * t() + (p(1) - p(0)) * (p(3) * n(0.5) * progress() * progress() + after)
            }
            ShapeKind::Data => p(0) * t() + p(1) * self.reading(Aspect::Area),
            ShapeKind::Formula => return None,
        })
    }

    /// The course with its numbers filled in, read at `time`.
    pub fn at(&self, time: &Formula) -> Formula {
        self.constant().map_or_else(|| self.template().substitute(time, &self.parts), Formula::Number)
    }

    /// The mean in the long run. For a free formula it is a rough sample.
    pub fn mean(&self) -> f64 {
        match (self.kind, &self.parts[..]) {
            (ShapeKind::Seasons, &[on, off, share, ..]) => off + (on - off) * share,
            (ShapeKind::Trend, &[_, to, ..]) => to,
            (ShapeKind::Data, &[level, factor]) => {
                level
                    + factor
                        * self
                            .samples
                            .iter()
                            .map(|own| if own.period.is_some() { own.mean() } else { own.last()[1] })
                            .sum::<f64>()
            }
            (_, &[mean, ..]) => mean,
            _ => {
                let formula = self.template();
                let sample = |start: f64| {
                    let times = (0..4096).map(|i| start * (1.0 + f64::from(i) * SQRT_2 / 4096.0));
                    numbers::round(times.map(|t| formula.value(t, &[])).sum::<f64>() / 4096.0, 3)
                };
                [1e5, 100.0].into_iter().map(sample).find(|mean| mean.is_finite()).unwrap_or(1.0)
            }
        }
    }

    pub fn periods(&self) -> impl Iterator<Item = f64> {
        let parts = self.kind.parts().iter().zip(&self.parts);
        parts
            .filter(|((_, role), _)| *role == Role::Period)
            .map(|(_, period)| *period)
            .chain(self.samples.as_ref().and_then(|samples| samples.period))
    }

    /// Another shape with the same mean. A part that this one lacks swings by `swing` of the mean.
    pub fn reshaped(&self, kind: ShapeKind, swing: f64, until: f64) -> Self {
        if kind == self.kind {
            return self.clone();
        }
        let (mean, tidy) = (self.mean(), |x: f64| numbers::round(x, 12));
        let period = self.periods().next().unwrap_or(TAU);
        let (amplitude, phase) = match (self.kind, &self.parts[..]) {
            (ShapeKind::Wave | ShapeKind::TwoWaves, &[_, amplitude, _, phase, ..]) => (amplitude, phase),
            _ => (tidy(swing * mean.abs()), 0.0),
        };
        let parts = match kind {
            ShapeKind::Steady => vec![mean],
            ShapeKind::Wave => vec![mean, amplitude, period, phase],
            ShapeKind::TwoWaves => {
                let room = (mean.abs() - amplitude.abs()).max(0.0);
                vec![mean, amplitude, period, phase, tidy(swing * room), period / 3.0, 0.0]
            }
            ShapeKind::Seasons => vec![tidy(mean + amplitude), tidy(mean - amplitude), 0.5, period, 0.0],
            ShapeKind::Trend => vec![tidy(mean + amplitude), mean, 0.0, numbers::round(until / 2.0, 2).max(1e-9)],
            ShapeKind::Data => return self.clone(),
            ShapeKind::Formula if self.kind == ShapeKind::Data => {
                return Self::steady(mean).reshaped(kind, swing, until);
            }
            ShapeKind::Formula => {
                return Self::parse_free(&Source::new("", self.text())).unwrap_or_else(|_| self.clone());
            }
        };
        Self::with_parts(kind, parts)
    }

    /// The same course as a formula in t. Data has none, and is only described.
    pub fn text(&self) -> String {
        let part = |i: usize| match typed(self.parts[i]) {
            text if text.contains(['-', '*', '/']) => format!("({text})"),
            text => text,
        };
        let wave = |first: usize| {
            let [amplitude, period, phase] = [0, 1, 2].map(|i| self.parts[first + i]);
            let factor = if amplitude == 1.0 { String::new() } else { format!("{}*", part(first)) };
            let angle = if period == TAU { "t".to_owned() } else { format!("2*pi*t/{}", part(first + 1)) };
            let shift = if phase == 0.0 { String::new() } else { format!(" + {}", part(first + 2)) };
            format!("{factor}sin({angle}{shift})")
        };
        let since = |i: usize| if self.parts[i] == 0.0 { "t".to_owned() } else { format!("(t - {})", part(i)) };
        match self.kind {
            ShapeKind::Steady => typed(self.parts[0]),
            ShapeKind::Wave => format!("{} + {}", part(0), wave(1)),
            ShapeKind::TwoWaves => format!("{} + {} + {}", part(0), wave(1), wave(4)),
            ShapeKind::Seasons => {
                format!("if(mod({}, {1}) < {2}*{1}, {3}, {4})", since(4), part(3), part(2), part(0), part(1))
            }
            ShapeKind::Trend => {
                format!("{0} + ({1} - {0})*min(max({2}/{3}, 0), 1)", part(0), part(1), since(2), part(3))
            }
            ShapeKind::Formula => self.written.as_ref().map(|(text, _)| text.clone()).unwrap_or_default(),
            ShapeKind::Data => format!("{} + {}*data", part(0), part(1)),
        }
    }

    /// What the sliders of `now` go back to, if this is the shape as it was loaded.
    pub fn as_home_of(&self, now: &Self, swing: f64, until: f64) -> Self {
        match &now.samples {
            Some(samples) if self.samples.as_ref().is_none_or(|own| own.name != samples.name) => {
                Self::of_samples(samples.clone(), Some(self.mean()))
            }
            _ => self.reshaped(now.kind, swing, until),
        }
    }

    /// A range for the slider of a parameter whose model gives none.
    pub fn likely_range(&self) -> [f64; 2] {
        let mean = self.mean();
        let reach = if mean == 0.0 { 1.0 } else { numbers::round_up((2.0 * mean.abs()).min(1e300)) };
        [if mean < 0.0 { -reach } else { 0.0 }, reach]
    }
}

/// 2π t/period + phase, for the wave whose amplitude is input `first`.
fn angle(first: usize) -> Formula {
    Formula::Number(TAU) / Formula::Input(first + 1) * Formula::Time + Formula::Input(first + 2)
}

/// How far a trend has come, from 0 to 1.
fn progress() -> Formula {
    let share = (Formula::Time - Formula::Input(2)) / Formula::Input(3);
    share.binary(Binary::Max, Formula::Number(0.0)).binary(Binary::Min, Formula::Number(1.0))
}
