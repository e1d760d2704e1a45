//! Runs as paths through a plane, for every plot that does not run in time.

use crate::analysis::{CompanionRole, Recording, Rows, Setup};
use crate::base::Rich;
use crate::figure::Color;
use crate::figure::Key;
use crate::figure::Plot;
use crate::figure::Stroke;
use crate::figure::Subject;
use crate::figure::chart::plot::Curve;
use crate::figure::chart::plot::CurveStyle;
use crate::figure::chart::plot::Mark;
use crate::figure::plots::time_series::CURVE_WIDTH;
use crate::figure::plots::time_series::companion_stroke;
use crate::figure::plots::time_series::pin_label;

const GAP: [f64; 2] = [f64::NAN; 2];
/// With more jumps than this, drawing each apart would show nothing more.
const MOST_JUMPS: usize = 400;

/// The lines through `place` of each row, and apart from them the jumps.
fn trace(rows: &Rows, span: [f64; 2], has_pulses: bool, place: &impl Fn(&[f64]) -> [f64; 2]) -> [Vec<[f64; 2]>; 2] {
    let (mut line, mut jumps) = (Vec::new(), Vec::new());
    let mut previous: Option<&[f64]> = None;
    for row in rows.iter().filter(|row| (span[0]..=span[1]).contains(&row[0])) {
        let (before, point) =
            (previous.replace(row).filter(|before| has_pulses && before[0] == row[0]).map(place), place(row));
        let leaps = |before: &[f64; 2]| (0..2).any(|i| (point[i] - before[i]).abs() > 1e-6 * point[i].abs());
        if let Some(before) = before.filter(leaps).filter(|_| jumps.len() < 3 * MOST_JUMPS) {
            line.push(GAP);
            jumps.extend([before, point, GAP]);
        }
        line.push(point);
    }
    [line, jumps]
}

fn jump_stroke(color: Color) -> Stroke {
    Stroke::solid(color, 1.0).dashed(3.0)
}

/// What lies between a long run's head and its tail is dots.
fn path(recording: &Recording, span: [f64; 2], stroke: Stroke, place: &impl Fn(&[f64]) -> [f64; 2]) -> Vec<Curve> {
    let head_style = if stroke.dash > 0.0 { CurveStyle::Line } else { CurveStyle::Directed };
    let parts =
        [(&recording.scatter, CurveStyle::Dots), (&recording.head, head_style), (&recording.tail, CurveStyle::Line)];
    let curves = parts.into_iter().flat_map(|(rows, style)| {
        let [line, jumps] = trace(rows, span, !recording.pulses.is_empty(), place);
        [Curve::line(jumps, jump_stroke(stroke.color)), Curve { style, ..Curve::line(line, stroke) }]
    });
    curves.filter(|curve| !curve.points.is_empty()).collect()
}

/// The main run and its companions, with their marks and keys.
pub(super) struct Paths {
    pub curves: Vec<Curve>,
    marks: Vec<Mark>,
    pub keys: Vec<(Key, Rich)>,
    late_keys: Vec<(Key, Rich)>,
}

impl Paths {
    /// `columns` finds what to plot among a run's outputs, and `place` makes a point of those values.
    pub fn new<const N: usize>(
        subject: &Subject<'_>,
        color: Color,
        columns: impl Fn(&Setup) -> Option<[usize; N]>,
        place: impl Fn([f64; N]) -> [f64; 2],
    ) -> Self {
        let mut paths = Self { curves: Vec::new(), marks: Vec::new(), keys: Vec::new(), late_keys: Vec::new() };
        let placer = |setup: &Setup| {
            let (columns, place) = (columns(setup)?, &place);
            Some(move |row: &[f64]| place(columns.map(|column| row[1 + column])))
        };
        let start_of = |recording: &'_ Recording| {
            recording.head.iter().next().filter(|row| row[0] == 0.0 && subject.span[0] <= 0.0).map(<[f64]>::to_vec)
        };
        for (companion, recording) in subject.companions() {
            if let Some(place) = placer(&companion.setup) {
                let is_own = matches!(companion.role, CompanionRole::OtherStart | CompanionRole::Pinned(_));
                let color = if is_own { color } else { subject.theme.muted };
                if let CompanionRole::Pinned(_) = companion.role {
                    paths.keys.push((
                        Key::Line(companion_stroke(&companion.role, color)),
                        pin_label(subject, &companion.setup),
                    ));
                }
                paths.curves.extend(path(recording, subject.span, companion_stroke(&companion.role, color), &place));
                if let CompanionRole::Without(population) = companion.role {
                    let words = format!("without the {}", subject.simulation.setup.model.populations[population].name);
                    paths.late_keys.push((Key::Line(companion_stroke(&companion.role, color)), Rich::plain(words)));
                }
                let start = start_of(recording).filter(|_| matches!(companion.role, CompanionRole::OtherStart));
                paths.marks.extend(start.map(|row| Mark::Now(place(&row), color.faded(0.6))));
            }
        }
        let Some(place) = placer(&subject.simulation.setup) else {
            return paths;
        };
        paths.curves.extend(path(subject.recording(), subject.span, Stroke::solid(color, 0.8 * CURVE_WIDTH), &place));
        if let Some(row) = start_of(&subject.simulation.recording) {
            paths.marks.push(Mark::Start(place(&row)));
            paths.keys.push((Key::Start, Rich::plain("start")));
        }
        if !subject.recording().pulses.is_empty() {
            paths.keys.push((Key::Line(jump_stroke(color)), Rich::plain("jump")));
        }
        paths.marks.extend(
            subject.cursor.and_then(|t| subject.row_at(t)).map(|row| Mark::Now(place(&row), subject.theme.ink)),
        );
        paths
    }

    pub fn along(&self, axis: usize) -> Vec<f64> {
        self.curves.iter().flat_map(|curve| curve.along(axis)).collect()
    }

    pub fn add_to(self, plot: &mut Plot) {
        plot.curves.extend(self.curves);
        plot.marks.extend(self.marks);
        plot.keys.splice(0..0, self.keys);
        plot.keys.extend(self.late_keys);
    }
}

/// Where the main model's `series` stand among the outputs of another run, by their names.
pub(super) fn columns_of<const N: usize>(
    subject: &Subject<'_>,
    series: [usize; N],
    other: &Setup,
) -> Option<[usize; N]> {
    let found = series.map(|series| other.model.series_index(&subject.simulation.setup.model.series[series].name).ok());
    found.iter().all(Option::is_some).then(|| found.map(Option::unwrap_or_default))
}
