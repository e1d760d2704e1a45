//! The menu above a plot that says which curves it draws.

use egui::{Checkbox, Popup, PopupCloseBehavior, Ui};

use crate::analysis::named_terms;
use crate::app::widgets::containers::scrolling_menu;
use crate::app::widgets::inputs::muted_button;
use crate::model::Model;
use crate::scenario::{CurveGroup, PlotKind, View};

/// Shows nothing where there is nothing to choose.
pub(super) fn show(ui: &mut Ui, kind: PlotKind, model: &Model, view: &mut View) {
    let mut groups: Vec<CurveGroup> = match kind {
        PlotKind::Time | PlotKind::LongRun | PlotKind::Heat | PlotKind::Profile => view.curve_groups(model),
        PlotKind::Growth => named_terms(model).into_iter().map(|series| CurveGroup::of_series(series, model)).collect(),
        _ => Vec::new(),
    };
    if kind != PlotKind::Growth && groups.len() == 1 && view.hidden.is_empty() {
        groups.clear();
    }
    let proves_something = kind == PlotKind::Time && (!model.bounds.is_empty() || !model.shown_without.is_empty());
    let rival = model.rival.as_ref().filter(|_| kind == PlotKind::Time);
    if groups.is_empty() && !proves_something && rival.is_none() {
        return;
    }

    let hidden = groups.iter().filter(|group| !shows_all(view, group)).count();
    let words = if hidden == 0 { "curves ▾".to_owned() } else { format!("{hidden} hidden ▾") };
    let response = muted_button(ui, words, &format!("Curves of: {}", kind.title_for(model)));
    Popup::menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        scrolling_menu(ui, 320.0, |ui| {
            let is_one_left = kind != PlotKind::Growth && groups.len() - hidden == 1;
            for group in &groups {
                group_box(ui, group, is_one_left, view);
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

fn shows_all(view: &View, group: &CurveGroup) -> bool {
    group.series.iter().all(|series| view.shows(*series))
}

/// The last curve cannot be hidden, as that would leave an empty frame.
fn group_box(ui: &mut Ui, group: &CurveGroup, is_one_left: bool, view: &mut View) {
    let mut is_shown = shows_all(view, group);
    let is_needed = is_shown && is_one_left;
    let mut caption = group.caption.unstyled();
    if group.is_many() {
        caption += &format!(", all {}", group.series.len());
    }
    let response = ui.add_enabled(!is_needed, Checkbox::new(&mut is_shown, &caption));
    if response.accessible_name(format!("Draw: {caption}")).changed() {
        for series in &group.series {
            view.set_shown(*series, is_shown);
        }
    }
}
