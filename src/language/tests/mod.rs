mod hints;
mod spellings;
mod warnings;

use crate::model::{Formula, Model, Shape, builtin, builtin_ids};
use crate::testing::{mangled, of_text, source};

fn at_three(text: &str) -> f64 {
    Shape::parse_free(&source(text)).unwrap_or_else(|fault| panic!("{fault}")).at(&Formula::Time).value(3.0, &[])
}

#[test]
fn formulas_mean_what_they_do_on_paper() {
    for (text, value) in [
        ("-t^2", -9.0),
        ("2^t^2", 512.0),
        ("2**-1", 0.5),
        ("12/t/2", 2.0),
        ("1 - t - 1", -3.0),
        ("2t^2", 18.0),
        ("0.5 t²", 4.5),
        ("2(t + 1)", 8.0),
        ("2e1 + .5", 20.5),
        ("（t − 1）×2·t⁻¹·3", 4.0),
        ("mod(-1, t) + 10*mod(1, -t)", -18.0),
        ("not t > 4 and t >= 3 or 0", 1.0),
        ("if(t < 0, sqrt(-t), max(1, t, 2))", 3.0),
        ("log(exp(t)) + step(0)", 4.0),
    ] {
        assert!((at_three(text) - value).abs() < 1e-14, "{text}");
    }
}

#[test]
fn each_fault_points_at_its_place_and_shows_the_fix() {
    for (line, place, words) in [
        ("y = 1/2x", "2x", "two ways"),
        ("y = x^2x", "2x", "two ways"),
        ("e1 = 1\ny = 2e1", "2e1", "2*e1"),
        ("y = 0 < x < 1", "<", "a < b and b < c"),
        ("y = sin x", "x", "sin(x)"),
        ("y = integral(x, s, t - 1, t)", "x", "x(s)"),
        ("y = integral(x(t), x, 0, 1)", "x", "new name"),
        ("y = (1 + x", "(", "never closed"),
        ("y = e^x", "e", "exp("),
        ("y = {x}", "{", "round brackets"),
        ("y = 1e999", "1e999", "too large"),
        ("parm r = 1", "parm", "`param`"),
        ("y' = 1", "y", "neither a start nor a history"),
        ("x = 2", "x", "twice"),
        ("t = 2", "t", "built in"),
        ("y'' = 1", "'", "y' = v"),
        ("param r = 2*x", "2*x", "named quantity"),
        ("param r = 1 in 3..0", "3..0", "low to high"),
        ("y' = liminf(t)\ny(0) = 1", "liminf(t)", "theorems"),
        ("every x: x = 1", "x", "when"),
        ("at 1: x = 1, x = 2", "x", "twice"),
        ("population p: x\ntheorem: p persists if x > 1", "x > 1", "cannot read a variable"),
        ("theorem: p persists", "p", "unknown population"),
    ] {
        let text = format!("x' = -x\nx(0) = 1\n{line}\n");
        let fault = Model::parse(source(&text)).err().unwrap_or_else(|| panic!("{line} was taken"));
        assert_eq!(fault.quote().unwrap().1[1], place, "{fault}");
        assert!(fault.to_string().contains(words), "{fault}");
    }
}

#[test]
fn a_keyword_or_a_function_is_still_free_as_a_name() {
    let model = of_text("param mean = 1\nat = 2*mean(t - 1)\ndbound/dt = at -\n    bound\nbound(0) = 1\n").model;
    assert_eq!(model.states[0].name, "bound");
}

#[test]
fn depth_is_refused_before_it_overflows_the_stack() {
    let chain: String = (0..5000).map(|i| format!("q{i} = q{} + 1\n", i + 1)).collect();
    for formula in
        ["(".repeat(100_000), "-".repeat(100_000), "x+".repeat(100_000) + "x", format!("q0\n{chain}q5000 = 1")]
    {
        let fault = Model::parse(source(&format!("x(0) = 1\nx' = {formula}"))).unwrap_err();
        assert!(fault.message.contains("more than"), "{}", fault.message);
    }
    let deepest = of_text(&format!("x(0) = 1\nx' = {}x{}{}", "sin(".repeat(90), ")".repeat(90), "+x".repeat(400)));
    assert!(deepest.start().is_ok());
}

#[test]
fn a_mangled_model_is_taken_or_refused_but_never_panics() {
    let (mut random, mut refused) = (fastrand::Rng::with_seed(1), 0);
    for id in builtin_ids() {
        let text = builtin(id).unwrap().source.text;
        for _ in 0..200 {
            match Model::parse(source(&mangled(&text, &mut random))) {
                Ok(model) => drop(crate::scenario::Scenario::of_model(model, None).start()),
                Err(fault) => refused += usize::from(fault.to_string().contains('^')),
            }
        }
    }
    assert!(refused > 800, "only {refused} were refused with a place");
}
