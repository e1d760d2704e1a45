use std::f64::consts::{E, FRAC_PI_2, SQRT_2};

use crate::analysis::theorems::{Limits, NoLimits};
use crate::model::{Formula, Shape};
use crate::testing::{assert_close, source};

fn estimate(text: &str) -> Result<Limits, NoLimits> {
    Limits::of_shape(&Shape::parse_free(&source(text)).unwrap())
}

fn hold(cases: &[(&str, f64, f64)], claimed: f64) {
    for (text, liminf, limsup) in cases {
        let limits = estimate(text).unwrap_or_else(|obstacle| panic!("{text}: {obstacle:?}"));
        let is_close = |got: f64, wanted: f64| (got - wanted).abs() <= claimed * wanted.abs();
        assert!(
            is_close(limits.long_run.low, *liminf) && is_close(limits.long_run.high, *limsup),
            "{text}: {limits:?}"
        );
        assert_eq!(limits.doubt, claimed, "{text}");
    }
}

#[test]
fn periodic_formulas_are_right_to_1e_4() {
    let two_harmonics = 0.75 * 3f64.sqrt();
    hold(
        &[
            ("exp(sin(t))", 1.0 / E, E),
            ("1 + sin(t)^3", 0.0, 2.0),
            ("2 + sin(t)*(1 + cos(t))", 2.0 - two_harmonics, 2.0 + two_harmonics),
            ("max(0, sin(t/500))", 0.0, 1.0),
            ("1 + if(mod(t, 365) < 0.01, 9, 0)", 1.0, 10.0),
            ("1 + 5*exp(-1e6*sin(t - 1)^2)", 1.0, 6.0),
            ("1 + t - floor(t)", 1.0, 2.0),
            ("2 + sin(t + sin(3*t))", 1.0, 3.0),
            ("2 + 0.5*(-1)^floor(t/5)", 1.5, 2.5),
            ("3 + cos(17*t) + cos(19*t)", 1.0, 5.0),
        ],
        1e-4,
    );
}

#[test]
fn other_formulas_are_right_to_half_a_percent() {
    hold(
        &[
            ("2 + sin(t) + 5*exp(-t/3000)", 1.0, 3.0),
            ("(2 + sin(t))*(2 + sin(t/10000))", 1.0, 9.0),
            ("4 + sin(t) + sin(sqrt(2)*t) + sin(sqrt(3)*t)*cos(pi*t)", 1.0, 7.0),
            ("2 - 1.5*t/(t + 5000)", 0.5, 0.5),
            ("1 + exp((t - 4000)/300)/(1 + exp((t - 4000)/300))", 2.0, 2.0),
            ("if(t < 1e7, 3, 1) + 0.5*sin(t)", 0.5, 1.5),
            ("2 + atan(t/1000)", 2.0 + FRAC_PI_2, 2.0 + FRAC_PI_2),
            ("1/(1 + t)", 0.0, 0.0),
            ("1 + 1e12*exp(-t)", 1.0, 1.0),
            ("2 + sin(t)/(1 + t)^0.1", 2.0, 2.0),
            ("2 + sin(t^2)", 1.0, 3.0),
            ("2 + sin(ln(1 + t))", 1.0, 3.0),
            ("max(0.5, 2 - t/3000)", 0.5, 0.5),
            ("2 + sqrt(t + 5) - sqrt(t + 3)", 2.0, 2.0),
            ("1 + 0.1*(max(t - 10, 0) - max(t - 30, 0))", 3.0, 3.0),
            ("2 + sin(abs(t - 2*pi)) + cos(t)", 2.0 - SQRT_2, 2.0 + SQRT_2),
            ("3 + sin(t)*sin(sqrt(2)*t) + 0.5*cos((1 + sqrt(2))*t)", 2.5, 3.5),
        ],
        5e-3,
    );
}

#[test]
fn a_transient_counts_for_the_lowest_value_only() {
    for (text, lowest) in [("2 - 5*exp(-t)", -3.0), ("1 - 2*exp(-(t - 700)^2)", -1.0), ("1 - exp(-t/1000)", 0.0)] {
        let limits = estimate(text).unwrap();
        assert_close(limits.ever.low, lowest, 1e-6);
        assert!(limits.long_run.low >= 1.0);
    }
}

#[test]
fn what_has_no_limits_is_not_given_any() {
    for text in [
        "1 + t/1e6",
        "ln(2 + t)",
        "ln(ln(3 + t))",
        "exp(t/1000)",
        "t*sin(t)^2",
        "tan(t)^2",
        "1/(1 + sin(t))",
        "1 + 1/(t - 5)^2",
        "2 + 1/(t - 150)^2",
        "2 - 1e-6*ln(t + 5)",
    ] {
        assert_eq!(estimate(text), Err(NoLimits::Unbounded), "{text}");
    }
    assert_eq!(estimate("sqrt(sin(t))"), Err(NoLimits::Undefined));
    assert_eq!(estimate("sqrt(5000 - t)"), Err(NoLimits::Undefined));
    assert_eq!(estimate("3 + sin(ln(1 + t)) + sin(2*ln(1 + t))"), Err(NoLimits::Unsettled));
}

#[test]
fn two_waves_are_periodic_up_to_a_denominator_of_16() {
    let mut random = fastrand::Rng::with_seed(6);
    for (p, q) in [(1, 1), (2, 1), (3, 2), (17, 16), (50, 3), (18, 17)] {
        let mut shape = Shape::steady(5.0);
        let [a, b, c, d] = [0; 4].map(|_| 3.0 * random.f64() - 1.0);
        let parts = [
            ("amplitude", a),
            ("phase", b),
            ("amplitude2", c),
            ("phase2", d),
            ("period", f64::from(q)),
            ("period2", f64::from(p)),
        ];
        parts.into_iter().for_each(|(part, value)| shape.set_named(part, value).unwrap());
        let (limits, course) = (Limits::of_shape(&shape).unwrap(), shape.at(&Formula::Time));
        let samples = || (0..400_000).map(|i| course.value(f64::from(i) / 4e5 * f64::from(p * q), &[]));
        let [low, high] = match q {
            ..=16 => [samples().fold(f64::MAX, f64::min), samples().fold(0.0, f64::max)],
            _ => [5.0 - a.abs() - c.abs(), 5.0 + a.abs() + c.abs()],
        };
        assert_close(limits.long_run.low, low, 1e-7);
        assert_close(limits.long_run.high, high, 1e-7);
        assert_eq!(limits.doubt, 0.0);
    }
}
