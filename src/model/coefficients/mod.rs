pub(super) mod kind;
pub(super) mod recognise;
pub(super) mod shape;
