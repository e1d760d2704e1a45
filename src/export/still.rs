//! A figure that does not move: its page, and its pixels for a preview or the clipboard.

use super::page::Page;
use super::request::Export;
use super::snapshot::Snapshot;
use crate::analysis::Effort;
use crate::base::{Fault, KeepGoing};

pub(crate) struct Picture {
    /// Red, green, blue and opacity, row by row.
    pub rgba: Vec<u8>,
    /// The width and the height of `rgba`.
    pub size: [u32; 2],
    /// The size that the figure has as a PNG.
    pub full_size: [u32; 2],
    pub warning: Option<String>,
}

impl Export {
    pub(super) fn still(&self, snapshot: &mut Snapshot, keep_going: KeepGoing<'_>) -> Result<Page, Fault> {
        let simulation = snapshot.complete(&self.plots, Effort::Full, keep_going)?;
        Ok(self.page(&snapshot.subject(&simulation, self.look), None))
    }

    /// The figure as pixels that just fit `within` a size, or else at the size of the PNG.
    pub fn picture(
        &self,
        snapshot: &mut Snapshot,
        within: Option<[u32; 2]>,
        keep_going: KeepGoing<'_>,
    ) -> Result<Picture, Fault> {
        let page = self.still(snapshot, keep_going)?;
        let full_size = page.sheet.check()?.pixels;
        let [full_width, full_height] = full_size.map(|side| side as f32);
        let scale = match within {
            Some([width, height]) => (width as f32 / full_width).min(height as f32 / full_height),
            None => 1.0,
        };
        let size = [full_width, full_height].map(|side| (side * scale).round().max(1.0) as u32);
        Ok(Picture { rgba: page.pixels(size)?, size, full_size, warning: page.warning() })
    }
}
