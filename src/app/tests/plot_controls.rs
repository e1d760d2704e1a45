//! Choosing plots, and changing their curves, their axes and the sliders' ranges.

use super::*;
use crate::scenario::AxisId;

mod structure;

const TIME: &str = "Populations over time";

impl Window {
    fn close_menu(&mut self) {
        egui::Popup::close_all(&self.0.ctx);
        self.settle();
    }

    fn assert_comes_back_from_its_file(&self) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.ron");
        self.scenario().save(&path).unwrap();
        assert_eq!(Scenario::open_file(&path).unwrap(), *self.scenario());
    }
}

#[test]
fn any_plot_takes_any_place_or_fills_the_window() {
    let mut window = Window::new("gallery-competition");
    assert!(window.plot(TIME).height() > 380.0 && window.plot("Phase plane").height() > 380.0);
    window.choose(&format!("Show another plot in place of: {TIME}"), "Phase plane");
    assert!(window.plot("Phase plane").right() < window.plot(TIME).left());

    window.choose("Add a plot", "Map");
    window.choose("Add a plot", "Long run");
    window.wait_for(|app| {
        let is_there = |kind| app.live.findings().has_fresh_diagram(app.document.scenario(), kind);
        is_there(PlotKind::Map) && is_there(PlotKind::LongRun)
    });
    window.choose("Show another plot in place of: Phase plane", "Remove this plot");
    assert_eq!(window.scenario().view.plots, [PlotKind::Time, PlotKind::Map, PlotKind::LongRun]);
    window.assert_comes_back_from_its_file();

    window.click("Fill the window with: Map");
    assert!(
        window.plot("Map").width() > 950.0 && window.plot("Map").height() > 520.0 && !window.shows("Plot: Long run")
    );
    window.press(Modifiers::NONE, Key::Escape);
    assert!(window.shows("Plot: Long run"));
}

#[test]
fn no_plot_is_shown_or_offered_with_nothing_in_it() {
    let mut window = Window::new("zhu2015-steady");
    window.click("Add a plot");
    assert!(window.shows("Plot: Roots") && window.0.query_by_label("Delay").is_some());
    assert_eq!(window.0.query_all_by_label("Coefficients").count(), 1, "the heading of the sliders alone");
    window.close_menu();

    window.click("Give b a season");
    assert!(window.shows("b amplitude") && !window.shows("Plot: Roots") && window.shows("Plot: Phase plane"));
    window.choose("b shape", "steady");
    assert!(window.shows("Plot: Roots") && !window.shows("Plot: Phase plane"));
}

#[test]
fn a_hidden_curve_and_named_and_locked_axes_are_saved_and_exported() {
    let mut window = Window::new("lu2018-fig1");
    assert!(window.exported_svg().contains(">juveniles<"));
    window.choose(&format!("Curves of: {TIME}"), "Draw: juveniles");
    window.close_menu();

    window.click(&format!("Vertical axis of: {TIME}"));
    window.write_in("Name of the axis", "animals per km²");
    window.type_in("Axis, to", "-1");
    assert!(window.shows("a range must end above where it begins"));
    window.type_in("Axis, to", "20");
    window.close_menu();

    window.click(&format!("Horizontal axis of: {TIME}"));
    window.write_in("Unit of time", "day");
    window.type_in("Axis, to", "150");
    window.close_menu();
    window.type_in("dj value, typed", "1");
    assert_eq!(window.ranges(PlotKind::Time), [[0.0, 150.0], [0.0, 20.0]]);
    assert!(window.shows("When rare: shrinks by 5.7% a day"));

    let svg = window.exported_svg();
    for words in [">animals per km²<", ">time (days)<", "5.7% a day", ">20<", ">150<"] {
        assert!(svg.contains(words), "{words}");
    }
    assert!(!svg.contains(">juveniles<"));
    window.assert_comes_back_from_its_file();

    window.choose(&format!("Horizontal axis of: {TIME}"), "Lock this range");
    assert!(
        window.scenario().view.axis(AxisId::TIME).range.is_none() && window.ranges(PlotKind::Time)[0] == [0.0, 100.0]
    );
}

#[test]
fn an_axis_title_chooses_what_the_phase_plane_shows() {
    let mut window = Window::new("lu2018-fig1");
    window.choose("Vertical axis of: Phase plane", "juveniles yj");
    assert_eq!(window.scenario().view.phase, [0, 2]);
    window.choose("Horizontal axis of: Phase plane", "juveniles yj");
    assert_eq!(window.scenario().view.phase, [2, 0]);
}

#[test]
fn the_years_of_a_table_stand_under_its_points() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("pelts.csv");
    std::fs::write(&table, "year,N\n1903,4\n1904,6\n1905,9\n1906,12\n").unwrap();
    let mut window = Window::new("gallery-logistic");
    window.apply(Command::UsePath(FileRequest::Open, table));
    window.wait_for(|app| app.document.scenario().view.data.is_some());
    assert!([">1910<", ">1920<", ">year<"].iter().all(|words| window.exported_svg().contains(words)));
}

#[test]
fn a_slider_gets_a_range_of_its_own_and_a_logarithmic_scale() {
    let mut window = Window::new("gallery-allee");
    window.click("E shape");
    window.type_in("Slider, to", "10");
    window.click("Logarithmic");
    window.type_in("Slider, from", "0");
    assert!(window.shows("a logarithmic slider must begin above 0"));
    window.type_in("Slider, from", "0.001");
    window.close_menu();
    window.drag_slider("E value", 0.5);
    assert_eq!(window.parts("E"), [0.1]);
    assert_eq!(
        window.scenario().view.first_sweep(&window.scenario().model, &window.scenario().settings).unwrap().range,
        [0.001, 10.0]
    );
    window.type_in("E value, typed", "0");

    window.choose("N start range", "Logarithmic");
    window.close_menu();
    let track = |app: &App| {
        let sweep = crate::app::state::start_sweep(&app.document, 0);
        app.live.findings().start_track(app.document.scenario(), sweep).map(|track| track.stretches[0].span)
    };
    window.wait_for(|app| track(app).is_some());
    assert!((track(window.0.state()).unwrap()[1] - 200.0).abs() < 1.5);
    window.assert_comes_back_from_its_file();
}

#[test]
fn the_start_is_dragged_along_the_plot_of_growth() {
    let mut window = Window::new("gallery-allee");
    let ring = window.0.get_by_label("Start point").rect().center();
    window.drag(ring, ring - vec2(40.0, 30.0));
    assert!(window.scenario().settings.start(&window.scenario().model, 0) < 200.0 && window.shows("This run: fell to"));
}
