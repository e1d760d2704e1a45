//! Figures as pages, and their writers: SVG, PNG, PDF and GIF.

mod animation;
mod layout;
mod page;
mod paper;
mod request;
mod svg;
#[cfg(test)]
mod tests;
mod typefaces;

pub(crate) use animation::Animation;
pub(crate) use paper::Paper;
pub(crate) use request::{Export, Look, Picture, Snapshot};
