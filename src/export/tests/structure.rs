//! The plots of generations, indexed names and space.

use super::*;

const RICKER: &str = "param r = 2.3 in 1..4\nN(t+1) = N*exp(r*(1 - N))\nN(0) = 0.1\nuntil 30";
/// Its growth factor is 1.5, its stable stages are 3 to 1, and its elasticities are 1/4, 1/4 and 1/2.
const TWO_STAGES: &str = "J(t+1) = 4.5*A\nA(t+1) = J/6 + A\nJ(0) = 1\nA(0) = 1\nuntil 10";
const HOSTS: &str = "H(t+1) = H*exp(0.5*(1 - H) - P)\nP(t+1) = 2*H*(1 - exp(-P))\nH(0) = 0.8\nP(0) = 0.2\nuntil 40";
/// It is exp(-t) sin(x).
const FADING_HUMP: &str = "space x in 0..pi\nboundary u = 0\nu' = laplacian(u)\nu(0) = sin(x)\nuntil 2";
const TWO_IN_SPACE: &str = "space x in 0..40\nvariable u \"prey\"\nvariable v \"predator\"\n\
    u' = laplacian(u) + u*(1 - u) - u*v\nv' = laplacian(v) + v*(u - 0.3)\nu(0) = 1\nv(0) = exp(-x^2)\nuntil 40";

/// Member i tends to i.
fn patches(count: usize) -> Scenario {
    of_text(&format!("index i = 1..{count}\nvariable N[i] \"prey\"\nN[i]' = i - N[i]\nN[i](0) = 1\nuntil 30"))
}

fn plot_at(scenario: &Scenario, kind: PlotKind, cursor: Option<f64>) -> Plot {
    let mut snapshot = Snapshot { cursor, ..Snapshot::new(scenario.clone()) };
    let simulation = snapshot.complete(&[kind], crate::analysis::Effort::Full, &|| true).unwrap();
    snapshot.subject(&simulation, Look::Light).plot(kind, &mut |_| ())
}

fn plot(scenario: &Scenario, kind: PlotKind) -> Plot {
    plot_at(scenario, kind, None)
}

fn words(scenario: &Scenario, kind: PlotKind) -> Vec<String> {
    text_boxes(&page(scenario, Some(kind)).graphics).into_iter().map(|(words, _)| words).collect()
}

#[track_caller]
fn assert_says(scenario: &Scenario, kind: PlotKind, wanted: &[&str]) {
    let words = words(scenario, kind);
    for wanted in wanted {
        assert!(words.iter().any(|own| own == wanted), "no `{wanted}` in {words:?}");
    }
}

fn dots(scenario: &Scenario, kind: PlotKind) -> usize {
    page(scenario, Some(kind))
        .graphics
        .iter()
        .filter(|graphic| matches!(graphic, Graphic::Dot { edge: None, .. }))
        .count()
}

#[test]
fn each_kind_of_model_starts_with_its_own_plots_and_is_offered_no_others() {
    use PlotKind::*;
    let plots = |scenario: Scenario| scenario.view.plots;
    assert_eq!(plots(of_text(RICKER)), [Time, Cobweb]);
    assert_eq!(plots(of_text(TWO_STAGES)), [Time, Stages]);
    assert_eq!(plots(of_text(HOSTS)), [Time, Phase]);
    assert_eq!(plots(patches(3)), [Time, Phase]);
    assert_eq!(plots(patches(100)), [Time, Heat]);
    assert_eq!(plots(of_text(FADING_HUMP)), [Heat, Profile]);
    for (text, lacking) in [(RICKER, "growth"), (HOSTS, "stages"), (FADING_HUMP, "growth"), (FADING_HUMP, "roots")] {
        assert!(PlotKind::named(lacking, &of_text(text).model).unwrap_err().message.contains("needs a model with"));
    }
    let Scenario { model, settings, .. } = open("lu2018-fig1", "");
    assert!(![Cobweb, Stages, Heat, Profile].iter().any(|kind| kind.has_content(&model, &settings)));
}

#[test]
fn every_plot_of_these_models_is_legible_on_every_paper() {
    let texts = [RICKER, TWO_STAGES, HOSTS, FADING_HUMP, TWO_IN_SPACE];
    for scenario in texts.map(of_text).into_iter().chain([patches(3), patches(40)]) {
        let mut snapshot = Snapshot::new(scenario.clone());
        let kinds =
            [PlotKind::Cobweb, PlotKind::Stages, PlotKind::Heat, PlotKind::Profile, PlotKind::LongRun, PlotKind::Roots];
        for kind in kinds.into_iter().filter(|kind| kind.has_content(&scenario.model, &scenario.settings)) {
            for (paper, name, _) in Paper::NAMED {
                let export =
                    Export { paper, plots: vec![PlotKind::Time, kind], has_verdict: false, ..Export::of(&scenario) };
                let name = format!("{kind:?} on a {name}, of {}", scenario.model.source.text);
                assert_legible(&export.still(&mut snapshot, &|| true).unwrap(), &name);
            }
        }
    }
}

#[test]
fn generations_are_points_at_whole_times_and_follow_no_arrows() {
    let ricker = of_text(RICKER);
    assert_eq!(dots(&ricker, PlotKind::Time), 31);
    let short = plot(&of_text(&RICKER.replace("until 30", "until 2")), PlotKind::Time);
    assert_eq!(short.x.ticks(10.0).iter().map(|tick| tick.coordinate).collect::<Vec<_>>(), [0.0, 1.0, 2.0]);
    let slow = of_text("N(t+1) = N + 0.002*N*(1 - N)\nN(0) = 0.1\nuntil 3000");
    assert_eq!(dots(&slow, PlotKind::Time), 0, "a smooth run of many generations is a line");

    let hosts = of_text(HOSTS);
    assert!(!plot(&hosts, PlotKind::Phase).marks.iter().any(|mark| matches!(mark, Mark::Arrow { .. })));
    assert_says(&hosts, PlotKind::Phase, &["ΔH = 0", "ΔP = 0"]);
}

#[test]
fn the_cobweb_steps_between_the_map_and_the_diagonal() {
    let next = |level: f64| level * (2.3 * (1.0 - level)).exp();
    let cobweb = plot(&of_text(RICKER), PlotKind::Cobweb);
    assert!(cobweb.curves.last().unwrap().points.iter().all(|[x, y]| (y - next(*x)).abs() < 1e-12));
    let stairs = cobweb.curves.iter().find(|curve| curve.points.len() == 61).unwrap();
    assert!(stairs.points.iter().step_by(2).all(|[x, y]| x == y));
    assert!(stairs.points.iter().skip(1).step_by(2).all(|[x, y]| (y - next(*x)).abs() < 1e-12));
    assert!(cobweb.x.range == cobweb.y.range && cobweb.y.range[1] > next(1.0 / 2.3));
}

#[test]
fn the_orbit_diagram_shows_the_doubling_the_chaos_and_the_window_of_three() {
    let ricker = of_text(RICKER);
    let page = page(&ricker, Some(PlotKind::LongRun));
    let bitmap = page.rasters[0].bitmap(2.0);
    let [width, height] = bitmap.size;
    let inked = |r: f64| -> Vec<bool> {
        let column = ((r - 1.0) / 3.0 * width as f64) as usize;
        (0..height).map(|row| bitmap.pixels[row * width + column].0[3] > 0).collect()
    };
    let branches = |r: f64| inked(r).chunk_by(|a, b| a == b).filter(|stretch| stretch[0]).count();
    assert_eq!([1.5, 2.3, 2.6, 3.13].map(branches), [1, 2, 4, 3]);
    assert!(inked(2.95).iter().filter(|is_inked| **is_inked).count() > height / 4);

    let diagram = plot(&ricker, PlotKind::LongRun);
    let exponents = &diagram.strips[0].plot.curves[0].points;
    let [r, exponent] = *exponents.iter().find(|[r, _]| *r >= 1.5).unwrap();
    assert!((exponent - (r - 1.0).ln()).abs() < 1e-2 && exponents.iter().any(|[_, exponent]| *exponent > 0.3));
}

#[test]
fn multipliers_stand_beside_a_round_circle() {
    let multipliers = plot(&of_text(RICKER), PlotKind::Roots);
    let is_the_flip = |mark: &Mark| matches!(mark, Mark::Equilibrium { at, stability: Stability::Unstable } if (at[0] + 1.3).abs() < 1e-6);
    assert!(multipliers.marks.iter().all(is_the_flip) && !multipliers.marks.is_empty());
    let drawing = multipliers.draw(Rect::new([0.0; 2], [700.0, 300.0]), &Theme::LIGHT, 13.0);
    let [centre, right, top] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|point| drawing.pixel(point).unwrap());
    assert!(((right[0] - centre[0]) - (centre[1] - top[1])).abs() < 0.01);
}

#[test]
fn the_stages_say_the_growth_factor_and_what_matters_most_and_own_up_to_a_tie() {
    let wanted = ["growth factor λ = 1.5: 50% more each step", "75%", "25%", "50%", "matters most: from A to A"];
    assert_says(&of_text(TWO_STAGES), PlotKind::Stages, &wanted);
    let tie = of_text(&TWO_STAGES.replace("J/6 + A", "J/6 + 0.1*A"));
    assert_says(&tie, PlotKind::Stages, &["2 entries matter most, and equally"]);
}

#[test]
fn many_members_have_one_label_a_total_and_a_heat_map() {
    for count in [7, 100, 1000] {
        let scenario = patches(count);
        let time = plot(&scenario, PlotKind::Time);
        assert!(time.curves.len() <= 32 && time.curves.iter().filter(|curve| !curve.label.is_empty()).count() == 1);
        let [_, total] = *time.strips[0].plot.curves[0].points.last().unwrap();
        assert!((total / (count * (count + 1) / 2) as f64 - 1.0).abs() < 1e-6);
        let Some(Shading::Heat(heat)) = plot(&scenario, PlotKind::Heat).shading else { panic!("no heat map") };
        assert!(
            heat.columns
                .last()
                .unwrap()
                .iter()
                .zip(&heat.up.places)
                .all(|(value, index)| (value / index - 1.0).abs() < 1e-6)
        );
    }
    assert_says(&patches(100), PlotKind::Time, &["prey N1 to N100, 20 drawn", "total"]);
    assert_says(&patches(3), PlotKind::Time, &["prey 1", "prey 2", "prey 3"]);
    let pairs = of_text("index i = 1..9\nN[i]' = -N[i]\nP[i]' = -P[i]\nN[i](0) = 1\nP[i](0) = 1");
    assert_eq!(pairs.view.phase.map(|series| pairs.model.series[series].name.as_str()), ["N[1]", "P[1]"]);
}

#[test]
fn the_profile_and_the_heat_map_show_the_solution_on_axes_that_keep_still() {
    let hump = of_text(FADING_HUMP);
    let [early, late] = [0.5, 1.5].map(|t| plot_at(&hump, PlotKind::Profile, Some(t)));
    assert_eq!(early.y.range, late.y.range);
    let points = &early.curves.last().unwrap().points;
    assert!(points.len() > 10 && points.iter().all(|[x, u]| (u - (-0.5f64).exp() * x.sin()).abs() < 5e-3));

    let Some(Shading::Heat(heat)) = plot(&hump, PlotKind::Heat).shading else { panic!("no heat map") };
    assert_eq!(heat.scale.range, [0.0, 1.0]);
    for (t, column) in heat.across.places.iter().zip(&heat.columns) {
        assert!(heat.up.places.iter().zip(column).all(|(x, u)| (u - (-t).exp() * x.sin()).abs() < 5e-3), "{t}");
    }
    let two = of_text(TWO_IN_SPACE);
    assert_says(&two, PlotKind::Heat, &["prey u", "predator v"]);
    assert_says(&two, PlotKind::Time, &["mean density over space"]);
    assert_eq!(plot(&two, PlotKind::Phase).curves.len(), 1, "the run, and no nullclines");
}

#[test]
fn a_grid_that_is_too_coarse_is_said() {
    let front = "space x in 0..200\nu' = laplacian(u) + u*(1 - u)\nu(0) = exp(-x^2)\nuntil 40";
    for kind in [PlotKind::Heat, PlotKind::Profile, PlotKind::Time] {
        assert_says(&of_text(&format!("{front}\ncells 20")), kind, &["⚠ 20 cells are too few for this run"]);
    }
    assert!(!words(&of_text(FADING_HUMP), PlotKind::Heat).iter().any(|words| words.contains("cells")));
}

#[test]
fn a_heat_map_is_in_every_format_and_small() {
    let folder = tempfile::tempdir().unwrap();
    let scenario = of_text(TWO_IN_SPACE);
    let mut snapshot = Snapshot::new(scenario.clone());
    let export =
        Export { has_verdict: false, animation: Animation { sweep: None, frames: 4 }, ..Export::of(&scenario) };
    for name in ["a.png", "a.svg", "a.pdf", "a.gif"] {
        let path = folder.path().join(name);
        assert_eq!(export.write(&mut snapshot, &path, &|_| true), Ok(None));
        assert!(std::fs::metadata(&path).unwrap().len() < 600_000, "{name}");
    }
    assert_eq!(Scenario::open_file(&folder.path().join("a.svg")).unwrap(), scenario);

    // At first the prey are dense everywhere, which is the deepest shade.
    let page = export.still(&mut snapshot, &|| true).unwrap();
    let picture = resvg::tiny_skia::Pixmap::load_png(folder.path().join("a.png")).unwrap();
    let frame = page.rasters[0].frame;
    let [x, y] =
        [frame.left + 5.0, frame.top + 5.0].map(|at| (at * picture.width() as f32 / page.sheet.units[0]) as u32);
    assert!(picture.pixel(x, y).unwrap().red() < 40);
}

#[test]
fn a_logarithmic_profile_holds_the_top_of_a_front_whose_tail_is_all_but_nothing() {
    let mut front = of_text("space x in 0..60\nu' = laplacian(u) + u*(1 - u)\nu(0) = exp(-x^2/6)\nuntil 5");
    front.view.log = true;
    let [low, high] = plot(&front, PlotKind::Profile).y.range;
    assert!((-9.0..-7.0).contains(&low) && (0.0..1.0).contains(&high), "{low} to {high}");
}

#[test]
fn shades_begin_above_0_for_a_faint_pattern_but_make_none_of_rounding() {
    let scale = |height: &str| {
        let ripple = of_text(&format!("space x in 0..pi\nu' = laplacian(u)\nu(0) = 1 - {height}*cos(x)^2\nuntil 1"));
        plot(&ripple, PlotKind::Heat).inner_axes()[0].range
    };
    assert_eq!(["0.9", "0.45", "1e-9"].map(scale), [[0.0, 1.0], [0.5, 1.0], [0.8, 1.0]]);
}
