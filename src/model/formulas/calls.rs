//! Resolves the calls of the functions that the language has built in.

use std::ops::RangeInclusive;

use super::expr::{Expr, Property, SpatialOp, Statistic, Symbol};
use super::resolve::{Resolver, wrong_count};
use crate::base::{Fault, Span};
use crate::language::{Binary, Name, Term, TermKind, Unary};

/// Each level of nested integrals multiplies the work.
const MAX_DUMMIES: usize = 6;
/// The most arguments that `min` and `max` take.
const MAX_ARGUMENTS: usize = 20;

const POLYLINE_VALUES: RangeInclusive<usize> = 2..=129;

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == name).map(|(_, found)| *found)
}

/// The `arguments` of a call that must have `N` of them.
fn exactly<'t, const N: usize>(arguments: &'t [Term], span: Span, usage: &str) -> Result<&'t [Term; N], Fault> {
    arguments.try_into().map_err(|_| wrong_count(N, arguments, span, usage))
}

/// How to write what other languages mean by a second argument of `function`, or else its plain use.
fn usage_of(op: Unary, function: &str) -> String {
    match op {
        Unary::Ln => format!("{function}(x), or log(x)/log(b) for the base b"),
        Unary::Atan => "atan(x), or atan2(y, x)".to_owned(),
        Unary::Round => "round(x), or round(100*x)/100 for two decimals".to_owned(),
        _ => format!("{function}(x)"),
    }
}

impl Resolver<'_> {
    pub fn function(&mut self, name: &Name, arguments: &[Term], span: Span) -> Result<Expr, Fault> {
        let text = name.text.as_str();
        if let Some(op) = find(&Unary::FUNCTIONS, text) {
            let [a] = exactly(arguments, span, &usage_of(op, text))?;
            return Ok(Expr::Unary(op, Box::new(self.term(a)?)));
        }
        if let Some(op) = find(&Binary::FUNCTIONS, text) {
            return self.binary_function(op, text, arguments, span);
        }
        if let Some(statistic) = find(&Statistic::FUNCTIONS, text) {
            return self.long_run_function(statistic, text, arguments, span);
        }
        let has_space = self.names.place.is_some();
        if let Some(op) = find(&SpatialOp::FUNCTIONS, text).filter(|_| has_space) {
            return self.spatial_function(op, text, arguments, span);
        }
        match text {
            "polyline" if has_space => self.polyline(arguments, span),
            "if" => {
                let [condition, yes, no] = exactly(arguments, span, "if(condition, then, otherwise)")?;
                Ok(Expr::If(Box::new([self.term(condition)?, self.term(yes)?, self.term(no)?])))
            }
            "integral" => Ok(Expr::Integral(self.over_dummy(text, arguments, span)?, span)),
            "root" => Ok(Expr::Root(self.over_dummy(text, arguments, span)?)),
            "steady" => Ok(Expr::All(Property::Steady, self.parameters(arguments)?)),
            "positive" => Ok(Expr::All(Property::Positive, self.parameters(arguments)?)),
            _ => Err(self.names.unknown_function(name, arguments, span, self.source)),
        }
    }

    fn spatial_function(
        &mut self,
        op: SpatialOp,
        function: &str,
        arguments: &[Term],
        span: Span,
    ) -> Result<Expr, Fault> {
        let operands: &[Term] = match op {
            SpatialOp::Diffused => exactly::<2>(arguments, span, "diffused(FORMULA, coefficient*time)")?,
            SpatialOp::Gradient | SpatialOp::Laplacian | SpatialOp::Average => {
                exactly::<1>(arguments, span, &format!("{function}(FORMULA)"))?
            }
        };
        Ok(Expr::Spatial(op, operands.iter().map(|operand| self.term(operand)).collect::<Result<_, _>>()?))
    }

    /// Straight lines through values that stand evenly from 0 to 1. It is a sum of tents, so it keeps their sign.
    fn polyline(&mut self, arguments: &[Term], span: Span) -> Result<Expr, Fault> {
        let Some((share, values)) =
            arguments.split_first().filter(|(_, values)| POLYLINE_VALUES.contains(&values.len()))
        else {
            let (fewest, most) = POLYLINE_VALUES.into_inner();
            return Err(Fault::at(
                span,
                format!("a polyline takes a share from 0 to 1, and {fewest} to {most} values"),
            )
            .hint("write polyline(x/L, 0, 1, 0)"));
        };
        let binary = |op: Binary, a: Expr, b: Expr| Expr::Binary(op, Box::new([a, b]));
        let position = binary(Binary::Mul, self.term(share)?, Expr::Number((values.len() - 1) as f64));
        let mut sum = Expr::Number(0.0);
        for (point, value) in values.iter().enumerate() {
            let offset = binary(Binary::Sub, position.clone(), Expr::Number(point as f64));
            let peak = binary(Binary::Sub, Expr::Number(1.0), Expr::Unary(Unary::Abs, Box::new(offset)));
            let tent = binary(Binary::Max, peak, Expr::Number(0.0));
            sum = binary(Binary::Add, sum, binary(Binary::Mul, self.term(value)?, tent));
        }
        Ok(sum)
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
        &mut self,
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
        if !self.calls.is_empty() {
            return Err(
                Fault::at(span, format!("`{function}` cannot stand in a function")).hint("name it as a quantity")
            );
        }
        // It cannot read the variable of an enclosing integral or root.
        let outer = std::mem::take(&mut self.scope);
        let of = self.term(of)?;
        self.scope = outer;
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
            TermKind::Name(name) if !self.knows(name) => name,
            _ => {
                let fault = Fault::at(variable.span, "this must be a new name, for the variable to run over");
                return Err(fault.hint(format!("write {usage}")));
            }
        };
        let level = self.scope.dummies.len();
        if level >= MAX_DUMMIES {
            return Err(Fault::at(span, format!("integrals nest more than {MAX_DUMMIES} deep")));
        }
        let from = self.term(from)?;
        let to = self.term(to)?;
        self.scope.dummies.push(dummy.clone());
        let resolved = self.term(body)?;
        self.scope.dummies.pop();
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
            TermKind::Number(_) | TermKind::Member(_) | TermKind::List(_) | TermKind::Without(_) => None,
        }
    }
}
