//! The delays of a run, and how much of the past they need.

use crate::base::numbers::exact;
use crate::base::{Fault, Span};
use crate::model::{Model, Settings};
use crate::program::{Program, TIME};

/// The past is kept for so many times the longest delay yet. A delay that moves may suddenly grow.
const REACH: f64 = 1.5;
const REACH_OF_MOVING_DELAYS: f64 = 4.0;
/// Steps kept beyond those that a delay which moves has needed so far.
const SPARE_STEPS: usize = 4096;

/// How much of the past a run must keep.
#[derive(Clone, Copy)]
pub(super) struct Retention {
    /// The time to keep, in multiples of the longest delay yet.
    pub reach: f64,
    /// The steps to keep in any case.
    pub spare_steps: usize,
    pub may_forget: bool,
}

impl Retention {
    pub fn of(program: &Program) -> Self {
        let mut moving = program.sites.iter().filter(|site| site.offset.is_none() && !site.is_inner);
        let has_moving_delays = moving.clone().next().is_some();
        Self {
            reach: if has_moving_delays { REACH_OF_MOVING_DELAYS } else { REACH },
            spare_steps: if has_moving_delays { SPARE_STEPS } else { 0 },
            // Only the rates are read at every step, so only their reach is known at all times.
            may_forget: moving.all(|site| site.echoes),
        }
    }
}

/// The distinct positive delays of the rates, in order. Refuses any delay that is negative.
pub(super) fn constant_lags(
    model: &Model,
    program: &Program,
    settings: &Settings,
    registers: &[f64],
) -> Result<Vec<f64>, Fault> {
    let mut lags = Vec::new();
    for site in &program.sites {
        let Some(offset) = site.offset else {
            continue;
        };
        let lag = -registers[offset];
        if !(0.0..f64::INFINITY).contains(&lag) {
            return Err(improper_delay(model, settings, site.span, lag));
        }
        if model.has_generations && lag.fract() != 0.0 {
            return Err(broken_delay(model, site.span, lag));
        }
        if site.echoes && lag > 0.0 {
            lags.push(lag);
        }
    }
    lags.sort_by(f64::total_cmp);
    lags.dedup();
    Ok(lags)
}

/// Refuses the look-up at `span`, with the values of the parameters that it names.
fn improper_delay(model: &Model, settings: &Settings, span: Span, lag: f64) -> Fault {
    let written = model.source.at(span);
    let words: Vec<&str> = written.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let mut causes = String::new();
    for (parameter, shape) in model.parameters.iter().zip(&settings.parameters) {
        if words.contains(&&*parameter.name) {
            causes += &format!(", with {} = {}", parameter.name, shape.text());
        }
    }
    let what = if lag < 0.0 { "looks into the future" } else { "has no finite delay" };
    Fault::at(span, format!("`{written}` {what}: its delay is {}{causes}", exact(lag)))
        .hint("a delay must be 0 or more")
        .within(&model.source)
}

/// Refuses a delay that moves and is no whole number. `registers` hold the times of such look-ups.
pub(super) fn check_whole_delays(model: &Model, program: &Program, registers: &[f64]) -> Result<(), Fault> {
    for (site, time) in program.moving_sites.iter().zip(&program.moving_times.results) {
        if registers[*time].fract() != 0.0 {
            return Err(broken_delay(model, program.sites[*site].span, registers[TIME] - registers[*time]));
        }
    }
    Ok(())
}

fn broken_delay(model: &Model, span: Span, lag: f64) -> Fault {
    let written = model.source.at(span);
    Fault::at(span, format!("`{written}` reads between two generations: its delay is {}", exact(lag)))
        .hint("a delay must be a whole number; round(...) makes it one")
        .within(&model.source)
}
