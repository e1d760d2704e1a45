//! The characteristic roots of the equilibrium with the most populations in it, in the complex plane.

use super::diagram::blank;
use super::multipliers;
use super::rests::stability;
use super::subject::Subject;
use crate::analysis::Equilibrium;
use crate::base::Rich;
use crate::figure::chart::{Axis, Guide, Key, KeyEntry, Mark, Plot, RangeChooser, Stability};
use crate::figure::scene::Stroke;
use crate::model::Model;
use crate::words::no_equilibria_remark;

const MOST_ROOTS: usize = 10;
/// The values of more variables would not fit on a line.
const MOST_VALUES: usize = 4;
/// How many of the rightmost roots set the scale.
const LEADING_ROOTS: usize = 3;
/// A root more than this many times as far to the left as the leading ones would crowd them onto the axis.
const FARTHEST_ROOT: f64 = 6.0;
/// The plot's scale is at least this share of the largest imaginary part, for roots that all lie on the axis.
const LEAST_SCALE: f64 = 0.05;
/// A root of a neutral equilibrium lies on the imaginary axis if it is within this share of the plot's scale.
const ON_AXIS: f64 = 1e-9;

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let equilibrium = match subject.findings.equilibria.as_deref().map(|found| found.as_deref()) {
        Some(Ok([first, ..])) => first,
        Some(Ok([])) => return blank("no equilibrium was found"),
        Some(Err(why)) => return blank(&no_equilibria_remark(why)),
        None => return blank(""),
    };
    let mut plot = if subject.model().has_generations {
        multipliers::plot(subject, equilibrium, choose_ranges)
    } else {
        roots(subject, equilibrium, choose_ranges)
    };
    plot.keys.insert(0, KeyEntry { key: Key::Remark, words: description(equilibrium, subject.model()) });
    plot
}

fn roots(subject: &Subject<'_>, equilibrium: &Equilibrium, choose_ranges: RangeChooser<'_>) -> Plot {
    let points = shown_roots(equilibrium);
    let scale = points.iter().map(|[re, im]| re.abs().max(LEAST_SCALE * im)).fold(0.0, f64::max);
    // Both axes reach some way to each side of 0, wherever the roots are.
    let real_parts = points.iter().map(|[re, _]| *re).chain([-0.2 * scale, 0.2 * scale]);
    let imaginary_parts = points.iter().map(|[_, im]| 1.05 * im).chain([-0.5 * scale, 0.5 * scale]);
    let x = Axis::fitting(Rich::plain("real part"), false, real_parts);
    let y = Axis::fitting(Rich::plain("imaginary part"), false, imaginary_parts);
    let mut plot = Plot::new(x, y);
    choose_ranges(&mut plot);

    plot.guides.push(Guide::vertical(0.0, Stroke::solid(subject.theme.ink, 1.3)));
    for [re, im] in points {
        let is_left_of_axis = re < -ON_AXIS * scale;
        let stability = if is_neutral(equilibrium) && !is_left_of_axis {
            Stability::Neutral
        } else if re < 0.0 {
            Stability::Stable
        } else {
            Stability::Unstable
        };
        plot.marks.push(Mark::Equilibrium { at: [re, im], stability });
    }

    plot
}

/// The rightmost roots and their conjugates, each as its real and its imaginary part.
fn shown_roots(equilibrium: &Equilibrium) -> Vec<[f64; 2]> {
    let leading = equilibrium.spectrum.roots.iter().take(LEADING_ROOTS);
    let farthest = FARTHEST_ROOT * leading.map(|root| root.re.abs()).fold(0.0, f64::max);
    let rightmost = equilibrium.spectrum.roots.iter().take(MOST_ROOTS);
    let near = rightmost.filter(|root| root.re.abs() <= farthest || is_neutral(equilibrium));
    near.flat_map(|root| [[root.re, root.im], [root.re, -root.im]]).collect()
}

/// Words such as "stable at x = 1, y = 2".
fn description(equilibrium: &Equilibrium, model: &Model) -> Rich {
    let variables = model.variables().iter().zip(&equilibrium.values).take(MOST_VALUES);
    let values = variables.map(|(variable, value)| variable.symbol.clone() + " = " + &Rich::number(*value, 3));
    let rest = if model.variables().len() > MOST_VALUES { " and so on" } else { "" };
    Rich::plain(stability(equilibrium).map_or("no derivative", Stability::name))
        + " at "
        + &Rich::join(values, ", ")
        + rest
}

fn is_neutral(equilibrium: &Equilibrium) -> bool {
    stability(equilibrium) == Some(Stability::Neutral)
}
