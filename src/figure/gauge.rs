//! Draws the gauge: a theorem's numbers on a bar, with its threshold in the middle.

use super::scene::{Anchor, Graphic, Rect, Stroke, Text, Theme};
use crate::analysis::Gauge;
use crate::base::Rich;
use crate::language::Fate;

/// In units of the card's type.
const LABEL_SIZE: f32 = 0.9;
/// A label stays this far from the threshold, whose own number stands there.
const CLEARANCE: f32 = 0.55;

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
            graphics.push(Graphic::Line(
                vec![[from, y - 0.85 * em], [to, y - 0.85 * em]],
                Stroke::solid(theme.ink, 0.08 * em),
            ));
        }
        if let Some(number) = gauge.reproduction_number {
            self.mark_reproduction_number(number, &mut graphics);
        }
        for x in &places {
            graphics.push(Graphic::arrowhead([*x, y - 0.6 * em], [0.0, 1.0], 0.58 * em, theme.ink));
        }
        graphics
            .extend([false, true].into_iter().filter_map(|is_above| self.reading_label(is_above)).map(Graphic::from));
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
            Text::new(words, [x, y + 1.1 * em], LABEL_SIZE * em, color).anchored(anchor).into()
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
            Graphic::Line(vec![[middle, y - 0.5 * em], [middle, y + 0.5 * em]], Stroke::solid(theme.ink, 0.11 * em)),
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
        let label = self.r0_label(number);
        let x = middle_of(&label);
        let is_covered = |text: &Text| (middle_of(text) - x).abs() < 0.5 * (text.width() + label.width()) + 0.2 * em;
        graphics.retain(|graphic| !matches!(graphic, Graphic::Text(text) if is_covered(text)));
        graphics.push(label.into());
    }

    fn r0_label(&self, number: f64) -> Text {
        let label = Text::new(Rich::name("R0"), [0.0, self.y + self.em], LABEL_SIZE * self.em, self.theme.ink).bold();
        self.on_its_side(label, number)
    }

    /// Where the mark of R0 and its name are.
    pub fn place_of_r0(&self) -> Option<Rect> {
        let number = self.gauge.reproduction_number?;
        let x = 0.5 * (self.x_of(number) + middle_of(&self.r0_label(number)));
        Some(Rect::new([x - 1.3 * self.em, self.y - 0.5 * self.em], [2.6 * self.em, 2.2 * self.em]))
    }

    /// The label of the reading on one side of the threshold that is nearest to it, and so decides.
    fn reading_label(&self, is_above: bool) -> Option<Text> {
        let Self { gauge, left, right, y, theme, em } = *self;
        let labelled = gauge.readings.iter().zip(gauge.labels());
        let mut on_this_side = labelled.filter(|(reading, _)| (reading.number > gauge.threshold) == is_above);
        let (reading, words) = if is_above { on_this_side.next() } else { on_this_side.last() }?;
        let label = Text::new(words, [0.0, y - 1.6 * em], LABEL_SIZE * em, theme.ink)
            .fitted(0.5 * (right - left) - CLEARANCE * em, 0.6);
        Some(self.on_its_side(label, reading.number))
    }

    /// Centres `label` on the place of `number`, as far as it can be without crossing the threshold or an end of the bar.
    fn on_its_side(&self, mut label: Text, number: f64) -> Text {
        let middle = 0.5 * (self.left + self.right);
        let clearance = CLEARANCE * self.em;
        let [from, to] = if number > self.gauge.threshold {
            [middle + clearance, self.right]
        } else {
            [self.left, middle - clearance]
        };
        label.at[0] = (self.x_of(number) - 0.5 * label.width()).min(to - label.width()).max(from);
        label
    }
}

fn middle_of(text: &Text) -> f32 {
    match text.anchor {
        Anchor::Start => text.at[0] + 0.5 * text.width(),
        Anchor::Middle => text.at[0],
        Anchor::End => text.at[0] - 0.5 * text.width(),
    }
}
