//! A variable against its own past.

use super::paths::Paths;
use super::subject::Subject;
use crate::base::Rich;
use crate::figure::chart::{Axis, Curve, Dimension, Key, Plot, RangeChooser};
use crate::figure::scene::Stroke;
use crate::model::Model;

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let model = subject.model();
    let index = model.series_of_state(subject.view.delayed);
    let series = &model.series[index];
    let color = subject.color(index);
    let paths = Paths::new(subject, color, |run| past_and_present(&run.model, &series.name), |point| point);

    let axis = |dimension: Dimension, time: &Rich| {
        Axis::fitting(series.heading() + "(" + time + ")", false, paths.coordinates(dimension).into_iter())
    };
    let past = model.delay.as_ref().map(|delay| delay.words.clone()).unwrap_or_default();
    let mut plot = Plot::new(axis(Dimension::X, &past), axis(Dimension::Y, &Rich::name("t")));
    choose_ranges(&mut plot);

    let [low, high] = plot.x.range;
    let stroke = Stroke::solid(subject.theme.axis, 1.0);
    plot.curves.push(Curve::line(vec![[low, low], [high, high]], stroke));
    plot.add_key(Key::Line(stroke), "no change");
    paths.add_to(&mut plot);
    plot
}

/// Where a state's delayed and present values stand among a run's outputs. The delayed states follow the series.
fn past_and_present(model: &Model, name: &str) -> Option<[usize; 2]> {
    let state = model.state_index(name).ok()?;
    model.delay.is_some().then(|| [model.series.len() + state, model.series_of_state(state)])
}
