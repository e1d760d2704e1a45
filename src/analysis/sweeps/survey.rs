//! All that is asked beyond one run: equilibria, the sliders' tracks and a diagram, from coarse to fine.

use std::sync::Arc;

use super::long_run::{LongRun, long_run};
use super::map::{Map, map};
use super::thresholds::{Scan, scan};
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::{Equilibrium, NoEquilibria, equilibria};
use crate::analysis::setup::Setup;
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

/// One round of a survey, and how finely it looks.
struct SurveyPass {
    /// The values along each track. `None` if the tracks are done.
    track_points: Option<usize>,
    track_effort: Effort,
    long_run_points: usize,
    marks_thresholds: bool,
    /// The values along each side of the map.
    map_side: usize,
    diagram_effort: Effort,
}

const COARSE: SurveyPass = SurveyPass {
    track_points: Some(7),
    track_effort: Effort::Glance,
    long_run_points: 17,
    marks_thresholds: false,
    map_side: 9,
    diagram_effort: Effort::Glance,
};
const ROUGH: SurveyPass = SurveyPass {
    track_points: Some(25),
    track_effort: Effort::Survey,
    long_run_points: 49,
    marks_thresholds: true,
    map_side: 25,
    diagram_effort: Effort::Glance,
};
const FINE: SurveyPass = SurveyPass {
    track_points: None,
    track_effort: Effort::Survey,
    long_run_points: 97,
    marks_thresholds: true,
    map_side: 57,
    diagram_effort: Effort::Survey,
};
const PASSES: [SurveyPass; 3] = [COARSE, ROUGH, FINE];

impl Diagram {
    /// `None` if `keep_going` stops it, or if a map has no population to follow.
    fn compute(
        self,
        setup: &Setup,
        focus: Option<usize>,
        pass: &SurveyPass,
        keep_going: KeepGoing<'_>,
        on_point: &(dyn Fn() + Sync),
    ) -> Option<Finding> {
        let finding = match self {
            Self::LongRun(sweep) => {
                let mut found =
                    long_run(setup, sweep, pass.long_run_points, pass.diagram_effort, keep_going, on_point)?;
                if pass.marks_thresholds {
                    found = found.with_thresholds(setup, keep_going)?;
                }
                Finding::LongRun(found)
            }
            Self::Map(sweeps) => {
                let found = map(setup, sweeps, focus?, [pass.map_side; 2], pass.diagram_effort, keep_going, on_point)?;
                Finding::Map(found.with_curves(setup, keep_going))
            }
        };
        keep_going().then_some(finding)
    }

    pub fn sweeps(&self) -> &[Sweep] {
        match self {
            Self::LongRun(sweep) => std::slice::from_ref(sweep),
            Self::Map(sweeps) => sweeps,
        }
    }

    /// How many points all the passes compute.
    pub fn work(self) -> usize {
        let points = |pass: &SurveyPass| match self {
            Self::LongRun(_) => pass.long_run_points,
            Self::Map(_) => pass.map_side * pass.map_side,
        };
        PASSES.iter().map(points).sum()
    }
}

impl Questions {
    /// Hands each finding to `report`, with whether it is the last word. `on_point` is called for each point of the diagram.
    pub fn answer(
        &self,
        setup: &Setup,
        keep_going: KeepGoing<'_>,
        on_point: &(dyn Fn() + Sync),
        report: impl Fn(Finding, bool),
    ) {
        for (index, pass) in PASSES.iter().enumerate() {
            let later_passes = &PASSES[index + 1..];
            if let (Some(focus), Some(points)) = (self.focus, pass.track_points) {
                let is_final = later_passes.iter().all(|later| later.track_points.is_none());
                for sweep in &self.tracks {
                    let Some(scan) = scan(setup, *sweep, &[focus], points, pass.track_effort, keep_going) else {
                        break;
                    };
                    report(Finding::Track(scan), is_final);
                }
            }
            if let Some(diagram) = self.diagram
                && let Some(finding) = diagram.compute(setup, self.focus, pass, keep_going, on_point)
            {
                report(finding, later_passes.is_empty());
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
        let pass = if is_rough { &ROUGH } else { &FINE };
        for diagram in diagrams {
            let is_known = match diagram {
                Diagram::LongRun(_) => self.long_run.is_some(),
                Diagram::Map(_) => self.map.is_some(),
            };
            if !is_known && let Some(finding) = diagram.compute(setup, focus, pass, keep_going, &|| ()) {
                self.take(finding);
            }
        }
        if self.equilibria.is_none() {
            self.equilibria = Some(Arc::new(equilibria(setup)));
        }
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
        match self.equilibria.as_deref() {
            Some(Ok(found)) => found,
            Some(Err(_)) | None => &[],
        }
    }
}
