//! What a figure shows, and how it looks.

use super::paper::Paper;
use crate::figure::{Axis, Theme};
use crate::model::Sweep;
use crate::scenario::{PlotKind, Scenario};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Export {
    pub plots: Vec<PlotKind>,
    pub title: String,
    pub paper: Paper,
    /// Dots per inch, or `None` for the paper's usual ones.
    pub resolution: Option<u32>,
    pub look: Look,
    pub has_verdict: bool,
    pub has_equations: bool,
    pub has_values: bool,
    /// The ranges of x and y for the plots that do not choose their own.
    pub zoom: Vec<(PlotKind, [[f64; 2]; 2])>,
    /// The scales of colour and the heights of strips that hold all the frames of an animation.
    pub inner_axes: Vec<(PlotKind, Vec<Axis>)>,
    /// What moves, if the figure is a GIF.
    pub animation: Animation,
}

impl Export {
    /// The scenario's plots on a slide.
    pub fn of(scenario: &Scenario) -> Self {
        Self {
            plots: scenario.shown_plots(),
            title: scenario.title_for_these_values().to_owned(),
            paper: Paper::Slide,
            resolution: None,
            look: Look::Light,
            has_verdict: true,
            has_equations: false,
            has_values: false,
            zoom: Vec::new(),
            inner_axes: Vec::new(),
            animation: Animation::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    Light,
    Dark,
    Transparent,
    BlackAndWhite,
}

impl Look {
    /// Each look, with its name after `--look` and its name in the dialog.
    pub const NAMED: [(Self, &str, &str); 4] = [
        (Self::Light, "light", "Light"),
        (Self::Dark, "dark", "Dark"),
        (Self::Transparent, "transparent", "Transparent"),
        (Self::BlackAndWhite, "black-and-white", "Black and white"),
    ];

    pub(super) fn theme(self) -> &'static Theme {
        match self {
            Self::Light | Self::Transparent => &Theme::LIGHT,
            Self::Dark => &Theme::DARK,
            Self::BlackAndWhite => &Theme::MONOCHROME,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Animation {
    /// The slider that moves, or `None` to let time run.
    pub sweep: Option<Sweep>,
    pub frames: usize,
}

impl Default for Animation {
    fn default() -> Self {
        Self { sweep: None, frames: 60 }
    }
}

impl Animation {
    pub const FRAMES: std::ops::RangeInclusive<usize> = 2..=300;
    /// Dots per inch. Many frames at a still's resolution would make a huge file.
    pub const RESOLUTION: u32 = 96;
}
