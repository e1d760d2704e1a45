//! Writes a figure, an animation or the numbers, as the ending of the path says.

use std::path::Path;

use super::request::Export;
use super::snapshot::Snapshot;
use crate::base::{Fault, KeepGoing, ending, write_whole};

#[derive(Clone, Copy)]
enum FileFormat {
    Still(StillFormat),
    Gif,
    Csv,
}

#[derive(Clone, Copy)]
enum StillFormat {
    Png,
    Svg,
    Pdf,
}

impl FileFormat {
    fn of(path: &Path) -> Result<Self, Fault> {
        match ending(path).as_str() {
            "png" => Ok(Self::Still(StillFormat::Png)),
            "svg" => Ok(Self::Still(StillFormat::Svg)),
            "pdf" => Ok(Self::Still(StillFormat::Pdf)),
            "gif" => Ok(Self::Gif),
            "csv" => Ok(Self::Csv),
            _ => {
                let message = format!("the ending of {} names no format that trophic writes", path.display());
                Err(Fault::new(message).hint(
                    "end it in .png, .svg or .pdf for a figure, in .gif for an animation, or in .csv for the numbers",
                ))
            }
        }
    }
}

impl Export {
    /// Writes the file, and returns any warning. `progress` is told the share that is done, and says whether to go on.
    pub fn write(
        &self,
        snapshot: &mut Snapshot,
        path: &Path,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Option<String>, Fault> {
        let keep_going = &|| progress(0.0);
        match FileFormat::of(path)? {
            FileFormat::Still(format) => {
                self.check_size()?;
                self.write_still(snapshot, path, format, keep_going)
            }
            FileFormat::Gif => {
                self.check_size()?;
                self.write_animation(snapshot, path, progress)
            }
            FileFormat::Csv => {
                snapshot.scenario.export_table(path, keep_going)?;
                Ok(None)
            }
        }
    }

    /// Refuses an impossible size before anything is computed, by the size that the plots alone would take.
    fn check_size(&self) -> Result<(), Fault> {
        self.sheet(|_| 0.0).check()?;
        Ok(())
    }

    fn write_still(
        &self,
        snapshot: &mut Snapshot,
        path: &Path,
        format: StillFormat,
        keep_going: KeepGoing<'_>,
    ) -> Result<Option<String>, Fault> {
        let page = self.still(snapshot, keep_going)?;
        let bytes = match format {
            StillFormat::Png => {
                page.sheet.check()?;
                page.png(&snapshot.scenario.text()?)?
            }
            StillFormat::Svg => page.svg(Some(&snapshot.scenario.text()?))?.into_bytes(),
            StillFormat::Pdf => page.pdf(&self.title)?,
        };
        write_whole(path, |file| {
            if !keep_going() {
                return Err(Fault::cancelled().into());
            }
            Ok(file.write_all(&bytes)?)
        })?;
        Ok(page.warning())
    }
}
