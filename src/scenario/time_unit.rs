//! What a unit of t is called, such as a day.

/// An abbreviation such as "h" or "min" is no longer than this, and takes no article and no plural.
const LONGEST_ABBREVIATION: usize = 3;

/// The name as it was typed, in the singular or the plural. Empty if the unit has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TimeUnit(pub String);

impl TimeUnit {
    pub fn is_named(&self) -> bool {
        !self.0.trim().is_empty()
    }

    /// What a model in generations counts in, unless its unit has a name.
    pub fn or_steps(&self, has_generations: bool) -> Self {
        if has_generations && !self.is_named() { Self("step".to_owned()) } else { self.clone() }
    }

    /// The singular, if the name is an English word.
    fn word(&self) -> Option<&str> {
        let name = self.0.trim();
        let singular = name.strip_suffix('s').unwrap_or(name);
        let is_long_enough = singular.len() > LONGEST_ABBREVIATION || singular == "day";
        (is_long_enough && singular.chars().all(|c| c.is_ascii_lowercase())).then_some(singular)
    }

    /// As in "5 days".
    pub fn plural(&self) -> String {
        match self.word() {
            _ if !self.is_named() => "units of time".to_owned(),
            Some("century" | "centurie") => "centuries".to_owned(),
            Some(word) => format!("{word}s"),
            None => self.0.trim().to_owned(),
        }
    }

    /// As in "6% a day".
    pub fn per(&self) -> String {
        match self.word() {
            _ if !self.is_named() => "per unit of time".to_owned(),
            Some("century" | "centurie") => "a century".to_owned(),
            Some("hour") => "an hour".to_owned(),
            Some(word @ ("second" | "minute" | "day" | "week" | "month" | "year")) => format!("a {word}"),
            Some(word) => format!("per {word}"),
            None => format!("per {}", self.0.trim()),
        }
    }
}
