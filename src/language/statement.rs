//! The parser of a model's lines. `F` is a formula, and brackets mark what is optional.
//!
//! ```text
//! ("param" | "constant") NAME "=" F ["in" F ".." F] [TEXT]
//! NAME "=" F  |  NAME "'" "=" F  |  dNAME "/" "dt" "=" F  |  NAME "(0)" "=" F
//! "history" NAME "=" F
//! ("every" F ["from" F] | "at" F | "when" F) [TEXT] ":" NAME "=" F ("," NAME "=" F)*
//! ("variable" | "output") NAME [TEXT]  |  "symbol" NAME TEXT
//! "population" NAME ":" NAMES ["born" "by" NAME]
//! "theorem" [TEXT] ":" (NAMES ("persists" | "dies" "out") | TEXT) ["if" F]
//! "show" "without" NAME  |  "compare" TEXT TEXT
//! ("require" | "assume") [NAME] TEXT ":" F
//! "bound" NAME ("<=" | ">=" | "->") F ["if" F]
//! ("title" | "source" | "about" | "correction" | "warning") TEXT  |  "until" F
//! ```
//!
//! A keyword counts only at the start of a line, and only if the line does not define that very
//! name. So a new keyword never breaks a model.

use super::lexer::Token;
use super::parser::Parser;
use super::syntax::{Conclusion, Fate, Name, Prose, Side, Statement, Term, Trigger};
use crate::base::{Fault, closest};

pub(super) const MAX_STATEMENTS: usize = 10_000;

type Rule = fn(&mut Parser<'_>) -> Result<Statement, Fault>;

/// Each keyword, and the parser of the rest of its line.
const RULES: [(&str, Rule); 22] = [
    ("param", |p| parameter(p, false)),
    ("constant", |p| parameter(p, true)),
    ("history", history),
    ("every", periodic_pulse),
    ("at", |p| pulse_on(p, Trigger::At)),
    ("when", |p| pulse_on(p, Trigger::When)),
    ("variable", |p| Ok(Statement::Shown { name: p.name()?, label: label(p), is_variable: true })),
    ("output", |p| Ok(Statement::Shown { name: p.name()?, label: label(p), is_variable: false })),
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

pub(crate) fn parse_model(text: &str) -> Result<Vec<Statement>, Fault> {
    let mut parser = Parser::new(text)?;
    let mut statements = Vec::new();
    while !parser.is_done() {
        if *parser.peek(0) != Token::EndOfLine {
            if statements.len() == MAX_STATEMENTS {
                return Err(Fault::at(parser.span(), format!("a model has at most {MAX_STATEMENTS} statements")));
            }
            statements.push(statement(&mut parser)?);
        }
        parser.end_of_line()?;
    }
    Ok(statements)
}

fn statement(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let name = p.name()?;
    if p.eat("=") {
        return Ok(Statement::Quantity { name, formula: p.formula()? });
    }
    if p.eat("'") {
        return rate(p, name);
    }
    if let Some(variable) = name.text.strip_prefix('d').filter(|rest| !rest.is_empty())
        && p.eat("/")
    {
        p.expect("dt")?;
        return rate(p, Name { text: variable.to_owned(), span: name.span });
    }
    if eat_start_mark(p) {
        return Ok(Statement::Start { name, formula: p.formula()? });
    }
    if let Some((_, rule)) = RULES.iter().find(|(keyword, _)| *keyword == name.text) {
        return rule(p);
    }
    Err(unknown_statement(p, &name))
}

/// Moves past `(0) =`, if that comes next.
fn eat_start_mark(p: &mut Parser<'_>) -> bool {
    const TOKENS: usize = 4;
    let found = p.sees(0, "(") && *p.peek(1) == Token::Number(0.0) && p.sees(2, ")") && p.sees(3, "=");
    if found {
        for _ in 0..TOKENS {
            p.bump();
        }
    }
    found
}

fn unknown_statement(p: &Parser<'_>, first: &Name) -> Fault {
    let word = &first.text;
    let fault = Fault::at(first.span, format!("this line does not say what `{word}` is"));
    match closest(word, RULES.iter().map(|(keyword, _)| *keyword)) {
        Some(keyword) if !p.sees(0, "(") => fault.hint(format!("did you mean `{keyword}`?")),
        _ => fault.hint(format!("write {word}' = ... for a rate, {word}(0) = ... for a start, or {word} = ...")),
    }
}

fn rate(p: &mut Parser<'_>, name: Name) -> Result<Statement, Fault> {
    if p.sees(0, "'") {
        let x = &name.text;
        let fault = Fault::at(p.span(), "only first derivatives can be given");
        return Err(fault.hint(format!("write {x}' = v and v' = ...")));
    }
    if p.eat("(") {
        p.expect("t")?;
        p.expect(")")?;
    }
    p.expect("=")?;
    Ok(Statement::Rate { name, formula: p.formula()? })
}

fn assignment(p: &mut Parser<'_>) -> Result<(Name, Term), Fault> {
    let name = p.name()?;
    p.expect("=")?;
    Ok((name, p.formula()?))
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

/// The text in quotes, if one comes next.
fn label(p: &mut Parser<'_>) -> Option<String> {
    let Token::Text(text) = p.peek(0).clone() else {
        return None;
    };
    p.bump();
    Some(text)
}

fn text(p: &mut Parser<'_>) -> Result<String, Fault> {
    label(p).ok_or_else(|| p.expected("a text in quotes"))
}

fn parameter(p: &mut Parser<'_>, fixed: bool) -> Result<Statement, Fault> {
    let (name, value) = assignment(p)?;
    let range = match formula_after(p, "in")? {
        Some(low) => {
            p.expect("..")?;
            Some([low, p.formula()?])
        }
        None => None,
    };
    Ok(Statement::Parameter { name, value, range, label: label(p), fixed })
}

fn history(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let (name, formula) = assignment(p)?;
    Ok(Statement::History { name, formula })
}

fn periodic_pulse(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let period = p.formula()?;
    let from = formula_after(p, "from")?;
    pulse(p, Trigger::Every { period, from })
}

/// A pulse whose trigger is one formula.
fn pulse_on(p: &mut Parser<'_>, trigger: fn(Term) -> Trigger<Term>) -> Result<Statement, Fault> {
    let formula = p.formula()?;
    pulse(p, trigger(formula))
}

fn pulse(p: &mut Parser<'_>, trigger: Trigger<Term>) -> Result<Statement, Fault> {
    let label = label(p);
    p.expect(":")?;
    Ok(Statement::Pulse { trigger, label, assignments: list(p, assignment)? })
}

fn population(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let name = p.name()?;
    p.expect(":")?;
    let variables = list(p, |p| p.name())?;
    let births = if p.eat("born") {
        p.expect("by")?;
        Some(p.name()?)
    } else {
        None
    };
    Ok(Statement::Population { name, variables, births })
}

fn show_without(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    p.expect("without")?;
    Ok(Statement::ShowWithout(p.name()?))
}

fn compare(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let span = p.span();
    let id = Name { text: text(p)?, span };
    Ok(Statement::Compare { id, label: text(p)? })
}

fn theorem(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let label = label(p);
    p.expect(":")?;
    Ok(Statement::Theorem { label, conclusion: conclusion(p)?, condition: formula_after(p, "if")? })
}

fn conclusion(p: &mut Parser<'_>) -> Result<Conclusion<Name>, Fault> {
    if let Some(words) = label(p) {
        return Ok(Conclusion::Words(words));
    }
    let populations = list(p, |p| p.name())?;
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
    let variable = p.name()?;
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
    RULES.iter().any(|(keyword, _)| *keyword == word)
}
