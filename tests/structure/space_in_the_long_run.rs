//! Verdicts, fronts and patterns.

use std::f64::consts::{LN_2, PI, SQRT_2};

use super::*;

fn reserve(length: f64, rest: &str) -> String {
    format!("constant L = {length} in 1..8; space x in 0..L; boundary u = 0; u(0) = 0.1; {rest}")
}

fn spread(rest: &str) -> Value {
    first_population(&format!("space x in 0..60; u(0) = if(x < 10, 1, 0); {rest}"))["spread"].clone()
}

#[test]
fn growth_in_a_reserve_is_the_principal_eigenvalue() {
    let loss = |length: f64| (PI / length).powi(2);
    let cases = [
        (2.0, "u' = laplacian(u) + u*(1 - u)", 1.0 - loss(2.0)),
        (5.0, "u' = laplacian(u) + u*(1 + sin(2*pi*t) - u)", 1.0 - loss(5.0)),
        (5.0, "u' = laplacian(u) + u*(1 - u); every 1: u = u/2", 1.0 - LN_2 - loss(5.0)),
        (5.0, "u' = laplacian(u) - gradient(u) + u*(1 - u)", 0.75 - loss(5.0)),
        (5.0, "u(t+1) = diffused(2*u/(1 + u), 1)", LN_2 - loss(5.0)),
    ];
    for (length, rest, rate) in cases {
        let found = first_population(&reserve(length, rest));
        assert_near(number(&found["growth_when_rare"]), rate, 1e-3);
        assert_eq!(found["verdict"], if rate > 0.0 { "persists" } else { "dies_out" }, "{rest}");
    }
}

#[test]
fn juveniles_that_wander_are_lost_at_the_ends() {
    let found = first_population(&reserve(PI, "u' = 0.1*laplacian(u) + 3*diffused(u(t - 2), 0.5) - 0.4*u - u^2"));
    let rate = number(&found["growth_when_rare"]);
    assert_near(rate + 0.5, 3.0 * (-0.5 - 2.0 * rate).exp(), 1e-3);
}

#[test]
fn the_least_viable_reserve_is_a_threshold() {
    assert_near(threshold(&reserve(5.0, "u' = laplacian(u) + u*(1 - u)"), "L=2..5", "invasion"), PI, 1e-4);
}

#[test]
fn pulled_fronts_have_the_linear_speed() {
    assert_near(number(&spread("u' = 0.5*laplacian(u) + u*(2 - u)")), 2.0, 1e-4);
    assert_near(number(&spread("u' = laplacian(u) + 0.5*gradient(u) + u*(1 - u)")), 2.5, 1e-4);
    assert_near(number(&spread("u' = laplacian(u) + u*(1 - u); every 1: u = u/2")), 2.0 * (1.0 - LN_2).sqrt(), 1e-4);
    assert_near(number(&spread("u(t+1) = diffused(2*u/(1 + u), 1)")), 2.0 * LN_2.sqrt(), 1e-4);
}

#[test]
fn pushed_fronts_are_faster_than_the_linear_speed() {
    assert_near(number(&spread("u' = laplacian(u) + u*(1 - u)*(u - 0.2)")), 0.3 * SQRT_2, 5e-3);
    // Hadeler and Rothe's front, for which the linear speed is 2.
    assert_near(number(&spread("u' = laplacian(u) + u*(1 - u)*(1 + 8*u)")), 2.5, 5e-3);
}

#[test]
fn an_epidemic_that_burns_out_has_a_front() {
    assert_near(
        number(&spread("u' = laplacian(u) + 0.5*S*u - 0.25*u; S' = -0.5*S*u; S(0) = 1; population sick: u")),
        1.0,
        1e-3,
    );
}

#[test]
fn prey_that_outrun_their_predators_have_the_linear_speed() {
    let predators = "v' = laplacian(v) + 2*u*v/(0.3 + u) - 0.8*v; v(0) = 0.1; until 1";
    assert_near(number(&spread(&format!("u' = laplacian(u) + u*(1 - u) - u*v/(0.3 + u); {predators}"))), 2.0, 1e-4);
}

#[test]
fn a_front_that_falls_back_has_no_speed() {
    assert!(spread("u' = laplacian(u) + u*(1 - u)*(u - 0.7)").is_null());
    assert!(spread("u' = laplacian(u) - u").is_null());
}

#[test]
fn an_even_state_is_unstable_to_patterns_only_past_turings_ratio() {
    // The Brusselator with a = 2 and b = 4 has patterns once the ratio of the diffusions is over 4.
    let even_state = |ratio: f64| {
        let rates = format!("u' = laplacian(u) + 2 - 5*u + u^2*v; v' = {ratio}*laplacian(v) + 4*u - u^2*v");
        json(&format!("space x in 0..60; {rates}; u(0) = 2; v(0) = 2"), "equilibria")["equilibria"][0].clone()
    };
    let (below, above) = (even_state(3.8), even_state(4.2));
    assert!(below["pattern"].is_null() && below["stable"] == true, "{below}");
    assert_eq!(above["stable"], false);
    assert_near(number(&above["pattern"]["wavelength"]), 2.0 * PI, 0.06);
}
