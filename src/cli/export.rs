//! The `export` command.

use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::arguments::size;
use super::explore::{progress, sweep_of};
use crate::base::{Fault, ending};
use crate::export::{Animation, Export, Look, Paper, Snapshot};
use crate::model::{Dial, Sweep};
use crate::scenario::{PlotKind, Scenario};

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
    PossibleValuesParser::new(Look::NAMED.map(|(_, name, _)| name))
        .map(|chosen| Look::NAMED.into_iter().find(|(_, name, _)| *name == chosen).map_or(Look::Light, |named| named.0))
}

fn paper(text: &str) -> Result<Paper, &'static str> {
    let named = Paper::NAMED.into_iter().find(|(_, name, _)| *name == text).map(|named| named.0);
    named
        .or(size(text).ok().map(Paper::Pixels))
        .ok_or("expected slide, slide-4:3, page, column, or a size such as 1920x1080")
}

fn frames(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| Animation::FRAMES.contains(count));
    count.ok_or_else(|| format!("expected a number from {} to {}", Animation::FRAMES.start(), Animation::FRAMES.end()))
}

/// Without a range, that of its slider.
fn swept(scenario: &Scenario, text: &str) -> Result<Sweep, Fault> {
    let Scenario { model, settings, .. } = scenario;
    match text.split_once('=') {
        Some((name, range)) => sweep_of(&scenario.setup()?, "--vary", &(name.trim().to_owned(), range.to_owned())),
        None => {
            Dial::named(model, text).map(|dial| dial.sweep(model, &settings.parameters[dial.parameter], settings.until))
        }
    }
}

pub(super) fn export(mut scenario: Scenario, path: &Path, options: FigureOptions) -> Result<(), Fault> {
    scenario.view.log |= options.log;
    let (usual, mut plots) = (Export::of(&scenario), Vec::new());
    for name in &options.plot {
        let named = if name == "all" { usual.plots.clone() } else { vec![PlotKind::named(name, &scenario.model)?] };
        plots.extend(named.into_iter().filter(|kind| !plots.contains(kind)).collect::<Vec<_>>());
    }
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
        animation: Animation { sweep, frames: options.frames },
        ..usual
    };
    let (mut snapshot, bar) = (Snapshot::new(scenario), progress(100));
    let warning = export.write(&mut snapshot, path, &|share| {
        (share > 0.0).then(|| bar.set_position((100.0 * share) as u64));
        true
    })?;
    drop(bar);
    warning.iter().for_each(|warning| super::warn(warning));
    snapshot.simulation.and_then(|simulation| simulation.failure().cloned()).map_or(Ok(()), Err)
}
