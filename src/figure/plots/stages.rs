//! A matrix model at a glance: its growth factor, its stable stages as bars, and under them its matrix, shaded by how
//! much the growth factor hangs on each entry.
//!
//! The plot is the unit square. A stage has one column through both parts.

use super::diagram::blank;
use super::subject::Subject;
use crate::analysis::MatrixModel;
use crate::base::Rich;
use crate::base::numbers::digits_apart;
use crate::figure::chart::{Curve, Key, KeyEntry, Mark, Plot};
use crate::figure::scene::{Anchor, Color, Ramp, Stroke};
use crate::model::Model;
use crate::scenario::CurveGroup;

/// Where the columns begin and end.
const COLUMNS: [f64; 2] = [0.24, 0.99];
/// The heights of the heading of the bars, of their foot and greatest reach, and of the names under them.
const BARS_HEADING: f64 = 0.955;
const BARS: [f64; 2] = [0.675, 0.86];
const NAMES: f64 = 0.64;
/// The heights of the heading of the matrix, of the names of its columns, and of its top and bottom.
const MATRIX_HEADING: f64 = 0.55;
const COLUMN_NAMES: f64 = 0.48;
const MATRIX: [f64; 2] = [0.44, 0.015];
const LINE_HEIGHT: f32 = 0.07;
/// With more stages there is no room for numbers, and only some are named.
const MOST_NUMBERED: usize = 10;
/// Up to this many stages are called by their labels, and more by their symbols.
const MOST_IN_WORDS: usize = 4;
/// Elasticities that agree to this share are equal, as those along one path through the life cycle are.
const SAME_ELASTICITY: f64 = 1e-6;
/// The largest elasticity gets this share of the ramp, and numbers beyond the next are in the colour of the paper.
const STRONGEST_SHADE: f32 = 0.72;
const DARK_SHADE: f32 = 0.55;

fn between([from, to]: [f64; 2], share: f64) -> f64 {
    from + share * (to - from)
}

/// The row and the column of the entry at a point of the plot.
pub(crate) fn entry_at([x, y]: [f64; 2], count: usize) -> Option<[usize; 2]> {
    let place =
        |[from, to]: [f64; 2], at: f64| Some((at - from) / (to - from)).filter(|share| (0.0..1.0).contains(share));
    Some([place(MATRIX, y)?, place(COLUMNS, x)?].map(|share| (share * count as f64) as usize))
}

/// Such as "from adults to newborns".
pub(crate) fn entry_name(model: &Model, [row, column]: [usize; 2]) -> Rich {
    Rich::plain("from ") + &stage_name(model, column) + " to " + &stage_name(model, row)
}

fn stage_name(model: &Model, state: usize) -> Rich {
    let series = model.series_of_state(state);

    if model.states.len() > MOST_IN_WORDS {
        model.series[series].symbol.clone()
    } else {
        CurveGroup::of_series(series, model).caption
    }
}

fn percent(share: f64) -> Rich {
    if share > 0.0 && share < 0.005 { Rich::plain("<1%") } else { Rich::plain(format!("{:.0}%", 100.0 * share)) }
}

pub(super) fn plot(subject: &Subject<'_>) -> Plot {
    if subject.revealed_until.is_some() {
        return blank("");
    }
    let Some(matrix) = MatrixModel::of(&subject.simulation.setup) else {
        return blank("these values give no stable stages");
    };
    let mut plot = Plot { has_equal_scales: false, keys: Vec::new(), ..blank("") };
    let largest = matrix.elasticities.iter().flatten().copied().fold(0.0, f64::max);
    let table = Table { subject, matrix: &matrix, count: matrix.stable_stages.len(), largest };
    plot.keys.push(KeyEntry { key: Key::Remark, words: growth_words(subject, matrix.growth_factor) });
    table.add_bars(&mut plot);
    table.add_names(&mut plot);
    table.add_matrix(&mut plot);
    table.add_leaders(&mut plot);
    plot
}

/// Such as "growth factor λ = 1.06: 6% more each step".
fn growth_words(subject: &Subject<'_>, factor: f64) -> Rich {
    let unit = &subject.view.time_unit;
    let per = if unit.is_named() { unit.per() } else { "each step".to_owned() };
    let words = Rich::plain("growth factor ") + &Rich::name("lambda") + " = ";
    if (factor - 1.0).abs() < 1e-6 {
        return words + "1: the total holds steady";
    }
    let change = Rich::number(100.0 * (factor - 1.0).abs(), if factor > 2.0 { 3 } else { 2 });
    let way = if factor > 1.0 { "more" } else { "fewer" };
    words + &Rich::number(factor, digits_apart(factor, 1.0, 4)) + ": " + &change + format!("% {way} {per}").as_str()
}

struct Table<'a> {
    subject: &'a Subject<'a>,
    matrix: &'a MatrixModel,
    count: usize,
    /// The largest elasticity.
    largest: f64,
}

impl Table<'_> {
    /// The x at a place counted in columns, and the y at one counted in rows.
    fn x(&self, column: f64) -> f64 {
        between(COLUMNS, column / self.count as f64)
    }

    fn y(&self, row: f64) -> f64 {
        between(MATRIX, row / self.count as f64)
    }

    fn cell_size(&self) -> [f32; 2] {
        [self.x(1.0) - self.x(0.0), self.y(0.0) - self.y(1.0)].map(|side| side as f32)
    }

    fn centred(at: [f64; 2], words: Rich, room: [f32; 2], color: Color) -> Mark {
        Mark::Words { at, words, anchor: Anchor::Middle, room, color, is_bold: false }
    }

    fn heading(&self, y: f64, words: &str) -> Mark {
        let words = Rich::plain(words);
        Mark::Words {
            at: [0.0, y],
            words,
            anchor: Anchor::Start,
            room: [1.0, LINE_HEIGHT],
            color: self.subject.theme.ink,
            is_bold: true,
        }
    }

    fn add_bars(&self, plot: &mut Plot) {
        let theme = self.subject.theme;
        plot.marks.push(self.heading(BARS_HEADING, "Stable stages"));
        let greatest = self.matrix.stable_stages.iter().copied().fold(0.0, f64::max);
        for (state, share) in self.matrix.stable_stages.iter().enumerate() {
            let [left, middle, right] = [0.15, 0.5, 0.85].map(|within| self.x(state as f64 + within));
            let top = between(BARS, share / greatest);
            let color = if theme.is_monochrome {
                theme.axis
            } else {
                self.subject.color(self.subject.model().series_of_state(state))
            };
            plot.marks.push(Mark::Patch { bottom_left: [left, BARS[0]], top_right: [right, top], color });
            if self.count <= MOST_NUMBERED {
                plot.marks.push(Self::centred(
                    [middle, top + 0.035],
                    percent(*share),
                    [self.cell_size()[0], LINE_HEIGHT],
                    theme.ink,
                ));
            }
        }
        plot.curves.push(Curve::line(COLUMNS.map(|x| [x, BARS[0]]).into(), Stroke::solid(theme.axis, 1.0)));
    }

    /// The names of the columns, which are the stages that an entry leads from, and of the rows that it leads to.
    fn add_names(&self, plot: &mut Plot) {
        let color = self.subject.theme.ink;
        let in_margin = |y: f64, words: Rich, height: f32| {
            let at = [COLUMNS[0] - 0.015, y];
            Mark::Words { at, words, anchor: Anchor::End, room: [at[0] as f32, height], color, is_bold: false }
        };
        plot.marks.push(in_margin(COLUMN_NAMES, Rich::plain("from"), LINE_HEIGHT));
        let stride = self.count.div_ceil(MOST_NUMBERED);
        let [width, height] = self.cell_size().map(|side| side * stride as f32);
        for state in (0..self.count).step_by(stride) {
            let name = stage_name(self.subject.model(), state);
            let middle = state as f64 + 0.5;
            for y in [NAMES, COLUMN_NAMES] {
                plot.marks.push(Self::centred([self.x(middle), y], name.clone(), [0.95 * width, LINE_HEIGHT], color));
            }
            plot.marks.push(in_margin(self.y(middle), Rich::plain("to ") + &name, height));
        }
    }

    fn add_matrix(&self, plot: &mut Plot) {
        let theme = self.subject.theme;
        plot.marks.push(self.heading(MATRIX_HEADING, "What growth hangs on (elasticities)"));
        let ramp = Ramp::through(theme.accent, theme);
        for (row, column) in self.entries() {
            let elasticity = self.matrix.elasticities[row][column];
            let shade = STRONGEST_SHADE * (elasticity / self.largest) as f32;
            let [left, middle, right] = [0.0, 0.5, 1.0].map(|within| self.x(column as f64 + within));
            let [top, centre, bottom] = [0.0, 0.5, 1.0].map(|within| self.y(row as f64 + within));
            plot.marks.push(Mark::Patch {
                bottom_left: [left, bottom],
                top_right: [right, top],
                color: ramp.at(shade.max(0.04)),
            });
            if self.count <= MOST_NUMBERED {
                let ink = if shade > DARK_SHADE { theme.paper } else { theme.ink };
                plot.marks.push(Self::centred(
                    [middle, centre],
                    percent(elasticity),
                    self.cell_size().map(|side| 0.92 * side),
                    ink,
                ));
            }
        }
        let stroke = Stroke::solid(theme.edge, 1.0);
        let stride = if self.count <= MOST_NUMBERED { 1 } else { self.count };
        for line in (0..=self.count).step_by(stride).map(|line| line as f64) {
            plot.curves.push(Curve::line(MATRIX.map(|y| [self.x(line), y]).into(), stroke));
            plot.curves.push(Curve::line(COLUMNS.map(|x| [x, self.y(line)]).into(), stroke));
        }
    }

    /// The row and the column of each entry that is not 0.
    fn entries(&self) -> impl Iterator<Item = (usize, usize)> {
        let all = (0..self.count).flat_map(|row| (0..self.count).map(move |column| (row, column)));
        all.filter(|(row, column)| self.matrix.entries[*row][*column] > 0.0)
    }

    /// Frames the entries with the largest elasticity, and names it if it is one.
    fn add_leaders(&self, plot: &mut Plot) {
        let model = self.subject.model();
        let is_leader = |(row, column): &(usize, usize)| {
            self.matrix.elasticities[*row][*column] >= (1.0 - SAME_ELASTICITY) * self.largest
        };
        let leaders: Vec<(usize, usize)> = self.entries().filter(is_leader).collect();
        let stroke = Stroke::solid(self.subject.theme.ink, if self.count <= MOST_NUMBERED { 2.4 } else { 1.2 });
        for (row, column) in &leaders {
            // The line goes on past its first corner, to close it.
            let corners = [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0], [1, 0]];
            let outline = corners.map(|[right, down]| [self.x((column + right) as f64), self.y((row + down) as f64)]);
            plot.curves.push(Curve::line(outline.into(), stroke));
        }
        let words = match leaders[..] {
            [(row, column)] => Rich::plain("matters most: ") + &entry_name(model, [row, column]),
            _ => Rich::plain(format!("{} entries matter most, and equally", leaders.len())),
        };
        plot.keys.push(KeyEntry { key: Key::Line(stroke), words });
    }
}
