//! A change to a text that would mend a fault in it, for an editor to offer.

use super::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fix {
    /// What a button for it says.
    pub label: String,
    change: Change,
}

#[derive(Clone, Debug, PartialEq)]
enum Change {
    Replace(Span, String),
    AddLine(String),
}

impl Fix {
    pub fn replacing(span: Span, text: impl Into<String>, label: impl Into<String>) -> Self {
        Self { label: label.into(), change: Change::Replace(span, text.into()) }
    }

    /// Puts `text` in place of `span`, and is labelled with that text.
    pub fn writing(span: Span, text: &str) -> Self {
        Self::replacing(span, text, format!("Write {text}"))
    }

    /// Adds a line at the end.
    pub fn adding(line: String) -> Self {
        Self { label: format!("Add {line}"), change: Change::AddLine(line) }
    }

    /// `text` after the change. It must be the text in which the fault was found.
    pub fn applied_to(&self, text: &str) -> String {
        match &self.change {
            Change::Replace(span, new) => {
                let before = text.get(..span.start).unwrap_or(text);
                let after = text.get(span.end..).unwrap_or_default();
                format!("{before}{new}{after}")
            }
            Change::AddLine(line) => format!("{}\n{line}\n", text.trim_end()),
        }
    }
}
