//! LaTeX's text to atoms.

use super::atoms::{Atom, Kind};
use super::commands::{character, command, function_named};
use super::layout::Layout;
use super::macros::{Macro, Macros, command_at, in_braces};
use super::regions::after_one;
use crate::base::{Fault, Span};
use crate::language::lexer::{plain, raised};

/// Braces, brackets and commands may lie so deep in one another.
const MAX_NESTING: usize = 60;
/// The most characters and commands that are read, with the document's own commands written out.
const MAX_STEPS: usize = 100_000;
/// People forget the backslash of these. Other functions' letters may well be a product, as in `max(t)`.
const WITHOUT_BACKSLASH: [&str; 7] = ["tanh", "sqrt", "exp", "sin", "cos", "log", "ln"];

/// What ends a list.
#[derive(Clone, Copy)]
pub(super) enum Until<'a> {
    EndOfText,
    Brace(Span),
    Environment(&'a str, Span),
}

pub(super) struct Scanner<'a> {
    text: &'a str,
    macros: &'a Macros<'a>,
    pub at: usize,
    end: usize,
    /// The arguments of each of the document's commands that is being written out, innermost last.
    arguments: Vec<Vec<Span>>,
    /// The outermost of those commands, which is the place of all that it prints.
    site: Option<Span>,
    nesting: usize,
    steps: usize,
    /// What a line break in the source is taken for.
    pub line_break: Kind,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, macros: &'a Macros<'a>) -> Self {
        Self {
            text,
            macros,
            at: 0,
            end: 0,
            arguments: Vec::new(),
            site: None,
            nesting: 0,
            steps: 0,
            line_break: Kind::LineBreak,
        }
    }

    /// The atoms of `region`. Where nothing marks it as maths, a new line may be prose, and is set apart.
    pub fn scan(&mut self, region: Span, is_marked: bool) -> Result<Vec<Atom>, Fault> {
        self.at = region.start;
        self.end = region.end;
        self.arguments.clear();
        self.site = None;
        self.nesting = 0;
        self.line_break = if is_marked { Kind::LineBreak } else { Kind::Gap };
        self.list(Until::EndOfText)
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..self.end]
    }

    pub fn text_at(&self, span: Span) -> &'a str {
        &self.text[span.start..span.end]
    }

    /// The place of what began at `start`.
    pub fn since(&self, start: usize) -> Span {
        self.site.unwrap_or(Span::new(start, self.at))
    }

    pub fn skip_spaces(&mut self) {
        self.at = self.end - self.rest().trim_start().len();
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted);
        if found {
            self.at += wanted.len();
        }
        found
    }

    pub fn list(&mut self, until: Until<'_>) -> Result<Vec<Atom>, Fault> {
        let mut layout = Layout::default();
        self.fill(&mut layout, until)?;
        Ok(layout.finish())
    }

    fn fill(&mut self, layout: &mut Layout, until: Until<'_>) -> Result<(), Fault> {
        loop {
            match until {
                Until::EndOfText if self.at == self.end => return Ok(()),
                Until::Brace(_) if self.eat("}") => return Ok(()),
                Until::Environment(name, _) if self.eat(&format!(r"\end{{{name}}}")) => return Ok(()),
                Until::Brace(open) if self.at == self.end || self.rest().starts_with(r"\end{") => {
                    return Err(Fault::at(open, "this brace is never closed"));
                }
                Until::Environment(name, open) if self.at == self.end || self.rest().starts_with(r"\end{") => {
                    return Err(Fault::at(open, format!(r"this is never closed by `\end{{{name}}}`")));
                }
                Until::EndOfText | Until::Brace(_) | Until::Environment(..) => self.item(layout, false)?,
            }
        }
    }

    /// Reads one character or command, with its arguments. With `is_alone` it is an argument, so `12` is just 1.
    fn item(&mut self, layout: &mut Layout, is_alone: bool) -> Result<(), Fault> {
        let place = self.site.unwrap_or(Span::new(self.at, self.at));
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return Err(Fault::at(place, format!("the equations have more than {MAX_STEPS} symbols")));
        }
        let added = 1 + layout.open_count();
        if self.nesting + added > MAX_NESTING {
            return Err(Fault::at(place, format!("this nests more than {MAX_NESTING} deep")));
        }
        self.nesting += added;
        let read = self.item_within_limits(layout, is_alone);
        self.nesting -= added;
        read
    }

    fn item_within_limits(&mut self, layout: &mut Layout, is_alone: bool) -> Result<(), Fault> {
        let start = self.at;
        let rest = self.rest();
        let Some(written) = rest.chars().next() else {
            return Err(Fault::at(self.since(start), "unfinished: something is missing at the end"));
        };
        if let Some(end) = self.macros.definitions.get(&start) {
            self.at = self.end.min(*end);
            return Ok(());
        }
        self.at = after_one(&self.text[..self.end], start);
        let kind = match plain(written) {
            '\\' if written == '\\' => return self.command(layout, start),
            '%' => return Ok(()),
            '{' => return self.fill(layout, Until::Brace(self.since(start))),
            '}' => return Err(Fault::at(self.since(start), "this `}` closes no brace")),
            '#' if !self.arguments.is_empty() => return self.macro_argument(layout, start),
            '\n' => self.line_break.clone(),
            '^' => Kind::Raised(self.argument()?),
            '_' => Kind::Lowered(self.argument()?),
            c if ('₀'..='₉').contains(&written) => {
                Kind::Lowered(vec![self.atom(Kind::Number(c.to_string()), start)])
            }
            c if c.is_ascii_digit() || (c == '.' && self.rest().starts_with(|c: char| c.is_ascii_digit())) => {
                self.number(start, is_alone)?
            }
            c if let Some(digit) = raised(c).filter(char::is_ascii_digit) => {
                Kind::Raised(vec![self.atom(Kind::Number(digit.to_string()), start)])
            }
            _ if !is_alone && let Some(name) = function_without_backslash(rest) => {
                self.at = start + name.len();
                Kind::Function(function_named(name).unwrap_or_default())
            }
            c => return self.obey(character(c), layout, start),
        };
        layout.push(kind, self.since(start));
        Ok(())
    }

    pub fn atom(&self, kind: Kind, start: usize) -> Atom {
        Atom { kind, span: self.since(start) }
    }

    fn number(&mut self, start: usize, is_alone: bool) -> Result<Kind, Fault> {
        let is_digit = |c: char| c.is_ascii_digit();
        if !is_alone {
            self.at = self.end - self.rest().trim_start_matches(is_digit).len();
            if let Some(decimals) = self.rest().strip_prefix('.').filter(|rest| rest.starts_with(is_digit)) {
                self.at = self.end - decimals.trim_start_matches(is_digit).len();
            }
            let power = self.rest().strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['-', '+']).unwrap_or(rest));
            if power.is_some_and(|power| power.starts_with(is_digit)) {
                return Err(Fault::at(
                    self.since(start),
                    "this can be read in two ways: as a power of ten, or with a name e",
                )
                .hint(r"write 2 \times 10^{-3}, or put a space before the e"));
            }
        }
        Ok(Kind::Number(self.text[start..self.at].chars().map(plain).collect()))
    }

    /// What stands in braces, or else the one item that comes next.
    pub fn argument(&mut self) -> Result<Vec<Atom>, Fault> {
        self.skip_spaces();
        let mut layout = Layout::default();
        self.item(&mut layout, true)?;
        let mut atoms = layout.finish();
        atoms.retain(|atom| !atom.is_space());
        Ok(atoms)
    }

    /// The place of the next argument, which is not read.
    pub fn raw_argument(&mut self) -> Result<Span, Fault> {
        self.skip_spaces();
        let start = self.at;
        let text = &self.text[..self.end];
        if self.rest().is_empty() || self.rest().starts_with('{') {
            let inside =
                in_braces(text, start).ok_or_else(|| Fault::at(self.since(start), "unfinished: a `}` is missing"))?;
            self.at = inside.end + 1;
            return Ok(inside);
        }
        self.at = command_at(text, start).map_or_else(|| after_one(text, start), |name| start + 1 + name.len());
        Ok(Span::new(start, self.at))
    }

    /// Reads another part of the text into `layout`, and comes back.
    pub fn detour(&mut self, layout: &mut Layout, part: Span) -> Result<(), Fault> {
        let resumed = Span::new(self.at, self.end);
        self.at = part.start;
        self.end = part.end;
        self.fill(layout, Until::EndOfText)?;
        self.at = resumed.start;
        self.end = resumed.end;
        Ok(())
    }

    fn command(&mut self, layout: &mut Layout, start: usize) -> Result<(), Fault> {
        if let Some(name) = command_at(&self.text[..self.end], start) {
            self.at = start + 1 + name.len();
        }
        let name = &self.text[start + 1..self.at];
        match self.macros.by_name.get(name) {
            Some(own) => self.write_out(*own, layout, start),
            None => self.obey(command(name), layout, start),
        }
    }

    fn write_out(&mut self, own: Macro, layout: &mut Layout, start: usize) -> Result<(), Fault> {
        let arguments = (0..own.argument_count).map(|_| self.raw_argument()).collect::<Result<_, _>>()?;
        let outer_site = self.site;
        self.site = Some(self.since(start));
        self.arguments.push(arguments);
        self.detour(layout, own.body)?;
        self.arguments.pop();
        self.site = outer_site;
        Ok(())
    }

    /// Reads what `#1` stands for. That may itself hold a `#1` of the command round this one.
    fn macro_argument(&mut self, layout: &mut Layout, start: usize) -> Result<(), Fault> {
        let own = self.arguments.pop().unwrap_or_default();
        let number = self.rest().chars().next().and_then(|c| c.to_digit(10));
        let argument = number.and_then(|number| own.get((number as usize).checked_sub(1)?));
        let argument =
            *argument.ok_or_else(|| Fault::at(self.since(start), "this command lacks an argument that it uses"))?;
        self.at += 1;
        self.detour(layout, argument)?;
        self.arguments.push(own);
        Ok(())
    }
}

fn function_without_backslash(rest: &str) -> Option<&'static str> {
    let is_called = |after: &str| after.starts_with('(') || after.starts_with(r"\left(");
    WITHOUT_BACKSLASH.into_iter().find(|name| rest.strip_prefix(name).is_some_and(is_called))
}
