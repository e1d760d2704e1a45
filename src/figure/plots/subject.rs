//! What the plots are drawn from.

use super::film::frame_near;
use super::lesson_axes::HeldAxes;
use crate::analysis::{Companion, CompanionRole, Findings, Recording, Row, Simulation};
use crate::base::Rich;
use crate::base::numbers::digits_apart;
use crate::figure::chart::{Axis, Calendar, CurveStyle, Guide, Plot};
use crate::figure::scene::{Color, Ramp, Stroke, Theme};
use crate::model::{Family, Model};
use crate::scenario::{CurveGroup, View};

/// The width of the main run's curves. All other lines are thinner, so that these stand out.
pub(super) const CURVE_WIDTH: f32 = 2.3;
/// The shares of its ramp that a crowd runs over. Paler lines would be lost on the paper.
const PALEST_MEMBER: f32 = 0.3;
const STRONGEST_MEMBER: f32 = 0.88;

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
        let t = if self.model().has_generations { t.round() } else { t };
        self.detail.and_then(|detail| detail.row_at(t)).or_else(|| self.simulation.recording.row_at(t))
    }

    /// The time nearest to `t` that the plots can show: a whole generation, or one at which the profiles were kept.
    pub fn moment_at(&self, t: f64) -> f64 {
        match frame_near(self.recording(), t) {
            Some(frame) if t <= self.recording().reached => frame.time,
            _ if self.model().has_generations => t.round(),
            _ => t,
        }
    }

    /// A time, with the digits that tell it from one a hundredth of the span away.
    pub fn time_in_words(&self, t: f64) -> Rich {
        let [from, to] = self.span;
        Rich::number(t, digits_apart(to, to - 0.01 * (to - from), 3))
    }

    /// The rows within the span, in order of time.
    pub(super) fn rows_in_span(&self) -> impl Iterator<Item = &'a [f64]> {
        let Recording { head, scatter, tail, .. } = self.recording();
        let tail_begins = tail.iter().next().map_or(f64::INFINITY, |row| row.time());
        let middle = scatter.iter().take_while(move |row| row.time() < tail_begins);
        head.iter().chain(middle).chain(tail.iter()).filter(|row| self.is_in_span(row.time()))
    }

    /// The colour of a series. The members of a crowd run from pale to strong in the order of their indices.
    pub fn color(&self, series: usize) -> Color {
        for Family { members, .. } in self.view.crowds.iter() {
            if let Some(rank) = members.iter().position(|member| member.index == series) {
                let share = rank as f32 / (members.len() - 1) as f32;
                return self.ramp(series).at(PALEST_MEMBER + share * (STRONGEST_MEMBER - PALEST_MEMBER));
            }
        }
        self.plain_color(series)
    }

    /// The colour of a series, or of its crowd as a whole.
    pub fn plain_color(&self, series: usize) -> Color {
        self.theme.series(self.view.shades[series])
    }

    pub(super) fn ramp(&self, series: usize) -> Ramp {
        Ramp::through(self.plain_color(series), self.theme)
    }

    /// How a run is drawn: as an unbroken line, or as a point for each generation.
    pub(super) fn style_of_runs(&self) -> CurveStyle {
        if self.model().has_generations { CurveStyle::Generations } else { CurveStyle::Line }
    }

    /// What the values are called on an axis that several variables share.
    pub(super) fn name_of_values(&self) -> &'static str {
        if self.model().populations.is_empty() { "value" } else { "density" }
    }

    /// The groups of variables that are not hidden, each with only those of its members that are shown.
    pub fn shown_groups(&self) -> Vec<CurveGroup> {
        let mut groups = self.view.curve_groups(self.model());
        for group in &mut groups {
            group.series.retain(|series| self.view.shows(*series));
        }
        groups.retain(|group| !group.series.is_empty());
        groups
    }

    /// The variables whose curves are not hidden, apart from those that are one of many.
    pub(super) fn lone_variables(&self) -> Vec<usize> {
        self.shown_groups().iter().filter(|group| !group.is_many()).map(|group| group.series[0]).collect()
    }

    pub fn model(&self) -> &'a Model {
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
            // With stages, a generation may take several steps.
            _ if self.model().has_generations && self.model().states.len() > 1 => "time step".to_owned(),
            _ if self.model().has_generations => "generation".to_owned(),
            _ => "time".to_owned(),
        };
        let [from, to] = self.span;
        let to = if to > from { to } else { from + 1.0 };
        Axis { calendar, is_whole: self.model().has_generations, ..Axis::new(Rich::plain(label), [from, to], false) }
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
