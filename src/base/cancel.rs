//! How long work is stopped.

/// Is told of each piece of work, and says whether to go on.
pub(crate) type KeepGoing<'a> = &'a (dyn Fn() -> bool + Sync);
