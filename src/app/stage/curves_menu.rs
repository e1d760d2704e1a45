//! The menu above a plot that says which curves it draws.

use egui::{Checkbox, Popup, PopupCloseBehavior, Ui};

use crate::analysis::named_terms;
use crate::app::widgets::containers::scrolling_menu;
use crate::app::widgets::inputs::muted_button;
use crate::model::Model;
use crate::scenario::{PlotKind, View};

/// Shows nothing where there is nothing to choose.
pub(super) fn show(ui: &mut Ui, kind: PlotKind, model: &Model, view: &mut View) {
    let variables = model.variables().len();
    let series: Vec<usize> = match kind {
        PlotKind::Time | PlotKind::LongRun if variables > 1 || !view.hidden.is_empty() => (0..variables).collect(),
        PlotKind::Growth => named_terms(model),
        _ => Vec::new(),
    };
    let proves_something = kind == PlotKind::Time && (!model.bounds.is_empty() || !model.shown_without.is_empty());
    let rival = model.rival.as_ref().filter(|_| kind == PlotKind::Time);
    if series.is_empty() && !proves_something && rival.is_none() {
        return;
    }

    let hidden = series.iter().filter(|series| !view.shows(**series)).count();
    let words = if hidden == 0 { "curves ▾".to_owned() } else { format!("{hidden} hidden ▾") };
    let response = muted_button(ui, words, &format!("Curves of: {}", kind.title()));
    Popup::menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        scrolling_menu(ui, 320.0, |ui| {
            let is_one_left = kind != PlotKind::Growth && series.len() - hidden == 1;
            for series in series {
                series_box(ui, model, series, is_one_left, view);
            }
            if proves_something {
                ui.checkbox(&mut view.proved, "what is proved")
                    .on_hover_text("Draw the bounds and limits that the theorems prove");
            }
            if let Some(rival) = rival {
                ui.checkbox(&mut view.companions.compare, format!("Compare with {}", rival.label));
            }
        });
    });
}

/// The last curve cannot be hidden, as that would leave an empty frame.
fn series_box(ui: &mut Ui, model: &Model, series: usize, is_one_left: bool, view: &mut View) {
    let mut is_shown = view.shows(series);
    let is_needed = is_shown && is_one_left;
    let caption = model.series[series].caption().unstyled();
    let response = ui.add_enabled(!is_needed, Checkbox::new(&mut is_shown, &caption));
    if response.accessible_name(format!("Draw: {caption}")).changed() {
        view.set_shown(series, is_shown);
    }
}
