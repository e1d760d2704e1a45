//! A model's indices, their values, and the names of members.

use std::collections::BTreeMap;

use crate::base::numbers::brief;
use crate::base::{Fault, Span};
use crate::language::operators::{Binary, Unary, select};
use crate::language::syntax::{Name, Statement, Term, TermKind};

/// The function that adds over an index.
pub(crate) const SUM: &str = "sum";
/// The most members that one line may stand for.
const MOST_MEMBERS: usize = 50_000;
/// No end of an index lies further from 0.
const FARTHEST_END: f64 = 1e9;

/// Each index that has a value at some place in a model. A later entry hides an earlier one.
pub(super) type Binding<'a> = Vec<(&'a str, i64)>;

#[derive(Clone, Copy, Debug)]
pub(super) struct IndexRange {
    pub first: i64,
    pub last: i64,
    pub is_ring: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Indices {
    ranges: BTreeMap<String, IndexRange>,
    /// The quantities that are plain numbers, such as the `n` of `1..n`.
    numbers: BTreeMap<String, f64>,
}

/// The name and the indices of a member: `a` and `1,2` for `a[1,2]`.
pub(crate) fn split_member(name: &str) -> Option<(&str, &str)> {
    name.strip_suffix(']')?.split_once('[')
}

pub(super) fn member_text(name: &str, places: &[i64]) -> String {
    if places.is_empty() {
        return name.to_owned();
    }
    let places: Vec<String> = places.iter().map(i64::to_string).collect();
    format!("{name}[{}]", places.join(","))
}

impl IndexRange {
    pub fn count(self) -> usize {
        (self.last - self.first + 1) as usize
    }
}

impl Indices {
    pub(super) fn of(statements: &[Statement]) -> Result<Self, Fault> {
        let mut indices = Self::default();
        indices.gather_numbers(statements);
        for statement in statements {
            if let Statement::Index { names, range, is_ring } = statement {
                indices.declare(names, range, *is_ring)?;
            }
        }
        let mut defined = statements.iter().filter_map(Statement::defined_name);
        match defined.find(|name| indices.ranges.contains_key(&name.text)) {
            Some(name) => Err(Fault::at(name.span, format!("`{}` is an index, and cannot be defined", name.text))),
            None => Ok(indices),
        }
    }

    /// A second round finds the numbers that read one of a later line.
    fn gather_numbers(&mut self, statements: &[Statement]) {
        for statement in statements.iter().chain(statements) {
            if let Statement::Quantity { name, formula } = statement
                && name.indices.is_empty()
                && let Some(value) = self.value(formula, &Binding::new())
            {
                self.numbers.insert(name.text.clone(), value);
            }
        }
    }

    fn declare(&mut self, names: &[Name], [first, last]: &[Term; 2], is_ring: bool) -> Result<(), Fault> {
        let unbound = Binding::new();
        let range = IndexRange { first: self.whole(first, &unbound)?, last: self.whole(last, &unbound)?, is_ring };
        if range.last < range.first {
            return Err(Fault::at(first.span.to(last.span), "an index runs from low to high"));
        }
        for name in names {
            if matches!(name.text.as_str(), "t" | "pi" | "π") {
                return Err(Fault::at(name.span, format!("`{}` is built in, and cannot be an index", name.text)));
            }
            if self.ranges.insert(name.text.clone(), range).is_some() {
                return Err(Fault::at(name.span, format!("`{}` is defined twice", name.text)));
            }
        }
        Ok(())
    }

    pub fn has(&self, name: &str) -> bool {
        self.ranges.contains_key(name)
    }

    pub(super) fn range(&self, name: &str) -> Option<IndexRange> {
        self.ranges.get(name).copied()
    }

    /// The value of `term`, if it reads nothing but numbers and the indices of `binding`.
    pub(super) fn value(&self, term: &Term, binding: &Binding<'_>) -> Option<f64> {
        let value = |part: &Term| self.value(part, binding);
        match &term.kind {
            TermKind::Number(number) => Some(*number),
            TermKind::Name(name) => match binding.iter().rfind(|(index, _)| index == name) {
                Some((_, place)) => Some(*place as f64),
                None => self.numbers.get(name).copied(),
            },
            TermKind::Unary(op, a) => Some(op.apply(value(a)?)),
            TermKind::Binary(op, a, b) => Some(op.apply(value(a)?, value(b)?)),
            TermKind::Call(name, arguments) => match &arguments[..] {
                [a] => Some(Unary::FUNCTIONS.iter().find(|(known, _)| *known == name.text)?.1.apply(value(a)?)),
                [a, b] => {
                    let (_, op) = Binary::FUNCTIONS.iter().find(|(known, _)| *known == name.text)?;
                    Some(op.apply(value(a)?, value(b)?))
                }
                [test, yes, no] if name.text == "if" => Some(select(value(test)?, value(yes)?, value(no)?)),
                _ => None,
            },
            TermKind::Member(_) | TermKind::List(_) | TermKind::Without(_) => None,
        }
    }

    fn whole(&self, term: &Term, binding: &Binding<'_>) -> Result<i64, Fault> {
        match self.value(term, binding) {
            Some(value) if value.fract() == 0.0 && value.abs() <= FARTHEST_END => Ok(value as i64),
            Some(value) => Err(Fault::at(term.span, format!("an index is a whole number, not {}", brief(value, 6)))),
            None => Err(match self.unbound_in([term], binding).first() {
                Some(index) => unbound(index, term),
                None => Fault::at(term.span, "an index may read only numbers and indices, and no slider or variable")
                    .hint("declare an index as in `index i = 1..n`, and give its end as in n = 5"),
            }),
        }
    }

    /// The value of each index of `name`. One that reads the index of a ring wraps round it.
    pub(super) fn places(&self, name: &Name, binding: &Binding<'_>) -> Result<Vec<i64>, Fault> {
        let place_of = |term: &Term| {
            let place = self.whole(term, binding)?;
            let ring_of = |part: &Term| self.range(part.name()?).filter(|range| range.is_ring);
            Ok(match term.find(&|part| ring_of(part).is_some()).and_then(ring_of) {
                Some(ring) => ring.first + (place - ring.first).rem_euclid(ring.count() as i64),
                None => place,
            })
        };
        name.indices.iter().map(place_of).collect()
    }

    /// The one member, or the plain name, that `name` stands for. `None` if it stands for several.
    pub fn sole_member(&self, name: &Name) -> Option<String> {
        Some(member_text(&name.text, &self.places(name, &Binding::new()).ok()?))
    }

    /// The indices in `terms` that `binding` gives no value, each once. A sum binds its own.
    pub(super) fn unbound_in<'t>(
        &self,
        terms: impl IntoIterator<Item = &'t Term>,
        binding: &Binding<'_>,
    ) -> Vec<&'t str> {
        let mut found = Vec::new();
        for term in terms {
            let mut inner = self.unbound_in(term.kind.operands().collect::<Vec<_>>(), binding);
            match &term.kind {
                TermKind::Name(name) if self.has(name) && binding.iter().all(|(index, _)| index != name) => {
                    inner.push(name)
                }
                TermKind::Call(name, arguments) if name.text == SUM => {
                    inner.retain(|index| arguments.iter().skip(1).all(|summed| summed.name() != Some(index)))
                }
                _ => {}
            }
            for index in inner {
                if !found.contains(&index) {
                    found.push(index);
                }
            }
        }
        found
    }

    /// `binding`, extended in every way by values of the `free` indices. The last runs fastest.
    pub(super) fn bindings<'a>(
        &self,
        free: &[&'a str],
        binding: &Binding<'a>,
        at: Span,
    ) -> Result<Vec<Binding<'a>>, Fault> {
        let mut all = vec![binding.clone()];
        for (index, range) in free.iter().filter_map(|index| Some((*index, self.range(index)?))) {
            if all.len().saturating_mul(range.count()) > MOST_MEMBERS {
                return Err(Fault::at(at, format!("this stands for more than {MOST_MEMBERS} members")));
            }
            let extended = |outer: Binding<'a>| {
                (range.first..=range.last).map(move |place| [&outer[..], &[(index, place)]].concat())
            };
            all = all.into_iter().flat_map(extended).collect();
        }
        Ok(all)
    }
}

/// The fault for an index in `term` that has no value there.
pub(super) fn unbound(index: &str, term: &Term) -> Fault {
    Fault::at(term.span, format!("the index `{index}` has no value here"))
        .hint(format!("put it on the left too, as in x[{index}] = ..., or add over it, as in sum(x[{index}], {index})"))
}
