//! All that is shown for one setting.

pub(super) mod companions;
pub(super) mod simulator;
