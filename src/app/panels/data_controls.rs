//! The left panel's section for a table: its time, what its columns count, and how it meets the model's scales.

use egui::{Align, Button, Label, Layout, Popup, Ui, vec2};

use crate::app::state::{Command, Edit};
use crate::app::widgets::containers::{self, Starts};
use crate::app::widgets::field::{self, Field, FieldKind};
use crate::app::widgets::style;
use crate::base::Fault;
use crate::base::numbers::{brief, typed};
use crate::data::Overlay;
use crate::model::{Model, number_from};
use crate::scenario::{Scenario, View};

const CAPTION_WIDTH: f32 = 130.0;
const SHOWN_DIGITS: usize = 7;
const NOT_SHOWN: &str = "not shown";

/// What a column is used for. With neither field set, it is not shown.
#[derive(Clone, Default, PartialEq)]
struct ColumnUse {
    /// The variable that it counts.
    variable: Option<String>,
    /// Only the rows in which it has this value are shown.
    only: Option<f64>,
}

struct MenuChoice<T> {
    value: T,
    words: String,
}

pub(super) fn show(ui: &mut Ui, scenario: &Scenario, commands: &mut Vec<Command>) {
    let Some(mut data) = scenario.view.data.clone() else {
        return;
    };
    let mut is_removed = false;
    if containers::section_with_suffix(ui, "Data", &format!(": {}", data.table.name), Starts::Open) {
        ui.spacing_mut().item_spacing.y = 3.0;
        time_menu(ui, &mut data);
        for column in data.counts().collect::<Vec<_>>() {
            column_menu(ui, &scenario.model, &mut data, column);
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

fn time_menu(ui: &mut Ui, data: &mut Overlay) {
    let columns = &data.table.columns;
    let choices = columns.iter().enumerate().map(|(value, column)| MenuChoice { value, words: column.name.clone() });
    if let Some(column) = menu(ui, "time", "Column of the time", &columns[data.time].name, choices) {
        data.choose_time(column);
    }
}

fn column_menu(ui: &mut Ui, model: &Model, data: &mut Overlay, column: usize) {
    let current = ColumnUse {
        variable: data.variables[column].clone(),
        only: data.only.filter(|(picking, _)| *picking == column).map(|(_, value)| value),
    };
    let choices = column_uses(model, data, column, &current);
    let shown =
        choices.iter().find(|choice| choice.value == current).map_or(NOT_SHOWN, |choice| &choice.words).to_owned();
    let name = &data.table.columns[column].name;
    let Some(chosen) = menu(ui, name, &format!("What {name} counts"), &shown, choices.into_iter()) else {
        return;
    };
    data.variables[column] = chosen.variable;
    if let Some(value) = chosen.only {
        data.only = Some((column, value));
    } else if current.only.is_some() {
        data.only = None;
    }
}

fn column_uses(model: &Model, data: &Overlay, column: usize, current: &ColumnUse) -> Vec<MenuChoice<ColumnUse>> {
    let mut choices = Vec::new();
    for variable in model.variables() {
        let value = ColumnUse { variable: Some(variable.name.clone()), only: None };
        choices.push(MenuChoice { value, words: variable.heading().unstyled() });
    }
    let mut groups = data.groups(column);
    if let Some(group) = current.only
        && !groups.contains(&group)
    {
        groups.push(group);
    }
    for group in groups {
        let value = ColumnUse { variable: None, only: Some(group) };
        choices.push(MenuChoice { value, words: format!("only {}", brief(group, SHOWN_DIGITS)) });
    }
    choices.push(MenuChoice { value: ColumnUse::default(), words: NOT_SHOWN.to_owned() });
    choices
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
    let end = data.counts().flat_map(|column| data.points(column)).flatten().map(|[t, _]| t).fold(0.0, f64::max);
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

/// Returns the choice that was clicked. `name` is for screen readers.
fn menu<T>(
    ui: &mut Ui,
    caption: &str,
    name: &str,
    shown: &str,
    choices: impl Iterator<Item = MenuChoice<T>>,
) -> Option<T> {
    let button = Button::new(shown).right_text("▾").small().truncate();
    let response = row(ui, caption, |ui| ui.add(button).accessible_name(name));
    let mut clicked = None;
    Popup::menu(&response).show(|ui| {
        containers::scrolling_menu(ui, 300.0, |ui| {
            for choice in choices {
                if ui.selectable_label(choice.words == shown, &choice.words).clicked() {
                    clicked = Some(choice.value);
                }
            }
        });
    });
    clicked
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
