//! A model's dynamics and the conditions of its theorems, as lines of LaTeX.

use std::collections::BTreeSet;

use super::domain::{domain_lines, family};
use super::inline::typeset_term;
use super::latex::LatexWriter;
use super::latex_pieces::{Terms, after, append, bracketed, definition, joined, whole, words};
use super::theorem::claim;
use crate::language::{Conclusion, Name, Statement, Term, TermKind, Trigger, parse_model, split_member};
use crate::model::definition::Model;
use crate::model::formulas::Names;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Equation {
    pub terms: Terms,
    /// It is part of the theorems, and not of the dynamics.
    pub is_condition: bool,
}

/// A statement that is printed as a line of its own.
enum Printable<'a> {
    Quantity { name: &'a Name, formula: &'a Term },
    Function { name: &'a Name, arguments: &'a [Name], formula: &'a Term },
    Rate { name: &'a Name, formula: &'a Term },
    Generation { name: &'a Name, formula: &'a Term },
    Pulse { trigger: &'a Trigger<Term>, assignments: &'a [(Name, Term)] },
}

/// What there is to print of a model's statements, in the order written.
#[derive(Default)]
struct Manuscript<'a> {
    /// A line is taken out once it is printed.
    lines: Vec<Option<Printable<'a>>>,
    /// The indexed names on the left of the lines.
    subjects: Vec<&'a Name>,
    /// Each theorem that has a condition: the words before that, and the condition.
    conditions: Vec<(String, &'a Term)>,
}

impl Model {
    /// The dynamics, then the theorems' conditions and the quantities in them. With `tags_parameters`,
    /// each parameter is set in the colour whose number is one more than its index.
    pub fn equations(&self, tags_parameters: bool) -> Vec<Equation> {
        let statements = parse_model(&self.source.text).unwrap_or_default().statements;
        let mut manuscript = Manuscript::of(&statements);
        let mut writer = LatexWriter::new(&self.names, tags_parameters);
        writer.mentioned.extend(self.series.iter().map(|series| family(&series.name).to_owned()));
        writer.varying = self.varying_names();
        for statement in &statements {
            if let Statement::Index { names, range, .. } = statement {
                writer.ranges.extend(names.iter().map(|name| (name.text.as_str(), range)));
            } else if let Statement::Space { name, range, .. } = statement {
                writer.ranges.insert(&name.text, range);
            }
        }

        writer.shows_time = self.has_generations;
        let mut dynamics = manuscript.print_due_lines(&mut writer);
        // Papers say where the equations hold after them. That may name further quantities.
        dynamics.extend(domain_lines(self, &statements, &mut writer));
        dynamics.extend(manuscript.print_due_lines(&mut writer));
        if let Some(kernel) = writer.kernel().filter(|_| writer.has_kernel) {
            dynamics.push(whole(words("where ") + &kernel + &words(" is the kernel of diffusion")));
        }
        writer.shows_time = false;
        // The theorems are set before the quantities that stand above them, as they say which of those are due.
        let theorems = theorem_lines(&manuscript.conditions, &mut writer);
        let mut conditions = manuscript.print_due_lines(&mut writer);
        conditions.extend(theorems);
        if writer.has_bars {
            let key = [r"\underline{f} = \liminf f,\;\;", r"\overline{f} = \limsup f"];
            conditions.push(key.map(|piece| vec![piece.to_owned()]).into());
        }

        let dynamics = dynamics.into_iter().map(|terms| Equation { terms, is_condition: false });
        let conditions = conditions.into_iter().map(|terms| Equation { terms, is_condition: true });
        dynamics.chain(conditions).collect()
    }

    fn varying_names(&self) -> BTreeSet<String> {
        let varies = |formula| {
            let uses = self.uses(formula);
            uses.local_state || uses.local_place
        };
        let quantities =
            self.quantities.iter().filter(|quantity| varies(&quantity.formula)).map(|quantity| &quantity.name);
        self.states.iter().map(|state| &state.name).chain(quantities).map(|name| family(name).to_owned()).collect()
    }

    /// The equations, to paste into a document that uses amsmath.
    pub fn latex(&self) -> String {
        let line = |equation: &Equation| format!("  &{}", joined(&equation.terms).replace(" {} ", " "));
        let lines: Vec<String> = self.equations(false).iter().map(line).collect();
        format!("\\begin{{align*}}\n{}\n\\end{{align*}}\n", lines.join(" \\\\\n"))
    }
}

impl<'a> Manuscript<'a> {
    fn of(statements: &'a [Statement]) -> Self {
        let mut manuscript = Self::default();

        for statement in statements {
            match statement {
                Statement::Quantity { name, formula } => manuscript.add(Printable::Quantity { name, formula }),
                Statement::Function { name, arguments, formula } => {
                    manuscript.add(Printable::Function { name, arguments, formula })
                }
                Statement::Rate { name, formula } => manuscript.add(Printable::Rate { name, formula }),
                Statement::Generation { name, formula } => manuscript.add(Printable::Generation { name, formula }),
                Statement::Pulse { trigger, assignments, .. } => {
                    manuscript.add(Printable::Pulse { trigger, assignments })
                }
                Statement::Theorem { label, conclusion, condition } => {
                    if let Some(condition) = condition {
                        manuscript.conditions.push((opening_of_theorem(label.as_deref(), conclusion), condition));
                    }
                }
                Statement::Parameter { .. }
                | Statement::Start { .. }
                | Statement::History { .. }
                | Statement::Shown { .. }
                | Statement::Symbol { .. }
                | Statement::Population { .. }
                | Statement::ShowWithout(_)
                | Statement::Compare { .. }
                | Statement::Assumption { .. }
                | Statement::Bound { .. }
                | Statement::Prose(..)
                | Statement::Until(_)
                | Statement::Index { .. }
                | Statement::Space { .. }
                | Statement::Boundary { .. }
                | Statement::Cells(_) => {}
            }
        }
        manuscript
    }

    fn add(&mut self, line: Printable<'a>) {
        self.subjects.extend(line.subject().filter(|name| !name.indices.is_empty()));
        self.lines.push(Some(line));
    }

    /// Prints the lines that are due, and those that become due through them, in the order written.
    fn print_due_lines(&mut self, writer: &mut LatexWriter<'_>) -> Vec<Terms> {
        let mut printed = vec![None; self.lines.len()];
        let mut may_have_more = true;
        while may_have_more {
            may_have_more = false;
            for (index, waiting) in self.lines.iter_mut().enumerate() {
                if let Some(line) = waiting.take_if(|line| line.is_due(writer)) {
                    let mut terms = line.print(writer);
                    if let Some(subject) = line.subject() {
                        add_exceptions(&mut terms, subject, &self.subjects, writer);
                    }
                    printed[index] = Some(terms);
                    may_have_more = true;
                }
            }
        }
        printed.into_iter().flatten().collect()
    }
}

impl<'a> Printable<'a> {
    /// A quantity or a function is shown once something that is shown names it.
    fn is_due(&self, writer: &LatexWriter<'_>) -> bool {
        match self {
            Self::Quantity { name, .. } | Self::Function { name, .. } => writer.mentioned.contains(&name.text),
            Self::Rate { .. } | Self::Generation { .. } | Self::Pulse { .. } => true,
        }
    }

    fn print(&self, writer: &mut LatexWriter<'_>) -> Terms {
        match self {
            Self::Quantity { name, formula: formula @ Term { kind: TermKind::List(_), .. } } => {
                definition(bracketed(&writer.member(name)), writer.terms(formula))
            }
            Self::Quantity { name, formula } => definition(writer.present(name), writer.terms(formula)),
            Self::Function { name, arguments, formula } => {
                writer.arguments = arguments.iter().map(|argument| argument.text.clone()).collect();
                let set: Vec<String> = arguments.iter().map(|argument| writer.name(&argument.text)).collect();
                let line = definition(writer.name(&name.text) + &bracketed(&set.join(r",\, ")), writer.terms(formula));
                writer.arguments.clear();
                line
            }
            Self::Rate { name, formula } => {
                let symbol = writer.member(name);
                // A prime is a superscript, and LaTeX refuses a second one.
                let left = if writer.place().is_some() {
                    format!(r"\frac{{\partial {symbol}}}{{\partial t}}")
                } else if symbol.contains('^') {
                    format!("({symbol})'")
                } else {
                    symbol + "'"
                };
                definition(left, writer.terms(formula))
            }
            Self::Generation { name, formula } => definition(writer.at_time(name, "t + 1"), writer.terms(formula)),
            Self::Pulse { trigger, assignments } => {
                let shows_time = std::mem::take(&mut writer.shows_time);
                let line = pulse(trigger, assignments, writer);
                writer.shows_time = shows_time;
                line
            }
        }
    }

    /// The name on its left, unless it is a function or a pulse.
    fn subject(&self) -> Option<&'a Name> {
        match self {
            Self::Quantity { name, .. } | Self::Rate { name, .. } | Self::Generation { name, .. } => Some(name),
            Self::Function { .. } | Self::Pulse { .. } => None,
        }
    }
}

/// Adds `i \ne 1` to the line for `x[i]`, if `x[1]` is among the `subjects` and so has a line of its own.
fn add_exceptions(line: &mut Terms, subject: &Name, subjects: &[&Name], writer: &mut LatexWriter<'_>) {
    let names = writer.names;
    let is_index = |term: &Term| term.name().is_some_and(|name| names.indices.has(name));
    let [index] = &subject.indices[..] else {
        return;
    };
    for other in subjects.iter().filter(|other| other.text == subject.text && is_index(index)) {
        if let [own] = &other.indices[..]
            && is_in_range(other, index, writer)
        {
            append(line, r",\quad ");
            line.push(vec![format!(r"{} \ne {}", writer.index(index), writer.index(own))]);
        }
    }
}

/// Whether `member` is one member, and `index` runs through its place.
fn is_in_range(member: &Name, index: &Term, writer: &LatexWriter<'_>) -> bool {
    let place_of = |term: &Term| {
        let name = writer.names.indices.sole_member(&Name { indices: vec![term.clone()], ..member.clone() })?;
        split_member(&name)?.1.parse::<i64>().ok()
    };
    let range = index.name().and_then(|name| writer.ranges.get(name));
    let places = range.map(|[first, last]| [first, &member.indices[0], last].map(place_of));
    matches!(places, Some([Some(first), Some(own), Some(last)]) if (first..=last).contains(&own))
}

/// A line for each theorem that has a condition. It may break after any word.
fn theorem_lines(conditions: &[(String, &Term)], writer: &mut LatexWriter<'_>) -> Vec<Terms> {
    let line = |(opening, condition): &(String, &Term)| {
        let opening = opening.split(' ').map(|word| vec![words(&format!("{word} "))]);
        opening.chain(writer.terms(condition)).collect()
    };
    conditions.iter().map(line).collect()
}

fn opening_of_theorem(label: Option<&str>, conclusion: &Conclusion<Name>) -> String {
    let name_in_words = |name: &Name| {
        let indices = name.indices.iter().map(|index| typeset_term(index, &Names::default()).to_string());
        [name.text.replace('_', " ")].into_iter().chain(indices).collect::<Vec<_>>().join(" ")
    };
    claim(label.unwrap_or_default(), conclusion, name_in_words) + " if"
}

/// Each assignment is one term, so that a line breaks between them before it breaks inside one.
fn pulse(trigger: &Trigger<Term>, assignments: &[(Name, Term)], writer: &mut LatexWriter<'_>) -> Terms {
    let mut terms = match trigger {
        Trigger::Every { period, from, to } => {
            let mut timing = words("every ") + &writer.unbroken(period);
            if let Some(from) = from {
                timing += &words(" from ");
                timing += &writer.unbroken(from);
            }
            if let Some(to) = to {
                timing += &words(" to ");
                timing += &writer.unbroken(to);
            }
            whole(timing)
        }
        Trigger::At(times) => {
            let mut terms: Terms = Vec::new();
            for time in times {
                append(&mut terms, r",\;");
                terms.push(vec![writer.unbroken(time)]);
            }
            after(&(words("at ") + "t = "), terms)
        }
        Trigger::When(condition) => after(&words("when "), writer.terms(condition)),
    };
    for (index, (name, value)) in assignments.iter().enumerate() {
        let separator = if index == 0 { r"\text{:}\;\;" } else { r",\;\;" };
        append(&mut terms, separator);
        let opening = writer.member(name) + r" \to ";
        terms.push(after(&opening, writer.terms(value)).concat());
    }
    terms
}
