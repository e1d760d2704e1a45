//! Opens the window, or says what is missing for that.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use resvg::{tiny_skia, usvg};

use super::services::files;
use super::state::document::Document;
use super::{App, SMALLEST};
use crate::base::Fault;
use crate::scenario::{Scenario, UserFolders};
use crate::worker::guarded;

const COMMANDS: &str = "these need no display: trophic list, run, check, save and export (see trophic --help)";

/// Words in the toolkit's complaint, and the Debian packages that answer it.
const LIBRARIES: [(&str, &str); 5] = [
    ("xkbcommon-x11", "libxkbcommon-x11-0"),
    ("xkbcommon", "libxkbcommon0"),
    ("xlib's shared libraries", "libx11-6 libxcursor1 libxi6 libx11-xcb1"),
    ("wayland library", "libwayland-client0"),
    ("glutin", "libgl1 libegl1 libgl1-mesa-dri"),
];

fn icon() -> Option<egui::IconData> {
    let tree = usvg::Tree::from_str(include_str!("../../assets/icon.svg"), &usvg::Options::default()).ok()?;
    let (width, height) = tree.size().to_int_size().dimensions();
    let mut pixmap = tiny_skia::Pixmap::new(width, height)?;
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    Some(egui::IconData { rgba: pixmap.take_demultiplied(), width, height })
}

fn explained(complaint: &str) -> Fault {
    match LIBRARIES.iter().find(|(words, _)| cfg!(target_os = "linux") && complaint.contains(words)) {
        Some((_, packages)) => Fault::new("cannot open a window, as a system library is missing or does not work")
            .hint(format!("on Debian or Ubuntu: sudo apt-get install {packages}")),
        // The toolkit's messages begin with a place in its own source.
        None => Fault::new(format!(
            "cannot open a window on the display: {}",
            complaint.rsplit(": ").next().unwrap_or(complaint)
        ))
        .hint(COMMANDS),
    }
}

pub(crate) fn open_window(scenario: Scenario, name: &Path) -> Result<(), Fault> {
    let is_unset = |variable: &&str| std::env::var_os(variable).is_none_or(|value| value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().all(is_unset)
    {
        return Err(Fault::new("there is no display to open a window on").hint(COMMANDS));
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("trophic")
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size(SMALLEST);
    let options =
        eframe::NativeOptions { viewport: viewport.with_icon(icon().unwrap_or_default()), ..Default::default() };
    let (document, has_opened) = (Document::new(scenario, Some(name)), Arc::new(AtomicBool::new(false)));
    // The toolkit panics on some missing libraries, and that is no bug to report.
    let (report, is_worth_it) = (std::panic::take_hook(), has_opened.clone());
    std::panic::set_hook(Box::new(move |panic| _ = is_worth_it.load(Ordering::Relaxed).then(|| report(panic))));
    let create = |context: &eframe::CreationContext<'_>| -> Result<Box<dyn eframe::App>, _> {
        has_opened.store(true, Ordering::Relaxed);
        Ok(Box::new(App::new(&context.egui_ctx, document, files::system_picker(), UserFolders::of_user())))
    };
    let ended = guarded(|| {
        eframe::run_native("trophic", options, Box::new(create)).map_err(|error| Fault::new(error.to_string()))
    });
    ended.map_err(|fault| match has_opened.load(Ordering::Relaxed) {
        true => fault.hint("start trophic again to get any unsaved work back"),
        false => explained(&fault.message),
    })
}
