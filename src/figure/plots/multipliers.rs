//! The multipliers of an equilibrium in generations, with the unit circle that the stable ones lie in.

use std::f64::consts::TAU;

use super::subject::Subject;
use crate::analysis::{Equilibrium, Tendency};
use crate::base::Rich;
use crate::base::numbers::digits_apart;
use crate::figure::chart::{Axis, Curve, Key, KeyEntry, Mark, Plot, RangeChooser, Stability};
use crate::figure::scene::Stroke;

const CIRCLE_PIECES: usize = 180;
/// The frame reaches at least this far to each side of 0.
const LEAST_REACH: f64 = 1.1;
/// A multiplier of a neutral equilibrium lies on the circle if it is this near to it.
const ON_CIRCLE: f64 = 1e-9;

pub(super) fn plot(subject: &Subject<'_>, equilibrium: &Equilibrium, choose_ranges: RangeChooser<'_>) -> Plot {
    let multipliers = equilibrium.spectrum.multipliers();
    let points: Vec<[f64; 2]> =
        multipliers.iter().flat_map(|value| [[value.re, value.im], [value.re, -value.im]]).collect();
    let axis = |words: &str, part: usize| {
        Axis::fitting(
            Rich::plain(words),
            false,
            points.iter().map(|point| point[part]).chain([-LEAST_REACH, LEAST_REACH]),
        )
    };
    let mut plot = Plot { is_true_to_shape: true, ..Plot::new(axis("real part", 0), axis("imaginary part", 1)) };
    choose_ranges(&mut plot);

    let angles = (0..=CIRCLE_PIECES).map(|piece| TAU * piece as f64 / CIRCLE_PIECES as f64);
    let stroke = Stroke::solid(subject.theme.ink, 1.3);
    plot.curves.push(Curve::line(angles.map(|angle| [angle.cos(), angle.sin()]).collect(), stroke));
    for at @ [re, im] in points {
        let size = re.hypot(im);
        let stability = if equilibrium.spectrum.tendency == Tendency::Neutral && size >= 1.0 - ON_CIRCLE {
            Stability::Neutral
        } else if size < 1.0 {
            Stability::Stable
        } else {
            Stability::Unstable
        };
        plot.marks.push(Mark::Equilibrium { at, stability });
    }
    if let Some(largest) = multipliers.first() {
        let digits = digits_apart(largest.norm(), 1.0, 3).min(6);
        plot.keys.push(KeyEntry {
            key: Key::Remark,
            words: Rich::plain("largest modulus ") + &Rich::number(largest.norm(), digits),
        });
    }
    plot.add_key(Key::Line(stroke), "unit circle");
    plot
}
