//! What a plot shows, in the units of its data.

use crate::analysis::{Companion, CompanionRole, Findings, Recording, Simulation};
use crate::base::Rich;
use crate::figure::Axis;
use crate::figure::Color;
use crate::figure::Stroke;
use crate::figure::Theme;
use crate::figure::plots::coefficients;
use crate::figure::plots::diagrams;
use crate::figure::plots::phase_plane as phase;
use crate::figure::plots::three_d as space;
use crate::figure::plots::time_series;
use crate::scenario::{PlotKind, View};

/// Has the last word on a plot's ranges, before what depends on them is added.
pub(crate) type RangeChooser<'a> = &'a mut dyn FnMut(&mut Plot);

/// What the plots are drawn from.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub simulation: &'a Simulation,
    /// A finer recording of the stretch that is zoomed in on.
    pub detail: Option<&'a Recording>,
    pub findings: &'a Findings,
    pub view: &'a View,
    pub theme: &'static Theme,
    /// The stretch of time to show.
    pub span: [f64; 2],
    pub cursor: Option<f64>,
}

impl<'a> Subject<'a> {
    pub fn recording(&self) -> &'a Recording {
        self.detail.unwrap_or(&self.simulation.recording)
    }

    /// The time and every series at `t`.
    pub fn row_at(&self, t: f64) -> Option<Vec<f64>> {
        self.detail.and_then(|detail| detail.row_at(t)).or_else(|| self.simulation.recording.row_at(t))
    }

    /// The other runs that are to be drawn, with their recordings.
    pub(in crate::figure) fn companions(&self) -> impl Iterator<Item = (&'a Companion, &'a Recording)> {
        let all = self.simulation.ending.iter().flat_map(|ending| &ending.companions).zip(&self.recording().companions);
        all.filter(|(companion, _)| self.view.proved || !matches!(companion.role, CompanionRole::Without(_)))
    }

    pub fn plot(&self, kind: PlotKind, choose_ranges: RangeChooser<'_>) -> Plot {
        match kind {
            PlotKind::Time => time_series::plot(self, choose_ranges),
            PlotKind::Phase => phase::plot(self, choose_ranges),
            PlotKind::Coefficients => coefficients::plot(self, choose_ranges),
            PlotKind::Delay => phase::delay_plot(self, choose_ranges),
            PlotKind::Space => space::plot(self),
            PlotKind::Map => diagrams::map(self),
            PlotKind::LongRun => diagrams::long_run(self, choose_ranges),
            PlotKind::Roots => diagrams::roots(self, choose_ranges),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Plot {
    pub x: Axis,
    pub y: Axis,
    /// Without axes, it fills its place with equal scales across and up.
    pub has_axes: bool,
    /// The least room for labels on the right, in units of the type's size.
    pub margin: f32,
    /// The frame gives way to the keys. Otherwise it holds still, and the last keys may be left out.
    pub shows_all_keys: bool,
    pub curves: Vec<Curve>,
    pub guides: Vec<Guide>,
    pub marks: Vec<Mark>,
    /// What the lines and marks that have no label of their own stand for.
    pub keys: Vec<(Key, Rich)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub points: Vec<[f64; 2]>,
    pub stroke: Stroke,
    /// Set beside the curve's right end.
    pub label: Rich,
    pub style: CurveStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CurveStyle {
    Line,
    /// With arrowheads.
    Directed,
    Dots,
    /// Measurements, each with the sign of this series.
    Signs(usize),
}

/// A straight line across the whole plot.
#[derive(Clone, Debug)]
pub(crate) struct Guide {
    /// 0 for a value of x, 1 for a value of y.
    pub axis: usize,
    pub value: f64,
    pub stroke: Stroke,
    pub label: Rich,
}

#[derive(Clone, Debug)]
pub(crate) enum Mark {
    Start([f64; 2]),
    Now([f64; 2], Color),
    /// A pulse of some kind, on the time axis.
    Pulse(f64, usize),
    /// An equilibrium, and whether it is stable, unless it is neutral.
    Rest([f64; 2], Option<bool>),
    /// A rectangle of colour behind the curves, by two corners.
    Patch([[f64; 2]; 2], Color),
    /// A place and the velocity there. Only its direction is drawn.
    Arrow([f64; 2], [f64; 2]),
    /// Words a little way off `at`, in the direction `away`.
    Label {
        at: [f64; 2],
        away: [f64; 2],
        words: Rich,
        color: Color,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Key {
    Line(Stroke),
    Start,
    Pulse(usize),
    Rest(Option<bool>),
    Patch(Color),
    Sign(usize, Color),
    /// Words alone.
    Remark,
    /// Words for the user of the window, which a figure leaves out.
    Hint,
}

impl Plot {
    pub(in crate::figure) fn new(x: Axis, y: Axis) -> Self {
        Self {
            x,
            y,
            has_axes: true,
            margin: 0.0,
            shows_all_keys: false,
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

    pub(in crate::figure) fn add_cursor(&mut self, subject: &Subject<'_>) {
        let stroke = Stroke::solid(subject.theme.muted, 1.0);
        self.guides.extend(subject.cursor.map(|value| Guide { axis: 0, value, stroke, label: Rich::default() }));
    }
}

impl Curve {
    pub(in crate::figure) fn line(points: Vec<[f64; 2]>, stroke: Stroke) -> Self {
        Self { points, stroke, label: Rich::default(), style: CurveStyle::Line }
    }

    pub(in crate::figure) fn along(&self, axis: usize) -> impl Iterator<Item = f64> {
        self.points.iter().map(move |point| point[axis])
    }
}
