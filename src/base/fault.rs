//! What went wrong, where, and how to mend it.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::fix::Fix;
use super::source::{Source, Span};

/// The line at fault, cut in three around the place.
#[derive(Clone, Debug, PartialEq)]
struct Quote {
    heading: String,
    before: String,
    inside: String,
    after: String,
}

/// How many characters of a long line are quoted on each side of the place.
const QUOTED_CHARS: usize = 60;

impl Quote {
    fn new(source: &Source, span: Span) -> Self {
        let text = &source.text;
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |i| i + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |i| start + i);
        let end = text.floor_char_boundary(span.end).clamp(start, line_end);
        let column = text[line_start..start].chars().count();
        let heading = if text.contains('\n') {
            let line = text[..start].matches('\n').count() + 1;
            format!("{}, line {line}, column {}", source.origin, column + 1)
        } else {
            source.origin.clone()
        };
        Self {
            heading,
            before: excerpt(&text[line_start..start], column.saturating_sub(QUOTED_CHARS)),
            inside: excerpt(&text[start..end], 0),
            after: excerpt(&text[end..line_end], 0),
        }
    }
}

/// As much of `text` as is quoted after `skipped` characters, with spaces for control characters.
fn excerpt(text: &str, skipped: usize) -> String {
    let shown = text.chars().skip(skipped).take(QUOTED_CHARS);
    shown.map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// What logic may ask of a fault. Its message is for people only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum FaultKind {
    Failed,
    /// The user stopped the work, and nothing went wrong.
    Cancelled,
}

/// A fault in the user's input or in a run.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    kind: FaultKind,
    pub message: String,
    pub hint: Option<String>,
    pub span: Option<Span>,
    /// Ways to mend the text, the likeliest first.
    pub fixes: Box<[Fix]>,
    quote: Option<Box<Quote>>,
}

/// A hint lists the known names only if there are no more than this.
const MAX_LISTED_NAMES: usize = 20;

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            kind: FaultKind::Failed,
            message: message.into(),
            hint: None,
            span: None,
            fixes: Box::default(),
            quote: None,
        }
    }

    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::new(message) }
    }

    pub fn cancelled() -> Self {
        Self { kind: FaultKind::Cancelled, ..Self::new("the export was cancelled, and no file was changed") }
    }

    pub fn is_cancelled(&self) -> bool {
        self.kind == FaultKind::Cancelled
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    pub fn fix(mut self, fix: Fix) -> Self {
        self.fixes = self.fixes.into_iter().chain([fix]).collect();
        self
    }

    /// Points at the nearest of `known`, or lists them if none is near.
    pub fn suggest<'a>(self, wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        match closest(wrong, known.iter().copied()) {
            Some(name) => self.hint(format!("did you mean `{name}`?")),
            None if (1..=MAX_LISTED_NAMES).contains(&known.len()) => {
                self.hint(format!("choose from {}", known.join(", ")))
            }
            None => self,
        }
    }

    pub fn point_at(self, span: Span) -> Self {
        Self { span: Some(span), fixes: Box::default(), quote: None, ..self }
    }

    /// Moves the fault from a formula to where that formula stands in a larger text.
    pub fn relocate(self, formula: Span) -> Self {
        let inside = |offset: usize| (formula.start + offset).min(formula.end);
        let span = self.span.map_or(formula, |span| Span::new(inside(span.start), inside(span.end)));
        self.point_at(span)
    }

    /// Quotes the line that the span points into, unless a line is quoted already.
    pub fn within(mut self, source: &Source) -> Self {
        if let Some(span) = self.span
            && self.quote.is_none()
        {
            self.quote = Some(Box::new(Quote::new(source, span)));
        }
        self
    }

    /// Where the fault is, and the quoted line as the parts before, at and after the place.
    pub fn quote(&self) -> Option<(&str, [&str; 3])> {
        let quote = self.quote.as_ref()?;
        Some((&quote.heading, [&quote.before, &quote.inside, &quote.after]))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.message)?;
        if let Some((heading, [before, inside, after])) = self.quote() {
            let gap = " ".repeat(before.width());
            let carets = "^".repeat(inside.width().max(1));
            write!(f, "\n  in {heading}:\n    {before}{inside}{}\n    {gap}{carets}", after.trim_end())?;
        }
        match &self.hint {
            Some(hint) => write!(f, "\n  hint: {hint}"),
            None => Ok(()),
        }
    }
}

/// The known name that `wrong` is most likely a slip for.
pub(crate) fn closest<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = wrong.to_lowercase();
    let length = wrong.chars().count();
    // One edit is allowed for about every three letters.
    let max_edits = (length + 1) / 3;
    known
        .into_iter()
        .filter(|name| name.chars().count().abs_diff(length) <= max_edits)
        .map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name))
        .filter(|(distance, _)| *distance <= max_edits)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}
