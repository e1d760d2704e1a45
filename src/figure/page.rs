//! A figure for a slide: title, verdict and plots, drawn afresh at the size asked for.

use std::path::Path;

use super::{Card, Plot, Point, Rect, Shape, Subject, Text, svg};
use crate::language::Fault;
use crate::model::Rich;
use crate::scenario::{PlotKind, write_whole};

const PIXELS: std::ops::RangeInclusive<u32> = 200..=8000;
const TYPE_SIZE: f32 = 15.0;
const MARGIN: f32 = 22.0;

#[derive(Clone, Debug)]
pub(crate) struct Export {
    /// `None` is all three of the view.
    pub only: Option<PlotKind>,
    pub title: String,
    pub pixels: [u32; 2],
    /// The ranges of the plots that are zoomed.
    pub zoom: Vec<(PlotKind, [[f64; 2]; 2])>,
}

impl Export {
    pub const SLIDE: [u32; 2] = [1920, 1080];

    /// Refuses what cannot be written, before any time is spent on it. True means PNG.
    pub fn check(&self, path: &Path) -> Result<bool, Fault> {
        let [width, height] = self.pixels;
        if !PIXELS.contains(&width) || !PIXELS.contains(&height) {
            return Err(Fault::new(format!("a figure has 200 to 8000 pixels on each side, not {width} by {height}")));
        }
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("png") => Ok(true),
            Some("svg") => Ok(false),
            _ => Err(Fault::new(format!("the ending of {} names no format that trophic writes", path.display()))
                .hint("end it in .png or .svg for a figure, or in .csv for the numbers")),
        }
    }

    /// Writes the figure. Returns a warning if some of its text has no font.
    pub fn write(&self, subject: &Subject<'_>, path: &Path) -> Result<Option<String>, Fault> {
        let is_png = self.check(path)?;
        let svg = self.svg(subject);
        let (bytes, missing) = if is_png { svg::png(&svg, self.pixels)? } else { (svg.into_bytes(), String::new()) };
        write_whole(path, |file| Ok(file.write_all(&bytes)?))?;
        Ok((!missing.is_empty()).then(|| format!("no font on this system has the characters {missing}")))
    }

    pub(super) fn svg(&self, subject: &Subject<'_>) -> String {
        let least = if self.only.is_none() { [1200.0, 700.0] } else { [960.0, 540.0] };
        let pixels = self.pixels.map(|side| side as f32);
        let scale = (pixels[0] / least[0]).min(pixels[1] / least[1]);
        let page = pixels.map(|side| side / scale);
        svg::document(&self.shapes(subject, page), page, self.pixels)
    }

    pub(super) fn shapes(&self, subject: &Subject<'_>, page: Point) -> Vec<Shape> {
        let (theme, em) = (subject.theme, TYPE_SIZE);
        let mut shapes = vec![Shape::Box {
            rect: Rect::new([0.0; 2], page).grown(1.0),
            rounding: 0.0,
            fill: theme.paper,
            edge: None,
        }];
        let mut free = Rect::new([0.0; 2], page).grown(-MARGIN);
        if !self.title.is_empty() {
            let title = Text::new(Rich::plain(&self.title), [free.left, free.top + 0.5 * em], 1.5 * em, theme.ink);
            shapes.push(title.bold().fitted(free.width(), 0.55).into());
            free.top += 2.1 * em;
        }
        if let Some(card) = Card::of(subject.outcome) {
            let (drawn, height) = card.draw([free.left, free.top], free.width(), theme, 0.92 * em);
            shapes.extend(drawn);
            free.top += height + 0.7 * em;
        }
        if let Some(failure) = subject.outcome.failure() {
            let words = Rich::plain(format!("The run stopped: {}", failure.message));
            shapes.push(
                Text::new(words, [free.left, free.top + 0.5 * em], em, theme.alarm.text)
                    .fitted(free.width(), 0.7)
                    .into(),
            );
            free.top += 1.5 * em;
        }
        free.bottom += 0.4 * MARGIN;
        let [second, third] = subject.view.lower_plots(&subject.outcome.setup.model);
        let (x, y) = (free.left + 0.6 * free.width(), free.top + 0.58 * free.height());
        let places = match self.only {
            Some(kind) => vec![(kind, free)],
            // Two plots in time stand one above the other, on the same scale.
            None if third.runs_in_time() && free.width() > 1.8 * free.height() => {
                let left = Rect { right: x - em, ..free };
                vec![
                    (PlotKind::Time, Rect { bottom: y, ..left }),
                    (second, Rect { left: x, ..free }),
                    (third, Rect { top: y, ..left }),
                ]
            }
            None if free.width() > 1.8 * free.height() => {
                let [x, far] = [0.4, 0.69].map(|share| free.left + share * free.width());
                vec![
                    (PlotKind::Time, Rect { right: x - em, ..free }),
                    (second, Rect { left: x, right: far - em, ..free }),
                    (third, Rect { left: far, ..free }),
                ]
            }
            None => {
                let (x, y) = (free.left + 0.5 * free.width(), free.top + 0.5 * free.height());
                let low = Rect { top: y, ..free };
                vec![
                    (PlotKind::Time, Rect { bottom: y, ..free }),
                    (second, Rect { right: x - em, ..low }),
                    (third, Rect { left: x, ..low }),
                ]
            }
        };
        let mut above = (0.0, 0.0);
        for (kind, mut rect) in places {
            if self.only.is_none() {
                shapes.push(
                    Text::new(Rich::plain(kind.title()), [rect.left, rect.top + 0.6 * em], em, theme.ink).bold().into(),
                );
                rect.top += 1.3 * em;
            }
            let mut plot = subject.plot(kind, &mut |plot: &mut Plot| {
                if let Some((_, [x, y])) = self.zoom.iter().find(|(zoomed, _)| *zoomed == kind) {
                    (plot.x.range, plot.y.range) = (*x, *y);
                }
            });
            if kind == PlotKind::Time {
                above = (rect.width(), plot.right_margin(rect.width(), em) / em - 0.7);
            } else if rect.width() == above.0 {
                plot.margin = above.1;
            }
            shapes.extend(plot.draw(rect, theme, em).into_shapes());
        }
        shapes
    }
}
