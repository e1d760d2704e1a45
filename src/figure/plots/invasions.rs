//! Who invades whom: the communities that can stand on their own, from the emptiest up, and where each invader takes them.

use super::diagram::blank;
use super::subject::Subject;
use crate::analysis::{Community, InvasionGraph};
use crate::base::Rich;
use crate::figure::chart::{Key, Mark, Node, Plot};
use crate::figure::scene::Stroke;
use crate::words::community_name;

/// More communities than this would be a tangle.
const MOST_COMMUNITIES: usize = 32;
/// Beyond this many populations, a box has their variables and not their names.
const MOST_NAMED: usize = 2;
/// How far an arrow bows to pass a box in its way.
const BOW: f32 = 0.13;
const BOW_WITHIN_ROW: f32 = 0.22;

pub(super) fn plot(subject: &Subject<'_>) -> Plot {
    let Some(fates) = &subject.findings.fates else {
        return blank("");
    };
    let Some(outcomes) = fates.outcomes.as_ref().filter(|_| fates.standings.len() == subject.model().populations.len())
    else {
        return blank("the outcomes are unknown");
    };
    let graph = outcomes.invasion_graph();
    if graph.communities.len() > MOST_COMMUNITIES {
        return blank(&format!("{} communities are too many to draw", graph.communities.len()));
    }
    let mut plot = blank("");
    plot.keys.clear();
    plot.has_equal_scales = false;

    let nodes = nodes(subject, &graph);
    let theme = subject.theme;
    let plain = Stroke::solid(theme.muted, 1.3);
    let in_round = Stroke::solid(theme.alarm.text, 2.4);
    for step in &graph.steps {
        let ends = [step.from, step.to].map(|community| nodes[community].clone());
        // The invader is the newcomer in the box that an arrow leads to, unless it is lost again.
        let is_evident = graph.communities[step.to].members.contains(&step.invader);
        let words = if is_evident { Rich::default() } else { Rich::plain("+ ") + &name(subject, &[step.invader]) };
        let is_in_the_way = |(index, node): (usize, &Node)| {
            index != step.from && index != step.to && lies_between(node.at, [ends[0].at, ends[1].at])
        };
        let has_way_back = graph.steps.iter().any(|other| (other.from, other.to) == (step.to, step.from));
        let is_within_row = ends[0].at[1] == ends[1].at[1];
        let bow = if is_within_row {
            BOW_WITHIN_ROW
        } else if has_way_back || nodes.iter().enumerate().any(is_in_the_way) {
            BOW
        } else {
            0.0
        };
        plot.marks.push(Mark::Link { ends, words, stroke: if step.is_in_round { in_round } else { plain }, bow });
    }
    plot.marks.extend(nodes.into_iter().map(Mark::Node));
    if graph.communities.iter().any(|community| community.is_outcome) {
        plot.add_key(Key::Patch(theme.ink), "runs end here");
    }
    if graph.steps.iter().any(|step| step.is_in_round) {
        plot.add_key(Key::Line(in_round), "runs go round for ever");
    }
    plot.add_key(Key::Line(plain), "a few invade");
    plot
}

fn name(subject: &Subject<'_>, members: &[usize]) -> Rich {
    let model = subject.model();
    if members.is_empty() || (model.populations.len() <= MOST_NAMED && !model.populations[0].is_unnamed) {
        return Rich::plain(community_name(model, members));
    }
    let symbol = |population: &usize| {
        model.populations[*population].variables.first().map(|series| model.series[*series].symbol.clone())
    };
    Rich::join(members.iter().filter_map(symbol), ", ")
}

/// Communities of one size stand in a row.
fn nodes(subject: &Subject<'_>, graph: &InvasionGraph) -> Vec<Node> {
    let rows: Vec<&[Community]> = graph.communities.chunk_by(|a, b| a.members.len() == b.members.len()).collect();
    let mut nodes = Vec::new();
    for (row, communities) in rows.iter().enumerate() {
        let y = if rows.len() == 1 { 0.5 } else { 0.09 + 0.7 * row as f64 / (rows.len() - 1) as f64 };
        for (place, community) in communities.iter().enumerate() {
            nodes.push(Node {
                at: [(place as f64 + 0.5) / communities.len() as f64, y],
                words: name(subject, &community.members),
                widest_share: 0.9 / communities.len() as f32,
                is_marked: community.is_outcome,
            });
        }
    }
    nodes
}

/// Whether `point` lies on the way between two others, or near it.
fn lies_between(point: [f64; 2], [from, to]: [[f64; 2]; 2]) -> bool {
    const NEAR: f64 = 0.08;
    let way = [to[0] - from[0], to[1] - from[1]];
    let share = ((point[0] - from[0]) * way[0] + (point[1] - from[1]) * way[1]) / (way[0].powi(2) + way[1].powi(2));
    (0.0..1.0).contains(&share)
        && (from[0] + share * way[0] - point[0]).hypot(from[1] + share * way[1] - point[1]) < NEAR
}
