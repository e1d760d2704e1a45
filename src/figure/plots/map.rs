//! Growth when rare against two sliders, with the outlines of what the theorems prove.

use super::diagram::{blank, sweep_axis};
use super::subject::Subject;
use crate::analysis::Map;
use crate::figure::chart::{Curve, Key, Mark, Plot};
use crate::figure::scene::{Stroke, Theme};
use crate::language::Fate;

/// The rows of colour that a map is painted in.
const STRIPS: usize = 140;
/// Lower rates of growth count as this one, so that minus infinity can be interpolated.
const LOWEST_RATE: f64 = -1e3;

pub(super) fn plot(subject: &Subject<'_>) -> Plot {
    let setup = &subject.simulation.setup;
    let theme = subject.theme;
    let Some(sweeps) = subject.view.sweeps(&setup.model, &setup.settings) else {
        return blank("a map needs two sliders");
    };
    let [x, y] = sweeps.map(|sweep| sweep_axis(sweep, &setup.model));
    let mut plot = Plot::new(x, y);
    plot.add_key(Key::Patch(theme.growth(true).edge), "grows when rare");
    plot.add_key(Key::Patch(theme.growth(false).edge), "shrinks");
    let found = subject.findings.map.as_deref();
    if let Some(map) = found.filter(|map| map.sweeps == sweeps && map.population == subject.view.focus) {
        add_patches(&mut plot, map, theme);
        add_proved_outlines(&mut plot, map, theme);
        let stroke = Stroke::solid(theme.ink, 1.9);
        plot.curves.extend(map.boundary.iter().map(|line| Curve::line(line.clone(), stroke)));
    }
    if let [Some(x), Some(y)] = sweeps.map(|sweep| sweep.dial.value(&setup.settings)) {
        plot.marks.push(Mark::Start([x, y]));
    }
    plot
}

/// A part of a strip in which growth has one sign. Its ends are counted in columns of the map's grid.
struct StripPart {
    from: f64,
    to: f64,
    grows: bool,
}

/// Growth in one column of the grid, taken as linear between the rows around `height`.
fn rate_at(map: &Map, column: usize, height: f64) -> Option<f64> {
    let rate = |row: usize| map.cell([column, row]).growth.map(|rate| rate.max(LOWEST_RATE));
    let below = rate(height as usize)?;
    let above = rate(height as usize + 1)?;
    Some(below + height.fract() * (above - below))
}

/// Splits the strip at `height`, counted in rows of the grid, where growth changes its sign.
/// Growth is taken as linear between the columns, so that the parts meet the boundary.
fn strip_parts(map: &Map, height: f64) -> Vec<StripPart> {
    let mut parts: Vec<StripPart> = Vec::new();
    let mut add = |part: StripPart| match parts.last_mut() {
        Some(last) if last.to == part.from && last.grows == part.grows => last.to = part.to,
        _ => parts.push(part),
    };
    let [columns, _] = map.size;
    for column in 0..columns - 1 {
        let (Some(left), Some(right)) = (rate_at(map, column, height), rate_at(map, column + 1, height)) else {
            continue;
        };
        let share_before_change = if (left > 0.0) == (right > 0.0) { 1.0 } else { left / (left - right) };
        let start = column as f64;
        let change = start + share_before_change;
        add(StripPart { from: start, to: change, grows: left > 0.0 });
        add(StripPart { from: change, to: start + 1.0, grows: right > 0.0 });
    }
    parts
}

fn add_patches(plot: &mut Plot, map: &Map, theme: &Theme) {
    let [last_column, last_row] = map.size.map(|side| (side - 1) as f64);
    let [across, up] = map.sweeps;
    let corner = |column: f64, strip: usize| [across.at(column / last_column), up.at(strip as f64 / STRIPS as f64)];
    for strip in 0..STRIPS {
        let height = (strip as f64 + 0.5) / STRIPS as f64 * last_row;
        for part in strip_parts(map, height) {
            plot.marks.push(Mark::Patch {
                bottom_left: corner(part.from, strip),
                top_right: corner(part.to, strip + 1),
                color: theme.growth(part.grows).edge,
            });
        }
    }
}

fn add_proved_outlines(plot: &mut Plot, map: &Map, theme: &Theme) {
    for (fate, lines) in map.outlines.iter().filter(|(_, lines)| !lines.is_empty()) {
        let stroke = match fate {
            Fate::Persists => Stroke::solid(theme.persists.text, 1.4).dashed(2.0),
            Fate::DiesOut => Stroke::solid(theme.dies_out.text, 1.4).dashed(6.0),
        };
        plot.curves.extend(lines.iter().map(|line| Curve::line(line.clone(), stroke)));
        plot.add_key(Key::Line(stroke), format!("proved: {}", fate.verb(false)));
    }
}
