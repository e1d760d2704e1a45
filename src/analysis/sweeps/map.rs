//! The theorems and growth when rare against two sliders.

use rayon::prelude::*;

use crate::analysis::contour::contour;
use crate::analysis::effort::Effort;
use crate::analysis::invasion::growth;
use crate::analysis::setup::Setup;
use crate::analysis::theorems::proved_fates;
use crate::base::KeepGoing;
use crate::language::Fate;
use crate::model::Sweep;

/// A growth rate counts as no lower than this, so that −∞ can be interpolated.
const LOWEST_RATE: f64 = -1e3;
/// The halvings of a cell's side that place the edge of what is proved.
const BISECTIONS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MapCell {
    /// The values of the two sliders.
    pub place: [f64; 2],
    /// `None` if the values cannot be run, and inside that, if the theorems are undecided.
    pub theorem: Option<Option<Fate>>,
    pub growth: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Map {
    pub sweeps: [Sweep; 2],
    pub population: usize,
    pub size: [usize; 2],
    /// Row by row, so x runs fastest.
    pub cells: Vec<MapCell>,
    /// The lines on which growth when rare is 0.
    pub boundary: Vec<Vec<[f64; 2]>>,
    /// The edge of what the theorems prove, for each fate.
    pub outlines: Vec<(Fate, Vec<Vec<[f64; 2]>>)>,
}

/// The cells of a map, with no curves yet. `None` if `keep_going` stops it. `on_point` is called once for each cell.
pub(crate) fn map(
    setup: &Setup,
    sweeps: [Sweep; 2],
    population: usize,
    size: [usize; 2],
    effort: Effort,
    keep_going: KeepGoing<'_>,
    on_point: &(dyn Fn() + Sync),
) -> Option<Map> {
    let [columns, rows] = size;
    let xs = sweeps[0].values(columns);
    let ys = sweeps[1].values(rows);
    let cell = |index: usize| {
        if !keep_going() {
            return None;
        }
        on_point();
        Some(MapCell::new(setup, &sweeps, [xs[index % columns], ys[index / columns]], population, effort))
    };
    let cells = (0..columns * rows).into_par_iter().map(cell).collect::<Option<_>>()?;
    Some(Map { sweeps, population, size, cells, boundary: Vec::new(), outlines: Vec::new() })
}

fn setup_at(setup: &Setup, sweeps: &[Sweep; 2], [x, y]: [f64; 2]) -> Option<Setup> {
    setup.turned(&[(sweeps[0].dial, x), (sweeps[1].dial, y)]).ok()
}

/// The place `share` of the way from one cell to the other.
fn between([from, to]: [MapCell; 2], share: f64) -> [f64; 2] {
    [0, 1].map(|i| from.place[i] + share * (to.place[i] - from.place[i]))
}

impl MapCell {
    fn new(setup: &Setup, sweeps: &[Sweep; 2], place: [f64; 2], population: usize, effort: Effort) -> Self {
        let Some(turned) = setup_at(setup, sweeps, place) else {
            return Self { place, theorem: None, growth: None };
        };
        Self {
            place,
            theorem: proved_fates(&turned).map(|fates| fates[population]),
            growth: growth(&turned, population, effort).ok().map(|growth| growth.rate),
        }
    }
}

impl Map {
    pub fn cell(&self, [i, j]: [usize; 2]) -> MapCell {
        self.cells[j * self.size[0] + i]
    }

    /// Adds the boundary and the outlines. The map must be square.
    pub(super) fn with_curves(mut self, setup: &Setup, keep_going: KeepGoing<'_>) -> Self {
        self.boundary = self.zero_growth_lines();
        self.outlines =
            [Fate::Persists, Fate::DiesOut].map(|fate| (fate, self.outline(setup, fate, keep_going))).into();
        self
    }

    fn zero_growth_lines(&self) -> Vec<Vec<[f64; 2]>> {
        contour(self.size[0] - 1, |corners| {
            let ends = corners.map(|corner| self.cell(corner));
            let first = ends[0].growth?.max(LOWEST_RATE);
            let last = ends[1].growth?.max(LOWEST_RATE);
            let changes_sign = (first > 0.0) != (last > 0.0);
            changes_sign.then(|| between(ends, first / (first - last)))
        })
    }

    /// The edge of the region in which `fate` is proved, placed by bisection.
    fn outline(&self, setup: &Setup, fate: Fate, keep_going: KeepGoing<'_>) -> Vec<Vec<[f64; 2]>> {
        let is_proved_at = |place: [f64; 2]| match setup_at(setup, &self.sweeps, place) {
            Some(turned) if keep_going() => {
                proved_fates(&turned).is_some_and(|fates| fates[self.population] == Some(fate))
            }
            _ => false,
        };
        contour(self.size[0] - 1, |corners| {
            let ends = corners.map(|corner| self.cell(corner));
            let [is_first_proved, is_last_proved] = ends.map(|cell| cell.theorem == Some(Some(fate)));
            if is_first_proved == is_last_proved {
                return None;
            }
            let mut share = 0.5;
            let mut stride = 0.25;
            for _ in 0..BISECTIONS {
                if is_proved_at(between(ends, share)) == is_first_proved {
                    share += stride;
                } else {
                    share -= stride;
                }
                stride *= 0.5;
            }
            Some(between(ends, share))
        })
    }
}
