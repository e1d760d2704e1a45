//! A message about something that the user did, and how long it stays.

use std::time::Duration;

use crate::base::Fault;

/// How long a confirmation is shown.
const SECONDS_SHOWN: f64 = 5.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Notice {
    /// All went well, so it leaves by itself.
    Done(String),
    /// A warning or advice, which stays until it is dismissed or outdated.
    Remark(String),
    Failed(Fault),
}

/// Takes a confirmation off the screen when its time is up.
#[derive(Default)]
pub(crate) struct NoticeTimer {
    running: Option<Countdown>,
}

struct Countdown {
    notice: Notice,
    /// When the notice leaves, in seconds on egui's clock.
    deadline: f64,
}

impl NoticeTimer {
    pub fn update(&mut self, context: &egui::Context, notice: &mut Option<Notice>) {
        if self.running.as_ref().map(|countdown| &countdown.notice) != notice.as_ref() {
            self.running = None;
        }
        let Some(confirmation @ Notice::Done(_)) = notice else {
            return;
        };
        let now = context.input(|input| input.time);
        let countdown = self
            .running
            .get_or_insert_with(|| Countdown { notice: confirmation.clone(), deadline: now + SECONDS_SHOWN });
        let seconds_left = countdown.deadline - now;
        if seconds_left <= 0.0 {
            *notice = None;
            self.running = None;
        }
        context.request_repaint_after(Duration::from_secs_f64(seconds_left.max(0.0)));
    }
}
