//! All that is asked beyond one run: equilibria, the sliders' tracks and a diagram, from coarse to fine.

use std::sync::Arc;

use crate::analysis::equilibria;
use crate::analysis::{Effort, Equilibrium, LongRun, Map, NoEquilibria, Scan, Setup, long_run, map, scan};
use crate::base::KeepGoing;
use crate::model::Sweep;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Diagram {
    LongRun(Sweep),
    Map([Sweep; 2]),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Questions {
    /// The population that tracks and maps follow, if the model has any.
    pub focus: Option<usize>,
    pub tracks: Vec<Sweep>,
    pub diagram: Option<Diagram>,
}

#[derive(Clone, Debug)]
pub(crate) enum Finding {
    Equilibria(Result<Vec<Equilibrium>, NoEquilibria>),
    Track(Scan),
    LongRun(LongRun),
    Map(Map),
}

/// What the plots draw of the findings.
#[derive(Clone, Default)]
pub(crate) struct Findings {
    pub equilibria: Option<Arc<Result<Vec<Equilibrium>, NoEquilibria>>>,
    pub long_run: Option<Arc<LongRun>>,
    pub map: Option<Arc<Map>>,
}

/// The passes over a diagram: the values along the long run, those along each side of the map, and the effort.
const PASSES: [(usize, usize, Effort); 3] =
    [(17, 9, Effort::Glance), (49, 25, Effort::Glance), (97, 57, Effort::Survey)];

impl Diagram {
    fn pass(
        self,
        setup: &Setup,
        focus: Option<usize>,
        pass: usize,
        [keep_going, done]: [KeepGoing<'_>; 2],
    ) -> Option<Finding> {
        let (points, side, effort) = PASSES[pass];
        Some(match self {
            Self::LongRun(sweep) if pass == 0 => {
                Finding::LongRun(long_run(setup, sweep, points, effort, [keep_going, done])?)
            }
            Self::LongRun(sweep) => Finding::LongRun(
                long_run(setup, sweep, points, effort, [keep_going, done])?.with_thresholds(setup, keep_going)?,
            ),
            Self::Map(sweeps) => Finding::Map(
                map(setup, sweeps, focus?, [side; 2], effort, &|| keep_going() && done())?
                    .with_curves(setup, keep_going),
            ),
        })
    }

    pub fn sweeps(&self) -> &[Sweep] {
        match self {
            Self::LongRun(sweep) => std::slice::from_ref(sweep),
            Self::Map(sweeps) => sweeps,
        }
    }

    /// How many times all the passes call `done`.
    pub fn work(self) -> usize {
        PASSES.iter().map(|(points, side, _)| if matches!(self, Self::Map(_)) { side * side } else { *points }).sum()
    }
}

impl Questions {
    /// Hands each finding to `report`, with whether it is the last word. `done` counts the diagram's work.
    pub fn answer(&self, setup: &Setup, [keep_going, done]: [KeepGoing<'_>; 2], report: impl Fn(Finding, bool)) {
        for pass in 0..PASSES.len() {
            if let (Some(focus), Some((points, effort))) =
                (self.focus, [(7, Effort::Glance), (25, Effort::Survey)].get(pass))
            {
                let scans =
                    self.tracks.iter().map_while(|sweep| scan(setup, *sweep, &[focus], *points, *effort, keep_going));
                scans.for_each(|scan| report(Finding::Track(scan), pass == 1));
            }
            if let Some(finding) = self
                .diagram
                .and_then(|diagram| diagram.pass(setup, self.focus, pass, [keep_going, done]))
                .filter(|_| keep_going())
            {
                report(finding, pass + 1 == PASSES.len());
            }
        }
    }
}

impl Findings {
    /// Adds the equilibria and those of `diagrams` that are missing, on this thread. A rough one is quicker.
    pub fn complete(
        &mut self,
        setup: &Setup,
        focus: Option<usize>,
        diagrams: &[Diagram],
        is_rough: bool,
        keep_going: KeepGoing<'_>,
    ) {
        for diagram in diagrams {
            let is_known = match diagram {
                Diagram::LongRun(_) => self.long_run.is_some(),
                Diagram::Map(_) => self.map.is_some(),
            };
            let pass = PASSES.len() - 1 - usize::from(is_rough);
            let found = (!is_known).then(|| diagram.pass(setup, focus, pass, [keep_going, &|| true])).flatten();
            found.filter(|_| keep_going()).into_iter().for_each(|finding| self.take(finding));
        }
        self.equilibria.get_or_insert_with(|| Arc::new(equilibria(setup)));
    }

    pub fn take(&mut self, finding: Finding) {
        match finding {
            Finding::Equilibria(found) => self.equilibria = Some(Arc::new(found)),
            Finding::LongRun(found) => self.long_run = Some(Arc::new(found)),
            Finding::Map(found) => self.map = Some(Arc::new(found)),
            Finding::Track(_) => {}
        }
    }

    pub fn known_equilibria(&self) -> &[Equilibrium] {
        self.equilibria.as_deref().and_then(|found| found.as_deref().ok()).unwrap_or_default()
    }
}
