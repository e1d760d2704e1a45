//! The faults for a name or a function that is not defined, each with the likeliest mend as its hint and its fix.

use super::expr::Symbol;
use super::names::Names;
use crate::base::{Fault, Fix, Source, Span, closest};
use crate::language::{
    Name, Term, TermKind, function_names, hint_for_function, is_function_name, rate_spelling_of, same_function,
    split_member,
};

/// Names that other languages have built in, and what they are called here.
const SAME_NAMES: [(&str, &str); 9] = [
    ("Pi", "pi"),
    ("PI", "pi"),
    ("time", "t"),
    ("times", "t"),
    ("Time", "t"),
    ("TRUE", "1"),
    ("True", "1"),
    ("FALSE", "0"),
    ("False", "0"),
];

/// In shorter names, one wrong letter says nothing: `lag` is no slip for `log`.
const LEAST_LETTERS_FOR_A_SLIP: usize = 4;

impl Names {
    /// The symbol of a name that stands outside any formula.
    pub fn symbol(&self, name: &Name) -> Result<Symbol, Fault> {
        let text = &name.text;
        self.symbols.get(text).copied().ok_or_else(|| {
            if self.functions.contains_key(text) {
                return Fault::at(name.span, format!("`{text}` is a function, and has no value of its own"));
            }
            if let Some(fault) = self.misindexed(text, name.span) {
                return fault;
            }
            let fault = Fault::at(name.span, format!("unknown name `{text}`"));
            match closest(text, self.symbols.keys().map(String::as_str)) {
                Some(near) => fault.hint(format!("did you mean `{near}`?")).fix(Fix::writing(name.span, near)),
                None => fault.hint(format!("a variable needs a rate, {text}' = ...")),
            }
        })
    }

    /// The fault for a name in a formula.
    pub(super) fn unknown(&self, name: &str, span: Span) -> Fault {
        if self.functions.contains_key(name) {
            return Fault::at(span, format!("`{name}` is a function")).hint(format!("write {name}(...)"));
        }
        if let Some(fault) = self.misindexed(name, span) {
            return fault;
        }
        let fault = Fault::at(span, format!("unknown name `{name}`"));
        if is_function_name(name) {
            return fault.hint(format!("`{name}` is a function: write {name}(...)"));
        }
        if let Some((_, own)) = SAME_NAMES.iter().find(|(foreign, _)| *foreign == name) {
            return fault.hint(format!("here it is written {own}")).fix(Fix::writing(span, own));
        }
        if self.symbols.is_empty() {
            return fault.hint("write a number, or a formula in t such as 2 + sin(t)");
        }
        if name == "dt" {
            return fault.hint("write a rate as x' = ..., with no dt; no formula can read another's rate");
        }
        if let Some(rate) = self.symbols.keys().find(|known| rate_spelling_of(known).iter().any(|of| of == name)) {
            return fault
                .hint(format!("`{rate}` is the rate of {name} once that has a start, such as {name}(0) = 1"))
                .fix(missing_start(name))
                .fix(slider_for(name));
        }
        // A paper's x² or x₂ is copied as x2.
        if let Some(base) = name.strip_suffix(['2', '3']).filter(|base| self.is_variable(base)) {
            let power = format!("{base}^{}", &name[base.len()..]);
            let hint = format!("for a power, write {power}; or define it, as in `param {name} = 1`");
            return fault.hint(hint).fix(Fix::writing(span, &power)).fix(slider_for(name));
        }
        if let Some(near) =
            closest(name, self.symbols.keys().map(String::as_str)).filter(|near| !self.ends_in(name, near))
        {
            let fault = fault.hint(format!("did you mean `{near}`?"));
            return fault.fix(Fix::writing(span, near)).fix(slider_for(name));
        }
        match self.unknown_factor(name) {
            Some(factor) => with_unknown_factor(fault, name, factor).fix(slider_for(name)),
            None => fault.hint(format!("define it, as in `param {name} = 1`")).fix(slider_for(name)),
        }
    }

    /// The fault for a member that there is not, or for an indexed name with no index.
    fn misindexed(&self, name: &str, span: Span) -> Option<Fault> {
        let Some((family, _)) = split_member(name) else {
            let (member, _) = self.members_of(name).next()?;
            let hint = format!("name one member, as in {member}, or add them up, as in sum({name}[j], j)");
            return Some(Fault::at(span, format!("`{name}` needs an index")).hint(hint));
        };
        let fault = Fault::at(span, format!("there is no member `{name}`"));
        Some(if self.has_members(family) {
            fault.hint("give the member at the end a line of its own, or let the index wrap round, as in `1..12 ring`")
        } else {
            fault.hint(format!("`{family}` is defined with no index; a start is written {family}(0) = ..."))
        })
    }

    /// Whether `name` is one letter before the variable `known`, as `rx` is. That is a product sooner than a slip.
    fn ends_in(&self, name: &str, known: &str) -> bool {
        self.unknown_factor(name).is_some_and(|factor| name[factor.len()..] == *known)
    }

    fn is_variable(&self, name: &str) -> bool {
        matches!(self.symbols.get(name), Some(Symbol::State(_)))
    }

    /// The `r` of `rx` or `rxy`: one unknown letter, before variables.
    fn unknown_factor<'n>(&self, name: &'n str) -> Option<&'n str> {
        let (first, rest) = name.split_at(name.chars().next()?.len_utf8());
        let is_variables =
            self.is_variable(rest) || (!rest.is_empty() && rest.chars().all(|c| self.is_variable(&c.to_string())));
        (is_variables && first != "t" && !self.is_defined(first)).then_some(first)
    }

    /// The fault for the `e` of `e^x`, in a model that has no `e`.
    pub(super) fn unknown_base(base: &Term, exponent: &Term, source: &Source) -> Fault {
        let power = source.at(exponent.span);
        let is_bracketed = power.starts_with('(') && power.ends_with(')') && power.matches('(').count() == 1;
        let call = if is_bracketed { format!("exp{power}") } else { format!("exp({power})") };
        let name = source.at(base.span);
        let fault =
            Fault::at(base.span, format!("unknown name `{name}`")).hint(format!("for e to a power, write {call}"));
        let sign = source.at(Span::new(base.span.end, exponent.span.start)).trim();
        if matches!(sign, "^" | "**" | ".^") {
            fault.fix(Fix::writing(base.span.to(exponent.span), &call))
        } else {
            fault
        }
    }

    /// The fault for a call, at `span`, of a function that neither the language nor the model has.
    pub(super) fn unknown_function(&self, name: &Name, arguments: &[Term], span: Span, source: &Source) -> Fault {
        let text = name.text.as_str();
        if let Some(fault) = self.misindexed(text, name.span) {
            return fault;
        }
        let fault = Fault::at(name.span, format!("unknown function `{text}`"));
        if let Some(own) = same_function(text) {
            return fault.hint(format!("here it is called {own}")).fix(Fix::writing(name.span, &own));
        }
        if let ("lag" | "delay", [Term { kind: TermKind::Name(variable), .. }, lag]) = (text, arguments) {
            let is_lone = matches!(lag.kind, TermKind::Number(_) | TermKind::Name(_));
            let lag = source.at(lag.span);
            let look_up = if is_lone { format!("{variable}(t - {lag})") } else { format!("{variable}(t - ({lag}))") };
            return fault.hint(format!("to read the past, write {look_up}")).fix(Fix::writing(span, &look_up));
        }
        // A bracket with a sum in it is a factor sooner than what a function takes.
        let is_like_product = matches!(arguments, [Term { kind: TermKind::Binary(..), .. }]);
        if let Some(hint) = hint_for_function(text).filter(|_| !is_like_product || text.len() > 1) {
            return fault.hint(hint);
        }
        let known = self.functions.keys().chain(self.symbols.keys()).map(String::as_str).chain(function_names());
        let is_slip = |near: &&str| {
            let has_same_letters = near.chars().all(|c| text.contains(c)) && text.chars().all(|c| near.contains(c));
            has_same_letters || near.len().max(text.len()) >= LEAST_LETTERS_FOR_A_SLIP
        };
        if let Some(near) = closest(text, known).filter(is_slip) {
            return fault.hint(format!("did you mean `{near}`?")).fix(Fix::writing(name.span, near));
        }
        if self.symbols.is_empty() {
            return fault.hint("write a number, or a formula in t such as 2 + sin(t)");
        }
        if is_like_product || matches!(arguments, [time] if time.name() == Some("t")) {
            let fault = self.unknown(text, name.span);
            return match self.unknown_factor(text) {
                Some(_) => fault,
                None => fault.hint(format!(
                    "define it, as in `param {text} = 1`, or by a formula, as in {text}(t) = 2 + sin(t)"
                )),
            };
        }
        if matches!(arguments, [Term { kind: TermKind::Number(_), .. }]) {
            return fault
                .hint(format!("an index stands in square brackets, as in `index i = 1..3` and {text}[i] = ..."));
        }
        fault.hint(format!("define it, as in {text}(u) = u/(1 + u)"))
    }
}

fn with_unknown_factor(fault: Fault, name: &str, factor: &str) -> Fault {
    let rest = &name[factor.len()..];
    fault.hint(format!("for {factor} times {rest}, define `param {factor} = 1`")).fix(slider_for(factor))
}

fn slider_for(name: &str) -> Fix {
    Fix::adding(format!("param {name} = 1"))
}

pub(in crate::model) fn missing_start(variable: &str) -> Fix {
    Fix::adding(format!("{variable}(0) = 1"))
}
