//! What the name of a column says: that it holds times, sites or deviations, or that it counts a variable.

use super::vocabulary::{self, Words};
use crate::model::Series;

/// A name with no more letters than this, such as `x` or `N`, means nothing inside a longer one.
const LONGEST_SYMBOL: usize = 2;
/// What follows one of these is a unit.
const UNIT_MARKS: [&str; 6] = ["(", "（", "[", "/", " per ", "_per_"];

/// A name as words, in lower case and the singular.
pub(super) struct Name {
    text: String,
    words: Vec<String>,
    /// The words in brackets, or after "per".
    aside: Vec<String>,
}

/// How well a name fits a variable, from the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// "prey biomass"
    Mentions,
    /// "prey count", "prey (per ml)"
    SameSubject,
    /// "Predators"
    SameWords,
    SameText,
}

fn singular(word: &str) -> &str {
    let has_long_ending = ["xes", "shes", "ches"].iter().any(|ending| word.ends_with(ending));
    word.strip_suffix(if has_long_ending { "es" } else { "s" }).filter(|stem| stem.len() > 2).unwrap_or(word)
}

fn is_in(word: &str, lists: &[Words]) -> bool {
    lists.iter().copied().flatten().any(|known| singular(known) == word)
}

/// The ASCII form of a full-width letter, as a Chinese keyboard can type it.
fn narrow_form(letter: char) -> char {
    match letter {
        'Ａ'..='Ｚ' | 'ａ'..='ｚ' => char::from_u32(letter as u32 + 'A' as u32 - 'Ａ' as u32).unwrap_or(letter),
        _ => letter,
    }
}

/// `text` in lower case, with a space before each hump of "preyCount".
fn without_humps(text: &str) -> String {
    let mut spaced = String::with_capacity(text.len());
    let mut small_letters = 0;
    for letter in text.chars().map(narrow_form) {
        if letter.is_uppercase() && small_letters > LONGEST_SYMBOL {
            spaced.push(' ');
        }
        small_letters = if letter.is_lowercase() { small_letters + 1 } else { 0 };
        spaced.extend(letter.to_lowercase());
    }
    spaced
}

fn words_of(text: &str) -> Vec<String> {
    let mut text = without_humps(text).replace("s.d.", "sd ").replace("s.e.", "se ");
    if !text.is_ascii() {
        text = with_chinese_words_apart(&text);
    }
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(|word| singular(word).to_owned()).collect()
}

fn with_chinese_words_apart(text: &str) -> String {
    let known = vocabulary::CUT_FROM_CHINESE.into_iter().flatten().copied();
    // One character alone is too often part of another word, as 天 is of 天敌, "natural enemy".
    let known: Vec<&str> =
        known.filter(|word| word.chars().count() > 1 && !word.contains(|c: char| c.is_ascii())).collect();
    let mut spaced = String::new();
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        if let Some(word) = known.iter().filter(|word| rest.starts_with(**word)).max_by_key(|word| word.len()) {
            spaced.extend([" ", word, " "]);
            rest = &rest[word.len()..];
        } else {
            spaced.push(letter);
            rest = &rest[letter.len_utf8()..];
        }
    }
    spaced
}

/// Where the unit begins. The index in `N[2]` is none.
fn start_of_aside(text: &str) -> usize {
    let is_index = |rest: &str| rest.starts_with('[') && !rest.contains(char::is_alphabetic);
    let starts = UNIT_MARKS.iter().filter_map(|mark| text.find(mark));
    starts.filter(|start| *start > 0 && !is_index(&text[*start..])).min().unwrap_or(text.len())
}

impl Name {
    pub fn of(text: &str) -> Self {
        let (main, aside) = text.split_at(start_of_aside(text));
        Self { text: text.to_owned(), words: words_of(main), aside: words_of(aside) }
    }

    fn has(&self, lists: &[Words]) -> bool {
        self.words.iter().any(|word| is_in(word, lists))
    }

    fn is_all(&self, lists: &[Words]) -> bool {
        self.has(lists) && self.words.iter().all(|word| is_in(word, lists) || is_in(word, &[vocabulary::FILLER]))
    }

    /// "Year" or "time (days)", but not "degree days".
    pub fn is_time(&self) -> bool {
        self.is_all(&vocabulary::TIME)
    }

    pub fn mentions_time(&self) -> bool {
        self.has(&vocabulary::TIME)
    }

    /// Whether it names this unit of time and no other, as "survey year" and "time (years)" do, and "day of year" not.
    pub fn has_time_unit(&self, unit: Words) -> bool {
        let is_unit = |word: &&String| is_in(word, &vocabulary::TIME) && !is_in(word, &[vocabulary::PLAIN_TIME]);
        let mut units = self.words.iter().chain(&self.aside).filter(is_unit).peekable();
        self.mentions_time() && units.peek().is_some() && units.all(|word| is_in(word, &[unit]))
    }

    pub fn is_day_of_year(&self) -> bool {
        self.has(&[vocabulary::DAY_OF_YEAR]) || self.words == ["day", "of", "year"] || self.words == ["julian", "day"]
    }

    /// "Site" or "plot no.", but not "site 1", which is one site's counts.
    pub fn is_group(&self) -> bool {
        let is_about_groups =
            |word: &String| is_in(word, &[vocabulary::GROUP, vocabulary::ROW_NUMBER, &["name", "code", "number"]]);
        self.has(&[vocabulary::GROUP]) && self.words.iter().all(is_about_groups)
    }

    /// "Species" or "life stage", but not "species 1".
    pub fn is_species(&self) -> bool {
        let mut words = self.words.iter().filter(|word| !is_in(word, &[vocabulary::ROW_NUMBER, &["name", "code"]]));
        words.next_back().is_some_and(|last| is_in(last, &[vocabulary::SPECIES]))
    }

    /// "No.", "#" or "Unnamed: 0", but not "no. of flies".
    pub fn is_row_number(&self) -> bool {
        let is_numeral = |word: &String| word.parse::<u32>().is_ok();
        let is_about_rows = |word: &String| is_numeral(word) || is_in(word, &[vocabulary::ROW_NUMBER, &["number"]]);
        let has_mark = self.has(&[vocabulary::ROW_NUMBER]) || self.text == "#" || self.text.starts_with("...");
        has_mark && self.words.iter().all(is_about_rows)
    }

    pub fn mentions_count(&self) -> bool {
        self.has(&[vocabulary::COUNT])
    }

    pub fn is_bare_mean(&self) -> bool {
        self.is_all(&[&["mean", "average", "avg", "均值", "平均值"]])
    }

    pub fn is_deviation(&self) -> bool {
        if self.text.contains('±') {
            // "mean ± sd" stands over cells that hold both.
            return self.text.starts_with('±') || self.text.ends_with('±') || self.text.contains("(±");
        }
        self.words.iter().chain(&self.aside).any(|word| is_in(word, &[vocabulary::DEVIATION]))
    }

    pub fn is_statistic(&self) -> bool {
        self.has(&[vocabulary::STATISTIC])
    }

    pub fn is_unit(&self) -> bool {
        self.is_all(&[vocabulary::UNIT, vocabulary::COUNT])
    }

    pub fn is_total(&self) -> bool {
        self.has(&[vocabulary::TOTAL])
    }

    pub fn is_summary(&self) -> bool {
        self.has(&[vocabulary::TOTAL, vocabulary::SUMMARY, vocabulary::DEVIATION])
    }

    /// The words that say what was counted: "prey" of "mean prey density" and of "prey_sd".
    pub fn subject(&self) -> Vec<&str> {
        let general = [vocabulary::COUNT, vocabulary::DEVIATION, vocabulary::STATISTIC, vocabulary::FILLER];
        self.words.iter().map(String::as_str).filter(|word| !is_in(word, &general)).collect()
    }

    /// The words of the name, but for those that make it a deviation.
    pub fn words_besides_deviation(&self) -> Vec<&str> {
        let words = self.words.iter().map(String::as_str);
        words.filter(|word| !is_in(word, &[vocabulary::DEVIATION, vocabulary::FILLER])).collect()
    }

    pub fn has_same_words(&self, other: &Self) -> bool {
        self.words == other.words && self.aside == other.aside
    }

    fn mentions(&self, other: &Self) -> bool {
        // Chinese words are not set apart, so one may lie inside another.
        let has = |wanted: &String| {
            let mut own = self.words.iter().chain(&self.aside);
            own.any(|word| word == wanted || (!wanted.contains(|c: char| c.is_ascii()) && word.contains(wanted)))
        };
        other.words.iter().chain(&other.aside).all(has)
    }

    fn likeness_to_name(&self, other: &Self) -> Option<Likeness> {
        if other.words.is_empty() {
            None
        } else if self.has_same_words(other) {
            Some(Likeness::SameWords)
        } else if self.words == other.words || self.subject() == other.words {
            Some(Likeness::SameSubject)
        } else if other.text.len() > LONGEST_SYMBOL && self.mentions(other) {
            Some(Likeness::Mentions)
        } else {
            None
        }
    }

    pub fn likeness(&self, variable: &VariableName) -> Option<Likeness> {
        if self.text == variable.symbol.text {
            return Some(Likeness::SameText);
        }
        self.likeness_to_name(&variable.symbol).max(self.likeness_to_name(&variable.label))
    }
}

/// The two names of a variable.
pub(super) struct VariableName {
    symbol: Name,
    label: Name,
}

impl VariableName {
    pub fn of(variable: &Series) -> Self {
        Self { symbol: Name::of(&variable.name), label: Name::of(&variable.label) }
    }

    pub fn text(&self) -> &str {
        &self.symbol.text
    }
}
