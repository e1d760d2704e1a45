//! What stands above the plots: the title, the verdict, the values, and why the run stopped.

use super::request::Export;
use crate::base::Rich;
use crate::figure::{Anchor, CardDrawing, CardLayout, Color, Graphic, Subject, Text, Theme, fonts};
use crate::words::{Card, values};

/// The share of the title's line that is kept for a caption.
const CAPTION_SHARE: f32 = 0.27;
const MOST_TITLE_LINES: usize = 4;
/// The distance between the lines of the title, in units of its size.
const TITLE_PITCH: f32 = 1.25;
const MOST_LINES_OF_VALUES: usize = 12;
const MOST_FAILURE_LINES: usize = 3;
/// The width that the verdict needs, in units of its type's size. On narrow paper its type shrinks.
const CARD_WIDTH: f32 = 45.0;

/// The head of a page, which grows downwards as its parts are added.
pub(super) struct PageHead {
    pub graphics: Vec<Graphic>,
    /// The y at which the next part would begin.
    pub bottom: f32,
    left: f32,
    width: f32,
    theme: &'static Theme,
    em: f32,
}

impl PageHead {
    /// `caption` stands at the end of the title's line.
    pub fn new(export: &Export, subject: &Subject<'_>, caption: Option<&Rich>, page_width: f32, em: f32) -> Self {
        let margin = export.paper.margin();
        let width = page_width - 2.0 * margin;
        let mut head = Self { graphics: Vec::new(), bottom: margin, left: margin, width, theme: subject.theme, em };
        let title_size = if export.paper.is_print() { 1.15 * em } else { 1.5 * em };
        head.add_title(&export.title, caption, title_size);
        if let Some(card) = Card::of(subject.simulation, subject.findings.fates.as_deref(), &subject.view.time_unit)
            .filter(|_| export.has_verdict)
        {
            head.add_verdict(&card);
        }
        if export.has_values {
            let setup = &subject.simulation.setup;
            head.add_lines(&values(&setup.model, &setup.settings), 0.92 * em, MOST_LINES_OF_VALUES, head.theme.ink);
        }
        if let Some(failure) = subject.simulation.failure() {
            let words = Rich::plain(format!("The run stopped: {}", failure.message));
            head.add_lines(&words, em, MOST_FAILURE_LINES, head.theme.alarm.text);
        }
        head
    }

    fn add_title(&mut self, title: &str, caption: Option<&Rich>, full_size: f32) {
        let mut room = self.width;
        if let Some(caption) = caption {
            let caption_room = CAPTION_SHARE * self.width;
            let end = [self.left + self.width, self.bottom + 0.4 * full_size];
            let text = Text::new(caption.clone(), end, full_size, self.theme.ink).anchored(Anchor::End);
            self.graphics.push(text.fitted(caption_room - self.em, 0.6).into());
            room -= caption_room;
        }
        // A long title is set a little smaller before it is broken into lines.
        let title = Rich::plain(title);
        let size = full_size * (room / fonts::width(&title, full_size, true)).clamp(0.8, 1.0);
        let lines = fonts::wrap(&title, size, true, room + 0.5, MOST_TITLE_LINES);
        let line_count = if caption.is_some() { lines.len().max(1) } else { lines.len() };
        for (index, words) in lines.into_iter().enumerate() {
            let y = self.bottom + (0.4 + TITLE_PITCH * index as f32) * size;
            self.graphics.push(Text::new(words, [self.left, y], size, self.theme.ink).bold().into());
        }
        if line_count > 0 {
            self.bottom += TITLE_PITCH * size * line_count as f32 + 0.25 * self.em;
        }
    }

    fn add_verdict(&mut self, card: &Card) {
        let type_size = (0.92 * self.em).min(self.width / CARD_WIDTH);
        let layout = CardLayout {
            corner: [self.left, self.bottom],
            width: self.width,
            em: type_size,
            theme: self.theme,
            is_brief: false,
            after_reason: 0.0,
            after_chips: 0.0,
        };
        let CardDrawing { graphics, height, .. } = layout.draw(card);
        self.graphics.extend(graphics);
        self.bottom += height + 0.7 * self.em;
    }

    fn add_lines(&mut self, words: &Rich, size: f32, most_lines: usize, ink: Color) {
        for line in fonts::wrap(words, size, false, self.width, most_lines) {
            self.graphics.push(Text::new(line, [self.left, self.bottom + 0.5 * size], size, ink).into());
            self.bottom += 1.4 * size;
        }
        self.bottom += 0.3 * size;
    }
}
