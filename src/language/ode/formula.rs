//! XPPAUT's formulas. All its operators group to the left, and they bind like this, loosest first:
//!
//! ```text
//! + - |
//! * / &, and the prefixes - and not
//! ^ ** < <= > >= == !=
//! ```

use crate::base::{Fault, Span};
use crate::language::{Binary, MAX_DEPTH, Name, Term, TermKind, Unary};

const MAX_NESTING: usize = 100;

/// Longer signs first.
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

/// A place within one line of a file.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    pub at: usize,
    end: usize,
    nesting: usize,
}

/// The number that `text` begins with, and its length.
pub(super) fn leading_number(text: &str) -> Option<(f64, usize)> {
    let length = text.bytes().take(64).take_while(|byte| byte.is_ascii_digit() || b".eE+-".contains(byte)).count();
    (1..=length).rev().find_map(|length| Some((text[..length].parse().ok()?, length)))
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, span: Span) -> Self {
        Self { text, at: span.start, end: span.end, nesting: 0 }
    }

    /// Without the space before it.
    pub fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..self.end].trim_start_matches(|c: char| c.is_whitespace() || c == '\\');
        self.at = self.end - rest.len();
        rest
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.rest().get(..sign.len()).is_some_and(|start| start.eq_ignore_ascii_case(sign));
        self.at += if is_there { sign.len() } else { 0 };
        is_there
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> Name {
        let rest = self.rest();
        let text = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += text.len();
        Name { text: text.to_owned(), span: Span::new(self.at - text.len(), self.at) }
    }

    pub fn expected(&mut self, what: &str) -> Fault {
        match self.rest().chars().next() {
            Some('[') => super::refusal(Span::new(self.at, self.at + 1), "arrays"),
            Some(c) => Fault::at(Span::new(self.at, self.at + c.len_utf8()), format!("expected {what}, found `{c}`")),
            None => Fault::at(Span::new(self.at, self.at), format!("unfinished: {what} is missing at the end")),
        }
    }

    pub fn expect(&mut self, sign: &str) -> Result<(), Fault> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub fn name(&mut self) -> Result<Name, Fault> {
        if !self.rest().starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            return Err(self.expected("a name"));
        }
        Ok(self.take_while(|c| c.is_ascii_alphanumeric() || c == '_'))
    }

    /// A formula that fills the rest of the line.
    pub fn last_formula(&mut self) -> Result<Term, Fault> {
        let term = self.formula()?;
        if self.rest().is_empty() { Ok(term) } else { Err(self.expected("an operator or the end of the line")) }
    }

    pub fn formula(&mut self) -> Result<Term, Fault> {
        self.nested(0)
    }

    fn nested(&mut self, level: usize) -> Result<Term, Fault> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(Fault::at(
                Span::new(self.at, self.at),
                format!("this formula nests more than {MAX_NESTING} deep"),
            ));
        }
        self.chain(level).inspect(|_| self.nesting -= 1)
    }

    fn chain(&mut self, level: usize) -> Result<Term, Fault> {
        let Some(operators) = LEVELS.get(level) else {
            return self.atom();
        };
        let mut left = self.chain(level + 1)?;
        while let Some((_, op)) = operators.iter().find(|(sign, _)| self.eat(sign)) {
            let right = self.chain(level + 1)?;
            let span = left.span.to(right.span);
            left = Term::new(TermKind::Binary(*op, Box::new(left), Box::new(right)), span)?;
        }
        Ok(left)
    }

    fn bracket(&mut self) -> Result<Term, Fault> {
        self.expect("(")?;
        self.formula().and_then(|inside| self.expect(")").map(|()| inside))
    }

    fn atom(&mut self) -> Result<Term, Fault> {
        let (rest, start) = (self.rest(), self.at);
        let kind = if self.eat("-") {
            TermKind::Unary(Unary::Neg, Box::new(self.nested(2)?))
        } else if self.eat("+") {
            return self.nested(2);
        } else if rest.starts_with('(') {
            // Its span takes the brackets in, so that a formula around it can be quoted whole.
            return self.bracket().map(|inside| Term { span: Span::new(start, self.at), ..inside });
        } else if let Some((value, length)) = leading_number(rest).filter(|(value, _)| value.is_finite()) {
            self.at += length;
            TermKind::Number(value)
        } else {
            let name = self.name().map_err(|_| self.expected("a number or a name"))?;
            self.named(name)?
        };
        Term::new(kind, Span::new(start, self.at))
    }

    fn named(&mut self, name: Name) -> Result<TermKind, Fault> {
        let mut ahead = *self;
        Ok(match (name.text.to_lowercase().as_str(), ahead.rest().chars().next()) {
            ("int", Some('[' | '{')) => return Err(super::refusal(name.span, "Volterra integrals (`int`)")),
            ("sum", Some('(')) => return Err(super::refusal(name.span, "`sum`")),
            ("not", _) => TermKind::Unary(Unary::Not, Box::new(self.nested(2)?)),
            ("if", _) => {
                let mut part = |word: &str| self.expect(word).and_then(|()| self.bracket());
                TermKind::Call(name, vec![part("")?, part("then")?, part("else")?])
            }
            (_, Some('(')) => {
                let mut arguments = Vec::new();
                while self.eat(if arguments.is_empty() { "(" } else { "," }) && arguments.len() < MAX_DEPTH {
                    arguments.push(self.formula()?);
                }
                self.expect(")")?;
                TermKind::Call(name, arguments)
            }
            _ => TermKind::Name(name.text),
        })
    }
}
