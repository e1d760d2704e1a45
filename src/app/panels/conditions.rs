//! The theorems' conditions and the model's assumptions, with their numbers.

use egui::{Response, Ui};

use crate::analysis::{Checked, Simulation};
use crate::app::widgets::paint;
use crate::app::widgets::style::{NOTES, SMALL, theme_of};
use crate::base::Rich;
use crate::words::{assumption_role, mark};

pub(crate) fn theorems(ui: &mut Ui, simulation: &Simulation) {
    let model = &simulation.setup.model;

    let report = &simulation.report;
    let theme = theme_of(ui);
    if let Some(objection) = &report.objection() {
        paint::paragraph(ui, &(Rich::plain("No theorem applies: ") + objection + "."), NOTES, theme.undecided.text);
    }
    let is_silent = report.obstacle.is_none()
        && !report.verdicts.is_empty()
        && report.verdicts.iter().all(|verdict| verdict.fate.is_none());
    if is_silent {
        paint::paragraph(
            ui,
            &Rich::plain("No fate is proved here. A condition that fails does not rule its fate out."),
            NOTES,
            theme.ink,
        );
    }
    let mut explained = Vec::new();
    for (theorem, clauses) in model.theorems.iter().zip(&report.theorems) {
        // Where no theorem applies, one without conditions would still read as a fact.
        if report.obstacle.is_some() && clauses.is_empty() {
            continue;
        }
        paint::paragraph(ui, &Rich::plain(model.statement(theorem)), NOTES, theme.muted);
        for (stated, clause) in theorem.condition.iter().zip(clauses) {
            let mut comments = model.comments_on(stated);
            comments.retain(|comment| !explained.contains(comment));
            let detail = if comments.is_empty() { None } else { Some(Rich::plain(comments.join(" "))) };
            checked_item(ui, clause.holds, true, &clause.words(), detail);
            explained.extend(comments);
        }
    }
    let mut sides = report.theorems.iter().flatten().flat_map(|clause| clause.sides).flatten();
    if sides.any(|side| side.is_estimate()) {
        paint::paragraph(ui, &Rich::plain("≈ marks an estimate, as no exact value is known."), SMALL, theme.muted);
    }
}

pub(crate) fn assumptions(ui: &mut Ui, simulation: &Simulation) {
    let model = &simulation.setup.model;

    for (assumption, clauses) in model.assumptions.iter().zip(&simulation.report.assumptions) {
        let holds = Checked::all(clauses);
        let words = Rich::plain(format!("{} {}", assumption.name, assumption.words).trim());
        let reassurance = if assumption.required { "" } else { ". The verdict does not need it." };
        let detail = if holds == Some(true) { None } else { Some(Checked::telling(clauses) + reassurance) };
        checked_item(ui, holds, assumption.required, &words, detail).on_hover_ui(|ui| {
            ui.set_width(300.0);
            ui.label(assumption_role(assumption.required));
            paint::paragraph(ui, &Checked::telling(clauses), NOTES, theme_of(ui).muted);
        });
    }
}

/// A statement with a tick, a cross or a question mark, and perhaps a smaller line under it.
fn checked_item(ui: &mut Ui, holds: Option<bool>, matters: bool, words: &Rich, detail: Option<Rich>) -> Response {
    let theme = theme_of(ui);
    let (ink, spoken) = match holds {
        Some(true) => (theme.persists.text, "met"),
        Some(false) => (if matters { theme.alarm.text } else { theme.muted }, "not met"),
        None => (theme.undecided.text, "unknown"),
    };
    paint::list_item(ui, mark(holds), ink, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let response = paint::paragraph(ui, words, NOTES, theme.ink);
        paint::accessible_label(&response, &format!("{words}: {spoken}"));
        if let Some(detail) = &detail {
            paint::paragraph(ui, detail, SMALL, theme.muted);
        }
        response
    })
}
