//! What a formula depends on, through all the quantities that it names.

use std::collections::BTreeSet;

use crate::base::{Fault, Span};
use crate::language::{MAX_DEPTH, Name};
use crate::model::{Expr, Symbol};

#[derive(Clone, Debug, Default)]
pub(crate) struct Uses {
    pub state: bool,
    /// Mentions `t` itself. A parameter may vary in time without that.
    pub time: bool,
    /// Mentions `t` other than to say when to look up or integrate.
    pub clock: bool,
    pub integral: bool,
    /// Holds a function that only the analysis can evaluate, such as `liminf`.
    pub long_run: bool,
    pub parameters: BTreeSet<usize>,
    depth: usize,
}

/// Where a formula stands, which decides what it may use.
#[derive(Clone, Copy)]
pub(in crate::model) enum Place {
    Dynamics,
    Timing,
    Initial,
    Claim,
}

impl Uses {
    /// `quantity` gives what a named quantity uses.
    pub(in crate::model) fn of(expr: &Expr, quantity: &impl Fn(usize) -> Self) -> Self {
        let mut uses = match expr.symbol() {
            Some(Symbol::Quantity(index)) => quantity(index),
            Some(Symbol::Parameter(index)) => Self { parameters: [index].into(), ..Self::default() },
            Some(Symbol::State(_)) => Self { state: true, ..Self::default() },
            None => Self::default(),
        };
        for (place, child) in expr.children().iter().map(|child| Self::of(child, quantity)).enumerate() {
            let is_a_time = matches!(expr, Expr::LookUp { .. }) || (matches!(expr, Expr::Integral(..)) && place > 0);
            uses.clock |= child.clock && !is_a_time;
            uses.state |= child.state;
            uses.time |= child.time;
            uses.integral |= child.integral;
            uses.long_run |= child.long_run;
            uses.parameters.extend(child.parameters);
            uses.depth = uses.depth.max(child.depth);
        }
        uses.depth += 1;
        match expr {
            Expr::Time => (uses.time, uses.clock) = (true, true),
            Expr::Integral(..) => uses.integral = true,
            Expr::Root(_) | Expr::All(..) => uses.long_run = true,
            Expr::LongRun { without, .. } => {
                uses = Self { state: uses.state && without.is_none(), time: false, long_run: true, ..uses };
            }
            _ => {}
        }
        uses
    }

    pub(in crate::model) fn check(&self, place: Place, span: Span) -> Result<(), Fault> {
        self.check_depth(span)?;
        let refusal = match place {
            Place::Claim if self.state => Fault::at(span, "a condition cannot read a variable, which changes in time")
                .hint("use a long-run number, as in mean(x, without predator)"),
            Place::Claim if self.time => {
                Fault::at(span, "a condition cannot depend on t").hint("use liminf(...), limsup(...) or mean(...)")
            }
            Place::Claim => return Ok(()),
            _ if self.long_run => {
                Fault::at(span, "long-run functions and `root` belong in theorems, not in the dynamics")
            }
            Place::Timing if self.state || self.time || self.integral => {
                Fault::at(span, "the timing of a pulse may use numbers and parameters only")
                    .hint("for a pulse that waits for the state, write `when x > 1: ...`")
            }
            Place::Initial if self.state || self.integral => {
                Fault::at(span, "a start or a history may use numbers, parameters and t, but no variable or integral")
            }
            _ => return Ok(()),
        };
        Err(refusal)
    }

    fn check_depth(&self, span: Span) -> Result<(), Fault> {
        if self.depth > MAX_DEPTH {
            return Err(Fault::at(span, format!("written out, this chains more than {MAX_DEPTH} operations")));
        }
        Ok(())
    }
}

fn named_quantities(expr: &Expr, found: &mut Vec<usize>) {
    if let Some(Symbol::Quantity(index)) = expr.symbol() {
        found.push(index);
    }
    expr.children().iter().for_each(|child| named_quantities(child, found));
}

/// What each quantity uses. Fails if some are defined through each other.
pub(in crate::model) fn of_quantities(quantities: &[(&Name, Expr)]) -> Result<Vec<Uses>, Fault> {
    let mut known: Vec<Option<Uses>> = vec![None; quantities.len()];
    for first in 0..quantities.len() {
        let mut path = vec![first];
        while let Some(&current) = path.last() {
            let (name, formula) = &quantities[current];
            let mut needed = Vec::new();
            named_quantities(formula, &mut needed);
            let Some(next) = needed.into_iter().find(|q| known[*q].is_none()) else {
                let uses = Uses::of(formula, &|q| known[q].clone().unwrap_or_default());
                uses.check_depth(name.span)?;
                known[current] = Some(uses);
                path.pop();
                continue;
            };
            if let Some(start) = path.iter().position(|q| *q == next) {
                let circle: Vec<_> =
                    path[start..].iter().chain([&next]).map(|q| quantities[*q].0.text.as_str()).collect();
                return Err(Fault::at(name.span, format!("a circular definition: {}", circle.join(" needs "))));
            }
            path.push(next);
            Uses { depth: path.len(), ..Uses::default() }.check_depth(name.span)?;
        }
    }
    Ok(known.into_iter().flatten().collect())
}
