//! What trophic keeps between starts. In import order: `preferences`, `recovery` (copies of unsaved work), and
//! `folders` (where both are kept).

mod folders;
mod preferences;
mod recovery;

pub(crate) use folders::UserFolders;
pub(crate) use preferences::Preferences;
pub(crate) use recovery::{AbandonedWork, RecoveryFile};
