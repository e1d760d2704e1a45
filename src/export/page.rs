//! One page of graphics as SVG, as pixels, as PNG and as PDF. The last three are made from the first.

use krilla_svg::SurfaceExt;
use resvg::{tiny_skia, usvg};

use super::paper::{POINTS_PER_INCH, Sheet};
use super::svg;
use super::typefaces::Typefaces;
use crate::base::Fault;
use crate::figure::{Bitmap, Color, Graphic, Raster, Rect};
use crate::scenario::KEYWORD;

const METRES_PER_INCH: f32 = 0.0254;
/// A shading has at most this many pixels to a unit of the layout, which in print is about 300 dots per inch.
const FINEST_SHADING: f32 = 2.25;

pub(super) struct Page {
    /// The colour of the paper, unless it is transparent.
    pub background: Option<Color>,
    /// The shadings of the plots, which lie under the graphics.
    pub rasters: Vec<Raster>,
    pub graphics: Vec<Graphic>,
    pub sheet: Sheet,
    pub typefaces: Typefaces,
}

pub(super) fn undrawable(cause: impl std::fmt::Display) -> Fault {
    Fault::new(format!("the figure cannot be drawn: {cause}"))
}

fn png_of(bitmap: &Bitmap) -> Result<Vec<u8>, png::EncodingError> {
    let [width, height] = bitmap.size.map(|side| side as u32);
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bitmap.rgba())?;
    writer.finish()?;
    Ok(bytes)
}

impl Page {
    /// What the user should be told of this page, if anything.
    pub fn warning(&self) -> Option<String> {
        let missing = &self.typefaces.missing;
        (!missing.is_empty()).then(|| format!("no font on this system has the characters {missing}"))
    }

    /// With the text of a `scenario`, the SVG carries that and its fonts.
    pub fn svg(&self, scenario: Option<&str>) -> Result<String, Fault> {
        let whole = Rect::new([0.0; 2], self.sheet.units).grown(2.0);
        let paper = self.background.map(|color| svg::element(&Graphic::filled(whole, color), &self.typefaces));
        let mut elements = Vec::from_iter(paper);
        let fineness = (self.sheet.pixels[0] as f32 / self.sheet.units[0]).min(FINEST_SHADING);
        for raster in &self.rasters {
            elements.push(svg::image(raster.frame, &png_of(&raster.bitmap(fineness)).map_err(undrawable)?));
        }
        elements.extend(self.graphics.iter().map(|graphic| svg::element(graphic, &self.typefaces)));
        Ok(svg::document(elements, self.sheet, &self.typefaces, scenario))
    }

    fn tree(&self) -> Result<usvg::Tree, Fault> {
        let options = usvg::Options { fontdb: self.typefaces.database().into(), ..Default::default() };
        usvg::Tree::from_str(&self.svg(None)?, &options).map_err(undrawable)
    }

    /// Red, green, blue and opacity, row by row.
    pub fn pixels(&self, [width, height]: [u32; 2]) -> Result<Vec<u8>, Fault> {
        let tree = self.tree()?;
        let mut pixmap = tiny_skia::Pixmap::new(width, height).ok_or_else(|| undrawable("its size is not possible"))?;
        let scale_x = width as f32 / tree.size().width();
        let scale_y = height as f32 / tree.size().height();
        resvg::render(&tree, tiny_skia::Transform::from_scale(scale_x, scale_y), &mut pixmap.as_mut());
        Ok(pixmap.take_demultiplied())
    }

    /// The PNG carries the text of its `scenario`, and its size on paper.
    pub fn png(&self, scenario: &str) -> Result<Vec<u8>, Fault> {
        let [width, height] = self.sheet.pixels;
        let per_metre = (width as f32 / self.sheet.points[0] * POINTS_PER_INCH / METRES_PER_INCH).round() as u32;
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }));
        encoder.add_itxt_chunk(KEYWORD.into(), scenario.into()).map_err(undrawable)?;
        let mut writer = encoder.write_header().map_err(undrawable)?;
        writer.write_image_data(&self.pixels(self.sheet.pixels)?).map_err(undrawable)?;
        writer.finish().map_err(undrawable)?;
        Ok(bytes)
    }

    pub fn pdf(&self, title: &str) -> Result<Vec<u8>, Fault> {
        let [width, height] = self.sheet.points;
        let size = krilla::geom::Size::from_wh(width, height).ok_or_else(|| undrawable("its size is not possible"))?;
        let mut document = krilla::Document::new();
        document.set_metadata(krilla::metadata::Metadata::new().title(title.into()).creator("trophic".into()));
        let mut page = document.start_page_with(krilla::page::PageSettings::new(size));
        let mut surface = page.surface();
        let drawn = surface.draw_svg(&self.tree()?, size, Default::default());
        surface.finish();
        page.finish();
        drawn.ok_or_else(|| undrawable("it has no form in PDF"))?;
        document.finish().map_err(|error| undrawable(format!("{error:?}")))
    }
}
