//! Text to tokens. Signs pasted from a paper become the plain ones that they look like.

use crate::base::{Fault, Span};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(f64),
    /// Raised digits, as in `x²`.
    Power(f64),
    Name(String),
    Text(String),
    Sign(&'static str),
    EndOfLine,
}

/// Words that end a formula, so that `2 in 0..3` is no product.
pub(super) const KEYWORDS: [&str; 6] = ["and", "or", "not", "in", "from", "if"];

/// Each sign as it is written, and the sign that it stands for. Longer signs come first.
const SIGNS: [(&str, &str); 34] = [
    ("**", "^"),
    (".*", "*"),
    ("./", "/"),
    (".^", "^"),
    ("+=", "+="),
    ("-=", "-="),
    ("*=", "*="),
    ("/=", "/="),
    ("..", ".."),
    ("<=", "<="),
    (">=", ">="),
    ("==", "=="),
    ("!=", "!="),
    ("->", "->"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("→", "->"),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("/", "/"),
    ("^", "^"),
    ("(", "("),
    (")", ")"),
    ("[", "["),
    ("]", "]"),
    (";", ";"),
    (",", ","),
    (":", ":"),
    ("=", "="),
    ("<", "<"),
    (">", ">"),
    ("'", "'"),
];

/// Makes `ẋ` of an `x`.
pub(super) const DOT_ABOVE: char = '\u{307}';

const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The plain character that `c` looks like.
pub(super) fn plain(c: char) -> char {
    match c {
        '′' | '’' | 'ʹ' | '´' => '\'',
        '−' | '–' | '‐' | '‑' => '-',
        '×' | '·' | '⋅' | '∗' | '∙' => '*',
        '÷' | '∕' => '/',
        '“' | '”' => '"',
        'µ' => 'μ',
        '∆' => 'Δ',
        '₀'..='₉' => char::from_u32(c as u32 - '₀' as u32 + '0' as u32).unwrap_or(c),
        '！'..='～' => char::from_u32(c as u32 - '！' as u32 + '!' as u32).unwrap_or(c),
        _ => c,
    }
}

/// The digit or minus sign that `c` is the raised form of.
pub(super) fn raised(c: char) -> Option<char> {
    if c == '⁻' {
        return Some('-');
    }
    let digit = RAISED_DIGITS.iter().position(|known| *known == c)?;
    char::from_digit(digit as u32, 10)
}

fn continues_name(c: char) -> bool {
    (c.is_alphanumeric() || c == '_' || c == DOT_ABOVE) && raised(c).is_none()
}

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    /// The byte that comes next.
    pub at: usize,
}

impl Lexer<'_> {
    /// The plain form of a coming character. Past the end, every character is a line end.
    pub fn peek(&self, ahead: usize) -> char {
        self.text[self.at..].chars().nth(ahead).map_or('\n', plain)
    }

    pub fn bump(&mut self) -> char {
        let c = self.peek(0);
        self.at += self.text[self.at..].chars().next().map_or(0, char::len_utf8);
        c
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        while self.peek(0) != '\n' && wanted(self.peek(0)) {
            taken.push(self.bump());
        }
        taken
    }

    fn fault(&self, start: usize, message: impl Into<String>) -> Fault {
        Fault::at(Span::new(start, self.at), message)
    }

    fn sees_exponent(&self) -> bool {
        let first_digit = if matches!(self.peek(1), '+' | '-') { self.peek(2) } else { self.peek(1) };
        matches!(self.peek(0), 'e' | 'E') && first_digit.is_ascii_digit()
    }

    fn number(&mut self) -> Result<Token, Fault> {
        let start = self.at;
        let mut digits = self.take_while(|c| c.is_ascii_digit());
        if self.peek(0) == '.' && self.peek(1) != '.' {
            digits.push(self.bump());
            digits += &self.take_while(|c| c.is_ascii_digit());
        }
        if self.sees_exponent() {
            // The `e`, and then its sign or its first digit.
            digits.push(self.bump());
            digits.push(self.bump());
            digits += &self.take_while(|c| c.is_ascii_digit());
        }
        match digits.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Token::Number(value)),
            _ => Err(self.fault(start, "this number is too large").hint("the largest is about 1e308")),
        }
    }

    fn quoted(&mut self) -> Result<Token, Fault> {
        let start = self.at;
        // Curly quotes may stand inside straight ones.
        let straight = self.text[start..].starts_with('"');
        self.bump();
        let inside = self.at;
        while self.peek(0) != '\n' {
            let end = self.at;
            if self.bump() == '"' && (!straight || self.text[end..].starts_with('"')) {
                return Ok(Token::Text(self.text[inside..end].to_owned()));
            }
        }
        Err(self.fault(start, "this text has no closing quote").hint("end it with \""))
    }

    fn power(&mut self) -> Result<Token, Fault> {
        let start = self.at;
        let digits: String = self.take_while(|c| raised(c).is_some()).chars().filter_map(raised).collect();
        digits.parse().map(Token::Power).map_err(|_| self.fault(start, "this power is not a number"))
    }

    fn sign(&mut self) -> Option<Token> {
        let comes_next = |written: &str| written.chars().enumerate().all(|(i, c)| self.peek(i) == c);
        let (written, sign) = SIGNS.iter().find(|(written, _)| comes_next(written))?;
        for _ in written.chars() {
            self.bump();
        }
        Some(Token::Sign(sign))
    }

    pub fn token(&mut self) -> Result<Token, Fault> {
        let c = self.peek(0);
        if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit()) {
            self.number()
        } else if raised(c).is_some() {
            self.power()
        } else if c.is_alphabetic() || c == '_' {
            Ok(Token::Name(self.take_while(continues_name)))
        } else if c == '"' {
            self.quoted()
        } else {
            self.sign().ok_or_else(|| self.unknown_character())
        }
    }

    fn unknown_character(&mut self) -> Fault {
        let start = self.at;
        let c = self.bump();
        let fault = self.fault(start, format!("`{}` has no meaning here", c.escape_debug()));
        match c {
            '{' | '}' => fault.hint("use round brackets"),
            '%' => fault.hint("write mod(a, b) for a remainder, 0.05 for 5%, or # before a comment"),
            '&' => fault.hint("write `and`"),
            '|' => fault.hint("write `or`, or abs(x) for |x|"),
            '!' | '~' => fault.hint("write `not`, or != for `is not equal to`"),
            '?' => fault.hint("write `if c then a else b`"),
            '.' | '$' => {
                fault.hint("a name has only letters, digits and _, and a decimal point needs a digit beside it")
            }
            _ => fault,
        }
    }
}
