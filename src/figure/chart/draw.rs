//! Lays a plot out in a rectangle.

use std::collections::HashSet;

use super::axis::Tick;
use super::tags::Tag;

use crate::base::Rich;
use crate::figure::Anchor;
use crate::figure::Axis;
use crate::figure::Color;
use crate::figure::Graphic;
use crate::figure::Plot;
use crate::figure::Point;
use crate::figure::Rect;
use crate::figure::Stroke;
use crate::figure::Text;
use crate::figure::Theme;
use crate::figure::chart::keys;
use crate::figure::chart::plot::Curve;
use crate::figure::chart::plot::CurveStyle;
use crate::figure::chart::plot::Mark;
use crate::figure::fonts;
use crate::figure::scene::clip::band;
use crate::figure::scene::clip::visible;
use crate::figure::scene::clip::{BAND_COLUMN, BandColumn};

/// The size of type at which strokes and marks have their nominal sizes.
pub(in crate::figure) const NOMINAL_TYPE: f32 = 13.0;

/// A plot in pixels, in three layers.
pub(crate) struct Drawing {
    /// Where the data goes.
    pub frame: Rect,
    pub axes: [Axis; 2],
    pub behind: Vec<Graphic>,
    pub curves: Vec<(Vec<Point>, Stroke)>,
    pub in_front: Vec<Graphic>,
    pub(super) theme: &'static Theme,
    pub(super) type_size: f32,
}

impl Plot {
    /// The room on the right, for labels. It changes only in large steps, like that on the left.
    pub fn right_margin(&self, width: f32, em: f32) -> f32 {
        let names = widest(self.curves.iter().map(|curve| &curve.label), em);
        if names > 0.0 { names.max(self.margin.max(2.0) * em).min(0.25 * width) + 0.7 * em } else { 1.2 * em }
    }

    pub fn draw(&self, rect: Rect, theme: &'static Theme, type_size: f32) -> Drawing {
        let em = type_size;
        let (keys, keys_height) = keys::draw(self, rect, theme, em);
        let (top, bottom) = (rect.top + keys_height, rect.bottom - 3.1 * em);
        let bottom = bottom.max(top + em);
        let y_ticks = self.y.ticks((bottom - top) / (2.5 * em));
        let left = rect.left + 2.2 * em + widest(y_ticks.iter().map(|tick| &tick.label), em).max(2.3 * em);
        let frame = if self.has_axes {
            Rect { left, top, right: (rect.right - self.right_margin(rect.width(), em)).max(left + em), bottom }
        } else {
            let (free, [across, up]) = (
                Rect { top: if self.shows_all_keys { top - 0.5 * em } else { rect.top + 1.2 * em }, ..rect },
                [&self.x, &self.y].map(|axis| (axis.range[1] - axis.range[0]) as f32),
            );
            let scale = (free.width() / across).min(free.height() / up).max(1.0);
            let corner = [0.5 * (free.left + free.right - scale * across), 0.5 * (free.top + free.bottom - scale * up)];
            Rect::new(corner, [scale * across, scale * up])
        };
        let (behind, curves, in_front) = Default::default();
        let mut drawing =
            Drawing { frame, axes: [self.x.clone(), self.y.clone()], behind, curves, in_front, theme, type_size };
        if self.has_axes {
            drawing.add_axes(rect, y_ticks);
        }
        let mut tags = drawing.add_guides(self);
        tags.extend(self.curves.iter().filter_map(|curve| drawing.add_curve(curve)));
        drawing.add_tags(tags, rect.right);
        self.marks.iter().for_each(|mark| drawing.add_mark(mark));
        drawing.in_front.extend(keys);
        drawing
    }
}

fn widest<'a>(texts: impl Iterator<Item = &'a Rich>, size: f32) -> f32 {
    texts.map(|words| fonts::width(words, size, false)).fold(0.0, f32::max)
}

impl Drawing {
    pub(super) fn scale(&self) -> f32 {
        self.type_size / NOMINAL_TYPE
    }

    /// Possibly far outside the frame, or NaN.
    fn unclipped(&self, point: [f64; 2]) -> [f64; 2] {
        let [across, up] = [0, 1].map(|i| self.axes[i].share(self.axes[i].coordinate(point[i])));
        let Rect { left, bottom, .. } = self.frame;
        [
            f64::from(left) + across * f64::from(self.frame.width()),
            f64::from(bottom) - up * f64::from(self.frame.height()),
        ]
    }

    /// Where a point of the data is drawn, if it is in view.
    pub fn pixel(&self, point: [f64; 2]) -> Option<Point> {
        Some(self.unclipped(point).map(|c| c as f32)).filter(|pixel| self.frame.grown(0.5).holds(*pixel))
    }

    /// How far across and up the frame a pixel lies.
    pub fn shares(&self, [x, y]: Point) -> [f64; 2] {
        [(x - self.frame.left) / self.frame.width(), (self.frame.bottom - y) / self.frame.height()].map(f64::from)
    }

    pub fn data(&self, pixel: Point) -> [f64; 2] {
        let shares = self.shares(pixel);
        [0, 1].map(|i| self.axes[i].value(self.axes[i].at_share(shares[i])))
    }

    /// The line across the frame at a coordinate of one axis.
    fn across(&self, axis: usize, coordinate: f64) -> Option<[Point; 2]> {
        let (share, Rect { left, top, right, bottom }) = (self.axes[axis].share(coordinate) as f32, self.frame);
        let (x, y) = (left + share * (right - left), bottom - share * (bottom - top));
        (-1e-4..=1.0001).contains(&share).then_some(if axis == 0 {
            [[x, bottom], [x, top]]
        } else {
            [[left, y], [right, y]]
        })
    }

    fn add_axes(&mut self, rect: Rect, y_ticks: Vec<Tick>) {
        let (em, frame, theme) = (self.type_size, self.frame, self.theme);
        let (grid, edge) = (Stroke::solid(theme.grid, self.scale()), Stroke::solid(theme.axis, self.scale()));
        let label_width = widest(self.axes[0].ticks(6.0).iter().map(|tick| &tick.label), em);
        let x_ticks =
            self.axes[0].ticks(frame.width() / (label_width + 1.6 * em).max(4.0 * em).max(frame.width() / 10.0));
        for (axis, ticks) in [x_ticks, y_ticks].into_iter().enumerate() {
            for Tick { coordinate, label: words } in ticks {
                let Some(line @ [[x, y], _]) = self.across(axis, coordinate) else {
                    continue;
                };
                let overhang = (x + 0.5 * fonts::width(&words, em, false) - rect.right).max(0.0);
                let (stub, label) = match axis {
                    0 => (
                        [x, y + 0.3 * em],
                        Text::new(words, [x - overhang, y + em], em, theme.ink).anchored(Anchor::Middle),
                    ),
                    _ => ([x - 0.3 * em, y], Text::new(words, [x - 0.55 * em, y], em, theme.ink).anchored(Anchor::End)),
                };
                self.behind.extend([
                    Graphic::Line(line.into(), grid),
                    Graphic::Line(vec![[x, y], stub], edge),
                    label.into(),
                ]);
            }
        }
        let title = |axis: usize, at: Point, room: f32| {
            Text::new(self.axes[axis].label.clone(), at, 1.04 * em, theme.ink)
                .anchored(Anchor::Middle)
                .fitted(room, 0.8)
        };
        let below = title(0, [0.5 * (frame.left + frame.right), frame.bottom + 2.3 * em], frame.width());
        // It may reach down beside the ticks, but not up into the keys.
        let beside = title(1, [0.0; 2], rect.bottom - frame.top);
        let middle = frame.top + 0.5 * frame.height().max(beside.width());
        let beside = Text { at: [rect.left + em, middle], upright: true, ..beside };
        let corner = vec![[frame.left, frame.top], [frame.left, frame.bottom], [frame.right, frame.bottom]];
        self.behind.extend([Graphic::Line(corner, edge), below.into(), beside.into()]);
    }

    fn add_guides(&mut self, plot: &Plot) -> Vec<Tag> {
        let mut tags = Vec::new();
        for guide in &plot.guides {
            if let Some(line) =
                self.across(guide.dimension as usize, self.axes[guide.dimension as usize].coordinate(guide.value))
            {
                self.behind.push(Graphic::Line(line.into(), guide.stroke.scaled(self.scale())));
                let tag = Tag {
                    height: line[0][1],
                    words: guide.label.clone(),
                    color: guide.stroke.color,
                    size: 0.9 * self.type_size,
                };
                tags.extend((!guide.label.is_empty()).then_some(tag));
            }
        }
        tags
    }

    fn add_curve(&mut self, curve: &Curve) -> Option<Tag> {
        let stroke = curve.stroke.scaled(self.scale());
        if curve.style == CurveStyle::Dots {
            let dot = |centre| Graphic::Dot { centre, radius: 0.6 * stroke.width, fill: stroke.color, edge: None };
            let dots: Vec<Graphic> = curve.points.iter().filter_map(|point| self.pixel(*point)).map(dot).collect();
            self.behind.extend(dots);
            return None;
        }
        if let CurveStyle::Signs(series) = curve.style {
            // One sign stands for all that fall on the same few pixels, and many signs are small.
            let (mut taken, scale) = (HashSet::new(), self.scale() * if curve.points.len() > 300 { 0.55 } else { 1.0 });
            let places = curve
                .points
                .iter()
                .filter_map(|point| self.pixel(*point))
                .filter(|at| taken.insert(at.map(|c| (c / 2.0) as i32)));
            let signs: Vec<Graphic> =
                places.map(|at| keys::measurement(at, series, stroke.color, self.theme, scale)).collect();
            self.in_front.extend(signs);
            return None;
        }
        let lines = visible(curve.points.iter().map(|point| self.unclipped(*point)), self.frame.grown(0.5));
        if curve.style == CurveStyle::Directed {
            self.add_arrowheads(&lines, stroke.color);
        }
        let height = lines.last().and_then(|line| line.last()).map(|end| end[1]);
        lines.into_iter().for_each(|line| self.add_line(line, stroke));
        let tag = |height| Tag { height, words: curve.label.clone(), color: stroke.color, size: self.type_size };
        height.filter(|_| !curve.label.is_empty()).map(tag)
    }

    /// A solid block of colour would hide the other curves, so it becomes a pale band with edges.
    fn add_line(&mut self, line: Vec<Point>, stroke: Stroke) {
        let Some(columns) = band(&line) else {
            return self.curves.push((line, stroke));
        };
        let within = |x: f32| x.clamp(self.frame.left, self.frame.right);
        let strip = |&BandColumn { left, top, bottom }: &BandColumn| Rect {
            left: within(left),
            right: within(left + BAND_COLUMN),
            top,
            bottom,
        };
        self.behind.extend(columns.iter().map(|column| Graphic::filled(strip(column), stroke.color.faded(0.22))));
        let edge = |side: usize| {
            columns
                .iter()
                .map(|column| [within(column.left + 0.5 * BAND_COLUMN), [column.top, column.bottom][side]])
                .collect()
        };
        self.curves.extend([0, 1].map(|side| (edge(side), stroke.scaled(0.75))));
    }

    /// Along the first part of the path, before it crowds onto its long-run course.
    fn add_arrowheads(&mut self, lines: &[Vec<Point>], color: Color) {
        let spacing = 0.45 * (self.frame.width() + self.frame.height()).min(900.0);
        let (mut ahead, mut placed) = (0.2 * spacing, 0);
        for pair in lines.iter().flat_map(|line| line.windows(2)) {
            let step = [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]];
            let length = step[0].hypot(step[1]);
            if ahead < length && placed < 4 {
                let at = [0, 1].map(|i| pair[0][i] + step[i] * ahead / length);
                self.in_front.push(Graphic::arrowhead(at, step, 10.0 * self.scale(), color));
                (ahead, placed) = (length + spacing, placed + 1);
            }
            ahead -= length;
        }
    }

    /// A direction in the units of the data, as one of length 1 on the screen.
    fn direction(&self, [dx, dy]: [f64; 2]) -> Option<Point> {
        let per_unit = |i: usize, length: f32| f64::from(length) / (self.axes[i].range[1] - self.axes[i].range[0]);
        let [x, y] = [dx * per_unit(0, self.frame.width()), -dy * per_unit(1, self.frame.height())];
        x.hypot(y).is_normal().then(|| [x, y].map(|c| (c / x.hypot(y)) as f32))
    }

    fn add_arrow(&mut self, point: [f64; 2], velocity: [f64; 2]) {
        if let Some((centre, direction)) = self.pixel(point).zip(self.direction(velocity)) {
            let (half, color) = ((self.frame.height() / 32.0).min(8.0 * self.scale()), self.theme.axis.faded(0.75));
            let [tail, tip] = [-half, 0.6 * half].map(|along| [0, 1].map(|i| centre[i] + along * direction[i]));
            self.behind.extend([
                Graphic::Line(vec![tail, tip], Stroke::solid(color, self.scale())),
                Graphic::arrowhead(tip, direction, 0.85 * half, color),
            ]);
        }
    }

    fn add_mark(&mut self, mark: &Mark) {
        let shape = match *mark {
            Mark::Arrow { at: point, velocity } => return self.add_arrow(point, velocity),
            Mark::Label { at, away, ref words, color } => {
                self.pixel(at).zip(self.direction(away)).map(|([x, y], [dx, dy])| {
                    let (em, width) = (self.type_size, fonts::width(words, self.type_size, false));
                    Text::new(words.clone(), [x + dx * (0.5 * width + 0.5 * em), y + dy * 0.9 * em], em, color)
                        .anchored(Anchor::Middle)
                        .into()
                })
            }
            Mark::Patch { bottom_left, top_right, color: fill } => {
                let [[left, bottom], [right, top]] =
                    [bottom_left, top_right].map(|corner| self.unclipped(corner).map(|c| c as f32));
                // Each reaches under the one above, or the seams would show.
                let rect = Rect {
                    left,
                    right: (right + 0.5).min(self.frame.right),
                    top: (top - 1.2).max(self.frame.top),
                    bottom,
                };
                return self.behind.push(Graphic::Box { rect, rounding: 0.0, fill, edge: None });
            }
            Mark::Equilibrium { at: point, tendency } => {
                self.pixel(point).map(|at| keys::rest_sign(at, tendency, self.theme, self.scale()))
            }
            Mark::Start(point) => {
                self.pixel(point).map(|centre| keys::start_ring(centre, 6.0, self.theme, self.scale()))
            }
            Mark::Dot { at: point, color: fill } => self.pixel(point).map(|centre| Graphic::Dot {
                centre,
                radius: 4.5 * self.scale(),
                fill,
                edge: Some(Stroke::solid(self.theme.paper, 1.2)),
            }),
            Mark::Pulse { x: t, kind } => self.across(0, t).map(|[[x, y], _]| {
                keys::pulse_sign(
                    [x, y + if kind % 2 == 0 { -4.0 } else { 3.0 } * self.scale()],
                    kind,
                    self.theme,
                    self.scale(),
                )
            }),
        };
        self.in_front.extend(shape);
    }

    pub fn into_graphics(self) -> impl Iterator<Item = Graphic> {
        let curves = self.curves.into_iter().map(|(points, stroke)| Graphic::Line(points, stroke));
        self.behind.into_iter().chain(curves).chain(self.in_front)
    }
}
