//! The equations that are no rate or jump: starts, histories, values, quantities and functions.

use std::collections::{BTreeMap, BTreeSet};

use super::atoms::{Atom, Kind, Relation, at_relation, each_list, span_of, symbols_in, without_spaces};
use super::context::{Context, Local};
use super::heads::variable_in;
use super::sorting::{Condition, RightSide, System, Value, is_variable};
use crate::base::{Fault, Span};
use crate::language::fragment::Fragment;
use crate::language::operators::Binary;
use crate::language::vocabulary::NameKind;

/// What a [`Value`] gives.
pub(super) enum Role {
    Start,
    /// The course before the start, in a time of this name.
    History(String),
    /// A number, or a formula in t.
    Slider,
    Quantity,
    /// A function of these arguments.
    Function(Vec<String>),
    Unknown,
}

#[derive(Default)]
pub(super) struct ValueLines {
    /// The value of each slider that has one.
    pub sliders: BTreeMap<String, String>,
    pub definitions: Vec<String>,
    /// The start of each variable that has one.
    pub starts: BTreeMap<String, String>,
    pub histories: BTreeMap<String, String>,
}

impl Value<'_> {
    pub fn role(&self, variables: &BTreeSet<String>) -> Role {
        let is_variable = is_variable(&self.name, variables);
        match self.bracket {
            Some([zero] | [zero, Atom { kind: Kind::Raised(_), .. }]) if is_variable && zero.is_zero() => Role::Start,
            Some([time]) if is_variable => match time.name() {
                Some(name) if name == "t_0" => Role::Start,
                Some(name) => Role::History(name),
                None => Role::Unknown,
            },
            Some(_) if is_variable => Role::Unknown,
            // The `x_0 = 0` at the end of a chain.
            None if is_variable => Role::Quantity,
            Some(arguments) if !matches!(arguments, [t] if t.is_named("t")) => {
                let names: Option<Vec<String>> = arguments.split(|atom| atom.is_sign(",")).map(variable_in).collect();
                names.map_or(Role::Unknown, Role::Function)
            }
            Some(_) | None if reads_only_time(self.formula().atoms) => Role::Slider,
            Some(_) | None => Role::Quantity,
        }
    }

    /// Whether the right side is a function that nothing defines, at a time that passes `is_time`.
    fn only_names_a_course(&self, system: &System<'_>, is_time: impl Fn(&Atom) -> bool) -> bool {
        let [function, bracket] = self.formula().atoms else {
            return false;
        };
        let is_defined = |name: &String| {
            is_variable(name, &system.variables) || system.values.iter().any(|other| other.name == *name)
        };
        matches!(bracket.in_round_brackets(), Some([only]) if is_time(only))
            && function.name().is_some_and(|name| !is_defined(&name))
    }

    /// The right side without what is added of its sign, as in `x(0) = x_0 > 0`.
    fn formula(&self) -> RightSide<'_> {
        match at_relation(self.right.atoms) {
            Some((atoms, sign, [zero]))
                if zero.is_zero()
                    && matches!(sign.relation(), Some(Relation::Compare(Binary::Greater | Binary::GreaterOrEqual))) =>
            {
                RightSide { atoms, ..self.right }
            }
            _ => self.right,
        }
    }
}

fn reads_only_time(atoms: &[Atom]) -> bool {
    let mut reads_more = false;
    each_list(atoms, &mut |list| {
        for (place, atom) in list.iter().enumerate() {
            let is_exponential =
                atom.is_named("e") && matches!(list.get(place + 1), Some(Atom { kind: Kind::Raised(_), .. }));
            reads_more |= atom.name().is_some_and(|name| name != "t" && name != "pi" && !is_exponential);
        }
    });
    !reads_more
}

impl Condition<'_> {
    /// Whether it is like `-\tau \le \theta \le 0` or `\theta \in [-\tau, 0]`, for a time of that `name`.
    fn is_before_start(&self, name: &str) -> bool {
        let ends_at_zero = match self.atoms {
            [.., sign, zero] if zero.is_zero() => {
                matches!(sign.relation(), Some(Relation::Compare(Binary::Less | Binary::LessOrEqual)))
            }
            [_, _, Atom { kind: Kind::Group(_, ends), .. }] => ends.last().is_some_and(Atom::is_zero),
            _ => false,
        };
        ends_at_zero && symbols_in(self.atoms).iter().any(|symbol| symbol.name() == name)
    }
}

impl Context<'_> {
    /// Adds where each condition that is used begins to `used`.
    pub fn value_lines(&mut self, system: &System<'_>, used: &mut BTreeSet<usize>) -> Result<ValueLines, Fault> {
        let mut lines = ValueLines::default();
        let mut defined = BTreeSet::new();
        for value in &system.values {
            let name = &value.name;
            let role = value.role(&system.variables);
            if !defined.insert((name, matches!(role, Role::History(_)))) || matches!(name.as_str(), "t" | "pi") {
                return Err(Fault::at(value.left, format!("`{name}` is given twice, or is built in"))
                    .hint("keep one system only"));
            }
            match role {
                // `x(0) = \phi(0)`
                Role::Start if value.only_names_a_course(system, Atom::is_zero) => self.leave_out(value),
                Role::Start => {
                    let start = self.within(|around| around.is_in_start = true, |context| context.value_text(value))?;
                    lines.starts.insert(name.clone(), start);
                }
                Role::History(time) => {
                    if let Some(history) = self.history(value, &time, system, used)? {
                        lines.histories.insert(name.clone(), history);
                    }
                }
                Role::Slider => {
                    // The π of a season's formula is the number.
                    let course =
                        self.within(|around| around.is_in_function = true, |context| context.value_text(value))?;
                    lines.sliders.insert(name.clone(), course);
                }
                Role::Quantity => lines.definitions.push(format!("{name} = {}", self.value_text(value)?)),
                Role::Function(arguments) => {
                    let local =
                        |name: &String| Local { written: name.clone(), name: name.clone(), kind: NameKind::Argument };
                    self.locals = arguments.iter().filter(|name| *name != "t").map(local).collect();
                    lines.definitions.push(format!("{name}({}) = {}", arguments.join(", "), self.value_text(value)?));
                    self.locals.clear();
                }
                Role::Unknown => {
                    let hint = "a start is given at 0, as x(0); a system has rates or generations, never both";
                    return Err(self.cannot_translate(value.left).hint(hint));
                }
            }
        }
        Ok(lines)
    }

    fn leave_out(&mut self, value: &Value<'_>) {
        self.notes.left_out.push(value.left.to(span_of(value.right.atoms)));
    }

    pub fn value_text(&mut self, value: &Value<'_>) -> Result<String, Fault> {
        match value.right.atoms {
            [Atom { kind: Kind::Matrix(entries), span }] if value.name.ends_with(']') => self.list_text(entries, *span),
            _ => Ok(Fragment::of(&self.right_side(value.formula())?).text),
        }
    }

    /// A matrix as a list of its rows. One row or one column is a plain list.
    fn list_text(&mut self, entries: &[Atom], span: Span) -> Result<String, Fault> {
        let mut rows = Vec::new();
        for row in entries.split(|atom| matches!(atom.kind, Kind::RowEnd)).filter(|row| !without_spaces(row).is_empty())
        {
            let mut cells = Vec::new();
            for cell in row.split(|atom| matches!(atom.kind, Kind::Gap)) {
                cells.push(Fragment::of(&self.formula(&without_spaces(cell), span)?).text);
            }
            rows.push(cells);
        }
        let list = |texts: &[String]| format!("[{}]", texts.join(", "));
        if rows.len() == 1 || rows.iter().all(|row| row.len() == 1) {
            return Ok(list(&rows.concat()));
        }
        Ok(list(&rows.iter().map(|row| list(row)).collect::<Vec<_>>()))
    }

    /// `None` for `x(\theta) = \phi(\theta)`, which only names the history.
    fn history(
        &mut self,
        value: &Value<'_>,
        time: &str,
        system: &System<'_>,
        used: &mut BTreeSet<usize>,
    ) -> Result<Option<String>, Fault> {
        let before_start: Vec<_> =
            system.conditions.iter().filter(|condition| condition.is_before_start(time)).collect();
        used.extend(before_start.iter().map(|condition| condition.span().start));
        if value.only_names_a_course(system, |inside| inside.is_named(time)) {
            self.leave_out(value);
            return Ok(None);
        }
        if before_start.is_empty() {
            return Err(Fault::at(value.left, format!("`{}` has a rate, and this formula too", value.name))
                .hint(format!(r"if it is the history, add {time} \le 0")));
        }
        self.locals.push(Local { written: time.to_owned(), name: "t".to_owned(), kind: NameKind::Time });
        let history = self.value_text(value)?;
        self.locals.pop();
        Ok(Some(history))
    }
}
