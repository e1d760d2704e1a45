//! Divides the window among the panels and the stage, and lends each the state that it shows.

use std::sync::LazyLock;

use egui::{CentralPanel, Frame, Margin, Panel, Ui, Vec2, vec2};

use super::panels::notices::{self, Status};
use super::panels::{LessonBar, PresentationBar, TopBar, controls, legend};
use super::stage::StageInput;
use super::state::{Command, FindingsCache};
use super::widgets::containers::scrolling;
use super::widgets::convert::color;
use super::widgets::paint;
use super::window::App;
use crate::figure::{Color, HeldAxes};
use crate::worker::guarded;

/// The least size of the window, in points.
pub(super) const SMALLEST_WINDOW: Vec2 = vec2(720.0, 480.0);
/// A larger window is magnified until it is this small, as it is likely to be seen from afar.
const COMFORTABLE_WINDOW: Vec2 = vec2(1500.0, 840.0);
const MOST_AUTOMATIC_ZOOM: f32 = 2.5;
/// A presentation is magnified until it is this small.
const PRESENTATION_WINDOW: Vec2 = vec2(800.0, 450.0);
const LEAST_ZOOM: f32 = 0.5;
/// The drawer is open at first in a window that is this wide.
const LEAST_WIDTH_FOR_OPEN_DRAWER: f32 = 1480.0;
/// In a narrower window, the sliders make way for the drawer.
const LEAST_WIDTH_FOR_BOTH_PANELS: f32 = 960.0;
/// The share of a presentation that its equations take.
const PRESENTED_EQUATIONS_SHARE: f32 = 0.25;
/// The editor opens at this share of the window, and can be dragged wider until the stage has only its least width.
const EDITOR_SHARE: f32 = 0.33;
const LEAST_STAGE_WIDTH: f32 = 200.0;
const LEAST_EDITOR_WIDTH: f32 = 300.0;
/// Where there is no room for both least widths, the editor gives way, down to this.
const CRAMPED_EDITOR_WIDTH: f32 = 200.0;

/// The drawer takes this share of the window, within widths at which its lines read well.
const DRAWER_SHARE: f32 = 0.22;
const LEAST_DRAWER_WIDTH: f32 = 290.0;
const MOST_DRAWER_WIDTH: f32 = 400.0;

impl App {
    pub(super) fn zoom_to_fit(&self, context: &egui::Context) {
        let size = context.content_rect().size() * context.zoom_factor();
        let zoom = if self.is_presenting {
            largest_zoom(size, PRESENTATION_WINDOW)
        } else {
            let automatic = largest_zoom(size, COMFORTABLE_WINDOW).clamp(1.0, MOST_AUTOMATIC_ZOOM);
            let most = largest_zoom(size, SMALLEST_WINDOW).max(1.0);
            (automatic * self.autosave.preferences().text_zoom).min(most)
        };
        context.set_zoom_factor(zoom.max(LEAST_ZOOM));
    }

    pub(super) fn show(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        if self.is_presenting {
            self.show_presentation_bar(ui, commands);
            self.show_presented_equations(ui);
        } else {
            self.show_panels(ui, commands);
        }
        self.show_notices(ui, commands);
        self.show_stage(ui, commands);
        if let Some(dialog) = &mut self.dialog {
            dialog.show(ui, self.document.scenario(), commands);
        }
    }

    /// While a class is asked first there are none, as the tracks' colours would give the answer away.
    fn findings_on_tracks(&self) -> &FindingsCache {
        static NOTHING: LazyLock<FindingsCache> = LazyLock::new(FindingsCache::default);
        if self.progress.is_hidden() { &NOTHING } else { self.live.findings() }
    }

    fn show_presentation_bar(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let findings = self.findings_on_tracks();
        let bar = PresentationBar { document: &self.document, findings, progress: &self.progress };
        let panel = Panel::bottom("presentation").resizable(false).exact_size(PresentationBar::HEIGHT);
        panel.frame(filled(self.theme().panel, 14, 6)).show(ui, |ui| bar.show(ui, commands));
    }

    fn show_presented_equations(&mut self, ui: &mut Ui) {
        let scenario = self.document.scenario();
        if scenario.view.presented_equations {
            let width = (PRESENTED_EQUATIONS_SHARE * ui.available_width()).round();
            let panel = Panel::right("presented equations").resizable(false).exact_size(width);
            panel
                .frame(filled(self.theme().paper, 0, 0))
                .show(ui, |ui| scrolling(ui, |ui| self.drawer.show_equations(ui, &scenario.model)));
        }
    }

    pub(super) fn is_drawer_open(&self, context: &egui::Context) -> bool {
        let is_wanted = self.shows_drawer.unwrap_or(context.content_rect().width() >= LEAST_WIDTH_FOR_OPEN_DRAWER);
        (is_wanted || self.drawer.is_writing) && !self.editor.is_open && self.stage.maximised.is_none()
    }

    fn show_panels(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let window_width = ui.available_width();
        let is_drawer_open = self.is_drawer_open(ui.ctx());
        let has_room_for_controls =
            !is_drawer_open || self.drawer.is_writing || window_width >= LEAST_WIDTH_FOR_BOTH_PANELS;
        self.show_top_bar(ui, commands);
        let hovered_parameter =
            if self.shows_controls && has_room_for_controls { self.show_controls(ui, commands) } else { None };
        if self.editor.is_open {
            self.show_editor(ui, window_width, commands);
        } else if is_drawer_open {
            self.show_drawer(ui, window_width, hovered_parameter, commands);
        }

        let has_lesson = !self.document.scenario().lesson.is_empty() || self.progress.asks_always;
        if has_lesson && self.stage.maximised.is_none() {
            self.show_lesson_bar(ui, commands);
        }
    }

    fn show_lesson_bar(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let frame = filled(self.theme().panel, 14, 6);
        let margins = frame.total_margin().sum();
        let bar = LessonBar { document: &self.document, progress: &self.progress };
        let height = (bar.height(ui.available_width() - margins.x) + margins.y).ceil();
        Panel::bottom("lesson bar")
            .resizable(false)
            .exact_size(height)
            .frame(frame)
            .show(ui, |ui| bar.show(ui, commands));
    }

    fn show_top_bar(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let exports = self.files.exports();
        let bar = TopBar {
            status: Status::of(self.notice.as_ref(), &exports),
            document: &self.document,
            recent_files: &self.autosave.preferences().recent,
            caption: &self.caption(),
            shows_drawer: self.is_drawer_open(ui.ctx()) && !self.drawer.is_writing,
        };
        Panel::top("top bar").frame(filled(self.theme().paper, 10, 7)).show(ui, |ui| bar.show(ui, commands));
    }

    /// Returns the parameter whose sliders are pointed at or held.
    fn show_controls(&self, ui: &mut Ui, commands: &mut Vec<Command>) -> Option<usize> {
        let fill = self.theme().panel;
        let scenario = self.document.scenario();
        let findings = self.findings_on_tracks();
        let panel = Panel::left("controls").resizable(false).exact_size(controls::width(ui));
        let shown = panel.frame(filled(fill, 0, 0)).show(ui, |ui| {
            if !scenario.model.populations.is_empty() {
                Panel::bottom("legend")
                    .frame(filled(fill, 14, 5))
                    .show(ui, |ui| legend::show(ui, scenario, findings, commands));
            }
            scrolling(ui, |ui| controls::show(ui, &self.document, findings, commands))
        });
        shown.inner
    }

    fn show_editor(&mut self, ui: &mut Ui, window_width: f32, commands: &mut Vec<Command>) {
        let widest = (ui.available_width() - LEAST_STAGE_WIDTH).max(CRAMPED_EDITOR_WIDTH);
        let narrowest = widest.min(LEAST_EDITOR_WIDTH);
        let panel = Panel::right("editor").default_size(EDITOR_SHARE * window_width).size_range(narrowest..=widest);
        panel
            .frame(filled(self.theme().panel, 10, 8))
            .show(ui, |ui| self.editor.show(ui, self.document.scenario(), commands));
    }

    fn show_drawer(&mut self, ui: &mut Ui, window_width: f32, highlighted: Option<usize>, commands: &mut Vec<Command>) {
        let width = (DRAWER_SHARE * window_width).clamp(LEAST_DRAWER_WIDTH, MOST_DRAWER_WIDTH).round();
        let panel = Panel::right("notes").resizable(false).exact_size(width);
        panel.frame(filled(self.theme().panel, 0, 0)).show(ui, |ui| {
            let live = Some(&self.live).filter(|_| !self.progress.is_hidden());
            scrolling(ui, |ui| self.drawer.show(ui, &self.document, live, highlighted, commands));
        });
    }

    fn show_notices(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        if self.is_presenting
            && let Some(status) = Status::of(self.notice.as_ref(), &self.files.exports())
        {
            status.show_as_strip(ui);
        }
        if let Some(notice) = &self.notice {
            notices::lasting_notice(ui, notice, commands);
        }
        notices::run_fault(ui, &self.live);
    }

    fn show_stage(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let frame = filled(self.theme().paper, 14, if self.is_presenting { 6 } else { 8 });
        let input = StageInput {
            scenario: self.document.scenario(),
            is_presenting: self.is_presenting,
            curtain: self.progress.curtain,
            held: self.lesson_survey.axes().map(|lesson| HeldAxes {
                lesson,
                is_in_lesson: self.transition.is_some() || lesson.settings.contains(&self.document.scenario().settings),
            }),
        };
        CentralPanel::default().frame(frame).show(ui, |ui| {
            // Laying plots out is a computation too. If it breaks, the menus must still work.
            let shown = guarded(|| {
                self.stage.show(ui, &input, &mut self.live, commands);
                Ok(())
            });
            if let Err(fault) = shown {
                paint::fault(ui, &fault);
            }
        });
    }
}

/// The largest zoom, in twentieths, at which a window of `size` still measures `least`.
fn largest_zoom(size: Vec2, least: Vec2) -> f32 {
    // The hundredth keeps rounding from costing an exact fit a whole step.
    ((size / least).min_elem() * 20.0 + 0.01).floor() / 20.0
}

fn filled(fill: Color, margin_x: i8, margin_y: i8) -> Frame {
    Frame::new().fill(color(fill)).inner_margin(Margin::symmetric(margin_x, margin_y))
}
