//! Statements to a [`Model`]. Names are gathered first, so statements may come in any order.

use crate::base::{Fault, Source, Span};
use crate::language::{Binary, Name, Prose, Statement, Term, Trigger, Unary, parse_model};
use crate::model::formulas::resolve::Names;
use crate::model::formulas::uses;
use crate::model::formulas::uses::Place;
use crate::model::{
    Expr, Initial, InitialFormula, Model, Parameter, Pulse, Quantity, Series, Settings, Shape, State, Symbol, Uses,
};

const MAX_STATES: usize = 1000;

impl Model {
    pub fn parse(source: Source) -> Result<Self, Fault> {
        let checked = parse_model(&source.text).and_then(|statements| Self::check(&statements, source.clone()));
        checked.map_err(|fault| fault.within(&source))
    }

    fn check(statements: &[Statement], source: Source) -> Result<Self, Fault> {
        let names = gather_names(statements)?;
        let mut model = Self {
            quantities: quantities(statements, &names, &source)?,
            title: std::path::Path::new(&source.origin).file_name().unwrap_or_default().display().to_string(),
            source,
            names,
            paper: String::new(),
            passage: String::new(),
            about: Vec::new(),
            corrections: Vec::new(),
            is_altered: false,
            warnings: Vec::new(),
            parameters: Vec::new(),
            states: Vec::new(),
            series: Vec::new(),
            pulses: Vec::new(),
            populations: Vec::new(),
            theorems: Vec::new(),
            assumptions: Vec::new(),
            bounds: Vec::new(),
            shown_without: Vec::new(),
            rival: None,
            delay: None,
            defaults: Settings::default(),
        };
        statements.iter().try_for_each(|statement| model.add_definition(statement))?;
        if model.states.is_empty() {
            let message = format!("{} has no equation", model.source.origin);
            return Err(Fault::new(message).hint("a model needs a rate and a start, as in x' = -x and x(0) = 1"));
        }
        model.delay = model.first_delay();
        model.add_series(statements)?;
        model.add_initial_values(statements)?;
        statements.iter().try_for_each(|statement| model.add_pulse(statement))?;
        statements.iter().try_for_each(|statement| model.add_claim(statement))?;
        Ok(model)
    }

    pub fn uses(&self, expr: &Expr) -> Uses {
        Uses::of(expr, &|index| self.quantities[index].uses.clone())
    }

    pub(in crate::model) fn resolve(&self, term: &Term, source: &Source, place: Place) -> Result<Expr, Fault> {
        let expr = self.names.resolve(term, source)?;
        self.uses(&expr).check(place, term.span)?;
        Ok(expr)
    }

    fn number(&self, term: &Term) -> Result<f64, Fault> {
        Shape::from_term(term, &self.source)?.number().map_err(|fault| fault.relocate(term.span))
    }

    fn add_definition(&mut self, statement: &Statement) -> Result<(), Fault> {
        match statement {
            Statement::Parameter { name, value, range, label, fixed } => {
                let shape = self.default_shape(name, value)?;
                if *fixed {
                    self.number(value)?;
                }
                let written = range.as_ref().map(|ends| self.range(ends)).transpose()?;
                self.parameters.push(Parameter {
                    name: name.text.clone(),
                    symbol: self.names.typeset(&name.text),
                    label: label.clone().unwrap_or_default(),
                    range: written.unwrap_or_else(|| shape.likely_range()),
                    fixed: *fixed,
                    is_rate: written.is_some_and(|[low, _]| low >= 0.0),
                });
                self.defaults.parameters.push(shape);
            }
            Statement::Rate { name, .. } if self.states.len() == MAX_STATES => {
                return Err(Fault::at(name.span, format!("a model has at most {MAX_STATES} variables with rates")));
            }
            Statement::Rate { name, formula } => {
                let rate = self.resolve(formula, &self.source, Place::Dynamics)?;
                self.states.push(State { name: name.text.clone(), rate });
            }
            Statement::Until(term) => {
                let until = self.number(term)?;
                self.defaults.set_until(until).map_err(|fault| fault.relocate(term.span))?;
            }
            Statement::Prose(Prose::Title, text) => self.title.clone_from(text),
            Statement::Prose(Prose::Source, text) if self.paper.is_empty() => self.paper.clone_from(text),
            Statement::Prose(Prose::Source, text) => self.passage += &format!(", {text}"),
            Statement::Prose(Prose::Warning, text) => self.warnings.push(text.clone()),
            Statement::Prose(Prose::About, text) => self.about.push(text.clone()),
            Statement::Prose(Prose::Correction, text) => self.corrections.push(text.clone()),
            _ => {}
        }
        Ok(())
    }

    fn default_shape(&self, name: &Name, value: &Term) -> Result<Shape, Fault> {
        if self.names.resolve(value, &self.source)?.any(&|e| e.symbol().is_some()) {
            return Err(Fault::at(value.span, "a parameter is a number or a formula in t, and reads no other name")
                .hint(format!("leave out `param`, to make `{}` a named quantity", name.text)));
        }
        Shape::from_term(value, &self.source)
    }

    fn range(&self, [low, high]: &[Term; 2]) -> Result<[f64; 2], Fault> {
        let ends = [self.number(low)?, self.number(high)?];
        if ends[0] < ends[1] {
            Ok(ends)
        } else {
            Err(Fault::at(low.span.to(high.span), "a range runs from low to high"))
        }
    }

    /// A model that names none of its series shows every quantity that follows the state or t.
    fn add_series(&mut self, statements: &[Statement]) -> Result<(), Fault> {
        let names_none = !statements.iter().any(|s| matches!(s, Statement::Shown { .. }));
        for statement in statements {
            let (name, label, is_variable) = match statement {
                Statement::Rate { name, .. } => (name, None, true),
                Statement::Shown { name, label, is_variable } => (name, label.as_ref(), *is_variable),
                Statement::Quantity { name, .. } if names_none => {
                    let uses = self.uses(&Expr::Read(self.names.symbol(name)?));
                    if uses.long_run || !(uses.state || uses.time) {
                        continue;
                    }
                    (name, None, false)
                }
                _ => continue,
            };
            let source = self.names.symbol(name)?;
            self.uses(&Expr::Read(source)).check(Place::Dynamics, name.span)?;
            let index = self.series.iter().position(|s| s.source == source).unwrap_or_else(|| {
                let symbol = self.names.typeset(&name.text);
                self.series.push(Series { name: name.text.clone(), symbol, label: String::new(), source, is_variable });
                self.series.len() - 1
            });
            self.series[index].is_variable |= is_variable;
            if let Some(label) = label {
                self.series[index].label.clone_from(label);
            }
        }
        self.series.sort_by_key(|series| !series.is_variable);
        Ok(())
    }

    fn state_named(&self, name: &Name) -> Result<usize, Fault> {
        match self.names.symbol(name)? {
            Symbol::State(index) => Ok(index),
            _ => {
                Err(Fault::at(name.span, format!("`{0}` cannot be set here, as it has no rate {0}' = ...", name.text)))
            }
        }
    }

    fn add_initial_values(&mut self, statements: &[Statement]) -> Result<(), Fault> {
        let mut initial = vec![Initial::default(); self.states.len()];
        for statement in statements {
            let (name, formula, slot) = match statement {
                Statement::Start { name, formula } => (name, formula, &mut initial[self.state_named(name)?].start),
                Statement::History { name, formula } => (name, formula, &mut initial[self.state_named(name)?].history),
                _ => continue,
            };
            if slot.replace(InitialFormula::from_term(self, formula, &self.source)?).is_some() {
                return Err(Fault::at(name.span, format!("this is given twice for `{}`", name.text)));
            }
        }
        for statement in statements {
            if let Statement::Rate { name, .. } = statement
                && initial[self.state_named(name)?] == Initial::default()
            {
                let fault = Fault::at(name.span, format!("`{}` has neither a start nor a history", name.text));
                return Err(fault.hint(format!("add a line such as {}(0) = 1", name.text)));
            }
        }
        self.defaults.initial = initial;
        Ok(())
    }

    fn timing(&mut self, term: &Term) -> Result<Expr, Fault> {
        let expr = self.resolve(term, &self.source, Place::Timing)?;
        for index in self.uses(&expr).parameters {
            if self.defaults.parameters[index].number().is_err() {
                let name = &self.parameters[index].name;
                return Err(Fault::at(term.span, format!("`{name}` times a pulse, so it cannot vary in time")));
            }
            self.parameters[index].fixed = true;
        }
        Ok(expr)
    }

    fn condition(&mut self, test: &Term) -> Result<Expr, Fault> {
        let is_stepped = |side: &Expr| {
            matches!(side, Expr::Unary(Unary::Floor | Unary::Ceil | Unary::Round | Unary::Sign | Unary::Step, _))
        };
        let is_fleeting =
            |part: &Expr| matches!(part, Expr::Binary(Binary::Equal, sides) if !sides.iter().any(is_stepped));
        Ok(match self.resolve(test, &self.source, Place::Dynamics)? {
            Expr::Binary(Binary::Equal, sides) if sides[0] == Expr::Time => Expr::Binary(Binary::GreaterOrEqual, sides),
            other => {
                let written = self.source.at(test.span);
                let warning =
                    || format!("`when {written}` misses a value that is only passed through; >= or <= would catch it");
                self.warnings.extend(other.any(&is_fleeting).then(warning));
                other
            }
        })
    }

    fn add_pulse(&mut self, statement: &Statement) -> Result<(), Fault> {
        let Statement::Pulse { trigger, label, assignments: written } = statement else {
            return Ok(());
        };
        let (trigger, span): (_, Span) = match trigger {
            Trigger::Every { period, from } => {
                let from = from.as_ref().map(|from| self.timing(from)).transpose()?;
                (Trigger::Every { period: self.timing(period)?, from }, period.span)
            }
            Trigger::At(time) => (Trigger::At(self.timing(time)?), time.span),
            Trigger::When(test) => (Trigger::When(self.condition(test)?), test.span),
        };
        let mut assignments: Vec<(usize, Expr)> = Vec::new();
        for (name, formula) in written {
            let state = self.state_named(name)?;
            if assignments.iter().any(|(earlier, _)| *earlier == state) {
                return Err(Fault::at(name.span, format!("this pulse sets `{}` twice", name.text)));
            }
            assignments.push((state, self.resolve(formula, &self.source, Place::Dynamics)?));
        }
        self.pulses.push(Pulse { trigger, label: label.clone().unwrap_or_else(|| "pulse".into()), assignments, span });
        Ok(())
    }
}

fn gather_names(statements: &[Statement]) -> Result<Names, Fault> {
    let mut names = Names::default();
    let mut counts = [0; 3];
    let twice = |name: &Name| Fault::at(name.span, format!("`{}` is defined twice", name.text));
    for statement in statements {
        let (name, kind, symbol): (_, _, fn(usize) -> Symbol) = match statement {
            Statement::Parameter { name, .. } => (name, 0, Symbol::Parameter),
            Statement::Rate { name, .. } => (name, 1, Symbol::State),
            Statement::Quantity { name, .. } => (name, 2, Symbol::Quantity),
            Statement::Population { name, .. } if names.populations.contains(&name.text) => return Err(twice(name)),
            Statement::Population { name, .. } => {
                names.populations.push(name.text.clone());
                continue;
            }
            _ => continue,
        };
        if matches!(name.text.as_str(), "t" | "pi" | "π") {
            return Err(Fault::at(name.span, format!("`{}` is built in, and cannot be defined", name.text)));
        }
        if names.symbols.insert(name.text.clone(), symbol(counts[kind])).is_some() {
            return Err(twice(name));
        }
        counts[kind] += 1;
    }
    for statement in statements {
        if let Statement::Symbol { name, markup } = statement {
            names.symbol(name)?;
            names.markup.insert(name.text.clone(), markup.clone());
        }
    }
    Ok(names)
}

fn quantities(statements: &[Statement], names: &Names, source: &Source) -> Result<Vec<Quantity>, Fault> {
    let mut resolved = Vec::new();
    for statement in statements {
        if let Statement::Quantity { name, formula } = statement {
            resolved.push((name, names.resolve(formula, source)?));
        }
    }
    let uses = uses::of_quantities(&resolved)?;
    let quantity = |((name, formula), uses): ((&Name, Expr), Uses)| Quantity { name: name.text.clone(), formula, uses };
    Ok(resolved.into_iter().zip(uses).map(quantity).collect())
}
