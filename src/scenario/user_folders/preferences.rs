//! The user's preferences, and their file.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::base::{Fault, read_source, write_whole};

const VERSION: u32 = 2;
const MOST_RECENT: usize = 10;
const WINDOW_SIDES: std::ops::RangeInclusive<f32> = 100.0..=16_000.0;
const DEFAULT_TEXT_ZOOM: f32 = 1.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Preferences {
    format: u32,
    pub dark: bool,
    pub text_zoom: f32,
    /// The files that were used last, the latest first.
    pub recent: Vec<PathBuf>,
    /// The preset's id or the file that was on screen last.
    pub last_scenario: Option<PathBuf>,
    /// The width and the height that the window last had while it did not fill the screen, in points.
    pub window_size: Option<[f32; 2]>,
    pub maximised: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            format: VERSION,
            dark: false,
            text_zoom: DEFAULT_TEXT_ZOOM,
            recent: Vec::new(),
            last_scenario: None,
            window_size: None,
            maximised: false,
        }
    }
}

impl Preferences {
    /// The least and the most that text can be zoomed.
    pub const TEXT_ZOOMS: [f32; 2] = [0.7, 2.0];

    /// Puts `path` first among the recent files.
    pub fn remember(&mut self, path: &Path) {
        // A name that is not Unicode cannot be written down.
        if let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) {
            self.recent.retain(|known| *known != path);
            self.recent.insert(0, path);
            self.recent.truncate(MOST_RECENT);
        }
    }

    pub(super) fn is_of_newer_format(&self) -> bool {
        self.format > VERSION
    }

    pub(super) fn load(path: &Path) -> Option<Self> {
        let source = read_source(path).ok()?;
        let mut preferences: Self = ron::from_str(&source.text).ok()?;
        let [least, most] = Self::TEXT_ZOOMS;
        if !(least..=most).contains(&preferences.text_zoom) {
            preferences.text_zoom = DEFAULT_TEXT_ZOOM;
        }
        preferences.window_size =
            preferences.window_size.filter(|size| size.iter().all(|side| WINDOW_SIDES.contains(side)));
        // An earlier format lacks fields, which keep their defaults.
        preferences.format = preferences.format.max(VERSION);
        Some(preferences)
    }

    pub(super) fn store(&self, path: &Path) -> Result<(), Fault> {
        let style = ron::ser::PrettyConfig::default();
        let text = ron::ser::to_string_pretty(self, style).map_err(|error| Fault::new(error.to_string()))?;
        write_whole(path, |file| Ok(writeln!(file, "{text}")?))
    }
}
