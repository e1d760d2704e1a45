//! A thread that works on the newest request only.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crossbeam_channel::Sender;

use crate::base::Fault;

/// Names a request. A later one has a greater ticket.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket(u64);

pub(crate) struct Job {
    pub ticket: Ticket,
    newest: Arc<AtomicU64>,
}

impl Job {
    pub fn is_wanted(&self) -> bool {
        self.newest.load(Ordering::Relaxed) == self.ticket.0
    }
}

/// Its thread ends when it is dropped.
pub(crate) struct LatestOnlyThread<Request> {
    requests: Sender<(Ticket, Request)>,
    newest: Arc<AtomicU64>,
}

impl<Request: Send + 'static> LatestOnlyThread<Request> {
    pub fn spawn(mut work: impl FnMut(Request, &Job) + Send + 'static) -> Self {
        let (requests, inbox) = crossbeam_channel::unbounded::<(Ticket, Request)>();
        let newest = Arc::new(AtomicU64::new(0));
        let shared = newest.clone();
        std::thread::spawn(move || {
            while let Ok(first) = inbox.recv() {
                let (ticket, request) = inbox.try_iter().last().unwrap_or(first);
                work(request, &Job { ticket, newest: shared.clone() });
            }
        });
        Self { requests, newest }
    }

    pub fn submit(&self, request: Request) -> Ticket {
        let ticket = self.cancel();
        // The thread outlives this sender, unless the process is going down.
        self.requests.send((ticket, request)).ok();
        ticket
    }
}

impl<Request> LatestOnlyThread<Request> {
    pub fn cancel(&self) -> Ticket {
        Ticket(self.newest.fetch_add(1, Ordering::Relaxed) + 1)
    }
}

impl<Request> Drop for LatestOnlyThread<Request> {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// Turns a panic in `work` into a fault, so that the window and the user's work survive it.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause =
            panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
        #[cfg(test)]
        crate::testing::note_panic(cause.unwrap_or_default());
        Err(Fault::new(format!("trophic has a bug: {}", cause.unwrap_or("a computation broke off")))
            .hint("your work is unharmed; save it, and send the file with a report"))
    })
}
