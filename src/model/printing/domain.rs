//! The lines that say where the equations hold: the ranges of the indices and of space, and what holds at its ends.

use super::latex::LatexWriter;
use super::latex_pieces::{Terms, append, definition, whole, words};
use crate::language::{End, Name, Statement, Term, TermKind, split_member};
use crate::model::definition::Model;

/// A range of so few values is listed in full.
const MOST_LISTED: f64 = 3.0;

/// The `a` of `a[1,2]`.
pub(super) fn family(name: &str) -> &str {
    split_member(name).map_or(name, |(family, _)| family)
}

pub(super) fn domain_lines(model: &Model, statements: &[Statement], writer: &mut LatexWriter<'_>) -> Vec<Terms> {
    let mut lines = Vec::new();
    for statement in statements {
        if let Statement::Index { names, range, is_ring } = statement {
            // A sum gives the range of its own index.
            let free: Vec<&Name> =
                names.iter().filter(|name| *is_ring || is_on_a_left_side(name, statements)).collect();
            lines.extend((!free.is_empty()).then(|| index_line(&free, range, *is_ring, writer)));
        }
    }
    for statement in statements {
        if let Statement::Space { name, range: ends @ [left, right], is_ring } = statement {
            let place = writer.name(&name.text);
            let (left, right) = (writer.unbroken(left), writer.unbroken(right));
            lines.push(whole(format!(r"{left} \le {place} \le {right}{}", ring_remark(*is_ring))));
            if !is_ring {
                lines.extend(boundary_lines(model, statements, ends, writer));
            }
        }
    }
    lines
}

fn is_on_a_left_side(index: &Name, statements: &[Statement]) -> bool {
    let has_it =
        |name: &Name| name.indices.iter().any(|term| term.find(&|part| part.name() == Some(&index.text)).is_some());
    statements.iter().any(|statement| match statement {
        Statement::Pulse { assignments, .. } => assignments.iter().any(|(name, _)| has_it(name)),
        Statement::Boundary { name, .. } => has_it(name),
        Statement::Parameter { .. } => false,
        _ => statement.defined_name().is_some_and(has_it),
    })
}

fn index_line(names: &[&Name], [first, last]: &[Term; 2], is_ring: bool, writer: &mut LatexWriter<'_>) -> Terms {
    let letters: Vec<String> = names.iter().map(|name| writer.name(&name.text)).collect();
    let between = match (&first.kind, &last.kind) {
        (TermKind::Number(low), TermKind::Number(high)) if high - low == 1.0 => String::new(),
        (TermKind::Number(low), TermKind::Number(high)) if high - low + 1.0 == MOST_LISTED => {
            format!("{}, ", low + 1.0)
        }
        _ => r"\ldots, ".to_owned(),
    };
    let values = format!("{}, {between}{}{}", writer.unbroken(first), writer.unbroken(last), ring_remark(is_ring));
    definition(letters.join(", "), whole(values))
}

fn ring_remark(is_ring: bool) -> String {
    if is_ring { words(" in a ring") } else { String::new() }
}

/// The values that are held, and then a slope of 0 wherever a variable that moves is not held.
fn boundary_lines(
    model: &Model,
    statements: &[Statement],
    ends: &[Term; 2],
    writer: &mut LatexWriter<'_>,
) -> Vec<Terms> {
    let place = writer.place().unwrap_or_default();
    let set_ends = ends.each_ref().map(|end| writer.unbroken(end));
    let at = |mut line: Terms, ends: &[End]| {
        let values: Vec<&str> = ends.iter().map(|end| set_ends[*end as usize].as_str()).collect();
        append(&mut line, &format!("{}{place} = {}", words(" at "), values.join(r",\, ")));
        line
    };
    let mut lines = Vec::new();
    let mut held = Vec::new();
    for statement in statements {
        if let Statement::Boundary { name, value, end } = statement {
            let ends = end.as_ref().map_or(&End::BOTH[..], std::slice::from_ref);
            held.extend(ends.iter().map(|end| (&name.text, *end)));
            lines.push(at(definition(writer.member(name), writer.terms(value)), ends));
        }
    }
    // The slopes of plain names share a line if they are 0 at the same ends.
    let mut slopes: Vec<(Vec<&Name>, Vec<End>)> = Vec::new();
    for name in statements.iter().filter_map(Statement::defined_name).filter(|name| moves(model, &name.text, writer)) {
        let open: Vec<End> = End::BOTH.into_iter().filter(|end| !held.contains(&(&name.text, *end))).collect();
        match slopes.last_mut() {
            Some((names, ends)) if *ends == open && names[0].indices.is_empty() && name.indices.is_empty() => {
                names.push(name)
            }
            _ => slopes.push((vec![name], open)),
        }
    }
    for (names, ends) in slopes.iter().filter(|(_, ends)| !ends.is_empty()) {
        let slope =
            |name: &&Name| vec![format!(r"\frac{{\partial {}}}{{\partial {place}}} = {{}}", writer.member(name))];
        lines.push(at(names.iter().map(slope).chain(whole("0".to_owned())).collect(), ends));
    }
    lines
}

/// Whether `name` is a variable that the ends of space matter to.
fn moves(model: &Model, name: &str, writer: &LatexWriter<'_>) -> bool {
    let uses = model.states.iter().find(|state| family(&state.name) == name).map(|state| model.uses(&state.rate));
    uses.is_some_and(|uses| uses.slope || (uses.space && writer.has_kernel))
}
