//! A shape as the text of a formula in t.

use std::f64::consts::TAU;

use super::kind::waves::SineParts;
use super::kind::{ShapeKind, data, seasons, steady, trend, waves};
use super::shape::Shape;
use crate::base::numbers::typed;

impl Shape {
    /// The same course as a formula in t. Data has none, and is only described.
    pub fn text(&self) -> String {
        let part = |position: usize| self.part_text(position);
        match self.kind {
            ShapeKind::Steady => typed(self.parts[steady::VALUE]),
            ShapeKind::Wave => format!("{} + {}", part(waves::MEAN), self.sine_text(waves::FIRST)),
            ShapeKind::TwoWaves => {
                format!("{} + {} + {}", part(waves::MEAN), self.sine_text(waves::FIRST), self.sine_text(waves::SECOND))
            }
            ShapeKind::Seasons => format!(
                "if(mod({since}, {period}) < {share}*{period}, {on}, {off})",
                since = self.time_since_text(seasons::START),
                period = part(seasons::PERIOD),
                share = part(seasons::SHARE),
                on = part(seasons::ON),
                off = part(seasons::OFF),
            ),
            ShapeKind::Trend => format!(
                "{from} + ({to} - {from})*min(max({since}/{duration}, 0), 1)",
                from = part(trend::FROM),
                to = part(trend::TO),
                since = self.time_since_text(trend::START),
                duration = part(trend::DURATION),
            ),
            ShapeKind::Formula => self.free.as_ref().map(|free| free.text.clone()).unwrap_or_default(),
            ShapeKind::Data => format!("{} + {}*data", part(data::LEVEL), part(data::FACTOR)),
        }
    }

    /// A part as an operand, in brackets if it needs them.
    fn part_text(&self, position: usize) -> String {
        let text = typed(self.parts[position]);
        if text.contains(['-', '*', '/']) { format!("({text})") } else { text }
    }

    fn sine_text(&self, wave: SineParts) -> String {
        let mut text = String::new();
        if self.parts[wave.amplitude] != 1.0 {
            text += &format!("{}*", self.part_text(wave.amplitude));
        }
        if self.parts[wave.period] == TAU {
            text += "sin(t";
        } else {
            text += &format!("sin(2*pi*t/{}", self.part_text(wave.period));
        }
        if self.parts[wave.phase] != 0.0 {
            text += &format!(" + {}", self.part_text(wave.phase));
        }
        text + ")"
    }

    /// t minus the part at `position`.
    fn time_since_text(&self, position: usize) -> String {
        if self.parts[position] == 0.0 { "t".to_owned() } else { format!("(t - {})", self.part_text(position)) }
    }
}
