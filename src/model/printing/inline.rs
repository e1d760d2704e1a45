//! How a formula is set on one line of rich text.

use crate::base::{Rich, Script, numbers};
use crate::language::{Binary, Name, Precedence, Term, TermKind, Unary};
use crate::model::formulas::Names;

const NARROW_NO_BREAK_SPACE: &str = "\u{202f}";

/// A formula on one line, as a paper would set it.
pub(in crate::model) fn typeset_term(term: &Term, names: &Names) -> Rich {
    let own = Precedence::of(term);
    match &term.kind {
        TermKind::Number(value) => Rich::number(*value, 15),
        TermKind::Name(name) => names.typeset(name),
        TermKind::Without(name) => Rich::plain(format!("without the {}", name.text.replace('_', " "))),
        TermKind::Unary(op, a) => {
            let sign = if *op == Unary::Not { "not " } else { "−" };
            Rich::plain(sign) + &operand(a, own, names)
        }
        TermKind::Member(name) => with_indices(name, names),
        TermKind::List(entries) => Rich::plain("[") + &with_commas(entries, names) + "]",
        TermKind::Call(name, arguments) => call(name, arguments, names),
        TermKind::Binary(Binary::Pow, base, exponent) => power(base, exponent, names),
        TermKind::Binary(op, a, b) => {
            operand(a, own, names) + infix_sign(*op, b).as_str() + &operand(b, own.tighter(), names)
        }
    }
}

/// `term`, in brackets if it binds less tightly than `least`.
fn operand(term: &Term, least: Precedence, names: &Names) -> Rich {
    let set = typeset_term(term, names);
    if Precedence::of(term) < least { Rich::plain("(") + &set + ")" } else { set }
}

fn with_commas(terms: &[Term], names: &Names) -> Rich {
    Rich::join(terms.iter().map(|term| typeset_term(term, names)), ", ")
}

fn with_indices(name: &Name, names: &Names) -> Rich {
    let symbol = names.typeset(&name.text);
    if name.indices.is_empty() { symbol } else { symbol.with_indices(&with_commas(&name.indices, names)) }
}

fn call(function: &Name, arguments: &[Term], names: &Names) -> Rich {
    match (function.text.as_str(), arguments) {
        (word @ ("liminf" | "limsup" | "lowest" | "highest" | "mean"), [a]) => {
            Rich::plain(word) + " " + &operand(a, Precedence::Atom, names)
        }
        _ => with_indices(function, names) + "(" + &with_commas(arguments, names) + ")",
    }
}

fn power(base: &Term, exponent: &Term, names: &Names) -> Rich {
    let base = operand(base, Precedence::Atom, names);
    match exponent.kind {
        TermKind::Number(n) => base + &Rich::styled(numbers::exact(n), false, Script::Super),
        _ => base + "^" + &operand(exponent, Precedence::Atom, names),
    }
}

/// What stands before the `right` operand. A line may break at a comparison, `and` or `or`, and nowhere else.
fn infix_sign(op: Binary, right: &Term) -> String {
    match op {
        Binary::Add => "\u{a0}+\u{a0}".to_owned(),
        Binary::Sub => "\u{a0}−\u{a0}".to_owned(),
        Binary::Mul if matches!(right.kind, TermKind::Number(_)) => "·".to_owned(),
        Binary::Mul => NARROW_NO_BREAK_SPACE.to_owned(),
        Binary::Div => "/".to_owned(),
        Binary::And => " and ".to_owned(),
        _ => format!(" {} ", op.comparison_sign().unwrap_or("or")),
    }
}
