//! Computed verdicts and outcomes of models whose long run is known.

use crate::analysis::{BasinFinder, Effort, Fates, OutcomeKind, Outcomes, Ruling};
use crate::scenario::{Scenario, presets};
use crate::testing::{assert_close, of_text, open, setup};
use crate::words::Card;

/// `text` has semicolons between its lines.
fn model(text: &str) -> Scenario {
    of_text(&text.replace("; ", "\n"))
}

fn fates(scenario: &Scenario) -> Fates {
    Fates::with_growing_effort(&setup(scenario), Effort::Survey, Effort::Full, &|| true).unwrap()
}

/// A letter for each population: Persists, Dies out, depends on the Start, Comes and goes, Absent or Unknown.
fn letters(scenario: &Scenario) -> String {
    let letter = |ruling| match ruling {
        Ruling::Persists => 'P',
        Ruling::DiesOut => 'D',
        Ruling::DependsOnStart => 'S',
        Ruling::ComesAndGoes => 'C',
        Ruling::Absent => 'A',
        Ruling::Unknown => 'U',
    };
    fates(scenario).standings.iter().map(|standing| letter(standing.ruling())).collect()
}

#[track_caller]
fn assert_letters(cases: &[(&str, &str)]) {
    for (wanted, text) in cases {
        assert_eq!(letters(&model(text)), *wanted, "{text}");
    }
}

fn outcomes(scenario: &Scenario) -> Outcomes {
    Outcomes::find(&setup(scenario), Effort::Full, &|| true).unwrap()
}

#[test]
fn growing_when_rare_is_not_persisting() {
    assert_letters(&[
        ("PD", "S' = -3*S*I; I' = 3*S*I - 0.1*I; S(0) = 0.99; I(0) = 0.01"),
        (
            "CCC",
            "x' = x*(1 - x - 0.8*y - 1.3*z); y' = y*(1 - 1.3*x - y - 0.8*z); z' = z*(1 - 0.8*x - 1.3*y - z); x(0) = 0.6; y(0) = 0.3; z(0) = 0.1",
        ),
        (
            "PPP",
            "x' = x*(1 - x - 0.8*y - 1.1*z); y' = y*(1 - 1.1*x - y - 0.8*z); z' = z*(1 - 0.8*x - 1.1*y - z); x(0) = 0.6; y(0) = 0.3; z(0) = 0.1",
        ),
        ("DD", "x' = x*(x - 0.2)*(1 - x) - x*y; y' = y*(x - 0.4); x(0) = 0.9; y(0) = 0.05"),
        // Volterra's population poisons itself for good.
        ("D", "N' = N*(1 - N/100 - 0.001*integral(N(s), s, 0, t)); N(0) = 1"),
        ("DD", "N = S + I; S' = 0.1*S*(1 - N/100) - 2*S*I/N; I' = 2*S*I/N - 0.5*I; S(0) = 99; I(0) = 1"),
    ]);
}

#[test]
fn shrinking_when_rare_is_not_dying_out() {
    assert_letters(&[
        ("S", "N' = N*(N/200 - 1)*(1 - N/1000); N(0) = 10"),
        ("SS", "x' = x*(-0.3 + 2*y/(20 + y) - 0.01*x); y' = y*(-0.3 + 2*x/(20 + x) - 0.01*y); x(0) = 1; y(0) = 1"),
        ("S", "S' = 0.3*(20 - S) - x*S/(1 + S + S^2/4); x' = x*(S/(1 + S + S^2/4) - 0.3); S(0) = 20; x(0) = 0.1"),
        ("S", "N' = N*(1 - N/100); every 1: N = if(N < 5, 0, 0.9*N); N(0) = 50"),
        ("S", "x' = 2*x(t - 1)^2*exp(-x(t - 1)/2) - x; x(0) = 0.1"),
        // The cycle passes within a thousandth of a saddle.
        ("SS", "x' = x*(x - 0.2)*(1 - x) - x*y; y' = y*(x - 0.54); x(0) = 2; y(0) = 1"),
    ]);
    assert_eq!(letters(&open("wang-feng-small-outbreak", "")), "SP");
    assert_eq!(letters(&open("competition", "a12=2 a21=1.1 y(0)=1")), "SS");
}

#[test]
fn a_saddle_or_a_slow_slide_is_no_outcome() {
    let in_turn = "r = 1 + 0.5*sin(2*pi*t); x' = r*x*(1 - x - 0.8*y - 1.3*z); y' = r*y*(1 - 1.3*x - y - 0.8*z); \
        z' = r*z*(1 - 0.8*x - 1.3*y - z); x(0) = 0.3; y(0) = 0.2; z(0) = 0.1";
    let immune_for_a_time = "S' = -0.105*S*I + 0.1*I(t - 60); I' = 0.105*S*I - 0.1*I; R' = 0.1*I - 0.1*I(t - 60); \
        S(0) = 0.99; I(0) = 0.01; R(0) = 0; history I = 0";
    let slow_and_fast = "g' = 1000*g*(1 - g - 0.5*w); w' = 0.0001*w*(1 - w - 1.1*g); g(0) = 0.1; w(0) = 0.9";
    assert_letters(&[("CCC", in_turn), ("P", immune_for_a_time), ("PD", slow_and_fast)]);
}

#[test]
fn what_cannot_be_followed_gets_no_false_verdict() {
    // ln(y/x) falls by 0.001 in a unit of time, under swings of 5.
    let two_seasons =
        "x' = x*(1 + 0.8*sin(2*pi*t) - x - y); y' = y*(0.999 + 0.8*sin(0.3009*t) - x - y); x(0) = 0.5; y(0) = 0.5";
    assert!(["PD", "PU"].contains(&letters(&model(two_seasons)).as_str()));
    // Each invades the last, but ln(a c²) only rises, so the round repels.
    let four_in_turn = "a' = a*(2*b - d); b' = b*(c - 2*a); c' = c*(d - b); d' = d*(a - c); \
        a(0) = 0.4; b(0) = 0.3; c(0) = 0.2; d(0) = 0.1; population first: a; population second: b";
    assert!(["PD", "UU"].contains(&letters(&model(four_in_turn)).as_str()));
    // In Gilpin's community, x invades y at a rate of exactly 0, and still always escapes.
    let spiral = "x' = x*(1 - x - y - 10*z); y' = y*(1 - 1.5*x - y - z); z' = z*(5*x + 0.5*y - 1); \
        x(0) = 0.1; y(0) = 0.1; z(0) = 0.05";
    assert!(letters(&model(spiral)).chars().all(|letter| "PU".contains(letter)));
    // Nicholson and Bailey's swings grow until rounding takes 1 - exp(-P) to 0.
    let diverging = "H' = 0; P' = 0; every 1: H = 2*H*exp(-P), P = H*(1 - exp(-P)); H(0) = 1.5; P(0) = 0.6";
    assert!(["CC", "UU"].contains(&letters(&model(diverging)).as_str()));
}

#[test]
fn runs_that_end_in_a_finite_time_count_for_what_they_show() {
    assert_letters(&[
        // Basener and Ross's island collapses from any start with P/R above 9.
        ("S", "P' = 0.1*P*(1 - P/R); R' = R*(1 - R/10000) - 0.2*P; P(0) = 50; R(0) = 10000"),
        // With y above 2, x has a negative capacity and blows up. That does not save y.
        ("PD", "x' = x*(1 - x/(2 - y)); y' = y*(0.1*x/(1 + x) - 0.2); x(0) = 1; y(0) = 0.5"),
    ]);
}

#[test]
fn a_deep_trough_is_no_loss() {
    assert_letters(&[
        ("P", "S' = 0.0125*(1 - S) - 100*S*I; I' = 100*S*I - 52.0125*I; S(0) = 0.08; I(0) = 0.01"),
        ("PP", "x' = x*(1 - x/40) - x*y/(1 + x); y' = 0.6*x*y/(1 + x) - 0.3*y; x(0) = 20; y(0) = 1"),
        ("P", "x' = x*(1 - x(t - 5)); x(0) = 0.5"),
    ]);
}

#[test]
fn a_ratio_of_two_that_are_both_missing_is_tried_in_every_proportion() {
    // The origin attracts the starts with few prey to each predator once the attack rate is above 1.5.
    let with_attack = |rate: f64| {
        format!("N' = N*(1 - N) - {rate}*N*P/(N + P); P' = P*(0.8*N/(N + P) - 0.5); N(0) = 0.5; P(0) = 0.2")
    };
    assert_letters(&[("PP", &with_attack(1.48)), ("SS", &with_attack(1.52))]);
}

#[test]
fn a_harvest_can_take_the_last() {
    assert_letters(&[
        ("S", "N' = N*(1 - N/100) - 20; N(0) = 80"),
        ("D", "N' = N*(1 - N/100) - 30; N(0) = 80"),
        ("S", "N' = N*(1 - N); N(0) = 0.9; every 1: N = N - 0.2"),
        ("SS", "x' = x*(1 - x/10) - 0.5*x*y - 0.5; y' = y*(0.2*x - 1); x(0) = 5; y(0) = 0.5"),
    ]);
}

#[test]
fn what_is_neutral_or_unlimited_persists() {
    assert_letters(&[
        ("P", "N' = 0.1*N; N(0) = 5"),
        ("PP", "x' = x*(1 - x - y); y' = 2*y*(1 - x - y); x(0) = 0.1; y(0) = 0.2"),
        ("PPP", "x' = x*(y - z); y' = y*(z - x); z' = z*(x - y); x(0) = 0.5; y(0) = 0.3; z(0) = 0.2"),
        ("PPD", "x' = x*(1 - y); y' = y*(x - 1 - z); z' = z*(y - 2); x(0) = 1; y(0) = 2; z(0) = 1"),
        ("D", "I' = 0.2*I*(1 - I) - 0.2*I; I(0) = 0.1"),
        // A share is never started above 1, where it would grow.
        ("D", "p' = -0.1*p*(1 - p); p(0) = 0.5"),
    ]);
}

#[test]
fn the_verdict_is_about_the_surroundings_as_they_end() {
    assert_letters(&[
        ("D", "N' = N*(1 - N) - (0.5 + 1/(1 + exp(-(t - 300)/5)))*N; N(0) = 1"),
        ("D", "N' = (1 - 0.005*t)*N - N^2; N(0) = 1"),
        ("P", "N' = (0.001*t - 1)*N - N^2; N(0) = 1"),
        ("D", "N' = N*(1 - t*N); N(0) = 1"),
        ("D", "N' = -N/(1 + t); N(0) = 1"),
        ("U", "N' = -N/(1 + t)^2; N(0) = 1"),
        ("U", "N' = -exp(-t)*N; N(0) = 1"),
        ("P", "N' = N*(0.1 + sin(t) + sin(sqrt(2)*t) - N); N(0) = 1"),
        ("D", "N' = N*(-0.02 + sin(t) + sin(sqrt(2)*t) - N); N(0) = 1"),
        ("PP", "x' = x*(1 - x - y); y' = y*(x - 0.3); x(0) = 0.5; y(0) = 0; at 20: y = 0.1"),
        ("D", "N' = N*(1 - N); N(0) = 0.5; at 20: N = 0"),
        ("P", "N' = 0.5*N; N(0) = 1; when N > 10: N = 2"),
    ]);
}

#[test]
fn the_others_are_judged_without_one_that_is_absent() {
    assert_eq!(letters(&open("competition", "a12=2 a21=0.5 y(0)=0")), "PA");
    assert_eq!(letters(&open("beddington", "x(0)=0")), "D");
}

#[test]
fn no_computed_verdict_contradicts_a_theorem() {
    let mut proved = 0;
    for preset in presets() {
        let mut scenario = open(preset.id, "");
        let steps: Vec<_> = scenario.lesson.steps.iter().map(|step| step.settings.clone()).collect();
        for settings in [scenario.settings.clone()].into_iter().chain(steps) {
            scenario.settings = settings;
            let report = scenario.start().unwrap().so_far().report;
            for (theorem, standing) in report.verdicts.iter().zip(&fates(&scenario).standings) {
                // One step of this lesson has swings that grow until they run out of numbers.
                let may_be_unknown = preset.id == "gallery-nicholson-bailey";
                assert!(may_be_unknown || standing.ruling() != Ruling::Unknown, "{}", preset.id);
                assert!(
                    theorem.fate.is_none() || theorem.fate == standing.ruling().fate(),
                    "{}: {standing:?}",
                    preset.id
                );
                proved += usize::from(theorem.fate.is_some());
            }
        }
    }
    assert!(proved > 100, "{proved}");
}

#[test]
fn the_card_gives_the_reason_and_keeps_proof_apart() {
    let lines = |scenario: &Scenario| {
        Card::of(&scenario.simulation().unwrap(), Some(&fates(scenario)), &Default::default()).unwrap().lines()
    };
    for (scenario, reason) in [
        (open("gallery-allee", ""), "Below 200 it cannot recover. (Computed)"),
        (open("gallery-epidemic", ""), "It can break out, but uses up what it needs and dies out. (Computed)"),
        (open("gallery-chemostat", ""), "The opportunist could persist, but is driven out by the gleaner. (Computed)"),
        (open("gallery-quota", "H=30"), "More is taken than it can replace, from any start. (Computed)"),
        (open("competition", ""), "Each grows back whenever it is rare. (Proved)"),
    ] {
        let lines = lines(&scenario);
        assert_eq!(lines[0], reason);
        assert_eq!(lines.concat().to_lowercase().contains("theorem"), !scenario.model.theorems.is_empty());
    }
    let false_theorem = model("N' = -N; N(0) = 1; population p: N; theorem: p persists");
    assert!(lines(&false_theorem)[0].contains("check the theorem"));
}

#[test]
fn an_outcome_has_its_kind_its_period_and_its_ranges() {
    // The cycle of enrichment, from SciPy's DOP853.
    let found = outcomes(&open("gallery-rosenzweig-macarthur", "K=4.5"));
    let cycle = found.describe(0);
    assert_eq!((found.count(), cycle.kind), (1, OutcomeKind::Cycle));
    assert_close(cycle.period.unwrap(), 26.628_402_3, 1e-6);
    assert_close(cycle.ranges[0].low, 0.054_943_423, 1e-4);
    assert_close(cycle.ranges[0].high, 3.870_587_44, 1e-4);

    // Mackey and Glass's equation has doubled its period twice at a delay of 16, and is chaotic at 17.
    let mackey_glass = |delay: f64| {
        outcomes(&model(&format!("x' = 0.2*x(t - {delay})/(1 + x(t - {delay})^10) - 0.1*x; x(0) = 1.2"))).describe(0)
    };
    assert!((4.0 * 47.0..4.0 * 49.0).contains(&mackey_glass(16.0).period.unwrap()));
    assert_eq!(mackey_glass(17.0).kind, OutcomeKind::Chaos);

    let forced = outcomes(&model("x' = sin(t) + sin(sqrt(2)*t) + 3 - 0.5*x; x(0) = 1")).describe(0);
    assert_eq!(forced.kind, OutcomeKind::Quasiperiodic);
    assert_close(forced.lyapunov.unwrap(), -0.5, 0.05);
}

#[test]
fn the_lyapunov_exponent_of_lorenz_is_known() {
    let lorenz = outcomes(&model(
        "x' = 10*(y - x); y' = x*(28 - z) - y + 1e-30; z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 1",
    ));
    let chaos =
        (0..lorenz.count()).map(|outcome| lorenz.describe(outcome)).find(|outcome| outcome.kind == OutcomeKind::Chaos);
    assert_close(chaos.unwrap().lyapunov.unwrap(), 0.906, 0.15);
}

#[test]
fn the_start_of_each_outcome_leads_there() {
    for scenario in [open("wang-feng-two-fates", ""), open("competition", "a12=2 a21=1.1"), open("gallery-budworm", "")]
    {
        let setup = setup(&scenario);
        let found = outcomes(&scenario);
        assert_eq!(found.count(), 2);
        for outcome in 0..2 {
            let start: Vec<(usize, f64)> = found.start_of(outcome).iter().copied().enumerate().collect();
            assert_eq!(BasinFinder::new(&setup, &found).destination(&start).unwrap().outcome, Some(outcome));
        }
    }
}

#[test]
fn each_of_three_in_turn_is_invaded_by_the_one_before() {
    let graph = outcomes(&open("gallery-three-in-turn", "")).invasion_graph();
    let members = |community: usize| graph.communities[community].members.clone();
    let mut round: Vec<_> = graph
        .steps
        .iter()
        .filter(|step| step.is_in_round)
        .map(|step| (members(step.from), step.invader, members(step.to)))
        .collect();
    round.sort();
    assert_eq!(round, [(vec![0], 2, vec![2]), (vec![1], 0, vec![0]), (vec![2], 1, vec![1])]);
}

#[test]
fn neutral_cycles_are_one_outcome_however_large_they_are() {
    use crate::analysis::{Effort, Outcomes};
    for changes in ["", "x(0)=12", "d=0.3", "r=2 a=1"] {
        let setup = crate::testing::open("lotka-volterra", changes).setup().unwrap();
        for effort in [Effort::Survey, Effort::Full] {
            assert_eq!(Outcomes::find(&setup, effort, &|| true).unwrap().count(), 1, "{changes} at {effort:?}");
        }
    }
}
