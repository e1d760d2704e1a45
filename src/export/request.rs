//! What a figure shows and how it looks, and the way from a scenario to its file.

use std::path::Path;
use std::sync::Arc;

use super::page::Page;
use super::{Animation, Paper};
use crate::analysis::{Diagram, Effort, Findings, Recording, Simulation};
use crate::base::{Fault, KeepGoing, Rich, ending, write_whole};
use crate::figure::{Subject, Theme};
use crate::scenario::{PlotKind, Scenario};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    Light,
    Dark,
    Transparent,
    BlackAndWhite,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Export {
    pub plots: Vec<PlotKind>,
    pub title: String,
    pub paper: Paper,
    /// Dots per inch, unless the paper's usual ones.
    pub resolution: Option<u32>,
    pub look: Look,
    pub has_verdict: bool,
    pub has_equations: bool,
    /// The ranges of the plots that do not choose their own.
    pub zoom: Vec<(PlotKind, [[f64; 2]; 2])>,
    /// What moves, if it is a GIF.
    pub animation: Animation,
}

/// What a figure is drawn from. Whatever is missing here is computed first.
#[derive(Clone)]
pub(crate) struct Snapshot {
    pub scenario: Scenario,
    pub simulation: Option<Arc<Simulation>>,
    pub findings: Findings,
    pub detail: Option<Arc<Recording>>,
    pub span: [f64; 2],
    pub cursor: Option<f64>,
}

impl Look {
    /// As after `--look`, and as in the dialog.
    pub const NAMED: [(Self, &str, &str); 4] = [
        (Self::Light, "light", "Light"),
        (Self::Dark, "dark", "Dark"),
        (Self::Transparent, "transparent", "Transparent"),
        (Self::BlackAndWhite, "black-and-white", "Black and white"),
    ];

    fn theme(self) -> &'static Theme {
        match self {
            Self::Light | Self::Transparent => &Theme::LIGHT,
            Self::Dark => &Theme::DARK,
            Self::BlackAndWhite => &Theme::MONOCHROME,
        }
    }
}

impl Snapshot {
    pub fn new(scenario: Scenario) -> Self {
        let span = [0.0, scenario.settings.until];
        Self { scenario, simulation: None, findings: Findings::default(), detail: None, span, cursor: None }
    }

    /// Computes what `plots` still need, for as long as `keep_going` allows.
    pub(super) fn complete(
        &mut self,
        plots: &[PlotKind],
        effort: Effort,
        keep_going: KeepGoing<'_>,
    ) -> Result<Arc<Simulation>, Fault> {
        if self.simulation.is_none() {
            let mut simulator = self.scenario.start()?;
            self.simulation = simulator.proceed(keep_going).then(|| Arc::new(simulator.finish()));
        }
        if let Some(simulation) = self.simulation.as_mut().filter(|simulation| simulation.lacks_invasions()) {
            *simulation = Arc::new(Simulation::clone(simulation).with_invasions(effort, keep_going));
        }
        let simulation = self.simulation.clone().ok_or_else(Fault::cancelled)?;
        if self.detail.is_none() && self.span != [0.0, self.scenario.settings.until] {
            self.detail = simulation.detail(self.span, keep_going).map(Arc::new);
        }
        let diagrams: Vec<Diagram> = plots.iter().filter_map(|kind| self.scenario.diagram(*kind)).collect();
        self.findings.complete(&simulation.setup, self.scenario.focus(), &diagrams, effort != Effort::Full, keep_going);
        if keep_going() { Ok(simulation) } else { Err(Fault::cancelled()) }
    }

    pub(super) fn subject<'a>(&'a self, simulation: &'a Simulation, look: Look) -> Subject<'a> {
        let Self { findings, span, cursor, .. } = self;
        let (detail, view) = (self.detail.as_deref(), &self.scenario.view);
        Subject { findings, simulation, detail, view, theme: look.theme(), span: *span, cursor: *cursor }
    }
}

impl Export {
    /// The scenario's three plots on a slide.
    pub fn of(scenario: &Scenario) -> Self {
        Self {
            plots: scenario.view.plots(&scenario.model),
            title: scenario.title_for_these_values().to_owned(),
            paper: Paper::Slide,
            resolution: None,
            look: Look::Light,
            has_verdict: true,
            has_equations: false,
            zoom: Vec::new(),
            animation: Animation::default(),
        }
    }

    pub(super) fn still(&self, snapshot: &mut Snapshot, keep_going: KeepGoing<'_>) -> Result<Page, Fault> {
        let simulation = snapshot.complete(&self.plots, Effort::Full, keep_going)?;
        Ok(self.page(&snapshot.subject(&simulation, self.look), &Rich::default()))
    }

    /// The size of the PNG, and the figure as pixels that fit `within` a size, or else at that of the PNG.
    pub fn picture(
        &self,
        snapshot: &mut Snapshot,
        within: Option<[u32; 2]>,
        keep_going: KeepGoing<'_>,
    ) -> Result<Picture, Fault> {
        let page = self.still(snapshot, keep_going)?;
        let full_size = page.sheet.check()?.pixels;
        let scale = within.map_or(1.0, |most| {
            [0, 1].map(|i| most[i] as f32 / full_size[i] as f32).into_iter().fold(f32::MAX, f32::min)
        });
        let size = full_size.map(|side| (side as f32 * scale).round().max(1.0) as u32);
        Ok(Picture { rgba: page.pixels(size)?, size, full_size, warning: warning(&page) })
    }

    /// Writes the figure or the numbers, as the ending says, and returns any warning. `progress` is told
    /// the share that is done, and says whether to go on.
    pub fn write(
        &self,
        snapshot: &mut Snapshot,
        path: &Path,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Option<String>, Fault> {
        let (format, keep_going) = (ending(path), &|| progress(0.0));
        if format == "csv" {
            return snapshot.scenario.export_table(path, keep_going).map(|()| None);
        }
        if !["png", "svg", "pdf", "gif"].contains(&format.as_str()) {
            return Err(Fault::new(format!("the ending of {} names no format that trophic writes", path.display()))
                .hint(
                    "end it in .png, .svg or .pdf for a figure, in .gif for an animation, or in .csv for the numbers",
                ));
        }
        self.sheet(|_| 0.0).check()?;
        if format == "gif" {
            return self.write_animation(snapshot, path, progress);
        }
        let page = self.still(snapshot, keep_going)?;
        let bytes = match format.as_str() {
            "png" => page.sheet.check().and_then(|_| page.png(&snapshot.scenario.text()?))?,
            "svg" => page.svg(Some(&snapshot.scenario.text()?)).into_bytes(),
            _ => page.pdf(&self.title)?,
        };
        write_whole(
            path,
            |file| if keep_going() { Ok(file.write_all(&bytes)?) } else { Err(Fault::cancelled().into()) },
        )?;
        Ok(warning(&page))
    }
}

pub(crate) struct Picture {
    /// Red, green, blue and opacity, row by row.
    pub rgba: Vec<u8>,
    pub size: [u32; 2],
    pub full_size: [u32; 2],
    pub warning: Option<String>,
}

pub(super) fn warning(page: &Page) -> Option<String> {
    let missing = &page.typefaces.missing;
    (!missing.is_empty()).then(|| format!("no font on this system has the characters {missing}"))
}
