//! What covers a frame with more detail than lines and marks could: a heat map, or clouds of points.

use super::axis::Axis;
use crate::figure::scene::{Color, Ramp};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shading {
    Heat(Heat),
    Clouds(Vec<Cloud>),
}

/// Values on a grid, each shown as a shade.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Heat {
    pub across: Nodes,
    pub up: Nodes,
    /// For each node across, the values at all the nodes up.
    pub columns: Vec<Vec<f64>>,
    /// The values that the ramp runs over, and what they are called.
    pub scale: Axis,
    pub ramp: Ramp,
}

/// The places along one axis at which a heat map has values.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Nodes {
    /// In rising order.
    pub places: Vec<f64>,
    /// Nothing lies between them, as between generations, so each is a block of one shade.
    pub are_apart: bool,
}

/// Points in columns. A column is darker where more of its points lie.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cloud {
    /// Each column's x, in rising order, with the y of its points.
    pub columns: Vec<(f64, Vec<f64>)>,
    pub color: Color,
}
