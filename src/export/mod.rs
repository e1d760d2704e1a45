//! Figures as pages, and their writers: SVG, PNG, PDF and GIF.
//!
//! The files, in import order:
//! - `paper`, `request` and `snapshot`: a figure's size, what it shows, and what it is drawn from.
//! - `typefaces`, `svg` and `page`: a page of graphics, and its bytes in each format.
//! - `head`, `equations` and `layout`: where everything stands on the page.
//! - `still` and `animation`: one page as a picture, and many as a GIF.
//! - `file`: writing the format that a path's ending names.

mod animation;
mod equations;
mod file;
mod head;
mod layout;
mod page;
mod paper;
mod request;
mod snapshot;
mod still;
mod svg;
#[cfg(test)]
mod tests;
mod typefaces;

pub(crate) use paper::Paper;
pub(crate) use request::{Animation, Export, Look};
pub(crate) use snapshot::Snapshot;
pub(crate) use still::Picture;
