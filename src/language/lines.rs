//! Where a line of tokens ends, and what is passed over there: comments, a full stop, an equation's number.

use super::lexer::{KEYWORDS, Lexer, Token, plain};
use super::operators::is_function_name;
use crate::base::{Fault, Span};

/// The most characters in an equation's number, with its brackets.
const LONGEST_EQUATION_NUMBER: usize = 12;

/// A number in brackets at the end of a line, such as `(3)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FinalNumber {
    /// It is set off from the formula, so it is the equation's number, and was passed over.
    PassedOver(Span),
    /// It follows a number after one space only, as in `0.5 (3)`, and multiplies.
    Multiplies(Span),
}

pub(super) struct Lines {
    /// The last is always an end of line.
    pub tokens: Vec<(Token, Span)>,
    pub final_numbers: Vec<FinalNumber>,
    /// The text holds equations, which may have numbers.
    has_equations: bool,
    open_brackets: usize,
}

impl Lines {
    pub fn of_model(text: &str) -> Result<Self, Fault> {
        Self::read(text, true)
    }

    pub fn of_formula(text: &str) -> Result<Self, Fault> {
        Self::read(text, false)
    }

    fn read(text: &str, has_equations: bool) -> Result<Self, Fault> {
        let mut lexer = Lexer { text, at: 0 };
        let mut lines = Self { tokens: Vec::new(), final_numbers: Vec::new(), has_equations, open_brackets: 0 };
        loop {
            lines.read_line(&mut lexer)?;
            let is_last = lexer.at == text.len();
            lexer.bump();
            let is_next_indented = matches!(lexer.peek(0), ' ' | '\t');
            if !(is_next_indented && lines.is_unfinished()) {
                let end = lines.tokens.last().map_or(0, |(_, span)| span.end);
                lines.tokens.push((Token::EndOfLine, Span::new(end, end)));
            }
            if is_last {
                return Ok(lines);
            }
        }
    }

    /// Takes the tokens up to the next line break.
    fn read_line(&mut self, lexer: &mut Lexer<'_>) -> Result<(), Fault> {
        loop {
            let gap = lexer.take_while(|c| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
            let start = lexer.at;
            let rest = &lexer.text[start..];
            match lexer.peek(0) {
                '\n' => return Ok(()),
                '#' => drop(lexer.take_while(|_| true)),
                '%' if self.is_between_statements() => drop(lexer.take_while(|_| true)),
                '.' if is_full_stop(rest) => drop(lexer.bump()),
                _ if self.has_equations && self.open_brackets == 0 && self.passes_over_number(lexer, &gap)? => {}
                _ => {
                    let token = lexer.token()?;
                    if !gap.is_empty() && joins_two_operands(&token) {
                        self.resume_last_line();
                    }
                    if matches!(token, Token::Sign("(" | "[")) {
                        self.open_brackets += 1;
                    } else if matches!(token, Token::Sign(")" | "]")) {
                        self.open_brackets = self.open_brackets.saturating_sub(1);
                    }
                    self.tokens.push((token, Span::new(start, lexer.at)));
                }
            }
        }
    }

    fn last(&self) -> &Token {
        self.tokens.last().map_or(&Token::EndOfLine, |(token, _)| token)
    }

    fn is_between_statements(&self) -> bool {
        matches!(self.last(), Token::EndOfLine | Token::Sign(";"))
    }

    fn is_unfinished(&self) -> bool {
        match self.last() {
            Token::Sign(sign) => !matches!(*sign, ")" | "]" | "'" | ";"),
            Token::Name(word) => word == "and" || word == "or",
            Token::Number(_) | Token::Power(_) | Token::Text(_) | Token::EndOfLine => false,
        }
    }

    /// Takes back the ends of lines since the last token.
    fn resume_last_line(&mut self) {
        while self.tokens.pop_if(|(token, _)| *token == Token::EndOfLine).is_some() {}
    }

    /// Moves past an equation's number, if one comes next, after `gap`.
    fn passes_over_number(&mut self, lexer: &mut Lexer<'_>, gap: &str) -> Result<bool, Fault> {
        let Some(length) = final_number_length(&lexer.text[lexer.at..]) else {
            return Ok(false);
        };
        let span = Span::new(lexer.at, lexer.at + length);
        let written = &lexer.text[span.start..span.end];
        let is_set_off = !matches!(gap, "" | " ") || *self.last() == Token::EndOfLine;
        let follows_punctuation = matches!(self.last(), Token::Sign("," | ";"));
        if follows_punctuation || (is_set_off && self.may_end_here()) {
            self.final_numbers.push(FinalNumber::PassedOver(span));
            lexer.at = span.end;
            return Ok(true);
        }
        if gap.is_empty() || written.contains(|c: char| c.is_alphabetic()) {
            return Ok(false);
        }
        match self.last() {
            Token::Number(_) => self.final_numbers.push(FinalNumber::Multiplies(span)),
            Token::Sign(")" | "]") | Token::Power(_) => {
                let hint = format!("to multiply, write *{written}; set an equation's number off by two spaces");
                return Err(Fault::at(span, "this can be read in two ways").hint(hint));
            }
            Token::Sign(_) | Token::Name(_) | Token::Text(_) | Token::EndOfLine => {}
        }
        Ok(false)
    }

    /// Whether a statement can end with the last token. After `sin` or `until`, a bracket is needed.
    fn may_end_here(&self) -> bool {
        match self.last() {
            Token::Name(word) => {
                let leads_on = KEYWORDS.contains(&word.as_str()) || ["until", "then", "else"].contains(&word.as_str());
                !leads_on && !is_function_name(word)
            }
            Token::Sign(sign) => matches!(*sign, ")" | "]"),
            Token::Number(_) | Token::Power(_) | Token::Text(_) | Token::EndOfLine => true,
        }
    }
}

/// No statement can begin with such a token, so an indented line that does goes on from the one before.
fn joins_two_operands(token: &Token) -> bool {
    match token {
        Token::Sign(sign) => matches!(*sign, "+" | "-" | "*" | "/" | "^" | "<" | "<=" | ">" | ">=" | "==" | "!="),
        Token::Name(word) => word == "and" || word == "or",
        Token::Number(_) | Token::Power(_) | Token::Text(_) | Token::EndOfLine => false,
    }
}

fn after_spaces(text: &str) -> &str {
    text.trim_start_matches(|c: char| c != '\n' && c.is_whitespace())
}

/// Whether nothing but punctuation and a comment is left of the line.
fn ends_line(rest: &str) -> bool {
    let rest = after_spaces(rest);
    let rest = rest.strip_prefix(|c| matches!(plain(c), '.' | ',' | ';')).unwrap_or(rest);
    after_spaces(rest).chars().next().is_none_or(|c| matches!(plain(c), '\n' | '#'))
}

/// Whether the point that `rest` begins with ends a sentence, as after an equation in a paper.
fn is_full_stop(rest: &str) -> bool {
    let mut after = rest.chars();
    after.next();
    let is_doubled = after.as_str().starts_with(|c| plain(c) == '.');
    !is_doubled && (ends_line(after.as_str()) || final_number_length(after_spaces(after.as_str())).is_some())
}

/// The length of the `(3)`, `(2.1)`, `(2-1)` or `(4b)` that `rest` begins with, if the line ends there.
fn final_number_length(rest: &str) -> Option<usize> {
    if !rest.starts_with(|c| plain(c) == '(') {
        return None;
    }
    let (place, bracket) = rest.char_indices().take(LONGEST_EQUATION_NUMBER).find(|(_, c)| plain(*c) == ')')?;
    let inside: String = rest[..place].chars().skip(1).map(plain).collect();
    let length = place + bracket.len_utf8();
    (is_equation_number(&inside) && ends_line(&rest[length..])).then_some(length)
}

/// Whether `text`, without its brackets, is what papers number an equation with.
pub(super) fn is_equation_number(text: &str) -> bool {
    let digits = text.strip_suffix(|c: char| c.is_ascii_lowercase()).unwrap_or(text);
    let is_whole_number = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_digit());
    !digits.starts_with('0') && digits.split(['.', '-']).all(is_whole_number)
}
