//! Event location: finds where in a step a `when` turns true, or a moving delay reads across a breakpoint.
//!
//! For a whole step, each moving look-up is kept in a *window* between two past breakpoints. The rates
//! then stay smooth, and the step is cut where the look-up would have left.

use super::agenda::Agenda;
use super::breakpoints::{Breakpoints, BreakpointsAround};
use super::schedule::PulseSchedule;
use crate::eval::{bisect, slack};
use crate::solver::step::{Equations, RunPosition};

/// A step is searched for an event at the ends of so many even parts.
const PROBED_PARTS: usize = 8;

/// Where a step really ends.
pub(in crate::solver) struct StepEnd {
    pub time: f64,
    /// The order of the breakpoint there, if a look-up has just crossed one.
    pub order: Option<usize>,
}

/// Keeps each moving look-up between the breakpoints that it stands between now, and returns those.
#[inline]
pub(in crate::solver) fn confine_moving_look_ups(
    equations: &mut Equations,
    position: &RunPosition,
    breakpoints: &Breakpoints,
) -> Vec<BreakpointsAround> {
    let Equations { program, evaluator, history } = equations;
    if program.moving_sites.is_empty() {
        return Vec::new();
    }
    evaluator.set(position.t + slack(position.t), &position.state);
    evaluator.run(program, &program.moving_times, history);
    let mut windows = Vec::with_capacity(program.moving_sites.len());
    for (&site, &id) in program.moving_sites.iter().zip(&program.moving_times.results) {
        let window = breakpoints.around(evaluator.registers()[id]);
        let low = window.before.map_or(f64::NEG_INFINITY, |point| point.time);
        let high = window.after.map_or(f64::INFINITY, |point| point.time);
        evaluator.confine(site, Some([low, high]));
        windows.push(window);
    }
    windows
}

#[inline]
pub(in crate::solver) fn free_moving_look_ups(equations: &mut Equations) {
    for &site in &equations.program.moving_sites {
        equations.evaluator.confine(site, None);
    }
}

/// The first event on the trial step from `start` to `end`, or else its end. It also probes the times in `regimes`.
#[inline]
pub(in crate::solver) fn first_event(
    equations: &mut Equations,
    agenda: &mut Agenda,
    [start, end]: [f64; 2],
    windows: &[BreakpointsAround],
    regimes: &[f64],
) -> StepEnd {
    let schedule = &mut agenda.pulses.schedule;
    let first = start + slack(start);
    let last = end - slack(end);
    if (windows.is_empty() && !schedule.has_conditions()) || first >= last {
        return StepEnd { time: end, order: None };
    }
    let even = (0..=PROBED_PARTS).map(|part| first + (last - first) * part as f64 / PROBED_PARTS as f64);
    // The last probe tells an event at the very end, such as a switch, from one inside.
    let mut probes: Vec<f64> = even.chain(regimes.iter().copied()).chain([end]).collect();
    probes.sort_by(f64::total_cmp);

    let mut left = first;
    for right in probes {
        if has_event_at(equations, schedule, right) {
            let found = bisect(left, right, |t| has_event_at(equations, schedule, t));
            let time = if found > last { end } else { found };
            evaluate_at(equations, time);
            schedule.watch(&equations.program, equations.evaluator.registers());
            return StepEnd { time, order: order_of_echo(equations, windows) };
        }
        schedule.watch(&equations.program, equations.evaluator.registers());
        left = right;
    }
    StepEnd { time: end, order: None }
}

/// Leaves the conditions and the times of the moving look-ups in their registers, for `t` on the trial step.
fn evaluate_at(equations: &mut Equations, t: f64) {
    equations.set_on_trial(t);
    let Equations { program, evaluator, history } = equations;
    evaluator.run(program, &program.moving_times, history);
    evaluator.run(program, &program.conditions, history);
}

/// Whether, at `t` on the trial step, a look-up has left its window or a condition has turned true.
fn has_event_at(equations: &mut Equations, schedule: &PulseSchedule, t: f64) -> bool {
    evaluate_at(equations, t);
    let Equations { program, evaluator, .. } = equations;
    let registers = evaluator.registers();
    let mut look_ups = program.moving_sites.iter().zip(&program.moving_times.results);
    look_ups.any(|(site, id)| evaluator.is_outside_window(*site, registers[*id]))
        || schedule.has_turned_true(program, registers)
}

/// The lowest order among the echoes of the breakpoints that the look-ups, as last evaluated, have crossed.
fn order_of_echo(equations: &Equations, windows: &[BreakpointsAround]) -> Option<usize> {
    let times = equations.program.moving_times.results.iter().map(|id| equations.evaluator.registers()[*id]);
    let crossed = times.zip(windows).flat_map(|(time, window)| {
        let backwards = window.before.filter(|point| time < point.time);
        let forwards = window.after.filter(|point| time >= point.time);
        backwards.into_iter().chain(forwards)
    });
    crossed.map(|point| point.order + 1).min()
}
