use std::sync::Arc;

use super::Instruction;
use crate::analysis::Setup;
use crate::testing::{changed, of_text, open, setup};

#[test]
fn a_slider_changes_numbers_only() {
    let scenario = open("lu2018", "");
    let first = setup(&scenario);
    let is_reused = |changes: &str| {
        let next = changed(scenario.clone(), changes);
        Arc::ptr_eq(&first.program, &Setup::new(&next.model, &next.settings, Some(&first)).unwrap().program)
    };
    assert!(is_reused("tau=0 n.amplitude=0 lambda.period=3 dj=0.7 y(0)=exp(t) until=5"));
    assert!(!is_reused("dj=0.2+0.1*sin(t)"));
}

#[test]
fn survival_needs_no_quadrature_for_any_built_in_shape() {
    for shape in ["dj=0.1", "dj.amplitude=0.1", "dj.amplitude2=0.1", "dj.on=0.3", "dj.to=0.3"] {
        let program = setup(&open("lu2018", shape)).program;
        assert!(
            !program.rates.instructions.iter().any(|(_, step)| matches!(step, Instruction::Integral { .. })),
            "{shape}"
        );
        assert!(matches!(&program.integrals[..], [juveniles] if juveniles.separable), "{shape}");
    }
    let program = setup(&open("lu2018", "dj=0.1+sin(t)^2")).program;
    assert!(program.integrals.len() == 3 && program.integrals.iter().all(|integral| integral.separable));
    assert!(!setup(&of_text("x' = integral(x(s)*cos(t - s), s, t - 1, t)\nx(0) = 1")).program.integrals[0].separable);
}

#[test]
fn a_population_at_zero_stays_there_unless_it_is_released() {
    let stays = |id: &str, changes: &str, states: &[usize]| setup(&open(id, changes)).dynamics().keeps_at_zero(states);
    assert!(stays("lu2018", "y(0)=0", &[1]));
    assert!(!stays("lu2018", "x(0)=0", &[0]));
    assert!(!stays("wang-feng", "y1(0)=0 y2(0)=0", &[1, 2]));
    assert!(stays("wang-feng", "y1(0)=0 y2(0)=0 u1=0 u2=0", &[1, 2]));
}

#[test]
fn a_model_that_explodes_when_written_out_is_refused() {
    let doubling: String = (0..40).map(|i| format!("q{i} = q{0}(t - 1) + q{0}(t/2)\n", i + 1)).collect();
    let fault = of_text(&format!("variable x\nx' = q0\nx(0) = 1\n{doubling}q40 = x")).start().err().unwrap();
    assert!(fault.message.contains("more than"), "{fault}");
}
