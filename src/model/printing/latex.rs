//! A model's statements as LaTeX, in pieces between which a line may break.

use std::collections::BTreeSet;

use super::inline::precedence;
use crate::base::{Rich, Script, greek_name, numbers};
use crate::language::{Binary, Statement, Term, TermKind, Trigger, Unary, parse_model};
use crate::model::{Model, Symbol};

/// The terms of a sum, each as its factors.
type Terms = Vec<Vec<String>>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Equation {
    pub terms: Terms,
    /// It is part of the theorems, and not of the dynamics.
    pub is_condition: bool,
}

fn joined(terms: &Terms) -> String {
    terms.iter().map(|factors| factors.join(" ")).collect::<Vec<_>>().join(" ")
}

fn whole(latex: String) -> Terms {
    vec![vec![latex]]
}

/// Puts `opening` before the first piece.
fn after(opening: &str, mut terms: Terms) -> Terms {
    terms[0][0].insert_str(0, opening);
    terms
}

fn words(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        _ => c.to_string(),
    });
    format!(r"\text{{{}}}", escaped.collect::<String>())
}

fn symbol(rich: &Rich) -> String {
    let set = |run: &crate::base::TextRun| match greek_name(&run.text) {
        Some("epsilon") => r"\varepsilon".to_owned(),
        Some(name) => format!(r"\{name}"),
        None if run.italic || run.text.chars().all(|c| c.is_ascii_digit() || "*+-".contains(c)) => run.text.clone(),
        None => words(&run.text),
    };
    let scripted = |run: &crate::base::TextRun| match run.script {
        Script::Level => set(run),
        Script::Sub => format!("_{{{}}}", set(run)),
        Script::Super => format!("^{{{}}}", set(run)),
    };
    rich.0.iter().map(scripted).collect()
}

fn number(value: f64) -> String {
    let text = numbers::exact(value);
    match text.split_once('e') {
        Some(("1", power)) => format!("10^{{{power}}}"),
        Some((factor, power)) => format!(r"{factor} \times 10^{{{power}}}"),
        None => text,
    }
}

/// Tall brackets around what is not tall would only add space.
fn bracketed(inside: &str) -> String {
    match [r"\frac", r"\int", r"\begin", r"\left"].iter().any(|tall| inside.contains(tall)) {
        true => format!(r"\left({inside}\right)"),
        false => format!("({inside})"),
    }
}

struct Writer<'a> {
    model: &'a Model,
    tags_parameters: bool,
    /// The names met so far.
    mentioned: BTreeSet<String>,
    has_bars: bool,
}

impl Writer<'_> {
    fn name(&mut self, name: &str) -> String {
        self.mentioned.insert(name.to_owned());
        let set = symbol(&self.model.names.typeset(name));
        match self.model.names.symbols.get(name) {
            Some(Symbol::Parameter(index)) if self.tags_parameters => {
                format!(r"\textcolor{{#{:06x}}}{{{set}}}", index + 1)
            }
            _ => set,
        }
    }

    fn plain(&mut self, term: &Term) -> String {
        joined(&self.terms(term))
    }

    /// In brackets, if it binds less tightly than `least`.
    fn operand(&mut self, term: &Term, least: u8) -> Terms {
        let is_fraction = matches!(term.kind, TermKind::Binary(Binary::Div, ..)) && least < 9;
        if precedence(term) < least && !is_fraction { whole(bracketed(&self.plain(term))) } else { self.terms(term) }
    }

    fn terms(&mut self, term: &Term) -> Terms {
        let own = precedence(term);
        match &term.kind {
            TermKind::Number(value) => whole(number(*value)),
            TermKind::Name(name) => whole(self.name(name)),
            TermKind::Without(name) => whole(words(&format!("without the {}", name.text.replace('_', " ")))),
            TermKind::Unary(op, a) => {
                let least = own + u8::from(matches!(a.kind, TermKind::Unary(..)));
                after(if *op == Unary::Not { r"\text{not }" } else { "-" }, self.operand(a, least))
            }
            TermKind::Call(name, arguments) => match (name.text.as_str(), &arguments[..]) {
                ("integral", [body, dummy, from, to]) => {
                    let sign = format!(r"\int_{{{}}}^{{{}}}", self.plain(from), self.plain(to));
                    let mut factors = after(&format!("{sign} "), self.operand(body, 6)).concat();
                    factors.last_mut().into_iter().for_each(|last| *last += &format!(r"\,d{{{}}}", self.plain(dummy)));
                    vec![factors]
                }
                (name, _) => whole(self.call(name, arguments)),
            },
            TermKind::Binary(Binary::Div, a, b) => whole(format!(r"\frac{{{}}}{{{}}}", self.plain(a), self.plain(b))),
            TermKind::Binary(Binary::Pow, a, b) => whole(self.power(a, b)),
            TermKind::Binary(op, a, b) => {
                let is_signed = matches!(b.kind, TermKind::Unary(Unary::Neg, _)) && own > 4;
                let least = own + u8::from(is_signed || *op == Binary::Sub) + u8::from(is_signed);
                let (mut left, right) = (self.operand(a, own), self.operand(b, least));
                let sign = match op {
                    Binary::Mul => {
                        let is_numeral = right[0][0].starts_with(|c: char| c.is_ascii_digit());
                        let factors = after(if is_numeral { r"{} \cdot " } else { r"\," }, right).concat();
                        return vec![[left.concat(), factors].concat()];
                    }
                    Binary::Add => "{} + ",
                    Binary::Sub => "{} - ",
                    Binary::And => r"\text{ and }",
                    Binary::Or => r"\text{ or }",
                    Binary::Less => "{} < ",
                    Binary::Greater => "{} > ",
                    Binary::LessOrEqual => r"{} \le ",
                    Binary::GreaterOrEqual => r"{} \ge ",
                    Binary::Unequal => r"{} \ne ",
                    _ => "{} = ",
                };
                left.extend(after(sign, right));
                left
            }
        }
    }

    fn power(&mut self, base: &Term, exponent: &Term) -> String {
        let set = joined(&self.operand(base, 9));
        let set = if set.contains('^') && !set.starts_with('(') && !set.starts_with(r"\left(") {
            bracketed(&set)
        } else {
            set
        };
        format!("{set}^{{{}}}", self.plain(exponent))
    }

    fn call(&mut self, name: &str, arguments: &[Term]) -> String {
        let set: Vec<String> = arguments.iter().map(|argument| self.plain(argument)).collect();
        let applied = |function: String| function + &bracketed(&set.join(r",\, "));
        match (name, &set[..]) {
            _ if self.model.names.symbols.contains_key(name) => applied(self.name(name)),
            ("exp", [power]) if !bracketed(power).starts_with(r"\left") => format!("e^{{{power}}}"),
            ("sqrt", [a]) => format!(r"\sqrt{{{a}}}"),
            ("abs", [a]) => format!(r"\left|{a}\right|"),
            ("floor" | "ceil", [a]) => format!(r"\left\l{name} {a}\right\r{name}"),
            ("log10" | "log2", [_]) => applied(format!(r"\log_{{{}}}", &name[3..])),
            ("liminf" | "limsup", [a]) if matches!(arguments[0].kind, TermKind::Name(_)) => {
                self.has_bars = true;
                format!(r"\{}line{{{a}}}", if name == "liminf" { "under" } else { "over" })
            }
            ("if", [condition, yes, no]) => {
                format!(r"\begin{{cases}}{yes} & \text{{if }}{condition} \\ {no} & \text{{otherwise}}\end{{cases}}")
            }
            _ => applied(format!(r"\operatorname{{{name}}}")),
        }
    }

    fn definition(&mut self, left: String, formula: &Term) -> Terms {
        [whole(left + " = {}"), self.terms(formula)].concat()
    }

    fn statement(&mut self, statement: &Statement) -> Option<Terms> {
        Some(match statement {
            Statement::Quantity { name, formula } => {
                let left = self.name(&name.text);
                self.definition(left, formula)
            }
            Statement::Rate { name, formula } => {
                let left = self.name(&name.text);
                self.definition(if left.contains('^') { format!("({left})'") } else { left + "'" }, formula)
            }
            Statement::Pulse { trigger, assignments, .. } => {
                let mut terms = match trigger {
                    Trigger::Every { period, from } => {
                        let from = from.as_ref().map(|from| words(" from ") + &self.plain(from));
                        whole(words("every ") + &self.plain(period) + &from.unwrap_or_default())
                    }
                    Trigger::At(time) => whole(words("at ") + "t = " + &self.plain(time)),
                    Trigger::When(condition) => after(&words("when "), self.terms(condition)),
                };
                for (index, (name, value)) in assignments.iter().enumerate() {
                    terms.last_mut()?.last_mut()?.push_str(if index == 0 { r"\text{:}\;\;" } else { r",\;\;" });
                    let opening = self.name(&name.text) + r" \to ";
                    terms.push(after(&opening, self.terms(value)).concat());
                }
                terms
            }
            _ => return None,
        })
    }
}

impl Model {
    /// The dynamics, then the theorems' conditions and the quantities in them. With `tags_parameters`,
    /// each parameter is set in the colour whose number is one more than its index.
    pub fn equations(&self, tags_parameters: bool) -> Vec<Equation> {
        let statements = parse_model(&self.source.text).unwrap_or_default();
        let mut writer = Writer { model: self, tags_parameters, mentioned: BTreeSet::new(), has_bars: false };
        let (mut written, mut equations) = (vec![None; statements.len()], Vec::new());
        writer.mentioned.extend(self.series.iter().map(|series| series.name.clone()));
        for is_condition in [false, true] {
            let conditions = statements.iter().filter_map(|statement| match statement {
                Statement::Theorem { condition, .. } if is_condition => Some(condition),
                _ => None,
            });
            let mut claims = Vec::new();
            for (theorem, condition) in self.theorems.iter().zip(conditions) {
                let Some(condition) = condition else {
                    continue;
                };
                let opening = self.statement(theorem);
                let opening = opening.split(' ').map(|word| vec![words(&format!("{word} "))]);
                claims.push(opening.chain(writer.terms(condition)).collect());
            }
            // A quantity is shown once something that is shown names it.
            let is_due = |writer: &Writer<'_>, statement: &Statement| match statement {
                Statement::Quantity { name, .. } => writer.mentioned.contains(&name.text),
                other => matches!(other, Statement::Rate { .. } | Statement::Pulse { .. }),
            };
            let mut due = vec![0];
            while !due.is_empty() {
                due = (0..statements.len())
                    .filter(|i| written[*i].is_none() && is_due(&writer, &statements[*i]))
                    .collect();
                due.iter().for_each(|i| written[*i] = Some(writer.statement(&statements[*i])));
            }
            let definitions = written.iter_mut().flatten().filter_map(Option::take);
            equations.extend(definitions.chain(claims).map(|terms| Equation { terms, is_condition }));
        }
        if writer.has_bars {
            let key = [r"\underline{f} = \liminf f,\;\;", r"\overline{f} = \limsup f"];
            equations.push(Equation { terms: key.map(|part| vec![part.to_owned()]).into(), is_condition: true });
        }
        equations
    }

    /// To paste into a document that uses amsmath.
    pub fn latex(&self) -> String {
        let line = |equation: &Equation| format!("  &{}", joined(&equation.terms).replace(" {} ", " "));
        let lines: Vec<String> = self.equations(false).iter().map(line).collect();
        format!("\\begin{{align*}}\n{}\n\\end{{align*}}\n", lines.join(" \\\\\n"))
    }
}
