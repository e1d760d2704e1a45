//! Draws the gauge: a theorem's numbers on a bar, with its threshold in the middle.

use super::scene::{Anchor, Graphic, Rect, Stroke, Text, Theme};
use crate::analysis::Gauge;
use crate::base::Rich;
use crate::language::Fate;

/// A gauge in its place on the card.
pub(super) struct GaugeBar<'a> {
    pub gauge: &'a Gauge,
    pub left: f32,
    pub right: f32,
    pub y: f32,
    pub theme: &'a Theme,
    pub em: f32,
}

impl GaugeBar<'_> {
    /// Where `value` lies on the bar, which has the threshold in the middle. The scale never changes during a drag.
    fn x_of(&self, value: f64) -> f32 {
        /// An infinite gap would give ∞/∞.
        const WIDEST_GAP: f64 = 1e300;
        let gap = (value - self.gauge.threshold).clamp(-WIDEST_GAP, WIDEST_GAP);
        let unit = self.gauge.threshold.abs();
        let from_middle = if unit == 0.0 {
            gap / (gap.abs() + 1.0)
        } else if gap < 0.0 {
            (gap / unit).max(-1.0)
        } else {
            gap / (gap + 2.0 * unit)
        };
        let share = (0.5 + 0.5 * from_middle) as f32;
        self.left + share * (self.right - self.left)
    }

    pub fn draw(&self) -> Vec<Graphic> {
        let Self { gauge, y, theme, em, .. } = *self;
        let mut graphics = self.scale();
        let places: Vec<f32> = gauge.readings.iter().map(|reading| self.x_of(reading.number)).collect();
        if let [from, to] = places[..] {
            graphics.push(Graphic::Line(vec![[from, y - em], [to, y - em]], Stroke::solid(theme.ink, 0.09 * em)));
        }
        if let Some(number) = gauge.reproduction_number {
            self.mark_reproduction_number(number, &mut graphics);
        }
        for x in &places {
            graphics.push(Graphic::arrowhead([*x, y - 0.72 * em], [0.0, 1.0], 0.7 * em, theme.ink));
        }
        graphics.extend(self.reading_labels(&places).into_iter().map(Graphic::from));
        graphics
    }

    /// The two halves of the bar, each with its fate, and the threshold between them.
    fn scale(&self) -> Vec<Graphic> {
        let Self { gauge, left, right, y, theme, em } = *self;
        let middle = 0.5 * (left + right);
        let bar = |left, right, fill| Graphic::Box {
            rect: Rect { left, right, top: y - 0.3 * em, bottom: y + 0.3 * em },
            rounding: 0.0,
            fill,
            edge: None,
        };
        let below = |words: Rich, x: f32, color, anchor| {
            Text::new(words, [x, y + 1.35 * em], 0.92 * em, color).anchored(anchor).into()
        };
        let tint = |fate| match fate {
            Fate::Persists => theme.persists,
            Fate::DiesOut => theme.dies_out,
        };
        let [low, high] =
            if gauge.persists_above { [Fate::DiesOut, Fate::Persists] } else { [Fate::Persists, Fate::DiesOut] };
        vec![
            bar(left, middle, tint(low).bar),
            bar(middle, right, tint(high).bar),
            Graphic::Line(vec![[middle, y - 0.6 * em], [middle, y + 0.7 * em]], Stroke::solid(theme.ink, 0.11 * em)),
            below(Rich::number(gauge.threshold, 3), middle, theme.ink, Anchor::Middle),
            below(Rich::plain(low.verb(false)), left, tint(low).text, Anchor::Start),
            below(Rich::plain(high.verb(false)), right, tint(high).text, Anchor::End),
        ]
    }

    /// Adds a diamond on the bar. Its name takes the place of any word that it would lie on.
    fn mark_reproduction_number(&self, number: f64, graphics: &mut Vec<Graphic>) {
        let Self { y, theme, em, .. } = *self;
        let x = self.x_of(number);
        let radius = 0.48 * em;
        let diamond = vec![[x - radius, y], [x, y - radius], [x + radius, y], [x, y + radius]];
        graphics.push(Graphic::Polygon(diamond, theme.ink));
        let label =
            Text::new(Rich::name("R0"), [x, y + 1.2 * em], 0.92 * em, theme.ink).bold().anchored(Anchor::Middle);
        let is_covered = |text: &Text| (middle_of(text) - x).abs() < 0.5 * (text.width() + label.width()) + 0.2 * em;
        graphics.retain(|graphic| !matches!(graphic, Graphic::Text(text) if is_covered(text)));
        graphics.push(label.into());
    }

    /// Each label is centred above its place, as far as the ends of the bar and the other labels let it be.
    fn reading_labels(&self, places: &[f32]) -> Vec<Text> {
        let Self { gauge, left, right, y, theme, em } = *self;
        let room = (right - left - em) / places.len() as f32;
        let label = |words| Text::new(words, [0.0, y - 1.95 * em], em, theme.ink).fitted(room, 0.7);
        let mut labels: Vec<Text> = gauge.labels().map(label).collect();
        let mut free_from = left;
        for (index, place) in places.iter().enumerate() {
            let still_needed = labels[index..].iter().map(|label| label.width() + em).sum::<f32>() - em;
            let width = labels[index].width();
            let x = (place - 0.5 * width).min(right - still_needed).max(free_from);
            labels[index].at[0] = x;
            free_from = x + width + em;
        }
        labels
    }
}

fn middle_of(text: &Text) -> f32 {
    match text.anchor {
        Anchor::Start => text.at[0] + 0.5 * text.width(),
        Anchor::Middle => text.at[0],
        Anchor::End => text.at[0] - 0.5 * text.width(),
    }
}
