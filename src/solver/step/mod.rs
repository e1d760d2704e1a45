pub(super) mod control;
