//! Why a run cannot start or go on, in words that name the cause and the time.

use super::Solver;
use super::evaluator::{Evaluator, Trouble};
use crate::language::Fault;
use crate::model::numbers::{brief, exact};
use crate::model::{Model, Settings};
use crate::program::Program;

/// The distinct positive delays of the rates, in order. Refuses any delay that is negative.
pub(super) fn constant_lags(
    model: &Model,
    program: &Program,
    settings: &Settings,
    evaluator: &Evaluator,
) -> Result<Vec<f64>, Fault> {
    let mut lags = Vec::new();
    for site in &program.sites {
        let Some(lag) = site.offset.map(|offset| -evaluator.registers()[offset]) else {
            continue;
        };
        if !(0.0..f64::INFINITY).contains(&lag) {
            let written = model.source.at(site.span);
            let words: Vec<&str> = written.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
            let values = model.parameters.iter().zip(&settings.parameters).filter(|(p, _)| words.contains(&&*p.name));
            let causes: String = values.map(|(p, shape)| format!(", with {} = {}", p.name, shape.text())).collect();
            let what = if lag < 0.0 { "looks into the future" } else { "has no finite delay" };
            let fault = Fault::at(site.span, format!("`{written}` {what}: its delay is {}{causes}", exact(lag)));
            return Err(fault.hint("a delay must be 0 or more").within(&model.source));
        }
        if site.echoes && lag > 0.0 {
            lags.push(lag);
        }
    }
    lags.sort_by(f64::total_cmp);
    lags.dedup();
    Ok(lags)
}

impl Solver {
    pub(super) fn explain(&self, trouble: Trouble, t: f64) -> Fault {
        let (span, what) = match trouble {
            Trouble::Future { site, time } => {
                (self.program.sites[site].span, format!("looks into the future, to {}", brief(time, 7)))
            }
            Trouble::Forgotten { site, time } => (
                self.program.sites[site].span,
                format!("suddenly reaches back to {}, which is no longer kept", brief(time, 7)),
            ),
            Trouble::Unresolved { integral } => {
                (self.program.integrals[integral].span, "is too long, or changes too fast, to be computed".to_owned())
            }
        };
        let source = &self.model.source;
        Fault::at(span, format!("at t = {}, `{}` {what}", brief(t, 7), source.at(span))).within(source)
    }

    pub(super) fn no_value(&self, state: usize, when: &str) -> Fault {
        if let Some(trouble) = self.evaluator.trouble {
            return self.explain(trouble, self.t);
        }
        if self.state[state].abs() > 1e250 {
            return self.stalled(state);
        }
        let name = &self.model.states[state].name;
        Fault::new(format!("`{name}` has no finite value {when} at t = {}", brief(self.t, 7)))
            .hint("look for a division by 0, or a root or logarithm of a negative number")
    }

    /// No step is short enough.
    pub(super) fn stalled(&self, state: usize) -> Fault {
        let (name, value, t) = (&self.model.states[state].name, self.state[state], brief(self.t, 7));
        if value.abs() > 1e6 {
            return Fault::new(format!("`{name}` blows up at t = {t}, where it has reached {}", brief(value, 3)));
        }
        Fault::new(format!("`{name}` changes infinitely fast at t = {t}, where it is {}", brief(value, 3)))
            .hint("look for a denominator that reaches 0, or a rate that is huge")
    }

    pub(super) fn too_slow(&self, state: usize, steps_needed: f64) -> Fault {
        let (name, t, step) = (&self.model.states[state].name, brief(self.t, 7), brief(self.control.step, 2));
        let steps = brief(steps_needed, 1);
        Fault::new(format!(
            "at t = {t}, `{name}` needs steps as short as {step}, and the run would take {steps} of them"
        ))
        .hint("lower the fastest rate, or shorten the run")
    }
}
