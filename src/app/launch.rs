//! Opens the window, or says what is missing for that.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use resvg::{tiny_skia, usvg};

use super::layout::SMALLEST_WINDOW;
use super::services::system_picker;
use super::state::{Command, Document, Notice};
use super::window::App;
use crate::base::Fault;
use crate::scenario::{Preferences, Scenario, UserFolders};
use crate::worker::guarded;

const FIRST_WINDOW: [f32; 2] = [1280.0, 720.0];
const NO_DISPLAY_HINT: &str = "these need no display: trophic list, run, check, save and export (see trophic --help)";

/// Words in the toolkit's complaint, and the Debian packages that answer it.
const LIBRARIES: [(&str, &str); 5] = [
    ("xkbcommon-x11", "libxkbcommon-x11-0"),
    ("xkbcommon", "libxkbcommon0"),
    ("xlib's shared libraries", "libx11-6 libxcursor1 libxi6 libx11-xcb1"),
    ("wayland library", "libwayland-client0"),
    ("glutin", "libgl1 libegl1 libgl1-mesa-dri"),
];

/// What the window shows first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Opening {
    GivenScenario,
    /// The scenario that was on screen last takes the place of the given one.
    LastScenario,
    /// The given scenario, behind the view of how its table was read.
    NewTable,
}

pub(crate) fn open_window(scenario: Scenario, name: &Path, opening: Opening) -> Result<(), Fault> {
    if lacks_display() {
        return Err(Fault::new("there is no display to open a window on").hint(NO_DISPLAY_HINT));
    }
    let folders = UserFolders::of_user();
    let preferences = folders.as_ref().map(UserFolders::preferences).unwrap_or_default();
    let options = window_options(&preferences);
    let last = preferences.last_scenario.as_deref().filter(|_| opening == Opening::LastScenario);
    let (document, notice) = first_document(last, Document::new(scenario, Some(name)));
    let has_opened = Arc::new(AtomicBool::new(false));
    silence_panics_until(has_opened.clone());
    let create = |context: &eframe::CreationContext<'_>| -> Result<Box<dyn eframe::App>, _> {
        has_opened.store(true, Ordering::Relaxed);
        let mut app = App::new(&context.egui_ctx, document, system_picker(), folders);
        if opening == Opening::NewTable {
            app.apply(&context.egui_ctx, Command::ShowTable);
        }
        app.notice = notice;
        Ok(Box::new(app))
    };
    let ended = guarded(|| {
        eframe::run_native("trophic", options, Box::new(create)).map_err(|error| Fault::new(error.to_string()))
    });
    ended.map_err(|fault| {
        if has_opened.load(Ordering::Relaxed) {
            fault.hint("start trophic again to get any unsaved work back")
        } else {
            explain_failure_to_open(&fault.message)
        }
    })
}

/// The `last` scenario, or else the `usual` one, with the reason.
pub(super) fn first_document(last: Option<&Path>, usual: Document) -> (Document, Option<Notice>) {
    match last.map(|name| guarded(|| Scenario::open(name))) {
        None => (usual, None),
        Some(Ok(scenario)) => (Document::new(scenario, last), None),
        Some(Err(fault)) => {
            (usual, Some(Notice::Remark(format!("Your last scenario was not opened: {}", fault.message))))
        }
    }
}

fn lacks_display() -> bool {
    let is_unset = |variable| std::env::var_os(variable).is_none_or(|value| value.is_empty());
    cfg!(all(unix, not(target_os = "macos")))
        && ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().all(is_unset)
}

fn window_options(preferences: &Preferences) -> eframe::NativeOptions {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("trophic")
        .with_inner_size(preferences.window_size.unwrap_or(FIRST_WINDOW))
        .with_maximized(preferences.maximised)
        .with_min_inner_size(SMALLEST_WINDOW)
        .with_icon(icon().unwrap_or_default());
    eframe::NativeOptions { viewport, ..Default::default() }
}

fn icon() -> Option<egui::IconData> {
    let tree = usvg::Tree::from_str(include_str!("../../assets/icon.svg"), &usvg::Options::default()).ok()?;
    let (width, height) = tree.size().to_int_size().dimensions();
    let mut pixmap = tiny_skia::Pixmap::new(width, height)?;
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    Some(egui::IconData { rgba: pixmap.take_demultiplied(), width, height })
}

/// The toolkit panics on some missing libraries, and that is no bug to report.
fn silence_panics_until(has_opened: Arc<AtomicBool>) {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if has_opened.load(Ordering::Relaxed) {
            report(panic);
        }
    }));
}

fn explain_failure_to_open(complaint: &str) -> Fault {
    if cfg!(target_os = "linux")
        && let Some((_, packages)) = LIBRARIES.iter().find(|(words, _)| complaint.contains(words))
    {
        return Fault::new("cannot open a window, as a system library is missing or does not work")
            .hint(format!("on Debian or Ubuntu: sudo apt-get install {packages}"));
    }
    // The toolkit's messages begin with a place in its own source.
    let reason = complaint.rsplit(": ").next().unwrap_or(complaint);
    Fault::new(format!("cannot open a window on the display: {reason}")).hint(NO_DISPLAY_HINT)
}
