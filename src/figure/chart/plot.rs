//! What a plot shows, in the units of its data.

use super::axis::{Axis, Dimension};
use super::shading::Shading;
use crate::base::Rich;
use crate::figure::scene::{Anchor, Color, Stroke};

/// Has the last word on a plot's ranges, before what depends on them is added.
pub(crate) type RangeChooser<'a> = &'a mut dyn FnMut(&mut Plot);

#[derive(Clone, Debug)]
pub(crate) struct Plot {
    pub x: Axis,
    pub y: Axis,
    pub has_axes: bool,
    /// A plot without axes has the same scale across and up, or else fills its place.
    pub has_equal_scales: bool,
    /// One axis is widened until a unit is as long across as it is up, so that a circle is round.
    pub is_true_to_shape: bool,
    /// The least room for labels on the right, in units of the type's size.
    pub margin: f32,
    /// The keys get at least this many rows, so that the frame holds still while they come and go.
    pub least_key_rows: usize,
    pub curves: Vec<Curve>,
    pub guides: Vec<Guide>,
    pub marks: Vec<Mark>,
    /// What the lines and marks that have no label of their own stand for.
    pub keys: Vec<KeyEntry>,
    pub shading: Option<Shading>,
    /// Further plots under this one, from the top. They take its x axis, and its keys speak for them.
    pub strips: Vec<Strip>,
}

#[derive(Clone, Debug)]
pub(crate) struct Strip {
    pub plot: Plot,
    /// Its height, as a multiple of that of the plot at the top.
    pub height: f32,
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub points: Vec<[f64; 2]>,
    pub stroke: Stroke,
    /// The words beside the curve's right end.
    pub label: Rich,
    /// The colour of those words, if not that of the stroke.
    pub label_color: Option<Color>,
    pub style: CurveStyle,
    /// Whether the axes make room for it.
    pub sets_the_scale: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CurveStyle {
    Line,
    /// A line with arrowheads.
    Directed,
    /// Points that thin lines join.
    Generations,
    Dots,
    /// Measurements, each with the sign of this series.
    Signs(usize),
    /// Upright bars. Each two points are the lower and the upper end of one.
    ErrorBars,
}

/// A straight line across the whole plot, where `dimension` has `value`.
#[derive(Clone, Debug)]
pub(crate) struct Guide {
    pub dimension: Dimension,
    pub value: f64,
    pub stroke: Stroke,
    pub label: Rich,
}

/// What becomes of a small disturbance of an equilibrium.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stability {
    Stable,
    Neutral,
    Unstable,
    /// Runs come in along one line, and leave along another.
    Saddle,
}

#[derive(Clone, Debug)]
pub(crate) enum Mark {
    /// A ring, where the run starts or where the sliders stand.
    Start([f64; 2]),
    /// A dot, such as the state at the cursor's time.
    Dot {
        at: [f64; 2],
        color: Color,
    },
    /// The sign of a kind of pulse, at a coordinate of the x axis.
    Pulse {
        x: f64,
        kind: usize,
    },
    Equilibrium {
        at: [f64; 2],
        stability: Stability,
    },
    /// A rectangle of colour behind the curves.
    Patch {
        bottom_left: [f64; 2],
        top_right: [f64; 2],
        color: Color,
    },
    /// An arrow of a direction field. Only the direction of `velocity` is drawn.
    Arrow {
        at: [f64; 2],
        velocity: [f64; 2],
    },
    /// An arrowhead on a line, which points along `velocity`. It keeps clear of the marks before it.
    Arrowhead {
        at: [f64; 2],
        velocity: [f64; 2],
        color: Color,
    },
    /// The name of a region, in the first of `places` where it lies within the frame and clear of other such names.
    Name {
        places: Vec<[f64; 2]>,
        /// The share of the frame's width that the region has there, to which the words are wrapped.
        room: f32,
        words: Rich,
        color: Color,
    },
    /// Words in a table. They shrink to fit their `room`, which is a share of the frame's width and of its height.
    Words {
        at: [f64; 2],
        words: Rich,
        anchor: Anchor,
        room: [f32; 2],
        color: Color,
        is_bold: bool,
    },
    /// A box of a network.
    Node(Node),
    /// An arrow from one box to another, which bows to its left by a share of its length.
    Link {
        ends: [Node; 2],
        words: Rich,
        stroke: Stroke,
        bow: f32,
    },
    /// Words a little way off `at`, in the direction `away`.
    Label {
        at: [f64; 2],
        away: [f64; 2],
        words: Rich,
        color: Color,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub at: [f64; 2],
    pub words: Rich,
    /// The most of the plot's width that it may take.
    pub widest_share: f32,
    /// It stands out from the others.
    pub is_marked: bool,
}

/// The sample that stands before the words of a key.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Key {
    Line(Stroke),
    Start,
    /// The sign of this kind of pulse.
    Pulse(usize),
    Equilibrium(Stability),
    Patch(Color),
    /// The sign of a series' measurements.
    Sign {
        series: usize,
        color: Color,
    },
    /// The first, the middle and the last of many shades.
    Shades([Color; 3]),
    /// A remark on the time that is shown. It keeps its room while that plays, so the keys after it hold still.
    Moment,
    /// A remark that the picture is not to be trusted.
    Warning,
    /// No sample: the words stand alone.
    Remark,
    /// A remark for the user of the window, which a figure leaves out.
    Hint,
}

#[derive(Clone, Debug)]
pub(crate) struct KeyEntry {
    pub key: Key,
    pub words: Rich,
}

impl Plot {
    pub(in crate::figure) fn new(x: Axis, y: Axis) -> Self {
        Self {
            x,
            y,
            has_axes: true,
            has_equal_scales: true,
            is_true_to_shape: false,
            shading: None,
            strips: Vec::new(),
            margin: 0.0,
            least_key_rows: 0,
            curves: Vec::new(),
            guides: Vec::new(),
            marks: Vec::new(),
            keys: Vec::new(),
        }
    }

    /// Where the run begins, if that is marked.
    pub fn start(&self) -> Option<[f64; 2]> {
        self.marks.iter().find_map(|mark| if let Mark::Start(point) = mark { Some(*point) } else { None })
    }

    /// The axes besides x and y that follow the data: the scales of heat maps, and the heights of other strips.
    pub fn inner_axes(&mut self) -> Vec<&mut Axis> {
        let mut axes = Vec::new();
        if let Some(Shading::Heat(heat)) = &mut self.shading {
            axes.push(&mut heat.scale);
        }
        for Strip { plot, .. } in &mut self.strips {
            match &mut plot.shading {
                Some(Shading::Heat(heat)) => axes.push(&mut heat.scale),
                Some(Shading::Clouds(_)) | None => axes.push(&mut plot.y),
            }
        }
        axes
    }

    /// Widens the inner axes to hold `others`, which are those of the same plot of another run. Returns them.
    pub fn widen_inner_axes(&mut self, others: &[Axis]) -> Vec<Axis> {
        let mut axes = self.inner_axes();
        for (axis, other) in axes.iter_mut().zip(others) {
            axis.widen_to(other);
        }
        axes.into_iter().map(|axis| axis.clone()).collect()
    }

    /// Gives it the inner axes of the same plot of a longer run, or of several runs.
    pub fn set_inner_axes(&mut self, others: &[Axis]) {
        for (axis, other) in self.inner_axes().into_iter().zip(others) {
            axis.clone_from(other);
        }
    }

    /// Leaves out the keys that make sense only in the window.
    pub fn remove_hints(&mut self) {
        self.keys.retain(|entry| !matches!(entry.key, Key::Hint));
    }

    /// Whether `value` lies within the range of one axis.
    pub(in crate::figure) fn shows(&self, dimension: Dimension, value: f64) -> bool {
        let axis = dimension.of([&self.x, &self.y]);
        (0.0..=1.0).contains(&axis.share_of_value(value))
    }

    pub(in crate::figure) fn add_key(&mut self, key: Key, words: impl Into<String>) {
        self.keys.push(KeyEntry::plain(key, words));
    }
}

impl Curve {
    pub fn line(points: Vec<[f64; 2]>, stroke: Stroke) -> Self {
        Self {
            points,
            stroke,
            label: Rich::default(),
            label_color: None,
            style: CurveStyle::Line,
            sets_the_scale: true,
        }
    }

    pub fn styled(self, style: CurveStyle) -> Self {
        Self { style, ..self }
    }

    pub fn labelled(self, label: Rich) -> Self {
        Self { label, ..self }
    }

    /// The x or the y of each point that an axis must hold.
    pub fn coordinates(&self, dimension: Dimension) -> impl Iterator<Item = f64> {
        self.points.iter().filter(|_| self.sets_the_scale).map(move |point| dimension.of(*point))
    }
}

impl Guide {
    /// A line without a label at a value of x.
    pub fn vertical(x: f64, stroke: Stroke) -> Self {
        Self { dimension: Dimension::X, value: x, stroke, label: Rich::default() }
    }
}

impl Stability {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stable => "stable",
            Self::Neutral => "neutral",
            Self::Unstable => "unstable",
            Self::Saddle => "saddle",
        }
    }
}

impl KeyEntry {
    pub fn plain(key: Key, words: impl Into<String>) -> Self {
        Self { key, words: Rich::plain(words) }
    }
}
