//! Takes one step: plans it, tries it until it is accurate, cuts it at an event, and arrives.

use crate::base::Fault;
use crate::eval::Polynomial;
use crate::eval::bisect;
use crate::eval::slack;
use crate::solver::events::breakpoints::Breakpoint;
use crate::solver::events::pulses::truths;
use crate::solver::implicit::newton::StepSpan;
use crate::solver::implicit::stiffness::MOST_STATES;
use crate::solver::step::control::StepError;
use crate::solver::{Probe, Run, Solver};

/// The most repeats of a step that is longer than a delay.
const MAX_REPEATS: usize = 10;
/// How many points of each step are searched for an event.
const EVENT_PROBES: usize = 8;
/// Steps kept beyond those that a delay which moves has needed so far.
const SPARE_STEPS: usize = 4096;
/// How often a step is shortened for an integral that cannot be computed. Each try is dear.
const MAX_UNRESOLVED: usize = 3;
const FAILED: StepError = StepError { share: f64::INFINITY, state: 0 };

impl Solver {
    pub(in crate::solver) fn begin(&mut self) -> Result<(), Fault> {
        // Reading everything once shows how much of the past must be kept.
        let program = self.program.clone();
        self.sampler.set(0.0, &self.state);
        for tape in [&program.rates, &program.outputs, &program.conditions]
            .into_iter()
            .chain(program.pulses.iter().map(|p| &p.values))
        {
            self.sampler.run(&program, tape, &self.history);
        }
        let reach = self.reach().min(1e12);
        for time in self.history.find_early_jumps(reach) {
            self.breakpoints.echo(Breakpoint { time: *time, order: 0 });
        }
        // What was tabulated before those jumps were known may have missed them.
        self.sampler.copy_tables_from(&self.evaluator);
        self.arrive(Some(0))
    }

    fn has_moving_delays(&self) -> bool {
        self.program.sites.iter().any(|site| site.offset.is_none() && !site.is_inner)
    }

    fn reach(&self) -> f64 {
        self.longest_lag() * if self.has_moving_delays() { 4.0 } else { 1.5 }
    }

    pub(in crate::solver) fn take_one_step(&mut self) -> Result<(), Fault> {
        self.forget();
        let windows = self.confine_moving_look_ups();
        if !self.smooth {
            self.restart();
        }
        let (planned, regimes) = self.take_step().inspect_err(|_| self.history.drop_trial())?;
        let Self { stiffness, stepper, control, .. } = self;

        if self.state.len() <= MOST_STATES {
            stiffness.review(planned - self.t, control.attempts, self.until - self.t, || stepper.reach());
        }
        let (end, order) = self.cut_at_event(planned, &windows, &regimes);
        if end < planned {
            self.history.latest(end, &mut self.stepper.result);
        }
        self.history.accept_trial(end);
        let flushed = self.flush(end);
        self.control.accept(&self.state, &self.stepper.result);
        self.state.copy_from_slice(&self.stepper.result);
        (self.step_start, self.t) = (self.t, end);
        self.stepper.carry_on();
        self.program.moving_sites.iter().for_each(|site| self.evaluator.confine(*site, None));
        self.arrive(order)?;
        self.smooth &= !flushed && end == planned;
        Ok(())
    }

    fn restart(&mut self) {
        let Self { evaluator, program, history, state, stepper, t, .. } = self;
        evaluator.set(*t + slack(*t), state);
        stepper.restart(|rates| evaluator.rates(program, history, rates));
    }

    fn forget(&mut self) {
        // Only the rates are read at every step, so only their reach is known at all times.
        if self.program.sites.iter().all(|site| site.echoes || site.is_inner || site.offset.is_some()) {
            let spare = if self.has_moving_delays() { SPARE_STEPS } else { 0 };
            self.history.forget_before(self.t - self.reach(), spare);
            self.breakpoints.forget_before(self.history.earliest);
        }
    }

    /// Where a step of about the wanted length ends, and whether that is on a breakpoint.
    fn plan(&mut self) -> (f64, bool) {
        let (t, lag) = (self.t, self.breakpoints.shortest_lag());
        // A step just longer than the delay costs more in repeats than it gains.
        let h = if (lag..3.0 * lag).contains(&self.control.step) && !self.stiffness.is_stiff {
            lag
        } else {
            self.control.step
        };
        let h = h.max(2.0 * slack(t));
        let switch = self.switch_finder.next(&self.program.switches, t, t + 2.0 * h, self.evaluator.registers());
        let stop = self.breakpoints.next().min(self.schedule.next()).min(switch).min(self.until);
        if stop > t + h + 2.0 * slack(t) {
            (t + h.min(0.5 * (stop - t).max(1.4 * h)), false)
        } else if self.until - stop <= slack(stop) {
            (self.until, true)
        } else {
            (stop, true)
        }
    }

    /// The planned step, halved until no smooth peak of a coefficient lies unseen inside it.
    fn plan_past_peaks(&mut self) -> (f64, bool) {
        let (t, (mut end, mut on_breakpoint)) = (self.t, self.plan());
        while self.calm.step_may_hide_peak(&self.program.levels, [t, end], self.evaluator.registers()) {
            (end, on_breakpoint) = (0.5 * (t + end), false);
        }
        (end, on_breakpoint)
    }

    /// Leaves an accurate step as the history's trial. Returns its end, and the times in it that events must be sought at.
    fn take_step(&mut self) -> Result<(f64, Vec<f64>), Fault> {
        let (mut rejected, mut is_aimed, mut unresolved) = (false, false, 0);
        loop {
            let (end, on_breakpoint) = self.plan_past_peaks();
            let h = end - self.t;
            let mut error = self.attempt(end, on_breakpoint);
            unresolved += usize::from(!error.share.is_finite() && self.evaluator.has_unresolved_integral());
            if unresolved > MAX_UNRESOLVED {
                return Err(self.no_value(error.state, "or rate"));
            }
            if self.control.suspects_noise(h, error) {
                // A failed trial may be wild, and an integral would read it.
                self.try_tangent(h);
                self.measure_noise();
                self.history.set_trial(h, self.stepper.polynomials.iter().copied());
                error.share = error.share.min(if error.share.is_finite() { self.judge(h).share } else { error.share });
            }
            if let Some(state) = (error.share <= 1.0).then(|| self.breach(end)).flatten() {
                error = StepError { state, ..FAILED };
            }
            if let Some(needed) = self.control.hopeless(self.t, self.until.min(self.likely_end), self.other_work()) {
                return Err(self.too_slow(error.state, needed));
            }
            let is_shortest = h <= 5.0 * slack(self.t);
            let has_new_rates = self.gives_way();
            // At a jump that no step can resolve, an error near rounding is the best there is.
            if !has_new_rates && (error.share <= 1.0 || (is_shortest && error.share * self.control.tolerance() < 1e-9))
            {
                let regimes = self.brief_regimes(self.t + slack(self.t), end - slack(end));
                // The stages may all have missed a burst in the rates. A step that ends inside it cannot.
                if let Some(inside) =
                    regimes.first().filter(|inside| !is_aimed && **inside > self.t + 100.0 * slack(self.t))
                {
                    (self.control.step, is_aimed) = (inside - self.t, true);
                    continue;
                }
                self.control.adapt(h, error, rejected);
                return Ok((end, regimes));
            }
            if has_new_rates || (is_shortest && (self.land() || self.softens_after(1))) {
                self.history.drop_trial();
                self.smooth = false;
                self.restart();
                continue;
            }
            if is_shortest {
                return Err(if error.share.is_finite() {
                    self.stalled(error.state)
                } else {
                    self.no_value(error.state, "or rate")
                });
            }
            self.control.adapt(h, error, true);
            rejected = true;
        }
    }

    pub(in crate::solver) fn judge(&self, h: f64) -> StepError {
        self.control.judge(self.t, h, &self.state, &self.stepper.result, &self.stepper.errors)
    }

    fn try_tangent(&mut self, h: f64) {
        let tangent = |(value, slope): (&f64, f64)| Polynomial([*value, h * slope, 0.0, 0.0, 0.0, 0.0]);
        self.history.set_trial(h, self.state.iter().zip(self.stepper.first_slopes()).map(tangent));
    }

    /// Tries the step to `end`, again on its own interpolant for as long as it reads itself.
    fn attempt(&mut self, end: f64, on_breakpoint: bool) -> StepError {
        let (t, h) = (self.t, end - self.t);
        let latest = if on_breakpoint { end - slack(end).min(0.5 * h) } else { end };
        let earliest = if self.smooth { t } else { (t + slack(t)).min(latest) };
        self.history.drop_trial();
        if self.stiffness.is_stiff {
            self.evaluator.failure = None;
            return self
                .attempt_implicitly(StepSpan { h, earliest, latest })
                .unwrap_or(StepError { state: self.judge(h).state, ..FAILED });
        }
        // The first guess continues the last step, or after a breakpoint the tangent.
        if !self.smooth || h > 3.0 * (t - self.step_start) {
            self.try_tangent(h);
        }
        let mut previous: Vec<f64> = Vec::new();
        for repeat in 0..MAX_REPEATS {
            self.stiffness.see_repeat(repeat);
            (self.evaluator.looked_ahead, self.evaluator.failure) = (false, None);
            self.step_explicitly(StepSpan { h, earliest, latest });
            self.history.set_trial(h, self.stepper.polynomials.iter().copied());
            let error = self.judge(h);
            if !self.evaluator.looked_ahead || !error.share.is_finite() {
                return error;
            }
            if !previous.is_empty() {
                previous.iter_mut().zip(&self.stepper.result).for_each(|(old, new)| *old = (*old - new).abs());
                if self.control.judge(t, h, &self.state, &self.stepper.result, &previous).share <= 0.05 {
                    return error;
                }
            }
            previous.clone_from(&self.stepper.result);
        }
        StepError { state: self.judge(h).state, ..FAILED }
    }

    /// How far the rates move when t and the state move by a few roundings.
    fn measure_noise(&mut self) {
        let count = self.state.len();
        let t = self.t + 2.0 * slack(self.t);
        let mut rates_at = |shift: f64, alternate: bool| {
            let sign = |i: usize| if alternate && i % 2 == 1 { -shift } else { shift };
            let state: Vec<f64> = self.state.iter().enumerate().map(|(i, value)| value * (1.0 + sign(i))).collect();
            let mut rates = vec![0.0; count];
            self.evaluator.set(t * (1.0 + shift), &state);
            self.evaluator.rates(&self.program, &self.history, &mut rates);
            rates
        };
        let centre = rates_at(0.0, false);
        let mut noise = vec![0.0; count];
        for alternate in [false, true] {
            let (up, down) = (rates_at(4.0 * f64::EPSILON, alternate), rates_at(-4.0 * f64::EPSILON, alternate));
            // The lesser of the two sides, as a true jump lies on one side only.
            let change = |i: usize| (up[i] - centre[i]).abs().min((down[i] - centre[i]).abs());
            noise.iter_mut().enumerate().for_each(|(i, noise)| *noise = change(i).max(*noise));
        }
        noise.iter_mut().enumerate().for_each(|(i, noise)| *noise /= self.stiffness.damping(i, self.control.step));
        self.control.set_noise(&noise, &self.state);
    }

    /// Keeps each moving look-up between the breakpoints that it stands between now.
    fn confine_moving_look_ups(&mut self) -> Vec<[Option<Breakpoint>; 2]> {
        let program = &self.program;
        if program.moving_sites.is_empty() {
            return Vec::new();
        }
        self.evaluator.set(self.t + slack(self.t), &self.state);
        self.evaluator.run(program, &program.moving_times, &self.history);
        let confine = |(site, id): (&usize, &usize)| {
            let [before, after] = self.breakpoints.around(self.evaluator.registers()[*id]);
            let window = [before.map_or(f64::NEG_INFINITY, |p| p.time), after.map_or(f64::INFINITY, |p| p.time)];
            self.evaluator.confine(*site, Some(window));
            [before, after]
        };
        program.moving_sites.iter().zip(&program.moving_times.results).map(confine).collect()
    }

    /// Whether, at `t` on the trial step, a condition has turned true or a look-up left its window.
    fn has_event(&mut self, t: f64) -> bool {
        let Self { evaluator, program, history, .. } = self;
        evaluator.set_from(t, history);
        evaluator.run(program, &program.moving_times, history);
        evaluator.run(program, &program.conditions, history);
        let mut times = program.moving_sites.iter().zip(&program.moving_times.results);
        times.any(|(site, id)| evaluator.is_outside_window(*site, evaluator.registers()[*id]))
            || truths(program, evaluator).zip(&self.schedule.held).any(|(holds, held)| holds && !held)
    }

    /// The time of the step's first event, or else its `end`, and the order of the breakpoint there.
    fn cut_at_event(&mut self, end: f64, windows: &[[Option<Breakpoint>; 2]], regimes: &[f64]) -> (f64, Option<usize>) {
        let (first, last) = (self.t + slack(self.t), end - slack(end));
        if (windows.is_empty() && self.schedule.held.is_empty()) || first >= last {
            return (end, None);
        }
        let mut left = first;
        let even = (0..=EVENT_PROBES).map(|probe| first + (last - first) * probe as f64 / EVENT_PROBES as f64);
        // The last probe tells an event at the very end, such as a switch, from one inside.
        let mut probes: Vec<f64> = even.chain(regimes.iter().copied()).chain([end]).collect();
        probes.sort_by(f64::total_cmp);
        for right in probes {
            let found = self.has_event(right).then(|| bisect(left, right, |t| self.has_event(t)));
            let time = found.map(|time| if time > last { end } else { time });
            if let Some(time) = time {
                self.has_event(time);
            }
            self.schedule.watch(&self.program, &self.evaluator);
            if let Some(time) = time {
                let read = self.program.moving_times.results.iter().map(|id| self.evaluator.registers()[*id]);
                let crossed = read.zip(windows).flat_map(|(read, [before, after])| {
                    [before.filter(|p| read < p.time), after.filter(|p| read >= p.time)]
                });
                return (time, crossed.flatten().map(|point| point.order + 1).min());
            }
            left = right;
        }
        (end, None)
    }

    /// Passes all that is due at the end of a step. `order` is of a breakpoint already known there.
    fn arrive(&mut self, order: Option<usize>) -> Result<(), Fault> {
        let t = self.t;
        let switched = self.switch_finder.pass(t);
        let echoed = self.breakpoints.pass(t);
        self.apply_pulses(if switched || echoed.is_some() { t + slack(t) } else { t })?;
        let pulsed = !self.fired().is_empty();
        let order = [order, switched.then_some(1), echoed, pulsed.then_some(0)].into_iter().flatten().min();
        if let Some(order) = order {
            self.breakpoints.echo(Breakpoint { time: t, order });
        }
        self.smooth = order.is_none();
        Ok(())
    }
}
