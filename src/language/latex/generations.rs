//! Generations. `N_{n+1} = r N_n` is rewritten to `N' = r N(t)`, whose prime stands for the next generation.

use std::collections::BTreeSet;

use super::atoms::{Atom, Kind, Relation, Symbol, each_list, is_only, mentions, span_of, split_at_commas, symbols_in};
use super::context::two_ways;
use super::sheet::{Sheet, equation};
use super::sorting::Condition;
use crate::base::{Fault, Span};
use crate::language::operators::Binary;

/// The letters that count generations, the likeliest first.
const CLOCKS: [&str; 4] = ["t", "n", "k", "m"];
/// What marks a variable's value in the next generation, where another equation reads that.
const NEXT: &str = "next";

/// How a system counts its generations.
pub(super) struct Clock {
    pub letter: &'static str,
    /// The left sides are so many generations on: 1 for `x_{n+1} =`, and 0 for `x_n =`.
    lead: i64,
}

/// The 1 of `n + 1`.
fn offset(time: &[Atom], letter: &str) -> Option<i64> {
    match time {
        [first] if first.is_named(letter) => Some(0),
        [first, sign, steps] if first.is_named(letter) && sign.is_sign("+") => steps.whole_number(),
        [first, sign, steps] if first.is_named(letter) && sign.is_sign("-") => Some(-steps.whole_number()?),
        _ => None,
    }
}

/// A subscript's part before the time, and the time: `i` and `t + 1` for `N_{i,t+1}`.
fn split_off_time<'a>(below: &'a [Atom], letter: &str) -> Option<(&'a [Atom], &'a [Atom])> {
    let (before, time) = below.split_at(below.iter().rposition(|atom| atom.is_named(letter))?);
    let is_time = time.get(1).is_none_or(|next| next.is_sign("+-")) && !time.iter().any(|atom| atom.is_sign(","));
    match before {
        [own @ .., comma] if comma.is_sign(",") => is_time.then_some((own, time)),
        [.., sign] if sign.is_sign("+-") => None,
        own => is_time.then_some((own, time)),
    }
}

/// The offset of the generation at which the name that `atoms` begin with is read.
fn offset_of_name(atoms: &[Atom], letter: &str) -> Option<i64> {
    let symbol = atoms.first()?.symbol().filter(|symbol| symbol.order == 0)?;
    let in_subscript = split_off_time(&symbol.below, letter).and_then(|(_, time)| offset(time, letter));
    let in_bracket =
        || split_at_commas(atoms.get(1)?.in_round_brackets()?).iter().find_map(|time| offset(time, letter));
    in_subscript.or_else(in_bracket)
}

impl Clock {
    /// The clock of a system that has no rates, if its left sides step on by one.
    pub fn of(sheet: &Sheet<'_>) -> Option<Self> {
        CLOCKS.into_iter().find_map(|letter| {
            let heads = sheet.left_sides().filter(|left| left.len() <= 2);
            let lead = heads.filter_map(|left| offset_of_name(left, letter)).max()?;
            // With t in a bracket, `x(t) = x(t - 1)` may be meant for every time between, and `u_t = u(t - 1)` is a rate.
            let length = if letter == "t" { 1 } else { 2 };
            let mut looks_back = false;
            for clause in sheet.clauses() {
                each_list(clause, &mut |list| {
                    let name_at = |at: usize| &list[at..list.len().min(at + length)];
                    looks_back |=
                        (0..list.len()).any(|at| offset_of_name(name_at(at), letter).is_some_and(|own| own < 0));
                });
            }
            (lead > 0 || (lead == 0 && looks_back)).then_some(Self { letter, lead })
        })
    }

    pub fn rewrite(&self, sheet: &mut Sheet<'_>) -> Result<(), Fault> {
        self.refuse_second_time(sheet)?;
        sheet.change_rows(|row| {
            row.take_statements(|statement| self.only_counts(statement));
            Ok(())
        })?;
        let symbols = sheet.clauses().flat_map(|clause| symbols_in(clause));
        let untimed: BTreeSet<String> =
            symbols.filter(|symbol| split_off_time(&symbol.below, self.letter).is_none()).map(Symbol::name).collect();
        let stepping = sheet.left_sides().filter(|left| offset_of_name(left, self.letter) == Some(self.lead));
        let stems: BTreeSet<String> = stepping.filter_map(|left| Some(left[0].symbol()?.stem.clone())).collect();
        let namesakes =
            untimed.into_iter().filter(|name| !stems.contains(name.split('_').next().unwrap_or(name))).collect();
        sheet.rewrite_clauses(|clause| Ok(self.with_times(clause, &namesakes)))?;

        let variables: BTreeSet<String> = sheet.left_sides().filter_map(stepping_symbol).map(Symbol::name).collect();
        rewrite_steps(sheet, &variables)?;
        rewrite_starts(sheet, &variables)?;
        if self.letter != "t" {
            sheet.remarks.push(format!("the generation `{}` is called t here", self.letter));
        }
        Ok(())
    }

    fn refuse_second_time(&self, sheet: &Sheet<'_>) -> Result<(), Fault> {
        let second = sheet.clauses().find(|clause| self.letter != "t" && mentions(clause, "t"));
        match second {
            Some(clause) => {
                let hint = format!("count the generations by t or by {}, and not by both", self.letter);
                Err(two_ways(sheet.text, span_of(clause), &hint))
            }
            None => Ok(()),
        }
    }

    /// Whether a statement is like `n = 0, 1, \dots` or `n \in \mathbb{N}`.
    fn only_counts(&self, statement: Condition<'_>) -> bool {
        let goes_on = statement.more.last().is_some_and(|last| last.iter().all(Atom::is_dots));
        statement
            .about()
            .is_some_and(|(name, relation, _)| name == self.letter && (goes_on || relation == Relation::In))
    }

    /// `atoms` with each time in a bracket, and counted by a t whose next value the left sides give.
    /// A coefficient keeps a subscript t where `namesakes` has its name without one.
    fn with_times(&self, atoms: &[Atom], namesakes: &BTreeSet<String>) -> Vec<Atom> {
        if let Some(offset) = offset(atoms, self.letter) {
            return time_at(offset + 1 - self.lead, span_of(atoms));
        }
        let mut rewritten = Vec::new();
        for (place, mut atom) in atoms.iter().cloned().enumerate() {
            let span = atom.span;
            if atom.is_named(self.letter) {
                let time = time_at(1 - self.lead, span);
                let needs_no_bracket =
                    self.lead == 1 || (place == 0 && atoms.get(1).is_some_and(|next| next.is_sign("+-")));
                rewritten.extend(if needs_no_bracket { time } else { vec![Atom::bracketing(time, span)] });
                continue;
            }
            for list in atom.lists_mut() {
                *list = self.with_times(list, namesakes);
            }
            let mut bracket = None;
            if let Kind::Symbol(symbol) = &mut atom.kind
                && let Some((own, time)) = split_off_time(&symbol.below, self.letter)
            {
                bracket = Some(Atom::bracketing(self.with_times(time, namesakes), span));
                symbol.set_subscript(own.to_vec());
                if namesakes.contains(&symbol.name()) {
                    symbol.marks.push("t");
                }
            }
            rewritten.push(atom);
            rewritten.extend(bracket);
        }
        rewritten
    }
}

fn time_at(offset: i64, span: Span) -> Vec<Atom> {
    let t = Atom::of_name("t", span);
    match offset {
        0 => vec![t],
        _ => vec![t, Atom::of_sign(if offset < 0 { '-' } else { '+' }, span), Atom::of_number(offset.abs(), span)],
    }
}

/// The `x` of `x(t + 1)`.
fn stepping_symbol(atoms: &[Atom]) -> Option<&Symbol> {
    match atoms {
        [name, bracket] if offset(bracket.in_round_brackets()?, "t") == Some(1) => name.symbol(),
        _ => None,
    }
}

/// Gives each left side its prime. A next value that a formula reads becomes a quantity.
fn rewrite_steps(sheet: &mut Sheet<'_>, variables: &BTreeSet<String>) -> Result<(), Fault> {
    let mut read_ahead = BTreeSet::new();
    sheet.rewrite_clauses(|clause| {
        let Some((left, sign, right)) = equation(clause) else {
            return Ok(clause.to_vec());
        };
        let mut right = right.to_vec();
        name_next_values(&mut right, variables, &mut read_ahead);
        Ok([left, std::slice::from_ref(sign), &right].concat())
    })?;
    let mut quantities = Vec::new();
    sheet.rewrite_clauses(|clause| {
        let step = equation(clause).and_then(|(left, sign, right)| Some((stepping_symbol(left)?, left, sign, right)));
        let Some((symbol, left, sign, right)) = step else {
            return Ok(clause.to_vec());
        };
        let at_left = |symbol: Symbol| Atom { kind: Kind::Symbol(symbol), span: span_of(left) };
        let head = [at_left(Symbol { order: 1, ..symbol.clone() }), sign.clone()];
        if !read_ahead.contains(&symbol.name()) {
            return Ok([&head, right].concat());
        }
        let next = at_left(Symbol { marks: [&symbol.marks[..], &[NEXT]].concat(), ..symbol.clone() });
        quantities.push([&[next.clone(), sign.clone()], right].concat());
        Ok([&head[..], &[next]].concat())
    })?;
    quantities.into_iter().for_each(|quantity| sheet.add_row(quantity));
    Ok(())
}

/// Writes `x_next` for each `x(t + 1)`, and adds `x` to `found`.
fn name_next_values(atoms: &mut [Atom], variables: &BTreeSet<String>, found: &mut BTreeSet<String>) {
    for place in (0..atoms.len()).rev() {
        let name = atoms.get(place..place + 2).and_then(stepping_symbol).map(Symbol::name);
        if let Some(name) = name.filter(|name| variables.contains(name))
            && let Kind::Symbol(symbol) = &mut atoms[place].kind
        {
            symbol.marks.push(NEXT);
            atoms[place + 1] = Atom::bracketing(time_at(0, atoms[place].span), atoms[place].span);
            found.insert(name);
        }
        for list in atoms[place].lists_mut() {
            name_next_values(list, variables, found);
        }
    }
}

/// `x(0)` for an `x_0`, if `x` is one of the `variables`.
fn as_start(atom: &Atom, variables: &BTreeSet<String>) -> Option<[Atom; 2]> {
    let mut symbol = atom.symbol()?.clone();
    let own = match &symbol.below[..] {
        [own @ .., comma, zero] if comma.is_sign(",") && zero.is_zero() => own.to_vec(),
        [own @ .., zero] if zero.is_zero() => own.to_vec(),
        _ => return None,
    };
    symbol.set_subscript(own);
    let zero = Atom::bracketing(vec![Atom::of_number(0, atom.span)], atom.span);
    variables.contains(&symbol.name()).then_some([Atom { kind: Kind::Symbol(symbol), span: atom.span }, zero])
}

/// `x_0 = 2` is a start. Where a formula reads `x_0` too, that stays a slider, and the start reads it.
fn rewrite_starts(sheet: &mut Sheet<'_>, variables: &BTreeSet<String>) -> Result<(), Fault> {
    let right_sides = sheet.clauses().filter_map(|clause| Some(equation(clause)?.2));
    let read: BTreeSet<String> = right_sides.flat_map(symbols_in).map(Symbol::name).collect();
    let is_given = |name: &String| {
        sheet
            .clauses()
            .filter_map(|clause| equation(clause))
            .any(|(left, _, right)| left.len() == 2 && is_only(right, name))
    };
    let given: BTreeSet<String> = read.iter().filter(|name| name.ends_with('0') && is_given(name)).cloned().collect();
    let mut starts = Vec::new();
    sheet.rewrite_clauses(|clause| {
        let start = equation(clause).filter(|(left, ..)| left.len() == 1).and_then(|_| as_start(&clause[0], variables));
        match (start, clause[0].name()) {
            (Some(start), Some(name)) if read.contains(&name) => {
                if !given.contains(&name) {
                    starts.push(
                        [&start[..], &[Atom::of_comparison(Binary::Equal, clause[0].span), clause[0].clone()]].concat(),
                    );
                }
                Ok(clause.to_vec())
            }
            (Some(start), _) => Ok([&start, &clause[1..]].concat()),
            (None, _) => Ok(clause.to_vec()),
        }
    })?;
    starts.into_iter().for_each(|start| sheet.add_row(start));
    Ok(())
}
