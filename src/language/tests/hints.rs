//! Hints for what is typed in other languages, and the fixes that an editor offers.

use crate::base::Fault;
use crate::model::Model;
use crate::testing::{of_text, source};

fn fault_of(text: &str) -> Fault {
    Model::parse(source(text)).err().unwrap_or_else(|| panic!("{text} was taken"))
}

#[test]
fn what_other_languages_write_gets_a_true_hint() {
    for (line, hint) in [
        ("y = lag(N, 1)", "N(t - 1)"),
        ("y = delay(N, r + 1)", "N(t - (r + 1))"),
        ("y = lagvalue(t - 1)", "N(t - 1)"),
        ("N(1900) = 1", "N(0) = ... and count the time from 1900"),
        ("N(t + 1) = r*N", "every 1: N = ..."),
        ("N(t) = 1", "history N"),
        ("N += 1", "in a pulse"),
        ("y = N'", "name the rate's formula"),
        ("S' = 0\nS(0) = 1 - N", "S(0) = 1 - I(0)"),
        ("y = r*N2", "N^2"),
        ("z(0) = 1", "z' = ..."),
        // R
        ("model <- function(t, y, parms) {", "only its equations"),
        ("list(c(dN))", "only its equations"),
        ("y = pmax(N, 0)", "called max"),
        ("y = t %% 2", "mod(a, b)"),
        ("y = if (N > 1) 2 else 3", "if c then a else b"),
        ("y = N > 1 && N < 2", "`and`"),
        ("y = log(N, 10)", "log(x)/log(b)"),
        ("y = r*time", "written t"),
        ("y = rnorm(1)", "no random numbers"),
        ("p = c(1, 2)", "a list needs an index"),
        // MATLAB
        ("function dydt = rhs(t, y)", "only its equations"),
        ("f = @(t, y) -y", "only its equations"),
        ("y = N ~= 1", "!="),
        ("y = r*u(1)", "square brackets"),
        ("y = [N; r]", "an indexed name"),
        ("y = r*N ...", "goes on by itself"),
        ("y = r*N % growth", "# before a comment"),
        ("y = heaviside(t - 1)", "called step"),
        // Python
        ("def rhs(t, y):", "only its equations"),
        ("from math import exp", "only its equations"),
        ("y = np.exp(-N)", "exp(x)"),
        ("y = 1 if N > 1 else 0", "if c then a else b"),
        ("y = N // 2", "floor(a/b)"),
        // Mathematica
        ("y'[t] == -y[t]", "x' = ..."),
        ("y[0] == 1", "x(0) = ..."),
        ("y = Exp[-N]", "called exp"),
        ("y = E^(-N)", "exp(-N)"),
        ("y = 2 Pi", "written pi"),
        ("f[x_] := x^2", "f(x) = ..."),
        ("(* growth *)", "begins with #"),
    ] {
        let fault = fault_of(&format!("param r = 1\nN' = r*N\nN(0) = 1\n{line}\n"));
        assert!(fault.hint.as_ref().is_some_and(|own| own.contains(hint)), "{line}: {fault}");
    }
}

/// `text` after the first fix of each fault, and the labels of those.
fn mended(text: &str) -> (String, Vec<String>) {
    let mut text = text.to_owned();
    let mut labels = Vec::new();
    while let Err(fault) = Model::parse(source(&text)) {
        let fix = fault.fixes.first().unwrap_or_else(|| panic!("no fix: {fault}"));
        assert!(labels.len() < 10, "{labels:?}");
        labels.push(fix.label.clone());
        text = fix.applied_to(&text);
    }
    (text, labels)
}

#[test]
fn the_first_fixes_lead_from_a_bare_equation_to_a_model() {
    let (_, labels) = mended("dx/dt = r x (1 - x/K)");
    assert_eq!(labels, ["Add param r = 1", "Add param K = 1", "Add x(0) = 1"]);
    for (typed, meant) in [
        ("dx/dt = rx(1 - x/K)", "param r = 1, K = 1\nx' = r*x*(1 - x/K)\nx(0) = 1"),
        ("dN <- r*N", "param r = 1\nN' = r*N\nN(0) = 1"),
        ("dN = -N", "N' = -N\nN(0) = 1"),
        ("x' = -bxy\ny' = bxy", "param b = 1\nx' = -b*x*y\ny' = b*x*y\nx(0) = 1\ny(0) = 1"),
        ("param catch = 2\nx' = -cath*x # harvest", "param catch = 2\nx' = -catch*x\nx(0) = 1"),
        ("x' = e^(-x) - lag(x, 2) + Sin[t]", "x' = exp(-x) - x(t - 2) + sin(t)\nx(0) = 1"),
        ("x' = a(1 - x)", "param a = 1\nx' = a*(1 - x)\nx(0) = 1"),
    ] {
        assert_eq!(of_text(&mended(typed).0).model.latex(), of_text(meant).model.latex(), "{typed}");
    }
    assert!(mended("x0 = 3\nx' = -x").0.ends_with("x(0) = x0\n"));
}

#[test]
fn both_readings_of_a_divisor_are_offered() {
    let text = "x' = 1/2x\nx(0) = 1";
    let fixed: Vec<String> = fault_of(text).fixes.iter().map(|fix| fix.applied_to(text)).collect();
    assert_eq!(fixed, ["x' = 1/2*x\nx(0) = 1", "x' = 1/(2x)\nx(0) = 1"]);
}
