//! Finds where something that depends on the state switches within a step, however briefly.
//!
//! Over one step, each value that a switch reads is a polynomial in time. The switch is then a
//! formula in time, and interval arithmetic finds all its changes. A *regime* lies between two changes.

use std::sync::LazyLock;

use nalgebra::{SMatrix, SVector};

use crate::eval::switches_between;
use crate::language::Unary;
use crate::model::{Formula, Interval};
use crate::program::Id;
use crate::solver::step::Equations;

/// Chebyshev's points on [-1, 1], with both ends.
const NODES: [f64; 6] =
    [-1.0, -0.809_016_994_374_947_5, -0.309_016_994_374_947_45, 0.309_016_994_374_947_45, 0.809_016_994_374_947_5, 1.0];
/// The most changes of one switch that are sought in one step.
const MOST_CHANGES: usize = 8;
/// Two changes within this share of half a step are one, as two switches on one threshold differ by rounding.
const SAME_CHANGE: f64 = 1e-9;

/// The coefficients of 1 to u⁵, where u runs from -1 to 1 over the step.
type Quintic = SVector<f64, 6>;

/// Takes the values at the nodes to the quintic through them.
static FROM_VALUES: LazyLock<SMatrix<f64, 6, 6>> = LazyLock::new(|| {
    let powers = SMatrix::<f64, 6, 6>::from_fn(|node, power| NODES[node].powi(power as i32));
    powers.try_inverse().unwrap_or(SMatrix::repeat(f64::NAN))
});

/// What the switches do on the trial step.
#[derive(Default)]
pub(in crate::solver) struct Switching {
    /// The middle of each regime that begins and ends on it, in order.
    pub regimes: Vec<f64>,
    /// How often a `floor` or the like has jumped. Only these have no end of jumps in store.
    pub stairs: u64,
}

/// Whether `switch` has a jump at every whole number. That of `mod` is a `floor` too.
pub(in crate::solver) fn is_staircase(switch: &Formula) -> bool {
    matches!(switch, Formula::Unary(Unary::Floor | Unary::Ceil | Unary::Round, _))
}

/// What the switches do between `first` and `last` on the trial step.
#[inline]
pub(in crate::solver) fn brief_regimes(equations: &mut Equations, first: f64, last: f64) -> Switching {
    if equations.program.watched.is_empty() || first >= last {
        return Switching::default();
    }
    let (changes, stairs) = changes_of_switches(equations, first, last);
    let half = 0.5 * (last - first);
    let regimes = changes.array_windows().filter(|[start, end]| end - start > SAME_CHANGE * half);
    Switching { regimes: regimes.map(|[start, end]| 0.5 * (start + end)).collect(), stairs }
}

/// The times at which a switch that depends on the state changes, in order, and how many of them are stairs.
fn changes_of_switches(equations: &mut Equations, first: f64, last: f64) -> (Vec<f64>, u64) {
    let middle = 0.5 * (first + last);
    let half = 0.5 * (last - first);
    let courses = fit_inputs(equations, middle, half);
    let inputs = &equations.program.watched_inputs.results;
    let registers = equations.evaluator.registers();
    // A register that is none of the inputs holds a constant.
    let course_of = |id: Id| inputs.iter().position(|input| *input == id).map(|index| &courses[index]);
    let range_of = |id: Id| course_of(id).map_or(Interval::point(registers[id]), range);
    let formula_of = |id: Id| match course_of(id) {
        Some(course) => formula_in_time(course, middle, half),
        None => Formula::Number(registers[id]),
    };

    let mut changes = Vec::new();
    let mut stairs = 0;
    for switch in &equations.program.watched {
        if !switch.range(Interval::new(first, last), &range_of).is_point() {
            let in_time = switch.with_inputs(&formula_of);
            let own: Vec<f64> = switches_between(&in_time, first, last).take(MOST_CHANGES).collect();
            if is_staircase(switch) {
                stairs += own.len() as u64;
            }
            changes.extend(own);
        }
    }
    changes.sort_by(f64::total_cmp);
    (changes, stairs)
}

/// The course of each value that the switches read, over `middle` ± `half` on the trial step.
fn fit_inputs(equations: &mut Equations, middle: f64, half: f64) -> Vec<Quintic> {
    let Equations { program, evaluator, history } = equations;
    let inputs = &program.watched_inputs;
    let mut courses = vec![Quintic::zeros(); inputs.results.len()];
    for (node, u) in NODES.into_iter().enumerate() {
        evaluator.set_from(middle + u * half, history);
        evaluator.run(program, inputs, history);
        for (course, id) in courses.iter_mut().zip(&inputs.results) {
            course[node] = evaluator.registers()[*id];
        }
    }
    // Without its level, a value that stands still has no wobble from rounding.
    for course in &mut courses {
        let level = course[0];
        *course = *FROM_VALUES * course.add_scalar(-level);
        course[0] += level;
    }
    courses
}

/// A range that holds all the values of `quintic`.
fn range(quintic: &Quintic) -> Interval {
    let swing = quintic.iter().skip(1).map(|coefficient| coefficient.abs()).sum::<f64>();
    Interval::new(quintic[0] - swing, quintic[0] + swing)
}

/// `quintic` over `middle` ± `half`, by Horner's scheme.
fn formula_in_time(quintic: &Quintic, middle: f64, half: f64) -> Formula {
    let u = (Formula::Time - Formula::Number(middle)) / Formula::Number(half);
    quintic.iter().rfold(Formula::Number(0.0), |sum, coefficient| sum * u.clone() + Formula::Number(*coefficient))
}
