//! What the plots need of a run, in a size that does not grow with its length.

use super::film::{Film, GridReport};

/// How many time bins an envelope has: more than a large screen has pixels.
const BINS: f64 = 4096.0;
/// How many numbers are kept in full from the start of a run, and at least as many from its end.
const FULL_DETAIL: usize = 60_000;
/// However many series there are, at least this many rows are kept in full.
const FEWEST_FULL_ROWS: usize = 4000;
const MOST_PULSES: usize = 2000;

/// One sample: t, and then a value for each output.
pub(crate) trait Row {
    fn time(&self) -> f64;

    fn output(&self, index: usize) -> f64;
}

impl Row for [f64] {
    fn time(&self) -> f64 {
        self[0]
    }

    fn output(&self, index: usize) -> f64 {
        self[1 + index]
    }
}

/// Samples in order of time, each a [`Row`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    width: usize,
    numbers: Vec<f64>,
}

impl Rows {
    fn push(&mut self, t: f64, values: &[f64]) {
        self.width = values.len() + 1;
        self.numbers.push(t);
        self.numbers.extend_from_slice(values);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[f64]> + Clone {
        self.numbers.chunks_exact(self.width.max(1))
    }

    fn drop_oldest(&mut self, rows: usize) {
        self.numbers.drain(..rows * self.width);
    }

    /// The rows on each side of `t`, if it lies within these.
    fn around(&self, t: f64) -> Option<[&[f64]; 2]> {
        let count = self.numbers.len() / self.width.max(1);
        let row = |i: usize| &self.numbers[i * self.width..][..self.width];
        if count == 0 || t < row(0).time() || t > row(count - 1).time() {
            return None;
        }
        let mut before = 0;
        let mut after = count;
        while after - before > 1 {
            let middle = (before + after) / 2;
            if row(middle).time() <= t {
                before = middle;
            } else {
                after = middle;
            }
        }
        Some([row(before), row(after.min(count - 1))])
    }
}

/// The first, lowest, highest and last point of each bin, which draw the same picture as all (M4 aggregation).
#[derive(Clone, Debug, Default)]
struct Envelope {
    points: Vec<[f64; 2]>,
    /// Where the points of the open bin begin.
    open: usize,
}

impl Envelope {
    fn push(&mut self, point: [f64; 2], is_new_bin: bool) {
        if is_new_bin {
            self.open = self.points.len();
        }
        self.points.push(point);
        // Of the three inner points of a full bin, the one of middle height is not needed.
        if let [_, [_, a], [_, b], [_, c], _] = self.points[self.open..] {
            let needless = if lies_between(c, a, b) {
                3
            } else if lies_between(b, a, c) {
                2
            } else {
                1
            };
            self.points.remove(self.open + needless);
        }
    }
}

fn lies_between(value: f64, one: f64, other: f64) -> bool {
    (one <= value && value <= other) || (other <= value && value <= one)
}

#[derive(Clone, Debug)]
pub(crate) struct Recording {
    /// The stretch of time that it is for.
    pub span: [f64; 2],
    /// The time of the last sample.
    pub reached: f64,
    /// One for each series.
    envelopes: Vec<Envelope>,
    /// The bin of the last sample.
    bin: Option<usize>,
    /// Every sample from the start. In a run of ordinary length, that is all of them.
    pub head: Rows,
    /// One sample from each bin past the head.
    pub scatter: Rows,
    /// Every sample from the end, once the head is full.
    pub tail: Rows,
    /// The time and the index of each of the first pulses.
    pub pulses: Vec<(f64, usize)>,
    pub has_more_pulses: bool,
    /// In space, the samples above are means, and these are the profiles.
    pub film: Film,
    pub grid: Option<GridReport>,
    /// The recordings of the runs that are drawn beside this one.
    pub companions: Vec<Recording>,
}

impl Recording {
    pub(super) fn new(span: [f64; 2], series: usize) -> Self {
        Self {
            span,
            reached: span[0],
            envelopes: vec![Envelope::default(); series],
            bin: None,
            head: Rows::default(),
            scatter: Rows::default(),
            tail: Rows::default(),
            pulses: Vec::new(),
            has_more_pulses: false,
            film: Film::default(),
            grid: None,
            companions: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, t: f64, values: &[f64]) {
        let bin = ((t - self.span[0]) / (self.span[1] - self.span[0]) * BINS) as usize;
        let is_new_bin = self.bin != Some(bin);
        self.bin = Some(bin);
        self.reached = t;
        for (envelope, value) in self.envelopes.iter_mut().zip(values) {
            envelope.push([t, *value], is_new_bin);
        }
        let room = FULL_DETAIL.max(FEWEST_FULL_ROWS * (values.len() + 1));
        if self.head.numbers.len() < room {
            self.head.push(t, values);
            return;
        }
        if is_new_bin {
            self.scatter.push(t, values);
        }
        if self.tail.numbers.len() >= room {
            self.tail.drop_oldest(room / self.tail.width / 2);
        }
        self.tail.push(t, values);
    }

    pub(super) fn mark_pulse(&mut self, t: f64, pulse: usize) {
        self.has_more_pulses = self.pulses.len() >= MOST_PULSES;
        if !self.has_more_pulses {
            self.pulses.push((t, pulse));
        }
    }

    /// A series against time.
    pub fn curve(&self, series: usize) -> &[[f64; 2]] {
        &self.envelopes[series].points
    }

    /// The run at `t`, or where that is not kept, the nearest true sample before it.
    pub fn row_at(&self, t: f64) -> Option<Vec<f64>> {
        let Some([before, after]) = self.head.around(t).or_else(|| self.tail.around(t)) else {
            return self.scatter.around(t).map(|[before, _]| before.to_vec());
        };
        let share =
            if after.time() > before.time() { (t - before.time()) / (after.time() - before.time()) } else { 0.0 };
        Some(before.iter().zip(after).map(|(a, b)| a + share * (b - a)).collect())
    }
}
