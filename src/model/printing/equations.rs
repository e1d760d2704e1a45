//! A model's dynamics and the conditions of its theorems, as lines of LaTeX.

use super::inline::typeset_term;
use super::latex::LatexWriter;
use super::latex_pieces::{Terms, after, append, bracketed, joined, whole, words};
use super::theorem::claim;
use crate::language::{Conclusion, End, Name, Statement, Term, Trigger, parse_model, split_member};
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
    Index { names: &'a [Name], range: &'a [Term; 2], is_ring: bool },
    Space { name: &'a Name, range: &'a [Term; 2], is_ring: bool },
    Boundary { name: &'a Name, value: &'a Term, end: Option<End> },
}

/// What there is to print of a model's statements, in the order written.
#[derive(Default)]
struct Manuscript<'a> {
    /// A line is taken out once it is printed.
    lines: Vec<Option<Printable<'a>>>,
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
        let family = |name: &str| split_member(name).map_or(name, |(family, _)| family).to_owned();
        writer.mentioned.extend(self.series.iter().map(|series| family(&series.name)));

        let dynamics = manuscript.print_due_lines(&mut writer);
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
        let mut ranges = Vec::new();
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
                Statement::Index { names, range, is_ring } => {
                    ranges.push(Printable::Index { names, range, is_ring: *is_ring })
                }
                Statement::Space { name, range, is_ring } => {
                    ranges.push(Printable::Space { name, range, is_ring: *is_ring })
                }
                Statement::Boundary { name, value, end } => ranges.push(Printable::Boundary { name, value, end: *end }),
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
                | Statement::Cells(_) => {}
            }
        }
        // Papers give the ranges of indices and of space after the equations.
        manuscript.lines.extend(ranges.into_iter().map(Some));
        manuscript
    }

    fn add(&mut self, line: Printable<'a>) {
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
                    printed[index] = Some(line.print(writer));
                    may_have_more = true;
                }
            }
        }
        printed.into_iter().flatten().collect()
    }
}

impl Printable<'_> {
    /// A quantity or a function is shown once something that is shown names it.
    fn is_due(&self, writer: &LatexWriter<'_>) -> bool {
        match self {
            Self::Quantity { name, .. } | Self::Function { name, .. } => writer.mentioned.contains(&name.text),
            Self::Rate { .. }
            | Self::Generation { .. }
            | Self::Pulse { .. }
            | Self::Index { .. }
            | Self::Space { .. }
            | Self::Boundary { .. } => true,
        }
    }

    fn print(&self, writer: &mut LatexWriter<'_>) -> Terms {
        match self {
            Self::Quantity { name, formula } => definition(writer.member(name), writer.terms(formula)),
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
            Self::Generation { name, formula } => definition(writer.member(name) + "(t + 1)", writer.terms(formula)),
            Self::Pulse { trigger, assignments } => pulse(trigger, assignments, writer),
            Self::Space { name, range: [left, right], is_ring } => {
                let place = writer.name(&name.text);
                whole(format!(
                    r"{} \le {place} \le {}{}",
                    writer.unbroken(left),
                    writer.unbroken(right),
                    ring_remark(*is_ring)
                ))
            }
            Self::Boundary { name, value, end } => {
                let remark = end.map_or(" at both ends".to_owned(), |end| format!(" at the {} end", end.name()));
                let mut line = definition(writer.member(name), writer.terms(value));
                append(&mut line, &words(&remark));
                line
            }
            Self::Index { names, range: [first, last], is_ring } => {
                let names: Vec<String> = names.iter().map(|name| writer.name(&name.text)).collect();
                let values = format!(r"{}, \ldots, {}", writer.unbroken(first), writer.unbroken(last));
                definition(names.join(", "), whole(values + &ring_remark(*is_ring)))
            }
        }
    }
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

fn ring_remark(is_ring: bool) -> String {
    if is_ring { words(" in a ring") } else { String::new() }
}

fn definition(left: String, right: Terms) -> Terms {
    [whole(left + " = {}"), right].concat()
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
