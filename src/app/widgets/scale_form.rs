//! The form in which a slider is given a range of its own.

use egui::{Button, Checkbox, Ui};

use super::range_fields::range_fields;
use super::style;
use crate::scenario::{SliderId, SliderScale, View};

/// `scale` is what `slider` runs over now. A change goes into `view`.
pub(crate) fn scale_form(ui: &mut Ui, slider: SliderId, scale: SliderScale, view: &mut View) {
    ui.label(style::muted(ui, "The slider runs"));
    if let Some(typed) = range_fields(ui, "Slider", scale.range, |range| SliderScale::new(range, scale.log)) {
        view.set_scale(slider, Some(typed));
    }
    ui.horizontal(|ui| {
        let mut log = scale.log;
        let switched = if log { SliderScale::new(scale.range, false) } else { scale.logarithmic() };
        if ui.add_enabled(switched.is_ok(), Checkbox::new(&mut log, "Logarithmic")).changed() {
            view.set_scale(slider, switched.ok());
        }
        if ui.add_enabled(view.scales.contains_key(&slider), Button::new("Usual range").small()).clicked() {
            view.set_scale(slider, None);
        }
    });
}
