//! A thread that works on the newest request only.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crossbeam_channel::Sender;

/// Names a request. A later one has a greater ticket.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket(u64);

/// Tells the work on one request whether a newer one has come.
pub(crate) struct Job {
    pub ticket: Ticket,
    newest: Arc<AtomicU64>,
}

impl Job {
    pub fn is_wanted(&self) -> bool {
        self.newest.load(Ordering::Relaxed) == self.ticket.0
    }
}

/// The thread ends when this is dropped.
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
    /// Makes all requests so far unwanted, and gives the ticket that is now the newest.
    pub fn cancel(&self) -> Ticket {
        Ticket(self.newest.fetch_add(1, Ordering::Relaxed) + 1)
    }
}

impl<Request> Drop for LatestOnlyThread<Request> {
    fn drop(&mut self) {
        self.cancel();
    }
}
