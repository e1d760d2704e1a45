//! How much an answer may cost. *Work* is counted in explicit steps of a small model, and never in
//! seconds, so an answer is the same on any machine.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    /// What can be had beside a run, within a frame.
    Frame,
    /// Two or three digits, for a first colouring.
    Glance,
    /// Three or four digits, for the window's verdict, tracks and maps.
    Survey,
    Full,
}

/// All the limits and tolerances that depend on the [`Effort`].
pub(super) struct Budget {
    /// The solver's relative tolerance.
    pub tolerance: f64,
    /// How closely a run must return to where it was, as a share of its swing, to be on a cycle.
    pub closure: f64,
    /// The most work on finding where one run ends, on one growth rate, and on a whole search.
    pub work_on_a_run: u64,
    pub work_on_growth: u64,
    pub work_on_a_search: u64,

    /// How closely two averages of a growth rate must agree, as a share of that rate.
    pub relative_agreement: f64,
    /// The same, as a share of a rate that is typical.
    pub absolute_agreement: f64,

    /// The most steps of the secant method for R0.
    pub secant_steps: usize,
    /// The step in ln R0 below which the secant method stops.
    pub secant_precision: f64,
    /// Whether R0 may rest on growth rates that have not settled.
    pub trusts_unsettled_growth: bool,

    /// The steps of the short run that suggests where an equilibrium is.
    pub trial_run_steps: usize,
    /// The distance between two looks at the sign of a lone state's rate, in its logarithm.
    pub sign_stride: f64,
    /// The guesses for Newton's method on each face.
    pub guesses: usize,
    /// The runs from starts with all present, and with some missing.
    pub starts_with_all: usize,
    pub starts_on_a_face: usize,
    /// Up to this many lineages, runs start on every face.
    pub most_lineages: usize,

    /// The relative precision of a threshold.
    pub threshold_precision: f64,
    /// The solver's tolerance where a cycle is found by shooting.
    pub shooting_tolerance: f64,
    /// The most work on following branches along one slider. 0 if none is followed.
    pub work_on_branches: u64,
}

const GLANCE: Budget = Budget {
    tolerance: 3e-5,
    closure: 3e-3,
    work_on_a_run: 2_500,
    work_on_growth: 2_500,
    work_on_a_search: 40_000,
    relative_agreement: 2e-3,
    absolute_agreement: 1e-4,
    secant_steps: 5,
    secant_precision: 8e-3,
    trusts_unsettled_growth: false,
    trial_run_steps: 40,
    sign_stride: 0.7,
    guesses: 4,
    starts_with_all: 2,
    starts_on_a_face: 1,
    most_lineages: 3,
    threshold_precision: 1e-2,
    shooting_tolerance: 1e-7,
    work_on_branches: 0,
};

const FRAME: Budget = Budget { work_on_a_run: 600, work_on_growth: 800, ..GLANCE };

const SURVEY: Budget = Budget {
    tolerance: 1e-6,
    closure: 1e-3,
    work_on_a_run: 15_000,
    work_on_growth: 30_000,
    work_on_a_search: 500_000,
    relative_agreement: 1e-3,
    absolute_agreement: 2e-5,
    secant_steps: 12,
    secant_precision: 8e-3,
    trusts_unsettled_growth: true,
    trial_run_steps: 100,
    sign_stride: 0.35,
    guesses: 8,
    starts_with_all: 6,
    starts_on_a_face: 2,
    most_lineages: 5,
    threshold_precision: 3e-4,
    shooting_tolerance: 1e-8,
    work_on_branches: 400_000,
};

const FULL: Budget = Budget {
    tolerance: 3e-8,
    closure: 3e-5,
    work_on_a_run: 150_000,
    work_on_growth: 600_000,
    work_on_a_search: 4_000_000,
    relative_agreement: 1e-5,
    absolute_agreement: 2e-7,
    secant_steps: 40,
    secant_precision: 1e-5,
    trusts_unsettled_growth: true,
    trial_run_steps: 600,
    sign_stride: 0.1,
    guesses: 32,
    starts_with_all: 16,
    starts_on_a_face: 4,
    most_lineages: 6,
    threshold_precision: 1e-7,
    shooting_tolerance: 1e-10,
    work_on_branches: 4_000_000,
};

impl Effort {
    pub(super) fn budget(self) -> &'static Budget {
        match self {
            Self::Frame => &FRAME,
            Self::Glance => &GLANCE,
            Self::Survey => &SURVEY,
            Self::Full => &FULL,
        }
    }
}
