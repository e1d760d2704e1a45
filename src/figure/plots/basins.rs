//! The basins in the phase plane: each start is shaded by where it leads.

use super::shading;
use super::subject::Subject;
use crate::analysis::{Basins, Presence, Ruling};
use crate::figure::chart::{Curve, Key, Plot};
use crate::figure::scene::{Color, Stroke};
use crate::words::basin_names;

/// How far a basin's colour goes from the paper's towards that of its outcome.
const STRENGTH: f32 = 0.2;

/// The basins of the plane that is shown, if there are any.
pub(super) fn shown<'a>(subject: &Subject<'a>) -> Option<&'a Basins> {
    subject
        .findings
        .basins
        .as_deref()
        .filter(|basins| basins.shown == subject.view.phase && subject.model().space.is_none())
}

/// A basin has the colour of what becomes of the population in focus. Where that is the same in two, they get colours of their own.
fn colors(subject: &Subject<'_>, basins: &Basins) -> Vec<(Color, Color)> {
    let theme = subject.theme;
    let fare = |outcome: usize| basins.outcomes[outcome].0.get(subject.view.focus).copied();
    let color = |outcome: usize| {
        let earlier_alike = (0..outcome).filter(|earlier| fare(*earlier) == fare(outcome)).count();
        let tint =
            theme.of_ruling(if fare(outcome) == Some(Presence::Gone) { Ruling::DiesOut } else { Ruling::Persists });
        let (strong, text) = if earlier_alike == 0 {
            (tint.bar, tint.text)
        } else {
            (theme.coefficient(earlier_alike + 1), theme.coefficient(earlier_alike + 1))
        };
        (theme.paper.towards(strong, if theme.is_monochrome { 0.3 } else { STRENGTH }), text)
    };
    (0..basins.outcomes.len()).map(color).collect()
}

pub(super) fn add_shades(plot: &mut Plot, subject: &Subject<'_>, basins: &Basins) {
    let colors = colors(subject, basins);
    shading::add_patches(plot, &basins.regions, |place| basins.start(place), |outcome| colors[*outcome].0);
    let stroke = Stroke::solid(subject.theme.muted, 1.0);
    for outcome in 1..basins.outcomes.len() {
        let borders = basins.regions.border(|class| *class >= outcome);
        plot.curves.extend(
            borders
                .into_iter()
                .map(|line| Curve::line(line.into_iter().map(|place| basins.start(place)).collect(), stroke)),
        );
    }
    if basins.is_slice {
        plot.add_key(Key::Remark, "shades: a slice through this start");
    }
}

pub(super) fn add_names(plot: &mut Plot, subject: &Subject<'_>, basins: &Basins) {
    let names = basin_names(subject.model(), &basins.outcomes, basins.shown[0]);
    for (outcome, (name, (_, color))) in names.into_iter().zip(colors(subject, basins)).enumerate() {
        shading::add_name(plot, |point| basins.outcome_of(point) == Some(outcome), name, color);
    }
}
