//! Shades of one colour, in steps that look even. They are mixed in Oklab (Björn Ottosson's colour space), where equal
//! steps of the first coordinate are equal steps of lightness.

use super::theme::{Color, Theme};

/// The lightness of the last shade on light paper, and on dark paper.
const DEEPEST: f32 = 0.27;
const BRIGHTEST: f32 = 0.96;
/// The share of the colour's saturation that is left at the far end, where a screen cannot show all of it.
const SATURATION_AT_END: f32 = 0.4;
/// The first shade is this share of the way from the paper to the last, so that it can be told from no picture.
const OFF_THE_PAPER: f32 = 0.025;

type Matrix = [[f32; 3]; 3];

/// From linear red, green and blue to the responses of the eye's cones, and from their cube roots to Oklab.
const TO_CONES: Matrix = [[0.412221, 0.536333, 0.051446], [0.211903, 0.6807, 0.107397], [0.088302, 0.281719, 0.629979]];
const TO_OKLAB: Matrix =
    [[0.210454, 0.793618, -0.004072], [1.977998, -2.428592, 0.450594], [0.025904, 0.782772, -0.808676]];
/// Their inverses.
const FROM_OKLAB: Matrix = [[1.0, 0.396338, 0.215804], [1.0, -0.105561, -0.063854], [1.0, -0.089484, -1.291486]];
const FROM_CONES: Matrix =
    [[4.076742, -3.307712, 0.23097], [-1.268438, 2.609757, -0.341319], [-0.004196, -0.703419, 1.707615]];

fn product(matrix: Matrix, vector: [f32; 3]) -> [f32; 3] {
    matrix.map(|row| row[0] * vector[0] + row[1] * vector[1] + row[2] * vector[2])
}

/// The light of a channel, by sRGB's curve.
fn light_of(channel: u8) -> f32 {
    let coded = f32::from(channel) / 255.0;
    if coded <= 0.04045 { coded / 12.92 } else { ((coded + 0.055) / 1.055).powf(2.4) }
}

fn channel_of(light: f32) -> u8 {
    let coded = if light <= 0.0031308 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
    (255.0 * coded).round() as u8
}

/// A colour's lightness, from 0 to 1, and the two coordinates of its hue and saturation.
pub(in crate::figure) fn oklab(Color([r, g, b, _]): Color) -> [f32; 3] {
    product(TO_OKLAB, product(TO_CONES, [r, g, b].map(light_of)).map(f32::cbrt))
}

fn from_oklab(coordinates: [f32; 3]) -> Color {
    let cones = product(FROM_OKLAB, coordinates).map(|root| root.powi(3));
    let [r, g, b] = product(FROM_CONES, cones).map(channel_of);
    Color([r, g, b, 255])
}

/// The shades from the paper, through a colour, to the one that stands out most from the paper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ramp {
    paper: [f32; 3],
    color: [f32; 3],
    last_lightness: f32,
}

impl Ramp {
    pub fn through(color: Color, theme: &Theme) -> Self {
        let last_lightness = if theme.is_dark { BRIGHTEST } else { DEEPEST };
        Self { paper: oklab(theme.paper), color: oklab(color), last_lightness }
    }

    /// The shade at a share of the way, from 0 to 1. Its lightness is linear in the share.
    pub fn at(self, share: f32) -> Color {
        let share = OFF_THE_PAPER + (1.0 - OFF_THE_PAPER) * share.clamp(0.0, 1.0);
        let whole_way = self.last_lightness - self.paper[0];
        let share_of_color = ((self.color[0] - self.paper[0]) / whole_way).clamp(0.1, 0.9);
        let saturation = if share < share_of_color {
            share / share_of_color
        } else {
            let beyond = (share - share_of_color) / (1.0 - share_of_color);
            1.0 - (1.0 - SATURATION_AT_END) * beyond * beyond
        };
        let [a, b] = [1, 2].map(|i| self.paper[i] + saturation * (self.color[i] - self.paper[i]));
        from_oklab([self.paper[0] + share * whole_way, a, b])
    }
}
