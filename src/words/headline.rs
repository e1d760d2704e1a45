//! The verdict in one line, such as "The predator dies out; the prey persists".

use crate::analysis::Standing;
use crate::base::{capitalised, listed};
use crate::language::Fate;
use crate::model::{Model, Population};

/// A headline makes no more statements than this. The rows below it have the rest.
const MOST_STATEMENTS: usize = 2;

/// `standings` has one for each population of the model.
pub(super) fn headline(model: &Model, standings: &[Standing]) -> String {
    let has_theorems = !model.theorems.is_empty();
    let rests_on_the_run = standings.iter().all(|standing| matches!(standing, Standing::Shown(_) | Standing::Open));
    let mut statements = Vec::new();
    for standing in order_of_mention(standings) {
        let members: Vec<&Population> = model
            .populations
            .iter()
            .zip(standings)
            .filter(|(_, own)| **own == standing)
            .map(|(member, _)| member)
            .collect();
        let is_first = statements.is_empty();
        // That a fate is open is said only where there is nothing else to say.
        if members.is_empty() || (standing == Standing::Open && !is_first) {
            continue;
        }
        let statement = statement(standing, &subject(model, &members), members.len(), has_theorems);
        if is_first && has_theorems && rests_on_the_run && standing != Standing::Open {
            statements.push(format!("theorem undecided: {statement}"));
        } else {
            statements.push(statement);
        }
    }
    statements.truncate(MOST_STATEMENTS);
    capitalised(&statements.join("; "))
}

/// A loss comes first, then the populations in the model's order, and last what is open.
fn order_of_mention(standings: &[Standing]) -> impl Iterator<Item = Standing> {
    let losses = [Standing::Known(Fate::DiesOut), Standing::Shown(Fate::DiesOut)];
    let mut others =
        [Standing::TwoFates, Standing::Known(Fate::Persists), Standing::Shown(Fate::Persists), Standing::Absent];
    others.sort_by_key(|other| standings.iter().position(|standing| standing == other));
    losses.into_iter().chain(others).chain([Standing::Open])
}

/// `who` names `count` populations.
fn statement(standing: Standing, who: &str, count: usize, has_theorems: bool) -> String {
    match (standing, count) {
        (Standing::Known(Fate::Persists), 1) => format!("{who} persists"),
        (Standing::Known(Fate::Persists), _) => format!("{who} persist"),
        (Standing::Known(Fate::DiesOut), 1) => format!("{who} dies out"),
        (Standing::Known(Fate::DiesOut), _) => format!("{who} die out"),
        (Standing::Shown(Fate::Persists), 1) => format!("{who} persists in this run"),
        (Standing::Shown(Fate::Persists), _) => format!("{who} persist in this run"),
        (Standing::Shown(Fate::DiesOut), 1) => format!("{who} dies out in this run"),
        (Standing::Shown(Fate::DiesOut), _) => format!("{who} die out in this run"),
        (Standing::TwoFates, _) => format!("the fate of {who} depends on the start"),
        (Standing::Absent, 1) => format!("{who} starts at 0"),
        (Standing::Absent, _) => format!("{who} start at 0"),
        (Standing::Open, _) if has_theorems => format!("the theorem is undecided for {who}"),
        (Standing::Open, _) => format!("no verdict for {who}"),
    }
}

/// What some populations are called together.
fn subject(model: &Model, members: &[&Population]) -> String {
    if members.len() >= 3 && members.len() == model.populations.len() {
        return "all".to_owned();
    }
    if members.len() >= 2 && members.iter().all(|member| member.is_unnamed) {
        let variables: Vec<String> = members.iter().map(|member| variable_names(model, member)).collect();
        let variables: Vec<&str> = variables.iter().map(String::as_str).collect();
        return format!("the populations of {}", listed(&variables));
    }
    let names: Vec<&str> = members.iter().map(|member| member.name.as_str()).collect();
    format!("the {}", listed(&names))
}

fn variable_names(model: &Model, population: &Population) -> String {
    let names: Vec<&str> = population.variables.iter().map(|series| model.series[*series].name.as_str()).collect();
    listed(&names)
}
