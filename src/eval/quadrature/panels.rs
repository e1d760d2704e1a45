//! The stretches of an integral that are already known, and the rules that they come from.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::LazyLock;

use nalgebra::{SMatrix, SVector};

/// Nodes on [-1, 1], with the weights of Kronrod's 7-point rule and of Gauss's 3-point rule.
pub(crate) const KRONROD: [(f64, f64, f64); 7] = [
    (-0.960_491_268_708_020_3, 0.104_656_226_026_467_27, 0.0),
    (-0.774_596_669_241_483_4, 0.268_488_089_868_333_44, 5.0 / 9.0),
    (-0.434_243_749_346_802_56, 0.401_397_414_775_962_2, 0.0),
    (0.0, 0.450_916_538_658_474_14, 8.0 / 9.0),
    (0.434_243_749_346_802_56, 0.401_397_414_775_962_2, 0.0),
    (0.774_596_669_241_483_4, 0.268_488_089_868_333_44, 5.0 / 9.0),
    (0.960_491_268_708_020_3, 0.104_656_226_026_467_27, 0.0),
];
/// Gauss's 4-point rule, for part of a panel on which the 3-point rule was already good enough.
pub(crate) const GAUSS: [(f64, f64); 4] = [
    (-0.861_136_311_594_052_6, 0.347_854_845_137_453_85),
    (-0.339_981_043_584_856_26, 0.652_145_154_862_546_1),
    (0.339_981_043_584_856_26, 0.652_145_154_862_546_1),
    (0.861_136_311_594_052_6, 0.347_854_845_137_453_85),
];

/// With E for the exponent, the integrand is divided by exp(E(end)). None of these numbers then
/// depends on when it is asked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Panel {
    pub start: f64,
    pub end: f64,
    pub integral: f64,
    /// The integral of the integrand's absolute value.
    pub size: f64,
    /// exp(E(start) - E(end)).
    pub carry: f64,
    /// The coefficients of u to u⁷, where u runs from -1 to 1 over the panel.
    pub antiderivative: [f64; 7],
}

impl Panel {
    /// The antiderivative of the polynomial through `values` at Kronrod's nodes.
    pub fn fit(values: [f64; 7]) -> [f64; 7] {
        static FROM_VALUES: LazyLock<SMatrix<f64, 7, 7>> = LazyLock::new(|| {
            let slopes =
                SMatrix::<f64, 7, 7>::from_fn(|node, power| (power + 1) as f64 * KRONROD[node].0.powi(power as i32));
            slopes.try_inverse().unwrap_or(SMatrix::repeat(f64::NAN))
        });
        (*FROM_VALUES * SVector::from(values)).into()
    }

    pub fn part(&self, from: f64, to: f64) -> f64 {
        let half = 0.5 * (self.end - self.start);
        let at = |s: f64| {
            let u = (s - self.start) / half - 1.0;
            self.antiderivative.iter().rfold(0.0, |sum, coefficient| (sum + coefficient) * u)
        };
        half * (at(to) - at(from))
    }
}

/// Several panels as one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PanelSum {
    span: [f64; 2],
    pub integral: f64,
    pub carry: f64,
}

/// The panels of a separable integral, end to end.
#[derive(Clone, Debug, Default)]
pub(crate) struct PanelTable {
    pub panels: VecDeque<Panel>,
    /// How far back this integral has reached.
    pub reach: f64,
    last_sum: Option<PanelSum>,
}

impl PanelTable {
    pub fn size(&self) -> usize {
        self.panels.len() * size_of::<Panel>()
    }

    /// Goes on from the last sum if that began at the same panel.
    pub fn sum(&mut self, range: Range<usize>) -> PanelSum {
        if range.is_empty() {
            return PanelSum { span: [0.0; 2], integral: 0.0, carry: 1.0 };
        }
        let (start, end) = (self.panels[range.start].start, self.panels[range.end - 1].end);
        let nothing = PanelSum { span: [start; 2], integral: 0.0, carry: 1.0 };
        let known = self.last_sum.filter(|sum| sum.span[0] == start && sum.span[1] <= end).unwrap_or(nothing);
        let rest = self
            .panels
            .range(self.panels.partition_point(|panel| panel.end <= known.span[1]).min(range.end)..range.end);
        let add = |sum: PanelSum, panel: &Panel| PanelSum {
            span: [start, panel.end],
            integral: sum.integral * panel.carry + panel.integral,
            carry: sum.carry * panel.carry,
        };
        *self.last_sum.insert(rest.fold(known, add))
    }
}
