//! What the left side of a clause is.

use super::atoms::{Atom, EQUALS, Kind, Symbol};

pub(super) enum Head<'a> {
    /// A derivative, after a `factor` that is mostly empty, and otherwise like the 1/N of `\frac{1}{N}\frac{dN}{dt}`.
    Rate {
        variable: String,
        order: usize,
        factor: &'a [Atom],
    },
    /// `\Delta x`, with the time if the head gives one.
    Change {
        variable: String,
        time: Option<&'a [Atom]>,
    },
    /// `x(t^+)` or `x(nT^+)`.
    NewValue {
        variable: String,
        time: Option<&'a [Atom]>,
    },
    /// A name, and what is in the brackets after it.
    Named {
        name: String,
        bracket: Option<&'a [Atom]>,
    },
    Other,
}

impl<'a> Head<'a> {
    pub fn of(left: &'a [Atom]) -> Self {
        rate(left).or_else(|| jump(left)).or_else(|| named(left)).unwrap_or(Self::Other)
    }

    pub fn is_dynamic(&self) -> bool {
        matches!(self, Self::Rate { .. } | Self::Change { .. } | Self::NewValue { .. })
    }
}

fn without_of_time(atoms: &[Atom]) -> &[Atom] {
    match atoms {
        [before @ .., last] if last.is_of_time() => before,
        _ => atoms,
    }
}

/// The `x` of `x`, `x(t)` or `(x(t))`.
pub(super) fn variable_in(atoms: &[Atom]) -> Option<String> {
    match without_of_time(atoms) {
        [only] => only.name().or_else(|| variable_in(only.in_round_brackets()?)),
        _ => None,
    }
}

fn is_dt(atoms: &[Atom]) -> bool {
    matches!(atoms, [d, t] if d.is_named("d") && t.is_named("t"))
}

fn rate(left: &[Atom]) -> Option<Head<'_>> {
    let (variable, order, factor) = match without_of_time(left) {
        [factor @ .., Atom { kind: Kind::Symbol(symbol @ Symbol { order: 1.., .. }), .. }]
            if !symbol.has_formula_below() =>
        {
            (symbol.name(), symbol.order, factor)
        }
        [factor @ .., Atom { kind: Kind::Fraction(above, below), .. }] if is_dt(below) => {
            (variable_in(after_d(above)?)?, 1, factor)
        }
        [Atom { kind: Kind::Fraction(above, below), .. }, of @ ..] if is_dt(below) && after_d(above)?.is_empty() => {
            (variable_in(of)?, 1, &left[..0])
        }
        [above @ .., slash, d, t] if slash.is_sign("/") && d.is_named("d") && t.is_named("t") => {
            (variable_in(after_d(above)?)?, 1, &left[..0])
        }
        _ => return None,
    };
    let is_product = !factor.iter().any(|atom| atom.is_sign("+-"));
    is_product.then_some(Head::Rate { variable, order, factor })
}

fn after_d(atoms: &[Atom]) -> Option<&[Atom]> {
    let (first, rest) = atoms.split_first()?;
    first.is_named("d").then_some(rest)
}

/// The time in a head's bracket, unless it is just t.
fn given_time(time: &[Atom]) -> Option<&[Atom]> {
    (!matches!(time, [only] if only.is_named("t"))).then_some(time)
}

fn jump(left: &[Atom]) -> Option<Head<'_>> {
    match left {
        [delta, variable, rest @ ..] if delta.is_named("Delta") => {
            let time = match rest {
                [] => None,
                [bracket] => given_time(bracket.in_round_brackets()?),
                // `\Delta x|_{t = nT}`
                [before @ .., bar, Atom { kind: Kind::Lowered(below), .. }]
                    if bar.is_sign("|") && without_of_time(before).is_empty() =>
                {
                    match &below[..] {
                        [t, equals, time @ ..] if t.is_named("t") && equals.relation() == Some(EQUALS) => Some(time),
                        _ => return None,
                    }
                }
                _ => return None,
            };
            Some(Head::Change { variable: variable.name()?, time })
        }
        [variable, plus] if plus.is_raised_sign("+") => Some(Head::NewValue { variable: variable.name()?, time: None }),
        [variable, bracket] => match bracket.in_round_brackets()? {
            // `x(0^+)` is a start.
            [zero, _] if zero.is_zero() => None,
            [time @ .., plus] if plus.is_raised_sign("+") => {
                Some(Head::NewValue { variable: variable.name()?, time: given_time(time) })
            }
            _ => None,
        },
        _ => None,
    }
}

fn named(left: &[Atom]) -> Option<Head<'_>> {
    match left {
        [name] => Some(Head::Named { name: name.name()?, bracket: None }),
        [name, bracket] => Some(Head::Named { name: name.name()?, bracket: Some(bracket.in_round_brackets()?) }),
        _ => None,
    }
}
