//! Hints for what people bring from R, MATLAB, Python and Mathematica.

use super::operators::is_function_name;
use crate::base::Fault;

const EQUATIONS_ONLY: &str = "a model is only its equations, with no function or solver round them: \
    write lines such as x' = r*x, x(0) = 1 and param r = 1";
const NO_PACKAGE: &str = "functions and pi need no package here: write exp(x), sin(x) or pi";
const COMMENT: &str = "a comment begins with #";
const DERIVATIVE: &str = "write a rate as x' = ..., with a plain x for x[t], and a start as x(0) = ...";
const CHOICE: &str = "write `if c then a else b`";

/// Pieces of a line that give its language away, each with what to write here. The first that is found counts.
const TELLTALES: [(&str, &str); 23] = [
    ("function(", EQUATIONS_ONLY),
    ("function (", EQUATIONS_ONLY),
    ("@(", EQUATIONS_ONLY),
    ("NDSolve", EQUATIONS_ONLY),
    ("as.list", EQUATIONS_ONLY),
    ("np.", NO_PACKAGE),
    ("numpy.", NO_PACKAGE),
    ("math.", NO_PACKAGE),
    ("'[", DERIVATIVE),
    ("D[", DERIVATIVE),
    ("[0] ==", DERIVATIVE),
    ("[0]==", DERIVATIVE),
    ("diff(", "write a rate as x' = ..."),
    ("_]", "write a function as f(x) = ..."),
    (":=", "write = to define a name"),
    ("%%", "write mod(a, b) for a remainder"),
    ("%/%", "write floor(a/b) to divide without a remainder"),
    ("%*%", "write a product of matrices as a sum over an index, as in sum(a[i, j]*x[j], j)"),
    ("~=", "write != for `is not equal to`"),
    ("(*", COMMENT),
    ("/*", COMMENT),
    ("//", "a comment begins with #, and floor(a/b) divides without a remainder"),
    ("...", "a line goes on by itself if it ends in an operator and the next is indented"),
];

/// The words that begin a line of a program.
const OPENINGS: [(&[&str], &str); 4] = [
    (
        &["def", "function", "return", "import", "from", "library", "with", "list", "end", "global", "syms"],
        EQUATIONS_ONLY,
    ),
    (&["if", "else", "elif", "elseif"], "a choice is part of a formula, as in h = if x > 1 then 2 else 0"),
    (
        &["for", "while"],
        "there are no loops: write `index i = 1..3` for many variables, or `every 1: ...` for what repeats in time",
    ),
    (&["init"], "write a start as x(0) = 1"),
];

/// Functions of other languages, and the ones that take the same arguments here.
const SAME_FUNCTIONS: [(&str, &str); 19] = [
    ("pmax", "max"),
    ("maximum", "max"),
    ("fmax", "max"),
    ("pmin", "min"),
    ("minimum", "min"),
    ("fmin", "min"),
    ("fabs", "abs"),
    ("power", "pow"),
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
    ("arctan2", "atan2"),
    ("ceiling", "ceil"),
    ("sgn", "sign"),
    ("heaviside", "step"),
    ("heavisidetheta", "step"),
    ("unitstep", "step"),
    ("where", "if"),
    ("if_else", "if"),
];

/// Functions of other languages that have no twin here, each group with what does their job.
const OTHER_FUNCTIONS: [(&[&str], &str); 10] = [
    (
        &["lag", "delay", "delayed", "lagvalue", "ylag", "past"],
        "to read the past, put the time in the name's bracket, as in N(t - 1)",
    ),
    (&["lagderiv", "diff", "deriv", "derivative"], "a formula cannot take a derivative: write it out"),
    (&["gradient", "laplacian", "diffused"], "this needs a model in space: add a line such as `space x in 0..10`"),
    (&["integrate", "nintegrate", "int", "quad", "trapz"], "write integral(FORMULA, s, FROM, TO)"),
    (&["piecewise", "which", "switch", "case_when"], CHOICE),
    (&["c", "list", "array", "zeros", "ones"], "a list needs an index: write `index i = 1..3` and r[i] = [1, 2, 3]"),
    (&["sum", "total", "prod"], "a sum runs over an index: write `index j = 1..3` and sum(x[j], j)"),
    (
        &["rand", "randn", "random", "rnorm", "runif", "rpois", "rbinom", "randomreal"],
        "the language has no random numbers",
    ),
    (
        &["approx", "approxfun", "interp", "interp1", "interpolation"],
        "to drive a parameter by a table, open the table and choose `data` as the parameter's shape",
    ),
    (&["ode", "ode45", "dde23", "dede", "lsoda", "odeint", "solve_ivp"], EQUATIONS_ONLY),
];

/// `fault`, with the hint for the language that its line seems to be in.
pub(super) fn with_hint_for_line(fault: Fault, text: &str) -> Fault {
    let Some(span) = fault.span else {
        return fault;
    };
    let line_start = text[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
    let code = text[line_start..].split(['\n', '#', '"']).next().unwrap_or_default().trim();
    match hint_for_line(code) {
        Some(hint) => fault.hint(hint),
        None => fault,
    }
}

fn hint_for_line(code: &str) -> Option<&'static str> {
    let words: Vec<&str> = code.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let first = words.first().copied().unwrap_or_default();
    // A model may well have a quantity that is called `end`.
    let is_defined = code[first.len()..].trim_start().starts_with(['=', '\'']);
    if !is_defined && let Some((_, hint)) = OPENINGS.iter().find(|(openings, _)| openings.contains(&first)) {
        return Some(hint);
    }
    if let Some((_, hint)) = TELLTALES.iter().find(|(piece, _)| code.contains(piece)) {
        return Some(hint);
    }
    (words.contains(&"else") && !words.contains(&"then")).then_some(CHOICE)
}

/// The function here that is called `name` elsewhere, as `Exp` is in Mathematica and `pmax` in R.
pub(crate) fn same_function(name: &str) -> Option<String> {
    let lower = name.to_lowercase();
    if is_function_name(&lower) {
        return Some(lower);
    }
    SAME_FUNCTIONS.iter().find(|(foreign, _)| *foreign == lower).map(|(_, own)| (*own).to_owned())
}

/// What does the job of a function that only other languages have.
pub(crate) fn hint_for_function(name: &str) -> Option<&'static str> {
    // Case matters in a single letter: `C` is hardly R's `c`.
    let name = if name.len() > 1 { name.to_lowercase() } else { name.to_owned() };
    OTHER_FUNCTIONS.iter().find(|(names, _)| names.contains(&name.as_str())).map(|(_, hint)| *hint)
}
