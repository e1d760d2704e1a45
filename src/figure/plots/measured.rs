//! The points of a table, over the time series and the phase plane.

use super::subject::Subject;
use crate::data::{Counts, Overlay, Point, paired_points, points_of};
use crate::figure::chart::{Curve, CurveStyle, Key, KeyEntry};
use crate::figure::scene::Stroke;

const ERROR_BAR_WIDTH: f32 = 1.1;

pub(super) struct Measurements {
    pub curve: Curve,
    pub error_bars: Option<Curve>,
    pub key: KeyEntry,
}

impl Measurements {
    /// Points with the sign and the colour of `series`.
    fn new(subject: &Subject<'_>, points: Vec<[f64; 2]>, series: usize, name: &str) -> Self {
        let color = subject.color(series);
        Self {
            curve: Curve::line(points, Stroke::solid(color, 1.0)).styled(CurveStyle::Signs(series)),
            error_bars: None,
            key: KeyEntry::plain(Key::Sign { series, color }, name),
        }
    }

    /// From the back to the front.
    pub fn into_curves(self) -> impl Iterator<Item = Curve> {
        self.error_bars.into_iter().chain([self.curve])
    }
}

/// Each series of counts of a variable, against time.
pub(super) fn in_time(subject: &Subject<'_>) -> Vec<Measurements> {
    let Some(data) = &subject.view.data else {
        return Vec::new();
    };
    let mut all = Vec::new();
    for (series, variable) in subject.model().variables().iter().enumerate() {
        for counts in data.counts_of(&variable.name) {
            let points: Vec<Point> = points_of(data, &counts).filter(|point| subject.is_in_span(point.t)).collect();
            let centres = points.iter().map(|point| [point.t, point.value]).collect();
            let mut measurements = Measurements::new(subject, centres, series, &key_words(data, &counts));
            let ends: Vec<[f64; 2]> = points.iter().filter_map(ends_of_error_bar).flatten().collect();
            if !ends.is_empty() {
                let stroke = Stroke::solid(subject.color(series), ERROR_BAR_WIDTH);
                measurements.error_bars = Some(Curve::line(ends, stroke).styled(CurveStyle::ErrorBars));
            }
            all.push(measurements);
        }
    }
    all
}

fn ends_of_error_bar(point: &Point) -> Option<[[f64; 2]; 2]> {
    let deviation = point.deviation?;
    Some([[point.t, point.value - deviation], [point.t, point.value + deviation]])
}

/// "hare", or "hare ± sd". A reader must know which kind of deviation the bars show, if the table says.
fn key_words(data: &Overlay, counts: &Counts) -> String {
    let name = data.name_of(counts);
    let Some(deviations) = data.deviations_of(counts.column) else {
        return name;
    };
    let [own, of_deviations] = [counts.column, deviations].map(|column| &data.table.columns[column].name);
    let shared: usize =
        own.chars().zip(of_deviations.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
    // "prey mean" and "prey sd" share a word. "seals" and "se" only share letters.
    let kind_start = if shared == own.len() { shared } else { own[..shared].rfind([' ', '_', '.']).unwrap_or(0) };
    match of_deviations[kind_start..].trim_matches([' ', '_', '.', '±']) {
        "" => format!("{name} ± deviation"),
        kind => format!("{name} ± {kind}"),
    }
}

/// The occasions on which both the series `across` and the series `up` were counted.
pub(super) fn in_plane(subject: &Subject<'_>, [across, up]: [usize; 2]) -> Option<Measurements> {
    let data = subject.view.data.as_ref()?;
    let first_counts = |series: usize| data.counts_of(&subject.model().series[series].name).into_iter().next();
    let pairs = paired_points(data, [&first_counts(across)?, &first_counts(up)?]);
    let in_span = pairs.into_iter().filter(|pair| pair.iter().all(|point| subject.is_in_span(point.t)));
    let points = in_span.map(|pair| pair.map(|point| point.value)).collect();
    Some(Measurements::new(subject, points, up, "data"))
}
