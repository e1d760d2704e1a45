//! What the scanner does for each kind of command.

use super::atoms::{Bracket, Kind, Relation, Symbol};
use super::commands::{Command, Side, upright};
use super::layout::Layout;
use super::scanner::{Scanner, Until};
use crate::base::{Fault, Span};
use crate::language::operators::Binary;

/// The environments whose first argument only sets out the columns.
const WITH_COLUMNS: [&str; 5] = ["array", "alignat", "alignedat", "numcases", "subnumcases"];
/// The most characters in an option such as `[2pt]`.
const LONGEST_OPTION: usize = 12;

impl Scanner<'_> {
    /// Carries out `command`, which began at `start` and has been moved past.
    pub fn obey(&mut self, command: Command, layout: &mut Layout, start: usize) -> Result<(), Fault> {
        match command {
            Command::Prints(kind) => layout.push(kind, self.since(start)),
            Command::Opens(bracket) => layout.open(bracket, self.since(start)),
            Command::Closes(bracket) => layout.close(bracket, self.since(start)),
            Command::Ignored => {}
            Command::IgnoredWithArgument => {
                self.eat("*");
                self.raw_argument()?;
            }
            Command::Sized(side) => self.sized_bracket(side, layout, start),
            Command::Fraction => layout.push(Kind::Fraction(self.argument()?, self.argument()?), self.since(start)),
            Command::Derivative => {
                let d = [self.atom(Kind::Symbol(Symbol::new("d")), start)];
                let above = [&d[..], &self.argument()?].concat();
                let below = [&d[..], &self.argument()?].concat();
                layout.push(Kind::Fraction(above, below), self.since(start));
            }
            Command::Root => {
                let mut degree = Layout::default();
                if let Some(option) = self.option(|_| true) {
                    self.detour(&mut degree, option)?;
                }
                layout.push(Kind::Root(degree.finish(), self.argument()?), self.since(start));
            }
            Command::Dots(count) => self.accent(layout, start, |symbol| symbol.order += count)?,
            Command::Mark(mark) => self.accent(layout, start, |symbol| symbol.marks.push(mark))?,
            Command::Upright { is_text } => {
                let inside = self.raw_argument()?;
                self.upright(inside, is_text, layout, start)?;
            }
            Command::UprightFromHere => {
                self.skip_spaces();
                let first = self.at;
                self.at += self.rest().chars().take_while(char::is_ascii_alphabetic).count();
                self.upright(Span::new(first, self.at), false, layout, start)?;
            }
            Command::Labelled => {
                let term = self.raw_argument()?;
                self.detour(layout, term)?;
                self.skip_spaces();
                if self.eat("_") || self.eat("^") {
                    self.raw_argument()?;
                }
            }
            Command::Begin => self.environment(layout, start)?,
            Command::Not => {
                self.skip_spaces();
                let kind =
                    if self.eat("=") { Kind::Relation(Relation::Compare(Binary::Unequal)) } else { Kind::Unknown };
                layout.push(kind, self.since(start));
            }
            Command::RowEnd => {
                self.option(|length| ["pt", "mm", "cm", "em", "ex"].iter().any(|unit| length.trim().ends_with(unit)));
                layout.push(Kind::RowEnd, self.since(start));
            }
        }
        Ok(())
    }

    /// Moves past `[...]`, if that comes next and what it holds passes `test`.
    fn option(&mut self, test: impl Fn(&str) -> bool) -> Option<Span> {
        let rest = self.rest().strip_prefix('[')?;
        let (length, _) = rest.char_indices().take(LONGEST_OPTION).find(|(_, c)| *c == ']')?;
        let inside = test(&rest[..length]).then(|| Span::new(self.at + 1, self.at + 1 + length))?;
        self.at = inside.end + 1;
        Some(inside)
    }

    /// The bracket after `\left` or `\right` is read as any other. Only a bar needs to be told its side.
    fn sized_bracket(&mut self, side: Option<Side>, layout: &mut Layout, start: usize) {
        self.skip_spaces();
        match side {
            _ if self.eat(".") => {}
            Some(Side::Left) if self.eat("|") || self.eat(r"\vert") => layout.open(Bracket::Bars, self.since(start)),
            Some(Side::Right) if self.eat("|") || self.eat(r"\vert") => layout.close(Bracket::Bars, self.since(start)),
            Some(Side::Left | Side::Right) | None => {}
        }
    }

    fn accent(&mut self, layout: &mut Layout, start: usize, change: impl FnOnce(&mut Symbol)) -> Result<(), Fault> {
        let mut under = self.argument()?;
        // `\dot{x(t)}` is a common slip for `\dot{x}(t)`.
        let bracket = under.pop_if(|last| last.is_of_time());
        let symbol = under.pop().filter(|_| under.is_empty());
        let Some(Kind::Symbol(mut symbol)) = symbol.map(|atom| atom.kind) else {
            layout.push(Kind::Unknown, self.since(start));
            return Ok(());
        };
        change(&mut symbol);
        layout.push(Kind::Symbol(symbol), self.since(start));
        if let Some(bracket) = bracket {
            layout.push(bracket.kind, bracket.span);
        }
        Ok(())
    }

    fn upright(&mut self, inside: Span, is_text: bool, layout: &mut Layout, start: usize) -> Result<(), Fault> {
        match upright(self.text_at(inside), is_text) {
            Some(kind) => layout.push(kind, self.since(start)),
            None => self.detour(layout, inside)?,
        }
        Ok(())
    }

    fn environment(&mut self, layout: &mut Layout, start: usize) -> Result<(), Fault> {
        let name = self.raw_argument()?;
        let name = self.text_at(name);
        let opening = self.since(start);
        self.option(|place| matches!(place, "t" | "c" | "b"));
        if WITH_COLUMNS.contains(&name.trim_end_matches('*')) {
            self.raw_argument()?;
        }
        let outer_line_break = std::mem::replace(&mut self.line_break, Kind::LineBreak);
        let inside = self.list(Until::Environment(name, opening))?;
        self.line_break = outer_line_break;
        // A matrix in brackets is a vector. One without only sets out a system.
        let is_vector = name.ends_with("matrix") && name != "matrix";
        if is_vector {
            layout.push(Kind::Matrix(inside), self.since(start));
        } else {
            layout.push(Kind::Block(inside), self.since(start));
        }
        Ok(())
    }
}
