//! The verdict in words. What is proved and what one run shows are never passed off as each other.

use std::f64::consts::LN_2;

use crate::analysis::{Checked, CrossingKind, Observation, Seen, Simulation, TheoremVerdict};
use crate::base::{Rich, capitalised, listed, numbers};
use crate::language::Fate;
use crate::model::{Assumption, Model};

pub(crate) const ASSUMES: &str = "Assumes";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Card {
    /// The colour of the card. One run alone never gives it one.
    pub fate: Option<Fate>,
    pub headline: String,
    /// Each row is a label and its cells.
    pub rows: Vec<(String, Vec<Cell>)>,
    /// What stands above the cells, if a row has several.
    pub columns: Vec<&'static str>,
    pub gauge: Option<Gauge>,
    /// Some theorem has a condition, which needs room.
    pub has_conditions: bool,
}

/// What a cell says, in full and for where that does not fit.
pub(crate) type Cell = [Rich; 2];

/// The numbers that a population's theorems hold against one threshold.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Gauge {
    pub threshold: f64,
    pub persists_above: bool,
    pub readings: Vec<(f64, Rich)>,
    /// R0, where the readings are held against 1 as it is.
    pub exact: Option<f64>,
}

pub(crate) fn mark(holds: Option<bool>) -> &'static str {
    holds.map_or("?", |holds| if holds { "✓" } else { "✗" })
}

/// What happens above a threshold.
pub(crate) fn meaning(model: &Model, change: CrossingKind) -> String {
    let name = |population: usize| &model.populations[population].name;
    match change {
        CrossingKind::Theorem(population, [_, Some(fate)]) => {
            format!("above this, a theorem proves that the {} {}", name(population), fate.verb(false))
        }
        CrossingKind::Theorem(population, [below, None]) => {
            format!(
                "below this, a theorem proves that the {} {}",
                name(population),
                below.map_or("", |fate| fate.verb(false))
            )
        }
        CrossingKind::Invasion(population, grows) => {
            format!("above this, the {} {} when rare", name(population), if grows { "grows" } else { "shrinks" })
        }
        CrossingKind::Hopf(above) => {
            format!("{} this, an equilibrium gives way to cycles", if above { "above" } else { "below" })
        }
    }
}

fn rare_cell(simulation: &Simulation, population: usize) -> Cell {
    let both = |full: String, brief: &str| [Rich::plain(full), Rich::plain(brief)];
    let Some(invasion) = simulation.invasion(population) else {
        return both("is being computed".into(), "computing");
    };
    let growth = match &invasion.growth {
        Ok(growth) => growth,
        Err(fault) => return both(format!("no rate: {}", fault.message), "no rate"),
    };
    let Some(grows) = growth.grows() else {
        return if growth.is_settled {
            both("neither grows nor shrinks".into(), "level")
        } else {
            both("has not settled".into(), "unsettled")
        };
    };
    let (by, percent) = if growth.rate > LN_2 {
        ("", Rich::number(growth.rate.exp(), 2) + "-fold")
    } else {
        ("by ", Rich::number(100.0 * growth.rate.exp_m1().abs(), 2) + "%")
    };
    let verb = Rich::plain(if grows { "grows " } else { "shrinks " });
    let caveat = match (growth.is_settled, invasion.depends_on_start) {
        (_, true) => ", but not when common",
        (false, _) => " (not settled)",
        _ => "",
    };
    let number = invasion
        .reproduction_number
        .map(|r| Rich::plain("; ") + &Rich::name("R0") + " = " + &Rich::number(r, 2 + usize::from(r > 0.95)))
        .unwrap_or_default();
    [
        verb.clone() + by + &percent + " per unit of time" + caveat + &number,
        verb + if growth.is_settled { "" } else { "≈" } + &percent,
    ]
}

fn theorem_cell(verdict: &TheoremVerdict) -> Cell {
    [&verdict.grounds, &verdict.brief]
        .map(|why| Rich::plain(verdict.fate.map_or("undecided", |fate| fate.verb(false))) + ": " + why)
}

fn run_cell(simulation: &Simulation, population: usize) -> Cell {
    [true, false].map(|in_full| run_words(simulation, population, in_full))
}

fn run_words(simulation: &Simulation, population: usize, in_full: bool) -> Rich {
    let Some(Observation { seen, last, lately }) = simulation.observation(population) else {
        return Rich::plain("is being computed");
    };
    let verdict = &simulation.report.verdicts[population];
    let (number, plain) = (|value: f64| Rich::number(value, 2), Rich::plain);
    let words = match seen {
        _ if verdict.is_absent => return plain("starts at 0, and stays there"),
        Seen::Persists if number(lately.low) == number(lately.high) => plain("settles at ") + &number(last),
        Seen::Persists if !in_full => plain("ends at ") + &number(lately.low) + " to " + &number(lately.high),
        Seen::Persists => plain("ends up between ") + &number(lately.low) + " and " + &number(lately.high),
        Seen::Growing if !in_full => plain("growing, now ") + &number(last),
        Seen::Vanishing if !in_full => plain("falling, now ") + &number(last),
        Seen::Declining if !in_full => plain("unclear: declining"),
        Seen::Erratic if !in_full => plain("unclear: dips low"),
        Seen::Growing => plain("has reached ") + &number(last) + ", still growing",
        Seen::Vanishing => plain("fell to ") + &number(last) + ", still falling",
        Seen::Gone => plain("fell to 0"),
        Seen::Declining => plain("unclear: declining, now at ") + &number(last),
        Seen::Erratic => plain("unclear: dips as low as ") + &number(lately.low),
        Seen::TooShort if in_full => plain("unclear: the run is short beside the delay or the seasons"),
        Seen::TooShort => plain("unclear: too short"),
        Seen::Negative => plain("unclear: goes below 0"),
        Seen::CutShort => plain("stopped at t = ") + &Rich::number(simulation.recording.reached, 4),
    };
    // The number is of no one curve, so it needs a name.
    let model = &simulation.setup.model;
    let symbols = model.populations[population].variables.iter().map(|series| model.series[*series].symbol.clone());
    let words = match symbols.len() {
        _ if !in_full || seen.fate().is_none() => words,
        2 | 3 => Rich::join(symbols, " + ") + " " + &words,
        4.. => plain("the total ") + &words,
        _ => words,
    };
    match (verdict.fate, seen.fate()) {
        (Some(Fate::Persists), _) if seen == Seen::Gone && in_full => {
            words + ", past the smallest number that can be computed"
        }
        (Some(proved), Some(shown)) if proved != shown && in_full => words + ", but the long run has not begun",
        (Some(proved), Some(shown)) if proved != shown => words + ", so far",
        _ => words,
    }
}

/// What the headline says of a population.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    /// By a theorem, or by growth when rare with nothing against it.
    Known(Fate),
    TwoFates,
    Shown(Fate),
    Absent,
    Open,
}

fn standing(simulation: &Simulation, population: usize) -> Standing {
    let verdict = &simulation.report.verdicts[population];
    let (shown, invasion) = (
        simulation.observation(population).and_then(|observation| observation.seen.fate()),
        simulation.invasion(population),
    );
    // Outside biology, as with a negative rate, growth when rare says nothing of a fate.
    let goes_negative =
        simulation.observation(population).is_some_and(|observation| observation.seen == Seen::Negative);
    let trusted =
        invasion.filter(|_| simulation.failure().is_none() && simulation.report.is_biological && !goes_negative);
    let grows = trusted.and_then(|invasion| invasion.growth.as_ref().ok()?.grows());
    match (verdict.fate, grows, shown) {
        _ if verdict.is_absent => Standing::Absent,
        (Some(fate), ..) => Standing::Known(fate),
        _ if trusted.is_some_and(|invasion| invasion.depends_on_start) => Standing::TwoFates,
        (_, Some(false), _) => Standing::Known(Fate::DiesOut),
        (_, Some(true), None | Some(Fate::Persists)) => Standing::Known(Fate::Persists),
        (.., Some(fate)) => Standing::Shown(fate),
        _ => Standing::Open,
    }
}

fn headline(simulation: &Simulation) -> String {
    use Standing::{Absent, Known, Open, Shown, TwoFates};
    let populations = &simulation.setup.model.populations;
    let standings: Vec<Standing> = (0..populations.len()).map(|population| standing(simulation, population)).collect();
    let is_unproved = standings.iter().all(|standing| matches!(standing, Shown(_) | Open));
    let has_theorems = !simulation.setup.model.theorems.is_empty();
    // A loss comes first, and then the populations in the model's order.
    let mut groups = [
        Known(Fate::DiesOut),
        Shown(Fate::DiesOut),
        TwoFates,
        Known(Fate::Persists),
        Shown(Fate::Persists),
        Absent,
        Open,
    ];
    groups[2..6].sort_by_key(|group| standings.iter().position(|standing| standing == group));
    let variable_names = |population: &crate::model::Population| {
        let series = population.variables.iter().map(|series| &simulation.setup.model.series[*series]);
        listed(&series.map(|series| series.name.as_str()).collect::<Vec<_>>())
    };
    let mut parts = Vec::new();
    for group in groups {
        let members = (0..populations.len()).filter(|population| standings[*population] == group);
        let names: Vec<&str> = members.clone().map(|population| populations[population].name.as_str()).collect();
        let unnamed: Vec<String> = members
            .map(|index| &populations[index])
            .filter(|population| population.is_unnamed)
            .map(variable_names)
            .collect();
        let unnamed: Vec<&str> = unnamed.iter().map(String::as_str).collect();
        let who = match names[..] {
            [] => continue,
            [_, _, _, ..] if names.len() == populations.len() => "all".to_owned(),
            [_, _, ..] if unnamed.len() == names.len() => format!("the populations of {}", listed(&unnamed)),
            _ => format!("the {}", listed(&names)),
        };
        let several = names.len() > 1;
        parts.push(match group {
            Known(fate) => format!("{who} {}", fate.verb(several)),
            TwoFates => format!("the fate of {who} depends on the start"),
            Absent => format!("{who} {} at 0", if several { "start" } else { "starts" }),
            Shown(fate) if parts.is_empty() && is_unproved && has_theorems => {
                format!("theorem undecided: {who} {} in this run", fate.verb(several))
            }
            Shown(fate) => format!("{who} {} in this run", fate.verb(several)),
            Open if parts.is_empty() && !has_theorems => format!("no verdict for {who}"),
            Open if parts.is_empty() => format!("the theorem is undecided for {who}"),
            Open => continue,
        });
    }
    // The rows below have the rest.
    parts.truncate(2);
    capitalised(&parts.join("; "))
}

fn gauge(simulation: &Simulation) -> Option<Gauge> {
    let (model, report) = (&simulation.setup.model, &simulation.report);
    let mut gauge: Option<Gauge> = None;
    for (theorem, checked) in model.theorems.iter().zip(&report.theorems).filter(|(t, _)| t.fate_of(0).is_some()) {
        let ([clause], [Checked { sides: Some([reading, threshold]), .. }]) = (&theorem.condition[..], &checked[..])
        else {
            return None;
        };
        let persists_above = clause.favours_high()? == (theorem.fate_of(0)? == Fate::Persists);
        let gauge = gauge.get_or_insert(Gauge {
            threshold: threshold.number,
            persists_above,
            readings: Vec::new(),
            exact: None,
        });
        if (gauge.threshold, gauge.persists_above) != (threshold.number, persists_above) || reading.number.is_nan() {
            return None;
        }
        let digits = numbers::digits_apart(reading.number, threshold.number, 3);
        let sign = if reading.is_estimate() { " ≈ " } else { " = " };
        gauge
            .readings
            .push((reading.number, clause.sides.as_ref()?[0].clone() + sign + &Rich::number(reading.number, digits)));
    }
    let mut gauge =
        gauge.filter(|gauge| report.obstacle.is_none() && gauge.threshold.is_finite() && gauge.readings.len() <= 2)?;
    gauge.readings.sort_by(|a, b| a.0.total_cmp(&b.0));
    gauge.readings.dedup();
    let is_comparable = gauge.threshold == 1.0 && gauge.persists_above && gauge.readings.len() == 2;
    gauge.exact = simulation.invasion(0).and_then(|invasion| invasion.reproduction_number).filter(|_| is_comparable);
    Some(gauge)
}

impl Card {
    /// `None` if the model names no population.
    pub fn of(simulation: &Simulation) -> Option<Self> {
        let (model, report) = (&simulation.setup.model, &simulation.report);
        let standings: Vec<Standing> =
            (0..model.populations.len()).map(|population| standing(simulation, population)).collect();
        let all_persist =
            standings.first().map(|_| standings.iter().all(|standing| *standing == Standing::Known(Fate::Persists)))?;
        let fate = standings
            .contains(&Standing::Known(Fate::DiesOut))
            .then_some(Fate::DiesOut)
            .or(all_persist.then_some(Fate::Persists));
        let has_conditions = model.theorems.iter().any(|theorem| !theorem.condition.is_empty());
        let mut card = Self {
            fate,
            headline: headline(simulation),
            rows: Vec::new(),
            columns: Vec::new(),
            gauge: None,
            has_conditions,
        };
        if let [verdict] = &report.verdicts[..] {
            card.rows.push(("Theorem".into(), vec![theorem_cell(verdict)]));
            let named =
                model.assumptions.iter().zip(&report.assumptions).filter(|(assumption, _)| !assumption.name.is_empty());
            let marks = [" (not needed)", ""].map(|remark| {
                let mark = |(assumption, checked): (&Assumption, &Vec<Checked>)| {
                    let holds = Checked::all(checked);
                    let remark = if holds == Some(true) || assumption.required { "" } else { remark };
                    Rich::plain(format!("{} {}{remark}", mark(holds), assumption.name))
                };
                Rich::join(named.clone().map(mark), "    ")
            });
            card.rows.extend((!marks[0].is_empty()).then(|| (ASSUMES.into(), vec![marks])));
            card.rows.push(("When rare".into(), vec![rare_cell(simulation, 0)]));
            card.rows.push(("This run".into(), vec![run_cell(simulation, 0)]));
            card.gauge = gauge(simulation);
        } else {
            card.columns = vec!["Theorem", "When rare", "This run"];
            for (index, (population, verdict)) in model.populations.iter().zip(&report.verdicts).enumerate() {
                card.rows.push((
                    capitalised(&population.name),
                    vec![theorem_cell(verdict), rare_cell(simulation, index), run_cell(simulation, index)],
                ));
            }
        }
        Some(card)
    }

    /// Each row as one line of text.
    pub fn lines(&self) -> Vec<String> {
        let cell = |(i, [words, _]): (usize, &Cell)| match self.columns.get(i) {
            Some(column) => format!("{}, {words}", column.to_lowercase()),
            None => words.to_string(),
        };
        let line = |(label, cells): &(String, Vec<Cell>)| {
            format!("{label}: {}", cells.iter().enumerate().map(cell).collect::<Vec<_>>().join("; "))
        };
        self.rows.iter().map(line).collect()
    }
}
