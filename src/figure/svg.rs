//! Shapes to SVG, and SVG to PNG.

use resvg::{tiny_skia, usvg};

use super::{Anchor, Color, Point, Shape, Stroke, Text, fonts};
use crate::language::Fault;

/// Characters that XML forbids become spaces.
fn escape(text: &str) -> String {
    let legal: String =
        text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c }).collect();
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
            (0.0, 1.0, "") => escape(&run.text),
            _ => format!(
                r#"<tspan dy="{shift:.2}" font-size="{:.2}"{slant}>{}</tspan>"#,
                scale * text.size,
                escape(&run.text)
            ),
        };
    }
    svg + "</text>"
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Line(points, stroke) => {
            format!(r#"<polyline points="{}" fill="none"{}/>"#, coordinates(points), outline(Some(*stroke)))
        }
        Shape::Polygon(points, fill) => {
            format!(r#"<polygon points="{}"{}/>"#, coordinates(points), paint("fill", *fill))
        }
        Shape::Box { rect, rounding, fill, edge } => {
            let place = format!(
                r#"x="{:.2}" y="{:.2}" width="{:.2}" height="{:.2}""#,
                rect.left,
                rect.top,
                rect.width(),
                rect.height()
            );
            format!(r#"<rect {place} rx="{rounding:.2}"{}{}/>"#, paint("fill", *fill), outline(*edge))
        }
        Shape::Dot { centre: [x, y], radius, fill, edge } => {
            format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}"{}{}/>"#, paint("fill", *fill), outline(*edge))
        }
        Shape::Text(words) => text(words),
    }
}

/// The shapes fill `page`, and the picture is `pixels` large.
pub(super) fn document(shapes: &[Shape], page: Point, pixels: [u32; 2]) -> String {
    let size = format!(r#"width="{}" height="{}" viewBox="0 0 {:.2} {:.2}""#, pixels[0], pixels[1], page[0], page[1]);
    let style =
        format!(r#"font-family="{}, Verdana, sans-serif" stroke-linejoin="round" xml:space="preserve""#, fonts::FAMILY);
    let body: Vec<String> = shapes.iter().map(element).collect();
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size} {style}>\n{}\n</svg>\n", body.join("\n"))
}

/// The picture, and the characters in it that no font on this system has.
pub(super) fn png(svg: &str, [width, height]: [u32; 2]) -> Result<(Vec<u8>, String), Fault> {
    let failed = |error: &dyn std::fmt::Display| Fault::new(format!("the picture cannot be drawn: {error}"));
    let mut options = usvg::Options::default();
    let database = options.fontdb_mut();
    for file in fonts::FILES {
        database.load_font_source(usvg::fontdb::Source::Binary(std::sync::Arc::new(file)));
    }
    let mut foreign: Vec<char> = svg.chars().filter(|c| !c.is_ascii() && fonts::lacks(*c)).collect();
    foreign.sort_unstable();
    foreign.dedup();
    if !foreign.is_empty() {
        database.load_system_fonts();
    }
    for face in database.faces() {
        database.with_face_data(face.id, |data, index| {
            if let Ok(face) = ttf_parser::Face::parse(data, index) {
                foreign.retain(|c| face.glyph_index(*c).is_none());
            }
        });
    }
    let tree = usvg::Tree::from_str(svg, &options).map_err(|error| failed(&error))?;
    let mut pixmap = tiny_skia::Pixmap::new(width, height).ok_or_else(|| failed(&"its size is not possible"))?;
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    Ok((pixmap.encode_png().map_err(|error| failed(&error))?, foreign.into_iter().collect()))
}
