use crate::analysis::{CompanionRole, Flow, Seen};
use crate::testing::{assert_close, changed, of_text, open, rows, setup};

#[test]
fn a_long_run_is_small_and_loses_no_spike() {
    let text = "x' = cos(t)*(1 + 9*(t > 19000*pi and t < 19001*pi))\nx(0) = 0";
    let simulation = changed(of_text(text), "until=1e5").simulation().unwrap();
    let (recording, curve) = (&simulation.recording, simulation.recording.curve(0));
    assert_close(curve.iter().map(|point| point[1]).fold(0.0, f64::max), 10.0, 1e-3);
    assert!(curve.len() < 17_000 && recording.head.iter().count() + recording.tail.iter().count() < 61_000);
    assert!(curve.is_sorted_by_key(|point| point[0]) && recording.reached == 1e5);
}

#[test]
fn a_zoomed_stretch_is_the_very_same_run_in_full_detail() {
    let scenario = open("lu2018-two-seasons", "until=8000");
    let detail = scenario.simulation().unwrap().detail([6000.0, 6003.0], || true).unwrap();
    let fine: Vec<&[f64]> = detail.head.iter().collect();
    assert!(fine.len() >= 1200 && fine[0][0] == 6000.0 && (fine[fine.len() - 1][0] - 6003.0).abs() < 1e-9);
    let whole = rows(&scenario, &[fine[500][0], 8000.0]).unwrap();
    assert_eq!(fine[500][1..3], whole[0][..2]);
    assert_close(fine[500][3], whole[0][2], 1e-9);
}

#[test]
fn a_pulse_is_recorded_as_a_jump() {
    let recording = changed(of_text("x' = 0\nx(0) = 1\nevery 2: x = x/2"), "until=4").simulation().unwrap().recording;
    let at = |t: f64| recording.curve(0).iter().filter(|point| point[0] == t).map(|point| point[1]).collect::<Vec<_>>();
    assert_eq!((at(2.0), at(4.0)), (vec![1.0, 0.5], vec![0.5, 0.25]));
    assert_eq!(recording.pulses, [(2.0, 0), (4.0, 0)]);
}

#[test]
fn a_run_claims_no_more_than_it_shows() {
    for (rate, seen) in [
        ("-0.2*x", Seen::Vanishing),
        ("-0.002*x", Seen::Declining),
        ("1e-6 - x", Seen::Persists),
        ("0.04*(0.5 - x)", Seen::Persists),
        ("x*(5*cos(t) + 1 - x)", Seen::Persists),
        ("0.1*x", Seen::Persists),
        ("-50*x", Seen::Vanishing),
        ("-500*x", Seen::Gone),
        ("x*sin(t) - x(t - 2)", Seen::Negative),
        ("x(t - 40) - x", Seen::Unclear),
        ("x^2", Seen::CutShort),
    ] {
        let simulation = of_text(&format!("x' = {rate}\nx(0) = 1\npopulation p: x")).simulation().unwrap();
        assert_eq!(simulation.observation(0).unwrap().seen, seen, "{rate}");
    }
}

#[test]
fn this_run_says_what_the_picture_shows() {
    let this_run = |scenario: crate::scenario::Scenario| {
        let card = crate::words::Card::of(&scenario.simulation().unwrap(), None, &Default::default()).unwrap();
        card.rows[0]
            .cells
            .last()
            .filter(|_| card.rows[0].topic.is_none())
            .unwrap_or(&card.rows[card.rows.len() - 1].cells[0])
            .full
            .to_string()
    };
    // One turn of this closed orbit takes 7.4, so a short run holds only a part of it.
    assert_eq!(this_run(open("lotka-volterra", "until=6")), "is at 3.5, and rising");
    assert_eq!(this_run(open("lotka-volterra", "until=20")), this_run(open("lotka-volterra", "until=500")));
    let trough = this_run(of_text("x' = if(t < 20, -1, 1 - x)*x\nx(0) = 1"));
    assert_eq!(trough, "settles at 1; it once fell to 2×10^−9 of its peak, where a real one would be lost");
    // It moves by 0.1% in the whole run, and has all the way to 1 still to go.
    assert_eq!(this_run(of_text("x' = 2e-5*x*(1 - x)\nx(0) = 0.5")), "is at 0.5, and hardly moves");
    assert_eq!(this_run(of_text("x' = -20*x\nx(0) = 1")), "fell to 10^−869, still falling");
}

#[test]
fn a_run_is_drawn_until_a_harvest_takes_the_last() {
    // N' = -(N - 50)²/100 - 5 reaches 0 from 50 at this time, and would then fall without limit.
    let simulation = open("gallery-quota", "H=30").simulation().unwrap();
    let Seen::TakenAt(time) = simulation.observation(0).unwrap().seen else { panic!("the stock was not taken") };
    assert_close(time, 20f64.sqrt() * 5f64.sqrt().atan(), 1e-6);
    assert!(
        simulation.failure().is_none()
            && simulation.recording.curve(0).iter().all(|[t, stock]| *t <= time && *stock > -1e-6)
    );
}

#[test]
fn the_course_without_the_predator_is_its_periodic_solution() {
    let simulation = open("lu2018-fig1", "").simulation().unwrap();
    assert!(matches!(simulation.ending.as_ref().unwrap().companions[0].role, CompanionRole::Without(0)));
    for [t, prey] in simulation.recording.companions[0].curve(0) {
        assert_close(*prey, 4.0 + (0.5 * t.sin() - t.cos()) / 1.25, 1e-6);
    }
}

#[test]
fn a_rival_and_another_start_run_as_they_would_alone() {
    let mut scenario = open("zhu2015", "tau=6 P(0)=3");
    (scenario.view.companions.compare, scenario.view.companions.starts) = (true, vec![vec![(1, 7.0)]]);
    let companions = scenario.simulation().unwrap().recording.companions;
    assert_eq!(companions.len(), 2);
    for (companion, alone) in
        companions.iter().zip([open("zhu2015-as-printed", "tau=6 P(0)=3"), open("zhu2015", "tau=6 P(0)=3 Q(0)=7")])
    {
        assert_eq!(companion.curve(0), alone.simulation().unwrap().recording.curve(0));
    }
}

#[test]
fn nullclines_follow_the_frozen_coefficients() {
    let t = 2.0f64;
    let mut flow = Flow::new(&setup(&open("chen-stages-seasonal", "")), [1, 0], t).ok().unwrap();
    let [adults, juveniles] = flow.nullclines([[0.0, 2.0], [0.0, 4.0]]);
    assert!(adults.len() == 1 && juveniles.len() == 1 && adults[0].len() > 50);
    assert!(adults[0].iter().all(|[xm, xi]| (0.5 * xi - 0.4 * xm - 0.6 * xm * xm).abs() < 1e-3));
    assert!(juveniles[0].iter().all(|[xm, xi]| ((2.0 + 1.5 * t.sin()) * xm - 0.8 * xi - 0.1 * xi * xi).abs() < 1e-3));

    let refusal =
        |id: &str, changes: &str| Flow::new(&setup(&open(id, changes)), [0, 1], 0.0).err().map(|why| why.to_string());
    assert_eq!(refusal("lu2018", "tau=0"), None);
    assert_eq!(refusal("lu2018", "").as_deref(), Some("the past matters too"));
    assert_eq!(refusal("lai-zhang", "").as_deref(), Some("a third variable matters too"));
}
