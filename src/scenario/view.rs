//! How a scenario is looked at.

use crate::analysis::CompanionRequests;
use crate::base::Fault;
use crate::data::Overlay;
use crate::model::{Dial, Model, Settings, Sweep};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PlotKind {
    Time,
    Phase,
    Coefficients,
    /// A variable against its own past.
    Delay,
    Space,
    /// Growth when rare against two sliders.
    Map,
    /// Each variable's range in the end, against one slider.
    LongRun,
    /// The characteristic roots of an equilibrium.
    Roots,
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
    pub companions: CompanionRequests,
    /// The population that the tracks and the map are coloured by.
    pub focus: usize,
    /// The sliders across and up the map, if they have been chosen. The long run is against the first.
    pub dials: [Option<Dial>; 2],
    /// What the presentation shows, if that has been chosen.
    pub presented_plots: Vec<PlotKind>,
    pub presented_sliders: Option<Vec<Dial>>,
    pub data: Option<Overlay>,
}

impl PlotKind {
    pub const ALL: [Self; 8] =
        [Self::Time, Self::Phase, Self::Coefficients, Self::Delay, Self::Space, Self::Map, Self::LongRun, Self::Roots];
    /// Those that can stand beside the phase plane.
    pub const THIRDS: [Self; 6] = [Self::Map, Self::LongRun, Self::Roots, Self::Coefficients, Self::Delay, Self::Space];

    /// As in files and after `--plot`.
    pub fn name(self) -> &'static str {
        ["time", "phase", "coefficients", "delay", "3d", "map", "long-run", "roots"][self as usize]
    }

    pub fn named(name: &str, model: &Model) -> Result<Self, Fault> {
        let unknown = || Fault::new(format!("there is no plot `{name}`")).suggest(name, Self::ALL.map(Self::name));
        let kind = Self::ALL.into_iter().find(|kind| kind.name() == name).ok_or_else(unknown)?;
        kind.lack(model)
            .map_or(Ok(kind), |lack| Err(Fault::new(format!("the plot `{name}` needs a model with {lack}"))))
    }

    pub fn title(self) -> &'static str {
        ["Populations over time", "Phase plane", "Coefficients", "Delay", "3-D", "Map", "Long run", "Roots"]
            [self as usize]
    }

    pub fn runs_in_time(self) -> bool {
        matches!(self, Self::Time | Self::Coefficients)
    }

    /// Whether its axes are sliders, so that it is computed apart from the run.
    pub fn is_diagram(self) -> bool {
        matches!(self, Self::Map | Self::LongRun)
    }

    /// What `model` lacks for this plot, if anything.
    pub fn lack(self, model: &Model) -> Option<&'static str> {
        match self {
            Self::Phase if model.series.len() < 2 => Some("two variables"),
            Self::Map if model.populations.is_empty() || model.parameters.is_empty() => {
                Some("a population and sliders")
            }
            Self::LongRun if model.parameters.is_empty() => Some("a slider"),
            Self::Roots if !model.pulses.is_empty() => Some("no pulses"),
            Self::Delay if model.delay.is_none() => Some("a delay"),
            Self::Space if model.variables().len() < 3 => Some("three variables"),
            _ => None,
        }
    }
}

impl View {
    /// The most starts beside the main one.
    pub const MOST_STARTS: usize = 8;
    pub const MOST_PINS: usize = 4;

    pub fn of(model: &Model) -> Self {
        let phase = [0, 1.min(model.series.len() - 1)];
        // With no phase plane, no delay and no seasons, nothing else would be worth a second plot.
        let is_steady =
            !model.parameters.is_empty() && model.defaults.parameters.iter().all(|shape| shape.constant().is_some());
        let is_plain = is_steady && model.series.len() == 1 && model.delay.is_none();
        Self {
            log: false,
            phase,
            proved: true,
            third: if is_plain { PlotKind::LongRun } else { PlotKind::Coefficients },
            delayed: 0,
            turn: [35.0, 22.0],
            companions: CompanionRequests::default(),
            focus: 0,
            dials: [None; 2],
            presented_plots: Vec::new(),
            presented_sliders: None,
            data: None,
        }
    }

    /// The chosen dial if it still has a slider, or else a delay or a period if there is one, or else the last.
    fn dial(&self, axis: usize, model: &Model, settings: &Settings, taken: Option<Dial>) -> Option<Sweep> {
        let free = Dial::all(settings).into_iter().filter(|dial| Some(*dial) != taken);
        let rank = |dial: &Dial| {
            (Some(*dial) == self.dials[axis], axis == 0 && model.parameters[dial.parameter].fixed, dial.part == "value")
        };
        free.max_by_key(rank).map(|dial| dial.sweep(model, &settings.parameters[dial.parameter], settings.until))
    }

    pub fn first_sweep(&self, model: &Model, settings: &Settings) -> Option<Sweep> {
        self.dial(0, model, settings, None)
    }

    /// Across and up the map.
    pub fn sweeps(&self, model: &Model, settings: &Settings) -> Option<[Sweep; 2]> {
        let across = self.first_sweep(model, settings)?;
        Some([across, self.dial(1, model, settings, Some(across.dial))?])
    }

    /// The time series and the two plots under it. A lone variable has its own past for a phase plane.
    pub fn plots(&self, model: &Model) -> Vec<PlotKind> {
        let second = [PlotKind::Phase, PlotKind::Delay].into_iter().find(|kind| kind.lack(model).is_none());
        let third = if second == Some(self.third) { PlotKind::Coefficients } else { self.third };
        [PlotKind::Time].into_iter().chain(second).chain([third]).collect()
    }
}
