//! What a model's theorems prove for one setting, and why they prove no more.

use super::values::{Value, Values, combine};
use crate::analysis::runs::recorder::{Setup, stay_at_zero};
use crate::base::Rich;
use crate::base::numbers::digits_apart;
use crate::language::{Fate, Side};
use crate::model::{Clause, Expr, Formula, Interval, Property, Statistic, Symbol, Theorem};
use crate::solver::Run;

/// One clause of a condition, with its numbers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Checked {
    /// `None` if that cannot be told.
    pub holds: Option<bool>,
    /// Such as "R_lower = 1.75 > 1", or "R_lower = 0 is not > 1".
    pub words: Rich,
    /// The same with numbers alone, for where there is little room.
    pub brief: Rich,
    pub sides: Option<[Value; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TheoremVerdict {
    /// `None` is undecided.
    pub fate: Option<Fate>,
    /// The condition that holds, or why none does.
    pub grounds: Rich,
    /// The same in fewer words.
    pub brief: Rich,
    /// The population starts at 0 and stays there.
    pub is_absent: bool,
}

/// A level that a variable is proved to end below, above or at.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Level {
    pub series: usize,
    pub side: Side,
    pub value: Value,
    pub words: Rich,
}

/// Its lists follow the model's.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TheoremReport {
    /// The quantities that do not change along a run, by index. `None` has no value here.
    pub quantities: Vec<(usize, Option<Value>)>,
    pub assumptions: Vec<Vec<Checked>>,
    pub theorems: Vec<Vec<Checked>>,
    pub verdicts: Vec<TheoremVerdict>,
    pub levels: Vec<Level>,
    /// Why no theorem applies at all.
    pub obstacle: Option<Rich>,
    /// The assumption that the obstacle breaks, if it is one.
    pub presumption: Option<String>,
    /// No rate goes negative or cannot be judged, and no variable starts below 0.
    pub is_biological: bool,
}

impl Checked {
    /// Whether all of `clauses` hold.
    pub fn all(clauses: &[Self]) -> Option<bool> {
        if clauses.iter().any(|clause| clause.holds == Some(false)) {
            return Some(false);
        }
        clauses.iter().all(|clause| clause.holds.is_some()).then_some(true)
    }

    /// The clauses that fail, or else those that cannot be told, or else all.
    pub fn telling(clauses: &[Self]) -> Rich {
        let outcome = Self::all(clauses);
        let mut words: Vec<Rich> = clauses.iter().filter(|c| c.holds == outcome).map(|c| c.words.clone()).collect();
        words.dedup();
        Rich::join(words, "; ")
    }
}

fn check(values: &mut Values<'_>, setup: &Setup, clause: &Clause) -> Checked {
    let plain = |holds, words: Rich| Checked { holds, brief: words.clone(), words, sides: None };
    if let Expr::All(property, named) = &clause.test {
        let lacking = values.lacking(*property, named);
        let symbols = Rich::join(lacking.iter().map(|i| setup.model.parameters[*i].symbol.clone()), ", ");
        let unjudged = lacking.iter().find_map(|i| values.limits(&Expr::Read(Symbol::Parameter(*i)), None).err());
        if let (Property::Positive, Some(reason)) = (property, unjudged) {
            return plain(Some(false), reason);
        }
        let ending = match property {
            Property::Steady => ["none varies in time", " varies in time", " vary in time"],
            Property::Positive => ["all are positive", " does not stay above 0", " do not stay above 0"],
        };
        return plain(Some(lacking.is_empty()), symbols + ending[lacking.len().min(2)]);
    }
    let truth = |value: Value| (!value.number.is_nan()).then_some(value.number != 0.0);
    let (Expr::Binary(op, pair), Some(names)) = (&clause.test, &clause.sides) else {
        return match values.of(&clause.test).map(truth) {
            Ok(Some(false)) => plain(Some(false), Rich::plain("not ") + &clause.words),
            Ok(holds) => plain(holds, clause.words.clone()),
            Err(reason) => plain(None, reason),
        };
    };
    let sides = match pair.each_ref().map(|side| values.of(side)) {
        [Ok(left), Ok(right)] => [left, right],
        [Err(reason), _] | [_, Err(reason)] => return plain(None, reason),
    };
    let digits = digits_apart(sides[0].number, sides[1].number, 3);
    let [left, right] = [0, 1].map(|i| match pair[i] {
        Expr::Number(_) => names[i].clone(),
        _ if sides[i].number.is_nan() => names[i].clone() + " (undefined)",
        _ => {
            names[i].clone()
                + if sides[i].is_estimate() { "\u{a0}≈\u{a0}" } else { "\u{a0}=\u{a0}" }
                + &Rich::number(sides[i].number, digits)
        }
    });
    let outcome = combine(*op, Ok(sides[0]), Ok(sides[1])).map(truth);
    let sign = op.comparison_sign().unwrap_or_default();
    let link = match outcome {
        Ok(Some(true)) => format!(" {sign} "),
        Ok(_) => format!(" is not {sign} "),
        Err(_) => " is too close to tell from ".to_owned(),
    };
    let brief = Rich::number(sides[0].number, digits) + link.as_str() + &Rich::number(sides[1].number, digits);
    Checked { brief, holds: outcome.unwrap_or(None), words: left + link.as_str() + &right, sides: Some(sides) }
}

/// A rate that goes negative or cannot be judged, or a start below 0.
fn outside_biology(values: &mut Values<'_>, setup: &Setup, lag: f64) -> Option<Rich> {
    let Setup { model, settings, .. } = setup;
    for (index, parameter) in model.parameters.iter().enumerate().filter(|(_, parameter)| parameter.is_rate) {
        match values.limits(&Expr::Read(Symbol::Parameter(index)), None).map(|limits| limits.get(Statistic::Lowest)) {
            Ok(lowest) if lowest < 0.0 => {
                return Some(parameter.symbol.clone() + " goes negative, down to " + &Rich::number(lowest, 3));
            }
            Ok(_) => {}
            Err(reason) => return Some(reason),
        }
    }
    let dips = |history: Formula| {
        let past = Interval::new(-lag, 0.0);
        history.range(past, &|_| past).low < 0.0
            && (0..=512).any(|i| history.value(-lag * f64::from(i) / 512.0, &[]) < -1e-12)
    };
    let negative =
        (0..model.states.len()).find(|i| settings.start(model, *i) < 0.0 || dips(settings.history(model, *i)))?;
    Some(model.series[model.series_of_state(negative)].symbol.clone() + " starts below 0")
}

impl TheoremReport {
    /// `start` is the run at t = 0.
    pub fn new(setup: &Setup, start: &dyn Run) -> Self {
        let model = &setup.model;
        let mut values = Values::new(setup);
        let mut checks =
            |clauses: &[Clause]| clauses.iter().map(|clause| check(&mut values, setup, clause)).collect::<Vec<_>>();
        let assumptions: Vec<_> = model.assumptions.iter().map(|assumption| checks(&assumption.condition)).collect();
        let theorems: Vec<_> = model.theorems.iter().map(|theorem| checks(&theorem.condition)).collect();
        let applicable: Vec<_> =
            model.bounds.iter().filter(|b| Checked::all(&checks(&b.condition)) == Some(true)).collect();

        let unmet = model
            .assumptions
            .iter()
            .zip(&assumptions)
            .find(|(a, checked)| a.required && Checked::all(checked) != Some(true));
        let (obstacle, presumption) = match (outside_biology(&mut values, setup, start.longest_lag()), unmet) {
            (None, Some((assumption, checked))) => (Some(Checked::telling(checked)), Some(assumption.words.clone())),
            (obstacle, _) => (obstacle, None),
        };
        let is_biological = obstacle.is_none() || presumption.is_some();
        let (obstacle, presumption) = match model.is_altered {
            true => (Some(Rich::plain("the equations have been changed")), None),
            false => (obstacle, presumption),
        };
        let dynamics = setup.dynamics();
        let absent: Vec<bool> = (0..model.populations.len())
            .map(|population| model.states_of(population))
            .map(|states| !states.is_empty() && stay_at_zero(&dynamics, start.state(), &states))
            .collect();
        // What a population lives on may be missing too, whether or not the model names it.
        let missing = match absent.iter().position(|absent| *absent) {
            Some(population) => Some(Rich::plain(format!("the {}", model.populations[population].name))),
            None => (0..model.states.len())
                .find(|state| stay_at_zero(&dynamics, start.state(), &[*state]))
                .map(|state| model.series[model.series_of_state(state)].symbol.clone()),
        };

        let level = |bound: &crate::model::Bound| {
            // A population that is not there falls short of any floor or limit.
            let applies = obstacle.is_none() && (bound.side == Side::Below || missing.is_none());
            let value = values.of(&bound.level).ok().filter(|value| applies && value.number.is_finite())?;
            Some(Level { series: bound.series, side: bound.side, value, words: bound.words.clone() })
        };
        let levels = applicable.into_iter().filter_map(level).collect();
        let steady = model.quantities.iter().enumerate().filter(|(_, q)| !q.uses.state && !q.uses.time);
        let quantities =
            steady.map(|(index, _)| (index, values.of(&Expr::Read(Symbol::Quantity(index))).ok())).collect();

        let mut report = Self {
            is_biological,
            quantities,
            assumptions,
            theorems,
            verdicts: Vec::new(),
            levels,
            obstacle,
            presumption,
        };
        report.verdicts = (0..model.populations.len())
            .map(|population| report.verdict(setup, population, absent[population], missing.as_ref()))
            .collect();
        report
    }

    /// Why no theorem applies, in full.
    pub fn objection(&self) -> Option<Rich> {
        let opening = self.presumption.as_ref().map(|words| format!("it presumes that {words}, but "));
        self.obstacle.as_ref().map(|obstacle| Rich::plain(opening.unwrap_or_default()) + obstacle)
    }

    fn verdict(&self, setup: &Setup, population: usize, is_absent: bool, missing: Option<&Rich>) -> TheoremVerdict {
        let undecided = |grounds: Rich, brief: Option<&Rich>| TheoremVerdict {
            fate: None,
            brief: brief.unwrap_or(&grounds).clone(),
            grounds,
            is_absent,
        };
        let about: Vec<_> =
            setup.model.theorems.iter().zip(&self.theorems).filter(|(t, _)| t.fate_of(population).is_some()).collect();
        if about.is_empty() {
            return undecided(Rich::plain("the model has no theorem about it"), None);
        }
        if let Some(objection) = self.objection() {
            return undecided(objection, self.obstacle.as_ref());
        }
        let on = |fate: Option<Fate>, theorems: &[(&Theorem, &Vec<Checked>)]| {
            let (mut grounds, mut brief): (Vec<Rich>, Vec<Rich>) =
                theorems.iter().map(|(t, checked)| summary(t, checked)).unzip();
            grounds.dedup();
            brief.dedup();
            TheoremVerdict { fate, grounds: Rich::join(grounds, "; "), brief: Rich::join(brief, "; "), is_absent }
        };
        let proved = |fate| {
            about.iter().find(|(t, checked)| t.fate_of(population) == Some(fate) && Checked::all(checked) == Some(true))
        };
        match (proved(Fate::Persists), proved(Fate::DiesOut), missing) {
            (Some(_), Some(_), _) => undecided(Rich::plain("the model's theorems contradict each other"), None),
            (None, Some(theorem), _) => on(Some(Fate::DiesOut), &[*theorem]),
            (Some(_), None, Some(missing)) => {
                let brief = missing.clone() + " starts at 0";
                undecided(Rich::plain("it presumes a positive start, but ") + &brief, Some(&brief))
            }
            (Some(theorem), None, None) => on(Some(Fate::Persists), &[*theorem]),
            (None, None, _) => on(None, &about),
        }
    }
}

/// How a theorem's condition stands, in full and in brief.
fn summary(theorem: &Theorem, clauses: &[Checked]) -> (Rich, Rich) {
    let (holds, label) = (Checked::all(clauses), &theorem.label);
    let Some(first) = clauses.iter().find(|clause| clause.holds == holds) else {
        return (Rich::plain("whatever the rates"), Rich::plain("always"));
    };
    let brief = match clauses.len() {
        count @ 2.. if holds == Some(true) => Rich::plain(format!("all {count} conditions hold")),
        _ if label.is_empty() || label.chars().count() > 4 => first.words.clone(),
        _ => Rich::plain(format!("({label}) ")) + &first.brief,
    };
    (Checked::telling(clauses), brief)
}
