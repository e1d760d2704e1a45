//! The view of a scenario, with its names looked up in the model.

use super::locator::KeyLocator;
use crate::base::Fault;
use crate::model::{Dial, Model, number_from};
use crate::scenario::axes::{AxisChoice, AxisId, Direction};
use crate::scenario::format::layout::{StoredAxis, StoredSlider, StoredView};
use crate::scenario::format::value::Entries;
use crate::scenario::plot_kind::PlotKind;
use crate::scenario::slider_scales::{SliderId, SliderScale};
use crate::scenario::view::View;

/// At this tilt, in degrees, the 3-D view looks straight down or up.
const MAX_TILT: f64 = 90.0;

/// The view without its pinned runs and its data, which a file keeps apart.
pub(super) fn read_view(locator: &KeyLocator<'_>, model: &Model, stored: &StoredView) -> Result<View, Fault> {
    let at = |key| move |fault: Fault| fault.point_at(locator.place(&["view", key]));
    let mut view = View::of(model);
    view.log = stored.log;
    view.presented_equations = stored.presented_equations;
    view.time_unit.0.clone_from(&stored.time_unit);
    view.companions.compare = stored.compare;
    if let Some(proved) = stored.proved {
        view.proved = proved;
    }
    if let Some((across, up)) = &stored.phase {
        view.phase = [model.series_index(across).map_err(at("phase"))?, model.series_index(up).map_err(at("phase"))?];
    }
    for name in &stored.hidden {
        view.set_shown(model.series_index(name).map_err(at("hidden"))?, false);
    }
    for axis in &stored.axes {
        add_axis(&mut view, model, axis).map_err(at("axes"))?;
    }
    for slider in &stored.sliders {
        add_scale(&mut view, model, slider).map_err(at("sliders"))?;
    }
    if let Some(name) = &stored.delayed {
        view.delayed = model.state_index(name).map_err(at("delayed"))?;
    }
    if let Some(name) = &stored.focus {
        view.focus = population_index(model, name).map_err(at("focus"))?;
    }
    let dial = |name: &Option<String>| name.as_ref().map(|name| Dial::named(model, name)).transpose();
    view.dials = [dial(&stored.across).map_err(at("across"))?, dial(&stored.up).map_err(at("up"))?];
    if let Some((about, tilt)) = stored.turn {
        view.turn = checked_turn(about, tilt).map_err(at("turn"))?;
    }
    view.companions.starts = read_starts(locator, model, &stored.starts)?;
    for name in &stored.presented_plots {
        view.presented_plots.push(PlotKind::named(name, model).map_err(at("presented_plots"))?);
    }
    if let Some(names) = &stored.presented_sliders {
        let dials: Result<Vec<Dial>, Fault> = names.iter().map(|name| Dial::named(model, name)).collect();
        view.presented_sliders = Some(dials.map_err(at("presented_sliders"))?);
    }
    Ok(view)
}

fn add_axis(view: &mut View, model: &Model, stored: &StoredAxis) -> Result<(), Fault> {
    let plot = PlotKind::named(&stored.plot, model)?;
    let Some(direction) = Direction::BOTH.into_iter().find(|direction| direction.name() == stored.axis) else {
        return Err(Fault::new(format!("an axis is \"across\" or \"up\", not `{}`", stored.axis)));
    };
    let id = AxisId { plot, direction };
    if view.axis(id) != AxisChoice::default() {
        return Err(Fault::new(format!("the axis {} the plot `{}` is given twice", stored.axis, stored.plot)));
    }
    let range = stored.range.map(|range| id.checked_range(range.into())).transpose()?;
    view.set_axis(id, AxisChoice { name: stored.name.clone(), range });
    Ok(())
}

fn add_scale(view: &mut View, model: &Model, stored: &StoredSlider) -> Result<(), Fault> {
    let scale = SliderScale::new(stored.range.into(), stored.log)?;
    match view.scales.insert(SliderId::named(model, &stored.name)?, scale) {
        Some(_) => Err(Fault::new(format!("the slider `{}` is given twice", stored.name))),
        None => Ok(()),
    }
}

fn population_index(model: &Model, name: &str) -> Result<usize, Fault> {
    let names = || model.populations.iter().map(|population| population.name.as_str());
    let unknown = || Fault::new(format!("the model has no population `{name}`")).suggest(name, names());
    names().position(|known| known == name).ok_or_else(unknown)
}

fn checked_turn(about: f64, tilt: f64) -> Result<[f64; 2], Fault> {
    if about.is_finite() && tilt.abs() <= MAX_TILT {
        Ok([about, tilt])
    } else {
        Err(Fault::new("expected two angles in degrees, the second between -90 and 90"))
    }
}

/// The other starts, each as states with their values.
fn read_starts(locator: &KeyLocator<'_>, model: &Model, stored: &[Entries]) -> Result<Vec<Vec<(usize, f64)>>, Fault> {
    let keys = ["view", "starts"];
    if stored.len() > View::MOST_STARTS {
        return Err(locator.fault(&keys, format!("a view has at most {} other starts", View::MOST_STARTS)));
    }
    let mut starts = Vec::new();
    for entries in stored {
        let mut start = Vec::new();
        for (name, value) in &entries.0 {
            let state = locator.locate(&keys, model.state_index(name))?;
            let value = locator.read_formula(&["view", "starts", name], value, number_from)?;
            start.push((state, value));
        }
        starts.push(start);
    }
    Ok(starts)
}
