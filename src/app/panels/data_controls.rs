//! The left panel's section for a table: which of its rows are drawn, and how it meets the model's scales.

use egui::{Align, Button, Label, Layout, RichText, Ui, vec2};

use crate::app::state::{Command, Edit};
use crate::app::widgets::containers::{self, Starts};
use crate::app::widgets::convert::color;
use crate::app::widgets::field::{self, Field, FieldKind};
use crate::app::widgets::{Choice, choice_menu, style};
use crate::base::Fault;
use crate::base::numbers::{brief, typed};
use crate::data::{Overlay, Role, has_points, points_of};
use crate::model::number_from;
use crate::scenario::{Scenario, View};

const CAPTION_WIDTH: f32 = 130.0;
const SHOWN_DIGITS: usize = 7;
const MOST_LISTED_LABELS: usize = 500;
const ALL_ROWS: &str = "all";
/// Without a drawn series, so many of the others are searched for the table's last time.
const MOST_SEARCHED_SERIES: usize = 16;

pub(super) fn show(ui: &mut Ui, scenario: &Scenario, commands: &mut Vec<Command>) {
    let Some(mut data) = scenario.view.data.clone() else {
        return;
    };
    let mut is_removed = false;
    if containers::section_with_suffix(ui, "Data", &format!(": {}", data.table.name), Starts::Open) {
        ui.spacing_mut().item_spacing.y = 3.0;
        if !has_points(&data, &scenario.model) {
            let alarm = color(style::theme_of(ui).alarm.text);
            ui.label(RichText::new("None of it is drawn.").color(alarm));
        }
        if ui.small_button("Columns and rows…").accessible_name("Show how the table was read").clicked() {
            commands.push(Command::ShowTable);
        }
        let groups = data.other_columns().filter(|(_, role)| **role == Role::Groups);
        for column in groups.map(|(column, _)| column).collect::<Vec<_>>() {
            group_menu(ui, &mut data, column);
        }
        scales(ui, &mut data);
        ui.horizontal(|ui| {
            run_to_end_button(ui, scenario, &data, commands);
            is_removed = ui.small_button("Remove").accessible_name("Remove the data").clicked();
        });
    }
    let data = if is_removed { None } else { Some(data) };
    if data != scenario.view.data {
        commands.push(Edit::View(View { data, ..scenario.view.clone() }).into());
    }
    ui.add_space(10.0);
}

/// Picks one site or replicate.
fn group_menu(ui: &mut Ui, data: &mut Overlay, index: usize) {
    let column = &data.table.columns[index];
    let shown = data.picked_label(index).map_or(ALL_ROWS.to_owned(), |label| column.label_text(label));
    let choices = || {
        let labels = column.labels().take(MOST_LISTED_LABELS);
        let groups = labels.map(|label| Choice { words: column.label_text(&label), value: Some(label) });
        [Choice::new(None, ALL_ROWS)].into_iter().chain(groups).collect()
    };
    let name = format!("Which {} is drawn", column.name);
    if let Some(label) = row(ui, &column.name, |ui| choice_menu(ui, &name, &shown, choices)) {
        data.pick_rows(index, label);
    }
}

fn scales(ui: &mut Ui, data: &mut Overlay) {
    let time = &data.table.columns[data.time];
    let unit_caption = if time.is_dated() {
        // A date's own number would mean nothing to the user, so the origin is given from the first date.
        let first_day = time.values().iter().flatten().fold(f64::MAX, |first, day| day.min(first));
        let days_before = data.origin - first_day;
        if let Some(days) = number(ui, "days before t = 0", days_before, Ok)
            && days != days_before
        {
            data.origin = first_day + days;
        }
        "days in a unit of t"
    } else {
        if let Some(origin) = number(ui, "t = 0 is at", data.origin, Ok) {
            data.origin = origin;
        }
        "a unit of t is"
    };
    if let Some(unit) = number(ui, unit_caption, data.unit, not_zero) {
        data.unit = unit;
    }
    if let Some(factor) = number(ui, "multiply counts by", data.factor, not_zero) {
        data.factor = factor;
    }
}

fn not_zero(number: f64) -> Result<f64, Fault> {
    if number.is_normal() { Ok(number) } else { Err(Fault::new("this cannot be 0")) }
}

fn run_to_end_button(ui: &mut Ui, scenario: &Scenario, data: &Overlay, commands: &mut Vec<Command>) {
    let mut all_counts: Vec<_> = scenario.model.series.iter().flat_map(|series| data.counts_of(&series.name)).collect();
    if all_counts.is_empty() {
        all_counts = data.all_counts(MOST_SEARCHED_SERIES);
    }
    let end = all_counts.iter().flat_map(|counts| points_of(data, counts)).map(|point| point.t).fold(0.0, f64::max);
    let is_possible = scenario.settings.clone().set_until(end).is_ok() && end > 0.0;
    if ui.add_enabled(is_possible, Button::new("Run to its end").small()).clicked() {
        commands.push(Edit::Until(end).into());
    }
}

fn row<T>(ui: &mut Ui, caption: &str, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let row = ui.horizontal(|ui| {
        let size = vec2(CAPTION_WIDTH, 22.0);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.add(Label::new(style::muted(ui, caption)).truncate());
        });
        contents(ui)
    });
    row.inner
}

/// Returns a number that was typed and that passes `check`.
fn number(ui: &mut Ui, caption: &str, value: f64, check: fn(f64) -> Result<f64, Fault>) -> Option<f64> {
    let field = Field {
        name: caption,
        kind: FieldKind::Number,
        shown: brief(value, SHOWN_DIGITS),
        exact: typed(value),
        width: 90.0,
    };
    let number = row(ui, caption, |ui| field.show(ui, |source| check(number_from(source)?)));
    field::show_fault(ui, caption);
    number
}
