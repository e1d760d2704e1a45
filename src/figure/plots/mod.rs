//! What each kind of plot shows of a simulation.
//!
//! A [`Subject`] is what plots are drawn from. `film`, `members`, `companions`, `proved`, `measured`, `paths`, `rests`
//! and `diagram` are pieces that several kinds share. Each kind has a file of its own, and one line in `dispatch`.
//! In generations, `long_run` draws `orbits` and `roots` draws `multipliers`. `panels` puts several plots on a page.
//! `lesson_survey` finds the `lesson_axes`, which hold still through a lesson.

mod basins;
mod cobweb;
mod coefficients;
mod companions;
mod delay;
mod diagram;
mod dispatch;
mod film;
mod growth;
mod heat;
mod invasions;
mod lesson_axes;
mod lesson_survey;
mod long_run;
mod map;
mod measured;
mod members;
mod multipliers;
mod orbits;
pub(crate) mod panels;
mod paths;
mod phase_plane;
mod profile;
mod proved;
mod rests;
mod roots;
mod shading;
mod stages;
mod subject;
mod three_d;
mod time_series;

pub(crate) use coefficients::preview;
pub(crate) use film::frame_near;
pub(crate) use lesson_axes::{HeldAxes, LessonAxes};
pub(crate) use panels::arrange;
pub(crate) use stages::{entry_at, entry_name};
pub(crate) use subject::Subject;
