//! Which letters are indices where, and the sums over them.
//!
//! A letter in a subscript is an index where it has a value: if it stands on the left of its equation, or under the
//! sign of a sum. One letter may have several ranges, so each pair of a letter and a range is an index of the model.

use std::collections::{BTreeMap, BTreeSet};

use super::atoms::{
    Atom, EQUALS, Kind, Operator, Relation, Symbol, at_relation, each_list, span_of, squeezed, symbols_in,
};
use super::context::{cannot_translate, two_ways};
use super::ranges::{Range, index_text, take_ranges};
use super::rows::{Row, is_worded_pulse};
use super::sheet::Sheet;
use crate::base::{Fault, Span};
use crate::language::members::SUM;
use crate::language::operators::Binary;

/// The letters that are taken for an index without a range, where a sum or a neighbour shows that they are one.
const USUAL_LETTERS: [&str; 3] = ["i", "j", "k"];
/// The last member's name where no range is given at all.
const USUAL_END: &str = "n";
const MOST_INDICES: usize = 40;
const MOST_NESTED_SUMS: usize = 6;

/// An index of the model.
pub(super) struct Index {
    pub name: String,
    letter: String,
    pub range: Range,
}

/// The name in the model of each letter that has a value, innermost last.
type Scope = Vec<(String, String)>;

/// What stands under and over the sign of a sum.
struct Summation {
    letters: Vec<String>,
    range: Option<Range>,
    /// Such as `j \ne i`.
    conditions: Vec<Vec<Atom>>,
}

struct Binder<'a> {
    text: &'a str,
    /// The range of each letter, in a row that gives it none.
    usual: BTreeMap<String, Range>,
    /// The names that an index must not be given, unless it is its own letter.
    taken: BTreeSet<String>,
    indices: Vec<Index>,
    /// The letters that the clause at hand has summed over so far.
    summed: BTreeSet<String>,
}

fn letters_below(atoms: &[Atom]) -> BTreeSet<String> {
    symbols_in(atoms).iter().flat_map(|symbol| &symbol.below).filter_map(Atom::name).collect()
}

/// The letters that a clause gives a value by standing on its left, or before an arrow.
fn free_letters(clause: &[Atom]) -> BTreeSet<String> {
    if !is_worded_pulse(clause) {
        return letters_below(at_relation(clause).map_or(clause, |(left, ..)| left));
    }
    let trigger = clause.split(|atom| atom.is_word(&[":"])).next().unwrap_or_default();
    let mut letters = letters_below(trigger);
    for pair in clause.windows(2).filter(|pair| pair[1].relation() == Some(Relation::Arrow)) {
        letters.extend(letters_below(&pair[..1]));
    }
    letters
}

/// Marks the indices in `sheet`, and writes its sums as calls.
pub(super) fn bind_indices(sheet: &mut Sheet<'_>) -> Result<Vec<Index>, Fault> {
    let mut summations = Vec::new();
    for clause in sheet.clauses() {
        each_list(clause, &mut |list| {
            summations.extend((0..list.len()).filter_map(|at| Summation::read(&mut &list[at..])))
        });
    }
    let mut letters: BTreeSet<String> = sheet.clauses().flat_map(|clause| free_letters(clause)).collect();
    letters.extend(summations.iter().flat_map(|summation| summation.letters.clone()));
    letters.remove("t");

    let mut ranges_by_row = Vec::new();
    sheet.change_rows(|row| {
        ranges_by_row.push(take_ranges(row, &|letter| letters.contains(letter)));
        Ok(())
    })?;
    let taken = sheet.clauses().flat_map(|clause| symbols_in(clause)).map(Symbol::name).chain(letters).collect();
    let usual = usual_ranges(sheet, &ranges_by_row, &summations);
    drop_exceptions(sheet, &usual)?;
    let mut binder = Binder { text: sheet.text, usual, taken, indices: Vec::new(), summed: BTreeSet::new() };
    // The displayed rows come first, and keep their places.
    let mut own_ranges = ranges_by_row.into_iter().take(sheet.rows.len());
    sheet.change_rows(|row| binder.bind_row(row, &own_ranges.next().unwrap_or_default()))?;
    Ok(binder.indices)
}

/// The first range that each letter is given: in a row, or else by a sum, or else as that of the others.
fn usual_ranges(sheet: &mut Sheet<'_>, by_row: &[Vec<(String, Range)>], sums: &[Summation]) -> BTreeMap<String, Range> {
    let mut given: Vec<(String, Range)> = by_row.concat();
    let is_index =
        |name: String| by_row.iter().flatten().any(|(letter, _)| *letter == name) || name == USUAL_LETTERS[0];
    let is_fixed = |range: &&Range| !range.ends.iter().flatten().filter_map(Atom::name).any(is_index);
    for Summation { letters, range, .. } in sums {
        given.extend(
            letters.iter().filter_map(|letter| Some((letter.clone(), range.as_ref().filter(is_fixed)?.clone()))),
        );
    }
    let mut usual: BTreeMap<String, Range> = given.iter().rev().cloned().collect();

    let symbols: Vec<&Symbol> = sheet.clauses().flat_map(|clause| symbols_in(clause)).collect();
    let has_neighbour = |letter: &str| {
        symbols.iter().any(|symbol| symbol.has_formula_below() && symbol.below.iter().any(|atom| atom.is_named(letter)))
    };
    let on_left: BTreeSet<String> = sheet.clauses().flat_map(|clause| free_letters(clause)).collect();
    let implied = USUAL_LETTERS
        .into_iter()
        .filter(|letter| on_left.contains(*letter) && (!sums.is_empty() || has_neighbour(letter)));
    let mut lacking: Vec<String> =
        implied.map(str::to_owned).chain(sums.iter().flat_map(|sum| sum.letters.clone())).collect();
    let is_an_end =
        |letter: &str| given.iter().any(|(_, range)| range.ends.iter().flatten().any(|atom| atom.is_named(letter)));
    lacking.retain(|letter| !usual.contains_key(letter) && !is_an_end(letter));
    let nowhere = Span::default();
    let unknown =
        Range { ends: [vec![Atom::of_number(1, nowhere)], vec![Atom::of_name(USUAL_END, nowhere)]], is_ring: false };
    let range = given.first().map_or(unknown, |(_, range)| range.clone());
    for letter in lacking {
        let [first, last] = range.ends.each_ref().map(|end| index_text(end, &BTreeMap::new()));
        sheet.remarks.push(format!("`{letter}` has no range of its own, and is taken to run from {first} to {last}"));
        usual.insert(letter, range.clone());
    }
    usual
}

/// Takes out an `i \ne 1` if that member has a line of its own, as such a line comes first anyway.
fn drop_exceptions(sheet: &mut Sheet<'_>, usual: &BTreeMap<String, Range>) -> Result<(), Fault> {
    let text = sheet.text;
    let lefts = sheet.left_sides().flat_map(symbols_in);
    let own_lines: BTreeSet<(String, String)> =
        lefts.map(|symbol| (symbol.stem.clone(), squeezed(text, &symbol.below))).collect();
    sheet.change_rows(|row| {
        let left = row.clauses.first().and_then(|clause| at_relation(clause)).map(|(left, ..)| symbols_in(left));
        let stems: Vec<String> = left.unwrap_or_default().iter().map(|symbol| symbol.stem.clone()).collect();
        row.take_statements(|statement| match statement.about() {
            Some((letter, Relation::Compare(Binary::Unequal), member)) if usual.contains_key(&letter) => {
                stems.iter().any(|stem| own_lines.contains(&(stem.clone(), squeezed(text, member))))
            }
            Some(_) | None => false,
        });
        Ok(())
    })
}

impl Summation {
    /// Reads the sign that `rest` begins with, and its limits.
    fn read(rest: &mut &[Atom]) -> Option<Self> {
        let (_, after) = rest.split_first().filter(|(sign, _)| sign.is_operator(Operator::Sum))?;
        let (below, above, body) = match after {
            [Atom { kind: Kind::Lowered(below), .. }, Atom { kind: Kind::Raised(above), .. }, body @ ..]
            | [Atom { kind: Kind::Raised(above), .. }, Atom { kind: Kind::Lowered(below), .. }, body @ ..] => {
                (below, Some(above), body)
            }
            [Atom { kind: Kind::Lowered(below), .. }, body @ ..] => (below, None, body),
            _ => return None,
        };
        let mut summation = Self { letters: Vec::new(), range: None, conditions: Vec::new() };
        for part in parts_under_sum(below) {
            let letter = part.first()?.name()?;
            match (part.get(1).and_then(Atom::relation), above) {
                (None, _) if part.len() == 1 => {}
                (Some(EQUALS), Some(last)) => summation.range = Some(Range::new(&part[2..], last)?),
                (Some(Relation::Compare(op)), _) if op != Binary::Equal => summation.conditions.push(part.to_vec()),
                _ => return None,
            }
            if !summation.letters.contains(&letter) {
                summation.letters.push(letter);
            }
        }
        // `\sum_{j \ne i}^n` begins at 1.
        if let (None, Some(last)) = (&summation.range, above) {
            summation.range = Some(Range::new(&[Atom::of_number(1, span_of(last))], last)?);
        }
        *rest = body;
        (!summation.letters.is_empty()).then_some(summation)
    }
}

/// `j = 1` and `j \ne i`, whether a comma stands between them or they are stacked.
fn parts_under_sum(below: &[Atom]) -> Vec<&[Atom]> {
    let mut parts = Vec::new();
    for mut part in below.split(|atom| atom.is_sign(",")) {
        while let Some(next) = (4..part.len()).find(|at| part[*at].relation().is_some()) {
            parts.push(&part[..next - 1]);
            part = &part[next - 1..];
        }
        parts.push(part);
    }
    parts
}

/// A sum takes in the product after it.
fn length_of_product(atoms: &[Atom]) -> usize {
    let ends_it = |at: usize| {
        let is_sign_of_sum = atoms[at].is_sign("+-") && at > 0 && !atoms[at - 1].is_sign("*/");
        is_sign_of_sum
            || atoms[at].is_sign(",;")
            || atoms[at].relation().is_some()
            || atoms[at].is_space()
            || matches!(atoms[at].kind, Kind::Words(_))
    };
    (0..atoms.len()).find(|at| ends_it(*at)).unwrap_or(atoms.len())
}

impl Binder<'_> {
    fn bind_row(&mut self, row: &mut Row, own_ranges: &[(String, Range)]) -> Result<(), Fault> {
        row.rewrite_clauses(|clause| {
            let mut scope = Scope::new();
            for letter in free_letters(clause) {
                let own = own_ranges.iter().find(|(own, _)| *own == letter).map(|(_, range)| range);
                if let Some(range) = own.or(self.usual.get(&letter)).cloned() {
                    scope.push((letter.clone(), self.index_for(&letter, range, &scope, span_of(clause))?));
                }
            }
            self.summed.clear();
            self.bound(clause, &scope)
        })
    }

    /// The name of an index for `letter` that has `range`, and has no value yet in `scope`.
    fn index_for(&mut self, letter: &str, range: Range, scope: &Scope, place: Span) -> Result<String, Fault> {
        let ends = |range: &Range| range.ends.each_ref().map(|end| index_text(end, &BTreeMap::new()));
        let is_free = |index: &Index| scope.iter().all(|(_, name)| *name != index.name);
        let fits = |index: &&mut Index| index.letter == letter && ends(&index.range) == ends(&range) && is_free(index);
        if let Some(index) = self.indices.iter_mut().find(fits) {
            index.range.is_ring |= range.is_ring;
            return Ok(index.name.clone());
        }
        if self.indices.len() == MOST_INDICES {
            return Err(Fault::at(place, format!("a system has at most {MOST_INDICES} different indices")));
        }
        let mut name = letter.to_owned();
        let is_used = |name: &String| self.indices.iter().any(|index| index.name == *name);
        let mut number = 1;
        while is_used(&name) || (number > 1 && self.taken.contains(&name)) {
            number += 1;
            name = format!("{letter}{number}");
        }
        let is_ring =
            range.is_ring || self.usual.get(letter).is_some_and(|usual| usual.is_ring && ends(usual) == ends(&range));
        self.indices.push(Index { name: name.clone(), letter: letter.to_owned(), range: Range { is_ring, ..range } });
        Ok(name)
    }

    fn bound(&mut self, atoms: &[Atom], scope: &Scope) -> Result<Vec<Atom>, Fault> {
        let mut bound = Vec::new();
        let mut rest = atoms;
        while let Some(first) = rest.first() {
            if first.is_operator(Operator::Sum) {
                bound.extend(self.sum(&mut rest, scope)?);
                continue;
            }
            rest = &rest[1..];
            let mut atom = first.clone();
            for list in atom.lists_mut() {
                *list = self.bound(list, scope)?;
            }
            if let Kind::Symbol(symbol) = &mut atom.kind {
                self.bind_symbol(symbol, first.span, scope)?;
            }
            bound.push(atom);
        }
        Ok(bound)
    }

    fn bind_symbol(&mut self, symbol: &mut Symbol, span: Span, scope: &Scope) -> Result<(), Fault> {
        let in_scope = |letter: &str| scope.iter().rfind(|(own, _)| own == letter).map(|(_, name)| name);
        if let Some(name) = in_scope(&symbol.name()).filter(|_| !symbol.has_formula_below()) {
            *symbol = Symbol { is_index: true, ..Symbol::new(name) };
        }
        if symbol
            .below
            .iter()
            .filter_map(Atom::name)
            .any(|letter| in_scope(&letter).is_none() && self.summed.contains(&letter))
        {
            return Err(two_ways(self.text, span, "put brackets round all that the sum takes in"));
        }
        symbol.below = self.bound(&symbol.below, scope)?;
        Ok(())
    }

    /// The sum that `rest` begins with, as a call.
    fn sum(&mut self, rest: &mut &[Atom], outer: &Scope) -> Result<[Atom; 2], Fault> {
        let sign = rest[0].span;
        let unreadable = || cannot_translate(self.text, sign).hint(r"write a sum as \sum_{j=1}^{n} or \sum_{j \ne i}");
        let Summation { letters, range, mut conditions } = Summation::read(rest).ok_or_else(unreadable)?;
        if outer.len() + letters.len() > MOST_NESTED_SUMS {
            return Err(Fault::at(sign, "these sums nest too deep"));
        }
        let mut scope = outer.clone();
        for letter in &letters {
            let range = self.range_of_sum(letter, range.clone(), outer, &mut conditions, sign)?;
            scope.push((letter.clone(), self.index_for(letter, range, &scope, sign)?));
        }
        let (body, after) = rest.split_at(length_of_product(rest));
        *rest = after;
        let mut body = self.bound(body, &scope)?;
        for condition in conditions {
            body =
                Atom::call("if", &[self.bound(&condition, &scope)?, body, vec![Atom::of_number(0, sign)]], sign).into();
        }
        self.summed.extend(letters);
        let over = scope[outer.len()..].iter().map(|(_, name)| vec![Atom::of_name(name, sign)]);
        Ok(Atom::call(SUM, &[body].into_iter().chain(over).collect::<Vec<_>>(), sign))
    }

    /// An end that reads an index, as in `\sum_{j=1}^{i-1}`, becomes one of the `conditions`.
    fn range_of_sum(
        &self,
        letter: &str,
        written: Option<Range>,
        outer: &Scope,
        conditions: &mut Vec<Vec<Atom>>,
        sign: Span,
    ) -> Result<Range, Fault> {
        let Some(mut range) = written.or_else(|| self.usual.get(letter).cloned()) else {
            return Err(cannot_translate(self.text, sign));
        };
        for (side, op) in [Binary::GreaterOrEqual, Binary::LessOrEqual].into_iter().enumerate() {
            let read = outer.iter().rfind(|(own, _)| range.ends[side].iter().any(|atom| atom.is_named(own)));
            if let Some(index) = read.and_then(|(_, name)| self.indices.iter().find(|index| index.name == *name)) {
                let end = std::mem::replace(&mut range.ends[side], index.range.ends[side].clone());
                // Beyond the outer index's own range, terms would be lost.
                if end.iter().any(|atom| atom.is_sign(if side == 0 { "-" } else { "+" })) {
                    return Err(cannot_translate(self.text, span_of(&end)).hint("write the terms of this sum out"));
                }
                conditions.push([vec![Atom::of_name(letter, sign), Atom::of_comparison(op, sign)], end].concat());
            }
        }
        Ok(range)
    }
}
