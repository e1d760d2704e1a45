//! Damaged files are read or refused, and nothing panics. `TROPHIC_FUZZ_ROUNDS` asks for a longer search.

use fastrand::Rng;

use super::books::{TestSheet, ods_parts, xlsx_parts, zipped};
use super::random_forms::random_rows;
use super::workbooks::SURVEYS;
use super::*;
use crate::scenario::Scenario;
use crate::testing::mangled;

const USUAL_ROUNDS: u64 = 2000;
const AWKWARD_CELLS: [&str; 16] = [
    "", "1e308", "-1e308", "1e-320", "±", "%", "1990/91", "year", "Total", "species", "sd", "Jan", "99999999", "第",
    "\"", "0",
];

/// Goes the whole way that a table goes, and says whether it got to the end.
fn is_read(bytes: &[u8], random: &mut Rng, scenario: &Scenario) -> bool {
    let options = ReadOptions {
        header_line: (random.u8(..8) == 0).then(|| random.usize(1..6)),
        direction: (random.u8(..8) == 0).then_some(TimeDirection::Across),
        ..ReadOptions::default()
    };
    let model = &scenario.model;
    let Some(mut overlay) = read(bytes, &options).ok().and_then(|import| lay_over(import.table, model, None).ok())
    else {
        return false;
    };
    draw_lone_variable(&mut overlay, model);
    remarks_on(&overlay, model, 10.0);
    let all_counts = overlay.all_counts(2);
    if let [first, second] = &all_counts[..] {
        paired_points(&overlay, [first, second]);
        samples_of(&overlay, first).ok();
    }
    let rows = overlay.table.row_count();
    assert!(overlay.table.columns.iter().all(|column| column.row_count() == rows));
    assert!(overlay.table.columns.iter().flat_map(Column::values).flatten().all(|value| value.is_finite()));
    true
}

/// Both outcomes must be common, or the damage would be too slight or too heavy to find anything.
fn fuzz(damaged_file: impl Fn(&mut Rng) -> Vec<u8>) {
    let rounds = std::env::var("TROPHIC_FUZZ_ROUNDS").map_or(USUAL_ROUNDS, |text| text.parse().unwrap());
    let scenarios = [ONE, TWO].map(of_text);
    let mut read_count = 0;
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let bytes = damaged_file(&mut random);
        let scenario = &scenarios[random.usize(..2)];
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| is_read(&bytes, &mut random, scenario)));
        read_count +=
            u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{}", String::from_utf8_lossy(&bytes))));
    }
    assert!(read_count > rounds / 100 && read_count < rounds - rounds / 100, "{read_count} of {rounds}");
}

fn shuffled_rows(random: &mut Rng) -> Vec<Vec<String>> {
    let mut rows = random_rows(random);
    for _ in 0..random.usize(..6) {
        let [row, other] = [(); 2].map(|()| random.usize(..rows.len()));
        let column = random.usize(..=rows[row].len());
        match random.u8(..5) {
            0 => rows.swap(row, other),
            1 => rows.truncate(row + 1),
            2 => rows[row].truncate(column),
            _ => rows[row].insert(column, AWKWARD_CELLS[random.usize(..AWKWARD_CELLS.len())].to_owned()),
        }
    }
    rows
}

fn with_damaged_bytes(mut bytes: Vec<u8>, random: &mut Rng) -> Vec<u8> {
    for _ in 0..random.usize(1..8) {
        let place = random.usize(..bytes.len());
        bytes[place] = [0, 0xff, random.u8(..), bytes[place] ^ 1][random.usize(..4)];
    }
    bytes
}

#[test]
fn mangled_text_never_panics() {
    const SAMPLE: &str = "Title\n# note\ndate;\"a;b\";c\n01.02.2020 10:30;1.234,5;NA\n2020-03-04;－２．５;7 #x\nMar 4, 2021;3×10⁴;\"8\"\n";
    fuzz(|random| {
        let separator = [",", ";", "\t", " ", "，"][random.usize(..5)];
        let text: String = shuffled_rows(random).iter().map(|row| row.join(separator) + "\n").collect();
        let text = format!("{text}{}", " ".repeat(20));
        match random.u8(..4) {
            0 => mangled(SAMPLE, random).into_bytes(),
            1 => with_damaged_bytes(encoding_rs::GBK.encode(&text).0.into_owned(), random),
            _ => mangled(&text, random).into_bytes(),
        }
    });
}

#[test]
fn a_workbook_with_mangled_xml_never_panics() {
    fuzz(|random| {
        let sheets = [TestSheet { rows: shuffled_rows(random), ..TestSheet::new("counts", "") }];
        let mut parts = if random.bool() { xlsx_parts(&sheets) } else { ods_parts(&sheets) };
        let part = if random.bool() { 0 } else { random.usize(..parts.len()) };
        parts[part].1 = mangled(&parts[part].1, random);
        zipped(&parts)
    });
}

#[test]
fn a_workbook_with_damaged_bytes_never_panics() {
    fuzz(|random| with_damaged_bytes(SURVEYS[random.usize(..SURVEYS.len())].to_vec(), random));
}
