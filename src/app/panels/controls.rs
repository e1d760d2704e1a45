//! The left panel: each coefficient's shape, preview and sliders.

use egui::{Align, Id, Layout, Sense, Ui, UiBuilder, vec2};

use super::{data_controls, start_controls};
use crate::app::state::command::{Command, Edit};
use crate::app::state::document::Document;
use crate::app::state::findings_cache::FindingsCache;
use crate::app::widgets::slider::{Slider, TrackColouring};
use crate::app::widgets::style::{BODY, theme_of};
use crate::app::widgets::{field, paint, style};
use crate::base::numbers::compact;
use crate::base::{Fault, Rich};
use crate::figure;
use crate::figure::Text;
use crate::model::{Dial, Parameter, Role, Samples, Shape, ShapeKind, Sweep};
use crate::scenario::Scenario;

/// How far a new wave or season swings about the mean, as a share of it.
const NEW_SWING: f64 = 0.5;
/// The most columns of a table that a menu offers as a shape.
const MOST_DRIVERS: usize = 16;
const PREVIEW_WIDTH: f32 = 50.0;

/// Returns the parameter whose sliders are pointed at or held.
pub(crate) fn show(
    ui: &mut Ui,
    document: &Document,
    survey: &FindingsCache,
    commands: &mut Vec<Command>,
) -> Option<usize> {
    let (scenario, mut lit) = (document.scenario(), None);
    let pointer = ui.input(|input| input.pointer.press_origin().or(input.pointer.hover_pos()));
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.scope(|ui| data_controls::show(ui, scenario, commands));
    if !scenario.model.parameters.is_empty() {
        ui.label(style::bold("Coefficients"));
    }
    for index in 0..scenario.model.parameters.len() {
        let coefficient = Coefficient::new(document, survey, index);
        ui.add_space(4.0);
        let block = ui.push_id(index, |ui| [coefficient.header(ui), coefficient.body(ui)]);
        commands.extend(block.inner.into_iter().flatten().map(|shape| Edit::Shape(index, shape).into()));
        let is_lit =
            pointer.is_some_and(|pointer| block.response.rect.expand(2.5).intersect(ui.clip_rect()).contains(pointer));
        lit = is_lit.then_some(index).or(lit);
    }
    start_controls::show(ui, document, commands);
    lit
}

/// One slider, with its coefficient's name above it.
pub(crate) fn show_one(
    ui: &mut Ui,
    document: &Document,
    survey: &FindingsCache,
    dial: Dial,
    commands: &mut Vec<Command>,
) {
    let coefficient = Coefficient::new(document, survey, dial.parameter);
    let Coefficient { shape, home, until, scenario, .. } = coefficient;
    if let Some(index) = shape.kind().parts().iter().position(|(part, _)| *part == dial.part) {
        let words = Text::new(
            dial.heading(&scenario.model),
            [ui.cursor().left() + 6.0, ui.cursor().top() + 8.0],
            BODY,
            theme_of(ui).ink,
        );
        paint::text(ui.painter(), &words.fitted(ui.available_width() - 6.0, 0.8));
        ui.add_space(17.0);
        let changed = coefficient.part(ui, index, &home.as_home_of(shape, NEW_SWING, until), "");
        commands.extend(changed.map(|shape| Edit::Shape(dial.parameter, shape).into()));
    }
}

/// What each slider runs over.
pub(crate) fn sweeps(document: &Document) -> Vec<Sweep> {
    let Scenario { model, settings, .. } = document.scenario();
    let home = |dial: Dial| {
        document.original().settings.parameters[dial.parameter].as_home_of(
            &settings.parameters[dial.parameter],
            NEW_SWING,
            settings.until,
        )
    };
    Dial::all(settings).into_iter().map(|dial| dial.sweep(model, &home(dial), settings.until)).collect()
}

/// What the tracks' colours and marks mean, and whose they are.
pub(crate) fn legend(ui: &mut Ui, scenario: &Scenario, commands: &mut Vec<Command>) {
    let (populations, theme, mut view) = (&scenario.model.populations, theme_of(ui), scenario.view.clone());
    let words = format!("The {}, when rare", populations[view.focus].name);
    ui.spacing_mut().item_spacing = vec2(4.0, 0.0);
    if populations.len() == 1 {
        ui.label(style::muted(ui, words));
    } else {
        let response = ui
            .add(egui::Button::new(style::muted(ui, words + " ▾")).frame(false))
            .accessible_name("Population on the tracks");
        egui::Popup::menu(&response).show(|ui| {
            egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
                for (index, population) in populations.iter().enumerate() {
                    ui.selectable_value(&mut view.focus, index, &population.name);
                }
            });
        });
    }
    ui.horizontal(|ui| {
        let signs = [
            ("▬", theme.persists.bar, "grows"),
            ("▬", theme.dies_out.bar, "shrinks"),
            ("▼", theme.ink, "theorem"),
            ("∿", theme.ink, "cycles"),
        ];
        for (sign, ink, meaning) in signs {
            ui.label(style::muted(ui, sign).color(paint::color(ink)));
            ui.label(style::muted(ui, format!("{meaning} ")));
        }
    });
    commands.extend((view != scenario.view).then(|| Edit::View(view).into()));
}

struct Coefficient<'a> {
    index: usize,
    scenario: &'a Scenario,
    survey: &'a FindingsCache,
    parameter: &'a Parameter,
    shape: &'a Shape,
    /// As it was loaded.
    home: &'a Shape,
    until: f64,
}

impl<'a> Coefficient<'a> {
    fn new(document: &'a Document, survey: &'a FindingsCache, index: usize) -> Self {
        let (scenario, home) = (document.scenario(), &document.original().settings.parameters[index]);
        let Scenario { model, settings, .. } = scenario;
        let (parameter, shape) = (&model.parameters[index], &settings.parameters[index]);
        Self { index, scenario, survey, parameter, shape, home, until: settings.until }
    }

    fn header(&self, ui: &mut Ui) -> Option<Shape> {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 21.0), Sense::hover());
        let (Parameter { name, symbol, label, fixed, .. }, theme) = (self.parameter, theme_of(ui));
        paint::name(&response, &format!("{name}, {label}"));
        let mut changed = None;
        let mut right = rect.right();
        if !fixed {
            let preview = figure::Rect::new(
                [right - PREVIEW_WIDTH - 2.0, rect.top() + 3.0],
                [PREVIEW_WIDTH, rect.height() - 6.0],
            );
            if ui.is_rect_visible(rect) {
                paint::shapes(ui.painter(), &figure::preview(self.shape, self.until, preview, theme));
            }
            let place = UiBuilder::new()
                .max_rect(rect.with_max_x(preview.left - 4.0))
                .layout(Layout::right_to_left(Align::Center));
            let mut menu = ui.new_child(place);
            changed = self.shape_menu(&mut menu);
            right = menu.min_rect().left();
        }
        let y = rect.center().y;
        let symbol =
            Text::new(symbol.clone(), [rect.left(), y], BODY + 2.0, theme.ink).fitted(right - rect.left(), 0.8);
        let x = rect.left() + (symbol.width() + 8.0).max(28.0);
        paint::text(ui.painter(), &symbol);
        paint::text(ui.painter(), &Text::new(Rich::plain(label), [x, y], BODY, theme.ink).fitted(right - x, 0.85));
        changed
    }

    fn shape_menu(&self, ui: &mut Ui) -> Option<Shape> {
        ui.spacing_mut().button_padding = vec2(4.0, 1.0);
        let button = style::quiet_button(style::muted(ui, format!("{} ▾", self.shape.kind().name())));
        let response = ui.add(button).accessible_name(format!("{} shape", self.parameter.name));
        let mut changed = None;
        egui::Popup::menu(&response).show(|ui| {
            ui.spacing_mut().button_padding = vec2(8.0, 4.0);
            for kind in ShapeKind::ALL {
                let words = ["steady", "wave", "two waves", "on/off seasons", "trend", "formula in t"][kind as usize];
                if ui.selectable_label(kind == self.shape.kind(), words).clicked() {
                    changed = Some(self.shape.reshaped(kind, NEW_SWING, self.until));
                }
            }
            for (data, column) in self
                .scenario
                .view
                .data
                .iter()
                .flat_map(|data| data.counts().take(MOST_DRIVERS).map(move |column| (data, column)))
            {
                let name = &data.table.columns[column].name;
                let is_possible = data.points(column).flatten().nth(1).is_some();
                if ui.add_enabled(is_possible, egui::Button::selectable(false, format!("data: {name}"))).clicked() {
                    changed = data
                        .samples(column)
                        .ok()
                        .map(|samples| Shape::of_samples(samples.into(), Some(self.shape.mean())));
                }
            }
            ui.separator();
            if ui.add_enabled(self.shape != self.home, egui::Button::new("Reset")).clicked() {
                changed = Some(self.home.clone());
            }
        });
        changed
    }

    fn body(&self, ui: &mut Ui) -> Option<Shape> {
        let (name, kind) = (&self.parameter.name, self.shape.kind());
        if kind == ShapeKind::Formula {
            return field::formula(ui, &format!("{name} formula"), self.shape.text(), Shape::parse);
        }
        let home = self.home.as_home_of(self.shape, NEW_SWING, self.until);
        let is_timing = |index: &usize| {
            matches!(kind.parts()[*index].1, Role::Period | Role::Phase | Role::Shift | Role::Moment | Role::Duration)
        };
        let (timing, sizes): (Vec<usize>, Vec<usize>) = (0..kind.parts().len()).partition(is_timing);
        let rows = |ui: &mut Ui, parts: &[usize]| {
            parts.iter().fold(None, |changed, index| self.part(ui, *index, &home, kind.parts()[*index].0).or(changed))
        };
        let changed = rows(ui, &sizes);
        if let Some(samples) = self.shape.samples() {
            let (mut repeats, period) = (samples.period.is_some(), samples.period.unwrap_or(samples.natural_period()));
            let words = style::muted(ui, format!("repeat {} every {}", samples.name, compact(period)));
            if ui.checkbox(&mut repeats, words).accessible_name(format!("{name} repeats")).changed() {
                let samples = Samples::new(&samples.name, samples.points().to_vec(), repeats.then_some(period));
                return samples.ok().map(|samples| self.shape.with_samples(samples));
            }
        }
        if timing.is_empty() {
            return changed;
        }
        let summary: Vec<String> =
            timing.iter().map(|i| format!("{} {}", kind.parts()[*i].0, compact(self.shape.parts()[*i]))).collect();
        let words = |ui: &Ui, arrow| style::muted(ui, format!("   {arrow}{}", summary.join(", ")));
        let is_open = style::fold(ui, Id::unique(("timing", name)), &format!("{name} timing"), words, false);
        if is_open { rows(ui, &timing).or(changed) } else { changed }
    }

    fn part(&self, ui: &mut Ui, index: usize, home: &Shape, caption: &str) -> Option<Shape> {
        let part = self.shape.kind().parts()[index].0;
        let sweep = Dial { parameter: self.index, part }.sweep(&self.scenario.model, home, self.until);
        let name = format!("{} {part}", self.parameter.name);
        let is_in_view = ui.clip_rect().y_range().expand(30.0).contains(ui.cursor().top());
        let colouring = is_in_view
            .then(|| self.survey.track(self.scenario, sweep))
            .flatten()
            .map(|(scan, is_fresh)| TrackColouring { scan, is_fresh, model: &self.scenario.model });
        let (value, home) = (self.shape.parts()[index], Some(home.parts()[index]));
        let slider = Slider { name: &name, value, range: sweep.range, log: sweep.log, home, colouring };
        slider.row(ui, &Rich::plain(caption), |value| -> Result<Shape, Fault> {
            let mut shape = self.shape.clone();
            shape.set_part(index, value).map(|()| shape)
        })
    }
}
