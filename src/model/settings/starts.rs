//! Starts that read each other, as in `S(0) = 1 - I(0)`.

use crate::model::definition::{Initial, InitialFormula};
use crate::model::formulas::Expr;

impl Initial {
    /// The formula that gives the value at t = 0.
    pub(super) fn at_start(&self) -> Option<&InitialFormula> {
        self.start.as_ref().or(self.history.as_ref())
    }
}

impl InitialFormula {
    /// The states whose starts this reads.
    pub(super) fn starts_read(&self) -> Vec<usize> {
        let mut states = Vec::new();
        self.expr.visit(&mut |part| {
            if let Expr::Start(state) = part {
                states.push(*state);
            }
        });
        states
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Unseen,
    /// It waits for the starts that it reads.
    Waiting,
    Placed,
}

/// The `wanted` states and all whose starts they need, each after those that it reads. Fails with one that needs itself.
pub(in crate::model) fn order_of_starts(
    all: &[Initial],
    wanted: impl IntoIterator<Item = usize>,
) -> Result<Vec<usize>, usize> {
    let mut progress = vec![Progress::Unseen; all.len()];
    let mut order = Vec::new();
    let mut pending: Vec<usize> = wanted.into_iter().collect();
    while let Some(&state) = pending.last() {
        if progress[state] == Progress::Unseen {
            progress[state] = Progress::Waiting;
            for needed in all[state].at_start().map(InitialFormula::starts_read).unwrap_or_default() {
                match progress[needed] {
                    Progress::Unseen => pending.push(needed),
                    Progress::Waiting => return Err(needed),
                    Progress::Placed => {}
                }
            }
            continue;
        }
        if progress[state] == Progress::Waiting {
            progress[state] = Progress::Placed;
            order.push(state);
        }
        pending.pop();
    }
    Ok(order)
}
