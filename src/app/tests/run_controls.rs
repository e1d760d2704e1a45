//! The starts and the section "Run", in space and in generations.

use egui_kittest::kittest::NodeT;

use super::*;
use crate::testing::of_text;

const IN_SPACE: &str = "space x in 0..4\nu' = laplacian(u) + u(t - 1) - u^2\nu(0) = exp(-x)\nuntil 2";
const IN_GENERATIONS: &str =
    "param r = 0.3 in 0..2\nconstant lag = 1 in 0..5\nN(t+1) = N*exp(r*(1 - N(t - lag)))\nN(0) = 0.1\nuntil 20";

#[test]
fn a_start_in_space_is_a_formula_and_a_drawn_one_is_told_briefly() {
    let mut window = Window::with_picker(of_text(IN_SPACE), None);
    let shown = |window: &Window| window.0.get_by_label("u start").accesskit_node().value().unwrap();
    assert_eq!(shown(&window), "exp(-x)");
    window.type_in("u start", "y + 1");
    assert!(window.shows("unknown name `y`"));

    let drawn = format!("polyline(x/4{})", ", 0.5".repeat(40));
    window.type_in("u start", &drawn);
    assert_eq!(shown(&window), "a line through 40 points");
    window.click("u history");
    window.type_in("u history formula", "x*exp(t)");
    window.type_in("u history formula", " ");
    let Scenario { model, settings, .. } = window.scenario();
    assert!(settings.initial[0].history.is_none() && settings.start_profile(model, 0).value(3.0, &[]) == 3.0);
}

#[test]
fn the_cells_are_automatic_or_a_whole_number() {
    let mut window = Window::with_picker(of_text(IN_SPACE), None);
    window.click("Run");
    assert!(!window.shows("cells, typed"));
    window.click("choose the cells automatically");
    window.type_in("cells, typed", "40");
    window.type_in("cells, typed", "4");
    assert!(window.shows("a whole number from 8") && window.scenario().settings.cells == Some(40));
    window.click("choose the cells automatically");
    assert_eq!(window.scenario().settings.cells, None);

    let mut window = Window::new("logistic");
    window.click("Run");
    assert!(window.shows("tolerance") && !window.shows("cells"));
}

#[test]
fn delays_and_the_horizon_move_in_whole_generations() {
    let mut window = Window::with_picker(of_text(IN_GENERATIONS), None);
    window.click("Run");
    assert!(!window.shows("tolerance"));
    window.drag_slider("lag value", 0.63);
    window.press(Modifiers::NONE, Key::ArrowLeft);
    assert_eq!(window.parts("lag"), [2.0]);
    window.type_in("lag value, typed", "2.5");
    assert!(window.shows("must be a whole number") && window.parts("lag") == [2.0]);

    window.drag_slider("horizon", 0.2);
    let dragged = window.scenario().settings.until;
    window.press(Modifiers::NONE, Key::ArrowRight);
    assert!(dragged.fract() == 0.0 && window.scenario().settings.until == dragged + 1.0, "{dragged}");
    window.drag_slider("r value", 0.3);
    assert!(window.parts("r")[0].fract() != 0.0);
}
