//! The small pieces of LaTeX: words, symbols, numbers and brackets, and the lists that hold them.

use crate::base::{Rich, Script, TextRun, greek_name, numbers};

/// The terms of a sum, each as its factors. A line may break between any two pieces. No list is empty.
pub(super) type Terms = Vec<Vec<String>>;

pub(super) fn joined(terms: &Terms) -> String {
    terms.iter().map(|factors| factors.join(" ")).collect::<Vec<_>>().join(" ")
}

/// One piece that is never broken.
pub(super) fn whole(latex: String) -> Terms {
    vec![vec![latex]]
}

/// Puts `opening` before the first piece.
pub(super) fn after(opening: &str, mut terms: Terms) -> Terms {
    terms[0][0].insert_str(0, opening);
    terms
}

/// Puts `closing` after the last piece.
pub(super) fn append(terms: &mut Terms, closing: &str) {
    if let Some(last) = terms.last_mut().and_then(|factors| factors.last_mut()) {
        last.push_str(closing);
    }
}

pub(super) fn definition(left: String, right: Terms) -> Terms {
    [whole(left + " = {}"), right].concat()
}

/// Upright text, with the special characters escaped.
pub(super) fn words(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        _ => c.to_string(),
    });
    format!(r"\text{{{}}}", escaped.collect::<String>())
}

pub(super) fn symbol(rich: &Rich) -> String {
    let scripted = |run: &TextRun| match run.script {
        Script::Level => letters(run),
        Script::Sub => format!("_{{{}}}", letters(run)),
        Script::Super => format!("^{{{}}}", letters(run)),
    };
    rich.0.iter().map(scripted).collect()
}

/// `rich` with `indices`, which are LaTeX, after any subscript of its own.
pub(super) fn indexed_symbol(rich: &Rich, indices: &[String]) -> String {
    let part = |script: Script| rich.0.iter().filter(|run| run.script == script).map(letters).collect::<String>();
    let own = part(Script::Sub);
    let are_letters = indices.iter().all(|index| index.len() == 1 && index.chars().all(|c| c.is_ascii_alphabetic()));
    let below = if own.is_empty() {
        indices.join(if are_letters { "" } else { "," })
    } else {
        format!("{own},{}", indices.join(","))
    };
    let above = part(Script::Super);
    let set = format!("{}_{{{below}}}", part(Script::Level));
    if above.is_empty() { set } else { format!("{set}^{{{above}}}") }
}

fn letters(run: &TextRun) -> String {
    match greek_name(&run.text) {
        Some("epsilon") => r"\varepsilon".to_owned(),
        Some(name) => format!(r"\{name}"),
        None if run.italic || run.text.chars().all(|c| c.is_ascii_digit() || "*+-".contains(c)) => run.text.clone(),
        None => words(&run.text),
    }
}

pub(super) fn number(value: f64) -> String {
    let text = numbers::exact(value);
    match text.split_once('e') {
        Some(("1", power)) => format!("10^{{{power}}}"),
        Some((factor, power)) => format!(r"{factor} \times 10^{{{power}}}"),
        None => text,
    }
}

pub(super) fn is_tall(latex: &str) -> bool {
    [r"\frac", r"\int", r"\sum", r"\begin", r"\left"].iter().any(|tall| latex.contains(tall))
}

/// Tall brackets around what is not tall would only add space.
pub(super) fn bracketed(inside: &str) -> String {
    if is_tall(inside) { format!(r"\left({inside}\right)") } else { format!("({inside})") }
}
