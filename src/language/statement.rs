//! The parser of a model's lines. `F` is a formula, and brackets mark what is optional.
//!
//! ```text
//! ("param" | "constant") SLIDER ("," SLIDER)*,  where SLIDER is NAME "=" F ["in" F ".." F] [TEXT]
//! EQUATION ("," EQUATION)*,  as in `equation.rs`
//! "history" NAME "=" F
//! ("every" F ["from" F] ["to" F] | "at" F ("," F)* | "when" F) [TEXT] ":" CHANGE ("," CHANGE)*
//!     where CHANGE is NAME ("=" | "+=" | "-=" | "*=" | "/=") F
//! ("variable" | "output") NAME [TEXT]  |  "symbol" NAME TEXT
//! "population" NAME ":" NAMES ["born" "by" NAME]
//! "theorem" [TEXT] ":" (NAMES ("persists" | "dies" "out") | TEXT) ["if" F]
//! "show" "without" NAME  |  "compare" TEXT TEXT
//! ("require" | "assume") [NAME] TEXT ":" F
//! "bound" NAME ("<=" | ">=" | "->") F ["if" F]
//! ("index" NAMES "=" | "space" NAME "in") F ".." F ["ring"]
//! "boundary" NAME "=" F ["at" ("left" | "right")]  |  "cells" F
//! ("title" | "source" | "about" | "correction" | "warning") TEXT  |  "until" F
//! ```
//!
//! A keyword counts only at the start of a line, and only if the line does not define that very
//! name. So a new keyword never breaks a model. A `;` ends a line too.

use super::lexer::Token;
use super::operators::Binary;
use super::parser::Parser;
use super::syntax::{Conclusion, End, Fate, Name, Prose, Side, Statement, Term, Trigger};
use crate::base::{Fault, Span, closest};

pub(super) const MAX_STATEMENTS: usize = 10_000;

type Rule = fn(&mut Parser<'_>) -> Result<Statement, Fault>;

/// Each keyword, and the parser of the rest of its line.
const RULES: [(&str, Rule); 26] = [
    ("param", |p| parameter(p, false)),
    ("constant", |p| parameter(p, true)),
    ("index", index),
    ("space", space),
    ("boundary", boundary),
    ("cells", |p| Ok(Statement::Cells(p.formula()?))),
    ("history", history),
    ("every", periodic_pulse),
    ("at", pulse_at_times),
    ("when", pulse_on_condition),
    ("variable", |p| Ok(Statement::Shown { name: p.member()?, label: p.label(), is_variable: true })),
    ("output", |p| Ok(Statement::Shown { name: p.member()?, label: p.label(), is_variable: false })),
    ("symbol", |p| Ok(Statement::Symbol { name: p.name()?, markup: text(p)? })),
    ("population", population),
    ("theorem", theorem),
    ("require", |p| assumption(p, true)),
    ("assume", |p| assumption(p, false)),
    ("bound", bound),
    ("show", show_without),
    ("compare", compare),
    ("title", |p| Ok(Statement::Prose(Prose::Title, text(p)?))),
    ("source", |p| Ok(Statement::Prose(Prose::Source, text(p)?))),
    ("about", |p| Ok(Statement::Prose(Prose::About, text(p)?))),
    ("correction", |p| Ok(Statement::Prose(Prose::Correction, text(p)?))),
    ("warning", |p| Ok(Statement::Prose(Prose::Warning, text(p)?))),
    ("until", |p| Ok(Statement::Until(p.formula()?))),
];

const COMPOUND_SIGNS: [(&str, Binary); 4] =
    [("+=", Binary::Add), ("-=", Binary::Sub), ("*=", Binary::Mul), ("/=", Binary::Div)];

pub(super) fn statements(p: &mut Parser<'_>) -> Result<Vec<Statement>, Fault> {
    let mut statements = Vec::new();
    while !p.is_done() {
        if *p.peek(0) != Token::EndOfLine && !p.sees(0, ";") {
            line(p, &mut statements)?;
        }
        if !p.eat(";") {
            p.end_of_line()?;
        }
    }
    Ok(statements)
}

/// Adds the statements of one line.
fn line(p: &mut Parser<'_>, statements: &mut Vec<Statement>) -> Result<(), Fault> {
    let start = p.span();
    if matches!(p.peek(0), Token::Sign("+" | "-" | "*" | "/")) {
        return Err(p.expected("a name").hint("indent this line, if it goes on from the one before"));
    }
    let mut name = p.name()?;
    if !is_statement_keyword(&name.text) || p.sees_indices_of_definition() {
        p.read_indices(&mut name)?;
    }
    let (first, rule_for_more): (Statement, Option<Rule>) = match p.equation(&name)? {
        Some(equation) => (equation, Some(further_equation)),
        None => {
            let (keyword, rule) = rule_of(&name.text).ok_or_else(|| unknown_statement(p, &name))?;
            (rule(p)?, matches!(keyword, "param" | "constant").then_some(rule))
        }
    };
    add(statements, first, start)?;
    // A comma before a digit is a decimal comma, which is explained at the end of the line.
    while let Some(rule) = rule_for_more
        && !matches!(p.peek(1), Token::Number(_))
        && p.eat(",")
    {
        // Papers end an equation with a comma. After `param` it would hide that the next line is no slider.
        let may_end = !matches!(statements.last(), Some(Statement::Parameter { .. }));
        if may_end && *p.peek(0) == Token::EndOfLine {
            break;
        }
        let start = p.span();
        add(statements, rule(p)?, start)?;
    }
    Ok(())
}

fn add(statements: &mut Vec<Statement>, statement: Statement, start: Span) -> Result<(), Fault> {
    if statements.len() == MAX_STATEMENTS {
        return Err(Fault::at(start, format!("a model has at most {MAX_STATEMENTS} statements")));
    }
    statements.push(statement);
    Ok(())
}

fn rule_of(word: &str) -> Option<(&'static str, Rule)> {
    RULES.into_iter().find(|(keyword, _)| *keyword == word)
}

fn further_equation(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let name = p.member()?;
    p.equation(&name)?.ok_or_else(|| unknown_statement(p, &name))
}

fn unknown_statement(p: &Parser<'_>, first: &Name) -> Fault {
    let word = &first.text;
    let fault = Fault::at(first.span, format!("this line does not say what `{word}` is"));
    let hint = match (p.peek(0), p.peek(1), p.peek(2)) {
        (Token::Sign("("), Token::Number(time), Token::Sign(")")) if *time != 0.0 => {
            let time = p.text_at(p.span_ahead(1));
            format!(
                "a run starts at t = 0, so write {word}(0) = ... and count the time from {time}; \
                 or set it during the run, with `at {time}: {word} = ...`"
            )
        }
        (Token::Sign("("), Token::Name(_), Token::Sign("+")) => {
            format!("a generation is one unit of time: write {word}(t+1) = ..., and {word}(t-1) for the one before")
        }
        (Token::Sign("("), Token::Sign("-"), _) | (Token::Sign("("), Token::Name(_), Token::Sign("-")) => {
            format!("for its course before the start, write `history {word} = ...`")
        }
        (Token::Sign("=="), ..) => "one = defines, and == compares".to_owned(),
        (Token::Sign(sign @ ("+=" | "-=" | "*=" | "/=")), ..) => {
            format!("`{sign}` belongs in a pulse, as in `every 1: {word} {sign} ...`")
        }
        (next, ..) => match closest(word, RULES.iter().map(|(keyword, _)| *keyword)) {
            Some(keyword) if *next != Token::Sign("(") => format!("did you mean `{keyword}`?"),
            _ => format!("write {word}' = ... for a rate, {word}(0) = ... for a start, or {word} = ..."),
        },
    };
    fault.hint(hint)
}

/// `NAME = F` or `NAME(t) = F`.
fn assignment(p: &mut Parser<'_>) -> Result<(Name, Term), Fault> {
    let name = p.member()?;
    p.eat_of_time();
    p.expect_equals()?;
    let value = p.value_of(&name)?;
    Ok((name, value))
}

/// An assignment in a pulse. `x += a` is `x = x + a`.
fn change(p: &mut Parser<'_>) -> Result<(Name, Term), Fault> {
    let name = p.member()?;
    let Some((_, op)) = COMPOUND_SIGNS.into_iter().find(|(sign, _)| p.sees(0, sign)) else {
        p.eat_of_time();
        p.expect_equals()?;
        return Ok((name, p.formula()?));
    };
    p.bump();
    let value = Term::binary(op, Term::of_name(&name), p.formula()?)?;
    Ok((name, value))
}

/// One item or more, with commas between them.
fn list<T>(p: &mut Parser<'_>, item: fn(&mut Parser<'_>) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
    let mut items = vec![item(p)?];
    while p.eat(",") {
        items.push(item(p)?);
    }
    Ok(items)
}

/// The formula after `keyword`, if that comes next.
fn formula_after(p: &mut Parser<'_>, keyword: &str) -> Result<Option<Term>, Fault> {
    if p.eat(keyword) { Ok(Some(p.formula()?)) } else { Ok(None) }
}

fn text(p: &mut Parser<'_>) -> Result<String, Fault> {
    p.label().ok_or_else(|| p.expected("a text in quotes"))
}

fn parameter(p: &mut Parser<'_>, fixed: bool) -> Result<Statement, Fault> {
    let (name, value) = assignment(p)?;
    p.slider(name, value, fixed)
}

/// The two ends of an index or of space, and whether they are joined.
fn extent(p: &mut Parser<'_>) -> Result<([Term; 2], bool), Fault> {
    let first = p.formula()?;
    p.expect("..")?;
    let last = p.formula_before(&["ring"])?;
    Ok(([first, last], p.eat("ring")))
}

fn index(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let names = list(p, |p| p.name())?;
    p.expect_equals()?;
    let (range, is_ring) = extent(p)?;
    Ok(Statement::Index { names, range, is_ring })
}

fn space(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let name = p.name()?;
    p.expect("in").map_err(|fault| fault.hint("space has one dimension, as in `space x in 0..10`"))?;
    let (range, is_ring) = extent(p)?;
    Ok(Statement::Space { name, range, is_ring })
}

fn boundary(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let name = p.member()?;
    p.expect("=").map_err(|fault| fault.hint("a boundary holds a value; with no such line, the slope is 0 there"))?;
    let value = p.formula_before(&["at"])?;
    if !p.eat("at") {
        return Ok(Statement::Boundary { name, value, end: None });
    }
    let end = End::BOTH.into_iter().find(|end| p.eat(end.name())).ok_or_else(|| p.expected("`left` or `right`"))?;
    Ok(Statement::Boundary { name, value, end: Some(end) })
}

fn history(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let (name, formula) = assignment(p)?;
    Ok(Statement::History { name, formula })
}

fn periodic_pulse(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let period = p.formula_before(&["to"])?;
    let from = if p.eat("from") { Some(p.formula_before(&["to"])?) } else { None };
    let to = formula_after(p, "to")?;
    pulse(p, Trigger::Every { period, from, to })
}

fn pulse_at_times(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let times = list(p, |p| p.formula())?;
    pulse(p, Trigger::At(times))
}

fn pulse_on_condition(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let condition = p.formula()?;
    pulse(p, Trigger::When(condition))
}

fn pulse(p: &mut Parser<'_>, trigger: Trigger<Term>) -> Result<Statement, Fault> {
    let label = p.label();
    p.expect(":")?;
    Ok(Statement::Pulse { trigger, label, assignments: list(p, change)? })
}

fn population(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let name = p.member()?;
    p.expect(":")?;
    let variables = list(p, |p| p.member())?;
    let births = if p.eat("born") {
        p.expect("by")?;
        Some(p.member()?)
    } else {
        None
    };
    Ok(Statement::Population { name, variables, births })
}

fn show_without(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    p.expect("without")?;
    Ok(Statement::ShowWithout(p.member()?))
}

fn compare(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let span = p.span();
    let id = Name::new(text(p)?, span);
    Ok(Statement::Compare { id, label: text(p)? })
}

fn theorem(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let label = p.label();
    p.expect(":")?;
    Ok(Statement::Theorem { label, conclusion: conclusion(p)?, condition: formula_after(p, "if")? })
}

fn conclusion(p: &mut Parser<'_>) -> Result<Conclusion<Name>, Fault> {
    if let Some(words) = p.label() {
        return Ok(Conclusion::Words(words));
    }
    let populations = list(p, |p| p.member())?;
    let fate = if p.eat("persists") || p.eat("persist") {
        Fate::Persists
    } else if p.eat("dies") || p.eat("die") {
        p.expect("out")?;
        Fate::DiesOut
    } else {
        return Err(p.expected("`persists` or `dies out`"));
    };
    Ok(Conclusion::Fate(populations, fate))
}

fn assumption(p: &mut Parser<'_>, required: bool) -> Result<Statement, Fault> {
    let name = if matches!(p.peek(0), Token::Name(_)) { Some(p.name()?) } else { None };
    let words = text(p)?;
    p.expect(":")?;
    Ok(Statement::Assumption { name, words, condition: p.formula()?, required })
}

fn bound(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let variable = p.member()?;
    let side = if p.eat("<=") {
        Side::Below
    } else if p.eat(">=") {
        Side::Above
    } else if p.eat("->") {
        Side::At
    } else {
        return Err(p.expected("`<=`, `>=` or `->`"));
    };
    Ok(Statement::Bound { variable, side, level: p.sum()?, condition: formula_after(p, "if")? })
}

pub(super) fn is_statement_keyword(word: &str) -> bool {
    rule_of(word).is_some()
}
