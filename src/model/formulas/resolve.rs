//! Gives the names in a formula their meaning.

use std::f64::consts::PI;

use super::expr::{Expr, Symbol};
use super::names::{Function, Names};
use super::unclear::unclear_bracket;
use crate::base::{Fault, Source, Span};
use crate::language::{Binary, MAX_DEPTH, Name, Term, TermKind, begins_with_time};

/// Functions that call each other can double a formula with each line. So many operations may be written out for
/// them in a whole text. A formula has its share of these, by its length, and at least the least.
const WRITTEN_OUT_IN_ALL: usize = 500_000;
const LEAST_WRITTEN_OUT: usize = 1000;

impl Names {
    pub fn resolve(&self, term: &Term, source: &Source) -> Result<Expr, Fault> {
        Resolver::new(self, term, source).term(term)
    }

    /// Resolves a start or a history, which may read the start of a state, as `x(0)`.
    pub fn resolve_initial(&self, term: &Term, source: &Source) -> Result<Expr, Fault> {
        Resolver { reads_starts: true, ..Resolver::new(self, term, source) }.term(term)
    }

    /// Finds the faults in a function, even if nothing calls it.
    pub fn check_function(&self, name: &Name, function: &Function) -> Result<(), Fault> {
        let any_values = vec![Expr::Number(1.0); function.arguments.len()];
        Resolver::new(self, &function.formula, &function.source).write_out(name, function, any_values).map(drop)
    }
}

pub(super) fn wrong_count(wanted: usize, arguments: &[Term], span: Span, usage: &str) -> Fault {
    let plural = if wanted == 1 { "" } else { "s" };
    let message = format!("expected {wanted} argument{plural}, found {}", arguments.len());
    Fault::at(span, message).hint(format!("write {usage}"))
}

fn too_deep(span: Span) -> Fault {
    Fault::at(span, format!("written out, this chains more than {MAX_DEPTH} operations"))
}

pub(super) struct Resolver<'a> {
    pub names: &'a Names,
    pub source: &'a Source,
    reads_starts: bool,
    pub scope: Scope<'a>,
    /// The functions that are being written out, outermost first.
    pub calls: Vec<String>,
    /// How many more operations may be written out for functions.
    room: usize,
    /// How deep the formula at hand lies, with functions written out.
    depth: usize,
}

/// The names that have a meaning only in the formula at hand.
#[derive(Default)]
pub(super) struct Scope<'a> {
    /// The variables of the enclosing integrals and roots, outermost first. Those of a caller have no name here.
    pub dummies: Vec<String>,
    /// How many of the dummies are a caller's.
    outer_count: usize,
    arguments: Vec<(&'a str, Expr)>,
}

impl<'a> Resolver<'a> {
    fn new(names: &'a Names, term: &Term, source: &'a Source) -> Self {
        let share = (term.span.end - term.span.start) as f64 / source.text.len() as f64;
        let room = LEAST_WRITTEN_OUT.max((share * WRITTEN_OUT_IN_ALL as f64) as usize);
        Self { names, source, reads_starts: false, scope: Scope::default(), calls: Vec::new(), room, depth: 0 }
    }

    pub fn term(&mut self, term: &Term) -> Result<Expr, Fault> {
        if self.depth > MAX_DEPTH {
            return Err(too_deep(term.span));
        }
        if !self.calls.is_empty() {
            self.take_room(1, term.span)?;
        }
        self.depth += 1;
        let resolved = match &term.kind {
            TermKind::Number(value) => self.number(*value, term.span),
            TermKind::Name(name) => self.name(name, term.span),
            TermKind::Unary(op, a) => self.term(a).map(|a| Expr::Unary(*op, Box::new(a))),
            TermKind::Binary(op, a, b) => self.binary(*op, a, b),
            TermKind::Call(name, arguments) => self.call(name, arguments, term.span),
            TermKind::Member(_) | TermKind::List(_) => Err(Fault::at(term.span, "an index has no meaning here")),
            TermKind::Without(_) => Err(Fault::at(term.span, "`without` has no meaning here")
                .hint("it ends a long-run function, as in mean(x, without predator)")),
        };
        self.depth -= 1;
        resolved
    }

    fn take_room(&mut self, operations: usize, span: Span) -> Result<(), Fault> {
        let too_long = || {
            Fault::at(span, "with its functions written out, this has too many operations")
                .hint("a named quantity is computed once, however often it is read")
        };
        self.room = self.room.checked_sub(operations).ok_or_else(too_long)?;
        Ok(())
    }

    fn binary(&mut self, op: Binary, a: &Term, b: &Term) -> Result<Expr, Fault> {
        let is_unknown_e = matches!(&a.kind, TermKind::Name(name) if matches!(&**name, "e" | "E") && !self.knows(name));
        if op == Binary::Pow && is_unknown_e {
            return Err(Names::unknown_base(a, b, self.source));
        }
        Ok(Expr::Binary(op, Box::new([self.term(a)?, self.term(b)?])))
    }

    /// The model's own names come first, so that a new function never breaks a model.
    fn call(&mut self, name: &Name, arguments: &[Term], span: Span) -> Result<Expr, Fault> {
        let text = &name.text;
        if self.argument(text).is_some() {
            let fault = Fault::at(span, format!("`{text}` is an argument: a number, which has no past"));
            return Err(fault.hint(self.product_hint(name, span)));
        }
        if let Some(symbol) = self.names.symbols.get(text) {
            return self.look_up(*symbol, name, arguments, span);
        }
        if self.names.is_place(text) {
            let fault = Fault::at(span, format!("`{text}` is the place, which has no past"));
            return Err(fault.hint(self.product_hint(name, span)));
        }
        let Some(function) = self.names.functions.get(text) else {
            return self.function(name, arguments, span);
        };
        if arguments.len() != function.arguments.len() {
            let usage = format!("{text}({})", function.arguments.join(", "));
            return Err(wrong_count(function.arguments.len(), arguments, span, &usage));
        }
        let values = arguments.iter().map(|argument| self.term(argument)).collect::<Result<_, _>>()?;
        self.write_out(name, function, values)
    }

    /// The formula of `function`, with `values` in place of its arguments.
    fn write_out(&mut self, name: &Name, function: &'a Function, values: Vec<Expr>) -> Result<Expr, Fault> {
        if self.calls.contains(&name.text) {
            let circle = self.calls.join(" needs ");
            return Err(Fault::at(name.span, format!("a circular definition: {circle} needs {}", name.text)));
        }
        let outer_count = self.scope.dummies.len();
        let arguments = function.arguments.iter().map(String::as_str).zip(values).collect();
        let inner = Scope { dummies: vec![String::new(); outer_count], outer_count, arguments };
        let callers_scope = std::mem::replace(&mut self.scope, inner);
        let callers_source = std::mem::replace(&mut self.source, &function.source);
        self.calls.push(name.text.clone());
        let written = self.term(&function.formula).map_err(|fault| fault.within(&function.source))?;
        self.calls.pop();
        self.source = callers_source;
        self.scope = callers_scope;
        if written.height() > MAX_DEPTH { Err(too_deep(name.span)) } else { Ok(written) }
    }

    fn argument(&self, name: &str) -> Option<&Expr> {
        self.scope.arguments.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    pub fn knows(&self, name: &str) -> bool {
        self.is_time(name) || self.argument(name).is_some() || self.names.is_defined(name) || matches!(name, "pi" | "π")
    }

    fn is_time(&self, name: &str) -> bool {
        name == "t" || self.scope.dummies.iter().any(|dummy| dummy == name)
    }

    /// Refuses `2e1` in a model that has a name `e1`.
    fn number(&self, value: f64, span: Span) -> Result<Expr, Fault> {
        let written = self.source.at(span);
        match written.find(['e', 'E']).map(|i| written.split_at(i)) {
            Some((factor, name)) if factor.parse::<f64>().is_ok() && self.names.symbols.contains_key(name) => {
                Err(Fault::at(span, "this can be read in two ways").hint(format!("write {factor}*{name} or {value}")))
            }
            _ => Ok(Expr::Number(value)),
        }
    }

    fn name(&mut self, name: &str, span: Span) -> Result<Expr, Fault> {
        if let Some(level) = self.scope.dummies.iter().position(|dummy| dummy == name) {
            return Ok(Expr::Dummy(level));
        }
        if let Some(mut value) = self.argument(name).cloned() {
            self.take_room(value.size(), span)?;
            // The argument's own integrals now lie inside those of the function, and are numbered after them.
            let outer_count = self.scope.outer_count;
            let added = self.scope.dummies.len() - outer_count;
            value.change_all(&|part| {
                if let Expr::Dummy(level) = part
                    && *level >= outer_count
                {
                    *level += added;
                }
            });
            return Ok(value);
        }
        match (self.names.symbols.get(name), name) {
            (Some(symbol), _) => Ok(Expr::Read(*symbol)),
            (None, "t") => Ok(Expr::Time),
            (None, _) if self.names.is_place(name) => Ok(Expr::Place),
            (None, "pi" | "π") => Ok(Expr::Number(PI)),
            (None, _) => Err(self.names.unknown(name, span)),
        }
    }

    fn product_hint(&self, name: &Name, span: Span) -> String {
        let bracket = self.source.at(Span::new(name.span.end, span.end)).trim();
        format!("to multiply, write {}*{bracket}", name.text)
    }

    fn look_up(&mut self, symbol: Symbol, name: &Name, arguments: &[Term], span: Span) -> Result<Expr, Fault> {
        match (symbol, arguments) {
            (_, [time]) if begins_with_time(time, &|name| self.is_time(name)) => {
                Ok(Expr::LookUp { symbol, time: Box::new(self.term(time)?), span })
            }
            (Symbol::State(state), [Term { kind: TermKind::Number(0.0), .. }]) if self.reads_starts => {
                Ok(Expr::Start(state))
            }
            _ if arguments.iter().any(|argument| argument.name().is_some_and(|name| self.names.is_place(name))) => {
                let x = &name.text;
                Err(Fault::at(span, "the place is not written in a bracket, as all is read where it stands")
                    .hint(format!("write {x} for its value here and now, or {x}(t - 1) for the past")))
            }
            _ => Err(unclear_bracket(symbol, name, arguments, span, self.source)),
        }
    }
}
