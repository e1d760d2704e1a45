//! Finds where a value stands in the text of a file, for its faults to point at. ron keeps no places.

use crate::base::{Fault, Source, Span, numbers};
use crate::scenario::format::value::StoredValue;

#[derive(Clone, Copy)]
pub(super) struct KeyLocator<'a> {
    text: &'a str,
    /// Where in the text the search begins.
    from: usize,
}

impl<'a> KeyLocator<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { text: &source.text, from: 0 }
    }

    /// A locator that searches behind the next `key`.
    pub fn after(&self, key: &str) -> Self {
        Self { text: self.text, from: self.place(&[key]).end }
    }

    /// Where the last of `keys` stands, each behind the one before. A key that is not found is passed over.
    pub fn place(&self, keys: &[&str]) -> Span {
        let mut place = Span::new(self.from, self.from);
        for key in keys {
            place = self.find_key(key, place.end).unwrap_or(place);
        }
        place
    }

    fn find_key(&self, key: &str, from: usize) -> Option<Span> {
        let starts = self.text[from..].match_indices(key).map(|(offset, _)| from + offset);
        starts.map(|start| Span::new(start, start + key.len())).find(|span| self.is_key(*span))
    }

    /// Whether the text at `span`, in quotes or not, is a whole word before a colon.
    fn is_key(&self, span: Span) -> bool {
        let before = &self.text[..span.start];
        let before = before.strip_suffix('"').unwrap_or(before);
        let after = self.text[span.end..].trim_start_matches('"').trim_start();
        after.starts_with(':') && before.ends_with(|c: char| c.is_whitespace() || "({,".contains(c))
    }

    pub fn fault(&self, keys: &[&str], message: impl Into<String>) -> Fault {
        Fault::at(self.place(keys), message)
    }

    /// Points the fault in `result`, if there is one, at `keys`.
    pub fn locate<T>(&self, keys: &[&str], result: Result<T, Fault>) -> Result<T, Fault> {
        result.map_err(|fault| fault.point_at(self.place(keys)))
    }

    /// Reads the value under `keys` as a formula, and moves any fault in it to its place in the file.
    pub fn read_formula<T>(
        &self,
        keys: &[&str],
        value: &StoredValue,
        read: impl FnOnce(&Source) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let text = match value {
            StoredValue::Number(value) => numbers::exact(*value),
            StoredValue::Count(count) => count.to_string(),
            StoredValue::Text(text) => text.clone(),
            StoredValue::Parts(_) | StoredValue::List(_) => {
                return Err(self.fault(keys, "expected a number or a formula here"));
            }
        };
        let formula = Source::new("", text);
        read(&formula).map_err(|fault| {
            let key = self.place(keys);
            match self.formula_after(key, &formula.text) {
                Some(span) => fault.relocate(span),
                None => fault.point_at(key),
            }
        })
    }

    /// Where `formula` stands behind `key`, if the file spells it just so.
    fn formula_after(&self, key: Span, formula: &str) -> Option<Span> {
        // The colon stands between them, and quotes, which may be those of a raw string: r#"
        let rest = self.text[key.end..].trim_start_matches(|c: char| c.is_whitespace() || "\":r#".contains(c));
        let start = self.text.len() - rest.len();
        rest.starts_with(formula).then_some(Span::new(start, start + formula.len()))
    }
}
