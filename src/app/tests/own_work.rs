//! The user's own models and data.

use super::*;
use crate::model::Shape;
use crate::testing::{assert_close, rows};

impl Window {
    fn type_model(&mut self, text: &str) {
        self.write_in("Text of the model", text);
        self.wait_for(|app| match &app.document.scenario().draft {
            Some(draft) => app.editor.rejected_text() == Some(draft.as_str()),
            None => app.live.finished().is_some(),
        });
    }

    pub(super) fn drop_file(&mut self, path: PathBuf) {
        self.0.input_mut().dropped_files.push(Arc::new(Dropped(path)));
    }
}

#[test]
fn a_model_is_typed_mistyped_mended_and_explored() {
    let mut window = Window::new("lu2018-fig1");
    window.press(Modifiers::COMMAND, Key::N);
    let first = "param births = 1\nN′ = births·N − 0.5N − N²\nN(0) = 1";
    window.type_model(first);
    assert!(window.shows("Verdict: The population of N persists"));
    window.type_in("births value, typed", "1.5");

    window.type_model(&format!("param catch = 0.5 in 0..3\n{}", first.replace("N²", "N² − cath*N")));
    assert!(
        window.shows("did you mean `catch`?")
            && window.shows("Verdict: The population of N persists")
            && !window.shows("catch value")
    );
    assert!(Scenario::of_text(window.scenario().model_text()).is_err() && window.0.state().document.is_unsaved());
    window.type_model(&window.scenario().model_text().replace("cath", "catch"));
    assert!(!window.shows("did you mean") && window.parts("births") == [1.5] && window.parts("catch") == [0.5]);
    window.drag_slider("catch value", 0.9);
    assert!(window.shows("Verdict: The population of N dies out"));

    window.type_model(&window.scenario().model_text().replace("births = 1", "births = 9"));
    assert!(window.parts("births") == [9.0] && window.parts("catch")[0] > 2.0);
    window.apply(Command::Undo);
    assert_eq!(window.parts("births"), [1.5]);
}

#[test]
fn editing_a_preset_keeps_its_values_and_saves_its_own_text() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::with_picker(open("lu2018-fig2", ""), Some(folder.path().join("mine")));
    window.click("Show the equations");
    window.click("Edit the equations");
    window.type_model(&window.scenario().model_text().replace("- d*y", "- d*y - 0.1*y^2"));
    assert!(window.parts("dj") == [0.6] && window.scenario().lesson.steps.is_empty() && window.shows("Plot: Map"));
    window.click("Save the model");
    window.wait_for(|app| app.document.model_file().is_some());
    assert!(!window.0.state().document.is_unsaved());
    window.press(Modifiers::COMMAND, Key::S);
    window.wait_for(|app| app.document.path().is_some());
    for name in ["mine.model", "mine.ron"] {
        let saved = Scenario::open_file(&folder.path().join(name)).unwrap();
        assert!(saved.model.source.text.contains("0.1*y^2") && saved.settings == window.scenario().settings, "{name}");
    }
}

#[test]
fn a_model_file_that_changes_is_read_again() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::new("lu2018-fig1"));
    let path = folder.path().join("a.model");
    std::fs::write(&path, "param a = 1\nx' = a*x - x^2\nx(0) = 1").unwrap();
    window.drop_file(path.clone());
    window.wait_for(|app| app.document.model_file().is_some());
    std::fs::write(&path, "param a = 1\nparam b = 2\nx' = a*x - b*x - x^2\nx(0) = 1").unwrap();
    window.wait_for(|app| app.document.scenario().model.parameters.len() == 2 && app.live.finished().is_some());
    assert!(window.shows("dies out") && !window.0.state().document.is_unsaved());
    std::fs::write(&path, "x' = (").unwrap();
    window.wait_for(|app| app.editor.rejected_text().is_some());
    assert!(window.shows("unfinished") && window.shows("Verdict: The population of x dies out"));
}

#[test]
fn a_table_lies_over_the_plots_drives_a_coefficient_and_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (table, saved) = (folder.path().join("pond.csv"), folder.path().join("pond.ron"));
    std::fs::write(&table, "year\tx\train\n2000\t1,000\t1\n2001\t1,500\t3\n2003\t2,250\t2\n").unwrap();
    let scenario = Scenario::of_text(
        "param r = 2\nx' = r\ny' = r(t - 1) - integral(r(s), s, t - 1, t)\nx(0) = 0\ny(0) = 0\nuntil 9",
    )
    .unwrap();
    let mut window = Window::with_picker(scenario, Some(saved.clone()));
    window.drop_file(table);
    window.wait_for(|app| app.dialog.is_some());
    assert!(window.shows("`1,000` can be 1000 or 1"));
    window.click("1");
    window.wait_for(|app| app.document.scenario().view.data.is_some());
    window.click("What rain counts");
    window.click("y");
    window.click("Done");
    let figure = folder.path().join("a.svg");
    Export::of(window.scenario())
        .write(&mut crate::export::Snapshot::new(window.scenario().clone()), &figure, &|_| true)
        .unwrap();
    assert!([">rain<", ">data<"].iter().all(|key| std::fs::read_to_string(&figure).unwrap().contains(key)));

    window.click("r shape");
    window.click("data: rain");
    window.type_in("r factor, typed", "1");
    assert_close(rows(window.scenario(), &[5.0]).unwrap()[0][0], 2.0 + 5.0 + 4.0, 1e-9);
    window.click("r repeats");
    assert_eq!(window.scenario().settings.parameters[0].periods().collect::<Vec<_>>(), [4.5]);
    let [x, y] = rows(window.scenario(), &[9.0]).unwrap()[0][..] else { panic!() };
    assert!((x - 2.0 * (7.0 + 2.25)).abs() < 1e-8 && y.abs() < 1e-6, "{x} {y}");
    assert_eq!(Shape::mean(&window.scenario().settings.parameters[0]), 9.25 / 4.5);
    window.press(Modifiers::COMMAND, Key::S);
    window.wait_for(|app| app.document.path().is_some());
    assert_eq!(Scenario::open_file(&saved).unwrap(), *window.scenario());
}

#[test]
fn every_template_runs_and_has_a_verdict() {
    let mut window = Window::new("lu2018-fig1");
    for template in 0..crate::scenario::templates().count() {
        window.apply(Command::new_model(template));
        window.settle();
        assert!(
            window.shows("persists") && window.shows("Text of the model") && window.0.state().notice.is_none(),
            "{template}"
        );
    }
}
