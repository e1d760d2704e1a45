//! The lines of an `.ode` file.

use super::formula::{Cursor, leading_number};
use super::refusal;
use crate::base::{Fault, Span};
use crate::language::statement::MAX_STATEMENTS;
use crate::language::{Name, Term};

/// Commands that are known and refused. XPPAUT takes any start of a command's name.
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

pub(super) enum Meaning {
    Parameter(f64),
    Number(f64),
    Rate(Term),
    /// A fixed quantity, or a derived parameter.
    Fixed(Term),
    Aux(Term),
    Function(Vec<Name>, Term),
}

/// An event: its direction, the formula that passes 0, and its assignments in order.
pub(super) struct Global {
    pub sign: f64,
    pub condition: Term,
    pub assignments: Vec<(Name, Term)>,
}

#[derive(Default)]
pub(super) struct File {
    pub comments: Vec<String>,
    pub definitions: Vec<(Name, Meaning)>,
    /// The last for each name counts.
    pub starts: Vec<(Name, f64)>,
    pub histories: Vec<(Name, Term)>,
    pub globals: Vec<Global>,
    pub options: Vec<(Name, Name)>,
    pub sets: Vec<(String, Vec<(Name, Name)>)>,
    pub warnings: Vec<(Span, String)>,
}

/// `a=1, b = 2 c`, up to a `}`. A missing value is empty.
fn pairs(line: &mut Cursor<'_>) -> Result<Vec<(Name, Name)>, Fault> {
    let mut pairs = Vec::new();
    while !(line.rest().is_empty() || line.eat("}")) {
        if !line.eat(",") {
            let (name, has_value) = (line.name()?, line.eat("="));
            pairs.push((name, line.take_while(|c| has_value && !c.is_whitespace() && !",}\\".contains(c))));
        }
    }
    Ok(pairs)
}

impl File {
    /// XPPAUT reads the number that a value begins with, and silently drops the rest.
    fn number(&mut self, name: &Name, value: &Name) -> Result<f64, Fault> {
        let (number, length) = leading_number(&value.text).unwrap_or_default();
        if !number.is_finite() {
            return Err(Fault::at(value.span, "this number is too large"));
        }
        if length < value.text.len() {
            let words = format!(
                "`{}` is {number}, as XPPAUT reads only the number that `{}` begins with",
                name.text, value.text
            );
            self.warnings.push((value.span, words));
        }
        Ok(number)
    }

    fn numbers(&mut self, line: &mut Cursor<'_>) -> Result<Vec<(Name, f64)>, Fault> {
        pairs(line)?.into_iter().map(|(name, value)| self.number(&name, &value).map(|number| (name, number))).collect()
    }

    fn global(line: &mut Cursor<'_>) -> Result<Global, Fault> {
        let written = line.take_while(|c| "+-".contains(c) || c.is_ascii_digit());
        let sign: f64 =
            written.text.parse().map_err(|_| Fault::at(written.span, "a `global` begins with 1, -1 or 0"))?;
        let (is_braced, condition, mut assignments) = (line.eat("{"), line.formula()?, Vec::new());
        if is_braced {
            line.expect("}")?;
        }
        line.expect("{")?;
        while !line.eat("}") {
            if !line.eat(";") {
                assignments.push((line.name()?, line.expect("=").and_then(|()| line.formula())?));
            }
        }
        if line.rest().is_empty() {
            Ok(Global { sign, condition, assignments })
        } else {
            Err(line.expected("the end of the line"))
        }
    }

    fn command(&mut self, word: &Name, line: &mut Cursor<'_>) -> Result<(), Fault> {
        let typed = word.text.to_lowercase();
        let is = |command: &str| command.starts_with(&typed) || typed.starts_with(&command[..command.len().min(4)]);
        if is("parameters") || is("pars") || is("numbers") {
            let meaning = if typed.starts_with('p') { Meaning::Parameter } else { Meaning::Number };
            let numbers = self.numbers(line)?;
            self.definitions.extend(numbers.into_iter().map(|(name, value)| (name, meaning(value))));
        } else if is("initial") {
            let numbers = self.numbers(line)?;
            self.starts.extend(numbers);
        } else if is("auxiliary") {
            let name = line.take_while(|c| c != '=');
            line.expect("=")?;
            self.definitions
                .push((Name { text: name.text.trim().to_owned(), ..name }, Meaning::Aux(line.last_formula()?)));
        } else if is("global") {
            self.globals.push(Self::global(line)?);
        } else if is("set") {
            let name = line.take_while(|c| c != '{').text.trim().to_owned();
            self.sets.push((name, line.expect("{").and_then(|()| pairs(line))?));
        } else if let Some((_, what)) = REFUSED.iter().find(|(command, _)| is(command)) {
            return Err(refusal(word.span, what));
        } else if typed != "only" {
            return Err(Fault::at(
                word.span,
                format!("`{}` is not a command that trophic knows from XPPAUT", word.text),
            ));
        }
        Ok(())
    }

    /// After `name(`: a start, or a function.
    fn bracketed(&mut self, name: Name, line: &mut Cursor<'_>) -> Result<(), Fault> {
        if line.eat("0") {
            line.expect(")").and_then(|()| line.expect("="))?;
            let value = Cursor::clone(line).take_while(|_| true);
            let start = self.number(
                &Name { text: format!("{}(0)", name.text), ..name },
                &Name { text: value.text.trim().to_owned(), ..value },
            )?;
            self.histories.push((name.clone(), line.last_formula()?));
            self.starts.push((name, start));
            return Ok(());
        }
        let mut arguments = vec![line.name()?];
        if line.eat("+") {
            return Err(refusal(name.span, "maps, as in x(t+1) ="));
        }
        while line.eat(",") {
            arguments.push(line.name()?);
        }
        line.expect(")").and_then(|()| line.expect("="))?;
        self.definitions.push((name, Meaning::Function(arguments, line.last_formula()?)));
        Ok(())
    }

    /// Says whether the file goes on.
    fn line(&mut self, mut line: Cursor<'_>) -> Result<bool, Fault> {
        let here = Span::new(line.at, line.at + line.rest().len());
        if line.eat("@") {
            let words = line.take_while(|_| true);
            self.options.extend(options(&words));
            return Ok(true);
        }
        if line.eat("%") {
            return if line.rest().starts_with('[') { Err(refusal(here, "arrays")) } else { Ok(true) };
        }
        if line.eat("0") {
            return Err(refusal(here, "algebraic equations (`0 =`)"));
        }
        let (_is_derived, mut name) = (line.eat("!"), line.name()?);
        let is_rate = line.eat("'")
            || (name.text.len() > 1 && name.text.starts_with(['d', 'D']) && line.eat("/dt") && {
                name = Name { text: name.text[1..].to_owned(), span: Span::new(name.span.start + 1, name.span.end) };
                true
            });
        if line.eat("=") {
            let formula = line.last_formula()?;
            self.definitions.push((name, if is_rate { Meaning::Rate(formula) } else { Meaning::Fixed(formula) }));
        } else if is_rate || line.rest().starts_with('[') {
            return Err(line.expected("`=`"));
        } else if line.eat("(") {
            self.bracketed(name, &mut line)?;
        } else if "done".starts_with(&name.text.to_lowercase()) {
            return Ok(false);
        } else {
            self.command(&name, &mut line)?;
        }
        Ok(true)
    }
}

/// Whatever is no `key=value` is passed over, as XPPAUT does.
fn options(words: &Name) -> Vec<(Name, Name)> {
    let tight = words.text.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let named = |text: &str| Name { text: text.to_lowercase(), span: words.span };
    tight
        .split([',', ' ', '\t', '\n', '\\'])
        .filter_map(|pair| pair.split_once('='))
        .map(|(key, value)| (named(key), named(value)))
        .collect()
}

pub(super) fn read(text: &str) -> Result<File, Fault> {
    let (mut file, mut start, mut end) = (File::default(), 0, 0);
    for physical in text.split_inclusive('\n') {
        let (here, typed) = (end, physical.trim());
        end += physical.len();
        if typed.starts_with("#include") {
            return Err(refusal(Span::new(here, end), "`#include`"));
        }
        if start == here && typed.starts_with(['#', '"']) {
            file.comments.extend(file.definitions.is_empty().then(|| typed[1..].trim().to_owned()));
            start = end;
            continue;
        }
        let code = physical.split('#').next().unwrap_or_default().trim_end();
        if typed.ends_with('\\') && code.ends_with('\\') && end < text.len() {
            continue;
        }
        let mut line = Cursor::new(text, Span::new(std::mem::replace(&mut start, end), here + code.len()));
        if !line.rest().is_empty() && !file.line(line)? {
            break;
        }
        if file.definitions.len() + file.globals.len() + file.starts.len() + file.sets.len() > MAX_STATEMENTS {
            return Err(Fault::at(Span::new(here, end), format!("a model has at most {MAX_STATEMENTS} statements")));
        }
    }
    Ok(file)
}
