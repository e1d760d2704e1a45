//! What each stretch of a model's text is, for an editor to colour.

use super::formula::KEYWORDS;
use super::lexer::{Token, tokens};
use super::statement::is_keyword;
use super::{Binary, Unary};
use crate::base::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ink {
    Keyword,
    Function,
    Number,
    Text,
    Comment,
}

/// Of one line, in order. A line that cannot be read is coloured up to its fault.
pub(crate) fn highlight(line: &str) -> Vec<(Span, Ink)> {
    let found =
        tokens(line).or_else(|fault| tokens(&line[..fault.span.map_or(0, |span| span.start)])).unwrap_or_default();
    let is_function = |word: &str| {
        Unary::FUNCTIONS
            .iter()
            .map(|f| f.0)
            .chain(Binary::FUNCTIONS.iter().map(|f| f.0))
            .chain(["integral"])
            .any(|name| name == word)
    };
    let ink = |(index, pair): (usize, &[(Token, Span)])| {
        let ink = match (&pair[0].0, &pair[1].0) {
            (Token::Number(_) | Token::Power(_), _) => Ink::Number,
            (Token::Text(_), _) => Ink::Text,
            (Token::Name(word), _) if KEYWORDS.contains(&word.as_str()) => Ink::Keyword,
            (Token::Name(word), next) if index == 0 && is_keyword(word) && !matches!(next, Token::Sign("=" | "'")) => {
                Ink::Keyword
            }
            (Token::Name(word), Token::Sign("(")) if is_function(word) => Ink::Function,
            _ => return None,
        };
        Some((pair[0].1, ink))
    };
    let end = found.iter().rfind(|(token, _)| *token != Token::EndOfLine).map_or(0, |(_, span)| span.end);
    let comment = line[end..].trim_start().starts_with('#').then_some((Span::new(end, line.len()), Ink::Comment));
    found.windows(2).enumerate().filter_map(ink).chain(comment).collect()
}
