//! The verdict against two sliders, with the outlines of what the theorems prove.

use super::diagram::{blank, sweep_axis};
use super::shading;
use super::subject::Subject;
use crate::analysis::{Map, Ruling};
use crate::figure::chart::{Curve, Key, Mark, Plot};
use crate::figure::scene::Stroke;
use crate::language::Fate;
use crate::words::{region_name, ruling_words};

pub(super) fn plot(subject: &Subject<'_>) -> Plot {
    let setup = &subject.simulation.setup;
    let Some(sweeps) = subject.view.sweeps(&setup.model, &setup.settings) else {
        return blank("a map needs two sliders");
    };
    let [x, y] = sweeps.map(|sweep| sweep_axis(sweep, &setup.model));
    let mut plot = Plot::new(x, y);
    if let [Some(x), Some(y)] = sweeps.map(|sweep| sweep.dial.value(&setup.settings)) {
        plot.marks.push(Mark::Start([x, y]));
    }
    let found = subject.findings.map.as_deref();
    if let Some(map) = found.filter(|map| map.sweeps == sweeps && map.populations[0] == subject.view.focus) {
        add_regions(&mut plot, map, subject);
        add_proved_outlines(&mut plot, map, subject);
    }
    plot
}

fn point_at(map: &Map, place: [f64; 2]) -> [f64; 2] {
    [0, 1].map(|axis| map.sweeps[axis].at(place[axis]))
}

fn line_on(map: &Map, line: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    line.into_iter().map(|place| point_at(map, place)).collect()
}

/// The population in focus gives a region its colour, and all that the map tells of give it its name.
fn add_regions(plot: &mut Plot, map: &Map, subject: &Subject<'_>) {
    let theme = subject.theme;
    shading::add_patches(plot, &map.rulings, |place| point_at(map, place), |rulings| theme.of_ruling(rulings[0]).edge);
    let classes = map.rulings.classes();
    let known: Vec<_> = classes.iter().filter(|rulings| !rulings.contains(&Ruling::Unknown)).collect();
    let varies: Vec<bool> =
        (0..map.populations.len()).map(|index| known.iter().any(|rulings| rulings[index] != known[0][index])).collect();
    let [x, y] = [plot.x.clone(), plot.y.clone()];
    for rulings in &classes {
        if !rulings.contains(&Ruling::Unknown) {
            let borders = map.rulings.border(|class| class == *rulings);
            plot.curves
                .extend(borders.into_iter().map(|line| Curve::line(line_on(map, line), Stroke::solid(theme.ink, 1.2))));
        }
        let is_inside = |point: [f64; 2]| {
            map.rulings.class_at([x.share_of_value(point[0]), y.share_of_value(point[1])]) == Some(rulings)
        };
        let name = if rulings.contains(&Ruling::Unknown) {
            ruling_words(Ruling::Unknown).to_owned()
        } else {
            region_name(subject.model(), &map.populations, rulings, &varies)
        };
        shading::add_name(plot, is_inside, name, theme.of_ruling(rulings[0]).text);
    }
    // A region may be too thin for its name.
    if classes.iter().any(|rulings| rulings[0] == Ruling::DependsOnStart) {
        plot.add_key(Key::Patch(theme.undecided.edge), "either");
    }
}

fn add_proved_outlines(plot: &mut Plot, map: &Map, subject: &Subject<'_>) {
    let theme = subject.theme;
    let Some(proved) = &map.proved else {
        return;
    };
    for fate in [Fate::Persists, Fate::DiesOut] {
        let stroke = match fate {
            Fate::Persists => Stroke::solid(theme.persists.text, 1.4).dashed(2.0),
            Fate::DiesOut => Stroke::solid(theme.dies_out.text, 1.4).dashed(6.0),
        };
        let lines = proved.border(|class| *class == fate);
        if !lines.is_empty() {
            plot.curves.extend(lines.into_iter().map(|line| Curve::line(line_on(map, line), stroke)));
            plot.add_key(Key::Line(stroke), format!("proved: {}", fate.verb(false)));
        }
    }
}
