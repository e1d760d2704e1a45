//! Tables on the command line: `data`, the options that read a table, and what is saved of one.

mod common;

use common::Folder;

const MODEL: &str = "prey' = -prey\npredator' = -predator\nprey(0) = 1\npredator(0) = 1\nuntil 10\n";
const POINTS: &str = "t,variable,value\n0,prey,30\n1,prey,47\n0,predator,4\n1,predator,6\n";
const LONG: &str = "site,year,species,mean,sd\n\
    A,1901,hare,47,5\nA,1900,hare,30,3\nA,1900,lynx,4,1\nA,1901,lynx,6,2\nB,1900,hare,31,3\nB,1900,lynx,5,1\n";
const LONG_CHOICES: &str = "--match hare=prey --match lynx=predator --only site=A";

fn folder_with(table: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    folder.write("m.model", MODEL);
    folder.write("d.csv", table);
    folder
}

#[track_caller]
fn assert_fails(folder: &Folder, line: &str, words: &str) {
    let answer = folder.run(line);
    assert!(answer.status == Some(1) && answer.out.is_empty() && answer.err.contains(words), "{line}: {}", answer.err);
}

#[test]
fn a_clean_table_gives_its_points_by_variable_and_time_and_no_warning() {
    let answer = folder_with("predator,year,prey\n6,1901,47\n4,1900,30\n").run("data d.csv --over m.model");
    assert_eq!((answer.out.as_str(), answer.err.as_str()), (POINTS, ""));
}

#[test]
fn species_and_sites_are_chosen_by_name() {
    let folder = folder_with(LONG);
    assert_fails(&folder, "data d.csv --over m.model", "--match");
    assert_eq!(folder.out(&format!("data d.csv --over m.model {LONG_CHOICES}")), POINTS);
    assert_eq!(
        folder.out("data d.csv --over m.model --match lynx=predator --only site=B --deviations"),
        "t,variable,value,deviation\n0,predator,5,1\n"
    );
    assert_fails(&folder, "data d.csv --over m.model --match hair=prey", "hare");
    assert_fails(&folder, "data d.csv --over m.model --match site=prey", "no numbers");
    assert_fails(&folder, "data d.csv --over m.model --match year=prey", "is the time");
    assert_fails(&folder, "data d.csv --over m.model --only site=C", "no row has `C`");
    assert_fails(&folder, "data d.csv --match hare=prey", "--over");
}

#[test]
fn every_command_that_reads_a_table_takes_the_same_options() {
    let table = encoding_rs::BIG5.encode("紀錄\n週;day;鹿\n1;01/02/2024;1.234\n2;03/02/2024;2.345\n").0;
    let folder = folder_with(table);
    let reading = "--encoding big5 --decimal comma --dates day-first --header 2 --direction down";
    assert_eq!(
        folder.out(&format!("data d.csv {reading} --time day")),
        "day,週,鹿\n2024-02-01,1,1234\n2024-02-03,2,2345\n"
    );
    let options = format!("{reading} --time 週 --origin 1 --match 鹿=prey");
    assert_eq!(
        folder.out(&format!("data d.csv --over m.model {options}")),
        "t,variable,value\n0,prey,1234\n1,prey,2345\n"
    );
    folder.out(&format!("save m.model --data d.csv {options} -o a.ron"));
    assert!(folder.read("a.ron").contains(r#"(name: "鹿", variable: "prey", values: [1234.0, 2345.0])"#));
    assert_fails(&folder, "run m.model --sheet counts", "--sheet needs a table");
    assert_fails(&folder, "run m.model --data d.csv --sheet counts", "no sheet `counts`");
}

#[test]
fn each_guess_is_named_with_the_option_that_overrules_it() {
    let folder = folder_with(encoding_rs::GBK.encode("年,prey,狐\n2019,30,4\n2040,47,6\n").0);
    let warnings = folder.run("data d.csv --over m.model").err;
    for words in ["guessed to be GBK; --encoding", "not drawn: `狐`; --match", "1 of 2 points, after the run's end"] {
        assert!(warnings.contains(words), "{words} in {warnings}");
    }
    folder.write("d.ods", include_bytes!("data/survey.ods"));
    assert!(folder.run("data d.ods").err.contains("only `counts` was read; --sheet"));
    assert_eq!(folder.out("data d.ods --over m.model --sheet draft"), "t,variable,value\n0,prey,1\n1,prey,2\n");
}

#[test]
fn a_word_among_numbers_stops_only_a_column_that_is_used() {
    let folder = folder_with("year,prey,predator,rate\n1900,30,4,0.8\n1901,47,6,not yet\n");
    assert_eq!(folder.out("data d.csv --over m.model"), POINTS);
    assert!(folder.out("data d.csv").ends_with("1901,47,6,\n"));
    assert_fails(&folder, "data d.csv --over m.model --match rate=prey", "error: d.csv, line 3: `not yet`");
    folder.write("d.csv", "year,prey,predator\n1900,30,4\n1901,4T,6\n");
    assert_fails(&folder, "data d.csv", "error: d.csv, line 3: `4T`");
    folder.write("d.csv", "season,prey,predator\nspring,30,4\nautumn,47,6\n");
    assert_fails(&folder, "data d.csv --over m.model", "`spring` in the column `season`");
}

#[test]
fn a_figure_says_when_nothing_of_its_table_is_drawn() {
    let answer = folder_with("day,owls,voles\n0,1,2\n1,2,3\n").run("export m.model --data d.csv -o a.svg");
    assert!(answer.status == Some(0) && answer.err.contains("nothing of d.csv is drawn"), "{}", answer.err);
}

#[test]
fn no_export_replaces_a_file_that_the_command_read() {
    let table = "day,prey\n0,1\n1,2\n";
    let folder = folder_with(table);
    std::fs::hard_link(folder.path("d.csv"), folder.path("link.csv")).unwrap();
    for output in ["d.csv", "./d.csv", "link.csv"] {
        assert_fails(&folder, &format!("export m.model --data d.csv -o {output}"), "is read by this command");
    }
    assert_eq!(folder.read("d.csv"), table);
    folder.out("export m.model -o a.svg");
    assert_fails(&folder, "export a.svg -o a.svg", "a.svg is read by this command");
    // Saving a scenario over itself is how it is changed.
    folder.out("save m.model --until 5 -o m.model");
}

#[test]
fn a_saved_table_keeps_its_species_sites_and_error_bars() {
    let folder = folder_with(LONG);
    folder.out(&format!("save m.model --data d.csv {LONG_CHOICES} -o a.ron"));
    folder.out("save a.ron -o b.ron");
    assert_eq!(folder.read("a.ron"), folder.read("b.ron"));
    folder.out(&format!("export m.model --data d.csv {LONG_CHOICES} -o a.svg"));
    folder.out("export b.ron -o b.svg");
    assert!(folder.read("a.svg") == folder.read("b.svg") && folder.read("b.svg").contains(">hare ± sd<"));

    folder.out("save a.ron --only site=B -o c.ron");
    assert!(folder.read("c.ron").contains(r#"only_word: "B""#));
    folder.write("c.ron", folder.read("a.ron").replace(r#"deviations_of("mean")"#, r#"deviations_of("men")"#));
    assert_fails(&folder, "run c.ron", "no column `men`");
}

#[test]
fn a_workbook_with_a_false_length_is_refused_in_one_line() {
    /// The type of a record that holds a run of numbers. Its length, its row and its first column follow.
    const RUN_OF_NUMBERS: [u8; 2] = [0xbd, 0];
    let mut workbook = include_bytes!("data/survey.xls").to_vec();
    let is_record =
        |bytes: &[u8]| bytes[..2] == RUN_OF_NUMBERS && bytes[2].is_multiple_of(6) && bytes[2] > 0 && bytes[3] == 0;
    let record = workbook.windows(4).position(is_record).unwrap();
    workbook[record + 6] = 0xff;
    let answer = folder_with(workbook).run("data d.csv");
    assert_eq!(answer.status, Some(1));
    assert!(answer.err.starts_with("error: d.csv cannot be read as a workbook"), "{}", answer.err);
}
