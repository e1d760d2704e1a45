//! What holds at the ends of space: `u(0, t) = u(L, t) = 0`, or a slope of 0 at `x = 0, L`.

use super::atoms::{Atom, EQUALS, Kind, at_relation, is_only, span_of, split_at_commas};
use super::context::cannot_translate;
use super::derivatives::GRADIENT;
use super::rows::Row;
use super::sheet::{Sheet, equation, sides};
use super::sorting::statements;
use super::space::{NORMALS, Space, is_boundary_of_region, names_boundary, shape_of};
use crate::base::{Fault, Span};
use crate::language::syntax::End;

/// A variable that is held at a value at one end, or at both.
pub(super) struct Boundary {
    pub variable: String,
    pub value: Vec<Atom>,
    pub end: Option<End>,
}

/// A variable or its slope at some places.
#[derive(Clone)]
struct Edge {
    variable: Atom,
    is_slope: bool,
    /// Empty for both ends.
    places: Vec<Vec<Atom>>,
}

/// Edges that are equal, and what they come to.
struct EdgeEquation {
    edges: Vec<Edge>,
    value: Option<Vec<Atom>>,
    span: Span,
}

pub(super) struct Boundaries {
    pub held: Vec<Boundary>,
    /// The text says something of the ends.
    pub are_given: bool,
}

/// Takes the conditions at the ends out of `sheet`. They may tell where those are, or that they are joined.
pub(super) fn take_boundaries(sheet: &mut Sheet<'_>, space: &mut Space) -> Result<Boundaries, Fault> {
    let mut equations = Vec::new();
    sheet.change_rows(|row| {
        equations.extend(take_edge_equations(row, space));
        Ok(())
    })?;
    if space.ends.is_none() {
        space.ends = ends_among(&equations);
    }
    let mut boundaries = Boundaries { held: Vec::new(), are_given: !equations.is_empty() || space.is_ring };
    for EdgeEquation { edges, value, span } in equations {
        let refusal = |hint: &str| cannot_translate(sheet.text, span).hint(hint);
        let mut ends = Vec::new();
        for edge in &edges {
            let own: Option<Vec<usize>> = edge.places.iter().map(|place| space.end_at(place)).collect();
            ends.push(own.ok_or_else(|| refusal("a boundary lies at an end of space; give both, as in 0 < x < L"))?);
        }
        let Some(value) = value else {
            let is_alike =
                |edge: &Edge| edge.variable.name() == edges[0].variable.name() && edge.is_slope == edges[0].is_slope;
            if !edges.iter().all(is_alike) || !matches!(ends.concat()[..], [0, 1] | [1, 0]) {
                return Err(refusal("at the ends, a variable has a value, or no slope, or they are joined"));
            }
            space.is_ring |= !edges[0].is_slope;
            continue;
        };
        for (edge, ends) in edges.iter().zip(ends) {
            if edge.is_slope && !matches!(&value[..], [zero] if zero.is_zero()) {
                return Err(refusal("at an end, a variable has a value or a slope of 0"));
            }
            if !edge.is_slope {
                boundaries.hold(edge.variable.name().unwrap_or_default(), &value, &ends);
            }
        }
    }
    Ok(boundaries)
}

impl Boundaries {
    fn hold(&mut self, variable: String, value: &[Atom], ends: &[usize]) {
        let end = if let [only] = ends { Some(End::BOTH[*only]) } else { None };
        let is_other_end = |known: &&mut Boundary| {
            known.variable == variable
                && known.end.zip(end).is_some_and(|(a, b)| a != b)
                && shape_of(&known.value) == shape_of(value)
        };
        match self.held.iter_mut().find(is_other_end) {
            Some(known) => known.end = None,
            None => self.held.push(Boundary { variable, value: value.to_vec(), end }),
        }
    }
}

/// The two places that the conditions name, if one is 0 or a negative.
fn ends_among(equations: &[EdgeEquation]) -> Option<[Vec<Atom>; 2]> {
    let mut places = equations.iter().flat_map(|equation| &equation.edges).flat_map(|edge| &edge.places);
    let first = places.next()?;
    let mut ends = [first.clone(), places.find(|other| shape_of(other) != shape_of(first))?.clone()];
    let rank = |end: &Vec<Atom>| {
        (!end.first().is_some_and(|sign| sign.is_sign("-")), !matches!(&end[..], [zero] if zero.is_zero()))
    };
    ends.sort_by_key(rank);
    Some(ends)
}

fn take_edge_equations(row: &mut Row, space: &Space) -> Vec<EdgeEquation> {
    let places_of = |clauses| {
        let listed = statements(clauses)
            .into_iter()
            .find(|statement| matches!(statement.about(), Some((name, EQUALS, _)) if name == space.place));
        let listed = listed.map(|list| {
            [list.atoms[2..].to_vec()].into_iter().chain(list.more.iter().map(|item| item.to_vec())).collect()
        });
        listed.or_else(|| clauses.iter().any(|clause| names_boundary(clause)).then(Vec::new))
    };
    let places: Option<Vec<Vec<Atom>>> = places_of(&row.clauses[..]);
    let mut equations = Vec::new();
    let mut kept = Vec::new();
    for clause in &row.clauses {
        match edge_equation(clause, places.as_deref(), space) {
            Some(equation) => equations.push(equation),
            None => kept.push(clause.clone()),
        }
    }
    if !equations.is_empty() {
        kept.retain(|clause| !names_boundary(clause));
        row.clauses = kept;
        row.take_statements(|statement| matches!(statement.about(), Some((name, EQUALS, _)) if name == space.place));
    }
    equations
}

/// `places` are those that the clause's row names.
fn edge_equation(clause: &[Atom], places: Option<&[Vec<Atom>]>, space: &Space) -> Option<EdgeEquation> {
    equation(clause)?;
    let sides = sides(clause);
    let (mut edges, mut values) = (Vec::new(), Vec::new());
    for side in sides {
        match edge(side, places, space) {
            Some(edge) => edges.push(edge),
            None => values.push(side.to_vec()),
        }
    }
    let is_rate = |value: &Vec<Atom>| value.first().and_then(Atom::symbol).is_some_and(|symbol| symbol.order > 0);
    (!edges.is_empty() && values.len() <= 1 && !values.iter().any(is_rate)).then(|| EdgeEquation {
        edges,
        value: values.pop(),
        span: span_of(clause),
    })
}

fn edge(side: &[Atom], places_of_row: Option<&[Vec<Atom>]>, space: &Space) -> Option<Edge> {
    let (side, places_at_bar) = match side {
        [before @ .., bar, Atom { kind: Kind::Lowered(below), .. }] if bar.is_sign("|") => {
            (before, Some(places_under_bar(below, space)?))
        }
        _ => (side, None),
    };
    let is_normal =
        |atom: &Atom| atom.is_sign("*") || atom.symbol().is_some_and(|symbol| NORMALS.contains(&symbol.stem.as_str()));
    let (named, is_slope) = match side {
        [Atom { kind: Kind::Function(name), .. }, bracket, rest @ ..]
            if name == GRADIENT && rest.iter().all(is_normal) =>
        {
            (bracket.in_round_brackets()?, true)
        }
        _ => (side, false),
    };
    let (variable, after) = named.split_first()?;
    variable.symbol().filter(|symbol| symbol.order == 0 && space.variables.contains(&symbol.stem))?;
    let places = match after {
        [] => places_at_bar.or(places_of_row.map(<[_]>::to_vec))?,
        [time] if time.is_of_time() => places_at_bar.or(places_of_row.map(<[_]>::to_vec))?,
        [bracket] => match &split_at_commas(bracket.in_round_brackets()?)[..] {
            [place, time] | [time, place] if is_only(time, "t") => vec![place.clone()],
            _ => return None,
        },
        _ => return None,
    };
    Some(Edge { variable: variable.clone(), is_slope, places })
}

/// The places in `|_{x = 0, L}`, and none for `|_{\partial\Omega}`.
fn places_under_bar(below: &[Atom], space: &Space) -> Option<Vec<Vec<Atom>>> {
    match at_relation(below) {
        Some((name, sign, places)) if is_only(name, &space.place) && sign.relation() == Some(EQUALS) => {
            Some(split_at_commas(places))
        }
        Some(_) | None => is_boundary_of_region(below).then(Vec::new),
    }
}
