//! The verdict, equilibria, basins, tracks and diagram that have been found, and which of them fit the sliders as they stand.
//!
//! Each finding keeps the settings that it is for. So a track stays fresh while only its own slider moves, and a
//! map while only its two do.

use std::collections::HashMap;
use std::sync::Arc;

use crate::analysis::{Crossing, Diagram, Fates, Finding, Findings, Questions, Scan, Setup, StartSweep, StartTrack};
use crate::model::{Dial, Sweep};
use crate::scenario::{PlotKind, Scenario};

/// What a finding was computed for.
pub(super) struct Provenance {
    pub setup: Arc<Setup>,
    /// The population whose fate was followed.
    pub focus: Option<usize>,
    /// Whether no finer version of the finding is to come.
    pub is_final: bool,
}

impl Provenance {
    /// Whether the finding holds for `scenario`. It covers all values of the `swept` sliders, so these may differ.
    fn fits(&self, scenario: &Scenario, swept: &[Sweep]) -> bool {
        if !self.setup.model.is_same(&scenario.model) {
            return false;
        }
        let mut settings = self.setup.settings.clone();
        for sweep in swept {
            let Some(value) = sweep.dial.value(&scenario.settings) else {
                return false;
            };
            if sweep.dial.set(&scenario.model, &mut settings, value).is_err() {
                return false;
            }
        }
        // The equilibria sweep nothing, and are the same whichever population is in focus.
        settings.has_values_of(&scenario.settings) && (swept.is_empty() || self.focus == scenario.focus())
    }

    /// Whether the finding holds for `scenario`, if it covers all the starts of `states`.
    fn fits_any_start_of(&self, scenario: &Scenario, states: &[usize]) -> bool {
        let [own, wanted] = [&self.setup.settings, &scenario.settings];
        let has_same_start = |state: usize| states.contains(&state) || own.initial[state] == wanted.initial[state];
        self.setup.model.is_same(&scenario.model)
            && own.parameters == wanted.parameters
            && (0..own.initial.len()).all(has_same_start)
    }
}

struct Cached<T> {
    value: T,
    provenance: Provenance,
}

/// What a slider does to the population in focus.
#[derive(Clone, Copy)]
pub(crate) struct Track<'a> {
    pub scan: &'a Scan,
    /// Whether it belongs to the other sliders as they stand.
    pub is_fresh: bool,
}

#[derive(Default)]
pub(crate) struct FindingsCache {
    /// The latest equilibria and diagrams, fresh or not.
    latest: Findings,
    tracks: HashMap<Dial, Cached<Scan>>,
    start_tracks: Option<Cached<Vec<StartTrack>>>,
    equilibria: Option<Provenance>,
    fates: Option<Provenance>,
    basins: Option<Provenance>,
    /// Which diagram of each kind came last.
    diagrams: HashMap<PlotKind, Cached<Diagram>>,
}

impl FindingsCache {
    pub(super) fn insert(&mut self, finding: Finding, provenance: Provenance) {
        match &finding {
            Finding::Track(scan) => {
                self.tracks.insert(scan.sweep.dial, Cached { value: scan.clone(), provenance });
            }
            Finding::Equilibria(_) => self.equilibria = Some(provenance),
            Finding::Fates(_) => self.fates = Some(provenance),
            Finding::Basins(_) => self.basins = Some(provenance),
            Finding::StartTracks(tracks) => self.start_tracks = Some(Cached { value: tracks.clone(), provenance }),
            Finding::LongRun(found) => {
                self.diagrams.insert(PlotKind::LongRun, Cached { value: Diagram::LongRun(found.sweep), provenance });
            }
            Finding::Map(found) => {
                self.diagrams.insert(PlotKind::Map, Cached { value: Diagram::Map(found.sweeps), provenance });
            }
        }
        self.latest.take(finding);
    }

    pub fn latest(&self) -> &Findings {
        &self.latest
    }

    /// The track of the slider that runs over `sweep`.
    pub fn track(&self, scenario: &Scenario, sweep: Sweep) -> Option<Track<'_>> {
        let cached = self.cached_track(sweep)?;
        Some(Track { scan: &cached.value, is_fresh: cached.provenance.fits(scenario, &[sweep]) })
    }

    /// The marks on all the tracks.
    pub fn crossings(&self) -> impl Iterator<Item = &Crossing> {
        self.tracks.values().flat_map(|cached| &cached.value.crossings)
    }

    /// The track of a start's slider, if it has one that belongs to the other sliders as they stand.
    pub fn start_track(&self, scenario: &Scenario, sweep: StartSweep) -> Option<&StartTrack> {
        let Cached { value: tracks, provenance } = self.start_tracks.as_ref()?;
        let is_fresh = provenance.fits_any_start_of(scenario, &[sweep.state]) && provenance.focus == scenario.focus();
        tracks.iter().find(|track| track.sweep == sweep).filter(|_| is_fresh)
    }

    /// The computed verdict, if it belongs to the settings on screen.
    pub fn fresh_fates(&self, scenario: &Scenario) -> Option<&Arc<Fates>> {
        self.latest
            .fates
            .as_ref()
            .filter(|_| self.fates.as_ref().is_some_and(|provenance| provenance.fits(scenario, &[])))
    }

    pub fn has_fresh_basins(&self, scenario: &Scenario) -> bool {
        let known = self.basins.as_ref().zip(self.latest.basins.as_ref());
        known.is_some_and(|(provenance, basins)| provenance.fits_any_start_of(scenario, &basins.states))
    }

    pub fn has_fresh_equilibria(&self, scenario: &Scenario) -> bool {
        self.equilibria.as_ref().is_some_and(|provenance| provenance.fits(scenario, &[]))
    }

    /// Whether the diagram of that kind is there, if only coarsely.
    pub fn has_fresh_diagram(&self, scenario: &Scenario, kind: PlotKind) -> bool {
        self.fresh_diagram(scenario, kind).is_some()
    }

    /// What an export need not compute again: the verdict and the diagram, if they are complete and fresh.
    pub fn for_export(&self, scenario: &Scenario) -> Findings {
        let is_reusable = |kind| self.has_final_diagram(scenario, kind);
        Findings {
            equilibria: None,
            fates: self.fresh_fates(scenario).cloned(),
            basins: None,
            long_run: self.latest.long_run.clone().filter(|_| is_reusable(PlotKind::LongRun)),
            map: self.latest.map.clone().filter(|_| is_reusable(PlotKind::Map)),
        }
    }

    /// `questions`, without those whose final answer is already here.
    pub(super) fn unanswered(&self, scenario: &Scenario, mut questions: Questions) -> Questions {
        if questions.focus.is_none() {
            questions.tracks.clear();
        }
        questions.tracks.retain(|sweep| !self.has_final_track(scenario, *sweep));
        for (kind, cached) in &self.diagrams {
            if self.has_final_diagram(scenario, *kind) {
                questions.diagrams.retain(|diagram| *diagram != cached.value);
            }
        }
        questions
    }

    fn cached_track(&self, sweep: Sweep) -> Option<&Cached<Scan>> {
        self.tracks.get(&sweep.dial).filter(|cached| cached.value.sweep == sweep)
    }

    fn has_final_track(&self, scenario: &Scenario, sweep: Sweep) -> bool {
        self.cached_track(sweep)
            .is_some_and(|Cached { provenance, .. }| provenance.is_final && provenance.fits(scenario, &[sweep]))
    }

    fn fresh_diagram(&self, scenario: &Scenario, kind: PlotKind) -> Option<&Provenance> {
        let Cached { value: diagram, provenance } = self.diagrams.get(&kind)?;
        let is_in_view = Some(*diagram) == scenario.diagram(kind);
        (is_in_view && provenance.fits(scenario, diagram.sweeps())).then_some(provenance)
    }

    fn has_final_diagram(&self, scenario: &Scenario, kind: PlotKind) -> bool {
        self.fresh_diagram(scenario, kind).is_some_and(|provenance| provenance.is_final)
    }
}
