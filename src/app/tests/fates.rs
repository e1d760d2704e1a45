//! The computed verdict in the window.

use super::*;
use crate::analysis::{Ruling, Seen};
use crate::app::state::start_sweep;
use crate::model::Shape;

#[test]
fn a_click_shows_either_fate() {
    let mut window = Window::new("gallery-allee");
    assert!(window.shows("Verdict: The fate of the population depends on the start. Below 200 it cannot recover."));
    let seen = |window: &Window| window.0.state().live.finished().unwrap().observation(0).unwrap().seen;
    window.click("Start where it is lost");
    assert_eq!(seen(&window), Seen::Vanishing);
    window.click("Start where it persists");
    assert_eq!(seen(&window), Seen::Persists);
}

#[test]
fn the_start_has_a_track_only_while_it_decides_the_fate() {
    let mut window = Window::new("gallery-allee");
    let stretches = |window: &mut Window| {
        window.wait_for(|app| app.live.is_idle());
        let app = window.0.state();
        app.live
            .findings()
            .start_track(app.document.scenario(), start_sweep(&app.document, 0))
            .map(|track| track.stretches.clone())
    };
    let [lost, kept] = stretches(&mut window).unwrap()[..] else { panic!("the track has not two stretches") };
    assert!(lost.ruling == Ruling::DiesOut && kept.ruling == Ruling::Persists && (kept.span[0] - 200.0).abs() < 0.5);
    window.type_in("E value, typed", "0.12");
    assert_eq!(stretches(&mut window), None);
}

#[test]
fn the_last_verdict_stands_in_and_says_so_until_the_new_one_is_there() {
    let mut window = Window::new("gallery-endemic");
    window.wait_for(|app| app.live.is_idle());
    let earlier = window.0.state().live.findings().latest().fates.clone();
    window.apply(Edit::Shape(3, Shape::steady(0.9)).into());
    window.settle();
    assert!(window.shows("Verdict: The infection dies out"));
    let stand_in =
        crate::words::Card::of(window.0.state().live.finished().unwrap(), earlier.as_deref(), &Default::default())
            .unwrap();
    assert!(stand_in.is_outdated && stand_in.headline == "The infection persists");
}

#[test]
fn basins_are_shaded_where_there_are_two_outcomes_and_survive_a_new_start() {
    let mut window = Window::new("wang-feng-two-fates");
    let has_basins = |window: &Window| window.0.state().live.findings().has_fresh_basins(window.scenario());
    window.wait_for(|app| app.live.findings().latest().basins.is_some());
    let pest = window.scenario().model.state_index("x").unwrap();
    window.apply(Edit::Initial(pest, crate::app::state::initial_starting_at(window.scenario(), pest, 0.1)).into());
    assert!(has_basins(&window));
    window.apply(Edit::Shape(0, Shape::steady(0.8)).into());
    assert!(!has_basins(&window));
}
