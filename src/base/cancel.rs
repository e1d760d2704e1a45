//! How long work is stopped.

/// A function that long work calls between its pieces. The work stops once it returns false.
pub(crate) type KeepGoing<'a> = &'a (dyn Fn() -> bool + Sync);
