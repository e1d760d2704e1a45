//! Opens a scenario by its name or from any kind of file, and saves one.

use std::path::Path;

use super::definition::Scenario;
use super::format::{read_scenario, scenario_in_png, scenario_in_svg, write_scenario};
use super::ode::scenario_of_ode;
use super::presets::{load_preset, presets};
use crate::base::{Fault, ending, read_source, write_whole};
use crate::data;
use crate::language::translate_ode;
use crate::model::{Model, builtin_ids};

/// The text of the model in a `.model`, `.ode` or `.tex` file.
pub(crate) fn model_in(path: &Path) -> Result<String, Fault> {
    let source = read_source(path)?;
    Ok(match ending(path).as_str() {
        "ode" => translate_ode(&source)?.text,
        "tex" => Model::of_latex(&source)?.source.text,
        _ => source.text,
    })
}

/// Whether `name` is the id of a preset or of a built-in model.
pub(crate) fn is_built_in(name: &Path) -> bool {
    presets().iter().map(|preset| preset.id).chain(builtin_ids()).any(|id| name == Path::new(id))
}

impl Scenario {
    /// Opens the preset, the built-in model or the file of that name.
    pub fn open(name: &Path) -> Result<Self, Fault> {
        let id = name.to_string_lossy();
        if let Some(loaded) = load_preset(&id) {
            return loaded;
        }
        if builtin_ids().any(|known| known == id) {
            return Self::of_builtin(&id);
        }
        let looks_like_path = name.extension().is_some() || name.components().count() > 1;
        if looks_like_path || name.exists() {
            return Self::open_file(name);
        }
        let known = presets().iter().map(|preset| preset.id).chain(builtin_ids());
        let fault = Fault::new(format!("`{id}` is no preset, model or file")).hint("`trophic list` shows them all");
        Err(fault.suggest(&id, known))
    }

    pub fn open_file(path: &Path) -> Result<Self, Fault> {
        match ending(path).as_str() {
            "ron" => read_scenario(&read_source(path)?),
            "model" => Ok(Self::of_model(Model::parse(read_source(path)?)?, None)),
            "ode" => scenario_of_ode(&read_source(path)?),
            "tex" => Ok(Self::of_model(Model::of_latex(&read_source(path)?)?, None)),
            kind if data::ENDINGS.contains(&kind) => {
                Err(Fault::new(format!("{} is a table, and needs a model to lie over", path.display()))
                    .hint("name a scenario, and add --data FILE"))
            }
            "png" => read_scenario(&scenario_in_png(path)?),
            "svg" => read_scenario(&scenario_in_svg(path)?),
            _ => Err(Fault::new(format!("{} is not a kind of file that trophic opens", path.display()))
                .hint("it opens scenarios (.ron), models (.model, .ode, .tex), and its own .png and .svg figures")),
        }
    }

    /// The text of the scenario's `.ron` file.
    pub fn text(&self) -> Result<String, Fault> {
        write_scenario(self)
    }

    /// Saves the whole scenario as `.ron`, or its model with the present values as `.model`.
    pub fn save(&self, path: &Path) -> Result<(), Fault> {
        let text = match ending(path).as_str() {
            "ron" => self.text()?,
            "model" => self.model.text_with(&self.settings)?,
            _ => {
                let message = format!("{} must end in .ron or .model, or it could not be opened again", path.display());
                return Err(Fault::new(message));
            }
        };
        write_whole(path, |file| Ok(file.write_all(text.as_bytes())?))
    }

    /// Whether `path` has the ending of a saved scenario.
    pub fn is_saved_as(path: &Path) -> bool {
        ending(path) == "ron"
    }
}
