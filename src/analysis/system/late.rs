//! The model once every trend and transient is over.

use std::sync::Arc;

use crate::analysis::setup::Setup;
use crate::analysis::theorems::{Clocked, NoLimits, late_course};
use crate::base::{Fault, Rich};
use crate::language::Trigger;
use crate::model::{Expr, Formula, Model, Parameter, Settings, Shape, ShapeKind, Symbol};

/// What in the surroundings does not repeat, from the mildest to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Transient {
    None,
    /// It is over at some time, like a trend or a single pulse.
    Ends,
    /// It only tends to 0, and may do so too slowly to be ignored.
    Fades,
    /// A coefficient grows without limit. The late form holds it still at some late time.
    Endless,
}

/// When a coefficient that grows without limit is held still.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::analysis) enum Freeze {
    Late,
    Later,
}

/// Why the long run of the surroundings is unknown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NoLateForm {
    /// The coefficient with this symbol neither settles nor repeats.
    Unsettled(Rich),
    Failed(Fault),
}

impl From<Fault> for NoLateForm {
    fn from(fault: Fault) -> Self {
        Self::Failed(fault)
    }
}

impl Freeze {
    /// How far the time, and the size of each coefficient, may have grown.
    fn limit(self) -> f64 {
        match self {
            Self::Late => 1e7,
            Self::Later => 1e10,
        }
    }
}

pub(super) struct LateForm {
    pub setup: Setup,
    pub transient: Transient,
    /// The time at which an endless change is held still. Infinite if there is none.
    pub frozen_at: f64,
}

pub(super) fn late_form(setup: &Setup, freeze: Freeze) -> Result<LateForm, NoLateForm> {
    let has_passing_pulse = setup.model.pulses.iter().any(|pulse| pulse.trigger.has_last_time());
    let begins_late = has_passing_pulse || setup.timing().last_switch > 0.0;
    let mut transient = if begins_late { Transient::Ends } else { Transient::None };
    if !has_passing_pulse && !setup.timing_between_pulses().drifts && setup.settings.parameters.iter().all(repeats) {
        return Ok(LateForm { setup: setup.clone(), transient, frozen_at: f64::INFINITY });
    }

    let (model, mut settings) = with_courses_as_parameters(setup);
    let mut endless = Vec::new();
    for (index, shape) in settings.parameters.iter_mut().enumerate().filter(|(_, shape)| !repeats(shape)) {
        if shape.kind() != ShapeKind::Formula {
            *shape = Shape::steady(shape.mean());
            transient = transient.max(Transient::Ends);
            continue;
        }
        let unsettled = || NoLateForm::Unsettled(model.parameters[index].symbol.clone());
        let clocked = Clocked::split(&shape.template()).map_err(|_| unsettled())?;
        let has_slow_time = clocked.formula.has_time();
        if clocked.wanders || !(clocked.is_late || has_slow_time) {
            continue;
        }
        match late_course(&clocked) {
            Ok(course) => {
                *shape = Shape::of_formula(course);
                transient = transient.max(if has_slow_time { Transient::Fades } else { Transient::Ends });
            }
            Err(NoLimits::Unbounded) => endless.push((index, clocked.formula.clone(), clocked.clocks.len())),
            Err(NoLimits::Undefined | NoLimits::Unsettled) => return Err(unsettled()),
        }
    }
    let time =
        endless.iter().map(|(_, course, clocks)| time_to_freeze(course, *clocks, freeze)).fold(f64::INFINITY, f64::min);
    for (index, course, _) in endless {
        settings.parameters[index] =
            Shape::of_formula(course.at_time(&Formula::Number(time)).with_inputs(&|_| Formula::Time));
        transient = Transient::Endless;
    }
    Ok(LateForm { setup: Setup::new(&model, &settings, Some(setup))?, transient, frozen_at: time })
}

/// Whether a shape is known to be made of cycles alone. A free formula may be, too.
fn repeats(shape: &Shape) -> bool {
    shape.constant().is_some() || shape.periods().next().is_some()
}

/// The first time at which `course`, or time itself, has grown by the limit of `freeze`.
fn time_to_freeze(course: &Formula, clocks: usize, freeze: Freeze) -> f64 {
    const STRIDE: f64 = 1.1;
    let size = |t: f64| course.value(t, &vec![0.1; clocks]).abs();
    let largest = freeze.limit() * size(1.0).max(1.0);
    let mut time = 1.0;
    while time < freeze.limit() && size(time * STRIDE) <= largest {
        time *= STRIDE;
    }
    time
}

/// Drops the pulses that come to an end, and makes a parameter of each part of the equations that changes with t and reads no state.
fn with_courses_as_parameters(setup: &Setup) -> (Arc<Model>, Settings) {
    let mut model = Model::clone(&setup.model);
    model.pulses.retain(|pulse| !pulse.trigger.has_last_time());
    let mut courses = Vec::new();
    let mut extract = |expr: &mut Expr| extract_courses(expr, setup, &mut courses);
    for state in &mut model.states {
        extract(&mut state.rate);
    }
    for quantity in model.quantities.iter_mut().filter(|quantity| quantity.uses.state) {
        extract(&mut quantity.formula);
    }
    for value in model.space.iter_mut().flat_map(|space| space.boundaries.iter_mut().flatten().flatten()) {
        extract(value);
    }
    for pulse in &mut model.pulses {
        if let Trigger::When(condition) = &mut pulse.trigger {
            extract(condition);
        }
        for (_, value) in &mut pulse.assignments {
            extract(value);
        }
    }
    let mut settings = setup.settings.clone();
    if courses.is_empty() && model.pulses.len() == setup.model.pulses.len() {
        return (setup.model.clone(), settings);
    }
    for course in courses {
        model.parameters.push(Parameter::hidden(Rich::plain("a coefficient")));
        settings.parameters.push(Shape::of_formula(course));
    }
    (Arc::new(model), settings)
}

fn extract_courses(expr: &mut Expr, setup: &Setup, courses: &mut Vec<Formula>) {
    let Setup { model, settings, .. } = setup;
    // In these, t says when to look, and is no coefficient.
    if matches!(expr, Expr::LookUp { .. } | Expr::Integral(..)) || !model.uses(expr).clock {
        return;
    }
    match Formula::written_out(expr, Some((model, settings))) {
        Some(course) => {
            *expr = Expr::Read(Symbol::Parameter(model.parameters.len() + courses.len()));
            courses.push(course);
        }
        None => {
            for child in expr.children_mut() {
                extract_courses(child, setup, courses);
            }
        }
    }
}
