//! Lays the verdict out.

use super::{Anchor, Graphic, Point, Rect, Stroke, Text, Theme, fonts};
use crate::base::Rich;
use crate::language::Fate;
use crate::words::{ASSUMES, Card, Gauge};

/// The most rows that are drawn. `trophic check` prints them all.
const MOST_ROWS: usize = 5;
/// At each side, in units of the type's size.
const PAD: f32 = 1.1;

impl Card {
    /// The box and the headline.
    fn frame(&self, [left, top]: Point, [width, height]: Point, theme: &Theme, em: f32) -> Vec<Graphic> {
        let (tint, sign) = match self.fate {
            Some(Fate::Persists) => (theme.persists, "✔"),
            Some(Fate::DiesOut) => (theme.dies_out, "↘"),
            None => (theme.undecided, "?"),
        };
        let (rect, edge) = (Rect::new([left, top], [width, height]), Some(Stroke::solid(tint.edge, 0.08 * em)));
        let heading = |words: &str, x: f32| {
            Text::new(Rich::plain(words), [left + x, top + 1.6 * em], 1.45 * em, tint.text).bold()
        };
        vec![
            Graphic::Box { rect, rounding: 0.5 * em, fill: tint.fill, edge },
            heading(sign, PAD * em).into(),
            heading(&self.headline, (PAD + 1.9) * em).fitted(width - (2.0 * PAD + 1.9) * em, 0.62).into(),
        ]
    }

    /// The headline, and under it a lone population's evidence on one line.
    pub fn draw_briefly(&self, corner: Point, width: f32, theme: &Theme, em: f32) -> (Vec<Graphic>, f32) {
        let height = if self.columns.is_empty() { 4.5 } else { 3.2 } * em;
        let mut shapes = self.frame(corner, [width, height], theme, em);
        let rows: Vec<_> = self.rows.iter().filter(|(label, _)| self.columns.is_empty() && label != ASSUMES).collect();
        let room = (width - 2.0 * PAD * em) / rows.len() as f32;
        for (index, (label, cells)) in rows.into_iter().enumerate() {
            let [x, y] = [corner[0] + PAD * em + index as f32 * room, corner[1] + 3.4 * em];
            let label = Text::new(Rich::plain(label), [x, y], em, theme.muted);
            let (indent, brief) = (label.width() + 0.6 * em, &cells[0][1]);
            let words = if index == 0 {
                Rich::plain(brief.to_string().split(':').next().unwrap_or_default())
            } else {
                brief.clone()
            };
            shapes.extend([
                label.into(),
                Text::new(words, [x + indent, y], em, theme.ink).fitted(room - indent - 0.5 * em, 0.7).into(),
            ]);
        }
        (shapes, height)
    }

    /// Its shapes and its height. The height depends on the model alone, so a drag moves no plot.
    pub fn draw(&self, [left, top]: Point, width: f32, theme: &Theme, em: f32) -> (Vec<Graphic>, f32) {
        let (rows, pitch) = (&self.rows[..self.rows.len().min(MOST_ROWS)], 1.4 * em);
        // One line is spare, for a condition that does not fit on its own.
        let lines = rows.len() + 1 + usize::from(!self.columns.is_empty());
        let height = 3.4 * em + lines as f32 * pitch;
        let mut shapes = self.frame([left, top], [width, height], theme, em);
        let (left, right) = (left + PAD * em, left + width - PAD * em);
        let label_width = rows.iter().map(|row| fonts::width(&Rich::plain(&row.0), em, false)).fold(0.0, f32::max);
        let cells_left = left + label_width.min(0.25 * width) + em;
        let gauge_width = (0.34 * width).min(22.0 * em);
        let gauge = self.gauge.as_ref().filter(|_| width > 36.0 * em);
        let cells_width = right - cells_left - if gauge.is_some() { gauge_width + 1.4 * em } else { 0.0 };
        let columns: &[(f32, f32)] = &if self.columns.is_empty() {
            vec![(cells_left, cells_width)]
        } else {
            let shares = if self.has_conditions { [0.15, 0.24] } else { [0.4, 0.33] };
            let [rare, run] = [(shares[0], 6.6, 19.0), (shares[1], 9.6, 17.0)]
                .map(|(share, least, most): (f32, f32, f32)| (share * cells_width).clamp(least * em, most * em));
            vec![(cells_left, cells_width - rare - run - em), (right - run - rare - 0.5 * em, rare), (right - run, run)]
        };

        let mut y = top + 3.5 * em;
        for (title, (x, _)) in self.columns.iter().zip(columns) {
            shapes.push(Text::new(Rich::plain(*title), [*x, y], 0.9 * em, theme.muted).into());
        }
        y += if self.columns.is_empty() { 0.0 } else { pitch };
        let mut spare = lines - rows.len() - usize::from(!self.columns.is_empty());
        if self.rows.len() > rows.len() {
            let more = Rich::plain(format!("and {} more", self.rows.len() - rows.len()));
            shapes.push(Text::new(more, [left, y + rows.len() as f32 * pitch], 0.9 * em, theme.muted).into());
            spare = 0;
        }
        for (label, cells) in rows {
            shapes.push(
                Text::new(Rich::plain(label), [left, y], em, theme.muted)
                    .fitted(cells_left - left - 0.5 * em, 0.8)
                    .into(),
            );
            let mut used = 1;
            for (cell, (x, room)) in cells.iter().zip(columns) {
                let most = if *x == cells_left { 1 + spare } else { 1 };
                let set = |(words, size): (&Rich, f32)| (fonts::wrap(words, size, false, *room, most), size);
                let is_whole =
                    |(lines, _): &(Vec<Rich>, f32)| !lines.last().is_some_and(|line| line.to_string().ends_with('…'));
                let tries = [
                    (&cell[0], em),
                    (&cell[0], 0.92 * em),
                    (&cell[1], em),
                    (&cell[1], 0.92 * em),
                    (&cell[1], 0.84 * em),
                ];
                // A number that is cut short would be another number.
                let gist = Rich::plain(cell[1].to_string().split([':', ',']).next().unwrap_or_default());
                let (wrapped, size) = tries.into_iter().map(set).find(is_whole).unwrap_or_else(|| set((&gist, em)));
                used = used.max(wrapped.len());
                let line =
                    |(i, words): (usize, Rich)| Text::new(words, [*x, y + i as f32 * pitch], size, theme.ink).into();
                shapes.extend(wrapped.into_iter().enumerate().map(line));
            }
            spare -= used - 1;
            y += used as f32 * pitch;
        }
        if let Some(gauge) = gauge {
            shapes.extend(gauge.draw([right - gauge_width, right], top + (height - 2.2 * em).min(5.9 * em), theme, em));
        }
        (shapes, height)
    }
}

impl Gauge {
    /// From 0 to 1, with the threshold in the middle. The scale never changes during a drag.
    fn share(&self, value: f64) -> f32 {
        let (gap, unit) = ((value - self.threshold).clamp(-1e300, 1e300), self.threshold.abs());
        let from_middle = match unit {
            0.0 => gap / (gap.abs() + 1.0),
            _ if gap < 0.0 => (gap / unit).max(-1.0),
            _ => gap / (gap + 2.0 * unit),
        };
        (0.5 + 0.5 * from_middle) as f32
    }

    fn draw(&self, [left, right]: [f32; 2], y: f32, theme: &Theme, em: f32) -> Vec<Graphic> {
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
        let mut halves = [(Fate::DiesOut, theme.dies_out), (Fate::Persists, theme.persists)];
        halves.rotate_left(usize::from(!self.persists_above));
        let [(low, low_tint), (high, high_tint)] = halves;
        let mut shapes = vec![
            bar(left, middle, low_tint.bar),
            bar(middle, right, high_tint.bar),
            Graphic::Line(vec![[middle, y - 0.6 * em], [middle, y + 0.7 * em]], Stroke::solid(theme.ink, 0.11 * em)),
            below(Rich::number(self.threshold, 3), middle, theme.ink, Anchor::Middle),
            below(Rich::plain(low.verb(false)), left, low_tint.text, Anchor::Start),
            below(Rich::plain(high.verb(false)), right, high_tint.text, Anchor::End),
        ];
        let places: Vec<f32> =
            self.readings.iter().map(|(value, _)| left + self.share(*value) * (right - left)).collect();
        if let [from, to] = places[..] {
            shapes.push(Graphic::Line(vec![[from, y - em], [to, y - em]], Stroke::solid(theme.ink, 0.09 * em)));
        }
        if let Some(exact) = self.exact {
            let (x, r) = (left + self.share(exact) * (right - left), 0.48 * em);
            shapes.push(Graphic::Polygon(vec![[x - r, y], [x, y - r], [x + r, y], [x, y + r]], theme.ink));
            let label =
                Text::new(Rich::name("R0"), [x, y + 1.2 * em], 0.92 * em, theme.ink).bold().anchored(Anchor::Middle);
            // Its name takes the place of any word that it would lie on.
            let middle_of = |text: &Text| text.at[0] + text.width() * [0.5, 0.0, -0.5][text.anchor as usize];
            shapes.retain(|shape| !matches!(shape, Graphic::Text(text) if (middle_of(text) - x).abs() < 0.5 * (text.width() + label.width()) + 0.2 * em));
            shapes.push(label.into());
        }
        let room = (right - left - em) / self.readings.len() as f32;
        let label =
            |(_, words): &(f64, Rich)| Text::new(words.clone(), [0.0, y - 1.95 * em], em, theme.ink).fitted(room, 0.7);
        let mut labels: Vec<Text> = self.readings.iter().map(label).collect();
        let mut free = left;
        for (index, place) in places.iter().enumerate() {
            let still_needed: f32 = labels[index..].iter().map(|label| label.width() + em).sum::<f32>() - em;
            let width = labels[index].width();
            labels[index].at[0] = (place - 0.5 * width).min(right - still_needed).max(free);
            free = labels[index].at[0] + width + em;
            shapes.push(Graphic::arrowhead([*place, y - 0.72 * em], [0.0, 1.0], 0.7 * em, theme.ink));
        }
        shapes.extend(labels.into_iter().map(Graphic::from));
        shapes
    }
}
