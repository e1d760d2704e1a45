pub(super) mod newton;
pub(super) mod radau;
pub(super) mod stiffness;
