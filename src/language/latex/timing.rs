//! The times of a pulse: `t = (n + l - 1)\tau` is `every tau from l*tau`.

use super::atoms::{Atom, EQUALS, Kind, Relation, span_of, symbols_in};
use super::context::{Context, Local};
use super::sorting::Condition;
use crate::base::Fault;
use crate::language::fragment::{Fragment, number_text};
use crate::language::operators::{Binary, Unary};
use crate::language::precedence::Precedence;
use crate::language::syntax::{Term, TermKind};
use crate::language::vocabulary::NameKind;

/// The letters that count pulses, the likeliest first.
pub(super) const COUNTERS: [&str; 5] = ["n", "k", "m", "i", "j"];
/// A time that multiplies out to more terms is not translated.
const MOST_TERMS: usize = 32;

/// A product of a number, other factors, and the counter or not.
#[derive(Clone)]
struct Monomial {
    number: f64,
    /// Each with its `*` or `/`.
    factors: Vec<String>,
    has_counter: bool,
}

impl Monomial {
    fn sorted_factors(&self) -> Vec<&String> {
        let mut factors: Vec<&String> = self.factors.iter().collect();
        factors.sort();
        factors
    }
}

impl Context<'_> {
    /// The trigger of a pulse at `time`, in the model language. `conditions` may say how its counter runs.
    pub fn timed_trigger(&mut self, time: &[Atom], conditions: &[Condition<'_>]) -> Result<String, Fault> {
        const FORM: &str = r"write the times as t = nT, t = (n + l)T or t = 5";
        let span = span_of(time);
        let symbols = symbols_in(time);
        if symbols.iter().any(|symbol| COUNTERS.contains(&symbol.index.as_str()) || symbol.name() == "t") {
            return Err(Fault::at(span, format!("the times `{}` are not given", self.quote(span))).hint(FORM));
        }
        let names: Vec<String> = symbols.iter().map(|symbol| symbol.name()).collect();
        let Some(counter) = self.counter_among(&names, conditions) else {
            return Ok(format!("at {}", self.duration(time)?));
        };
        self.locals.push(Local { written: counter.clone(), name: counter.clone(), kind: NameKind::Argument });
        let term = self.sum(time, span)?;
        self.locals.pop();
        let terms = expanded(&term, &counter).ok_or_else(|| self.cannot_translate(span).hint(FORM))?;
        let others = names_besides(&term, &counter);
        self.notes.durations.extend(others);

        let (growing, fixed): (Vec<Monomial>, Vec<Monomial>) = terms.into_iter().partition(|term| term.has_counter);
        let count = self.counts(&counter, conditions)?;
        // Unless the text says otherwise, the first pulse is the first after t = 0.
        let is_after_start = !fixed.is_empty() && fixed.iter().all(|term| term.number > 0.0);
        let first_count = count.first.unwrap_or(if is_after_start { 0.0 } else { 1.0 });
        let at_count = |count: f64| {
            let grown = growing.iter().map(|term| Monomial { number: term.number * count, ..term.clone() });
            sum_text(fixed.iter().cloned().chain(grown))
        };
        let period = sum_text(growing.iter().cloned());
        let mut trigger = format!("every {period}");
        if at_count(first_count) != period {
            trigger += &format!(" from {}", at_count(first_count));
        }
        if let Some(last_count) = count.last {
            trigger += &format!(" to {}", at_count(last_count));
        }
        Ok(trigger)
    }

    /// The text of a formula that says when or how often.
    pub fn duration(&mut self, atoms: &[Atom]) -> Result<String, Fault> {
        let term = self.sum(atoms, span_of(atoms))?;
        self.note_durations(&term);
        Ok(Fragment::of(&term).text)
    }

    /// The one of a time's `names` that counts the pulses.
    fn counter_among(&self, names: &[String], conditions: &[Condition<'_>]) -> Option<String> {
        let mut declared = conditions.iter().filter_map(Condition::counter);
        let present = || COUNTERS.iter().filter(|letter| names.iter().any(|name| name == *letter));
        let unused = present().find(|letter| !self.notes.used_in_values.contains(**letter));
        // The n of nT may be the name of a parameter too.
        let likeliest = present().next().filter(|_| names.len() > 1);
        declared.find(|name| names.contains(name)).or_else(|| unused.or(likeliest).map(|letter| (*letter).to_owned()))
    }

    /// What `n = 0, 1, 2, \dots` or `n = 1, \dots, 5` says.
    fn counts(&self, counter: &str, conditions: &[Condition<'_>]) -> Result<Counts, Fault> {
        let listing = conditions.iter().find_map(|condition| match condition.about() {
            Some((name, EQUALS, first)) if name == counter => Some((condition, first)),
            _ => None,
        });
        let Some((condition, first)) = listing else {
            return Ok(Counts { first: None, last: None });
        };
        let refusal = || self.cannot_translate(condition.span()).hint(r"write n = 1, 2, \dots or n = 1, \dots, 5");
        let first = number_in(first).ok_or_else(refusal)?;
        for (count, item) in (1..).zip(condition.more).take_while(|(_, item)| number_in(item).is_some()) {
            if number_in(item) != Some(first + f64::from(count)) {
                return Err(refusal());
            }
        }
        match condition.more.last() {
            Some(last) if last.iter().any(|atom| atom.name().is_some()) => Err(refusal()),
            last => Ok(Counts { first: Some(first), last: last.and_then(|last| number_in(last)) }),
        }
    }
}

struct Counts {
    first: Option<f64>,
    last: Option<f64>,
}

impl Condition<'_> {
    /// The `n` of `n = 1, 2, \dots` or `n \in \mathbb{N}`.
    pub fn counter(&self) -> Option<String> {
        match self.about()? {
            (name, EQUALS, _) if name != "t" && !self.more.is_empty() => Some(name),
            (name, Relation::In, _) if COUNTERS.contains(&name.as_str()) => Some(name),
            _ => None,
        }
    }
}

fn number_in(atoms: &[Atom]) -> Option<f64> {
    if let [Atom { kind: Kind::Number(digits), .. }] = atoms { digits.parse().ok() } else { None }
}

/// The names in `term`, other than the counter.
fn names_besides(term: &Term, counter: &str) -> Vec<String> {
    let own = term.name().filter(|name| *name != counter).map(str::to_owned);
    own.into_iter().chain(term.kind.operands().flat_map(|operand| names_besides(operand, counter))).collect()
}

/// `term` multiplied out. `None` unless it is a straight line in `counter`.
fn expanded(term: &Term, counter: &str) -> Option<Vec<Monomial>> {
    let has_counter = |term: &Term| term.find(&|part| part.name() == Some(counter)).is_some();
    let plain = |number: f64| Monomial { number, factors: Vec::new(), has_counter: false };
    let factor = |sign: char, term: &Term| Monomial {
        factors: vec![format!("{sign}{}", Fragment::of(term).binding_like(Precedence::Power))],
        ..plain(1.0)
    };
    let terms = match &term.kind {
        TermKind::Number(value) => vec![plain(*value)],
        TermKind::Name(name) if name == counter => vec![Monomial { has_counter: true, ..plain(1.0) }],
        TermKind::Unary(Unary::Neg, a) => product(&expanded(a, counter)?, &[plain(-1.0)])?,
        TermKind::Binary(Binary::Add, a, b) => [expanded(a, counter)?, expanded(b, counter)?].concat(),
        TermKind::Binary(Binary::Sub, a, b) => {
            [expanded(a, counter)?, product(&expanded(b, counter)?, &[plain(-1.0)])?].concat()
        }
        TermKind::Binary(Binary::Mul, a, b) => product(&expanded(a, counter)?, &expanded(b, counter)?)?,
        TermKind::Binary(Binary::Div, a, b) if !has_counter(b) => product(&expanded(a, counter)?, &[factor('/', b)])?,
        _ if has_counter(term) => return None,
        _ => vec![factor('*', term)],
    };
    (terms.len() <= MOST_TERMS).then_some(terms)
}

fn product(left: &[Monomial], right: &[Monomial]) -> Option<Vec<Monomial>> {
    let mut terms = Vec::new();
    for a in left {
        for b in right {
            if a.has_counter && b.has_counter {
                return None;
            }
            let factors = [&a.factors[..], &b.factors].concat();
            terms.push(Monomial { number: a.number * b.number, factors, has_counter: a.has_counter || b.has_counter });
        }
    }
    Some(terms)
}

/// The sum of `terms`, without their counter, and with like terms gathered.
fn sum_text(terms: impl Iterator<Item = Monomial>) -> String {
    let mut gathered: Vec<Monomial> = Vec::new();
    for term in terms {
        match gathered.iter_mut().find(|other| other.sorted_factors() == term.sorted_factors()) {
            Some(other) => other.number += term.number,
            None => gathered.push(term),
        }
    }
    let mut text = String::new();
    for term in gathered.iter().filter(|term| term.number != 0.0) {
        text += match (text.is_empty(), term.number < 0.0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let product = number_text(term.number.abs()) + &term.factors.concat();
        text += product.strip_prefix("1*").unwrap_or(&product);
    }
    if text.is_empty() { "0".to_owned() } else { text }
}
