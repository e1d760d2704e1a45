//! How a scenario is looked at.

use crate::analysis::Wishes;
use crate::model::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PlotKind {
    Time,
    Phase,
    Coefficients,
    /// A variable against its own past.
    Delay,
    Space,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct View {
    pub log: bool,
    /// The series across and up the phase plane.
    pub phase: [usize; 2],
    /// Whether what the theorems prove is drawn on the plots.
    pub proved: bool,
    /// The plot beside the phase plane.
    pub third: PlotKind,
    /// The state in the delay plot.
    pub delayed: usize,
    /// How the 3-D view is turned about the vertical, and tilted towards the viewer, in degrees.
    pub turn: [f64; 2],
    pub wishes: Wishes,
}

impl PlotKind {
    pub const ALL: [Self; 5] = [Self::Time, Self::Phase, Self::Coefficients, Self::Delay, Self::Space];
    /// Those that can stand beside the phase plane.
    pub const THIRDS: [Self; 3] = [Self::Coefficients, Self::Delay, Self::Space];

    /// As in files and after `--plot`.
    pub fn name(self) -> &'static str {
        ["time", "phase", "coefficients", "delay", "3d"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["Populations over time", "Phase plane", "Coefficients", "Delay", "3-D"][self as usize]
    }

    pub fn runs_in_time(self) -> bool {
        matches!(self, Self::Time | Self::Coefficients)
    }

    /// What `model` lacks for this plot, if anything.
    pub fn lack(self, model: &Model) -> Option<&'static str> {
        match self {
            Self::Phase if model.series.len() < 2 => Some("two variables"),
            Self::Delay if model.delay.is_none() => Some("a delay"),
            Self::Space if model.variables().len() < 3 => Some("three variables"),
            _ => None,
        }
    }
}

impl View {
    /// The most starts beside the main one.
    pub const MOST_STARTS: usize = 8;

    pub fn of(model: &Model) -> Self {
        let phase = [0, 1.min(model.series.len() - 1)];
        Self {
            log: false,
            phase,
            proved: true,
            third: PlotKind::Coefficients,
            delayed: 0,
            turn: [35.0, 22.0],
            wishes: Wishes::default(),
        }
    }

    /// The two plots under the time series. A lone variable has its own past for a phase plane.
    pub fn lower_plots(&self, model: &Model) -> [PlotKind; 2] {
        match (PlotKind::Phase.lack(model), PlotKind::Delay.lack(model)) {
            (Some(_), None) => [PlotKind::Delay, PlotKind::Coefficients],
            _ => [PlotKind::Phase, self.third],
        }
    }
}
