//! The model typeset in the side panel. The symbol of the slider under the pointer lights up.

use std::cell::OnceCell;
use std::sync::Arc;

use egui::{Color32, ColorImage, Pos2, Rect, Sense, TextureHandle, Ui, Vec2, pos2, vec2};
use resvg::tiny_skia::{FillRule, Mask, Path, Transform};

use crate::app::widgets::convert::color;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, theme_of};
use crate::figure::Typeset;
use crate::model::{Equation, Model};

const TYPE_SIZE: f32 = 17.0;
/// The margin around the outlines, as an italic letter reaches past its box.
const PAD: f32 = 3.0;
/// The room that is held for an equation that has not been set yet.
const ESTIMATED_HEIGHT: f32 = 3.0 * TYPE_SIZE;
/// Darkens partly covered pixels, as thin strokes would be too pale at this size.
const GAMMA: f32 = 0.7;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EquationGroup {
    Dynamics,
    /// The theorems' conditions.
    Conditions,
}

/// The equations as textures. Each is set when it first comes into view.
#[derive(Default)]
pub(super) struct EquationCache {
    /// What the textures were made for.
    key: Option<(Arc<Model>, Canvas)>,
    equations: Vec<CachedEquation>,
}

#[derive(Clone, Copy, PartialEq)]
struct Canvas {
    width: f32,
    pixels_per_point: f32,
}

struct CachedEquation {
    equation: Equation,
    /// Holds `None` if the equation is too long to typeset.
    image: OnceCell<Option<EquationImage>>,
}

/// One equation as it is drawn, in points from its corner.
struct EquationImage {
    texture: TextureHandle,
    size: Vec2,
    symbols: Vec<SymbolBox>,
}

/// Where a parameter's symbol stands.
struct SymbolBox {
    parameter: usize,
    rect: Rect,
}

impl EquationCache {
    /// `highlighted` is the parameter whose symbol lights up.
    pub fn show(&mut self, ui: &mut Ui, model: &Arc<Model>, group: EquationGroup, highlighted: Option<usize>) {
        let canvas = Canvas { width: ui.available_width().round(), pixels_per_point: ui.pixels_per_point() };
        self.refresh(model, canvas);
        for CachedEquation { equation, image } in &self.equations {
            if equation.is_condition != (group == EquationGroup::Conditions) {
                continue;
            }
            let is_below_view = ui.cursor().top() > ui.clip_rect().bottom();
            if is_below_view && image.get().is_none() {
                ui.add_space(ESTIMATED_HEIGHT);
            } else if let Some(image) = image.get_or_init(|| EquationImage::new(ui, equation, canvas)) {
                image.show(ui, model, canvas.pixels_per_point, highlighted);
            } else {
                ui.label(style::muted(ui, "(too long to typeset)"));
            }
        }
    }

    fn refresh(&mut self, model: &Arc<Model>, canvas: Canvas) {
        let is_fresh = self
            .key
            .as_ref()
            .is_some_and(|(old_model, old_canvas)| Arc::ptr_eq(old_model, model) && *old_canvas == canvas);
        if !is_fresh {
            let not_yet_set = |equation| CachedEquation { equation, image: OnceCell::new() };
            self.equations = model.equations(true).into_iter().map(not_yet_set).collect();
            self.key = Some((model.clone(), canvas));
        }
    }
}

impl EquationImage {
    fn new(ui: &Ui, equation: &Equation, canvas: Canvas) -> Option<Self> {
        let scale = canvas.pixels_per_point;
        let (glyphs, size) = Typeset::new(equation)?.lay_out(canvas.width, TYPE_SIZE);
        let [width, height] = size.map(|side| ((side + 2.0 * PAD) * scale).ceil() as u32);
        if width.max(height) as usize > ui.input(|input| input.max_texture_side) {
            return None;
        }
        let mut mask = Mask::new(width, height)?;
        let to_pixels = Transform::from_translate(PAD, PAD).post_scale(scale, scale);
        let mut symbols = Vec::new();
        for (outline, parameter) in &glyphs {
            mask.fill_path(outline, FillRule::Winding, true, to_pixels);
            if let Some(parameter) = *parameter {
                add_to_symbols(&mut symbols, parameter, outline);
            }
        }
        let pixels = mask.data().iter().copied().map(white_pixel).collect();
        let image = ColorImage::new([width as usize, height as usize], pixels);
        let texture = ui.ctx().load_texture("equation", image, Default::default());
        Some(Self { texture, size: size.into(), symbols })
    }

    fn show(&self, ui: &mut Ui, model: &Model, scale: f32, highlighted: Option<usize>) {
        let theme = theme_of(ui);
        let (rect, response) = ui.allocate_exact_size(self.size + vec2(0.0, 2.0 * PAD), Sense::hover());
        let place = on_whole_pixels(rect.min - vec2(PAD, 0.0), self.texture.size_vec2(), scale);
        let corner = place.min.to_vec2() + vec2(PAD, PAD);

        let mut lit_name = None;
        for symbol in self.symbols.iter().filter(|symbol| Some(symbol.parameter) == highlighted) {
            ui.painter().rect_filled(symbol.rect.translate(corner), 3.0, color(theme.undecided.bar.faded(0.6)));
            lit_name = Some(&model.parameters[symbol.parameter].name);
        }
        let whole_texture = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        ui.painter().image(self.texture.id(), place, whole_texture, color(theme.ink));
        match lit_name {
            Some(name) => paint::accessible_label(&response, &format!("Equation, with {name} lit")),
            None => paint::accessible_label(&response, "Equation"),
        }
    }
}

/// The place of a texture of `pixels`, near `corner`. Off a whole pixel, it would be blurred.
fn on_whole_pixels(corner: Pos2, pixels: Vec2, scale: f32) -> Rect {
    Rect::from_min_size((corner * scale).round() / scale, pixels / scale)
}

/// Neighbouring glyphs of one parameter, such as a letter and its subscript, share a box.
fn add_to_symbols(symbols: &mut Vec<SymbolBox>, parameter: usize, outline: &Path) {
    let bounds = outline.bounds();
    let rect = Rect::from_x_y_ranges(bounds.left()..=bounds.right(), bounds.top()..=bounds.bottom()).expand(2.0);
    match symbols.last_mut() {
        Some(last) if last.parameter == parameter && last.rect.intersects(rect) => last.rect |= rect,
        _ => symbols.push(SymbolBox { parameter, rect }),
    }
}

/// The texture is white, so that it can be tinted with either theme's ink.
fn white_pixel(coverage: u8) -> Color32 {
    Color32::from_white_alpha(((f32::from(coverage) / 255.0).powf(GAMMA) * 255.0) as u8)
}
