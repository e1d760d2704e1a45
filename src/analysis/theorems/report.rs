//! What a model's theorems prove for one setting, and why they prove no more.

use super::conditions::{Checked, check_condition};
use super::obstacles::{Absences, MissingAtStart, Obstacle, outside_biology, unmet_assumption};
use super::values::{Value, Values};
use crate::analysis::setup::Setup;
use crate::base::Rich;
use crate::language::{Fate, Side};
use crate::model::{Bound, Expr, Model, Symbol};
use crate::solver::Run;

/// Each list is in the order of the model's.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TheoremReport {
    /// The quantities that do not change along a run, by index. `None` has no value here.
    pub quantities: Vec<(usize, Option<Value>)>,
    /// The clauses of each assumption.
    pub assumptions: Vec<Vec<Checked>>,
    /// The clauses of each theorem's condition.
    pub theorems: Vec<Vec<Checked>>,
    /// One for each population.
    pub verdicts: Vec<TheoremVerdict>,
    pub levels: Vec<Level>,
    pub obstacle: Option<Obstacle>,
    /// No rate goes negative or cannot be judged, and no variable starts below 0.
    pub is_biological: bool,
}

/// What the theorems prove of one population.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TheoremVerdict {
    /// `None` is undecided.
    pub fate: Option<Fate>,
    pub grounds: Grounds,
    /// The population starts at 0 and stays there.
    pub is_absent: bool,
}

/// Why a fate is proved, or why none is.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Grounds {
    /// The theorem whose condition holds, or else all that are about the population.
    Conditions(Vec<CheckedTheorem>),
    NoTheorem,
    Obstacle(Obstacle),
    /// Both fates are proved.
    Contradiction,
    /// Persistence would be proved, but for something that starts at 0.
    Missing(MissingAtStart),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CheckedTheorem {
    pub label: String,
    pub clauses: Vec<Checked>,
}

/// A level that a variable is proved to end below, above or at.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Level {
    pub series: usize,
    pub side: Side,
    pub value: Value,
    /// The level as the model states it.
    pub words: Rich,
}

/// What the theorems prove of each population. `None` if the run cannot start.
pub(in crate::analysis) fn proved_fates(setup: &Setup) -> Option<Vec<Option<Fate>>> {
    let report = TheoremReport::new(setup, &*setup.start().ok()?);
    Some(report.verdicts.iter().map(|verdict| verdict.fate).collect())
}

impl TheoremReport {
    /// `start` is the run at t = 0.
    pub fn new(setup: &Setup, start: &dyn Run) -> Self {
        let model = &setup.model;
        let values = &mut Values::new(setup);
        let assumptions: Vec<_> =
            model.assumptions.iter().map(|assumption| check_condition(values, &assumption.condition)).collect();
        let theorems = model.theorems.iter().map(|theorem| check_condition(values, &theorem.condition)).collect();
        let bounds = bounds_that_hold(values);

        let unbiological = outside_biology(values, start.longest_lag());
        let is_biological = unbiological.is_none();
        let obstacle = if model.is_altered {
            Some(Obstacle::AlteredEquations)
        } else {
            unbiological.or_else(|| unmet_assumption(model, &assumptions))
        };
        let absences = Absences::new(setup, start.state());

        let mut levels: Vec<Level> = bounds.into_iter().filter_map(|bound| level_of(values, bound)).collect();
        // A population that is not there falls short of any floor or limit.
        levels.retain(|level| obstacle.is_none() && (level.side == Side::Below || absences.first_missing.is_none()));
        let quantities = steady_quantities(values);

        let mut report =
            Self { quantities, assumptions, theorems, verdicts: Vec::new(), levels, obstacle, is_biological };
        report.verdicts =
            (0..model.populations.len()).map(|population| report.verdict(model, population, &absences)).collect();
        report
    }

    fn verdict(&self, model: &Model, population: usize, absences: &Absences) -> TheoremVerdict {
        let is_absent = absences.populations[population];
        let undecided = |grounds| TheoremVerdict { fate: None, grounds, is_absent };
        let proved = |fate, theorem| TheoremVerdict {
            fate: Some(fate),
            grounds: self.conditions_of(model, &[theorem]),
            is_absent,
        };

        let claim = |theorem: usize| model.theorems[theorem].fate_of(population);
        let relevant: Vec<usize> = (0..model.theorems.len()).filter(|theorem| claim(*theorem).is_some()).collect();
        if relevant.is_empty() {
            return undecided(Grounds::NoTheorem);
        }
        if let Some(obstacle) = &self.obstacle {
            return undecided(Grounds::Obstacle(obstacle.clone()));
        }
        let holds = |theorem: usize| Checked::all(&self.theorems[theorem]) == Some(true);
        let proof_of = |fate| relevant.iter().copied().find(|theorem| claim(*theorem) == Some(fate) && holds(*theorem));
        match (proof_of(Fate::Persists), proof_of(Fate::DiesOut)) {
            (Some(_), Some(_)) => undecided(Grounds::Contradiction),
            (None, Some(theorem)) => proved(Fate::DiesOut, theorem),
            (Some(theorem), None) => match &absences.first_missing {
                Some(missing) => undecided(Grounds::Missing(missing.clone())),
                None => proved(Fate::Persists, theorem),
            },
            (None, None) => undecided(self.conditions_of(model, &relevant)),
        }
    }

    fn conditions_of(&self, model: &Model, theorems: &[usize]) -> Grounds {
        let checked = |index: &usize| CheckedTheorem {
            label: model.theorems[*index].label.clone(),
            clauses: self.theorems[*index].clone(),
        };
        Grounds::Conditions(theorems.iter().map(checked).collect())
    }
}

fn bounds_that_hold<'a>(values: &mut Values<'a>) -> Vec<&'a Bound> {
    let bounds = values.setup.model.bounds.iter();
    bounds.filter(|bound| Checked::all(&check_condition(values, &bound.condition)) == Some(true)).collect()
}

fn level_of(values: &mut Values<'_>, bound: &Bound) -> Option<Level> {
    let value = values.of(&bound.level).ok().filter(|value| value.number.is_finite())?;
    Some(Level { series: bound.series, side: bound.side, value, words: bound.words.clone() })
}

fn steady_quantities(values: &mut Values<'_>) -> Vec<(usize, Option<Value>)> {
    let quantities = values.setup.model.quantities.iter().enumerate();
    quantities
        .filter(|(_, quantity)| !quantity.uses.state && !quantity.uses.time)
        .map(|(index, _)| (index, values.of(&Expr::Read(Symbol::Quantity(index))).ok()))
        .collect()
}
