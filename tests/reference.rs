//! The program against independent reference values.
//!
//! They come from closed forms, and from SciPy's DOP853 by the method of steps at a tolerance of 1e-12.
//! Rates of growth come from Fourier collocation and matrix exponentials.
#![allow(clippy::unwrap_used)]

mod common;

use common::{Folder, cells};
use serde_json::{Value, json};

/// Objects and lists in `wanted` need only be found among those in `got`.
fn is_found(wanted: &Value, got: &Value, is_close: &impl Fn(f64, f64) -> bool) -> bool {
    match (wanted, got) {
        (Value::Object(wanted), _) => wanted.iter().all(|(key, value)| is_found(value, &got[key], is_close)),
        (Value::Array(wanted), Value::Array(got)) => {
            wanted.iter().all(|w| got.iter().any(|g| is_found(w, g, is_close)))
        }
        (Value::Number(wanted), Value::Number(got)) => is_close(wanted.as_f64().unwrap(), got.as_f64().unwrap()),
        _ => wanted == got,
    }
}

fn hold(cases: &str) {
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let (folder, name, call) = (Folder::new(), &case["name"], case["call"].as_str().unwrap());
        folder.write("m.model", case["model"].as_str().unwrap_or_default());
        let margin = |key: &str| case[key].as_f64().unwrap();
        let is_close =
            |wanted: f64, got: f64| (got - wanted).abs() <= margin("absolute") + margin("relative") * wanted.abs();
        if let Some(columns) = case["columns"].as_object() {
            let table = folder.out(call);
            for (header, wanted) in columns {
                let (wanted, got) = (wanted.as_array().unwrap(), cells(&table, header));
                let value = |text: &String| text.parse::<f64>().map_or_else(|_| json!(text), |number| json!(number));
                let agrees = wanted.iter().zip(&got).all(|(wanted, got)| is_found(wanted, &value(got), &is_close));
                assert!(agrees && wanted.len() == got.len(), "{name}, {header}: wanted {wanted:?}, got {got:?}");
            }
        } else if let Some(words) = case["error"].as_array() {
            let answer = folder.run(call);
            assert_eq!(answer.status, Some(1), "{name}");
            assert!(words.iter().all(|word| answer.err.contains(word.as_str().unwrap())), "{name}: {}", answer.err);
        } else {
            let got = folder.json(call);
            for (list, count) in case["counts"].as_object().into_iter().flatten() {
                assert_eq!(&json!(got[list].as_array().unwrap().len()), count, "{name}: {got}");
            }
            assert!(case["fields"].is_object() && is_found(&case["fields"], &got, &is_close), "{name}: {got}");
        }
    }
}

#[test]
fn the_seasonal_system() {
    hold(include_str!("reference/lu2018.jsonl"));
}

#[test]
fn the_other_systems() {
    hold(include_str!("reference/systems.jsonl"));
}

#[test]
fn models_as_users_write_them() {
    hold(include_str!("reference/language.jsonl"));
}

#[test]
fn growth_thresholds_and_equilibria() {
    hold(include_str!("reference/thresholds.jsonl"));
}
