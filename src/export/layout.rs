//! Lays a figure out: title, verdict, plots as lettered panels, and equations.

use resvg::tiny_skia::Transform;

use super::page::Page;
use super::paper::{Paper, Sheet};
use super::typefaces::Typefaces;
use super::{Export, Look};
use crate::base::Rich;
use crate::figure::{Anchor, Graphic, Plot, Point, Rect, Subject, Text, Typeset, fonts, panels};
use crate::scenario::PlotKind;
use crate::words::Card;

const TYPE_SIZE: f32 = 15.0;

/// Shapes, and the size that they take.
type Block = (Vec<Graphic>, Point);

/// Side by side for as long as they fit in `room`, and then one under another.
fn equations(typeset: &[Typeset], subject: &Subject<'_>, corner: Point, room: f32, em: f32) -> Block {
    let mut rows: Vec<Vec<(f32, _, f32)>> = Vec::new();
    let (mut x, mut width) = (f32::INFINITY, 0.0f32);
    for (glyphs, size) in typeset.iter().map(|equation| equation.lay_out(room, em)) {
        if x + size[0] > room {
            rows.push(Vec::new());
            x = 0.0;
        }
        rows.last_mut().into_iter().for_each(|row| row.push((x, glyphs.clone(), size[1])));
        (width, x) = (width.max(x + size[0]), x + size[0] + if room > 24.0 * em { 2.5 * em } else { room });
    }
    let (mut shapes, mut y) = (Vec::new(), 0.0);
    for row in rows {
        y += 0.7 * em;
        let tallest = row.iter().map(|(.., height)| *height).fold(0.0, f32::max);
        for (x, glyphs, height) in row {
            let place = Transform::from_translate(corner[0] + x, corner[1] + y + 0.5 * (tallest - height));
            let outlines = glyphs.into_iter().filter_map(|(path, _)| path.transform(place));
            shapes.extend(outlines.map(|path| Graphic::Outline(path, subject.theme.ink)));
        }
        y += tallest;
    }
    (shapes, [width, y])
}

impl Export {
    fn margin(&self) -> f32 {
        if self.paper.print_width().is_some() { 8.0 } else { 22.0 }
    }

    fn columns(&self) -> Option<usize> {
        match self.paper {
            Paper::Page => Some(self.plots.len().min(2)),
            Paper::Column => Some(1),
            _ => None,
        }
    }

    /// The title, the verdict, and why the run stopped. `caption` stands at the end of the title's line.
    fn head(&self, subject: &Subject<'_>, caption: &Rich, width: f32) -> Block {
        let (theme, em, left, mut y) = (subject.theme, TYPE_SIZE, self.margin(), self.margin());
        let (size, room) = (if self.paper.print_width().is_some() { 1.15 } else { 1.5 } * em, width - 2.0 * left);
        let mut shapes: Vec<Graphic> = Vec::new();
        let beside = if caption.is_empty() { 0.0 } else { 0.27 * room };
        if beside > 0.0 {
            let text = Text::new(caption.clone(), [left + room, y + 0.4 * size], size, theme.ink).anchored(Anchor::End);
            shapes.push(text.fitted(beside - em, 0.6).into());
        }
        let title = Rich::plain(&self.title);
        let size = size * ((room - beside) / fonts::width(&title, size, true)).clamp(0.8, 1.0);
        let lines = fonts::wrap(&title, size, true, room - beside + 0.5, 4);
        let count = lines.len().max(usize::from(beside > 0.0));
        let line =
            |(i, words)| Text::new(words, [left, y + (0.4 + 1.25 * i as f32) * size], size, theme.ink).bold().into();
        shapes.extend(lines.into_iter().enumerate().map(line));
        y += 1.25 * size * count as f32 + if count > 0 { 0.25 * em } else { 0.0 };
        if let Some(card) = Card::of(subject.simulation).filter(|_| self.has_verdict) {
            let (drawn, height) = card.draw([left, y], room, theme, (0.92 * em).min(room / 42.0));
            shapes.extend(drawn);
            y += height + 0.7 * em;
        }
        if let Some(failure) = subject.simulation.failure() {
            for words in fonts::wrap(&Rich::plain(format!("The run stopped: {}", failure.message)), em, false, room, 3)
            {
                shapes.push(Text::new(words, [left, y + 0.5 * em], em, theme.alarm.text).into());
                y += 1.5 * em;
            }
        }
        (shapes, [width, y])
    }

    /// The size of the page, where `above_and_below` gives the height of all but the plots at some width.
    pub(super) fn sheet(&self, above_and_below: impl Fn(f32) -> f32) -> Sheet {
        let count = self.plots.len();
        let least = match self.paper.print_width().zip(self.columns()) {
            Some(((_, width), columns)) => {
                let row_height = if count == 1 { 0.3 * width + 170.0 } else { 0.1 * width + 240.0 };
                [width, above_and_below(width) + row_height * panels::rows(count, columns).len() as f32]
            }
            None => match count + usize::from(self.has_equations) {
                ..=1 => [900.0, 540.0],
                2 => [1000.0, 620.0],
                _ if count <= 3 => [1100.0, 700.0],
                _ => [1400.0, 880.0],
            },
        };
        self.paper.sheet(least, self.resolution.unwrap_or(self.paper.usual_resolution()))
    }

    /// Takes the room for the equations from `free`: at its side if it is wide, and else at its foot.
    fn add_equations(&self, typeset: &[Typeset], subject: &Subject<'_>, free: &mut Rect) -> Vec<Graphic> {
        let is_print = self.paper.print_width().is_some();
        let is_beside = !is_print && self.plots.len() <= 2 && free.width() > 1.7 * free.height();
        let (room, most) =
            if is_beside { (0.3 * free.width(), free.height()) } else { (free.width(), 0.3 * free.height()) };
        let size = |em: f32| equations(typeset, subject, [0.0; 2], room, em).1;
        let sizes = std::iter::successors(Some(1.15 * TYPE_SIZE), |em| Some(0.9 * em)).take(40);
        let Some((em, [width, height])) = sizes.map(|em| (em, size(em))).find(|(_, size)| is_print || size[1] <= most)
        else {
            return Vec::new();
        };
        let corner = if is_beside {
            free.right -= width + 1.5 * TYPE_SIZE;
            [free.right + 1.5 * TYPE_SIZE, free.top + 0.5 * (most - height)]
        } else {
            free.bottom -= height;
            [free.left + 0.5 * (room - width), free.bottom]
        };
        equations(typeset, subject, corner, room, em).0
    }

    /// The plot as it is to be drawn.
    pub(super) fn plot(&self, subject: &Subject<'_>, kind: PlotKind) -> Plot {
        let mut plot = subject.plot(kind, &mut |plot: &mut Plot| {
            if let Some((_, [x, y])) = self.zoom.iter().find(|(zoomed, _)| *zoomed == kind) {
                (plot.x.range, plot.y.range) = (*x, *y);
            }
        });
        plot.remove_hints();
        plot
    }

    pub(super) fn page(&self, subject: &Subject<'_>, caption: &Rich) -> Page {
        let (theme, em, margin) = (subject.theme, TYPE_SIZE, self.margin());
        let written = if self.has_equations { subject.simulation.setup.model.equations(false) } else { Vec::new() };
        let typeset: Vec<Typeset> =
            written.iter().filter(|equation| !equation.is_condition).filter_map(Typeset::new).collect();
        let sheet = self.sheet(|width| {
            self.head(subject, caption, width).1[1]
                + equations(&typeset, subject, [0.0; 2], width - 2.0 * margin, 1.15 * em).1[1]
        });
        let whole = Rect::new([0.0; 2], sheet.units);
        let paper = Graphic::Box { rect: whole.grown(2.0), rounding: 0.0, fill: theme.paper, edge: None };
        let (head, [_, top]) = self.head(subject, caption, whole.width());
        let mut shapes: Vec<Graphic> =
            (self.look != Look::Transparent).then_some(paper).into_iter().chain(head).collect();
        let mut free = Rect { top, bottom: whole.bottom - 0.6 * margin, ..whole.grown(-margin) };
        if !typeset.is_empty() {
            shapes.extend(self.add_equations(&typeset, subject, &mut free));
        }
        let places = panels::arrange(&self.plots, free, self.columns(), em);
        for ((kind, mut rect), letter) in self.plots.iter().zip(places).zip('a'..) {
            if self.plots.len() > 1 {
                let heading = Rich::plain(format!("({letter}) {}", kind.title()));
                shapes.push(Text::new(heading, [rect.left, rect.top + 0.6 * em], em, theme.ink).bold().into());
                rect.top += 1.3 * em;
            }
            let mut plot = self.plot(subject, *kind);
            // The frames of an animation, which have a caption, must not move as keys come and go.
            plot.shows_all_keys |= caption.is_empty();
            shapes.extend(plot.draw(rect, theme, em).into_graphics());
        }
        let mut typefaces = Typefaces::of(&shapes);
        typefaces.missing.extend(typeset.iter().map(|equation| equation.missing.as_str()));
        Page { shapes, sheet, typefaces }
    }
}
