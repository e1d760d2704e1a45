//! Lays the verdict out. `em` is the size of the type, and the unit of all spacings.

use super::{Anchor, Graphic, Point, Rect, Stroke, Text, Theme, fonts};
use crate::analysis::Gauge;
use crate::base::Rich;
use crate::language::Fate;
use crate::words::{Card, CardCell, CardRow, RowTopic};

/// The most rows that are drawn. `trophic check` prints them all.
const MOST_ROWS: usize = 5;
/// The margin at each side.
const PAD: f32 = 1.1;
/// The room for the sign before the headline.
const SIGN_WIDTH: f32 = 1.9;
/// The distance from one line to the next.
const LINE_PITCH: f32 = 1.4;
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

/// What a row says on the one line of a brief card, if it has a place there.
fn one_line_words(row: &CardRow) -> Option<&Rich> {
    match row.topic {
        RowTopic::Theorem => Some(&row.cells[0].gist),
        RowTopic::WhenRare | RowTopic::ThisRun => Some(&row.cells[0].brief),
        RowTopic::Assumptions | RowTopic::Population => None,
    }
}

impl Card {
    /// The box and the headline.
    fn frame(&self, [left, top]: Point, [width, height]: Point, theme: &Theme, em: f32) -> Vec<Graphic> {
        let (tint, sign) = match self.fate {
            Some(Fate::Persists) => (theme.persists, "✔"),
            Some(Fate::DiesOut) => (theme.dies_out, "↘"),
            None => (theme.undecided, "?"),
        };
        let rect = Rect::new([left, top], [width, height]);
        let edge = Some(Stroke::solid(tint.edge, 0.08 * em));
        let heading = |words: &str, x: f32| {
            Text::new(Rich::plain(words), [left + x, top + 1.6 * em], 1.45 * em, tint.text).bold()
        };
        let headline_room = width - (2.0 * PAD + SIGN_WIDTH) * em;
        vec![
            Graphic::Box { rect, rounding: 0.5 * em, fill: tint.fill, edge },
            heading(sign, PAD * em).into(),
            heading(&self.headline, (PAD + SIGN_WIDTH) * em).fitted(headline_room, 0.62).into(),
        ]
    }

    /// The headline, and under it a lone population's evidence on one line. Gives the graphics and their height.
    pub fn draw_briefly(&self, [left, top]: Point, width: f32, theme: &Theme, em: f32) -> (Vec<Graphic>, f32) {
        let height = if self.columns.is_empty() { 4.5 * em } else { 3.2 * em };
        let mut graphics = self.frame([left, top], [width, height], theme, em);
        let entries: Vec<_> = self.rows.iter().filter_map(|row| Some((&row.label, one_line_words(row)?))).collect();
        let room = (width - 2.0 * PAD * em) / entries.len() as f32;
        let y = top + 3.4 * em;
        for (index, (label, words)) in entries.into_iter().enumerate() {
            let x = left + PAD * em + index as f32 * room;
            let label = Text::new(Rich::plain(label), [x, y], em, theme.muted);
            let indent = label.width() + 0.6 * em;
            let words = Text::new(words.clone(), [x + indent, y], em, theme.ink).fitted(room - indent - 0.5 * em, 0.7);
            graphics.push(label.into());
            graphics.push(words.into());
        }
        (graphics, height)
    }

    /// The graphics and their height. The height depends on the model alone, so a drag moves no plot.
    pub fn draw(&self, [left, top]: Point, width: f32, theme: &Theme, em: f32) -> (Vec<Graphic>, f32) {
        let rows = self.drawn_rows();
        let title_lines = if self.columns.is_empty() { 0 } else { 1 };
        // One line is spare, for a condition that does not fit on its own.
        let lines = title_lines + rows.len() + 1;
        let height = 3.4 * em + lines as f32 * (LINE_PITCH * em);
        let mut graphics = self.frame([left, top], [width, height], theme, em);

        let labels_left = left + PAD * em;
        let right = left + width - PAD * em;
        let label_width = rows.iter().map(|row| fonts::width(&Rich::plain(&row.label), em, false)).fold(0.0, f32::max);
        let cells_left = labels_left + label_width.min(0.25 * width) + em;
        let gauge = self.gauge.as_ref().filter(|_| width > NARROWEST_WITH_GAUGE * em);
        let gauge_width = (0.34 * width).min(22.0 * em);
        let gauge_room = if gauge.is_some() { gauge_width + 1.4 * em } else { 0.0 };
        let cells = CardColumn { left: cells_left, width: right - cells_left - gauge_room };
        let grid = CardGrid { labels_left, cells_left, columns: self.split_into_columns(cells, right, em) };

        graphics.extend(self.draw_table(&grid, top + 3.5 * em, theme, em));
        if let Some(gauge) = gauge {
            let y = top + (height - 2.2 * em).min(5.9 * em);
            graphics.extend(GaugeBar { gauge, left: right - gauge_width, right, y, theme, em }.draw());
        }
        (graphics, height)
    }

    fn drawn_rows(&self) -> &[CardRow] {
        &self.rows[..self.rows.len().min(MOST_ROWS)]
    }

    /// The theorem's column gets what the other two leave of `all`.
    fn split_into_columns(&self, all: CardColumn, right: f32, em: f32) -> Vec<CardColumn> {
        if self.columns.is_empty() {
            return vec![all];
        }
        let rare_share = if self.has_conditions { 0.15 } else { 0.4 };
        let run_share = if self.has_conditions { 0.24 } else { 0.33 };
        let rare_width = (rare_share * all.width).clamp(6.6 * em, 19.0 * em);
        let run_width = (run_share * all.width).clamp(9.6 * em, 17.0 * em);
        vec![
            CardColumn { left: all.left, width: all.width - rare_width - run_width - em },
            CardColumn { left: right - run_width - rare_width - 0.5 * em, width: rare_width },
            CardColumn { left: right - run_width, width: run_width },
        ]
    }

    /// The titles of the columns and the rows, with the first line at `y`.
    fn draw_table(&self, grid: &CardGrid, mut y: f32, theme: &Theme, em: f32) -> Vec<Graphic> {
        let pitch = LINE_PITCH * em;
        let small = |words: &str, at: Point| Graphic::from(Text::new(Rich::plain(words), at, 0.9 * em, theme.muted));
        let mut graphics = Vec::new();
        for (title, column) in self.columns.iter().zip(&grid.columns) {
            graphics.push(small(title, [column.left, y]));
        }
        if !self.columns.is_empty() {
            y += pitch;
        }

        let rows = self.drawn_rows();
        let mut spare_lines = 1;
        let left_out = self.rows.len() - rows.len();
        if left_out > 0 {
            graphics.push(small(&format!("and {left_out} more"), [grid.labels_left, y + rows.len() as f32 * pitch]));
            spare_lines = 0;
        }
        for row in rows {
            let label = Text::new(Rich::plain(&row.label), [grid.labels_left, y], em, theme.muted);
            graphics.push(label.fitted(grid.cells_left - grid.labels_left - 0.5 * em, 0.8).into());
            let mut used_lines = 1;
            for (cell, column) in row.cells.iter().zip(&grid.columns) {
                let is_first_column = column.left == grid.cells_left;
                let most_lines = if is_first_column { 1 + spare_lines } else { 1 };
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

/// A gauge in its place on the card.
struct GaugeBar<'a> {
    gauge: &'a Gauge,
    left: f32,
    right: f32,
    y: f32,
    theme: &'a Theme,
    em: f32,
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

    fn draw(&self) -> Vec<Graphic> {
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
