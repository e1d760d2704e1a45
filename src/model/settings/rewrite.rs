//! Settings between two texts of a model: carried over to an edited one, or written into it.

use crate::base::numbers::typed;
use crate::base::{Fault, Source, Span};
use crate::language::{Statement, parse_model};
use crate::model::{Initial, InitialFormula, Model, Settings, ShapeKind};

impl Settings {
    /// These settings of `old`, as those of `new`. What `new` lacks is dropped, and what it adds has its default.
    /// With `takes_new_defaults`, so has a value whose default is no longer the same.
    pub fn carried(&self, old: &Model, new: &Model, takes_new_defaults: bool) -> Self {
        let (before, mut carried) = (&old.defaults, Self { tolerance: self.tolerance, ..new.defaults.clone() });
        let is_kept = |is_same: bool| is_same || !takes_new_defaults;
        for (from, parameter) in old.parameters.iter().enumerate() {
            let to = new.parameters.iter().position(|other| other.name == parameter.name);
            if let Some(to) = to.filter(|to| is_kept(before.parameters[from] == new.defaults.parameters[*to])) {
                // A parameter that now takes no shape keeps its default.
                carried.set_shape(new, to, self.parameters[from].clone()).ok();
            }
        }
        for (from, state) in old.states.iter().enumerate() {
            let reread = |given: &Option<InitialFormula>| {
                given.as_ref().map(|given| InitialFormula::parse(new, &Source::new("", &given.text))).transpose()
            };
            let to = new.states.iter().position(|other| other.name == state.name);
            if let Some(to) = to.filter(|to| is_kept(before.initial[from] == new.defaults.initial[*to]))
                && let (Ok(start), Ok(history)) =
                    (reread(&self.initial[from].start), reread(&self.initial[from].history))
            {
                carried.initial[to] = Initial { start, history };
            }
        }
        Self { until: if is_kept(before.until == new.defaults.until) { self.until } else { carried.until }, ..carried }
    }
}

impl Model {
    /// Its text, with `settings` as the defaults. Comments and layout stay.
    pub fn text_with(&self, settings: &Settings) -> Result<String, Fault> {
        let (mut text, mut edits, mut added) = (self.source.text.clone(), Vec::<(Span, String)>::new(), String::new());
        let line_of = |span: Span| {
            let end = text[span.end..].find('\n').map_or(text.len(), |length| span.end + length + 1);
            Span::new(text[..span.start].rfind('\n').map_or(0, |end| end + 1), end)
        };
        let has_new_start = |state: usize| settings.initial[state] != self.defaults.initial[state];
        let has_new_horizon = settings.until != self.defaults.until;
        for statement in parse_model(&text)? {
            match statement {
                Statement::Parameter { name, value, .. } => {
                    let index = self.parameter_index(&name.text)?;
                    let shape = &settings.parameters[index];
                    if shape.kind() == ShapeKind::Data {
                        return Err(Fault::new(format!("a model cannot hold the data that drives `{}`", name.text))
                            .hint("save the scenario, as .ron"));
                    }
                    edits.extend((*shape != self.defaults.parameters[index]).then(|| (value.span, shape.text())));
                }
                Statement::Start { name, formula } | Statement::History { name, formula }
                    if has_new_start(self.state_index(&name.text)?) =>
                {
                    edits.push((line_of(name.span.to(formula.span)), String::new()));
                }
                Statement::Until(term) if has_new_horizon => edits.push((line_of(term.span), String::new())),
                _ => {}
            }
        }
        for (state, Initial { start, history }) in
            settings.initial.iter().enumerate().filter(|(state, _)| has_new_start(*state))
        {
            let name = &self.states[state].name;
            added.extend(start.iter().map(|given| format!("{name}(0) = {}\n", given.text)));
            added.extend(history.iter().map(|given| format!("history {name} = {}\n", given.text)));
        }
        added.extend(has_new_horizon.then(|| format!("until {}\n", typed(settings.until))));
        edits.into_iter().rev().for_each(|(span, new)| text.replace_range(span.start..span.end, &new));
        Ok(format!("{}\n{added}", text.trim_end()))
    }
}
