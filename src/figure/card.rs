//! Lays the verdict out. `em` is the size of the type, and the unit of all spacings.

use super::gauge::GaugeBar;
use super::scene::{Anchor, Graphic, Point, Rect, Stroke, Text, Theme, Tint, fonts};
use crate::analysis::Ruling;
use crate::base::Rich;
use crate::words::{Card, CardCell, CardRow, Seal, Topic};

/// The most rows that are drawn. `trophic check` prints them all.
const MOST_ROWS: usize = 5;
/// The margin at each side.
const PAD: f32 = 1.1;
/// The room for the sign before the headline.
const SIGN_WIDTH: f32 = 1.9;
/// The distance from one line to the next.
const LINE_PITCH: f32 = 1.4;
/// The middles of the headline and of the reason, below the top.
const HEADLINE_DEPTH: f32 = 1.45;
const REASON_DEPTH: f32 = 3.05;
/// A headline may shrink to this share of its size.
const SMALLEST_HEADLINE: f32 = 0.62;
/// The room that a column needs for its title and its shortest words.
const NARROWEST_COLUMN: f32 = 5.6;
const NARROWEST_RUN_COLUMN: f32 = 8.2;
/// A narrower card has no room for a gauge.
const NARROWEST_WITH_GAUGE: f32 = 36.0;

/// Where the cells of one column go.
#[derive(Clone, Copy)]
struct CardColumn {
    left: f32,
    width: f32,
}

/// Where the labels and the cells go, from left to right.
struct CardGrid {
    labels_left: f32,
    cells_left: f32,
    columns: Vec<CardColumn>,
}

/// The words of a cell, broken into lines.
struct WrappedCell {
    lines: Vec<Rich>,
    size: f32,
}

impl WrappedCell {
    /// The longest form of `cell` that fits whole, since a number that is cut short would be another number.
    fn fit(cell: &CardCell, width: f32, most_lines: usize, em: f32) -> Self {
        let wrap = |words: &Rich, size: f32| Self { lines: fonts::wrap(words, size, false, width, most_lines), size };
        let attempts = [
            (&cell.full, em),
            (&cell.full, 0.92 * em),
            (&cell.brief, em),
            (&cell.brief, 0.92 * em),
            (&cell.brief, 0.84 * em),
        ];
        for (words, size) in attempts {
            let wrapped = wrap(words, size);
            if !wrapped.is_cut_short() {
                return wrapped;
            }
        }
        wrap(&cell.gist, em)
    }

    /// [`fonts::wrap`] ends with an ellipsis where it runs out of lines.
    fn is_cut_short(&self) -> bool {
        self.lines.last().is_some_and(|line| line.to_string().ends_with('…'))
    }
}

impl Card {
    fn tint(&self, theme: &Theme) -> Tint {
        self.lead.map_or(theme.unknown, |(ruling, _)| theme.of_ruling(ruling))
    }

    /// Where the reason ends at most, as the middle of its line's right end.
    pub fn end_of_reason([left, top]: Point, width: f32, em: f32) -> Point {
        [left + width - PAD * em, top + REASON_DEPTH * em]
    }

    /// The box, the headline, its seal and the reason. `kept_free` is the room beside the reason that others need.
    fn frame(
        &self,
        [left, top]: Point,
        [width, height]: Point,
        kept_free: f32,
        theme: &Theme,
        em: f32,
    ) -> Vec<Graphic> {
        let tint = self.tint(theme);
        let sign = match self.lead.map(|(ruling, _)| ruling) {
            Some(Ruling::Persists) => "✔",
            Some(Ruling::DiesOut) => "↘",
            Some(Ruling::DependsOnStart) => "⇅",
            Some(Ruling::ComesAndGoes) => "↻",
            Some(Ruling::Absent) => "∅",
            Some(Ruling::Unknown) => "?",
            None => "",
        };
        let rect = Rect::new([left, top], [width, height]);
        let edge = Some(Stroke::solid(tint.edge, 0.08 * em));
        let mut graphics = vec![Graphic::Box { rect, rounding: 0.5 * em, fill: tint.fill, edge }];
        let y = top + HEADLINE_DEPTH * em;
        let mut right = left + width - PAD * em;
        if let Some(seal) = self.seal {
            right = add_seal(&mut graphics, seal, [right, y], tint, em) - 0.6 * em;
        }
        let heading = |words: &str, x: f32| Text::new(Rich::plain(words), [x, y], 1.45 * em, tint.text).bold();
        let words_left = left + (PAD + SIGN_WIDTH) * em;
        graphics.push(heading(sign, left + PAD * em).into());
        let room = right - words_left;
        let fits = fonts::width(&Rich::plain(&self.headline), SMALLEST_HEADLINE * 1.45 * em, true) <= room;
        let headline = if fits { &self.headline } else { &self.short_headline };
        graphics.push(heading(headline, words_left).fitted(room, SMALLEST_HEADLINE).into());
        let [reason_right, reason_y] = Self::end_of_reason([left, top], width, em);
        let reason = Text::new(Rich::plain(&self.reason), [words_left, reason_y], 1.04 * em, theme.ink);
        graphics.push(reason.fitted(reason_right - kept_free - words_left, 0.75).into());
        graphics
    }

    /// The headline and its reason alone. Gives the graphics and their height.
    pub fn draw_briefly(
        &self,
        corner: Point,
        width: f32,
        kept_free: f32,
        theme: &Theme,
        em: f32,
    ) -> (Vec<Graphic>, f32) {
        let height = (REASON_DEPTH + 1.15) * em;
        (self.frame(corner, [width, height], kept_free, theme, em), height)
    }

    /// The graphics and their height. The height depends on the model alone, so a drag moves no plot.
    pub fn draw(&self, [left, top]: Point, width: f32, kept_free: f32, theme: &Theme, em: f32) -> (Vec<Graphic>, f32) {
        let rows = self.drawn_rows();
        let title_lines = if self.columns.is_empty() { 0 } else { 1 };
        let lines = title_lines + rows.len() + self.spare_lines();
        let table_top = top + (REASON_DEPTH + 1.6) * em;
        let height = table_top - top - 0.35 * em + lines as f32 * (LINE_PITCH * em);
        let mut graphics = self.frame([left, top], [width, height], kept_free, theme, em);

        let labels_left = left + PAD * em;
        let right = left + width - PAD * em;
        let label_width = rows.iter().map(|row| fonts::width(&Rich::plain(&row.label), em, false)).fold(0.0, f32::max);
        let cells_left = labels_left + label_width.min(0.25 * width) + em;
        let gauge = self.gauge.as_ref().filter(|_| width > NARROWEST_WITH_GAUGE * em);
        let gauge_width = (0.34 * width).min(22.0 * em);
        let gauge_room = if gauge.is_some() { gauge_width + 1.4 * em } else { 0.0 };
        let cells = CardColumn { left: cells_left, width: right - cells_left - gauge_room };
        let grid = CardGrid { labels_left, cells_left, columns: self.split_into_columns(cells, em) };

        graphics.extend(self.draw_table(&grid, table_top, theme, em));
        if let Some(gauge) = gauge {
            let y = top + (height - 2.2 * em).min(7.0 * em);
            graphics.extend(GaugeBar { gauge, left: right - gauge_width, right, y, theme, em }.draw());
        }
        (graphics, height)
    }

    fn drawn_rows(&self) -> &[CardRow] {
        &self.rows[..self.rows.len().min(MOST_ROWS)]
    }

    /// A line is spare for a condition that does not fit on its own, or to say how many rows are left out.
    fn spare_lines(&self) -> usize {
        usize::from(self.has_conditions || self.rows.len() > MOST_ROWS)
    }

    /// Each column gets a share of `all`, by how much it has to say.
    fn split_into_columns(&self, all: CardColumn, em: f32) -> Vec<CardColumn> {
        let need = |topic: &Topic| match topic {
            Topic::Verdict => 1.1,
            Topic::Theorem | Topic::Assumptions if self.has_conditions => 3.0,
            Topic::Theorem | Topic::Assumptions => 1.3,
            Topic::WhenRare if self.has_conditions => 0.9,
            Topic::WhenRare | Topic::ThisRun => 1.4,
        };
        let unit = all.width / self.columns.iter().map(need).sum::<f32>();
        // On a narrow card the theorem gives way, as its cells have a short form to fall back on.
        let mut widths: Vec<f32> = self.columns.iter().map(|topic| need(topic) * unit).collect();
        if let Some(theorem) = self.columns.iter().position(|topic| *topic == Topic::Theorem) {
            for (index, topic) in self.columns.iter().enumerate().filter(|(index, _)| *index != theorem) {
                let least = if *topic == Topic::ThisRun { NARROWEST_RUN_COLUMN } else { NARROWEST_COLUMN };
                let spare = (widths[theorem] - NARROWEST_COLUMN * em).max(0.0);
                let lack = (least * em - widths[index]).clamp(0.0, spare);
                widths[index] += lack;
                widths[theorem] -= lack;
            }
        }
        let mut columns = Vec::new();
        let mut left = all.left;
        for width in widths {
            columns.push(CardColumn { left, width: width - 0.5 * em });
            left += width;
        }
        if columns.is_empty() { vec![all] } else { columns }
    }

    /// The titles of the columns and the rows, with the first line at `y`.
    fn draw_table(&self, grid: &CardGrid, mut y: f32, theme: &Theme, em: f32) -> Vec<Graphic> {
        let pitch = LINE_PITCH * em;
        let small = |words: &str, at: Point| Graphic::from(Text::new(Rich::plain(words), at, 0.9 * em, theme.muted));
        let mut graphics = Vec::new();
        for (topic, column) in self.columns.iter().zip(&grid.columns) {
            graphics.push(small(topic.title(), [column.left, y]));
        }
        if !self.columns.is_empty() {
            y += pitch;
        }

        let rows = self.drawn_rows();
        let mut spare_lines = self.spare_lines();
        let left_out = self.rows.len() - rows.len();
        if left_out > 0 {
            graphics.push(small(&format!("and {left_out} more"), [grid.labels_left, y + rows.len() as f32 * pitch]));
            spare_lines = 0;
        }
        for row in rows {
            let label = Text::new(Rich::plain(&row.label), [grid.labels_left, y], em, theme.muted);
            graphics.push(label.fitted(grid.cells_left - grid.labels_left - 0.5 * em, 0.8).into());
            let mut used_lines = 1;
            for (index, (cell, column)) in row.cells.iter().zip(&grid.columns).enumerate() {
                let may_wrap = self.columns.get(index).is_none_or(|topic| *topic == Topic::Theorem);
                let most_lines = if may_wrap { 1 + spare_lines } else { 1 };
                let WrappedCell { lines, size } = WrappedCell::fit(cell, column.width, most_lines, em);
                used_lines = used_lines.max(lines.len());
                for (index, line) in lines.into_iter().enumerate() {
                    graphics.push(Text::new(line, [column.left, y + index as f32 * pitch], size, theme.ink).into());
                }
            }
            spare_lines -= used_lines - 1;
            y += used_lines as f32 * pitch;
        }
        graphics
    }
}

/// Adds the seal so that it ends at `right`, and gives its left edge. Only a proof has a filled one.
fn add_seal(graphics: &mut Vec<Graphic>, seal: Seal, [right, y]: Point, tint: Tint, em: f32) -> f32 {
    let is_filled = seal == Seal::Proved;
    let color = if is_filled { tint.fill } else { tint.text };
    let text = Text::new(Rich::plain(seal.words()), [right - 0.65 * em, y], 0.92 * em, color).anchored(Anchor::End);
    let rect = Rect { left: right - text.width() - 1.3 * em, right, top: y - 0.75 * em, bottom: y + 0.75 * em };
    let fill = if is_filled { tint.text } else { tint.fill };
    graphics.push(Graphic::Box { rect, rounding: 0.75 * em, fill, edge: Some(Stroke::solid(tint.text, 0.07 * em)) });
    graphics.push(text.into());
    rect.left
}
