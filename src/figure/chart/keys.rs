//! The legend: the rows above a plot that say what its unlabelled lines and marks stand for.

use super::drawing::NOMINAL_TYPE;
use super::plot::{Key, KeyEntry, Plot};
use super::signs;
use crate::figure::scene::{Graphic, Point, Rect, Stroke, Text, Theme};

/// The distance from one row to the next, in units of the type's size.
const PITCH: f32 = 1.15;
/// A plot narrower than this, in units of the type's size, gets a second row whatever its keys,
/// so that its frame holds still.
const NARROW: f32 = 22.0;
/// More rows than this would leave too little of the plot.
const MOST_ROWS: f32 = 9.0;
/// The room for a time, in units of the type's size.
const MOMENT_WIDTH: f32 = 5.6;

pub(super) struct Legend {
    pub graphics: Vec<Graphic>,
    pub height: f32,
    pub rows: usize,
    /// Where each key stands.
    pub places: Vec<(Rect, Key)>,
}

/// The room that a key's sample takes, in units of the type's size.
fn sample_width(key: Key) -> f32 {
    match key {
        Key::Line(_) | Key::Shades(_) => 1.7,
        Key::Start | Key::Pulse(_) | Key::Equilibrium(_) | Key::Patch(_) | Key::Sign { .. } => 1.05,
        Key::Remark | Key::Moment | Key::Warning | Key::Hint => 0.0,
    }
}

/// A key's sample, starting at `x`, with its middle at height `y`.
fn sample(key: Key, [x, y]: Point, theme: &Theme, em: f32) -> Vec<Graphic> {
    let scale = em / NOMINAL_TYPE;
    let line = |y: f32, stroke: Stroke| Graphic::Line(vec![[x, y], [x + 1.35 * em, y]], stroke.scaled(scale));
    match key {
        Key::Line(stroke) => vec![line(y, stroke)],
        Key::Shades(shades) => {
            let heights = [y - 0.27 * em, y, y + 0.27 * em];
            heights.into_iter().zip(shades).map(|(y, shade)| line(y, Stroke::solid(shade, 1.8))).collect()
        }
        Key::Start => vec![signs::start_ring([x + 0.35 * em, y], 4.0, theme, scale)],
        Key::Pulse(kind) => vec![signs::pulse([x + 0.35 * em, y], kind, theme, scale)],
        Key::Equilibrium(tendency) => vec![signs::equilibrium([x + 0.4 * em, y], tendency, theme, 0.85 * scale)],
        Key::Patch(fill) => vec![Graphic::filled(Rect::new([x, y - 0.4 * em], [0.8 * em; 2]), fill)],
        Key::Sign { series, color } => vec![signs::measurement([x + 0.4 * em, y], series, color, theme, scale)],
        Key::Remark | Key::Moment | Key::Warning | Key::Hint => Vec::new(),
    }
}

/// Lays out the keys, from the top of `rect`.
pub(super) fn legend(plot: &Plot, rect: Rect, theme: &Theme, em: f32) -> Legend {
    let mut rows: f32 = if rect.width() < NARROW * em { 2.0 } else { 1.0 };
    rows = rows.max(plot.least_key_rows as f32);
    let mut places = Vec::new();
    let mut graphics = Vec::new();
    let mut x = rect.left;
    let mut row = 0.0;
    for KeyEntry { key, words } in &plot.keys {
        let indent = em * sample_width(*key);
        let ink = if matches!(key, Key::Warning) { theme.alarm.text } else { theme.muted };
        let mut text = Text::new(words.clone(), [0.0; 2], 0.9 * em, ink).fitted(rect.width() - indent, 0.85);
        let width = if matches!(key, Key::Moment) { text.width().max(MOMENT_WIDTH * em) } else { text.width() };
        if x + indent + width > rect.right + 1.0 {
            x = rect.left;
            row += 1.0;
        }
        if row >= MOST_ROWS {
            break;
        }
        rows = rows.max(row + 1.0);
        let y = rect.top + (0.6 + row * PITCH) * em;
        graphics.extend(sample(*key, [x, y], theme, em));
        text.at = [x + indent, y + text.at[1]];
        graphics.push(text.into());
        places.push((Rect::new([x, y - 0.5 * PITCH * em], [indent + width, PITCH * em]), *key));
        x += indent + width + 0.9 * em;
    }
    Legend { graphics, height: (rows * PITCH + 0.55) * em, rows: rows as usize, places }
}
