//! Notes the scenario and the window's size for the next start, and keeps the first window within the screen.

use std::path::PathBuf;

use egui::{Context, Vec2, ViewportCommand, vec2};

use super::autosave::Autosave;
use crate::scenario::is_built_in;

/// What a title bar and a task bar may take of the screen, in points.
const ROOM_FOR_BARS: Vec2 = vec2(0.0, 80.0);

#[derive(Default)]
pub(crate) struct LastState {
    source: Option<PathBuf>,
    has_fitted_screen: bool,
}

impl LastState {
    /// `source` is the id or the file of the scenario on screen.
    pub fn note_scenario(&mut self, source: Option<PathBuf>, autosave: &mut Autosave) {
        let Some(source) = source.filter(|source| Some(source) != self.source.as_ref()) else {
            return;
        };
        self.source = Some(source.clone());
        let name = if is_built_in(&source) { Some(source) } else { std::path::absolute(source).ok() };

        // A name that is not Unicode cannot be written down.
        let name = name.filter(|name| name.to_str().is_some());
        autosave.change_preferences(move |preferences| preferences.last_scenario.clone_from(&name));
    }

    pub fn note_window(&mut self, context: &Context, autosave: &mut Autosave) {
        // egui's points grow with the zoom, and those of the system do not.
        let zoom = context.zoom_factor();
        let viewport = context.input(|input| input.viewport().clone());
        let size = (context.content_rect().size() * zoom).round();
        if !self.has_fitted_screen
            && let Some(screen) = viewport.monitor_size
        {
            self.has_fitted_screen = true;
            if (screen * zoom - ROOM_FOR_BARS - size).min_elem() < 0.0 {
                context.send_viewport_cmd(ViewportCommand::Maximized(true));
            }
        }
        if viewport.fullscreen == Some(true) || viewport.minimized == Some(true) {
            return;
        }

        let maximised = viewport.maximized == Some(true);
        let known = autosave.preferences();
        let window_size = if maximised { known.window_size } else { Some(size.into()) };
        if (window_size, maximised) != (known.window_size, known.maximised) {
            autosave.change_preferences(move |preferences| {
                preferences.window_size = window_size;
                preferences.maximised = maximised;
            });
        }
    }
}
