//! Every verdict and every bound, for random parameters, against a long run.

use crate::analysis::runs::Recorder;
use crate::analysis::system::System;
use crate::analysis::{Effort, TheoremReport};
use crate::language::{Fate, Side};
use crate::model::{Initial, InitialFormula, Settings, Shape, ShapeKind, builtin_ids};
use crate::scenario::{Scenario, presets};
use crate::testing::{of_text, open, setup};

/// Anywhere on the sliders, or within a factor of about 2 of the values `near`.
fn randomised(mut scenario: Scenario, near: Option<&Settings>, random: &mut fastrand::Rng) -> Scenario {
    let Scenario { model, settings, .. } = &mut scenario;
    let takes_seasons = !model.source.text.contains("steady()");
    for (index, (parameter, shape)) in model.parameters.iter().zip(&mut settings.parameters).enumerate() {
        let [low, high] = parameter.range;
        // The ends of a slider are where conditions are forgotten.
        let share = if random.u8(..30) == 0 { 0.0 } else { 0.03 + 0.97 * random.f64().powf(1.5) };
        let scaled =
            |near: &Settings| (near.parameters[index].mean() * (1.4 * random.f64() - 0.7).exp()).clamp(low, high);
        *shape = Shape::steady(near.map_or(low + share * (high - low), scaled));
        if takes_seasons && !parameter.fixed {
            *shape = shape.reshaped(ShapeKind::ALL[random.usize(..5)], 0.3 * random.f64(), 50.0);
        }
    }
    settings.initial.fill_with(|| Initial::throughout(InitialFormula::number(0.1 + 2.0 * random.f64())));
    (settings.until, settings.tolerance) = (900.0, 1e-5);
    scenario
}

/// How many claims were held against a run, or the first that the run contradicts.
fn try_claims(scenario: &Scenario) -> Result<usize, String> {
    let mut setup = setup(scenario);
    let run = setup.start().map_err(|fault| fault.message)?;
    let (model, report) = (&scenario.model, TheoremReport::new(&setup, &*run));
    if report.levels.is_empty() && report.verdicts.iter().all(|verdict| verdict.fate.is_none()) {
        return Ok(0);
    }
    let until = setup.settings.until.max(40.0 * run.longest_lag());
    setup.settings.until = until;
    let mut recorder = Recorder::new(&setup, setup.start().unwrap()).unwrap();
    recorder.proceed(|| true);
    let complaint = |what: String| {
        format!("{what}, for {:?}", scenario.settings.parameters.iter().map(Shape::text).collect::<Vec<_>>())
    };
    if let Some(failure) = recorder.failure {
        return Err(complaint(failure.message));
    }
    // The largest of `size` in the middle third of the run, and in the last.
    let peaks = |series: usize, size: &dyn Fn(f64) -> f64| {
        let points = recorder.recording.curve(series).iter();
        [1.0, 2.0].map(|third| {
            points
                .clone()
                .filter(|p| (p[0] / until * 3.0).floor().min(2.0) == third)
                .map(|p| size(p[1]))
                .fold(0.0, f64::max)
        })
    };
    let mut held = 0;
    for (population, fate) in
        model.populations.iter().zip(&report.verdicts).filter_map(|(p, verdict)| Some((p, verdict.fate?)))
    {
        let [before, after] = population
            .variables
            .iter()
            .map(|series| peaks(*series, &|x| x))
            .fold([0.0; 2], |a, b| [a[0] + b[0], a[1] + b[1]]);
        let is_contradicted = match fate {
            Fate::Persists => after <= 1e-3 * before && after < 1e-9,
            Fate::DiesOut => after > 0.99 * before && after > 1e-9,
        };
        if is_contradicted {
            return Err(complaint(format!(
                "the {} {}, but went from {before:e} to {after:e}",
                population.name,
                fate.verb(false)
            )));
        }
        held += 1;
    }
    for level in &report.levels {
        let [before, after] = peaks(level.series, &|x| match level.side {
            Side::Below => x - level.value.number,
            Side::Above => level.value.number - x,
            Side::At => (x - level.value.number).abs(),
        });
        // A run may still be on its way in.
        if after > 1e-3 * level.value.number.abs() + 1e-9 && after > 0.9 * before {
            return Err(complaint(format!(
                "{} ends {after:e} off its bound {}",
                model.series[level.series].name, level.words
            )));
        }
        held += 1;
    }
    Ok(held)
}

/// Half of the draws are near the presets of the model `id`, where the regimes meet.
fn try_many(id: &str, scenario: &Scenario) -> Result<usize, String> {
    let mut random = fastrand::Rng::with_seed(8);
    let own =
        presets().iter().map(|preset| preset.load().unwrap()).filter(|preset| preset.model_id.as_deref() == Some(id));
    let centres: Vec<Settings> = own.map(|preset| preset.settings).collect();
    let near = |draw: usize| draw.is_multiple_of(2).then(|| &centres[draw / 2 % centres.len()]);
    // Three species have a large space of parameters, and cheap runs.
    let draws = if id == "lai-zhang" { 1000 } else { 80 };
    (0..draws).map(|draw| try_claims_patiently(randomised(scenario.clone(), near(draw), &mut random))).sum()
}

/// After an outbreak, a slow supply can leave a trough that outlasts the run.
fn try_claims_patiently(mut scenario: Scenario) -> Result<usize, String> {
    match try_claims(&scenario) {
        Err(complaint) if complaint.contains("persists, but") => {
            scenario.settings.until *= 30.0;
            try_claims(&scenario)
        }
        answer => answer,
    }
}

#[test]
fn no_long_run_contradicts_a_verdict_or_a_bound() {
    for id in builtin_ids().filter(|id| !open(id, "").model.theorems.is_empty()) {
        let held = try_many(id, &open(id, "")).unwrap_or_else(|complaint| panic!("{id}: {complaint}"));
        assert!(held > 30, "{id}: only {held} claims were tried");
    }
}

#[test]
fn the_same_test_catches_the_printed_condition_of_lai_and_zhang() {
    let text = open("lai-zhang", "").model.source.text.clone();
    let printed = "y_lower = (e3*m1*s - (a3 + e3*d1)*(c1 + s))/(e1*(a3 + e3*d1))\ns = 1/e1 + 1/e2";
    let lines = text
        .lines()
        .filter(|line| !line.starts_with("bound"))
        .map(|line| if line.starts_with("y_lower =") { printed } else { line });
    let complaint = try_many("lai-zhang", &of_text(&lines.collect::<Vec<_>>().join("\n"))).unwrap_err();
    assert!(complaint.starts_with("the intraguild prey persists, but"), "{complaint}");
}

#[test]
fn the_same_test_catches_a_bound_that_is_too_tight() {
    let text = open("zhu2015", "").model.source.text.replace("bound Q <= b/c", "bound Q <= 0.9*b/c");
    assert!(try_many("zhu2015", &of_text(&text)).unwrap_err().starts_with("Q ends"));
}

/// The growth of a population in a run from a tiny start, up to when it stops being rare.
fn growth_from_few(scenario: &Scenario, population: usize, head_start: f64) -> f64 {
    let (mut setup, states) = (setup(scenario), scenario.model.states_of(population));
    // The others take up what it leaves of a conserved total.
    let system = System::new(&setup).unwrap();
    let mut alone = system.run(&system.setup.program, &system.start_without(&system.own_start, &states), 1e-5).unwrap();
    let mut others = system.start_without(&system.own_start, &states).state;
    while alone.time() < head_start {
        alone.advance().unwrap();
        others = alone.state().to_vec();
    }
    for (state, other) in others.into_iter().enumerate() {
        let start = if states.contains(&state) { 1e-140 } else { other };
        setup.settings.initial[state] = Initial::throughout(InitialFormula::number(start));
    }
    setup.settings.until = 900f64.max(40.0 * setup.start().unwrap().longest_lag());
    let mut run = setup.start().unwrap();
    let mut sizes = vec![(0.0, 1e-140)];
    while !run.is_done() && (1e-270..1e-20).contains(&sizes[sizes.len() - 1].1) {
        run.advance().unwrap();
        sizes.push((run.time(), states.iter().map(|state| run.state()[*state]).sum::<f64>()));
    }
    // The others need the first part of the run to settle.
    let (from, before) = sizes[sizes.partition_point(|(time, _)| *time < run.time() / 3.0) - 1];
    (sizes[sizes.len() - 1].1 / before).ln() / (run.time() - from)
}

#[test]
fn growth_when_rare_agrees_with_the_theorems_and_with_a_run_from_few() {
    for id in builtin_ids() {
        let mut random = fastrand::Rng::with_seed(10);
        let mut compared = 0;
        // Space and many populations cost a hundred times as much.
        let model = open(id, "").model;
        let is_costly = model.space.is_some() || model.populations.len() > 3;
        let (draws, effort) = if is_costly { (6, Effort::Glance) } else { (30, Effort::Survey) };
        for _ in 0..draws {
            let scenario = randomised(open(id, ""), None, &mut random);
            let values = scenario.settings.parameters.iter().map(Shape::text).collect::<Vec<_>>();
            let simulation = scenario.start().unwrap().finish().with_invasions(effort, || true);
            for (population, verdict) in simulation.report.verdicts.iter().enumerate() {
                let invasion = simulation.invasion(population).unwrap();
                let Some((rate, grows)) =
                    invasion.growth.as_ref().ok().and_then(|growth| Some((growth.rate, growth.grows()?)))
                else {
                    continue;
                };
                assert!(
                    verdict.fate.is_none_or(|fate| (fate == Fate::Persists) == grows),
                    "{id}: {rate} for {values:?}"
                );
                assert!(
                    invasion.reproduction_number.is_none_or(|number| (number > 1.0) == grows),
                    "{id}: {invasion:?} for {values:?}"
                );
                if rate.abs() > 0.02 && simulation.report.obstacle.is_none() {
                    // Others who settle slowly need a head start.
                    let agrees = |head_start: f64| (growth_from_few(&scenario, population, head_start) > 0.0) == grows;
                    assert!(agrees(0.0) || agrees(20_000.0), "{id}: {rate} for {values:?}");
                    compared += 1;
                }
                if let ("lu2018", Some(exact), None) = (id, invasion.reproduction_number, &simulation.report.obstacle) {
                    let [lower, upper] =
                        [0, 1].map(|theorem| simulation.report.theorems[theorem][0].sides.unwrap()[0].number);
                    assert!(
                        lower <= 1.001 * exact && exact <= 1.001 * upper,
                        "{lower}, {exact}, {upper} for {values:?}"
                    );
                }
            }
        }
        // Under a fixed quota there is no rate to compare.
        assert!(compared >= draws / 3 || id == "quota", "{id}: only {compared} were compared");
    }
}
