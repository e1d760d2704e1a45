//! Runs as paths through a plane, for every plot that does not run in time.
//!
//! A row of a recording holds the time, and then each output of the run.

use super::companions;
use super::measured::Measurements;
use super::subject::{CURVE_WIDTH, Subject};
use crate::analysis::{Companion, CompanionRole, Recording, Row, Rows, Setup};
use crate::figure::chart::{Curve, CurveStyle, Dimension, Key, KeyEntry, Mark, Plot};
use crate::figure::scene::{Color, Stroke};

/// A point that breaks a line.
const GAP: [f64; 2] = [f64::NAN; 2];
/// With more jumps than this, drawing each apart would show nothing more.
const MOST_JUMPS: usize = 400;
/// A jump is kept as its two ends and a gap.
const POINTS_PER_JUMP: usize = 3;
/// A pulse that moves a value by no more than this share of it makes no jump.
const LEAST_JUMP: f64 = 1e-6;

/// The points of a path, with the jumps that pulses make kept apart.
struct TracedRows {
    line: Vec<[f64; 2]>,
    /// Each jump as its two ends and a gap.
    jumps: Vec<[f64; 2]>,
}

fn is_jump(from: [f64; 2], to: [f64; 2]) -> bool {
    (0..2).any(|i| (to[i] - from[i]).abs() > LEAST_JUMP * to[i].abs())
}

/// Follows the rows within the span. A pulse shows as two rows with the same time.
fn trace(subject: &Subject<'_>, rows: &Rows, has_pulses: bool, place: &impl Fn(&[f64]) -> [f64; 2]) -> TracedRows {
    let mut line = Vec::new();
    let mut jumps = Vec::new();
    let mut previous: Option<&[f64]> = None;
    for row in rows.iter().filter(|row| subject.is_in_span(row.time())) {
        let point = place(row);
        if let Some(before_pulse) = previous.filter(|previous| has_pulses && previous.time() == row.time()) {
            let from = place(before_pulse);
            if is_jump(from, point) && jumps.len() < POINTS_PER_JUMP * MOST_JUMPS {
                line.push(GAP);
                jumps.extend([from, point, GAP]);
            }
        }
        line.push(point);
        previous = Some(row);
    }
    TracedRows { line, jumps }
}

fn jump_stroke(color: Color) -> Stroke {
    Stroke::solid(color, 1.0).dashed(3.0)
}

/// The row at time 0, if the span begins there.
fn start_row<'a>(subject: &Subject<'_>, recording: &'a Recording) -> Option<&'a [f64]> {
    recording.head.iter().next().filter(|row| row.time() == 0.0 && subject.span[0] <= 0.0)
}

/// The main run and its companions, with their marks and keys.
#[derive(Default)]
pub(super) struct Paths {
    curves: Vec<Curve>,
    marks: Vec<Mark>,
    /// The keys that go before the plot's own.
    first_keys: Vec<KeyEntry>,
    /// The keys that go after the plot's own.
    last_keys: Vec<KeyEntry>,
}

impl Paths {
    /// `columns` finds what to plot among a run's outputs, and `place` makes a point of those values.
    pub fn new<const N: usize>(
        subject: &Subject<'_>,
        color: Color,
        columns: impl Fn(&Setup) -> Option<[usize; N]>,
        place: impl Fn([f64; N]) -> [f64; 2],
    ) -> Self {
        let place_row = |columns: [usize; N], row: &[f64]| place(columns.map(|column| row.output(column)));
        let mut paths = Self::default();
        for (companion, recording) in subject.companions() {
            if let Some(columns) = columns(&companion.setup) {
                paths.add_companion(subject, companion, recording, color, &|row| place_row(columns, row));
            }
        }
        if let Some(columns) = columns(&subject.simulation.setup) {
            paths.add_main_run(subject, color, &|row| place_row(columns, row));
        }
        paths
    }

    fn add_companion(
        &mut self,
        subject: &Subject<'_>,
        companion: &Companion,
        recording: &Recording,
        main_color: Color,
        place: &impl Fn(&[f64]) -> [f64; 2],
    ) {
        let color = match companion.role {
            CompanionRole::OtherStart | CompanionRole::Pinned(_) => main_color,
            CompanionRole::Without(_) | CompanionRole::Rival(_) => subject.theme.muted,
        };
        let first_curve = self.curves.len();
        self.add_path(subject, recording, companions::stroke(&companion.role, color), place);
        let sets_the_scale = companions::sets_the_scale(subject, companion, recording);
        for curve in &mut self.curves[first_curve..] {
            curve.sets_the_scale = sets_the_scale;
        }
        match companion.role {
            CompanionRole::Pinned(_) => self.first_keys.push(companions::key(subject, companion, color)),
            CompanionRole::Without(_) => self.last_keys.push(companions::key(subject, companion, color)),
            CompanionRole::OtherStart => {
                if let Some(row) = start_row(subject, recording) {
                    self.marks.push(Mark::Dot { at: place(row), color: color.faded(0.6) });
                }
            }
            CompanionRole::Rival(_) => {}
        }
    }

    fn add_main_run(&mut self, subject: &Subject<'_>, color: Color, place: &impl Fn(&[f64]) -> [f64; 2]) {
        self.add_path(subject, subject.recording(), Stroke::solid(color, 0.8 * CURVE_WIDTH), place);
        if let Some(row) = start_row(subject, &subject.simulation.recording) {
            self.marks.push(Mark::Start(place(row)));
            self.first_keys.push(KeyEntry::plain(Key::Start, "start"));
        }
        if subject.model().space.is_some() {
            self.last_keys.push(KeyEntry::plain(Key::Remark, "means over space"));
        }
        if !subject.recording().pulses.is_empty() {
            self.first_keys.push(KeyEntry::plain(Key::Line(jump_stroke(color)), "jump"));
        }
        if let Some(row) = subject.cursor.and_then(|t| subject.row_at(t)) {
            self.marks.push(Mark::Dot { at: place(&row), color: subject.theme.ink });
        }
    }

    /// A run's head and its tail are lines, and what lies between them in a long run is dots.
    fn add_path(
        &mut self,
        subject: &Subject<'_>,
        recording: &Recording,
        stroke: Stroke,
        place: &impl Fn(&[f64]) -> [f64; 2],
    ) {
        let mut add_rows = |rows: &Rows, style: CurveStyle| {
            let TracedRows { line, jumps } = trace(subject, rows, !recording.pulses.is_empty(), place);
            if !jumps.is_empty() {
                self.curves.push(Curve::line(jumps, jump_stroke(stroke.color)));
            }
            if !line.is_empty() {
                self.curves.push(Curve::line(line, stroke).styled(style));
            }
        };
        add_rows(&recording.scatter, CurveStyle::Dots);
        let style = subject.style_of_runs();
        add_rows(
            &recording.head,
            if style == CurveStyle::Line && stroke.dash == 0.0 { CurveStyle::Directed } else { style },
        );
        add_rows(&recording.tail, style);
    }

    pub fn add_measurements(&mut self, measurements: Measurements) {
        self.curves.push(measurements.curve);
        self.first_keys.push(measurements.key);
    }

    /// The x or the y of every point of the curves.
    pub fn coordinates(&self, dimension: Dimension) -> Vec<f64> {
        self.curves.iter().flat_map(|curve| curve.coordinates(dimension)).collect()
    }

    pub fn add_to(self, plot: &mut Plot) {
        plot.curves.extend(self.curves);
        plot.marks.extend(self.marks);
        plot.keys.splice(0..0, self.first_keys);
        plot.keys.extend(self.last_keys);
    }
}
