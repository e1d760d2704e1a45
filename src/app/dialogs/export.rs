//! The dialog that sets up an export, with a preview that is the figure itself, drawn small.

use crossbeam_channel::Receiver;
use egui::{ColorImage, DragValue, Grid, Rect, Sense, TextureHandle, Ui, vec2};

use super::dialog::{buttons, line};
use crate::app::services::files::ExportRequest;
use crate::app::state::command::Command;
use crate::app::widgets::paint::color;
use crate::app::widgets::style::theme_of;
use crate::app::widgets::{paint, style};
use crate::base::{Fault, capitalised};
use crate::export::{Animation, Export, Look, Paper, Picture, Snapshot};
use crate::model::Sweep;
use crate::scenario::PlotKind;
use crate::worker::{Job, LatestOnlyThread, Wake, guarded};

const FORMATS: [(&str, &str); 5] =
    [("png", "PNG"), ("svg", "SVG"), ("pdf", "PDF"), ("gif", "GIF"), ("csv", "CSV numbers")];
const CHOICES_WIDTH: f32 = 470.0;
const PREVIEW_HEIGHT: f32 = 400.0;

type Request = (Export, [u32; 2]);

pub(crate) struct ExportDialog {
    wanted: ExportRequest,
    /// The sliders that a GIF can sweep.
    sweeps: Vec<Sweep>,
    lane: LatestOnlyThread<Request>,
    asked: Option<Request>,
    answers: Receiver<(Request, Result<Picture, Fault>)>,
    shown: Option<(Request, Result<Preview, Fault>)>,
}

struct Preview {
    texture: TextureHandle,
    caption: String,
}

impl ExportDialog {
    pub fn new(wanted: ExportRequest, sweeps: Vec<Sweep>, wake: Wake) -> Self {
        let ((answer, answers), mut snapshot) = (crossbeam_channel::unbounded(), wanted.snapshot.clone());
        let lane = LatestOnlyThread::spawn(move |request: Request, job: &Job| {
            let picture = guarded(|| request.0.picture(&mut snapshot, Some(request.1), &|| job.is_wanted()));
            if job.is_wanted() && answer.send((request, picture)).is_ok() {
                wake();
            }
        });
        Self { wanted, sweeps, lane, asked: None, answers, shown: None }
    }

    fn motion(&mut self, ui: &mut Ui) {
        let ExportRequest { figure, snapshot: Snapshot { scenario, .. }, .. } = &mut self.wanted;
        let words = |sweep: Option<Sweep>| {
            sweep.map_or("time runs".to_owned(), |sweep| {
                format!("{} sweeps its range", sweep.dial.heading(&scenario.model).unstyled())
            })
        };
        let response = ui.button(words(figure.animation.sweep) + " ▾").accessible_name("What moves");
        egui::Popup::menu(&response).show(|ui| {
            egui::ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
                for sweep in [None].into_iter().chain(self.sweeps.iter().copied().map(Some)) {
                    if ui.selectable_value(&mut figure.animation.sweep, sweep, words(sweep)).clicked()
                        && sweep.is_some()
                        && figure.title == scenario.title
                    {
                        figure.title = scenario.title_for_any_values().to_owned();
                    }
                }
            });
        });
        ui.add(DragValue::new(&mut figure.animation.frames).range(Animation::FRAMES).suffix(" frames"))
            .accessible_name("Frames");
    }

    fn choices(&mut self, ui: &mut Ui) {
        let row = |ui: &mut Ui, name: &str, is_enabled: bool, contents: &mut dyn FnMut(&mut Ui)| {
            ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
                ui.label(style::muted(ui, name).size(style::BODY))
            });
            ui.add_enabled_ui(is_enabled, |ui| {
                ui.horizontal_wrapped(|ui| {
                    ui.set_max_width(CHOICES_WIDTH - 90.0);
                    contents(ui);
                })
            });
            ui.end_row();
        };
        row(ui, "Format", true, &mut |ui| {
            for (ending, words) in FORMATS {
                ui.radio_value(&mut self.wanted.ending, ending, words);
            }
        });
        let (is_figure, is_gif) = (self.wanted.ending != "csv", self.wanted.ending == "gif");
        if is_gif {
            row(ui, "Motion", true, &mut |ui| self.motion(ui));
        }
        let ExportRequest { figure, snapshot, .. } = &mut self.wanted;
        row(ui, "Plots", is_figure, &mut |ui| {
            for kind in PlotKind::ALL.into_iter().filter(|kind| kind.lack(&snapshot.scenario.model).is_none()) {
                style::choose_some(ui, &mut figure.plots, kind, kind.title(), &format!("Panel: {}", kind.title()));
            }
        });
        row(ui, "With", is_figure, &mut |ui| {
            ui.checkbox(&mut figure.has_verdict, "the verdict");
            ui.checkbox(&mut figure.has_equations, "the equations");
        });
        row(ui, "Size", is_figure, &mut |ui| {
            for (paper, _, words) in Paper::NAMED {
                ui.radio_value(&mut figure.paper, paper, words);
            }
            let mut pixels = if let Paper::Pixels(pixels) = figure.paper { pixels } else { [1600, 1000] };
            if ui.radio_value(&mut figure.paper, Paper::Pixels(pixels), "In pixels").clicked()
                || figure.paper == Paper::Pixels(pixels)
            {
                for (side, name) in pixels.iter_mut().zip(["Width in pixels", "Height in pixels"]) {
                    ui.add(DragValue::new(side).range(200..=8000)).accessible_name(name);
                }
                figure.paper = Paper::Pixels(pixels);
            }
        });
        row(ui, "Resolution", is_figure, &mut |ui| {
            let mut dots = figure.resolution.unwrap_or(if is_gif {
                Animation::RESOLUTION
            } else {
                figure.paper.usual_resolution()
            });
            if ui
                .add(DragValue::new(&mut dots).range(60..=1200).suffix(" dots per inch"))
                .accessible_name("Resolution")
                .changed()
            {
                figure.resolution = Some(dots);
            }
        });
        row(ui, "Colours", is_figure, &mut |ui| {
            for (look, _, words) in Look::NAMED {
                ui.radio_value(&mut figure.look, look, words);
            }
        });
        row(ui, "Title", is_figure, &mut |ui| drop(ui.add(line(&mut figure.title)).accessible_name("Figure title")));
    }

    fn preview(&mut self, ui: &mut Ui) {
        let (place, response) = ui.allocate_exact_size(
            vec2(ui.available_width(), PREVIEW_HEIGHT.min(ui.ctx().content_rect().height() - 200.0)),
            Sense::hover(),
        );
        let (theme, inside) = (theme_of(ui), place.shrink(10.0));
        let longest = ui.input(|input| input.max_texture_side) as f32;
        let scale = ui.pixels_per_point().min(longest / inside.size().max_elem());
        let resolution =
            self.wanted.figure.resolution.or((self.wanted.ending == "gif").then_some(Animation::RESOLUTION));
        let figure = Export { resolution, animation: Animation::default(), ..self.wanted.figure.clone() };
        let request = (figure, [inside.width(), inside.height()].map(|side| (side * scale).max(1.0) as u32));
        if self.asked.as_ref() != Some(&request) {
            self.lane.submit(self.asked.insert(request).clone());
        }
        if let Some((request, picture)) = self.answers.try_iter().last() {
            let preview = picture.map(|Picture { rgba, size, full_size: [width, height], warning }| Preview {
                texture: ui.ctx().load_texture(
                    "preview",
                    ColorImage::from_rgba_unmultiplied(size.map(|side| side as usize), &rgba),
                    Default::default(),
                ),
                caption: warning.map_or(format!("{width} × {height} pixels"), |warning| capitalised(&warning)),
            });
            self.shown = Some((request, preview));
        }
        ui.painter().rect_filled(place, 6.0, color(theme.edge));
        let is_current = self.shown.as_ref().map(|(request, _)| request) == self.asked.as_ref();
        paint::name(&response, if is_current { "Preview" } else { "Preview, being drawn" });
        match self.shown.as_ref().map(|(_, preview)| preview) {
            Some(Ok(Preview { texture, caption })) => {
                let rect = Rect::from_min_size(
                    (inside.center() - 0.5 * texture.size_vec2() / scale).round(),
                    texture.size_vec2() / scale,
                );
                let is_faded = !is_current || self.wanted.ending == "csv";
                egui::Image::new(texture)
                    .tint(egui::Color32::WHITE.gamma_multiply(if is_faded { 0.6 } else { 1.0 }))
                    .paint_at(ui, rect);
                ui.label(style::muted(ui, if is_current { caption } else { "Drawing…" }));
            }
            Some(Err(fault)) => paint::fault(ui, fault),
            None => drop(ui.label(style::muted(ui, "Drawing…"))),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(CHOICES_WIDTH);
                Grid::new("export")
                    .num_columns(2)
                    .min_col_width(72.0)
                    .spacing([10.0, 11.0])
                    .show(ui, |ui| self.choices(ui));
            });
            ui.vertical(|ui| self.preview(ui));
        });
        let can_copy = !["csv", "gif"].contains(&self.wanted.ending);
        commands.extend(
            buttons(ui, &["Choose a file…", "Cancel", "Copy to the clipboard"][..2 + usize::from(can_copy)]).map(
                |pressed| match pressed {
                    0 => Command::Exporting(Box::new(self.wanted.clone())),
                    1 => Command::CloseDialog,
                    _ => Command::Copy(Box::new(self.wanted.clone())),
                },
            ),
        );
    }
}
