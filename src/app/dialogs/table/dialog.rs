//! The dialog as a whole. Each change goes to the plots at once, and can be undone.

use egui::{ScrollArea, Ui};

use super::summary::SummaryView;
use super::{file_menus, preview, role_menu};
use crate::app::dialogs::buttons::button_row;
use crate::app::state::{Command, Edit, TableFile};
use crate::app::widgets::{paint, style};
use crate::base::Fault;
use crate::scenario::{Scenario, View};

/// The height that the heading, the buttons and the margins take.
const FRAME_HEIGHT: f32 = 170.0;

#[derive(Default)]
pub(crate) struct TableDialog {
    /// A table that came with its scenario has none.
    file: Option<TableFile>,
    /// The name of the table whose place this one took.
    pub replaced: Option<String>,
    /// Why the file could not be read in the way that was last asked for.
    pub refusal: Option<Fault>,
    summary: SummaryView,
}

impl TableDialog {
    pub fn of_file(file: TableFile, replaced: Option<String>) -> Self {
        Self { file: Some(file), replaced, ..Self::default() }
    }

    pub fn show(&mut self, ui: &mut Ui, scenario: &Scenario) -> Option<Command> {
        let Some(mut overlay) = scenario.view.data.clone() else {
            return Some(Command::CloseDialog);
        };
        let mut answer = None;
        let height = ui.ctx().content_rect().height() - FRAME_HEIGHT;
        ScrollArea::vertical().min_scrolled_height(height).max_height(height).show(ui, |ui| {
            let rows = overlay.table.row_count();
            let noun = if rows == 1 { "row" } else { "rows" };
            ui.label(format!("{}, {rows} {noun}", overlay.table.name));
            if let Some(name) = &self.replaced {
                ui.label(style::muted(ui, format!("It takes the place of {name}. Undo brings that back.")));
            }
            if let Some(file) = &self.file
                && let Some(options) = file_menus::show(ui, file, &overlay)
            {
                answer = Some(Command::ReadTableAgain(file.path.clone(), options));
            }
            if let Some(fault) = &self.refusal {
                paint::fault(ui, fault);
            }
            ui.add_space(8.0);
            preview::show(ui, &mut overlay, &scenario.model);
            role_menu::species_menus(ui, &mut overlay, &scenario.model);
            ui.add_space(8.0);
            self.summary.show(ui, scenario);
        });
        if button_row(ui, &[((), "Done")]).is_some() {
            return Some(Command::CloseDialog);
        }
        if scenario.view.data.as_ref() != Some(&overlay) {
            return Some(Edit::View(View { data: Some(overlay), ..scenario.view.clone() }).into());
        }
        answer
    }
}
