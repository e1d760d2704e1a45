//! The model as a whole, and looking things up in it.

use super::claims::{Assumption, Bound, Population, Rival, Theorem};
use super::dynamics::{Delay, Parameter, Pulse, Quantity, Series, State};
use super::settings::Settings;
use super::space::Space;
use crate::base::{Fault, Source};
use crate::language::Term;
use crate::model::formulas::{Expr, Names, Place, Symbol, Uses};

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub source: Source,
    pub title: String,
    /// The first `source` statement.
    pub paper: String,
    /// The later `source` statements, which say where in the paper. Each is preceded by a comma.
    pub passage: String,
    pub about: Vec<String>,
    pub corrections: Vec<String>,
    /// What a reader of its results should know first, whatever the settings. See [`Self::warnings_at`].
    pub warnings: Vec<String>,
    /// Its theorems were proved for other equations.
    pub is_altered: bool,
    /// Time runs through the whole numbers, and each state has a next value in place of a rate.
    pub has_generations: bool,
    pub space: Option<Space>,
    /// Only the analysis sets this, in a well-mixed copy of a model in space. A rare population then has the shape
    /// exp(-λx) of the edge of a front, and this parameter is λ.
    pub tilt: Option<usize>,
    pub parameters: Vec<Parameter>,
    pub states: Vec<State>,
    pub quantities: Vec<Quantity>,
    /// The variables in the order written, then the other outputs.
    pub series: Vec<Series>,
    pub pulses: Vec<Pulse>,
    pub populations: Vec<Population>,
    pub theorems: Vec<Theorem>,
    pub assumptions: Vec<Assumption>,
    pub bounds: Vec<Bound>,
    /// The populations without which the others' course is drawn.
    pub shown_without: Vec<usize>,
    pub rival: Option<Rival>,
    pub delay: Option<Delay>,
    pub defaults: Settings,
    pub(in crate::model) names: Names,
}

/// `a[1, 2]` is called `a[1,2]`.
fn without_spaces(name: &str) -> String {
    if name.ends_with(']') { name.replace(' ', "") } else { name.to_owned() }
}

impl Model {
    pub fn is_same(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.source.text == other.source.text
    }

    pub fn parameter_index(&self, name: &str) -> Result<usize, Fault> {
        let name = &without_spaces(name);
        let names = || self.parameters.iter().map(|p| p.name.as_str());
        names().position(|known| known == name).ok_or_else(|| {
            let fault = Fault::new(format!("the model has no parameter `{name}`"));
            match self.state_index(name) {
                Ok(_) => fault.hint(format!("`{name}` is a variable, and takes a start value instead")),
                Err(_) => fault.suggest(name, names()),
            }
        })
    }

    pub fn state_index(&self, name: &str) -> Result<usize, Fault> {
        let name = &without_spaces(name);
        let names = || self.states.iter().map(|s| s.name.as_str());
        names().position(|known| known == name).ok_or_else(|| {
            if self.quantities.iter().any(|q| q.name == *name) {
                Fault::new(format!("`{name}` follows from its formula, so it takes no start value or history"))
            } else {
                Fault::new(format!("the model has no variable `{name}`")).suggest(name, names())
            }
        })
    }

    pub fn series_index(&self, name: &str) -> Result<usize, Fault> {
        let name = &without_spaces(name);
        let names = || self.series.iter().map(|s| s.name.as_str());
        let unknown = || Fault::new(format!("the model has no variable `{name}`")).suggest(name, names());
        names().position(|known| known == name).ok_or_else(unknown)
    }

    /// The series that shows a state. Every state has one.
    pub fn series_of_state(&self, state: usize) -> usize {
        let shows_it = |series: &Series| series.source == Symbol::State(state);
        // It is mostly in the state's own place, which spares a large model the search.
        if self.series.get(state).is_some_and(shows_it) {
            return state;
        }
        self.series.iter().position(shows_it).unwrap_or_default()
    }

    /// Whether the equations change with t by themselves, apart from any parameter's shape.
    pub fn reads_clock(&self) -> bool {
        let rates = self.states.iter().map(|state| &state.rate);
        let assignments = self.pulses.iter().flat_map(|pulse| &pulse.assignments).map(|(_, value)| value);
        let boundaries = self.space.iter().flat_map(|space| space.boundaries.iter().flatten().flatten());
        rates.chain(assignments).chain(boundaries).any(|expr| self.uses(expr).clock)
    }

    /// Whether any formula looks a variable up at another time.
    pub fn reads_the_past(&self) -> bool {
        let is_look_up = |expr: &Expr| matches!(expr, Expr::LookUp { .. }) && self.uses(expr).state;
        let rates = self.states.iter().map(|state| &state.rate);
        let quantities = self.quantities.iter().map(|quantity| &quantity.formula);
        let assignments = self.pulses.iter().flat_map(|pulse| &pulse.assignments).map(|(_, value)| value);
        rates.chain(quantities).chain(assignments).any(|formula| formula.any(&is_look_up))
    }

    /// The states whose equations read other places, so that they move through space.
    pub fn moving_states(&self) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(|state| self.uses(&self.states[*state].rate).reads_other_places)
    }

    pub fn variables(&self) -> &[Series] {
        &self.series[..self.series.partition_point(|s| s.is_variable)]
    }

    /// The states among a population's variables. The others follow from them.
    pub fn states_of(&self, population: usize) -> Vec<usize> {
        let state = |series: &usize| match self.series[*series].source {
            Symbol::State(index) => Some(index),
            Symbol::Parameter(_) | Symbol::Quantity(_) => None,
        };
        self.populations[population].variables.iter().filter_map(state).collect()
    }

    pub fn uses(&self, expr: &Expr) -> Uses {
        Uses::of(expr, &|index| self.quantities[index].uses.clone())
    }

    /// Resolves the names in `term`, and refuses it if it uses what it may not in that `place`.
    pub(in crate::model) fn resolve(&self, term: &Term, source: &Source, place: Place) -> Result<Expr, Fault> {
        let expr = match place {
            Place::Initial => self.names.resolve_initial(term, source)?,
            Place::Dynamics | Place::Timing | Place::Claim => self.names.resolve(term, source)?,
        };
        self.uses(&expr).check(place, term.span)?;
        Ok(expr)
    }
}
