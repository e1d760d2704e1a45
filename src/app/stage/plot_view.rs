//! One plot on screen: its curves through egui_plot, and zooming and panning.

use egui::{Id, InputState, Pos2, Rect, Response, Role, Sense, Ui, UiBuilder, Vec2, WidgetInfo};
use egui_plot::{Line, PlotBounds};

use super::auto_range::AxisMotion;
use super::textures;
use super::zoom::{PanZoom, Zoom};
use crate::app::widgets::convert::{color, from_egui, to_egui};
use crate::app::widgets::paint;
use crate::app::widgets::style::theme_of;
use crate::figure::{Drawing, Plot, Subject, dashes};
use crate::scenario::{AxisId, Direction, PlotKind};

/// How far the wheel turns to zoom by a factor of e.
const WHEEL_PER_ZOOM: f64 = 260.0;

/// A plot as it has been drawn in this frame.
pub(super) struct PlotView {
    pub kind: PlotKind,
    pub plot: Plot,
    pub drawing: Drawing,
    pub response: Response,
}

impl PlotView {
    pub fn id(kind: PlotKind) -> Id {
        Id::unique(("plot", kind))
    }

    pub fn show(
        ui: &mut Ui,
        rect: Rect,
        kind: PlotKind,
        subject: &Subject<'_>,
        zoom: &mut Zoom,
        motion: AxisMotion,
        type_size: f32,
    ) -> Self {
        let seconds = f64::from(ui.input(|input| input.stable_dt));
        let mut plot = subject.plot(kind, &mut |plot: &mut Plot| {
            if zoom.settle(kind, [&mut plot.x, &mut plot.y], motion, seconds) {
                ui.ctx().request_repaint();
            }
        });
        let rows_id = Id::unique(("rows of keys", kind));
        if motion != AxisMotion::Free {
            plot.least_key_rows = ui.data(|data| data.get_temp(rows_id)).unwrap_or(0);
        }
        let drawing = plot.draw(from_egui(rect), theme_of(ui), type_size);
        ui.data_mut(|data| data.insert_temp(rows_id, drawing.key_rows));
        for (strip, drawing) in drawing.with_strips().enumerate() {
            if let Some(raster) = &drawing.raster {
                textures::paint(ui, Id::unique(("shading", kind, strip)), raster);
            }
            paint::shapes(ui.painter(), &drawing.behind);
            draw_curves(ui, kind, strip, drawing);
            paint::shapes(ui.painter(), &drawing.in_front);
        }
        let response = ui.interact(rect, Self::id(kind), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Image, true, format!("Plot: {}", kind.title_for(subject.model())))
        });
        Self { kind, plot, drawing, response }
    }

    /// The pointer, while it rests inside the frame.
    pub fn hovered(&self) -> Option<Pos2> {
        self.response
            .hover_pos()
            .filter(|pointer| !self.response.dragged() && self.drawing.whole_frame().holds(pointer.into()))
    }

    /// Whether a click or a drag is under way that began inside the frame, and not on the words around it.
    pub fn is_held_within_frame(&self, ui: &Ui) -> bool {
        let began = if self.response.dragged() {
            ui.input(|input| input.pointer.press_origin())
        } else {
            self.response.interact_pointer_pos().filter(|_| self.response.clicked())
        };
        began.is_some_and(|pointer| self.drawing.whole_frame().holds(pointer.into()))
    }

    /// The plot or the strip under the pointer, with its drawing.
    pub fn strip_at(&self, pointer: Pos2) -> (&Plot, &Drawing) {
        let index = self.drawing.strips.iter().take_while(|strip| strip.frame.top <= pointer.y).count();
        match index.checked_sub(1) {
            Some(strip) => (&self.plot.strips[strip].plot, &self.drawing.strips[strip]),
            None => (&self.plot, &self.drawing),
        }
    }

    /// The point that was clicked, in the units of the axes.
    pub fn clicked_point(&self) -> Option<[f64; 2]> {
        let pointer = self.hovered()?;
        self.response.clicked().then(|| self.drawing.data(pointer.into()))
    }

    /// The wheel zooms and a drag pans. Against time they act on time, or on y from its margin.
    pub fn navigate(&self, ui: &Ui, zoom: &mut Zoom, until: f64) {
        let Self { kind, drawing, response, .. } = self;
        if response.double_clicked() {
            zoom.reset(*kind);
            ui.ctx().request_repaint();
        }
        let Some(pointer) = response.hover_pos().or(response.interact_pointer_pos()) else {
            return;
        };
        let factor = ui.input(zoom_factor);
        let shares_now = drawing.shares(pointer.into());
        let grabbed = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
        // A drag within a profile draws its start.
        let is_sketch = *kind == PlotKind::Profile && drawing.frame.holds(grabbed.into());
        let shares_before =
            if is_sketch { shares_now } else { drawing.shares((pointer - response.drag_delta()).into()) };
        let mut move_axis = |direction: Direction| {
            let now = *direction.of(&shares_now);
            let before = *direction.of(&shares_before);
            if factor == 1.0 && now == before {
                return;
            }
            let change = PanZoom { factor, pivot: now.clamp(0.0, 1.0), shift: before - now };
            zoom.adjust(AxisId { plot: *kind, direction }, direction.of(&drawing.axes), change, until);
            ui.ctx().request_repaint();
        };
        let is_in_y_margin = grabbed.x < drawing.frame.left;
        if !is_in_y_margin {
            move_axis(Direction::Across);
        }
        if is_in_y_margin || !kind.runs_in_time() {
            move_axis(Direction::Up);
        }
    }
}

/// What the wheel and a pinch multiply the width of a range by.
fn zoom_factor(input: &InputState) -> f64 {
    (-f64::from(input.smooth_scroll_delta.y) / WHEEL_PER_ZOOM).exp() / f64::from(input.zoom_delta())
}

/// The curves are already clipped and in pixels, so egui_plot never meets a number that it cannot draw.
fn draw_curves(ui: &mut Ui, kind: PlotKind, strip: usize, drawing: &Drawing) {
    let rect = to_egui(drawing.frame.grown(3.0));
    let paper = color(theme_of(ui).paper);
    let bounds = PlotBounds::from_min_max(y_up([rect.left(), rect.bottom()]), y_up([rect.right(), rect.top()]));
    let bare_plot = egui_plot::Plot::new(("curves", kind, strip))
        .min_size(Vec2::splat(1.0))
        .width(rect.width())
        .height(rect.height())
        .show_axes(false)
        .show_grid(false)
        .show_background(false)
        .show_x(false)
        .show_y(false)
        .sense(Sense::hover())
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_boxed_zoom(false)
        .allow_double_click_reset(false);
    bare_plot.show(&mut ui.new_child(UiBuilder::new().max_rect(rect)), |plot| {
        plot.set_plot_bounds(bounds);
        for (points, stroke) in &drawing.curves {
            // A translucent line would darken wherever it runs over itself, as a cycle does.
            let ink = paper.blend(color(stroke.color));
            // egui's own dashes vanish on a finely sampled line, so each dash is a line here.
            for dash in dashes(points, *stroke) {
                let points: Vec<[f64; 2]> = dash.iter().copied().map(y_up).collect();
                plot.line(Line::new("", points).color(ink).width(stroke.width).allow_hover(false).allow_band(false));
            }
        }
    });
}

/// On screen y runs down, and in egui_plot it runs up.
fn y_up([x, y]: [f32; 2]) -> [f64; 2] {
    [f64::from(x), -f64::from(y)]
}
