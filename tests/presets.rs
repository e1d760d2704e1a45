//! Every preset does what its title and its notes say.
#![allow(clippy::unwrap_used)]

mod common;

use common::{Folder, column};

/// For each population in order: the theorem's verdict, then what the run shows.
/// P persists, D dies out, and ? is undecided or unclear. Last, a variable and how it ends.
const PROMISES: [(&str, &str, &str); 34] = [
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
];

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

#[test]
fn each_gives_the_outcome_in_its_title() {
    let folder = Folder::new();
    for (id, promised, ending) in PROMISES {
        assert_eq!(fates(&folder, id), promised, "{id}");
        let (variable, promised) = ending.split_once(' ').unwrap();
        let values = column(&folder.out(&format!("run {id} --until 6000 --every 0.13")), variable);
        let late = &values[values.len() * 9 / 10..];
        let (low, high) = (late.iter().copied().fold(f64::MAX, f64::min), late.iter().copied().fold(0.0, f64::max));
        let shown = match high {
            _ if high < 1e-20 => "vanishes",
            _ if high < 1.001 * low => "settles",
            _ if high > 1.1 * low => "cycles",
            _ => "wavers",
        };
        assert_eq!(shown, promised, "{id}: {variable} ends between {low} and {high}");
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
        ("lu2018-fig1 --set dj=0.5", "?P"),
        ("lu2018-fig2 --set tau=3", "DD"),
        ("lu2018-short-season --set n.share=0.02", "?D"),
        ("lu2018-worsening-habitat --until 100", "DP"),
        ("wang-feng-two-fates --init x=0.1", "?D PP"),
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
