//! The parser of the lines that begin with what they define. `F` is a formula, and brackets mark what is optional.
//!
//! ```text
//! NAME "=" F  |  NAME "(0)" "=" F  |  NAME "(t + 1)" "=" F
//! NAME "(" NAMES ")" "=" F  |  NAME "(t)" "=" F ["in" F ".." F] [TEXT]
//! (NAME "'" ["(t)"]  |  dNAME ["(t)"] "/dt"  |  "d(" NAME ")/dt"  |  "d/dt" NAME ["(t)"]) "=" F
//! ```
//!
//! R's `<-` may stand for any of these `=`. A `NAME` that is defined may have indices, as in `indices.rs`.

use super::lexer::Token;
use super::parser::Parser;
use super::syntax::{Name, Statement, Term};
use super::vocabulary::NameKind;
use crate::base::Fault;

const MAX_ARGUMENTS: usize = 20;
const OF_TIME: [&str; 3] = ["(", "t", ")"];

impl Parser<'_> {
    /// The definition that begins with `name`, which has just been read. `None` if the line is none.
    pub fn equation(&mut self, name: &Name) -> Result<Option<Statement>, Fault> {
        if self.eat_equals() {
            return Ok(Some(Statement::Quantity { name: name.clone(), formula: self.value_of(name)? }));
        }
        if let Some(variable) = self.derivative(name)? {
            self.eat_of_time();
            self.expect_equals()?;
            return Ok(Some(Statement::Rate { name: variable, formula: self.formula()? }));
        }
        if self.eat_next_generation() {
            self.expect_equals()?;
            return Ok(Some(Statement::Generation { name: name.clone(), formula: self.formula()? }));
        }
        if self.eat_start_mark() {
            return Ok(Some(Statement::Start { name: name.clone(), formula: self.value_of(name)? }));
        }
        match self.argument_names()? {
            Some(arguments) => self.function(name.clone(), arguments).map(Some),
            None => Ok(None),
        }
    }

    pub fn eat_of_time(&mut self) -> bool {
        self.eat_all(&OF_TIME)
    }

    pub fn sees_equals(&self, ahead: usize) -> bool {
        let is_joined = self.span_ahead(ahead).end == self.span_ahead(ahead + 1).start;
        self.sees(ahead, "=") || (self.sees(ahead, "<") && self.sees(ahead + 1, "-") && is_joined)
    }

    fn eat_equals(&mut self) -> bool {
        self.sees_equals(0) && (self.eat("=") || self.eat_all(&["<", "-"]))
    }

    pub fn expect_equals(&mut self) -> Result<(), Fault> {
        if self.eat_equals() {
            return Ok(());
        }
        let fault = self.expected("`=`");
        Err(if self.sees(0, "==") { fault.hint("one = defines, and == compares") } else { fault })
    }

    /// The variable whose derivative begins with `first`, in any of its spellings.
    fn derivative(&mut self, first: &Name) -> Result<Option<Name>, Fault> {
        if self.eat("'") {
            if self.sees(0, "'") {
                let x = &first.text;
                let fault = Fault::at(self.span(), "only first derivatives can be given");
                return Err(fault.hint(format!("write {x}' = v and v' = ...")));
            }
            return Ok(Some(first.clone()));
        }
        match first.text.strip_prefix('d') {
            None => Ok(None),
            Some("") => self.derivative_by_operator(),
            Some(variable) => {
                if !self.eat("/") && !self.eat_all(&["(", "t", ")", "/"]) {
                    return Ok(None);
                }
                self.expect("dt").map_err(|fault| fault.hint("the time is always called t"))?;
                Ok(Some(Name { text: variable.to_owned(), ..first.clone() }))
            }
        }
    }

    /// What follows a lone `d`: `/dt x`, `/dt(x)`, ` x/dt` or `(x)/dt`.
    fn derivative_by_operator(&mut self) -> Result<Option<Name>, Fault> {
        let is_operator_first = self.eat_all(&["/", "dt"]);
        let mut left_side =
            (0..).take_while(|ahead| !self.sees_equals(*ahead) && *self.peek(*ahead) != Token::EndOfLine);
        let is_operator_last = left_side.any(|ahead| self.sees(ahead, "/") && self.sees(ahead + 1, "dt"));
        if !is_operator_first && !is_operator_last {
            return Ok(None);
        }
        let is_bracketed = self.eat("(");
        let variable = self.member()?;
        self.eat_of_time();
        if is_bracketed {
            self.expect(")")?;
        }
        if !is_operator_first {
            self.expect("/")?;
            self.expect("dt")?;
        }
        Ok(Some(variable))
    }

    /// Moves past `(t + 1)`, if that comes next, before an `=`.
    fn eat_next_generation(&mut self) -> bool {
        let found = *self.peek(3) == Token::Number(1.0)
            && self.sees(4, ")")
            && self.sees_equals(5)
            && self.eat_all(&["(", "t", "+"]);
        if found {
            self.bump();
            self.eat(")");
        }
        found
    }

    /// Moves past `(0) =`, if that comes next.
    fn eat_start_mark(&mut self) -> bool {
        let found =
            self.sees(0, "(") && *self.peek(1) == Token::Number(0.0) && self.sees(2, ")") && self.sees_equals(3);
        if found {
            self.eat("(");
            self.bump();
            self.eat(")");
            self.eat_equals();
        }
        found
    }

    /// Moves past `(a, b) =`, if that comes next, and gives the names.
    fn argument_names(&mut self) -> Result<Option<Vec<Name>>, Fault> {
        let is_name = |ahead: usize| matches!(self.peek(ahead), Token::Name(_));
        let mut last = 1;
        while is_name(last) && self.sees(last + 1, ",") {
            last += 2;
        }
        if !(self.sees(0, "(") && is_name(last) && self.sees(last + 1, ")") && self.sees_equals(last + 2)) {
            return Ok(None);
        }
        let mut names: Vec<Name> = Vec::new();
        while self.eat("(") || self.eat(",") {
            let name = self.name()?;
            if names.len() == MAX_ARGUMENTS {
                return Err(Fault::at(name.span, format!("a function takes at most {MAX_ARGUMENTS} arguments")));
            }
            if names.iter().any(|earlier| earlier.text == name.text) {
                return Err(Fault::at(name.span, format!("two arguments are called `{}`", name.text)));
            }
            names.push(name);
        }
        self.expect(")")?;
        self.expect_equals()?;
        Ok(Some(names))
    }

    fn function(&mut self, name: Name, arguments: Vec<Name>) -> Result<Statement, Fault> {
        if matches!(&arguments[..], [only] if only.text == "t") {
            return self.course(name);
        }
        if !name.indices.is_empty() {
            return Err(Fault::at(name.span, "a function takes no index").hint("hand it the member as an argument"));
        }
        let others_than_time = arguments.iter().filter(|argument| argument.text != "t");
        self.locals = others_than_time.map(|argument| (argument.text.clone(), NameKind::Argument)).collect();
        let formula = self.formula()?;
        self.locals.clear();
        Ok(Statement::Function { name, arguments, formula })
    }

    /// What follows `b(t) =`: a parameter if it reads nothing but t, and otherwise a quantity.
    fn course(&mut self, name: Name) -> Result<Statement, Fault> {
        let formula = self.formula()?;
        let reads_more = |part: &Term| match part.name() {
            Some(name) => match self.kind_of(name) {
                Some(kind) => !matches!(kind, NameKind::Time | NameKind::Pi | NameKind::Index),
                None => name == "integral",
            },
            None => false,
        };
        let has_slider = self.sees(0, "in") || matches!(self.peek(0), Token::Text(_));
        // The first reading cannot tell, and a quantity may turn out to be a rate, as `ẋ(t) = ...` does.
        if (formula.find(&reads_more).is_some() || !self.knows_names()) && !has_slider {
            return Ok(Statement::Quantity { name, formula });
        }
        self.slider(name, formula, false)
    }

    /// A parameter, with the range and the label that may follow its `value`.
    pub fn slider(&mut self, name: Name, value: Term, fixed: bool) -> Result<Statement, Fault> {
        let mut range = None;
        if self.eat("in") {
            let low = self.formula()?;
            self.expect("..")?;
            range = Some([low, self.formula()?]);
        }
        Ok(Statement::Parameter { name, value, range, label: self.label(), fixed })
    }

    /// The text in quotes, if one comes next.
    pub fn label(&mut self) -> Option<String> {
        let Token::Text(text) = self.peek(0).clone() else {
            return None;
        };
        self.bump();
        Some(text)
    }
}
