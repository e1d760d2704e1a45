//! What each of LaTeX's commands and characters stands for.

use super::atoms::{Bracket, EQUALS, Kind, Operator, Relation, Symbol};
use crate::base::{greek_name, is_greek_name};
use crate::language::foreign::same_function;
use crate::language::operators::{Binary, Unary};

/// Words that join the parts of a line, and are never a name.
const CONNECTIVES: [&str; 17] = [
    "if",
    "for",
    "when",
    "where",
    "with",
    "and",
    "or",
    "not",
    "otherwise",
    "else",
    "elsewhere",
    "every",
    "at",
    "from",
    "to",
    "in",
    "on",
];

/// Letters that have a second form. It gets the plain one's name, unless a text uses both.
pub(super) const VARIANTS: [&str; 5] = ["epsilon", "phi", "theta", "rho", "sigma"];

pub(super) enum Command {
    Prints(Kind),
    Opens(Bracket),
    Closes(Bracket),
    /// It changes nothing but the look.
    Ignored,
    /// It is passed over with its first argument.
    IgnoredWithArgument,
    /// `\left`, `\big` and the like.
    Sized(Option<Side>),
    Fraction,
    /// `\dv{x}{t}`.
    Derivative,
    Root,
    /// Dots above a letter.
    Dots(usize),
    /// Any other accent, with what it adds to the name.
    Mark(&'static str),
    /// Its argument is set upright: as text, or as maths.
    Upright {
        is_text: bool,
    },
    /// The letters that follow are set upright.
    UprightFromHere,
    /// A brace with a label, under or over a term.
    Labelled,
    Begin,
    Not,
    RowEnd,
}

#[derive(Clone, Copy)]
pub(super) enum Side {
    Left,
    Right,
}

fn compare(op: Binary) -> Command {
    Command::Prints(Kind::Relation(Relation::Compare(op)))
}

fn letter(stem: &str) -> Command {
    Command::Prints(Kind::Symbol(Symbol::new(stem)))
}

/// The command `\name`.
pub(super) fn command(name: &str) -> Command {
    match name {
        "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" => Command::Fraction,
        "dv" | "odv" => Command::Derivative,
        "sqrt" => Command::Root,
        "dot" => Command::Dots(1),
        "ddot" => Command::Dots(2),
        "bar" | "overline" => Command::Mark("bar"),
        "hat" | "widehat" => Command::Mark("hat"),
        "tilde" | "widetilde" => Command::Mark("tilde"),
        "underline" => Command::Mark("low"),
        "text" | "textrm" | "textit" | "textnormal" | "textup" | "textbf" | "mbox" | "hbox" => {
            Command::Upright { is_text: true }
        }
        "mathrm" | "mathit" | "mathsf" | "operatorname" => Command::Upright { is_text: false },
        "rm" => Command::UprightFromHere,
        "underbrace" | "overbrace" => Command::Labelled,
        "begin" => Command::Begin,
        "not" => Command::Not,
        "\\" | "cr" | "newline" => Command::RowEnd,
        "left" | "bigl" | "Bigl" | "biggl" | "Biggl" => Command::Sized(Some(Side::Left)),
        "right" | "bigr" | "Bigr" | "biggr" | "Biggr" => Command::Sized(Some(Side::Right)),
        "big" | "Big" | "bigg" | "Bigg" => Command::Sized(None),
        "{" | "lbrace" => Command::Opens(Bracket::Curly),
        "}" | "rbrace" => Command::Closes(Bracket::Curly),
        "lbrack" => Command::Opens(Bracket::Square),
        "rbrack" => Command::Closes(Bracket::Square),
        "lvert" => Command::Opens(Bracket::Bars),
        "rvert" => Command::Closes(Bracket::Bars),
        "lfloor" => Command::Opens(Bracket::Floor),
        "rfloor" => Command::Closes(Bracket::Floor),
        "lceil" => Command::Opens(Bracket::Ceiling),
        "rceil" => Command::Closes(Bracket::Ceiling),
        "," | ";" | ":" | "!" | " " | "\n" | "\r" | "\t" | "displaystyle" | "textstyle" | "scriptstyle" | "limits"
        | "nolimits" | "nonumber" | "notag" | "mathbf" | "mathbb" | "mathcal" | "mathscr" | "boldsymbol" | "bm"
        | "boxed" | "mathop" | "it" | "bf" | "thinspace" | "enspace" | "allowbreak" | "small" | "smallskip"
        | "medskip" | "substack" => Command::Ignored,
        "label" | "tag" | "color" | "textcolor" | "phantom" | "vphantom" | "hphantom" | "vspace" | "hspace"
        | "noalign" => Command::IgnoredWithArgument,
        "quad" | "qquad" | "hfill" | "eqno" | "forall" => Command::Prints(Kind::Gap),
        "cdot" | "times" | "ast" | "star" => Command::Prints(Kind::Sign('*')),
        "div" => Command::Prints(Kind::Sign('/')),
        "prime" => Command::Prints(Kind::Sign('\'')),
        "vert" | "mid" => Command::Prints(Kind::Sign('|')),
        "int" => Command::Prints(Kind::Integral),
        "sum" => Command::Prints(Kind::Operator(Operator::Sum)),
        "partial" => Command::Prints(Kind::Operator(Operator::Partial)),
        "nabla" => Command::Prints(Kind::Operator(Operator::Nabla)),
        "le" | "leq" | "leqslant" | "leqq" => compare(Binary::LessOrEqual),
        "ge" | "geq" | "geqslant" | "geqq" => compare(Binary::GreaterOrEqual),
        "lt" => compare(Binary::Less),
        "gt" => compare(Binary::Greater),
        "ne" | "neq" => compare(Binary::Unequal),
        "equiv" | "triangleq" | "coloneqq" => compare(Binary::Equal),
        "in" => Command::Prints(Kind::Relation(Relation::In)),
        "to" | "rightarrow" | "mapsto" | "longrightarrow" => Command::Prints(Kind::Relation(Relation::Arrow)),
        "land" | "wedge" => Command::Prints(Kind::Words("and".to_owned())),
        "dd" | "ud" => letter("d"),
        "triangle" | "varDelta" => letter("Delta"),
        "iota" | "upsilon" | "Xi" | "Pi" | "Upsilon" | "ell" => letter(name),
        _ if is_greek_name(name) || name.strip_prefix("var").is_some_and(|plain| VARIANTS.contains(&plain)) => {
            letter(name)
        }
        _ => Command::Prints(function_named(name).map_or(Kind::Unknown, Kind::Function)),
    }
}

/// A character that is no digit, brace or script. It is in its plain form.
pub(super) fn character(c: char) -> Command {
    match c {
        '(' => Command::Opens(Bracket::Round),
        ')' => Command::Closes(Bracket::Round),
        '[' => Command::Opens(Bracket::Square),
        ']' => Command::Closes(Bracket::Square),
        '+' | '-' | '*' | '/' | ',' | ';' | ':' | '.' | '|' | '\'' => Command::Prints(Kind::Sign(c)),
        '。' => Command::Prints(Kind::Sign('.')),
        '=' => Command::Prints(Kind::Relation(EQUALS)),
        '<' => compare(Binary::Less),
        '>' => compare(Binary::Greater),
        '≤' | '⩽' => compare(Binary::LessOrEqual),
        '≥' | '⩾' => compare(Binary::GreaterOrEqual),
        '≠' => compare(Binary::Unequal),
        '∈' => Command::Prints(Kind::Relation(Relation::In)),
        '∑' => command("sum"),
        '∂' => command("partial"),
        '∇' => command("nabla"),
        '&' => Command::Prints(Kind::Gap),
        '~' | '\u{feff}' | '\u{200b}' => Command::Ignored,
        _ if c.is_whitespace() => Command::Ignored,
        'a'..='z' | 'A'..='Z' | 'Α'..='Ρ' | 'Σ'..='Ω' | 'α'..='ω' => {
            let written = c.to_string();
            letter(greek_name(&written).unwrap_or(&written))
        }
        _ => Command::Prints(Kind::Unknown),
    }
}

/// The model language's name for a function of numbers. `\lim` and its like have none.
pub(super) fn function_named(name: &str) -> Option<String> {
    if name == "lg" {
        return Some("log10".to_owned());
    }
    let own = same_function(name)?;
    let is_unary = Unary::FUNCTIONS.iter().any(|(known, _)| *known == own);
    let is_binary = Binary::FUNCTIONS.iter().any(|(known, _)| *known == own);
    (is_unary || is_binary).then_some(own)
}

/// What `\text{written}` or `\mathrm{written}` stands for. `None` if it is plain maths, as `\mathrm{d}x` is.
pub(super) fn upright(written: &str, is_text: bool) -> Option<Kind> {
    let word = written.replace(['~', '\n'], " ").replace(r"\ ", " ").replace(r"\,", " ");
    let word = word.trim();
    let is_name =
        word.starts_with(|c: char| c.is_ascii_alphabetic()) && word.chars().all(|c| c.is_ascii_alphanumeric());
    let bare = word.trim_matches([',', '.', ' ']).to_lowercase();
    let is_differential = word.len() == 2 && word.starts_with('d');
    if CONNECTIVES.contains(&bare.as_str()) {
        Some(Kind::Words(bare))
    } else if word.is_empty() || (is_name && (word.len() == 1 || is_differential)) {
        None
    } else if is_name {
        let symbol = Symbol { is_text, ..Symbol::new(word) };
        Some(function_named(word).map_or(Kind::Symbol(symbol), Kind::Function))
    } else if is_text {
        Some(Kind::Words(word.to_owned()))
    } else {
        None
    }
}
