//! Lays a figure out: the head, the plots as lettered panels, and the equations.

use super::equations::EquationBlock;
use super::head::PageHead;
use super::page::Page;
use super::paper::{Paper, Sheet};
use super::request::{Export, Look};
use super::typefaces::Typefaces;
use crate::base::Rich;
use crate::figure::{Color, Drawing, Graphic, Plot, Point, Rect, Subject, Text, Typeset, panels};
use crate::scenario::PlotKind;

/// The size of the type, in the units of the layout.
const TYPE_SIZE: f32 = 15.0;
const EQUATION_TYPE_SIZE: f32 = 1.15 * TYPE_SIZE;
/// On a slide, the equations take at most this share of the width or of the height that is free.
const EQUATION_SHARE: f32 = 0.3;
/// Equations that take too much room are set smaller by this factor, again and again.
const SHRINKING: f32 = 0.9;
/// Equations that fit at none of this many sizes are left out.
const MOST_SIZES: usize = 40;
/// The free space must be this many times as wide as it is high for the equations to stand beside the plots.
const WIDE: f32 = 1.7;

impl Export {
    /// The page of a still, or with a `caption` that of a frame of an animation.
    pub(super) fn page(&self, subject: &Subject<'_>, caption: Option<&Rich>) -> Page {
        let margin = self.paper.margin();
        let equations = self.typeset_equations(subject);
        let head = |width: f32| PageHead::new(self, subject, caption, width, TYPE_SIZE);
        let sheet = self.sheet(|width| {
            head(width).bottom + EquationBlock::new(&equations, width - 2.0 * margin, EQUATION_TYPE_SIZE).height
        });

        let whole = Rect::new([0.0; 2], sheet.units);
        let mut graphics = Vec::new();

        let head = head(whole.width());
        let mut free = Rect { top: head.bottom, bottom: whole.bottom - 0.6 * margin, ..whole.grown(-margin) };
        graphics.extend(head.graphics);
        if !equations.is_empty() {
            graphics.extend(self.place_equations(&equations, &mut free, subject.theme.ink));
        }
        let mut rasters = Vec::new();
        for drawing in self.panels(subject, free, caption.is_some()) {
            rasters.extend(drawing.with_strips().filter_map(|drawing| drawing.raster.clone()));
            graphics.extend(drawing.into_graphics());
        }

        let mut typefaces = Typefaces::of(&graphics);
        typefaces.missing.extend(equations.iter().map(|equation| equation.missing.as_str()));
        let background = (self.look != Look::Transparent).then_some(subject.theme.paper);
        Page { background, rasters, graphics, sheet, typefaces }
    }

    /// The size of the page, where `above_and_below` gives the height of all but the plots at some width.
    pub(super) fn sheet(&self, above_and_below: impl Fn(f32) -> f32) -> Sheet {
        let least = match (self.paper.print_width(), self.columns()) {
            (Some(print_width), Some(columns)) => {
                let width = print_width.units;
                [width, above_and_below(width) + self.height_of_plots_in_print(width, columns)]
            }
            _ => self.least_slide_size(),
        };
        self.paper.sheet(least, self.resolution.unwrap_or(self.paper.usual_resolution()))
    }

    /// The plot as it is to be drawn.
    pub(super) fn plot(&self, subject: &Subject<'_>, kind: PlotKind) -> Plot {
        let mut plot = subject.plot(kind, &mut |plot: &mut Plot| {
            if let Some((_, [x, y])) = self.zoom.iter().find(|(zoomed, _)| *zoomed == kind) {
                plot.x.range = *x;
                plot.y.range = *y;
            }
        });
        if let Some((_, axes)) = self.inner_axes.iter().find(|(held, _)| *held == kind) {
            plot.set_inner_axes(axes);
        }
        plot.remove_hints();
        plot
    }

    /// The number of plots in a row, if the paper decides it.
    fn columns(&self) -> Option<usize> {
        match self.paper {
            Paper::Page => Some(self.plots.len().min(2)),
            Paper::Column => Some(1),
            Paper::Slide | Paper::SquarerSlide | Paper::Pixels(_) => None,
        }
    }

    fn height_of_plots_in_print(&self, width: f32, columns: usize) -> f32 {
        let count = self.plots.len();
        let row_height = if count == 1 { 0.3 * width + 170.0 } else { 0.1 * width + 240.0 };
        row_height * panels::rows(count, columns).len() as f32
    }

    /// A slide with more on it is laid out larger, so that its type comes out smaller.
    fn least_slide_size(&self) -> Point {
        let parts = self.plots.len() + usize::from(self.has_equations);
        if parts <= 1 {
            [900.0, 540.0]
        } else if parts == 2 {
            [1000.0, 620.0]
        } else if self.plots.len() <= 3 {
            [1100.0, 700.0]
        } else {
            [1400.0, 880.0]
        }
    }

    /// The equations of the dynamics, if the figure is to show them.
    fn typeset_equations(&self, subject: &Subject<'_>) -> Vec<Typeset> {
        if !self.has_equations {
            return Vec::new();
        }
        let equations = subject.simulation.setup.model.equations(false);
        equations.iter().filter(|equation| !equation.is_condition).filter_map(Typeset::new).collect()
    }

    /// Takes the room for the equations from `free`: at its side if it is wide, and else at its foot.
    fn place_equations(&self, equations: &[Typeset], free: &mut Rect, ink: Color) -> Vec<Graphic> {
        let is_print = self.paper.is_print();
        let is_beside = !is_print && self.plots.len() <= 2 && free.width() > WIDE * free.height();
        let most_width = if is_beside { EQUATION_SHARE * free.width() } else { free.width() };
        let most_height = if is_beside { free.height() } else { EQUATION_SHARE * free.height() };
        let sizes = std::iter::successors(Some(EQUATION_TYPE_SIZE), |em| Some(SHRINKING * em)).take(MOST_SIZES);
        let mut blocks = sizes.map(|em| EquationBlock::new(equations, most_width, em));
        // In print, the page has been made tall enough for the full size.
        let Some(block) = blocks.find(|block| is_print || block.height <= most_height) else {
            return Vec::new();
        };
        let corner = if is_beside {
            let gap = 1.5 * TYPE_SIZE;
            free.right -= block.width + gap;
            [free.right + gap, free.top + 0.5 * (most_height - block.height)]
        } else {
            free.bottom -= block.height;
            [free.left + 0.5 * (most_width - block.width), free.bottom]
        };
        block.into_graphics(corner, ink)
    }

    /// The plots, each under a lettered heading if there are several.
    fn panels(&self, subject: &Subject<'_>, free: Rect, is_animated: bool) -> Vec<Drawing> {
        let em = TYPE_SIZE;
        let theme = subject.theme;
        let places = panels::arrange(&self.plots, free, self.columns(), em);
        let heading_height = if self.plots.len() > 1 { 1.3 * em } else { 0.0 };
        let mut drawings = Vec::new();
        for ((kind, rect), letter) in self.plots.iter().zip(places).zip('a'..) {
            let mut plot = self.plot(subject, *kind);
            // In an animation, the plot must not move as keys come and go.
            if is_animated {
                plot.least_key_rows = 2;
            }
            let mut drawing = plot.draw(Rect { top: rect.top + heading_height, ..rect }, theme, em);
            if self.plots.len() > 1 {
                let heading = Rich::plain(format!("({letter}) {}", kind.title_for(subject.model())));
                drawing
                    .behind
                    .insert(0, Text::new(heading, [rect.left, rect.top + 0.6 * em], em, theme.ink).bold().into());
            }
            drawings.push(drawing);
        }
        drawings
    }
}
