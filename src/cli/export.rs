//! The `export` command.

use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::option_values::{Assignment, size, sweep_of};
use super::terminal::{progress_bar, warn};
use crate::base::{Fault, ending};
use crate::export::{Animation, Export, Look, Paper, Snapshot};
use crate::model::{Dial, Sweep};
use crate::scenario::{PlotKind, Scenario};

/// The length of the progress bar.
const PERCENT: usize = 100;

#[derive(Args)]
pub(super) struct FigureOptions {
    /// The plot to draw, or several with commas between them as lettered panels
    #[arg(long, value_name = "NAME", default_value = "all", value_delimiter = ',', value_parser = plot_names())]
    plot: Vec<String>,
    /// The title, in place of the scenario's
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// slide, slide-4:3, page, column, or pixels as in 1920x1080
    #[arg(long, value_name = "SIZE", default_value = "slide", value_parser = paper)]
    size: Paper,
    /// Dots per inch [default: 144 for a slide, 300 for print, 96 for a GIF]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(10..=2400))]
    dpi: Option<u32>,
    /// The colours
    #[arg(long, value_name = "LOOK", default_value = "light", value_parser = looks())]
    look: Look,
    /// The same as --look dark
    #[arg(long, conflicts_with = "look")]
    dark: bool,
    /// Put the populations on a log axis
    #[arg(long)]
    log: bool,
    /// Add the model's equations
    #[arg(long)]
    equations: bool,
    /// Add the values of the parameters and the starts
    #[arg(long)]
    values: bool,
    /// Leave the verdict out
    #[arg(long)]
    no_verdict: bool,
    /// In a GIF, sweep this slider instead of letting time run
    #[arg(long, value_name = "NAME[=LO..HI]")]
    vary: Option<String>,
    /// How many frames a GIF has
    #[arg(long, value_name = "N", default_value_t = Animation::default().frames, value_parser = frames)]
    frames: usize,
}

fn plot_names() -> PossibleValuesParser {
    PossibleValuesParser::new(PlotKind::ALL.map(PlotKind::name).into_iter().chain(["all"]))
}

fn looks() -> impl TypedValueParser<Value = Look> {
    let look_named = |chosen: String| {
        let named = Look::NAMED.into_iter().find(|(_, name, _)| *name == chosen);
        named.map_or(Look::Light, |(look, ..)| look)
    };
    PossibleValuesParser::new(Look::NAMED.map(|(_, name, _)| name)).map(look_named)
}

fn paper(text: &str) -> Result<Paper, &'static str> {
    if let Some((paper, ..)) = Paper::NAMED.into_iter().find(|(_, name, _)| *name == text) {
        return Ok(paper);
    }
    size(text).map(Paper::Pixels).map_err(|_| "expected slide, slide-4:3, page, column, or a size such as 1920x1080")
}

fn frames(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| Animation::FRAMES.contains(count));
    count.ok_or_else(|| format!("expected a number from {} to {}", Animation::FRAMES.start(), Animation::FRAMES.end()))
}

/// The sweep that `--vary` asks for. A name with no range gets the range of its slider.
fn swept(scenario: &Scenario, text: &str) -> Result<Sweep, Fault> {
    if let Some(range) = Assignment::parse(text) {
        return sweep_of(&scenario.setup()?, "--vary", &range);
    }
    let Scenario { model, settings, .. } = scenario;
    let dial = Dial::named(model, text)?;
    Ok(scenario.view.sweep(dial, model, &settings.parameters[dial.parameter], settings.until))
}

/// The plots that `names` ask for, each once. `all` stands for the `usual` ones.
fn chosen_plots(scenario: &Scenario, names: &[String], usual: &[PlotKind]) -> Result<Vec<PlotKind>, Fault> {
    let mut plots = Vec::new();
    for name in names {
        let named = if name == "all" { usual.to_vec() } else { vec![PlotKind::named(name, &scenario.model)?] };
        for kind in named {
            if !plots.contains(&kind) {
                plots.push(kind);
            }
        }
    }
    Ok(plots)
}

pub(super) fn export(mut scenario: Scenario, path: &Path, options: FigureOptions) -> Result<(), Fault> {
    scenario.view.log |= options.log;
    let usual = Export::of(&scenario);
    let plots = chosen_plots(&scenario, &options.plot, &usual.plots)?;
    if options.vary.is_some() && ending(path) != "gif" {
        return Err(Fault::new(format!("--vary makes an animation, so {} must end in .gif", path.display())));
    }
    let sweep = options.vary.map(|text| swept(&scenario, &text)).transpose()?;
    let title = if sweep.is_some() { scenario.title_for_any_values() } else { scenario.title_for_these_values() };
    let export = Export {
        plots,
        title: options.title.unwrap_or_else(|| title.to_owned()),
        paper: options.size,
        resolution: options.dpi,
        look: if options.dark { Look::Dark } else { options.look },
        has_verdict: !options.no_verdict,
        has_equations: options.equations,
        has_values: options.values,
        animation: Animation { sweep, frames: options.frames },
        ..usual
    };
    let mut snapshot = Snapshot::new(scenario);
    let bar = progress_bar(PERCENT);
    let warning = export.write(&mut snapshot, path, &|share| {
        if share > 0.0 {
            bar.set_position((PERCENT as f32 * share) as u64);
        }
        true
    })?;
    drop(bar);
    if let Some(warning) = warning {
        warn(&warning);
    }
    match snapshot.simulation.as_ref().and_then(|simulation| simulation.failure()) {
        Some(fault) => Err(fault.clone()),
        None => Ok(()),
    }
}
