//! The definitions of a file, each with a name that the model language takes.

use std::collections::{BTreeSet, HashMap};

use super::functions::SHARED_FUNCTIONS;
use crate::base::Fault;
use crate::language::lexer::KEYWORDS;
use crate::language::ode::file::{Meaning, OdeFile};
use crate::language::syntax::Name;

/// The names that mean the same in both languages, and cannot be defined.
pub(super) const PREDEFINED: [&str; 2] = ["t", "pi"];

pub(super) struct OdeDefinition<'a> {
    /// Its place among the definitions of the file.
    pub place: usize,
    pub name: &'a Name,
    pub model_name: String,
    pub meaning: &'a Meaning,
}

pub(super) struct OdeNames<'a> {
    pub definitions: Vec<OdeDefinition<'a>>,
    /// The place of each definition that a formula can read, by its name in lower case.
    places: HashMap<String, usize>,
    places_by_model_name: HashMap<String, usize>,
    /// The places as XPPAUT stores them, for `shift`: the variables and then the fixed quantities, and the constants.
    stores: [Vec<usize>; 2],
    /// Where each of those stands: its store, and its position in that.
    addresses: HashMap<usize, (usize, usize)>,
    /// The names in lower case that events assign to.
    set_by_events: BTreeSet<String>,
}

impl OdeDefinition<'_> {
    pub fn is_variable(&self) -> bool {
        matches!(self.meaning, Meaning::Rate(_))
    }
}

impl<'a> OdeNames<'a> {
    pub fn of(file: &'a OdeFile) -> Result<Self, Fault> {
        let functions = SHARED_FUNCTIONS.iter().map(|function| function.model_name);
        let mut taken: BTreeSet<String> = KEYWORDS.into_iter().chain(functions).map(str::to_owned).collect();
        let mut definitions = Vec::new();
        let mut places = HashMap::new();
        for (place, (name, meaning)) in file.definitions.iter().enumerate() {
            let model_name = claim_model_name(&name.text, &mut taken);
            definitions.push(OdeDefinition { place, name, model_name, meaning });
            // No formula can read an `aux`, so it may share its name.
            if matches!(meaning, Meaning::Aux(_)) {
                continue;
            }
            let key = name.text.to_lowercase();
            if PREDEFINED.contains(&key.as_str()) || places.contains_key(&key) {
                let message = format!("`{}` is already defined, as XPPAUT ignores case", name.text);
                return Err(Fault::at(name.span, message));
            }
            places.insert(key, place);
        }
        let places_by_model_name = definitions.iter().map(|one| (one.model_name.clone(), one.place)).collect();
        let stores = stores_of(file);
        let mut addresses = HashMap::new();
        for (number, store) in stores.iter().enumerate() {
            addresses.extend(store.iter().enumerate().map(|(position, place)| (*place, (number, position))));
        }
        let assignments = file.globals.iter().flat_map(|global| &global.assignments);
        let set_by_events = assignments.map(|(name, _)| name.text.to_lowercase()).collect();
        Ok(Self { definitions, places, places_by_model_name, stores, addresses, set_by_events })
    }

    pub fn find(&self, name: &str) -> Option<&OdeDefinition<'a>> {
        self.places.get(&name.to_lowercase()).map(|place| &self.definitions[*place])
    }

    pub fn with_model_name(&self, model_name: &str) -> Option<&OdeDefinition<'a>> {
        self.places_by_model_name.get(model_name).map(|place| &self.definitions[*place])
    }

    /// What XPPAUT stores `steps` after `from`.
    pub fn shifted(&self, from: &OdeDefinition<'_>, steps: isize) -> Option<&OdeDefinition<'a>> {
        let (store, position) = self.addresses.get(&from.place)?;
        self.stores[*store].get(position.checked_add_signed(steps)?).map(|place| &self.definitions[*place])
    }

    pub fn is_set_by_event(&self, definition: &OdeDefinition<'_>) -> bool {
        self.set_by_events.contains(&definition.name.text.to_lowercase())
    }

    /// The name in the model of a variable.
    pub fn variable(&self, name: &Name) -> Result<&str, Fault> {
        match self.find(&name.text) {
            Some(definition) if definition.is_variable() => Ok(&definition.model_name),
            _ => Err(Fault::at(name.span, format!("`{}` is not a variable with an equation", name.text))),
        }
    }
}

fn stores_of(file: &OdeFile) -> [Vec<usize>; 2] {
    let (mut variables, mut fixed, mut constants) = (Vec::new(), Vec::new(), Vec::new());
    for (place, (_, meaning)) in file.definitions.iter().enumerate() {
        match meaning {
            Meaning::Rate(_) => variables.push(place),
            Meaning::Fixed(_) if !file.derived.contains(&place) => fixed.push(place),
            Meaning::Fixed(_) | Meaning::Parameter(_) | Meaning::Number(_) => constants.push(place),
            Meaning::Aux(_) | Meaning::Function(..) => {}
        }
    }
    [[variables, fixed].concat(), constants]
}

/// A legal name that is like `written` and not yet taken.
fn claim_model_name(written: &str, taken: &mut BTreeSet<String>) -> String {
    let mut name = written.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert(0, '_');
    }
    while taken.contains(&name) {
        name.push('_');
    }
    taken.insert(name.clone());
    name
}
