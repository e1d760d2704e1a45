//! XPPAUT's `.ode` files, translated into the model language. `docs/xppaut.md` says what is read.

mod formula;
mod lines;
#[cfg(test)]
mod tests;
mod translate;

use crate::base::{Fault, Source, Span};

/// A model, and what else the file says.
pub(crate) struct Translation {
    pub text: String,
    /// The variables across and up its plot.
    pub plotted: [Option<String>; 2],
    /// Each `set`, with its values of parameters and starts.
    pub sets: Vec<(String, Vec<(String, f64)>)>,
}

fn refusal(span: Span, what: &str) -> Fault {
    Fault::at(span, format!("trophic does not support XPPAUT's {what}"))
}

pub(crate) fn translate_ode(source: &Source) -> Result<Translation, Fault> {
    lines::read(&source.text).and_then(|file| translate::translate(&file, source)).map_err(|fault| fault.within(source))
}
