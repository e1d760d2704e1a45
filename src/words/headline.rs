//! The verdict in one line, such as "The predator dies out; the prey persists".

use crate::analysis::Ruling;
use crate::base::{capitalised, listed};
use crate::model::{Model, Population};

/// A headline makes no more statements than this. The rows below it have the rest.
const MOST_STATEMENTS: usize = 2;
/// More populations than this are counted, and not named.
const MOST_NAMED: usize = 4;

pub(super) const PENDING: &str = "Finding where runs end…";

/// `rulings` has one for each population of the model.
pub(super) fn headline(model: &Model, rulings: &[Ruling]) -> String {
    statements(model, rulings, MOST_STATEMENTS)
}

/// The headline's first statement, for where there is no room for the whole.
pub(super) fn short_headline(model: &Model, rulings: &[Ruling]) -> String {
    statements(model, rulings, 1)
}

fn statements(model: &Model, rulings: &[Ruling], most: usize) -> String {
    let statement_of = |ruling: Ruling| {
        let members: Vec<&Population> = model
            .populations
            .iter()
            .zip(rulings)
            .filter(|(_, own)| **own == ruling)
            .map(|(member, _)| member)
            .collect();
        if ruling == Ruling::DependsOnStart && members.len() > 1 && members.len() == rulings.len() {
            return "who survives depends on the start".to_owned();
        }
        statement(ruling, &subject(model, &members), members.len())
    };
    let statements: Vec<String> = order_of_mention(rulings).into_iter().take(most).map(statement_of).collect();
    capitalised(&statements.join("; "))
}

/// Each of `rulings` once: the losses first, then what may be one, then the rest in the model's order.
pub(super) fn order_of_mention(rulings: &[Ruling]) -> Vec<Ruling> {
    let mut order = vec![Ruling::DiesOut, Ruling::DependsOnStart, Ruling::ComesAndGoes, Ruling::Unknown];
    order.retain(|ruling| rulings.contains(ruling));
    for ruling in rulings {
        if !order.contains(ruling) {
            order.push(*ruling);
        }
    }
    order
}

/// `who` names `count` populations.
fn statement(ruling: Ruling, who: &str, count: usize) -> String {
    match (ruling, count) {
        (Ruling::Persists, 1) => format!("{who} persists"),
        (Ruling::Persists, _) => format!("{who} persist"),
        (Ruling::DiesOut, 1) => format!("{who} dies out"),
        (Ruling::DiesOut, _) => format!("{who} die out"),
        (Ruling::DependsOnStart, _) => format!("the fate of {who} depends on the start"),
        (Ruling::ComesAndGoes, 1) => format!("{who} comes and goes"),
        (Ruling::ComesAndGoes, _) => format!("{who} come and go"),
        (Ruling::Absent, 1) => format!("{who} starts at 0"),
        (Ruling::Absent, _) => format!("{who} start at 0"),
        (Ruling::Unknown, _) => format!("the fate of {who} is unknown"),
    }
}

/// A ruling in a word or two, for a cell or a key.
pub(crate) fn ruling_words(ruling: Ruling) -> &'static str {
    match ruling {
        Ruling::Persists => "persists",
        Ruling::DiesOut => "dies out",
        Ruling::DependsOnStart => "depends on the start",
        Ruling::ComesAndGoes => "comes and goes",
        Ruling::Absent => "absent",
        Ruling::Unknown => "unknown",
    }
}

/// What some populations are called together.
pub(super) fn subject(model: &Model, members: &[&Population]) -> String {
    if members.len() >= 3 && members.len() == model.populations.len() {
        return "all".to_owned();
    }
    if members.len() > MOST_NAMED {
        return format!("{} populations", members.len());
    }
    if members.len() >= 2 && members.iter().all(|member| member.is_unnamed) {
        let variables: Vec<String> = members.iter().map(|member| short_name(model, member)).collect();
        let variables: Vec<&str> = variables.iter().map(String::as_str).collect();
        return format!("the populations of {}", listed(&variables));
    }
    let names: Vec<&str> = members.iter().map(|member| member.name.as_str()).collect();
    if members.iter().all(|member| member.is_numbered()) { listed(&names) } else { format!("the {}", listed(&names)) }
}

/// A population's name for where there is little room: its own, or else its variables.
pub(super) fn short_name(model: &Model, population: &Population) -> String {
    if !population.is_unnamed {
        return population.name.clone();
    }
    model.names_in_brief(&population.variables).join(" + ")
}
