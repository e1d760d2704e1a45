//! The Butcher tableau of Dormand-Prince 5(4), with its error estimates and its interpolant.
//!
//! Stages 0 to 6 are the pair of orders 5 and 4 by Dormand and Prince. Its usual interpolant has
//! order 4. Stages 7 and 8 take the rates on that interpolant at 2/5 and 3/5 of the step. The
//! quintic through both ends and these four slopes has order 5, like the step.

use crate::eval::{ORDER, STAGES};

type Row = [f64; STAGES];

/// The time of each stage, as a share of the step.
pub(in crate::solver) const NODES: Row = [0.0, 0.2, 0.3, 0.8, 8.0 / 9.0, 1.0, 1.0, 0.4, 0.6];

/// For each stage, the weights of the earlier stages' rates in its state.
#[rustfmt::skip]
pub(super) const WEIGHTS: [&[f64]; STAGES] = [
    &[],
    &[0.2],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
    &[0.1111671215670834, 0.0, 0.31223562729775356, -0.09831968632083117, 0.08938688929789797,
      -0.05570016231232484, 0.041230210470421066],
    &[0.09014628823375007, 0.0, 0.44520957159245256, 0.09438864701250217, -0.006036459758705813,
      -0.01693825755042008, -0.006769789529578931],
];

/// Order 5 minus order 4, at the end of the step.
pub(super) const ERROR_AT_END: Row =
    [71.0 / 57600.0, 0.0, -71.0 / 16695.0, 71.0 / 1920.0, -17253.0 / 339200.0, 22.0 / 525.0, -1.0 / 40.0, 0.0, 0.0];

/// The interpolant of order 5 minus that of order 4, in the middle of the step.
#[rustfmt::skip]
pub(super) const ERROR_AT_MIDDLE: Row =
    [0.00533443116997605, 0.0, -0.16721403027197487, 0.3553454350992815, -0.22012077299504945,
     0.11045507856723409, -0.0838001415694673, 125.0 / 384.0, -125.0 / 384.0];

/// The interpolant's coefficients of θ to θ⁵, where θ runs from 0 to 1 over the step.
#[rustfmt::skip]
pub(super) const DENSE: [Row; ORDER] = [
    [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
    [-709.0 / 192.0, 0.0, 3000.0 / 371.0, 375.0 / 32.0, -19683.0 / 3392.0, 33.0 / 14.0, -9.0 / 4.0, 0.0, -125.0 / 12.0],
    [1267.0 / 192.0, 0.0, -31000.0 / 1113.0, -3875.0 / 96.0, 67797.0 / 3392.0, -341.0 / 42.0, 97.0 / 12.0,
     125.0 / 12.0, 125.0 / 4.0],
    [-725.0 / 128.0, 0.0, 12500.0 / 371.0, 3125.0 / 64.0, -164025.0 / 6784.0, 275.0 / 28.0, -125.0 / 12.0,
     -125.0 / 6.0, -125.0 / 4.0],
    [355.0 / 192.0, 0.0, -5000.0 / 371.0, -625.0 / 32.0, 32805.0 / 3392.0, -55.0 / 14.0, 55.0 / 12.0,
     125.0 / 12.0, 125.0 / 12.0],
];
