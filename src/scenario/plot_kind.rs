//! The kinds of plot. `docs/architecture.md` says how to add one.

use super::crowds::{crowds, variable_families};
use crate::base::Fault;
use crate::model::{Dial, Model, Settings, ShapeKind};

/// Declares an enum together with `ALL`, the list of its variants in order, so that the list cannot miss one.
macro_rules! enum_with_all {
    ($(#[$attribute:meta])* $visibility:vis enum $name:ident { $($(#[$doc:meta])* $variant:ident,)* }) => {
        $(#[$attribute])*
        $visibility enum $name {
            $($(#[$doc])* $variant,)*
        }

        impl $name {
            pub const ALL: [Self; [$($name::$variant),*].len()] = [$(Self::$variant),*];
        }
    };
}

enum_with_all! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
    pub(crate) enum PlotKind {
        Time,
        Phase,
        /// The rate of a lone variable against its level.
        Growth,
        /// The next generation of a lone variable against the present one.
        Cobweb,
        /// The growth factor, the stable stages and the elasticities of a matrix model.
        Stages,
        /// Densities as colours, over time and over space or the members of an indexed name.
        Heat,
        /// The densities along space at one time.
        Profile,
        Coefficients,
        /// A variable against its own past.
        Delay,
        ThreeD,
        /// The verdict against two sliders.
        Map,
        /// The bifurcation diagram against one slider.
        LongRun,
        /// The characteristic roots of an equilibrium.
        Roots,
        /// Which population can invade which community.
        Invasions,
    }
}

/// All that a scenario knows of a kind of plot.
struct PlotFacts {
    /// Its name in files and after `--plot`.
    name: &'static str,
    title: &'static str,
    axes: PlotAxes,
    needs: Option<ModelRequirement>,
}

/// What a plot is drawn against.
#[derive(PartialEq)]
enum PlotAxes {
    Time,
    /// Values that come with the run, such as its variables or its roots.
    Values,
    /// Sliders, so that the plot is a diagram, which is computed apart from the run.
    Sliders(DiagramKind),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum DiagramKind {
    LongRun,
    Map,
}

/// What a model must have for a plot.
struct ModelRequirement {
    /// The words after "needs a model with".
    words: &'static str,
    is_met: fn(&Model) -> bool,
}

impl PlotKind {
    const fn facts(self) -> PlotFacts {
        match self {
            Self::Time => PlotFacts { name: "time", title: "Populations over time", axes: PlotAxes::Time, needs: None },
            Self::Phase => PlotFacts {
                name: "phase",
                title: "Phase plane",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement { words: "two variables", is_met: |model| model.series.len() >= 2 }),
            },
            Self::Coefficients => {
                PlotFacts { name: "coefficients", title: "Coefficients", axes: PlotAxes::Time, needs: None }
            }
            Self::Growth => PlotFacts {
                name: "growth",
                title: "Growth against density",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement {
                    words: "one rate, no delay and no pulses, and no space",
                    is_met: |model| !model.has_generations && is_one_number(model),
                }),
            },
            Self::Cobweb => PlotFacts {
                name: "cobweb",
                title: "Cobweb",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement {
                    words: "one variable in generations, no delay and no pulses, and no space",
                    is_met: |model| model.has_generations && is_one_number(model),
                }),
            },
            Self::Stages => PlotFacts {
                name: "stages",
                title: "Stages",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement {
                    words: "stages in generations, each a sum of multiples of the stages before",
                    is_met: Model::is_matrix_model,
                }),
            },
            Self::Heat => PlotFacts {
                name: "heat",
                title: "Heat map",
                axes: PlotAxes::Time,
                needs: Some(ModelRequirement {
                    words: "space, or a variable with an index",
                    is_met: |model| model.space.is_some() || !variable_families(model).is_empty(),
                }),
            },
            Self::Profile => PlotFacts {
                name: "profile",
                title: "Profile",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement { words: "space", is_met: |model| model.space.is_some() }),
            },
            Self::Delay => PlotFacts {
                name: "delay",
                title: "Delay",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement { words: "a delay", is_met: |model| model.delay.is_some() }),
            },
            Self::ThreeD => PlotFacts {
                name: "3d",
                title: "3-D",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement {
                    words: "three variables",
                    is_met: |model| model.variables().len() >= 3,
                }),
            },
            Self::Map => PlotFacts {
                name: "map",
                title: "Map",
                axes: PlotAxes::Sliders(DiagramKind::Map),
                needs: Some(ModelRequirement {
                    words: "a population and sliders",
                    is_met: |model| !model.populations.is_empty() && !model.parameters.is_empty(),
                }),
            },
            Self::LongRun => PlotFacts {
                name: "long-run",
                title: "Long run",
                axes: PlotAxes::Sliders(DiagramKind::LongRun),
                needs: Some(ModelRequirement { words: "a slider", is_met: |model| !model.parameters.is_empty() }),
            },
            Self::Roots => PlotFacts {
                name: "roots",
                title: "Roots",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement {
                    words: "no pulses and no space",
                    is_met: |model| model.pulses.is_empty() && model.space.is_none(),
                }),
            },
            Self::Invasions => PlotFacts {
                name: "invasions",
                title: "Who invades whom",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement {
                    words: "two populations",
                    is_met: |model| model.populations.len() >= 2,
                }),
            },
        }
    }

    pub fn name(self) -> &'static str {
        self.facts().name
    }

    pub fn title(self) -> &'static str {
        self.facts().title
    }

    /// The title in the terms that are usual for such a model.
    pub fn title_for(self, model: &Model) -> &'static str {
        match self {
            Self::Roots if model.has_generations => "Multipliers",
            Self::LongRun if model.has_generations => "Orbit diagram",
            Self::Time if model.space.is_some() => "Means over time",
            _ => self.title(),
        }
    }

    pub fn runs_in_time(self) -> bool {
        self.facts().axes == PlotAxes::Time
    }

    /// Whether the plot's axes are sliders, so that it is computed apart from the run.
    pub fn is_diagram(self) -> bool {
        self.diagram_kind().is_some()
    }

    pub(super) fn diagram_kind(self) -> Option<DiagramKind> {
        match self.facts().axes {
            PlotAxes::Sliders(kind) => Some(kind),
            PlotAxes::Time | PlotAxes::Values => None,
        }
    }

    /// What `model` lacks for this plot, if anything.
    pub fn lack(self, model: &Model) -> Option<&'static str> {
        let ModelRequirement { words, is_met } = self.facts().needs?;
        if is_met(model) { None } else { Some(words) }
    }

    pub(super) fn suits(self, model: &Model) -> bool {
        self.lack(model).is_none()
    }

    /// Whether the plot would be more than an empty frame or flat lines. That hangs on the kinds of the shapes and
    /// not on their values, so no plot comes or goes during a drag.
    pub fn has_content(self, model: &Model, settings: &Settings) -> bool {
        let has_seasons = settings.parameters.iter().any(|shape| shape.kind() != ShapeKind::Steady);
        let is_telling = match self {
            Self::Coefficients => has_seasons,
            Self::Roots | Self::Stages => !has_seasons && !model.reads_clock(),
            Self::Map => Dial::all(settings).len() >= 2,
            Self::LongRun => !Dial::all(settings).is_empty(),
            Self::Time
            | Self::Phase
            | Self::Growth
            | Self::Cobweb
            | Self::Heat
            | Self::Profile
            | Self::Delay
            | Self::ThreeD
            | Self::Invasions => true,
        };
        is_telling && self.suits(model)
    }

    /// The kind of that name, if `model` has what it needs.
    pub fn named(name: &str, model: &Model) -> Result<Self, Fault> {
        let Some(kind) = Self::ALL.into_iter().find(|kind| kind.name() == name) else {
            return Err(Fault::new(format!("there is no plot `{name}`")).suggest(name, Self::ALL.map(Self::name)));
        };
        match kind.lack(model) {
            Some(lack) => Err(Fault::new(format!("the plot `{name}` needs a model with {lack}"))),
            None => Ok(kind),
        }
    }
}

/// Whether the model's future follows from one number.
fn is_one_number(model: &Model) -> bool {
    model.states.len() == 1 && model.pulses.is_empty() && !model.reads_the_past() && model.space.is_none()
}

/// The plots that a model starts with. In space, means over time would hide what there is to see.
pub(super) fn usual_plots(model: &Model, settings: &Settings) -> Vec<PlotKind> {
    if model.space.is_some() {
        return vec![PlotKind::Heat, PlotKind::Profile];
    }
    std::iter::once(PlotKind::Time).chain(second_plot(model, settings)).collect()
}

/// What goes best beside the time series. A lone variable has its growth, its cobweb or its own past for a phase plane.
fn second_plot(model: &Model, settings: &Settings) -> Option<PlotKind> {
    let mut best_first = vec![PlotKind::Growth, PlotKind::Cobweb, PlotKind::Stages];
    if !crowds(model).is_empty() {
        best_first.push(PlotKind::Heat);
    }
    best_first.extend([PlotKind::Phase, PlotKind::Delay, PlotKind::Coefficients, PlotKind::LongRun]);
    best_first.into_iter().find(|kind| kind.has_content(model, settings))
}
