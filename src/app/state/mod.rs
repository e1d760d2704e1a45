//! What the window knows and what can be asked of it. Nothing here draws.
//!
//! A [`Document`] is changed by [`Edit`]s, [`LiveResults`] holds what the worker has computed for it, and a
//! [`Command`] is anything that a widget or a thread wants done.

mod close_action;
mod command;
mod document;
mod edit;
mod file_request;
mod findings_cache;
mod lesson_progress;
mod live_results;
mod notice;
mod presented;
mod revision;
mod slider_ranges;
mod step_transition;
mod table_file;

pub(super) use close_action::CloseAction;
pub(super) use command::{Command, TextZoom};
pub(super) use document::Document;
pub(super) use edit::{Edit, initial_starting_at};
pub(super) use file_request::{ExportFormat, ExportRequest, FileRequest};
pub(super) use findings_cache::{FindingsCache, Track};
pub(super) use lesson_progress::{Curtain, LessonProgress, Slide};
pub(super) use live_results::{FADE_DELAY, LiveResults};
pub(super) use notice::{Notice, NoticeTimer};
pub(super) use presented::{MOST_PRESENTED_SLIDERS, presented_plots, presented_sliders};
pub(super) use revision::{SaveFormat, SaveRequest};
pub(super) use slider_ranges::{NEW_SWING, loaded_shape, slider_sweeps, start_sweep};
pub(super) use step_transition::{StepTransition, TransitionFrame};
pub(super) use table_file::TableFile;
