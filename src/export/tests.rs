use super::*;
use crate::figure::*;
use crate::scenario::{PlotKind, Scenario, presets};
use crate::testing::{changed, of_text, open};
use crate::words::Card;

mod structure;

fn with_subject<T>(scenario: &Scenario, look: impl FnOnce(&Subject<'_>) -> T) -> T {
    let mut snapshot = Snapshot::new(scenario.clone());
    let simulation = snapshot.complete(&[], crate::analysis::Effort::Full, &|| true).unwrap();
    look(&snapshot.subject(&simulation, Look::Light))
}

fn page(scenario: &Scenario, only: Option<PlotKind>) -> page::Page {
    let usual = Export::of(scenario);
    let export = Export { plots: only.map_or(usual.plots.clone(), |kind| vec![kind]), ..usual };
    export.still(&mut Snapshot::new(scenario.clone()), &|| true).unwrap()
}

fn text_boxes(graphics: &[Graphic]) -> Vec<(String, Rect)> {
    let text_box = |text: &Text| {
        let ([x, y], width) = (text.at, text.width());
        let before = width * [0.0, 0.5, 1.0][text.anchor as usize];
        let tall = 0.75 * text.size;
        let rect = if text.upright {
            Rect::new([x - tall, y + before - width], [tall, width])
        } else {
            Rect::new([x - before, y - tall], [width, tall])
        };
        (text.words.to_string(), rect)
    };
    graphics
        .iter()
        .filter_map(|graphic| if let Graphic::Text(text) = graphic { Some(text_box(text)) } else { None })
        .collect()
}

#[track_caller]
fn assert_legible(page: &page::Page, name: &str) {
    let (boxes, whole) = (text_boxes(&page.graphics), Rect::new([0.0; 2], page.sheet.units));
    for (index, (words, rect)) in boxes.iter().enumerate() {
        assert!(!words.contains('…') && !words.chars().any(fonts::lacks), "{name}: {words}");
        assert!(whole.holds([rect.left, rect.top]) && whole.holds([rect.right, rect.bottom]), "{name}: {words}");
        for (other, near) in &boxes[..index] {
            let overlaps =
                rect.left < near.right && near.left < rect.right && rect.top < near.bottom && near.top < rect.bottom;
            assert!(!overlaps, "{name}: `{words}` lies on `{other}`");
        }
    }
}

fn card(id: &str, changes: &str) -> Card {
    let simulation = open(id, changes).simulation().unwrap();
    Card::of(&simulation, crate::analysis::Fates::settled(&simulation.setup).as_ref(), &Default::default()).unwrap()
}

#[test]
fn every_preset_is_legible_on_every_paper_and_comes_back_from_its_pictures() {
    let folder = tempfile::tempdir().unwrap();
    for preset in presets() {
        let scenario = preset.load().unwrap();
        let (mut snapshot, usual) = (Snapshot::new(scenario.clone()), Export::of(&scenario));
        for (paper, name, _) in Paper::NAMED {
            let export = Export { paper, has_equations: paper != Paper::Slide, ..usual.clone() };
            assert_legible(&export.still(&mut snapshot, &|| true).unwrap(), &format!("{} on a {name}", preset.id));
        }
        let [png, svg, pdf] = ["a.png", "a.svg", "a.pdf"].map(|name| folder.path().join(name));
        for path in [&png, &svg, &pdf] {
            assert_eq!(
                Export { resolution: Some(48), ..usual.clone() }.write(&mut snapshot, path, &|_| true),
                Ok(None)
            );
        }
        assert_eq!([&png, &svg].map(|path| Scenario::open_file(path).unwrap()), [scenario.clone(), scenario.clone()]);
        assert_eq!(resvg::tiny_skia::Pixmap::load_png(&png).unwrap().width(), 640);
        let svg = std::fs::read_to_string(&svg).unwrap();
        let tree = resvg::usvg::roxmltree::Document::parse(&svg).unwrap();
        assert!(
            tree.descendants().any(|node| node.has_tag_name("text") && node.text() == Some(&scenario.title)),
            "{}",
            preset.id
        );
        assert!(svg.len() < 900_000, "{}: {} bytes", preset.id, svg.len());
        let pdf = lopdf::Document::load(&pdf).unwrap();
        let fonts =
            pdf.objects.values().filter_map(|object| object.as_dict().ok()).filter(|entry| entry.has(b"FontFile2"));
        assert!(pdf.get_pages().len() == 1 && fonts.count() >= 2, "{}", preset.id);
        let has_image =
            pdf.objects.values().any(|object| object.as_stream().is_ok_and(|stream| stream.dict.has(b"Width")));
        let has_shading = !usual.still(&mut snapshot, &|| true).unwrap().rasters.is_empty();
        assert_eq!(has_image, has_shading, "{}", preset.id);
    }
}

#[test]
fn whatever_a_run_does_every_point_can_be_drawn() {
    let wild = [
        of_text("x' = 100*x\ny' = -100*y\nz' = 0\nx(0) = 1\ny(0) = -1\nz(0) = 0"),
        of_text("x' = x(t - 1)^2\nx(0) = 1\nq = sqrt(2 - x)\nvariable q"),
        of_text("x' = 0\ny' = 0\nx(0) = 1e308\ny(0) = -1e308"),
        changed(of_text("x' = -x\ny' = 0\nx(0) = 1e-320\ny(0) = 5"), "until=0"),
        open("lu2018", "n=1/(t-50)^2 lambda=sqrt(60-t)"),
        open("lu2018", "n=0.001 d=20 until=1e-9"),
    ];
    for (mut scenario, log) in wild.into_iter().flat_map(|scenario| [(scenario.clone(), false), (scenario, true)]) {
        scenario.view.log = log;
        // A diagram is made of other runs.
        let is_of_this_run =
            |kind: &PlotKind| kind.lack(&scenario.model).is_none() && scenario.diagram(*kind).is_none();
        for kind in PlotKind::ALL.into_iter().filter(is_of_this_run) {
            let page = page(&scenario, Some(kind));
            for graphic in page.graphics {
                let points = match graphic {
                    Graphic::Line(points, _) | Graphic::Polygon(points, _) => points,
                    Graphic::Dot { centre: at, .. } | Graphic::Text(Text { at, .. }) => vec![at],
                    Graphic::Box { .. } | Graphic::Outline(..) => continue,
                };
                assert!(
                    points.iter().all(|point| Rect::new([0.0; 2], page.sheet.units).holds(*point)),
                    "{kind:?}: {points:?}"
                );
            }
        }
    }
}

#[test]
fn the_headline_tells_a_proof_from_a_run() {
    for (id, changes, headline) in [
        ("lu2018-fig1", "", "The predator persists"),
        ("lu2018-fig2", "", "The predator dies out"),
        ("lu2018-fig2", "n=1+1.1*sin(t)", "The predator dies out"),
        ("lu2018-fig2", "n=3+sin(ln(9+t))+sin(2*ln(9+t))", "The fate of the predator is unknown"),
        ("wang-feng-small-outbreak", "", "The fate of the pest depends on the start; the natural enemy persists"),
        ("lu2018-fig1", "y(0)=0", "The predator starts at 0"),
        ("lai-zhang-fig1a", "", "The intraguild prey dies out; the resource and intraguild predator persist"),
    ] {
        assert_eq!(card(id, changes).headline, headline);
    }
    let lines = card("lu2018-worsening-habitat", "until=100").lines();
    assert!(lines[4].ends_with("but the long run has not begun"), "{lines:?}");
}

#[test]
fn what_is_proved_can_be_switched_off() {
    let mut scenario = open("wang-feng-persists", "");
    let counts = |scenario: &Scenario| {
        let plot = with_subject(scenario, |subject| subject.plot(PlotKind::Time, &mut |_| ()));
        (plot.curves.len(), plot.guides.len(), plot.marks.len())
    };
    assert_eq!(counts(&scenario), (5, 1, 30));
    scenario.view.proved = false;
    assert_eq!(counts(&scenario), (3, 0, 30));
}

#[test]
fn every_equation_is_typeset_within_a_narrow_panel() {
    let odd = of_text(
        "param 率 = 1\nsymbol x \"%_{^\\\"\nx' = if(x > 1 and not t < 2, sqrt(abs(x)), floor(率)*log10(x))\nx(0) = 1\nwhen x > 2: x = 0",
    );
    let models = crate::model::builtin_ids().map(|id| open(id, "").model).chain([odd.model]);
    for equation in models.flat_map(|model| model.equations(true)) {
        let (glyphs, [width, _]) =
            Typeset::new(&equation).unwrap_or_else(|| panic!("{equation:?}")).lay_out(240.0, 17.0);
        assert!(
            width <= 240.5 && glyphs.len() > 1 && glyphs.iter().all(|(path, _)| path.bounds().right() < 244.0),
            "{equation:?}"
        );
    }
}

#[test]
fn an_svg_carries_fonts_with_its_letters_and_warns_of_one_that_no_font_has() {
    use base64::Engine;
    let (folder, scenario) = (
        tempfile::tempdir().unwrap(),
        Scenario { title: "R < 1 & \"τ\" \u{1}\u{10fffd}".into(), ..open("song-chen", "") },
    );
    let path = folder.path().join("a.svg");
    let warning = Export::of(&scenario).write(&mut Snapshot::new(scenario.clone()), &path, &|_| true).unwrap();
    assert_eq!(warning.unwrap(), "no font on this system has the characters \u{10fffd}");
    assert_eq!(Scenario::open_file(&path).unwrap(), scenario);
    let svg = std::fs::read_to_string(&path).unwrap();
    let bold = svg.lines().find(|line| line.contains("font-style: normal; font-weight: bold")).unwrap();
    let font = base64::engine::general_purpose::STANDARD.decode(bold.split([',', ')']).nth(1).unwrap()).unwrap();
    let face = ttf_parser::Face::parse(&font, 0).unwrap();
    assert!(
        "R<&τ".chars().all(|c| face.glyph_bounding_box(face.glyph_index(c).unwrap()).is_some())
            && face.glyph_index('Z').is_none()
    );
}

#[test]
fn chinese_is_drawn_from_the_bundled_font_even_beside_a_ligature() {
    use resvg::usvg::{Node, Options, Tree};
    let scenario = Scenario { title: "Effect of fishing 捕食者，猞猁".into(), ..open("song-chen", "") };
    let page = page(&scenario, Some(PlotKind::Time));
    assert_eq!(page.warning(), None);
    let options = Options { fontdb: page.typefaces.database().into(), ..Default::default() };
    let tree = Tree::from_str(&page.svg(None).unwrap(), &options).unwrap();
    let mut chinese = Vec::new();
    let mut nodes: Vec<&Node> = tree.root().children().iter().collect();
    while let Some(node) = nodes.pop() {
        if let Node::Group(group) = node {
            nodes.extend(group.children());
        } else if let Node::Text(text) = node {
            let glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
            chinese.extend(glyphs.filter(|glyph| glyph.text.chars().any(fonts::lacks)).map(|glyph| glyph.id.0));
        }
    }
    let face = ttf_parser::Face::parse(fonts::CHINESE, 0).unwrap();
    let wanted: Vec<u16> = "捕食者，猞猁".chars().map(|c| face.glyph_index(c).unwrap().0).collect();
    assert_eq!(chinese, wanted);
}

#[test]
fn another_start_that_runs_away_leaves_the_axes_alone() {
    let mut scenario = of_text("x' = x*tanh(x - 2)\ny' = -y\nx(0) = 1\ny(0) = 1\nuntil 30");
    let ranges = |scenario: &Scenario| {
        with_subject(scenario, |subject| {
            [PlotKind::Time, PlotKind::Phase].map(|kind| subject.plot(kind, &mut |_| ()).y.range)
        })
    };
    let before = ranges(&scenario);
    scenario.view.companions.starts.push(vec![(0, 3.0), (1, 0.3)]);
    assert_eq!(ranges(&scenario), before);
}

#[test]
fn growth_against_density_has_its_rests_its_arrows_and_its_named_terms() {
    let allee = open("gallery-allee", "");
    assert_eq!(allee.shown_plots(), [PlotKind::Time, PlotKind::Growth]);
    let plot = with_subject(&allee, |subject| subject.plot(PlotKind::Growth, &mut |_| ()));
    for [n, growth] in &plot.curves[0].points {
        assert!((growth - 0.5 * n * (n - 200.0) / 1000.0 * (1.0 - n / 1000.0)).abs() < 1e-9);
    }
    let mut rests = Vec::new();
    let mut arrows = 0;
    for mark in &plot.marks {
        match *mark {
            Mark::Equilibrium { at: [n, _], stability } => rests.push((n.round(), stability.name())),
            Mark::Arrowhead { at: [n, _], velocity: [rate, _], .. } => {
                assert_eq!(rate > 0.0, (200.0..1000.0).contains(&n));
                arrows += 1;
            }
            _ => {}
        }
    }
    rests.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert_eq!(rests, [(0.0, "stable"), (200.0, "unstable"), (1000.0, "stable")]);
    assert!(arrows > 6);

    let fishery = with_subject(&open("gallery-harvest", ""), |subject| subject.plot(PlotKind::Growth, &mut |_| ()));
    let catch = &fishery.curves[0];
    assert!(catch.label.to_string() == "catch" && catch.points.iter().all(|[n, catch]| *catch == 0.25 * n));
    assert!(PlotKind::Growth.lack(&open("hutchinson", "").model).is_some());
}

#[test]
fn the_phase_plane_holds_the_ends_of_the_nullclines_their_hump_and_the_equilibria() {
    for (id, changes, points) in [
        ("competition", "", &[[1.0 / 0.7, 0.0], [0.0, 2.0]][..]),
        ("competition", "a12=1.4 a21=1.4", &[[1.0, 0.0], [0.0, 1.0]]),
        ("rosenzweig-macarthur", "", &[[0.5, 1.125], [2.0, 0.0]]),
        ("rosenzweig-macarthur", "K=4.5 until=3", &[[1.75, 1.68], [4.5, 0.0]]),
    ] {
        let plot = with_subject(&open(id, changes), |subject| subject.plot(PlotKind::Phase, &mut |_| ()));
        for (axis, range) in [plot.x.range, plot.y.range].into_iter().enumerate() {
            let farthest = points.iter().map(|point| point[axis]).fold(0.0, f64::max);
            assert!((farthest..1.5 * farthest).contains(&range[1]), "{id} {changes}: {range:?}");
        }
    }
}

#[test]
fn a_label_of_the_gauge_stands_on_its_own_side_and_all_chips_have_one_size_of_type() {
    for changes in ["", "dj=0.5", "dj=1", "dj=1 tau=3", "dj=1 tau=9", "d=0.01", "dj=0.93"] {
        let card = card("lu2018-fig1", changes);
        for width in [640.0, 724.0, 980.0] {
            let layout = CardLayout {
                corner: [0.0; 2],
                width,
                em: 13.0,
                theme: &Theme::LIGHT,
                is_brief: false,
                after_reason: 0.0,
                after_chips: 76.0,
            };
            let drawing = layout.draw(&card);
            let (gauge, _) = drawing.terms.iter().find(|(_, term)| *term == crate::words::Term::Gauge).unwrap();
            let threshold = 0.5 * (gauge.left + gauge.right);
            let boxes = text_boxes(&drawing.graphics);
            let mut labels = 0;
            for (words, rect) in boxes.iter().filter(|(_, rect)| rect.left >= gauge.left && rect.top < gauge.bottom) {
                if let Some((_, number)) = words.split_once(" = ") {
                    let is_above = number.parse::<f64>().is_ok_and(|number| number > 1.0);
                    assert!(
                        if is_above { rect.left > threshold } else { rect.right < threshold },
                        "{changes}: {words}"
                    );
                    labels += 1;
                }
            }
            assert!(
                labels > 0 && boxes.iter().all(|(words, _)| !words.contains('…')),
                "{changes} at {width}: {boxes:?}"
            );

            let in_chips = boxes.iter().filter(|(_, rect)| rect.top > gauge.bottom);
            let heights: std::collections::BTreeSet<u32> =
                in_chips.map(|(_, rect)| (10.0 * rect.height()).round() as u32).collect();
            assert_eq!(heights.len(), 2, "one for the titles, and one for the words");
        }
    }
}

#[test]
fn a_legend_keeps_every_key_beside_any_number_of_pins() {
    let mut scenario = open("gallery-rosenzweig-macarthur", "");
    for changes in ["K=2.5 d=0.25", "K=3 a=1.1", "K=3.5 h=0.9", "K=4 n=0.7"] {
        scenario.view.companions.pins.push(open("gallery-rosenzweig-macarthur", changes).settings);
    }
    for kind in [PlotKind::Time, PlotKind::Phase] {
        let plot = with_subject(&scenario, |subject| subject.plot(kind, &mut |_| ()));
        let drawing = plot.draw(Rect::new([0.0; 2], [330.0, 420.0]), &Theme::LIGHT, 13.0);
        assert!(plot.keys.len() > 4 && drawing.keys.len() == plot.keys.len(), "{kind:?}");
    }
}
