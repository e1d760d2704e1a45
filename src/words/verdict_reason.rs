//! The one sentence under the headline, which says why.

use super::headline::subject;
use crate::analysis::{
    Basis, Judgement, NoLateForm, NoOutcomes, Ruling, Standing, WhyDepends, WhyDiesOut, WhyPersists, WhyUnknown,
};
use crate::base::capitalised;
use crate::base::numbers::{brief, digits_apart};
use crate::model::{Model, Population};

/// The reason for the judgement on `population`. It speaks of "each" if all the populations have the very same one.
pub(super) fn reason(model: &Model, population: usize, judgements: &[Judgement], r0: Option<f64>) -> String {
    let judgement = &judgements[population];
    let is_shared =
        judgements.iter().all(|other| (other.ruling, &other.standing) == (judgement.ruling, &judgement.standing));
    let who = match &model.populations[..] {
        [_] => "it".to_owned(),
        _ if is_shared => "each".to_owned(),
        all => subject(model, &[&all[population]]),
    };
    let sentence = match &judgement.standing {
        _ if judgement.is_contested => format!(
            "the model's theorem says so, but the computed runs of {} do not: check the theorem",
            subject(model, &[&model.populations[population]])
        ),
        Some(Standing::Persists(why)) => persists(why, &who),
        Some(Standing::DiesOut(why)) => dies_out(why, &who, model, r0.filter(|_| !is_shared || judgements.len() == 1)),
        Some(Standing::DependsOnStart(why)) => depends(why, &who),
        Some(Standing::ComesAndGoes) => {
            "each is ousted by the next in turn, and returns from an ever deeper trough".to_owned()
        }
        Some(Standing::Absent) => format!("{who} starts at 0, and nothing brings it in"),
        Some(Standing::Unknown(why)) => unknown(why),
        None if judgement.basis == Some(Basis::Theorem) && judgement.ruling == Ruling::Persists => {
            format!("a theorem proves that {who} stays away from 0, from any start")
        }
        None => format!("a theorem proves that {who} tends to 0, from any start"),
    };
    capitalised(&sentence) + "."
}

fn persists(why: &WhyPersists, who: &str) -> String {
    match why {
        WhyPersists::Recovers => format!("{who} grows back whenever it is rare"),
        WhyPersists::Supplied => format!("{who} is supplied from outside, so it cannot be lost"),
        WhyPersists::KeptByTotal => format!("{who} cannot be lost, as a fixed total needs it"),
        WhyPersists::GrowsWithoutLimit => format!("{who} grows without limit"),
        WhyPersists::Neutral => format!("{who} stays away from 0, and the start decides how far"),
        WhyPersists::EveryRunKeepsIt => format!("{who} stayed away from 0 from every start that was tried"),
    }
}

fn dies_out(why: &WhyDiesOut, who: &str, model: &Model, r0: Option<f64>) -> String {
    let named = |others: &[usize]| {
        subject(model, &others.iter().map(|other| &model.populations[*other]).collect::<Vec<&Population>>())
    };
    match why {
        WhyDiesOut::ShrinksWhenRare => match r0.filter(|r0| *r0 < 1.0) {
            Some(0.0) => format!("{who} cannot replace itself, as none are born"),
            Some(r0) => format!(
                "{who} cannot replace itself: when it is rare, each generation is only {}% of the last",
                brief(100.0 * r0, digits_apart(r0, 1.0, 2))
            ),
            None => format!("{who} cannot replace itself: it shrinks when it is rare, and can stay at no level"),
        },
        WhyDiesOut::FadesSlowly => format!("{who} is just at its threshold, and fades ever more slowly"),
        WhyDiesOut::BurnsOut => format!("{who} can break out, but uses up what it needs and dies out"),
        WhyDiesOut::Harvested => format!("more is taken than {who} can replace, from any start"),
        WhyDiesOut::Excluded(others) => format!("{who} could persist, but is driven out by {}", named(others)),
        WhyDiesOut::Collapse(others) => {
            format!("{who} could persist without {}, but together they collapse", named(others))
        }
        WhyDiesOut::WorseningSurroundings => format!("the surroundings get worse for ever, and {who} cannot keep up"),
        WhyDiesOut::WipedOut => format!("{who} is wiped out once, and nothing brings it back"),
        WhyDiesOut::EveryRunLosesIt => format!("{who} was lost from every start that was tried"),
    }
}

fn depends(why: &WhyDepends, who: &str) -> String {
    match why {
        WhyDepends::Threshold(level) => format!("below {} {who} cannot recover", brief(*level, 4)),
        WhyDepends::FirstComeWins => "whichever gets ahead keeps the other out".to_owned(),
        WhyDepends::CannotRecover => format!("{who} can hold on, but cannot recover once it is rare"),
        WhyDepends::BothHappen => format!("{who} persists from some starts, and is lost from others"),
    }
}

fn unknown(why: &WhyUnknown) -> String {
    match why {
        WhyUnknown::NoOutcomes(why) => no_outcomes(why),
        WhyUnknown::SearchRanOut => "the search ran out before every start was tried".to_owned(),
        WhyUnknown::RunsDoNotSettle => "some runs had not settled when the search ran out".to_owned(),
        WhyUnknown::NoRunEnds => "followed further, this run fails or goes below 0".to_owned(),
        WhyUnknown::NegativeStart => "a verdict is about positive starts, and this one is below 0".to_owned(),
        WhyUnknown::ChangingSurroundings => {
            "the surroundings never stop changing, and their limit does not decide it".to_owned()
        }
        WhyUnknown::LostEarly => {
            "this start is wiped out while the surroundings still change, and another may not be".to_owned()
        }
    }
}

pub(crate) fn no_outcomes(why: &NoOutcomes) -> String {
    match why {
        NoOutcomes::NoLateForm(NoLateForm::Unsettled(symbol)) => format!("the long run of {symbol} is unknown"),
        NoOutcomes::NoLateForm(NoLateForm::Failed(fault)) => fault.message.clone(),
        NoOutcomes::TooManyStates { most } => format!("outcomes are sought for at most {most} variables"),
        NoOutcomes::Cancelled => "the search was stopped".to_owned(),
    }
}
