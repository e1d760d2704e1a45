//! Computes the outputs of a run.

use crate::eval::{EvalFailure, Evaluator};
use crate::solver::step::Equations;

/// Outputs have an evaluator of their own, so that asking for them never changes the run.
#[derive(Clone)]
pub(super) struct OutputSampler {
    pub evaluator: Evaluator,
    outputs: Vec<f64>,
}

impl OutputSampler {
    pub fn new(equations: &Equations) -> Self {
        Self { evaluator: equations.evaluator.clone(), outputs: vec![0.0; equations.program.outputs.results.len()] }
    }

    /// Runs every tape once at t = 0, which shows how far back they read.
    pub fn read_everything(&mut self, equations: &Equations, state: &[f64]) {
        let Equations { program, history, .. } = equations;
        self.evaluator.set(0.0, state);
        for tape in [&program.rates, &program.outputs, &program.conditions] {
            self.evaluator.run(program, tape, history);
        }
        for pulse in &program.pulses {
            self.evaluator.run(program, &pulse.values, history);
        }
    }

    /// The outputs at the time and state that this sampler's evaluator holds.
    #[inline]
    pub fn outputs(&mut self, equations: &Equations) -> Result<&mut [f64], EvalFailure> {
        let Equations { program, history, .. } = equations;
        self.evaluator.failure = None;
        self.evaluator.evaluate(program, &program.outputs, history, &mut self.outputs);
        match self.evaluator.failure {
            Some(failure) if self.outputs.iter().any(|value| value.is_nan()) => Err(failure),
            _ => Ok(&mut self.outputs),
        }
    }
}
