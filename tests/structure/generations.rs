use std::f64::consts::LN_2;

use super::*;

const RICKER: &str = "param r = 1.5 in 0.1..3; N(t+1) = N*exp(r*(1 - N)); N(0) = 0.3";
const DELAYED_LOGISTIC: &str = "param r = 1.8; N(t+1) = r*N*(1 - N(t-1)); N(0) = 0.2";

fn kinds(found: &Value) -> Vec<&str> {
    found["outcomes"].as_array().unwrap().iter().map(|outcome| outcome["kind"].as_str().unwrap()).collect()
}

#[test]
fn beverton_and_holt_follow_their_closed_form() {
    let values = run("N(t+1) = 2*N/(1 + N/10); N(0) = 1", "--until 12", "N");
    assert_eq!(values.len(), 13);
    for (t, value) in values.into_iter().enumerate() {
        assert_near(value, 10.0 / (1.0 + 9.0 * 0.5_f64.powi(t as i32)), 1e-13);
    }
}

#[test]
fn a_delay_reads_the_history() {
    let fibonacci = run("F(t+1) = F + F(t-1); F(0) = 1; history F = 0", "--until 7", "F");
    assert_eq!(fibonacci, [1.0, 1.0, 2.0, 3.0, 5.0, 8.0, 13.0, 21.0]);
}

#[test]
fn a_pulse_acts_after_the_step_and_a_coefficient_is_read_before_it() {
    let values = run("param r = 1 + t; N(t+1) = r*N; N(0) = 1; every 2: N = N + 1", "--until 4", "N");
    assert_eq!(values, [1.0, 1.0, 3.0, 9.0, 37.0]);
}

#[test]
fn what_has_no_meaning_in_generations_is_refused() {
    assert_refused("N(t+1) = 2*N; P' = -P; N(0) = 1; P(0) = 1", "", &["every"]);
    assert_refused("N(t+1) = N(t - 0.5); N(0) = 1", "", &["whole"]);
}

#[test]
fn growth_when_rare_is_the_mean_logarithm() {
    let seasonal = first_population("param r = if(mod(t, 2) < 1, 3, 0.3); N(t+1) = r*N/(1 + N); N(0) = 1");
    assert_near(number(&seasonal["growth_when_rare"]), 0.5 * 0.9_f64.ln(), 1e-5);
    assert_eq!(seasonal["verdict"], "dies_out");
    let harvested = first_population("N(t+1) = 2*N/(1 + N); N(0) = 1; every 3: N = N/4");
    assert_near(number(&harvested["growth_when_rare"]), LN_2 / 3.0, 1e-5);
    assert_eq!(harvested["verdict"], "persists");
}

#[test]
fn theorems_see_a_coefficient_at_whole_times_only() {
    let model = "param r = 0.9 + 0.8*sin(pi*t) + 0.05*cos(pi*t); N(t+1) = r*N/(1 + N); N(0) = 1";
    let found = json(&format!("{model}; most = limsup(r); growth = mean(ln(r))"), "check");
    assert_near(number(&found["quantities"]["most"]), 0.95, 1e-9);
    assert_near(number(&found["quantities"]["growth"]), 0.5 * (0.95_f64 * 0.85).ln(), 1e-9);
}

#[test]
fn an_allee_effect_makes_the_fate_depend_on_the_start() {
    assert_eq!(first_population("N(t+1) = 3*N^2/(1 + N^2); N(0) = 1")["verdict"], "depends_on_start");
}

#[test]
fn the_full_logistic_map_is_chaotic_at_the_rate_ln_2() {
    let found = json("x(t+1) = 4*x*(1 - x); x(0) = 0.3", "outcomes");
    assert_eq!(kinds(&found), ["chaos"]);
    assert_near(number(&found["outcomes"][0]["lyapunov"]), LN_2, 1e-2);
}

#[test]
fn a_run_that_overshoots_through_0_is_no_outcome() {
    assert_eq!(kinds(&json(&DELAYED_LOGISTIC.replace("1.8", "2.1"), "outcomes")), ["quasiperiodic"]);
}

#[test]
fn multipliers_include_the_delay() {
    let found = json(DELAYED_LOGISTIC, "equilibria");
    let is_positive = |equilibrium: &&Value| number(&equilibrium["state"]["N"]) > 0.0;
    let positive = found["equilibria"].as_array().unwrap().iter().find(is_positive).unwrap();
    // The multipliers solve m² - m + r - 1 = 0.
    assert_near(number(&positive["multiplier"]["re"]), 0.5, 1e-7);
    assert_near(number(&positive["multiplier"]["im"]), 0.55_f64.sqrt(), 1e-7);
    assert_eq!(positive["stable"], true);
}

#[test]
fn multipliers_leave_the_circle_at_their_thresholds() {
    assert_near(threshold(RICKER, "r=1..2.3", "flip"), 2.0, 1e-5);
    assert_near(threshold(DELAYED_LOGISTIC, "r=1.5..2.1", "hopf"), 2.0, 1e-5);
}

#[test]
fn a_matrix_model_has_its_growth_factor_stages_and_elasticities() {
    let found = json("J(t+1) = 4*A; A(t+1) = 0.5*J + A; J(0) = 1; A(0) = 1", "check");
    let matrix = &found["matrix"];
    assert_near(number(&matrix["growth_factor"]), 2.0, 1e-9);
    assert_near(number(&matrix["stable_stages"][0]), 2.0 / 3.0, 1e-9);
    for (to, from) in [(0, 1), (1, 0), (1, 1)] {
        assert_near(number(&matrix["elasticities"][to][from]), 1.0 / 3.0, 1e-9);
    }
    assert!(json(RICKER, "check").get("matrix").is_none());
}
