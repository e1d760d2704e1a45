//! Asking first, what a step changes, and axes that hold still.

use super::*;
use crate::app::state::Curtain;

impl Window {
    /// Whether anything on screen gives the predator's fate away.
    fn tells_the_fate(&self) -> bool {
        ["predator persists", "predator dies", "dies out,", "Lose the", "R_upper ="]
            .iter()
            .any(|words| self.shows(words))
    }
}

#[test]
fn asking_first_hides_every_answer_until_a_key_draws_the_curves() {
    for is_presenting in [false, true] {
        let mut window = Window::new("lu2018-fig1");
        window.click("Show the equations");
        if is_presenting {
            window.press(Modifiers::NONE, Key::F5);
        }
        window.press(Modifiers::NONE, Key::PageDown);
        window.glide();
        assert!(window.tells_the_fate());

        window.click("Ask first");
        for _ in 0..3 {
            window.press(Modifiers::NONE, Key::PageDown);
        }
        window.glide();
        assert!(window.parts("dj") == [1.0] && window.shows("Verdict: What will happen?") && !window.tells_the_fate());
        assert!(!window.0.state().window_title.contains("persists"));

        window.press(Modifiers::NONE, Key::Space);
        window.0.run_steps(60);
        assert!(matches!(window.0.state().progress.curtain, Curtain::Opening(0.2..0.9)) && !window.tells_the_fate());
        window.wait_for(|app| !app.progress.is_hidden());
        assert!(window.shows("Verdict: The predator dies out") && window.shows("Lose the predator"));
    }
}

#[test]
fn a_question_is_written_saved_and_asked() {
    let mut window = Window::new("song-chen-persists");
    window.click("Write the lesson");
    window.click("The start: ask first");
    window.write_in("The start: question", "Where will it end?");
    window.click("Step 1: ask first");
    window.click("Done writing");

    let folder = tempfile::tempdir().unwrap();
    window.scenario().save(&folder.path().join("a.ron")).unwrap();
    let mut window = Window::with_picker(Scenario::open_file(&folder.path().join("a.ron")).unwrap(), None);
    assert!(window.shows("Where will it end?") && window.shows("Verdict: What will happen?"));
    window.click("Reveal");
    window.wait_for(|app| !app.progress.is_hidden());
    window.click("Next step");
    assert!(window.shows("What do you expect?"));
    for _ in 0..3 {
        window.press(Modifiers::NONE, Key::PageDown);
    }
    window.glide();
    assert!(window.shows("Verdict: The population dies out"), "the last step asks nothing");
}

#[test]
fn a_step_lists_the_values_that_it_puts_back() {
    let mut window = Window::new("gallery-lotka-volterra");
    let name = window.scenario().model.parameters[0].name.clone();
    let loaded = window.parts(&name)[0];
    window.type_in(&format!("{name} value, typed"), "0.77");
    window.click("Next step");
    window.glide();
    assert!(window.shows(&format!("Changed: prey growth {name} → {loaded}, prey x(0) → 3")));

    window.type_in(&format!("{name} value, typed"), "0.77");
    window.click("Back to these notes");
    window.glide();
    assert!(window.parts(&name) == [loaded] && window.shows("Nothing moves."));
}

#[test]
fn the_axes_and_the_frames_hold_still_across_a_lesson() {
    for (id, second) in [("gallery-rosenzweig-macarthur", PlotKind::Phase), ("gallery-logistic", PlotKind::Growth)] {
        let mut window = Window::new(id);
        window.wait_for(|app| app.lesson_survey.axes().is_some());
        let state = |window: &mut Window| {
            let ranges = [PlotKind::Time, second].map(|kind| window.ranges(kind));
            (ranges, window.plot(second.title()))
        };
        let (at_start, place) = state(&mut window);
        for step in 0..window.scenario().lesson.steps.len() {
            window.apply(Command::GoToStep(Some(step)));
            window.glide();
            let (ranges, now) = state(&mut window);
            assert_eq!((ranges, now), (at_start, place), "{id}, step {step}");
        }
    }
}
