//! What a formula depends on, through all the quantities that it names.

use std::collections::BTreeSet;

use super::expr::{Expr, SpatialOp, Symbol};
use crate::base::{Fault, Span};
use crate::language::{MAX_DEPTH, Name};

#[derive(Clone, Debug, Default)]
pub(crate) struct Uses {
    pub state: bool,
    /// Mentions `t` itself. A parameter may vary in time without that.
    pub time: bool,
    /// Mentions `t` other than to say when to look up or integrate.
    pub clock: bool,
    pub integral: bool,
    /// Reads the place, or a function of space such as `laplacian`.
    pub space: bool,
    /// Reads a derivative in space.
    pub slope: bool,
    /// Reads the state, or the place, other than in an `average`. In space its value then differs from place to place.
    pub local_state: bool,
    pub local_place: bool,
    /// Holds a function of space, so that it cannot be computed for one place alone.
    pub reads_other_places: bool,
    /// Holds a function that only the analysis can evaluate, such as `liminf`.
    pub long_run: bool,
    pub parameters: BTreeSet<usize>,
    /// The height of the formula's tree, with its quantities written out.
    depth: usize,
}

/// Where a formula stands, which decides what it may use.
#[derive(Clone, Copy)]
pub(in crate::model) enum Place {
    /// A rate, a series, or the condition or an assignment of a pulse.
    Dynamics,
    /// The period or the time of a pulse.
    Timing,
    /// A start or a history.
    Initial,
    /// A theorem, an assumption or a bound.
    Claim,
}

impl Uses {
    /// `quantity` gives what a named quantity uses.
    pub(in crate::model) fn of(expr: &Expr, quantity: &impl Fn(usize) -> Self) -> Self {
        let mut uses = match expr.symbol() {
            Some(Symbol::Quantity(index)) => quantity(index),
            Some(Symbol::Parameter(index)) => Self { parameters: [index].into(), ..Self::default() },
            Some(Symbol::State(_)) => Self { state: true, local_state: true, ..Self::default() },
            None => Self::default(),
        };
        for (position, child) in expr.children().iter().enumerate() {
            let child = Self::of(child, quantity);
            uses.clock |= child.clock && !is_time_operand(expr, position);
            uses.state |= child.state;
            uses.time |= child.time;
            uses.space |= child.space;
            uses.slope |= child.slope;
            uses.local_state |= child.local_state;
            uses.local_place |= child.local_place;
            uses.reads_other_places |= child.reads_other_places;
            uses.integral |= child.integral;
            uses.long_run |= child.long_run;
            uses.parameters.extend(child.parameters);
            uses.depth = uses.depth.max(child.depth);
        }
        uses.depth += 1;
        match expr {
            Expr::Time => {
                uses.time = true;
                uses.clock = true;
            }
            Expr::Place => {
                uses.space = true;
                uses.local_place = true;
            }
            Expr::Spatial(op, _) => {
                uses.space = true;
                uses.reads_other_places = true;
                uses.slope |= matches!(op, SpatialOp::Gradient | SpatialOp::Laplacian);
                uses.local_state &= *op != SpatialOp::Average;
                uses.local_place &= *op != SpatialOp::Average;
            }
            Expr::Integral(..) => uses.integral = true,
            Expr::Root(_) | Expr::All(..) => uses.long_run = true,
            Expr::LongRun { without, .. } => {
                // The course without a population is computed apart from the run, so it reads no state of it.
                uses.state &= without.is_none();
                uses.time = false;
                uses.long_run = true;
            }
            Expr::Number(_)
            | Expr::Dummy(_)
            | Expr::Read(_)
            | Expr::LookUp { .. }
            | Expr::Start(_)
            | Expr::Unary(..)
            | Expr::Binary(..)
            | Expr::If(_) => {}
        }
        uses
    }

    /// Refuses what a formula may not use in `place`.
    pub(in crate::model) fn check(&self, place: Place, span: Span) -> Result<(), Fault> {
        check_depth(self.depth, span)?;
        let refusal = match place {
            Place::Claim | Place::Timing if self.space => Fault::at(span, "this must be the same all over space"),
            Place::Initial if self.reads_other_places => {
                Fault::at(span, "a start or a history is a plain formula in the place and in t")
            }
            Place::Claim if self.state => Fault::at(span, "a condition cannot read a variable, which changes in time")
                .hint("use a long-run number, as in mean(x, without predator)"),
            Place::Claim if self.time => {
                Fault::at(span, "a condition cannot depend on t").hint("use liminf(...), limsup(...) or mean(...)")
            }
            Place::Claim => return Ok(()),
            Place::Dynamics | Place::Timing | Place::Initial if self.long_run => {
                Fault::at(span, "long-run functions and `root` belong in theorems, not in the dynamics")
            }
            Place::Timing if self.state || self.time || self.integral => {
                Fault::at(span, "the timing of a pulse may use numbers and parameters only")
                    .hint("for a pulse that waits for the state, write `when x > 1: ...`")
            }
            Place::Initial if self.state || self.integral => {
                Fault::at(span, "a start or a history may use numbers, parameters and t, but no variable or integral")
                    .hint("it can read the start of a variable that has a rate, as in S(0) = 1 - I(0)")
            }
            Place::Dynamics | Place::Timing | Place::Initial => return Ok(()),
        };
        Err(refusal)
    }
}

/// Whether the child of `expr` at `position` only says when to look up or integrate.
fn is_time_operand(expr: &Expr, position: usize) -> bool {
    match expr {
        Expr::LookUp { .. } => true,
        // The limits follow the integrand.
        Expr::Integral(..) => position > 0,
        Expr::Number(_)
        | Expr::Time
        | Expr::Place
        | Expr::Spatial(..)
        | Expr::Dummy(_)
        | Expr::Read(_)
        | Expr::Start(_)
        | Expr::Unary(..)
        | Expr::Binary(..)
        | Expr::If(_)
        | Expr::Root(_)
        | Expr::LongRun { .. }
        | Expr::All(..) => false,
    }
}

fn check_depth(depth: usize, span: Span) -> Result<(), Fault> {
    if depth > MAX_DEPTH {
        return Err(Fault::at(span, format!("written out, this chains more than {MAX_DEPTH} operations")));
    }
    Ok(())
}

/// The first quantity that `expr` names whose uses are not yet `known`.
fn first_unknown_quantity(expr: &Expr, known: &[Option<Uses>]) -> Option<usize> {
    if let Some(Symbol::Quantity(index)) = expr.symbol()
        && known[index].is_none()
    {
        return Some(index);
    }
    expr.children().iter().find_map(|child| first_unknown_quantity(child, known))
}

/// What each quantity uses, by a depth-first search. Fails if some are defined through each other.
pub(in crate::model) fn uses_of_quantities(quantities: &[(&Name, Expr)]) -> Result<Vec<Uses>, Fault> {
    let mut known: Vec<Option<Uses>> = vec![None; quantities.len()];
    for first in 0..quantities.len() {
        // Each quantity on the path waits for the one after it.
        let mut path = vec![first];
        while let Some(&current) = path.last() {
            let (name, formula) = &quantities[current];
            if let Some(needed) = first_unknown_quantity(formula, &known) {
                let circle_start = path.iter().position(|index| *index == needed);
                path.push(needed);
                if let Some(start) = circle_start {
                    return Err(circular_definition(quantities, &path[start..], name.span));
                }
                check_depth(path.len(), name.span)?;
            } else {
                let uses = Uses::of(formula, &|index| known[index].clone().unwrap_or_default());
                check_depth(uses.depth, name.span)?;
                known[current] = Some(uses);
                path.pop();
            }
        }
    }
    Ok(known.into_iter().flatten().collect())
}

fn circular_definition(quantities: &[(&Name, Expr)], circle: &[usize], span: Span) -> Fault {
    let names: Vec<&str> = circle.iter().map(|index| quantities[*index].0.text.as_str()).collect();
    Fault::at(span, format!("a circular definition: {}", names.join(" needs ")))
}
