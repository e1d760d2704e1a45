//! Random models, printed as LaTeX and read back.

use fastrand::Rng;

use super::scenario_of;
use crate::scenario::Scenario;
use crate::testing::{changed, of_text, rows};

const VARIABLES: [&str; 3] = ["x", "y_1", "N"];
const PARAMETERS: [&str; 6] = ["a", "d", "k_2", "alpha", "d_j", "catch"];
const TIMES: [f64; 2] = [0.93, 2.47];

/// Ways in which a paper differs from what trophic prints. Each keeps the meaning.
const STYLES: [&[(&str, &str)]; 9] = [
    &[(r"\,", " ")],
    &[(r"\frac", r"\dfrac")],
    &[("x' =", r"\frac{dx}{dt} &="), ("N' =", r"\frac{\mathrm{d}N(t)}{\mathrm{d}t} =")],
    &[("y_{1}' =", r"\dot{y}_1(t) ="), ("N' =", r"N^{\prime}(t) =")],
    &[(r"\begin{align*}", r"$$\left\{\begin{aligned}"), (r"\end{align*}", r"\end{aligned}\right. \quad (2)$$")],
    &[(r"\begin{align*}", r"\[\begin{array}{ll}"), (r"\end{align*}", r"\end{array}\]")],
    &[(r"\operatorname{sin}", r"\sin"), (r"\operatorname{tanh}", r"\tanh"), (r"\operatorname{min}", r"\min")],
    &[("k_{2}", "k_2 "), ("d_{j}", "{d}_j "), (r"\alpha", "α")],
    &[(" \\\\\n", ", \\\\[3pt]\n")],
];

fn pick<'a>(random: &mut Rng, options: &[&'a str]) -> &'a str {
    options[random.usize(..options.len())]
}

/// A formula that has a value wherever its names have one. With `has_past` it may look up and integrate.
fn formula(random: &mut Rng, depth: usize, has_past: bool) -> String {
    let variable = pick(random, &VARIABLES);
    let parameter = pick(random, &PARAMETERS);
    if depth == 0 {
        return match random.usize(..if has_past { 9 } else { 6 }) {
            0 | 1 => variable.to_owned(),
            2 | 3 => parameter.to_owned(),
            4 => pick(random, &["2", "0.25", "3e-7", "t"]).to_owned(),
            5 => format!("{variable}*(t - {parameter})"),
            6 => format!("{variable}(t - tau)"),
            7 => format!("{parameter}(t - tau)*exp(-integral({parameter}(s), s, t - tau, t))"),
            _ => format!("integral(d*{variable}(s)*exp(-{parameter}*(t - s)), s, t - 1, t)"),
        };
    }
    let a = formula(random, depth - 1, has_past);
    let other_depth = random.usize(..depth);
    let b = formula(random, other_depth, has_past);
    match random.usize(..13) {
        0 | 1 => format!("({a} + {b})"),
        2 => format!("({a} - {b})"),
        3..=5 => format!("{a}*{b}"),
        6 => format!("{a}/(1 + ({b})^2)"),
        7 => format!("(-{a})"),
        8 => format!("{}({a})", pick(random, &["sin", "tanh", "abs", "atan"])),
        9 => format!("exp(-({a})^2)"),
        10 => format!("min({a}, {b})"),
        11 => format!("sqrt(1 + ({a})^2)^{parameter}"),
        _ => format!("if(t > {parameter} and not t > 2, {a}, {b})"),
    }
}

fn model_text(random: &mut Rng) -> String {
    let mut text = format!("constant tau = 1\nconstant T = 1\nparam {} = 1\n", PARAMETERS.join(" = 1, "));
    text += &format!("f(u, v) = u/(1 + v^2) + {}\nQ = {}\n", pick(random, &PARAMETERS), formula(random, 2, true));
    for variable in VARIABLES {
        let own = pick(random, &["Q", "f(x, N)", "0.5"]);
        text += &format!("{variable}' = sin({} + {own}) - {variable}\n", formula(random, 3, true));
        text += &format!("{variable}(0) = 1\nvariable {variable}\n");
    }
    if random.bool() {
        let trigger = pick(random, &["every T", "every T from 0.2 to 1.9", "at T, 2*T", "when t > T"]);
        text += &format!("{trigger}: x = tanh({}), N = N + 1\n", formula(random, 1, false));
    }
    text
}

fn run_with(scenario: Scenario, values: &[(&str, String)]) -> Vec<f64> {
    let known = values.iter().filter(|(name, _)| scenario.model.parameter_index(name).is_ok());
    let changes: String = known.map(|(name, value)| format!(" {name}={value}")).collect();
    let rows = rows(&changed(scenario, &format!("tol=1e-10{changes}")), &TIMES).unwrap();
    rows.iter().flat_map(|row| row[..VARIABLES.len()].to_vec()).collect()
}

#[test]
fn a_random_model_printed_as_latex_and_read_back_gives_the_same_run() {
    let mut random = Rng::with_seed(7);
    for _ in 0..60 {
        let text = model_text(&mut random);
        let original = of_text(&text);
        let mut latex = original.model.latex();
        for (printed, styled) in STYLES.iter().filter(|_| random.bool()).copied().flatten() {
            latex = latex.replace(printed, styled);
        }
        let read = scenario_of(&latex);
        let translation = read.model.source.text.clone();

        let mut values = vec![("tau", (0.3 + random.f64()).to_string()), ("T", (0.4 + random.f64()).to_string())];
        values.extend(PARAMETERS.map(|name| (name, format!("{}+0.1*sin(t)", 0.2 + random.f64()))));
        let wanted = run_with(original, &values);
        let got = run_with(read, &values);
        let is_same = got.iter().zip(&wanted).all(|(a, b)| (a - b).abs() < 1e-7);
        assert!(is_same, "{text}\n{latex}\n{translation}\n{got:?}, not {wanted:?}");
    }
}

/// A model with a structure: its declarations, the left sides, and the terms that its formulas are made of.
struct Kind {
    head: &'static str,
    lefts: &'static [&'static str],
    /// What every right side has, with X for its variable. Second derivatives stand here, where they keep their sign.
    base: &'static str,
    terms: &'static [&'static str],
}

const KINDS: [Kind; 6] = [
    Kind {
        head: "Q = x*y_1/(1 + a)\nevery 3: x = x/2",
        lefts: &["x(t+1)", "y_1(t+1)"],
        base: "X/2",
        terms: &["x", "y_1^2", "x(t - 1)", "y_1(t - 2)", "Q", "Q(t - 1)", "a*(t - 1)", "exp(-d*x^2)"],
    },
    Kind {
        head: "n = 4\nindex i, j, k = 1..n\nparam r[i] = 1\nparam c[i, j] = 1\nw[i] = [1, 0.5, 2, 3]\nN[0] = 0.5\nN[n+1] = N[1]\n\
               every 1: N[i] = N[i]/(1 + i)",
        lefts: &["N[i]'", "N[2]'"],
        base: "X/2",
        terms: &[
            "N[3]",
            "sum(c[1, j]*N[j], j)",
            "sum(w[j]*sum(N[k]*j, k), j)",
            "sum(N[j](t - 1)/k, j, k)",
            "r[n]",
            "sum(N[j+1] - N[j-1]^2, j)",
        ],
    },
    Kind {
        head: "index i, j = 1..3 ring\nparam r_m[i] = 1\nm[i, j] = [[1, 2, 3], [0, 1, 0], [2, 0, 1]]",
        lefts: &["N[i](t+1)"],
        base: "X/2",
        terms: &[
            "N[i+1]",
            "N[i-1](t - 1)",
            "i*r_m[i]",
            "N[2*i]",
            "sum(m[i, j]*N[j], j)",
            "sum(if(j == i, 0, N[j]), j)",
            "r_m[i]*(i - 1)",
        ],
    },
    Kind {
        head: "space x in 0..L\nparam L = 1\ncells 12\nboundary u = 0 at left\nK = 1 + x",
        lefts: &["u'", "v'"],
        base: "laplacian(X) + gradient(K*gradient(X))",
        terms: &[
            "gradient(u)",
            "gradient(v)^2",
            "gradient(K*v)*u",
            "average(d*u*x)",
            "diffused(K*u(t - 1), a)",
            "v*(x - 1)",
            "diffused(x*diffused(v, d), a)",
        ],
    },
    Kind {
        head: "space z in -1..2\ncells 12\nindex i, j = 1..2\nboundary u[i] = a*i",
        lefts: &["u[i]'"],
        base: "laplacian(X) + 0.1*laplacian(sum(u[j], j))",
        terms: &["gradient(u[i])", "sum(gradient(u[j]), j)", "average(u[i])", "z*u[i](t - 1)"],
    },
    Kind {
        head: "space x in 0..2*pi ring\ncells 12",
        lefts: &["N(t+1)"],
        base: "X/2",
        terms: &["diffused(N*exp(-N^2), a)", "N(t - 1)", "sin(x)", "average(N)"],
    },
];

fn structured_text(kind: &Kind, random: &mut Rng) -> String {
    let mut text = format!("param a = 1, d = 1\n{}\n", kind.head);
    for left in kind.lefts {
        let [a, b, c] = [(); 3].map(|()| pick(random, kind.terms));
        let inner = pick(random, &["A*B + C", "A - B*C", "A/(2 + sin(B)) - C", "-A*(B + C)"]);
        let formula = inner.replace('A', a).replace('B', b).replace('C', c);
        let name = left.trim_end_matches("(t+1)").trim_end_matches('\'');
        let base = kind.base.replace('X', name);
        text += &format!("{left} = 0.1*sin({formula}) + {base}\n{name}(0) = 1\nvariable {name}\n");
    }
    text
}

#[test]
fn generations_indices_and_space_are_read_back_as_they_were() {
    let mut random = Rng::with_seed(3);
    for kind in KINDS.iter().cycle().take(10 * KINDS.len()) {
        let text = structured_text(kind, &mut random);
        let original = of_text(&text);
        let latex = original.model.latex();
        let cells = if original.model.space.is_some() { "cells 12\n" } else { "" };
        let translation = format!("{}{cells}", scenario_of(&latex).model.source.text);
        let run = |scenario: Scenario| {
            // A slider of which only one member or one row is printed comes back under that name.
            let values = [
                ("a", "0.3"),
                ("d", "0.7"),
                ("L", "2"),
                ("r[4]", "2"),
                ("r_n", "2"),
                ("c[1,2]", "3"),
                ("c_1[2]", "3"),
                ("r_m[2]", "2"),
            ];
            let known = values.iter().filter(|(name, _)| scenario.model.parameter_index(name).is_ok());
            let changes: String = known.map(|(name, value)| format!(" {name}={value}")).collect();
            let count = scenario.model.states.len();
            let rows = rows(&changed(scenario, &format!("tol=1e-9{changes}")), &[2.0, 4.0]).unwrap();
            rows.iter().flat_map(|row| row[..count].to_vec()).collect::<Vec<f64>>()
        };
        let (wanted, got) = (run(original), run(of_text(&translation)));
        let is_same = got.len() == wanted.len() && got.iter().zip(&wanted).all(|(a, b)| (a - b).abs() < 1e-7);
        let warnings = translation.lines().filter(|line| line.starts_with("warning") && !line.contains("by diffusion"));
        assert!(is_same && warnings.count() == 0, "{text}\n{latex}\n{translation}\n{got:?}, not {wanted:?}");
    }
}
