//! A model's equations as one block: side by side for as long as they fit, and then one under another.

use resvg::tiny_skia::{Path, Transform};

use crate::figure::{Color, Graphic, Point, Typeset};

/// Equations stand side by side only in a block that is wider than this, in units of the type's size.
const NARROW: f32 = 24.0;

struct PlacedEquation {
    /// Where it starts in its row.
    x: f32,
    height: f32,
    outlines: Vec<Path>,
}

struct EquationRow {
    equations: Vec<PlacedEquation>,
    top: f32,
    height: f32,
}

pub(super) struct EquationBlock {
    rows: Vec<EquationRow>,
    pub width: f32,
    pub height: f32,
}

impl EquationBlock {
    /// Sets the equations at the type size `em`, in rows that are at most `room` wide.
    pub fn new(equations: &[Typeset], room: f32, em: f32) -> Self {
        let gap = if room > NARROW * em { 2.5 * em } else { room };
        let mut block = Self { rows: Vec::new(), width: 0.0, height: 0.0 };
        let mut row = Vec::new();
        let mut x = 0.0;
        for equation in equations {
            let (glyphs, [width, height]) = equation.lay_out(room, em);
            if x + width > room {
                block.add_row(std::mem::take(&mut row), em);
                x = 0.0;
            }
            let outlines = glyphs.into_iter().map(|(path, _)| path).collect();
            row.push(PlacedEquation { x, height, outlines });
            let right = x + width;
            block.width = block.width.max(right);
            x = right + gap;
        }
        block.add_row(row, em);
        block
    }

    fn add_row(&mut self, equations: Vec<PlacedEquation>, em: f32) {
        if equations.is_empty() {
            return;
        }
        let top = self.height + 0.7 * em;
        let height = equations.iter().map(|equation| equation.height).fold(0.0, f32::max);
        self.rows.push(EquationRow { equations, top, height });
        self.height = top + height;
    }

    /// The block with its corner at `left` and `top`. Each equation is centred in the height of its row.
    pub fn into_graphics(self, [left, top]: Point, ink: Color) -> Vec<Graphic> {
        let mut graphics = Vec::new();
        for row in self.rows {
            for equation in row.equations {
                let y = top + row.top + 0.5 * (row.height - equation.height);
                let place = Transform::from_translate(left + equation.x, y);
                let outlines = equation.outlines.into_iter().filter_map(|path| path.transform(place));
                graphics.extend(outlines.map(|path| Graphic::Outline(path, ink)));
            }
        }
        graphics
    }
}
