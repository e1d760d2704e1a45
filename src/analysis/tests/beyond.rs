//! Growth when rare and equilibria, against closed forms.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::analysis::growth_when_rare::growth;
use crate::analysis::{Effort, Equilibrium, Tendency, equilibria};
use crate::scenario::Scenario;
use crate::testing::{assert_close, changed, of_text, open, setup};

fn rate(scenario: &Scenario) -> f64 {
    let found = growth(&setup(scenario), 0, Effort::Full).unwrap_or_else(|fault| panic!("{fault:?}"));
    assert!(found.is_settled, "{found:?}");
    found.rate
}

/// The root of a falling function, by bisection.
fn root_of(falling: impl Fn(f64) -> f64) -> f64 {
    (0..60).fold(0.0, |x, halvings| x + 16.0 * 0.5f64.powi(halvings) * falling(x).signum())
}

fn rests(scenario: &Scenario) -> Vec<Equilibrium> {
    equilibria(&setup(scenario), &|| true).unwrap()
}

#[test]
fn growth_with_a_delay_solves_its_characteristic_equation() {
    for (a, b, tau) in [(1.0, 0.4, 2.0), (0.1, 2.0, 9.0), (2.0, 0.1, 0.0), (0.5, 0.45, 40.0)] {
        let exact = root_of(|r| a * (-r * tau).exp() - b - r);
        assert_close(rate(&open("song-chen", &format!("a={a} b={b} tau={tau}"))), exact, 1e-4);
    }
    // The delay moves with the state, and is at its shortest when the population is rare.
    assert_close(rate(&open("aiello-freedman-wu", "")), root_of(|r| 1.5 * (-0.2 - r).exp() - r), 1e-4);
    let spread_out = of_text("x' = integral(x(s)*exp(-x(s)), s, t - 3, t) - x\nx(0) = 1");
    assert_close(
        rate(&spread_out),
        root_of(|r| if r == 0.0 { 2.0 } else { (1.0 - (-3.0 * r).exp()) / r - 1.0 - r }),
        1e-4,
    );
}

#[test]
fn derivatives_are_exact_where_a_small_population_would_lose_its_digits() {
    for (births, slope) in [
        ("1 - exp(-2*x)", 2.0),
        ("ln(1 + 3*x) + x^2", 3.0),
        ("sqrt(4 + x) - 2", 0.25),
        ("max(0, 2*x) + abs(x) + min(x, 1)", 4.0),
        ("tanh(x)*cos(x) + atan(x)/(2 + x) + 2^x - 1", 1.5 + 2f64.ln()),
    ] {
        let text = format!("x' = if(x > -1, {births}, 0) - x\nx(0) = 1\npopulation p: x");
        assert_close(rate(&of_text(&text)) + 1.0, slope, 1e-7);
    }
}

#[test]
fn growth_follows_residents_that_cycle_or_take_their_time() {
    // Over any cycle of these two, u has the mean 1.5.
    let cycling = "z' = z*(u - 1)\nu' = u*(1 - v)\nv' = v*(u - 1.5)\nz(0) = 1\nu(0) = 4\nv(0) = 1\npopulation p: z";
    assert_close(rate(&of_text(cycling)), 0.5, 2e-3);
    assert_close(rate(&open("beddington", "x(0)=1e-60")), 0.3, 1e-4);
    let steady = rate(&open("lu2018", "lambda=0.04 n=2"));
    assert_close(rate(&open("lu2018-worsening-habitat", "")), steady, 1e-4);
    assert_close(rate(&open("lu2018", "lambda=0.04+3*exp(-t/5000) n=2")), steady, 1e-4);
}

#[test]
fn a_rate_that_has_not_settled_says_so() {
    let slow = setup(&open("lu2018", "lambda=2+sin(t) n=1+sin(t/101.3)"));
    assert!(!growth(&slow, 0, Effort::Glance).is_ok_and(|growth| growth.is_settled));
    assert!(growth(&setup(&open("wang-feng", "")), 1, Effort::Full).unwrap_err().words().contains("supplied"));
    assert_eq!(growth(&setup(&open("wang-feng", "delta=1")), 0, Effort::Full).unwrap().rate, f64::NEG_INFINITY);
    assert_eq!(growth(&setup(&open("zhu2015", "tau=0")), 0, Effort::Glance).unwrap().grows(), Some(true));
}

#[test]
fn a_model_that_names_no_population_has_the_smallest_that_stay_at_zero() {
    let text = "x' = 1 - x*b\na' = b*x - a\nb' = a - b - b*z\nz' = z*(b - 1)\nw' = z - w\nx(0) = 1\na(0) = 1\nb(0) = 1\nz(0) = 1\nw(0) = 1";
    let sets: Vec<Vec<usize>> =
        of_text(text).model.populations.iter().map(|population| population.variables.clone()).collect();
    assert_eq!(sets, [vec![1, 2], vec![3]]);
}

#[test]
fn every_equilibrium_is_found_with_its_stability() {
    let found = |text: &str| {
        let mut all: Vec<_> = rests(&of_text(text))
            .iter()
            .map(|e| ((e.values[0] * 1e6).round() / 1e6, e.spectrum.tendency == Tendency::Stable))
            .collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        all
    };
    assert_eq!(found("x' = x*(x - 0.2)*(300 - x)\nx(0) = 1"), [(0.0, true), (0.2, false), (300.0, true)]);
    assert_eq!(found("x' = (1 - x)*(2 - x)*(3 - x)*(x + 1)\nx(0) = 1"), [(1.0, true), (2.0, false), (3.0, true)]);
    let competitors = "x' = x*(3 - x - 2*y)\ny' = y*(2 - x - y)\nx(0) = 1\ny(0) = 1";
    assert_eq!(found(competitors).iter().filter(|rest| rest.1).count(), 2);
    assert_eq!(found(competitors).len(), 4);
    for (id, words) in [("lu2018", "`lambda` varies"), ("wang-feng", "pulses")] {
        assert!(
            crate::words::no_equilibria_fault(equilibria(&setup(&open(id, "")), &|| true).unwrap_err())
                .message
                .contains(words)
        );
    }
}

#[test]
fn the_leading_root_matches_closed_forms() {
    let leading = |scenario: &Scenario| rests(scenario)[0].spectrum.roots[0];
    // λ = -exp(-λ tau) has its leading pair at -y cot(y)/tau ± iy/tau, where tau = y exp(-y cot y)/sin y.
    for y in [0.5, FRAC_PI_2, 2.5, 2.8] {
        let tau = y * (-y / y.tan()).exp() / y.sin();
        let root = leading(&of_text(&format!("x' = x*(1 - x(t - {tau}))\nx(0) = 1")));
        assert!((root.re + y / y.tan() / tau).abs() < 1e-9 && (root.im - y / tau).abs() < 1e-9, "{tau}: {root}");
    }
    // A uniform memory of length π²/2 is on the edge.
    let root = leading(&of_text("x' = x*(1 - integral(x(s), s, t - pi^2/2, t)/(pi^2/2))\nx(0) = 1"));
    assert!(root.re.abs() < 1e-7 && (root.im - 2.0 / PI).abs() < 1e-7, "{root}");
    // The juveniles, being an integral, add no root at -gamma.
    let (root, recruitment) = (leading(&open("aiello-freedman", "gamma=0.01")), 2.0 * (-0.015f64).exp());
    assert_close(root.re, root_of(|r| recruitment * (-1.5 * r).exp() - 2.0 * recruitment - r), 1e-9);
}

#[test]
fn a_delay_that_moves_shifts_the_roots_as_a_run_shows() {
    let scenario = open("aiello-freedman-wu", "tol=1e-12");
    let rest = rests(&scenario).remove(0);
    let gaps: Vec<f64> =
        crate::testing::rows(&scenario, &[50.0, 60.0]).unwrap().iter().map(|row| row[0] - rest.values[0]).collect();
    assert_close((gaps[1] / gaps[0]).ln() / 10.0, rest.spectrum.roots[0].re, 2e-3);
}

#[test]
fn seasons_and_switches_written_as_formulas_are_waited_out() {
    let model = |births: &str| format!("param P = 1\nN' = {births}*N - 0.5*N - N^2\nN(0) = 1\npopulation p: N");
    let rate = |scenario: &Scenario| growth(&setup(scenario), 0, Effort::Full).unwrap().rate;
    for period in [0.3, 20.0, 120.0, 365.0] {
        for (births, mean) in [
            ("if(mod(t, P) < 0.3*P, 3, 0)", 0.9),
            ("(1 + sign(sin(2*pi*t/P)))", 1.0),
            ("2*(t/P - floor(t/P))", 1.0),
            ("if(t < 9*P, 2, 0.1)", 0.1),
        ] {
            assert_close(rate(&changed(of_text(&model(births)), &format!("P={period}"))), mean - 0.5, 1e-5);
        }
    }
    assert_close(rate(&open("beddington", "d=if(mod(t,365)<100,0.1,0.9)")), 0.6 - (10.0 + 238.5) / 365.0, 1e-5);
}

#[test]
fn equilibria_are_found_at_any_scale() {
    for (capacity, threshold) in [(1e6, 2e5), (1e6, 10.0), (1e-6, 1e-7), (3e11, 1.0)] {
        let found = rests(&of_text(&format!("N' = N*(N/{threshold:e} - 1)*(1 - N/{capacity:e})\nN(0) = 1")));
        let mut values: Vec<f64> = found.iter().map(|rest| rest.values[0]).collect();
        values.sort_by(f64::total_cmp);
        assert_eq!(values.len(), 3);
        values.into_iter().zip([0.0, threshold, capacity]).for_each(|(got, wanted)| assert_close(got, wanted, 1e-9));
    }
    let epidemic =
        "S' = 200 - 5e-7*S*I - 2e-4*S\nI' = 5e-7*S*I - 0.1002*I\nR' = 0.1*I - 2e-4*R\nS(0) = 1e6\nI(0) = 1\nR(0) = 0";
    let endemic = &rests(&of_text(epidemic))[0];
    assert_close(endemic.values[1], (200.0 - 2e-4 * 200_400.0) / 0.1002, 1e-9);
    assert_eq!(endemic.spectrum.tendency, Tendency::Stable);
}

#[test]
fn long_kernels_and_long_delays_have_the_right_leading_root() {
    // λ(1 + λ)² + 2 = 0 has the roots ±i.
    for kernel in ["s*exp(-s)*x(t - s), s, 0, 100", "(t - s)*exp(-(t - s))*x(s), s, t - 2000, t"] {
        let rest = &rests(&of_text(&format!("x' = 2*x*(1 - integral({kernel}))\nx(0) = 0.5")))[0];
        assert!(
            (rest.values[0] - 1.0).abs() < 1e-8
                && rest.spectrum.roots[0].re.hypot(rest.spectrum.roots[0].im - 1.0) < 1e-5,
            "{rest:?}"
        );
    }
    for (births, lag) in [(0.001, 100.0), (0.01, 50.0)] {
        let leading = rests(&open("song-chen", &format!("a={births} b=2 tau={lag}")))[0].spectrum.roots[0];
        assert!(leading.im == 0.0 && (leading.re + 2.0 - births * (-leading.re * lag).exp()).abs() < 1e-9, "{leading}");
    }
}

#[test]
fn a_centre_is_neutral_and_prey_without_limit_give_no_rate() {
    let scenario = open("lotka-volterra", "");
    assert!(rests(&scenario)[0].spectrum.tendency == Tendency::Neutral);
    for effort in [Effort::Glance, Effort::Full] {
        assert!(growth(&setup(&scenario), 1, effort).is_err());
    }
}

#[test]
fn a_huge_period_or_delay_overflows_no_count() {
    let slow = changed(of_text("param r = 1\nx' = r*x*(1 - x)\nx(0) = 1"), "r.amplitude=0.5 r.period=1e308");
    assert!(growth(&setup(&slow), 0, Effort::Glance).unwrap_err().words().contains("too long to follow"));
    assert_eq!(rests(&of_text("x' = 1e12*(1 - x(t - 1e11))\nx(0) = 1")).len(), 1);
}

#[test]
fn a_sharp_season_of_deaths_as_long_as_the_delay_counts_as_its_mean() {
    // The mean of exp(-2k cos²) is exp(-k) I0(k), here by its series for large k.
    let mean = 5.0 * (1.0 + 1.0 / 1200.0 + 4.5 / 1200f64.powi(2)) / (300.0 * PI).sqrt();
    let [sharp, level] = ["5*exp(-300*cos(t)^2)".to_owned(), mean.to_string()]
        .map(|dj| rate(&open("lu2018-fig1", &format!("tau=pi dj={dj}"))));
    assert_close(sharp, level, 1e-4);
}

#[test]
fn a_narrow_kernel_counts_in_an_equilibrium() {
    for kernel in ["exp(-((t - s - 2.3)/0.001)^2)/sqrt(pi)", "(abs(t - s - 2.3) < 0.0005)"] {
        let text = format!("x' = 2000*integral(x(s)*{kernel}, s, t - 7, t) - x - x^2\nx(0) = 0.3");
        let all = rests(&of_text(&text));
        let [empty, full] =
            [0.0, 1.0].map(|x| all.iter().find(|rest| (rest.values[0] - x).abs() < 1e-6).expect(kernel));
        assert_close(empty.spectrum.roots[0].re, root_of(|r| 2.0 * (-2.3 * r).exp() - 1.0 - r), 1e-5);
        assert!(full.spectrum.roots[0].re < 0.0);
    }
}

#[test]
fn a_population_that_is_taken_out_is_still_counted_in_a_total() {
    let sis = "param beta = 0.003\nS' = -beta*S*I + I\nI' = beta*S*I - I\nS(0) = 700\nI(0) = 300\npopulation infection: I born by beta";
    let invasion = of_text(sis).simulation().unwrap().invasion(0).unwrap().clone();
    assert_close(invasion.growth.unwrap().rate, 2.0, 1e-9);
    assert_close(invasion.reproduction_number.unwrap(), 3.0, 1e-6);
    // The total counts those who will recover later, and so takes the root at 0 away.
    let fixed_time = "new = 0.3*I*(1 - I)\nI' = new - new(t - 10)\nhistory I = 0\nI(0) = 0.001";
    assert_close(
        rate(&of_text(fixed_time)),
        root_of(|r| if r == 0.0 { 1.0 } else { 0.3 * (1.0 - (-10.0 * r).exp()) - r }),
        1e-6,
    );
}

#[test]
fn equilibria_keep_the_totals_of_the_start() {
    let sirs = "S' = -0.5*S*I + 0.02*R\nI' = 0.5*S*I - 0.2*I\nR' = 0.2*I - 0.02*R\nS(0) = 1.99\nI(0) = 0.01\nR(0) = 0";
    let found = rests(&of_text(sirs));
    assert_eq!(
        found.iter().map(|rest| rest.spectrum.tendency).collect::<Vec<_>>(),
        [Tendency::Stable, Tendency::Unstable]
    );
    assert_close(found[0].values[1], 1.6 / 11.0, 1e-9);
    assert_close(found[1].values[0], 2.0, 1e-9);
}

#[test]
fn equilibria_serve_sixty_variables() {
    // Each stage passes half of what it gets on to the next, and the last one breeds.
    let mut text = "x0' = 2^61*x59/(1 + x0) - 2*x0\nx0(0) = 1".to_owned();
    for stage in 1..60 {
        text += &format!("\nx{stage}' = x{} - 2*x{stage}\nx{stage}(0) = 0", stage - 1);
    }
    let found = rests(&of_text(&text));
    assert_eq!(
        found.iter().map(|rest| rest.spectrum.tendency).collect::<Vec<_>>(),
        [Tendency::Stable, Tendency::Unstable]
    );
    assert_close(found[0].values[59], 0.5f64.powi(59), 1e-8);
}

#[test]
fn growth_on_a_deep_cycle_is_averaged_over_whole_turns() {
    let lodger = "z' = 0.05*x*z - 0.1*z - z^2\nx' = x*(1 - x/40) - x*y/(1 + x)\ny' = 0.6*x*y/(1 + x) - 0.3*y\nx(0) = 20\ny(0) = 1\nz(0) = 0.1";
    // From SciPy's DOP853 in the logarithms.
    assert_close(rate(&of_text(lodger)), 0.859_304_164, 1e-4);
}

#[test]
fn a_rate_that_has_no_slope_at_zero_blames_no_one() {
    let two_sexes =
        "B = 2*M*F/(M + F)\nM' = B - 0.5*M - M^2\nF' = B - 0.5*F - F^2\nM(0) = 5\nF(0) = 5\npopulation p: M, F";
    assert_close(rate(&of_text(two_sexes)), 0.5, 1e-6);
    let gompertz = growth(&setup(&of_text("N' = N*ln(100/N)\nN(0) = 5")), 0, Effort::Full);
    assert_eq!(gompertz.unwrap_err().words(), "the rarer it is, the faster it grows");
    let sterile_males = "N' = N*(2*N/(N + S) - 1.1)\nS' = 3 - S\nN(0) = 5\nS(0) = 0";
    assert_close(rate(&of_text(sterile_males)), -1.1, 1e-9);
}
