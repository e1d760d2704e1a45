//! The model typeset in the side panel. The symbol of the slider under the pointer lights up.

use std::sync::Arc;

use egui::{Color32, ColorImage, Rect, Sense, TextureHandle, Ui, pos2, vec2};
use resvg::tiny_skia::{FillRule, Mask, Transform};

use crate::app::widgets::paint::color;
use crate::app::widgets::style::theme_of;
use crate::app::widgets::{paint, style};
use crate::figure::Typeset;
use crate::model::{Equation, Model};

const TYPE_SIZE: f32 = 17.0;
/// Around the outlines, as an italic letter reaches past its box.
const PAD: f32 = 3.0;

/// One equation as it is drawn, in points from its corner.
struct Drawn {
    texture: TextureHandle,
    size: egui::Vec2,
    symbols: Vec<(usize, Rect)>,
}

/// Each equation is set when it first comes into view.
#[derive(Default)]
pub(crate) struct Equations {
    /// The model, the width and the scale that they are for.
    of: Option<(Arc<Model>, [f32; 2])>,
    all: Vec<(Equation, Option<Option<Drawn>>)>,
}

fn draw(ui: &Ui, equation: &Equation, [room, scale]: [f32; 2]) -> Option<Drawn> {
    let (glyphs, [width, height]) = Typeset::new(equation)?.lay_out(room, TYPE_SIZE);
    let pixels = [width, height].map(|side| ((side + 2.0 * PAD) * scale).ceil() as u32);
    let longest = ui.input(|input| input.max_texture_side);
    let mut mask = pixels.iter().all(|side| *side as usize <= longest).then(|| Mask::new(pixels[0], pixels[1]))??;
    let (place, mut symbols) =
        (Transform::from_translate(PAD, PAD).post_scale(scale, scale), Vec::<(usize, Rect)>::new());
    for (path, parameter) in &glyphs {
        mask.fill_path(path, FillRule::Winding, true, place);
        let bounds = path.bounds();
        let rect = Rect::from_x_y_ranges(bounds.left()..=bounds.right(), bounds.top()..=bounds.bottom()).expand(2.0);
        match symbols.last_mut() {
            Some((last, whole)) if Some(*last) == *parameter && whole.intersects(rect) => *whole |= rect,
            _ => symbols.extend(parameter.map(|parameter| (parameter, rect))),
        }
    }
    // Thin strokes would be too pale at this size.
    let ink = mask
        .data()
        .iter()
        .map(|cover| Color32::from_white_alpha(((f32::from(*cover) / 255.0).powf(0.7) * 255.0) as u8));
    let image = ColorImage::new(pixels.map(|side| side as usize), ink.collect());
    Some(Drawn {
        texture: ui.ctx().load_texture("equation", image, Default::default()),
        size: vec2(width, height),
        symbols,
    })
}

impl Equations {
    /// Those of the conditions, or else those of the dynamics. `lit` is a parameter.
    pub fn show(&mut self, ui: &mut Ui, model: &Arc<Model>, of_conditions: bool, lit: Option<usize>) {
        let (measure, theme) = ([ui.available_width().round(), ui.pixels_per_point()], theme_of(ui));
        if !self.of.as_ref().is_some_and(|(known, old)| Arc::ptr_eq(known, model) && *old == measure) {
            self.all = model.equations(true).into_iter().map(|equation| (equation, None)).collect();
            self.of = Some((model.clone(), measure));
        }
        for (equation, drawn) in self.all.iter_mut().filter(|(equation, _)| equation.is_condition == of_conditions) {
            if drawn.is_none() && ui.cursor().top() > ui.clip_rect().bottom() {
                ui.add_space(3.0 * TYPE_SIZE);
                continue;
            }
            let Some(Drawn { texture, size, symbols }) = drawn.get_or_insert_with(|| draw(ui, equation, measure))
            else {
                ui.label(style::muted(ui, "(too long to typeset)"));
                continue;
            };
            let (rect, response) = ui.allocate_exact_size(*size + vec2(0.0, 2.0 * PAD), Sense::hover());
            let corner = ((rect.min.to_vec2() + vec2(0.0, PAD)) * measure[1]).round() / measure[1];
            let lights = symbols.iter().filter(|(parameter, _)| Some(*parameter) == lit);
            for (_, place) in lights.clone() {
                ui.painter().rect_filled(place.translate(corner), 3.0, color(theme.undecided.bar.faded(0.6)));
            }
            let whole = Rect::from_min_size(corner.to_pos2() - vec2(PAD, PAD), texture.size_vec2() / measure[1]);
            ui.painter().image(
                texture.id(),
                whole,
                Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
                color(theme.ink),
            );
            let name = lights.map(|(parameter, _)| &model.parameters[*parameter].name).next();
            paint::name(&response, &name.map_or("Equation".to_owned(), |name| format!("Equation, with {name} lit")));
        }
    }
}
