//! A formula as LaTeX, in pieces between which a line may break.

use std::collections::{BTreeMap, BTreeSet};

use super::latex_pieces::{
    Terms, after, append, bracketed, indexed_symbol, is_tall, joined, number, symbol, whole, words,
};
use crate::base::Rich;
use crate::language::{Binary, Name, Precedence, SUM, Term, TermKind, Unary, may_be_a_time};
use crate::model::formulas::{Names, Symbol};

pub(super) struct LatexWriter<'a> {
    pub names: &'a Names,
    /// Each parameter is set in the colour whose number is one more than its index.
    tags_parameters: bool,
    /// The names met so far.
    pub mentioned: BTreeSet<String>,
    /// The arguments of the function that is being set. They hide the names of the model.
    pub arguments: Vec<String>,
    /// A liminf or a limsup has been set as a bar, which needs a key.
    pub has_bars: bool,
    /// The ends of each index, and of the place.
    pub ranges: BTreeMap<&'a str, &'a [Term; 2]>,
    /// The names whose values follow the state, or differ from place to place.
    pub varying: BTreeSet<String>,
    /// Those names are set with their time, as they are beside `N(t + 1)`.
    pub shows_time: bool,
    /// What stands for the place in each spread that is being set, innermost last.
    pub sources: Vec<String>,
    /// A spread has been set, whose kernel needs a key.
    pub has_kernel: bool,
}

impl<'a> LatexWriter<'a> {
    pub fn new(names: &'a Names, tags_parameters: bool) -> Self {
        Self {
            names,
            tags_parameters,
            mentioned: BTreeSet::new(),
            arguments: Vec::new(),
            has_bars: false,
            ranges: BTreeMap::new(),
            varying: BTreeSet::new(),
            shows_time: false,
            sources: Vec::new(),
            has_kernel: false,
        }
    }

    pub fn name(&mut self, name: &str) -> String {
        if self.arguments.iter().any(|argument| argument == name) {
            return symbol(&Rich::name(name));
        }
        if let Some(source) = self.sources.last().filter(|_| self.names.is_place(name)) {
            return source.clone();
        }
        self.mentioned.insert(name.to_owned());
        self.tagged(symbol(&self.names.typeset(name)), self.names.symbols.get(name))
    }

    /// A name with its indices below the line.
    pub fn member(&mut self, name: &Name) -> String {
        if name.indices.is_empty() {
            return self.name(&name.text);
        }
        self.mentioned.insert(name.text.clone());
        let indices: Vec<String> = name.indices.iter().map(|index| self.index(index)).collect();
        let set = indexed_symbol(&self.names.typeset(&name.text), &indices);
        let first_member = self.names.members_of(&name.text).next();
        self.tagged(set, first_member.map(|(_, symbol)| symbol))
    }

    /// A dot keeps a product from passing for two indices.
    pub fn index(&mut self, index: &Term) -> String {
        self.unbroken(index).replace("{} ", "").replace(r"\,", r"\cdot ")
    }

    /// `name` where a formula reads its present value.
    pub fn present(&mut self, name: &Name) -> String {
        if self.is_varying(&name.text) && (self.shows_time || !self.sources.is_empty()) {
            self.at_time(name, "t")
        } else {
            self.member(name)
        }
    }

    /// `N(t - 1)`, or in space `u(x, t - 1)`.
    pub fn at_time(&mut self, name: &Name, time: &str) -> String {
        let arguments = match self.place().filter(|_| self.is_varying(&name.text)) {
            Some(place) => format!(r"{place},\, {time}"),
            None => time.to_owned(),
        };
        self.member(name) + &bracketed(&arguments)
    }

    fn is_varying(&self, name: &str) -> bool {
        self.varying.contains(name) && !self.arguments.iter().any(|argument| argument == name)
    }

    fn tagged(&self, set: String, symbol: Option<&Symbol>) -> String {
        match symbol {
            Some(Symbol::Parameter(index)) if self.tags_parameters => {
                format!(r"\textcolor{{#{:06x}}}{{{set}}}", index + 1)
            }
            _ => set,
        }
    }

    /// `term` in one piece.
    pub fn unbroken(&mut self, term: &Term) -> String {
        joined(&self.terms(term))
    }

    pub fn terms(&mut self, term: &Term) -> Terms {
        let own = Precedence::of(term);
        match &term.kind {
            TermKind::Number(value) => whole(number(*value)),
            TermKind::Name(name) => whole(self.present(&Name::new(name.clone(), term.span))),
            TermKind::Member(name) => whole(self.present(name)),
            TermKind::List(entries) => whole(self.list(entries)),
            TermKind::Without(name) => whole(words(&format!("without the {}", name.text.replace('_', " ")))),
            TermKind::Unary(op, a) => {
                let sign = if *op == Unary::Not { r"\text{not }" } else { "-" };
                let least =
                    if matches!(a.kind, TermKind::Unary(..)) || begins_with_minus(a) { own.tighter() } else { own };
                after(sign, self.operand(a, least))
            }
            TermKind::Call(name, arguments) => match (name.text.as_str(), &arguments[..]) {
                ("integral", [body, dummy, from, to]) => self.integral(body, dummy, [from, to]),
                (SUM, [body, indices @ ..]) if !self.names.is_defined(SUM) => self.sum(body, indices),
                _ => self.in_space(name, arguments).unwrap_or_else(|| whole(self.call(name, arguments))),
            },
            TermKind::Binary(Binary::Div, a, b) => {
                whole(format!(r"\frac{{{}}}{{{}}}", self.unbroken(a), self.unbroken(b)))
            }
            TermKind::Binary(Binary::Pow, a, b) => whole(self.power(a, b)),
            TermKind::Binary(op, a, b) => {
                // A sign of summation, or a derivative's, would seem to take in the factors after it.
                let is_open = *op == Binary::Mul && self.ends_in_operator(a);
                let left = if is_open { whole(bracketed(&self.unbroken(a))) } else { self.operand(a, own) };
                let right = self.operand(b, least_on_the_right(*op, own, b));
                if *op == Binary::Mul {
                    product(left, right, self.looks_like_look_up(a, b))
                } else {
                    [left, after(infix_sign(*op), right)].concat()
                }
            }
        }
    }

    fn ends_in_operator(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Binary(Binary::Mul, _, last) | TermKind::Unary(_, last) => self.ends_in_operator(last),
            _ => (term.name() == Some(SUM) && !self.names.is_defined(SUM)) || self.is_derivative_of_bracket(term),
        }
    }

    /// Whether `left` times `right`, set side by side, could pass for a name at a time, as x (t - 1) does.
    fn looks_like_look_up(&self, left: &Term, right: &Term) -> bool {
        let mut last = left;
        while let TermKind::Binary(Binary::Mul, _, inner)
        | TermKind::Binary(Binary::Pow, inner, _)
        | TermKind::Unary(_, inner) = &last.kind
        {
            last = inner;
        }
        let mut first = right;
        while let TermKind::Binary(Binary::Mul | Binary::Pow, inner, _) = &first.kind {
            first = inner;
        }
        // What is not the model's own is t, or the variable of an integral. The place would mislead as well.
        let is_time = |name: &str| {
            (!self.names.is_defined(name) || self.names.is_place(name))
                && !self.names.indices.has(name)
                && !self.arguments.iter().any(|argument| argument == name)
        };
        let is_name = match &last.kind {
            TermKind::Name(name) => self.names.is_defined(name),
            kind => matches!(kind, TermKind::Member(_)),
        };
        let is_bracketed = matches!(first.kind, TermKind::Binary(Binary::Add | Binary::Sub, ..) | TermKind::Unary(..));
        is_name && is_bracketed && may_be_a_time(first, &is_time)
    }

    /// `term`, in brackets if it binds less tightly than `least`.
    pub fn operand(&mut self, term: &Term, least: Precedence) -> Terms {
        // A fraction's bar holds it together, except as the base of a power.
        let is_fraction = matches!(term.kind, TermKind::Binary(Binary::Div, ..)) && least < Precedence::Atom;
        if Precedence::of(term) < least && !is_fraction {
            whole(bracketed(&self.unbroken(term)))
        } else {
            self.terms(term)
        }
    }

    fn integral(&mut self, body: &Term, dummy: &Term, [from, to]: [&Term; 2]) -> Terms {
        let sign = format!(r"\int_{{{}}}^{{{}}} ", self.unbroken(from), self.unbroken(to));
        let mut terms = after(&sign, self.operand(body, Precedence::Product));
        append(&mut terms, &format!(r"\,d{{{}}}", self.unbroken(dummy)));
        vec![terms.concat()]
    }

    fn sum(&mut self, body: &Term, indices: &[Term]) -> Terms {
        let mut signs = String::new();
        for index in indices {
            let letter = self.unbroken(index);
            signs += &match index.name().and_then(|name| self.ranges.get(name).copied()) {
                Some([first, last]) => format!(r"\sum_{{{letter}={}}}^{{{}}} ", self.index(first), self.index(last)),
                None => format!(r"\sum_{{{letter}}} "),
            };
        }
        vec![after(&signs, self.operand(body, Precedence::Product)).concat()]
    }

    /// A vector as one row, or a matrix.
    fn list(&mut self, entries: &[Term]) -> String {
        let mut cells = Vec::new();
        for entry in entries {
            cells.push(match &entry.kind {
                TermKind::List(row) => row.iter().map(|cell| self.unbroken(cell)).collect::<Vec<_>>().join(" & "),
                _ => self.unbroken(entry),
            });
        }
        let has_rows = entries.iter().any(|entry| matches!(entry.kind, TermKind::List(_)));
        format!(r"\begin{{pmatrix}}{}\end{{pmatrix}}", cells.join(if has_rows { r" \\ " } else { " & " }))
    }

    fn power(&mut self, base: &Term, exponent: &Term) -> String {
        let mut base = joined(&self.operand(base, Precedence::Atom));
        let is_bracketed = base.starts_with('(') || base.starts_with(r"\left(");
        // LaTeX refuses a second superscript, and a derivative's power would pass for its order.
        if (base.contains('^') || base.contains(r"\partial")) && !is_bracketed {
            base = bracketed(&base);
        }
        format!("{base}^{{{}}}", self.unbroken(exponent))
    }

    fn call(&mut self, called: &Name, arguments: &[Term]) -> String {
        let name = called.text.as_str();
        let set: Vec<String> = arguments.iter().map(|argument| self.unbroken(argument)).collect();
        let applied = |function: String| function + &bracketed(&set.join(r",\, "));
        match (name, &set[..]) {
            (_, [time]) if self.is_varying(name) => self.at_time(called, time),
            _ if self.names.is_defined(name) || !called.indices.is_empty() => applied(self.member(called)),
            ("exp", [power]) if !is_tall(power) => format!("e^{{{power}}}"),
            ("sqrt", [a]) => format!(r"\sqrt{{{a}}}"),
            ("abs", [a]) => format!(r"\left|{a}\right|"),
            ("floor" | "ceil", [a]) => format!(r"\left\l{name} {a}\right\r{name}"),
            ("log10", [_]) => applied(r"\log_{10}".to_owned()),
            ("log2", [_]) => applied(r"\log_{2}".to_owned()),
            ("liminf" | "limsup", [a]) if matches!(arguments[0].kind, TermKind::Name(_)) => {
                self.has_bars = true;
                let bar = if name == "liminf" { r"\underline" } else { r"\overline" };
                format!("{bar}{{{a}}}")
            }
            ("if", [condition, yes, no]) => {
                format!(r"\begin{{cases}}{yes} & \text{{if }}{condition} \\ {no} & \text{{otherwise}}\end{{cases}}")
            }
            _ => applied(format!(r"\operatorname{{{name}}}")),
        }
    }
}

/// Whether `term` is set with a minus in front. That of a fraction's numerator stands above the bar.
fn begins_with_minus(term: &Term) -> bool {
    match &term.kind {
        TermKind::Unary(op, _) => *op == Unary::Neg,
        TermKind::Binary(op, left, _) => {
            matches!(op, Binary::Mul | Binary::Add | Binary::Sub) && begins_with_minus(left)
        }
        TermKind::Number(_)
        | TermKind::Name(_)
        | TermKind::Member(_)
        | TermKind::List(_)
        | TermKind::Call(..)
        | TermKind::Without(_) => false,
    }
}

/// How tightly the `right` operand of `op`, whose precedence is `own`, must bind to need no brackets.
fn least_on_the_right(op: Binary, own: Precedence, right: &Term) -> Precedence {
    if begins_with_minus(right) && own > Precedence::Comparison {
        // Two signs never stand side by side: a - (-b).
        Precedence::Power
    } else if op == Binary::Sub {
        own.tighter()
    } else {
        own
    }
}

/// The factors of both sides, as one term. A dot keeps a numeral apart from what stands before it.
fn product(left: Terms, right: Terms, needs_dot: bool) -> Terms {
    let is_numeral = right[0][0].starts_with(|c: char| c.is_ascii_digit());
    let sign = if is_numeral || needs_dot { r"{} \cdot " } else { r"\," };
    let mut factors = left.concat();
    factors.extend(after(sign, right).concat());
    vec![factors]
}

/// The `{}` before a sign keeps its spacing when the piece is set alone.
fn infix_sign(op: Binary) -> &'static str {
    match op {
        Binary::Add => "{} + ",
        Binary::Sub => "{} - ",
        Binary::And => r"\text{ and }",
        Binary::Or => r"\text{ or }",
        Binary::Less => "{} < ",
        Binary::Greater => "{} > ",
        Binary::LessOrEqual => r"{} \le ",
        Binary::GreaterOrEqual => r"{} \ge ",
        Binary::Unequal => r"{} \ne ",
        _ => "{} = ",
    }
}
