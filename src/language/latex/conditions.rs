//! Comparisons, and formulas that have cases.

use super::atoms::{Atom, Kind, Relation, span_of, without_spaces};
use super::context::Context;
use super::formula::call;
use crate::base::{Fault, Span};
use crate::language::fragment::Fragment;
use crate::language::operators::{Binary, Unary};
use crate::language::syntax::{Term, TermKind};

const OTHERWISE: [&str; 3] = ["otherwise", "else", "elsewhere"];

/// One line of a formula with cases.
pub(super) struct Case {
    pub value: Term,
    /// `None` for "otherwise".
    pub condition: Option<Term>,
}

/// `terms` with `op` between them. There must be at least one.
pub(super) fn joined(op: Binary, terms: Vec<Term>, place: Span) -> Result<Term, Fault> {
    let mut terms = terms.into_iter();
    let first = terms.next().ok_or_else(|| Fault::at(place, "unfinished: a formula is missing here"))?;
    terms.try_fold(first, |all, next| Term::binary(op, all, next))
}

impl Context<'_> {
    /// The formula that all of `atoms` are. `place` is blamed if there are none.
    pub fn formula(&mut self, atoms: &[Atom], place: Span) -> Result<Term, Fault> {
        let mut options = Vec::new();
        for option in atoms.split(|atom| atom.is_word(&["or"])) {
            let parts = option.split(|atom| atom.is_word(&["and"])).map(|part| self.comparison(part, place));
            options.push(joined(Binary::And, parts.collect::<Result<_, _>>()?, place)?);
        }
        joined(Binary::Or, options, place)
    }

    pub fn condition(&mut self, atoms: &[Atom], place: Span) -> Result<Term, Fault> {
        self.within(|around| around.is_in_condition = true, |context| context.formula(atoms, place))
    }

    /// A sum, or a chain such as `0 < t \le \tau`, with `not` before it or without.
    fn comparison(&mut self, atoms: &[Atom], place: Span) -> Result<Term, Fault> {
        if let [not, rest @ ..] = atoms
            && not.is_word(&["not"])
            && !rest.first().is_some_and(|next| next.is_word(&["not"]))
        {
            return Term::new(TermKind::Unary(Unary::Not, Box::new(self.comparison(rest, not.span)?)), span_of(atoms));
        }
        let mut sides = atoms.split(|atom| atom.relation().is_some());
        let mut left = self.sum(sides.next().unwrap_or_default(), place)?;
        let mut links = Vec::new();
        for (sign, side) in atoms.iter().filter(|atom| atom.relation().is_some()).zip(sides) {
            let Some(Relation::Compare(op)) = sign.relation() else {
                return Err(self.cannot_translate(sign.span).hint(r"write a condition with <, \le, > or \ge"));
            };
            let right = self.sum(side, sign.span)?;
            links.push(Term::binary(op, left, right.clone())?);
            left = right;
        }
        if links.is_empty() { Ok(left) } else { joined(Binary::And, links, place) }
    }

    /// The formula of a `cases` environment, which stands at `span`.
    pub fn cases(&mut self, atoms: &[Atom], span: Span) -> Result<Term, Fault> {
        let mut cases = Vec::new();
        for row in atoms.split(|atom| matches!(atom.kind, Kind::RowEnd)) {
            if let Some(first) = row.iter().position(|atom| !atom.is_space()) {
                cases.push(self.case(&row[first..], span)?);
            }
        }
        self.choice(cases, span)
    }

    fn case(&mut self, row: &[Atom], place: Span) -> Result<Case, Fault> {
        let leads_in = |atom: &Atom| atom.is_sign(",;.") || atom.is_word(&["if", "for", "when"]);
        let ends_value = |atom: &Atom| leads_in(atom) || atom.is_word(&OTHERWISE) || matches!(atom.kind, Kind::Gap);
        let (value, rest) = row.split_at(row.iter().position(ends_value).unwrap_or(row.len()));
        let value = self.formula(&without_spaces(value), place)?;
        let rest = without_spaces(rest);
        let mut conditions = Vec::new();
        for part in rest.split(leads_in).filter(|part| !part.is_empty()) {
            if !matches!(part, [only] if only.is_word(&OTHERWISE)) {
                conditions.push(self.condition(part, place)?);
            }
        }
        let condition = if conditions.is_empty() { None } else { Some(joined(Binary::And, conditions, place)?) };
        Ok(Case { value, condition })
    }

    /// The value of the first case that holds, or else of the last.
    pub fn choice(&mut self, mut cases: Vec<Case>, span: Span) -> Result<Term, Fault> {
        let last = cases.pop().ok_or_else(|| Fault::at(span, "unfinished: this has no cases"))?;
        if let Some(condition) = &last.condition
            && !matches!(&cases[..], [Case { condition: Some(other), .. }] if is_opposite(condition, other))
        {
            let written = self.quote(condition.span);
            self.remark(format!("the last case, for `{written}`, is taken wherever no other holds"));
        }
        let mut choice = last.value;
        for Case { value, condition } in cases.into_iter().rev() {
            let condition =
                condition.ok_or_else(|| Fault::at(value.span, "this case has no condition, and is not the last"))?;
            choice = call("if", vec![condition, value, choice], span)?;
        }
        Ok(choice)
    }
}

/// Whether `last` holds wherever `other` does not. An `other` of `0 < t \le \tau` is taken to hold from the start.
fn is_opposite(last: &Term, other: &Term) -> bool {
    let text = |term: &Term| Fragment::of(term).text;
    match (&last.kind, &other.kind) {
        (_, TermKind::Binary(Binary::And, lower, upper)) => {
            ["0 < t", "0 <= t"].contains(&text(lower).as_str()) && is_opposite(last, upper)
        }
        (TermKind::Binary(op, a, b), TermKind::Binary(other_op, c, d)) => {
            let is_less = |op: &Binary| matches!(op, Binary::Less | Binary::LessOrEqual);
            let is_greater = |op: &Binary| matches!(op, Binary::Greater | Binary::GreaterOrEqual);
            let signs_differ = (is_less(op) && is_greater(other_op)) || (is_greater(op) && is_less(other_op));
            signs_differ && text(a) == text(c) && text(b) == text(d)
        }
        _ => false,
    }
}
