//! The ranges of indices: `i = 1, \dots, n`, `1 \le i \le n` and `i \in \{1, 2, 3\}`.

use std::collections::BTreeMap;

use super::atoms::{Atom, Bracket, EQUALS, Kind, Relation, split_at_commas};
use super::rows::Row;
use super::sorting::{Condition, is_one_name};
use crate::language::operators::Binary;

/// The words after a range that wraps round.
pub(super) const RING: &str = "in a ring";

/// The least and the greatest value of an index, or of a formula in indices.
pub(super) type Extent = (i64, i64);

#[derive(Clone)]
pub(super) struct Range {
    pub ends: [Vec<Atom>; 2],
    pub is_ring: bool,
}

impl Range {
    pub fn new(first: &[Atom], last: &[Atom]) -> Option<Self> {
        let is_ring = last.last().is_some_and(|words| words.is_word(&[RING]));
        let ends = [first, &last[..last.len() - usize::from(is_ring)]];
        ends.iter().all(|end| is_index_formula(end)).then(|| Self { ends: ends.map(<[Atom]>::to_vec), is_ring })
    }

    /// The range that the `items` of a list stand for.
    fn of_list(items: &[Vec<Atom>]) -> Option<Self> {
        let [first, between @ .., last] = items else {
            return None;
        };
        let last = &last[last.iter().take_while(|atom| atom.is_dots()).count()..];
        let range = Self::new(first, last)?;
        let has_dots = items[1..].iter().any(|item| item.first().is_some_and(Atom::is_dots));
        let number = |item: &[Atom]| if let [only] = item { only.whole_number() } else { None };
        let mut written: Vec<&[Atom]> =
            between.iter().map(|item| &item[..]).take_while(|item| !item.iter().any(Atom::is_dots)).collect();
        if !has_dots {
            written.push(&range.ends[1]);
        }
        let counts_up = (1..)
            .zip(written)
            .all(|(steps, item)| number(first).is_some_and(|first| number(item) == Some(first + steps)));
        counts_up.then_some(range)
    }

    /// The letter that a statement gives a range, and that range.
    fn of_statement(statement: Condition<'_>) -> Option<(String, Self)> {
        let at_most = Some(Relation::Compare(Binary::LessOrEqual));
        if let [first, [letter], last] =
            statement.atoms.split(|atom| atom.relation() == at_most).collect::<Vec<_>>()[..]
        {
            return Some((letter.name()?, Self::new(first, last)?));
        }
        let items = match statement.about()? {
            (_, Relation::In, [Atom { kind: Kind::Group(Bracket::Curly, inside), .. }]) => split_at_commas(inside),
            (_, EQUALS, first) => {
                [first.to_vec()].into_iter().chain(statement.more.iter().map(|item| item.to_vec())).collect()
            }
            _ => return None,
        };
        Some((statement.about()?.0, Self::of_list(&items)?))
    }
}

/// Takes out of `row` the ranges of the letters that pass `is_index`. `i, j = 1, 2` gives two.
pub(super) fn take_ranges(row: &mut Row, is_index: &impl Fn(&str) -> bool) -> Vec<(String, Range)> {
    let mut ranges = Vec::new();
    let mut place = 0;
    while place < row.clauses.len() {
        let has_relation = |clause: &[Atom]| clause.iter().any(|atom| atom.relation().is_some());
        let after = if has_relation(&row.clauses[place]) { &row.clauses[place + 1..] } else { &[] };
        // The `i` of `i, j = 1, 2` is no item of a list before it, but the `n` after the dots is.
        let is_item = |at: usize| {
            let is_letter = is_one_name(&after[at]) && after[at][0].name().is_some_and(|name| is_index(&name));
            !has_relation(&after[at]) && (!is_letter || after[..at].last().is_some_and(|dots| dots[0].is_dots()))
        };
        let more = &after[..(0..after.len()).take_while(|at| is_item(*at)).count()];
        // The `j` of `i, j = 1, 2` may have no use.
        let follows_index = matches!(row.clauses[..place].last().map(|before| &before[..]), Some([only]) if only.name().is_some_and(|name| is_index(&name)));
        let found = Range::of_statement(Condition { atoms: &row.clauses[place], more });
        let Some((letter, range)) = found.filter(|(letter, _)| is_index(letter) || follows_index) else {
            place += 1;
            continue;
        };
        let end = place + 1 + more.len();
        while let Some([other]) = place.checked_sub(1).map(|before| &row.clauses[before][..])
            && let Some(other) = other.name().filter(|name| is_index(name))
        {
            ranges.push((other, range.clone()));
            place -= 1;
        }
        ranges.push((letter, range));
        row.clauses.drain(place..end);
    }
    ranges
}

/// Whether `atoms` add up products of whole numbers and names, as `2i - 1` does.
fn is_index_formula(atoms: &[Atom]) -> bool {
    extent(atoms, &|_| Some((0, 0))).is_some()
}

/// The extent of an index's formula. `None` if it is none, or reads a name that `extent_of` does not know.
pub(super) fn extent(atoms: &[Atom], extent_of: &impl Fn(&Atom) -> Option<Extent>) -> Option<Extent> {
    let mut sum: Extent = (0, 0);
    for term in atoms.chunk_by(|_, next| !next.is_sign("+-")) {
        let factors = if term[0].is_sign("+-") { &term[1..] } else { term };
        let mut product: Extent = if term[0].is_sign("-") { (-1, -1) } else { (1, 1) };
        // Two letters side by side are two indices.
        if factors.is_empty() || factors.windows(2).any(|pair| pair.iter().all(|atom| atom.symbol().is_some())) {
            return None;
        }
        for (place, factor) in factors.iter().enumerate() {
            if factor.is_sign("*") && place > 0 && place + 1 < factors.len() && !factors[place - 1].is_sign("*") {
                continue;
            }
            let (low, high) = match factor.whole_number() {
                Some(number) => (number, number),
                None => factor.name().and_then(|_| extent_of(factor))?,
            };
            let corners = [(product.0, low), (product.0, high), (product.1, low), (product.1, high)];
            let corners = corners.map(|(a, b)| a.saturating_mul(b));
            product = (corners.into_iter().min()?, corners.into_iter().max()?);
        }
        sum = (sum.0.saturating_add(product.0), sum.1.saturating_add(product.1));
    }
    atoms.first().map(|_| sum)
}

/// An index's formula in the model language. `renamed` gives the names that change.
pub(super) fn index_text(atoms: &[Atom], renamed: &BTreeMap<String, String>) -> String {
    let mut text = String::new();
    for (place, atom) in atoms.iter().enumerate() {
        let follows_factor = place > 0 && !atoms[place - 1].is_sign("+-*");
        let name = atom.name().map(|name| renamed.get(&name).cloned().unwrap_or(name));
        match (&atom.kind, name) {
            (Kind::Sign(sign), _) => text.push(*sign),
            (_, name) => {
                text += if follows_factor { "*" } else { "" };
                text += &name.or(atom.whole_number().map(|number| number.to_string())).unwrap_or_default();
            }
        }
    }
    text
}
