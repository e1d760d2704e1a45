//! What each stretch of a model's text is, for an editor to colour.

use super::lexer::{KEYWORDS, Token};
use super::lines::Lines;
use super::members::SUM;
use super::operators::{SPACE_FUNCTIONS, is_function_name};
use super::statement::is_statement_keyword;
use crate::base::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ink {
    Keyword,
    Function,
    Number,
    Text,
    Comment,
}

/// The coloured stretches of one line, in order. A line that cannot be read is coloured up to its fault.
pub(crate) fn highlight(line: &str) -> Vec<(Span, Ink)> {
    let tokens = tokens_before_fault(line);
    let mut stretches = Vec::new();
    for (index, ((token, span), (next, _))) in tokens.iter().zip(tokens.iter().skip(1)).enumerate() {
        if let Some(ink) = ink_of(token, next, index == 0) {
            stretches.push((*span, ink));
        }
    }
    let code_end = tokens.iter().rfind(|(token, _)| *token != Token::EndOfLine).map_or(0, |(_, span)| span.end);
    let rest = line[code_end..].trim_start();
    let is_between_statements = code_end == 0 || line[..code_end].ends_with(';');
    if rest.starts_with('#') || (rest.starts_with('%') && is_between_statements) {
        stretches.push((Span::new(code_end, line.len()), Ink::Comment));
    }
    stretches
}

fn tokens_before_fault(line: &str) -> Vec<(Token, Span)> {
    let tokens = |text: &str| Lines::of_formula(text).map(|lines| lines.tokens);
    tokens(line).unwrap_or_else(|fault| {
        let fault_start = fault.span.map_or(0, |span| span.start);
        tokens(&line[..fault_start]).unwrap_or_default()
    })
}

fn ink_of(token: &Token, next: &Token, begins_line: bool) -> Option<Ink> {
    match token {
        Token::Number(_) | Token::Power(_) => Some(Ink::Number),
        Token::Text(_) => Some(Ink::Text),
        Token::Name(word) => {
            let is_being_defined = matches!(next, Token::Sign("=" | "'"));
            let begins_statement = begins_line && is_statement_keyword(word) && !is_being_defined;
            let is_part_of_choice = matches!(word.as_str(), "then" | "else") && !is_being_defined;
            if begins_statement || is_part_of_choice || KEYWORDS.contains(&word.as_str()) {
                Some(Ink::Keyword)
            } else if *next == Token::Sign("(")
                && (is_function_name(word) || word == SUM || SPACE_FUNCTIONS.contains(&word.as_str()))
            {
                Some(Ink::Function)
            } else {
                None
            }
        }
        Token::Sign(_) | Token::EndOfLine => None,
    }
}
