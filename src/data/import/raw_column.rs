//! The cells of a column, before their type is known.

use super::cell::Cell;

/// A cell, and the line of the file in which it stands.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub line: usize,
    pub cell: &'a Cell,
}

pub(super) struct RawColumn<'a> {
    /// Empty if the file gives none.
    pub name: String,
    pub entries: Vec<Entry<'a>>,
}

impl<'a> RawColumn<'a> {
    /// The entries that are no gaps.
    pub fn filled(&self) -> impl Iterator<Item = Entry<'a>> {
        self.entries.iter().copied().filter(|entry| !entry.cell.is_missing())
    }

    /// Whether `test` holds for at least half of the entries that are no gaps.
    pub fn is_half(&self, test: impl Fn(&Cell) -> bool) -> bool {
        let total = self.filled().count();
        let wanted = total.div_ceil(2);
        self.filled().filter(|entry| test(entry.cell)).take(wanted).count() == wanted
    }

    pub fn holds_words(&self) -> bool {
        !self.is_half(Cell::is_value)
    }
}
