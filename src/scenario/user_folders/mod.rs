//! What trophic keeps between starts.

mod folders;

pub(crate) use folders::{AbandonedWork, Preferences, RecoveryFile, UserFolders};
