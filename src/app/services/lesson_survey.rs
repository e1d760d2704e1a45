//! Finds the axes that hold all of a lesson's steps, on another thread.

use std::sync::Arc;

use crossbeam_channel::Receiver;

use crate::app::state::Document;
use crate::figure::LessonAxes;
use crate::scenario::Scenario;
use crate::worker::{Job, LatestOnlyThread, Wake, guarded};

pub(crate) struct LessonSurvey {
    thread: LatestOnlyThread<Option<Scenario>>,
    answers: Receiver<(Scenario, LessonAxes)>,
    asked: Option<Scenario>,
    axes: Option<Arc<LessonAxes>>,
}

impl LessonSurvey {
    pub fn new(wake: Wake) -> Self {
        let (sender, answers) = crossbeam_channel::unbounded();
        let thread = LatestOnlyThread::spawn(move |lesson: Option<Scenario>, job: &Job| {
            if let Some(lesson) = lesson
                && let Ok(axes) = guarded(|| Ok(LessonAxes::of(&lesson, &|| job.is_wanted())))
                && job.is_wanted()
                && sender.send((lesson, axes)).is_ok()
            {
                wake();
            }
        });
        Self { thread, answers, asked: None, axes: None }
    }

    /// Takes in an answer, and asks again if the lesson or the way that it is shown has changed.
    pub fn update(&mut self, document: &Document) {
        let lesson = document.scenario().bare_lesson(&document.original().settings);
        if lesson != self.asked {
            // The old axes stand in while only words or the view change.
            let has_same_start = lesson
                .as_ref()
                .zip(self.asked.as_ref())
                .is_some_and(|(new, old)| new.model.is_same(&old.model) && new.settings == old.settings);
            if !has_same_start {
                self.axes = None;
            }
            self.thread.submit(lesson.clone());
            self.asked = lesson;
        }
        for (lesson, axes) in self.answers.try_iter() {
            if self.asked.as_ref() == Some(&lesson) {
                self.axes = Some(Arc::new(axes));
            }
        }
    }

    pub fn axes(&self) -> Option<&Arc<LessonAxes>> {
        self.axes.as_ref()
    }
}
