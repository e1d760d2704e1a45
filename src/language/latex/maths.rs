//! The maths of a whole document, as atoms, with the time called t.

use std::collections::BTreeSet;

use super::atoms::{Atom, EQUALS, Kind, Symbol, change_symbols, each_list, symbols_in};
use super::commands::VARIANTS;
use super::macros::Macros;
use super::regions::Regions;
use super::scanner::Scanner;
use crate::base::{Fault, Span};

pub(super) struct Maths {
    /// A block for each display.
    pub equations: Vec<Atom>,
    /// A block for each equation in the running text beside the displays. It is empty if it cannot be read.
    pub asides: Vec<Atom>,
    /// What the text calls the time, if not t.
    pub time: Option<String>,
}

impl Maths {
    pub fn of(text: &str, whole: Span) -> Result<Self, Fault> {
        let macros = Macros::of(text, whole);
        let mut scanner = Scanner::new(text, &macros);
        let Regions { mut displayed, mut inline } = Regions::of(text, whole)?;
        let mut maths = Self { equations: Vec::new(), asides: Vec::new(), time: None };
        if displayed.is_empty() && inline.is_empty() {
            maths.equations.push(block(scanner.scan(whole, false)?, whole));
        }
        // Prose names its symbols in maths too.
        inline.retain(|region| {
            ["=", r"\dot", r"\frac", "'"].iter().any(|sign| text[region.start..region.end].contains(sign))
        });
        if displayed.is_empty() {
            displayed = std::mem::take(&mut inline);
        }
        for region in displayed {
            maths.equations.push(block(scanner.scan(region, true)?, region));
        }
        for region in inline.into_iter().filter(|region| text[region.start..region.end].contains('=')) {
            maths.asides.push(block(scanner.scan(region, true).unwrap_or_default(), region));
        }
        maths.rename_symbols();
        Ok(maths)
    }

    fn rename_symbols(&mut self) {
        let stems: BTreeSet<String> = symbols_in(&self.equations).iter().map(|symbol| symbol.stem.clone()).collect();
        self.time = time_of_derivatives(&self.equations).filter(|_| !stems.contains("t"));
        let rename = |symbol: &mut Symbol| {
            if self.time.as_ref() == Some(&symbol.name()) {
                *symbol = Symbol::new("t");
            }
            let plain =
                symbol.stem.strip_prefix("var").filter(|plain| VARIANTS.contains(plain) && !stems.contains(*plain));
            if let Some(plain) = plain {
                symbol.stem = plain.to_owned();
            }
        };
        change_symbols(&mut self.equations, &rename);
        change_symbols(&mut self.asides, &rename);
    }
}

fn block(atoms: Vec<Atom>, span: Span) -> Atom {
    Atom { kind: Kind::Block(atoms), span }
}

/// The `\tau` of the first `\frac{dx}{d\tau} =`.
fn time_of_derivatives(atoms: &[Atom]) -> Option<String> {
    let mut times = Vec::new();
    each_list(atoms, &mut |list| {
        for (place, atom) in list.iter().enumerate() {
            if let Kind::Fraction(above, below) = &atom.kind
                && let ([d_above, ..], [d_below, time]) = (&above[..], &below[..])
                && d_above.is_named("d")
                && d_below.is_named("d")
                && list[place + 1..].iter().find(|next| !next.is_space()).and_then(Atom::relation) == Some(EQUALS)
            {
                times.extend(time.name());
            }
        }
    });
    times.into_iter().next()
}
