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
