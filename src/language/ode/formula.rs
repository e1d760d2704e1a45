//! XPPAUT's formulas. All its operators group to the left, and they bind like this, loosest first:
//!
//! ```text
//! + - |
//! * / &, and the prefixes - and not
//! ^ ** < <= > >= == !=
//! ```

use super::cursor::{LineCursor, leading_number};
use super::file::{SUM_INDEX, refusal};
use crate::base::{Fault, Span};
use crate::language::operators::{Binary, Unary};
use crate::language::syntax::{MAX_DEPTH, Name, Term, TermKind};

/// The operators of each level, loosest first. Within a level, a sign comes before any that it begins with.
const LEVELS: [&[(&str, Binary)]; 3] = [
    &[("+", Binary::Add), ("-", Binary::Sub), ("|", Binary::Or)],
    &[("*", Binary::Mul), ("/", Binary::Div), ("&", Binary::And)],
    &[
        ("^", Binary::Pow),
        ("**", Binary::Pow),
        ("<=", Binary::LessOrEqual),
        (">=", Binary::GreaterOrEqual),
        ("==", Binary::Equal),
        ("!=", Binary::Unequal),
        ("<", Binary::Less),
        (">", Binary::Greater),
    ],
];

/// The level whose operators bind tighter than a prefix.
const POWER_LEVEL: usize = 2;

impl LineCursor<'_> {
    /// A formula that fills the rest of the line.
    pub fn last_formula(&mut self) -> Result<Term, Fault> {
        let term = self.formula()?;
        if self.rest().is_empty() { Ok(term) } else { Err(self.expected("an operator or the end of the line")) }
    }

    pub fn formula(&mut self) -> Result<Term, Fault> {
        self.nested(|line| line.chain(0))
    }

    fn operand_of_prefix(&mut self) -> Result<Term, Fault> {
        self.nested(|line| line.chain(POWER_LEVEL))
    }

    /// Operands with the operators of `level` between them.
    fn chain(&mut self, level: usize) -> Result<Term, Fault> {
        let Some(operators) = LEVELS.get(level) else {
            return self.atom();
        };
        let mut left = self.chain(level + 1)?;
        while let Some(op) = self.operator(operators) {
            let right = self.chain(level + 1)?;
            left = Term::binary(op, left, right)?;
        }
        Ok(left)
    }

    fn operator(&mut self, operators: &[(&str, Binary)]) -> Option<Binary> {
        for (sign, op) in operators {
            if self.eat(sign) {
                return Some(*op);
            }
        }
        None
    }

    fn bracketed(&mut self) -> Result<Term, Fault> {
        self.expect("(")?;
        let inside = self.formula()?;
        self.expect(")")?;
        Ok(inside)
    }

    fn atom(&mut self) -> Result<Term, Fault> {
        let rest = self.rest();
        let start = self.at;
        if self.eat("+") {
            return self.operand_of_prefix();
        }
        if rest.starts_with('(') {
            let inside = self.bracketed()?;
            // The span takes the brackets in, so that a formula around it can be quoted whole.
            return Ok(Term { span: Span::new(start, self.at), ..inside });
        }
        let kind = if self.eat("-") {
            TermKind::Unary(Unary::Neg, Box::new(self.operand_of_prefix()?))
        } else if let Some((value, length)) = leading_number(rest).filter(|(value, _)| value.is_finite()) {
            self.at += length;
            TermKind::Number(value)
        } else {
            let name = self.name().map_err(|_| self.expected("a number or a name"))?;
            self.after_name(name)?
        };
        Term::new(kind, Span::new(start, self.at))
    }

    /// The atom that begins with `name`.
    fn after_name(&mut self, name: Name) -> Result<TermKind, Fault> {
        // A copy looks ahead, so that the span of a bare name takes in no space.
        let mut ahead = *self;
        let next = ahead.rest().chars().next();
        match (name.text.to_lowercase().as_str(), next) {
            ("int", Some('[' | '{')) => Err(refusal(name.span, "Volterra integrals (`int`)")),
            ("sum", Some('(')) => Ok(TermKind::Call(name, self.parts_of_sum()?)),
            ("i", Some('\'')) if self.eat("'") => Ok(TermKind::Name(SUM_INDEX.to_owned())),
            ("not", _) => Ok(TermKind::Unary(Unary::Not, Box::new(self.operand_of_prefix()?))),
            ("if", _) => Ok(TermKind::Call(name, self.parts_of_if()?)),
            (_, Some('(')) => Ok(TermKind::Call(name, self.arguments()?)),
            _ => Ok(TermKind::Name(name.text)),
        }
    }

    /// `(condition) then (yes) else (no)`.
    fn parts_of_if(&mut self) -> Result<Vec<Term>, Fault> {
        let condition = self.bracketed()?;
        self.expect("then")?;
        let yes = self.bracketed()?;
        self.expect("else")?;
        let no = self.bracketed()?;
        Ok(vec![condition, yes, no])
    }

    /// `(first, last) of (formula)`.
    fn parts_of_sum(&mut self) -> Result<Vec<Term>, Fault> {
        let mut parts = self.arguments()?;
        self.expect("of")?;
        parts.push(self.bracketed()?);
        Ok(parts)
    }

    fn arguments(&mut self) -> Result<Vec<Term>, Fault> {
        self.expect("(")?;
        let mut arguments = vec![self.formula()?];
        while self.eat(",") && arguments.len() < MAX_DEPTH {
            arguments.push(self.formula()?);
        }
        self.expect(")")?;
        Ok(arguments)
    }
}
