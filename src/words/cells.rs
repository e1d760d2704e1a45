//! The cells of the card: what the theorem proves, what it assumes, growth when rare, and this run.

use std::f64::consts::LN_2;

use super::conditions::mark;
use super::template::fill;
use crate::analysis::{Checked, Growth, Invasion, Observation, Seen, Simulation, TheoremVerdict};
use crate::base::Rich;

/// The significant digits of a size or a rate.
const DIGITS: usize = 2;
/// From here on R0 gets another digit, or it might read as 1.
const R0_NEAR_ONE: f64 = 0.95;
/// The gap between two assumptions on one line.
const ASSUMPTION_GAP: &str = "    ";

/// What a cell says, at three lengths. The longest that fits is drawn.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CardCell {
    pub full: Rich,
    pub brief: Rich,
    /// The last resort, in one style.
    pub gist: Rich,
}

impl CardCell {
    fn new(full: Rich, brief: Rich, gist: &Rich) -> Self {
        Self { full, brief, gist: Rich::plain(gist.to_string()) }
    }

    /// A cell whose brief form cannot be made shorter.
    fn of_two_lengths(full: Rich, brief: Rich) -> Self {
        Self::new(full, brief.clone(), &brief)
    }

    fn plain(full: &str, brief: &str) -> Self {
        Self::of_two_lengths(Rich::plain(full), Rich::plain(brief))
    }
}

pub(super) fn theorem_cell(verdict: &TheoremVerdict) -> CardCell {
    let outcome = Rich::plain(verdict.fate.map_or("undecided", |fate| fate.verb(false)));
    let because = |grounds: Rich| fill("{outcome}: {grounds}", &[("outcome", &outcome), ("grounds", &grounds)]);
    CardCell::new(because(verdict.grounds.in_full()), because(verdict.grounds.in_brief()), &outcome)
}

/// A mark for each assumption that has a name. `None` if none has.
pub(super) fn assumptions_cell(simulation: &Simulation) -> Option<CardCell> {
    let mut full = Vec::new();
    let mut brief = Vec::new();
    for (assumption, checked) in simulation.setup.model.assumptions.iter().zip(&simulation.report.assumptions) {
        let name = &assumption.name;
        if name.is_empty() {
            continue;
        }
        let holds = Checked::all(checked);
        let mark = mark(holds);
        brief.push(format!("{mark} {name}"));
        if holds == Some(true) || assumption.required {
            full.push(format!("{mark} {name}"));
        } else {
            full.push(format!("{mark} {name} (not needed)"));
        }
    }
    if full.is_empty() {
        return None;
    }
    Some(CardCell::plain(&full.join(ASSUMPTION_GAP), &brief.join(ASSUMPTION_GAP)))
}

pub(super) fn when_rare_cell(invasion: Option<&Invasion>) -> CardCell {
    let Some(invasion) = invasion else {
        return CardCell::plain("is being computed", "computing");
    };
    match &invasion.growth {
        Err(why) => CardCell::plain(&format!("no rate: {}", why.words()), "no rate"),
        Ok(growth) => match growth.grows() {
            Some(grows) => growth_cell(invasion, growth, grows),
            None if growth.is_settled => CardCell::plain("neither grows nor shrinks", "level"),
            None => CardCell::plain("has not settled", "unsettled"),
        },
    }
}

fn growth_cell(invasion: &Invasion, growth: &Growth, grows: bool) -> CardCell {
    let more_than_doubles = growth.rate > LN_2;
    let (full, brief) = if more_than_doubles {
        ("grows {factor}-fold per unit of time", "grows {about}{factor}-fold")
    } else if grows {
        ("grows by {percent}% per unit of time", "grows {about}{percent}%")
    } else {
        ("shrinks by {percent}% per unit of time", "shrinks {about}{percent}%")
    };
    let slots = [
        ("factor", &Rich::number(growth.rate.exp(), DIGITS)),
        ("percent", &Rich::number(100.0 * growth.rate.exp_m1().abs(), DIGITS)),
        ("about", &Rich::plain(if growth.is_settled { "" } else { "≈" })),
    ];

    let with_caveat = if invasion.depends_on_start {
        "{growth}, but not when common"
    } else if growth.is_settled {
        "{growth}"
    } else {
        "{growth} (not settled)"
    };
    let mut full = fill(with_caveat, &[("growth", &fill(full, &slots))]);
    if let Some(r0) = invasion.reproduction_number {
        let number = Rich::number(r0, if r0 > R0_NEAR_ONE { DIGITS + 1 } else { DIGITS });
        full = fill("{growth}; {R0} = {number}", &[("growth", &full), ("R0", &Rich::name("R0")), ("number", &number)]);
    }
    CardCell::of_two_lengths(full, fill(brief, &slots))
}

pub(super) fn this_run_cell(simulation: &Simulation, population: usize) -> CardCell {
    let Some(observation) = simulation.observation(population) else {
        return CardCell::plain("is being computed", "is being computed");
    };
    let theorem = &simulation.report.verdicts[population];
    if theorem.is_absent {
        let words = Rich::plain("starts at 0, and stays there");
        return CardCell::new(words.clone(), words, &Rich::plain("starts at 0"));
    }
    let mut cell = observation_cell(observation, simulation.recording.reached);
    let Some(shown) = observation.seen.fate() else {
        return cell;
    };
    cell.full = with_subject(simulation, population, &cell.full);
    // The run may seem to speak against the theorem.
    if theorem.fate.is_some_and(|proved| proved != shown) {
        let excuse = if observation.seen == Seen::Gone {
            "{course}, past the smallest number that can be computed"
        } else {
            "{course}, but the long run has not begun"
        };
        cell.full = fill(excuse, &[("course", &cell.full)]);
        cell.brief = fill("{course}, so far", &[("course", &cell.brief)]);
    }
    cell
}

/// `reached` is the time at which the run ended.
fn observation_cell(Observation { seen, last, lately }: Observation, reached: f64) -> CardCell {
    let last = Rich::number(last, DIGITS);
    let low = Rich::number(lately.low, DIGITS);
    let high = Rich::number(lately.high, DIGITS);
    let slots = [("last", &last), ("low", &low), ("high", &high), ("time", &Rich::number(reached, 4))];
    let cell = |full, brief, gist| CardCell::new(fill(full, &slots), fill(brief, &slots), &fill(gist, &slots));
    let always = |words| cell(words, words, words);
    match seen {
        Seen::Persists if low == high => always("settles at {last}"),
        Seen::Persists => {
            cell("ends up between {low} and {high}", "ends at {low} to {high}", "ends at {low} to {high}")
        }
        Seen::Growing => cell("has reached {last}, still growing", "growing, now {last}", "growing"),
        Seen::Vanishing => cell("fell to {last}, still falling", "falling, now {last}", "falling"),
        Seen::Gone => always("fell to 0"),
        Seen::Declining => cell("unclear: declining, now at {last}", "unclear: declining", "unclear"),
        Seen::Erratic => cell("unclear: dips as low as {low}", "unclear: dips low", "unclear"),
        Seen::TooShort => {
            cell("unclear: the run is short beside the delay or the seasons", "unclear: too short", "unclear")
        }
        Seen::Negative => cell("unclear: goes below 0", "unclear: goes below 0", "unclear"),
        Seen::CutShort => always("stopped at t = {time}"),
    }
}

/// The total of several variables is no one curve, so its number needs a name.
fn with_subject(simulation: &Simulation, population: usize, course: &Rich) -> Rich {
    let model = &simulation.setup.model;
    let variables = &model.populations[population].variables;
    let template = match variables.len() {
        0 | 1 => "{course}",
        2 | 3 => "{sum} {course}",
        _ => "the total {course}",
    };
    let sum = Rich::join(variables.iter().map(|series| model.series[*series].symbol.clone()), " + ");
    fill(template, &[("sum", &sum), ("course", course)])
}
