pub(super) mod dag;
pub(super) mod integrals;
pub(super) mod lower;
pub(super) mod ramps;
pub(super) mod switches;
pub(super) mod tangent;
