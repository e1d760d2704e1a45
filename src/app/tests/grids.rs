//! The controls of vectors, matrices and many starts.

use egui_kittest::kittest::NodeT;

use super::*;
use crate::testing::of_text;

const THREE: &str = "index i, j = 1..3
param r[i] = 1 + 0.1*i in 0..2 \"growth\"
param a[i, j] = [[1, 0.5, 0.3], [0.4, 1, 0.6], [0.2, 0.7, 1]] in 0..2 \"harm\"
N[i]' = r[i]*N[i]*(1 - sum(a[i, j]*N[j], j))
N[i](0) = 0.1*i";

impl Window {
    /// Does not wait for a verdict, which a large model is slow to give.
    fn of_large(text: &str) -> Self {
        let mut window = Self::new("logistic");
        window.0.state_mut().document.load(of_text(text), None);
        window.0.run_steps(3);
        window
    }

    fn tap(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.0.run_steps(3);
    }

    fn focus_on(&mut self, label: &str) {
        self.0.get_by_label(label).focus();
        self.0.run_steps(3);
    }

    fn chosen_in(&self, grid: &str) -> String {
        self.0.get_by_label(grid).accesskit_node().value().unwrap()
    }

    fn click_within(&mut self, label: &str, shares: [f32; 2]) {
        let place = self.0.get_by_label(label).rect().lerp_inside(shares);
        self.0.hover_at(place);
        self.0.step();
        self.0.drag_at(place);
        self.0.step();
        self.0.drop_at(place);
        self.0.run_steps(3);
    }
}

#[test]
fn a_clicked_entry_gets_the_slider_and_its_shapes() {
    let mut window = Window::with_picker(of_text(THREE), None);
    assert!(window.shows("a[1,1] value") && !window.shows("a[2,3] value"));
    window.click_within("a entries", [0.85, 0.5]);
    assert!(window.chosen_in("a entries") == "a[2,3] = 0.6" && !window.shows("a[1,1] value"));
    window.drag_slider("a[2,3] value", 0.75);
    assert!(window.parts("a[2,3]")[0] > 1.4 && window.parts("a[3,2]") == [0.7]);

    window.click("Give a[2,3] a season");
    assert!(window.shows("a[2,3] amplitude") && window.chosen_in("a entries") == "a[2,3] (wave)");
    window.click_within("N starts", [0.85, 0.5]);
    window.type_in("N[3] start, typed", "2");
    assert_eq!(window.chosen_in("N starts"), "N[3](0) = 2");
}

#[test]
fn a_matrix_is_typed_in_from_the_keyboard() {
    let mut window = Window::with_picker(of_text(THREE), None);
    window.focus_on("a entries");
    for (arrow, value) in [(Key::ArrowRight, "0.9"), (Key::ArrowDown, "1.5")] {
        window.tap(Modifiers::NONE, arrow);
        window.tap(Modifiers::NONE, Key::Enter);
        window.0.event(egui::Event::Text(value.into()));
        window.0.step();
        window.tap(Modifiers::NONE, Key::Enter);
    }
    assert_eq!([window.parts("a[1,2]"), window.parts("a[2,2]")], [[0.9], [1.5]]);
    assert!(window.0.get_by_label("a entries").is_focused());
}

#[test]
fn all_members_change_at_once_in_one_step_to_undo() {
    let mut window = Window::with_picker(of_text(THREE), None);
    window.choose("All r entries", "Make all like r[1] = 1.1");
    window.choose("All N starts", "Make all like N[1](0) = 0.1");
    let Scenario { model, settings, .. } = window.scenario();
    assert!(window.parts("r[3]") == [1.1] && settings.start(model, 2) == 0.1);
    window.press(Modifiers::COMMAND, Key::Z);
    window.choose("All r entries", "↺ all as they were loaded");
    assert_eq!(window.scenario().settings, of_text(THREE).settings);
}

#[test]
fn a_thousand_members_take_no_more_room_than_ten() {
    let panel_with = |count: usize| {
        let window = Window::of_large(&format!(
            "index i = 1..{count} ring\nparam r[i] = i/{count}\nx[i]' = x[i-1] - r[i]*x[i]\nx[i](0) = 1\nuntil 1"
        ));
        let size = (window.0.get_by_label("Run").rect().top(), window.0.query_all_by_label_contains(", typed").count());
        (size, window)
    };
    let (size, mut window) = panel_with(1000);
    assert_eq!(size, panel_with(10).0);
    window.focus_on("r entries");
    window.tap(Modifiers::NONE, Key::End);
    window.tap(Modifiers::NONE, Key::ArrowLeft);
    assert_eq!(window.chosen_in("r entries"), "r[999] = 0.999");
    window.tap(Modifiers::NONE, Key::Home);
    window.tap(Modifiers::NONE, Key::ArrowLeft);
    assert!(window.shows("r[1] value"));
}

#[test]
fn the_arrows_find_their_way_through_a_matrix_with_gaps() {
    let text = "param a[1, 1] = 1, a[1, 3] = 2, a[2, 2] = 3, a[4, 3] = 4\nx' = -(a[1, 1] + a[1, 3] + a[2, 2] + a[4, 3])*x\nx(0) = 1";
    let mut window = Window::with_picker(of_text(text), None);
    window.focus_on("a entries");
    for (key, reached) in [
        (Key::ArrowRight, "a[1,3] = 2"),
        (Key::ArrowDown, "a[2,2] = 3"),
        (Key::ArrowDown, "a[4,3] = 4"),
        (Key::ArrowDown, "a[4,3] = 4"),
    ] {
        window.tap(Modifiers::NONE, key);
        assert_eq!(window.chosen_in("a entries"), reached);
    }
}

#[test]
fn the_presentation_offers_the_chosen_entry_of_a_large_matrix() {
    let mut window = Window::of_large(
        "index i, j = 1..20\nparam a[i, j] = if(i == j, 1, 0.01)\nN[i]' = N[i]*(1 - sum(a[i, j]*N[j], j))\nN[i](0) = 0.1",
    );
    window.click_within("a entries", [0.125, 0.475]);
    window.tap(Modifiers::NONE, Key::F5);
    window.0.get_by_label("Choose what is presented").click();
    window.0.run_steps(3);
    assert!(window.0.query_all_by_label_contains("Present: a[").count() <= 3);
    window.0.get_by_label("Present: a[10,3]").click();
    window.0.run_steps(3);
    assert!(window.shows("a[10,3] value"));
}

#[test]
fn the_legend_lists_many_populations_around_the_one_in_focus() {
    let mut window =
        Window::of_large("index i = 1..200\nx[i]' = -x[i]\nx[i](0) = 1\npopulation kind[i]: x[i]\nuntil 1");
    let view = crate::scenario::View { focus: 149, ..window.scenario().view.clone() };
    window.apply(Edit::View(view).into());
    window.0.get_by_label("Population on the tracks").click();
    window.0.run_steps(5);
    let name = |window: &Window, index: usize| window.scenario().model.populations[index].name.clone();
    assert!(window.0.query_by_label(&name(&window, 0)).is_none());
    window.0.get_by_label(&name(&window, 151)).click();
    window.0.run_steps(3);
    assert_eq!(window.scenario().view.focus, 151);
}

#[test]
fn only_the_chosen_entries_get_tracks() {
    let mut window = Window::with_picker(of_text(THREE), None);
    let with_tracks = |window: &mut Window| -> Vec<String> {
        window.wait_for(|app| app.live.is_idle());
        let App { document, live, .. } = window.0.state();
        let sweeps = slider_sweeps(document).into_iter();
        let tracked = sweeps.filter(|sweep| live.findings().track(document.scenario(), *sweep).is_some());
        tracked.map(|sweep| sweep.dial.name(&document.scenario().model)).collect()
    };
    assert_eq!(with_tracks(&mut window), ["r[1]", "a[1,1]"]);
    window.click_within("a entries", [0.85, 0.5]);
    assert_eq!(with_tracks(&mut window), ["r[1]", "a[1,1]", "a[2,3]"]);
}
