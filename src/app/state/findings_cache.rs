//! The tracks, equilibria and diagram that the window has, and which of them fit the sliders as they stand.

use std::collections::HashMap;
use std::sync::Arc;

use crate::analysis::{Diagram, Finding, Findings, Questions, Scan, Setup};
use crate::model::{Dial, Sweep};
use crate::scenario::{PlotKind, Scenario};

/// What a finding was computed for.
#[derive(Clone)]
struct Provenance {
    setup: Arc<Setup>,
    focus: Option<usize>,
    is_final: bool,
}

impl Provenance {
    /// Whether it holds for `scenario`, given that it does not hang on the `free` dials.
    fn fits(&self, scenario: &Scenario, free: &[Sweep]) -> bool {
        let mut settings = self.setup.settings.clone();
        let is_turned = self.setup.model.is_same(&scenario.model)
            && free.iter().all(|sweep| {
                sweep
                    .dial
                    .value(&scenario.settings)
                    .is_some_and(|value| sweep.dial.set(&scenario.model, &mut settings, value).is_ok())
            });
        is_turned && settings.has_values_of(&scenario.settings) && (free.is_empty() || self.focus == scenario.focus())
    }
}

#[derive(Default)]
pub(crate) struct FindingsCache {
    findings: Findings,
    tracks: HashMap<Dial, (Provenance, Scan)>,
    equilibria: Option<Provenance>,
    diagram: Option<(Provenance, Diagram)>,
    /// How much of the diagram is done, while it is being computed.
    pub progress: Option<f32>,
}

impl FindingsCache {
    pub fn take(&mut self, setup: Arc<Setup>, focus: Option<usize>, finding: Finding, is_final: bool) {
        let stamp = Provenance { setup, focus, is_final };
        match &finding {
            Finding::Track(scan) => _ = self.tracks.insert(scan.sweep.dial, (stamp, scan.clone())),
            Finding::Equilibria(_) => self.equilibria = Some(stamp),
            Finding::LongRun(found) => self.diagram = Some((stamp, Diagram::LongRun(found.sweep))),
            Finding::Map(found) => self.diagram = Some((stamp, Diagram::Map(found.sweeps))),
        }
        self.findings.take(finding);
    }

    /// A slider's track, and whether it is up to date.
    pub fn track(&self, scenario: &Scenario, sweep: Sweep) -> Option<(&Scan, bool)> {
        let (stamp, scan) = self.tracks.get(&sweep.dial).filter(|(_, scan)| scan.sweep == sweep)?;
        Some((scan, stamp.fits(scenario, &[sweep])))
    }

    fn fitting_diagram(&self, scenario: &Scenario) -> Option<&Provenance> {
        let (stamp, diagram) =
            self.diagram.as_ref().filter(|(_, diagram)| Some(*diagram) == scenario.diagram(scenario.view.third))?;
        stamp.fits(scenario, diagram.sweeps()).then_some(stamp)
    }

    /// The diagram, if it is complete and belongs to the sliders as they stand.
    pub fn finished(&self, scenario: &Scenario) -> Findings {
        let is_done = self.fitting_diagram(scenario).is_some_and(|stamp| stamp.is_final);
        let Findings { long_run, map, .. } = self.findings.clone();
        let is_kept = |kind| is_done && scenario.view.third == kind;
        Findings {
            equilibria: None,
            long_run: long_run.filter(|_| is_kept(PlotKind::LongRun)),
            map: map.filter(|_| is_kept(PlotKind::Map)),
        }
    }

    /// Whether what `kind` draws of the findings belongs to the sliders as they stand.
    pub fn is_fresh(&self, scenario: &Scenario, kind: PlotKind) -> bool {
        match kind {
            PlotKind::Map | PlotKind::LongRun => self.fitting_diagram(scenario).is_some(),
            _ => self.equilibria.as_ref().is_some_and(|stamp| stamp.fits(scenario, &[])),
        }
    }

    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    /// Leaves out what is already known in full.
    pub fn still_open(&self, scenario: &Scenario, mut questions: Questions) -> Questions {
        let is_known = |sweep: &Sweep| {
            self.track(scenario, *sweep).is_some_and(|(_, is_fresh)| is_fresh) && self.tracks[&sweep.dial].0.is_final
        };
        questions.tracks.retain(|sweep| questions.focus.is_some() && !is_known(sweep));
        questions.diagram =
            questions.diagram.filter(|_| !self.fitting_diagram(scenario).is_some_and(|stamp| stamp.is_final));
        questions
    }
}
