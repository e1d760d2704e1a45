//! New settings from what a user has typed, checked against the model.

use crate::base::numbers::exact;
use crate::base::{Fault, Source, Span};
use crate::language::{Term, parse_formula};
use crate::model::coefficients::{Shape, number_from};
use crate::model::definition::{InitialFormula, Model, Settings};
use crate::model::formulas::{Formula, Place, inline_nameless};

impl InitialFormula {
    pub fn parse(model: &Model, source: &Source) -> Result<Self, Fault> {
        let formula = parse_formula(&source.text, &model.names.vocabulary)
            .and_then(|term| model.names.indices.written_out(&term))
            .and_then(|term| Self::from_term(model, &term, source));
        formula.map_err(|fault| fault.within(source))
    }

    pub(in crate::model) fn from_term(model: &Model, term: &Term, source: &Source) -> Result<Self, Fault> {
        let expr = model.resolve(term, source, Place::Initial)?;
        match inline_nameless(&expr) {
            Some(Formula::Number(value)) if value.is_finite() => Ok(Self::number(value)),
            Some(Formula::Number(_)) => Err(Fault::at(term.span, "this is not a finite number")),
            _ => Ok(Self { text: term.text(source), expr }),
        }
    }
}

impl Settings {
    pub const MOST_STATES_IN_SPACE: usize = 40;
    pub const FEWEST_CELLS: usize = 8;
    /// The most cells times states.
    pub const MOST_UNKNOWNS: usize = 100_000;

    pub fn set_shape(&mut self, model: &Model, index: usize, shape: Shape) -> Result<(), Fault> {
        let parameter = &model.parameters[index];
        if parameter.fixed && shape.number().is_err() {
            return Err(Fault::new(format!("`{}` must be a plain number: it takes no shape in time", parameter.name)));
        }
        self.parameters[index] = shape;
        Ok(())
    }

    pub fn set_cells(&mut self, model: &Model, cells: f64) -> Result<(), Fault> {
        if model.space.is_none() {
            return Err(
                Fault::new("the model has no space to cut into cells").hint("add a line such as `space x in 0..10`")
            );
        }
        let most = Self::MOST_UNKNOWNS / model.states.len();
        if cells.fract() != 0.0 || !(Self::FEWEST_CELLS as f64..=most as f64).contains(&cells) {
            let message =
                format!("the cells must be a whole number from {} to {most}, not {}", Self::FEWEST_CELLS, exact(cells));
            return Err(
                Fault::new(message).hint(format!("cells times variables may be {} at most", Self::MOST_UNKNOWNS))
            );
        }
        self.cells = Some(cells as usize);
        Ok(())
    }

    /// Sets `NAME` to a formula in t, or `NAME.PART` to a number.
    pub fn set(&mut self, model: &Model, target: &str, value: &Source) -> Result<(), Fault> {
        let (name, part) = match target.split_once('.') {
            Some((name, part)) => (name, Some(part)),
            None => (target, None),
        };
        let index = model.parameter_index(name)?;
        let in_value = |fault: Fault| fault.relocate(Span::new(0, value.text.len())).within(value);
        let shape = match part {
            None => Shape::parse(value)?,
            Some(part) => {
                let mut shape = self.parameters[index].clone();
                shape.set_named(part, number_from(value)?).map_err(in_value)?;
                shape
            }
        };
        self.set_shape(model, index, shape).map_err(in_value)
    }
}
