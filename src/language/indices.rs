//! The parser of indices, and of the lists that give each member a value.
//!
//! ```text
//! indices = "[" F ("," F)* "]"
//! list    = "[" (list | F) ("," (list | F))* "]"
//! ```

use super::lexer::Token;
use super::parser::Parser;
use super::syntax::{Name, Term, TermKind};
use crate::base::Fault;

impl Parser<'_> {
    /// A name that a statement defines or mentions, with its indices if it has any.
    pub fn member(&mut self) -> Result<Name, Fault> {
        let mut name = self.name()?;
        self.read_indices(&mut name)?;
        Ok(name)
    }

    /// Gives `name` the indices that come next, if any do.
    pub fn read_indices(&mut self, name: &mut Name) -> Result<(), Fault> {
        if !self.eat("[") {
            return Ok(());
        }
        name.indices.push(self.formula()?);
        while self.eat(",") {
            name.indices.push(self.formula()?);
        }
        name.span = name.span.to(self.span());
        self.expect("]")
    }

    /// Whether the square bracket that comes next belongs to a name that is being defined, as in `at[i] = 1`.
    pub fn sees_indices_of_definition(&self) -> bool {
        let is_last = |ahead: &usize| self.sees(*ahead, "]") || *self.peek(*ahead) == Token::EndOfLine;
        let closing = (0..).find(is_last).unwrap_or_default();
        self.sees(0, "[") && (self.sees(closing + 1, "'") || self.sees_equals(closing + 1))
    }

    /// The value of `name`: a formula, or for an indexed name a list.
    pub fn value_of(&mut self, name: &Name) -> Result<Term, Fault> {
        if name.indices.is_empty() { self.formula() } else { self.list_or_formula() }
    }

    fn list_or_formula(&mut self) -> Result<Term, Fault> {
        if !self.sees(0, "[") || self.first_comma_in_bracket().is_none() {
            return self.formula();
        }
        let open = self.bump();
        let mut entries = vec![self.nested(Self::list_or_formula)?];
        while self.eat(",") {
            entries.push(self.nested(Self::list_or_formula)?);
        }
        let span = open.to(self.span());
        self.expect("]")?;
        Term::new(TermKind::List(entries), span)
    }
}
