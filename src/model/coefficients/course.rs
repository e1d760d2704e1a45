//! A shape as a formula in t, with its antiderivative and its mean.

use std::f64::consts::{SQRT_2, TAU};

use super::kind::waves::SineParts;
use super::kind::{ShapeKind, data, seasons, steady, trend, waves};
use super::shape::Shape;
use crate::base::numbers;
use crate::language::{Binary, Unary};
use crate::model::formulas::Formula::{self, Input, Number, Time};
use crate::model::formulas::{Aspect, Reading};

/// How many values the mean of a free formula is taken from.
const MEAN_SAMPLES: u32 = 4096;
/// Where those samples start: long after any transient, or sooner if the formula overflows there.
const MEAN_STARTS: [f64; 2] = [1e5, 100.0];

impl Shape {
    /// The course in time, with part `i` as input `i`.
    pub fn template(&self) -> Formula {
        match self.kind {
            ShapeKind::Steady => Input(steady::VALUE),
            ShapeKind::Wave => Input(waves::MEAN) + sine(waves::FIRST),
            ShapeKind::TwoWaves => Input(waves::MEAN) + sine(waves::FIRST) + sine(waves::SECOND),
            ShapeKind::Seasons => {
                let is_on = time_into_period().binary(Binary::Less, season_length());
                is_on.select(Input(seasons::ON), Input(seasons::OFF))
            }
            ShapeKind::Trend => Input(trend::FROM) + trend_rise() * trend_progress(),
            ShapeKind::Data => Input(data::LEVEL) + Input(data::FACTOR) * self.reading(Aspect::Value),
            ShapeKind::Formula => self.free.as_ref().map_or(Number(f64::NAN), |free| free.formula.clone()),
        }
    }

    /// An antiderivative of [`Self::template`]. A free formula has none.
    pub fn antiderivative(&self) -> Option<Formula> {
        Some(match self.kind {
            ShapeKind::Steady => Input(steady::VALUE) * Time,
            ShapeKind::Wave => Input(waves::MEAN) * Time - scaled_cosine(waves::FIRST),
            ShapeKind::TwoWaves => {
                Input(waves::MEAN) * Time - scaled_cosine(waves::FIRST) - scaled_cosine(waves::SECOND)
            }
            ShapeKind::Seasons => {
                Input(seasons::OFF) * Time + (Input(seasons::ON) - Input(seasons::OFF)) * time_in_season()
            }
            ShapeKind::Trend => Input(trend::FROM) * Time + trend_rise() * trend_progress_area(),
            ShapeKind::Data => Input(data::LEVEL) * Time + Input(data::FACTOR) * self.reading(Aspect::Area),
            ShapeKind::Formula => return None,
        })
    }

    /// The course with its numbers filled in, read at `time`.
    pub fn at(&self, time: &Formula) -> Formula {
        match self.constant() {
            Some(value) => Number(value),
            None => self.template().substitute(time, &self.parts),
        }
    }

    /// The mean in the long run. For a free formula it is a rough sample.
    pub fn mean(&self) -> f64 {
        let part = |position: usize| self.parts[position];
        match self.kind {
            ShapeKind::Steady => part(steady::VALUE),
            ShapeKind::Wave | ShapeKind::TwoWaves => part(waves::MEAN),
            ShapeKind::Seasons => part(seasons::OFF) + (part(seasons::ON) - part(seasons::OFF)) * part(seasons::SHARE),
            ShapeKind::Trend => part(trend::TO),
            ShapeKind::Data => {
                let of_samples = self.samples.as_ref().map_or(0.0, |samples| samples.long_run_mean());
                part(data::LEVEL) + part(data::FACTOR) * of_samples
            }
            ShapeKind::Formula => {
                let formula = self.template();
                let mut means = MEAN_STARTS.into_iter().map(|start| sampled_mean(&formula, start));
                means.find(|mean| mean.is_finite()).unwrap_or(1.0)
            }
        }
    }

    fn reading(&self, aspect: Aspect) -> Formula {
        match &self.samples {
            Some(samples) => Time.sampled(&Reading { samples: samples.clone(), aspect }),
            None => Number(f64::NAN),
        }
    }
}

/// The mean from `start` on, to three digits. The spacing is irrational, so as not to keep step with a period.
fn sampled_mean(formula: &Formula, start: f64) -> f64 {
    let count = f64::from(MEAN_SAMPLES);
    let times = (0..MEAN_SAMPLES).map(|i| start * (1.0 + f64::from(i) * SQRT_2 / count));
    let total: f64 = times.map(|t| formula.value(t, &[])).sum();
    numbers::round(total / count, 3)
}

/// 2π t/period + phase.
fn angle(wave: SineParts) -> Formula {
    Number(TAU) / Input(wave.period) * Time + Input(wave.phase)
}

fn sine(wave: SineParts) -> Formula {
    Input(wave.amplitude) * angle(wave).unary(Unary::Sin)
}

/// Minus an antiderivative of [`sine`].
fn scaled_cosine(wave: SineParts) -> Formula {
    Input(wave.amplitude) * Input(wave.period) / Number(TAU) * angle(wave).unary(Unary::Cos)
}

fn season_length() -> Formula {
    Input(seasons::SHARE) * Input(seasons::PERIOD)
}

/// The time since the season last began.
fn time_into_period() -> Formula {
    (Time - Input(seasons::START)).binary(Binary::Mod, Input(seasons::PERIOD))
}

/// How long the season has been on in all, since its first start.
fn time_in_season() -> Formula {
    let whole_periods = ((Time - Input(seasons::START)) / Input(seasons::PERIOD)).unary(Unary::Floor);
    whole_periods * season_length() + time_into_period().binary(Binary::Min, season_length())
}

fn trend_rise() -> Formula {
    Input(trend::TO) - Input(trend::FROM)
}

/// How far a trend has come, from 0 to 1.
fn trend_progress() -> Formula {
    let share = (Time - Input(trend::START)) / Input(trend::DURATION);
    share.binary(Binary::Max, Number(0.0)).binary(Binary::Min, Number(1.0))
}

/// An antiderivative of [`trend_progress`].
fn trend_progress_area() -> Formula {
    let during = Input(trend::DURATION) * Number(0.5) * trend_progress() * trend_progress();
    let after = (Time - Input(trend::START) - Input(trend::DURATION)).binary(Binary::Max, Number(0.0));
    during + after
}
