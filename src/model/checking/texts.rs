//! A text to a model. LaTeX in it is translated on request, and is otherwise a fault that offers that.

use super::passes::title_of_file;
use crate::base::{Fault, Fix, Source, Span};
use crate::language::{latex_span, translate_latex, translate_latex_in};
use crate::model::definition::Model;

/// The text of a model, after the LaTeX in it was translated.
pub(crate) enum Translated {
    /// The rest of the text is still there.
    InPlace(String),
    /// The translation alone, as the rest of the text does not make one model with it.
    Alone(String),
}

impl Model {
    pub fn parse(source: Source) -> Result<Self, Fault> {
        Self::parse_plain(source.clone())
            .map_err(|fault| fault_of_latex(&source).map_or(fault, |own| own.within(&source)))
    }

    /// The model in a `.tex` file.
    pub fn of_latex(source: &Source) -> Result<Self, Fault> {
        let text = translate_latex(source, Span::new(0, source.text.len()))?;
        let mut model = Self::parse_plain(Source::new(format!("{} as a model", source.origin), text))?;
        model.title = title_of_file(&source.origin);
        Ok(model)
    }

    /// Translates the LaTeX in that `part` of a model's text.
    pub fn translate_part(source: &Source, part: Span) -> Result<Translated, Fault> {
        let in_place = translate_latex_in(source, part);
        let is_whole = source.text[..part.start].trim().is_empty() && source.text[part.end..].trim().is_empty();
        match in_place {
            Ok(text) if is_whole || Self::parse_plain(Source::new("", &text)).is_ok() => Ok(Translated::InPlace(text)),
            // What is no system by itself, such as one pulse, can only stand where it is.
            Ok(text) => Ok(translate_latex(source, part).map_or(Translated::InPlace(text), Translated::Alone)),
            Err(fault) => translate_latex(source, part).map(Translated::Alone).map_err(|_| fault),
        }
    }
}

/// The fault of a model's text that has LaTeX in it, if it has.
fn fault_of_latex(source: &Source) -> Option<Fault> {
    let part = latex_span(&source.text)?;
    let whole = Span::new(0, source.text.len());
    let fix = match Model::translate_part(source, part) {
        Ok(Translated::InPlace(text)) => Fix::replacing(whole, text, "Translate it"),
        Ok(Translated::Alone(text)) => Fix::replacing(whole, text, "Translate it, and keep nothing else"),
        Err(fault) => return Some(fault),
    };
    let fault = Fault::at(part, "this is LaTeX, and not yet in the model language");
    Some(fault.hint("a file of LaTeX opens if its name ends in .tex").fix(fix))
}
