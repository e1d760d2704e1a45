//! Whether a system lies in space, what its place is called, and from where to where that runs.

use std::collections::BTreeSet;

use super::atoms::{
    Atom, Bracket, EQUALS, Kind, Operator, Relation, Symbol, at_relation, each_list, is_only, span_of, split_at_commas,
    symbols_in,
};
use super::heads::Head;
use super::ranges::RING;
use super::sheet::{Sheet, equation};
use crate::base::Fault;
use crate::language::operators::Binary;

/// The letters that are taken for the place in `u_{xx}` and `u(x, t)`. The first that is free is its name otherwise.
const USUAL_PLACES: [&str; 4] = ["x", "z", "y", "xi"];
/// What papers call the direction that points out of the region.
pub(super) const NORMALS: [&str; 3] = ["n", "nu", "eta"];
/// What papers call the region.
pub(super) const REGION: &str = "Omega";

pub(super) struct Space {
    pub place: String,
    /// `None` until the text says.
    pub ends: Option<[Vec<Atom>; 2]>,
    pub is_ring: bool,
    /// The stems of the names on the left of a rate or a step.
    pub variables: BTreeSet<String>,
    /// The stems of the other names on the left of an equation.
    pub defined: BTreeSet<String>,
}

/// The symbol whose change in time a left side gives. `clock` counts the generations, if there are any.
fn changing_symbol<'a>(left: &'a [Atom], clock: Option<&str>) -> Option<&'a Symbol> {
    let is_time = |atom: &Atom| atom.is_named(clock.unwrap_or("t"));
    let first_in =
        |atoms: &'a [Atom]| symbols_in(atoms).into_iter().find(|symbol| !["d", "t"].contains(&symbol.name().as_str()));
    left.iter().enumerate().find_map(|(at, atom)| {
        let after = &left[at + 1..];
        match &atom.kind {
            Kind::Fraction(above, below) if below.last().is_some_and(is_time) => {
                first_in(above).or_else(|| first_in(after))
            }
            Kind::Lowered(below) if below.last().is_some_and(is_time) => first_in(after),
            Kind::Symbol(symbol) => {
                let bracket = after.first().and_then(Atom::in_round_brackets).filter(|_| clock.is_some());
                let mut times = symbol.below.iter().chain(bracket.unwrap_or_default());
                (symbol.order > 0 || times.any(is_time)).then_some(symbol)
            }
            _ => None,
        }
    })
}

/// Whether a left side is a derivative in t, as `\dot{x}` and `\partial_t u` are. `u_t` may be a generation.
pub(super) fn is_rate(left: &[Atom]) -> bool {
    let is_partial = |atoms: &[Atom]| atoms.iter().any(|atom| atom.is_operator(Operator::Partial));
    let has_partial = is_partial(left)
        || matches!(left.first(), Some(Atom { kind: Kind::Fraction(_, below), .. }) if is_partial(below));
    matches!(Head::of(left), Head::Rate { .. })
        || symbols_in(left).iter().any(|symbol| symbol.order > 0)
        || (has_partial && changing_symbol(left, None).is_some())
}

/// The names that stand for a place in `list`: under a `\partial`, in `u_{xx}`, or beside the time in `u(x, t)`.
fn places_in(list: &[Atom], variables: &BTreeSet<String>, time: &str) -> Vec<Atom> {
    let is_usual = |atom: &&Atom| USUAL_PLACES.iter().any(|place| atom.is_named(place));
    let mut places = Vec::new();
    for (at, atom) in list.iter().enumerate() {
        let next = list.get(at + 1).map(|next| &next.kind);
        match (&atom.kind, next) {
            (Kind::Fraction(_, below), _)
                if below.first().is_some_and(|first| first.is_operator(Operator::Partial)) =>
            {
                places.extend(below.iter().filter(|part| part.name().is_some()).cloned());
            }
            (Kind::Operator(Operator::Partial), Some(Kind::Lowered(below))) => places.extend(below.clone()),
            (Kind::Symbol(symbol), _) if variables.contains(&symbol.stem) => {
                if let [.., first, second] = &symbol.below[..]
                    && first.name() == second.name()
                {
                    places.extend(Some(second).filter(is_usual).cloned());
                }
                if let Some(Kind::Group(Bracket::Round, inside)) = next
                    && let arguments = split_at_commas(inside)
                    && (arguments.len() == 2 || symbol.below.iter().any(|atom| atom.is_named(time)))
                {
                    // Any other letter there may be the variable of an integral, or an end.
                    places.extend(arguments.iter().filter(|one| is_only(one, USUAL_PLACES[0])).flatten().cloned());
                }
            }
            _ => {}
        }
    }
    let is_place = |name: String| name != time && !NORMALS.contains(&name.as_str()) && !variables.contains(&name);
    places.retain(|place| place.name().is_some_and(is_place));
    places
}

impl Space {
    /// `clock` is the letter that counts the generations, if there are any.
    pub fn of(sheet: &Sheet<'_>, clock: Option<&str>) -> Result<Option<Self>, Fault> {
        let stems = |symbols: Vec<&Symbol>| symbols.iter().map(|symbol| symbol.stem.clone()).collect::<BTreeSet<_>>();
        let variables = stems(sheet.left_sides().filter_map(|left| changing_symbol(left, clock)).collect());
        let defined = &stems(sheet.left_sides().filter_map(|left| left.first()?.symbol()).collect()) - &variables;
        let mut places = Vec::new();
        let mut has_operator = false;
        for clause in sheet.clauses() {
            each_list(clause, &mut |list| places.extend(places_in(list, &variables, clock.unwrap_or("t"))));
            let right = equation(clause).filter(|(left, ..)| changing_symbol(left, clock).is_some());
            each_list(right.map_or(&[], |(.., right)| right), &mut |list| {
                let acts = |operand: &Atom| {
                    matches!(operand.kind, Kind::Group(..))
                        || operand.symbol().is_some_and(|symbol| variables.contains(&symbol.stem))
                };
                has_operator |= list.iter().any(|atom| atom.is_operator(Operator::Nabla));
                has_operator |= list.windows(2).any(|pair| pair[0].is_named("Delta") && acts(&pair[1]));
            });
        }
        if let Some(second) = places.iter().find(|place| place.name() != places[0].name()) {
            return Err(Fault::at(second.span, "this is a second direction, and space has only one"));
        }
        let is_free = |letter: &&str| !variables.contains(*letter);
        let unnamed = USUAL_PLACES.into_iter().find(is_free).filter(|_| has_operator).map(str::to_owned);
        let place = places.first().and_then(Atom::name).or(unnamed);
        Ok(place.map(|place| Self { place, ends: None, is_ring: false, variables, defined }))
    }

    /// Takes out of `sheet` what says that an equation holds inside the region, and notes the ends.
    pub fn take_extent(&mut self, sheet: &mut Sheet<'_>) -> Result<(), Fault> {
        sheet.change_rows(|row| {
            // `\text{ in } \Omega` and `\text{ on } \partial\Omega` are clauses of their own.
            let pieces = row.clauses.iter().flat_map(|clause| clause.chunk_by(|_, next| !next.is_word(&["in", "on"])));
            row.clauses = pieces.map(Into::into).collect();
            let mut kept = Vec::new();
            for clause in &row.clauses {
                match self.ends_in(clause) {
                    Some(ends) => self.note_ends(ends, clause)?,
                    None if names_region(clause) && !names_boundary(clause) => {}
                    None => kept.push(clause.clone()),
                }
            }
            row.clauses = kept;
            Ok(())
        })
    }

    fn note_ends(&mut self, ends: [Vec<Atom>; 2], clause: &[Atom]) -> Result<(), Fault> {
        let shape = |ends: &[Vec<Atom>; 2]| ends.each_ref().map(|end| shape_of(end));
        if self.ends.as_ref().is_some_and(|known| shape(known) != shape(&ends)) {
            return Err(Fault::at(span_of(clause), format!("`{}` has another range elsewhere", self.place)));
        }
        self.is_ring |= clause.iter().any(|atom| atom.is_word(&[RING]));
        self.ends = Some(ends);
        Ok(())
    }

    /// The ends in `0 < x < L`, `x \in (0, L)`, `\Omega = [0, L]` or `(x, t) \in (0, L) \times (0, \infty)`.
    fn ends_in(&self, clause: &[Atom]) -> Option<[Vec<Atom>; 2]> {
        let clause = clause.split(|atom| atom.is_word(&[RING])).next()?;
        let is_less =
            |atom: &Atom| matches!(atom.relation(), Some(Relation::Compare(Binary::Less | Binary::LessOrEqual)));
        let ends = match clause.split(is_less).collect::<Vec<_>>()[..] {
            [left, middle, right] if is_only(middle, &self.place) => [left.to_vec(), right.to_vec()],
            _ => {
                let ([subject], sign, right) = at_relation(clause)? else {
                    return None;
                };
                let position = match (sign.relation()?, subject.in_round_brackets()) {
                    (Relation::In, Some(pair)) => {
                        split_at_commas(pair).iter().position(|one| is_only(one, &self.place))?
                    }
                    (Relation::In, None) if subject.is_named(&self.place) => 0,
                    (EQUALS, None) if subject.is_named(REGION) => 0,
                    _ => return None,
                };
                let interval = right.split(|atom| atom.is_sign("*")).nth(position)?.last()?;
                let Kind::Group(Bracket::Round | Bracket::Square | Bracket::Mixed, inside) = &interval.kind else {
                    return None;
                };
                split_at_commas(inside).try_into().ok()?
            }
        };
        let is_finite = |end: &Vec<Atom>| !end.is_empty() && !end.iter().any(|atom| matches!(atom.kind, Kind::Unknown));
        ends.iter().all(is_finite).then_some(ends)
    }

    /// Which end `place` is: 0 for the left, 1 for the right.
    pub fn end_at(&self, place: &[Atom]) -> Option<usize> {
        self.ends.as_ref()?.iter().position(|end| shape_of(end) == shape_of(place))
    }
}

/// A text that two formulas share if they print alike.
pub(super) fn shape_of(atoms: &[Atom]) -> String {
    let mut shape = String::new();
    each_list(atoms, &mut |list| {
        for atom in list {
            shape += &match &atom.kind {
                Kind::Symbol(symbol) => symbol.name(),
                Kind::Number(text) | Kind::Function(text) => text.clone(),
                Kind::Sign(sign) => sign.to_string(),
                _ => "#".to_owned(),
            };
            shape.push(' ');
        }
        shape.push(';');
    });
    shape
}

fn names_region(clause: &[Atom]) -> bool {
    let leads_in = |atom: &Atom| atom.is_word(&["in", "on"]) || atom.relation() == Some(Relation::In);
    clause.iter().any(leads_in) && clause.iter().any(|atom| atom.symbol().is_some_and(|symbol| symbol.stem == REGION))
}

/// Whether a clause is like `x \in \partial\Omega`.
pub(super) fn names_boundary(clause: &[Atom]) -> bool {
    names_region(clause) && is_boundary_of_region(clause)
}

/// Whether `\partial\Omega` stands among `atoms`.
pub(super) fn is_boundary_of_region(atoms: &[Atom]) -> bool {
    atoms.windows(2).any(|pair| pair[0].is_operator(Operator::Partial) && pair[1].is_named(REGION))
}
