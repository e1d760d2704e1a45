//! The pulses of a system: which jumps come together, and when.

use std::collections::BTreeSet;

use super::atoms::{Atom, EQUALS, Relation, at_relation, span_of};
use super::context::Context;
use super::sorting::{Change, Condition, Dynamic, Group, System};
use crate::base::Fault;
use crate::language::fragment::Fragment;
use crate::language::operators::Binary;
use crate::language::syntax::TermKind;

/// What sets off a jump.
#[derive(Clone)]
struct Moment<'a> {
    /// `t` for a time, and a variable for a level.
    of: String,
    value: Condition<'a>,
    /// Where the clause that says so begins.
    place: usize,
}

impl Context<'_> {
    /// A line for each pulse. Adds where each condition that is used begins to `used`.
    pub fn pulse_lines(&mut self, system: &System<'_>, used: &mut BTreeSet<usize>) -> Result<Vec<String>, Fault> {
        let mut lines = Vec::new();
        for group in &system.jumps {
            // Jumps that come at one moment all read the values from before it, so they are one pulse.
            let mut pulses: Vec<(String, Vec<String>)> = Vec::new();
            for jump in &group.members {
                let moment = self.moment_of(jump, group, system)?;
                used.insert(moment.place);
                let trigger = self.trigger(&moment, system, used)?;
                self.pulse_time = Some(self.squeezed(moment.value.atoms));
                let assignment = self.assignment(jump)?;
                self.pulse_time = None;
                match pulses.iter_mut().find(|(other, _)| *other == trigger) {
                    Some((_, assignments)) => assignments.extend(assignment),
                    None => pulses.push((trigger, assignment.into_iter().collect())),
                }
            }
            pulses.retain(|(_, assignments)| !assignments.is_empty());
            lines.extend(pulses.iter().map(|(trigger, assignments)| format!("{trigger}: {}", assignments.join(", "))));
        }
        for pulse in &system.worded_pulses {
            lines.push(self.worded_pulse(pulse)?);
        }
        Ok(lines)
    }

    /// `None` for a jump by 0.
    fn assignment(&mut self, jump: &Dynamic<'_>) -> Result<Option<String>, Fault> {
        let x = &jump.variable;
        let formula = self.right_side(jump.right)?;
        let text = Fragment::of(&formula).text;
        Ok(match jump.change {
            Change::Jump { is_difference: true, .. } if formula.kind == TermKind::Number(0.0) => None,
            Change::Jump { is_difference: true, .. } => Some(format!("{x} += {text}")),
            Change::Jump { is_difference: false, .. } | Change::Rate { .. } => Some(format!("{x} = {text}")),
        })
    }

    /// The different moments that `conditions` name with `relation`.
    fn moments<'a>(&self, conditions: impl IntoIterator<Item = Condition<'a>>, relation: Relation) -> Vec<Moment<'a>> {
        let mut seen = BTreeSet::new();
        let mut moments = Vec::new();
        for condition in conditions {
            if let Some((of, own, atoms)) = condition.about()
                && own == relation
                && (of == "t" || self.kind_of(&of).is_some())
                && !atoms.is_empty()
                && seen.insert((of.clone(), self.squeezed(atoms)))
            {
                moments.push(Moment { of, value: Condition { atoms, ..condition }, place: condition.span().start });
            }
        }
        moments
    }

    /// The moment that stands with `jump`, or else with its group, or else the one that is left for it.
    fn moment_of<'a>(
        &mut self,
        jump: &Dynamic<'a>,
        group: &Group<'a>,
        system: &System<'a>,
    ) -> Result<Moment<'a>, Fault> {
        let mut moments = self.moments(jump.conditions.iter().copied(), EQUALS);
        if moments.is_empty() {
            moments.extend(moment_in_head(jump));
        }
        if moments.is_empty() {
            moments = self.moments(group.conditions().copied(), EQUALS);
        }
        if moments.is_empty() {
            moments = self.unclaimed_moments(system);
            if let [only] = &moments[..] {
                let value = self.quote(span_of(only.value.atoms));
                self.remark(format!(
                    "some jumps have no time of their own, and are taken to come at `{} = {value}`",
                    only.of
                ));
            }
        }
        match &moments[..] {
            [only] => Ok(only.clone()),
            [] => {
                Err(Fault::at(jump.left, "nothing says when this jump comes").hint("add its times, as in `, t = nT`"))
            }
            [..] => {
                Err(Fault::at(jump.left, "this jump could come at several times").hint("add its own, as in `, t = nT`"))
            }
        }
    }

    /// The moments at which the rates do not hold and no jump is said to come, or else all at which one is.
    fn unclaimed_moments<'a>(&self, system: &System<'a>) -> Vec<Moment<'a>> {
        let claimed = self.moments(system.conditions.iter().copied(), EQUALS);
        let in_heads = system.jumps.iter().flat_map(|group| &group.members).filter_map(moment_in_head);
        let texts: BTreeSet<String> =
            claimed.iter().cloned().chain(in_heads).map(|moment| self.squeezed(moment.value.atoms)).collect();
        let mut excepted = self.moments(system.conditions.iter().copied(), Relation::Compare(Binary::Unequal));
        excepted.retain(|moment| !texts.contains(&self.squeezed(moment.value.atoms)));
        if excepted.is_empty() { claimed } else { excepted }
    }

    fn trigger(
        &mut self,
        moment: &Moment<'_>,
        system: &System<'_>,
        used: &mut BTreeSet<usize>,
    ) -> Result<String, Fault> {
        let Condition { atoms, more } = moment.value;
        if moment.of != "t" {
            return self.level_trigger(moment, system, used);
        }
        let trigger = self.timed_trigger(atoms, &system.conditions)?;
        if more.is_empty() {
            return Ok(trigger);
        }
        // `t = 1, 2, 5`
        let mut times = vec![self.duration(atoms)?];
        for time in more {
            times.push(self.duration(time).map_err(|fault| fault.hint("write times that repeat as t = nT"))?);
        }
        Ok(format!("at {}", times.join(", ")))
    }

    /// The trigger of a jump at `x = h`. The `x < h` or `x > h` beside the rates tells from which side.
    fn level_trigger(
        &mut self,
        moment: &Moment<'_>,
        system: &System<'_>,
        used: &mut BTreeSet<usize>,
    ) -> Result<String, Fault> {
        let x = &moment.of;
        let level = Fragment::of(&self.sum(moment.value.atoms, span_of(moment.value.atoms))?).text;
        let mut sign = None;
        for condition in &system.conditions {
            if let Some((name, Relation::Compare(op), atoms)) = condition.about()
                && name == *x
                && self.squeezed(atoms) == self.squeezed(moment.value.atoms)
            {
                used.insert(condition.span().start);
                match op {
                    Binary::Less => sign = Some(">="),
                    Binary::Greater => sign = Some("<="),
                    _ => {}
                }
            }
        }
        if sign.is_none() {
            self.remark(format!("the jump at {x} = {level} is taken to come as {x} rises to that level"));
        }
        Ok(format!("when {x} {} {level}", sign.unwrap_or(">=")))
    }

    /// A pulse as trophic prints it: `every T from A: x \to x/2, y \to y + 1`.
    fn worded_pulse(&mut self, atoms: &[Atom]) -> Result<String, Fault> {
        let span = span_of(atoms);
        let colon = atoms.iter().position(|atom| atom.is_word(&[":"])).unwrap_or(atoms.len() - 1);
        let trigger = match &atoms[..colon] {
            [when, condition @ ..] if when.is_word(&["when"]) => {
                format!("when {}", Fragment::of(&self.formula(condition, span)?).text)
            }
            [at, t, _, times @ ..] if at.is_word(&["at"]) && t.is_named("t") => {
                let times = times.split(|atom| atom.is_sign(",")).map(|time| self.duration(time));
                format!("at {}", times.collect::<Result<Vec<_>, _>>()?.join(", "))
            }
            timing => {
                let mut parts = Vec::new();
                for part in timing.chunk_by(|_, next| !next.is_word(&["from", "to"])) {
                    let word = ["every", "from", "to"].into_iter().find(|word| part[0].is_word(&[word]));
                    let word = word.ok_or_else(|| self.cannot_translate(span_of(part)))?;
                    parts.push(format!("{word} {}", self.duration(&part[1..])?));
                }
                parts.join(" ")
            }
        };
        let mut assignments = Vec::new();
        for assignment in atoms[colon + 1..].split(|atom| atom.is_sign(",")) {
            let Some(([variable], arrow, value)) = at_relation(assignment) else {
                return Err(self.cannot_translate(span));
            };
            let variable = variable.name().ok_or_else(|| self.cannot_translate(variable.span))?;
            let value = self.formula(value, arrow.span)?;
            assignments.push(format!("{variable} = {}", Fragment::of(&value).text));
        }
        Ok(format!("{trigger}: {}", assignments.join(", ")))
    }
}

/// The `nT` of `x(nT^+)`.
fn moment_in_head<'a>(jump: &Dynamic<'a>) -> Option<Moment<'a>> {
    let Change::Jump { time: Some(atoms @ [_, ..]), .. } = jump.change else {
        return None;
    };
    Some(Moment { of: "t".to_owned(), value: Condition { atoms, more: &[] }, place: jump.left.start })
}
