//! Keeps a bug in a computation from taking the window down.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::base::Fault;

/// Turns a panic in `work` into a fault, so that the window and the user's work survive it.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let cause = panic_message(&*payload);
        #[cfg(test)]
        crate::testing::note_panic(cause.unwrap_or_default());
        Err(Fault::new(format!("trophic has a bug: {}", cause.unwrap_or("a computation broke off")))
            .hint("your work is unharmed; save it, and send the file with a report"))
    })
}

fn panic_message(payload: &(dyn Any + Send)) -> Option<&str> {
    match payload.downcast_ref::<String>() {
        Some(message) => Some(message),
        None => payload.downcast_ref::<&str>().copied(),
    }
}
