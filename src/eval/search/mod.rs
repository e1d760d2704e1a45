pub(crate) mod peaks;
pub(crate) mod switches;
