//! Generations, members and space on the command line, against closed forms.
#![allow(clippy::unwrap_used)]

#[path = "../common/mod.rs"]
mod common;
mod generations;
mod members;
mod space;
mod space_in_the_long_run;

use common::{Folder, column};
use serde_json::Value;

/// A folder that holds the model `m.model`, whose lines are given with semicolons between them.
fn with_model(lines: &str) -> Folder {
    let folder = Folder::new();
    folder.write("m.model", lines.replace("; ", "\n"));
    folder
}

/// One column of `run`.
fn run(lines: &str, options: &str, name: &str) -> Vec<f64> {
    column(&with_model(lines).out(&format!("run m.model {options}")), name)
}

fn json(lines: &str, command: &str) -> Value {
    with_model(lines).json(&format!("{command} m.model --json"))
}

fn first_population(lines: &str) -> Value {
    json(lines, "check")["populations"][0].clone()
}

/// The value of the first crossing of a kind.
fn threshold(lines: &str, range: &str, kind: &str) -> f64 {
    let found = with_model(lines).json(&format!("threshold m.model --vary {range} --seconds 300 --json"));
    let crossing = found["crossings"].as_array().unwrap().iter().find(|crossing| crossing["kind"] == kind);
    number(&crossing.unwrap_or_else(|| panic!("no {kind} in {found}"))["value"])
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

#[track_caller]
fn assert_near(got: f64, wanted: f64, relative: f64) {
    assert!((got - wanted).abs() <= relative * wanted.abs(), "got {got}, wanted {wanted}");
}

#[track_caller]
fn assert_refused(lines: &str, options: &str, words: &[&str]) {
    let answer = with_model(lines).run(&format!("run m.model {options}"));
    assert_eq!(answer.status, Some(1), "{lines}: {}", answer.err);
    assert!(words.iter().all(|word| answer.err.contains(word)), "{lines}: {}", answer.err);
}
