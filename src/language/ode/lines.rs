//! The parser of the lines of an `.ode` file.

use std::ops::ControlFlow;

use super::cursor::{LineCursor, leading_number};
use super::file::{Global, KeyValue, Meaning, OdeFile, OdeWarning, PassingDirection, refusal};
use crate::base::{Fault, Span};
use crate::language::syntax::Name;

/// A word that begins with this many letters of a command is that command, however it goes on.
const TELLING_LETTERS: usize = 4;

/// The commands that are known and refused, each with the name of its feature.
const REFUSED: [(&str, &str); 11] = [
    ("wiener", "noise (`wiener`)"),
    ("markov", "Markov chains (`markov`)"),
    ("table", "tables (`table`)"),
    ("tabular", "tables (`table`)"),
    ("special", "`special` functions"),
    ("bdry", "boundary conditions (`bdry`)"),
    ("bndry", "boundary conditions (`bdry`)"),
    ("volterra", "Volterra equations (`volt`)"),
    ("solve", "algebraic equations (`solve`)"),
    ("export", "compiled libraries (`export`)"),
    ("options", "files of options (`options`)"),
];

impl OdeFile {
    /// Breaks at `done`, which ends the file.
    pub fn read_statement(&mut self, line: &mut LineCursor<'_>) -> Result<ControlFlow<()>, Fault> {
        let length = line.rest().len();
        let whole = Span::new(line.at, line.at + length);
        if line.eat("@") {
            self.options.extend(options(&line.take_rest()));
        } else if line.eat("0") {
            return Err(refusal(whole, "algebraic equations (`0 =`)"));
        } else {
            return self.read_named_statement(line);
        }
        Ok(ControlFlow::Continue(()))
    }

    fn read_named_statement(&mut self, line: &mut LineCursor<'_>) -> Result<ControlFlow<()>, Fault> {
        // A `!` marks a derived parameter, which is read like a fixed quantity.
        let is_derived = line.eat("!");
        let name = line.name()?;
        if let Some(variable) = variable_of_derivative(&name, line) {
            line.expect("=")?;
            self.definitions.push((variable, Meaning::Rate(line.last_formula()?)));
        } else if line.eat("=") {
            if is_derived {
                self.derived.insert(self.definitions.len());
            }
            self.definitions.push((name, Meaning::Fixed(line.last_formula()?)));
        } else if line.rest().starts_with('[') {
            return Err(line.expected("`=`"));
        } else if line.eat("(") {
            if line.eat("0") {
                self.read_start(name, line)?;
            } else {
                self.read_function(name, line)?;
            }
        } else if "done".starts_with(&name.text.to_lowercase()) {
            return Ok(ControlFlow::Break(()));
        } else {
            self.read_command(&name, line)?;
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Reads what follows `name(0`. The whole formula is the history, and the number that it begins with the start.
    fn read_start(&mut self, name: Name, line: &mut LineCursor<'_>) -> Result<(), Fault> {
        line.expect(")")?;
        line.expect("=")?;
        let mut ahead = *line;
        let start = self.number(&format!("{}(0)", name.text), &trimmed(ahead.take_rest()))?;
        self.histories.push((name.clone(), line.last_formula()?));
        self.starts.push((name, start));
        Ok(())
    }

    /// Reads `x1(0) = formula`, if that is the line. On the line of an array, XPPAUT works all the formula out.
    pub fn read_array_start(&mut self, mut line: LineCursor<'_>) -> Result<bool, Fault> {
        match line.name() {
            Ok(name) if ["(", "0", ")", "="].iter().all(|sign| line.eat(sign)) => {
                self.array_starts.push((name, line.last_formula()?));
                Ok(true)
            }
            Ok(_) | Err(_) => Ok(false),
        }
    }

    /// Reads what follows `name(t+`.
    fn read_map(&mut self, name: Name, line: &mut LineCursor<'_>) -> Result<(), Fault> {
        for sign in ["1", ")", "="] {
            line.expect(sign)?;
        }
        self.has_steps = true;
        self.definitions.push((name, Meaning::Rate(line.last_formula()?)));
        Ok(())
    }

    /// Reads what follows `name(`.
    fn read_function(&mut self, name: Name, line: &mut LineCursor<'_>) -> Result<(), Fault> {
        let mut arguments = vec![line.name()?];
        if arguments[0].text.eq_ignore_ascii_case("t") && line.eat("+") {
            return self.read_map(name, line);
        }
        while line.eat(",") {
            arguments.push(line.name()?);
        }
        line.expect(")")?;
        line.expect("=")?;
        self.definitions.push((name, Meaning::Function(arguments, line.last_formula()?)));
        Ok(())
    }

    fn read_command(&mut self, word: &Name, line: &mut LineCursor<'_>) -> Result<(), Fault> {
        let typed = word.text.to_lowercase();
        let is = |command: &str| stands_for(&typed, command);
        if is("parameters") || is("pars") {
            self.define_numbers(line, Meaning::Parameter)?;
        } else if is("numbers") {
            self.define_numbers(line, Meaning::Number)?;
        } else if is("initial") {
            let starts = self.numbers(line)?;
            self.starts.extend(starts);
        } else if is("auxiliary") {
            let name = trimmed(line.take_while(|c| c != '='));
            line.expect("=")?;
            self.definitions.push((name, Meaning::Aux(line.last_formula()?)));
        } else if is("global") {
            self.globals.push(global(line)?);
        } else if is("set") {
            let name = trimmed(line.take_while(|c| c != '{'));
            line.expect("{")?;
            self.sets.push((name.text, key_values(line)?));
        } else if let Some((_, feature)) = REFUSED.iter().find(|(command, _)| is(command)) {
            return Err(refusal(word.span, feature));
        } else if typed != "only" {
            let message = format!("`{}` is not a command that trophic knows from XPPAUT", word.text);
            return Err(Fault::at(word.span, message));
        }
        Ok(())
    }

    fn define_numbers(&mut self, line: &mut LineCursor<'_>, meaning: fn(f64) -> Meaning) -> Result<(), Fault> {
        for (name, value) in self.numbers(line)? {
            self.definitions.push((name, meaning(value)));
        }
        Ok(())
    }

    fn numbers(&mut self, line: &mut LineCursor<'_>) -> Result<Vec<(Name, f64)>, Fault> {
        let mut numbers = Vec::new();
        for KeyValue { key, value } in key_values(line)? {
            let number = self.number(&key.text, &value)?;
            numbers.push((key, number));
        }
        Ok(numbers)
    }

    /// XPPAUT reads the number that a value begins with, and silently drops the rest.
    fn number(&mut self, name: &str, value: &Name) -> Result<f64, Fault> {
        let (number, length) = leading_number(&value.text).unwrap_or_default();
        if !number.is_finite() {
            return Err(Fault::at(value.span, "this number is too large"));
        }
        if length < value.text.len() {
            let words =
                format!("`{name}` is {number}, as XPPAUT reads only the number that `{}` begins with", value.text);
            self.warnings.push(OdeWarning { span: value.span, words });
        }
        Ok(number)
    }
}

/// XPPAUT takes any start of a command's name for the command.
fn stands_for(typed: &str, command: &str) -> bool {
    command.starts_with(typed) || typed.starts_with(&command[..command.len().min(TELLING_LETTERS)])
}

fn trimmed(name: Name) -> Name {
    Name::new(name.text.trim().to_owned(), name.span)
}

/// If `first` begins `x'` or `dx/dt`, moves past the rest of that and gives `x`.
fn variable_of_derivative(first: &Name, line: &mut LineCursor<'_>) -> Option<Name> {
    if line.eat("'") {
        return Some(first.clone());
    }
    let variable = first.text.strip_prefix(['d', 'D']).filter(|rest| !rest.is_empty())?;
    if !line.eat("/dt") {
        return None;
    }
    Some(Name::new(variable.to_owned(), Span::new(first.span.start + 1, first.span.end)))
}

/// `a=1, b = 2 c`, up to a `}`. A missing value is empty.
fn key_values(line: &mut LineCursor<'_>) -> Result<Vec<KeyValue>, Fault> {
    let mut pairs = Vec::new();
    while !(line.rest().is_empty() || line.eat("}")) {
        if line.eat(",") {
            continue;
        }
        let key = line.name()?;
        let has_value = line.eat("=");
        let value = line.take_while(|c| has_value && !c.is_whitespace() && !",}\\".contains(c));
        pairs.push(KeyValue { key, value });
    }
    Ok(pairs)
}

/// `1 {condition} {x = 0; y = 1}`, in which the first braces may be left out.
fn global(line: &mut LineCursor<'_>) -> Result<Global, Fault> {
    let direction = direction(line)?;
    let is_braced = line.eat("{");
    let condition = line.formula()?;
    if is_braced {
        line.expect("}")?;
    }
    line.expect("{")?;
    let mut assignments = Vec::new();
    while !line.eat("}") {
        if line.eat(";") {
            continue;
        }
        let name = line.name()?;
        line.expect("=")?;
        assignments.push((name, line.formula()?));
    }
    if !line.rest().is_empty() {
        return Err(line.expected("the end of the line"));
    }
    Ok(Global { direction, condition, assignments })
}

fn direction(line: &mut LineCursor<'_>) -> Result<PassingDirection, Fault> {
    let written = line.take_while(|c| "+-".contains(c) || c.is_ascii_digit());
    let sign: f64 = written.text.parse().map_err(|_| Fault::at(written.span, "a `global` begins with 1, -1 or 0"))?;
    Ok(if sign > 0.0 {
        PassingDirection::Rising
    } else if sign < 0.0 {
        PassingDirection::Falling
    } else {
        PassingDirection::Either
    })
}

/// The options in an `@` line. Whatever is no `key=value` is passed over, as XPPAUT does.
fn options(line: &Name) -> Vec<KeyValue> {
    let without_padding = line.text.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let lowered = |text: &str| Name::new(text.to_lowercase(), line.span);
    without_padding
        .split([',', ' ', '\t', '\n', '\\'])
        .filter_map(|pair| pair.split_once('='))
        .map(|(key, value)| KeyValue { key: lowered(key), value: lowered(value) })
        .collect()
}
