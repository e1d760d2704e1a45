//! Runs in space.

use std::f64::consts::{E, PI, SQRT_2};

use super::*;

/// The power of the cells' width that the error at a place falls with, from 16 cells to 64.
fn order_of_accuracy(lines: &str, time: f64, place: f64, exact: f64) -> f64 {
    let error = |cells: usize| {
        let options = format!("--cells {cells} --tol 1e-12 --at {time} --where {place}");
        (run(lines, &options, "u")[0] - exact).abs()
    };
    (error(16) / error(64)).log2() / 2.0
}

#[test]
fn diffusion_is_of_fourth_order_under_each_boundary() {
    let decay = (-0.1 * PI * PI).exp();
    let closed = "space x in 0..1; u' = laplacian(u); u(0) = 1 + cos(pi*x)";
    let held = "space x in 0..1; boundary u = 0; u' = laplacian(u); u(0) = sin(pi*x)";
    let ring = "space x in 0..2 ring; u' = laplacian(u); u(0) = 1 + sin(pi*x)";
    for (lines, exact) in [(closed, 1.0 + decay / SQRT_2), (held, decay / SQRT_2), (ring, 1.0 + decay / SQRT_2)] {
        let order = order_of_accuracy(lines, 0.1, 0.25, exact);
        assert!(order > 3.7, "{lines}: order {order}");
    }
}

#[test]
fn a_drift_beside_diffusion_is_of_fourth_order() {
    let lines = "space x in 0..2 ring; u' = 0.5*laplacian(u) - gradient(u); u(0) = 2 + sin(pi*x)";
    let exact = 2.0 + (-0.1 * PI * PI).exp() * (PI * 0.55).sin();
    let order = order_of_accuracy(lines, 0.2, 0.75, exact);
    assert!(order > 3.7, "order {order}");
}

#[test]
fn diffusion_that_varies_is_of_second_order_at_least() {
    let lines = "space x in 0..1; boundary u = 0 at left; boundary u = 1 at right; \
        u' = gradient((1 + x)*gradient(u)); u(0) = x";
    let order = order_of_accuracy(lines, 20.0, 0.5, 1.5_f64.log2());
    assert!(order > 1.8, "order {order}");
}

#[test]
fn a_front_with_an_allee_effect_is_right_on_the_grid_that_is_chosen() {
    let lines = "space x in 0..100; u' = laplacian(u) + u*(1 - u)*(u - 0.25); u(0) = 1/(1 + exp((x - 20)/sqrt(2)))";
    let middle = 20.0 + 100.0 * 0.25 * SQRT_2;
    for (value, place) in run(lines, "--at 100 --where 52,55,58", "u").into_iter().zip([52.0, 55.0, 58.0]) {
        assert_near(value, 1.0 / (1.0 + ((place - middle) / SQRT_2).exp()), 1e-3);
    }
}

#[test]
fn movement_keeps_the_total_and_no_density_goes_negative() {
    let start = "u(0) = if(x < 1, 4, 0)";
    let movements = [
        "space x in 0..4; u' = 0.01*laplacian(u)",
        "space x in 0..4; u' = laplacian(u^2)",
        "space x in 0..4 ring; u' = -gradient(u)",
        "space x in 0..4; u' = 0.05*laplacian(u) - gradient(u*gradient(v)); v' = laplacian(v) + u - v; v(0) = 0",
        "space x in 0..4; u(t+1) = diffused(u, 0.001)",
    ];
    let places: Vec<String> = (0..=80).map(|place| (f64::from(place) / 20.0).to_string()).collect();
    for movement in movements {
        let lines = format!("{movement}; {start}");
        for mean in run(&lines, "--cells 40 --at 0,1,3", "u") {
            assert_near(mean, 1.0, 1e-10);
        }
        let values = run(&lines, &format!("--cells 40 --at 1,3 --where {}", places.join(",")), "u");
        assert!(values.iter().all(|value| *value >= 0.0), "{movement}: {values:?}");
    }
}

#[test]
fn what_diffused_in_the_past_has_lost_its_ripples() {
    // Until t = 1 the rate is the history, whose wave has shrunk by exp(-A).
    let lines = "space x in 0..pi; u' = diffused(u(t - 1), 1); u(0) = 2 + cos(x)";
    assert_near(run(lines, "--at 1 --where 0", "u")[0], 3.0 + 2.0 + 1.0 / E, 1e-4);
}

#[test]
fn a_pulse_acts_in_each_place() {
    let lines = "space x in 0..pi; u' = laplacian(u); u(0) = 1; at 1: u = u*(1 + cos(x))";
    assert_near(run(lines, "--at 2 --where 0", "u")[0], 1.0 + 1.0 / E, 1e-4);
}

#[test]
fn a_population_can_fall_through_the_smallest_numbers() {
    let lines = "space x in 0..0.5; boundary u = 0; u' = laplacian(u) + u*(1 - u); u(0) = sin(2*pi*x)";
    let means = run(lines, "--at 10,11,50", "u");
    assert_near((means[1] / means[0]).ln(), 1.0 - 4.0 * PI * PI, 1e-3);
    assert_eq!(means[2], 0.0);
}

#[test]
fn both_ends_of_every_slider_in_space_can_be_run() {
    let mut runs = 0;
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/models")).unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let folder = Folder::new();
        folder.write("m.model", &text);
        let is_slider = |line: &&str| line.starts_with("param ") || line.starts_with("constant ");
        for line in text.lines().filter(is_slider).filter(|_| text.contains("\nspace ")) {
            let name = line.split_whitespace().nth(1).unwrap();
            let range = line.split_whitespace().find(|word| word.contains("..")).unwrap();
            for end in range.split("..") {
                folder.out(&format!("run m.model --set {name}={end} --cells 64 --every 1000"));
                runs += 1;
            }
        }
    }
    assert!(runs > 50, "{runs}");
}

#[test]
fn a_grid_that_is_too_coarse_is_said_to_be() {
    let folder = with_model("space x in 0..200; u' = 0.1*laplacian(u) + u*(1 - u); u(0) = if(x < 10, 1, 0)");
    assert!(folder.run("run m.model --cells 50 --at 100").err.contains("too coarse"));
    assert_eq!(folder.run("run m.model --cells 1500 --at 100").err, "");
}

#[test]
fn what_cannot_be_run_in_space_is_refused() {
    let heat = "space x in 0..1; u' = laplacian(u); u(0) = x";
    assert_refused(heat, "--cells 100001", &["100"]);
    assert_refused(heat, "--where 2", &["2"]);
    assert_refused("space x in 0..1; u' = -laplacian(u); u(0) = x", "", &["negative"]);
    assert_refused("u' = laplacian(u); u(0) = 1", "", &["space"]);
    assert_refused("u' = -u; u(0) = 1", "--cells 50", &["space"]);
}
