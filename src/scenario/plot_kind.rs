//! The kinds of plot. `docs/architecture.md` says how to add one.

use crate::base::Fault;
use crate::model::Model;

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
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub(crate) enum PlotKind {
        Time,
        Phase,
        Coefficients,
        /// A variable against its own past.
        Delay,
        Space,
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
    /// Its place in the menu of the third plot, counted from 0, if it can stand beside the phase plane.
    place_among_thirds: Option<usize>,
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
            Self::Time => PlotFacts {
                name: "time",
                title: "Populations over time",
                axes: PlotAxes::Time,
                needs: None,
                place_among_thirds: None,
            },
            Self::Phase => PlotFacts {
                name: "phase",
                title: "Phase plane",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement { words: "two variables", is_met: |model| model.series.len() >= 2 }),
                place_among_thirds: None,
            },
            Self::Coefficients => PlotFacts {
                name: "coefficients",
                title: "Coefficients",
                axes: PlotAxes::Time,
                needs: None,
                place_among_thirds: Some(3),
            },
            Self::Delay => PlotFacts {
                name: "delay",
                title: "Delay",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement { words: "a delay", is_met: |model| model.delay.is_some() }),
                place_among_thirds: Some(4),
            },
            Self::Space => PlotFacts {
                name: "3d",
                title: "3-D",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement {
                    words: "three variables",
                    is_met: |model| model.variables().len() >= 3,
                }),
                place_among_thirds: Some(5),
            },
            Self::Map => PlotFacts {
                name: "map",
                title: "Map",
                axes: PlotAxes::Sliders(DiagramKind::Map),
                needs: Some(ModelRequirement {
                    words: "a population and sliders",
                    is_met: |model| !model.populations.is_empty() && !model.parameters.is_empty(),
                }),
                place_among_thirds: Some(0),
            },
            Self::LongRun => PlotFacts {
                name: "long-run",
                title: "Long run",
                axes: PlotAxes::Sliders(DiagramKind::LongRun),
                needs: Some(ModelRequirement { words: "a slider", is_met: |model| !model.parameters.is_empty() }),
                place_among_thirds: Some(1),
            },
            Self::Roots => PlotFacts {
                name: "roots",
                title: "Roots",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement { words: "no pulses", is_met: |model| model.pulses.is_empty() }),
                place_among_thirds: Some(2),
            },
            Self::Invasions => PlotFacts {
                name: "invasions",
                title: "Who invades whom",
                axes: PlotAxes::Values,
                needs: Some(ModelRequirement {
                    words: "two populations",
                    is_met: |model| model.populations.len() >= 2,
                }),
                place_among_thirds: Some(6),
            },
        }
    }

    /// The kinds that can stand beside the phase plane, in the order of their places.
    pub const THIRDS: [Self; count_thirds()] = thirds_in_order();

    pub fn name(self) -> &'static str {
        self.facts().name
    }

    pub fn title(self) -> &'static str {
        self.facts().title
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

const fn count_thirds() -> usize {
    let mut count = 0;
    let mut index = 0;
    while index < PlotKind::ALL.len() {
        if PlotKind::ALL[index].facts().place_among_thirds.is_some() {
            count += 1;
        }
        index += 1;
    }
    count
}

/// This runs in the compiler, so a place that is taken twice or lies past the end is a compile error.
const fn thirds_in_order() -> [PlotKind; count_thirds()] {
    let mut thirds = [PlotKind::Time; count_thirds()];
    let mut is_taken = [false; count_thirds()];
    let mut index = 0;
    while index < PlotKind::ALL.len() {
        let kind = PlotKind::ALL[index];
        if let Some(place) = kind.facts().place_among_thirds {
            assert!(!is_taken[place], "two kinds of plot have the same place among the thirds");
            is_taken[place] = true;
            thirds[place] = kind;
        }
        index += 1;
    }
    thirds
}
