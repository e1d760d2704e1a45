//! Text that is valid, but surely not meant.

use crate::scenario::{Scenario, presets, templates};
use crate::testing::{changed, of_text, open};

fn warnings(scenario: &Scenario) -> String {
    scenario.model.warnings_at(&scenario.settings).join("\n")
}

#[test]
fn each_likely_slip_is_warned_of_and_its_innocent_twin_is_not() {
    for (slip, words, twin) in [
        ("constant w = 6\nx' = cos(w(t - 0.25))", "w*(t - 0.25)", "param w = 6\nx' = cos(w(t - 0.25))"),
        ("w = 2*pi\nx' = cos(w(t - 0.25))", "w*(t - 0.25)", "w = 2*t\nx' = cos(w(t - 0.25))"),
        ("param e = 0.3\nx' = e^(-x)", "exp(", "param e = 2.718\nx' = e^(-x)"),
        ("param a = 1\nx' = 1 + asin(t)", "a*sin(", "param a = 1\nx' = 1 + a sin(t)"),
        ("x' = x\nΔx = -x/2", "every T: x += ", "x' = Δx\nΔx = -x/2"),
        ("x' = 0\nwhen x > 0.5: x = 0", "`when x > 0.5` is true from the start", "x' = 0\nwhen x > 2: x = 0"),
        ("x' = x - 0.5    (3)", "(3) is read as the equation's number", "x' = x - 0.5(3)"),
        ("x' = x - 0.5 (3)", "`(3)` at the end of a line multiplies", "x' = x - 0.5*(3)"),
    ] {
        let said = warnings(&of_text(&format!("{slip}\nx(0) = 1")));
        assert!(said.contains(words), "{slip}: {said}");
        assert_eq!(warnings(&of_text(&format!("{twin}\nx(0) = 1"))), "");
    }
}

#[test]
fn a_warning_about_the_start_follows_the_start() {
    let scenario = of_text("N' = 0\nN(0) = 90\nwhen N > 80: N = N/2");
    assert!(warnings(&scenario).contains("true from the start"));
    assert_eq!(warnings(&changed(scenario, "N(0)=70")), "");
}

#[test]
fn a_delayed_stage_is_told_the_start_that_its_history_gives() {
    const ADULTS: &str =
        "param a = 2, g = 0.5\nconstant tau = 2\nA' = a*exp(-g*tau)*A(t - tau) - A^2\nA(0) = 3\nJ(0) = 1\n";
    // With constant adults, the juveniles are a·A·(1 - exp(-g·tau))/g = 7.585.
    for rate in [
        "J' = a*A - g*J - a*exp(-g*tau)*A(t - tau)",
        "J' = a*(A - A(t - tau)/exp(g*tau)) - g*J",
        "B = a*A\nJ' = B - g*J - B(t - tau)*exp(-integral(g(s), s, t - tau, t))",
    ] {
        let scenario = of_text(&format!("{ADULTS}{rate}"));
        assert!(warnings(&scenario).contains("J(0) = 7.59"), "{rate}: {}", warnings(&scenario));
        assert_eq!(warnings(&changed(scenario, "J(0)=7.59")), "");
    }
    // With adults at exp(t), they are a·(1 - exp(-(g + 1)·tau))/(g + 1) = 1.267.
    let growing = changed(of_text(&format!("{ADULTS}J' = a*A - g*J - a*exp(-g*tau)*A(t - tau)")), "A(0)=exp(t)");
    assert!(warnings(&growing).contains("J(0) = 1.27"), "{}", warnings(&growing));
    for no_stage in ["J' = a*A - g*J - A(t - tau)", "J' = a*A(t - tau) - g*J", "J' = J*(1 - J(t - tau))"] {
        assert_eq!(warnings(&of_text(&format!("{ADULTS}{no_stage}"))), "");
    }
}

#[test]
fn no_preset_or_template_has_a_slip() {
    let shipped = presets().iter().map(|preset| open(preset.id, "")).chain(templates().map(|(_, text)| of_text(text)));
    for scenario in shipped {
        let written = scenario.model.source.text.lines().filter(|line| line.starts_with("warning ")).count();
        let given = scenario.model.warnings_at(&scenario.settings);
        assert_eq!(given.len(), written, "{}: {given:?}", scenario.title);
    }
}
