//! The rates of a system. A variable may have several, each for its own stretch of time or of the state.

use std::collections::BTreeSet;

use super::atoms::{Atom, EQUALS, Kind, Relation};
use super::conditions::{Case, joined};
use super::context::Context;
use super::sorting::{Change, Condition, Dynamic, Group, RightSide, System};
use crate::base::Fault;
use crate::language::fragment::Fragment;
use crate::language::operators::Binary;
use crate::language::syntax::{Term, TermKind};

impl Condition<'_> {
    /// Whether it says only what holds of any run: `t > 0`, or the `t \ne nT` between pulses.
    pub fn goes_without_saying(&self) -> bool {
        match self.about() {
            Some((name, Relation::Compare(Binary::Unequal), _)) => name == "t",
            Some((name, Relation::Compare(Binary::Greater | Binary::GreaterOrEqual), [zero])) => {
                name == "t" && zero.is_zero()
            }
            _ => false,
        }
    }

    /// Whether it can choose between two rates.
    fn is_a_switch(&self) -> bool {
        let is_inequality = |atom: &Atom| matches!(atom.kind, Kind::Relation(relation) if relation != EQUALS);
        let is_about_index = matches!(self.about(), Some((name, Relation::In, _)) if name != "t");
        self.more.is_empty() && !self.goes_without_saying() && !is_about_index && self.atoms.iter().any(is_inequality)
    }
}

impl Context<'_> {
    /// Each variable with its line, in the order written. Adds where each condition that is used begins to `used`.
    pub fn rate_lines(
        &mut self,
        system: &System<'_>,
        used: &mut BTreeSet<usize>,
    ) -> Result<Vec<(String, String)>, Fault> {
        let all = || system.rates.iter().flat_map(|group| group.members.iter().map(move |rate| (group, rate)));
        let change = if self.meanings.has_generations { "(t+1)" } else { "'" };
        let mut seen = BTreeSet::new();
        let mut lines = Vec::new();
        for (_, first) in all().filter(|(_, rate)| seen.insert(&rate.variable)) {
            let own: Vec<_> = all().filter(|(_, rate)| rate.variable == first.variable).collect();
            let formula = if own.len() == 1 { self.rate(first)? } else { self.switching_rate(&own, used)? };
            lines.push((
                first.variable.clone(),
                format!("{}{change} = {}", first.variable, Fragment::of(&formula).text),
            ));
        }
        Ok(lines)
    }

    /// The formula of a right side, which may not go on to a further relation.
    pub fn right_side(&mut self, right: RightSide<'_>) -> Result<Term, Fault> {
        match right.atoms.iter().find(|atom| atom.relation().is_some()) {
            Some(second) => {
                Err(self.cannot_translate(second.span).hint("an equation has one =; put a comma before a condition"))
            }
            None => self.formula(right.atoms, right.sign),
        }
    }

    fn rate(&mut self, rate: &Dynamic<'_>) -> Result<Term, Fault> {
        let formula = self.right_side(rate.right)?;
        let factor = match rate.change {
            Change::Rate { factor: [factor @ .., dot] } if dot.is_sign("*") => factor,
            Change::Rate { factor: factor @ [_, ..] } => factor,
            Change::Rate { factor: [] } | Change::Jump { .. } => return Ok(formula),
        };
        match self.sum(factor, rate.left)? {
            // To divide by 1/N would leave no rate at N = 0.
            Term { kind: TermKind::Binary(Binary::Div, one, below), .. } if one.kind == TermKind::Number(1.0) => {
                Term::binary(Binary::Mul, *below, formula)
            }
            factor => Term::binary(Binary::Div, formula, factor),
        }
    }

    fn switching_rate(
        &mut self,
        rates: &[(&Group<'_>, &Dynamic<'_>)],
        used: &mut BTreeSet<usize>,
    ) -> Result<Term, Fault> {
        let mut cases = Vec::new();
        for (group, rate) in rates {
            let mut switches: Vec<_> = rate.conditions.iter().filter(|condition| condition.is_a_switch()).collect();
            if switches.is_empty() {
                switches = group.conditions().filter(|condition| condition.is_a_switch()).collect();
            }
            if switches.is_empty() {
                let second = rates[1].1.left;
                return Err(Fault::at(
                    second,
                    format!("`{}` has a second rate, and no condition says when each holds", rate.variable),
                )
                .hint("keep one system only"));
            }
            let mut conditions = Vec::new();
            for switch in switches {
                used.insert(switch.span().start);
                conditions.push(self.condition(switch.atoms, rate.left)?);
            }
            cases.push(Case { value: self.rate(rate)?, condition: Some(joined(Binary::And, conditions, rate.left)?) });
        }
        self.choice(cases, rates[0].1.left)
    }
}
