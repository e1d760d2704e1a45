//! Turns a plot's shading into pixels, as finely as the screen or the paper asks.

use std::ops::Range;

use super::axis::Axis;
use super::shading::{Cloud, Heat, Nodes, Shading};
use crate::figure::scene::{Color, Rect};

/// A longer side would be more than some graphics cards take.
const MOST_PIXELS_A_SIDE: f32 = 2048.0;
/// The shades of a heat map, which are more than the eye tells apart.
const SHADES: usize = 128;
/// How far a node that stands apart reaches to each side.
const HALF_A_BLOCK: f64 = 0.5;
/// The height of a cloud's point, in the units of the layout.
const POINT_HEIGHT: f64 = 1.5;
/// How much light a cloud absorbs where a column's points are spread evenly over the frame's height.
const EVEN_ABSORPTION: f64 = 0.55;
const CLEAR: Color = Color([0; 4]);

/// A shading in its frame.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Raster {
    pub frame: Rect,
    pub(super) axes: [Axis; 2],
    pub(super) shading: Shading,
}

pub(crate) struct Bitmap {
    pub size: [usize; 2],
    /// Row by row, from the top.
    pub pixels: Vec<Color>,
}

impl Bitmap {
    /// Red, green, blue and opacity, row by row.
    pub fn rgba(&self) -> Vec<u8> {
        self.pixels.iter().flat_map(|pixel| pixel.0).collect()
    }

    /// `row` is counted from the bottom.
    fn pixel(&mut self, column: usize, row: usize) -> &mut Color {
        let [width, height] = self.size;
        &mut self.pixels[(height - 1 - row) * width + column]
    }
}

impl Raster {
    /// The picture with `fineness` pixels to a unit of the layout.
    pub fn bitmap(&self, fineness: f32) -> Bitmap {
        let sides = [self.frame.width(), self.frame.height()];
        let size = sides.map(|side| (side * fineness).round().clamp(1.0, MOST_PIXELS_A_SIDE) as usize);
        let mut bitmap = Bitmap { size, pixels: vec![CLEAR; size[0] * size[1]] };
        match &self.shading {
            Shading::Heat(heat) => self.paint_heat(heat, &mut bitmap),
            Shading::Clouds(clouds) => {
                for cloud in clouds {
                    self.paint_cloud(cloud, &mut bitmap);
                }
            }
        }
        bitmap
    }

    fn paint_heat(&self, heat: &Heat, bitmap: &mut Bitmap) {
        let palette: Vec<Color> = (0..SHADES).map(|shade| heat.ramp.at(shade as f32 / (SHADES - 1) as f32)).collect();
        let across = Blend::for_pixels(&heat.across, &self.axes[0], bitmap.size[0]);
        let up = Blend::for_pixels(&heat.up, &self.axes[1], bitmap.size[1]);
        for (column, blend) in across.iter().enumerate() {
            let Some(blend) = blend else { continue };
            let values: Vec<f64> = (0..heat.up.places.len()).map(|node| blend.of(|i| heat.columns[i][node])).collect();
            for (row, blend) in up.iter().enumerate() {
                let Some(value) = blend.as_ref().map(|blend| blend.of(|node| values[node])) else { continue };
                if !value.is_nan() {
                    // What a logarithmic scale cannot show has the share NaN, which becomes the first shade.
                    let shade = heat.scale.share_of_value(value) * SHADES as f64;
                    *bitmap.pixel(column, row) = palette[(shade as usize).min(SHADES - 1)];
                }
            }
        }
    }

    fn paint_cloud(&self, cloud: &Cloud, bitmap: &mut Bitmap) {
        let [width, height] = bitmap.size;
        let pixels: Vec<f64> =
            cloud.columns.iter().map(|(x, _)| self.axes[0].share_of_value(*x) * width as f64).collect();
        for column in 0..width {
            let within = nodes_within(&pixels, [column as f64, column as f64 + 1.0]);
            let chosen = if within.is_empty() { nearest_node(&pixels, column as f64 + 0.5) } else { within };
            let heights: Vec<f64> = cloud.columns[chosen].iter().flat_map(|(_, heights)| heights).copied().collect();
            for (row, density) in self.densities(&heights, height).into_iter().enumerate() {
                if density > 0.0 {
                    let pixel = bitmap.pixel(column, row);
                    *pixel = covered(*pixel, cloud.color, 1.0 - (-EVEN_ABSORPTION * density).exp() as f32);
                }
            }
        }
    }

    /// How densely `heights` lie in each of `rows` pixels, where an even spread over the frame is 1.
    fn densities(&self, heights: &[f64], rows: usize) -> Vec<f64> {
        let point_height = POINT_HEIGHT * rows as f64 / f64::from(self.frame.height());
        let weight = rows as f64 / (heights.len() as f64 * point_height);
        let mut densities = vec![0.0; rows];
        for height in heights {
            let bottom = self.axes[1].share_of_value(*height) * rows as f64 - 0.5 * point_height;
            let top = bottom + point_height;
            for (row, density) in densities.iter_mut().enumerate().take(top.ceil() as usize).skip(bottom as usize) {
                *density += weight * (top.min(row as f64 + 1.0) - bottom.max(row as f64));
            }
        }
        densities
    }
}

/// The colour of `below` with `color` laid over it.
fn covered(below: Color, color: Color, opacity: f32) -> Color {
    let total = opacity + (1.0 - opacity) * f32::from(below.0[3]) / 255.0;
    let Color([r, g, b, _]) = if below == CLEAR { color } else { below.towards(color, opacity / total) };
    Color([r, g, b, 255]).faded(total)
}

fn nodes_within(places: &[f64], [from, to]: [f64; 2]) -> Range<usize> {
    places.partition_point(|place| *place < from)..places.partition_point(|place| *place < to)
}

/// The node that is nearest to `place`, or none if there are no nodes.
fn nearest_node(places: &[f64], place: f64) -> Range<usize> {
    let after = places.partition_point(|node| *node < place);
    let is_nearer_before = after == places.len() || (after > 0 && place - places[after - 1] < places[after] - place);
    if is_nearer_before { after.saturating_sub(1)..after } else { after..after + 1 }
}

/// How a pixel's value follows from the nodes along one axis.
enum Blend {
    /// The mean of these nodes, so that none is lost where they are finer than the pixels.
    Mean(Range<usize>),
    /// A share of the way from a node to the next.
    Between { node: usize, share: f64 },
}

impl Blend {
    /// One for each pixel along `axis`, or `None` where it lies beyond the nodes.
    fn for_pixels(nodes: &Nodes, axis: &Axis, pixels: usize) -> Vec<Option<Self>> {
        let edge = |pixel: usize| axis.value(axis.at_share(pixel as f64 / pixels as f64));
        (0..pixels).map(|pixel| Self::over(nodes, [edge(pixel), edge(pixel + 1)])).collect()
    }

    fn over(Nodes { places, are_apart }: &Nodes, [from, to]: [f64; 2]) -> Option<Self> {
        let middle = 0.5 * (from + to);
        let reach = if *are_apart { HALF_A_BLOCK } else { 0.0 };
        if !(places.first()? - reach..=places.last()? + reach).contains(&middle) {
            return None;
        }
        let within = nodes_within(places, [from, to]);
        let after = places.partition_point(|place| *place <= middle);
        Some(if within.len() > 1 {
            Self::Mean(within)
        } else if *are_apart || after == places.len() {
            Self::Mean(nearest_node(places, middle))
        } else {
            Self::Between { node: after - 1, share: (middle - places[after - 1]) / (places[after] - places[after - 1]) }
        })
    }

    fn of(&self, value: impl Fn(usize) -> f64) -> f64 {
        match *self {
            Self::Mean(ref nodes) => nodes.clone().map(value).sum::<f64>() / nodes.len() as f64,
            Self::Between { node, share } => (1.0 - share) * value(node) + share * value(node + 1),
        }
    }
}
