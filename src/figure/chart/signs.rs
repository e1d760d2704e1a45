//! The small signs that stand both in a plot and among its keys.

use super::plot::Stability;
use crate::figure::scene::{Color, Graphic, Point, Rect, Stroke, Theme};

const DOWN: Point = [0.0, 1.0];
const UP: Point = [0.0, -1.0];
const RIGHT: Point = [1.0, 0.0];

/// Kinds of pulse differ in direction as well as in shade.
const PULSE_DIRECTIONS: [Point; 3] = [DOWN, UP, RIGHT];

pub(super) fn start_ring(centre: Point, radius: f32, theme: &Theme, scale: f32) -> Graphic {
    let edge = Some(Stroke::solid(theme.ink, 1.5 * scale));
    Graphic::Dot { centre, radius: radius * scale, fill: theme.paper, edge }
}

pub(super) fn pulse(at: Point, kind: usize, theme: &Theme, scale: f32) -> Graphic {
    let direction = PULSE_DIRECTIONS[kind % PULSE_DIRECTIONS.len()];
    Graphic::arrowhead(at, direction, 7.0 * scale, theme.coefficient(kind))
}

/// Series differ in sign as well as in colour: a dot, a square, a triangle and a ring.
pub(super) fn measurement(at: Point, series: usize, color: Color, theme: &Theme, scale: f32) -> Graphic {
    let radius = 3.0 * scale;
    let edge = Some(Stroke::solid(color, 1.3 * scale));
    match series % 4 {
        0 => Graphic::Dot { centre: at, radius, fill: color, edge: None },
        1 => Graphic::Box { rect: Rect::new(at, [0.0; 2]).grown(radius), rounding: 0.0, fill: theme.paper, edge },
        2 => Graphic::arrowhead(at, UP, 2.5 * radius, color),
        _ => Graphic::Dot { centre: at, radius, fill: theme.paper, edge },
    }
}

/// A stable equilibrium is a filled diamond, a neutral one an open diamond, an unstable one a cross, and a saddle a cross in a ring.
pub(super) fn equilibrium([x, y]: Point, stability: Stability, theme: &Theme, scale: f32) -> Graphic {
    let r = 4.0 * scale;
    let left = [x - 1.3 * r, y];
    let top = [x, y - 1.3 * r];
    let right = [x + 1.3 * r, y];
    let bottom = [x, y + 1.3 * r];
    match stability {
        Stability::Stable => Graphic::Polygon(vec![left, top, right, bottom], theme.ink),
        Stability::Neutral => {
            Graphic::Line(vec![left, top, right, bottom, left], Stroke::solid(theme.ink, 1.4 * scale))
        }
        Stability::Saddle => {
            let ring = (0..=24).map(|part| (0.125 + part as f32 / 24.0) * std::f32::consts::TAU);
            let mut line: Vec<Point> =
                ring.map(|angle| [x + 1.4 * r * angle.cos(), y + 1.4 * r * angle.sin()]).collect();
            line.extend([[x - r, y - r], [x, y], [x - r, y + r], [x + r, y - r]]);
            Graphic::Line(line, Stroke::solid(theme.alarm.text, 1.5 * scale))
        }
        Stability::Unstable => {
            let arms = vec![[x - r, y - r], [x + r, y + r], [x, y], [x - r, y + r], [x + r, y - r]];
            Graphic::Line(arms, Stroke::solid(theme.alarm.text, 1.9 * scale))
        }
    }
}
