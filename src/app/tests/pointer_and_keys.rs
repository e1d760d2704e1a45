//! What a click and a key do, and what they must not.

use super::*;

impl Window {
    pub(super) fn click_at(&mut self, place: Pos2) {
        self.0.hover_at(place);
        self.0.step();
        self.0.drag_at(place);
        self.0.step();
        self.0.drop_at(place);
        self.settle();
    }
}

#[test]
fn a_slider_that_was_dragged_or_clicked_takes_the_arrow_keys_and_leaves_space_free() {
    let mut window = Window::new("song-chen-persists");
    window.drag_slider("b value", 0.5);
    let dragged = window.parts("b")[0];
    window.press(Modifiers::NONE, Key::ArrowRight);
    let step = window.parts("b")[0] - dragged;
    assert!(step > 0.0);
    window.press(Modifiers::COMMAND, Key::ArrowRight);
    let fine_step = window.parts("b")[0] - dragged - step;
    assert!(fine_step > 0.0 && fine_step < 0.11 * step, "{fine_step}");

    window.click_at(window.0.get_by_role_and_label(Role::Slider, "a value").rect().center());
    let clicked = window.parts("a")[0];
    window.press(Modifiers::NONE, Key::ArrowLeft);
    assert!(window.parts("a")[0] < clicked);
    window.press(Modifiers::NONE, Key::Space);
    assert!(window.shows("Pause"));
}

#[test]
fn enter_presses_the_bold_button_of_a_dialog() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::with_picker(open("song-chen-persists", ""), Some(folder.path().join("a")));
    window.drag_slider("b value", 0.5);
    window.press(Modifiers::NONE, Key::F1);
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.0.state().dialog.is_none());
    window.click("Export a figure");
    window.click("CSV numbers");
    window.press(Modifiers::NONE, Key::Enter);
    window.wait_for(|_| folder.path().join("a.csv").exists());
    window.press(Modifiers::COMMAND, Key::Q);
    window.press(Modifiers::NONE, Key::Enter);
    window.wait_for(|app| app.is_closing);
    assert!(folder.path().join("a.ron").exists());
}

#[test]
fn a_click_or_a_drag_beside_the_map_moves_no_slider() {
    let mut window = Window::new("lu2018-fig2");
    let map = window.plot("Map");
    for beside in [map.center_bottom() - vec2(0.0, 30.0), map.left_center() + vec2(35.0, 0.0)] {
        window.click_at(beside);
        window.drag(beside, map.center());
    }
    window.click("Horizontal axis of: Map");
    assert!(window.shows("On this axis"));
    assert_eq!(window.scenario().settings, open("lu2018-fig2", "").settings);
}

#[test]
fn the_pointer_starts_no_density_below_zero() {
    let mut window = Window::new("gallery-competition");
    let plane = window.plot("Phase plane");
    window.drag(plane.lerp_inside([0.5, 0.2]), plane.lerp_inside([0.9, 0.2]));
    let left_of_zero = plane.lerp_inside([0.3, 0.5]);
    window.click_at(left_of_zero);
    assert!(window.scenario().view.companions.starts.is_empty());
    window.drag(window.0.get_by_label("Start point").rect().center(), left_of_zero);
    assert_eq!(window.scenario().settings.start(&window.scenario().model, 0), 0.0);
}
