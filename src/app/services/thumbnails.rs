//! The small pictures of the presets, which are made on another thread when the library is first opened.

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use crate::figure::Thumbnail;
use crate::scenario::{Preset, presets};
use crate::worker::{Wake, guarded};

/// By the id of the preset. One that cannot be run has `None`.
static THUMBNAILS: LazyLock<HashMap<&str, OnceLock<Option<Thumbnail>>>> =
    LazyLock::new(|| presets().iter().map(|preset| (preset.id, OnceLock::new())).collect());

/// Makes those that are missing, and wakes the window after each.
pub(crate) fn make_thumbnails(wake: Wake) {
    std::thread::spawn(move || {
        for preset in presets().iter().filter(|preset| thumbnail(preset).is_none()) {
            THUMBNAILS[preset.id].get_or_init(|| {
                let made = guarded(|| {
                    let scenario = preset.load()?;
                    Ok(Thumbnail::of(&scenario.start()?.finish(), &scenario.view))
                });
                made.ok()
            });
            wake();
        }
    });
}

/// `None` until it has been made.
pub(crate) fn thumbnail(preset: &Preset) -> Option<&'static Thumbnail> {
    THUMBNAILS[preset.id].get()?.as_ref()
}
