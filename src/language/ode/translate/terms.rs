//! Writes XPPAUT's formulas in the model language, with the file's own functions written out.

use std::collections::{BTreeSet, HashMap};

use super::functions::{LACKING_FUNCTIONS, RANDOM_FUNCTIONS, SHARED_FUNCTIONS};
use super::names::{OdeDefinition, OdeNames, PREDEFINED};
use crate::base::{Fault, Span};
use crate::language::fragment::{Fragment, number_text};
use crate::language::ode::file::{Meaning, OdeWarning, SUM_INDEX, refusal};
use crate::language::operators::{Binary, Unary};
use crate::language::precedence::Precedence;
use crate::language::syntax::{Name, Term, TermKind};

/// Functions that call each other can double their text with each call. So all the text that is written for a file,
/// that of every part of every formula, is paid for from this budget.
const TEXT_BUDGET: usize = 8_000_000;
const BYTES_PER_BUDGET_UNIT: usize = 4;
/// How deep a formula may go with its functions written out, which stops a function that calls itself.
const MAX_EXPANDED_DEPTH: usize = 400;

/// Names in lower case that stand for a formula: a function's arguments, or what an event has already assigned.
pub(super) type Bindings = HashMap<String, Fragment>;

/// The value of `i'`. XPPAUT has only one, so an inner sum changes it for the outer.
#[derive(Clone, Copy)]
pub(super) struct SumIndex {
    pub value: i32,
    pub is_left_by_inner_sum: bool,
}

/// Translates formulas, and notes what it meets in them.
pub(super) struct Translator<'a> {
    pub names: &'a OdeNames<'a>,
    /// What the event at hand has assigned so far, or the time at which a start or a history is read.
    pub assigned: Bindings,
    /// The place of the definition at hand, if it is a fixed quantity.
    pub fixed_place: Option<usize>,
    /// The variables whose past is read, by their names in the model.
    pub delayed: BTreeSet<String>,
    /// The formula at hand is a start, in which a variable stands for its own start.
    pub is_in_start: bool,
    pub sum_index: Option<SumIndex>,
    /// The places of the parameters whose values have been written into a sum or a shift.
    pub held: BTreeSet<usize>,
    pub warnings: Vec<OdeWarning>,
    /// Comparisons that stand inside arithmetic, where XPPAUT binds them tighter than a reader expects.
    pub inner_comparisons: Vec<Span>,
    budget: usize,
    depth: usize,
}

impl<'a> Translator<'a> {
    pub fn new(names: &'a OdeNames<'a>) -> Self {
        Self {
            names,
            assigned: Bindings::new(),
            fixed_place: None,
            delayed: BTreeSet::new(),
            is_in_start: false,
            sum_index: None,
            held: BTreeSet::new(),
            warnings: Vec::new(),
            inner_comparisons: Vec::new(),
            budget: TEXT_BUDGET,
            depth: 0,
        }
    }

    pub fn text(&mut self, term: &Term) -> Result<String, Fault> {
        Ok(self.fragment(term)?.text)
    }

    pub fn fragment(&mut self, term: &Term) -> Result<Fragment, Fault> {
        self.term(term, &Bindings::new())
    }

    pub fn warn(&mut self, span: Span, words: String) {
        let warning = OdeWarning { span, words };
        // A sum would say it again for each of its terms.
        if self.warnings.last() != Some(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Goes one level down in a formula, unless that is too deep.
    pub fn descend(&mut self, span: Span) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth > MAX_EXPANDED_DEPTH { Err(too_large(span)) } else { Ok(()) }
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub fn term(&mut self, term: &Term, arguments: &Bindings) -> Result<Fragment, Fault> {
        self.descend(term.span)?;
        let fragment = match &term.kind {
            TermKind::Call(name, parts) if name.text.eq_ignore_ascii_case("sum") => {
                self.sum(parts, arguments, term.span)?
            }
            _ => self.operation(term, arguments)?,
        };
        let cost = fragment.text.len().div_ceil(BYTES_PER_BUDGET_UNIT);
        self.budget = self.budget.checked_sub(cost).ok_or_else(|| too_large(term.span))?;
        self.ascend();
        Ok(fragment)
    }

    fn operation(&mut self, term: &Term, arguments: &Bindings) -> Result<Fragment, Fault> {
        let mut operands = Vec::new();
        for operand in term.kind.operands() {
            operands.push(self.term(operand, arguments)?);
        }
        Ok(match &term.kind {
            TermKind::Number(value) => Fragment::atom(number_text(*value)),
            TermKind::Name(name) if name == SUM_INDEX => self.sum_index(term.span)?,
            TermKind::Name(name) | TermKind::Without(Name { text: name, .. }) => {
                self.name(name, term.span, arguments)?
            }
            TermKind::Call(name, _) => self.call(name, &operands)?,
            TermKind::Member(_) | TermKind::List(_) => Fragment::of(term),
            TermKind::Unary(Unary::Not, _) => operands[0].logical_not(),
            // XPPAUT's only other prefix is the minus sign.
            TermKind::Unary(..) => operands[0].negated(),
            TermKind::Binary(op, left, right) => {
                self.note_inner_comparisons(*op, [left, right]);
                Fragment::binary(*op, &operands[0], &operands[1])
            }
        })
    }

    fn note_inner_comparisons(&mut self, op: Binary, operands: [&Term; 2]) {
        let is_comparison = |op: Binary| op.comparison_sign().is_some();
        if is_comparison(op) || matches!(op, Binary::And | Binary::Or) {
            return;
        }
        for operand in operands {
            if matches!(operand.kind, TermKind::Binary(inner, ..) if is_comparison(inner)) {
                self.inner_comparisons.push(operand.span);
            }
        }
    }

    fn name(&mut self, name: &str, span: Span, arguments: &Bindings) -> Result<Fragment, Fault> {
        let key = name.to_lowercase();
        if let Some(bound) = arguments.get(&key).or(self.assigned.get(&key)) {
            return Ok(bound.clone());
        }
        if PREDEFINED.contains(&key.as_str()) {
            return Ok(Fragment::atom(key));
        }
        let Some(definition) = self.names.find(name) else {
            let known = self.names.definitions.iter().map(|definition| definition.name.text.as_str());
            return Err(Fault::at(span, format!("unknown name `{name}`")).suggest(name, known));
        };
        if matches!(definition.meaning, Meaning::Function(..)) {
            return Err(Fault::at(span, format!("`{name}` is a function, and needs its arguments")));
        }
        Ok(self.read(definition, span))
    }

    /// What stands in a formula for `definition`.
    pub fn read(&mut self, definition: &OdeDefinition<'_>, span: Span) -> Fragment {
        let name = &definition.name.text;
        let is_fixed = matches!(definition.meaning, Meaning::Fixed(_));
        if is_fixed && self.fixed_place.is_some_and(|reader| reader < definition.place) {
            let words = format!(
                "`{name}` is read before it is computed; XPPAUT takes its last value, and trophic its present one"
            );
            self.warn(span, words);
        }
        let time = if self.is_in_start && definition.is_variable() { "(0)" } else { "" };
        Fragment::atom(format!("{}{time}", definition.model_name))
    }

    fn call(&mut self, name: &Name, given: &[Fragment]) -> Result<Fragment, Fault> {
        let key = name.text.to_lowercase();
        if let Some(definition) = self.names.find(&key)
            && let Meaning::Function(argument_names, body) = definition.meaning
        {
            check_arity(name, argument_names.len(), given)?;
            let keys = argument_names.iter().map(|argument| argument.text.to_lowercase());
            let arguments: Bindings = keys.zip(given.iter().cloned()).collect();
            return self.term(body, &arguments);
        }
        match key.as_str() {
            "delay" => {
                check_arity(name, 2, given)?;
                self.delay(name.span, &given[0].text, &given[1])
            }
            "shift" => {
                check_arity(name, 2, given)?;
                self.shift(&given[0], &given[1], name.span).map(Fragment::atom)
            }
            "del_shft" => {
                check_arity(name, 3, given)?;
                let variable = self.shift(&given[0], &given[1], name.span)?;
                self.delay(name.span, &variable, &given[2])
            }
            _ => builtin_call(name, &key, given),
        }
    }

    fn delay(&mut self, span: Span, variable: &str, lag: &Fragment) -> Result<Fragment, Fault> {
        if !self.names.with_model_name(variable).is_some_and(OdeDefinition::is_variable) {
            return Err(Fault::at(span, "the first argument of `delay` must be a variable with an equation"));
        }
        self.delayed.insert(variable.to_owned());
        Ok(Fragment::atom(format!("{variable}(t - {})", lag.binding_like(Precedence::Product))))
    }
}

fn too_large(span: Span) -> Fault {
    Fault::at(span, "with its functions and sums written out, this is too long, or a function calls itself")
}

/// A call of one of XPPAUT's own functions. `key` is its name in lower case.
fn builtin_call(name: &Name, key: &str, given: &[Fragment]) -> Result<Fragment, Fault> {
    let Some(function) = SHARED_FUNCTIONS.iter().find(|function| function.xppaut_name == key) else {
        return Err(if RANDOM_FUNCTIONS.contains(&key) {
            refusal(name.span, &format!("noise (`{key}`)"))
        } else if LACKING_FUNCTIONS.contains(&key) {
            refusal(name.span, &format!("function `{key}`"))
        } else {
            Fault::at(name.span, format!("unknown function `{}`", name.text))
        });
    };
    check_arity(name, function.arity, given)?;
    let texts: Vec<&str> = given.iter().map(|argument| argument.text.as_str()).collect();
    if key == "mod" && texts[1].starts_with('-') {
        return Err(refusal(name.span, "`mod` by a negative number"));
    }
    Ok(Fragment::atom(format!("{}({})", function.model_name, texts.join(", "))))
}

fn check_arity(name: &Name, arity: usize, given: &[Fragment]) -> Result<(), Fault> {
    if given.len() == arity {
        return Ok(());
    }
    Err(Fault::at(name.span, format!("`{}` takes {arity} arguments, not {}", name.text, given.len())))
}
