use super::*;
use crate::model::Rich;
use crate::scenario::{PlotKind, Scenario, presets};
use crate::testing::{changed, of_text, open};

fn with_subject<T>(scenario: &Scenario, look: impl FnOnce(&Subject<'_>) -> T) -> T {
    let (outcome, span) = (scenario.outcome().unwrap(), [0.0, scenario.settings.until]);
    look(&Subject {
        findings: &scenario.findings(None).unwrap(),
        outcome: &outcome,
        detail: None,
        view: &scenario.view,
        theme: &Theme::LIGHT,
        span,
        cursor: None,
    })
}

fn page(scenario: &Scenario, only: Option<PlotKind>) -> Vec<Shape> {
    let export = Export { only, title: scenario.title.clone(), pixels: Export::SLIDE, zoom: Vec::new() };
    with_subject(scenario, |subject| export.shapes(subject, [1244.0, 700.0]))
}

fn text_boxes(shapes: &[Shape]) -> Vec<(String, Rect)> {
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
    shapes.iter().filter_map(|shape| if let Shape::Text(text) = shape { Some(text_box(text)) } else { None }).collect()
}

#[test]
fn in_every_preset_no_label_is_cut_or_lies_on_another() {
    for preset in presets() {
        let boxes = text_boxes(&page(&preset.load().unwrap(), None));
        for (index, (words, rect)) in boxes.iter().enumerate() {
            assert!(!words.contains('…') && !words.chars().any(fonts::lacks), "{}: {words}", preset.id);
            assert!(
                rect.left >= 0.0 && rect.right <= 1244.0 && rect.top >= 0.0 && rect.bottom <= 700.0,
                "{}: {words}",
                preset.id
            );
            for (other, near) in &boxes[..index] {
                let overlaps = rect.left < near.right
                    && near.left < rect.right
                    && rect.top < near.bottom
                    && near.top < rect.bottom;
                assert!(!overlaps, "{}: `{words}` lies on `{other}`", preset.id);
            }
        }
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
        for kind in PlotKind::ALL.into_iter().filter(|kind| kind.lack(&scenario.model).is_none()) {
            for shape in page(&scenario, Some(kind)) {
                let points = match shape {
                    Shape::Line(points, _) | Shape::Polygon(points, _) => points,
                    Shape::Dot { centre: at, .. } | Shape::Text(Text { at, .. }) => vec![at],
                    Shape::Box { .. } => continue,
                };
                assert!(
                    points.iter().all(|point| Rect::new([0.0; 2], [1244.0, 700.0]).holds(*point)),
                    "{kind:?}: {points:?}"
                );
            }
        }
    }
}

#[test]
fn thinning_keeps_a_spike_and_breaks_at_a_gap() {
    let height = |i: i32| match i {
        31_337 => 3.0,
        70_000 => f64::NAN,
        _ => 50.0,
    };
    let lines =
        clip::visible((0..100_000).map(|i| [f64::from(i) / 1000.0, height(i)]), Rect::new([0.0; 2], [100.0; 2]));
    assert!(lines.len() == 2 && lines.concat().len() < 300 && lines[0].iter().any(|point| point[1] == 3.0));
    let dashes = dashes(&lines[1], Stroke::solid(Theme::LIGHT.ink, 1.0).dashed(5.0));
    assert!(dashes.len() == 4 && (dashes[1][0][0] - 78.0).abs() < 0.01, "{dashes:?}");
}

#[test]
fn ticks_are_round_and_distinct() {
    let labels = |range, log| {
        let ticks = Axis { label: Rich::default(), range, log }.ticks(5.0);
        ticks.iter().map(|tick| tick.1.to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(labels([0.0, 1.0], false), "0 0.2 0.4 0.6 0.8 1");
    assert_eq!(labels([999_999.0, 1_000_001.0], false), "999999 999999.5 1000000 1000000.5 1000001");
    assert_eq!(labels([-100.0, 1.0], true), "10^−100 10^−80 10^−60 10^−40 10^−20 1");
    assert_eq!(labels([-0.4, 0.8], true), "0.5 1 2 5");
}

#[test]
fn the_headline_tells_a_proof_from_a_run() {
    for (id, changes, headline) in [
        ("lu2018-fig1", "", "The predator persists"),
        ("lu2018-fig2", "", "The predator dies out"),
        ("lu2018-fig2", "n=1+1.1*sin(t)", "Theorem undecided: the predator dies out in this run"),
        ("lu2018-fig2", "n=1+t until=5", "The theorem is undecided for the predator"),
        ("wang-feng-small-outbreak", "", "The fate of the pest depends on the start; the natural enemy persists"),
        ("lu2018-fig1", "y(0)=0", "The predator starts at 0"),
        ("lai-zhang-fig1a", "", "The intraguild prey dies out; the resource and intraguild predator persist"),
    ] {
        assert_eq!(Card::of(&open(id, changes).outcome().unwrap()).unwrap().headline, headline);
    }
    let lines = Card::of(&open("lu2018-worsening-habitat", "until=100").outcome().unwrap()).unwrap().lines();
    assert!(lines[3].ends_with("but the long run has not begun"), "{lines:?}");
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
fn only_a_curve_too_dense_to_follow_becomes_a_band() {
    let wave = |period: f64| {
        let points = (0..200_000)
            .map(|i| f64::from(i) / 1000.0)
            .map(|x| [x, 50.0 + 30.0 * (x / period * std::f64::consts::TAU).sin()]);
        clip::band(&clip::visible(points, Rect::new([0.0; 2], [200.0, 100.0]))[0])
    };
    assert_eq!(wave(6.0), None);
    assert!(
        wave(0.1).unwrap().iter().all(|(_, [top, bottom])| (top - 20.0).abs() < 0.5 && (bottom - 80.0).abs() < 0.5)
    );
}
