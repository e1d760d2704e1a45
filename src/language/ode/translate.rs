//! Writes an `.ode` file as a model that means what it means to XPPAUT.

mod terms;

use std::collections::{BTreeSet, HashMap};
use std::f64::consts::TAU;

use terms::{Bindings, FUNCTIONS, ROOM, SUM};

use super::lines::{File, Global, Meaning};
use super::{Translation, refusal};
use crate::base::{Fault, Source, Span};
use crate::language::lexer::KEYWORDS;
use crate::language::{Binary, Name, Term, TermKind};

const MOST_WARNINGS: usize = 50;

struct Translator<'a> {
    file: &'a File,
    /// By its name in lower case, each definition's place and its name in the model.
    names: HashMap<String, (usize, String)>,
    assigned: Bindings,
    /// The definition being written, if it is a fixed quantity.
    fixed: Option<usize>,
    delayed: BTreeSet<String>,
    warnings: Vec<(Span, String)>,
    /// Comparisons that stand inside arithmetic.
    doubts: Vec<Span>,
    room: usize,
    depth: usize,
}

fn number(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace(['"', '“', '”', '＂'], "'").replace(char::is_control, " "))
}

impl<'a> Translator<'a> {
    fn new(file: &'a File) -> Result<Self, Fault> {
        let mut names: HashMap<String, (usize, String)> = HashMap::new();
        let mut taken: BTreeSet<String> =
            KEYWORDS.iter().chain(&FUNCTIONS.map(|f| f.1)).map(|word| (*word).to_owned()).collect();
        for (place, (name, meaning)) in file.definitions.iter().enumerate() {
            let mut ours = name.text.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            if !ours.starts_with(|c: char| c.is_ascii_alphabetic()) {
                ours.insert(0, '_');
            }
            while !taken.insert(ours.clone()) {
                ours.push('_');
            }
            // No formula can read an `aux`, so it may share its name.
            let key =
                if matches!(meaning, Meaning::Aux(_)) { format!("aux {place}") } else { name.text.to_lowercase() };
            if ["t", "pi"].contains(&key.as_str()) || names.insert(key, (place, ours)).is_some() {
                return Err(Fault::at(
                    name.span,
                    format!("`{}` is already defined, as XPPAUT ignores case", name.text),
                ));
            }
        }
        let (assigned, delayed, warnings) = (Bindings::new(), BTreeSet::new(), file.warnings.clone());
        Ok(Self { file, names, assigned, fixed: None, delayed, warnings, doubts: Vec::new(), room: ROOM, depth: 0 })
    }

    fn find(&self, name: &str) -> Option<(usize, String, &'a Meaning)> {
        self.names
            .get(&name.to_lowercase())
            .map(|(place, ours)| (*place, ours.clone(), &self.file.definitions[*place].1))
    }

    fn variable(&self, name: &Name) -> Result<String, Fault> {
        match self.find(&name.text) {
            Some((_, ours, Meaning::Rate(_))) => Ok(ours),
            _ => Err(Fault::at(name.span, format!("`{}` is not a variable with an equation", name.text))),
        }
    }

    /// The times at which `term` is 0, if they are plain to see.
    fn timing(&mut self, term: &Term) -> Result<Option<String>, Fault> {
        let is_time = |term: &Term| matches!(&term.kind, TermKind::Name(name) if name.eq_ignore_ascii_case("t"));
        let is_fixed = |term: &Term| match &term.kind {
            TermKind::Name(name) => matches!(self.find(name), Some((.., Meaning::Parameter(_) | Meaning::Number(_)))),
            other => matches!(other, TermKind::Number(_)),
        };
        Ok(match &term.kind {
            _ if is_time(term) => Some("at 0".into()),
            TermKind::Binary(Binary::Sub, a, b) if is_time(a) && is_fixed(b) => Some(format!("at {}", self.plain(b)?)),
            TermKind::Call(name, parts)
                if name.text.eq_ignore_ascii_case("mod")
                    && matches!(&parts[..], [a, b] if is_time(a) && is_fixed(b)) =>
            {
                Some(format!("every {}", self.plain(&parts[1])?))
            }
            _ => None,
        })
    }

    fn global(&mut self, Global { sign, condition, assignments }: &Global) -> Result<Vec<String>, Fault> {
        let passes = self.term(condition, &Bindings::new())?.bound(SUM);
        let [rising, falling] = [">=", "<="].map(|sign| format!("when {passes} {sign} 0"));
        let triggers = match *sign {
            0.0 => self.timing(condition)?.map_or(vec![rising, falling], |timed| vec![timed]),
            0.0.. => vec![rising],
            _ => vec![falling],
        };
        let mut targets: Vec<(String, String)> = Vec::new();
        for (name, value) in assignments.iter().filter(|(name, _)| !name.text.eq_ignore_ascii_case("out_put")) {
            let Some((_, ours, Meaning::Rate(_) | Meaning::Parameter(_))) = self.find(&name.text) else {
                return Err(refusal(
                    name.span,
                    &format!("events that set `{}`, which is no variable or parameter", name.text),
                ));
            };
            let (key, value) = (name.text.to_lowercase(), self.term(value, &Bindings::new())?);
            targets.retain(|(earlier, _)| *earlier != ours);
            targets.push((ours, value.0.clone()));
            self.assigned.insert(key, value);
        }
        self.assigned.clear();
        let set: Vec<String> = targets.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        Ok(triggers
            .iter()
            .filter(|_| !set.is_empty())
            .map(|trigger| format!("{trigger} \"event\": {}", set.join(", ")))
            .collect())
    }

    fn definitions(&mut self) -> Result<[Vec<String>; 3], Fault> {
        let (file, [mut parameters, mut equations, mut shown]): (_, [Vec<String>; 3]) = (self.file, Default::default());
        let targets: BTreeSet<String> = file
            .globals
            .iter()
            .flat_map(|global| &global.assignments)
            .map(|(name, _)| name.text.to_lowercase())
            .collect();
        for (place, (name, meaning)) in file.definitions.iter().enumerate() {
            let ours = self
                .names
                .get(&format!("aux {place}"))
                .unwrap_or_else(|| &self.names[&name.text.to_lowercase()])
                .1
                .clone();
            self.fixed = matches!(meaning, Meaning::Fixed(_)).then_some(place);
            match meaning {
                // An event can set only what has a rate.
                Meaning::Parameter(value) if targets.contains(&name.text.to_lowercase()) => {
                    parameters.push(format!("{ours}(0) = {}", number(*value)));
                    shown.push(format!("{ours}' = 0"));
                }
                Meaning::Parameter(value) => parameters.push(format!("param {ours} = {}", number(*value))),
                Meaning::Number(value) => parameters.push(format!("{ours} = {}", number(*value))),
                Meaning::Rate(term) => {
                    equations.extend([format!("variable {ours}"), format!("{ours}' = {}", self.plain(term)?)])
                }
                Meaning::Fixed(term) => equations.push(format!("{ours} = {}", self.plain(term)?)),
                Meaning::Aux(term) => {
                    shown.extend([format!("output {ours}"), format!("{ours} = {}", self.plain(term)?)])
                }
                Meaning::Function(..) => {}
            }
        }
        self.fixed = None;
        equations.sort_by_key(|line| !line.starts_with("variable "));
        Ok([parameters, equations, shown])
    }

    fn starts(&mut self) -> Result<Vec<String>, Fault> {
        let (file, mut lines) = (self.file, Vec::new());
        let starts: HashMap<String, f64> =
            file.starts.iter().map(|(name, value)| Ok((self.variable(name)?, *value))).collect::<Result<_, Fault>>()?;
        let histories: HashMap<String, &Term> =
            file.histories.iter().map(|(name, term)| Ok((self.variable(name)?, term))).collect::<Result<_, Fault>>()?;
        for (name, _) in file.definitions.iter().filter(|(_, meaning)| matches!(meaning, Meaning::Rate(_))) {
            let ours = self.variable(name)?;
            let start = starts.get(&ours).copied().unwrap_or(0.0);
            lines.push(format!("{ours}(0) = {}", number(start)));
            if self.delayed.contains(&ours) {
                let history = histories.get(&ours).map(|term| self.plain(term)).transpose()?;
                if history.is_none() && start != 0.0 {
                    self.warnings.push((
                        name.span,
                        format!(
                            "`{ours}` is 0 before t = 0, as `init` gives no history; {ours}(0)={} would",
                            number(start)
                        ),
                    ));
                }
                lines.push(format!("history {ours} = {}", history.unwrap_or("0".into())));
            }
        }
        Ok(lines)
    }

    fn option(&self, keys: &[&str]) -> Option<&'a Name> {
        self.file.options.iter().rfind(|(key, _)| keys.contains(&key.text.as_str())).map(|(_, value)| value)
    }

    fn run_options(&self) -> Result<Vec<String>, Fault> {
        let value = |key: &str| {
            self.option(&[key])
                .map(|value| (value.span, super::formula::leading_number(&value.text).unwrap_or_default().0))
        };
        if let Some(method) = self.option(&["meth", "method"]).filter(|method| method.text.starts_with('d')) {
            return Err(refusal(method.span, "maps (`meth=discrete`)"));
        }
        if let Some((span, _)) = value("t0").filter(|(_, t0)| *t0 != 0.0).or(value("dt").filter(|(_, dt)| *dt < 0.0)) {
            return Err(refusal(span, "runs that do not go forwards from t = 0 (`t0`, or a negative `dt`)"));
        }
        let (turn, mut lines) = (number(value("tor_per").map_or(TAU, |(_, turn)| turn)), Vec::new());
        for (_, name) in self.file.options.iter().filter(|(key, _)| key.text == "fold") {
            let x = self.variable(name)?;
            lines.push(format!(
                "when {x} > {turn} \"fold\": {x} = {x} - {turn}\nwhen {x} < 0 \"fold\": {x} = {x} + {turn}"
            ));
            lines.push(format!("at 0 \"fold\": {x} = mod({x}, {turn})"));
        }
        lines.push(format!("until {}", number(value("total").map_or(20.0, |(_, total)| total.abs()))));
        Ok(lines)
    }
}

pub(super) fn translate(file: &File, source: &Source) -> Result<Translation, Fault> {
    let mut translator = Translator::new(file)?;
    let (options, [parameters, equations, shown]) = (translator.run_options()?, translator.definitions()?);
    let events = file.globals.iter().map(|global| translator.global(global)).collect::<Result<Vec<_>, _>>()?.concat();
    let starts = translator.starts()?;

    let is_bracketed = |span: &Span| {
        let depths = source
            .at(*span)
            .chars()
            .scan(0, |depth, c| Some(*depth + i32::from(c == '(') - i32::from(c == ')')).inspect(|now| *depth = *now));
        depths.take_while(|depth| *depth > 0).count() + 1 == source.at(*span).chars().count()
    };
    let doubt =
        |span: &Span| (*span, format!("XPPAUT compares `{}` first, before any arithmetic around it", source.at(*span)));
    let mut warnings: Vec<(Span, String)> =
        translator.doubts.iter().filter(|span| !is_bracketed(span)).map(doubt).collect();
    warnings.append(&mut translator.warnings);
    warnings.sort_by_key(|(span, _)| span.start);
    warnings.dedup();
    let file_name = std::path::Path::new(&source.origin).file_name().unwrap_or_default().to_string_lossy();
    let warning = |(span, words): &(Span, String)| {
        format!(
            "warning {}",
            quoted(&format!("{file_name}, line {}: {words}", source.text[..span.start].matches('\n').count() + 1))
        )
    };
    let comments = file.comments.iter().filter(|comment| !comment.is_empty()).map(|comment| format!("# {comment}"));
    let head = comments
        .chain([format!("title {}", quoted(&file_name))])
        .chain(warnings.iter().take(MOST_WARNINGS).map(warning))
        .collect();
    let blocks =
        [head, parameters, equations, shown, events, starts, options].map(|lines: Vec<String>| lines.join("\n"));

    let ours = |name: &Name| translator.find(&name.text).map(|(_, ours, _)| ours);
    let value = |(name, value): &(Name, Name)| Some((ours(name)?, super::formula::leading_number(&value.text)?.0));
    Ok(Translation {
        text: blocks.into_iter().filter(|block| !block.is_empty()).collect::<Vec<_>>().join("\n\n") + "\n",
        plotted: [["xp", "xplot"], ["yp", "yplot"]].map(|keys| translator.option(&keys).and_then(ours)),
        sets: file.sets.iter().map(|(name, pairs)| (name.clone(), pairs.iter().filter_map(value).collect())).collect(),
    })
}
