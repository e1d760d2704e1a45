use crate::analysis::{Checked, TheoremReport};
use crate::language::Fate;
use crate::scenario::Scenario;
use crate::testing::{assert_close, open, setup};

fn report(scenario: &Scenario) -> TheoremReport {
    let setup = setup(scenario);
    TheoremReport::new(&setup, &*setup.start().unwrap())
}

fn quantity(scenario: &Scenario, name: &str) -> f64 {
    let found =
        report(scenario).quantities.into_iter().find(|(index, _)| scenario.model.quantities[*index].name == name);
    found.unwrap().1.unwrap_or_else(|| panic!("{name} has no value")).number
}

#[test]
fn a_theorem_steps_back_with_its_reason() {
    for (id, changes, reason) in [
        ("lu2018", "n=2+t/1000", "n is unbounded"),
        ("lu2018", "k2=1+2*sin(t)", "k2 goes negative, down to −1"),
        ("lu2018", "b=0.8-exp(-t)", "b goes negative"),
        ("lu2018", "n=3+sin(ln(9+t))+sin(2*ln(9+t))", "cannot be judged"),
        ("lu2018", "mu=0", "positive means"),
        ("lu2018", "y(0)=0", "the predator starts at 0"),
        ("lu2018", "x(0)=1+t", "x starts below 0"),
        ("lu2018", "n=0.573+exp(-t)", "too close to tell"),
        ("beddington", "x(0)=0", "x starts at 0"),
        ("beddington", "c.amplitude=0.1", "c varies in time"),
        ("beddington", "d=0", "d does not stay above 0"),
        ("wang-feng", "l=1.5", "l = 1.5 is not ≤ 1"),
    ] {
        let report = report(&open(id, changes));
        let verdict = &report.verdicts[0];
        assert!(
            verdict.fate.is_none() && verdict.grounds.in_full().to_string().contains(reason),
            "{changes}: {}",
            verdict.grounds.in_full()
        );
        assert!(report.obstacle.is_none() || report.levels.is_empty());
    }
    assert_eq!(report(&open("beddington", "c.amplitude=0")).verdicts[0].fate, Some(Fate::Persists));
}

#[test]
fn each_figure_of_lu_breaks_one_assumption() {
    let met = |id: &str| {
        report(&open(id, "")).assumptions.iter().map(|checked| Checked::all(checked).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!((met("lu2018-fig1"), met("lu2018-fig2")), (vec![true, true, false], vec![false, true, true]));
}

#[test]
fn only_a_free_formula_gives_estimates() {
    let is_estimated = |changes: &str| report(&open("lu2018", changes)).theorems[0][0].sides.unwrap()[0].is_estimate();
    assert!(!is_estimated("mu.on=0.7 b.to=0.5 n.amplitude2=0.3"));
    assert!(is_estimated("b=1+sin(t)^2"));
}

#[test]
fn the_pest_free_integral_matches_its_closed_form() {
    let mut random = fastrand::Rng::with_seed(7);
    for draw in 0..60 {
        let [r1, d, r2, tau] = [1.0, 1.0, 1.0, 8.0].map(|most| most * 10f64.powf(-2.3 * random.f64()));
        let [delta1, delta2, l, u1, u2] =
            [0, 1, 2, 3, 4].map(|i| if draw % 9 == i { [0.0, 0.0, 1.0, 0.0, 0.0][i] } else { random.f64() });
        let changes = format!("r1={r1} d={d} r2={r2} tau={tau} delta1={delta1} delta2={delta2} l={l} u1={u1} u2={u2}");
        let (k, decay) = (r1 + d, |rate: f64, share: f64| (-rate * share * tau).exp());
        let (g, y) = (d / (k - r2), u1 / (1.0 - (1.0 - delta1) * decay(k, 1.0)));
        let released = (u2 + g * u1) * (1.0 - delta2 * decay(r2, l) - (1.0 - delta2) * decay(r2, 1.0));
        let exact = (released + g * y * (delta2 - delta1) * (1.0 - decay(r2, 1.0)) * decay(k, l))
            / (r2 * (1.0 - (1.0 - delta2) * decay(r2, 1.0)))
            - g * y * (1.0 - delta1 * decay(k, l) - (1.0 - delta1) * decay(k, 1.0)) / k;
        assert_close(quantity(&open("wang-feng", &changes), "y2_integral"), exact, 1e-6);
    }
    assert_eq!(quantity(&open("wang-feng", "u1=0 u2=0"), "y2_integral"), 0.0);
}

#[test]
fn averages_without_a_population_hold_in_any_surroundings() {
    for (supply, accuracy) in [("2+sin(t)", 1e-7), ("2+sin(t)+sin(sqrt(2)*t)", 1e-3), ("2+9*exp(-t)", 1e-3)] {
        let text = format!("{}\nprey_mean = mean(x, without predator)", open("lu2018", "").model.source.text);
        let scenario = crate::testing::changed(crate::testing::of_text(&text), &format!("lambda={supply}"));
        assert_close(quantity(&scenario, "prey_mean"), 4.0, accuracy);
    }
}

#[test]
fn the_equilibrium_with_a_moving_delay_is_where_the_run_ends() {
    let scenario = open("aiello-freedman-wu", "");
    let end = crate::testing::rows(&scenario, &[400.0]).unwrap().remove(0);
    assert_close(quantity(&scenario, "z_rest"), end[0] + end[1], 1e-6);
    assert_close(quantity(&scenario, "tau_rest"), end[2], 1e-6);
}

#[test]
fn a_theorem_steps_back_from_equations_that_it_was_not_proved_for() {
    let fate =
        |text: &str| crate::scenario::Scenario::of_text(text).unwrap().simulation().unwrap().report.verdicts[1].fate;
    let text = crate::model::builtin("lotka-volterra").unwrap().source.text.clone();
    let harvested = text.replace("- d*y", "- d*y - 3*x*y");
    assert_eq!(fate(&harvested), None);
    assert_eq!(fate(&format!("{text}\nevery 1: y = 0")), None);
    for vouched in [text.replace("r = 1 ", "r = 2 ").replace("*x - a", " * x-a"), harvested.replace("Classics", "Mine")]
    {
        assert_eq!(fate(&vouched), Some(Fate::Persists));
    }
    for id in crate::model::builtin_ids() {
        assert!(!crate::model::builtin(id).unwrap().has_borrowed_theorems(), "{id}");
    }
}
