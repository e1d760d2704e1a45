//! The left panel's section for a table: its time, what its columns count, and how it meets the model's scales.

use egui::{Align, Ui};

use crate::app::state::command::{Command, Edit};
use crate::app::widgets::field::Field;
use crate::app::widgets::{field, style};
use crate::base::Fault;
use crate::base::numbers::{brief, typed};
use crate::data::Overlay;
use crate::model::number_from;
use crate::scenario::{Scenario, View};

const CAPTION_WIDTH: f32 = 130.0;

fn row<T>(ui: &mut Ui, caption: &str, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let row = ui.horizontal(|ui| {
        let place = egui::vec2(CAPTION_WIDTH, 22.0);
        ui.allocate_ui_with_layout(place, egui::Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(place);
            ui.add(egui::Label::new(style::muted(ui, caption)).truncate());
        });
        contents(ui)
    });
    row.inner
}

/// Returns the choice that was clicked.
fn menu<T>(
    ui: &mut Ui,
    caption: &str,
    name: &str,
    shown: &str,
    choices: impl Iterator<Item = (T, String)>,
) -> Option<T> {
    let response = row(ui, caption, |ui| {
        ui.add(egui::Button::new(shown).right_text("▾").small().truncate()).accessible_name(name)
    });
    let clicked = |ui: &mut Ui| {
        choices.fold(None, |found, (choice, words)| {
            ui.selectable_label(words == shown, &words).clicked().then_some(choice).or(found)
        })
    };
    egui::Popup::menu(&response)
        .show(|ui| egui::ScrollArea::vertical().max_height(300.0).show(ui, clicked).inner)?
        .inner
}

fn number(ui: &mut Ui, caption: &str, value: &mut f64, may_be_zero: bool) {
    let field =
        Field { name: caption, shown: brief(*value, 7), exact: typed(*value), width: 90.0, align: Align::Center };
    let accept =
        |number: f64| if may_be_zero || number.is_normal() { Ok(number) } else { Err(Fault::new("this cannot be 0")) };
    *value = row(ui, caption, |ui| field.show(ui, |source| number_from(source).and_then(accept))).unwrap_or(*value);
    field::explain(ui, caption);
}

fn edit(ui: &mut Ui, scenario: &Scenario, data: &mut Overlay) {
    let (table, variables) = (data.table.clone(), scenario.model.variables());
    let columns = table.columns.iter().map(|column| column.name.clone()).enumerate();
    if let Some(time) = menu(ui, "time", "Column of the time", &table.columns[data.time].name, columns) {
        data.choose_time(time);
    }
    for column in data.counts().collect::<Vec<_>>() {
        let name = &table.columns[column].name;
        // What the column counts, or the value of it that picks the rows.
        let counted =
            variables.iter().map(|variable| ((Some(variable.name.clone()), None), variable.heading().unstyled()));
        let now =
            (data.variables[column].clone(), data.only.filter(|(chosen, _)| *chosen == column).map(|(_, value)| value));
        let mut groups = data.groups(column);
        groups.extend(now.1.filter(|value| !groups.contains(value)));
        let picking = groups.into_iter().map(|value| ((None, Some(value)), format!("only {}", brief(value, 7))));
        let choices: Vec<_> = counted.chain(picking).chain([((None, None), "not shown".to_owned())]).collect();
        let shown =
            choices.iter().find(|(choice, _)| *choice == now).map_or("not shown".into(), |(_, words)| words.clone());
        if let Some((variable, only)) = menu(ui, name, &format!("What {name} counts"), &shown, choices.into_iter()) {
            data.variables[column] = variable;
            data.only = only.map(|value| (column, value)).or(data.only.filter(|_| now.1.is_none()));
        }
    }
    if table.columns[data.time].is_dated() {
        let first = table.columns[data.time].values().iter().flatten().fold(f64::MAX, |first, day| day.min(first));
        let mut shift = data.origin - first;
        number(ui, "days before t = 0", &mut shift, true);
        data.origin = if shift == data.origin - first { data.origin } else { first + shift };
        number(ui, "days in a unit of t", &mut data.unit, false);
    } else {
        number(ui, "t = 0 is at", &mut data.origin, true);
        number(ui, "a unit of t is", &mut data.unit, false);
    }
    number(ui, "multiply counts by", &mut data.factor, false);
}

pub(crate) fn show(ui: &mut Ui, scenario: &Scenario, commands: &mut Vec<Command>) {
    let Some(mut data) = scenario.view.data.clone() else {
        return;
    };
    let mut is_kept = true;
    if style::section(ui, "Data", &format!(": {}", data.table.name), true) {
        ui.spacing_mut().item_spacing.y = 3.0;
        edit(ui, scenario, &mut data);
        ui.horizontal(|ui| {
            let end =
                data.counts().flat_map(|column| data.points(column)).flatten().map(|[t, _]| t).fold(0.0, f64::max);
            let fit = ui.add_enabled(
                scenario.settings.clone().set_until(end).is_ok() && end > 0.0,
                egui::Button::new("Run to its end").small(),
            );
            commands.extend(fit.clicked().then_some(Edit::Until(end).into()));
            is_kept = !ui.small_button("Remove").accessible_name("Remove the data").clicked();
        });
    }
    let data = is_kept.then_some(data);
    commands.extend((data != scenario.view.data).then(|| Edit::View(View { data, ..scenario.view.clone() }).into()));
    ui.add_space(10.0);
}
