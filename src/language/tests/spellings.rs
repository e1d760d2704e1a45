//! Each spelling against the plain text that it stands for.

use crate::model::{Initial, InitialFormula, Model};
use crate::scenario::Scenario;
use crate::testing::{assert_close, changed, mangled, of_text, rows, source};

const NAMES: &str = "param r = 1.5\nparam K = 2 + sin(t)\nconstant tau = 0.3\nparam ω = 2\ny' = -y\ny(0) = 0.7\n";

/// Formulas for the rate of x, each as typed and as meant.
const FORMULAS: [(&str, &str); 36] = [
    ("r x (1 - x/K)", "r*x*(1 - x/K)"),
    ("rx(1-x/K)", "r*x*(1 - x/K)"),
    ("x[1 - x]", "x*(1 - x)"),
    ("r[x - y](1 - x)", "r*(x - y)*(1 - x)"),
    ("r(1 + sin(t))", "r*(1 + sin(t))"),
    ("x(1 - x)^2", "x*(1 - x)^2"),
    ("-x(1 - x(t - tau)/K)", "-x*(1 - x(t - tau)/K)"),
    ("-rx^2", "-r*x^2"),
    ("-rx²y", "-r*x^2*y"),
    ("-x^2 y", "-x^2*y"),
    ("-x^(r)y", "-x^r*y"),
    ("x²(1 - x)", "x^2*(1 - x)"),
    ("x^2 (1 - x)", "x^2*(1 - x)"),
    ("-rx(t - tau)y", "-r*x(t - tau)*y"),
    ("-rx^2(t - tau)", "-r*x(t - tau)^2"),
    ("-x²(t)", "-x^2"),
    ("x (t - 1)", "x(t - 1)"),
    ("K(t - 1)", "2 + sin(t - 1)"),
    ("(1 - x)(x - y)", "(1 - x)*(x - y)"),
    ("xsin(2πt)", "x*sin(2*pi*t)"),
    ("cos(ωt) sin^2(t)", "cos(ω*t)*sin(t)^2"),
    ("sin(2pi(t - 0.1))", "sin(2*pi*(t - 0.1))"),
    ("t(1 - t)", "t*(1 - t)"),
    ("exp[-x]", "exp(-x)"),
    ("r.*x./K - x.^2;", "r*x/K - x^2"),
    ("x - 0.5    (3)", "x - 0.5"),
    ("x(1 - x),\t(2.1b)", "x*(1 - x)"),
    ("-x.   (2-1)  # decay", "-x"),
    ("exp  (1)", "exp(1)"),
    ("r x   (1)\n  # crowding\n  - x^2", "r*x - x^2"),
    ("if t < 0.5 then r x else if y > 0.4 then 1 else -x", "if(t < 0.5, r*x, if(y > 0.4, 1, -x))"),
    ("if (t < 0.5) then 1 else 2 + x", "if(t < 0.5, 1, 2 + x)"),
    ("if(t < 0.5)then(1)else(-x)", "if(t < 0.5, 1, -x)"),
    ("ifelse(t < 0.5, 1, -x)", "if(t < 0.5, 1, -x)"),
    ("-integral(rx(s)y(s), s, t - 1, t)", "-integral(r*x(s)*y(s), s, t - 1, t)"),
    ("-integral(x(s) exp(-rs), s, 0, t)", "-integral(x(s)*exp(-r*s), s, 0, t)"),
];

/// Whole models, each as typed and as meant.
const MODELS: [(&str, &str); 27] = [
    ("dx(t)/dt = -x\nx(0) = 1", DECAY),
    ("d/dt x = -x\nx(0) = 1", DECAY),
    ("d/dt(x(t)) = -x\nx(0) = 1", DECAY),
    ("d(x)/dt = -x\nx(0) = 1", DECAY),
    ("ẋ = -x\nx(0) = 1", DECAY),
    ("x\u{307} = -x\nhistory x(t) = 1", DECAY),
    ("ẋ(t) = -x(t)\nx(0) = 1", DECAY),
    ("ẋ(t) = 2t\nx(0) = 1", "x' = 0\nx(0) = 2"),
    ("param dt = 2\nd' = -d\nd(0) = 2/dt", DECAY),
    ("dx_dt = -x\nx(0) = 1", DECAY),
    ("dx = 0.1\ndxdt = -x\nx(0) = 1", DECAY),
    ("% decay\ndx = -x; % of x\nx(0) = 1;", DECAY),
    ("r <- 1\ndx <- -r*x\nx(0) <- 1", DECAY),
    ("x' = -x,\nx(0) = 1.\n(4)", DECAY),
    ("dx = -x\ndy = -dx\nx(0) = 1, y(0) = 0\nvariable y", "x' = -x\ny' = x\nx(0) = 1\ny(0) = 0"),
    ("dx = 2\nx' = -dx*x/2\nx(0) = 1", DECAY),
    ("S' = -S I; I' = SI; S(0) = 1 - I(0), I(0) = 0.25", "S' = -S*I\nI' = S*I\nS(0) = 0.75\nI(0) = 0.25"),
    ("f(n, c) = n(c - 1) - g(n)\ng(x) = x^2\nx' = x f(x, 3)\nx(0) = 1", "x' = x*(2*x - x^2)\nx(0) = 1"),
    ("b(t) = 2 + sin(t) in 0..5 \"births\"\nx' = b(t - 1) - x\nx(0) = 1", "x' = 2 + sin(t - 1) - x\nx(0) = 1"),
    ("B(t) = 2x(t)\nx' = -B(t - 0.5)\nx(0) = 1\nvariable x", "x' = -2*x(t - 0.5)\nx(0) = 1"),
    (
        "f(a) = integral(a*x(s), s, t - 1, t)\nx' = -f(integral(u*x(u), u, t - 0.5, t))\nx(0) = 1",
        "x' = -integral(u*x(u), u, t - 0.5, t)*integral(x(s), s, t - 1, t)\nx(0) = 1",
    ),
    ("x' = 0\nx(0) = 1\nat 0.1: x += 1\nat 0.2: x *= 2 + 1\nat 0.3: x -= 2 - 1\nat 0.4: x /= 2", "x' = 0\nx(0) = 2.5"),
    ("x' = 0\nx(0) = 1\nat 0.6, -1, 0.2, 0.2, 7: x = x/2", "x' = 0\nx(0) = 0.125"),
    ("x' = 0\nx(0) = 0\nevery 0.1 from 0.1 to 0.3: x += 1", "x' = 0\nx(0) = 3"),
    ("constant T = 0.25\nx' = 0\nx(0) = 0\nevery T to 2T: x += 1", "x' = 0\nx(0) = 2"),
    ("param to = 0.25, then = 1\nx' = 0 then\nx(0) = 0\nevery 2 to from 3 to: x = x + 1", "x' = 0\nx(0) = 1"),
    ("param r = 1, rx = 2\nx' = -rx*x/2\nx(0) = 1", DECAY),
];

const DECAY: &str = "x' = -x\nx(0) = 1";

#[track_caller]
fn assert_same_run(typed: &str, meant: &str) {
    let states_at_end = |text: &str| {
        let scenario = changed(of_text(text), "tol=1e-11");
        rows(&scenario, &[1.0]).unwrap().remove(0)[..scenario.model.states.len()].to_vec()
    };
    let got = states_at_end(typed);
    let wanted = states_at_end(meant);
    let is_same = got.len() == wanted.len() && got.iter().zip(&wanted).all(|(a, b)| (a - b).abs() < 1e-8);
    assert!(is_same, "{typed}: {got:?}, not {wanted:?}");
}

fn with_rate(formula: &str) -> String {
    format!("{NAMES}x(0) = 0.4\nx' = {formula}\n")
}

#[test]
fn each_spelling_of_a_formula_means_its_plain_form() {
    for (typed, meant) in FORMULAS {
        assert_same_run(&with_rate(typed), &with_rate(meant));
    }
}

#[test]
fn each_spelling_of_a_statement_means_its_plain_form() {
    for (typed, meant) in MODELS {
        assert_same_run(typed, meant);
    }
}

#[test]
fn what_can_be_read_in_two_ways_is_refused_with_both() {
    for (formula, readings) in [
        ("x(floor(t))", ["x*(floor(t))", "begin the bracket with t"]),
        ("x(-1 + t)", ["x*(-1 + t)", "x(t - 1)"]),
        ("K(2*pi*t)", ["K*(2*pi*t)", "begin the bracket with t"]),
        ("x(s - 1)\ns = t - tau", ["x*(s - 1)", "begin the bracket with t"]),
        ("x(0)", ["x*(0)", "param x0"]),
        ("r(x)", ["r*(x)", "define r(x) = "]),
        ("x[2]", ["x*(2)", "no index"]),
        ("r[i]", ["r*(i)", "no index"]),
        ("x[t - 1]", ["x*(t - 1)", "x(t - 1)"]),
        ("x/K y", ["/K*y", "/(K y)"]),
        ("1/rx", ["/r*x", "/(rx)"]),
        ("x/K(1 - x)", ["/K*(1 - x)", "/(K(1 - x))"]),
        ("2^rx", ["^r*x", "^(rx)"]),
        ("x^2(1 - x)", ["^2*(1 - x)", "^(2(1 - x))"]),
        ("x*(1 - x) (3)", ["*(3)", "two spaces"]),
        ("rxt", ["r*x for its value at t", "r*x*t"]),
        ("rKy\nrK = 1", ["rK*y", "r*K*y"]),
        ("sin^-1(x)", ["sin(...)^n", "asin"]),
        ("if(t < 1)then(1)else(2)*x", ["all that `else` gives", "the whole `if`"]),
        ("1\nparam d = 1\ndz = 1 - dz\nz(0) = 1", ["d*z", "dzdt"]),
    ] {
        let fault = Model::parse(source(&with_rate(formula))).err().unwrap_or_else(|| panic!("{formula} was taken"));
        let hint = fault.hint.clone().unwrap_or_default();
        assert!(fault.message.contains("two ways") && readings.iter().all(|one| hint.contains(one)), "{fault}");
    }
}

#[test]
fn a_word_is_not_split_into_letters() {
    for word in ["eta", "dt", "tan"] {
        let text = format!("param a = 1, d = 1, e = 1, n = 1\nx' = {word}\nx(0) = 1");
        assert!(Model::parse(source(&text)).unwrap_err().message.contains("unknown name"), "{word}");
    }
}

#[test]
fn the_typeset_equations_tell_a_product_from_a_look_up() {
    let model = of_text("f(n) = 1 - n\nx' = x(1 - x) + x*(t - 1) + x(t - 1) f(x)\nx(0) = 1").model;
    let latex = model.latex();
    assert!(latex.contains(r"f(n) = 1 - n"), "{latex}");
    assert!(latex.contains(r"x \,(1 - x) + x \cdot (t - 1) + x(t - 1) \,f(x)"), "{latex}");
}

#[test]
fn a_start_follows_the_start_that_it_reads() {
    let mut scenario = changed(of_text("S' = 0\nI' = 0\nI(0) = 0.01, S(0) = 1 - I(0)"), "I(0)=0.25");
    assert_eq!(rows(&scenario, &[1.0]).unwrap()[0], [0.75, 0.25]);

    let circular = InitialFormula::parse(&scenario.model, &source("1 - S(0)")).unwrap();
    scenario.settings.initial[1] = Initial::throughout(circular);
    assert!(rows(&scenario, &[1.0]).unwrap_err().message.contains("no finite start"));
    let fault = Model::parse(source("S' = 0\nI' = 0\nI(0) = S(0)\nS(0) = I(0)")).unwrap_err();
    assert!(fault.message.contains("circular"), "{fault}");

    let chain: String = (1..1000).map(|i| format!("x{i}' = 0\nx{i}(0) = (x{0}(0) + x{0}(0))/2 + 1\n", i - 1)).collect();
    let long = of_text(&format!("x0' = 0\nx0(0) = 1\n{chain}"));
    assert_eq!(long.settings.start(&long.model, 999), 1000.0);
}

#[test]
fn saving_new_values_keeps_the_other_statements_of_a_line() {
    let text = "param r = 1, K = 2\nb(t) = 2 + sin(t)\nx' = r; y' = K; z' = b\nx(0) = 1, y(0) = 2, z(0) = 3; until 5";
    for changes in ["x(0)=7", "y(0)=7 K=4", "z(0)=7 until=9", "x(0)=7 y(0)=8 z(0)=9 b=1 r=3 until=9"] {
        let scenario = changed(of_text(text), changes);
        let saved = scenario.model.text_with(&scenario.settings).unwrap();
        assert_eq!(of_text(&saved).settings, scenario.settings, "{saved}");
    }
}

#[test]
fn pulses_that_come_to_an_end_leave_the_long_run_alone() {
    let scenario = of_text("x' = x(1 - x)\nx(0) = 1\nevery 0.1 from 1 to 3: x = x/2");
    let timing = scenario.setup().unwrap().timing();
    assert!(timing.periods.is_empty() && timing.last_switch == 3.0, "{timing:?}");
    assert_close(rows(&scenario, &[60.0]).unwrap()[0][0], 1.0, 1e-6);
}

#[test]
fn functions_that_call_each_other_without_end_are_refused() {
    let doubling: String = (0..60).map(|i| format!("f{}(u) = f{i}(u) + f{i}(u)\n", i + 1)).collect();
    let deepening: String = (0..300).map(|i| format!("f{}(u) = f{i}(u){}\n", i + 1, " + 1".repeat(400))).collect();
    for (text, words) in [
        ("f(u) = g(u)\ng(u) = f(u)\nx' = x".to_owned(), "f needs g needs f"),
        (format!("f0(u) = u\n{doubling}x' = f60(x)"), "too many operations"),
        (format!("f(u) = u*u\nx' = {}x{}", "f(".repeat(60), ")".repeat(60)), "too many operations"),
        (format!("x' = f300(x)\nf0(u) = u\n{deepening}"), "more than"),
    ] {
        let fault = Model::parse(source(&format!("{text}\nx(0) = 1"))).unwrap_err();
        assert!(fault.message.contains(words), "{}", fault.message);
    }
}

#[test]
fn a_mangled_spelling_is_taken_or_refused_and_each_fix_can_be_applied() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut taken = 0;
    let texts = FORMULAS.iter().map(|(typed, _)| with_rate(typed)).chain(MODELS.map(|(typed, _)| typed.to_owned()));
    for text in texts {
        for _ in 0..150 {
            let text = mangled(&text, &mut random);
            match Scenario::of_text(&text) {
                Ok(scenario) => {
                    taken += 1;
                    scenario.model.warnings_at(&scenario.settings);
                    assert!(!scenario.model.equations(true).is_empty(), "{text}");
                    let saved = scenario.model.text_with(&scenario.settings).unwrap();
                    assert!(Scenario::of_text(&saved).is_ok(), "{text}");
                }
                Err(fault) => assert!(fault.fixes.iter().all(|fix| fix.applied_to(&text) != text), "{fault}"),
            }
        }
    }
    assert!(taken > 300, "only {taken} were taken");
}
