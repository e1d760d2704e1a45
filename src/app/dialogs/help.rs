//! The list of gestures behind F1.

use egui::{Grid, Label, ScrollArea, Ui};

use super::buttons::button_row;
use crate::app::state::Command;
use crate::app::widgets::style;

/// Each gesture, and what it does.
const HELP: [(&str, &str); 18] = [
    ("Drag a slider", "The plots and the verdict follow. Then the arrow keys move it, and finely with Ctrl."),
    ("Double-click a slider", "It goes back to its value as loaded."),
    ("Point at a track", "Green persists, violet dies out. Click a threshold to go there."),
    ("Drag in the map", "Moves its two sliders."),
    ("Type in a number box", "Any number, also past the slider's ends, or a formula such as 2*pi."),
    ("Click ∿", "Gives a coefficient a season."),
    ("Click a slider's name", "Changes its range, or gives it a trend or your own formula in t."),
    ("Click an axis title", "Chooses what it shows, names it, locks its range, or names the unit of time."),
    ("Scroll or drag on a plot", "Zooms or pans. From the left margin, it acts on the vertical axis."),
    ("Double-click a plot", "Shows all of it again."),
    ("Drag the ring", "Moves the start in the phase plane."),
    ("Click in the phase plane", "Adds a run from there."),
    ("Drag the 3-D view", "Turns it."),
    ("Space", "Plays or pauses the time cursor."),
    ("Ask first", "Hides the verdict and the curves until Space draws them."),
    ("Pin this run", "Keeps faint copies of the curves to compare with."),
    ("F5, then → and ←", "Presents, and steps through the lesson. Esc leaves."),
    (
        "Drop a file on the window",
        "Opens a scenario, a model, an .ode or .tex file, a table, or a figure that trophic exported.",
    ),
];

pub(super) fn show(ui: &mut Ui) -> Option<Command> {
    ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 170.0).show(ui, |ui| {
        Grid::new("help").num_columns(2).spacing([18.0, 8.0]).show(ui, |ui| {
            for (gesture, effect) in HELP {
                ui.label(gesture);
                ui.add(Label::new(style::muted(ui, effect)).wrap());
                ui.end_row();
            }
        })
    });
    button_row(ui, &[((), "Close")])?;
    Some(Command::CloseDialog)
}
