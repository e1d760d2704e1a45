//! The time cursor that ties the plots together, with play and pause.

use egui::{Rangef, Rect, RichText, Ui, vec2};

use crate::app::widgets::slider::Slider;
use crate::app::widgets::style::theme_of;
use crate::app::widgets::{paint, style};
use crate::base::Rich;
use crate::base::numbers::digits_apart;
use crate::figure::Text;

/// How long it takes to play the stretch that is in view.
const PLAY_SECONDS: f64 = 16.0;

#[derive(Default)]
pub(crate) struct Timeline {
    /// `None` until the user has touched it.
    pub time: Option<f64>,
    is_playing: bool,
}

impl Timeline {
    pub fn toggle(&mut self) {
        self.is_playing ^= true;
    }

    pub fn advance(&mut self, ui: &Ui, [from, to]: [f64; 2]) {
        if self.is_playing {
            let now = self.time.filter(|t| (from..to).contains(t)).unwrap_or(from);
            let next = now + (to - from) * f64::from(ui.input(|input| input.stable_dt).min(0.1)) / PLAY_SECONDS;
            (self.time, self.is_playing) = (Some(next.min(to)), next < to);
            ui.ctx().request_repaint();
        }
        self.time = self.time.map(|t| t.clamp(from, to));
    }

    /// Its track lies under `frame`, the time axis of the plot above.
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, frame: Rangef, span: [f64; 2]) {
        let (sign, name) = if self.is_playing { ("❚❚", "Pause") } else { ("▶", "Play") };
        let button = style::quiet_button(RichText::new(sign)).small().wrap_mode(egui::TextWrapMode::Extend);
        let place = Rect::from_min_size(rect.min, vec2(38.0, rect.height()));
        if ui.put(place, button).accessible_name(name).on_hover_text(format!("{name} (Space)")).clicked() {
            self.toggle();
        }
        let now = self.time.unwrap_or(span[0]);
        let slider = Slider { colouring: None, name: "time cursor", value: now, range: span, log: false, home: None };
        if let Some(time) = slider.track(ui, Rect::from_x_y_ranges(frame.expand(7.0), rect.y_range())) {
            (self.time, self.is_playing) = (Some(time), false);
            ui.ctx().request_repaint();
        }
        let digits = digits_apart(span[1], span[1] - 0.01 * (span[1] - span[0]), 3);
        let words = Rich::name("t") + " = " + &Rich::number(now, digits);
        let text = Text::new(words, [frame.max + 12.0, rect.center().y], style::SMALL, theme_of(ui).muted);
        paint::text(ui.painter(), &text.fitted(rect.right() - frame.max - 4.0, 0.7));
    }
}
