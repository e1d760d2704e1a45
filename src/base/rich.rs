//! Text with italics and real subscripts, and how names and numbers are set in it.

use std::fmt;
use std::ops::Add;

use super::numbers;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Script {
    #[default]
    Level,
    Sub,
    Super,
}

/// A stretch of text in one style.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TextRun {
    pub text: String,
    pub italic: bool,
    pub script: Script,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Rich(pub Vec<TextRun>);

/// The Greek letters, each after its name.
#[rustfmt::skip]
const GREEK: [(&str, &str); 29] = [
    ("alpha", "α"), ("beta", "β"), ("gamma", "γ"), ("delta", "δ"), ("epsilon", "ε"), ("zeta", "ζ"),
    ("eta", "η"), ("theta", "θ"), ("kappa", "κ"), ("lambda", "λ"), ("mu", "μ"), ("nu", "ν"),
    ("xi", "ξ"), ("pi", "π"), ("rho", "ρ"), ("sigma", "σ"), ("tau", "τ"), ("phi", "φ"),
    ("chi", "χ"), ("psi", "ψ"), ("omega", "ω"), ("Gamma", "Γ"), ("Delta", "Δ"), ("Theta", "Θ"),
    ("Lambda", "Λ"), ("Sigma", "Σ"), ("Phi", "Φ"), ("Psi", "Ψ"), ("Omega", "Ω"),
];

/// The Greek letter of that name, or else the name itself.
fn greek(name: &str) -> &str {
    GREEK.iter().find(|(known, _)| *known == name).map_or(name, |(_, letter)| letter)
}

pub(crate) fn is_greek_name(name: &str) -> bool {
    GREEK.iter().any(|(known, _)| *known == name)
}

/// The name of a Greek letter.
pub(crate) fn greek_name(letter: &str) -> Option<&'static str> {
    GREEK.iter().find(|(_, known)| *known == letter).map(|(name, _)| *name)
}

/// The subscript form of a digit. Any other character stays as it is.
fn lowered(c: char) -> char {
    c.to_digit(10).and_then(|digit| char::from_u32('₀' as u32 + digit)).unwrap_or(c)
}

impl Rich {
    pub fn plain(text: impl Into<String>) -> Self {
        Self::styled(text, false, Script::Level)
    }

    pub fn styled(text: impl Into<String>, italic: bool, script: Script) -> Self {
        Self::default() + &Self(vec![TextRun { text: text.into(), italic, script }])
    }

    /// A single letter is italic, and a word or a number upright.
    fn letters(text: &str, script: Script) -> Self {
        let text = greek(text);
        let is_one_letter = text.chars().count() == 1 && text.chars().all(char::is_alphabetic);
        Self::styled(text, is_one_letter, script)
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

    /// This symbol with `indices` below the line, after any subscript of its own.
    pub fn with_indices(mut self, indices: &Self) -> Self {
        let above = self.0.pop_if(|run| run.script == Script::Super);
        if self.0.last().is_some_and(|run| run.script == Script::Sub) {
            self = self + &Self::styled(",", false, Script::Sub);
        }
        let below = indices.0.iter().map(|run| TextRun { script: Script::Sub, ..run.clone() });
        self + &Self(below.chain(above).collect())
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

    /// The text for a widget that takes one style. Digits below the line stay there.
    pub fn unstyled(&self) -> String {
        let mut text = String::new();
        for run in &self.0 {
            match run.script {
                Script::Sub => text.extend(run.text.chars().map(lowered)),
                Script::Level | Script::Super => text.push_str(&run.text),
            }
        }
        text
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn join(parts: impl IntoIterator<Item = Self>, between: &str) -> Self {
        parts.into_iter().reduce(|all, part| all + between + &part).unwrap_or_default()
    }
}

impl Add<&Self> for Rich {
    type Output = Self;

    fn add(mut self, more: &Self) -> Self {
        for run in more.0.iter().filter(|run| !run.text.is_empty()) {
            match self.0.last_mut() {
                Some(last) if last.italic == run.italic && last.script == run.script => last.text += &run.text,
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
        let mut script_before = Script::Level;
        for run in &self.0 {
            let mark = match run.script {
                _ if run.script == script_before => "",
                Script::Sub if !run.text.starts_with(|c: char| c.is_ascii_digit()) => "_",
                Script::Super => "^",
                Script::Sub | Script::Level => "",
            };
            write!(f, "{mark}{}", run.text.replace(['\u{202f}', '\u{a0}'], " "))?;
            script_before = run.script;
        }
        Ok(())
    }
}
