//! Fixes and pasted LaTeX in the editor.

use super::*;

const LOGISTIC: &str = r"$$\frac{dN}{dt} = rN\left(1 - \frac{N}{K}\right)$$";

impl Window {
    fn wait_for_the_draft(&mut self) {
        self.wait_for(|app| match &app.document.scenario().draft {
            Some(draft) => app.editor.rejected_text() == Some(draft.as_str()),
            None => app.live.finished().is_some(),
        });
    }

    /// Opens the editor on `text`, with the cursor at its end.
    fn with_text(text: &str) -> Self {
        let mut window = Self::new("lu2018-fig1");
        window.press(Modifiers::COMMAND, Key::N);
        window.write_in("Text of the model", text);
        window.wait_for_the_draft();
        window
    }

    fn paste(&mut self, text: &str) {
        self.0.input_mut().events.push(egui::Event::Paste(text.to_owned()));
        self.0.step();
        self.0.step();
        self.wait_for_the_draft();
    }
}

#[test]
fn a_click_for_each_missing_name_makes_a_bare_equation_run() {
    let mut window = Window::with_text("dx/dt = r x (1 - x/K)");
    for fix in ["Add param r = 1", "Add param K = 1", "Add x(0) = 1"] {
        window.click(fix);
        window.wait_for_the_draft();
    }
    assert_eq!(window.scenario().model.source.text, "dx/dt = r x (1 - x/K)\nparam r = 1\nparam K = 1\nx(0) = 1\n");
    assert!(window.parts("K") == [1.0] && !window.shows("Add x(0)"));
}

#[test]
fn the_text_keeps_the_keyboard_when_fixes_appear() {
    let window = Window::with_text("x' = r x");
    assert!(window.shows("Add param r = 1") && window.0.get_by_label("Text of the model").is_focused());
}

#[test]
fn pasted_latex_becomes_model_text_with_sliders() {
    let mut window = Window::with_text("x' = -x\nx(0) = 1");
    window.press(Modifiers::COMMAND, Key::A);
    window.paste(LOGISTIC);
    assert_eq!(window.scenario().model_text(), "param r = 1\nparam K = 1\n\nN' = r*N*(1 - N/K)\n\nN(0) = 1\n");
    assert!(window.parts("r") == [1.0] && !window.shows("Bring it back"));
}

#[test]
fn a_model_that_pasted_latex_replaces_can_be_brought_back() {
    let old = "N' = -N\nN(0) = 1\n";
    let mut window = Window::with_text(old);
    window.paste(LOGISTIC);
    assert!(window.scenario().model.source.text.contains("r*N"));
    window.click("Bring it back");
    window.wait_for_the_draft();
    assert_eq!(window.scenario().model.source.text, old);
}

#[test]
fn latex_that_cannot_be_translated_stays_with_its_fault() {
    let mut window = Window::with_text("x' = -x\nx(0) = 1\n");
    window.paste(r"\dot{y} \leq ry");
    assert!(window.scenario().model_text().ends_with(r"\leq ry") && window.shows(r"`\leq` makes this no equation"));
}
