//! The plots of a scenario: listed from format 2 on, and implied by the third one in format 1.

use super::locator::KeyLocator;
use crate::base::Fault;
use crate::model::Model;
use crate::scenario::format::layout::StoredScenario;
use crate::scenario::plot_kind::PlotKind;
use crate::scenario::view::View;

/// `None` leaves the model's usual plots.
pub(super) fn read_plots(
    locator: &KeyLocator<'_>,
    model: &Model,
    stored: &StoredScenario,
) -> Result<Option<Vec<PlotKind>>, Fault> {
    let plots = match (&stored.view.plots, &stored.view.third) {
        (Some(_), Some(_)) => return Err(locator.fault(&["view", "third"], "a view has `plots` or `third`, not both")),
        (Some(names), None) => locator.locate(&["view", "plots"], listed_plots(model, names))?,
        (None, Some(name)) => around_third(model, locator.locate(&["view", "third"], PlotKind::named(name, model))?),
        (None, None) if stored.format == 1 => around_third(model, usual_third(model)),
        (None, None) => return Ok(None),
    };
    Ok(Some(plots))
}

fn listed_plots(model: &Model, names: &[String]) -> Result<Vec<PlotKind>, Fault> {
    if !(1..=View::MOST_PLOTS).contains(&names.len()) {
        return Err(Fault::new(format!("a view has 1 to {} plots", View::MOST_PLOTS)));
    }
    let mut plots = Vec::new();
    for name in names {
        let kind = PlotKind::named(name, model)?;
        if plots.contains(&kind) {
            return Err(Fault::new(format!("the plot `{name}` is given twice")));
        }
        plots.push(kind);
    }
    Ok(plots)
}

/// The plots of format 1: the time series, the phase plane or else the delay plot, and one more.
fn around_third(model: &Model, third: PlotKind) -> Vec<PlotKind> {
    let mut plots = vec![PlotKind::Time];
    plots.extend([PlotKind::Phase, PlotKind::Delay].into_iter().find(|kind| kind.suits(model)));
    plots.push(if plots.contains(&third) { PlotKind::Coefficients } else { third });
    plots
}

fn usual_third(model: &Model) -> PlotKind {
    let is_steady = model.defaults.parameters.iter().all(|shape| shape.constant().is_some());
    let has_no_second = model.series.len() == 1 && model.delay.is_none();
    if is_steady && has_no_second && PlotKind::LongRun.suits(model) {
        PlotKind::LongRun
    } else {
        PlotKind::Coefficients
    }
}
