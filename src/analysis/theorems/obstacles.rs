//! What keeps a model's theorems from applying, whatever their conditions say.

use super::conditions::Checked;
use super::no_value::NoValue;
use super::values::Values;
use crate::analysis::setup::{Setup, stay_at_zero};
use crate::base::Rich;
use crate::model::{Formula, Interval, Model};

/// The steps in which a history is searched for a negative value.
const HISTORY_SAMPLES: u32 = 512;
/// A history that is less far below 0 is there by rounding.
const HISTORY_ROUNDING: f64 = 1e-12;

/// Why no theorem applies at all.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Obstacle {
    /// The theorems were proved for other equations.
    AlteredEquations,
    NegativeRate {
        symbol: Rich,
        lowest: f64,
    },
    /// Whether some rate goes negative cannot be told.
    UnjudgedRate(NoValue),
    NegativeStart {
        symbol: Rich,
    },
    /// A required assumption fails, or cannot be told.
    UnmetAssumption {
        /// The assumption as the model states it.
        statement: String,
        clauses: Vec<Checked>,
    },
}

/// What starts at 0 and stays there, so that no theorem can prove persistence.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum MissingAtStart {
    Population { name: String },
    Variable { symbol: Rich },
}

/// A rate that goes negative or cannot be judged, or a start below 0 within the last `lag`.
pub(super) fn outside_biology(values: &mut Values<'_>, lag: f64) -> Option<Obstacle> {
    let Setup { model, settings, .. } = values.setup;
    for (index, parameter) in model.parameters.iter().enumerate().filter(|(_, parameter)| parameter.is_rate) {
        match values.parameter_limits(index).map(|limits| limits.ever.low) {
            Ok(lowest) if lowest < 0.0 => {
                return Some(Obstacle::NegativeRate { symbol: parameter.symbol.clone(), lowest });
            }
            Ok(_) => {}
            Err(why) => return Some(Obstacle::UnjudgedRate(why)),
        }
    }
    let starts_negative =
        |state: &usize| settings.start(model, *state) < 0.0 || dips_below_zero(&settings.history(model, *state), lag);
    let state = (0..model.states.len()).find(starts_negative)?;
    Some(Obstacle::NegativeStart { symbol: symbol_of_state(model, state) })
}

fn dips_below_zero(history: &Formula, lag: f64) -> bool {
    let past = Interval::new(-lag, 0.0);
    let sample = |i: u32| history.value(-lag * f64::from(i) / f64::from(HISTORY_SAMPLES), &[]);
    history.range(past, &|_| past).low < 0.0 && (0..=HISTORY_SAMPLES).any(|i| sample(i) < -HISTORY_ROUNDING)
}

/// The first required assumption that is not known to hold. `checked` follows the model's assumptions.
pub(super) fn unmet_assumption(model: &Model, checked: &[Vec<Checked>]) -> Option<Obstacle> {
    let mut assumptions = model.assumptions.iter().zip(checked);
    let (assumption, clauses) =
        assumptions.find(|(assumption, clauses)| assumption.required && Checked::all(clauses) != Some(true))?;
    Some(Obstacle::UnmetAssumption { statement: assumption.words.clone(), clauses: clauses.clone() })
}

/// What starts at 0 and stays there.
pub(super) struct Absences {
    /// Whether each population is absent.
    pub populations: Vec<bool>,
    pub first_missing: Option<MissingAtStart>,
}

impl Absences {
    /// `start` is the state at t = 0.
    pub fn new(setup: &Setup, start: &[f64]) -> Self {
        let model = &setup.model;
        let dynamics = setup.dynamics();
        let populations: Vec<bool> = (0..model.populations.len())
            .map(|population| model.states_of(population))
            .map(|states| !states.is_empty() && stay_at_zero(&dynamics, start, &states))
            .collect();
        let at_zero: Vec<usize> = (0..model.states.len()).filter(|state| start[*state] == 0.0).collect();
        let first_missing = match populations.iter().position(|is_absent| *is_absent) {
            Some(population) => Some(MissingAtStart::Population { name: model.populations[population].name.clone() }),
            // What a population lives on may be missing too, whether or not the model names it.
            None => dynamics
                .part_kept_at_zero(&at_zero)
                .into_iter()
                .find(|state| stay_at_zero(&dynamics, start, &[*state]))
                .map(|state| MissingAtStart::Variable { symbol: symbol_of_state(model, state) }),
        };
        Self { populations, first_missing }
    }
}

fn symbol_of_state(model: &Model, state: usize) -> Rich {
    model.series[model.series_of_state(state)].symbol.clone()
}
