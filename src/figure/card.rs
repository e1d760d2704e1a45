//! Lays the verdict out: the answer, the reason, and a chip for each kind of evidence.
//!
//! Lengths are in units of the type's size, `em`. The card's height hangs on its width alone, so a drag moves no plot.

use super::gauge::GaugeBar;
use super::scene::{Anchor, Graphic, Point, Rect, Stroke, Text, Theme, Tint, fonts};
use crate::analysis::Ruling;
use crate::base::Rich;
use crate::words::{Card, Chip, Seal, Term, Topic};

/// The margin at each side.
const PAD: f32 = 1.1;
/// The room for the sign before the headline.
const SIGN_WIDTH: f32 = 2.0;
const HEADLINE_SIZE: f32 = 1.5;
/// A headline may shrink to this share of its size.
const SMALLEST_HEADLINE: f32 = 0.7;
/// The middles of the headline and of the reason's first line, below the top.
const HEADLINE_DEPTH: f32 = 1.55;
const REASON_DEPTH: f32 = 3.45;
const LINE_PITCH: f32 = 1.3;
const CHIP_HEIGHT: f32 = 1.9;
const CHIP_PAD: f32 = 0.65;
const GAP: f32 = 0.55;
/// On a narrower card, the reason has two lines, and a chip's title stands above its words.
const NARROWEST_IN_ONE_LINE: f32 = 62.0;
const NARROWEST_BRIEF_IN_ONE_LINE: f32 = 52.0;
/// A narrower card has no room for a gauge.
const NARROWEST_WITH_GAUGE: f32 = 44.0;
const GAUGE_WIDTH: f32 = 16.0;
/// The room for the theorem's chip on a brief card.
const BRIEF_CHIP_WIDTH: f32 = 18.0;

/// Where a card goes, and how much it is to show.
pub(crate) struct CardLayout<'a> {
    pub corner: Point,
    pub width: f32,
    pub em: f32,
    pub theme: &'a Theme,
    /// Leaves out the gauge, and all evidence but the theorem's.
    pub is_brief: bool,
    /// The widths in pixels that are kept free for buttons.
    pub after_reason: f32,
    pub after_chips: f32,
}

pub(crate) struct CardDrawing {
    pub graphics: Vec<Graphic>,
    pub height: f32,
    /// Where each term stands.
    pub terms: Vec<(Rect, Term)>,
    /// The room that was kept free.
    pub after_reason: Rect,
    pub after_chips: Rect,
}

impl CardLayout<'_> {
    fn is_narrow(&self) -> bool {
        self.width < if self.is_brief { NARROWEST_BRIEF_IN_ONE_LINE } else { NARROWEST_IN_ONE_LINE } * self.em
    }

    fn reason_lines(&self) -> usize {
        if self.is_narrow() { 2 } else { 1 }
    }

    fn left(&self) -> f32 {
        self.corner[0] + PAD * self.em
    }

    fn right(&self) -> f32 {
        self.corner[0] + self.width - PAD * self.em
    }

    fn y(&self, depth: f32) -> f32 {
        self.corner[1] + depth * self.em
    }

    /// One line of the card at that depth, from `left` to `right`.
    fn line(&self, depth: f32, left: f32, right: f32) -> Rect {
        Rect { left, right, top: self.y(depth - 0.5 * CHIP_HEIGHT), bottom: self.y(depth + 0.5 * CHIP_HEIGHT) }
    }

    pub fn draw(&self, card: &Card) -> CardDrawing {
        let em = self.em;
        let tint = card.tint(self.theme);
        let chips_top = self.y(REASON_DEPTH + (self.reason_lines() - 1) as f32 * LINE_PITCH + 1.1);
        let chips_height = if self.is_narrow() { CHIP_HEIGHT + LINE_PITCH } else { CHIP_HEIGHT } * em;
        let bottom = if self.is_brief { chips_top - 0.2 * em } else { chips_top + chips_height + 0.65 * em };
        let height = bottom - self.corner[1];

        let edge = Some(Stroke::solid(tint.edge, 0.08 * em));
        let rect = Rect::new(self.corner, [self.width, height]);
        let mut drawing = CardDrawing {
            graphics: vec![Graphic::Box { rect, rounding: 0.55 * em, fill: tint.fill, edge }],
            height,
            terms: Vec::new(),
            after_reason: rect,
            after_chips: Rect::new([self.right() - self.after_chips, chips_top], [self.after_chips, chips_height]),
        };

        let mut headline_right = self.right();
        let mut reason_right = self.right();
        if self.is_brief {
            headline_right = self.add_brief_chip(&mut drawing, card, tint);
        } else {
            let row = Rect { left: self.left(), right: drawing.after_chips.left, ..drawing.after_chips };
            self.add_chips(&mut drawing, &card.chips, row, tint);
            if let Some(gauge) = card.gauge.as_ref().filter(|_| self.width > NARROWEST_WITH_GAUGE * em) {
                let place = Rect {
                    left: self.right() - GAUGE_WIDTH * em,
                    right: self.right(),
                    top: self.y(0.55),
                    bottom: chips_top - 0.3 * em,
                };
                let bar = GaugeBar {
                    gauge,
                    left: place.left,
                    right: place.right,
                    y: 0.5 * (place.top + place.bottom) + 0.2 * em,
                    theme: self.theme,
                    em,
                };
                drawing.graphics.extend(bar.draw());
                drawing.terms.push((place, Term::Gauge));
                drawing.terms.extend(bar.place_of_r0().map(|place| (place, Term::R0)));
                headline_right = place.left - 1.5 * em;
                reason_right = headline_right;
            }
        }
        drawing.after_reason = self.line(REASON_DEPTH, reason_right - self.after_reason, reason_right);
        self.add_headline(&mut drawing, card, headline_right, tint);
        self.add_reason(&mut drawing, card, reason_right - self.after_reason);
        drawing
    }

    /// The sign, the headline, and the seal at `right`.
    fn add_headline(&self, drawing: &mut CardDrawing, card: &Card, right: f32, tint: Tint) {
        let em = self.em;
        let y = self.y(HEADLINE_DEPTH);
        let heading = |words: &str, x: f32| Text::new(Rich::plain(words), [x, y], HEADLINE_SIZE * em, tint.text).bold();
        let left = self.left() + SIGN_WIDTH * em;
        let least_width = SMALLEST_HEADLINE * heading(&card.headline, left).width();

        let mut room = right - left;
        if let Some(seal) = card.seal {
            let is_roomy = room - least_width > 13.0 * em;
            let words = if is_roomy { seal.long_words() } else { seal.words() };
            room = self.add_seal(drawing, seal, words, [right, y], tint) - 0.6 * em - left;
        }
        let headline = if least_width <= room { &card.headline } else { &card.short_headline };
        drawing.graphics.push(heading(card.sign(), self.left()).into());
        drawing.graphics.push(heading(headline, left).fitted(room, 0.55).into());
    }

    /// Adds the seal so that it ends at `right`, and gives its left edge. Only a proof has a filled one.
    fn add_seal(&self, drawing: &mut CardDrawing, seal: Seal, words: &str, [right, y]: Point, tint: Tint) -> f32 {
        let em = self.em;
        let is_filled = seal == Seal::Proved;
        let (color, pad) = if is_filled { (tint.fill, CHIP_PAD * em) } else { (self.theme.muted, 0.0) };
        let text = Text::new(Rich::plain(words), [right - pad, y], 0.92 * em, color).anchored(Anchor::End);
        let rect = Rect { left: right - text.width() - 2.0 * pad, right, top: y - 0.75 * em, bottom: y + 0.75 * em };
        if is_filled {
            drawing.graphics.push(Graphic::Box { rect, rounding: 0.75 * em, fill: tint.text, edge: None });
        }
        drawing.graphics.push(text.into());
        drawing.terms.push((rect, Term::Seal(seal)));
        rect.left
    }

    fn add_reason(&self, drawing: &mut CardDrawing, card: &Card, right: f32) {
        let reason = Rich::plain(&card.reason);
        let room = right - self.left();

        // Breaking between words wastes a little of each line but the last.
        let length = room + 0.85 * room * (self.reason_lines() - 1) as f32;
        let size = 1.04 * self.em * (length / fonts::width(&reason, 1.04 * self.em, false)).clamp(0.75, 1.0);
        let lines = fonts::wrap(&reason, size, false, room + 0.5, self.reason_lines());
        let first = REASON_DEPTH + 0.5 * (self.reason_lines() - lines.len()) as f32 * LINE_PITCH - 0.1;
        for (index, line) in lines.into_iter().enumerate() {
            let at = [self.left(), self.y(first + index as f32 * LINE_PITCH)];
            drawing.graphics.push(Text::new(line, at, size, self.theme.ink).into());
        }
    }

    /// Adds the theorem's chip at the end of the headline, and returns where that must then end.
    fn add_brief_chip(&self, drawing: &mut CardDrawing, card: &Card, tint: Tint) -> f32 {
        let Some(chip) = card.chips.iter().find(|chip| chip.topic == Topic::Theorem) else {
            return self.right();
        };
        let left = self.right() - (BRIEF_CHIP_WIDTH * self.em).min(0.33 * self.width);
        self.add_chip(drawing, chip, self.line(HEADLINE_DEPTH, left, self.right()), tint);
        left - self.em
    }

    fn add_chips(&self, drawing: &mut CardDrawing, chips: &[Chip], row: Rect, tint: Tint) {
        // The theorem has the least to say.
        let need = |chip: &Chip| if chip.topic == Topic::Theorem { 0.85 } else { 1.0 };
        let gap = GAP * self.em;
        let unit = (row.width() + gap) / chips.iter().map(need).sum::<f32>();
        let mut left = row.left;
        for chip in chips {
            let right = left + need(chip) * unit - gap;
            self.add_chip(drawing, chip, Rect { left, right, ..row }, tint);
            left = right + gap;
        }
    }

    /// All chips have one size of type. What does not fit is said in fewer words.
    fn add_chip(&self, drawing: &mut CardDrawing, chip: &Chip, rect: Rect, tint: Tint) {
        let em = self.em;
        let left = rect.left + CHIP_PAD * em;
        let title = Text::new(
            Rich::plain(chip.topic.title()),
            [left, rect.top + 0.5 * CHIP_HEIGHT * em],
            0.9 * em,
            self.theme.muted,
        );
        let is_stacked = rect.height() > (CHIP_HEIGHT + 0.5 * LINE_PITCH) * em;
        let words_left = if is_stacked { left } else { left + title.width() + CHIP_PAD * em };
        let room = rect.right - 0.3 * em - words_left;

        let fitting = chip.forms.iter().find(|form| fonts::width(form, em, false) <= room);
        let words = fitting.or(chip.forms.last()).cloned().unwrap_or_default();
        let words = Text::new(words, [words_left, rect.bottom - 0.5 * CHIP_HEIGHT * em], em, self.theme.ink);

        let edge = Some(Stroke::solid(tint.edge, 0.07 * em));
        drawing.graphics.push(Graphic::Box { rect, rounding: 0.4 * em, fill: self.theme.paper, edge });
        drawing.graphics.push(title.into());
        drawing.graphics.push(words.fitted(room, 1.0).into());
        drawing.terms.push((rect, Term::Topic(chip.topic)));
    }
}

impl Card {
    pub fn tint(&self, theme: &Theme) -> Tint {
        self.lead.map_or(theme.unknown, |(ruling, _)| theme.of_ruling(ruling))
    }

    fn sign(&self) -> &'static str {
        match self.lead.map(|(ruling, _)| ruling) {
            Some(Ruling::Persists) => "✔",
            Some(Ruling::DiesOut) => "↘",
            Some(Ruling::DependsOnStart) => "⇄",
            Some(Ruling::ComesAndGoes) => "↻",
            Some(Ruling::Absent) => "∅",
            Some(Ruling::Unknown) | None => "?",
        }
    }
}
