//! The bar beside a heat map that says which shade stands for which value.

use super::drawing::Drawing;
use super::shading::Heat;
use crate::figure::scene::{Anchor, Graphic, Rect, Stroke, Text};

// These lengths are in units of the type's size.
/// The room that the key takes, to the right of the frame.
pub(super) const WIDTH: f32 = 5.2;
const GAP: f32 = 0.6;
const BAR_WIDTH: f32 = 0.75;
const NUMBER_WIDTH: f32 = 2.15;
const TICK_SPACING: f32 = 2.5;
/// The bar is made of this many boxes.
const BOXES: usize = 48;

pub(super) fn add_color_key(drawing: &mut Drawing, heat: &Heat) {
    let em = drawing.type_size;
    let theme = drawing.theme;
    let frame = drawing.frame;
    let bar = Rect { left: frame.right + GAP * em, right: frame.right + (GAP + BAR_WIDTH) * em, ..frame };
    let height_at = |share: f32| bar.bottom - share * bar.height();
    for index in 0..BOXES {
        // Each box reaches under the next, or the seams would show.
        let bottom = height_at(index as f32 / BOXES as f32);
        let top = height_at((index + 2) as f32 / BOXES as f32).max(bar.top);
        let shade = heat.ramp.at((index as f32 + 0.5) / BOXES as f32);
        drawing.behind.push(Graphic::filled(Rect { top, bottom, ..bar }, shade));
    }
    let edge = Stroke::solid(theme.axis, 0.7 * drawing.scale());
    drawing.behind.push(Graphic::Box { rect: bar, rounding: 0.0, fill: theme.paper.faded(0.0), edge: Some(edge) });
    let numbers_left = bar.right + 0.35 * em;
    let mut widest: f32 = 0.0;
    for tick in heat.scale.ticks(bar.height() / (TICK_SPACING * em)) {
        let y = height_at(heat.scale.share(tick.coordinate) as f32);
        drawing.behind.push(Graphic::Line(vec![[bar.right, y], [bar.right + 0.2 * em, y]], edge));
        let number = Text::new(tick.label, [numbers_left, y], 0.9 * em, theme.ink);
        let shrinking = (NUMBER_WIDTH * em / number.width()).min(1.0);
        widest = widest.max(shrinking * number.width());
        drawing.behind.push(Text { size: shrinking * number.size, ..number }.into());
    }
    let title = Text::new(heat.scale.label.clone(), [0.0; 2], em, theme.ink).anchored(Anchor::Middle);
    let at = [numbers_left + widest + 1.05 * em, height_at(0.5)];
    drawing.behind.push(Text { at, upright: true, ..title.fitted(bar.height() + em, 0.7) }.into());
}
