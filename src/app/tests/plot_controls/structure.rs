//! The plots of generations, indexed names and space, under the pointer.

use super::*;
use crate::testing::of_text;

const TWO_IN_SPACE: &str = "param L = 10 in 1..20\nspace x in 0..L\nvariable u \"prey\"\nvariable v \"predator\"\n\
    u' = laplacian(u) + u*(1 - u) - u*v\nv' = laplacian(v) + v*(u - 0.3)\nu(0) = 1\nv(0) = 0.1\nuntil 5";

fn window_of(text: &str) -> Window {
    Window::with_picker(of_text(text), None)
}

impl Window {
    /// A state's start at a place.
    fn start_at(&self, state: usize, place: f64) -> f64 {
        let Scenario { model, settings, .. } = self.scenario();
        settings.start_profile(model, state).value(place, &[])
    }
}

#[test]
fn the_start_is_dragged_in_the_cobweb_and_the_orbit_diagram_moves_its_slider() {
    let mut window =
        window_of("param r = 1.8 in 1..4\nparam K = 1 in 0.5..2\nN(t+1) = N*exp(r*(1 - N/K))\nN(0) = 0.1\nuntil 30");
    let ring = window.0.get_by_label("Start point").rect().center();
    window.drag(ring, ring + vec2(80.0, -40.0));
    assert!(window.scenario().settings.start(&window.scenario().model, 0) > 0.3);

    window.choose("Show another plot in place of: Cobweb", "Orbit diagram");
    window.wait_for(|app| app.live.findings().has_fresh_diagram(app.document.scenario(), PlotKind::LongRun));
    let diagram = window.plot("Orbit diagram");
    window.drag(diagram.center(), diagram.lerp_inside([0.9, 0.5]));
    assert!(window.parts("r")[0] > 3.4 && window.parts("K") == [1.0]);
    window.choose("Add a plot", "Multipliers");
    assert!(window.shows("Plot: Multipliers") && !window.shows("Roots"));
    window.assert_comes_back_from_its_file();
}

#[test]
fn a_hundred_members_are_one_line_of_the_menu() {
    let mut window =
        window_of("index i = 1..100\nvariable N[i] \"prey\"\nN[i]' = i - N[i]\nN[i](0) = 1\nP' = -P\nP(0) = 1");
    assert!(window.shows("Plot: Heat map"));
    window.click(&format!("Curves of: {TIME}"));
    assert_eq!(window.0.query_all_by_label_contains("Draw: ").count(), 2);
    window.click("Draw: prey, all 100");
    assert_eq!(window.scenario().view.hidden.len(), 100);
    assert!(window.ranges(PlotKind::Time)[1][1] < 2.0);
    window.assert_comes_back_from_its_file();
}

#[test]
fn a_start_is_drawn_on_the_profile_in_one_step_and_stretches_with_space() {
    let mut window = window_of(TWO_IN_SPACE);
    let before = window.scenario().clone();
    window.choose("Whose start to draw", "the start of predator v");
    let profile = window.plot("Profile");
    window.drag(profile.lerp_inside([0.35, 0.3]), profile.lerp_inside([0.65, 0.3]));
    let drawn = window.start_at(1, 5.0);
    assert!(drawn > 0.6 && window.start_at(1, 0.5) == 0.1 && window.start_at(0, 5.0) == 1.0, "{drawn}");
    assert!(window.scenario().settings.initial[1].start.as_ref().unwrap().text.starts_with("polyline(x/L, 0.1, "));
    assert!(window.0.state().live.finished().unwrap().recording.curve(1)[0][1] > 0.2);
    assert!(!window.shows("Show all of: Profile"), "drawing must not pan");
    window.assert_comes_back_from_its_file();

    window.type_in("L value, typed", "20");
    assert_eq!(window.start_at(1, 10.0), drawn);
    window.press(Modifiers::COMMAND, Key::Z);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.scenario(), before);
}

#[test]
fn a_click_in_any_strip_of_the_heat_map_sets_the_profile_which_plays() {
    let mut window = window_of(TWO_IN_SPACE);
    assert!(window.exported_svg().contains(" = 5<"));
    let heights = window.ranges(PlotKind::Profile)[1];
    let lower_strip = window.plot("Heat map").lerp_inside([0.5, 0.7]);
    window.0.hover_at(lower_strip);
    window.0.step();
    window.0.drag_at(lower_strip);
    window.0.step();
    window.0.drop_at(lower_strip);
    window.settle();
    let clicked = window.0.state().stage.timeline.time.unwrap();
    assert!((2.0..3.0).contains(&clicked), "{clicked}");
    window.click("Play");
    assert_eq!(window.ranges(PlotKind::Profile)[1], heights);
    assert!(window.0.state().stage.timeline.time.unwrap() > clicked);
}
