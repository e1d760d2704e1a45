//! Where a text has maths, and whether a text is LaTeX at all.

use crate::base::{Fault, Span};

/// The environments that begin maths by themselves, each also with a star.
const DISPLAYS: [&str; 10] = [
    "equation",
    "align",
    "alignat",
    "flalign",
    "gather",
    "multline",
    "eqnarray",
    "displaymath",
    "numcases",
    "subnumcases",
];

#[derive(Default)]
pub(super) struct Regions {
    pub displayed: Vec<Span>,
    /// Maths in the running text.
    pub inline: Vec<Span>,
}

impl Regions {
    /// The maths in the part `whole` of `text`. Nothing before `\begin{document}` counts.
    pub fn of(text: &str, whole: Span) -> Result<Self, Fault> {
        let text = &text[..whole.end];
        let mut regions = Self::default();
        let mut at = find(text, whole.start, r"\begin{document}").unwrap_or(whole.start);
        while at < text.len() && !text[at..].starts_with(r"\end{document}") {
            let Some(Opening { length, closing, is_displayed, is_environment }) = opening(&text[at..]) else {
                at = after_one(text, at);
                continue;
            };
            let Some(close) = find(text, at + length, &closing) else {
                return Err(Fault::at(Span::new(at, at + length), format!("this is never closed by `{closing}`")));
            };
            let end = close + closing.len();
            let region = if is_environment { Span::new(at, end) } else { Span::new(at + length, close) };
            if is_displayed {
                regions.displayed.push(region);
            } else {
                regions.inline.push(region);
            }
            at = end;
        }
        Ok(regions)
    }
}

struct Opening {
    length: usize,
    closing: String,
    is_displayed: bool,
    is_environment: bool,
}

fn opening(rest: &str) -> Option<Opening> {
    for (open, close, is_displayed) in
        [("$$", "$$", true), (r"\[", r"\]", true), ("$", "$", false), (r"\(", r"\)", false)]
    {
        if rest.starts_with(open) {
            return Some(Opening {
                length: open.len(),
                closing: close.to_owned(),
                is_displayed,
                is_environment: false,
            });
        }
    }
    let named = rest.strip_prefix(r"\begin{")?;
    let name = &named[..named.find(|c: char| !c.is_ascii_alphabetic() && c != '*')?];
    DISPLAYS.contains(&name.trim_end_matches('*')).then(|| Opening {
        length: r"\begin{".len() + name.len(),
        closing: format!(r"\end{{{name}}}"),
        is_displayed: true,
        is_environment: true,
    })
}

/// The place after the character at `at`. A comment counts as one character, and so does `\%` or `\\`.
pub(super) fn after_one(text: &str, at: usize) -> usize {
    let rest = &text[at..];
    let length = if rest.starts_with('%') {
        rest.find('\n').unwrap_or(rest.len())
    } else {
        rest.chars().take(if rest.starts_with('\\') { 2 } else { 1 }).map(char::len_utf8).sum()
    };
    at + length
}

/// Where `wanted` next stands, outside comments.
fn find(text: &str, mut at: usize, wanted: &str) -> Option<usize> {
    while at < text.len() {
        if text[at..].starts_with(wanted) {
            return Some(at);
        }
        at = after_one(text, at);
    }
    None
}

/// Whether a line has what only LaTeX has, outside what the model language takes for a comment or a text.
fn is_latex_line(line: &str) -> bool {
    let code = line.split(['#', '"']).next().unwrap_or_default().trim_start();
    // One `$` inside a line is R's.
    let has_dollars = code.starts_with('$') || code.contains(" $");
    !code.starts_with('%') && (has_dollars || code.contains('\\') || code.contains("^{") || code.contains("_{"))
}

pub(crate) fn is_latex(text: &str) -> bool {
    text.lines().any(is_latex_line)
}

/// The lines of a model's text from the first to the last that is LaTeX.
pub(crate) fn latex_span(text: &str) -> Option<Span> {
    let mut found: Option<Span> = None;
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if is_latex_line(line) {
            found = Some(Span::new(found.map_or(start, |span| span.start), start + line.trim_end().len()));
        }
        start += line.len();
    }
    found
}
