//! Thresholds, diagrams and basins, against closed forms.

use crate::analysis::{
    Crossing, CrossingKind, Diagram, Effort, Findings, Flow, Outcomes, Questions, Ruling, Scan, ScanPlan, Sought,
    own_ends, scan,
};
use crate::language::Fate;
use crate::model::{Dial, Sweep};
use crate::scenario::Scenario;
use crate::testing::{assert_close, changed, of_text, open, setup};
use crate::words::region_name;

const PLAN: ScanPlan = ScanPlan { points: 41, verdict_points: 21, ..ScanPlan::FULL };

fn sweep(scenario: &Scenario, name: &str, range: [f64; 2]) -> Sweep {
    Sweep { dial: Dial::named(&scenario.model, name).unwrap(), range, log: false }
}

fn scanned(scenario: &Scenario, name: &str, range: [f64; 2]) -> Scan {
    let populations: Vec<usize> = (0..scenario.model.populations.len()).collect();
    let found = scan(&setup(scenario), sweep(scenario, name, range), &populations, PLAN, &|| true);
    assert_eq!(found.unfinished, []);
    found
}

/// The scan has these crossings and no others, each to a relative `precision`.
#[track_caller]
fn assert_crossings(scan: &Scan, wanted: &[(CrossingKind, f64)], precision: f64) {
    assert_eq!(scan.crossings.len(), wanted.len(), "{:?}", scan.crossings);
    for (change, value) in wanted {
        let is_it = |found: &Crossing| {
            found.change == *change && (found.value - value).abs() <= precision * value.abs().max(0.01)
        };
        assert!(scan.crossings.iter().any(is_it), "no {change:?} at {value} in {:?}", scan.crossings);
    }
}

fn findings(scenario: &Scenario, questions: Questions) -> Findings {
    let mut findings = Findings::default();
    findings.complete(
        &scenario.simulation().unwrap(),
        &Questions { focus: Some(0), ..questions },
        Effort::Full,
        &|| true,
    );
    findings
}

fn diagram(scenario: &Scenario, diagram: Diagram) -> Findings {
    findings(scenario, Questions { diagrams: vec![diagram], ..Questions::default() })
}

const fn fold(of_cycles: bool, exist_above: bool) -> CrossingKind {
    CrossingKind::Fold { of_cycles, exist_above }
}

#[test]
fn a_predator_enters_and_then_cycles() {
    // The prey's level is d a/(beta - d b) = 0.6, and it cycles once that is left of the hump.
    let proved = CrossingKind::Theorem(0, [Some(Fate::DiesOut), Some(Fate::Persists)]);
    let wanted = [(proved, 0.6), (CrossingKind::Invasion(0, true), 0.6), (CrossingKind::Hopf(true), 2.2)];
    assert_crossings(&scanned(&open("beddington", "c=0"), "k", [0.1, 10.0]), &wanted, 1e-5);
    assert_crossings(&scanned(&open("lotka-volterra", ""), "r", [0.1, 3.0]), &[], 0.0);
}

#[test]
fn an_invasion_beside_a_delayed_total_is_no_hopf_point() {
    let recycling = of_text(
        "param d = 0.8\nN' = -N*P + 0.5*P(t - 6) + d*Z\nP' = N*P - 0.5*P - P*Z\nZ' = P*Z - d*Z\n\
         N(0) = 1\nP(0) = 0.5\nZ(0) = 0.1",
    );
    assert_crossings(&scanned(&recycling, "d", [0.5, 0.9]), &[(CrossingKind::Invasion(1, false), 0.65)], 1e-5);
}

#[test]
fn equilibria_are_followed_round_their_folds() {
    let quota = scanned(&open("gallery-quota", ""), "H", [1.0, 40.0]);
    assert_crossings(&quota, &[(fold(false, false), 25.0)], 1e-7);
    assert_eq!(
        quota.stretches.iter().map(|stretch| stretch.ruling).collect::<Vec<_>>(),
        [Ruling::DependsOnStart, Ruling::DiesOut]
    );
    assert_close(quota.stretches[0].span[1], 25.0, 1e-7);

    // The folds lie where r = 2u³/(1 + u²)² and K = 2u³/(u² - 1), which for K = 10 is at these u.
    let rate_at = |u: f64| 2.0 * u.powi(3) / (1.0 + u * u).powi(2);
    let wanted =
        [(fold(false, false), rate_at(1.137_805_201_613_904)), (fold(false, true), rate_at(4.781_283_795_978_256))];
    assert_crossings(&scanned(&open("gallery-budworm", ""), "r", [0.1, 1.0]), &wanted, 1e-6);
}

#[test]
fn cycles_are_followed_round_their_folds_and_through_their_doublings() {
    // The squared radius q of a cycle has m + q - q² = 0.
    let pair = of_text(
        "param m = -0.1\nq = (x - 3)^2 + (y - 3)^2\ng = m + q - q^2\nx' = g*(x - 3) - (y - 3)\ny' = g*(y - 3) + (x - 3)\nx(0) = 3.1\ny(0) = 3",
    );
    assert_crossings(
        &scanned(&pair, "m", [-0.5, 0.3]),
        &[(fold(true, true), -0.25), (CrossingKind::Hopf(true), 0.0)],
        1e-4,
    );

    // Pulses make Ricker's map, whose first three doublings are known.
    let ricker = of_text("param r = 1.5\nN' = 0*N\nevery 1: N = N*exp(r*(1 - N))\nN(0) = 0.5");
    let wanted = [2.0, 2.526_467_7, 2.656_351_3].map(|value| (CrossingKind::Flip(true), value));
    assert_crossings(&scanned(&ricker, "r", [1.0, 2.68]), &wanted, 1e-4);
}

#[test]
fn a_cycle_with_a_delay_doubles_between_the_runs_that_show_it() {
    let text = "constant tau = 13\nx' = 0.2*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x\nx(0) = 1.2";
    let found = scanned(&of_text(text), "tau", [12.0, 14.5]);
    let [flip] = found.crossings[..] else { panic!("{:?}", found.crossings) };
    assert_eq!(flip.change, CrossingKind::Flip(true));
    let period = |delay: f64| {
        let setup = setup(&changed(of_text(text), &format!("tau={delay}")));
        Outcomes::find(&setup, Effort::Full, &|| true).unwrap().describe(0).period.unwrap()
    };
    assert_close(period(flip.value + 0.1) / period(flip.value - 0.1), 2.0, 0.03);
}

#[test]
fn a_change_that_nothing_else_explains_is_bisected() {
    let shy_prey = of_text("param d = 0.7\nx' = x*(x - 0.2)*(1 - x) - x*y\ny' = y*(x - d)\nx(0) = 0.9\ny(0) = 0.05");
    // The cycle bursts on the two saddles. The value is from SciPy, by shooting from one to the other.
    let burst = CrossingKind::Fate(0, [Ruling::DiesOut, Ruling::DependsOnStart]);
    assert_crossings(
        &scanned(&shy_prey, "d", [0.4, 0.9]),
        &[(burst, 0.538_415_9), (CrossingKind::Hopf(false), 0.6)],
        1e-3,
    );
}

#[test]
fn a_scan_that_is_stopped_says_what_it_has_not_done() {
    let scenario = open("beddington", "");
    let stopped = scan(&setup(&scenario), sweep(&scenario, "k", [0.1, 10.0]), &[0], PLAN, &|| false);
    assert_eq!(stopped.unfinished, [Sought::Theorems, Sought::Invasions, Sought::Branches, Sought::Fates]);
}

#[test]
fn a_sweep_marks_what_fails() {
    let scenario = of_text("param r = 1\nx' = r*x - x^2*if(r < 1.5, 1, -1)\nx(0) = 0.5");
    let ends = own_ends(&setup(&scenario), sweep(&scenario, "r", [0.0, 2.0]), 3, Effort::Survey, &|| ());
    assert_eq!(
        ends.iter().map(|end| end.ranges.first().map(|range| range.high.round())).collect::<Vec<_>>(),
        [Some(0.0), Some(1.0), None]
    );
}

#[test]
fn every_branch_of_the_diagram_is_true_and_has_its_stability() {
    let scenario = open("gallery-endemic", "");
    let found = diagram(&scenario, Diagram::LongRun(sweep(&scenario, "p", [0.0, 1.0]))).long_run.unwrap();
    let mut counts = [0; 2];
    for branch in &found.branches {
        for point in &branch.points[..branch.points.len() - 1] {
            let [susceptible, infected] = [0, 1].map(|series| point.ranges[series].low);
            assert!((susceptible - if infected > 0.0 { 0.22 } else { 1.0 - point.value }).abs() < 1e-7, "{point:?}");
            assert!(
                point.is_stable == (infected > 0.0 || point.value > 0.78) || (point.value - 0.78).abs() < 1e-4,
                "{point:?}"
            );
            counts[usize::from(point.is_stable)] += 1;
        }
    }
    assert!(counts.iter().all(|count| *count > 20), "{counts:?}");
}

#[test]
fn the_borders_of_a_map_lie_on_the_thresholds() {
    let scenario = open("liu-beretta", "");
    let sweeps = [sweep(&scenario, "tau", [1.0, 10.0]), sweep(&scenario, "dj", [0.05, 0.5])];
    let map = diagram(&scenario, Diagram::Map(sweeps)).map.unwrap();
    let proved = map.proved.as_ref().unwrap().border(|fate| *fate == Fate::DiesOut);
    for lines in [map.rulings.border(|rulings| rulings[0] == Ruling::Persists), proved] {
        assert!(lines.len() == 1 && lines[0].len() > 50);
        for [across, up] in &lines[0] {
            // The border is within a cell of the grid, which is a 96th of the side.
            let [low, high] =
                [-1.0, 1.0].map(|side| sweeps[0].at(across + side / 96.0) * sweeps[1].at(up + side / 96.0));
            assert!((low..high).contains(&(1.5f64 * 2.6 / 3.6 / 0.5).ln()), "{across}, {up}");
        }
    }
}

#[test]
fn the_competition_map_has_four_outcomes() {
    let scenario = open("gallery-competition", "");
    let map =
        diagram(&scenario, Diagram::Map(["a12", "a21"].map(|name| sweep(&scenario, name, [0.0, 2.0])))).map.unwrap();
    let names = [[0.25, 0.25], [0.75, 0.25], [0.25, 0.75], [0.75, 0.75]]
        .map(|place| region_name(&scenario.model, &map.populations, map.rulings.class_at(place).unwrap(), &[true; 2]));
    assert_eq!(names, ["both persist", "only second species", "only first species", "depends on the start"]);
}

#[test]
fn equal_competitors_have_the_diagonal_between_their_basins() {
    let scenario = open("competition", "a12=1.5 a21=1.5 r2=1");
    let basins = findings(&scenario, Questions { plane: Some([0, 1]), ..Questions::default() }).basins.unwrap();
    assert!(!basins.is_slice);
    let border = basins.regions.border(|outcome| *outcome == 0).concat();
    assert!(border.len() > 100);
    for place in border {
        let [x, y] = basins.start(place);
        assert!((x - y).abs() < 0.016, "{x}, {y}");
    }
    let mut flow = Flow::new(&setup(&scenario), [0, 1], 0.0).unwrap();
    let separatrices = flow.separatrices([0.4, 0.4], [[0.0, 1.0]; 2]);
    assert!(
        separatrices.len() == 2
            && separatrices.iter().all(|line| line.len() > 100 && line.iter().all(|[x, y]| (x - y).abs() < 1e-6))
    );
}
