//! The generations, the indices and the space of a system, and their lines in the model.

use super::atoms::{Atom, span_of};
use super::boundaries::{Boundary, take_boundaries};
use super::context::Context;
use super::derivatives::rewrite_derivatives;
use super::generations::Clock;
use super::indices::bind_indices;
use super::members::{Members, read_members};
use super::sheet::Sheet;
use super::space::{Space, is_rate};
use crate::base::Fault;
use crate::language::fragment::Fragment;
use crate::language::precedence::Precedence;

/// How far space reaches where the text does not say.
const USUAL_LENGTH: u32 = 10;

#[derive(Default)]
pub(super) struct Structure {
    pub has_generations: bool,
    pub members: Members,
    pub space: Option<Space>,
    boundaries: Vec<Boundary>,
}

impl Structure {
    /// Rewrites `sheet` to a system of rates, whose names may have indices.
    pub fn take_from(sheet: &mut Sheet<'_>) -> Result<Self, Fault> {
        let clock = if sheet.left_sides().any(is_rate) { None } else { Clock::of(sheet) };
        let mut space = Space::of(sheet, clock.as_ref().map(|clock| clock.letter))?;
        if let Some(space) = &mut space {
            space.take_extent(sheet)?;
        }
        rewrite_derivatives(sheet, space.as_ref(), clock.is_some())?;
        if let Some(clock) = &clock {
            clock.rewrite(sheet)?;
        }
        let indices = bind_indices(sheet)?;
        let members = if indices.is_empty() { Members::default() } else { read_members(sheet, indices)? };

        let mut boundaries = Vec::new();
        if let Some(space) = &mut space {
            let taken = take_boundaries(sheet, space)?;
            if space.ends.is_none() {
                let place = &space.place;
                sheet
                    .remarks
                    .push(format!("no finite range of `{place}` is given, so it runs from 0 to {USUAL_LENGTH} here"));
            }
            if !taken.are_given {
                sheet.remarks.push("nothing is said of the ends of space, so the slope is 0 there".to_owned());
            }
            boundaries = taken.held;
        }
        Ok(Self { has_generations: clock.is_some(), members, space, boundaries })
    }
}

impl Context<'_> {
    /// The `space` line, and then those of the boundaries.
    pub fn space_lines(&mut self, structure: &Structure) -> Result<Vec<String>, Fault> {
        let Some(space) = &structure.space else {
            return Ok(Vec::new());
        };
        let extent = match &space.ends {
            Some([left, right]) => format!("{}..{}", self.end_text(left)?, self.end_text(right)?),
            None => format!("0..{USUAL_LENGTH}"),
        };
        let mut lines = vec![format!("space {} in {extent}{}", space.place, if space.is_ring { " ring" } else { "" })];
        for Boundary { variable, value, end } in &structure.boundaries {
            let value = Fragment::of(&self.formula(value, span_of(value))?).text;
            let side = end.map(|end| format!(" at {}", end.name())).unwrap_or_default();
            lines.push(format!("boundary {variable} = {value}{side}"));
        }
        Ok(lines)
    }

    fn end_text(&mut self, end: &[Atom]) -> Result<String, Fault> {
        // The π of `(0, \pi)` is the number.
        let term = self.within(|around| around.is_in_function = true, |context| context.sum(end, span_of(end)))?;
        Ok(Fragment::of(&term).binding_like(Precedence::Sum))
    }
}
