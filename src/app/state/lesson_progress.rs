//! Where the class stands in the lesson, and whether the answer is hidden from it.

use super::document::Document;
use crate::base::Rich;
use crate::scenario::changes_between;

/// How long it takes to draw the curves.
const REVEAL_SECONDS: f64 = 4.0;
/// A slower frame counts as this many seconds, so that the curves do not leap after a stall.
const LONGEST_FRAME: f64 = 0.1;
const USUAL_QUESTION: &str = "What do you expect?";

/// What hides the verdict and the curves while a class is asked first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Curtain {
    #[default]
    Open,
    Closed,
    /// This share of the run has been drawn.
    Opening(f64),
}

#[derive(Default)]
pub(crate) struct LessonProgress {
    /// The step that was last taken, or `None` at the start.
    pub step: Option<usize>,
    /// What taking it changed.
    changes: Vec<Rich>,
    /// Every step is hidden at first, and not only those that have a question.
    pub asks_always: bool,
    pub curtain: Curtain,
}

/// What is said at a step of the lesson, or at its start.
pub(crate) struct Slide {
    /// As in "Step 2 of 3".
    pub position: String,
    pub heading: String,
    pub notes: String,
    /// What taking the step changed, as one line. Empty if nothing did.
    pub changes: Rich,
    /// Whether the sliders still have the values that the notes were written for.
    pub is_current: bool,
}

impl LessonProgress {
    /// At the step that a scenario was filed at, or else at its start.
    pub fn of(document: &Document) -> Self {
        let mut progress = Self::default();
        progress.follow(document);
        if progress.question(document).is_some() {
            progress.curtain = Curtain::Closed;
        }
        progress
    }

    /// Notes that the sliders are about to move to `step`.
    pub fn take_step(&mut self, document: &Document, step: Option<usize>) {
        let scenario = document.scenario();
        let Some(target) = document.settings_at(step) else {
            return;
        };
        self.changes = changes_between(&scenario.model, &scenario.settings, target);
        let is_another = step != self.step;
        self.step = step;
        if is_another {
            let asks = self.asks_always || self.question(document).is_some();
            self.curtain = if asks { Curtain::Closed } else { Curtain::Open };
        }
    }

    /// Keeps up with sliders that were brought to another step by hand or by undo, and with steps that were removed.
    pub fn follow(&mut self, document: &Document) {
        let scenario = document.scenario();
        let own = document.settings_at(self.step);
        if own == Some(&scenario.settings) {
            return;
        }
        let step = scenario.lesson.step_at(&scenario.settings);
        if step.is_some() || own.is_none() || scenario.settings == document.original().settings {
            self.step = step;
            self.changes.clear();
        }
    }

    pub fn is_hidden(&self) -> bool {
        self.curtain != Curtain::Open
    }

    pub fn toggle_asking(&mut self) {
        self.asks_always = !self.asks_always;
        self.curtain = if self.asks_always { Curtain::Closed } else { Curtain::Open };
    }

    /// Begins to draw the curves, or if that has begun, finishes at once.
    pub fn reveal(&mut self) {
        self.curtain = if self.curtain == Curtain::Closed { Curtain::Opening(0.0) } else { Curtain::Open };
    }

    /// Draws on by one frame.
    pub fn advance(&mut self, seconds: f64) {
        if let Curtain::Opening(share) = self.curtain {
            let share = share + seconds.min(LONGEST_FRAME) / REVEAL_SECONDS;
            self.curtain = if share < 1.0 { Curtain::Opening(share) } else { Curtain::Open };
        }
    }

    fn question<'a>(&self, document: &'a Document) -> Option<&'a str> {
        let lesson = &document.scenario().lesson;
        match self.step {
            Some(step) => lesson.steps.get(step)?.question.as_deref(),
            None => lesson.question.as_deref(),
        }
    }

    /// While the answer is hidden, the question stands in for the words and the notes, which would give it away.
    pub fn slide(&self, document: &Document) -> Slide {
        let scenario = document.scenario();
        let lesson = &scenario.lesson;
        let step = self.step.and_then(|index| Some((index, lesson.steps.get(index)?)));
        let (position, heading, notes) = match step {
            Some((index, step)) => {
                (format!("Step {} of {}", index + 1, lesson.steps.len()), step.words.as_str(), &step.notes)
            }
            None => ("Start".to_owned(), "What to look at", &lesson.notes),
        };
        let mut slide = Slide {
            position,
            heading: heading.to_owned(),
            notes: notes.clone(),
            changes: Rich::join(self.changes.iter().cloned(), ", "),
            is_current: document.settings_at(self.step).is_some_and(|own| own.has_values_of(&scenario.settings)),
        };
        if self.is_hidden() {
            let question = self.question(document).filter(|question| !question.is_empty());
            slide.heading = "A question".to_owned();
            slide.notes = question.unwrap_or(USUAL_QUESTION).to_owned();
        }
        slide
    }
}
