//! What the plots are drawn from.

use super::lesson_axes::HeldAxes;
use crate::analysis::{Companion, CompanionRole, Findings, Recording, Simulation};
use crate::base::Rich;
use crate::figure::chart::{Axis, Calendar, Guide, Plot};
use crate::figure::scene::{Color, Stroke, Theme};
use crate::model::Model;
use crate::scenario::View;

/// The width of the main run's curves. All other lines are thinner, so that these stand out.
pub(super) const CURVE_WIDTH: f32 = 2.3;

/// A simulation, what has been found out about it, and how it is to be shown.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub simulation: &'a Simulation,
    /// A finer recording of the stretch that is zoomed in on.
    pub detail: Option<&'a Recording>,
    pub findings: &'a Findings,
    pub view: &'a View,
    pub theme: &'static Theme,
    /// The stretch of time to show.
    pub span: [f64; 2],
    pub cursor: Option<f64>,
    /// While a class is asked first: the time up to which the runs are drawn. All other answers are then left out.
    pub revealed_until: Option<f64>,
    pub held: Option<HeldAxes<'a>>,
}

impl<'a> Subject<'a> {
    pub fn of_whole_run(
        simulation: &'a Simulation,
        findings: &'a Findings,
        view: &'a View,
        theme: &'static Theme,
    ) -> Self {
        let span = [0.0, simulation.setup.settings.until];
        Self { simulation, detail: None, findings, view, theme, span, cursor: None, revealed_until: None, held: None }
    }

    /// The finest recording that there is of the span.
    pub fn recording(&self) -> &'a Recording {
        self.detail.unwrap_or(&self.simulation.recording)
    }

    /// The time and every series at `t`.
    pub fn row_at(&self, t: f64) -> Option<Vec<f64>> {
        self.detail.and_then(|detail| detail.row_at(t)).or_else(|| self.simulation.recording.row_at(t))
    }

    pub fn color(&self, series: usize) -> Color {
        self.theme.series(self.view.shades[series])
    }

    /// The variables whose curves are not hidden.
    pub fn shown_variables(&self) -> impl Iterator<Item = usize> {
        (0..self.model().variables().len()).filter(|series| self.view.shows(*series))
    }

    pub(super) fn model(&self) -> &'a Model {
        &self.simulation.setup.model
    }

    /// How the table counts time, if it does not begin at 0 as t does.
    pub fn calendar(&self) -> Option<Calendar> {
        let data = self.view.data.as_ref().filter(|data| data.origin != 0.0 && data.unit > 0.0)?;
        Some(Calendar { origin: data.origin, unit: data.unit, is_dated: data.table.columns[data.time].is_dated() })
    }

    pub(super) fn time_axis(&self) -> Axis {
        let calendar = self.calendar();
        let unit = &self.view.time_unit;
        let label = match &self.view.data {
            Some(data) if calendar.is_some() => data.table.columns[data.time].name.clone(),
            _ if unit.is_named() => format!("time ({})", unit.plural()),
            _ => "time".to_owned(),
        };
        let [from, to] = self.span;
        let to = if to > from { to } else { from + 1.0 };
        Axis { calendar, ..Axis::new(Rich::plain(label), [from, to], false) }
    }

    pub(super) fn is_in_span(&self, t: f64) -> bool {
        (self.span[0]..=self.span[1]).contains(&t)
    }

    /// The other runs that are to be drawn, with their recordings.
    pub(super) fn companions(&self) -> impl Iterator<Item = (&'a Companion, &'a Recording)> {
        let companions = self.simulation.ending.iter().flat_map(|ending| &ending.companions);
        let recorded = companions.zip(&self.recording().companions);
        recorded.filter(|(companion, _)| self.view.proved || !matches!(companion.role, CompanionRole::Without(_)))
    }

    /// Adds a line at the cursor's time, if there is one, to a plot that runs in time.
    pub(super) fn add_cursor(&self, plot: &mut Plot) {
        if let Some(t) = self.cursor {
            plot.guides.push(Guide::vertical(t, Stroke::solid(self.theme.muted, 1.0)));
        }
    }
}
