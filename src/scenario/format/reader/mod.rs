//! A scenario from the text of its file. Every fault points into that text.

mod shapes;

use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::layout as format;
use super::layout::{Entries, File, Header, VERSION, Variant, Written};
use crate::analysis::CompanionRequests;
use crate::base::{Fault, Source, Span, numbers};
use crate::data::{Cells, Column, MAX_CELLS, Overlay, Table};
use crate::model::{Dial, Initial, InitialFormula, Model, Settings, Shape, number_from};
use crate::scenario::{Lesson, PlotKind, Scenario, Step, View};

pub(in crate::scenario) fn read(source: &Source) -> Result<Scenario, Fault> {
    // Text pasted from a web page has spaces that ron does not know.
    let respaced = || parse(&Source::new("", source.text.replace('\u{a0}', " ")));
    let file = parse(source).or_else(|fault| respaced().map_err(|_| fault))?;
    Reader { source, from: 0 }.scenario(&file).map_err(|fault| fault.within(source))
}

pub(in crate::scenario) fn parse(source: &Source) -> Result<File, Fault> {
    // The version comes first, as a newer file may hold fields that are unknown here.
    match deserialize::<Header>(source).map(|header| header.format) {
        Ok(Some(1..=VERSION)) => deserialize(source),
        Err(fault) => Err(deserialize::<File>(source).err().unwrap_or(fault)),
        Ok(Some(version)) => {
            let message = format!("this file has format {version}, but this trophic reads format {VERSION}");
            Err(Fault::at(Reader { source, from: 0 }.place(&["format"]), message)
                .hint("open it with a newer trophic")
                .within(source))
        }
        Ok(None) => Err(Fault::new(format!("{} does not say its format", source.origin))
            .hint(format!("a scenario begins with `(format: {VERSION},`"))),
    }
}

fn deserialize<T: DeserializeOwned>(source: &Source) -> Result<T, Fault> {
    format::options().from_str(&source.text).map_err(|error| {
        let offset = |position: ron::error::Position| {
            let line_start: usize =
                source.text.split_inclusive('\n').take(position.line.saturating_sub(1)).map(str::len).sum();
            line_start
                + source.text[line_start..]
                    .chars()
                    .take(position.col.saturating_sub(1))
                    .map(char::len_utf8)
                    .sum::<usize>()
        };
        let (start, end) = (offset(error.span.start), offset(error.span.end));
        let start = end - source.text.get(start..end).unwrap_or_default().trim_start().len();
        let end = start + source.text.get(start..end).unwrap_or_default().trim_end_matches('"').len();
        Fault::at(Span::new(start, end), format!("the scenario cannot be read: {}", error.code)).within(source)
    })
}

struct Reader<'a> {
    source: &'a Source,
    /// Where in the text the part at hand begins.
    from: usize,
}

impl Reader<'_> {
    /// Where the last of `keys` stands, each inside the one before. ron keeps no places.
    fn place(&self, keys: &[&str]) -> Span {
        let text = &self.source.text;
        keys.iter().fold(Span::new(self.from, self.from), |outer, key| {
            let is_key = |start: &usize| {
                let before = text[..*start].strip_suffix('"').unwrap_or(&text[..*start]);
                let after = text[start + key.len()..].trim_start_matches('"').trim_start();
                after.starts_with(':') && before.ends_with(|c: char| c.is_whitespace() || "({,".contains(c))
            };
            let mut starts = text[outer.end..].match_indices(key).map(|(start, _)| outer.end + start);
            starts.find(is_key).map_or(outer, |start| Span::new(start, start + key.len()))
        })
    }

    /// Reads the value under `keys` as a formula, and moves any fault in it to its place in the file.
    fn value<T>(
        &self,
        keys: &[&str],
        written: &Written,
        read: impl FnOnce(&Source) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let text = match written {
            Written::Number(value) => numbers::exact(*value),
            Written::Text(text) => text.clone(),
            Written::Parts(_) | Written::List(_) => {
                return Err(Fault::at(self.place(keys), "expected a number or a formula here"));
            }
        };
        read(&Source::new("", text.as_str())).map_err(|fault| {
            let key = self.place(keys);
            let rest =
                self.source.text[key.end..].trim_start_matches(|c: char| c.is_whitespace() || "\":r#".contains(c));
            let start = self.source.text.len() - rest.len();
            if rest.starts_with(&text) {
                fault.relocate(Span::new(start, start + text.len()))
            } else {
                fault.point_at(key)
            }
        })
    }

    fn model(&self, file: &File) -> Result<Scenario, Fault> {
        match (&file.model, &file.equations) {
            (Some(id), None) => Scenario::of_builtin(id).map_err(|fault| fault.point_at(self.place(&["model"]))),
            (None, Some(text)) => {
                let source = Source::new(format!("the equations of {}", self.source.origin), text.as_str());
                Ok(Scenario::of_model(Model::parse(source)?, None))
            }
            _ => Err(Fault::new(format!("{} must have either a `model` or its own `equations`", self.source.origin))),
        }
    }

    /// `base`, with the values that are written.
    fn settings(&self, model: &Model, base: &Settings, file: &Variant) -> Result<Settings, Fault> {
        let mut settings = base.clone();
        for (name, written) in &file.parameters.0 {
            let keys = ["parameters", name];
            let at_name = |fault: Fault| fault.point_at(self.place(&keys));
            if name.contains('.') {
                let dial = Dial::named(model, name).map_err(at_name)?;
                self.value(&keys, written, |text| dial.set(model, &mut settings, number_from(text)?))?;
                continue;
            }
            let index = model.parameter_index(name).map_err(at_name)?;
            let shape = match written {
                Written::Parts(parts) => self.shape(name, parts)?,
                _ => self.value(&keys, written, Shape::parse)?,
            };
            settings.set_shape(model, index, shape).map_err(at_name)?;
        }
        for (section, entries) in [("start", &file.start), ("history", &file.history)] {
            for (name, _) in &entries.0 {
                let state = model.state_index(name).map_err(|fault| fault.point_at(self.place(&[section, name])))?;
                let given = |section: &str, entries: &Entries| {
                    entries
                        .get(name)
                        .map(|written| self.value(&[section, name], written, |text| InitialFormula::parse(model, text)))
                        .transpose()
                };
                settings.initial[state] =
                    Initial { start: given("start", &file.start)?, history: given("history", &file.history)? };
            }
        }
        if let Some(until) = &file.until {
            self.value(&["until"], until, |text| settings.set_until(number_from(text)?))?;
        }
        if let Some(tolerance) = &file.tolerance {
            self.value(&["tolerance"], tolerance, |text| settings.set_tolerance(number_from(text)?))?;
        }
        Ok(settings)
    }

    fn variants(&self, key: &str, written: &[Variant], most: usize, base: &Scenario) -> Result<Vec<Settings>, Fault> {
        if written.len() > most {
            return Err(Fault::at(self.place(&[key]), format!("a scenario has at most {most} {key}")));
        }
        let mut inner = Reader { from: self.place(&[key]).end, ..*self };
        let read = |variant: &Variant| {
            inner.from = inner.place(&["words"]).end;
            inner.settings(&base.model, &base.settings, variant)
        };
        written.iter().map(read).collect()
    }

    fn scenario(&self, file: &File) -> Result<Scenario, Fault> {
        let mut scenario = self.model(file)?;
        let own = Variant {
            parameters: file.parameters.clone(),
            start: file.start.clone(),
            history: file.history.clone(),
            until: file.until.clone(),
            tolerance: file.tolerance.clone(),
            ..Variant::default()
        };
        scenario.settings = self.settings(&scenario.model, &scenario.settings, &own)?;
        scenario.view = self.view(&scenario.model, &file.view)?;
        scenario.view.companions.pins = self.variants("pins", &file.pins, View::MOST_PINS, &scenario)?;
        let steps = self.variants("steps", &file.steps, Lesson::MOST_STEPS, &scenario)?.into_iter().zip(&file.steps);
        let steps =
            steps.map(|(settings, step)| Step { words: step.words.clone(), notes: step.notes.clone(), settings });
        let start = self.variants("lesson_start", file.lesson_start.as_slice(), 1, &scenario)?.pop();
        scenario.lesson = Lesson { notes: file.notes.clone(), steps: steps.collect(), start };
        scenario.view.data = file.data.as_ref().map(|data| self.data(data)).transpose()?;
        scenario.draft.clone_from(&file.draft);
        scenario.title = file.title.clone().unwrap_or(scenario.title);
        Ok(scenario)
    }

    fn view(&self, model: &Model, written: &format::View) -> Result<View, Fault> {
        let at = |key| move |fault: Fault| fault.point_at(self.place(&["view", key]));
        let mut view = View { log: written.log, proved: written.proved.unwrap_or(true), ..View::of(model) };
        if let Some((across, up)) = &written.phase {
            view.phase =
                [model.series_index(across).map_err(at("phase"))?, model.series_index(up).map_err(at("phase"))?];
        }
        if let Some(name) = &written.third {
            let possible = || PlotKind::THIRDS.into_iter().filter(|kind| kind.lack(model).is_none());
            let unknown = || {
                Fault::new(format!("this model has no third plot `{name}`"))
                    .suggest(name, possible().map(PlotKind::name))
            };
            view.third = possible().find(|kind| kind.name() == name).ok_or_else(unknown).map_err(at("third"))?;
        }
        if let Some(name) = &written.delayed {
            view.delayed = model.state_index(name).map_err(at("delayed"))?;
        }
        if let Some(name) = &written.focus {
            let names = || model.populations.iter().map(|population| population.name.as_str());
            let unknown = || Fault::new(format!("the model has no population `{name}`")).suggest(name, names());
            view.focus = names().position(|known| known == name).ok_or_else(unknown).map_err(at("focus"))?;
        }
        for (axis, (key, name)) in [("across", &written.across), ("up", &written.up)].into_iter().enumerate() {
            view.dials[axis] = name.as_ref().map(|name| Dial::named(model, name)).transpose().map_err(at(key))?;
        }
        if let Some((about, tilt)) = written.turn {
            if !(about.is_finite() && tilt.abs() <= 90.0) {
                return Err(at("turn")(Fault::new("expected two angles in degrees, the second between -90 and 90")));
            }
            view.turn = [about, tilt];
        }
        if written.starts.len() > View::MOST_STARTS {
            return Err(at("starts")(Fault::new(format!("a view has at most {} other starts", View::MOST_STARTS))));
        }
        let entry = |(name, value): &(String, Written)| {
            Ok((
                model.state_index(name).map_err(at("starts"))?,
                self.value(&["view", "starts", name], value, number_from)?,
            ))
        };
        let starts =
            written.starts.iter().map(|start| start.0.iter().map(entry).collect()).collect::<Result<_, Fault>>()?;
        view.companions = CompanionRequests { compare: written.compare, starts, pins: Vec::new() };
        let plots = written.presented_plots.iter().map(|name| PlotKind::named(name, model));
        view.presented_plots = plots.collect::<Result<_, _>>().map_err(at("presented_plots"))?;
        let dials = |names: &Vec<String>| names.iter().map(|name| Dial::named(model, name)).collect();
        view.presented_sliders =
            written.presented_sliders.as_ref().map(dials).transpose().map_err(at("presented_sliders"))?;
        Ok(view)
    }

    fn data(&self, written: &format::Data) -> Result<Overlay, Fault> {
        let at = |key: &str, message: &str| Fault::at(self.place(&["data", key]), message);
        let (origin, unit, factor) = (written.origin, written.unit.unwrap_or(1.0), written.factor.unwrap_or(1.0));
        let values = || written.columns.iter().flat_map(|column| &column.values);
        if !(origin.is_finite()
            && unit.is_normal()
            && factor.is_finite()
            && values().flatten().all(|value| value.is_finite()))
        {
            return Err(at("columns", "the data must be finite numbers, and its `unit` cannot be 0"));
        }
        if values().count() > MAX_CELLS {
            return Err(at("columns", &format!("a table has at most {MAX_CELLS} cells")));
        }
        let column = |column: &format::Column| Column {
            name: column.name.clone(),
            cells: if column.dates { Cells::Dates } else { Cells::Numbers }(column.values.clone()),
        };
        let time = written.columns.iter().position(|column| column.name == written.time);
        Ok(Overlay {
            table: Arc::new(Table {
                name: written.name.clone(),
                columns: written.columns.iter().map(column).collect(),
            }),
            time: time.ok_or_else(|| at("time", "the data has no column of this name"))?,
            variables: written.columns.iter().map(|column| column.variable.clone()).collect(),
            origin,
            unit,
            factor,
            only: written
                .columns
                .iter()
                .enumerate()
                .find_map(|(index, column)| Some((index, column.only.filter(|value| value.is_finite())?))),
        })
    }
}
