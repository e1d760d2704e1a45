//! Two number boxes for the ends of a range.

use egui::Ui;

use super::field::{self, Field, FieldKind};
use super::style;
use crate::base::Fault;
use crate::base::numbers::{compact, typed};
use crate::model::number_from;

const BOX_WIDTH: f32 = 70.0;

/// Returns what `accept` makes of the range, once an end has been typed. `name` is for screen readers.
pub(crate) fn range_fields<T>(
    ui: &mut Ui,
    name: &str,
    range: [f64; 2],
    accept: impl Fn([f64; 2]) -> Result<T, Fault>,
) -> Option<T> {
    let ends = ["from", "to"].map(|word| (word, format!("{name}, {word}")));
    let mut accepted = None;
    ui.horizontal(|ui| {
        for (index, (word, name)) in ends.iter().enumerate() {
            ui.label(style::muted(ui, *word));
            let value = range[index];
            let field =
                Field { name, kind: FieldKind::Number, shown: compact(value), exact: typed(value), width: BOX_WIDTH };
            let typed = field.show(ui, |source| {
                let mut changed = range;
                changed[index] = number_from(source)?;
                accept(changed)
            });
            accepted = typed.or(accepted.take());
        }
    });
    for (_, name) in &ends {
        field::show_fault(ui, name);
    }
    accepted
}
