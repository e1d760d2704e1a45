//! Lessons, pins, the presentation, the export dialog, and that no work is lost.

use super::*;

impl Window {
    pub(super) fn glide(&mut self) {
        self.wait_for(|app| app.transition.is_none());
        self.settle();
    }

    pub(super) fn write_in(&mut self, label: &str, text: &str) {
        self.0.get_by_label(label).focus();
        self.0.run_steps(2);
        self.0.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.0.get_by_label(label).type_text(text);
        self.settle();
    }

    fn has_closed(&self) -> bool {
        self.0.state().is_closing
    }
}

#[test]
fn a_step_glides_there_and_is_one_step_to_undo() {
    let mut window = Window::new("lu2018-fig2");
    window.0.get_by_label("Next step").click();
    window.0.run_steps(25);
    assert!((0.25..0.55).contains(&window.parts("dj")[0]), "{:?}", window.parts("dj"));
    window.glide();
    assert!(
        window.parts("dj") == [0.2] && window.shows("Verdict: The predator persists") && window.shows("has no births")
    );
    window.choose(
        "Choose a step",
        "2. Mature later, until the theorem decides: juvenile death dj → 0.6, time to mature τ → 3",
    );
    window.glide();
    assert!(window.parts("dj") == [0.6] && window.parts("tau") == [3.0] && !window.0.state().document.is_unsaved());
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.parts("dj") == [0.2] && window.parts("tau") == [2.0]);
}

#[test]
fn a_teacher_writes_a_lesson_and_hands_it_on_as_one_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("class.ron");
    let mut window = Window::with_picker(open("song-chen", ""), Some(path.clone()));
    window.choose("Edit", "Write a lesson");
    window.write_in("Title", "Births & deaths");
    window.write_in("Notes of the lesson", "Watch the level.");
    window.type_in("a value, typed", "1.5");
    window.click("Start from these values");
    window.type_in("b value, typed", "1.9");
    window.click("Add these values as a step");
    assert!(window.0.ctx.text_edit_focused(), "what is typed next names the step");
    window.write_in("Step 1: words", "More deaths");
    window.click("Done writing");
    window.glide();
    window.press(Modifiers::COMMAND, Key::S);
    window.wait_for(|app| app.document.path().is_some());
    assert_eq!(window.0.state().window_title, "class.ron – Births & deaths – trophic");

    let mut window = Window::with_picker(Scenario::open_file(&path).unwrap(), None);
    assert!(
        window.shows("Watch the level.")
            && window.shows("Verdict: The population persists")
            && window.parts("a") == [1.5]
    );
    window.choose("Choose a step", "1. More deaths: death b → 1.9");
    window.glide();
    assert!(window.shows("Verdict: The population dies out"));
}

#[test]
fn a_lesson_that_is_saved_on_the_way_to_a_step_opens_there_and_keeps_its_start() {
    let folder = tempfile::tempdir().unwrap();
    let preset = open("lu2018-fig1", "");
    let mut window = Window::with_picker(preset.clone(), Some(folder.path().join("Lesson 1.2")));
    window.0.get_by_label("Next step").click();
    window.0.run_steps(10);
    assert!(window.0.state().transition.is_some());
    window.press(Modifiers::COMMAND, Key::S);
    window.wait_for(|app| app.document.path().is_some());

    let saved = Scenario::open_file(&folder.path().join("Lesson 1.2.ron")).unwrap();
    assert_eq!(saved.title_for_these_values(), preset.model.title);
    let mut window = Window::with_picker(saved, None);
    assert_eq!(window.parts("dj"), [0.5]);
    window.click("Previous step");
    window.glide();
    let document = &window.0.state().document;
    assert!(*document.scenario() == preset && !document.is_unsaved());
}

#[test]
fn notes_under_a_title_of_ones_own_survive_a_change_of_values() {
    let preset = open("lu2018-fig1", "");
    let own = Scenario { title: "Week 3".into(), settings: open("lu2018-fig1", "d=0.3").settings, ..preset.clone() };
    assert_eq!(own.starting_here(&preset).lesson.notes, preset.lesson.notes);
}

#[test]
fn a_pinned_run_stays_as_it_was_and_says_what_differs() {
    let mut window = Window::new("song-chen-persists");
    let before = window.0.state().live.finished().unwrap().recording.curve(0).to_vec();
    window.click("Pin this run");
    window.type_in("b value, typed", "0.7");
    let simulation = window.0.state().live.finished().unwrap().clone();
    assert!(simulation.recording.companions[0].curve(0) == before && simulation.recording.curve(0) != before);
    let folder = tempfile::tempdir().unwrap();
    let (scenario, path) = (window.scenario().clone(), folder.path().join("a.svg"));
    Export::of(&scenario).write(&mut crate::export::Snapshot::new(scenario.clone()), &path, &|_| true).unwrap();
    let svg = std::fs::read_to_string(&path).unwrap();
    assert!(["0.4", "0.7"].iter().all(|value| svg.contains(&format!("b</tspan>\u{a0}=\u{a0}{value}<"))));
    assert_eq!(Scenario::open_file(&path).unwrap(), scenario);
    window.click("Remove the pinned runs");
    assert!(window.0.state().live.finished().unwrap().recording.companions.is_empty());
}

#[test]
fn the_presentation_shows_what_is_chosen_and_steps_with_the_arrow_keys() {
    let mut window = Window::new("lu2018-fig2");
    window.press(Modifiers::NONE, Key::F5);
    assert!(
        window.0.ctx.zoom_factor() >= 1.5
            && window.shows("dj value")
            && !window.shows("mu value")
            && window.shows("Plot: Map")
            && !window.shows("Plot: Phase plane")
    );
    for (key, tau, dj) in [
        (Key::ArrowRight, 2.0, 0.2),
        (Key::PageDown, 3.0, 0.6),
        (Key::ArrowRight, 3.0, 0.6),
        (Key::ArrowLeft, 2.0, 0.2),
    ] {
        window.press(Modifiers::NONE, key);
        window.glide();
        assert_eq!([window.parts("tau"), window.parts("dj")], [[tau], [dj]]);
    }
    window.click("Choose what is presented");
    ["Present: Map", "Present: Equations", "Present: mu"].into_iter().for_each(|choice| {
        window.0.get_by_label(choice).click_accesskit();
        window.settle();
    });
    assert!(
        window.shows("mu value") && !window.shows("Plot: Map") && window.0.query_all_by_label("Equation").count() > 2
    );
    assert_eq!(window.scenario().view.presented_plots, [PlotKind::Time]);
    window.press(Modifiers::NONE, Key::Escape);
    window.press(Modifiers::NONE, Key::Escape);
    assert!(window.0.ctx.zoom_factor() == 1.0 && window.shows("Library"));
}

#[test]
fn a_slider_under_the_pointer_lights_its_symbol_and_the_equations_are_copied() {
    let mut window = Window::new("lu2018-fig1");
    window.click("Show the equations");
    assert!(!window.shows(" lit"));
    window.0.get_by_role_and_label(Role::Slider, "mu value").hover();
    window.settle();
    assert_eq!(window.0.query_all_by_label("Equation, with mu lit").count(), 3, "the prey's rate, and both conditions");
    window.press(Modifiers::COMMAND, Key::L);
    assert!(window.shows("on the clipboard, as LaTeX"));
}

#[test]
fn the_export_dialog_previews_and_an_animation_can_be_cancelled() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("film.gif");
    std::fs::write(&path, "earlier").unwrap();
    let mut window = Window::with_picker(open("song-chen-persists", ""), Some(path.clone()));
    window.click("Export a figure");
    window.click("Column, 85 mm");
    while !window.shows("1004 × ") {
        window.settle();
    }
    window.click("Copy to the clipboard");
    window.wait_for(|app| app.notice == Some(Notice::Done("The figure is on the clipboard".into())));

    window.click("Export a figure");
    window.click("GIF");
    window.click("Slide, 16:9");
    window.click("Choose a file…");
    window.wait_for(|app| app.files.exports().first().is_some_and(|task| task.progress() > 0.0));
    window.click("Cancel the export");
    window.wait_for(|app| app.notice.is_some());
    assert!(window.shows("cancelled") && std::fs::read_to_string(&path).unwrap() == "earlier");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn closing_or_loading_over_unsaved_work_asks_first() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.ron");
    let mut window = Window::with_picker(open("song-chen-persists", ""), Some(path.clone()));
    window.type_in("b value, typed", "0.7");
    window.apply(Edit::Title("Mine".into()).into());
    window.apply(Command::LoadPreset("lu2018-fig1"));
    window.settle();
    window.click("Cancel");
    assert_eq!(window.parts("b"), [0.7]);
    window.0.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default().events.push(egui::ViewportEvent::Close);
    window.settle();
    assert!(window.shows("Save your changes first?") && !window.has_closed());
    window.click("Save");
    window.wait_for(|app| app.is_closing);
    assert_eq!(Scenario::open_file(&path).unwrap().settings, window.scenario().settings);

    let mut window = Window::with_picker(open("song-chen-persists", ""), Some(folder.path().join("missing/a.ron")));
    window.type_in("b value, typed", "0.7");
    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Save");
    window.wait_for(|app| app.notice.is_some());
    assert!(window.shows("folder does not exist") && !window.has_closed());
    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Don't save");
    assert!(window.has_closed());
}

#[test]
fn each_window_that_dies_gets_its_own_work_back() {
    let folder = tempfile::tempdir().unwrap();
    let home = UserFolders::at(folder.path(), folder.path());
    let start = || Window::at_home(open("song-chen-persists", ""), None, Some(home.clone()));
    let mut pair = ["0.7", "0.8"].map(|value| {
        let mut window = start();
        window.type_in("b value, typed", value);
        window
    });
    let copies = || {
        std::fs::read_dir(folder.path().join("recovery"))
            .into_iter()
            .flatten()
            .flatten()
            .filter(|file| Scenario::is_saved_as(&file.path()))
            .count()
    };
    pair[0].wait_for(|_| copies() == 2);
    assert!(home.abandoned_work().is_empty(), "both windows are still open");
    drop(pair);

    let mut recovered = [(); 2].map(|()| {
        let mut window = start();
        window.wait_for(|app| app.dialog.is_some());
        window.click("Bring it back");
        assert!(window.0.state().window_title.starts_with('•'));
        window
    });
    let mut values = recovered.each_ref().map(|window| window.parts("b")[0]);
    values.sort_by(f64::total_cmp);
    assert_eq!(values, [0.7, 0.8]);
    for window in &mut recovered {
        window.press(Modifiers::COMMAND, Key::Q);
        window.click("Don't save");
    }
    drop(recovered);
    assert_eq!(copies(), 0);
}

#[test]
fn preferences_and_recent_files_last_until_the_next_start() {
    let folder = tempfile::tempdir().unwrap();
    let home = UserFolders::at(folder.path(), folder.path());
    std::fs::write(folder.path().join("preferences.ron"), include_str!("../../../tests/formats/preferences-1.ron"))
        .unwrap();
    let mut window =
        Window::at_home(open("song-chen-dies-out", ""), Some(folder.path().join("mine.ron")), Some(home.clone()));
    assert!(window.0.state().theme().is_dark && window.0.ctx.zoom_factor() == 1.1);
    window.press(Modifiers::COMMAND, Key::Minus);
    window.press(Modifiers::COMMAND, Key::S);
    window.wait_for(|app| app.document.path().is_some());
    drop(window);

    let mut window = Window::at_home(open("lu2018-fig1", ""), None, Some(home));
    window.click("File");
    assert!(window.0.ctx.zoom_factor() == 1.0 && window.shows("week 3.ron"));
    window.click("mine.ron");
    window.wait_for(|app| app.document.path().is_some());
    assert_eq!(*window.scenario(), open("song-chen-dies-out", ""));
}

#[test]
fn a_confirmation_leaves_by_itself_and_a_warning_stays() {
    let mut window = Window::new("lu2018-fig1");
    for (notice, stays) in [(Notice::Done("Heard".into()), false), (Notice::Remark("Heard".into()), true)] {
        window.apply(Command::Notify(notice));
        window.0.run_steps(4 * 60);
        assert!(window.shows("Heard"));
        window.0.run_steps(2 * 60);
        assert_eq!(window.shows("Heard"), stays);
    }
}
