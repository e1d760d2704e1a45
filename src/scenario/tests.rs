use std::fs;

use super::format::{read_scenario, write_scenario};
use super::*;
use crate::base::write_whole;
use crate::testing::{mangled, open, source};

const SAMPLE: &str = include_str!("../../tests/formats/version-1.ron");
const SAMPLE_2: &str = include_str!("../../tests/formats/version-2.ron");
const SAMPLE_3: &str = include_str!("../../tests/formats/version-3.ron");

#[test]
fn every_preset_comes_back_from_its_saved_text() {
    for preset in presets() {
        let scenario = preset.load().unwrap_or_else(|fault| panic!("{fault}"));
        assert_eq!(read_scenario(&source(&write_scenario(&scenario).unwrap())).unwrap(), scenario, "{}", preset.id);
    }
}

#[test]
fn any_title_stays_text() {
    for title in ["\\tau \"# r#\"x\"#", "tab\tand\nline", "a\r\nb", "\u{0}😀", ""] {
        let (folder, scenario) = (tempfile::tempdir().unwrap(), Scenario { title: title.into(), ..open("lu2018", "") });
        scenario.save(&folder.path().join("a.ron")).unwrap();
        assert_eq!(Scenario::open_file(&folder.path().join("a.ron")).unwrap().title, title);
    }
}

#[test]
fn a_slip_in_a_file_is_pointed_at() {
    for (right, wrong, place, words) in [
        ("\"lambda\"", "\"lamda\"", "lamda", "`lambda`"),
        ("amplitude: 1.0", "amplitud: 1.0", "amplitud", "`amplitude`"),
        ("\"seasons\"", "\"season\"", "shape", "`seasons`"),
        ("share: 0.4", "share: 40", "40", "between 0 and 1"),
        (", duration: 10.0", "", "shape", "`duration`"),
        ("\"d\": 0.25", "\"d\": NaN", "NaN", "finite"),
        ("\"d\": 0.25", "\"d\": 0.25, \"d\": 1", "d", "twice"),
        ("exp(t/tau)", "exp(t/tao)", "tao", "`tau`"),
        ("until: 30.0", "untill: 30.0", "untill", "until"),
        ("until: 30.0", "until: -3", "-3", "horizon"),
        ("\"yj\")", "\"z\")", "phase", "`z`"),
        ("\"lu2018\"", "\"lu2019\"", "model", "`lu2018`"),
    ] {
        let fault =
            read_scenario(&source(&SAMPLE.replace(right, wrong))).err().unwrap_or_else(|| panic!("{wrong} was taken"));
        assert!(
            fault.quote().is_some_and(|(_, line)| line[1] == place) && fault.to_string().contains(words),
            "{fault}"
        );
    }
}

#[test]
fn a_mangled_file_is_read_or_refused_but_never_panics() {
    let mut random = fastrand::Rng::with_seed(9);
    let refused = (0..1500)
        .filter_map(|turn| read_scenario(&source(&mangled([SAMPLE, SAMPLE_2, SAMPLE_3][turn % 3], &mut random))).err())
        .map(|fault| fault.to_string());
    assert!(refused.count() > 1000);
}

#[test]
fn any_usual_encoding_and_line_end_reads_the_same() {
    let (folder, text) = (tempfile::tempdir().unwrap(), SAMPLE.replace('τ', "é"));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for bytes in [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        text.replace("    ", "\u{a0} ").into_bytes(),
        encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
    ] {
        fs::write(folder.path().join("A.RON"), bytes).unwrap();
        assert_eq!(Scenario::open_file(&folder.path().join("A.RON")).unwrap(), read_scenario(&source(&text)).unwrap());
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.ron");
    fs::write(&path, "old").unwrap();
    let fault = write_whole(&path, |file| {
        file.write_all(&[b'x'; 100_000])?;
        Err(std::io::Error::from(std::io::ErrorKind::StorageFull).into())
    });
    assert!(fault.unwrap_err().message.contains("kept.ron: no storage space"));
    assert_eq!((fs::read_to_string(&path).unwrap().as_str(), fs::read_dir(folder.path()).unwrap().count()), ("old", 1));
}

#[test]
fn prey_predators_and_young_keep_their_colours_whatever_their_order() {
    for id in crate::model::builtin_ids() {
        let Scenario { model, view, .. } = open(id, "");
        for (series, shade) in model.series.iter().zip(&view.shades) {
            let wanted = match series.label.as_str() {
                "prey" | "pest" => 0,
                "predator" | "predators" | "adults" | "adult enemies" => 1,
                "juveniles" | "young enemies" => 2,
                _ => continue,
            };
            assert_eq!(*shade, wanted, "{id}: {}", series.name);
        }
    }
    let shades = |names: &[&str]| {
        let lines: Vec<String> = names.iter().map(|name| format!("{name}' = 1\n{name}(0) = 1")).collect();
        crate::testing::of_text(&lines.join("\n")).view.shades
    };
    assert_eq!(shades(&["lynx", "hares"]), [1, 0]);
    assert_eq!(shades(&["fox", "lynx", "x"]), [1, 3, 0]);
    assert_eq!(shades(&["a", "b", "shared"]), [0, 1, 2]);
}

#[test]
fn no_two_sliders_of_a_built_in_model_have_the_same_label() {
    for id in crate::model::builtin_ids() {
        let model = open(id, "").model;
        // The members of an indexed name may share one.
        let mut names = std::collections::HashMap::new();
        for parameter in &model.parameters {
            let name = parameter.name.split('[').next();
            assert_eq!(*names.entry(&parameter.label).or_insert(name), name, "{id}");
        }
    }
}

#[test]
fn a_search_knows_the_usual_terms() {
    let ids = |query: &str| search_presets(query).iter().map(|preset| preset.id).collect::<Vec<_>>();
    for (query, first, another) in [
        ("Holling", "gallery-holling", "gallery-rosenzweig-macarthur"),
        ("functional response", "gallery-holling", "lu2018-fig1"),
        ("logistic", "gallery-logistic", "gallery-harvest"),
        ("Holling's type III", "gallery-holling", "gallery-budworm"),
        ("wang-feng-small-outbreak", "wang-feng-small-outbreak", "wang-feng-two-fates"),
        ("SIR", "gallery-epidemic", "gallery-endemic"),
        ("Lotka–Volterra", "gallery-lotka-volterra", "gallery-competition"),
        ("critical patch size", "gallery-reserve", "book-diffusion-delay"),
        ("pesticides", "wang-feng-eradicated", "wang-feng-persists"),
    ] {
        let found = ids(query);
        assert!(found[0] == first && found.contains(&another), "{query}: {found:?}");
    }
    assert!(ids("logistic pesticide zebra").is_empty());
}

#[test]
fn a_slip_in_the_view_is_refused_with_its_cause() {
    for (right, wrong, words) in [
        ("\"map\"]", "\"time\"]", "`time` is given twice"),
        ("[\"growth\", \"time\", \"map\"]", "[]", "1 to 4 plots"),
        ("\"map\"]", "\"delay\"]", "needs a model with a delay"),
        ("log: false,\n", "third: \"map\",\n", "not both"),
        ("[\"regrowth\"]", "[\"H\"]", "no variable `H`"),
        ("\"across\"", "\"x\"", "\"across\" or \"up\""),
        ("(0.0, 40.0)", "(-5.0, 40.0)", "before t = 0"),
        ("(-1.0, 3.0)", "(3.0, 3.0)", "must end above"),
        ("(-1.0, 3.0)", "(NaN, 3.0)", "between -1e299 and 1e299"),
        ("plot: \"growth\"", "plot: \"map\"", "range of its slider"),
        ("(0.01, 10.0)", "(0.0, 10.0)", "must begin above 0"),
        ("\"x(0)\"", "\"a\"", "`a` is given twice"),
    ] {
        let fault = read_scenario(&source(&SAMPLE_2.replace(right, wrong)))
            .err()
            .unwrap_or_else(|| panic!("{wrong} was taken"));
        assert!(fault.quote().is_some() && fault.message.contains(words), "{fault}");
    }
}

#[test]
fn a_file_of_format_1_keeps_the_plots_that_it_had() {
    use PlotKind::*;
    for (model, view, plots) in [
        ("lu2018", "", &[Time, Phase, Coefficients][..]),
        ("lu2018", "third: \"map\"", &[Time, Phase, Map]),
        ("song-chen", "third: \"delay\"", &[Time, Delay, Coefficients]),
        ("harvest", "third: \"long-run\"", &[Time, Phase, LongRun]),
        ("allee", "", &[Time, LongRun]),
    ] {
        let scenario = read_scenario(&source(&format!("(format: 1, model: \"{model}\", view: ({view}))"))).unwrap();
        assert_eq!(scenario.view.plots, plots);
    }
}

#[test]
fn the_cells_are_kept_for_the_scenario_its_steps_and_its_pins() {
    let mut scenario = read_scenario(&source(SAMPLE_3)).unwrap();
    assert_eq!(write_scenario(&scenario).unwrap(), SAMPLE_3);
    let [finer, harder] = [0, 1].map(|step| scenario.lesson.steps[step].settings.clone());
    let cells = [&scenario.settings, &finer, &harder, &scenario.view.companions.pins[0]].map(|settings| settings.cells);
    assert_eq!(cells, [Some(48), Some(96), None, Some(16)]);
    assert_eq!(changes_between(&scenario.model, &scenario.settings, &finer)[0].unstyled(), "cells\u{a0}→\u{a0}96");

    // The model asks for 32, which must not come back.
    scenario.settings.cells = None;
    assert_eq!(read_scenario(&source(&write_scenario(&scenario).unwrap())).unwrap(), scenario);
    assert!(!write_scenario(&open("lu2018", "")).unwrap().contains("cells"));
}

#[test]
fn a_slip_in_the_cells_or_in_a_member_is_pointed_at() {
    for (sample, right, wrong, place, words) in [
        (SAMPLE_3, "cells: 48", "cells: 48.5", "48.5", "whole number from 8 to 50000"),
        (SAMPLE_3, "cells: 96", "cells: 3", "3", "whole number from 8"),
        (SAMPLE_3, "\"automatic\"", "\"auto\"", "auto", "\"automatic\""),
        (SAMPLE_3, "\"a[2,2]\"", "\"a[2,3]\"", "a[2,3]", "no parameter"),
        (SAMPLE_2, "until: 30.0", "cells: 30", "30", "no space"),
    ] {
        let fault = read_scenario(&source(&sample.replace(right, wrong))).unwrap_err();
        assert!(fault.quote().is_some_and(|(_, line)| line[1] == place), "{fault}");
        assert!(fault.to_string().contains(words), "{fault}");
    }
}

#[test]
fn ten_thousand_members_come_back_from_their_saved_text() {
    let text = "index i, j = 1..100\nparam a[i, j] = 1/(i + j)\nN[i]' = N[i]*(1 - sum(a[i, j]*N[j], j))\nN[i](0) = 1/i";
    let scenario = crate::testing::changed(crate::testing::of_text(text), "a[99,7]=2+sin(t) N[100](0)=exp(t)");
    assert!(read_scenario(&source(&write_scenario(&scenario).unwrap())).unwrap() == scenario);
}
