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
const SIGNS: [(&str, &str); 24] = [
    ("**", "^"),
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
    (",", ","),
    (":", ":"),
    ("=", "="),
    ("<", "<"),
    (">", ">"),
    ("'", "'"),
];

const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The plain character that `c` looks like.
fn plain(c: char) -> char {
    match c {
        '′' | '’' | 'ʹ' | '´' => '\'',
        '−' | '–' | '‐' | '‑' => '-',
        '×' | '·' | '⋅' | '∗' | '∙' => '*',
        '÷' | '∕' => '/',
        '“' | '”' => '"',
        'µ' => 'μ',
        '₀'..='₉' => char::from_u32(c as u32 - '₀' as u32 + '0' as u32).unwrap_or(c),
        '！'..='～' => char::from_u32(c as u32 - '！' as u32 + '!' as u32).unwrap_or(c),
        _ => c,
    }
}

/// The digit or minus sign that `c` is the raised form of.
fn raised(c: char) -> Option<char> {
    if c == '⁻' {
        return Some('-');
    }
    let digit = RAISED_DIGITS.iter().position(|known| *known == c)?;
    char::from_digit(digit as u32, 10)
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl Lexer<'_> {
    /// The plain form of a coming character. Past the end, every character is a line end.
    fn peek(&self, ahead: usize) -> char {
        self.text[self.at..].chars().nth(ahead).map_or('\n', plain)
    }

    fn bump(&mut self) -> char {
        let c = self.peek(0);
        self.at += self.text[self.at..].chars().next().map_or(0, char::len_utf8);
        c
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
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

    fn token(&mut self) -> Result<Token, Fault> {
        let c = self.peek(0);
        if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit()) {
            self.number()
        } else if raised(c).is_some() {
            self.power()
        } else if c.is_alphabetic() || c == '_' {
            Ok(Token::Name(self.take_while(|c| (c.is_alphanumeric() || c == '_') && raised(c).is_none())))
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
            '[' | ']' | '{' | '}' => fault.hint("use round brackets"),
            '%' => fault.hint("write mod(a, b) for a remainder, or 0.05 for 5%"),
            '&' | '|' | '!' => fault.hint("write `and`, `or`, `not`, or abs(x)"),
            ';' => fault.hint("write one statement on each line"),
            _ => fault,
        }
    }
}

/// A line goes on if it ends in the middle of a formula and the next one is indented.
fn goes_on(last: Option<&(Token, Span)>, next: char) -> bool {
    let unfinished = match last {
        Some((Token::Sign(sign), _)) => !matches!(*sign, ")" | "'"),
        Some((Token::Name(word), _)) => word == "and" || word == "or",
        _ => false,
    };
    unfinished && matches!(next, ' ' | '\t')
}

/// The tokens of `text`. The last is always an end of line.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token, Span)>, Fault> {
    let mut lexer = Lexer { text, at: 0 };
    let mut tokens: Vec<(Token, Span)> = Vec::new();
    loop {
        lexer.take_while(|c| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        if lexer.peek(0) == '#' {
            lexer.take_while(|_| true);
        }
        let start = lexer.at;
        if lexer.peek(0) != '\n' {
            let token = lexer.token()?;
            tokens.push((token, Span::new(start, lexer.at)));
            continue;
        }
        lexer.bump();
        if !goes_on(tokens.last(), lexer.peek(0)) {
            let end = tokens.last().map_or(start, |(_, span)| span.end);
            tokens.push((Token::EndOfLine, Span::new(end, end)));
        }
        if start == text.len() {
            return Ok(tokens);
        }
    }
}
