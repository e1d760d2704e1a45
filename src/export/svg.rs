//! Graphics to SVG. A function that makes attributes puts a space before each.

use base64::prelude::{BASE64_STANDARD, Engine};
use resvg::tiny_skia::{self, Path, PathSegment};

use super::paper::Sheet;
use super::typefaces::Typefaces;
use crate::figure::{Anchor, Color, Graphic, Point, Rect, Stroke, Text, fonts};
use crate::scenario::KEYWORD;

/// Older programs find an image's source only under this name space.
const XLINK: &str = r#"xmlns:xlink="http://www.w3.org/1999/xlink""#;

/// With a `scenario`, the document is a file that stands alone: it carries that, and its fonts.
pub(super) fn document(elements: Vec<String>, sheet: Sheet, typefaces: &Typefaces, scenario: Option<&str>) -> String {
    let [width, height] = sheet.points;
    let [across, down] = sheet.units;
    let size = format!(r#"width="{width:.2}pt" height="{height:.2}pt" viewBox="0 0 {across:.2} {down:.2}""#);
    let style = format!(r#"font-family="{}" stroke-linejoin="round" xml:space="preserve""#, typefaces.families());
    let mut body = Vec::new();
    if let Some(scenario) = scenario {
        let scenario = escape_lines(scenario);
        body.push(format!(r#"<metadata><scenario xmlns="{KEYWORD}">{scenario}</scenario></metadata>"#));
        body.push(format!("<style>\ntext {{ white-space: pre }}\n{}</style>", typefaces.style_sheet()));
    }
    body.extend(elements);
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size} {style}>\n{}\n</svg>\n", body.join("\n"))
}

/// A PNG file, stretched over `rect`.
pub(super) fn image(rect: Rect, png: &[u8]) -> String {
    let source = format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png));
    format!(r#"<image{} preserveAspectRatio="none" {XLINK} xlink:href="{source}"/>"#, rect_attributes(rect))
}

pub(super) fn element(graphic: &Graphic, typefaces: &Typefaces) -> String {
    match graphic {
        Graphic::Line(points, stroke) => {
            format!(r#"<polyline points="{}" fill="none"{}/>"#, coordinates(points), stroke_attributes(*stroke))
        }
        Graphic::Polygon(points, fill) => {
            format!(r#"<polygon points="{}"{}/>"#, coordinates(points), paint("fill", *fill))
        }
        Graphic::Box { rect, rounding, fill, edge } => {
            format!(r#"<rect{} rx="{rounding:.2}"{}/>"#, rect_attributes(*rect), fill_and_edge(*fill, *edge))
        }
        Graphic::Dot { centre: [x, y], radius, fill, edge } => {
            format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}"{}/>"#, fill_and_edge(*fill, *edge))
        }
        Graphic::Text(text) => format!("<text{}>{}</text>", text_attributes(text), text_content(text, typefaces)),
        Graphic::Outline(path, fill) => format!(r#"<path d="{}"{}/>"#, path_data(path), paint("fill", *fill)),
    }
}

/// Escapes one line of text. Control characters become spaces.
fn escape(text: &str) -> String {
    escape_keeping(text, &[])
}

fn escape_lines(text: &str) -> String {
    escape_keeping(text, &['\n', '\t'])
}

/// Characters that XML forbids become spaces, and so do all control characters but those in `kept`.
fn escape_keeping(text: &str, kept: &[char]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ if c.is_control() && !kept.contains(&c) => escaped.push(' '),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// The attribute `fill` or `stroke`, with its opacity if it is not opaque.
fn paint(attribute: &str, Color([r, g, b, a]): Color) -> String {
    let mut attributes = format!(r##" {attribute}="#{r:02x}{g:02x}{b:02x}""##);
    if a < 255 {
        attributes += &format!(r#" {attribute}-opacity="{:.2}""#, f32::from(a) / 255.0);
    }
    attributes
}

fn stroke_attributes(stroke: Stroke) -> String {
    let mut attributes = format!(r#"{} stroke-width="{:.2}""#, paint("stroke", stroke.color), stroke.width);
    if stroke.dash > 0.0 {
        attributes += &format!(r#" stroke-dasharray="{:.1} {:.1}""#, stroke.dash, stroke.gap());
    }
    attributes
}

fn fill_and_edge(fill: Color, edge: Option<Stroke>) -> String {
    paint("fill", fill) + &edge.map(stroke_attributes).unwrap_or_default()
}

fn rect_attributes(rect: Rect) -> String {
    format!(r#" x="{:.2}" y="{:.2}" width="{:.2}" height="{:.2}""#, rect.left, rect.top, rect.width(), rect.height())
}

fn coordinates(points: &[Point]) -> String {
    points.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}

fn text_attributes(text: &Text) -> String {
    let [x, y] = text.at;
    let mut attributes = format!(r#" x="{x:.2}" y="{y:.2}" font-size="{:.2}"{}"#, text.size, paint("fill", text.color));
    attributes += match text.anchor {
        Anchor::Start => "",
        Anchor::Middle => r#" text-anchor="middle""#,
        Anchor::End => r#" text-anchor="end""#,
    };
    if text.bold {
        attributes += r#" font-weight="bold""#;
    }
    if text.upright {
        attributes += &format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#);
    }
    attributes
}

/// The runs of a text. One that is slanted, smaller or shifted is a `tspan`.
fn text_content(text: &Text, typefaces: &Typefaces) -> String {
    let mut content = String::new();
    let mut previous_drop = 0.0;
    for run in &text.words.0 {
        let (scale, drop) = fonts::script_metrics(run.script);
        // SVG counts a shift from the run before, and not from the baseline.
        let shift = (drop - previous_drop) * text.size;
        previous_drop = drop;
        let words = in_their_fonts(&run.text, typefaces);
        if shift == 0.0 && scale == 1.0 && !run.italic {
            content += &words;
        } else {
            let size = scale * text.size;
            let slant = if run.italic { r#" font-style="oblique""# } else { "" };
            content += &format!(r#"<tspan dy="{shift:.2}" font-size="{size:.2}"{slant}>{words}</tspan>"#);
        }
    }
    content
}

/// Escaped text, in which each stretch that needs a fallback font names it.
fn in_their_fonts(text: &str, typefaces: &Typefaces) -> String {
    let letters: Vec<(char, Option<String>)> = text.chars().map(|c| (c, typefaces.fallback_families(c))).collect();
    let mut content = String::new();
    for stretch in letters.chunk_by(|(_, a), (_, b)| a == b) {
        let words = escape(&stretch.iter().map(|(c, _)| c).collect::<String>());
        match &stretch[0] {
            (_, Some(families)) => content += &format!(r#"<tspan font-family="{families}">{words}</tspan>"#),
            (_, None) => content += &words,
        }
    }
    content
}

fn path_command(letter: char, points: &[tiny_skia::Point]) -> String {
    let points: Vec<Point> = points.iter().map(|point| [point.x, point.y]).collect();
    format!("{letter}{}", coordinates(&points))
}

fn path_data(path: &Path) -> String {
    let commands = path.segments().map(|segment| match segment {
        PathSegment::MoveTo(a) => path_command('M', &[a]),
        PathSegment::LineTo(a) => path_command('L', &[a]),
        PathSegment::QuadTo(a, b) => path_command('Q', &[a, b]),
        PathSegment::CubicTo(a, b, c) => path_command('C', &[a, b, c]),
        PathSegment::Close => path_command('Z', &[]),
    });
    commands.collect()
}
