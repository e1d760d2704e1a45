//! The verdict against two sliders.

use rayon::prelude::*;

use crate::analysis::effort::Effort;
use crate::analysis::growth_when_rare::growth;
use crate::analysis::regions::{Fineness, Regions};
use crate::analysis::setup::Setup;
use crate::analysis::theorems::proved_fates;
use crate::analysis::verdict::{Ruling, Rulings};
use crate::base::KeepGoing;
use crate::language::Fate;
use crate::model::Sweep;

/// With more populations than this, a map has the verdict on the one in focus alone.
const MOST_POPULATIONS: usize = 3;

/// What is known of one population at one pair of values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MapCell {
    /// The values of the two sliders.
    pub place: [f64; 2],
    /// `None` if the values cannot be run, and inside that, if the theorems are undecided.
    pub theorem: Option<Option<Fate>>,
    pub growth: Option<f64>,
    /// `None` if it was not asked for, or the values cannot be run.
    pub ruling: Option<Ruling>,
}

/// The regions of the verdict, over the ranges of two sliders.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Map {
    pub sweeps: [Sweep; 2],
    /// The populations that it tells of. The one in focus is first.
    pub populations: Vec<usize>,
    pub rulings: Regions<Vec<Ruling>>,
    /// What the theorems prove of the population in focus. `None` if the model has none.
    pub proved: Option<Regions<Fate>>,
}

fn setup_at(setup: &Setup, sweeps: &[Sweep; 2], [x, y]: [f64; 2]) -> Option<Setup> {
    setup.turned(&[(sweeps[0].dial, x), (sweeps[1].dial, y)]).ok()
}

/// Every cell of a grid, row by row. `on_point` is called once for each.
pub(crate) fn map_cells(
    setup: &Setup,
    sweeps: [Sweep; 2],
    population: usize,
    [columns, rows]: [usize; 2],
    with_verdict: bool,
    on_point: &(dyn Fn() + Sync),
) -> Vec<MapCell> {
    let xs = sweeps[0].values(columns);
    let ys = sweeps[1].values(rows);
    let cell = |index: usize| {
        on_point();
        let place = [xs[index % columns], ys[index / columns]];
        let Some(turned) = setup_at(setup, &sweeps, place) else {
            return MapCell { place, theorem: None, growth: None, ruling: None };
        };
        let rulings = if with_verdict {
            Rulings::new(&turned, &[population], [Effort::Survey, Effort::Full], &|| true)
        } else {
            None
        };
        MapCell {
            place,
            theorem: proved_fates(&turned).map(|fates| fates[population]),
            growth: growth(&turned, population, Effort::Full).ok().map(|growth| growth.rate),
            ruling: rulings.map(|rulings| rulings.each[0]),
        }
    };
    (0..columns * rows).into_par_iter().map(cell).collect()
}

impl Map {
    /// `None` if `keep_going` stops it.
    pub(super) fn new(
        setup: &Setup,
        sweeps: [Sweep; 2],
        focus: usize,
        fineness: Fineness,
        most_effort: Effort,
        keep_going: KeepGoing<'_>,
    ) -> Option<Self> {
        let count = setup.model.populations.len();
        let mut populations = vec![focus];
        if count <= MOST_POPULATIONS {
            populations.extend((0..count).filter(|population| *population != focus));
        }
        let at =
            |[across, up]: [f64; 2]| setup_at(setup, &sweeps, [sweeps[0].at(inset(across)), sweeps[1].at(inset(up))]);
        let rulings_at = |(): &mut (), place| {
            Some(Rulings::new(&at(place)?, &populations, [Effort::Glance, most_effort], keep_going)?.each)
        };
        let rulings = Regions::find(fineness, || (), rulings_at, keep_going)?;
        let proved = if setup.model.theorems.is_empty() {
            None
        } else {
            Some(Regions::find(fineness, || (), |(), place| proved_fates(&at(place)?)?[focus], keep_going)?)
        };
        Some(Self { sweeps, populations, rulings, proved })
    }
}

/// Moves a share a hair inwards and off the round numbers, where a rate of 0 or an exact tie has a verdict of its own.
fn inset(share: f64) -> f64 {
    1.3e-3 + share * (1.0 - 2e-3)
}
