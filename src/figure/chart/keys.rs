//! The line above a plot that says what its unlabelled lines and marks stand for.

use crate::figure::Color;
use crate::figure::Graphic;
use crate::figure::Plot;
use crate::figure::Point;
use crate::figure::Rect;
use crate::figure::Stroke;
use crate::figure::Text;
use crate::figure::Theme;
use crate::figure::chart::draw::NOMINAL_TYPE;
use crate::figure::chart::{Key, KeyEntry, Tendency};

const PITCH: f32 = 1.15;

const MOST_ROWS: f32 = 5.0;

pub(in crate::figure) fn start_ring(centre: Point, radius: f32, theme: &Theme, scale: f32) -> Graphic {
    Graphic::Dot {
        centre,
        radius: radius * scale,
        fill: theme.paper,
        edge: Some(Stroke::solid(theme.ink, 1.5 * scale)),
    }
}

/// Kinds of pulse differ in direction as well as in shade.
pub(in crate::figure) fn pulse_sign(at: Point, kind: usize, theme: &Theme, scale: f32) -> Graphic {
    Graphic::arrowhead(at, [[0.0, 1.0], [0.0, -1.0], [1.0, 0.0]][kind % 3], 7.0 * scale, theme.coefficient(kind))
}

/// Series differ in shape as well as in colour.
pub(in crate::figure) fn measurement(at: Point, series: usize, color: Color, theme: &Theme, scale: f32) -> Graphic {
    let (radius, edge) = (3.0 * scale, Some(Stroke::solid(color, 1.3 * scale)));
    match series % 4 {
        0 => Graphic::Dot { centre: at, radius, fill: color, edge: None },
        1 => Graphic::Box { rect: Rect::new(at, [0.0; 2]).grown(radius), rounding: 0.0, fill: theme.paper, edge },
        2 => Graphic::arrowhead(at, [0.0, -1.0], 2.5 * radius, color),
        _ => Graphic::Dot { centre: at, radius, fill: theme.paper, edge },
    }
}

/// A stable one is a filled diamond, a neutral one an open diamond, and an unstable one a cross.
pub(in crate::figure) fn rest_sign([x, y]: Point, tendency: Tendency, theme: &Theme, scale: f32) -> Graphic {
    let r = 4.0 * scale;
    let diamond = vec![[x - 1.3 * r, y], [x, y - 1.3 * r], [x + 1.3 * r, y], [x, y + 1.3 * r], [x - 1.3 * r, y]];
    match tendency {
        Tendency::Stable => return Graphic::Polygon(diamond[..4].to_vec(), theme.ink),
        Tendency::Neutral => return Graphic::Line(diamond, Stroke::solid(theme.ink, 1.4 * scale)),
        Tendency::Unstable => {}
    }
    let arms = vec![[x - r, y - r], [x + r, y + r], [x, y], [x - r, y + r], [x + r, y - r]];
    Graphic::Line(arms, Stroke::solid(theme.alarm.text, 1.9 * scale))
}

/// As many as there is room for, and the height that they take.
pub(in crate::figure) fn draw(plot: &Plot, rect: Rect, theme: &Theme, em: f32) -> (Vec<Graphic>, f32) {
    // A narrow plot gets a second row, whatever its keys, so that its frame holds still.
    let mut rows: f32 = if rect.width() < 36.0 * em { 2.0 } else { 1.0 };
    let (mut shapes, scale) = (Vec::new(), em / NOMINAL_TYPE);
    let (mut x, mut row) = (rect.left, 0.0);
    for KeyEntry { key, words } in &plot.keys {
        let indent = em
            * match key {
                Key::Line(_) => 1.7,
                Key::Start | Key::Pulse(_) | Key::Equilibrium(_) | Key::Patch(_) | Key::Sign { .. } => 1.05,
                Key::Remark | Key::Hint => 0.0,
            };
        let mut text = Text::new(words.clone(), [0.0; 2], 0.9 * em, theme.muted).fitted(rect.width() - indent, 0.85);
        if x + indent + text.width() > rect.right + 1.0 {
            (x, row) = (rect.left, row + 1.0);
        }
        if row >= if plot.shows_all_keys { MOST_ROWS } else { rows } {
            break;
        }
        rows = rows.max(row + 1.0);
        let y = rect.top + (0.6 + row * PITCH) * em;
        shapes.extend(match *key {
            Key::Line(stroke) => Some(Graphic::Line(vec![[x, y], [x + 1.35 * em, y]], stroke.scaled(scale))),
            Key::Start => Some(start_ring([x + 0.35 * em, y], 4.0, theme, scale)),
            Key::Pulse(kind) => Some(pulse_sign([x + 0.35 * em, y], kind, theme, scale)),
            Key::Equilibrium(tendency) => Some(rest_sign([x + 0.4 * em, y], tendency, theme, 0.85 * scale)),
            Key::Patch(fill) => Some(Graphic::Box {
                rect: Rect::new([x, y - 0.4 * em], [0.8 * em; 2]),
                rounding: 0.0,
                fill,
                edge: None,
            }),
            Key::Sign { series, color } => Some(measurement([x + 0.4 * em, y], series, color, theme, scale)),
            Key::Remark | Key::Hint => None,
        });
        text.at = [x + indent, y + text.at[1]];
        x += indent + text.width() + 0.9 * em;
        shapes.push(text.into());
    }
    (shapes, (rows * PITCH + 0.55) * em)
}
