//! The choices for which the file is read again: its sheet or encoding, its header, its numbers and its dates.

use egui::Ui;
use encoding_rs::Encoding;

use crate::app::state::TableFile;
use crate::app::widgets::field::{self, Field, FieldKind};
use crate::app::widgets::{Choice, choice_menu, style};
use crate::base::{Fault, Source};
use crate::data::{Column, Container, Overlay, ReadOptions, TimeDirection};

/// The command line takes any other.
const ENCODINGS: [(&Encoding, &str); 11] = [
    (encoding_rs::UTF_8, "Unicode"),
    (encoding_rs::GBK, "simplified Chinese"),
    (encoding_rs::BIG5, "traditional Chinese"),
    (encoding_rs::SHIFT_JIS, "Japanese"),
    (encoding_rs::EUC_KR, "Korean"),
    (encoding_rs::WINDOWS_1252, "Western"),
    (encoding_rs::MACINTOSH, "Western, from a Mac"),
    (encoding_rs::WINDOWS_1250, "Central European"),
    (encoding_rs::WINDOWS_1251, "Cyrillic"),
    (encoding_rs::WINDOWS_1253, "Greek"),
    (encoding_rs::WINDOWS_1254, "Turkish"),
];
const AS_FOUND: &str = "as found";
const HEADER_NAME: &str = "Line of the header";

/// Returns the options to read the file with, if one of them was changed.
pub(super) fn show(ui: &mut Ui, file: &TableFile, overlay: &Overlay) -> Option<ReadOptions> {
    let mut options = file.options.clone();
    ui.horizontal_wrapped(|ui| {
        container_menu(ui, &file.container, &mut options);
        direction_menu(ui, file.direction, &mut options);
        header_field(ui, &mut options);
        if matches!(file.container, Container::Text { .. }) {
            convention_menu(ui, "decimals", "Decimal mark", ["point", "comma"], &mut options.decimal_comma);
        }
        if overlay.table.columns.iter().any(Column::is_dated) {
            convention_menu(ui, "dates", "Order of a date", ["month first", "day first"], &mut options.day_first);
        }
    });
    field::show_fault(ui, HEADER_NAME);
    (options != file.options).then_some(options)
}

/// A caption and its control stay on one line.
fn captioned<T>(ui: &mut Ui, caption: &str, control: impl FnOnce(&mut Ui) -> T) -> T {
    /// Room for the widest pair.
    const LEAST_WIDTH: f32 = 170.0;
    if ui.available_size_before_wrap().x < LEAST_WIDTH {
        ui.end_row();
    }
    ui.label(style::muted(ui, caption));
    let answer = control(ui);
    ui.add_space(6.0);
    answer
}

fn container_menu(ui: &mut Ui, container: &Container, options: &mut ReadOptions) {
    match container {
        Container::Workbook { sheet, all_sheets } => {
            let choices = || all_sheets.iter().map(|name| Choice::new(name.clone(), name)).collect();
            let caption = format!("sheet, of {}", all_sheets.len());
            if let Some(sheet) = captioned(ui, &caption, |ui| choice_menu(ui, "Sheet", sheet, choices)) {
                // What was said of one sheet does not hold for another.
                *options = ReadOptions { sheet: Some(sheet), ..ReadOptions::default() };
            }
        }
        Container::Text { encoding, is_guessed } => {
            let choice = |(encoding, script): (&'static Encoding, &str)| {
                Choice::new(encoding, format!("{script} ({})", encoding.name()))
            };
            let caption = if *is_guessed { "encoding, guessed" } else { "encoding" };
            let choices = || ENCODINGS.map(choice).into();
            if let Some(encoding) = captioned(ui, caption, |ui| choice_menu(ui, "Encoding", encoding.name(), choices)) {
                options.encoding = Some(encoding);
            }
        }
    }
}

fn direction_menu(ui: &mut Ui, direction: TimeDirection, options: &mut ReadOptions) {
    let words = |direction: TimeDirection| match direction {
        TimeDirection::Down => "down",
        TimeDirection::Across => "across",
    };
    let choices = || [TimeDirection::Down, TimeDirection::Across].map(|way| Choice::new(way, words(way))).into();
    if let Some(way) = captioned(ui, "times run", |ui| choice_menu(ui, "Direction of time", words(direction), choices))
    {
        options.direction = Some(way);
    }
}

fn header_field(ui: &mut Ui, options: &mut ReadOptions) {
    let exact = options.header_line.map(|line| line.to_string()).unwrap_or_default();
    let shown = if exact.is_empty() { AS_FOUND.to_owned() } else { exact.clone() };
    let field = Field { name: HEADER_NAME, kind: FieldKind::Number, shown, exact, width: 76.0 };
    if let Some(line) = captioned(ui, "header line", |ui| field.show(ui, parse_line)) {
        options.header_line = line;
    }
}

fn parse_line(source: &Source) -> Result<Option<usize>, Fault> {
    match source.text.trim() {
        "" => Ok(None),
        text => match text.parse() {
            Ok(line) if line > 0 => Ok(Some(line)),
            _ => Err(Fault::new("type the number of a line, or nothing to have the header found")),
        },
    }
}

/// `words` are those for false and for true.
fn convention_menu(ui: &mut Ui, caption: &str, name: &str, words: [&str; 2], convention: &mut Option<bool>) {
    let words_for = |value: Option<bool>| value.map_or(AS_FOUND, |is_on| words[usize::from(is_on)]);
    let choices = || [None, Some(false), Some(true)].map(|value| Choice::new(value, words_for(value))).into();
    if let Some(value) = captioned(ui, caption, |ui| choice_menu(ui, name, words_for(*convention), choices)) {
        *convention = value;
    }
}
