//! The window. Widgets emit commands, and one place applies them at the end of the frame.
//!
//! The rooms, each of which imports only from those before it:
//!
//! - `state`: the document, the live results, and the commands.
//! - `services`: files, autosave and other work on background threads.
//! - `widgets`: style, painting, sliders and fields.
//! - `panels`: the bars and side panels around the plots.
//! - `stage`: the verdict and the plots.
//! - `dialogs`: the modal dialogs.
//!
//! On top of them, `window` holds the `App`. `layout` shows it, `apply` carries out commands on it, `frame` does
//! both in each frame, and `launch` opens it.

mod apply;
mod dialogs;
mod frame;
mod launch;
mod layout;
mod panels;
mod services;
mod stage;
mod state;
#[cfg(test)]
mod tests;
mod widgets;
mod window;

pub(crate) use launch::{Opening, open_window};
