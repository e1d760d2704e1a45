//! Settings written into the text of their model, as its defaults.

use crate::base::numbers::typed;
use crate::base::{Fault, Span};
use crate::language::{Name, Statement, Term, parse_model};
use crate::model::coefficients::ShapeKind;
use crate::model::definition::{Model, Settings};

/// A piece of a model's text, and what takes its place.
struct Replacement {
    span: Span,
    text: String,
}

impl Model {
    /// Its text, with `settings` as the defaults. Comments and layout stay.
    ///
    /// A parameter's value is replaced where it stands. A start, a history or the horizon that
    /// has changed is taken out, and gets a new line at the end.
    pub fn text_with(&self, settings: &Settings) -> Result<String, Fault> {
        let mut replacements = Vec::new();
        for statement in parse_model(&self.source.text)?.statements {
            if let Some(replacement) = self.replacement(&statement, settings)? {
                replacements.push(replacement);
            }
        }
        let mut text = self.source.text.clone();
        // From the end, so that the earlier spans stay true.
        for replacement in replacements.iter().rev() {
            text.replace_range(replacement.span.start..replacement.span.end, &replacement.text);
        }
        Ok(format!("{}\n{}", text.trim_end(), self.added_lines(settings)))
    }

    fn replacement(&self, statement: &Statement, settings: &Settings) -> Result<Option<Replacement>, Fault> {
        match statement {
            Statement::Parameter { name, value, .. } => self.new_value(name, value, settings),
            Statement::Start { name, formula } | Statement::History { name, formula } => {
                let state = self.state_index(&name.text)?;
                let is_changed = settings.initial[state] != self.defaults.initial[state];
                Ok(is_changed.then(|| self.removal(name.span.to(formula.span))))
            }
            Statement::Until(term) => {
                let is_changed = settings.until != self.defaults.until;
                Ok(is_changed.then(|| self.removal(term.span)))
            }
            Statement::Quantity { .. }
            | Statement::Function { .. }
            | Statement::Rate { .. }
            | Statement::Pulse { .. }
            | Statement::Shown { .. }
            | Statement::Symbol { .. }
            | Statement::Population { .. }
            | Statement::Theorem { .. }
            | Statement::ShowWithout(_)
            | Statement::Compare { .. }
            | Statement::Assumption { .. }
            | Statement::Bound { .. }
            | Statement::Prose(..) => Ok(None),
        }
    }

    fn new_value(&self, name: &Name, value: &Term, settings: &Settings) -> Result<Option<Replacement>, Fault> {
        let index = self.parameter_index(&name.text)?;
        let shape = &settings.parameters[index];
        if shape.kind() == ShapeKind::Data {
            return Err(Fault::new(format!("a model cannot hold the data that drives `{}`", name.text))
                .hint("save the scenario, as .ron"));
        }
        let is_changed = *shape != self.defaults.parameters[index];
        Ok(is_changed.then(|| Replacement { span: value.span, text: shape.text() }))
    }

    /// Takes out the statement that `span` ends, and its lines if it has them to itself.
    fn removal(&self, span: Span) -> Replacement {
        const SEPARATORS: [char; 4] = [',', ';', '，', '；'];
        let text = &self.source.text;
        let before = text[..span.start].trim_end_matches(|c| c != '\n' && !SEPARATORS.contains(&c));
        let line_end = text[span.end..].find('\n').map_or(text.len(), |length| span.end + length);
        let after = text[span.end..line_end].trim_start();
        let is_first = before.is_empty() || before.ends_with('\n');
        let end = match after.strip_prefix(SEPARATORS) {
            Some(rest) if !rest.trim().is_empty() => line_end - rest.len(),
            _ if is_first => text.len().min(line_end + 1),
            _ => line_end,
        };
        Replacement { span: Span::new(before.len(), end), text: String::new() }
    }

    fn added_lines(&self, settings: &Settings) -> String {
        let mut lines = String::new();
        for (state, initial) in settings.initial.iter().enumerate() {
            if *initial == self.defaults.initial[state] {
                continue;
            }
            let name = &self.states[state].name;
            if let Some(start) = &initial.start {
                lines += &format!("{name}(0) = {}\n", start.text);
            }
            if let Some(history) = &initial.history {
                lines += &format!("history {name} = {}\n", history.text);
            }
        }
        if settings.until != self.defaults.until {
            lines += &format!("until {}\n", typed(settings.until));
        }
        lines
    }
}
