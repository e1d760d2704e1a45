//! Helpers that the tests share.

use crate::analysis::Setup;
use crate::base::{Fault, Source};
use crate::model::{Initial, InitialFormula, Model};
use crate::scenario::Scenario;

pub fn source(text: &str) -> Source {
    Source::new("test", text)
}

pub fn of_text(text: &str) -> Scenario {
    Scenario::of_model(Model::parse(source(text)).unwrap_or_else(|fault| panic!("{fault}")), None)
}

/// `changes` is like `n=2+sin(t) y(0)=0 until=50`.
pub fn changed(mut scenario: Scenario, changes: &str) -> Scenario {
    let Scenario { model, settings, .. } = &mut scenario;
    for (name, value) in changes.split_whitespace().map(|change| change.split_once('=').unwrap()) {
        match (name, name.strip_suffix("(0)")) {
            ("until", _) => settings.until = value.parse().unwrap(),
            ("tol", _) => settings.tolerance = value.parse().unwrap(),
            (_, Some(state)) => {
                settings.initial[model.state_index(state).unwrap()] =
                    Initial::throughout(InitialFormula::parse(model, &source(value)).unwrap());
            }
            _ => settings.set(model, name, &source(value)).unwrap(),
        }
    }
    scenario
}

pub fn open(id: &str, changes: &str) -> Scenario {
    changed(Scenario::open(id.as_ref()).unwrap_or_else(|fault| panic!("{fault}")), changes)
}

pub fn setup(scenario: &Scenario) -> Setup {
    scenario.setup().unwrap()
}

/// The series at each of `times`. The run ends at the last.
pub fn rows(scenario: &Scenario, times: &[f64]) -> Result<Vec<Vec<f64>>, Fault> {
    let (mut setup, mut rows) = (setup(scenario), Vec::new());
    setup.settings.until = *times.last().unwrap();
    setup.sample(times.iter().copied(), |_, row| {
        rows.push(row.to_vec());
        Ok::<_, Fault>(())
    })?;
    Ok(rows)
}

#[track_caller]
pub fn assert_close(got: f64, wanted: f64, relative: f64) {
    assert!((got - wanted).abs() <= relative * wanted.abs(), "got {got:e}, wanted {wanted:e}");
}

/// `text` with a few characters dropped, doubled or swapped for awkward ones.
pub fn mangled(text: &str, random: &mut fastrand::Rng) -> String {
    const AWKWARD: [char; 24] = [
        '(', ')', '"', '\'', '=', ',', ':', '\n', '-', '^', '²', 'é', '0', '9', 'e', 't', '.', '#', '{', '\\', '（',
        ' ', '/', '\u{0}',
    ];
    let mut letters: Vec<char> = text.chars().collect();
    for _ in 0..random.usize(1..4) {
        let place = random.usize(..letters.len());
        match random.u8(..4) {
            0 => drop(letters.drain(place..(place + random.usize(1..6)).min(letters.len() - 1).max(place))),
            1 => letters.insert(place, letters[random.usize(..letters.len())]),
            _ => letters[place] = AWKWARD[random.usize(..AWKWARD.len())],
        }
    }
    letters.into_iter().collect()
}

/// Breaks a computation on purpose, once the model's parameter `break_PLACE` is 1.
pub fn panic_if_asked(setup: &Setup, place: &str) {
    let asked =
        setup.model.parameters.iter().position(|parameter| parameter.name.strip_prefix("break_") == Some(place));
    assert!(
        asked.is_none_or(|index| setup.settings.parameters[index].constant() != Some(1.0)),
        "the {place} broke on purpose"
    );
}

/// The causes of the panics that were caught and not asked for. A stale one reaches no window.
pub static CAUGHT: std::sync::Mutex<Vec<String>> = std::sync::Mutex::new(Vec::new());

pub fn note_panic(cause: &str) {
    CAUGHT.lock().unwrap().extend((!cause.contains("on purpose")).then(|| cause.to_owned()));
}
