//! Problems with known answers.

use std::f64::consts::{E, PI};

use super::driver::Solver;
use super::events::{Breakpoint, Breakpoints};
use super::explicit::{LARGEST_ANGLE, NODES, Stepper, sine};
use super::{Probe, Run};
use crate::base::Fault;
use crate::testing::{assert_close, changed, of_text, open, rows, setup};

/// The first series at `times`.
#[track_caller]
fn solve(text: &str, times: &[f64]) -> Vec<f64> {
    let rows = rows(&changed(of_text(text), "tol=1e-10"), times).unwrap_or_else(|fault| panic!("{fault}"));
    rows.into_iter().map(|row| row[0]).collect()
}

/// The solution of x' = a x(t - tau) from a history of 1, by the method of steps.
fn pure_delay(a: f64, tau: f64, t: f64) -> f64 {
    let term = |k: i32| (1..=k).fold(1.0, |term, i| term * a * (t - f64::from(k - 1) * tau) / f64::from(i));
    (0..=((t / tau).floor() + 1.0).min(150.0) as i32).map(term).sum()
}

fn solver_of(setup: &crate::analysis::Setup) -> Result<Solver, Fault> {
    Solver::new(
        &setup.model,
        &setup.program,
        &setup.settings,
        super::driver::given_beginning(&setup.model, &setup.settings),
    )
}

#[test]
fn a_step_and_its_interpolant_have_order_five() {
    // x' = x cos t - x² e^(-sin t) has x = e^(sin t)/(1 + t).
    let exact = |t: f64| t.sin().exp() / (1.0 + t);
    let rate = |t: f64, x: f64| x * t.cos() - x * x * (-t.sin()).exp();
    // At the end of a step, and inside it. The worst of many starts, as one may be lucky.
    let errors = |h: f64| {
        (0..30).map(|i| f64::from(i) / 10.0).fold([0.0f64; 2], |[end, inside], t| {
            let mut stepper = Stepper::new(1);
            stepper.restart(|rates| rates[0] = rate(t, exact(t)));
            stepper.attempt(&[exact(t)], h, |stage, x, rates| rates[0] = rate(t + NODES[stage] * h, x[0]));
            let error = |theta: f64| (stepper.polynomials[0].at(theta) - exact(t + theta * h)).abs();
            [
                end.max((stepper.result[0] - exact(t + h)).abs()),
                [0.15, 0.5, 0.8].map(error).into_iter().fold(inside, f64::max),
            ]
        })
    };
    for (coarse, fine) in errors(0.05).into_iter().zip(errors(0.025)) {
        // One step of a method of order 5 has an error of order 6.
        assert!((coarse / fine).log2() > 5.7, "{coarse:e} then {fine:e}");
    }
}

#[test]
fn delay_equations_converge_with_order_five() {
    type Exact = fn(f64) -> f64;
    let problems: [(&str, Exact); 4] = [
        ("x' = x(t - 1)\nx(0) = 1", |t| pure_delay(1.0, 1.0, t)),
        ("x' = exp(0.001)*x(t - 0.001)\nhistory x = exp(t)", f64::exp),
        ("x' = exp(1 + 1/(1 + x))*x(t - 1 - 1/(1 + x))\nhistory x = exp(t)", f64::exp),
        ("x' = integral(x(s), s, t - 1, t)/(1 - exp(-1))\nhistory x = exp(t)", f64::exp),
    ];
    for (text, exact) in problems {
        let [(few, rough), (many, fine)] = ["1e-8", "1e-12"].map(|tolerance| {
            let mut solver = solver_of(&setup(&changed(of_text(text), &format!("until=40 tol={tolerance}")))).unwrap();
            let (mut steps, mut error) = (0.0f64, 0.0f64);
            while !solver.is_done() {
                solver.advance().unwrap();
                let t = 0.5 * (solver.step_start() + solver.time());
                (steps, error) = (steps + 1.0, error.max((solver.sample(t).unwrap()[0] / exact(t) - 1.0).abs()));
            }
            (steps, error)
        });
        let order = (rough / fine).ln() / (many / few).ln();
        assert!(order > 4.7 && fine < 1e-10, "{text}: order {order}, error {fine:e}");
    }
}

#[test]
fn random_delays_match_the_method_of_steps() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..60 {
        let (a, tau, t) = (2.0 * random.f64() - 0.3, 10f64.powf(0.5 - 4.0 * random.f64()), 5.0 * random.f64());
        assert_close(solve(&format!("x' = {a}*x(t - {tau})\nx(0) = 1"), &[t])[0], pure_delay(a, tau, t), 1e-8);
    }
    for tau in [0.0, 1e-300, 1e-13] {
        assert_close(solve(&format!("param tau = {tau:e}\nx' = x(t - tau)\nx(0) = 1"), &[1.0])[0], E, 1e-9);
    }
}

#[test]
fn the_work_for_a_known_run_is_pinned() {
    for (id, most) in [("lu2018-fig1", 700), ("wang-feng-persists", 700), ("aiello-freedman-wu-persists", 200)] {
        let mut solver = solver_of(&setup(&open(id, ""))).unwrap();
        while !solver.is_done() {
            solver.advance().unwrap();
        }
        assert!(
            solver.integrator.control.attempts <= most,
            "{id} took {} attempts",
            solver.integrator.control.attempts
        );
    }
}

#[test]
fn a_long_run_forgets_its_past() {
    let mut solver = solver_of(&setup(&open("lu2018", "until=5000 dj=0.1+0.1*sin(t)^2"))).unwrap();
    while !solver.is_done() {
        solver.advance().unwrap();
        solver.sample(solver.time()).unwrap();
    }
    assert!(solver.size() < 30_000, "{} bytes", solver.size());
}

#[test]
fn a_collapse_is_a_straight_line_and_the_juveniles_stay_right() {
    let times: Vec<f64> = (0..=20).map(|i| 100.0 + 10.0 * f64::from(i)).collect();
    let rows = rows(&open("lu2018", "lambda=2 n=0.01 d=1.5 dj=0.01"), &times).unwrap();
    // With the prey at 4, y = e^(rt) solves r = births e^(-(r + dj) tau) - d.
    let births = 0.01 * 0.8 * 4.0 / 5.0;
    let rate = (0..200).fold(-1.0f64, |r, _| births * (-(r + 0.01) * 2.0).exp() - 1.5);
    assert!(rows[20][1] < 1e-150);
    for pair in rows.windows(2) {
        assert_close(pair[1][1] / pair[0][1], (10.0 * rate).exp(), 1e-5);
        assert_close(pair[1][2] / pair[1][1], births * (1.0 - (-(rate + 0.01) * 2.0).exp()) / (rate + 0.01), 1e-6);
    }
}

#[test]
fn integrals_match_their_closed_forms() {
    let t = 7.3f64;
    for (integral, exact) in [
        ("integral(x(s), s, t - 2, t)", t.exp() * (1.0 - (-2f64).exp())),
        ("integral(x(s), s, t, -1)", 1.0 / E - t.exp()),
        ("integral(x(s)*exp(3*(s - t)), s, t - 9, t)", t.exp() * (1.0 - (-36f64).exp()) / 4.0),
        ("integral(x(s)*(t - s), s, t - 1, t)", t.exp() * (1.0 - 2.0 / E)),
        ("integral(integral(x(u), u, s - 1, s), s, t - 1, t)", t.exp() * (1.0 - 1.0 / E).powi(2)),
        ("integral(x(s)*(s > 6 and s < 6.001), s, t - 2, t)", 6.001f64.exp() - 6f64.exp()),
        ("integral(sin(40*s)^2, s, t - pi, t)", PI / 2.0),
    ] {
        // Once straight to t, and once with the tables filled on the way.
        for times in [vec![t], (0..=73).map(|i| f64::from(i) / 10.0).collect()] {
            let values = solve(&format!("variable q\nq = {integral}\nx' = x\nhistory x = exp(t)"), &times);
            assert_close(*values.last().unwrap(), exact, 1e-8);
        }
    }
}

#[test]
fn a_built_in_shape_runs_like_the_formula_that_it_is() {
    for shape in ["dj.amplitude=0.05", "dj.on=0.6 dj.period=1.7", "dj.to=0.5 dj.duration=9", "n=2 n.off=0 n.share=0.01"]
    {
        let built_in = open("lu2018", &format!("tol=1e-10 {shape}"));
        let mut free = built_in.clone();
        free.settings.parameters[..8]
            .iter_mut()
            .for_each(|shape| *shape = shape.reshaped(crate::model::ShapeKind::Formula, 0.0, 1.0));
        let [got, wanted] = [free, built_in].map(|scenario| rows(&scenario, &[0.0, 3.0, 20.0]).unwrap().concat());
        got.into_iter().zip(wanted).for_each(|(got, wanted)| assert_close(got, wanted, 1e-8));
    }
}

#[test]
fn no_switch_is_stepped_over() {
    assert_close(solve("x' = if(mod(t, 10) < 1e-4, 1e4, 0)\nx(0) = 0", &[995.0])[0], 100.0, 1e-7);
    assert_close(solve("x' = sin(t) > 0.999999\nx(0) = 0", &[20.0 * PI])[0], 20.0 * 0.999_999f64.acos(), 1e-8);
    assert_close(solve("x' = y(t - 5)\ny' = 0\nx(0) = 0\nhistory y = t > -3 and t < -2.999", &[50.0])[0], 0.001, 1e-8);
    assert_close(solve("x' = 1 + (t - t > 0)\nx(0) = 0", &[3.0])[0], 3.0, 1e-12);
}

#[test]
fn no_smooth_peak_is_stepped_over() {
    // Wallis's product gives the mean of an even power of the sine.
    let wallis = |power: u32| (1..=power / 2).map(|k| 1.0 - 0.5 / f64::from(k)).product::<f64>();
    let (bell, until) = (0.01 * PI.sqrt(), 300.0 * PI);
    let gains = |text: String, gain: f64| {
        let scenario = changed(of_text(&text), &format!("until={until}"));
        let got = rows(&scenario, &[until]).unwrap_or_else(|fault| panic!("{text}: {fault}"))[0][0] - 1.0;
        assert!((got / gain - 1.0).abs() < 1e-4, "{text}: {got}, and not {gain}");
    };
    for power in [100, 5000] {
        gains(format!("x' = sin(t)^{power}\nx(0) = 1"), until * wallis(power));
        gains(format!("param n = {power}\nx' = sin(t)^n\nx(0) = 1"), until * wallis(power));
    }
    for (rate, gain) in [
        ("exp(-((t - 371.3)/0.01)^2)", bell),
        ("exp(-1e4*(t - 37.3)*(t - 37.3))", bell),
        ("1/exp(((t - 371.3)/0.01)^2)", bell),
        ("2^(-1e4*(t - 371.3)^2)", bell / 2f64.ln().sqrt()),
        ("1/cosh(100*(t - 371.3))^2", 0.02),
        ("1/(1 + (100*(t - 371.3))^8)", 0.01 * PI / (4.0 * (PI / 8.0).sin())),
        ("tanh(500*(t - 371.3)) - tanh(500*(t - 371.4))", 0.2),
        ("1/(1 + exp(500*(371.3 - t))) - 1/(1 + exp(500*(371.4 - t)))", 0.1),
    ] {
        gains(format!("x' = {rate}\nx(0) = 1"), gain);
        // The steps know nothing of an integral that is no part of the rates.
        gains(format!("variable q\nf = {rate}\nq = 1 + integral(f(s), s, 0, t)\nx' = 0\nx(0) = 1"), gain);
    }
    // A narrow kernel of delays is one delay, also where the steps are long.
    let kernel =
        format!("x' = 1\nx(0) = 0\ny' = integral(x(s)*exp(-((t - s - 2.3)/0.01)^2), s, t - 7, t)/{bell}\ny(0) = 1");
    let last = rows(&changed(of_text(&kernel), "until=1000"), &[1000.0]).unwrap().remove(0);
    assert_close(last[1], 1.0 + 0.5 * 997.7 * 997.7, 1e-6);
}

#[test]
fn a_steep_function_that_hides_nothing_costs_no_steps() {
    let steps = |rate: &str| with_work(&format!("x' = {rate} - x\nx(0) = 2"), 1000.0, 1e-7).1;
    assert_eq!(steps("exp(100*(sin(t) - sin(t + 2*pi)))"), steps("1 + 100*(sin(t) - sin(t + 2*pi))"));
}

#[test]
fn no_pulse_is_lost_or_doubled() {
    let count = |pulses: &str, times: &[f64]| solve(&format!("x' = 0\nx(0) = 0\n{pulses}"), times);
    assert_eq!(count("every 0.1 from 0: x = x + 1", &[0.0, 0.3, 0.6, 0.7]), [1.0, 4.0, 7.0, 8.0]);
    assert_eq!(count("every 0.7: x = x + 1", &[2.0999, 2.1, 7000.0]), [2.0, 3.0, 10_000.0]);
    assert_eq!(count("every 1 from -2.5: x = x + 1\nat -1: x = 99\nat 0: x = x + 10", &[0.0, 1.0]), [10.0, 11.0]);
    // Rounding puts the first of these after the second, and they still apply in the order written.
    assert_eq!(count("every 0.1: x = x + 1\nat 0.3: x = 10*x", &[0.3, 0.4]), [30.0, 31.0]);
    assert_eq!(count("at 1: x = 5\nwhen x > 4: x = x - 3\nwhen t >= 2: x = 10*x", &[1.0, 2.5]), [2.0, 17.0]);
    assert_eq!(count("when mod(t, 1) > 0.5 and mod(t, 1) < 0.501: x = x + 1", &[300.0]), [300.0]);
    assert_eq!(count("when x < 1: x = 7", &[1.0]), [0.0]);
    assert_eq!(count("when t == 5: x = x + 1", &[9.0]), [1.0]);
    assert!(of_text("x' = 1\nx(0) = 0\nwhen x == 5.3: x = 0").model.warnings[0].contains(">="));
    assert_eq!(count("y' = 0\ny(0) = 3\nat 1: x = y, y = x + 1\nat 2: x = 10*x + y", &[2.0]), [31.0]);
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..40 {
        let (period, pulses) = (f64::from(random.u32(1..2000)) / 1000.0, f64::from(random.u32(1..300)));
        let end = (period * pulses * 1000.0).round() / 1000.0;
        assert_eq!(count(&format!("every {period}: x = x + 1"), &[end]), [pulses], "every {period} until {end}");
    }
}

#[test]
fn a_look_up_sees_a_jump_and_the_solver_lands_on_its_echo() {
    // y jumps to 1 at 0.3. The first delay reads that at t = 1, and the second where t - 1 - x/2 = 0.3.
    for (delay, echo) in [("0.7", 1.0), ("1 - x/2", 1.8)] {
        let text = format!("x' = y(t - {delay})\ny' = 0\nx(0) = 1\ny(0) = 0\nat 0.3: y = 1");
        assert_close(solve(&text, &[3.0])[0], 4.0 - echo, 1e-12);
        let mut solver = solver_of(&setup(&changed(of_text(&text), "until=3"))).unwrap();
        while solver.time() < echo - 1e-12 {
            solver.advance().unwrap();
        }
        assert!(
            (solver.time() - echo).abs() < 1e-12 && solver.integrator.control.attempts < 45,
            "{delay}: {}",
            solver.time()
        );
    }
}

#[test]
fn breakpoints_echo_ever_more_smoothly_and_merge() {
    let mut breakpoints = Breakpoints::new(vec![0.1, 0.3], false);
    breakpoints.echo(Breakpoint { time: 0.0, order: 0 });
    let mut passed = Vec::new();
    while breakpoints.next().is_finite() {
        let time = breakpoints.next();
        let order = breakpoints.pass(time).unwrap();
        breakpoints.echo(Breakpoint { time, order });
        passed.push(((time * 10.0).round(), order));
    }
    assert_eq!(passed[..5], [(1.0, 1), (2.0, 2), (3.0, 1), (4.0, 2), (5.0, 3)]);
    assert_eq!(passed.last(), Some(&(15.0, 5)));
}

#[test]
fn relative_control_does_not_stall_at_zero() {
    assert_close(solve("x' = t^8\nx(0) = 0", &[1.0])[0], 1.0 / 9.0, 1e-9);
    assert!(solve("x' = y - 1\ny' = -x - (y - 1)\nx(0) = 1\ny(0) = 1", &[2000.0])[0].abs() < 1e-12);
    assert!(solve("x' = 1 - y - 3*x\ny' = 1 - y\nx(0) = 1\ny(0) = 0", &[2000.0])[0].abs() < 1e-9);
    assert_close(solve("x' = if(t < 230, -x, x)\nx(0) = 1", &[460.0])[0], 1.0, 1e-6);
}

#[test]
fn a_run_that_cannot_go_on_says_where_and_when() {
    for (text, words) in [
        ("x' = 1 + x^2", "`x` blows up at t = 0.785"),
        ("x' = 100*x", "`x` blows up at t = 7.0"),
        ("x' = sqrt(2 - t)", "at t = 2"),
        ("x' = x(2*t - 3)", "at t = 3, `x(2*t - 3)` looks into the future"),
        ("x' = 1e9*y\ny' = -1e9*x\ny(0) = 0", "needs steps as short as"),
        ("x' = v\nv' = -2\nv(0) = 0\nwhen x < 0: v = -v/2", "of `v` comes again and again without end at t = 3"),
        ("param n = sqrt(t)\nx' = n(t - 2)*x(t - 2)", "`n` is undefined or huge at time -2"),
        ("param n = 1/(1 + t)\nx' = n(t - 2)*x(t - 2)", "t = 1, as `n` is undefined or huge at time -1"),
        ("x' = x(t - 2)\nhistory x = sqrt(1 + t)", "the history of `x`"),
        ("x' = 1\nwhen x > 2: x = 2", "again and again without end at t = 1"),
        ("x' = integral(x(s)*exp(s - t), s, t - 1e8, t)", "too long"),
        ("x' = 0\nat 2: x = 1/0", "after the pulse at t = 2"),
        ("x' = 1\nwhen x > 2: x = 0\nwhen x < 0.5: x = 3", "without end at t = 1"),
        ("x' = integral(x(s)*sin(s), s, t - 1e9, t)", "too long"),
    ] {
        let fault = rows(&of_text(&format!("{text}\nx(0) = 1")), &[10.0]).unwrap_err();
        assert!(fault.message.contains(words), "{text}: {fault}");
    }
}

#[test]
fn a_run_that_would_take_too_long_says_why_after_little_work() {
    let nested = |integrand: &str| {
        let level =
            |i: usize| format!("q{i} = integral({}, s, t - 1, t)\n", integrand.replace('#', &(i - 1).to_string()));
        format!("q0 = x\n{}x' = -0.1*q7", (1..=7).map(level).collect::<String>())
    };
    for (text, words) in [
        ("x' = floor(x)".to_owned(), "floor, ceil, round and mod"),
        ("x' = 0.3*x - 0.1*mod(x, 2)".to_owned(), "floor, ceil, round and mod"),
        (nested("q#(s)"), "each integral inside another"),
        (nested("sin(q#(s)*t)"), "each integral inside another"),
    ] {
        let mut solver = solver_of(&setup(&of_text(&format!("{text}\nx(0) = 1")))).unwrap();
        let fault = loop {
            assert!(!solver.is_done() && solver.work() < 5_000_000, "{text}: {}", solver.work());
            if let Err(fault) = solver.advance() {
                break fault;
            }
        };
        assert!(fault.to_string().contains(words), "{text}: {fault}");
    }
    assert_close(solve("x' = 20*(3000 - floor(x))\nx(0) = 0", &[1000.0])[0], 3000.0, 1e-6);
    // It passes n at t = 1 + 1/2 + ... + 1/(n - 1).
    let passes_1000: f64 = (1..1000).map(|n| 1.0 / f64::from(n)).sum();
    assert_close(solve("x' = floor(x)\nx(0) = 1", &[passes_1000])[0], 1000.0, 1e-5);
}

#[test]
fn a_ceiling_thinner_than_the_tolerance_is_resolved() {
    for (rate, level) in [
        ("atan(max(1e9 - N, 0))*N - 0.1*N", 1e9 - 0.1_f64.tan()),
        ("atan(1e9 - N)*N - 0.5*N", 1e9 - 0.5_f64.tan()),
        ("N*tanh(1e10 - N)", 1e10),
        ("N*min(1, max(1e9 - N, 0)) - 0.25*N", 1e9 - 0.25),
        ("atan(max(1e9 - N, 0))*N - (0.5 + 0.3*sin(t))*N", 1e9 - (0.5 + 0.3 * 100_f64.sin()).tan()),
    ] {
        let (end, attempts) = with_work(&format!("N' = {rate}\nN(0) = 1"), 100.0, 1e-7);
        assert!((end[0] - level).abs() < 0.01 && attempts < 20_000, "{rate}: {end:?} after {attempts} attempts");
    }
}

#[test]
fn an_integral_that_cannot_be_computed_is_given_up_after_few_tries() {
    let mut solver = solver_of(&setup(&of_text("x' = integral(x(s)*sin(s), s, t - 1e9, t)\nx(0) = 1"))).unwrap();
    solver.advance().unwrap_err();
    assert!(solver.work() < 2_000_000, "{}", solver.work());
}

/// The first series at `t`, and how many steps were tried on the way.
#[track_caller]
fn with_work(text: &str, t: f64, tolerance: f64) -> (Vec<f64>, u64) {
    let mut solver = solver_of(&setup(&changed(of_text(text), &format!("until={t} tol={tolerance}")))).unwrap();
    while !solver.is_done() {
        solver.advance().unwrap_or_else(|fault| panic!("{text}: {fault}"));
        assert!(solver.integrator.control.attempts < 60_000, "{text}: still at t = {}", solver.position.t);
    }
    let value = |(state, carried): (usize, &f64)| carried * solver.log_factor(state).exp();
    (solver.position.state.iter().enumerate().map(value).collect(), solver.integrator.control.attempts)
}

#[test]
fn stiff_systems_are_solved_in_few_steps() {
    // Robertson's and van der Pol's values are from SciPy's Radau at a tolerance of 1e-12.
    let robertson =
        "a' = -0.04*a + 1e4*b*c\nb' = 0.04*a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2\na(0) = 1\nb(0) = 0\nc(0) = 0";
    for (text, t, exact, most) in [
        (robertson, 4e5, 0.004_938_274_521, 1500),
        ("x' = y\ny' = 1000*(1 - x^2)*y - x\nx(0) = 2\ny(0) = 0", 3000.0, -1.510_606_937, 12_000),
        ("x' = -1e12*(x - sin(t) - 2) + cos(t)\nx(0) = 1", 10.0, 2.0 + 10f64.sin(), 600),
        ("x' = -1e4*(x - sin(t) - 2) + cos(t)\nx(0) = 1", 50.0, 2.0 + 50f64.sin(), 1500),
        ("x' = -1e6*(x - exp(0.5)*x(t - 1)) + 0.5*x\nhistory x = exp(t/2)", 20.0, 10f64.exp(), 1500),
        ("x' = -1e6*(x(t - 1e-8) - exp(t - 1e-8)) + exp(t)\nhistory x = exp(t)", 10.0, 10f64.exp(), 1500),
        ("x' = -1e7*(x - integral(x(s), s, t - 1, t)/(1 - exp(-1))) + x\nhistory x = exp(t)", 5.0, 5f64.exp(), 1500),
        (
            "x' = -1e7*(x - y)\ny' = -x\nx(0) = 1\ny(0) = 1\nevery 1: y = y/2",
            100.5,
            (-100.5f64 * (1.0 + 1e-7)).exp() / 2f64.powi(100),
            20_000,
        ),
    ] {
        let (state, work) = with_work(text, t, 1e-8);
        assert!(
            (state[0] / exact - 1.0).abs() < 2e-5 && work <= most,
            "{text}: {} in {work} steps, not {exact}",
            state[0]
        );
    }
}

#[test]
fn the_implicit_method_is_right_between_its_steps_and_leaves_zero_alone() {
    let times: Vec<f64> = (1..=400).map(|i| f64::from(i) / 20.0).collect();
    let text = "x' = -1e9*(x - sin(t) - 2) + cos(t) + 1e9*z\nz' = z*(1e3*x - 1)\nx(0) = 2\nz(0) = 0";
    for (t, row) in times.iter().zip(rows(&changed(of_text(text), "tol=1e-9"), &times).unwrap()) {
        assert!((row[0] - 2.0 - t.sin()).abs() < 1e-8 && row[1] == 0.0, "{row:?} at {t}");
    }
    let comes_back = "x' = if(t < 230, -y, y)\ny' = 1e8*(x - y)\nx(0) = 1\ny(0) = 1";
    assert_close(with_work(comes_back, 460.0, 1e-9).0[0], 1.0, 1e-4);
}

#[test]
fn a_burst_or_an_event_that_the_state_sets_off_is_not_missed() {
    let clock = "p' = 1\np(0) = 0\nx(0) = 0\n";
    for rate in [
        "if(mod(p, 10) < 1e-3, 1e3, 0)",
        "1e3*(heav(mod(p, 10) - 5) - heav(mod(p, 10) - 5.001))",
        "1e6*max(0, 1e-3 - abs(mod(p(t - 1), 10) - 3))",
    ] {
        assert_close(solve(&format!("x' = {rate}\n{clock}"), &[99.9])[0], 10.0, 1e-5);
    }
    assert_eq!(solve(&format!("x' = 0\n{clock}when p > 5 and p < 5.00001: x = x + 1"), &[1000.0]), [1.0]);
    assert_eq!(
        solve("x' = 0\nu' = v\nv' = -u\nx(0) = 0\nu(0) = 0\nv(0) = 1\nwhen u > 0.9999999: x = x + 1", &[20.0 * PI]),
        [10.0]
    );
    assert_eq!(solve(&format!("x' = 0\n{clock}when sin(40*p) > 0: x = x + 1"), &[100.0]), [637.0]);
}

#[test]
fn a_population_that_cannot_cross_zero_does_not() {
    let times: Vec<f64> = (1..=50).map(|i| f64::from(i) / 10.0).collect();
    for rate in ["-sqrt(x)", "-x/(1e-9 + x)", "-x/(1e-30 + x)", "-x^0.1", "-(x > 0)", "1e-6*(t > 4) - x/(1e-12 + x)"] {
        for tolerance in ["1e-2", "1e-7"] {
            let rows = rows(&changed(of_text(&format!("x' = {rate}\nx(0) = 1")), &format!("tol={tolerance}")), &times);
            let rows = rows.unwrap_or_else(|fault| panic!("{rate}: {fault}"));
            assert!(rows.iter().all(|row| row[0] >= 0.0) && rows[49][0] < 1e-15, "{rate} at {tolerance}: {rows:?}");
        }
    }
    assert_close(solve("x' = -3*(1 - t)^2\nx(0) = 1", &[2.0])[0], -1.0, 1e-9);
}

#[test]
fn machine_code_gives_the_very_same_run_as_the_interpreter() {
    use crate::language::{Binary, Unary};
    let unary = Unary::FUNCTIONS.map(|(name, _)| format!("{name}(0.5 + sin(x)/3)"));
    let binary = Binary::FUNCTIONS.map(|(name, _)| format!("{name}(2 + sin(x), 1.5 + cos(t))"));
    let others = ["if(x > 2 or not x >= 1, -x, x(t - 1))", "(x < 3 and x != 2) + (x <= 1) + (x == t)", "t", "2"]
        .map(str::to_owned);
    let written =
        unary.iter().chain(&binary).chain(&others).map(|rate| of_text(&format!("x' = {rate}\nx(0) = 0.1\nuntil 6")));
    let mut compiled = 0;
    let presets = crate::scenario::presets().iter().map(|preset| preset.load().unwrap());
    let has_machine_code = |model: &crate::model::Model| !model.has_generations && model.space.is_none();
    for scenario in presets.filter(|scenario| has_machine_code(&scenario.model)).chain(written) {
        let [interpreted, native] = [false, true].map(|is_wanted| {
            let mut solver = solver_of(&setup(&scenario)).unwrap();
            compiled += usize::from(solver.integrator.explicit.native.force(
                &solver.equations.program,
                solver.equations.evaluator.registers().len(),
                is_wanted,
            ));
            let mut course = Vec::new();
            while !solver.is_done() && course.len() < 5000 {
                solver.advance().unwrap();
                course.push(solver.position.t);
                course.extend(solver.sample(0.5 * (solver.position.step_start + solver.position.t)).unwrap());
            }
            course
        });
        assert!(interpreted == native, "{}", scenario.model.source.text);
    }
    assert!(compiled >= 70, "only {compiled} had machine code");
}

#[test]
fn the_stages_in_lanes_agree_with_the_stages_one_by_one() {
    for preset in crate::scenario::presets() {
        let [lanes, plain] = [true, false].map(|in_lanes| {
            let mut solver = solver_of(&setup(&changed(preset.load().unwrap(), "until=15 tol=1e-11"))).unwrap();
            solver.integrator.explicit.least_lag = if in_lanes { solver.integrator.explicit.least_lag } else { 0.0 };
            while !solver.is_done() {
                solver.advance().unwrap();
            }
            solver.position.state
        });
        lanes.into_iter().zip(plain).for_each(|(got, wanted)| assert_close(got, wanted, 1e-10));
    }
}

#[test]
fn the_sine_in_lanes_is_as_exact_as_the_system_s() {
    let mut random = fastrand::Rng::with_seed(13);
    for _ in 0..20_000 {
        let angles = [(); 8].map(|()| (2.0 * random.f64() - 1.0) * LARGEST_ANGLE.powf(2.0 * random.f64() - 1.0));
        for (lead, exact) in [(0.0, f64::sin as fn(f64) -> f64), (0.5, f64::cos)] {
            let values = sine(angles, lead).into_iter().zip(angles);
            values.for_each(|(got, angle)| assert!((got - exact(angle)).abs() <= 4e-16, "{angle}: {got}"));
        }
    }
}

#[test]
fn a_run_that_is_trapped_on_a_jump_slides_along_it() {
    for (text, t, exact) in [
        ("x' = x*(1 - x/10) - if(x > 4, 0.9*x, 0)\nx(0) = 1", 30.0, 4.0),
        ("x' = 1 - 2*heav(x - 1)\nx(0) = 0", 1e4, 1.0),
        ("x' = -2*sign(x - 2 - sin(t))\nx(0) = 0", 20.0, 2.0 + 20f64.sin()),
        // The catch is what the stock would have grown, 2.4 in a unit of time.
        (
            "c' = h\nh = 0.9*x*(x >= 4 and t < 20)\nx' = x*(1 - x/10) - h\nx(0) = 1\nc(0) = 0",
            30.0,
            2.4 * (20.0 - 6f64.ln()),
        ),
        // It is trapped and set free in every season. From SciPy's DOP853, begun where sin t = 5/9.
        ("x' = (1 + 0.9*sin(t))*x*(1 - x/10) - if(x > 4, 0.9*x, 0)\nx(0) = 1", 27.0, 4.667_094),
        // It leaves once the push from below is gone.
        ("x' = if(x < 1, 5 - t, -1)\nx(0) = 0", 6.0, 0.5),
        ("x' = 1 + v\nv' = 0.5*sin(t) - sign(v)\nx(0) = 0\nv(0) = 1e-3", 10.0, 10.0),
    ] {
        for tolerance in [1e-5, 1e-7, 1e-10] {
            let (state, work) = with_work(text, t, tolerance);
            assert!(
                (state[0] / exact - 1.0).abs() < 1e-5f64.max(20.0 * tolerance) && work < 6000,
                "{text} at {tolerance}: {} in {work}",
                state[0]
            );
        }
    }
}

#[test]
fn a_decline_past_the_smallest_number_does_not_stall() {
    assert_eq!(with_work("a' = -a\nb' = a - 1e6*b\na(0) = 1\nb(0) = 0", 1000.0, 1e-7).0, [0.0, 0.0]);
    // From SciPy's DOP853 on the logarithms.
    let by_ratio = "y' = x*y/(x + y) - 0.3*y\nx' = x*(1 - x) - 2*x*y/(x + y)\nx(0) = 0.5\ny(0) = 0.5";
    assert_close(with_work(by_ratio, 1000.0, 1e-7).0[0], 7.392e-131, 1e-3);
}

#[test]
fn a_population_comes_back_from_below_the_smallest_number() {
    let down_and_up = "r = if(t < 2000, -1, 1)";
    assert_close(solve(&format!("x' = r*x\n{down_and_up}\nx(0) = 1"), &[4000.0])[0], 1.0, 1e-6);
    // Two stages that feed each other keep their ratio, beside a third state that sinks at a pace of its own.
    let stages = format!("x' = r*x + y - x\ny' = r*y + x - y\nz' = 3*r*z\n{down_and_up}\nx(0) = 2\ny(0) = 0\nz(0) = 5");
    let end = &rows(&changed(of_text(&stages), "tol=1e-10"), &[2000.0, 4000.0]).unwrap();
    assert_eq!(end[0][..3], [0.0; 3]);
    [1.0, 1.0, 5.0].into_iter().zip(&end[1]).for_each(|(wanted, got)| assert_close(*got, wanted, 1e-5));
    // With a delay, x = exp(-t) solves x' = -x(t - 0.1) exp(-0.1), and the pulses then double it back.
    let delayed = "x' = if(t < 900, -x(t - 0.1)*exp(-0.1), 0)\nhistory x = exp(-t)\nevery 1 from 901: x = exp(1)*x";
    assert_close(solve(delayed, &[1800.5])[0], 1.0, 1e-6);
}

#[test]
fn a_tiny_population_is_shown_as_small_as_it_is() {
    let tiny = rows(&changed(of_text("x' = -x\ntwice = 2*x\nx(0) = 1"), "tol=1e-10"), &[680.0]).unwrap().remove(0);
    assert_close(tiny[0], (-680f64).exp(), 1e-6);
    assert_close(tiny[1], 2.0 * (-680f64).exp(), 1e-6);
}
