//! One variable against another, and a variable against its own past.

use crate::analysis::{Flow, Setup};
use crate::base::Rich;
use crate::figure::Axis;
use crate::figure::Key;
use crate::figure::Plot;
use crate::figure::Stroke;
use crate::figure::Subject;
use crate::figure::chart::plot::Curve;
use crate::figure::chart::plot::Mark;
use crate::figure::chart::plot::RangeChooser;
use crate::figure::plots::measured;
use crate::figure::plots::paths::Paths;
use crate::figure::plots::paths::columns_of;
use crate::figure::plots::time_series::add_proved_key;
use crate::figure::plots::time_series::axis_with_guides;
use crate::figure::plots::time_series::levels;

/// Arrows across and up the direction field.
const ARROWS: [usize; 2] = [13, 10];

pub(in crate::figure) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let (setup, shown) = (&subject.simulation.setup, subject.view.phase);
    let mut paths =
        Paths::new(subject, subject.theme.series(shown[1]), |other| columns_of(subject, shown, other), |point| point);
    for (curve, key) in measured::in_plane(subject, shown) {
        paths.curves.push(curve);
        paths.keys.push(key);
    }
    let guides = [0, 1].map(|axis| levels(subject, shown[axis], axis));
    let [x, y] = [0, 1].map(|axis| {
        axis_with_guides(setup.model.series[shown[axis]].heading(), false, &paths.along(axis), &guides[axis])
    });
    let mut plot = Plot { guides: guides.concat(), ..Plot::new(x, y) };
    plot.guides.iter_mut().for_each(|guide| guide.label = Rich::default());
    choose_ranges(&mut plot);
    match Flow::new(setup, shown, subject.cursor.unwrap_or(subject.span[0])) {
        Ok(flow) => add_flow(&mut plot, subject, flow),
        Err(reason) => plot.keys.push((Key::Hint, Rich::plain(format!("no nullclines: {reason}")))),
    }
    add_equilibria(&mut plot, subject);
    paths.add_to(&mut plot);
    add_proved_key(&mut plot, subject);
    plot
}

fn add_equilibria(plot: &mut Plot, subject: &Subject<'_>) {
    let is_in_view = |point: &[f64; 2]| {
        (0.0..=1.0).contains(&plot.x.share(point[0])) && (0.0..=1.0).contains(&plot.y.share(point[1]))
    };
    let all = subject
        .findings
        .known_equilibria()
        .iter()
        .filter(|rest| !rest.roots.is_empty())
        .map(|rest| (subject.view.phase.map(|series| rest.values[series]), rest.tendency()));
    let shown: Vec<([f64; 2], Option<bool>)> = all.filter(|(point, _)| is_in_view(point)).collect();
    for is_stable in [Some(false), None, Some(true)] {
        let marks: Vec<Mark> =
            shown.iter().filter(|rest| rest.1 == is_stable).map(|(point, _)| Mark::Rest(*point, is_stable)).collect();
        plot.keys.splice(
            0..0,
            (!marks.is_empty())
                .then(|| (Key::Rest(is_stable), Rich::plain(crate::figure::chart::keys::tendency_name(is_stable)))),
        );
        plot.marks.extend(marks);
    }
}

fn add_flow(plot: &mut Plot, subject: &Subject<'_>, mut flow: Flow) {
    let (setup, theme) = (&subject.simulation.setup, subject.theme);
    for (i, j) in (0..ARROWS[0]).flat_map(|i| (0..ARROWS[1]).map(move |j| (i, j))) {
        let point = [
            plot.x.at_share((i as f64 + 0.5) / ARROWS[0] as f64),
            plot.y.at_share((j as f64 + 0.5) / ARROWS[1] as f64),
        ];
        plot.marks.push(Mark::Arrow(point, flow.velocity(point)));
    }
    for (axis, lines) in flow.nullclines([plot.x.range, plot.y.range]).into_iter().enumerate() {
        let series = subject.view.phase[axis];
        let stroke = if axis == 0 {
            Stroke::solid(theme.series(series), 1.3)
        } else {
            Stroke::solid(theme.ink, 1.3).dashed(2.5)
        };
        plot.curves.extend(lines.into_iter().map(|line| Curve::line(line, stroke)));
        plot.keys.push((Key::Line(stroke), setup.model.series[series].symbol.clone() + "′ = 0"));
    }
    if setup.model.reads_clock() || setup.settings.parameters.iter().any(|shape| shape.constant().is_none()) {
        let frozen = Rich::number(subject.cursor.unwrap_or(subject.span[0]), 3);
        plot.keys.push((Key::Remark, Rich::plain("at ") + &Rich::name("t") + " = " + &frozen));
    }
}

pub(in crate::figure) fn delay_plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let model = &subject.simulation.setup.model;
    let series = model.series_of_state(subject.view.delayed);
    let columns = |other: &Setup| {
        let state = other.model.state_index(&model.series[series].name).ok().filter(|_| other.model.delay.is_some())?;
        Some([other.model.series.len() + state, other.model.series_of_state(state)])
    };
    let paths = Paths::new(subject, subject.theme.series(series), columns, |point| point);
    let times = [model.delay.as_ref().map(|delay| delay.words.clone()).unwrap_or_default(), Rich::name("t")];
    let [x, y] = [0, 1].map(|axis| {
        Axis::fitting(model.series[series].heading() + "(" + &times[axis] + ")", false, paths.along(axis).into_iter())
    });
    let mut plot = Plot::new(x, y);
    choose_ranges(&mut plot);
    let (diagonal, stroke) = (plot.x.range.map(|end| [end; 2]), Stroke::solid(subject.theme.axis, 1.0));
    plot.curves.push(Curve::line(diagonal.into(), stroke));
    plot.keys.push((Key::Line(stroke), Rich::plain("no change")));
    paths.add_to(&mut plot);
    plot
}
