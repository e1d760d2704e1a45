pub(super) mod breakpoints;
pub(super) mod floor;
pub(super) mod pulses;
pub(super) mod regimes;
pub(super) mod sliding;
