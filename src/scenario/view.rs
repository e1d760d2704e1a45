//! How a scenario is looked at.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::axes::{AxisChoice, AxisId, Direction};
use super::crowds::{CurveGroup, crowds, curve_groups, usual_phase};
use super::plot_kind::{PlotKind, usual_plots};
use super::shades::shades;
use super::slider_scales::{SliderId, SliderScale};
use super::time_unit::TimeUnit;
use crate::analysis::CompanionRequests;
use crate::data::Overlay;
use crate::model::{Dial, Family, Model, Settings, Shape, Sweep};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct View {
    /// Whether populations are drawn on a logarithmic scale.
    pub log: bool,
    /// The series across and up the phase plane.
    pub phase: [usize; 2],
    /// Whether what the theorems prove is drawn on the plots.
    pub proved: bool,
    /// The plots that were chosen, each once. One that has nothing to show for now is kept, but not shown.
    pub plots: Vec<PlotKind>,
    /// The series whose curves are left out, in rising order.
    pub hidden: Vec<usize>,
    /// The axes that have been named or locked.
    pub axes: BTreeMap<AxisId, AxisChoice>,
    pub time_unit: TimeUnit,
    /// The sliders whose ranges are not the usual ones.
    pub scales: HashMap<SliderId, SliderScale>,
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
    pub presented_equations: bool,
    pub data: Option<Overlay>,
    /// Each series' place in the palette. It follows from the model, and is not saved.
    pub shades: Vec<usize>,
    /// The indexed variables whose members share a colour. They follow from the model too.
    pub crowds: Arc<[Family]>,
}

/// What speaks for putting a slider on an axis of a diagram. Each field outweighs all those after it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct DialMerit {
    is_chosen: bool,
    /// Whether the axis is the one across, and the slider is of a constant, such as a delay or a period.
    is_constant_across: bool,
    is_whole_value: bool,
    /// In generations the first slider is mostly the growth rate, which the orbit diagram is known against.
    is_first_across: bool,
}

/// The places in [`View::dials`].
const ACROSS: usize = 0;
const UP: usize = 1;

impl View {
    /// The most starts beside the main one.
    pub const MOST_STARTS: usize = 8;
    pub const MOST_PINS: usize = 4;
    const DEFAULT_TURN: [f64; 2] = [35.0, 22.0];

    pub fn of(model: &Model) -> Self {
        let crowds = crowds(model);
        Self {
            log: false,
            phase: usual_phase(model, &crowds),
            proved: true,
            plots: usual_plots(model, &model.defaults),
            hidden: Vec::new(),
            axes: BTreeMap::new(),
            time_unit: TimeUnit::default(),
            scales: HashMap::new(),
            delayed: 0,
            turn: Self::DEFAULT_TURN,
            companions: CompanionRequests::default(),
            focus: 0,
            dials: [None; 2],
            presented_plots: Vec::new(),
            presented_sliders: None,
            presented_equations: false,
            data: None,
            shades: shades(model, &crowds),
            crowds: crowds.into(),
        }
    }

    pub fn shows(&self, series: usize) -> bool {
        self.hidden.binary_search(&series).is_err()
    }

    pub fn curve_groups(&self, model: &Model) -> Vec<CurveGroup> {
        curve_groups(model, &self.crowds)
    }

    pub fn set_shown(&mut self, series: usize, is_shown: bool) {
        self.hidden.retain(|other| *other != series);
        if !is_shown {
            self.hidden.push(series);
            self.hidden.sort_unstable();
        }
    }

    pub fn axis(&self, id: AxisId) -> AxisChoice {
        self.axes.get(&id.shared()).cloned().unwrap_or_default()
    }

    pub fn set_axis(&mut self, id: AxisId, choice: AxisChoice) {
        if choice == AxisChoice::default() {
            self.axes.remove(&id.shared());
        } else {
            self.axes.insert(id.shared(), choice);
        }
    }

    /// The stretch of time that is shown of a run that ends at `until`. A locked one may reach past that.
    pub fn span(&self, until: f64) -> [f64; 2] {
        self.axis(AxisId::TIME).range.filter(|[from, _]| *from < until).unwrap_or([0.0, until])
    }

    /// What a slider runs over. `home` is its parameter as loaded.
    pub fn sweep(&self, dial: Dial, model: &Model, home: &Shape, until: f64) -> Sweep {
        match self.scales.get(&SliderId::Dial(dial)) {
            Some(&SliderScale { range, log }) => Sweep { dial, range, log },
            None => dial.sweep(model, home, until),
        }
    }

    /// Gives a slider a range of its own, or with `None` the usual one.
    pub fn set_scale(&mut self, slider: SliderId, scale: Option<SliderScale>) {
        match scale {
            Some(scale) => self.scales.insert(slider, scale),
            None => self.scales.remove(&slider),
        };
    }

    /// The sweep of the slider with most merit for `axis`, or of the last of equals. `taken` is on the other axis.
    fn sweep_on(&self, axis: usize, model: &Model, settings: &Settings, taken: Option<Dial>) -> Option<Sweep> {
        let merit = |dial: &Dial| DialMerit {
            is_chosen: Some(*dial) == self.dials[axis],
            is_constant_across: axis == ACROSS && model.parameters[dial.parameter].fixed,
            is_whole_value: dial.is_steady(),
            is_first_across: axis == ACROSS && model.has_generations && dial.parameter == 0,
        };
        let dial = Dial::all(settings).into_iter().filter(|dial| Some(*dial) != taken).max_by_key(merit)?;
        Some(self.sweep(dial, model, &settings.parameters[dial.parameter], settings.until))
    }

    /// The sweep across a diagram.
    pub fn first_sweep(&self, model: &Model, settings: &Settings) -> Option<Sweep> {
        self.sweep_on(ACROSS, model, settings, None)
    }

    /// The sweep along an axis, if that is one of a slider.
    pub fn sweep_of_axis(&self, id: AxisId, model: &Model, settings: &Settings) -> Option<Sweep> {
        match id.direction {
            _ if !id.is_slider() => None,
            Direction::Across => self.first_sweep(model, settings),
            Direction::Up => self.sweeps(model, settings).map(|[_, up]| up),
        }
    }

    /// The sweeps across and up the map.
    pub fn sweeps(&self, model: &Model, settings: &Settings) -> Option<[Sweep; 2]> {
        let across = self.first_sweep(model, settings)?;
        let up = self.sweep_on(UP, model, settings, Some(across.dial))?;
        Some([across, up])
    }
}
