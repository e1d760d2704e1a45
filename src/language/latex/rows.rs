//! Cuts a document's atoms into rows, and each row into clauses: an equation, a condition, a label.

use std::rc::Rc;

use super::atoms::{Atom, Bracket, Kind, Symbol, at_relation, without_spaces};
use super::heads::Head;
use crate::language::lines::is_equation_number;

/// A row has no more conditions than this from beside its block. A longer list there is no condition.
const MOST_SHARED: usize = 20;

/// Atoms with no spaces among them. There is at least one.
pub(super) type Clause = Rc<[Atom]>;

#[derive(Clone)]
pub(super) struct Row {
    pub clauses: Vec<Clause>,
    /// What stands beside the blocks that hold this row, such as the `t = nT` after a brace.
    pub shared: Vec<Clause>,
    /// Where the innermost of those blocks begins, which tells it from the others.
    pub block: usize,
}

pub(super) fn rows_of(blocks: &[Atom]) -> Vec<Row> {
    blocks.iter().flat_map(|block| rows_in_line(std::slice::from_ref(block), 0)).collect()
}

fn rows_in_block(atoms: &[Atom], block: usize) -> Vec<Row> {
    let mut lines: Vec<Vec<Atom>> = Vec::new();
    for line in atoms.split(|atom| matches!(atom.kind, Kind::RowEnd)) {
        match lines.last_mut() {
            Some(last) if goes_on(last, first_piece(line)) => last.extend_from_slice(line),
            _ if line.iter().all(Atom::is_space) => {}
            _ => lines.push(line.to_vec()),
        }
    }
    lines.iter().flat_map(|line| rows_in_line(line, block)).collect()
}

/// The start of `line`, up to the first comma or wide space.
fn first_piece(line: &[Atom]) -> &[Atom] {
    let mut pieces = line.split(|atom| atom.is_sign(",;") || matches!(atom.kind, Kind::Gap));
    pieces.find(|piece| !piece.iter().all(Atom::is_space)).unwrap_or_default()
}

fn has_relation(atoms: &[Atom]) -> bool {
    atoms.iter().any(|atom| atom.relation().is_some())
}

/// Whether `next` is the rest of the formula that `last` ends with.
fn goes_on(last: &[Atom], next: &[Atom]) -> bool {
    let Some(end) = last.iter().rfind(|atom| !atom.is_space()) else {
        return false;
    };
    let Some(start) = next.iter().find(|atom| !atom.is_space()) else {
        return false;
    };
    let is_unfinished = end.is_sign("+-*/") || end.relation().is_some();
    is_unfinished || start.relation().is_some() || (start.is_sign("+-*/") && !has_relation(next))
}

fn rows_in_line(line: &[Atom], block: usize) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    // The rows that what comes next may be a condition of.
    let mut waiting = 0..0;
    for part in cut_at_blocks(line) {
        let inner = match part {
            [Atom { kind: Kind::Block(inside), span }] => rows_in_block(inside, span.start),
            _ => vec![Row { clauses: clauses_in(part), shared: Vec::new(), block }],
        };
        let beside: Vec<Clause> = inner.iter().flat_map(|row| row.clauses.iter().cloned()).collect();
        if beside.iter().any(|clause| is_dynamic(clause)) {
            waiting = rows.len()..rows.len() + inner.len();
        } else {
            for row in &mut rows[waiting.clone()] {
                row.shared.extend(beside.iter().cloned());
                row.shared.truncate(MOST_SHARED);
            }
        }
        rows.extend(inner);
    }
    rows
}

fn is_dynamic(clause: &[Atom]) -> bool {
    at_relation(clause).is_some_and(|(left, ..)| Head::of(left).is_dynamic())
}

/// Each block that holds rows, and each stretch between them. A block after a `=` holds the cases of a formula.
fn cut_at_blocks(line: &[Atom]) -> Vec<&[Atom]> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut is_in_formula = false;
    for (place, atom) in line.iter().enumerate() {
        if atom.relation().is_some() || atom.is_word(&["when"]) {
            is_in_formula = true;
        } else if atom.is_sign(",;") {
            is_in_formula = false;
        } else if matches!(atom.kind, Kind::Block(_)) && !is_in_formula {
            parts.push(&line[start..place]);
            parts.push(&line[place..=place]);
            start = place + 1;
        }
    }
    parts.push(&line[start..]);
    parts
}

/// Whether the atoms are a pulse as trophic prints it: `every T: x \to x/2`.
pub(super) fn is_worded_pulse(atoms: &[Atom]) -> bool {
    let begins_with_word = atoms.first().is_some_and(|first| first.is_word(&["every", "at", "when"]));
    begins_with_word && atoms.iter().any(|atom| atom.is_word(&[":"]))
}

fn clauses_in(row: &[Atom]) -> Vec<Clause> {
    let whole = without_spaces(row);
    if is_worded_pulse(&whole) {
        return vec![whole.into()];
    }
    let mut clauses = Vec::new();
    let is_separator = |atom: &Atom| {
        atom.is_sign(",;")
            || atom.is_word(&["if", "for", "when", "where", "with", "and", "at"])
            || matches!(atom.kind, Kind::Unpaired(Bracket::Curly))
    };
    for part in row.split(is_separator) {
        for mut clause in joined_across_spaces(part) {
            clause.pop_if(|last| last.is_sign("."));
            match &clause[..] {
                [] => {}
                [only] if is_number_of_equation(only) => {}
                // `(n = 1, 2, ...)`
                [only] if let Some(inside) = only.in_round_brackets().filter(|inside| has_relation(inside)) => {
                    clauses.extend(clauses_in(inside));
                }
                _ => clauses.push(clause.into()),
            }
        }
    }
    clauses
}

/// The clauses of a stretch without commas. A space sets two apart, unless a formula goes on across it.
fn joined_across_spaces(part: &[Atom]) -> Vec<Vec<Atom>> {
    let mut pieces: Vec<(Vec<Atom>, bool)> = Vec::new();
    let mut is_after_gap = false;
    for piece in part.split_inclusive(Atom::is_space) {
        let atoms = without_spaces(piece);
        let ends_in_gap = piece.last().is_some_and(|last| matches!(last.kind, Kind::Gap));
        if atoms.is_empty() {
            is_after_gap |= ends_in_gap;
            continue;
        }
        // A left side comes to its relation first, so that it is not taken for the end of the formula before.
        match pieces.last_mut() {
            Some((last, _)) if atoms[0].relation().is_some() => last.extend(atoms),
            _ => pieces.push((atoms, is_after_gap)),
        }
        is_after_gap = ends_in_gap;
    }
    let mut clauses: Vec<Vec<Atom>> = Vec::new();
    for (piece, is_after_gap) in pieces {
        let is_label = matches!(&piece[..], [only] if is_number_of_equation(only)) || is_label(&piece);
        let is_plain_line = !is_after_gap && !has_relation(&piece) && !is_label;
        match clauses.last_mut() {
            Some(last) if goes_on(last, &piece) || is_plain_line => last.extend(piece),
            _ => clauses.push(piece),
        }
    }
    clauses
}

fn is_number_of_equation(atom: &Atom) -> bool {
    let written = |atom: &Atom| match &atom.kind {
        Kind::Number(digits) => Some(digits.clone()),
        Kind::Sign(sign) => Some(sign.to_string()),
        _ => atom.name(),
    };
    let inside: Option<String> = atom.in_round_brackets().and_then(|inside| inside.iter().map(written).collect());
    inside.is_some_and(|inside| is_equation_number(&inside) || inside == "*")
}

/// Whether a clause is mere words, such as `\text{(prey)}`.
pub(super) fn is_label(clause: &[Atom]) -> bool {
    clause.iter().all(|atom| match &atom.kind {
        Kind::Words(_) | Kind::Symbol(Symbol { is_text: true, .. }) => true,
        _ => atom.in_round_brackets().is_some_and(is_label),
    })
}
