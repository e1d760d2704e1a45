//! The middle of the window: the verdict, and the plots under it.

mod banner;
mod headers;
pub(super) mod plot_view;
mod pointer;
pub(super) mod timeline;
pub(super) mod zoom;

use std::sync::Arc;
use std::time::Instant;

use egui::{Id, Rect, Sense, Ui, vec2};

use super::Notice;
use super::services::files::ExportTask;
use super::state::command::Command;
use super::state::live_results::{GRACE, LiveResults};
use super::widgets::paint;
use super::widgets::style::theme_of;
use crate::analysis::Findings;
use crate::figure::{Subject, arrange};
use crate::scenario::{PlotKind, Scenario};
use crate::words::Card;
use plot_view::PlotView;
use timeline::Timeline;
use zoom::{Motion, Zoom};

const HEADER: f32 = 22.0;
const TIMELINE: f32 = 22.0;

#[derive(Default)]
pub(crate) struct Stage {
    pub zoom: Zoom,
    pub timeline: Timeline,
    /// The axes start afresh with the next picture that is current.
    is_new: bool,
    is_third_stale: bool,
    /// When the equilibria last fitted the sliders. They lag a frame behind in a drag.
    equilibria_seen: Option<Instant>,
    progress: Option<f32>,
    /// The plots, while they are presented.
    pub presented: Option<Vec<PlotKind>>,
}

impl Stage {
    pub fn start_afresh(&mut self) {
        *self = Self { is_new: true, ..Self::default() };
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        scenario: &Scenario,
        live: &mut LiveResults,
        news: (Option<&Notice>, Vec<Arc<ExportTask>>),
        commands: &mut Vec<Command>,
    ) {
        let whole = ui.max_rect();
        if self.is_new && live.is_current() {
            (self.zoom, self.is_new) = (Zoom::default(), false);
        }
        let mut below_card = whole;
        if let Some(simulation) = live.simulation().cloned() {
            #[cfg(test)]
            crate::testing::panic_if_asked(&simulation.setup, "plots");
            let span = self.zoom.span(simulation.setup.settings.until);
            let detail = live.detail(span);
            self.timeline.advance(ui, span);
            // While another model's picture is still up, the new view does not fit it.
            let fits = simulation.setup.model.is_same(&scenario.model);
            let view = if fits { scenario.view.clone() } else { crate::scenario::View::of(&simulation.setup.model) };
            // Equilibria of other values are not marked, and a diagram of them fades.
            let is_fresh = |kind| fits && live.survey.is_fresh(scenario, kind);
            let mut findings = if fits { live.survey.findings().clone() } else { Findings::default() };
            self.is_third_stale = matches!(view.third, PlotKind::Map | PlotKind::LongRun) && !is_fresh(view.third);
            if is_fresh(PlotKind::Roots) {
                self.equilibria_seen = Some(Instant::now());
            }
            if self.equilibria_seen.is_none_or(|seen| seen.elapsed() > GRACE) || live.fault().is_some() {
                findings.equilibria = None;
            }
            self.progress = live.survey.progress;
            let subject = Subject {
                findings: &findings,
                simulation: &simulation,
                detail: detail.as_deref(),
                view: &view,
                theme: theme_of(ui),
                span,
                cursor: self.timeline.time,
            };
            let type_size = (whole.height() / 54.0).min(whole.width() / 56.0).clamp(12.5, 14.0);
            let is_brief = self.presented.is_some() || whole.height() < 480.0 || whole.width() < 420.0;
            ui.scope(|ui| {
                ui.multiply_opacity(live.opacity());
                below_card.min.y += show_card(ui, whole, &subject, live.is_current(), is_brief, type_size);
                self.show_plots(ui, below_card, &subject, fits.then_some(scenario), type_size, commands);
            });
        }
        if !live.is_current() && live.opacity() == 1.0 {
            ui.ctx().request_repaint_after(GRACE);
        }
        banner::show(ui, below_card.with_min_y(below_card.top() + HEADER), live, news, commands);
    }

    /// `editable` is the scenario, if the picture is of its model.
    fn show_plots(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        subject: &Subject<'_>,
        editable: Option<&Scenario>,
        type_size: f32,
        commands: &mut Vec<Command>,
    ) {
        let all = subject.view.plots(&subject.simulation.setup.model);
        let third = all[all.len() - 1];
        let (plots, columns) = match self.presented.clone().filter(|_| editable.is_some()) {
            Some(plots) => (plots.clone(), plots.len()),
            None => (all.clone(), all.len() - 1),
        };
        let places = plots.iter().copied().zip(arrange(&plots, paint::from_egui(rect), Some(columns), 16.0));
        let is_busy = ui.input(|input| input.pointer.any_down()) || subject.simulation.ending.is_none();
        let mut changes = Vec::new();
        for (kind, place) in places {
            let place = paint::to_egui(place);
            let (place, timeline) =
                place.split_top_bottom_at_y(place.bottom() - if kind == PlotKind::Time { TIMELINE + 3.0 } else { 0.0 });
            let timeline = timeline.with_max_y(timeline.top() + TIMELINE);
            let (header, body) = place.split_top_bottom_at_y(place.top() + HEADER);
            headers::show(ui, header, kind, subject, self, &mut changes);
            let motion = match kind {
                PlotKind::Phase if ui.ctx().is_being_dragged(pointer::start_handle()) => Motion::Frozen,
                _ if is_busy => Motion::GrowOnly,
                _ => Motion::Free,
            };
            let opacity = ui.opacity();
            if kind == third && self.is_third_stale {
                ui.set_opacity(0.45 * opacity);
            }
            let view = PlotView::show(ui, body, kind, subject, &mut self.zoom, motion, type_size);
            ui.set_opacity(opacity);
            if let Some(share) = self.progress.filter(|_| kind == third) {
                ui.painter().rect_filled(
                    Rect::from_min_size(body.min - vec2(0.0, 1.0), vec2(share * body.width(), 2.0)),
                    1.0,
                    paint::color(subject.theme.accent),
                );
            }
            if view.plot.has_axes && !kind.is_diagram() {
                view.navigate(ui, &mut self.zoom, subject.simulation.setup.settings.until);
            }
            pointer::respond(ui, &view, subject, editable, &mut self.timeline, &mut changes);
            if kind == PlotKind::Time {
                self.timeline.show(ui, timeline, paint::to_egui(view.drawing.frame).x_range(), subject.span);
            }
        }
        commands.extend(changes.into_iter().filter(|_| editable.is_some()).map(Command::from));
    }
}

/// Returns the height that it takes.
fn show_card(ui: &Ui, rect: Rect, subject: &Subject<'_>, is_current: bool, is_brief: bool, type_size: f32) -> f32 {
    let Some(card) = Card::of(subject.simulation) else {
        return 0.0;
    };
    let draw = if is_brief { Card::draw_briefly } else { Card::draw };
    let (shapes, height) = draw(&card, rect.min.into(), rect.width(), subject.theme, type_size);
    paint::shapes(ui.painter(), &shapes);
    let response =
        ui.interact(Rect::from_min_size(rect.min, vec2(rect.width(), height)), Id::unique("verdict"), Sense::hover());
    let opening = if is_current { "Verdict" } else { "Verdict for earlier settings" };
    paint::name(&response, &format!("{opening}: {}. {}", card.headline, card.lines().join(". ")));
    height + 6.0
}
