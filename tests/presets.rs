//! Every preset does what its title and its notes say.
#![allow(clippy::unwrap_used)]

mod common;

use std::f64::consts::PI;

use common::{Folder, column};

/// For each population in order: the theorem's verdict, then what the run shows.
/// P persists, D dies out, and ? is undecided or unclear. Last, a variable and how it ends.
const PROMISES: [(&str, &str, &str); 70] = [
    ("lu2018-fig1", "PP", "y cycles"),
    ("lu2018-fig2", "?D", "x cycles"),
    ("lu2018-late-maturity", "DD", "x cycles"),
    ("lu2018-two-seasons", "PP", "y cycles"),
    ("lu2018-short-season", "?P", "y cycles"),
    ("lu2018-worsening-habitat", "DD", "x settles"),
    ("beddington-steady", "PP", "y settles"),
    ("beddington-cycles", "PP", "y cycles"),
    ("beddington-dies-out", "DD", "x settles"),
    ("liu-beretta-steady", "PP", "y settles"),
    ("liu-beretta-cycles", "PP", "y cycles"),
    ("liu-beretta-dies-out", "DD", "x settles"),
    ("song-chen-persists", "PP", "x settles"),
    ("song-chen-dies-out", "DD", "x vanishes"),
    ("aiello-freedman-persists", "PP", "x1 settles"),
    ("aiello-freedman-wu-persists", "PP", "x1 settles"),
    ("aiello-freedman-wu-negative", "PP", "x2 settles"),
    ("chen-stages-persists", "PP", "xi settles"),
    ("chen-stages-dies-out", "DD", "xi vanishes"),
    ("chen-stages-seasonal", "?P", "xm cycles"),
    ("lai-zhang-fig1a", "PP DD ?P", "z settles"),
    ("lai-zhang-fig1b", "PP ?P DD", "y settles"),
    ("lai-zhang-fig1c", "PP PP PP", "z settles"),
    ("lai-zhang-cycles", "?P ?P ?P", "z cycles"),
    ("lai-zhang-misprint", "PP ?D ?P", "y vanishes"),
    ("wang-feng-eradicated", "DD PP", "y2 cycles"),
    ("wang-feng-persists", "PP PP", "x cycles"),
    ("wang-feng-two-fates", "?P PP", "x cycles"),
    ("wang-feng-small-outbreak", "?D PP", "x vanishes"),
    ("wang-feng-misprint", "PP PP", "x cycles"),
    ("zhu2015-example", "PP", "P cycles"),
    ("zhu2015-steady", "PP", "P settles"),
    ("zhu2015-dies-out", "DD", "Q settles"),
    ("zhu2015-misprint", "DD", "P vanishes"),
    ("gallery-logistic", "?P", "N settles 100"),
    ("gallery-holling", "?P", "x settles 5"),
    ("gallery-harvest", "PP", "N settles 7.5"),
    ("gallery-lotka-volterra", "PP PP", "y cycles"),
    ("gallery-competition", "PP PP", "y settles"),
    ("gallery-rosenzweig-macarthur", "PP", "x settles 1"),
    ("gallery-hutchinson", "PP", "N settles 1"),
    ("gallery-blowflies", "PP", "N cycles"),
    ("gallery-food-chain", "?P", "x cycles"),
    ("gallery-stages-harvest", "PP", "A settles"),
    ("gallery-stages-birth-pulses", "PP", "A cycles"),
    ("gallery-stages-two-patches", "?P", "A2 settles"),
    ("gallery-stages-cannibalism", "PP", "A settles 3.25"),
    ("gallery-stages-competition", "PP PP", "y settles"),
    ("gallery-stages-two-delays", "?P", "A settles 1.4375"),
    ("gallery-stages-disease", "PP", "S settles 1.4"),
    ("gallery-allee", "?P", "N settles 1000"),
    ("gallery-quota", "?P", "N settles 72.36"),
    ("gallery-budworm", "?P", "u settles 0.557"),
    ("gallery-epidemic", "?D", "S settles 0.0588"),
    ("gallery-endemic", "?P", "S settles 0.22"),
    ("gallery-three-in-turn", "?? ?? ?P", "says: All come and go"),
    ("gallery-chemostat", "?P ?D", "S settles 0.18"),
    ("book-many-competitors", "?P ?P ?P ?P", "N[4] cycles"),
    ("book-diffusion", "?P", "A settles 0.07735"),
    ("book-diffusion-delay", "PP", "u settles"),
    ("book-cross-diffusion", "?P ?P", "v settles"),
    ("book-discrete-sir", "?P", "I settles 0.02535"),
    ("book-pulse-vaccination", "DD", "I vanishes"),
    ("gallery-ricker", "?P", "N settles 1"),
    ("gallery-nicholson-bailey", "?P ?P", "H settles 22.56"),
    ("gallery-leslie", "??", "n[3] vanishes"),
    ("gallery-reserve", "PP", "u settles 0.5673"),
    ("gallery-invasion-wave", "?P", "u settles 1"),
    ("gallery-turing", "?P ?P", "u settles"),
    ("lu2018-reserve", "?P", "y cycles"),
];

/// These have values at whole times only.
const IN_GENERATIONS: [&str; 4] = ["book-discrete-sir", "gallery-ricker", "gallery-nicholson-bailey", "gallery-leslie"];

fn fates(folder: &Folder, scenario: &str) -> String {
    let letter = |word: &serde_json::Value| match word.as_str().unwrap() {
        "persists" => 'P',
        "dies_out" => 'D',
        _ => '?',
    };
    let report = folder.json(&format!("check {scenario} --json"));
    let populations = report["populations"].as_array().unwrap().iter();
    populations.map(|p| format!("{}{}", letter(&p["theorem"]), letter(&p["observed"]))).collect::<Vec<_>>().join(" ")
}

/// The least and the most of a variable in the long run.
fn late_range(folder: &Folder, scenario: &str, variable: &str) -> [f64; 2] {
    let spacing = if IN_GENERATIONS.iter().any(|id| scenario.starts_with(id)) { 1.0 } else { 0.13 };
    let values = column(&folder.out(&format!("run {scenario} --until 6000 --every {spacing}")), variable);
    values[values.len() * 9 / 10..].iter().fold([f64::MAX, 0.0], |[low, high], value| [value.min(low), value.max(high)])
}

/// `ending` is a variable, how it ends, and perhaps at what level. Where no long run shows it, it is what `check` says.
fn assert_promise(folder: &Folder, scenario: &str, promised: &str, ending: &str) {
    assert_eq!(fates(folder, scenario), promised, "{scenario}");
    if let Some(words) = ending.strip_prefix("says: ") {
        return assert!(folder.out(&format!("check {scenario}")).contains(words), "{scenario}");
    }
    let words: Vec<&str> = ending.split(' ').collect();
    let [low, high] = late_range(folder, scenario, words[0]);
    let shown = match high {
        _ if high < 1e-20 => "vanishes",
        _ if low > 1e20 => "grows",
        _ if high < 1.001 * low => "settles",
        _ if high > 1.1 * low => "cycles",
        _ => "wavers",
    };
    let is_at_level = words.get(2).is_none_or(|level| (high / level.parse::<f64>().unwrap() - 1.0).abs() < 1e-3);
    assert!(shown == words[1] && is_at_level, "{scenario}: not {ending}, but between {low} and {high}");
}

#[test]
fn each_gives_the_outcome_in_its_title() {
    let folder = Folder::new();
    PROMISES.into_iter().for_each(|(id, promised, ending)| assert_promise(&folder, id, promised, ending));
}

#[test]
fn each_step_of_a_lesson_gives_what_its_notes_say() {
    let folder = Folder::new();
    for (id, ..) in PROMISES {
        let steps = include_str!("lessons.txt").lines().filter_map(|line| line.strip_prefix(&format!("{id} ")));
        let steps: Vec<(&str, &str)> = steps.map(|step| step.split_once(": ").unwrap()).collect();
        for (number, promise) in &steps {
            let (promised, ending) = promise.split_once(", ").unwrap();
            assert_promise(&folder, &format!("{id} --step {number}"), promised, ending);
        }
        let beyond = folder.run(&format!("check {id} --step 99")).err;
        assert!(!steps.is_empty() && beyond.contains(&format!("it has {}\n", steps.len())), "{id}: {beyond}");
    }
}

#[test]
fn the_numbers_and_comparisons_in_the_notes_are_true() {
    let folder = Folder::new();
    let quantity = |scenario: &str, name: &str| {
        folder.json(&format!("check {scenario} --json"))["quantities"][name].as_f64().unwrap()
    };
    let at =
        |scenario: &str, variable: &str, t: f64| column(&folder.out(&format!("run {scenario} --at {t}")), variable)[0];
    for (scenario, range, kind, stated) in [
        ("liu-beretta-dies-out", "tau=50..120", "invasion", &["77"][..]),
        ("zhu2015-example", "tau=0.5..12", "hopf", &["1.27", "4.41"]),
        ("zhu2015-example", "tau=0.5..12", "invasion", &["9.21"]),
        ("zhu2015-misprint", "tau=3..12", "invasion", &["4.97"]),
        ("wang-feng-eradicated", "tau=0.5..6", "theorem", &["0.931", "5.296"]),
        ("gallery-allee", "E=0..0.15", "fold", &["0.08"]),
        ("gallery-quota", "H=1..40", "fold", &["25"]),
        ("gallery-budworm", "r=0.1..1", "fold", &["0.38", "0.56"]),
        ("gallery-endemic", "p=0..1", "invasion", &["0.78"]),
        ("gallery-three-in-turn", "b=1.02..2", "hopf", &["1.2"]),
    ] {
        let found = folder.json(&format!("threshold {scenario} --vary {range} --seconds 600 --json"));
        let values = found["crossings"].as_array().unwrap().iter().filter(|crossing| crossing["kind"] == kind);
        let digits = stated[0].split_once('.').map_or(0, |(_, decimals)| decimals.len());
        assert_eq!(
            values.map(|crossing| format!("{:.digits$}", crossing["value"].as_f64().unwrap())).collect::<Vec<_>>(),
            stated
        );
    }
    for (scenario, why) in [
        ("gallery-allee --step 2", "Below 400 it"),
        ("gallery-quota", "Below 27.64 it"),
        ("gallery-three-in-turn", "Each is ousted"),
    ] {
        assert!(
            folder.json(&format!("check {scenario} --json"))["why"].as_str().unwrap().starts_with(why),
            "{scenario}"
        );
    }
    let outbreaks = [1, 2, 3].map(|step| at(&format!("gallery-budworm --step {step}"), "u", 80.0) > 5.0);
    assert_eq!(outbreaks, [true, true, false]);
    assert!(at("gallery-chemostat", "y", 8.0) > 2.0 * at("gallery-chemostat", "x", 8.0));
    assert_eq!(format!("{:.2}", quantity("aiello-freedman-persists", "tau_best")), "1.84");
    for (scenario, range, stated) in
        [("gallery-rosenzweig-macarthur", "K=1.5..5", 3.0), ("gallery-hutchinson", "tau=0.5..3", 1.57)]
    {
        let found = folder.json(&format!("threshold {scenario} --vary {range} --seconds 600 --json"));
        assert!(
            found["crossings"][0]["kind"] == "hopf"
                && (found["crossings"][0]["value"].as_f64().unwrap() - stated).abs() < 1e-3
        );
    }
    assert!(column(&folder.out("run gallery-hutchinson --step 1"), "N").iter().all(|level| *level < 1.0 + 1e-6));
    for (step, years_differ) in [("", false), ("--step 1", true)] {
        let [one, next] = [200.0, 201.0].map(|t| at(&format!("gallery-stages-birth-pulses {step}"), "A", t));
        assert_eq!((one / next - 1.0).abs() > 0.01, years_differ);
    }
    let [near, far] = ["", "--init x=0.801"]
        .map(|start| column(&folder.out(&format!("run gallery-food-chain --until 3000 {start}")), "x"));
    assert!(near.iter().zip(far).any(|(a, b)| (a - b).abs() > 0.5));
    assert_eq!(format!("{:.4}", quantity("wang-feng-misprint", "y2_integral")), "2.8245");
    assert!(late_range(&folder, "aiello-freedman-persists --step 1", "x2")[1] < 0.2);
    assert!(late_range(&folder, "wang-feng-misprint", "x")[1] < 0.1);
    assert!((at("beddington-steady --step 2", "x", 500.0) - 3.0).abs() < 1e-6);
    assert!((at("zhu2015-dies-out", "Q", 3000.0) - 5.0 / 0.6).abs() < 1e-6);
    assert!(at("song-chen-persists --step 1", "x", 20.0) < at("song-chen-persists", "x", 20.0));
    assert!(at("song-chen-dies-out --step 1", "x", 50.0) > 10.0 * at("song-chen-dies-out", "x", 50.0));
    let gap = |scenario: &str| quantity(scenario, "x2_upper") - quantity(scenario, "x2_lower");
    assert!(gap("aiello-freedman-wu-persists --step 1") < 0.2 * gap("aiello-freedman-wu-persists"));
    assert!(
        column(&folder.out("run aiello-freedman-wu-negative --step 1"), "x1").iter().all(|juveniles| *juveniles > 0.0)
    );
    let [inside, outside] =
        ["", "--init x=4 --init y=1"].map(|start| late_range(&folder, &format!("beddington-cycles {start}"), "y"));
    assert!((inside[1] / outside[1] - 1.0).abs() < 1e-3);
    for id in ["lu2018-fig2", "lu2018-short-season"] {
        assert_eq!(quantity(id, "R_lower"), 0.0);
    }
    assert!(folder.json("check lai-zhang-fig1a --json")["populations"][2]["growth_when_rare"].as_f64().unwrap() > 0.0);
}

/// The thresholds are closed forms, or come from separate computations with NumPy and SciPy.
#[test]
fn the_thresholds_in_the_lessons_on_generations_members_and_space_are_true() {
    let folder = Folder::new();
    for (scenario, range, kind, stated) in [
        ("book-diffusion", "DA=0.1..10", "invasion", &[2.9936][..]),
        ("book-diffusion-delay", "Dj=0..5", "invasion", &[2.2712]),
        ("book-pulse-vaccination", "T=2..50", "invasion", &[18.611]),
        ("gallery-ricker", "r=1..2.6", "flip", &[2.0, 2.5265]),
        ("gallery-nicholson-bailey", "c=0.012..0.08", "hopf", &[0.01436]),
        ("gallery-nicholson-bailey", "c=0.02..0.08", "invasion", &[0.05]),
        ("gallery-reserve", "L=0.5..12", "invasion", &[PI]),
        ("gallery-reserve --step 3", "L=0.5..12", "invasion", &[PI * 5f64.sqrt()]),
        ("lu2018-reserve", "L=2..8", "invasion", &[3.6557]),
    ] {
        let found = folder.json(&format!("threshold {scenario} --vary {range} --seconds 600 --json"));
        let of_kind = found["crossings"].as_array().unwrap().iter().filter(|crossing| crossing["kind"] == kind);
        let values: Vec<f64> = of_kind.map(|crossing| crossing["value"].as_f64().unwrap()).collect();
        let agree = values.iter().zip(stated).all(|(value, stated)| (value / stated - 1.0).abs() < 2e-3);
        assert!(values.len() == stated.len() && agree, "{scenario}, {range}: {values:?}");
    }
}

#[test]
fn the_lessons_on_generations_and_members_show_what_they_say() {
    let folder = Folder::new();
    let run = |scenario: &str, variable: &str| column(&folder.out(&format!("run {scenario}")), variable);
    for (step, period) in [(1, Some(2)), (2, Some(4)), (3, None), (4, Some(3))] {
        let late = run(&format!("gallery-ricker --step {step} --until 900 --every 1"), "N").split_off(800);
        assert_eq!((1..100).find(|lag| (late[*lag] - late[0]).abs() < 1e-9), period);
    }
    for (step, factor) in [("", 0.970037), ("--step 1", 0.98836), ("--step 2", 1.061892), ("--step 3", 1.061892)] {
        let adults = run(&format!("gallery-leslie {step} --at 24,25"), "n[3]");
        assert!((adults[1] / adults[0] - factor).abs() < 1e-5, "{step}: {adults:?}");
    }
    let hosts = run("gallery-nicholson-bailey --step 2", "H");
    let peaks: Vec<f64> = hosts.windows(3).filter(|h| h[1] > h[0].max(h[2])).map(|h| h[1]).collect();
    assert!(peaks.len() >= 3 && peaks.is_sorted(), "{peaks:?}");

    let levels =
        |step: &str| [1, 2, 3, 4].map(|i| run(&format!("book-many-competitors {step} --at 60"), &format!("N[{i}]"))[0]);
    let (at_first, without_the_first) = (levels(""), levels("--step 3"));
    assert!(at_first.is_sorted_by(|quicker, slower| quicker > slower));
    assert!((1..4).all(|species| without_the_first[species] > at_first[species]));
}

#[test]
fn the_lessons_on_space_show_what_they_say() {
    let folder = Folder::new();
    let profile = |scenario: &str, t: u32, length: f64, variable: &str| {
        let places: Vec<String> = (0..=120).map(|point| (length * f64::from(point) / 120.0).to_string()).collect();
        column(&folder.out(&format!("run {scenario} --at {t} --where {}", places.join(","))), variable)
    };
    // A patch is a stretch that stands well above the lowest level.
    let patches = |values: Vec<f64>| {
        let lowest = values.iter().copied().fold(f64::MAX, f64::min);
        let is_high: Vec<bool> = values.iter().map(|value| *value > 1.8 * lowest).collect();
        is_high.chunk_by(|a, b| a == b).filter(|stretch| stretch[0]).count()
    };
    for (scenario, t, length, count) in [
        ("book-cross-diffusion", 80, 6.0, 3..=4),
        ("book-cross-diffusion --step 1", 80, 6.0, 0..=0),
        ("book-cross-diffusion --step 2", 80, 6.0, 0..=0),
        ("gallery-turing", 120, 15.0, 4..=5),
        ("gallery-turing --step 1", 120, 15.0, 0..=0),
        ("gallery-turing --step 2", 120, 7.5, 2..=3),
        ("gallery-turing --step 3", 120, 1.0, 0..=0),
    ] {
        let found = patches(profile(scenario, t, length, "u"));
        assert!(count.contains(&found), "{scenario}: {found}");
    }
    let [staying, restless] = ["", "--step 2"].map(|step| profile(&format!("book-diffusion {step}"), 60, 10.0, "A"));
    assert!(staying[120] < 1e-3 * staying[0] && restless[120] > 0.3 * restless[0]);

    for (step, speed) in [("", 1.0), ("--step 1", 2.0), ("--step 2", 0.5), ("--step 3", 1.0)] {
        let report = folder.json(&format!("check gallery-invasion-wave {step} --json"));
        assert!((report["populations"][0]["spread"].as_f64().unwrap() / speed - 1.0).abs() < 0.01, "{step}");
    }
}

#[test]
fn every_file_is_bundled_and_has_a_promise() {
    let stems = |folder: &str| {
        let files = std::fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let mut stems: Vec<String> =
            files.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into()).collect();
        stems.sort();
        stems
    };
    let mut promised: Vec<&str> = PROMISES.iter().map(|promise| promise.0).collect();
    promised.sort_unstable();
    assert_eq!(stems("presets"), promised);
    let list = Folder::new().out("list");
    for id in [stems("presets"), stems("assets/models")].concat() {
        let count = list
            .lines()
            .filter(|line| line.strip_prefix(&format!("{id}\t")).is_some_and(|title| !title.is_empty()))
            .count();
        assert_eq!(count, 1, "{id}: a new file is bundled only once something in src has changed");
    }
}

#[test]
fn the_default_tolerance_is_right_to_1e_4() {
    let folder = Folder::new();
    for (id, ..) in PROMISES {
        let (usual, tight) = (folder.out(&format!("run {id}")), folder.out(&format!("run {id} --tol 1e-12")));
        for name in usual.lines().next().unwrap().split(',') {
            for (got, wanted) in column(&usual, name).into_iter().zip(column(&tight, name)) {
                assert!((got - wanted).abs() <= 1e-4 * wanted.abs(), "{id}, {name}: {got}, not {wanted}");
            }
        }
    }
}

#[test]
fn what_the_notes_invite_works() {
    let folder = Folder::new();
    for (scenario, promised) in [
        ("wang-feng-eradicated --set tau=0.93", "DD PP"),
        ("wang-feng-eradicated --set tau=0.932", "?D PP"),
        ("wang-feng-persists --set tau=5.3", "PP PP"),
        ("wang-feng-persists --set tau=5.29", "?P PP"),
        ("zhu2015-as-printed --set tau=6 --until 200", "DD"),
    ] {
        assert_eq!(fates(&folder, scenario), promised, "{scenario}");
    }
    assert!(column(&folder.out("run aiello-freedman-wu-negative"), "x1").iter().any(|juveniles| *juveniles < -0.1));
    let assumptions = &folder.json("check aiello-freedman-wu-negative --json")["assumptions"];
    assert!(assumptions.as_array().unwrap().iter().all(|assumption| assumption["met"] == true));
}
