//! What happens in each frame: answers come in, the window is shown, commands are applied, and services follow.

use std::io::Write;
use std::time::Instant;

use egui::{Ui, ViewportCommand};

use super::panels::{controls, shortcuts};
use super::state::{CloseAction, Command, Curtain, Edit, Notice, TransitionFrame, presented_sliders, slider_sweeps};
use super::window::App;
use crate::analysis::Questions;
use crate::model::Sweep;

impl eframe::App for App {
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        self.live.receive();
        if let Some(fault) = self.live.take_panic() {
            self.notice = Some(Notice::Failed(fault));
        }
        let answers: Vec<Command> = self.inbox.try_iter().collect();
        for command in answers {
            self.apply(context, command);
        }
        if context.input(|input| input.viewport().close_requested()) && !self.is_closing {
            // There may be a question about unsaved work, and it must be seen.
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            context.send_viewport_cmd(ViewportCommand::Minimized(false));
            self.apply(context, Command::Close(CloseAction::Quit));
        }
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut eframe::Frame) {
        let began = Instant::now();
        let mut commands = Vec::new();
        if let Some(open) = shortcuts::dropped_file(ui) {
            commands.push(open);
        }
        if self.dialog.is_none() {
            shortcuts::consume_keys(ui, self.is_presenting, &mut commands);
        }
        self.zoom_to_fit(ui.ctx());
        self.advance_transition(ui.ctx());
        self.advance_reveal(ui.ctx());
        self.lesson_survey.update(&self.document);
        self.show(ui, &mut commands);

        // Edits are meant for the scenario that was on screen, so they go before a load or an undo.
        commands.sort_by_key(|command| !matches!(command, Command::Edit(_)));
        for command in commands {
            self.apply(ui.ctx(), command);
        }
        self.follow_up(ui);
        self.log_frame_time(began, frame);
    }
}

impl App {
    fn advance_transition(&mut self, context: &egui::Context) {
        // The transition is taken out for the edit, which would otherwise interrupt it.
        let Some(mut transition) = self.transition.take() else {
            return;
        };
        let TransitionFrame { settings, has_arrived } = transition.at(context.input(|input| input.time));
        self.apply(context, Edit::Settings(settings).into());
        if !has_arrived {
            self.transition = Some(transition);
        }
    }

    /// The curves are drawn only once the sliders have arrived, and the run is there.
    fn advance_reveal(&mut self, context: &egui::Context) {
        let has_run = self.live.finished().is_some() || self.live.fault().is_some();
        if matches!(self.progress.curtain, Curtain::Opening(_)) && self.transition.is_none() && has_run {
            self.progress.advance(f64::from(context.input(|input| input.stable_dt)));
            context.request_repaint();
        }
    }

    /// Brings the undo steps, the services and the title up to date with the frame's commands.
    fn follow_up(&mut self, ui: &Ui) {
        self.end_gesture_if_idle(ui);
        if self.transition.is_none() {
            self.progress.follow(&self.document);
        }
        let scenario = self.document.scenario();
        let starts = if self.shows_controls && !self.is_presenting {
            controls::starts_in_sight(ui.ctx(), &self.document)
        } else {
            Vec::new()
        };
        let plots = scenario.shown_plots();
        let outcomes = self.live.findings().fresh_fates(scenario).and_then(|fates| fates.outcomes.as_ref());
        let has_basins = outcomes.is_some_and(|outcomes| outcomes.count() > 1);
        let frame = if has_basins { self.stage.zoom.phase_frame() } else { [0.0; 2] };
        self.live.request_survey(
            scenario,
            Questions { tracks: self.visible_tracks(ui.ctx()), starts, frame, ..scenario.questions(&plots) },
        );
        self.notice_timer.update(ui.ctx(), &mut self.notice);
        self.font_search.update(ui.ctx());
        self.draft_parser.update(scenario);
        if scenario.draft.is_none() {
            self.editor.clear_fault();
        }
        self.file_watcher.watch(self.document.model_file());
        self.last_state.note_scenario(self.document.source(), &mut self.autosave);
        if !self.is_presenting {
            self.last_state.note_window(ui.ctx(), &mut self.autosave);
        }

        // Values on the way to a step are no work, and a window that is closing has given its work up.
        if self.transition.is_none() && !self.is_closing {
            let is_unsaved = self.document.is_unsaved();
            self.autosave.set_unsaved_work(is_unsaved.then(|| self.document.for_saving()));
            self.update_title(ui, is_unsaved);
        }
    }

    /// A drag, a spell of typing in one box, or a transition is one step to undo.
    fn end_gesture_if_idle(&mut self, ui: &Ui) {
        let focused = ui.memory(|memory| memory.focused());
        let is_still_typing = focused == self.last_focused && ui.ctx().text_edit_focused();
        self.last_focused = focused;
        let is_dragging = ui.input(|input| input.pointer.any_down());
        if !is_dragging && !is_still_typing && self.transition.is_none() {
            self.document.end_gesture();
        }
    }

    /// The sliders on screen, whose tracks are worth colouring.
    fn visible_tracks(&self, context: &egui::Context) -> Vec<Sweep> {
        if self.is_presenting {
            let presented = presented_sliders(&self.document);
            slider_sweeps(&self.document).into_iter().filter(|sweep| presented.contains(&sweep.dial)).collect()
        } else if self.shows_controls {
            controls::sweeps_in_sight(context, &self.document)
        } else {
            Vec::new()
        }
    }

    fn update_title(&mut self, ui: &Ui, is_unsaved: bool) {
        let mark = if is_unsaved { "• " } else { "" };
        let file = self.document.path().and_then(|path| Some(format!("{} – ", path.file_name()?.display())));
        let title = format!("{mark}{}{} – trophic", file.unwrap_or_default(), self.caption());
        if title != self.window_title {
            ui.send_viewport_cmd(ViewportCommand::Title(title.replace(char::is_control, " ")));
            self.window_title = title;
        }
    }

    fn log_frame_time(&mut self, began: Instant, frame: &eframe::Frame) {
        if let Some(log) = &mut self.frame_log {
            let own_milliseconds = 1e3 * began.elapsed().as_secs_f32();
            let eframe_milliseconds = 1e3 * frame.info().cpu_usage.unwrap_or(0.0);
            writeln!(log, "{own_milliseconds:.3} {eframe_milliseconds:.3}").ok();
        }
    }
}
