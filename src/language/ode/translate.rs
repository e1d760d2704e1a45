//! Writes an `.ode` file as a model that means what it means to XPPAUT.

use std::collections::{BTreeSet, HashMap};
use std::f64::consts::TAU;

use super::lines::{File, Global, Meaning};
use super::{Translation, refusal};
use crate::language::formula::KEYWORDS;
use crate::language::{Binary, Fault, Name, Source, Span, Term, TermKind, Unary};

/// Functions written out may grow to this many characters in all, and go this deep.
const ROOM: usize = 8_000_000;
const MAX_DEPTH: usize = 400;
const MOST_WARNINGS: usize = 50;

/// XPPAUT's name, ours, and the number of arguments.
#[rustfmt::skip]
const FUNCTIONS: [(&str, &str, usize); 24] = [
    ("sin", "sin", 1), ("cos", "cos", 1), ("tan", "tan", 1), ("asin", "asin", 1), ("acos", "acos", 1),
    ("atan", "atan", 1), ("sinh", "sinh", 1), ("cosh", "cosh", 1), ("tanh", "tanh", 1), ("exp", "exp", 1),
    ("ln", "ln", 1), ("log", "ln", 1), ("log10", "log10", 1), ("sqrt", "sqrt", 1), ("abs", "abs", 1),
    ("heav", "heav", 1), ("sign", "sign", 1), ("flr", "floor", 1), ("ceil", "ceil", 1), ("atan2", "atan2", 2),
    ("mod", "mod", 2), ("min", "min", 2), ("max", "max", 2), ("if", "if", 3),
];
const RANDOM: [&str; 3] = ["ran", "normal", "poisson"];
const LACKING: [&str; 10] =
    ["besselj", "bessely", "besseli", "erf", "erfc", "lgamma", "shift", "ishift", "del_shft", "hom_bcs"];

/// A formula in our language, and how tightly it binds.
#[derive(Clone)]
struct Written(String, u8);

const SUM: u8 = 4;
const ATOM: u8 = 7;

impl Written {
    fn bound(&self, least: u8) -> String {
        if self.1 < least { format!("({})", self.0) } else { self.0.clone() }
    }
}

/// Names that stand for something else: a function's arguments, and what an event has already assigned.
type Bindings = HashMap<String, Written>;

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

    fn name(&mut self, name: &str, span: Span, arguments: &Bindings) -> Result<Written, Fault> {
        let key = name.to_lowercase();
        if let Some(bound) = arguments.get(&key).or(self.assigned.get(&key)) {
            return Ok(bound.clone());
        }
        match self.find(name) {
            Some((.., Meaning::Function(..))) => {
                Err(Fault::at(span, format!("`{name}` is a function, and needs its arguments")))
            }
            Some((place, ours, meaning)) => {
                if matches!(meaning, Meaning::Fixed(_)) && self.fixed.is_some_and(|user| user < place) {
                    self.warnings.push((span, format!("`{name}` is read before it is computed; XPPAUT takes its last value, and trophic its present one")));
                }
                Ok(Written(ours, ATOM))
            }
            None if key == "t" || key == "pi" => Ok(Written(key, ATOM)),
            None => {
                let known = self.file.definitions.iter().map(|(name, _)| name.text.as_str());
                Err(Fault::at(span, format!("unknown name `{name}`")).suggest(name, known))
            }
        }
    }

    fn call(&mut self, name: &Name, given: &[Written]) -> Result<Written, Fault> {
        let key = name.text.to_lowercase();
        let takes = |count: usize| match given.len() == count {
            true => Ok(()),
            false => Err(Fault::at(name.span, format!("`{}` takes {count} arguments, not {}", name.text, given.len()))),
        };
        if let Some((.., Meaning::Function(names, body))) = self.find(&key) {
            takes(names.len())?;
            let named = names.iter().map(|name| name.text.to_lowercase()).zip(given.iter().cloned());
            return self.term(body, &named.collect());
        }
        if let Some((_, ours, count)) = FUNCTIONS.iter().find(|(theirs, ..)| *theirs == key) {
            takes(*count)?;
            let parts: Vec<&str> = given.iter().map(|part| part.0.as_str()).collect();
            if key == "mod" && parts[1].starts_with('-') {
                return Err(refusal(name.span, "`mod` by a negative number"));
            }
            return Ok(Written(format!("{ours}({})", parts.join(", ")), ATOM));
        }
        if key == "delay" {
            takes(2)?;
            let is_variable = |(place, ours): &(usize, String)| {
                *ours == given[0].0 && matches!(self.file.definitions[*place].1, Meaning::Rate(_))
            };
            if !self.names.values().any(is_variable) {
                return Err(Fault::at(name.span, "the first argument of `delay` must be a variable with an equation"));
            }
            self.delayed.insert(given[0].0.clone());
            return Ok(Written(format!("{}(t - {})", given[0].0, given[1].bound(SUM + 1)), ATOM));
        }
        Err(match key.as_str() {
            key if RANDOM.contains(&key) => refusal(name.span, &format!("noise (`{key}`)")),
            key if LACKING.contains(&key) => refusal(name.span, &format!("function `{key}`")),
            _ => Fault::at(name.span, format!("unknown function `{}`", name.text)),
        })
    }

    fn term(&mut self, term: &Term, arguments: &Bindings) -> Result<Written, Fault> {
        let too_large =
            || Fault::at(term.span, "with its functions written out, this is too long, or a function calls itself");
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(too_large());
        }
        let parts: Vec<Written> =
            term.kind.operands().map(|operand| self.term(operand, arguments)).collect::<Result<_, _>>()?;
        let written = match &term.kind {
            TermKind::Number(value) => Written(number(*value), ATOM),
            TermKind::Name(name) | TermKind::Without(Name { text: name, .. }) => {
                self.name(name, term.span, arguments)?
            }
            TermKind::Call(name, _) => self.call(name, &parts)?,
            TermKind::Unary(Unary::Not, _) => Written(format!("not {}", parts[0].bound(SUM)), 2),
            TermKind::Unary(..) => Written(format!("-{}", parts[0].bound(SUM + 2)), SUM + 1),
            TermKind::Binary(op, a, b) => self.binary(*op, [a, b], &parts),
        };
        (self.room, self.depth) =
            (self.room.checked_sub(written.0.len().div_ceil(4)).ok_or_else(too_large)?, self.depth - 1);
        Ok(written)
    }

    fn binary(&mut self, op: Binary, operands: [&Term; 2], parts: &[Written]) -> Written {
        let is_bare_comparison =
            |term: &&Term| matches!(term.kind, TermKind::Binary(op, ..) if op.comparison_sign().is_some());
        if op.comparison_sign().is_none()
            && !matches!(op, Binary::And | Binary::Or)
            && operands.iter().any(is_bare_comparison)
        {
            self.doubts.extend(operands.into_iter().filter(is_bare_comparison).map(|term| term.span));
        }

        let (sign, own, least) = match op {
            Binary::Or => (" or ", 0, [0, 1]),
            Binary::And => (" and ", 1, [1, 2]),
            Binary::Add => (" + ", SUM, [SUM, SUM + 1]),
            Binary::Sub => (" - ", SUM, [SUM, SUM + 1]),
            Binary::Mul => ("*", SUM + 1, [SUM + 1, SUM + 2]),
            Binary::Div => ("/", SUM + 1, [SUM + 1, SUM + 2]),
            Binary::Pow => ("^", SUM + 2, [ATOM; 2]),
            Binary::Less => (" < ", 3, [SUM; 2]),
            Binary::Greater => (" > ", 3, [SUM; 2]),
            Binary::LessOrEqual => (" <= ", 3, [SUM; 2]),
            Binary::GreaterOrEqual => (" >= ", 3, [SUM; 2]),
            Binary::Equal => (" == ", 3, [SUM; 2]),
            _ => (" != ", 3, [SUM; 2]),
        };
        Written(format!("{}{sign}{}", parts[0].bound(least[0]), parts[1].bound(least[1])), own)
    }

    fn plain(&mut self, term: &Term) -> Result<String, Fault> {
        Ok(self.term(term, &Bindings::new())?.0)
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
