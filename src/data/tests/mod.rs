//! Tables as people keep them, and the points that they must give.

mod books;
mod forms;
mod mangled;
mod random_forms;
mod reading;
mod workbooks;

use std::path::Path;

use super::*;
use crate::base::numbers::brief;
use crate::model::Model;
use crate::testing::of_text;

const TWO: &str = "prey' = -prey\npredator' = -predator\nprey(0) = 1\npredator(0) = 1";
const ONE: &str = "N' = -N\nN(0) = 1";

fn read(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Import, Unread> {
    Import::of_bytes(bytes.as_ref(), Path::new("t.csv"), options)
}

#[track_caller]
fn import(bytes: impl AsRef<[u8]>) -> Import {
    let bytes = bytes.as_ref();
    read(bytes, &ReadOptions::default())
        .unwrap_or_else(|unread| panic!("{}\n{}", unread.fault, String::from_utf8_lossy(bytes)))
}

/// The table as plain CSV.
fn written(import: &Import) -> String {
    let mut out = Vec::new();
    import.table.write(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[track_caller]
fn understood(bytes: impl AsRef<[u8]>) -> String {
    written(&import(bytes))
}

fn overlay_of(table: Table, model: &Model) -> Overlay {
    let mut overlay = lay_over(table, model, None).unwrap();
    draw_lone_variable(&mut overlay, model);
    overlay
}

/// The points of each variable, by time.
fn points(overlay: &Overlay, model: &Model) -> Vec<Vec<Point>> {
    let of_variable = |name: &str| {
        let all_counts = overlay.counts_of(name);
        let mut points: Vec<Point> = all_counts.iter().flat_map(|counts| points_of(overlay, counts)).collect();
        points.sort_by(|a, b| a.t.total_cmp(&b.t));
        points
    };
    model.variables().iter().map(|variable| of_variable(&variable.name)).collect()
}

/// A table over a model, as the user gets it.
struct Drawn {
    /// Such as "0:30 1:47±2 | 0:4", with a bar between the variables.
    points: String,
    remarks: String,
}

#[track_caller]
fn drawn(bytes: impl AsRef<[u8]>, model: &str) -> Drawn {
    let model = of_text(model).model;
    let Import { table, flaws, .. } = import(bytes);
    let overlay = overlay_of(table, &model);
    assert!(!flaws.iter().any(|flaw| overlay.uses(flaw.column)), "{flaws:?}");
    let text = |point: &Point| {
        let bar = point.deviation.map(|size| format!("±{size}")).unwrap_or_default();
        format!("{}:{}{bar}", brief(point.t, 6), point.value)
    };
    let series: Vec<String> =
        points(&overlay, &model).iter().map(|points| points.iter().map(text).collect::<Vec<_>>().join(" ")).collect();
    let mut remarks = overlay.table.remarks.clone();
    remarks.extend(remarks_on(&overlay, &model, f64::MAX).into_iter().map(|remark| remark.words));
    Drawn { points: series.join(" | "), remarks: remarks.join("\n") }
}

/// Each case is a table, its points, and words that the remarks must hold. With no words, there may be no remark.
#[track_caller]
fn check(model: &str, cases: &[(&str, &str, &str)]) {
    let mut failures = Vec::new();
    for (table, wanted, words) in cases {
        let Drawn { points, remarks } = drawn(table, model);
        if points != *wanted || !remarks.contains(words) || (words.is_empty() && !remarks.is_empty()) {
            failures.push(format!("{table}\ngave {points}\nwanted {wanted}, and {words:?} in:\n{remarks}\n"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
