//! How a formula is set on one line of rich text.

use crate::base::{Rich, Script, numbers};
use crate::language::{Binary, Term, TermKind, Unary};
use crate::model::formulas::resolve::Names;

impl Rich {
    /// A formula on one line, as a paper would set it.
    pub(in crate::model) fn term(term: &Term, names: &Names) -> Self {
        let inner = |term: &Term, least: u8| {
            let set = Self::term(term, names);
            if precedence(term) < least { Self::plain("(") + &set + ")" } else { set }
        };
        let own = precedence(term);
        match &term.kind {
            TermKind::Number(value) => Self::number(*value, 15),
            TermKind::Name(name) => names.typeset(name),
            TermKind::Without(name) => Self::plain(format!("without the {}", name.text.replace('_', " "))),
            TermKind::Unary(op, a) => Self::plain(if *op == Unary::Not { "not " } else { "−" }) + &inner(a, own),
            TermKind::Call(name, arguments) => match (name.text.as_str(), arguments.as_slice()) {
                ("liminf" | "limsup" | "lowest" | "highest" | "mean", [a]) => {
                    Self::plain(&name.text) + " " + &inner(a, 9)
                }
                _ => names.typeset(&name.text) + "(" + &Self::join(arguments.iter().map(|a| inner(a, 0)), ", ") + ")",
            },
            TermKind::Binary(Binary::Pow, a, b) => match b.kind {
                TermKind::Number(n) => inner(a, 9) + &Self::styled(numbers::exact(n), false, Script::Super),
                _ => inner(a, 9) + "^" + &inner(b, 9),
            },
            TermKind::Binary(op, a, b) => {
                let sign = match op {
                    Binary::Add => "\u{a0}+\u{a0}".to_owned(),
                    Binary::Sub => "\u{a0}−\u{a0}".to_owned(),
                    Binary::Mul if matches!(b.kind, TermKind::Number(_)) => "·".to_owned(),
                    // A narrow space that does not break.
                    Binary::Mul => "\u{202f}".to_owned(),
                    Binary::Div => "/".to_owned(),
                    Binary::And => " and ".to_owned(),
                    _ => format!(" {} ", op.comparison_sign().unwrap_or("or")),
                };
                inner(a, own) + sign.as_str() + &inner(b, own + 1)
            }
        }
    }
}

pub(in crate::model) fn precedence(term: &Term) -> u8 {
    match &term.kind {
        TermKind::Binary(Binary::Or, ..) => 1,
        TermKind::Binary(Binary::And, ..) => 2,
        TermKind::Unary(Unary::Not, _) => 3,
        TermKind::Binary(Binary::Add | Binary::Sub, ..) => 5,
        TermKind::Binary(Binary::Mul | Binary::Div, ..) | TermKind::Unary(..) => 6,
        TermKind::Binary(Binary::Pow, ..) => 8,
        TermKind::Binary(..) => 4,
        _ => 9,
    }
}
