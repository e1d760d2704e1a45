//! What the rest of the program may ask of a run, whatever method computes it.

use std::sync::Arc;

use crate::base::Fault;
use crate::eval::Grid;
use crate::model::{Formula, Model};

/// Where a run begins.
#[derive(Clone)]
pub(crate) struct Beginning {
    /// Each state at t = 0.
    pub state: Vec<f64>,
    /// Each state before that.
    pub history: Arc<[Formula]>,
    /// In space, how each state is spread at first. One with no profile is even.
    pub profiles: Vec<Option<Profile>>,
    /// The run stands for one that has long been under way: a pulse that repeats has always done so, one
    /// that comes once is over, and those at t = 0 have just been applied.
    pub is_under_way: bool,
}

/// A state at the start of a run in space.
#[derive(Clone)]
pub(crate) struct Profile {
    /// A formula whose variable is the place.
    pub start: Formula,
    /// A formula in t, with the place as input 0. `None` if the state has always been as it starts.
    pub history: Option<Formula>,
}

impl Beginning {
    /// Lets `state` have had `value` everywhere, at all times so far.
    pub fn set(&mut self, state: usize, value: f64) {
        self.state[state] = value;
        Arc::make_mut(&mut self.history)[state] = Formula::Number(value);
        if let Some(profile) = self.profiles.get_mut(state) {
            *profile = None;
        }
    }

    pub(super) fn profile(&self, state: usize) -> Option<&Profile> {
        self.profiles.get(state)?.as_ref()
    }

    pub(super) fn check_finite(&self, model: &Model) -> Result<(), Fault> {
        match self.state.iter().position(|value| !value.is_finite()) {
            Some(state) => {
                Err(Fault::new(format!("`{}` has no finite start value at t = 0", model.states[state].name)))
            }
            None => Ok(()),
        }
    }
}

/// What a run in space has besides its means.
pub(crate) trait Profiles {
    fn grid(&self) -> Grid;
    /// An output of the last sample, at one place.
    fn output_at(&self, output: usize, place: f64) -> f64;
    /// How long the fastest drift takes to cross space, as the run begins. 0 if nothing drifts.
    fn crossing_time(&self) -> f64;
    /// Whether the run so far has had features that are hardly wider than a cell.
    fn is_too_coarse(&self) -> bool;
}

/// A course in time that is computed step by step: advance, sample the last step, take a checkpoint.
pub(crate) trait Run: Send + Sync {
    /// Takes one step. The run is over after an error, but its last step can still be read.
    fn advance(&mut self) -> Result<(), Fault>;

    /// Whether the run has reached its horizon.
    fn is_done(&self) -> bool;

    /// The start of the last step.
    fn step_start(&self) -> f64;

    /// The end of the last step.
    fn time(&self) -> f64;

    /// The states at [`Self::time`], after any pulses. One that is too small for a number is given
    /// larger than it is, though still tiny: see [`Self::log_factor`].
    fn state(&self) -> &[f64];

    /// The logarithm of what [`Self::state`] must be multiplied by to be true. It is 0 unless the state is below 1e-200.
    fn log_factor(&self, state: usize) -> f64;

    /// The pulses that were applied at [`Self::time`].
    fn fired(&self) -> &[usize];

    /// Whether an output may jump at [`Self::time`].
    fn is_at_breakpoint(&self) -> bool;

    /// The outputs at a time in the last step. At its end, or a hair off, they follow the pulses.
    fn sample(&mut self, t: f64) -> Result<&[f64], Fault>;

    /// The outputs at a time in the last step, before any pulse at its end.
    fn sample_before_pulses(&mut self, t: f64) -> Result<&[f64], Fault>;

    /// Adds the times inside the last step at which a state peaks or bottoms out.
    fn turning_points(&self, times: &mut Vec<f64>);

    /// How far back the run has looked.
    fn longest_lag(&self) -> f64;

    /// `None` if the model has no space.
    fn profiles(&self) -> Option<&dyn Profiles> {
        None
    }
    /// A copy that goes on in the very same way.
    fn checkpoint(&self) -> Box<dyn Run>;

    /// Roughly the bytes that a checkpoint takes.
    fn size(&self) -> usize;
}

/// A run that the long-run analysis makes for itself and steers. It is never drawn.
pub(crate) trait Probe: Run {
    /// Multiplies the whole course of `states` by `factor`. It makes sense if they obey linear equations.
    fn rescale(&mut self, states: &[usize], factor: f64);

    /// A state in the last step or within a delay before it, scaled as [`Run::state`] is, and before any pulse at its end.
    fn state_at(&self, state: usize, t: f64) -> f64;

    /// A copy that can be steered too.
    fn fork(&self) -> Box<dyn Probe>;

    /// Lets no later step be longer than `length`.
    fn limit_steps_to(&mut self, length: f64);

    /// Tells the run how far it is likely to be taken, so that it judges its pace by that and not by the horizon.
    fn expect_end_at(&mut self, t: f64);

    /// The work so far, on steps, integrals and events, counted in explicit steps that would cost as much.
    fn work(&self) -> u64;

    /// How many instructions the rates take.
    fn instructions(&self) -> usize;
}
