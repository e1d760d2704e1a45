//! The library of presets, and coming back to where one was.

use super::*;
use crate::app::launch::first_document;

#[test]
fn the_library_has_a_picture_of_each_preset_in_two_parts() {
    let mut window = Window::new("lu2018-fig1");
    window.click("Library");
    assert!(window.shows("Wang and Feng") && !window.shows("Logistic growth"));
    window.click("A first course");
    window.wait_for(|_| presets().iter().all(|preset| crate::app::services::thumbnail(preset).is_some()));
    assert!(window.shows("Picture of gallery-holling") && !window.shows("Wang and Feng"));

    let top = |title: &str| window.0.get_by_label_contains(title).rect().top();
    assert!(top("Logistic growth: ") < top("Lotka-Volterra: ") && top("Lotka-Volterra: ") < top("Harvest by stage"));
    window.click("Logistic growth: fast at first, then crowded");
    assert!(window.shows("Plot: Growth against density") && window.0.state().dialog.is_none());
}

#[test]
fn a_preset_is_found_by_search_and_loading_it_can_be_undone() {
    let mut window = Window::new("lu2018-fig1");
    window.click("Library");
    window.0.get_by_label("Search the presets").type_text("wang ERADIC");
    window.settle();
    assert!(!window.shows("Lean years"));
    window.click("Frequent control: the pest is eradicated");
    assert!(window.shows("Verdict: The pest dies out; the natural enemy persists"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.scenario(), open("lu2018-fig1", ""));

    window.press(Modifiers::COMMAND, Key::F);
    window.type_in("Search the presets", "functional response");
    assert_eq!(*window.scenario(), open("gallery-holling", ""));
}

#[test]
fn a_nudged_preset_gives_way_without_a_question_and_undo_brings_it_back() {
    let mut window = Window::new("song-chen-persists");
    window.type_in("b value, typed", "0.7");
    window.click("Pin this run");
    window.apply(Command::LoadPreset("gallery-allee"));
    window.settle();
    assert!(window.0.state().dialog.is_none() && window.shows("An Allee effect"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.parts("b") == [0.7] && window.scenario().view.companions.pins.len() == 1);
}

#[test]
fn the_next_start_comes_back_to_the_scenario_and_the_size() {
    let folder = tempfile::tempdir().unwrap();
    let home = UserFolders::at(folder.path(), folder.path());
    let usual = || Document::new(open("lu2018-fig1", ""), None);
    let resumed = || first_document(home.preferences().last_scenario.as_deref(), usual());
    assert_eq!(resumed().0.scenario(), usual().scenario());

    std::fs::write(folder.path().join("preferences.ron"), include_str!("../../../tests/formats/preferences-2.ron"))
        .unwrap();
    assert_eq!(*resumed().0.scenario(), open("gallery-holling", ""));
    assert_eq!(home.preferences().window_size, Some([1100.0, 700.0]));

    let file = folder.path().join("mine.ron");
    let mut window = Window::at_home(open("song-chen-persists", ""), Some(file.clone()), Some(home.clone()));
    window.0.set_size(vec2(1024.0, 768.0));
    window.press(Modifiers::COMMAND, Key::S);
    window.wait_for(|app| app.document.path().is_some());
    drop(window);
    assert_eq!(resumed().0.path(), Some(file.clone()));
    assert_eq!(home.preferences().window_size, Some([1024.0, 768.0]));

    std::fs::remove_file(file).unwrap();
    let (document, notice) = resumed();
    assert!(
        document.scenario() == usual().scenario()
            && matches!(notice, Some(Notice::Remark(why)) if why.contains("mine.ron"))
    );
}
