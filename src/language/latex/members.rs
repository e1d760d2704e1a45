//! Subscripts as indices: where `a_{ij}` is `a[i, j]`, `a_{12}` is `a[1, 2]`.

use std::collections::{BTreeMap, BTreeSet};

use super::atoms::{Atom, Kind, Symbol, as_part_of_name, family, split_at_commas, symbols_in};
use super::indices::Index;
use super::ranges::{Extent, extent, index_text};
use super::sheet::{Sheet, equation, sides};
use crate::base::{Fault, Span};

/// How many members there are where the text does not say.
const FEW_MEMBERS: i64 = 3;

/// What the indices of a system come to in the model.
#[derive(Clone, Default)]
pub(super) struct Members {
    /// The numbers that ranges end at, and the `index` lines.
    pub lines: Vec<String>,
    /// The indices, and the names of those numbers.
    pub counters: Vec<String>,
    /// Each index's name and extent.
    extents: Vec<(String, Extent)>,
    /// The extent of each index of each name that has some, such as `a[i, j]`.
    reaches: BTreeMap<String, Vec<Extent>>,
}

/// A subscript's parts: the text of each that belongs to the name, and `None` for each index.
type Pattern = Vec<Option<String>>;

struct MemberReader {
    /// The patterns of each stem.
    patterns: BTreeMap<String, BTreeSet<Pattern>>,
    values: BTreeMap<String, Extent>,
    rings: BTreeMap<String, Extent>,
    /// The new name of each plain name that a family has too, as `N` and `N_i` do.
    renamed: BTreeMap<String, String>,
    /// The stems whose member 0 is one: it is in a range, is a neighbour, or has an equation.
    with_zero: BTreeSet<String>,
}

fn has_index(part: &[Atom]) -> bool {
    part.iter().any(|atom| atom.symbol().is_some_and(|symbol| symbol.is_index))
}

/// The parts of a subscript: `i,j+1` and `ij` both have two.
fn parts(below: &[Atom]) -> Vec<Vec<Atom>> {
    if below.iter().any(|atom| atom.is_sign(",+-*")) {
        return split_at_commas(below);
    }
    below.iter().map(|atom| vec![atom.clone()]).collect()
}

/// Each digit of `a_{12}` as a part.
fn digits(below: &[Atom]) -> Vec<Vec<Atom>> {
    let apart = |atom: &Atom| match &atom.kind {
        Kind::Number(number) => {
            number.chars().map(|digit| vec![Atom { kind: Kind::Number(digit.into()), span: atom.span }]).collect()
        }
        _ => vec![vec![atom.clone()]],
    };
    below.iter().flat_map(apart).collect()
}

/// Gives each symbol in `sheet` its indices.
pub(super) fn read_members(sheet: &mut Sheet<'_>, mut indices: Vec<Index>) -> Result<Members, Fault> {
    let numbers = take_numbers(sheet, &indices)?;
    split_chains(sheet)?;
    let mut values: BTreeMap<String, Extent> =
        numbers.iter().map(|(name, value)| (name.clone(), (*value, *value))).collect();
    for index in &indices {
        let [first, last] =
            index.range.ends.each_ref().map(|end| extent(end, &|name| values.get(&name.name()?).copied()));
        let (first, last) = first.zip(last).filter(|(first, last)| first.0 <= last.1).ok_or_else(|| {
            Fault::at(index.range.ends[1][0].span, format!("`{}` has no values in this range", index.name))
        })?;
        values.insert(index.name.clone(), (first.0, last.1));
    }
    let mut reader = MemberReader::new(sheet, values);
    reader.close_rings(sheet, &mut indices);

    let mut members = Members::default();
    sheet.rewrite_clauses(|clause| {
        let mut clause = clause.to_vec();
        // `(a_{ij}) =` stands before a matrix.
        if let Some(([left], _, [Atom { kind: Kind::Matrix(_), .. }])) = equation(&clause)
            && let Some([name]) = left.in_round_brackets()
        {
            clause[0] = name.clone();
        }
        reader.resolve(&mut clause, &mut members.reaches)?;
        Ok(clause)
    })?;
    for (name, value) in numbers {
        let name = reader.renamed.get(&name).unwrap_or(&name);
        members.lines.push(format!("{name} = {value}"));
        members.counters.push(name.clone());
    }
    for index in &indices {
        let [first, last] = index.range.ends.each_ref().map(|end| index_text(end, &reader.renamed));
        let ring = if index.range.is_ring { " ring" } else { "" };
        members.lines.push(format!("index {} = {first}..{last}{ring}", index.name));
        members.counters.push(index.name.clone());
        members.extents.push((index.name.clone(), reader.values[&index.name]));
    }
    Ok(members)
}

/// The value of each name that a range ends at. Its `n = 5` is taken out of the sheet.
fn take_numbers(sheet: &mut Sheet<'_>, indices: &[Index]) -> Result<BTreeMap<String, i64>, Fault> {
    let ends = indices.iter().flat_map(|index| index.range.ends.iter().flatten());
    let mut given: BTreeMap<String, Option<i64>> = ends.filter_map(Atom::name).map(|name| (name, None)).collect();
    sheet.change_rows(|row| {
        row.take_statements(|statement| {
            let Some(([name], _, formula)) = equation(statement.atoms).filter(|_| statement.more.is_empty()) else {
                return false;
            };
            let value = extent(formula, &|_| None).map(|(value, _)| value);
            let slot =
                name.name().and_then(|name| given.get_mut(&name)).filter(|slot| slot.is_none() && value.is_some());
            slot.map(|slot| *slot = value).is_some()
        });
        Ok(())
    })?;
    for (name, _) in given.iter().filter(|(_, value)| value.is_none()) {
        sheet.remarks.push(format!("`{name}` is not given, so it is {FEW_MEMBERS} here"));
    }
    Ok(given.into_iter().map(|(name, value)| (name, value.unwrap_or(FEW_MEMBERS))).collect())
}

/// Writes `x_0 = x_{n+1} = 0` as two equations.
fn split_chains(sheet: &mut Sheet<'_>) -> Result<(), Fault> {
    let is_member = |side: &[Atom]| match side {
        [only] => only.symbol().is_some_and(|symbol| symbol.order == 0 && !symbol.below.is_empty()),
        _ => false,
    };
    sheet.change_rows(|row| {
        let mut clauses = Vec::new();
        for clause in &row.clauses {
            match (&sides(clause)[..], equation(clause)) {
                ([names @ .., value], Some((_, sign, _)))
                    if names.len() > 1 && names.iter().all(|name| is_member(name)) =>
                {
                    clauses.extend(names.iter().map(|name| [name, std::slice::from_ref(sign), value].concat().into()));
                }
                _ => clauses.push(clause.clone()),
            }
        }
        row.clauses = clauses;
        Ok(())
    })
}

impl MemberReader {
    fn new(sheet: &Sheet<'_>, values: BTreeMap<String, Extent>) -> Self {
        let (rings, renamed, with_zero) = Default::default();
        let mut reader = Self { patterns: BTreeMap::new(), values, rings, renamed, with_zero };
        let mut families = BTreeSet::new();
        for symbol in sheet.clauses().flat_map(|clause| symbols_in(clause)).filter(|symbol| has_index(&symbol.below)) {
            let parts = parts(&symbol.below);
            let label = |part: &Vec<Atom>| as_part_of_name(part).filter(|_| !has_index(part));
            let pattern: Pattern = parts.iter().map(label).collect();
            families.insert(labelled(symbol, &pattern).name());
            reader.patterns.entry(symbol.stem.clone()).or_default().insert(pattern);
            if parts
                .iter()
                .filter(|part| has_index(part))
                .any(|part| reader.extent(part).is_some_and(|(low, _)| low <= 0))
            {
                reader.with_zero.insert(symbol.stem.clone());
            }
        }
        reader.renamed = families.iter().map(|name| (name.clone(), format!("{name}_all"))).collect();
        reader
    }

    fn extent(&self, part: &[Atom]) -> Option<Extent> {
        let ring = part.iter().find_map(|atom| self.rings.get(&atom.name()?).copied());
        extent(part, &|name| self.values.get(&name.name()?).copied()).map(|own| ring.unwrap_or(own))
    }

    /// Makes a ring of each index whose neighbours lie beyond its ends, if no equation says what they are.
    fn close_rings(&mut self, sheet: &mut Sheet<'_>, indices: &mut [Index]) {
        let is_start =
            |left: &[Atom]| matches!(left.last().and_then(Atom::in_round_brackets), Some([time]) if time.is_zero());
        let lefts: Vec<&Symbol> = sheet.left_sides().filter(|left| !is_start(left)).flat_map(symbols_in).collect();
        let defining =
            |stem: &str| lefts.iter().filter(|left| left.stem == stem && !left.below.is_empty()).collect::<Vec<_>>();
        let mut open = BTreeSet::new();
        for symbol in sheet.clauses().flat_map(|clause| symbols_in(clause)) {
            let own_lines = defining(&symbol.stem);
            let is_one_family = !own_lines.is_empty() && own_lines.iter().all(|left| has_index(&left.below));
            for part in parts(&symbol.below).iter().filter(|part| is_one_family && part.len() > 1 && has_index(part)) {
                let covered = own_lines
                    .iter()
                    .flat_map(|left| parts(&left.below))
                    .filter_map(|own| self.extent(&own))
                    .reduce(joined);
                if covered.zip(self.extent(part)).is_some_and(|(covered, own)| joined(covered, own) != covered) {
                    open.extend(part.iter().filter_map(Atom::name));
                }
            }
        }
        for index in indices {
            if open.contains(&index.name) && !index.range.is_ring {
                index.range.is_ring = true;
                let name = &index.name;
                sheet.remarks.push(format!(
                    "nothing says what lies beyond the ends of `{name}`, so it is taken to run round a ring"
                ));
            }
            if index.range.is_ring {
                self.rings.insert(index.name.clone(), self.values[&index.name]);
            }
        }
    }

    fn resolve(&self, atoms: &mut [Atom], reaches: &mut BTreeMap<String, Vec<Extent>>) -> Result<(), Fault> {
        for atom in atoms {
            for list in atom.lists_mut() {
                self.resolve(list, reaches)?;
            }
            if let Kind::Symbol(symbol) = &mut atom.kind {
                self.resolve_symbol(symbol, atom.span, reaches)?;
            }
        }
        Ok(())
    }

    fn resolve_symbol(
        &self,
        symbol: &mut Symbol,
        span: Span,
        reaches: &mut BTreeMap<String, Vec<Extent>>,
    ) -> Result<(), Fault> {
        let patterns = self.patterns.get(&symbol.stem).into_iter().flatten();
        let readings = [parts(&symbol.below), digits(&symbol.below)];
        let fitting = patterns.flat_map(|pattern| {
            readings.iter().filter(|parts| self.fits(symbol, parts, pattern)).map(move |parts| (pattern, parts))
        });
        let Some((pattern, parts)) = fitting.min_by_key(|(pattern, _)| pattern.iter().flatten().count()) else {
            let is_unbound = |atom: &Atom| {
                atom.name().is_some_and(|name| self.values.get(&name).is_some_and(|(low, high)| low < high))
            };
            if self.patterns.contains_key(&symbol.stem) && symbol.below.iter().any(is_unbound) {
                return Err(
                    Fault::at(span, "an index has no value here").hint("put it on the left too, or add over it")
                );
            }
            if self.renamed.contains_key(&symbol.name()) && !symbol.has_formula_below() {
                symbol.marks.push("all");
            }
            return Ok(());
        };
        let indices: Vec<&Vec<Atom>> =
            parts.iter().zip(pattern).filter(|(_, label)| label.is_none()).map(|(part, _)| part).collect();
        let texts: Vec<String> = indices.iter().map(|part| index_text(part, &self.renamed)).collect();
        *symbol = Symbol { member: texts.join(", "), ..labelled(symbol, pattern) };
        reaches.insert(symbol.name(), indices.iter().filter_map(|part| self.extent(part)).collect());
        Ok(())
    }

    fn fits(&self, symbol: &Symbol, parts: &[Vec<Atom>], pattern: &Pattern) -> bool {
        let fits = |(part, label): (&Vec<Atom>, &Option<String>)| match (label, &part[..]) {
            (Some(label), _) => !has_index(part) && as_part_of_name(part).as_ref() == Some(label),
            // The `x_0` of `x_i(0) = x_0` is a name like any other.
            (None, [zero]) if zero.is_zero() => self.with_zero.contains(&symbol.stem),
            (None, _) => {
                let is_bound = |atom: &Atom| {
                    has_index(std::slice::from_ref(atom))
                        || self.extent(std::slice::from_ref(atom)).is_none_or(|(low, high)| low == high)
                };
                part.iter().all(is_bound) && self.extent(part).is_some()
            }
        };
        parts.len() == pattern.len() && parts.iter().zip(pattern).all(fits)
    }
}

/// `symbol` with those parts of its subscript that are no index.
fn labelled(symbol: &Symbol, pattern: &Pattern) -> Symbol {
    let labels: Vec<&str> = pattern.iter().flatten().map(String::as_str).collect();
    Symbol { below: Vec::new(), index: labels.join("_"), ..symbol.clone() }
}

fn joined(a: Extent, b: Extent) -> Extent {
    (a.0.min(b.0), a.1.max(b.1))
}

impl Members {
    /// Whether a line for `general` gives every member of `name` too. `a[i, i]` gives none but its own.
    pub fn covers(&self, general: &str, name: &str) -> bool {
        let (Some(outer), Some(inner)) = (self.reaches.get(general), self.reaches.get(name)) else {
            return general == name;
        };
        let letters: BTreeSet<&str> = general[family(general).len()..].trim_matches(['[', ']']).split(", ").collect();
        let is_within = outer.iter().zip(inner).all(|(outer, inner)| joined(*outer, *inner) == *outer);
        general == name || (family(general) == family(name) && letters.len() == outer.len() && is_within)
    }

    /// The family `name` with indices that run through all its members that are read. One is declared if need be.
    pub fn whole_family(&mut self, name: &str) -> String {
        let reaches = self.reaches.iter().filter(|(member, _)| family(member) == name).map(|(_, reach)| reach.clone());
        let Some(reach) = reaches.reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| joined(a, b)).collect()) else {
            return name.to_owned();
        };
        let mut letters: Vec<String> = Vec::new();
        for wanted in &reach {
            let known = self.extents.iter().find(|(letter, own)| own == wanted && !letters.contains(letter));
            letters.push(known.map(|(letter, _)| letter.clone()).unwrap_or_else(|| self.declare_index(*wanted)));
        }
        let whole = format!("{name}[{}]", letters.join(", "));
        self.reaches.insert(whole.clone(), reach);
        whole
    }

    /// No name from LaTeX has a digit right after its letter, so only another index can have this one.
    fn declare_index(&mut self, (first, last): Extent) -> String {
        let is_free = |name: &String| self.extents.iter().all(|(other, _)| other != name);
        let name = (1..).map(|number| format!("k{number}")).find(is_free).unwrap_or_default();
        self.lines.push(format!("index {name} = {first}..{last}"));
        self.extents.push((name.clone(), (first, last)));
        name
    }
}
