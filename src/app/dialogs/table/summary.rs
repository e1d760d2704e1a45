//! What is drawn of the table, and all that was left out or taken for granted.

use std::sync::Arc;
use std::thread;

use crossbeam_channel::Receiver;
use egui::Ui;

use crate::app::widgets::convert::color;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, theme_of};
use crate::base::{capitalised, listed};
use crate::data::{Overlay, points_of, remarks_on};
use crate::model::Model;
use crate::scenario::Scenario;

/// It takes a pass over every row, so it is written on a thread of its own.
struct Summary {
    /// "21 points of prey x", for each variable that has any.
    drawn: Vec<String>,
    remarks: Vec<String>,
}

impl Summary {
    fn of(overlay: &Overlay, model: &Model, until: f64) -> Self {
        let mut drawn = Vec::new();
        for series in &model.series {
            let all_counts = overlay.counts_of(&series.name);
            let count: usize = all_counts.iter().map(|counts| points_of(overlay, counts).count()).sum();
            if count > 0 {
                let noun = if count == 1 { "point" } else { "points" };
                drawn.push(format!("{count} {noun} of {}", series.heading().unstyled()));
            }
        }
        let on_overlay = remarks_on(overlay, model, until).into_iter().map(|remark| remark.words);
        let remarks = overlay.table.remarks.iter().cloned().chain(on_overlay);
        Self { drawn, remarks: remarks.map(|remark| capitalised(&with_quotation_marks(&remark))).collect() }
    }
}

/// `name` becomes “name”.
fn with_quotation_marks(text: &str) -> String {
    let mut marks = ['“', '”'].into_iter().cycle();
    text.chars().map(|c| if c == '`' { marks.next().unwrap_or(c) } else { c }).collect()
}

#[derive(Default)]
pub(super) struct SummaryView {
    /// The overlay that the newest summary was asked for.
    asked: Option<Overlay>,
    awaited: Option<Receiver<Summary>>,
    summary: Option<Summary>,
}

impl SummaryView {
    pub fn show(&mut self, ui: &mut Ui, scenario: &Scenario) {
        self.follow(ui, scenario);
        let Some(Summary { drawn, remarks }) = &self.summary else {
            return;
        };
        // A summary of older choices is dimmed.
        ui.add_enabled_ui(self.awaited.is_none(), |ui| {
            let theme = theme_of(ui);
            if drawn.is_empty() {
                let words = "Nothing is drawn. Choose above what each column counts.";
                ui.label(style::bold(words).color(color(theme.alarm.text)));
            } else {
                let drawn: Vec<&str> = drawn.iter().map(String::as_str).collect();
                ui.label(style::bold(capitalised(&listed(&drawn))));
            }
            for remark in remarks {
                paint::list_item(ui, "•", theme.muted, |ui| ui.label(remark));
            }
        });
    }

    /// Asks for a new summary if the overlay has changed, and takes one that has arrived.
    fn follow(&mut self, ui: &Ui, scenario: &Scenario) {
        if let Some(overlay) = scenario.view.data.as_ref().filter(|overlay| self.asked.as_ref() != Some(overlay)) {
            let (sender, receiver) = crossbeam_channel::bounded(1);
            self.asked = Some(overlay.clone());
            self.awaited = Some(receiver);
            let overlay = overlay.clone();
            let model = Arc::clone(&scenario.model);
            let until = scenario.settings.until;
            let context = ui.ctx().clone();
            thread::spawn(move || {
                if sender.send(Summary::of(&overlay, &model, until)).is_ok() {
                    context.request_repaint();
                }
            });
        }
        if let Some(summary) = self.awaited.as_ref().and_then(|receiver| receiver.try_recv().ok()) {
            self.summary = Some(summary);
            self.awaited = None;
        }
    }
}
