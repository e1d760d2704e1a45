//! The command line, as a user's script meets it.
#![allow(clippy::unwrap_used)]

mod common;

use std::io::Read;
use std::process::Stdio;

use common::{Folder, cells, column};

#[test]
fn rows_come_at_the_times_asked_for() {
    let folder = Folder::new();
    let table = folder.out("run lu2018 --until 0.45 --every 0.1");
    assert!(table.starts_with("t,x,y,yj\n"));
    assert_eq!(column(&table, "t"), [0.0, 0.1, 0.2, 0.3, 0.4, 0.45]);
    let shuffled = folder.out("run lu2018 --at 5,1,5,2*pi");
    assert_eq!(column(&shuffled, "t"), [5.0, 1.0, 5.0, std::f64::consts::TAU]);
    assert_eq!(column(&shuffled, "y")[1], column(&folder.out("run lu2018 --at 1,2*pi"), "y")[0]);
    assert_eq!(column(&folder.out("run lu2018 --until 0"), "y"), [1.0]);
}

#[test]
fn a_saved_scenario_gives_the_very_same_run() {
    let folder = Folder::new();
    folder.write("own.model", "param r = 1 # a \"rate\" \\tau\nx' = r*x(t - 1) - x^2\nhistory x = 1 + r*t/9\n");
    for scenario in [
        "lu2018-fig1 --set n=2+sin(t)+0.3*cos(sqrt(2)*t) --set mu.on=1/3 --set d=0.2+exp(-t) --init y=exp(t) --tol 1e-9",
        "wang-feng-misprint --set tau=0.7 --until 9",
        "own.model --set r.amplitude=0.1",
    ] {
        folder.out(&format!("save {scenario} -o saved.ron"));
        assert_eq!(folder.out("run saved.ron"), folder.out(&format!("run {scenario}")));
        folder.out("save saved.ron -o again.ron");
        assert_eq!(folder.read("saved.ron"), folder.read("again.ron"));
    }
}

/// A file of format 1 as it is saved now: all is the same, but that its `plots` are listed.
fn in_format_3(sample: &str, third: &str, plots: &str) -> String {
    let without_third = sample.replace(&format!("third: \"{third}\","), "");
    without_third.replace("format: 1", "format: 3").replace("view: (", &format!("view: (plots: {plots},"))
}

#[test]
fn formats_2_and_3_open_whole() {
    for sample in [include_str!("formats/version-2.ron"), include_str!("formats/version-3.ron")] {
        let folder = Folder::new();
        folder.write("old.ron", sample);
        folder.out("save old.ron -o new.ron");
        assert_eq!(folder.read("new.ron"), sample.replace("format: 2", "format: 3"));
    }
}

#[test]
fn a_figure_carries_its_values_when_asked() {
    let folder = Folder::new();
    for (flag, has_them) in [("", false), ("--values", true)] {
        folder.out(&format!("export lu2018-short-season --set dj=0.123456 -o a.svg {flag}"));
        let svg = folder.read("a.svg");
        for words in ["=\u{a0}0.123456;", "=\u{a0}2 + sin(t);", "on 4, off 0", "(0)\u{a0}=\u{a0}0.1;"] {
            assert_eq!(svg.contains(words), has_them, "{words}");
        }
    }
}

#[test]
fn format_1_opens_whole() {
    let (folder, sample) = (Folder::new(), include_str!("formats/version-1.ron"));
    folder.write("old.ron", sample);
    folder.out("save old.ron -o new.ron");
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(
        squeezed(&folder.read("new.ron")),
        squeezed(&in_format_3(sample, "delay", r#"["time", "phase", "delay"]"#))
    );
    folder.write("typed.ron", r#"(format: 1, model: "lu2018", until: 30, tolerance: 1e-9, start: {"y": 1}, history: {"y": "exp(t/2)"},
        parameters: {"lambda": "2 + sin(t + 0.5)", "n": "2 + sin(2*pi*t/5)/2 + cos(pi*t)/4", "mu": "if(mod(t - 1, 3) < 1.2, 0.75, 0.25)",
            "b": "max(0.8, min(1, 1.1 - 0.02*t))", "k1": "1 + exp(-abs(t))", "k2": "2 + sin(t)"})"#);
    let [old, typed] = ["old", "typed"].map(|name| column(&folder.out(&format!("run {name}.ron --at 30")), "yj")[0]);
    assert!((old / typed - 1.0).abs() < 1e-7, "{old} and {typed}");
}

#[test]
fn a_changed_preset_does_not_keep_its_promise() {
    let folder = Folder::new();
    assert!(folder.out("check lu2018-fig1").starts_with("Good years: the predator persists"));
    assert!(!folder.out("check lu2018-fig1 --set n=0.01").contains("Good years"));
}

#[test]
fn bad_input_names_its_cause_and_place() {
    let folder = Folder::new();
    folder.write("cut.ron", "(\n  format: 1,\n  model: \"lu2018\",\n  parameters: {\"n\": 2");
    folder.write("typo.ron", "(\n  format: 1,\n  model: \"lu2018\",\n  parameters: {\"n\": \"2 + sni(t)\"},\n)");
    folder.write("future.ron", "(format: 99, novelty: true)");
    folder.write("binary.ron", [0u8, 159, 146, 150, 0, 0, 1]);
    for (line, words) in [
        ("run lu2018 --set n=2+sin(t", &["never closed", "--set n", "2+sin(t\n         ^"][..]),
        ("run lu2018 --set n=2+", &["unfinished"]),
        ("run lu2018 --set n=abc", &["unknown name `abc`"]),
        ("run lu2018 --set n=1/0", &["not a finite number"]),
        ("run lu2018 --set n=0,5", &["decimals"]),
        ("run lu2018 --set n.perod=3", &["perod", "period"]),
        ("run lu2018 --set n.period=0", &["`period` must be above 0"]),
        ("run lu2018 --set tau=1+sin(t)", &["`tau`", "no shape"]),
        ("run lu2018 --set tau=-1", &["tau = -1", "future"]),
        ("run lu2018 --set x=1", &["`x` is a variable"]),
        ("run lu2018 --init yj=1", &["`yj` follows from its formula"]),
        ("run lu2018 --until -5", &["horizon", "-5"]),
        ("run lu2018 --tol 0", &["tolerance"]),
        ("run lu2018 --every 0", &["between rows"]),
        ("run lu2018 --at 1,x", &["--at", "`x`"]),
        ("run wang-feng --set tau=0", &["period above 0", "tau"]),
        ("run wang-feng --set tau=1e-9", &["ten million", "tau"]),
        ("equilibria lu2018", &["`lambda` varies in time"]),
        ("threshold lu2018 --vary tau=5..1", &["reversed", "tau=1..5"]),
        ("threshold lu2018 --vary tau=-5..-1", &["future"]),
        ("sweep lu2018 --vary n.amplitud=0..1", &["`amplitude`"]),
        ("map lu2018 --x tau=0..1 --y tau=0..2", &["the same thing"]),
        ("map lu2018 --x tau=0..1 --y dj=0..2 --of x", &["`x` belongs to no population"]),
        ("run cut.ron", &["cut.ron, line 4"]),
        ("run typo.ron", &["typo.ron, line 4, column 26", "did you mean `sin`"]),
        ("run future.ron", &["format 99", "newer"]),
        ("run binary.ron", &["binary.ron", "not text"]),
        ("run missing.ron", &["missing.ron", "no such file"]),
        ("save lu2018 -o nowhere/a.ron", &["nowhere/a.ron", "folder does not exist"]),
        ("export lu2018 -o a.bmp", &["a.bmp", ".png"]),
        ("export lu2018 -o a.png --size 9x9", &["200 to 8000"]),
        ("export beddington -o a.png --plot delay", &["a delay"]),
    ] {
        let answer = folder.run(line);
        assert_eq!((answer.status, answer.out.as_str()), (Some(1), ""), "{line}");
        assert!(words.iter().all(|word| answer.err.contains(word)), "{line}: {}", answer.err);
    }
    for line in ["run", "run lu2018 --set n", "run lu2018 --at 1 --every 1", "export lu2018 -o a.png --plot pie"] {
        assert_eq!(folder.run(line).status, Some(2), "{line}");
    }
}

#[test]
fn a_run_that_blows_up_gives_the_rows_it_has() {
    let folder = Folder::new();
    folder.write("m.model", "x' = x^2\nx(0) = 1\n");
    let answer = folder.run("run m.model --every 0.3");
    assert_eq!((answer.status, column(&answer.out, "t")), (Some(1), vec![0.0, 0.3, 0.6, 0.9]));
    assert!(answer.err.contains("`x` blows up at t = 1,"), "{}", answer.err);
    assert_eq!(folder.run("export m.model -o m.svg").status, Some(1));
    assert!(folder.read("m.svg").contains("blows up"));
}

#[test]
fn a_figure_has_the_size_and_the_words_asked_for() {
    let folder = Folder::new();
    folder.out("export lu2018-fig1 -o a.png --plot time --size 640x480");
    let picture = resvg::tiny_skia::Pixmap::load_png(folder.path("a.png")).unwrap();
    assert_eq!((picture.width(), picture.height()), (640, 480));
    let is_adult_orange = |pixel: &&resvg::tiny_skia::PremultipliedColorU8| (pixel.red(), pixel.blue()) == (0xd5, 0);
    assert!(picture.pixels().iter().filter(is_adult_orange).count() > 200);
    assert_eq!(folder.call(&["export", "lu2018-fig2", "-o", "a.svg", "--title", "R < 1 & \"τ\""]).status, Some(0));
    assert!(
        ["R &lt; 1 &amp; \"τ\"", "no condition holds", "juveniles"]
            .iter()
            .all(|words| folder.read("a.svg").contains(words))
    );
    folder.out("export lu2018-fig2 -o a.csv");
    assert_eq!(folder.read("a.csv"), folder.out("run lu2018-fig2"));
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_it_points_to_the_commands() {
    let answer = Folder::new().run("");
    assert!(
        answer.status == Some(1) && answer.err.contains("no display") && answer.err.contains("export"),
        "{}",
        answer.err
    );
}

#[test]
fn it_ends_quietly_when_its_reader_leaves() {
    let folder = Folder::new();
    let mut command = folder.command();
    let mut child = command
        .args(["run", "lu2018", "--every", "1e-4"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_examples_in_the_manual_run() {
    let folder = Folder::new();
    for (page, ending, count) in
        [(include_str!("../docs/language.md"), "model", 3), (include_str!("../docs/scenarios.md"), "ron", 1)]
    {
        let examples: Vec<&str> = page.split("```").filter_map(|block| block.strip_prefix(ending)).collect();
        assert_eq!(examples.len(), count);
        for example in examples {
            folder.write(&format!("example.{ending}"), example);
            assert_eq!(
                folder.json(&format!("check example.{ending} --json"))["populations"][0]["observed"],
                "persists"
            );
        }
    }
}

#[test]
fn a_cell_that_fails_is_marked_and_the_rest_goes_on() {
    let folder = Folder::new();
    let table = folder.out("map lu2018-fig1 --x tau=-1..1 --y dj=0.1..0.2 --size 3x2");
    assert_eq!(cells(&table, "theorem")[..3], ["failed", "persists", "persists"]);
    assert_eq!(cells(&table, "growth_when_rare").iter().filter(|cell| cell.is_empty()).count(), 2);
    assert_eq!(
        cells(&folder.out("sweep song-chen --vary tau=-1..1 --points 3"), "status"),
        ["failed", "settled", "settled"]
    );
}

#[test]
fn a_picture_gives_the_very_same_run_or_says_that_it_has_none() {
    let (folder, changed) = (Folder::new(), "wang-feng-two-fates --set r=1+sin(t)/3 --init x=exp(t) --until 9");
    for name in ["a.png", "a.svg"] {
        folder.out(&format!(
            "export {changed} -o {name} --plot time,phase --size column --look black-and-white --equations"
        ));
        assert_eq!(folder.out(&format!("run {name}")), folder.out(&format!("run {changed}")));
    }
    let whole = std::fs::read(folder.path("a.png")).unwrap();
    resvg::tiny_skia::Pixmap::decode_png(&whole).unwrap().save_png(folder.path("plain.png")).unwrap();
    folder.write("plain.svg", "<svg xmlns=\"http://www.w3.org/2000/svg\"/>");
    folder.write("cut.png", &whole[..200]);
    for (name, words) in
        [("plain.png", "no scenario in it"), ("plain.svg", "no scenario in it"), ("cut.png", "damaged")]
    {
        let answer = folder.run(&format!("run {name}"));
        assert!(answer.status == Some(1) && answer.err.contains(words), "{}", answer.err);
    }
    folder.out("export song-chen -o clear.png --look transparent --dpi 40");
    assert_eq!(resvg::tiny_skia::Pixmap::load_png(folder.path("clear.png")).unwrap().pixel(0, 0).unwrap().alpha(), 0);
}

#[test]
fn the_frames_of_an_animation_all_differ() {
    let folder = Folder::new();
    for motion in ["", "--vary b", "--vary tau=1..3"] {
        folder.out(&format!("export song-chen -o a.gif --size 480x270 --frames 5 {motion}"));
        let decoder = gif::Decoder::new(std::fs::File::open(folder.path("a.gif")).unwrap()).unwrap();
        assert_eq!((decoder.width(), decoder.height()), (480, 270));
        let frames: std::collections::HashSet<Vec<u8>> =
            decoder.into_iter().map(|frame| frame.unwrap().buffer.to_vec()).collect();
        assert_eq!(frames.len(), 5);
    }
}

#[test]
fn a_kill_in_the_middle_of_an_export_leaves_the_earlier_file_whole() {
    let folder = Folder::new();
    folder.write("a.gif", "earlier");
    let mut export = folder.command().args(["export", "song-chen", "-o", "a.gif", "--frames", "300"]).spawn().unwrap();
    let has_begun =
        || std::fs::read_dir(folder.path("")).unwrap().flatten().any(|file| file.metadata().unwrap().len() > 1000);
    while !has_begun() {
        assert!(export.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    export.kill().unwrap();
    export.wait().unwrap();
    assert_eq!(folder.read("a.gif"), "earlier");
}

#[test]
fn format_1_with_its_own_model_and_data_opens_whole() {
    let (folder, sample) = (Folder::new(), include_str!("formats/version-1-own-model.ron"));
    folder.write("old.ron", sample);
    folder.out("save old.ron -o new.ron");
    assert_eq!(
        folder.read("new.ron").split_whitespace().collect::<String>(),
        in_format_3(sample, "coefficients", r#"["time", "coefficients"]"#).split_whitespace().collect::<String>()
    );
    assert!((column(&folder.out("run old.ron --at 8"), "x")[0] - 36.0).abs() < 1e-9);
}

#[test]
fn an_ode_file_is_saved_as_a_model_that_gives_the_same_run() {
    let folder = Folder::new();
    folder.write("a.ode", "par a=1/2\r\nx'=-a*delay(x,1)\r\nx(0)=1\r\nset fast {a=1.5}\r\n");
    assert!(folder.run("save a.ode --step 1 --init x=2+t --until 7 -o a.model").err.contains("warning: a.ode, line 1"));
    assert_eq!(folder.out("run a.model"), folder.out("run a.ode --set a=1.5 --init x=2+t --until 7"));
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let folder = Folder::new();
    let lines = |count: usize, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    for (name, text, words) in [
        ("a.model", "#".repeat(3 << 20), "larger than 2 MB"),
        ("a.model", lines(5001, |i| format!("x{i}' = 0\n")), "at most 5000 variables"),
        ("a.model", lines(10_001, |i| format!("q{i} = 1\n")), "at most 10000 statements"),
        ("a.ode", format!("x'={}", "(".repeat(100_000)), "more than 100 deep"),
        (
            "a.ode",
            format!("x'=f40(x)\nf0(u)=u\n{}", lines(40, |i| format!("f{}(u)=f{i}(u)+f{i}(u)\n", i + 1))),
            "too long",
        ),
    ] {
        folder.write(name, text);
        let answer = folder.run(&format!("run {name}"));
        assert!(answer.status == Some(1) && answer.err.contains(words), "{}", answer.err);
    }
}

#[test]
fn the_commands_tell_one_story_of_two_fates() {
    let folder = Folder::new();
    let founders = "competition --set a12=1.5 --set a21=1.5 --set r2=1";
    let report = folder.json(&format!("check {founders} --json"));
    assert_eq!(report["headline"], "Who survives depends on the start");
    assert_eq!(
        [&report["populations"][0]["verdict"], &report["populations"][0]["grounds"]],
        ["depends_on_start", "computed"]
    );
    assert_eq!(folder.json("check competition --json")["populations"][0]["grounds"], "theorem");

    let outcomes = folder.json(&format!("outcomes {founders} --json"));
    let basins = folder.out(&format!("basins {founders} --x x=0..0.9 --y y=0.2..0.6 --size 3x2"));
    assert_eq!(common::cells(&basins, "present"), ["y", "x", "x", "y", "y", "x"]);
    for (number, present) in common::cells(&basins, "outcome").iter().zip(common::cells(&basins, "present")) {
        assert_eq!(outcomes["outcomes"][number.parse::<usize>().unwrap() - 1]["present"][0], present);
    }
    let map = folder.out("map competition --x a12=0.5..1.5 --y a21=0.5..1.5 --size 2x2 --verdict");
    assert_eq!(common::cells(&map, "verdict"), ["persists", "dies_out", "persists", "depends_on_start"]);
    assert_eq!(folder.json("equilibria lotka-volterra --json")["equilibria"][0]["neutral"], true);
}

#[test]
fn a_stock_that_is_taken_to_zero_is_an_answer_and_no_error() {
    let folder = Folder::new();
    assert!(folder.out("check gallery-quota --set H=30").contains("is taken to 0 at t = 5.144"));
    assert!(column(&folder.out("run gallery-quota --set H=30 --at 6"), "N")[0] < 0.0);
    assert_eq!(
        column(&folder.out("sweep gallery-quota --vary H=24..30 --points 2"), "N_max")
            .iter()
            .map(|level| level.round())
            .collect::<Vec<_>>(),
        [60.0, 0.0]
    );
}

#[test]
fn basins_and_outcomes_name_what_is_wrong() {
    let folder = Folder::new();
    folder.write("worse.model", "N' = (1 - t)*N\nN(0) = 1");
    for (line, words) in [
        ("basins competition --x x=0..1 --y x=0..1", "the same start"),
        ("basins competition --x z=0..1 --y x=0..1", "no variable `z`"),
        ("basins competition --x y=1..0 --y x=0..1", "reversed"),
        ("basins competition --x y=0..1 --y x=0..1 --size 1x5", "2 to 2048"),
        ("outcomes worse.model", "grows without limit"),
    ] {
        let answer = folder.run(line);
        assert!(answer.status == Some(1) && answer.err.contains(words), "{line}: {}", answer.err);
    }
}
