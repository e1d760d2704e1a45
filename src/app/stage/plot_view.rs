//! One plot on screen: its curves through egui_plot, and zooming, panning and hovering.

use egui::{Id, Pos2, Rect, Response, Role, Sense, Ui, UiBuilder, WidgetInfo};
use egui_plot::{Line, PlotBounds};

use super::zoom::{Motion, Zoom};
use crate::app::widgets::paint::color;
use crate::app::widgets::style::theme_of;
use crate::app::widgets::{paint, style};
use crate::base::Rich;
use crate::figure::{Anchor, Drawing, Graphic, Plot, Stroke, Subject, Text, dashes, fonts};
use crate::scenario::PlotKind;

/// How far the wheel turns to zoom by a factor of e.
const WHEEL_PER_ZOOM: f64 = 260.0;

pub(crate) struct PlotView {
    pub kind: PlotKind,
    pub plot: Plot,
    pub drawing: Drawing,
    pub response: Response,
}

impl PlotView {
    pub fn show(
        ui: &mut Ui,
        rect: Rect,
        kind: PlotKind,
        subject: &Subject<'_>,
        zoom: &mut Zoom,
        motion: Motion,
        type_size: f32,
    ) -> Self {
        let seconds = f64::from(ui.input(|input| input.stable_dt));
        let plot = subject.plot(kind, &mut |plot: &mut Plot| {
            if zoom.settle(kind, [&mut plot.x, &mut plot.y], motion, seconds) {
                ui.ctx().request_repaint();
            }
        });
        let drawing = plot.draw(paint::from_egui(rect), theme_of(ui), type_size);
        paint::shapes(ui.painter(), &drawing.behind);
        draw_curves(ui, kind, &drawing);
        paint::shapes(ui.painter(), &drawing.in_front);
        let response = ui.interact(rect, Id::unique(("plot", kind)), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("Plot: {}", kind.title())));
        Self { kind, plot, drawing, response }
    }

    /// The pointer, while it rests inside the frame.
    pub fn hovered(&self) -> Option<Pos2> {
        self.response.hover_pos().filter(|pointer| !self.response.dragged() && self.drawing.frame.holds(pointer.into()))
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
        let wheel = |input: &egui::InputState| {
            (-f64::from(input.smooth_scroll_delta.y) / WHEEL_PER_ZOOM).exp() / f64::from(input.zoom_delta())
        };
        let (factor, grabbed) = ui.input(|input| (wheel(input), input.pointer.press_origin().unwrap_or(pointer)));
        let (now, before) = (drawing.shares(pointer.into()), drawing.shares((pointer - response.drag_delta()).into()));
        let in_y_margin = grabbed.x < drawing.frame.left;
        let moves = [!in_y_margin, in_y_margin || !kind.runs_in_time()];
        for index in (0..2).filter(|i| moves[*i] && (factor != 1.0 || now[*i] != before[*i])) {
            zoom.adjust(
                (*kind, index),
                &drawing.axes[index],
                [factor, now[index].clamp(0.0, 1.0), before[index] - now[index]],
                until,
            );
            ui.ctx().request_repaint();
        }
    }

    /// A dot on each of `points`, and beside the pointer a box of `lines`.
    pub fn read_out(
        &self,
        ui: &Ui,
        pointer: Pos2,
        points: &[([f64; 2], crate::figure::Color)],
        lines: Vec<(Rich, Rich, crate::figure::Color)>,
    ) {
        let (theme, size, frame) = (theme_of(ui), style::SMALL, self.drawing.frame);
        let dot = |(point, fill): &([f64; 2], _)| {
            self.drawing.pixel(*point).map(|centre| Graphic::Dot {
                centre,
                radius: 4.0,
                fill: *fill,
                edge: Some(Stroke::solid(theme.paper, 1.0)),
            })
        };
        let mut shapes: Vec<Graphic> = points.iter().filter_map(dot).collect();
        let names = lines.iter().map(|line| fonts::width(&line.0, size, false)).fold(0.0, f32::max);
        let values = lines.iter().map(|line| fonts::width(&line.1, size, false)).fold(3.5 * size, f32::max);
        let (pitch, width) = (1.35 * size, names + values + 2.2 * size);
        let height = lines.len() as f32 * pitch + size;
        let left = if pointer.x + 16.0 + width < frame.right { pointer.x + 16.0 } else { pointer.x - 16.0 - width };
        let rect =
            crate::figure::Rect::new([left, (pointer.y - 0.5 * height).min(frame.bottom - height)], [width, height]);
        shapes.push(Graphic::Box {
            rect,
            rounding: 5.0,
            fill: theme.paper.faded(0.95),
            edge: Some(Stroke::solid(theme.edge, 1.0)),
        });
        for (index, (name, value, ink)) in lines.into_iter().enumerate() {
            let y = rect.top + 0.5 * size + (index as f32 + 0.5) * pitch;
            shapes.push(Text::new(name, [rect.left + 0.7 * size, y], size, ink).into());
            shapes.push(Text::new(value, [rect.right - 0.7 * size, y], size, theme.ink).anchored(Anchor::End).into());
        }
        paint::shapes(&ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Tooltip, self.response.id)), &shapes);
    }
}

/// The curves are already clipped and in pixels, so egui_plot never meets a number that it cannot draw.
fn draw_curves(ui: &mut Ui, kind: PlotKind, drawing: &Drawing) {
    let (rect, paper) = (paint::to_egui(drawing.frame.grown(3.0)), color(theme_of(ui).paper));
    let bounds = PlotBounds::from_min_max(
        [rect.left(), -rect.bottom()].map(f64::from),
        [rect.right(), -rect.top()].map(f64::from),
    );
    let plot = egui_plot::Plot::new(("curves", kind))
        .min_size(egui::Vec2::splat(1.0))
        .width(rect.width())
        .height(rect.height());
    let plot =
        plot.show_axes(false).show_grid(false).show_background(false).show_x(false).show_y(false).sense(Sense::hover());
    let plot = plot
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_boxed_zoom(false)
        .allow_double_click_reset(false);
    plot.show(&mut ui.new_child(UiBuilder::new().max_rect(rect)), |plot| {
        plot.set_plot_bounds(bounds);
        for (points, stroke) in &drawing.curves {
            // A translucent line would darken wherever it runs over itself, as a cycle does.
            let ink = paper.blend(color(stroke.color));
            // egui's own dashes vanish on a finely sampled line, so each dash is a line here.
            for dash in dashes(points, *stroke) {
                let points: Vec<[f64; 2]> = dash.iter().map(|[x, y]| [f64::from(*x), -f64::from(*y)]).collect();
                plot.line(Line::new("", points).color(ink).width(stroke.width).allow_hover(false).allow_band(false));
            }
        }
    });
}
