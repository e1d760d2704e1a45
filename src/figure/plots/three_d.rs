//! Three variables in a box that can be turned, seen without perspective.

use crate::base::Rich;
use crate::base::numbers::round_up;
use crate::figure::Axis;
use crate::figure::Key;
use crate::figure::Plot;
use crate::figure::Stroke;
use crate::figure::Subject;
use crate::figure::chart::plot::Curve;
use crate::figure::chart::plot::Mark;
use crate::figure::plots::paths::Paths;
use crate::figure::plots::paths::columns_of;
use crate::figure::plots::time_series::levels;

/// Where a point of the unit cube appears, with the cube's centre at 0.
fn project(point: [f64; 3], [about, tilt]: [f64; 2]) -> [f64; 2] {
    let ([x, y, z], (sin, cos)) = (point.map(|c| c - 0.5), about.to_radians().sin_cos());
    [x * cos - y * sin, z * tilt.to_radians().cos() + (x * sin + y * cos) * tilt.to_radians().sin()]
}

/// The twelve edges of a box, each with the axis that it runs along.
fn edges(sides: [[f64; 2]; 3]) -> impl Iterator<Item = (usize, [[f64; 3]; 2])> {
    let corner = move |bits: usize| [0, 1, 2].map(|axis| sides[axis][bits >> axis & 1]);
    let starts = (0..3).flat_map(|axis| (0..8).filter(move |bits| bits >> axis & 1 == 0).map(move |bits| (axis, bits)));
    starts.map(move |(axis, bits)| (axis, [corner(bits), corner(bits | 1 << axis)]))
}

/// The three variables if there are just three, or else those of the phase plane and one more.
fn shown(subject: &Subject<'_>) -> [usize; 3] {
    let ([across, up], count) = (subject.view.phase, subject.simulation.setup.model.variables().len());
    if count == 3 || across == up {
        [0, 1, 2]
    } else {
        [across, up, (0..3).find(|i| ![across, up].contains(i)).unwrap_or(0)]
    }
}

pub(in crate::figure) fn plot(subject: &Subject<'_>) -> Plot {
    let (model, theme, turn, shown) =
        (&subject.simulation.setup.model, subject.theme, subject.view.turn, shown(subject));
    // The proved box is drawn if all its sides are known, and it does not dwarf the run.
    let sides = shown.map(|series| {
        let reach =
            5.0 * subject.simulation.recording.curve(series).iter().fold(0.0, |most, point| point[1].abs().max(most));
        <[f64; 2]>::try_from(
            levels(subject, series, 0)
                .iter()
                .map(|guide| guide.value)
                .filter(|level| level.abs() <= reach)
                .collect::<Vec<_>>(),
        )
        .ok()
    });
    let proved = sides.iter().all(Option::is_some).then(|| sides.map(Option::unwrap_or_default));
    let axes = [0, 1, 2].map(|index| {
        let series = shown[index];
        let others = subject
            .companions()
            .filter_map(|(other, recording)| Some(recording.curve(columns_of(subject, [series], &other.setup)?[0])));
        let values = others.chain([subject.simulation.recording.curve(series)]).flatten().map(|point| point[1]);
        let mut axis = Axis::fitting(
            model.series[series].heading(),
            false,
            values.chain(proved.into_iter().flat_map(|sides| sides[index])),
        );
        let step = round_up((axis.range[1] - axis.range[0]) / 8.0);
        axis.range = [(axis.range[0] / step).floor() * step, (axis.range[1] / step).ceil() * step];
        axis
    });
    let flat = |half: f64| Axis { label: Rich::default(), range: [-half, half], log: false };
    let mut plot = Plot { has_axes: false, ..Plot::new(flat(0.95), flat(0.86)) };
    let seen = |(axis, ends): (usize, [[f64; 3]; 2])| (axis, ends.map(|end| project(end, turn)));
    plot.curves
        .extend(edges([[0.0, 1.0]; 3]).map(|edge| Curve::line(seen(edge).1.into(), Stroke::solid(theme.edge, 1.0))));

    for (index, axis) in axes.iter().enumerate() {
        // Each axis is named on its outermost edge: the lowest, or for the vertical the leftmost.
        let outwards = |ends: &[[f64; 2]; 2]| ends[0][usize::from(index < 2)] + ends[1][usize::from(index < 2)];
        let parallel = edges([[0.0, 1.0]; 3]).map(seen).filter(|(along, _)| *along == index).map(|(_, ends)| ends);
        let Some([from, to]) = parallel.min_by(|a, b| outwards(a).total_cmp(&outwards(b))) else {
            continue;
        };
        let at = |share: f64| [0, 1].map(|i| from[i] + share * (to[i] - from[i]));
        let normal = [from[1] - to[1], to[0] - from[0]];
        let away = normal.map(|c| c * (normal[0] * at(0.5)[0] + normal[1] * at(0.5)[1]).signum());
        let color = theme.series(shown[index]);
        plot.curves.push(Curve::line(vec![from, to], Stroke::solid(color, 1.3)));
        if normal[0].hypot(normal[1]) > 0.35 {
            let end =
                |i: usize| Mark::Label { at: at([0.09, 0.91][i]), away, words: Rich::number(axis.range[i], 3), color };
            plot.marks.extend([
                end(0),
                end(1),
                Mark::Label { at: at(0.5), away, words: model.series[shown[index]].symbol.clone(), color },
            ]);
        }
    }

    if let Some(sides) = proved {
        let stroke = Stroke::solid(theme.muted, 1.0).dashed(5.0);
        plot.curves.extend(
            edges([0, 1, 2].map(|i| sides[i].map(|level| axes[i].share(level))))
                .map(|edge| Curve::line(seen(edge).1.into(), stroke)),
        );
        plot.keys.push((Key::Line(stroke), Rich::plain("proved in the long run")));
    }
    let place = |values: [f64; 3]| project([0, 1, 2].map(|i| axes[i].share(values[i])), turn);
    Paths::new(subject, theme.ink, |other| columns_of(subject, shown, other), place).add_to(&mut plot);
    plot
}
