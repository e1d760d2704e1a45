//! All that is asked beyond one run and its verdict: basins, the sliders' tracks and a diagram, from coarse to fine.

use std::sync::Arc;

use super::long_run::LongRun;
use super::map::Map;
use super::starts::{Basins, StartSweep, StartTrack};
use super::thresholds::{Scan, ScanPlan, scan};
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::{Equilibrium, NoEquilibria, equilibria};
use crate::analysis::fates::{Fates, Standing};
use crate::analysis::regions::Fineness;
use crate::analysis::setup::Setup;
use crate::analysis::simulation::Simulation;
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
    pub starts: Vec<StartSweep>,
    /// The series of the phase plane, if one is shown.
    pub plane: Option<[usize; 2]>,
    /// The highest values on the axes of the phase plane, where they are known. The basins fill that frame.
    pub frame: [f64; 2],
    pub diagrams: Vec<Diagram>,
}

#[derive(Clone)]
pub(crate) enum Finding {
    Equilibria(Result<Vec<Equilibrium>, NoEquilibria>),
    Fates(Arc<Fates>),
    /// `None` if there is one outcome only.
    Basins(Option<Basins>),
    StartTracks(Vec<StartTrack>),
    Track(Scan),
    LongRun(LongRun),
    Map(Map),
}

/// What the card and the plots draw of the findings.
#[derive(Clone, Default)]
pub(crate) struct Findings {
    pub equilibria: Option<Arc<Result<Vec<Equilibrium>, NoEquilibria>>>,
    pub fates: Option<Arc<Fates>>,
    pub basins: Option<Arc<Basins>>,
    pub long_run: Option<Arc<LongRun>>,
    pub map: Option<Arc<Map>>,
}

/// One round of a survey, and how finely it looks.
struct SurveyPass {
    /// `None` if the tracks are done.
    tracks: Option<ScanPlan>,
    long_run: ScanPlan,
    map: Fineness,
    map_effort: Effort,
}

const COARSE: SurveyPass = SurveyPass {
    tracks: Some(ScanPlan { effort: Effort::Glance, points: 7, verdict_points: 7, follows_all: false }),
    long_run: ScanPlan { effort: Effort::Glance, points: 7, verdict_points: 13, follows_all: false },
    map: Fineness { cells: 6, halvings: 1 },
    map_effort: Effort::Glance,
};
const ROUGH: SurveyPass = SurveyPass {
    tracks: Some(ScanPlan { effort: Effort::Survey, points: 25, verdict_points: 13, follows_all: false }),
    long_run: ScanPlan { effort: Effort::Survey, points: 33, verdict_points: 25, follows_all: true },
    map: Fineness { cells: 8, halvings: 2 },
    map_effort: Effort::Glance,
};
const FINE: SurveyPass = SurveyPass {
    tracks: None,
    long_run: ScanPlan { effort: Effort::Full, points: 49, verdict_points: 65, follows_all: true },
    map: Fineness { cells: 12, halvings: 3 },
    map_effort: Effort::Survey,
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
    ) -> Option<Finding> {
        match self {
            Self::LongRun(sweep) => LongRun::new(setup, sweep, pass.long_run, keep_going).map(Finding::LongRun),
            Self::Map(sweeps) => {
                Map::new(setup, sweeps, focus?, pass.map, pass.map_effort, keep_going).map(Finding::Map)
            }
        }
    }

    pub fn sweeps(&self) -> &[Sweep] {
        match self {
            Self::LongRun(sweep) => std::slice::from_ref(sweep),
            Self::Map(sweeps) => sweeps,
        }
    }
}

impl Questions {
    /// Hands each finding to `report`, with whether it is the last word. `on_pass` gets the share of the passes that is done.
    pub fn answer(
        &self,
        simulation: &Simulation,
        fates: &Fates,
        keep_going: KeepGoing<'_>,
        on_pass: impl Fn(f32),
        report: impl Fn(Finding, bool),
    ) {
        let setup = &simulation.setup;
        let report = |finding: Finding, is_final: bool| {
            if keep_going() {
                report(finding, is_final);
            }
        };
        report(Finding::Basins(self.basins(simulation, fates, keep_going)), true);
        report(Finding::StartTracks(self.start_tracks(simulation, fates, keep_going)), true);
        for (index, pass) in PASSES.iter().enumerate() {
            let later_passes = &PASSES[index + 1..];
            if let (Some(focus), Some(plan)) = (self.focus, pass.tracks) {
                let is_final = later_passes.iter().all(|later| later.tracks.is_none());
                for sweep in self.tracks.iter().take_while(|_| keep_going()) {
                    report(Finding::Track(scan(setup, *sweep, &[focus], plan, keep_going)), is_final);
                }
            }
            for diagram in &self.diagrams {
                on_pass((index as f32 + 0.5) / PASSES.len() as f32);
                if let Some(finding) = diagram.compute(setup, self.focus, pass, keep_going) {
                    report(finding, later_passes.is_empty());
                }
            }
        }
    }

    fn basins(&self, simulation: &Simulation, fates: &Fates, keep_going: KeepGoing<'_>) -> Option<Basins> {
        Basins::new(simulation, fates.outcomes.as_deref()?, self.plane?, self.frame, keep_going)
    }

    fn start_tracks(&self, simulation: &Simulation, fates: &Fates, keep_going: KeepGoing<'_>) -> Vec<StartTrack> {
        match (self.focus, &fates.outcomes) {
            (Some(focus), Some(outcomes)) if matches!(fates.standings[focus], Standing::DependsOnStart(_)) => self
                .starts
                .iter()
                .map(|sweep| StartTrack::new(simulation, outcomes, *sweep, focus, keep_going))
                .collect(),
            _ => Vec::new(),
        }
    }
}

impl Findings {
    /// Adds the verdict, the equilibria, and what is missing of the basins and the diagrams that `questions` ask for.
    /// With less than full effort, they are rougher.
    pub fn complete(
        &mut self,
        simulation: &Simulation,
        questions: &Questions,
        effort: Effort,
        keep_going: KeepGoing<'_>,
    ) {
        let setup = &simulation.setup;
        if self.fates.is_none() {
            self.fates = Fates::with_growing_effort(setup, effort, Effort::Full, keep_going)
                .map(|fates| Arc::new(fates.with_pattern(setup, keep_going)));
        }
        if let (None, Some(fates)) = (&self.basins, &self.fates) {
            self.basins = questions.basins(simulation, fates, keep_going).map(Arc::new);
        }
        let pass = if effort == Effort::Full { &FINE } else { &ROUGH };
        for diagram in &questions.diagrams {
            let is_known = match diagram {
                Diagram::LongRun(_) => self.long_run.is_some(),
                Diagram::Map(_) => self.map.is_some(),
            };
            if !is_known && let Some(finding) = diagram.compute(setup, questions.focus, pass, keep_going) {
                self.take(finding);
            }
        }
        if self.equilibria.is_none() {
            self.equilibria = Some(Arc::new(equilibria(setup, keep_going)));
        }
    }

    pub fn take(&mut self, finding: Finding) {
        match finding {
            Finding::Equilibria(found) => self.equilibria = Some(Arc::new(found)),
            Finding::Fates(found) => self.fates = Some(found),
            Finding::Basins(found) => self.basins = found.map(Arc::new),
            Finding::LongRun(found) => self.long_run = Some(Arc::new(found)),
            Finding::Map(found) => self.map = Some(Arc::new(found)),
            Finding::Track(_) | Finding::StartTracks(_) => {}
        }
    }

    pub fn known_equilibria(&self) -> &[Equilibrium] {
        match self.equilibria.as_deref() {
            Some(Ok(found)) => found,
            Some(Err(_)) | None => &[],
        }
    }
}
