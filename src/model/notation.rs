//! Text with italics and real subscripts, and how names and formulas are set in it.

use std::fmt;
use std::ops::Add;

use super::numbers;
use super::resolve::Names;
use crate::language::{Binary, Term, TermKind, Unary};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Script {
    #[default]
    Level,
    Sub,
    Super,
}

/// A stretch of text in one style.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Run {
    pub text: String,
    pub italic: bool,
    pub script: Script,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Rich(pub Vec<Run>);

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ \
    pi π rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Sigma Σ Phi Φ Psi Ψ Omega Ω";

fn greek(name: &str) -> &str {
    GREEK.split(' ').skip_while(|word| *word != name || !word.is_ascii()).nth(1).unwrap_or(name)
}

/// The name of a Greek letter.
pub(super) fn greek_name(letter: &str) -> Option<&'static str> {
    GREEK.rsplit(' ').skip_while(|word| *word != letter || word.is_ascii()).nth(1)
}

impl Rich {
    pub fn plain(text: impl Into<String>) -> Self {
        Self::styled(text, false, Script::Level)
    }

    pub fn styled(text: impl Into<String>, italic: bool, script: Script) -> Self {
        Self::default() + &Self(vec![Run { text: text.into(), italic, script }])
    }

    /// A single letter is italic, and a word or a number upright.
    fn letters(text: &str, script: Script) -> Self {
        let text = greek(text);
        Self::styled(text, text.chars().count() == 1 && text.chars().all(char::is_alphabetic), script)
    }

    /// `lambda` is λ, `k1` is k with a subscript, and so is `tau_min`.
    pub fn name(name: &str) -> Self {
        let (head, tail) = name.split_once('_').unwrap_or((name, ""));
        let stem = head.trim_end_matches(|c: char| c.is_ascii_digit());
        if greek(stem).chars().count() != 1 {
            return Self::plain(name.replace('_', " "));
        }
        let below = [&head[stem.len()..], tail].join(" ");
        Self::letters(stem, Script::Level) + &Self::letters(below.trim(), Script::Sub)
    }

    /// `d_j` or `y_2^*`: a stem, then what stands below and above it.
    pub fn markup(markup: &str) -> Self {
        let (rest, above) = markup.split_once('^').unwrap_or((markup, ""));
        let (stem, below) = rest.split_once('_').unwrap_or((rest, ""));
        Self::letters(stem, Script::Level) + &Self::letters(below, Script::Sub) + &Self::letters(above, Script::Super)
    }

    /// A number to `digits` significant digits, with a raised power of ten where it needs one.
    pub fn number(value: f64, digits: usize) -> Self {
        let text = numbers::brief(value, digits).replace('-', "−");
        match text.split_once('e') {
            Some(("1", power)) => Self::plain("10") + &Self::styled(power, false, Script::Super),
            Some((factor, power)) => Self::plain(format!("{factor}×10")) + &Self::styled(power, false, Script::Super),
            None => Self::plain(text),
        }
    }

    /// For a widget that takes one style. Digits below the line stay there.
    pub fn unstyled(&self) -> String {
        let lowered = |c: char| c.to_digit(10).and_then(|digit| char::from_u32('₀' as u32 + digit)).unwrap_or(c);
        self.0
            .iter()
            .flat_map(|run| run.text.chars().map(|c| if run.script == Script::Sub { lowered(c) } else { c }))
            .collect()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn join(parts: impl IntoIterator<Item = Self>, between: &str) -> Self {
        parts.into_iter().reduce(|all, part| all + between + &part).unwrap_or_default()
    }

    /// A formula on one line, as a paper would set it.
    pub(super) fn term(term: &Term, names: &Names) -> Self {
        let inner = |term: &Term, least: u8| {
            let set = Self::term(term, names);
            if precedence(term) < least { Self::plain("(") + &set + ")" } else { set }
        };
        let own = precedence(term);
        match &term.kind {
            TermKind::Number(value) => Self::number(*value, 15),
            TermKind::Name(name) => names.typeset(name),
            TermKind::Without(name) => Self::plain(format!("without the {}", name.text.replace('_', " "))),
            TermKind::Unary(op, a) => Self::plain(if *op == Unary::Not { "not " } else { "−" }) + &inner(a, own),
            TermKind::Call(name, arguments) => match (name.text.as_str(), arguments.as_slice()) {
                ("liminf" | "limsup" | "lowest" | "highest" | "mean", [a]) => {
                    Self::plain(&name.text) + " " + &inner(a, 9)
                }
                _ => names.typeset(&name.text) + "(" + &Self::join(arguments.iter().map(|a| inner(a, 0)), ", ") + ")",
            },
            TermKind::Binary(Binary::Pow, a, b) => match b.kind {
                TermKind::Number(n) => inner(a, 9) + &Self::styled(numbers::exact(n), false, Script::Super),
                _ => inner(a, 9) + "^" + &inner(b, 9),
            },
            TermKind::Binary(op, a, b) => {
                let sign = match op {
                    Binary::Add => "\u{a0}+\u{a0}".to_owned(),
                    Binary::Sub => "\u{a0}−\u{a0}".to_owned(),
                    Binary::Mul if matches!(b.kind, TermKind::Number(_)) => "·".to_owned(),
                    // A narrow space that does not break.
                    Binary::Mul => "\u{202f}".to_owned(),
                    Binary::Div => "/".to_owned(),
                    Binary::And => " and ".to_owned(),
                    _ => format!(" {} ", op.comparison_sign().unwrap_or("or")),
                };
                inner(a, own) + sign.as_str() + &inner(b, own + 1)
            }
        }
    }
}

pub(super) fn precedence(term: &Term) -> u8 {
    match &term.kind {
        TermKind::Binary(Binary::Or, ..) => 1,
        TermKind::Binary(Binary::And, ..) => 2,
        TermKind::Unary(Unary::Not, _) => 3,
        TermKind::Binary(Binary::Add | Binary::Sub, ..) => 5,
        TermKind::Binary(Binary::Mul | Binary::Div, ..) | TermKind::Unary(..) => 6,
        TermKind::Binary(Binary::Pow, ..) => 8,
        TermKind::Binary(..) => 4,
        _ => 9,
    }
}

impl Add<&Self> for Rich {
    type Output = Self;

    fn add(mut self, more: &Self) -> Self {
        for run in more.0.iter().filter(|run| !run.text.is_empty()) {
            match self.0.last_mut() {
                Some(last) if (last.italic, last.script) == (run.italic, run.script) => last.text += &run.text,
                _ => self.0.push(run.clone()),
            }
        }
        self
    }
}

impl Add<&str> for Rich {
    type Output = Self;

    fn add(self, more: &str) -> Self {
        self + &Self::plain(more)
    }
}

/// As plain text, for a terminal or a screen reader.
impl fmt::Display for Rich {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for run in &self.0 {
            let mark = match run.script {
                Script::Sub if !run.text.starts_with(|c: char| c.is_ascii_digit()) => "_",
                Script::Super => "^",
                _ => "",
            };
            write!(f, "{mark}{}", run.text.replace(['\u{202f}', '\u{a0}'], " "))?;
        }
        Ok(())
    }
}
