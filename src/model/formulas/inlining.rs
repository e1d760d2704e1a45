//! Turns an [`Expr`] into a [`Formula`], by putting in place of each name what it stands for.

use super::expr::{Expr, Symbol};
use super::formula::Formula;

/// The most operations in a formula that is written out in full.
const MAX_SIZE: usize = 5000;

/// What stands in place of a symbol that is read at some time.
pub(in crate::model) enum SymbolMeaning<'a> {
    /// A parameter's course, already read at that time.
    Course(Formula),
    /// A quantity's definition, whose names are yet to be inlined.
    Definition(&'a Expr),
}

/// `expr` with no names left in it, and with the place as input 0.
/// `None` if a symbol has no `meaning`, or if `expr` integrates or is too long.
pub(in crate::model) fn inline<'a>(
    expr: &Expr,
    meaning: impl Fn(Symbol, &Formula) -> Option<SymbolMeaning<'a>>,
) -> Option<Formula> {
    Inliner { meaning, room: MAX_SIZE }.write(expr, &Formula::Time)
}

/// `expr` as a formula in t alone. `None` if it reads any name, integrates or is too long.
pub(in crate::model) fn inline_nameless(expr: &Expr) -> Option<Formula> {
    inline(expr, |_, _| None)
}

struct Inliner<M> {
    meaning: M,
    /// How many more operations may be written.
    room: usize,
}

impl<'a, M: Fn(Symbol, &Formula) -> Option<SymbolMeaning<'a>>> Inliner<M> {
    /// `expr`, with `now` in place of t.
    fn write(&mut self, expr: &Expr, now: &Formula) -> Option<Formula> {
        self.room = self.room.checked_sub(now.size())?;
        match expr {
            Expr::Number(x) => Some(Formula::Number(*x)),
            Expr::Time => Some(now.clone()),
            Expr::Place => Some(Formula::Input(0)),
            Expr::Read(symbol) => self.read(*symbol, now),
            Expr::LookUp { symbol, time, .. } => {
                let then = self.write(time, now)?;
                self.read(*symbol, &then)
            }
            Expr::Unary(op, a) => Some(self.write(a, now)?.unary(*op)),
            Expr::Binary(op, pair) => {
                let [a, b] = &**pair;
                Some(self.write(a, now)?.binary(*op, self.write(b, now)?))
            }
            Expr::If(three) => {
                let [condition, yes, no] = &**three;
                Some(self.write(condition, now)?.select(self.write(yes, now)?, self.write(no, now)?))
            }
            Expr::Spatial(..)
            | Expr::Dummy(_)
            | Expr::Start(_)
            | Expr::Integral(..)
            | Expr::Root(_)
            | Expr::LongRun { .. }
            | Expr::All(..) => None,
        }
    }

    fn read(&mut self, symbol: Symbol, time: &Formula) -> Option<Formula> {
        match (self.meaning)(symbol, time)? {
            SymbolMeaning::Course(formula) => Some(formula),
            SymbolMeaning::Definition(expr) => self.write(expr, time),
        }
    }
}
