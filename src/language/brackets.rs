//! What a bracket after a name means: `x(t - 1)` looks up, `x(1 - x)` multiplies, and `x(floor(t))` may do either.

use super::operators::{Binary, Unary};
use super::syntax::{Term, TermKind};
use super::vocabulary::NameKind;

/// The functions whose value is a time if their argument is one. A sine or an exponential is a mere number.
const KEEP_TIME: [&str; 10] = ["floor", "ceil", "round", "min", "max", "mod", "abs", "sqrt", "pow", "if"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BracketRole {
    Time,
    Factor,
    Unclear,
}

/// The role of a bracket that holds `inside`, after a name that has a value.
pub(super) fn role(inside: &[Term], kind_of: &impl Fn(&str) -> Option<NameKind>) -> BracketRole {
    let [inside] = inside else {
        return BracketRole::Unclear;
    };
    if begins_with_time(inside, &|name| kind_of(name) == Some(NameKind::Time)) {
        return BracketRole::Time;
    }
    // The caller may hand in a time.
    let begins_with_argument = begins_with_time(inside, &|name| kind_of(name) == Some(NameKind::Argument));
    if begins_with_argument || is_lone(inside) || runs_with_time(inside, kind_of) {
        BracketRole::Unclear
    } else {
        BracketRole::Factor
    }
}

/// Whether `term` is written as the time of a look-up must be: `t`, `t - tau`, `2*t - 3` or `t/2`.
pub(crate) fn begins_with_time(term: &Term, is_time: &impl Fn(&str) -> bool) -> bool {
    match &term.kind {
        TermKind::Name(name) => is_time(name),
        TermKind::Binary(Binary::Mul, a, b) if matches!(a.kind, TermKind::Number(_)) => begins_with_time(b, is_time),
        TermKind::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Div, a, _) => begins_with_time(a, is_time),
        TermKind::Number(_)
        | TermKind::Member(_)
        | TermKind::List(_)
        | TermKind::Call(..)
        | TermKind::Unary(..)
        | TermKind::Binary(..)
        | TermKind::Without(_) => false,
    }
}

/// Whether `term` is one number or one name. No one puts brackets round that to multiply by it.
pub(super) fn is_lone(term: &Term) -> bool {
    match &term.kind {
        TermKind::Number(_) | TermKind::Name(_) | TermKind::Member(_) | TermKind::Without(_) => true,
        TermKind::Unary(Unary::Neg, a) => is_lone(a),
        TermKind::Unary(..) | TermKind::Binary(..) | TermKind::Call(..) | TermKind::List(_) => false,
    }
}

/// Whether a reader could take a bracket that holds `term` for a time.
pub(crate) fn may_be_a_time(term: &Term, is_time: &impl Fn(&str) -> bool) -> bool {
    let kind_of = |name: &str| match name {
        "pi" | "π" => Some(NameKind::Pi),
        _ if KEEP_TIME.contains(&name) => None,
        _ if is_time(name) => Some(NameKind::Time),
        _ => Some(NameKind::Value),
    };
    is_lone(term) || runs_with_time(term, &kind_of)
}

fn runs_with_time(term: &Term, kind_of: &impl Fn(&str) -> Option<NameKind>) -> bool {
    let runs = |part: &Term| runs_with_time(part, kind_of);
    match &term.kind {
        TermKind::Name(name) => matches!(kind_of(name), Some(NameKind::Time | NameKind::Clock)),
        TermKind::Member(name) => kind_of(&name.text) == Some(NameKind::Clock),
        TermKind::Unary(Unary::Neg, a) | TermKind::Binary(Binary::Pow, a, _) => runs(a),
        TermKind::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Div, a, b) => runs(a) || runs(b),
        TermKind::Call(name, arguments) => match kind_of(&name.text) {
            Some(NameKind::Clock) => true,
            Some(NameKind::Function) => arguments.iter().any(runs),
            Some(_) => false,
            None => KEEP_TIME.contains(&name.text.as_str()) && arguments.iter().any(runs),
        },
        TermKind::Number(_) | TermKind::List(_) | TermKind::Unary(..) | TermKind::Binary(..) | TermKind::Without(_) => {
            false
        }
    }
}
