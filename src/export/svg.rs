//! Shapes to SVG.

use resvg::tiny_skia::{Path, PathSegment};

use super::paper::Sheet;
use super::typefaces::Typefaces;
use crate::figure::{Anchor, Color, Graphic, Point, Stroke, Text, fonts};
use crate::scenario::KEYWORD;

/// Characters that XML forbids become spaces.
fn escape(text: &str, keeps_lines: bool) -> String {
    let legal: String = text
        .chars()
        .map(|c| {
            if (c.is_control() && !(keeps_lines && "\n\t".contains(c))) || matches!(c, '\u{fffe}' | '\u{ffff}') {
                ' '
            } else {
                c
            }
        })
        .collect();
    legal.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn paint(attribute: &str, Color([r, g, b, a]): Color) -> String {
    let opacity =
        if a == 255 { String::new() } else { format!(r#" {attribute}-opacity="{:.2}""#, f32::from(a) / 255.0) };
    format!(r##" {attribute}="#{r:02x}{g:02x}{b:02x}"{opacity}"##)
}

fn outline(stroke: Option<Stroke>) -> String {
    stroke.map_or_else(String::new, |stroke @ Stroke { color, width, dash }| {
        let dashes =
            if dash > 0.0 { format!(r#" stroke-dasharray="{dash:.1} {:.1}""#, stroke.gap()) } else { String::new() };
        format!(r#"{} stroke-width="{width:.2}"{dashes}"#, paint("stroke", color))
    })
}

fn coordinates(points: &[Point]) -> String {
    points.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}

fn text(text: &Text) -> String {
    let [x, y] = text.at;
    let anchor = match text.anchor {
        Anchor::Start => "",
        Anchor::Middle => r#" text-anchor="middle""#,
        Anchor::End => r#" text-anchor="end""#,
    };
    let weight = if text.bold { r#" font-weight="bold""# } else { "" };
    let turn = if text.upright { format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#) } else { String::new() };
    let mut svg = format!(
        r#"<text x="{x:.2}" y="{y:.2}" font-size="{:.2}"{}{anchor}{weight}{turn}>"#,
        text.size,
        paint("fill", text.color)
    );
    let mut baseline = 0.0;
    for run in &text.words.0 {
        let (scale, drop) = fonts::script_metrics(run.script);
        let shift = (drop - std::mem::replace(&mut baseline, drop)) * text.size;
        let slant = if run.italic { r#" font-style="oblique""# } else { "" };
        svg += &match (shift, scale, slant) {
            (0.0, 1.0, "") => escape(&run.text, false),
            _ => format!(
                r#"<tspan dy="{shift:.2}" font-size="{:.2}"{slant}>{}</tspan>"#,
                scale * text.size,
                escape(&run.text, false)
            ),
        };
    }
    svg + "</text>"
}

fn path_data(path: &Path) -> String {
    let command = |letter: char, points: &[resvg::tiny_skia::Point]| {
        format!("{letter}{}", coordinates(&points.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>()))
    };
    let segment = |segment| match segment {
        PathSegment::MoveTo(a) => command('M', &[a]),
        PathSegment::LineTo(a) => command('L', &[a]),
        PathSegment::QuadTo(a, b) => command('Q', &[a, b]),
        PathSegment::CubicTo(a, b, c) => command('C', &[a, b, c]),
        PathSegment::Close => command('Z', &[]),
    };
    path.segments().map(segment).collect()
}

fn element(shape: &Graphic) -> String {
    match shape {
        Graphic::Line(points, stroke) => {
            format!(r#"<polyline points="{}" fill="none"{}/>"#, coordinates(points), outline(Some(*stroke)))
        }
        Graphic::Polygon(points, fill) => {
            format!(r#"<polygon points="{}"{}/>"#, coordinates(points), paint("fill", *fill))
        }
        Graphic::Box { rect, rounding, fill, edge } => {
            let place = format!(
                r#"x="{:.2}" y="{:.2}" width="{:.2}" height="{:.2}""#,
                rect.left,
                rect.top,
                rect.width(),
                rect.height()
            );
            format!(r#"<rect {place} rx="{rounding:.2}"{}{}/>"#, paint("fill", *fill), outline(*edge))
        }
        Graphic::Dot { centre: [x, y], radius, fill, edge } => {
            format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}"{}{}/>"#, paint("fill", *fill), outline(*edge))
        }
        Graphic::Text(words) => text(words),
        Graphic::Outline(path, fill) => format!(r#"<path d="{}"{}/>"#, path_data(path), paint("fill", *fill)),
    }
}

/// With a `scenario`, it is a file that stands alone: it carries that, and its fonts.
pub(super) fn document(shapes: &[Graphic], sheet: Sheet, typefaces: &Typefaces, scenario: Option<&str>) -> String {
    let ([width, height], [across, down]) = (sheet.points, sheet.units);
    let size = format!(r#"width="{width:.2}pt" height="{height:.2}pt" viewBox="0 0 {across:.2} {down:.2}""#);
    let style = format!(r#"font-family="{}" stroke-linejoin="round" xml:space="preserve""#, typefaces.families());
    let carried = scenario.map(|scenario| {
        let (scenario, fonts) = (escape(scenario, true), typefaces.style_sheet());
        format!("<metadata><scenario xmlns=\"{KEYWORD}\">{scenario}</scenario></metadata>\n<style>\ntext {{ white-space: pre }}\n{fonts}</style>")
    });
    let body: Vec<String> = carried.into_iter().chain(shapes.iter().map(element)).collect();
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size} {style}>\n{}\n</svg>\n", body.join("\n"))
}
