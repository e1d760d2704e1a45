//! Finds the delay that a variable is plotted against.

use crate::base::Span;
use crate::language::{TermKind, parse_formula};
use crate::model::definition::{Delay, Model};
use crate::model::formulas::{Expr, Symbol};
use crate::model::printing::typeset_term;

/// The first look-up of the state in the rates, searched depth first and from left to right.
pub(super) fn first_delay(model: &Model) -> Option<Delay> {
    let mut pending: Vec<&Expr> = model.states.iter().rev().map(|state| &state.rate).collect();
    let mut is_searched = vec![false; model.quantities.len()];
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::LookUp { symbol, time, span } if **time != Expr::Time && model.uses(&Expr::Read(*symbol)).state => {
                return delay_at(model, time, *span);
            }
            Expr::Read(Symbol::Quantity(index)) if !is_searched[*index] => {
                is_searched[*index] = true;
                pending.push(&model.quantities[*index].formula);
            }
            // An integral reads a whole stretch of the past, and no one time.
            Expr::Integral(..) => {}
            Expr::Number(_)
            | Expr::Time
            | Expr::Place
            | Expr::Spatial(..)
            | Expr::Dummy(_)
            | Expr::Read(_)
            | Expr::LookUp { .. }
            | Expr::Start(_)
            | Expr::Unary(..)
            | Expr::Binary(..)
            | Expr::If(_)
            | Expr::Root(_)
            | Expr::LongRun { .. }
            | Expr::All(..) => pending.extend(expr.children().iter().rev()),
        }
    }
    None
}

/// The delay of the look-up at `time` that is written at `span`. Its text is parsed again, to be typeset.
fn delay_at(model: &Model, time: &Expr, span: Span) -> Option<Delay> {
    let written = parse_formula(model.source.at(span), &model.names.vocabulary).ok()?;
    // In `x^2(t - 1)`, the look-up stands under the power.
    let TermKind::Call(_, arguments) = &written.find(&|part| matches!(part.kind, TermKind::Call(..)))?.kind else {
        return None;
    };
    let words = typeset_term(arguments.first()?, &model.names);
    let look_up = |state| Expr::LookUp { symbol: Symbol::State(state), time: Box::new(time.clone()), span };
    Some(Delay { states: (0..model.states.len()).map(look_up).collect(), words })
}
