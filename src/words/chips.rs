//! The evidence in a few words: what the theorems prove, growth when rare, and this run.

use super::cells::{CardCell, Topic};
use super::headline::short_name;
use crate::analysis::{Checked, Grounds, Simulation, TheoremVerdict};
use crate::base::Rich;
use crate::language::Fate;

/// With more populations than this, a chip tells of one.
const MOST_NAMED: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Chip {
    pub topic: Topic,
    /// What it says, from the longest form to the shortest. The first that fits is drawn.
    pub forms: Vec<Rich>,
}

/// `lead` is the population that the headline's reason is about. `cell` gives the evidence on any population.
pub(super) fn chip(
    simulation: &Simulation,
    topic: Topic,
    lead: usize,
    cell: &impl Fn(usize, Topic) -> Option<CardCell>,
) -> Option<Chip> {
    let count = simulation.setup.model.populations.len();
    let forms = match topic {
        Topic::Verdict | Topic::Assumptions => return None,
        Topic::Theorem => theorem_forms(simulation).into_iter().map(Rich::plain).collect(),
        Topic::WhenRare | Topic::InSpace | Topic::ThisRun => {
            let cells: Vec<CardCell> = (0..count).filter_map(|population| cell(population, topic)).collect();
            match &cells[..] {
                // Patterns belong to all the populations together.
                [first, _, ..] if topic == Topic::InSpace && cells.iter().all(|cell| cell.brief == first.brief) => {
                    vec![first.brief.clone(), first.gist.clone()]
                }
                [only] => vec![only.full.clone(), only.brief.clone(), only.gist.clone()],
                _ => forms_of_several(simulation, &cells, lead),
            }
        }
    };
    Some(Chip { topic, forms })
}

fn theorem_forms(simulation: &Simulation) -> Vec<String> {
    let model = &simulation.setup.model;
    let verdicts = &simulation.report.verdicts;
    let proved: Vec<(usize, Fate)> =
        verdicts.iter().enumerate().filter_map(|(population, verdict)| Some((population, verdict.fate?))).collect();
    let count = verdicts.len();
    match proved[..] {
        [] => unproved_forms(verdicts).map(str::to_owned).into(),
        [(_, fate)] if count == 1 => {
            vec![format!("✓ proves that it {}", fate.verb(false)), format!("✓ {}", fate.verb(false))]
        }
        [(population, fate)] => {
            let name = short_name(model, &model.populations[population]);
            vec![
                format!("✓ {name} {}", fate.verb(false)),
                format!("✓ proves 1 fate of {count}"),
                format!("✓ 1 of {count}"),
            ]
        }
        [_, _] if count == 2 => vec!["✓ proves both fates".to_owned(), "✓ both".to_owned()],
        _ => vec![format!("✓ proves {} fates of {count}", proved.len()), format!("✓ {} of {count}", proved.len())],
    }
}

fn unproved_forms(verdicts: &[TheoremVerdict]) -> [&'static str; 2] {
    let mut forms = ["✗ no condition holds", "✗ not met"];
    for verdict in verdicts {
        match &verdict.grounds {
            Grounds::Obstacle(_) | Grounds::Missing(_) => return ["✗ does not apply here", "✗ not here"],
            Grounds::Contradiction => return ["✗ proves both, so is wrong", "✗ at fault"],
            Grounds::Conditions(theorems)
                if theorems.iter().any(|theorem| Checked::all(&theorem.clauses).is_none()) =>
            {
                forms = ["? cannot be checked", "? unchecked"];
            }
            Grounds::Conditions(_) | Grounds::NoTheorem => {}
        }
    }
    forms
}

/// Of all the populations if there is room, or else of the `lead`, which is then named.
fn forms_of_several(simulation: &Simulation, cells: &[CardCell], lead: usize) -> Vec<Rich> {
    let model = &simulation.setup.model;
    let name = |population: usize| Rich::plain(short_name(model, &model.populations[population]));
    let curve_name = |population: usize| match model.populations[population].variables[..] {
        [series] => model.series[series].caption(),
        _ => name(population),
    };
    let of = |name: Rich, words: &Rich| name + ": " + words;

    let mut forms = Vec::new();
    if cells.len() <= MOST_NAMED {
        let all = cells.iter().enumerate().map(|(population, cell)| of(curve_name(population), &cell.brief));
        forms.push(Rich::join(all, "; "));
    }
    if cells.iter().all(|cell| cell.gist == cells[0].gist) {
        forms.push(Rich::plain("each ") + &cells[0].gist);
        return forms;
    }
    if cells.len() <= MOST_NAMED {
        let all = cells.iter().enumerate().map(|(population, cell)| of(curve_name(population), &cell.gist));
        forms.push(Rich::join(all, "; "));
    }
    let symbols = model.populations[lead].variables.iter().map(|series| model.series[*series].symbol.clone());
    forms.push(of(curve_name(lead), &cells[lead].brief));
    forms.push(of(curve_name(lead), &cells[lead].gist));
    if symbols.len() <= MOST_NAMED {
        forms.push(of(Rich::join(symbols, " + "), &cells[lead].gist));
    }
    forms
}
