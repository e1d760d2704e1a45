//! What stands around the plots. A panel borrows the state that it shows, and answers with commands.
//!
//! - Top: `top_bar`, with its `menus`. `shortcuts` reads the menus' keys.
//! - Left: `controls`, made of `data_controls`, a `coefficient` for each parameter, `start_controls` and
//!   `run_controls`, over the `legend`. `rows` gathers the members of an indexed name, which share one `family_grid`.
//! - Right: the `drawer`, made of `equations` and `conditions`, or of the `lesson_form`; or else the `editor`,
//!   with its `highlighting`.
//! - Under the plots: `notices` and the `lesson_bar`.
//! - Bottom, in place of all these: `presentation`.

mod coefficient;
pub(super) mod conditions;
pub(super) mod controls;
mod data_controls;
mod drawer;
mod editor;
mod equations;
mod family_grid;
mod highlighting;
pub(super) mod legend;
mod lesson_bar;
mod lesson_form;
mod menus;
pub(super) mod notices;
mod presentation;
mod rows;
mod run_controls;
mod shape_menu;
pub(super) mod shortcuts;
mod start_controls;
mod top_bar;

pub(super) use drawer::Drawer;
pub(super) use editor::Editor;
pub(super) use lesson_bar::LessonBar;
pub(super) use presentation::PresentationBar;
pub(super) use top_bar::TopBar;
