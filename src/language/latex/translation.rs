//! Puts the whole model together: warnings, sliders, equations and starts.

use std::collections::{BTreeMap, BTreeSet};

use super::atoms::{Atom, each_list, family, symbols_in};
use super::context::{Context, Meanings};
use super::maths::Maths;
use super::members::Members;
use super::sheet::{Aside, Sheet};
use super::sorting::{Condition, System};
use super::structure::Structure;
use super::timing::COUNTERS;
use super::values::{Role, ValueLines};
use crate::base::{Fault, Source, Span};
use crate::language::reading::parse_model;
use crate::language::syntax::Statement;
use crate::language::vocabulary::NameKind;

const MAX_ROWS: usize = 2000;
/// A warning lists so many things that were left out.
const MOST_LISTED: usize = 8;
const MOST_REMARKS: usize = 20;

/// What the model says that LaTeX is pasted into.
#[derive(Default)]
struct Host {
    defined: Vec<(String, NameKind)>,
    sliders: Vec<String>,
    started: Vec<String>,
}

/// The model in a text that is all LaTeX.
pub(crate) fn translate_latex(source: &Source, part: Span) -> Result<String, Fault> {
    translate(&source.text, part, &Host::default()).map_err(|fault| fault.within(source))
}

/// The text of a model, with the LaTeX in its `part` translated where it stands. What the rest defines stays so.
pub(crate) fn translate_latex_in(source: &Source, part: Span) -> Result<String, Fault> {
    let before = &source.text[..part.start];
    let after = &source.text[part.end..];
    let host = Host::of(&parse_model(&format!("{before}\n{after}")).unwrap_or_default().statements);
    let translated = translate(&source.text, part, &host).map_err(|fault| fault.within(source))?;
    let line_break = if before.is_empty() || before.ends_with('\n') { "" } else { "\n" };
    Ok(format!("{before}{line_break}{translated}{}", after.strip_prefix('\n').unwrap_or(after)))
}

impl Host {
    fn of(statements: &[Statement]) -> Self {
        let mut host = Self::default();
        for statement in statements {
            match statement {
                Statement::Parameter { name, .. } => host.sliders.push(name.text.clone()),
                Statement::Quantity { name, .. } => host.defined.push((name.text.clone(), NameKind::Value)),
                Statement::Function { name, .. } => host.defined.push((name.text.clone(), NameKind::Function)),
                Statement::Rate { name, .. } | Statement::Generation { name, .. } => {
                    host.defined.push((name.text.clone(), NameKind::Variable))
                }
                Statement::Start { name, .. } | Statement::History { name, .. } => host.started.push(name.text.clone()),
                Statement::Pulse { .. }
                | Statement::Shown { .. }
                | Statement::Symbol { .. }
                | Statement::Population { .. }
                | Statement::Theorem { .. }
                | Statement::ShowWithout(_)
                | Statement::Compare { .. }
                | Statement::Assumption { .. }
                | Statement::Bound { .. }
                | Statement::Prose(..)
                | Statement::Until(_)
                | Statement::Space { .. }
                | Statement::Boundary { .. }
                | Statement::Cells(_)
                | Statement::Index { .. } => {}
            }
        }
        host
    }
}

/// A text is first read with each subscript as part of a name. Only if that fails may it have a structure.
fn translate(text: &str, part: Span, host: &Host) -> Result<String, Fault> {
    let maths = Maths::of(text, part)?;
    let mut sheet = Sheet::of(&maths, text);
    if sheet.rows.len() > MAX_ROWS {
        return Err(Fault::at(
            Span::new(part.start, part.start),
            format!("the equations have more than {MAX_ROWS} rows"),
        ));
    }
    translate_sheet(&sheet, &Structure::default(), &maths, part, host).or_else(|_| {
        let structure = Structure::take_from(&mut sheet)?;
        translate_sheet(&sheet, &structure, &maths, part, host)
    })
}

fn translate_sheet(
    sheet: &Sheet<'_>,
    structure: &Structure,
    maths: &Maths,
    part: Span,
    host: &Host,
) -> Result<String, Fault> {
    let text = sheet.text;
    let known = host.defined.iter().filter(|(_, kind)| *kind == NameKind::Variable).map(|(name, _)| name.clone());
    let system = System::of(&sheet.rows, known.collect(), text)?;
    if system.variables.is_empty() {
        return Err(Fault::at(Span::new(part.start, part.start), "this LaTeX has no rate of change")
            .hint(r"a system needs an equation such as \frac{dx}{dt} = rx, \dot{x} = rx or x_{t+1} = rx_t"));
    }
    let mut meanings = meanings_of(&system, sheet, structure, host);
    let mut context = Context::new(text, &meanings);
    let translation = context.model_text(&system, sheet, structure, maths, host)?;
    // Only now is it known whether the `s` of an integral is a slider elsewhere.
    let sliders = context.notes.used.iter().chain(&host.sliders).chain(system.values.iter().map(|value| &value.name));
    let taken: BTreeSet<String> = sliders.cloned().collect();
    if taken.is_disjoint(&context.notes.dummies) {
        return Ok(translation);
    }
    meanings.taken = taken;
    Context::new(text, &meanings).model_text(&system, sheet, structure, maths, host)
}

fn meanings_of(system: &System<'_>, sheet: &Sheet<'_>, structure: &Structure, host: &Host) -> Meanings {
    let mut defined: BTreeMap<String, NameKind> = host.defined.iter().cloned().collect();
    for value in &system.values {
        match value.role(&system.variables) {
            Role::Quantity => drop(defined.insert(family(&value.name).to_owned(), NameKind::Value)),
            Role::Function(_) => drop(defined.insert(value.name.clone(), NameKind::Function)),
            Role::Start | Role::History(_) | Role::Slider | Role::Unknown => {}
        }
    }
    defined.extend(system.variables.iter().map(|name| (family(name).to_owned(), NameKind::Variable)));
    defined.extend(structure.members.counters.iter().map(|name| (name.clone(), NameKind::Index)));
    defined.extend(structure.space.iter().map(|space| (space.place.clone(), NameKind::Value)));

    let is_time = |atom: &Atom| atom.name().is_some_and(|name| !defined.contains_key(family(&name)));
    let mut coefficients = BTreeSet::new();
    for clause in sheet.clauses() {
        each_list(clause, &mut |list| {
            for [name, bracket] in list.array_windows() {
                if matches!(bracket.in_round_brackets(), Some([only]) if is_time(only)) {
                    coefficients.extend(name.name().map(|name| family(&name).to_owned()));
                }
            }
        });
    }
    Meanings { defined, coefficients, taken: BTreeSet::new(), has_generations: structure.has_generations }
}

impl Context<'_> {
    fn model_text(
        &mut self,
        system: &System<'_>,
        sheet: &Sheet<'_>,
        structure: &Structure,
        maths: &Maths,
        host: &Host,
    ) -> Result<String, Fault> {
        if let Some(time) = &maths.time {
            self.remark(format!("the time `{time}` is called t here"));
        }
        for remark in &sheet.remarks {
            self.remark(remark.clone());
        }
        let mut members = structure.members.clone();
        let mut used = BTreeSet::new();
        let rates = self.rate_lines(system, &mut used)?;
        let mut values = self.value_lines(system, &mut used)?;
        let space = self.space_lines(structure)?;
        let in_rates = self.notes.used_in_values.clone();
        let pulses = self.pulse_lines(system, &mut used)?;
        self.refuse_counters(system, maths, &in_rates)?;
        self.remark_on_plain_subscripts(system, sheet);
        for aside in &sheet.asides {
            self.take_values_from(aside, system, &mut values);
        }
        let unused = |condition: &&Condition<'_>| {
            !used.contains(&condition.span().start) && !condition.goes_without_saying() && condition.counter().is_none()
        };
        self.notes.left_out.extend(system.conditions.iter().filter(unused).map(Condition::span));
        self.notes.left_out.extend(&system.labels);

        let mut starts = Vec::new();
        for (variable, _) in &rates {
            let is_started =
                values.starts.keys().chain(values.histories.keys()).any(|given| members.covers(given, variable));
            if !is_started && !host.started.contains(variable) {
                values.starts.insert(variable.clone(), "1".to_owned());
            }
        }
        let order = |name: &String| rates.iter().position(|(variable, _)| family(variable) == family(name));
        starts.extend(values.starts.iter().map(|(x, start)| (order(x), format!("{x}(0) = {start}"))));
        starts.extend(values.histories.iter().map(|(x, history)| (order(x), format!("history {x} = {history}"))));
        starts.sort_by_key(|(place, _)| *place);

        let sliders = self.slider_lines(&values, &mut members, host);
        let equations = values.definitions.into_iter().chain(rates.into_iter().map(|(_, line)| line)).collect();
        let starts = starts.into_iter().map(|(_, line)| line).collect();
        let blocks: [Vec<String>; 7] = [self.warning_lines(), members.lines, space, sliders, equations, pulses, starts];
        let paragraphs: Vec<String> =
            blocks.iter().filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n")).collect();
        Ok(paragraphs.join("\n\n") + "\n")
    }

    /// Refuses a name that runs through a list of values, where a formula would take it for one slider.
    fn refuse_counters(&self, system: &System<'_>, maths: &Maths, in_rates: &BTreeSet<String>) -> Result<(), Fault> {
        let symbols = symbols_in(&maths.equations);
        for condition in &system.conditions {
            let Some(counter) = condition.counter() else {
                continue;
            };
            let numbers_variables =
                symbols.iter().any(|symbol| symbol.index == counter && system.variables.contains(&symbol.name()));
            // A parameter of the rates may have the same letter as the counter of the pulses.
            let counts_pulses =
                !system.jumps.is_empty() && COUNTERS.contains(&counter.as_str()) && in_rates.contains(&counter);
            if numbers_variables || (self.notes.places.contains_key(&counter) && !counts_pulses) {
                return Err(Fault::at(
                    condition.span(),
                    format!("`{counter}` takes several values here, which cannot be translated"),
                )
                .hint(
                    "write each equation out, and decimals with a point; write a season as a condition on mod(t, T)",
                ));
            }
        }
        let is_only_in_conditions =
            |name: &&str| self.notes.places.contains_key(*name) && !self.notes.used_in_values.contains(*name);
        match ["n", "k"].into_iter().find(is_only_in_conditions) {
            Some(counter) => Err(Fault::at(
                self.notes.places[counter],
                format!("a condition that repeats with `{counter}` cannot be translated"),
            )
            .hint(r"write a season as \operatorname{mod}(t, T) < a")),
            None => Ok(()),
        }
    }

    /// `\dot{x}_{ij} = x_{ij}, i = 1, 2` and `\dot{u} = u_{xx}` have a plain reading, which comes first.
    fn remark_on_plain_subscripts(&mut self, system: &System<'_>, sheet: &Sheet<'_>) {
        let counters: BTreeSet<String> = system.conditions.iter().filter_map(Condition::counter).collect();
        for symbol in sheet.left_sides().flat_map(symbols_in) {
            let name = symbol.name();
            let counter = symbol.below.iter().filter_map(Atom::name).find(|letter| counters.contains(letter));
            if let Some(counter) = counter.filter(|_| system.variables.contains(&name)) {
                self.remark(format!("`{name}` is read as one variable, and not as one for each {counter}"));
            }
        }
        for variable in &system.variables {
            let name = format!("{variable}_xx");
            if self.notes.places.contains_key(&name) && self.kind_of(&name).is_none() {
                self.remark(format!(
                    "`{name}` is read as a slider; for a derivative in space, write {variable}_t on the left"
                ));
            }
        }
    }

    /// Takes what the running text says in `r = 0.5` or `x(0) = 2`, unless that is given already.
    fn take_values_from(&mut self, aside: &Aside, system: &System<'_>, lines: &mut ValueLines) {
        let said = System::of(&aside.rows, system.variables.clone(), self.text).unwrap_or_default();
        let mut is_all_taken = !said.values.is_empty() && said.conditions.is_empty();
        for value in &said.values {
            let is_slider = self.notes.places.contains_key(family(&value.name)) && self.kind_of(&value.name).is_none();
            let given = match value.role(&system.variables) {
                Role::Slider if is_slider => &mut lines.sliders,
                Role::Start if symbols_in(value.right.atoms).is_empty() => &mut lines.starts,
                Role::Slider | Role::Start | Role::History(_) | Role::Quantity | Role::Function(_) | Role::Unknown => {
                    is_all_taken = false;
                    continue;
                }
            };
            match self.value_text(value) {
                Ok(text) if !given.contains_key(&value.name) => drop(given.insert(value.name.clone(), text)),
                Ok(_) | Err(_) => is_all_taken = false,
            }
        }
        if !is_all_taken {
            self.notes.left_out.push(aside.span);
        }
    }

    fn slider_lines(&self, values: &ValueLines, members: &mut Members, host: &Host) -> Vec<String> {
        let mut names: Vec<&str> =
            self.notes.used.iter().map(String::as_str).filter(|name| self.kind_of(name).is_none()).collect();
        for name in values.sliders.keys().map(|name| family(name)) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        let mut lines = Vec::new();
        for name in names {
            let mut given: Vec<(&str, &str)> = values
                .sliders
                .iter()
                .filter(|(own, _)| family(own) == name)
                .map(|(own, value)| (own.as_str(), value.as_str()))
                .collect();
            let whole = if self.kind_of(name).is_none() { members.whole_family(name) } else { String::new() };
            let is_given = given.iter().any(|(own, _)| members.covers(own, &whole)) || host.sliders.contains(&whole);
            if !is_given && !whole.is_empty() {
                given.insert(0, (&whole, "1"));
            }
            let may_vary = self.notes.looked_up.contains(name)
                || self.meanings.coefficients.contains(name)
                || given.iter().any(|(_, value)| value.parse::<f64>().is_err());
            let keyword = if self.notes.durations.contains(name) && !may_vary { "constant" } else { "param" };
            lines.extend(given.iter().map(|(own, value)| format!("{keyword} {own} = {value}")));
        }
        lines
    }

    fn warning_lines(&mut self) -> Vec<String> {
        self.notes.left_out.sort_by_key(|span| span.start);
        let place = |span: &Span| {
            format!("`{}` (line {})", self.quote(*span), self.text[..span.start].matches('\n').count() + 1)
        };
        let mut listed: Vec<String> = self.notes.left_out.iter().take(MOST_LISTED).map(place).collect();
        if self.notes.left_out.len() > MOST_LISTED {
            listed.push(format!("and {} more", self.notes.left_out.len() - MOST_LISTED));
        }
        let mut remarks: Vec<String> = self.notes.remarks.iter().take(MOST_REMARKS).cloned().collect();
        if self.notes.remarks.len() > MOST_REMARKS {
            remarks.push(format!("{} more such readings are not listed", self.notes.remarks.len() - MOST_REMARKS));
        }
        if !listed.is_empty() {
            remarks.push(format!("left out of the LaTeX: {}", listed.join(", ")));
        }
        remarks.iter().map(|remark| format!("warning \"{remark}\"")).collect()
    }
}
