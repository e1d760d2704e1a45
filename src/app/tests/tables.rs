//! Opening a table, seeing what was understood, and changing it.

use super::*;
use crate::data::points_of;
use crate::testing::of_text;

const MODEL: &str = "prey' = -prey\npredator' = -predator\nprey(0) = 1\npredator(0) = 1\nuntil 20";

impl Window {
    /// The folder must outlive the window, which may read the file again.
    fn with_table(name: &str, contents: impl AsRef<[u8]>) -> (Self, tempfile::TempDir) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), contents).unwrap();
        let mut window = Self::with_picker(of_text(MODEL), None);
        window.drop_file(folder.path().join(name));
        window.wait_for(|app| matches!(app.dialog, Some(Dialog::Table(_))));
        (window, folder)
    }

    /// The choice is the last thing of its name on the screen, as the menu lies over all else.
    #[track_caller]
    fn choose_on_top(&mut self, menu: &str, choice: &str) {
        self.click(menu);
        self.0.get_all_by_label(choice).last().unwrap().click();
        self.settle();
    }

    #[track_caller]
    fn wait_for_words(&mut self, words: &str) {
        for _ in 0..5000 {
            if self.shows(words) {
                return self.0.run_steps(2);
            }
            self.0.step();
            std::thread::sleep(Duration::from_millis(2));
        }
        panic!("the window never showed {words:?}");
    }

    fn points(&self, variable: &str) -> Vec<(f64, f64, Option<f64>)> {
        let data = self.scenario().view.data.as_ref().unwrap();
        let all_counts = data.counts_of(variable);
        let points = all_counts.iter().flat_map(|counts| points_of(data, counts));
        points.map(|point| (point.t, point.value, point.deviation)).collect()
    }
}

#[test]
fn a_table_shows_its_first_rows_and_what_was_left_out_and_each_role_can_be_changed() {
    let table = "week,day,owls,voles,spread\n1,0,4,30.5,3\n2,7,<5,47,5\nTotal,,4,77,\n";
    let (mut window, _folder) = Window::with_table("field.csv", table);
    window.wait_for_words("Nothing is drawn");
    for words in ["30.5", "Line 4: this sums up", "“<5” is only a limit", "Not drawn: “day”, “owls”, “voles” and"]
    {
        assert!(window.shows(words), "{words}");
    }
    assert_eq!(window.0.get_by_label("What week counts").value().as_deref(), Some("time"));

    window.choose_on_top("What voles counts", "prey");
    window.choose_on_top("What day counts", "time");
    window.choose_on_top("What spread counts", "± of voles");
    window.wait_for_words("The error bars are from “spread”");
    assert!(window.shows("2 points of prey") && !window.shows("is drawn"));
    assert_eq!(window.points("prey"), [(0.0, 30.5, Some(3.0)), (7.0, 47.0, Some(5.0))]);

    window.click("Done");
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.points("prey"), [(0.0, 30.5, None), (7.0, 47.0, None)]);
    window.click("Show how the table was read");
    window.wait_for_words("Line 4: this sums up");
    window.choose_on_top("What voles counts", "not drawn");
    window.press(Modifiers::NONE, Key::Escape);
    assert!(window.0.state().dialog.is_none() && window.shows("None of it is drawn"));
}

#[test]
fn in_long_form_a_species_and_a_site_are_chosen() {
    let table = "site,year,species,n\nA,1900,hare,30\nA,1900,lynx,4\nB,1900,hare,31\nB,1901,hare,48\n";
    let (mut window, _folder) = Window::with_table("long.csv", table);
    window.choose_on_top("Species of prey", "hare");
    window.wait_for_words("Every “site” is drawn");
    assert!(window.shows("3 points of prey") && window.shows("“species” is “lynx”"));
    window.choose_on_top("What site counts", "only B");
    assert_eq!(window.points("prey"), [(0.0, 31.0, None), (1.0, 48.0, None)]);
    window.click("Done");
    window.choose_on_top("Which site is drawn", "A");
    assert_eq!(window.points("prey"), [(0.0, 30.0, None)]);
}

#[test]
fn a_guessed_encoding_is_named_and_can_be_overruled() {
    let (mut window, _folder) = Window::with_table("deer.csv", encoding_rs::BIG5.encode("t,鹿\n0,3\n1,4\n").0);
    assert!(window.shows("encoding, guessed") && !window.shows("鹿"));
    window.choose_on_top("Encoding", "Unicode (UTF-8)");
    window.wait_for_words("it is not text in UTF-8");
    window.choose_on_top("Encoding", "traditional Chinese (Big5)");
    window.wait_for_words("What 鹿 counts");
    assert!(!window.shows("guessed") && !window.shows("it is not text") && !window.shows("takes the place"));
}

#[test]
fn another_sheet_or_header_is_read_on_request() {
    let (mut window, folder) = Window::with_table("survey.xls", include_bytes!("../../../tests/data/survey.xls"));
    assert_eq!(window.points("prey")[2], (7.0, 47.0, Some(5.0)));
    window.choose_on_top("Sheet", "draft");
    window.wait_for_words("What year counts");
    assert_eq!(window.points("prey"), [(0.0, 1.0, None), (1.0, 2.0, None)]);
    window.click("Done");

    let path = folder.path().join("two.csv");
    std::fs::write(&path, "year,prey\n1900,30\n1901,47\nyear,predator\n1900,4\n1901,6\n").unwrap();
    window.drop_file(path);
    window.wait_for_words("Line 4: another table begins here");
    assert!(window.shows("It takes the place of survey.xls"));
    window.type_in("Line of the header", "4");
    window.wait_for_words("2 points of predator");
}
