//! The cells of the card: what the theorem proves, what it assumes, growth when rare, and this run.

use std::f64::consts::{LN_2, LN_10};

use super::conditions::mark;
use super::headline::ruling_words;
use super::template::fill;
use crate::analysis::{
    Basis, Checked, Growth, Invasion, Judgement, Motion, NoGrowthRate, Observation, Pattern, Ruling, Seen, Simulation,
    Spread, TheoremVerdict,
};
use crate::base::numbers::{brief, digits_apart};
use crate::base::{Rich, Script};
use crate::language::Fate;
use crate::scenario::TimeUnit;

/// The significant digits of a size or a rate.
const DIGITS: usize = 2;
/// From here on R0 gets another digit, or it might read as 1.
const R0_NEAR_ONE: f64 = 0.95;
/// A loss that leaves less than this share is given as a factor, or it might read as 100%.
const LEAST_SHARE_KEPT: f64 = 0.05;
/// The gap between two assumptions on one line.
const ASSUMPTION_GAP: &str = "    ";

/// A kind of evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Verdict,
    Theorem,
    Assumptions,
    WhenRare,
    InSpace,
    ThisRun,
}

impl Topic {
    pub fn title(self) -> &'static str {
        match self {
            Self::Verdict => "Verdict",
            Self::Theorem => "Theorem",
            Self::Assumptions => "Assumes",
            Self::WhenRare => "When rare",
            Self::InSpace => "In space",
            Self::ThisRun => "This run",
        }
    }
}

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

/// The verdict on one of several populations.
pub(super) fn verdict_cell(judgement: Option<&Judgement>) -> CardCell {
    let Some(judgement) = judgement else {
        return CardCell::plain("is being computed", "is being computed");
    };
    let ruling = ruling_words(judgement.ruling);
    match judgement.basis {
        Some(Basis::Theorem) => CardCell::plain(&format!("{ruling} (proved)"), ruling),
        Some(Basis::Computed) | None => CardCell::plain(ruling, ruling),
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

pub(super) fn when_rare_cell(invasion: Option<&Invasion>, verdict: Option<&Judgement>, unit: &TimeUnit) -> CardCell {
    let Some(invasion) = invasion else {
        return CardCell::plain("is being computed", "is being computed");
    };
    match &invasion.growth {
        Err(why @ NoGrowthRate::NotExponential(grows)) => {
            CardCell::plain(&why.words(), if *grows { "grows" } else { "shrinks" })
        }

        Err(NoGrowthRate::SuppliedFromOutside) => CardCell::plain("is supplied from outside, even at 0", "is supplied"),
        Err(why @ NoGrowthRate::Harvested) => CardCell::plain(&why.words(), "is taken at once"),
        Err(why) => CardCell::plain(&format!("is not known, as {}", why.words()), "is unknown"),
        Ok(growth) => match growth.grows() {
            Some(_) if growth.rate == f64::NEG_INFINITY => CardCell::plain("is wiped out at once", "is wiped out"),
            Some(grows) => growth_cell(invasion, growth, grows, verdict, unit),
            None if growth.is_settled => CardCell::plain("neither grows nor shrinks", "stays level"),
            None => CardCell::plain("has not settled", "has not settled"),
        },
    }
}

fn growth_cell(
    invasion: &Invasion,
    growth: &Growth,
    grows: bool,
    verdict: Option<&Judgement>,
    unit: &TimeUnit,
) -> CardCell {
    /// A larger factor per unit of time means nothing to a reader.
    const LARGEST_FACTOR: f64 = 1e4;
    let more_than_doubles = growth.rate > LN_2;
    let (full, brief) = if growth.rate > LARGEST_FACTOR.ln() {
        ("doubles in {time} {units}", "doubles in {about}{time} {units}")
    } else if growth.rate < -LARGEST_FACTOR.ln() {
        ("halves in {time} {units}", "halves in {about}{time} {units}")
    } else if more_than_doubles {
        ("grows {factor}-fold {per}", "grows {about}{factor}-fold {brief_per}")
    } else if growth.rate < LEAST_SHARE_KEPT.ln() {
        ("shrinks {factor}-fold {per}", "shrinks {about}{factor}-fold {brief_per}")
    } else if grows {
        ("grows by {percent}% {per}", "grows {about}{percent}% {brief_per}")
    } else {
        ("shrinks by {percent}% {per}", "shrinks {about}{percent}% {brief_per}")
    };
    let slots = [
        ("factor", &Rich::number(growth.rate.abs().exp(), DIGITS)),
        ("time", &Rich::number(LN_2 / growth.rate.abs(), DIGITS)),
        ("percent", &Rich::number(100.0 * growth.rate.exp_m1().abs(), DIGITS)),
        ("units", &Rich::plain(unit.plural())),
        ("per", &Rich::plain(unit.per())),
        ("brief_per", &Rich::plain(if unit.is_named() { unit.per() } else { "per unit time".to_owned() })),
        ("about", &Rich::plain(if growth.is_settled { "" } else { "≈" })),
    ];

    let depends_on_start = verdict.is_some_and(|judgement| judgement.ruling == Ruling::DependsOnStart);
    let with_caveat = if depends_on_start && !grows {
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
    CardCell::new(full, fill(brief, &slots), &Rich::plain(if grows { "grows" } else { "shrinks" }))
}

pub(crate) fn pattern_words(pattern: Pattern) -> String {
    format!("an even state breaks into patterns, about {} apart", brief(pattern.wavelength, DIGITS))
}

/// Patterns, which all the populations share, and the speed of one.
pub(super) fn in_space_cell(
    invasion: Option<&Invasion>,
    verdict: Option<&Judgement>,
    pattern: Option<Pattern>,
    unit: &TimeUnit,
) -> CardCell {
    let is_lost = verdict.is_some_and(|judgement| judgement.ruling == Ruling::DiesOut);
    let spread = invasion.map_or(Spread::NotSought, |invasion| invasion.spread_here(is_lost));
    let speed = spread.speed().map(|speed| brief(speed, DIGITS + 1));
    let spreads = speed.as_ref().map(|speed| format!("spreads at {speed} {}", unit.per()));
    if let Some(pattern) = pattern {
        let apart = brief(pattern.wavelength, DIGITS);
        let patterns = pattern_words(pattern);
        let full = spreads.map_or(patterns.clone(), |spreads| format!("{patterns}; {spreads}"));
        return CardCell::new(
            Rich::plain(full),
            Rich::plain(format!("patterns, {apart} apart")),
            &Rich::plain("forms patterns"),
        );
    }
    match (spreads.zip(speed), spread) {
        (Some((full, speed)), _) => CardCell::plain(&full, &format!("spreads at {speed}")),
        (None, Spread::NotSought) => CardCell::plain("is being computed", "is being computed"),
        (None, Spread::Unknown) => CardCell::plain("has no known speed of spread", "has no speed"),
        (None, _) => CardCell::plain("does not spread", "does not spread"),
    }
}

pub(super) fn this_run_cell(simulation: &Simulation, population: usize, verdict: Option<&Judgement>) -> CardCell {
    let Some(observation) = simulation.observation(population) else {
        return CardCell::plain("is being computed", "is being computed");
    };
    if simulation.report.verdicts[population].is_absent && observation.seen == Seen::Gone {
        let words = Rich::plain("starts at 0, and stays there");
        return CardCell::new(words.clone(), words, &Rich::plain("starts at 0"));
    }
    let fate = verdict.and_then(|judgement| judgement.ruling.fate());
    // A few peaks that fall in a row are no news of a population that is known to persist.
    let seen = if observation.seen == Seen::Declining && fate == Some(Fate::Persists) {
        Seen::Unclear
    } else {
        observation.seen
    };
    let mut cell = observation_cell(Observation { seen, ..observation }, simulation.recording.reached);
    if !matches!(observation.seen, Seen::CutShort | Seen::Negative) {
        cell.full = with_subject(simulation, population, &cell.full);
        if simulation.setup.model.populations[population].variables.len() > 1 {
            cell.brief = Rich::plain("total ") + &cell.brief;
        }
    }
    if let Some(depth) = observation.deep_trough {
        let share = tiny_number(depth);
        cell.full = fill(
            "{course}; it once fell to {share} of its peak, where a real one would be lost",
            &[("course", &cell.full), ("share", &share)],
        );
        cell.brief = fill("{course}; deep trough", &[("course", &cell.gist)]);
    } else if fate.zip(observation.seen.fate()).is_some_and(|(fate, shown)| fate != shown) {
        // The run seems to speak against the verdict.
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

/// The number with this logarithm, or if no number is so small, the nearest power of ten.
fn tiny_number(log: f64) -> Rich {
    if log.exp().is_normal() {
        return Rich::number(log.exp(), 1);
    }
    let power = Rich::number((log / LN_10).round(), 5).to_string();
    Rich::plain("10") + &Rich::styled(power, false, Script::Super)
}

/// `reached` is the time at which the run ended.
fn observation_cell(observation: Observation, reached: f64) -> CardCell {
    let Observation { seen, motion, last, log_last, lately, .. } = observation;
    let has_underflowed = last < f64::MIN_POSITIVE && log_last.is_finite();
    let last = if has_underflowed { tiny_number(log_last) } else { Rich::number(last, DIGITS) };
    let digits = digits_apart(lately.low, lately.high, DIGITS);
    let low = Rich::number(lately.low, digits);
    let high = Rich::number(lately.high, digits);
    let time = Rich::number(if let Seen::TakenAt(time) = seen { time } else { reached }, 4);
    let slots = [("last", &last), ("low", &low), ("high", &high), ("time", &time)];
    let cell = |full, brief, gist| CardCell::new(fill(full, &slots), fill(brief, &slots), &fill(gist, &slots));
    let always = |words| cell(words, words, words);
    match (seen, motion) {
        (Seen::TakenAt(_), _) => cell("is taken to 0 at t = {time}", "0 at t = {time}", "is taken to 0"),
        (Seen::CutShort, _) => always("stopped at t = {time}"),
        (Seen::Negative, _) => always("goes below 0"),
        (Seen::Gone, _) => always("fell to 0"),
        (Seen::Vanishing, Motion::Falling | Motion::Level | Motion::Settled) => {
            cell("fell to {last}, still falling", "falls to {last}", "falls")
        }
        (Seen::Vanishing | Seen::Declining, Motion::Swinging) => {
            cell("swings ever lower, and ends at {last}", "sinks to {last}", "sinks")
        }
        (Seen::Persists, Motion::Settled) => cell("settles at {last}", "settles at {last}", "settles"),
        (_, Motion::Level | Motion::Settled) => cell("is at {last}, and hardly moves", "ends at {last}", "stays level"),
        (_, Motion::Swinging) => cell("swings between {low} and {high}", "swings, {low} to {high}", "swings"),
        (_, Motion::Rising) => cell("is at {last}, and rising", "rises to {last}", "rises"),
        (_, Motion::Falling) => cell("is at {last}, and falling", "falls to {last}", "falls"),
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
