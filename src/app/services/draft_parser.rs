//! Parses the model's text on another thread as it is typed.

use super::command_sender::CommandSender;
use crate::app::state::Command;
use crate::base::Fault;
use crate::scenario::Scenario;
use crate::worker::{Job, LatestOnlyThread, guarded};

pub(crate) struct DraftParser {
    thread: LatestOnlyThread<String>,
    last_draft: Option<String>,
}

impl DraftParser {
    pub fn new(sender: CommandSender) -> Self {
        let thread = LatestOnlyThread::spawn(move |text: String, _: &Job| {
            let result = guarded(|| parse(&text));
            sender.send(Command::DraftParsed { text, result });
        });
        Self { thread, last_draft: None }
    }

    /// Has the scenario's draft parsed, if it is new.
    pub fn update(&mut self, scenario: &Scenario) {
        if self.last_draft == scenario.draft {
            return;
        }
        self.last_draft.clone_from(&scenario.draft);
        if let Some(text) = &scenario.draft {
            self.thread.submit(text.clone());
        }
    }
}

fn parse(text: &str) -> Result<Box<Scenario>, Fault> {
    let scenario = Scenario::of_text(text)?;
    // A model that cannot even be compiled is no better than one that cannot be read.
    scenario.setup()?;
    Ok(Box::new(scenario))
}
