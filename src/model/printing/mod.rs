pub(super) mod inline;
pub(super) mod latex;
