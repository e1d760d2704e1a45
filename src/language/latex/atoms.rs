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
    pub index: String,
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
        name
    }
}

impl Atom {
    /// Its name, if it is a symbol with no prime or dot.
    pub fn name(&self) -> Option<String> {
        if let Kind::Symbol(symbol @ Symbol { order: 0, .. }) = &self.kind { Some(symbol.name()) } else { None }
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
            Kind::Group(_, list) | Kind::Raised(list) | Kind::Lowered(list) | Kind::Block(list) => [list, &[]],
            Kind::Fraction(first, second) | Kind::Root(first, second) => [first, second],
            Kind::Symbol(_)
            | Kind::Number(_)
            | Kind::Sign(_)
            | Kind::Relation(_)
            | Kind::Unpaired(_)
            | Kind::Function(_)
            | Kind::Integral
            | Kind::Words(_)
            | Kind::Gap
            | Kind::LineBreak
            | Kind::RowEnd
            | Kind::Unknown => [&[], &[]],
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
        match &mut atom.kind {
            Kind::Symbol(symbol) => change(symbol),
            Kind::Group(_, list) | Kind::Raised(list) | Kind::Lowered(list) | Kind::Block(list) => {
                change_symbols(list, change)
            }
            Kind::Fraction(first, second) | Kind::Root(first, second) => {
                change_symbols(first, change);
                change_symbols(second, change);
            }
            Kind::Number(_)
            | Kind::Sign(_)
            | Kind::Relation(_)
            | Kind::Unpaired(_)
            | Kind::Function(_)
            | Kind::Integral
            | Kind::Words(_)
            | Kind::Gap
            | Kind::LineBreak
            | Kind::RowEnd
            | Kind::Unknown => {}
        }
    }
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
