use super::scene::clip;
use super::*;
use crate::base::Rich;

#[test]
fn thinning_keeps_a_spike_and_breaks_at_a_gap() {
    let height = |i: i32| match i {
        31_337 => 3.0,
        70_000 => f64::NAN,
        _ => 50.0,
    };
    let lines =
        clip::visible((0..100_000).map(|i| [f64::from(i) / 1000.0, height(i)]), Rect::new([0.0; 2], [100.0; 2]));
    assert!(lines.len() == 2 && lines.concat().len() < 300 && lines[0].iter().any(|point| point[1] == 3.0));
    let dashes = dashes(&lines[1], Stroke::solid(Theme::LIGHT.ink, 1.0).dashed(5.0));
    assert!(dashes.len() == 4 && (dashes[1][0][0] - 78.0).abs() < 0.01, "{dashes:?}");
}

#[test]
fn ticks_are_round_and_distinct() {
    let labels = |range, log| {
        let ticks = Axis::new(Rich::default(), range, log).ticks(5.0);
        ticks.iter().map(|tick| tick.label.to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(labels([0.0, 1.0], false), "0 0.2 0.4 0.6 0.8 1");
    assert_eq!(labels([999_999.0, 1_000_001.0], false), "999999 999999.5 1000000 1000000.5 1000001");
    assert_eq!(labels([-100.0, 1.0], true), "10^−100 10^−80 10^−60 10^−40 10^−20 1");
    assert_eq!(labels([-0.4, 0.8], true), "0.5 1 2 5");
}

#[test]
fn only_a_curve_too_dense_to_follow_becomes_a_band() {
    let wave = |period: f64| {
        let points = (0..200_000)
            .map(|i| f64::from(i) / 1000.0)
            .map(|x| [x, 50.0 + 30.0 * (x / period * std::f64::consts::TAU).sin()]);
        clip::band(&clip::visible(points, Rect::new([0.0; 2], [200.0, 100.0]))[0])
    };
    assert_eq!(wave(6.0), None);
    assert!(
        wave(0.1).unwrap().iter().all(|column| (column.top - 20.0).abs() < 0.5 && (column.bottom - 80.0).abs() < 0.5)
    );
}

#[test]
fn a_product_that_is_broken_across_lines_gets_a_sign() {
    let glyphs = |rate: &str, room: f32| {
        let model = crate::testing::of_text(&format!("x' = {rate}\nx(0) = 1")).model;
        let (glyphs, [_, height]) = Typeset::new(&model.equations(false)[0]).unwrap().lay_out(room, 17.0);
        assert_eq!(height > 34.0, room < 200.0, "{rate}");
        glyphs.len()
    };
    let product = "sin(x + 1 + 2)*cos(x + 3 + 4)";
    assert_eq!(glyphs(product, 180.0), glyphs(product, 900.0) + 1);
    let sum = "sin(x + 1 + 2) + cos(x + 3 + 4)";
    assert_eq!(glyphs(sum, 180.0), glyphs(sum, 900.0));
}

#[test]
fn time_is_ticked_in_the_years_or_dates_of_a_table() {
    let ticks = |origin, is_dated, until| {
        let calendar = Some(chart::Calendar { origin, unit: 1.0, is_dated });
        let ticks = Axis { calendar, ..Axis::new(Rich::default(), [0.0, until], false) }.ticks(4.0);
        ticks.iter().map(|tick| format!("{}@{}", tick.label, tick.coordinate)).collect::<Vec<_>>().join(", ")
    };
    assert_eq!(ticks(1903.0, false, 20.0), "1905@2, 1910@7, 1915@12, 1920@17");

    let january_22_1978 = 2943.0;
    assert_eq!(ticks(january_22_1978, true, 3.0), "22 Jan@0, 23 Jan@1, 24 Jan@2, 25 Jan@3");
    assert_eq!(ticks(january_22_1978, true, 100.0), "Feb 1978@10, Mar 1978@38, Apr 1978@69, May 1978@99");
    assert_eq!(ticks(january_22_1978, true, 1100.0), "1979@344, 1980@709, 1981@1075");
    assert_eq!(ticks(january_22_1978, true, 1e12), "22 Jan 1978@0");
}

#[test]
fn equal_steps_along_a_ramp_are_equal_steps_of_lightness() {
    for theme in [&Theme::LIGHT, &Theme::DARK, &Theme::MONOCHROME] {
        for shade in 0..7 {
            let ramp = scene::Ramp::through(theme.series(shade), theme);
            let lightness = |share: f32| scene::ramp::oklab(ramp.at(share))[0];
            let whole_way = lightness(1.0) - lightness(0.0);
            assert!(whole_way.abs() > 0.65 && (whole_way > 0.0) == theme.is_dark);
            for share in (0..=20).map(|step| step as f32 / 20.0) {
                assert!((lightness(share) - lightness(0.0) - share * whole_way).abs() < 0.02, "{shade} at {share}");
            }
        }
    }
}
