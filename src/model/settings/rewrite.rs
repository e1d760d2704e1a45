//! Settings written into the text of their model, as its defaults.

use std::collections::BTreeSet;

use crate::base::numbers::typed;
use crate::base::{Fault, Span};
use crate::language::{Statement, parse_model, split_member};
use crate::model::coefficients::ShapeKind;
use crate::model::definition::Parameter;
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
    /// has changed is taken out, and gets a new line at the end. So does a member that has no line of its own.
    pub fn text_with(&self, settings: &Settings) -> Result<String, Fault> {
        let mut replacements = Vec::new();
        let statements = parse_model(&self.source.text)?.statements;
        for statement in &statements {
            if let Some(replacement) = self.replacement(statement, settings)? {
                replacements.push(replacement);
            }
        }
        let mut text = self.source.text.clone();
        // From the end, so that the earlier spans stay true.
        for replacement in replacements.iter().rev() {
            text.replace_range(replacement.span.start..replacement.span.end, &replacement.text);
        }
        Ok(format!(
            "{}\n{}{}",
            text.trim_end(),
            self.lines_of_members(&statements, settings)?,
            self.added_lines(settings)
        ))
    }

    fn replacement(&self, statement: &Statement, settings: &Settings) -> Result<Option<Replacement>, Fault> {
        match statement {
            Statement::Parameter { name, value, .. } => {
                let Some(name) = self.names.indices.sole_member(name) else {
                    return Ok(None);
                };
                let text = self.new_value(self.parameter_index(&name)?, settings)?;
                Ok(text.map(|text| Replacement { span: value.span, text }))
            }
            Statement::Start { name, formula } | Statement::History { name, formula } => {
                let Some(member) = self.names.indices.sole_member(name) else {
                    return Ok(None);
                };
                let state = self.state_index(&member)?;
                let is_changed = settings.initial[state] != self.defaults.initial[state];
                Ok(is_changed.then(|| self.removal(name.span.to(formula.span))))
            }
            Statement::Until(term) => {
                let is_changed = settings.until != self.defaults.until;
                Ok(is_changed.then(|| self.removal(term.span)))
            }
            Statement::Cells(term) => Ok((settings.cells != self.defaults.cells).then(|| self.removal(term.span))),
            Statement::Space { .. }
            | Statement::Boundary { .. }
            | Statement::Quantity { .. }
            | Statement::Function { .. }
            | Statement::Rate { .. }
            | Statement::Generation { .. }
            | Statement::Pulse { .. }
            | Statement::Shown { .. }
            | Statement::Symbol { .. }
            | Statement::Population { .. }
            | Statement::Theorem { .. }
            | Statement::ShowWithout(_)
            | Statement::Compare { .. }
            | Statement::Assumption { .. }
            | Statement::Bound { .. }
            | Statement::Prose(..)
            | Statement::Index { .. } => Ok(None),
        }
    }

    /// The text of a parameter's value, if that is no longer its default.
    fn new_value(&self, index: usize, settings: &Settings) -> Result<Option<String>, Fault> {
        let shape = &settings.parameters[index];
        if shape.kind() == ShapeKind::Data {
            let name = &self.parameters[index].name;
            return Err(Fault::new(format!("a model cannot hold the data that drives `{name}`"))
                .hint("save the scenario, as .ron"));
        }
        Ok((*shape != self.defaults.parameters[index]).then(|| shape.text()))
    }

    /// A line for each changed parameter that shares its line with other members.
    fn lines_of_members(&self, statements: &[Statement], settings: &Settings) -> Result<String, Fault> {
        let defined = statements.iter().filter_map(Statement::defined_name);
        let with_own_line: BTreeSet<String> = defined.filter_map(|name| self.names.indices.sole_member(name)).collect();
        let mut lines = String::new();
        for (index, Parameter { name, label, range: [low, high], fixed, .. }) in self.parameters.iter().enumerate() {
            if !with_own_line.contains(name)
                && let Some(value) = self.new_value(index, settings)?
            {
                let keyword = if *fixed { "constant" } else { "param" };
                let label = if label.is_empty() { String::new() } else { format!(" \"{label}\"") };
                lines += &format!("{keyword} {name} = {value} in {}..{}{label}\n", typed(*low), typed(*high));
            }
        }
        Ok(lines)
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
            // A line for all members would still give the other of the two.
            let needs_both = split_member(name).is_some();
            if let Some(start) = initial.start.as_ref().or(initial.history.as_ref().filter(|_| needs_both)) {
                lines += &format!("{name}(0) = {}\n", start.text);
            }
            let had_history = needs_both && self.defaults.initial[state].history.is_some();
            if let Some(history) = initial.history.as_ref().or(initial.start.as_ref().filter(|_| had_history)) {
                lines += &format!("history {name} = {}\n", history.text);
            }
        }
        if settings.until != self.defaults.until {
            lines += &format!("until {}\n", typed(settings.until));
        }
        if let Some(cells) = settings.cells.filter(|_| settings.cells != self.defaults.cells) {
            lines += &format!("cells {cells}\n");
        }
        lines
    }
}
