//! How much an answer may cost.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Two or three digits, within a frame.
    Glance,
    /// Three or four digits, for tracks and maps.
    Survey,
    Full,
}

/// All the limits and tolerances that depend on the [`Effort`].
pub(super) struct Budget {
    /// The solver's relative tolerance.
    pub tolerance: f64,
    /// The most steps of one run.
    pub steps: usize,
    /// The most work on integrals and events, which can make a step a thousand times as dear.
    pub other_work: u64,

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
    /// The powers of ten between two looks at the sign of a lone state's rate.
    pub sign_stride: f64,
    /// The number of starts for Newton's method is divided by this.
    pub start_divisor: usize,

    /// The relative precision of a threshold.
    pub threshold_precision: f64,
    /// Whether a scan looks for Hopf bifurcations.
    pub seeks_hopf: bool,

    /// How often a run that has not settled is made twice as long.
    pub long_run_doublings: i32,
    /// How closely the ranges in the last two quarters of a run must agree.
    pub long_run_agreement: f64,
}

const GLANCE: Budget = Budget {
    tolerance: 3e-5,
    steps: 1_000,
    other_work: 200_000,
    relative_agreement: 2e-3,
    absolute_agreement: 1e-4,
    secant_steps: 5,
    secant_precision: 8e-3,
    trusts_unsettled_growth: false,
    trial_run_steps: 100,
    sign_stride: 1.0,
    start_divisor: 4,
    threshold_precision: 1e-2,
    seeks_hopf: false,
    long_run_doublings: 1,
    long_run_agreement: 2e-2,
};

const SURVEY: Budget = Budget {
    tolerance: 1e-6,
    steps: 12_000,
    other_work: 1_500_000,
    relative_agreement: 1e-3,
    absolute_agreement: 2e-5,
    secant_steps: 12,
    secant_precision: 8e-3,
    trusts_unsettled_growth: true,
    trial_run_steps: 100,
    sign_stride: 1.0,
    start_divisor: 4,
    threshold_precision: 3e-4,
    seeks_hopf: true,
    long_run_doublings: 4,
    long_run_agreement: 5e-3,
};

const FULL: Budget = Budget {
    tolerance: 3e-8,
    steps: 400_000,
    other_work: 30_000_000,
    relative_agreement: 1e-5,
    absolute_agreement: 2e-7,
    secant_steps: 40,
    secant_precision: 1e-5,
    trusts_unsettled_growth: true,
    trial_run_steps: 600,
    sign_stride: 0.2,
    start_divisor: 1,
    threshold_precision: 1e-7,
    seeks_hopf: true,
    long_run_doublings: 8,
    long_run_agreement: 1e-4,
};

impl Effort {
    pub(super) fn budget(self) -> &'static Budget {
        match self {
            Self::Glance => &GLANCE,
            Self::Survey => &SURVEY,
            Self::Full => &FULL,
        }
    }
}
