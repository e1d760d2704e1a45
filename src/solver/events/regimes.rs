//! Finds where something that depends on the state switches within a step, however briefly.
//!
//! Over one step, each value that a switch reads is a polynomial in time. The switch is then a
//! formula in time, and interval arithmetic finds all its changes.

use std::sync::LazyLock;

use nalgebra::{SMatrix, SVector};

use crate::eval::switches_between;
use crate::model::{Formula, Interval};
use crate::solver::Solver;

/// Chebyshev's points on [-1, 1], with both ends.
const NODES: [f64; 6] =
    [-1.0, -0.809_016_994_374_947_5, -0.309_016_994_374_947_45, 0.309_016_994_374_947_45, 0.809_016_994_374_947_5, 1.0];
const MOST_CHANGES: usize = 8;

type Quintic = SVector<f64, 6>;

static FROM_VALUES: LazyLock<SMatrix<f64, 6, 6>> = LazyLock::new(|| {
    SMatrix::<f64, 6, 6>::from_fn(|node, power| NODES[node].powi(power as i32))
        .try_inverse()
        .unwrap_or(SMatrix::repeat(f64::NAN))
});

fn range(quintic: &Quintic) -> Interval {
    let swing = quintic.iter().skip(1).map(|coefficient| coefficient.abs()).sum::<f64>();
    Interval::new(quintic[0] - swing, quintic[0] + swing)
}

impl Solver {
    /// The middle of each stretch between two such changes on the trial step, in order.
    pub(in crate::solver) fn brief_regimes(&mut self, first: f64, last: f64) -> Vec<f64> {
        let Self { evaluator, program, history, .. } = self;
        if program.watched.is_empty() || first >= last {
            return Vec::new();
        }
        let (inputs, middle, half) = (&program.watched_inputs, 0.5 * (first + last), 0.5 * (last - first));
        let mut courses = vec![Quintic::zeros(); inputs.results.len()];
        for (node, u) in NODES.into_iter().enumerate() {
            evaluator.set_from(middle + u * half, history);
            evaluator.run(program, inputs, history);
            courses.iter_mut().zip(&inputs.results).for_each(|(course, id)| course[node] = evaluator.registers()[*id]);
        }
        // Without its level, a value that stands still has no wobble from rounding.
        for course in &mut courses {
            let level = course[0];
            *course = *FROM_VALUES * course.add_scalar(-level);
            course[0] += level;
        }
        let course_of = |id: usize| inputs.results.iter().position(|input| *input == id).map(|index| &courses[index]);
        let (registers, mut changes) = (evaluator.registers(), Vec::new());
        let input = |id: usize| course_of(id).map_or(Interval::point(registers[id]), range);
        for switch in
            program.watched.iter().filter(|switch| !switch.range(Interval::new(first, last), &input).is_point())
        {
            let u = (Formula::Time - Formula::Number(middle)) / Formula::Number(half);
            let horner = |quintic: &Quintic| {
                quintic.iter().rfold(Formula::Number(0.0), |sum, c| sum * u.clone() + Formula::Number(*c))
            };
            let in_time = switch.with_inputs(&|id| course_of(id).map_or(Formula::Number(registers[id]), horner));
            changes.extend(switches_between(&in_time, first, last).take(MOST_CHANGES));
        }
        changes.sort_by(f64::total_cmp);
        changes
            .windows(2)
            .filter(|pair| pair[1] - pair[0] > 1e-9 * half)
            .map(|pair| 0.5 * (pair[0] + pair[1]))
            .collect()
    }
}
