//! The left panel's lower sections: start values, histories, the horizon and the tolerance.

use egui::{Id, Ui};

use crate::app::state::command::{Command, Edit};
use crate::app::state::document::Document;
use crate::app::widgets::slider::Slider;
use crate::app::widgets::{field, style};
use crate::base::Rich;
use crate::base::numbers::{brief, compact, round_up};
use crate::model::{Initial, InitialFormula};
use crate::scenario::Scenario;

pub(crate) fn show(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) {
    let (scenario, original) = (document.scenario(), document.original());
    let settings = &scenario.settings;
    if style::section(ui, "Start values", "", false) {
        for state in 0..scenario.model.states.len() {
            let changed = ui.push_id(("start", state), |ui| initial(ui, scenario, original, state)).inner;
            commands.extend(changed.map(|initial| Edit::Initial(state, initial).into()));
        }
    }
    if style::section(ui, "Run", &format!(": 0 to {}", compact(settings.until)), false) {
        let usual = round_up(original.settings.until.max(1e-6));
        let range = [usual / 20.0, (usual * 100.0).min(1e12)];
        let until = Slider {
            colouring: None,
            name: "horizon",
            value: settings.until,
            range,
            log: true,
            home: Some(original.settings.until),
        };
        let until = until
            .row(ui, &Rich::plain("horizon"), |value| settings.clone().set_until(value).map(|()| Edit::Until(value)));
        let home = Some(original.settings.tolerance);
        let tolerance = Slider {
            colouring: None,
            name: "tolerance",
            value: settings.tolerance,
            range: [1e-12, 1e-3],
            log: true,
            home,
        };
        let accept = |value| settings.clone().set_tolerance(value).map(|()| Edit::Tolerance(value));
        commands.extend(tolerance.row(ui, &Rich::plain("tolerance"), accept).or(until).map(Command::from));
    }
}

/// A state's start, leaving a history of its own as it is.
pub(crate) fn started_at(scenario: &Scenario, state: usize, value: f64) -> Initial {
    Initial { start: Some(InitialFormula::number(value)), ..scenario.settings.initial[state].clone() }
}

fn initial(ui: &mut Ui, scenario: &Scenario, original: &Scenario, state: usize) -> Option<Initial> {
    let (model, current) = (&scenario.model, &scenario.settings.initial[state]);
    let series = &model.series[model.series_of_state(state)];
    let (value, home) = (scenario.settings.start(model, state), original.settings.start(model, state));
    let reach = round_up((3.0 * home.abs()).clamp(2.0, 1e300));
    let name = format!("{} start", series.name);
    let slider = Slider {
        colouring: None,
        name: &name,
        value,
        range: [if home < 0.0 { -reach } else { 0.0 }, reach],
        log: false,
        home: Some(home),
    };
    ui.add_space(3.0);
    crate::app::widgets::paint::paragraph(ui, &series.heading(), style::BODY, style::theme_of(ui).ink);
    let moved = slider.row(ui, &Rich::plain("at t = 0"), |value| Ok(started_at(scenario, state, value)));

    let history = current.history.as_ref().map(|given| given.text.clone());
    let name = format!("{} history", series.name);
    let summary = history.clone().unwrap_or_else(|| format!("steady at {}", brief(value, 4)));
    if !style::fold(
        ui,
        Id::unique(&name),
        &name,
        |ui, arrow| style::muted(ui, format!("   {arrow}before 0: {summary}")),
        false,
    ) {
        return moved;
    }
    let typed = field::formula(ui, &format!("{name} formula"), history.unwrap_or_default(), |source| {
        if source.text.trim().is_empty() {
            return Ok(Initial { history: None, ..started_at(scenario, state, value) });
        }
        Ok(Initial { start: None, history: Some(InitialFormula::parse(model, source)?) })
    });
    ui.label(style::muted(ui, "A formula in t, or empty for steady."));
    typed.or(moved)
}
