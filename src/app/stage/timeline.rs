//! The time cursor that ties the plots together, with play and pause.

use egui::{Rangef, Rect, RichText, TextWrapMode, Ui, vec2};

use crate::app::widgets::inputs::quiet_button;
use crate::app::widgets::style::{self, theme_of};
use crate::app::widgets::{KNOB_RADIUS, Slider, paint};
use crate::base::Rich;
use crate::figure::{Subject, Text};

/// How long it takes to play the stretch that is in view.
const PLAY_SECONDS: f64 = 16.0;
/// A slower frame counts as this many seconds, so that the cursor does not leap after a stall.
const LONGEST_FRAME: f32 = 0.1;

#[derive(Default)]
pub(crate) struct Timeline {
    /// The cursor's time. `None` until the user has touched it.
    pub time: Option<f64>,
    is_playing: bool,
}

impl Timeline {
    pub fn toggle_play(&mut self) {
        self.is_playing = !self.is_playing;
    }

    /// Plays on by one frame, and keeps the cursor within the stretch that is in view.
    pub(super) fn advance(&mut self, ui: &Ui, [from, to]: [f64; 2]) {
        if self.is_playing {
            let now = self.time.filter(|t| (from..to).contains(t)).unwrap_or(from);
            let seconds = f64::from(ui.input(|input| input.stable_dt).min(LONGEST_FRAME));
            let next = now + (to - from) * seconds / PLAY_SECONDS;
            self.time = Some(next.min(to));
            self.is_playing = next < to;
            ui.ctx().request_repaint();
        }
        self.time = self.time.map(|t| t.clamp(from, to));
    }

    /// The track lies under `time_axis`, that of the plot above.
    pub(super) fn show(&mut self, ui: &mut Ui, rect: Rect, time_axis: Rangef, subject: &Subject<'_>) {
        self.play_button(ui, Rect::from_min_size(rect.min, vec2(38.0, rect.height())));

        let span @ [from, to] = subject.span;
        // Until the cursor is set, a profile is that of the end.
        let now = self.time.unwrap_or(if subject.model().space.is_some() { to } else { from });
        let slider =
            Slider { name: "time cursor", value: now, range: span, log: false, reset_value: None, colouring: None };
        if let Some(time) = slider.track(ui, Rect::from_x_y_ranges(time_axis.expand(KNOB_RADIUS), rect.y_range())) {
            self.time = Some(time);
            self.is_playing = false;
            ui.ctx().request_repaint();
        }

        let words = Rich::name("t") + " = " + &subject.time_in_words(subject.moment_at(now));
        let text = Text::new(words, [time_axis.max + 12.0, rect.center().y], style::SMALL, theme_of(ui).muted);
        paint::text(ui.painter(), &text.fitted(rect.right() - time_axis.max - 4.0, 0.7));
    }

    fn play_button(&mut self, ui: &mut Ui, rect: Rect) {
        let (sign, name) = if self.is_playing { ("❚❚", "Pause") } else { ("▶", "Play") };
        let button = quiet_button(RichText::new(sign)).small().wrap_mode(TextWrapMode::Extend);
        if ui.put(rect, button).accessible_name(name).on_hover_text(format!("{name} (Space)")).clicked() {
            self.toggle_play();
        }
    }
}
