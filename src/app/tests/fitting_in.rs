//! That all fits a small screen, and that the card explains itself.

use super::*;

impl Window {
    fn point_at(&mut self, label: &str) {
        let place = self.0.get_all_by_label_contains(label).next().unwrap().rect().center();
        self.0.hover_at(place - vec2(0.0, 1.0));
        self.0.step();
        self.0.hover_at(place);
        self.0.run_steps(90);
    }

    /// The text of everything that is painted.
    fn painted(&self) -> Vec<String> {
        let texts = self.0.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
            egui::Shape::Text(text) if text.galley.elided => Some(format!("{}…", text.galley.text())),
            egui::Shape::Text(text) => Some(text.galley.text().to_owned()),
            _ => None,
        });
        texts.collect()
    }
}

#[test]
fn every_preset_fits_1024_by_768_with_its_notes_and_no_word_cut_short() {
    let mut window = Window::new("lu2018-fig1");
    window.0.set_size(vec2(1024.0, 768.0));
    for preset in presets() {
        window.apply(Command::LoadPreset(preset.id));
        window.settle();
        let cut: Vec<String> =
            window.painted().into_iter().filter(|text| text.ends_with('…') && text != "Export…").collect();
        assert!(cut.is_empty(), "{}: {cut:?}", preset.id);

        let screen = window.0.ctx.content_rect();
        for label in [preset.notes.as_str(), "Next step", "Show the equations", "Why?"] {
            assert!(screen.contains_rect(window.0.get_by_label(label).rect()), "{}: {label}", preset.id);
        }
    }
}

#[test]
fn the_drawer_is_open_at_first_only_where_there_is_room() {
    let mut window = Window::new("lu2018-fig1");
    assert!(!window.shows("Copy as LaTeX"));
    window.0.set_size(vec2(1500.0, 840.0));
    window.settle();
    assert!(window.shows("Copy as LaTeX"));
}

#[test]
fn a_window_that_would_not_fit_the_screen_asks_to_fill_it() {
    for (screen, is_too_small) in [(vec2(1280.0, 720.0), true), (vec2(1920.0, 1080.0), false)] {
        let mut window = Window::new("song-chen-persists");
        window.0.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default().monitor_size = Some(screen);
        window.0.step();
        let commands = &window.0.output().viewport_output[&egui::ViewportId::ROOT].commands;
        assert_eq!(commands.contains(&egui::ViewportCommand::Maximized(true)), is_too_small);
    }
}

#[test]
fn no_notice_covers_a_plot() {
    let mut window = Window::new("lu2018-fig1");
    window.type_in("mu value, typed", "-20");
    let failure = Notice::Failed(Fault::new("Heard\nover\nfour\nlines"));
    for notice in [Notice::Done("Heard".into()), Notice::Remark("Heard".into()), failure] {
        window.apply(Command::Notify(notice));
        window.0.run_steps(5);
        for words in ["Heard", "blows up"] {
            let place = window.0.get_by_label_contains(words).rect();
            let plots = window.0.get_all_by_label_contains("Plot: ");
            assert!(plots.into_iter().all(|plot| !plot.rect().intersects(place)), "{words}");
            assert!(window.0.ctx.content_rect().contains_rect(place), "{words}");
        }
    }
}

#[test]
fn the_card_says_why_the_predator_dies_and_explains_its_terms() {
    let mut window = Window::new("lu2018-fig1");
    window.type_in("dj value, typed", "1");
    window.wait_for(|app| app.live.is_idle());
    assert!(window.shows("It cannot replace itself: when it is rare, each generation is only 68% of the last."));
    assert!(!window.shows("R_upper = 1.11"));

    window.point_at("Term: R0");
    assert!(window.shows("how many offspring a newborn can expect"));
    window.click("Why?");
    assert!(window.shows("R_upper = 1.11 is not < 1: not met") && window.shows("if all seasons were the best"));
    window.point_at("A4 juveniles die faster");
    assert!(window.shows("the proof of the verdict does not use it"));

    let mut window = Window::new("gallery-allee");
    window.point_at("Mark: unstable");
    assert!(window.shows("a small push can send the run away"));
}

#[test]
fn chinese_is_painted_from_the_bundled_font_wherever_it_stands() {
    let text =
        "title \"猞猁\"\nparam r = 1 \"增长率\"\nvariable N \"野兔\"\nN' = r*N*(1 - N)\nN(0) = 0.1\npopulation 种群: N";

    // The harness panics on a character that no font has.
    let window = Window::with_picker(crate::testing::of_text(text), None);
    let painted = window.painted().concat();
    assert!(["猞猁", "增长率", "野兔", "种群"].iter().all(|words| painted.contains(words)), "{painted}");
}

#[test]
fn equations_lie_on_whole_pixels_at_any_zoom() {
    let mut window = Window::new("lu2018-fig1");
    window.0.set_size(vec2(1920.0, 1080.0));
    window.0.run_steps(3);
    let zoom = window.0.ctx.zoom_factor();
    window.0.set_size(vec2(1920.0, 1080.0) / 1.25);
    window.settle();
    assert!(zoom > 1.0);

    let scale = window.0.ctx.pixels_per_point();
    let mut corners = Vec::new();
    for clipped in &window.0.output().shapes {
        if let egui::Shape::Mesh(mesh) = &clipped.shape
            && mesh.texture_id != egui::TextureId::default()
        {
            corners.extend(mesh.vertices.iter().flat_map(|vertex| [vertex.pos.x * scale, vertex.pos.y * scale]));
        }
    }
    assert!(
        scale.fract() != 0.0 && corners.len() > 20 && corners.iter().all(|pixel| (pixel - pixel.round()).abs() < 0.01),
        "{corners:?}"
    );
}
