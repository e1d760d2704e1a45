//! Gives the names in a formula their meaning.

use std::f64::consts::PI;

use super::expr::{Expr, Property, Statistic, Symbol};
use super::names::{Names, function_names};
use crate::base::{Fault, Source, Span};
use crate::language::{Binary, Name, Term, TermKind, Unary};

/// Each level of nested integrals multiplies the work.
const MAX_DUMMIES: usize = 6;
/// The most arguments that `min` and `max` take.
const MAX_ARGUMENTS: usize = 20;

impl Names {
    pub fn resolve(&self, term: &Term, source: &Source) -> Result<Expr, Fault> {
        Resolver { names: self, source, dummies: Vec::new() }.term(term)
    }
}

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == name).map(|(_, found)| *found)
}

/// The `arguments` of a call that must have `N` of them.
fn exactly<'t, const N: usize>(arguments: &'t [Term], span: Span, usage: &str) -> Result<&'t [Term; N], Fault> {
    let plural = if N == 1 { "" } else { "s" };
    let message = || format!("expected {N} argument{plural}, found {}", arguments.len());
    arguments.try_into().map_err(|_| Fault::at(span, message()).hint(format!("write {usage}")))
}

struct Resolver<'a> {
    names: &'a Names,
    source: &'a Source,
    /// The variables of the enclosing integrals and roots, outermost first.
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

    /// Tells a look-up such as `x(t - 1)` from a product that lacks its `*`, such as `x(1 - x)`.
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
            return self.binary_function(op, text, arguments, span);
        }
        if let Some(statistic) = find(&Statistic::FUNCTIONS, text) {
            return self.long_run_function(statistic, text, arguments, span);
        }
        match text {
            "if" => {
                let [condition, yes, no] = exactly(arguments, span, "if(condition, then, otherwise)")?;
                Ok(Expr::If(Box::new([self.term(condition)?, self.term(yes)?, self.term(no)?])))
            }
            "integral" => Ok(Expr::Integral(self.over_dummy(text, arguments, span)?, span)),
            "root" => Ok(Expr::Root(self.over_dummy(text, arguments, span)?)),
            "steady" => Ok(Expr::All(Property::Steady, self.parameters(arguments)?)),
            "positive" => Ok(Expr::All(Property::Positive, self.parameters(arguments)?)),
            _ if self.name(text, span).is_ok() => {
                Err(Fault::at(span, format!("`{text}` is not a function")).hint(self.product_hint(name, span)))
            }
            _ => {
                let known = self.names.symbols.keys().map(String::as_str).chain(function_names());
                Err(Fault::at(name.span, format!("unknown function `{text}`")).suggest(text, known))
            }
        }
    }

    /// `min` and `max` take further arguments, which are folded in from the left.
    fn binary_function(&mut self, op: Binary, function: &str, arguments: &[Term], span: Span) -> Result<Expr, Fault> {
        let has_further = matches!(op, Binary::Min | Binary::Max) && (3..=MAX_ARGUMENTS).contains(&arguments.len());
        let pair = if has_further { &arguments[..2] } else { arguments };
        let [first, _] = exactly(pair, span, &format!("{function}(a, b)"))?;
        let mut result = self.term(first)?;
        for argument in &arguments[1..] {
            result = Expr::Binary(op, Box::new([result, self.term(argument)?]));
        }
        Ok(result)
    }

    fn long_run_function(
        &self,
        statistic: Statistic,
        function: &str,
        arguments: &[Term],
        span: Span,
    ) -> Result<Expr, Fault> {
        let (arguments, without) = match arguments {
            [rest @ .., Term { kind: TermKind::Without(name), .. }] => (rest, Some(self.names.population(name)?)),
            _ => (arguments, None),
        };
        let [of] = exactly(arguments, span, &format!("{function}(x)"))?;
        // Resolved afresh, so that it cannot read the variable of an enclosing integral or root.
        let of = self.names.resolve(of, self.source)?;
        Ok(Expr::LongRun { statistic, of: Box::new(of), without })
    }

    /// The indices of the parameters that `arguments` name.
    fn parameters(&mut self, arguments: &[Term]) -> Result<Vec<usize>, Fault> {
        let mut indices = Vec::new();
        for argument in arguments {
            let Expr::Read(Symbol::Parameter(index)) = self.term(argument)? else {
                return Err(Fault::at(argument.span, "expected the name of a parameter"));
            };
            indices.push(index);
        }
        Ok(indices)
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
        let from = self.term(from)?;
        let to = self.term(to)?;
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

    /// The first of the model's names that `term` reads bare.
    fn first_name<'t>(&self, term: &'t Term) -> Option<&'t str> {
        match &term.kind {
            TermKind::Name(name) => self.names.symbols.contains_key(name).then_some(name),
            TermKind::Unary(_, a) => self.first_name(a),
            TermKind::Binary(_, a, b) => self.first_name(a).or_else(|| self.first_name(b)),
            TermKind::Call(_, arguments) => arguments.iter().find_map(|a| self.first_name(a)),
            TermKind::Number(_) | TermKind::Without(_) => None,
        }
    }
}
