//! Gives the names in a formula their meaning.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use crate::base::{Fault, Rich, Source, Span, closest};
use crate::language::{Binary, Name, Term, TermKind, Unary};
use crate::model::{Expr, Property, Statistic, Symbol};

/// Each level of nested integrals multiplies the work.
const MAX_DUMMIES: usize = 6;

/// All that a model has named.
#[derive(Debug, Default)]
pub(in crate::model) struct Names {
    pub symbols: BTreeMap<String, Symbol>,
    pub populations: Vec<String>,
    /// How a name is typeset, where the model says so.
    pub markup: BTreeMap<String, String>,
}

impl Names {
    pub fn resolve(&self, term: &Term, source: &Source) -> Result<Expr, Fault> {
        Resolver { names: self, source, dummies: Vec::new() }.term(term)
    }

    pub fn symbol(&self, name: &Name) -> Result<Symbol, Fault> {
        self.symbols.get(&name.text).copied().ok_or_else(|| self.unknown(&name.text, name.span))
    }

    pub fn population(&self, name: &Name) -> Result<usize, Fault> {
        self.populations.iter().position(|known| *known == name.text).ok_or_else(|| {
            Fault::at(name.span, format!("unknown population `{}`", name.text))
                .hint(format!("declare it, as in `population {}: x`", name.text))
                .suggest(&name.text, self.populations.iter().map(String::as_str))
        })
    }

    pub fn typeset(&self, name: &str) -> Rich {
        self.markup.get(name).map_or_else(|| Rich::name(name), |markup| Rich::markup(markup))
    }

    fn unknown(&self, name: &str, span: Span) -> Fault {
        let fault = Fault::at(span, format!("unknown name `{name}`"));
        let known = self.symbols.keys().map(String::as_str).chain(["t", "pi"]);
        let is_known = |part: &str| part == "t" || self.symbols.contains_key(part);
        let mut halves = name.char_indices().skip(1).take(20).map(|(i, _)| name.split_at(i));
        if name == "e" {
            fault.hint("for e to a power, write exp(...)")
        } else if function_names().any(|function| function == name) {
            fault.hint(format!("`{name}` is a function: write {name}(...)"))
        } else if let Some((a, b)) = halves.find(|(a, b)| is_known(a) && is_known(b)) {
            fault.hint(format!("to multiply, write {a}*{b}"))
        } else if let Some(near) = closest(name, known) {
            fault.hint(format!("did you mean `{near}`?"))
        } else if self.symbols.is_empty() {
            fault.hint("write a number, or a formula in t such as 2 + sin(t)")
        } else {
            fault.hint(format!("define it, as in `param {name} = 1`"))
        }
    }
}

fn function_names<'a>() -> impl Iterator<Item = &'a str> {
    let plain = Unary::FUNCTIONS.iter().map(|f| f.0).chain(Binary::FUNCTIONS.iter().map(|f| f.0));
    plain.chain(Statistic::FUNCTIONS.iter().map(|f| f.0)).chain(["if", "integral", "root", "steady", "positive"])
}

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == name).map(|(_, found)| *found)
}

fn exactly<'t, const N: usize>(arguments: &'t [Term], span: Span, usage: &str) -> Result<&'t [Term; N], Fault> {
    let plural = if N == 1 { "" } else { "s" };
    let message = || format!("expected {N} argument{plural}, found {}", arguments.len());
    arguments.try_into().map_err(|_| Fault::at(span, message()).hint(format!("write {usage}")))
}

struct Resolver<'a> {
    names: &'a Names,
    source: &'a Source,
    dummies: Vec<String>,
}

impl Resolver<'_> {
    fn term(&mut self, term: &Term) -> Result<Expr, Fault> {
        match &term.kind {
            TermKind::Number(value) => self.number(*value, term.span),
            TermKind::Name(name) => self.name(name, term.span),
            TermKind::Unary(op, a) => Ok(Expr::Unary(*op, Box::new(self.term(a)?))),
            TermKind::Binary(op, a, b) => Ok(Expr::Binary(*op, Box::new([self.term(a)?, self.term(b)?]))),
            // The model's own names come first, so that a new function never breaks a model.
            TermKind::Call(name, arguments) => match self.names.symbols.get(&name.text) {
                Some(symbol) => self.look_up(*symbol, name, arguments, term.span),
                None => self.function(name, arguments, term.span),
            },
            TermKind::Without(_) => Err(Fault::at(term.span, "`without` has no meaning here")
                .hint("it ends a long-run function, as in mean(x, without predator)")),
        }
    }

    /// Refuses `2e1` in a model that has a name `e1`.
    fn number(&self, value: f64, span: Span) -> Result<Expr, Fault> {
        let written = self.source.at(span);
        match written.find(['e', 'E']).map(|i| written.split_at(i)) {
            Some((factor, name)) if self.names.symbols.contains_key(name) => {
                Err(Fault::at(span, "this can be read in two ways").hint(format!("write {factor}*{name} or {value}")))
            }
            _ => Ok(Expr::Number(value)),
        }
    }

    fn name(&self, name: &str, span: Span) -> Result<Expr, Fault> {
        if let Some(level) = self.dummies.iter().position(|dummy| dummy == name) {
            return Ok(Expr::Dummy(level));
        }
        match (self.names.symbols.get(name), name) {
            (Some(symbol), _) => Ok(Expr::Read(*symbol)),
            (None, "t") => Ok(Expr::Time),
            (None, "pi" | "π") => Ok(Expr::Number(PI)),
            (None, _) => Err(self.names.unknown(name, span)),
        }
    }

    fn begins_with_time(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Name(name) => name == "t" || self.dummies.contains(name),
            TermKind::Binary(Binary::Mul, a, b) if matches!(a.kind, TermKind::Number(_)) => self.begins_with_time(b),
            TermKind::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Div, a, _) => self.begins_with_time(a),
            _ => false,
        }
    }

    fn product_hint(&self, name: &Name, span: Span) -> String {
        let bracket = self.source.at(Span::new(name.span.end, span.end)).trim();
        format!("to multiply, write {}*{bracket}", name.text)
    }

    fn look_up(&mut self, symbol: Symbol, name: &Name, arguments: &[Term], span: Span) -> Result<Expr, Fault> {
        match arguments {
            [time] if self.begins_with_time(time) => {
                Ok(Expr::LookUp { symbol, time: Box::new(self.term(time)?), span })
            }
            _ => {
                let message = format!("`{}(...)` reads an earlier value, so the bracket must begin with t", name.text);
                Err(Fault::at(span, message).hint(self.product_hint(name, span)))
            }
        }
    }

    fn function(&mut self, name: &Name, arguments: &[Term], span: Span) -> Result<Expr, Fault> {
        let text = name.text.as_str();
        if let Some(op) = find(&Unary::FUNCTIONS, text) {
            let [a] = exactly(arguments, span, &format!("{text}(x)"))?;
            return Ok(Expr::Unary(op, Box::new(self.term(a)?)));
        }
        if let Some(op) = find(&Binary::FUNCTIONS, text) {
            let many = matches!(op, Binary::Min | Binary::Max) && (3..=20).contains(&arguments.len());
            let (pair, rest) = arguments.split_at(if many { 2 } else { arguments.len() });
            let [a, b] = exactly(pair, span, &format!("{text}(a, b)"))?;
            let first = self.term(a)?;
            return [b]
                .into_iter()
                .chain(rest)
                .try_fold(first, |a, b| Ok(Expr::Binary(op, Box::new([a, self.term(b)?]))));
        }
        if let Some(statistic) = find(&Statistic::FUNCTIONS, text) {
            let (arguments, without) = match arguments {
                [rest @ .., Term { kind: TermKind::Without(name), .. }] => (rest, Some(self.names.population(name)?)),
                _ => (arguments, None),
            };
            let [of] = exactly(arguments, span, &format!("{text}(x)"))?;
            return Ok(Expr::LongRun { statistic, of: Box::new(self.names.resolve(of, self.source)?), without });
        }
        match text {
            "if" => {
                let [condition, yes, no] = exactly(arguments, span, "if(condition, then, otherwise)")?;
                Ok(Expr::If(Box::new([self.term(condition)?, self.term(yes)?, self.term(no)?])))
            }
            "integral" => Ok(Expr::Integral(self.over_dummy(text, arguments, span)?, span)),
            "root" => Ok(Expr::Root(self.over_dummy(text, arguments, span)?)),
            "steady" | "positive" => {
                let property = if text == "steady" { Property::Steady } else { Property::Positive };
                Ok(Expr::All(property, arguments.iter().map(|a| self.parameter(a)).collect::<Result<_, _>>()?))
            }
            _ if self.name(text, span).is_ok() => {
                Err(Fault::at(span, format!("`{text}` is not a function")).hint(self.product_hint(name, span)))
            }
            _ => {
                let known = self.names.symbols.keys().map(String::as_str).chain(function_names());
                Err(Fault::at(name.span, format!("unknown function `{text}`")).suggest(text, known))
            }
        }
    }

    fn parameter(&mut self, term: &Term) -> Result<usize, Fault> {
        match self.term(term)? {
            Expr::Read(Symbol::Parameter(index)) => Ok(index),
            _ => Err(Fault::at(term.span, "expected the name of a parameter")),
        }
    }

    /// The arguments of `integral` or `root`: a formula, its own variable, and two ends.
    fn over_dummy(&mut self, function: &str, arguments: &[Term], span: Span) -> Result<Box<[Expr; 3]>, Fault> {
        let usage = format!("{function}(FORMULA, s, FROM, TO)");
        let [body, variable, from, to] = exactly(arguments, span, &usage)?;
        let dummy = match &variable.kind {
            TermKind::Name(name) if self.name(name, span).is_err() => name,
            _ => {
                let fault = Fault::at(variable.span, "this must be a new name, for the variable to run over");
                return Err(fault.hint(format!("write {usage}")));
            }
        };
        let level = self.dummies.len();
        if level >= MAX_DUMMIES {
            return Err(Fault::at(span, format!("integrals nest more than {MAX_DUMMIES} deep")));
        }
        let (from, to) = (self.term(from)?, self.term(to)?);
        self.dummies.push(dummy.clone());
        let resolved = self.term(body);
        self.dummies.pop();
        let resolved = resolved?;
        if !resolved.any(&|e| *e == Expr::Dummy(level)) {
            let example = self.first_name(body).unwrap_or("x");
            return Err(Fault::at(body.span, format!("this formula never mentions `{dummy}`"))
                .hint(format!("a bare name is read at t: write {example}({dummy})")));
        }
        Ok(Box::new([resolved, from, to]))
    }

    fn first_name<'t>(&self, term: &'t Term) -> Option<&'t str> {
        match &term.kind {
            TermKind::Name(name) => self.names.symbols.contains_key(name).then_some(name),
            TermKind::Unary(_, a) => self.first_name(a),
            TermKind::Binary(_, a, b) => self.first_name(a).or_else(|| self.first_name(b)),
            TermKind::Call(_, arguments) => arguments.iter().find_map(|a| self.first_name(a)),
            _ => None,
        }
    }
}
