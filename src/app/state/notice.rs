//! A message about something that the user did, and how long it stays.

use std::time::Duration;

use crate::base::Fault;

/// How long a confirmation covers the plots.
const SECONDS_SHOWN: f64 = 5.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Notice {
    /// All went well, so it leaves by itself.
    Done(String),
    /// A warning or advice, which stays until it is dismissed or outdated.
    Remark(String),
    Failed(Fault),
}

/// The confirmation on screen, and when it leaves.
#[derive(Default)]
pub(crate) struct NoticeTimer(Option<(Notice, f64)>);

impl NoticeTimer {
    pub fn follow(&mut self, context: &egui::Context, notice: &mut Option<Notice>) {
        self.0.take_if(|(known, _)| Some(&*known) != notice.as_ref());
        let Some(done @ Notice::Done(_)) = notice else { return };
        let now = context.input(|input| input.time);
        let left = self.0.get_or_insert_with(|| (done.clone(), now + SECONDS_SHOWN)).1 - now;
        if left <= 0.0 {
            (*notice, self.0) = (None, None);
        }
        context.request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
    }
}
