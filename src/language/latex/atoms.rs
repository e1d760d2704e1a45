//! The pieces that LaTeX prints.

use crate::base::Span;
use crate::language::lexer::KEYWORDS;
use crate::language::operators::Binary;

#[derive(Clone, Debug)]
pub(super) struct Atom {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Symbol(Symbol),
    /// The digits as written, as they may be part of a name.
    Number(String),
    /// One of `+ - * / , ; : . | '`.
    Sign(char),
    Relation(Relation),
    /// A pair of brackets, and what is in them.
    Group(Bracket, Vec<Atom>),
    /// A bracket without its partner.
    Unpaired(Bracket),
    Fraction(Vec<Atom>, Vec<Atom>),
    /// The degree, which is empty for a square root, and what is under the sign.
    Root(Vec<Atom>, Vec<Atom>),
    Raised(Vec<Atom>),
    /// A subscript that is no part of a name.
    Lowered(Vec<Atom>),
    /// A function, by its name in the model language.
    Function(String),
    Integral,
    Operator(Operator),
    /// The entries of a matrix, with a gap or a row's end between them.
    Matrix(Vec<Atom>),
    Words(String),
    /// What an environment holds.
    Block(Vec<Atom>),
    /// A wide space, or an `&`.
    Gap,
    /// The end of a line of the source, which print does not show.
    LineBreak,
    RowEnd,
    /// Anything else. It is a fault only in a formula that is needed.
    Unknown,
}

/// A sign that only a system with indices or space has a use for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Sum,
    Partial,
    Nabla,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
    Bars,
    Floor,
    Ceiling,
    /// Two that do not match, as round an interval.
    Mixed,
}

impl Bracket {
    /// Whether it means nothing but that what it holds belongs together.
    pub fn only_groups(self) -> bool {
        matches!(self, Self::Round | Self::Square | Self::Curly)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Compare(Binary),
    In,
    Arrow,
}

pub(super) const EQUALS: Relation = Relation::Compare(Binary::Equal);

/// A letter or an upright word, with all that is attached to it.
#[derive(Clone, Debug, Default)]
pub(super) struct Symbol {
    pub stem: String,
    /// The subscript as it is written.
    pub below: Vec<Atom>,
    /// The subscript as part of the name. It is empty for one that is a formula, such as `t + 1`.
    pub index: String,
    /// The `i, j` of `a[i, j]`, once a subscript has been read as indices.
    pub member: String,
    /// It is an index that has a value here.
    pub is_index: bool,
    /// Such as `bar` or `star`.
    pub marks: Vec<&'static str>,
    /// Its primes and dots.
    pub order: usize,
    /// It is set as text, so it may be a label.
    pub is_text: bool,
}

impl Symbol {
    pub fn new(stem: &str) -> Self {
        Self { stem: stem.to_owned(), ..Self::default() }
    }

    /// Its name in the model: `k_1`, `alpha`, `x_star`.
    pub fn name(&self) -> String {
        let mut name = self.stem.clone();
        for part in [self.index.as_str()].iter().chain(&self.marks).filter(|part| !part.is_empty()) {
            name = format!("{name}_{part}");
        }
        if KEYWORDS.contains(&name.as_str()) {
            name.push('_');
        }
        if self.member.is_empty() { name } else { format!("{name}[{}]", self.member) }
    }

    pub fn set_subscript(&mut self, below: Vec<Atom>) {
        self.index = as_part_of_name(&below).unwrap_or_default();
        self.below = below;
    }

    /// Whether its subscript is a formula, so that it has no name as it stands.
    pub fn has_formula_below(&self) -> bool {
        self.index.is_empty() && !self.below.is_empty()
    }
}

/// The `a` of `a[i, j]`. Any other name is its own family.
pub(super) fn family(name: &str) -> &str {
    name.split('[').next().unwrap_or(name)
}

/// A subscript as part of a name. `None` for one that is a formula, such as `t + 1`.
pub(super) fn as_part_of_name(index: &[Atom]) -> Option<String> {
    let part = |atom: &Atom| match &atom.kind {
        Kind::Number(digits) if !digits.contains('.') => Some(digits.clone()),
        Kind::Function(word) => Some(word.clone()),
        Kind::Words(word) if word.chars().all(|c| c.is_ascii_alphanumeric()) => Some(word.clone()),
        Kind::Sign(',') => Some("_".to_owned()),
        Kind::Sign('*') => Some("ast".to_owned()),
        _ => atom.name(),
    };
    index.iter().map(part).collect()
}

impl Atom {
    pub fn of_name(name: &str, span: Span) -> Self {
        Self { kind: Kind::Symbol(Symbol::new(name)), span }
    }

    pub fn of_sign(sign: char, span: Span) -> Self {
        Self { kind: Kind::Sign(sign), span }
    }

    pub fn of_number(number: i64, span: Span) -> Self {
        Self { kind: Kind::Number(number.to_string()), span }
    }

    pub fn of_comparison(op: Binary, span: Span) -> Self {
        Self { kind: Kind::Relation(Relation::Compare(op)), span }
    }

    pub fn bracketing(inside: Vec<Self>, span: Span) -> Self {
        Self { kind: Kind::Group(Bracket::Round, inside), span }
    }

    /// The call of a function of the model language.
    pub fn call(function: &str, arguments: &[Vec<Self>], span: Span) -> [Self; 2] {
        let inside = arguments.join(&Self::of_sign(',', span));
        [Self { kind: Kind::Function(function.to_owned()), span }, Self::bracketing(inside, span)]
    }

    pub fn symbol(&self) -> Option<&Symbol> {
        if let Kind::Symbol(symbol) = &self.kind { Some(symbol) } else { None }
    }

    /// Its name, if it is a symbol with no prime or dot.
    pub fn name(&self) -> Option<String> {
        self.symbol().filter(|symbol| symbol.order == 0 && !symbol.has_formula_below()).map(Symbol::name)
    }

    pub fn whole_number(&self) -> Option<i64> {
        if let Kind::Number(digits) = &self.kind { digits.parse::<i32>().ok().map(i64::from) } else { None }
    }

    pub fn is_operator(&self, operator: Operator) -> bool {
        matches!(self.kind, Kind::Operator(own) if own == operator)
    }

    /// Whether it may be the dots of `1, \dots, n`.
    pub fn is_dots(&self) -> bool {
        matches!(self.kind, Kind::Unknown) || self.is_sign(".*")
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name().is_some_and(|own| own == name)
    }

    pub fn is_sign(&self, signs: &str) -> bool {
        matches!(self.kind, Kind::Sign(sign) if signs.contains(sign))
    }

    pub fn is_word(&self, words: &[&str]) -> bool {
        matches!(&self.kind, Kind::Words(own) if words.contains(&own.as_str()))
    }

    pub fn is_zero(&self) -> bool {
        matches!(&self.kind, Kind::Number(digits) if digits.parse() == Ok(0.0))
    }

    pub fn is_space(&self) -> bool {
        matches!(self.kind, Kind::Gap | Kind::LineBreak | Kind::RowEnd)
    }

    pub fn relation(&self) -> Option<Relation> {
        if let Kind::Relation(relation) = self.kind { Some(relation) } else { None }
    }

    /// What is in it, if it is a pair of round brackets.
    pub fn in_round_brackets(&self) -> Option<&[Self]> {
        if let Kind::Group(Bracket::Round, inside) = &self.kind { Some(inside) } else { None }
    }

    /// Whether it is `(t)`.
    pub fn is_of_time(&self) -> bool {
        matches!(self.in_round_brackets(), Some([only]) if only.is_named("t"))
    }

    /// Whether it is a raised `sign` alone, as in `t^+`.
    pub fn is_raised_sign(&self, sign: &str) -> bool {
        matches!(&self.kind, Kind::Raised(inside) if matches!(&inside[..], [only] if only.is_sign(sign)))
    }

    fn lists(&self) -> [&[Self]; 2] {
        match &self.kind {
            Kind::Group(_, list)
            | Kind::Raised(list)
            | Kind::Lowered(list)
            | Kind::Block(list)
            | Kind::Matrix(list) => [list, &[]],
            Kind::Fraction(first, second) | Kind::Root(first, second) => [first, second],
            Kind::Symbol(_)
            | Kind::Number(_)
            | Kind::Sign(_)
            | Kind::Relation(_)
            | Kind::Unpaired(_)
            | Kind::Function(_)
            | Kind::Integral
            | Kind::Operator(_)
            | Kind::Words(_)
            | Kind::Gap
            | Kind::LineBreak
            | Kind::RowEnd
            | Kind::Unknown => [&[], &[]],
        }
    }

    /// The lists that it holds, but for a symbol's subscript.
    pub fn lists_mut(&mut self) -> Vec<&mut Vec<Self>> {
        match &mut self.kind {
            Kind::Group(_, list)
            | Kind::Raised(list)
            | Kind::Lowered(list)
            | Kind::Block(list)
            | Kind::Matrix(list) => vec![list],
            Kind::Fraction(first, second) | Kind::Root(first, second) => vec![first, second],
            Kind::Symbol(_)
            | Kind::Number(_)
            | Kind::Sign(_)
            | Kind::Relation(_)
            | Kind::Unpaired(_)
            | Kind::Function(_)
            | Kind::Integral
            | Kind::Operator(_)
            | Kind::Words(_)
            | Kind::Gap
            | Kind::LineBreak
            | Kind::RowEnd
            | Kind::Unknown => Vec::new(),
        }
    }
}

/// Calls `see` on `atoms`, and on every list inside them.
pub(super) fn each_list<'a>(atoms: &'a [Atom], see: &mut impl FnMut(&'a [Atom])) {
    see(atoms);
    for list in atoms.iter().flat_map(Atom::lists) {
        each_list(list, see);
    }
}

/// Calls `change` on every symbol in `atoms`, at any depth.
pub(super) fn change_symbols(atoms: &mut [Atom], change: &impl Fn(&mut Symbol)) {
    for atom in atoms {
        if let Kind::Symbol(symbol) = &mut atom.kind {
            change(symbol);
        }
        for list in atom.lists_mut() {
            change_symbols(list, change);
        }
    }
}

/// Whether `name` stands anywhere in `atoms`, other than in a name's subscript.
pub(super) fn mentions(atoms: &[Atom], name: &str) -> bool {
    symbols_in(atoms).iter().any(|symbol| symbol.name() == name)
}

/// Whether `atoms` are just `name`.
pub(super) fn is_only(atoms: &[Atom], name: &str) -> bool {
    matches!(atoms, [only] if only.is_named(name))
}

pub(super) fn split_at_commas(atoms: &[Atom]) -> Vec<Vec<Atom>> {
    atoms.split(|atom| atom.is_sign(",")).map(<[Atom]>::to_vec).collect()
}

/// The `text` of `atoms` without its spaces, by which two times or two places are compared.
pub(super) fn squeezed(text: &str, atoms: &[Atom]) -> String {
    let span = span_of(atoms);
    let written = text.get(span.start..span.end).unwrap_or_default();
    written.replace(r"\left", "").replace(r"\right", "").replace(r"\,", "").split_whitespace().collect()
}

/// The symbols in `atoms`, at any depth.
pub(super) fn symbols_in(atoms: &[Atom]) -> Vec<&Symbol> {
    let mut symbols = Vec::new();
    each_list(atoms, &mut |list| {
        for atom in list {
            if let Kind::Symbol(symbol) = &atom.kind {
                symbols.push(symbol);
            }
        }
    });
    symbols
}

pub(super) fn span_of(atoms: &[Atom]) -> Span {
    let start = atoms.iter().map(|atom| atom.span.start).min().unwrap_or(0);
    Span::new(start, atoms.iter().map(|atom| atom.span.end).max().unwrap_or(0))
}

pub(super) fn without_spaces(atoms: &[Atom]) -> Vec<Atom> {
    atoms.iter().filter(|atom| !atom.is_space()).cloned().collect()
}

/// The parts of `atoms` before and after its first relation, and that relation.
pub(super) fn at_relation(atoms: &[Atom]) -> Option<(&[Atom], &Atom, &[Atom])> {
    let place = atoms.iter().position(|atom| atom.relation().is_some())?;
    Some((&atoms[..place], &atoms[place], &atoms[place + 1..]))
}
