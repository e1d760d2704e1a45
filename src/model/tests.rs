use std::f64::consts::{FRAC_PI_2, TAU};

use super::*;
use crate::base::{Rich, numbers};
use crate::language::{Binary, Unary};
use crate::testing::{assert_close, source};

fn shape(text: &str) -> Shape {
    Shape::parse(&source(text)).unwrap()
}

fn random_shapes() -> impl Iterator<Item = Shape> {
    let mut random = fastrand::Rng::with_seed(2);
    ShapeKind::ALL[..5].iter().cycle().take(50).map(move |kind| {
        let parts = kind
            .parts()
            .iter()
            .map(|(_, role)| if *role == Role::Share { random.f64() } else { 0.5 + 4.0 * random.f64() });
        Shape::with_parts(*kind, parts.collect())
    })
}

#[test]
fn a_formula_that_is_a_wave_gets_its_parts() {
    for (text, parts) in [
        ("2+sin(t)", &[2.0, 1.0, TAU, 0.0][..]),
        ("1-0.5*cos(3*t)", &[1.0, 0.5, TAU / 3.0, -FRAC_PI_2]),
        ("3*(1 + sin(2*pi*(t - 3)/12)/2)", &[3.0, 1.5, 12.0, -FRAC_PI_2]),
        ("3sin(t) + 4cos(t)", &[0.0, 5.0, TAU, 4f64.atan2(3.0)]),
        ("2 + sin(t) + 0.5*sin(2*t)", &[2.0, 1.0, TAU, 0.0, 0.5, TAU / 2.0, 0.0]),
        ("2*pi", &[TAU]),
    ] {
        let got = shape(text);
        assert!(
            got.parts().len() == parts.len() && got.parts().iter().zip(parts).all(|(a, b)| (a - b).abs() < 1e-14),
            "{got:?}"
        );
    }
    for text in ["2 + sin(t)^2", "t", "sin(t^2)", "sin(17*t) + sin(19*t)", "sin(t) + sin(2t) + sin(3t)"] {
        assert_eq!(shape(text).kind(), ShapeKind::Formula, "{text}");
    }
}

#[test]
fn each_shape_agrees_with_its_text_and_its_antiderivative() {
    for shape in random_shapes() {
        let (course, typed) = (shape.at(&Formula::Time), Shape::parse_free(&source(&shape.text())).unwrap().template());
        let times = (0..40_000).map(|i| -3.0 + (f64::from(i) + 0.5) / 2000.0);
        assert!(
            times.clone().step_by(97).all(|t| (course.value(t, &[]) - typed.value(t, &[])).abs() < 1e-11),
            "{shape:?}"
        );
        let antiderivative = |t: f64| shape.antiderivative().unwrap().value(t, shape.parts());
        assert_close(
            antiderivative(17.0) - antiderivative(-3.0),
            times.map(|t| course.value(t, &[]) / 2000.0).sum(),
            5e-4,
        );
    }
}

#[test]
fn changing_shape_keeps_the_mean() {
    for (shape, kind) in random_shapes().flat_map(|shape| ShapeKind::ALL.map(|kind| (shape.clone(), kind))) {
        let changed = shape.reshaped(kind, 0.5, 100.0);
        assert_eq!(changed.kind(), kind);
        // A free formula's mean is sampled.
        assert_close(changed.mean(), shape.mean(), if kind == ShapeKind::Formula { 0.02 } else { 1e-11 });
    }
}

#[test]
fn setting_a_part_of_a_steady_value_changes_that_part_alone() {
    let mut changed = shape("2");
    changed.set_named("period", 5.0).unwrap();
    assert_eq!(changed.constant(), Some(2.0));
    changed.set_named("amplitude", 1.0).unwrap();
    assert_eq!(changed.parts(), [2.0, 1.0, 5.0, 0.0]);
}

#[test]
fn an_interval_holds_every_value() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut draw = || {
        let low = if random.bool() { f64::from(random.i8(-3..4)) } else { 16.0 * random.f64() - 8.0 };
        let range = Interval::new(low, low + [0.0, 0.1, 1.0, 9.0][random.usize(..4)]);
        (range, range.low + [0.0, 1.0, random.f64()][random.usize(..3)] * range.width())
    };
    let holds =
        |range: Interval, value: f64| !value.is_finite() || (range.low - 1e-12..=range.high + 1e-12).contains(&value);
    for _ in 0..3000 {
        let ((a, x), (b, y)) = (draw(), draw());
        for op in Unary::FUNCTIONS.map(|f| f.1).into_iter().chain([Unary::Neg, Unary::Not]) {
            assert!(holds(a.unary(op), op.apply(x)), "{op:?} of {x} in {a:?}");
        }
        for op in Binary::ALL {
            assert!(holds(a.binary(op, b), op.apply(x, y)), "{op:?} of {x} in {a:?} and {y} in {b:?}");
        }
    }
}

#[test]
fn numbers_read_back_exactly_and_close_ones_are_told_apart() {
    for value in [0.1, 1.0 / 3.0, TAU, -TAU / 3.0, 1e-300, 123_456_789e20] {
        assert_eq!(number_from(&source(&numbers::typed(value))).unwrap(), value);
    }
    assert_eq!(numbers::compact(TAU), "2π");
    assert_eq!(numbers::brief(0.99996, numbers::digits_apart(0.99996, 1.0, 3)), "0.99996");
    assert_eq!(
        [Rich::name("tau_min"), Rich::name("k1"), Rich::number(2.5e-9, 3)].map(|r| r.to_string()),
        ["τ_min", "k1", "2.5×10^−9"]
    );
}

#[test]
fn latex_has_the_brackets_that_the_meaning_needs() {
    for (formula, latex) in [
        ("a - (b - x)", "a - (b - x)"),
        ("a*(b + x)/(2*x)", r"\frac{a \,(b + x)}{2 \,x}"),
        ("-(a + b)*-x", r"-(a + b) \,(-x)"),
        (
            "(a/b)^2 + (x^2)^a + (-x)^2 + exp(x)^2",
            r"\left(\frac{a}{b}\right)^{2} + (x^{2})^{a} + (-x)^{2} + (e^{x})^{2}",
        ),
        ("x*2 + 1.5e-9", r"x \cdot 2 + 1.5 \times 10^{-9}"),
        ("integral(x(s) + a, s, t - b, t)", r"\int_{t - b}^{t} (x(s) + a)\,d{s}"),
        ("a - -x", "a - (-x)"),
        ("a*(-b*x)", r"a \cdot (-b \,x)"),
    ] {
        let model = Model::parse(source(&format!("param a = 1\nparam b = 1\nx' = {formula}\nx(0) = 1"))).unwrap();
        assert_eq!(model.latex(), format!("\\begin{{align*}}\n  &x' = {latex}\n\\end{{align*}}\n"));
    }
}

#[test]
fn a_pulse_breaks_between_its_assignments_before_it_breaks_inside_one() {
    let text = "x' = -x\ny' = -y\nx(0) = 1\ny(0) = 1\nevery 2: x = x + 1, y = y + 3";
    let pulse = Model::parse(source(text)).unwrap().equations(false).pop().unwrap();
    assert_eq!(pulse.terms.len(), 3, "{pulse:?}");
    assert_eq!(pulse.terms[2], [r"y \to y", "{} + 3"]);
}
