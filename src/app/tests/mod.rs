//! The window, driven as a user drives it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use egui::{Key, Modifiers, Pos2, Role, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::dialogs::Dialog;
use super::services::{FilePicker, PickerAnswer};
use super::state::{Command, Document, Edit, FileRequest, LiveResults, Notice, Track, slider_sweeps};
use super::window::App;
use crate::base::Fault;
use crate::export::Export;
use crate::model::ShapeKind;
use crate::scenario::{PlotKind, Scenario, UserFolders, presets};
use crate::testing::open;
use crate::worker::{Ticket, WorkerMessage};

mod editor;
mod endurance;
mod fates;
mod fitting_in;
mod grids;
mod lecture;
mod lessons;
mod library;
mod own_work;
mod plot_controls;
mod pointer_and_keys;
mod run_controls;
mod tables;

struct Window(Harness<'static, App>);

impl Window {
    /// The file dialog answers with `picked`, or else is not to be had.
    fn with_picker(scenario: Scenario, picked: Option<PathBuf>) -> Self {
        Self::at_home(scenario, picked, None)
    }

    fn at_home(scenario: Scenario, picked: Option<PathBuf>, home: Option<UserFolders>) -> Self {
        let picker: FilePicker =
            Arc::new(move |_: &FileRequest| picked.clone().map_or(PickerAnswer::Unavailable, PickerAnswer::Chosen));
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(1.0 / 60.0).with_max_steps(200);
        let mut window = Self(
            builder.build_eframe(|context| App::new(&context.egui_ctx, Document::new(scenario, None), picker, home)),
        );
        window.settle();
        window
    }

    fn new(id: &str) -> Self {
        Self::with_picker(open(id, ""), None)
    }

    fn scenario(&self) -> &Scenario {
        self.0.state().document.scenario()
    }

    #[track_caller]
    fn wait_for(&mut self, is_reached: impl Fn(&App) -> bool) {
        for _ in 0..20_000 {
            self.0.step();
            if is_reached(self.0.state()) {
                return self.0.run_steps(2);
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        panic!("the window never got there; its notice is {:?}", self.0.state().notice);
    }

    fn settle(&mut self) {
        self.0.run_steps(2);
        let has_verdict = |app: &App| app.live.findings().fresh_fates(app.document.scenario()).is_some();
        self.wait_for(|app| (app.live.finished().is_some() && has_verdict(app)) || app.live.fault().is_some());
    }

    #[track_caller]
    fn shows(&self, words: &str) -> bool {
        self.0.query_all_by_label_contains(words).next().is_some()
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.0.get_by_label(label).click();
        self.settle();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.0.hover_at(from);
        self.0.step();
        self.0.drag_at(from);
        for step in 0..=5 {
            self.0.hover_at(from.lerp(to, step as f32 / 5.0));
            self.0.step();
        }
        self.0.drop_at(to);
        self.settle();
    }

    fn drag_slider(&mut self, name: &str, share: f32) {
        let rect = self.0.get_by_role_and_label(Role::Slider, name).rect();
        self.drag(rect.left_center() + vec2(9.0, 0.0), rect.lerp_inside([share, 0.5]));
    }

    fn type_in(&mut self, label: &str, text: &str) {
        self.0.get_by_label(label).focus();
        self.0.run_steps(2);
        self.0.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.0.get_by_label(label).type_text(text);
        self.0.step();
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn apply(&mut self, command: Command) {
        let context = self.0.ctx.clone();
        self.0.state_mut().apply(&context, command);
    }

    fn parts(&self, name: &str) -> Vec<f64> {
        self.scenario().settings.parameters[self.scenario().model.parameter_index(name).unwrap()].parts().to_vec()
    }

    /// Chooses `entry` in the menu behind the button `menu`.
    #[track_caller]
    fn choose(&mut self, menu: &str, entry: &str) {
        self.click(menu);
        self.0.get_all_by_label(entry).last().unwrap().click();
        self.settle();
    }

    /// The ranges that a plot was last drawn with, once they have come to rest.
    fn ranges(&mut self, kind: PlotKind) -> [[f64; 2]; 2] {
        self.0.run_steps(60);
        self.0.state().stage.zoom.drawn(kind)
    }

    /// The text of the figure that an export would give now.
    fn exported_svg(&self) -> String {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.svg");
        let mut request = self.0.state().export_request();
        request.figure.write(&mut request.snapshot, &path, &|_| true).unwrap();
        std::fs::read_to_string(path).unwrap()
    }

    fn plot(&self, title: &str) -> egui::Rect {
        self.0.get_by_label(&format!("Plot: {title}")).rect()
    }
}

#[test]
fn a_drag_changes_the_verdict_and_is_one_step_to_undo() {
    let mut window = Window::new("lu2018-fig1");
    assert!(window.shows("Verdict: The predator persists"));
    window.drag_slider("dj value", 0.5);
    assert!(
        window
            .shows("Verdict: The predator persists. It grows back whenever it is rare. (computed, not proved) Theorem: ✗ no condition holds")
    );
    window.drag_slider("tau value", 0.9);
    assert!(window.shows("Verdict: The predator dies out"));
    assert!(window.0.state().window_title.starts_with("• Changed from"));

    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.shows("Theorem: ✗ no condition holds") && window.parts("tau") == [2.0]);
    window.click("Edit");
    window.click("Undo");
    assert_eq!(*window.scenario(), open("lu2018-fig1", ""));
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(window.parts("dj"), [0.5]);
}

#[test]
fn a_slider_works_from_the_keyboard_and_resets() {
    let mut window = Window::new("lu2018-fig1");
    window.0.get_by_role_and_label(Role::Slider, "d value").focus();
    window.settle();
    window.press(Modifiers::NONE, Key::ArrowRight);
    window.press(Modifiers::NONE, Key::ArrowRight);
    assert_eq!(window.parts("d"), [0.27]);
    window.press(Modifiers::NONE, Key::Delete);
    assert_eq!(window.parts("d"), [0.25]);

    window.drag_slider("b value", 0.9);
    window.0.run_steps(60);
    for _ in 0..2 {
        window.0.get_by_role_and_label(Role::Slider, "b value").click();
    }
    window.settle();
    assert_eq!(window.parts("b"), [0.8]);
}

#[test]
fn a_typed_value_may_be_a_formula_beyond_the_range() {
    let mut window = Window::new("lu2018-fig1");
    window.type_in("mu value, typed", "2*pi");
    assert_eq!(window.parts("mu"), [std::f64::consts::TAU]);
    window.type_in("mu value, typed", "2*pj");
    assert!(window.shows("unknown name `pj`") && window.parts("mu") == [std::f64::consts::TAU]);
}

#[test]
fn a_shape_is_chosen_and_a_typed_wave_gets_sliders() {
    let mut window = Window::new("lu2018-fig1");
    window.click("mu shape");
    window.click("on/off seasons");
    assert_eq!(window.parts("mu")[..3], [0.75, 0.25, 0.5]);
    window.click("mu shape");
    window.click("formula in t");
    window.type_in("mu formula", "0.5 + 0.1*sin(t)^2");
    window.click("Why?");
    assert!(window.shows("≈ marks an estimate"));
    window.type_in("mu formula", "1 - 0.5*cos(3*t");
    assert!(window.shows("never closed") && window.scenario().settings.parameters[2].kind() == ShapeKind::Formula);
    window.type_in("mu formula", "1 - 0.5*cos(3*t)");
    assert!(window.parts("mu")[..2] == [1.0, 0.5] && window.shows("mu amplitude"));
}

#[test]
fn values_that_cannot_run_keep_the_last_good_picture_and_say_so() {
    let mut window = Window::new("lu2018-fig1");
    window.type_in("tau value, typed", "-1");
    assert!(
        window.shows("tau = -1") && window.shows("Verdict for earlier settings") && window.shows("Plot: Phase plane")
    );
    assert!(window.0.state().live.opacity() < 1.0);
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.shows("Verdict: The predator persists") && !window.shows("tau = -1"));
    window.type_in("mu value, typed", "-20");
    assert!(window.shows("`x` blows up at t = ") && window.shows("This run: stopped at"));
}

#[test]
fn a_stale_result_is_never_shown_as_current() {
    let (old, new) = (open("lu2018-fig1", ""), open("lu2018-fig1", "tau=9 dj=1"));
    let mut live = LiveResults::new(Arc::new(|| ()), &old);
    let wait = |live: &mut LiveResults| {
        while live.finished().is_none() {
            std::thread::yield_now();
            live.receive();
        }
    };
    wait(&mut live);
    let stale = live.simulation().unwrap().clone();
    live.request_run(&new);
    assert!(!live.is_current() && live.finished().is_none());
    wait(&mut live);
    live.handle(WorkerMessage::Run(Ticket::default(), Ok(stale.clone())));
    live.handle(WorkerMessage::Run(Ticket::default(), Err(Fault::new("late"))));
    live.handle(WorkerMessage::Detail(stale.clone(), Arc::new(stale.detail([0.0, 10.0], || true).unwrap())));
    assert!(
        live.finished().unwrap().setup.settings == new.settings
            && live.fault().is_none()
            && live.detail([1.0, 9.0]).is_none()
    );

    let mut window = Window::new("lu2018-fig1");
    for step in 0..60 {
        window.0.get_by_role_and_label(Role::Slider, "tau value").set_value_accesskit(f64::from(step) / 7.0);
        window.0.step();
        let App { live, document, .. } = window.0.state();
        assert_eq!(live.is_current(), live.simulation().unwrap().setup.settings == document.scenario().settings);
    }
}

#[test]
fn every_preset_shows_and_then_the_window_rests() {
    let mut window = Window::new("lu2018-fig1");
    for preset in presets() {
        window.apply(Command::LoadPreset(preset.id));
        window.settle();
        assert!(window.shows("Verdict: ") && window.0.state().notice.is_none(), "{}", preset.id);
    }
    window.wait_for(|app| app.live.is_idle());
    // Panics if the window goes on asking for frames.
    window.0.run();
}

#[test]
fn both_ends_of_every_slider_are_safe() {
    // Those in space take long to settle, and are run without a window in `tests/structure`.
    for id in crate::model::builtin_ids().filter(|id| crate::testing::open(id, "").model.space.is_none()) {
        let mut window = Window::new(id);
        let parameters = window.scenario().model.clone();
        for (index, parameter) in parameters.parameters.iter().enumerate() {
            for end in parameter.range {
                let (context, change) = (window.0.ctx.clone(), Edit::Shape(index, crate::model::Shape::steady(end)));
                window.0.state_mut().apply(&context, Command::ResetAll);
                window.0.state_mut().apply(&context, change.into());
                window.settle();
                assert!(
                    window.0.state().live.fault().is_none() && window.shows("Verdict: "),
                    "{id}: {} = {end}",
                    parameter.name
                );
            }
        }
    }
}

#[test]
fn the_start_is_dragged_and_a_click_adds_another() {
    let mut window = Window::new("beddington-steady");
    let ring = window.0.get_by_label("Start point").rect().center();
    window.drag(ring, ring + vec2(40.0, -30.0));
    let Scenario { model, settings, .. } = window.scenario();
    assert!(settings.start(model, 0) > 1.2 && settings.start(model, 1) > 0.7);
    assert!(window.0.get_by_label("Start point").rect().center().distance(ring + vec2(40.0, -30.0)) < 8.0);

    window.click("Plot: Phase plane");
    assert_eq!(window.0.state().live.finished().unwrap().recording.companions.len(), 1);
    window.click("Remove the other starts");
    assert!(window.scenario().view.companions.starts.is_empty());
}

#[test]
fn the_3d_view_turns_and_one_click_compares() {
    let mut window = Window::new("lai-zhang-cycles");
    let centre = window.plot("3-D").center();
    window.drag(centre, centre + vec2(60.0, 0.0));
    assert!(window.scenario().view.turn[0] > 55.0);

    let mut window = Window::new("zhu2015-steady");
    window.click("Curves of: Populations over time");
    window.click("Compare with the printed system");
    let simulation = window.0.state().live.finished().unwrap();
    assert!(
        simulation.recording.companions[0].curve(0).last().unwrap()[1] < 1e-3
            && simulation.recording.curve(0).last().unwrap()[1] > 1.0
    );
}

#[test]
fn zooming_brings_detail_and_playing_moves_the_cursor() {
    let mut window = Window::new("lu2018-fig1");
    window.0.hover_at(window.plot("Populations over time").center());
    window.0.event(egui::Event::Zoom(10.0));
    window.settle();
    let span = window.0.state().stage.zoom.span(&window.scenario().view, 100.0);
    assert!((span[1] - span[0] - 10.0).abs() < 1e-3 && span[0] > 30.0, "{span:?}");
    while window.0.state_mut().live.detail(span).is_none() {
        window.0.step();
    }
    window.click("Play");
    window.0.run_steps(10);
    window.click("Pause");
    assert!(window.0.state().stage.timeline.time.is_some_and(|t| t > span[0] && t < span[1]));
    window.click("Show all of: Populations over time");
    assert_eq!(window.0.state().stage.zoom.span(&window.scenario().view, 100.0), [0.0, 100.0]);
}

#[test]
fn saving_and_exporting_go_through_the_dialog() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name);
    let mut window = Window::with_picker(open("lu2018-fig1", ""), Some(file("mine")));
    window.drag_slider("dj value", 0.5);
    window.press(Modifiers::COMMAND, Key::S);
    window.wait_for(|app| app.document.path().is_some());
    assert!(Scenario::open_file(&file("mine.ron")).unwrap().runs_like(window.scenario()) && window.shows("Saved "));

    let has_exported = |app: &App| matches!(&app.notice, Some(Notice::Done(words)) if words.starts_with("Exported"));
    window.click("Export a figure");
    window.click("Slide, 4:3");
    window.click("Choose a file…");
    window.wait_for(has_exported);
    let picture = resvg::tiny_skia::Pixmap::load_png(file("mine.png")).unwrap();
    assert_eq!((picture.width(), picture.height()), (1440, 1080));
    window.apply(Command::DismissNotice);
    window.click("Export a figure");
    window.click("CSV numbers");
    window.click("Choose a file…");
    window.wait_for(has_exported);
    assert!(std::fs::read_to_string(file("mine.csv")).unwrap().starts_with("t,x,y,yj\n0,0.1,1,"));
}

#[test]
fn with_no_dialog_a_path_is_typed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.ron");
    std::fs::write(&path, "precious").unwrap();
    let mut window = Window::new("lu2018-fig2");
    let mut save_to = |text: &str| {
        window.press(Modifiers::COMMAND, Key::S);
        window.wait_for(|app| app.dialog.is_some());
        window.type_in("Path", text);
    };
    save_to(&folder.path().join("missing/a.ron").display().to_string());
    save_to(&path.display().to_string());
    assert!(window.shows("folder does not exist") && std::fs::read_to_string(&path).unwrap() == "precious");
    window.click("Replace it");
    window.wait_for(|app| app.document.path().is_some());
    assert_eq!(Scenario::open_file(&path).unwrap(), open("lu2018-fig2", ""));
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_dropped_file_opens_and_a_damaged_one_changes_nothing() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::new("lu2018-fig1"));
    let (good, bad) = (folder.path().join("good.ron"), folder.path().join("bad.ron"));
    open("song-chen-dies-out", "").save(&good).unwrap();
    std::fs::write(&bad, "(\nformat: 1,\nmodel: lu").unwrap();
    window.0.input_mut().dropped_files.push(Arc::new(Dropped(bad)));
    window.wait_for(|app| app.notice.is_some());
    assert!(window.shows("bad.ron, line 3") && window.shows("Verdict: The predator persists"));
    window.0.input_mut().dropped_files.push(Arc::new(Dropped(good)));
    window.wait_for(|app| app.document.path().is_some() && app.live.finished().is_some());
    assert!(window.shows("Verdict: The population dies out"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.0.state().document.path(), None);
}

#[test]
fn a_click_on_a_threshold_goes_there() {
    let mut window = Window::new("zhu2015-dies-out");
    window.wait_for(|app| app.live.is_idle());
    let rail = window.0.get_by_role_and_label(Role::Slider, "tau value").rect().shrink2(vec2(7.0, 0.0));
    for (threshold, words) in
        [(4.41, "below this, an equilibrium gives way to cycles"), (9.21, "above this, the predator shrinks when rare")]
    {
        let near = rail.lerp_inside([threshold as f32 / 12.0, 0.5]) + vec2(2.0, 0.0);
        window.0.hover_at(near - vec2(0.0, 1.0));
        window.0.step();
        window.0.hover_at(near);
        window.0.run_steps(90);
        assert!(window.shows(words), "{words}");
        window.0.drag_at(near);
        window.0.step();
        window.0.drop_at(near);
        window.settle();
        assert!((window.parts("tau")[0] - threshold).abs() < 3e-3, "{:?}", window.parts("tau"));
    }
}

#[test]
fn tracks_are_stale_until_they_are_computed_again() {
    let mut window = Window::new("song-chen-persists");
    let fresh = |app: &App| {
        let tracks = slider_sweeps(&app.document)
            .into_iter()
            .map(|sweep| app.live.findings().track(app.document.scenario(), sweep).unwrap());
        tracks
            .map(|Track { scan, is_fresh }| {
                (is_fresh, scan.crossings.first().map(|crossing| (crossing.value * 100.0).round()))
            })
            .collect::<Vec<_>>()
    };
    window.wait_for(|app| app.live.is_idle());
    assert_eq!(fresh(window.0.state())[..2], [(true, Some(40.0)), (true, Some(100.0))]);
    let context = window.0.ctx.clone();
    window.0.state_mut().apply(&context, Edit::Shape(0, crate::model::Shape::steady(1.5)).into());
    assert_eq!(fresh(window.0.state())[..2], [(true, Some(40.0)), (false, Some(100.0))]);
    window.wait_for(|app| app.live.is_idle());
    assert_eq!(fresh(window.0.state())[1], (true, Some(150.0)));
}

#[test]
fn dragging_the_dot_of_the_map_moves_both_sliders_and_keeps_the_map() {
    let mut window = Window::new("lu2018-fig2");
    window.wait_for(|app| app.live.is_idle());
    let map = window.0.state().live.findings().latest().map.clone().unwrap();
    let rect = window.plot("Map");
    window.drag(rect.lerp_inside([0.33, 0.4]), rect.lerp_inside([0.4, 0.75]));
    assert!(
        window.parts("tau")[0] > 2.2 && window.parts("dj")[0] < 0.2 && window.shows("Verdict: The predator persists")
    );
    window.wait_for(|app| app.live.is_idle());
    assert!(Arc::ptr_eq(&map, window.0.state().live.findings().latest().map.as_ref().unwrap()));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*window.scenario(), open("lu2018-fig2", ""));
}
