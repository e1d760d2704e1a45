//! Paints a plot's shading from a texture, which is made again only when the shading changes.

use std::sync::Arc;

use egui::{Color32, ColorImage, Id, Rect, TextureHandle, TextureOptions, Ui, pos2};

use crate::app::widgets::convert::to_egui;
use crate::figure::Raster;

/// On a very fine screen, a texture with more pixels to a point would only take longer.
const FINEST: f32 = 1.5;

struct Painted {
    raster: Raster,
    fineness: f32,
    texture: TextureHandle,
}

pub(super) fn paint(ui: &Ui, id: Id, raster: &Raster) {
    let fineness = ui.pixels_per_point().min(FINEST);
    let known: Option<Arc<Painted>> = ui.data(|data| data.get_temp(id));
    let painted = known.filter(|known| known.fineness == fineness && known.raster == *raster).unwrap_or_else(|| {
        let bitmap = raster.bitmap(fineness);
        let image = ColorImage::from_rgba_unmultiplied(bitmap.size, &bitmap.rgba());
        let texture = ui.ctx().load_texture("shading", image, TextureOptions::LINEAR);
        let painted = Arc::new(Painted { raster: raster.clone(), fineness, texture });
        ui.data_mut(|data| data.insert_temp(id, painted.clone()));
        painted
    });
    let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
    ui.painter().image(painted.texture.id(), to_egui(raster.frame), whole, Color32::WHITE);
}
