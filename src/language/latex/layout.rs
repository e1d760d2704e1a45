//! Builds a list of atoms: pairs the brackets, and makes one symbol of a letter with its subscript and its primes.

use super::atoms::{Atom, Bracket, EQUALS, Kind, Symbol};
use crate::base::Span;

#[derive(Default)]
pub(super) struct Layout {
    atoms: Vec<Atom>,
    /// Where the brackets stand that are still open.
    open: Vec<usize>,
}

impl Layout {
    pub fn finish(self) -> Vec<Atom> {
        self.atoms
    }

    pub fn open_count(&self) -> usize {
        self.open.len()
    }

    pub fn push(&mut self, kind: Kind, span: Span) {
        match kind {
            Kind::Sign('\'') => self.add_primes(1, span),
            Kind::Lowered(index) => self.add_subscript(index, span),
            Kind::Raised(power) => self.add_superscript(power, span),
            Kind::Block(_) => {
                // The brace before a system pairs with nothing.
                self.drop_spaces_after(|atom| matches!(atom.kind, Kind::Unpaired(Bracket::Curly)));
                if self.atoms.pop_if(|last| matches!(last.kind, Kind::Unpaired(Bracket::Curly))).is_some() {
                    self.open.pop_if(|place| *place == self.atoms.len());
                }
                self.atoms.push(Atom { kind, span });
            }
            Kind::Relation(EQUALS) => {
                // `:=` defines, as `=` does.
                self.atoms.pop_if(|last| last.is_sign(":"));
                self.atoms.push(Atom { kind, span });
            }
            kind => self.atoms.push(Atom { kind, span }),
        }
    }

    /// Drops the spaces at the end, if what stands before them passes `test`.
    fn drop_spaces_after(&mut self, test: impl Fn(&Atom) -> bool) {
        let last = self.atoms.iter().rposition(|atom| !matches!(atom.kind, Kind::LineBreak | Kind::Gap));
        if let Some(last) = last.filter(|last| test(&self.atoms[*last])) {
            self.atoms.truncate(last + 1);
        }
    }

    pub fn open(&mut self, bracket: Bracket, span: Span) {
        self.open.push(self.atoms.len());
        self.atoms.push(Atom { kind: Kind::Unpaired(bracket), span });
    }

    pub fn close(&mut self, bracket: Bracket, span: Span) {
        let is_interval_end = |bracket: Bracket| matches!(bracket, Bracket::Round | Bracket::Square);
        let opening = self.open.last().map(|place| (*place, &self.atoms[*place].kind));
        let (place, pair) = match opening {
            Some((place, Kind::Unpaired(own))) if *own == bracket => (place, bracket),
            Some((place, Kind::Unpaired(own))) if is_interval_end(*own) && is_interval_end(bracket) => {
                (place, Bracket::Mixed)
            }
            _ => {
                let kind = match bracket {
                    // The brace after a system, before its conditions.
                    Bracket::Curly => Kind::Gap,
                    Bracket::Bars => Kind::Sign('|'),
                    Bracket::Round | Bracket::Square | Bracket::Floor | Bracket::Ceiling | Bracket::Mixed => {
                        Kind::Unpaired(bracket)
                    }
                };
                self.atoms.push(Atom { kind, span });
                return;
            }
        };
        self.open.pop();
        let mut inside = self.atoms.split_off(place + 1);
        inside.retain(|atom| !atom.is_space());
        let span = self.atoms[place].span.to(span);
        self.atoms[place] = Atom { kind: Kind::Group(pair, inside), span };
    }

    /// The symbol that a script at `span` belongs to, which grows by it. A power may stand between them.
    fn last_symbol(&mut self, span: Span) -> Option<&mut Symbol> {
        let has_power = matches!(self.atoms.last()?.kind, Kind::Raised(_));
        let place = self.atoms.len().checked_sub(1 + usize::from(has_power))?;
        let Atom { kind: Kind::Symbol(symbol), span: own } = &mut self.atoms[place] else {
            return None;
        };
        *own = own.to(span);
        Some(symbol)
    }

    fn add_primes(&mut self, count: usize, span: Span) {
        match self.last_symbol(span) {
            Some(symbol) => symbol.order += count,
            None => self.atoms.push(Atom { kind: Kind::Sign('\''), span }),
        }
    }

    fn add_subscript(&mut self, below: Vec<Atom>, span: Span) {
        match self.last_symbol(span).filter(|symbol| symbol.below.is_empty()) {
            Some(symbol) => symbol.set_subscript(below),
            None => self.atoms.push(Atom { kind: Kind::Lowered(below), span }),
        }
    }

    fn add_superscript(&mut self, power: Vec<Atom>, span: Span) {
        if !power.is_empty() && power.iter().all(|atom| atom.is_sign("'")) {
            self.add_primes(power.len(), span);
        } else if matches!(&power[..], [only] if only.is_sign("*"))
            && let Some(symbol) = self.last_symbol(span)
        {
            symbol.marks.push("star");
        } else if !power.is_empty() {
            self.atoms.push(Atom { kind: Kind::Raised(power), span });
        }
    }
}
