//! How the runs beside the main one are drawn and named.

use super::subject::{CURVE_WIDTH, Subject};
use crate::analysis::{Companion, CompanionRole, Recording, Setup, TheoremReport};
use crate::base::Rich;
use crate::figure::chart::{Key, KeyEntry};
use crate::figure::scene::{Color, Stroke};

/// The lengths of the dashes that tell pinned runs apart. The first is solid.
const PIN_DASHES: [f32; 4] = [0.0, 8.0, 3.0, 15.0];
/// The most items in a list of differences. In a longer list, the last item counts the rest.
const MOST_DIFFERENCES: usize = 4;

pub(super) fn stroke(role: &CompanionRole, color: Color) -> Stroke {
    match role {
        CompanionRole::Without(_) => Stroke::solid(color.faded(0.8), 1.4).dashed(2.0),
        CompanionRole::Rival(_) => Stroke::solid(color, 1.8).dashed(10.0),
        CompanionRole::OtherStart => Stroke::solid(color.faded(0.5), 1.3),
        CompanionRole::Pinned(index) => {
            Stroke::solid(color.faded(0.45), 1.8).dashed(PIN_DASHES[index % PIN_DASHES.len()])
        }
    }
}

/// Whether the axes make room for a companion. One from another start that runs away would flatten all else.
pub(super) fn sets_the_scale(subject: &Subject<'_>, companion: &Companion, recording: &Recording) -> bool {
    const FARTHEST: f64 = 20.0;
    if !matches!(companion.role, CompanionRole::OtherStart) {
        return true;
    }
    let size = |points: &[[f64; 2]]| points.iter().map(|[_, value]| value.abs()).fold(0.0, f64::max);
    let variables = 0..subject.model().variables().len();
    let start = |series: usize| recording.curve(series).get(..1).unwrap_or_default();
    let usual = variables.clone().map(|series| size(subject.recording().curve(series)).max(size(start(series))));
    let limit = FARTHEST * usual.fold(0.0, f64::max);
    variables.into_iter().all(|series| size(recording.curve(series)) <= limit)
}

/// The key that says what sets a companion apart from the main run.
pub(super) fn key(subject: &Subject<'_>, companion: &Companion, color: Color) -> KeyEntry {
    let Setup { model, settings, .. } = &subject.simulation.setup;
    let words = match &companion.role {
        CompanionRole::Without(population) => {
            Rich::plain(format!("without {}", model.populations[*population].in_a_sentence()))
        }
        CompanionRole::Rival(report) => rival_label(subject, &companion.setup, report),
        CompanionRole::OtherStart => Rich::plain("another start"),
        CompanionRole::Pinned(_) => listed("pinned: ", companion.setup.settings.differences(settings, model, "=")),
    };
    KeyEntry { key: Key::Line(stroke(&companion.role, color)), words }
}

/// The key that says what sets the main run apart from the pinned ones, if anything does.
pub(super) fn main_run_key(subject: &Subject<'_>) -> Option<KeyEntry> {
    let Setup { model, settings, .. } = &subject.simulation.setup;
    let mut differences = Vec::new();
    for pin in &subject.view.companions.pins {
        for difference in settings.differences(pin, model, "=") {
            if !differences.contains(&difference) {
                differences.push(difference);
            }
        }
    }
    if differences.is_empty() {
        return None;
    }
    let key = Key::Line(Stroke::solid(subject.theme.ink, CURVE_WIDTH));
    Some(KeyEntry { key, words: listed("this run: ", differences) })
}

/// The rival model's label, and the fates that its own theorems prove.
fn rival_label(subject: &Subject<'_>, rival: &Setup, report: &TheoremReport) -> Rich {
    let mut label = subject.model().rival.as_ref().map(|rival| rival.label.clone()).unwrap_or_default();
    for (population, verdict) in rival.model.populations.iter().zip(&report.verdicts) {
        if let Some(fate) = verdict.fate {
            label += &format!(": {} {}", population.in_a_sentence(), fate.verb(false));
        }
    }
    Rich::plain(label)
}

fn listed(opening: &str, mut differences: Vec<Rich>) -> Rich {
    if differences.is_empty() {
        return Rich::plain(opening) + "the same";
    }
    if differences.len() > MOST_DIFFERENCES {
        let rest = differences.split_off(MOST_DIFFERENCES - 1);
        differences.push(Rich::plain(format!("{} more", rest.len())));
    }
    Rich::plain(opening) + &Rich::join(differences, ", ")
}

/// Where the main model's `series` stand among the outputs of another run, found by their names.
pub(super) fn columns_of<const N: usize>(
    subject: &Subject<'_>,
    series: [usize; N],
    other: &Setup,
) -> Option<[usize; N]> {
    let mut columns = [0; N];
    for (column, series) in columns.iter_mut().zip(series) {
        *column = other.model.series_index(&subject.model().series[series].name).ok()?;
    }
    Some(columns)
}
