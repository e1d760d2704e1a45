//! The verdict on each population, and what it rests on.

use super::gauge::{Gauge, gauge};
use crate::analysis::effort::Effort;
use crate::analysis::fates::{Fates, Standing};
use crate::analysis::setup::Setup;
use crate::analysis::simulation::Simulation;
use crate::analysis::theorems::{TheoremReport, TheoremVerdict};
use crate::base::KeepGoing;
use crate::language::Fate;

/// The verdict on one population, without its reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ruling {
    Persists,
    DiesOut,
    DependsOnStart,
    ComesAndGoes,
    Absent,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    Theorem,
    Computed,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Judgement {
    pub ruling: Ruling,
    /// `None` if the population is absent, or its fate is unknown.
    pub basis: Option<Basis>,
    /// What was computed, if it has been, and agrees with any theorem.
    pub standing: Option<Standing>,
    /// A theorem of the model proves the opposite of what was computed.
    pub is_contested: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Verdict {
    /// One for each population. `None` while it is being computed.
    pub judgements: Option<Vec<Judgement>>,
    /// Some judgement was computed for earlier settings, and stands in until the new one is there.
    pub is_outdated: bool,
    /// Only a model with one population has a gauge.
    pub gauge: Option<Gauge>,
}

impl Standing {
    pub fn ruling(&self) -> Ruling {
        match self {
            Self::Persists(_) => Ruling::Persists,
            Self::DiesOut(_) => Ruling::DiesOut,
            Self::DependsOnStart(_) => Ruling::DependsOnStart,
            Self::ComesAndGoes => Ruling::ComesAndGoes,
            Self::Absent => Ruling::Absent,
            Self::Unknown(_) => Ruling::Unknown,
        }
    }
}

impl Ruling {
    /// The fate, if it is one that a theorem could prove.
    pub fn fate(self) -> Option<Fate> {
        match self {
            Self::Persists => Some(Fate::Persists),
            Self::DiesOut => Some(Fate::DiesOut),
            Self::DependsOnStart | Self::ComesAndGoes | Self::Absent | Self::Unknown => None,
        }
    }
}

impl Judgement {
    /// `None` if no theorem decides, and nothing has been computed yet.
    fn new(theorem: &TheoremVerdict, standing: Option<&Standing>) -> Option<Self> {
        let computed = standing.map(Standing::ruling);
        if let Some(fate) = theorem.fate.filter(|_| !theorem.is_absent) {
            let ruling = if fate == Fate::Persists { Ruling::Persists } else { Ruling::DiesOut };
            let is_contested = computed.is_some_and(|computed| computed != ruling && computed != Ruling::Unknown);
            let standing = standing.filter(|standing| standing.ruling() == ruling).cloned();
            return Some(Self { ruling, basis: Some(Basis::Theorem), standing, is_contested });
        }
        let ruling = computed?;
        let basis = if matches!(ruling, Ruling::Absent | Ruling::Unknown) { None } else { Some(Basis::Computed) };
        Some(Self { ruling, basis, standing: standing.cloned(), is_contested: false })
    }
}

impl Verdict {
    /// `None` if the model names no population.
    pub fn of(simulation: &Simulation, fates: Option<&Fates>) -> Option<Self> {
        let count = simulation.setup.model.populations.len();
        if count == 0 {
            return None;
        }
        let fates = fates.filter(|fates| fates.standings.len() == count);
        let is_fresh = fates.is_some_and(|fates| fates.settings.has_values_of(&simulation.setup.settings));
        let judgement = |(population, theorem)| {
            let judgement = Judgement::new(theorem, fates.map(|fates| &fates.standings[population]))?;
            Some(Judgement { is_contested: judgement.is_contested && is_fresh, ..judgement })
        };
        let judgements: Option<Vec<Judgement>> = simulation.report.verdicts.iter().enumerate().map(judgement).collect();
        let is_outdated =
            !is_fresh && judgements.iter().flatten().any(|judgement| judgement.basis != Some(Basis::Theorem));
        let gauge = if count == 1 { gauge(simulation, 0) } else { None };
        Some(Self { judgements, is_outdated, gauge })
    }
}

/// The ruling on some populations at one setting.
pub(in crate::analysis) struct Rulings {
    pub each: Vec<Ruling>,
    /// What was computed, if the theorems left a fate open.
    pub fates: Option<Fates>,
}

impl Rulings {
    /// `efforts` are the first and the last to try. `None` if the run cannot start, or `keep_going` stops it.
    pub fn new(
        setup: &Setup,
        populations: &[usize],
        [first, last]: [Effort; 2],
        keep_going: KeepGoing<'_>,
    ) -> Option<Self> {
        let report = TheoremReport::new(setup, &*setup.start().ok()?);
        let judged = |fates: Option<&Fates>| {
            let judgement = |population: usize| {
                Judgement::new(&report.verdicts[population], fates.map(|fates| &fates.standings[population]))
            };
            populations.iter().map(|population| Some(judgement(*population)?.ruling)).collect::<Option<Vec<_>>>()
        };
        if let Some(each) = judged(None) {
            return Some(Self { each, fates: None });
        }
        let fates = Fates::with_growing_effort(setup, first, last, keep_going)?;
        Some(Self { each: judged(Some(&fates))?, fates: Some(fates) })
    }
}
