//! The export dialog's preview: the figure itself, drawn small on another thread.

use crossbeam_channel::Receiver;
use egui::{Color32, ColorImage, Image, Rect, Sense, TextureHandle, Ui, vec2};

use crate::app::state::{ExportFormat, ExportRequest};
use crate::app::widgets::convert::color;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, theme_of};
use crate::base::{Fault, capitalised};
use crate::export::{Animation, Export, Picture, Snapshot};
use crate::worker::{Job, LatestOnlyThread, Wake, guarded};

const HEIGHT: f32 = 400.0;
const FADED_OPACITY: f32 = 0.6;

#[derive(Clone, PartialEq)]
struct PreviewRequest {
    figure: Export,
    /// The width and the height to fit into, in pixels.
    room: [u32; 2],
}

struct PreviewAnswer<T> {
    request: PreviewRequest,
    result: Result<T, Fault>,
}

struct PreviewImage {
    texture: TextureHandle,
    caption: String,
}

pub(super) struct ExportPreview {
    thread: LatestOnlyThread<PreviewRequest>,
    answers: Receiver<PreviewAnswer<Picture>>,
    requested: Option<PreviewRequest>,
    shown: Option<PreviewAnswer<PreviewImage>>,
}

impl ExportPreview {
    pub fn new(mut snapshot: Snapshot, wake: Wake) -> Self {
        let (sender, answers) = crossbeam_channel::unbounded();
        let thread = LatestOnlyThread::spawn(move |request: PreviewRequest, job: &Job| {
            let result = guarded(|| request.figure.picture(&mut snapshot, Some(request.room), &|| job.is_wanted()));
            if job.is_wanted() && sender.send(PreviewAnswer { request, result }).is_ok() {
                wake();
            }
        });
        Self { thread, answers, requested: None, shown: None }
    }

    pub fn show(&mut self, ui: &mut Ui, export: &ExportRequest) {
        let height = HEIGHT.min(ui.ctx().content_rect().height() - 200.0);
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        let inside = rect.shrink(10.0);
        let longest_side = ui.input(|input| input.max_texture_side) as f32;
        let scale = ui.pixels_per_point().min(longest_side / inside.size().max_elem());
        let room = [inside.width(), inside.height()].map(|side| (side * scale).max(1.0) as u32);
        self.request(PreviewRequest { figure: still_figure(export), room });
        self.receive(ui.ctx());

        ui.painter().rect_filled(rect, 6.0, color(theme_of(ui).edge));
        let is_current = self.shown.as_ref().map(|shown| &shown.request) == self.requested.as_ref();
        paint::accessible_label(&response, if is_current { "Preview" } else { "Preview, being drawn" });
        match self.shown.as_ref().map(|shown| &shown.result) {
            Some(Ok(PreviewImage { texture, caption })) => {
                let corner = (inside.center() - 0.5 * texture.size_vec2() / scale).round();
                let is_faded = !is_current || export.format == ExportFormat::Csv;
                let tint = Color32::WHITE.gamma_multiply(if is_faded { FADED_OPACITY } else { 1.0 });
                Image::new(texture).tint(tint).paint_at(ui, Rect::from_min_size(corner, texture.size_vec2() / scale));
                ui.label(style::muted(ui, if is_current { caption } else { "Drawing…" }));
            }
            Some(Err(fault)) => paint::fault(ui, fault),
            None => {
                ui.label(style::muted(ui, "Drawing…"));
            }
        }
    }

    fn request(&mut self, request: PreviewRequest) {
        if self.requested.as_ref() != Some(&request) {
            self.thread.submit(request.clone());
            self.requested = Some(request);
        }
    }

    fn receive(&mut self, context: &egui::Context) {
        if let Some(PreviewAnswer { request, result }) = self.answers.try_iter().last() {
            let result = result.map(|picture| PreviewImage::new(context, picture));
            self.shown = Some(PreviewAnswer { request, result });
        }
    }
}

impl PreviewImage {
    fn new(context: &egui::Context, picture: Picture) -> Self {
        let image = ColorImage::from_rgba_unmultiplied(picture.size.map(|side| side as usize), &picture.rgba);
        let [width, height] = picture.full_size;
        let caption = match &picture.warning {
            Some(warning) => capitalised(warning),
            None => format!("{width} × {height} pixels"),
        };
        Self { texture: context.load_texture("preview", image, Default::default()), caption }
    }
}

/// The figure without its animation, so that a change to that does not draw the preview again.
fn still_figure(export: &ExportRequest) -> Export {
    let mut figure = Export { animation: Animation::default(), ..export.figure.clone() };
    if export.format == ExportFormat::Gif && figure.resolution.is_none() {
        figure.resolution = Some(Animation::RESOLUTION);
    }
    figure
}
