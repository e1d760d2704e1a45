//! The quadrature rules on [-1, 1], as data.

#[derive(Clone, Copy)]
pub(in crate::eval) struct KronrodNode {
    pub place: f64,
    /// The node's weight in Kronrod's 7-point rule.
    pub fine: f64,
    /// Its weight in Gauss's 3-point rule.
    pub coarse: f64,
}

pub(in crate::eval) const KRONROD: [KronrodNode; 7] = [
    KronrodNode { place: -0.960_491_268_708_020_3, fine: 0.104_656_226_026_467_27, coarse: 0.0 },
    KronrodNode { place: -0.774_596_669_241_483_4, fine: 0.268_488_089_868_333_44, coarse: 5.0 / 9.0 },
    KronrodNode { place: -0.434_243_749_346_802_56, fine: 0.401_397_414_775_962_2, coarse: 0.0 },
    KronrodNode { place: 0.0, fine: 0.450_916_538_658_474_14, coarse: 8.0 / 9.0 },
    KronrodNode { place: 0.434_243_749_346_802_56, fine: 0.401_397_414_775_962_2, coarse: 0.0 },
    KronrodNode { place: 0.774_596_669_241_483_4, fine: 0.268_488_089_868_333_44, coarse: 5.0 / 9.0 },
    KronrodNode { place: 0.960_491_268_708_020_3, fine: 0.104_656_226_026_467_27, coarse: 0.0 },
];

pub(in crate::eval) struct GaussNode {
    pub place: f64,
    pub weight: f64,
}

/// Gauss's 4-point rule, for part of a panel on which the 3-point rule was already good enough.
pub(in crate::eval) const GAUSS: [GaussNode; 4] = [
    GaussNode { place: -0.861_136_311_594_052_6, weight: 0.347_854_845_137_453_85 },
    GaussNode { place: -0.339_981_043_584_856_26, weight: 0.652_145_154_862_546_1 },
    GaussNode { place: 0.339_981_043_584_856_26, weight: 0.652_145_154_862_546_1 },
    GaussNode { place: 0.861_136_311_594_052_6, weight: 0.347_854_845_137_453_85 },
];
