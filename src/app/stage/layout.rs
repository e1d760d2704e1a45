//! Decides what the stage shows of the results, and places the verdict and the plots.

use std::time::Instant;

use egui::{Rect, Ui, vec2};

use super::auto_range::AxisMotion;
use super::headers::PlotHeader;
use super::plot_view::PlotView;
use super::sketch::Sketch;
use super::timeline::Timeline;
use super::verdict::VerdictCard;
use super::zoom::Zoom;
use super::{axis_menus, gestures, hover, mark_meanings, run_status};
use crate::analysis::{Findings, Simulation};
use crate::app::state::{Command, Curtain, Edit, FADE_DELAY, LiveResults, presented_plots};
use crate::app::widgets::convert::{color, from_egui, to_egui};
use crate::app::widgets::style::theme_of;
use crate::figure::{HeldAxes, Subject, arrange};
use crate::scenario::{PlotKind, Scenario, View};

const LEAST_PLOT_WIDTH: f32 = 290.0;
const LEAST_HEIGHT_FOR_TWO_ROWS: f32 = 580.0;
const HEADER_HEIGHT: f32 = 24.0;
const TIMELINE_HEIGHT: f32 = 22.0;
/// The least room for the cursor's time, after its track.
const TIME_TEXT_WIDTH: f32 = 52.0;
/// The time cursor stands under the first of these that is shown.
const TIMELINE_PLOTS: [PlotKind; 4] = [PlotKind::Time, PlotKind::Heat, PlotKind::Profile, PlotKind::Cobweb];
const PLOT_GAP: f32 = 16.0;
const STALE_DIAGRAM_OPACITY: f32 = 0.45;
/// A smaller stage gets the brief verdict.
const LEAST_SIZE_FOR_FULL_VERDICT: egui::Vec2 = vec2(420.0, 400.0);

#[derive(Default)]
pub(crate) struct Stage {
    pub zoom: Zoom,
    pub timeline: Timeline,
    sketch: Sketch,
    is_why_open: bool,
    /// The plot that has the stage to itself.
    pub maximised: Option<PlotKind>,
    /// A scenario has been loaded, and the axes start afresh with its first picture.
    awaits_first_picture: bool,
    /// When the equilibria last fitted the sliders. They lag a frame behind in a drag.
    equilibria_fresh_at: Option<Instant>,
}

/// What the stage shows, beside the results.
pub(crate) struct StageInput<'a> {
    pub scenario: &'a Scenario,
    pub is_presenting: bool,
    pub curtain: Curtain,
    pub held: Option<HeldAxes<'a>>,
}

/// What the plots of one frame have in common.
struct PlotContext<'a> {
    subject: Subject<'a>,
    /// The scenario, if the picture is of its model.
    editable: Option<&'a Scenario>,
    type_size: f32,
    is_presenting: bool,
    /// The plots whose findings belong to earlier settings.
    stale_plots: Vec<PlotKind>,
    diagram_progress: Option<f32>,
}

impl Stage {
    pub fn start_afresh(&mut self) {
        *self = Self { awaits_first_picture: true, ..Self::default() };
    }

    pub fn show(&mut self, ui: &mut Ui, input: &StageInput<'_>, live: &mut LiveResults, commands: &mut Vec<Command>) {
        if self.awaits_first_picture && live.is_current() {
            self.zoom = Zoom::default();
            self.awaits_first_picture = false;
        }
        let is_escape_free =
            !egui::Popup::is_any_open(ui.ctx()) && ui.memory(|memory| memory.top_modal_layer().is_none());
        if is_escape_free && ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.maximised = None;
        }
        let plots_rect = match live.simulation().cloned() {
            Some(simulation) => self.show_simulation(ui, input, &simulation, live, commands),
            None => ui.max_rect(),
        };
        if (!live.is_current() && !live.is_faded()) || live.awaits_verdict() {
            ui.ctx().request_repaint_after(FADE_DELAY);
        }
        let below_headers = plots_rect.with_min_y(plots_rect.top() + HEADER_HEIGHT);
        run_status::show(ui, below_headers, live);
    }

    /// Returns the room that the verdict leaves to the plots.
    fn show_simulation(
        &mut self,
        ui: &mut Ui,
        input: &StageInput<'_>,
        simulation: &Simulation,
        live: &mut LiveResults,
        commands: &mut Vec<Command>,
    ) -> Rect {
        #[cfg(test)]
        crate::testing::panic_if_asked(&simulation.setup, "plots");
        let whole = ui.max_rect();
        // While another model's picture is still up, the new view and findings do not fit it.
        let editable = simulation.setup.model.is_same(&input.scenario.model).then_some(input.scenario);
        let view = editable.map_or_else(|| View::of(&simulation.setup.model), |scenario| scenario.view.clone());
        let span = self.zoom.span(&view, simulation.setup.settings.until);
        let detail = live.detail(span);
        self.timeline.advance(ui, span.map(|t| t.min(simulation.setup.settings.until)));
        let findings = editable.map(|scenario| self.findings_to_draw(scenario, live)).unwrap_or_default();
        let is_stale = |kind: &PlotKind| match editable {
            _ if *kind == PlotKind::Invasions => live.is_verdict_late(),
            Some(scenario) => kind.is_diagram() && !live.findings().has_fresh_diagram(scenario, *kind),
            None => kind.is_diagram(),
        };
        let mut context = PlotContext {
            subject: Subject {
                findings: &findings,
                simulation,
                detail: detail.as_deref(),
                view: &view,
                theme: theme_of(ui),
                span,
                cursor: None,
                held: input.held.filter(|_| editable.is_some()),
                revealed_until: revealed_until(input.curtain, span, simulation),
            },
            editable,
            type_size: type_size(whole),
            is_presenting: input.is_presenting,
            stale_plots: view.plots.iter().copied().filter(is_stale).collect(),
            diagram_progress: live.diagram_progress(),
        };

        context.subject.cursor = self.timeline.time.map(|t| context.subject.moment_at(t));
        let is_small = whole.height() < LEAST_SIZE_FOR_FULL_VERDICT.y || whole.width() < LEAST_SIZE_FOR_FULL_VERDICT.x;
        let card = VerdictCard {
            is_current: live.is_current(),
            is_verdict_late: live.is_verdict_late(),
            is_brief: input.is_presenting || is_small || self.maximised.is_some(),
            type_size: context.type_size,
        };
        let mut plots_rect = whole;
        ui.scope(|ui| {
            ui.multiply_opacity(live.opacity());
            let mut edits = Vec::new();
            plots_rect.min.y += card.show(ui, whole, &context.subject, &mut self.is_why_open, &mut edits);
            edits.extend(self.show_plots(ui, plots_rect, &context));
            if editable.is_some() {
                commands.extend(edits.into_iter().map(Command::Edit));
            }
        });
        plots_rect
    }

    /// The latest findings. Equilibria and basins of other values are not marked, while a diagram of them only fades.
    fn findings_to_draw(&mut self, scenario: &Scenario, live: &LiveResults) -> Findings {
        let mut findings = live.findings().latest().clone();
        if live.findings().has_fresh_equilibria(scenario) {
            self.equilibria_fresh_at = Some(Instant::now());
        }
        if self.equilibria_fresh_at.is_none_or(|then| then.elapsed() > FADE_DELAY) || live.fault().is_some() {
            findings.equilibria = None;
        }
        if !live.findings().has_fresh_basins(scenario) {
            findings.basins = None;
        }
        findings
    }

    /// Returns the edits that the user has made in the plots.
    fn show_plots(&mut self, ui: &mut Ui, rect: Rect, context: &PlotContext<'_>) -> Vec<Edit> {
        let setup = &context.subject.simulation.setup;
        let mut plots = context.subject.view.shown_plots(&setup.model, &setup.settings);
        if context.is_presenting
            && let Some(scenario) = context.editable
        {
            plots = presented_plots(scenario);
        }
        if let Some(maximised) = self.maximised.filter(|kind| plots.contains(kind)) {
            plots = vec![maximised];
        } else {
            self.maximised = None;
        }
        // On a low stage, a second row would leave both too flat.
        let fits_in_a_row =
            rect.width() >= LEAST_PLOT_WIDTH * plots.len() as f32 && rect.height() < LEAST_HEIGHT_FOR_TWO_ROWS;
        let columns = fits_in_a_row.then_some(plots.len());
        let mut edits = Vec::new();
        for (&kind, place) in plots.iter().zip(arrange(&plots, from_egui(rect), columns, PLOT_GAP)) {
            self.show_plot(ui, to_egui(place), kind, &plots, context, &mut edits);
        }
        edits
    }

    fn show_plot(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        kind: PlotKind,
        plots: &[PlotKind],
        context: &PlotContext<'_>,
        edits: &mut Vec<Edit>,
    ) {
        let subject = &context.subject;
        let is_last = plots.last() == Some(&kind);
        let has_timeline = TIMELINE_PLOTS.into_iter().find(|kind| plots.contains(kind)) == Some(kind);
        let footer_height = if has_timeline { TIMELINE_HEIGHT + 3.0 } else { 0.0 };
        let (rect, footer) = rect.split_top_bottom_at_y(rect.bottom() - footer_height);
        let (header, body) = rect.split_top_bottom_at_y(rect.top() + HEADER_HEIGHT);
        PlotHeader { kind, subject, offers_another: is_last && !context.is_presenting && self.maximised.is_none() }
            .show(ui, header, &mut self.zoom, &mut self.maximised, &mut self.sketch, edits);

        let motion = axis_motion(ui, kind, subject.simulation);
        let opacity = ui.opacity();
        if context.stale_plots.contains(&kind) {
            ui.set_opacity(STALE_DIAGRAM_OPACITY * opacity);
        }
        let view = PlotView::show(ui, body, kind, subject, &mut self.zoom, motion, context.type_size);
        ui.set_opacity(opacity);
        if kind.is_diagram()
            && let Some(share) = context.diagram_progress
        {
            let bar = Rect::from_min_size(body.min - vec2(0.0, 1.0), vec2(share * body.width(), 2.0));
            ui.painter().rect_filled(bar, 1.0, color(subject.theme.accent));
        }

        if view.plot.has_axes && !kind.is_diagram() {
            view.navigate(ui, &mut self.zoom, subject.simulation.setup.settings.until);
        }
        axis_menus::show(ui, &view, subject, &mut self.zoom, edits);
        gestures::respond(ui, &view, subject, context.editable, &mut self.timeline, &mut self.sketch, edits);
        let is_mark_explained = mark_meanings::show(ui, &view, subject.model());
        if !is_mark_explained && let Some(readout) = hover::readout(&view, subject) {
            readout.show(ui, &view);
        }
        if has_timeline {
            let timeline = footer.with_max_y(footer.top() + TIMELINE_HEIGHT);
            if subject.revealed_until.is_none() {
                let mut track = to_egui(view.drawing.frame).x_range();
                track.max = track.max.min(timeline.right() - TIME_TEXT_WIDTH);
                self.timeline.show(ui, timeline, track, subject);
            }
        }
    }
}

fn revealed_until(curtain: Curtain, [from, to]: [f64; 2], simulation: &Simulation) -> Option<f64> {
    match curtain {
        Curtain::Open => None,
        Curtain::Closed => Some(from),
        Curtain::Opening(share) => Some(from + share * (to.min(simulation.setup.settings.until) - from)),
    }
}

/// The type grows a little with the stage.
fn type_size(stage: Rect) -> f32 {
    (stage.height() / 42.0).min(stage.width() / 56.0).clamp(12.5, 14.0)
}

fn axis_motion(ui: &Ui, kind: PlotKind, simulation: &Simulation) -> AxisMotion {
    if gestures::is_dragging_start(ui, kind) {
        AxisMotion::Frozen
    } else if ui.input(|input| input.pointer.any_down()) || simulation.ending.is_none() {
        AxisMotion::GrowOnly
    } else {
        AxisMotion::Free
    }
}
