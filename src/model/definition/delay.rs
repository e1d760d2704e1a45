//! The delay that a variable is plotted against.

use crate::base::Rich;
use crate::language::{TermKind, parse_formula};
use crate::model::{Expr, Model, Symbol};

/// The first earlier time at which the rates read the state.
#[derive(Debug)]
pub(crate) struct Delay {
    /// Each state, read at that time.
    pub states: Vec<Expr>,
    /// Such as "t − τ".
    pub words: Rich,
}

impl Model {
    pub(in crate::model) fn first_delay(&self) -> Option<Delay> {
        let mut pending: Vec<&Expr> = self.states.iter().rev().map(|state| &state.rate).collect();
        let mut is_searched = vec![false; self.quantities.len()];
        while let Some(expr) = pending.pop() {
            match expr {
                Expr::LookUp { symbol, time, span }
                    if **time != Expr::Time && self.uses(&Expr::Read(*symbol)).state =>
                {
                    let TermKind::Call(_, arguments) = parse_formula(self.source.at(*span)).ok()?.kind else {
                        return None;
                    };
                    let read = |state| Expr::LookUp { symbol: Symbol::State(state), time: time.clone(), span: *span };
                    let words = Rich::term(arguments.first()?, &self.names);
                    return Some(Delay { states: (0..self.states.len()).map(read).collect(), words });
                }
                Expr::Read(Symbol::Quantity(index)) if !std::mem::replace(&mut is_searched[*index], true) => {
                    pending.push(&self.quantities[*index].formula);
                }
                Expr::Integral(..) => {}
                _ => pending.extend(expr.children().iter().rev()),
            }
        }
        None
    }
}
