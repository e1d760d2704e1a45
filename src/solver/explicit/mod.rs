pub(super) mod native;
pub(super) mod sine;
pub(super) mod stage_values;
pub(super) mod stepper;
pub(super) mod tableau;
