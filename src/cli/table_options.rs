//! The options that say how a table is read, and what its columns are.

use std::path::Path;

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

use super::option_values::{Assignment, assignment};
use super::table_choices::{match_variable, pick_rows};
use super::terminal::warn;
use crate::base::{Fault, encoding_named};
use crate::data::{
    Container, Import, Overlay, ReadOptions, Remedy, TimeDirection, draw_lone_variable, has_points, lay_over,
    remarks_on, unreadable_times,
};
use crate::model::Model;
use crate::scenario::Scenario;

const HEADING: &str = "Options for a table";

#[derive(Args)]
pub(super) struct TableOptions {
    /// Say which variable a column counts, or in long form a species
    #[arg(long = "match", value_name = "COLUMN=VARIABLE", value_parser = assignment, help_heading = HEADING)]
    matches: Vec<Assignment>,
    /// The column of the times
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    pub time: Option<String>,
    /// The number in that column that is t = 0
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, value_parser = finite, help_heading = HEADING)]
    origin: Option<f64>,
    /// Use only the rows of one site or replicate
    #[arg(long, value_name = "COLUMN=VALUE", value_parser = assignment, help_heading = HEADING)]
    only: Vec<Assignment>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    sheet: Option<String>,
    /// The encoding of a text file, such as gbk or windows-1252
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = HEADING)]
    encoding: Option<&'static Encoding>,
    /// The line or row that names the columns
    #[arg(long, value_name = "LINE", value_parser = clap::value_parser!(u32).range(1..), help_heading = HEADING)]
    header: Option<u32>,
    /// The way in which the times run
    #[arg(long, value_name = "WAY", help_heading = HEADING)]
    direction: Option<Direction>,
    /// The decimal mark, where the table does not tell
    #[arg(long, value_name = "MARK", help_heading = HEADING)]
    decimal: Option<DecimalMark>,
    /// The order of a date, where the table does not tell
    #[arg(long, value_name = "ORDER", help_heading = HEADING)]
    dates: Option<DateOrder>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Direction {
    Down,
    Across,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    encoding_named(name).ok_or("expected an encoding such as utf-8, gbk, big5, shift_jis or windows-1252")
}

fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("expected a number")
}

fn first_given(options: &[(&'static str, bool)]) -> Option<&'static str> {
    options.iter().find(|(_, is_given)| *is_given).map(|(name, _)| *name)
}

impl TableOptions {
    /// The first of the given options that mean something only with a model.
    pub fn first_for_a_model(&self) -> Option<&'static str> {
        first_given(&[
            ("--match", !self.matches.is_empty()),
            ("--only", !self.only.is_empty()),
            ("--origin", self.origin.is_some()),
        ])
    }

    /// The first of the given options that mean something only when a file is read.
    fn first_for_a_file(&self) -> Option<&'static str> {
        first_given(&[
            ("--sheet", self.sheet.is_some()),
            ("--encoding", self.encoding.is_some()),
            ("--header", self.header.is_some()),
            ("--direction", self.direction.is_some()),
            ("--decimal", self.decimal.is_some()),
            ("--dates", self.dates.is_some()),
        ])
    }

    /// Reads a table, and warns of all that had to be guessed or left out.
    pub fn read(&self, path: &Path) -> Result<Import, Fault> {
        let options = ReadOptions {
            sheet: self.sheet.clone(),
            encoding: self.encoding,
            header_line: self.header.map(|line| line as usize),
            direction: self.direction.map(|direction| match direction {
                Direction::Down => TimeDirection::Down,
                Direction::Across => TimeDirection::Across,
            }),
            decimal_comma: self.decimal.map(|mark| mark == DecimalMark::Comma),
            day_first: self.dates.map(|order| order == DateOrder::DayFirst),
        };
        let import = Import::read(path, &options).map_err(|unread| *unread.fault)?;
        let file = path.display();
        match &import.container {
            Container::Text { encoding, is_guessed: true } => {
                warn(&format!("{file}: its encoding was guessed to be {}; --encoding names another", encoding.name()));
            }
            Container::Workbook { sheet, all_sheets } if all_sheets.len() > 1 && self.sheet.is_none() => {
                let count = all_sheets.len();
                warn(&format!("{file}: of its {count} sheets, only `{sheet}` was read; --sheet names another"));
            }
            Container::Text { .. } | Container::Workbook { .. } => {}
        }
        for remark in &import.table.remarks {
            warn(&format!("{file}: {remark}"));
        }
        Ok(import)
    }

    /// Lays the table in `file` over `scenario`. With no file, it changes the table that the scenario has.
    pub fn apply(&self, file: Option<&Path>, scenario: &mut Scenario) -> Result<(), Fault> {
        let Scenario { model, view, settings, .. } = scenario;
        let overlay = match file {
            Some(path) => view.data.insert(self.overlay_of(path, model)?),
            None => {
                let change = self.first_for_a_model().or(self.time.as_ref().map(|_| "--time"));
                let lacking = self.first_for_a_file().or(change.filter(|_| view.data.is_none()));
                if let Some(option) = lacking {
                    return Err(Fault::new(format!("{option} needs a table, from --data")));
                }
                let Some(overlay) = view.data.as_mut().filter(|_| change.is_some()) else {
                    return Ok(());
                };
                self.choose_time(overlay)?;
                self.change(overlay, model)?;
                overlay
            }
        };
        let origin = file.map_or_else(|| overlay.table.name.clone(), |path| path.display().to_string());
        self.warn_of_remarks(&origin, overlay, model, settings.until);
        Ok(())
    }

    fn overlay_of(&self, path: &Path, model: &Model) -> Result<Overlay, Fault> {
        let Import { table, flaws, .. } = self.read(path)?;
        let time = self.time.as_ref().map(|name| table.column_named(name)).transpose()?;
        if time.is_none()
            && let Some(fault) = unreadable_times(&table)
        {
            let fault = Fault::new(format!("{}: {}", path.display(), fault.message));
            return Err(fault.hint("write a number or a date such as 2024-03-25, or name another column with --time"));
        }
        let mut overlay = lay_over(table, model, time).map_err(|fault| match fault.hint {
            None if time.is_none() => fault.hint("no column of numbers is left for --match to draw"),
            _ => fault,
        })?;
        self.change(&mut overlay, model)?;
        draw_lone_variable(&mut overlay, model);
        match flaws.into_iter().find(|flaw| overlay.uses(flaw.column)) {
            Some(flaw) => Err(flaw.fault),
            None => Ok(overlay),
        }
    }

    fn choose_time(&self, overlay: &mut Overlay) -> Result<(), Fault> {
        if let Some(name) = &self.time {
            let column = overlay.table.column_named(name)?;
            overlay.table.columns[column].check_has_values("be the time")?;
            overlay.choose_time(column);
        }
        Ok(())
    }

    fn change(&self, overlay: &mut Overlay, model: &Model) -> Result<(), Fault> {
        for Assignment { name, value } in &self.matches {
            let variable = &model.series[model.series_index(value.trim())?].name;
            match_variable(overlay, model, name, variable)?;
        }
        for Assignment { name, value } in &self.only {
            pick_rows(overlay, name, value.trim())?;
        }
        if let Some(origin) = self.origin {
            if overlay.table.columns[overlay.time].is_dated() {
                return Err(Fault::new("--origin takes a number, but the times are dates, which begin at their first"));
            }
            overlay.origin = origin;
        }
        Ok(())
    }

    fn warn_of_remarks(&self, origin: &str, overlay: &Overlay, model: &Model, until: f64) {
        for remark in remarks_on(overlay, model, until) {
            let advice = match remark.remedy {
                None => "",
                Some(Remedy::Time) if self.time.is_some() => continue,
                Some(Remedy::Time) => "; --time names another column",
                Some(Remedy::Origin) => "; --origin moves t = 0",
                Some(Remedy::Match) => "; --match NAME=VARIABLE draws one",
                Some(Remedy::PickRows) => "; --only COLUMN=VALUE picks one",
                Some(Remedy::Horizon) => "; --until moves the end",
            };
            warn(&format!("{origin}: {}{advice}", remark.words));
        }
    }
}

/// The fault of a scenario whose table has no point for any variable.
pub(super) fn nothing_drawn(scenario: &Scenario) -> Option<Fault> {
    let overlay = scenario.view.data.as_ref().filter(|overlay| !has_points(overlay, &scenario.model))?;
    let variables: Vec<&str> = scenario.model.variables().iter().map(|variable| variable.name.as_str()).collect();
    let hint = format!("say what counts what with --match NAME=VARIABLE; the model has {}", variables.join(", "));
    Some(Fault::new(format!("nothing of {} is drawn", overlay.table.name)).hint(hint))
}
