//! The refusal of a bracket after a name that is neither clearly a time nor clearly a factor.

use super::expr::Symbol;
use crate::base::{Fault, Fix, Source, Span};
use crate::language::{Name, Term, TermKind};

/// `name(arguments)` stands at `span`. The hint gives each reading, and how to write it.
pub(super) fn unclear_bracket(symbol: Symbol, name: &Name, arguments: &[Term], span: Span, source: &Source) -> Fault {
    let x = &name.text;
    let [inside] = arguments else {
        let fault = Fault::at(span, format!("`{x}` is no function, and takes one time in its bracket"));
        return fault.hint(format!("a function is defined as in f(a, b) = a*b; the past is read as in {x}(t - 1)"));
    };
    let written = source.at(inside.span);
    // The `^2` of `x^2(...)`, if there is one.
    let power = source.at(Span::new(name.span.end, inside.span.start)).trim().trim_end_matches(['(', '（']).trim();
    let product = format!("{x}{power}*({written})");
    let is_state = matches!(symbol, Symbol::State(_));
    let other_reading = match &inside.kind {
        TermKind::Number(0.0) if is_state => {
            format!("only a start can read a start, so write `param {x}0 = 1` and {x}(0) = {x}0, and read {x}0")
        }
        TermKind::Number(_) if source.text[..inside.span.start].trim_end_matches('(').ends_with(' ') => {
            "an equation's number is set off by two spaces".to_owned()
        }
        TermKind::Name(argument) if !is_state => {
            format!("for a function, define {x}({argument}) = ... in place of `{x}`")
        }
        _ => format!("for its value at that time, begin the bracket with t, as in {x}(t - 1) or {x}(t*0 + {written})"),
    };
    Fault::at(span, format!("`{}` can be read in two ways", source.at(span)))
        .hint(format!("to multiply, write {product}; {other_reading}"))
        .fix(Fix::writing(span, &product))
}
