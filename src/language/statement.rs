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

use super::formula::Parser;
use super::lexer::Token;
use super::{Conclusion, Fate, Name, Prose, Side, Statement, Term, Trigger};
use crate::base::{Fault, closest};

pub(super) const MAX_STATEMENTS: usize = 10_000;

type Rule = fn(&mut Parser<'_>) -> Result<Statement, Fault>;

const RULES: [(&str, Rule); 22] = [
    ("param", |p| parameter(p, false)),
    ("constant", |p| parameter(p, true)),
    ("history", |p| assignment(p).map(|(name, formula)| Statement::History { name, formula })),
    ("every", |p| {
        let (period, from) = (p.formula()?, after(p, "from")?);
        pulse(p, Trigger::Every { period, from })
    }),
    ("at", |p| p.formula().and_then(|time| pulse(p, Trigger::At(time)))),
    ("when", |p| p.formula().and_then(|condition| pulse(p, Trigger::When(condition)))),
    ("variable", |p| Ok(Statement::Shown { name: p.name()?, label: label(p), is_variable: true })),
    ("output", |p| Ok(Statement::Shown { name: p.name()?, label: label(p), is_variable: false })),
    ("symbol", |p| Ok(Statement::Symbol { name: p.name()?, markup: text(p)? })),
    ("population", |p| {
        let name = p.name()?;
        p.expect(":")?;
        let variables = list(p, |p| p.name())?;
        let births = p.eat("born").then(|| p.expect("by").and_then(|()| p.name())).transpose()?;
        Ok(Statement::Population { name, variables, births })
    }),
    ("theorem", theorem),
    ("require", |p| assumption(p, true)),
    ("assume", |p| assumption(p, false)),
    ("bound", bound),
    ("show", |p| p.expect("without").and_then(|()| p.name()).map(Statement::ShowWithout)),
    ("compare", |p| Ok(Statement::Compare { id: Name { span: p.span(), text: text(p)? }, label: text(p)? })),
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
    if p.sees(0, "(") && *p.peek(1) == Token::Number(0.0) && p.sees(2, ")") && p.sees(3, "=") {
        for _ in 0..4 {
            p.bump();
        }
        return Ok(Statement::Start { name, formula: p.formula()? });
    }
    if let Some((_, rule)) = RULES.iter().find(|(keyword, _)| *keyword == name.text) {
        return rule(p);
    }
    let word = &name.text;
    let fault = Fault::at(name.span, format!("this line does not say what `{word}` is"));
    Err(match closest(word, RULES.iter().map(|(keyword, _)| *keyword)) {
        Some(keyword) if !p.sees(0, "(") => fault.hint(format!("did you mean `{keyword}`?")),
        _ => fault.hint(format!("write {word}' = ... for a rate, {word}(0) = ... for a start, or {word} = ...")),
    })
}

fn rate(p: &mut Parser<'_>, name: Name) -> Result<Statement, Fault> {
    if p.sees(0, "'") {
        let x = &name.text;
        return Err(
            Fault::at(p.span(), "only first derivatives can be given").hint(format!("write {x}' = v and v' = ..."))
        );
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

fn list<T>(p: &mut Parser<'_>, item: fn(&mut Parser<'_>) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
    let mut items = vec![item(p)?];
    while p.eat(",") {
        items.push(item(p)?);
    }
    Ok(items)
}

/// The formula after `keyword`, if that comes next.
fn after(p: &mut Parser<'_>, keyword: &str) -> Result<Option<Term>, Fault> {
    p.eat(keyword).then(|| p.formula()).transpose()
}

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
    let range = match after(p, "in")? {
        Some(low) => Some([low, p.expect("..").and_then(|()| p.formula())?]),
        None => None,
    };
    Ok(Statement::Parameter { name, value, range, label: label(p), fixed })
}

fn pulse(p: &mut Parser<'_>, trigger: Trigger<Term>) -> Result<Statement, Fault> {
    let label = label(p);
    p.expect(":")?;
    Ok(Statement::Pulse { trigger, label, assignments: list(p, assignment)? })
}

fn theorem(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let label = label(p);
    p.expect(":")?;
    Ok(Statement::Theorem { label, conclusion: conclusion(p)?, condition: after(p, "if")? })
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
    let name = matches!(p.peek(0), Token::Name(_)).then(|| p.name()).transpose()?;
    let words = text(p)?;
    p.expect(":")?;
    Ok(Statement::Assumption { name, words, condition: p.formula()?, required })
}

fn bound(p: &mut Parser<'_>) -> Result<Statement, Fault> {
    let variable = p.name()?;
    let sides = [("<=", Side::Below), (">=", Side::Above), ("->", Side::At)];
    let Some((_, side)) = sides.into_iter().find(|(sign, _)| p.eat(sign)) else {
        return Err(p.expected("`<=`, `>=` or `->`"));
    };
    Ok(Statement::Bound { variable, side, level: p.sum()?, condition: after(p, "if")? })
}

pub(super) fn is_keyword(word: &str) -> bool {
    RULES.iter().any(|(keyword, _)| *keyword == word)
}
