mod papers;
mod round_trip;
mod structures;

use crate::base::{Fault, Source, Span};
use crate::model::{Model, Translated};
use crate::scenario::Scenario;
use crate::testing::{mangled, source};

fn translated(latex: &str) -> Result<Model, Fault> {
    Model::of_latex(&Source::new("m.tex", latex))
}

fn scenario_of(latex: &str) -> Scenario {
    Scenario::of_model(translated(latex).unwrap_or_else(|fault| panic!("{latex}\n{fault}")), None)
}

/// The lines of the translation, but for the warnings and what is 1 by default.
fn equations(latex: &str) -> String {
    let model = scenario_of(latex).model;
    let is_default = |line: &str| {
        (line.starts_with("param") || line.starts_with("constant") || line.contains("(0)")) && line.ends_with(" = 1")
    };
    let lines =
        model.source.text.lines().filter(|line| !line.is_empty() && !line.starts_with("warning") && !is_default(line));
    lines.collect::<Vec<_>>().join("; ")
}

const FORMS: [(&str, &str); 48] = [
    (r"\frac{\mathrm{d}N}{\mathrm{d}t} = rN\left(1 - \frac{N}{K}\right)", "N' = r*N*(1 - N/K)"),
    (r"\[ \dfrac{d}{dt} x(t) = -x^2(t) \tag{2} \]", "x' = -x^2"),
    (r"$dx/dt = x(1-x)^2$", "x' = x*(1 - x)^2"),
    (r"x^{\prime}(t) = \frac12 x \cdot 3 - 2 \times 10^{-3}.", "x' = 1/2*x*3 - 2*10^(-3)"),
    (r"\frac{1}{N}\frac{dN}{dt} = r - N", "N' = N*(r - N)"),
    (r"\varepsilon \dot{v} = v - v^3", "v' = (v - v^3)/epsilon"),
    (r"\dot x = \phi - \varphi x", "x' = phi - varphi*x"),
    (r"\frac{du}{d\tau} = u(\tau - 1)", "u' = u(t - 1)"),
    (
        r"\dot{x_1} = a_{1,2} x^*_1 - \bar{x} \tau_{\max} \mu_{\text{h}} x_1^2",
        "x_1' = a_1_2*x_1_star - x_bar*tau_max*mu_h*x_1^2",
    ),
    (r"\dot{x} = αx − βx²", "x' = alpha*x - beta*x^2"),
    (r"\dot{x} = e x - e^{-x} + \mathrm{e}^x + \exp\{-x\} + exp(x)", "x' = e*x - exp(-x) + exp(x) + exp(-x) + exp(x)"),
    (
        r"\dot{x} = \sin 2\pi t + \cos^2(t) \ln x - \sqrt{x} - \sqrt[3]{x}",
        "x' = sin(2*pi*t) + cos(t)^2*ln(x) - sqrt(x) - x^(1/3)",
    ),
    (
        r"\dot{x} = \max\{0, 1 - x\} - |x - 2| - \left\lfloor t \right\rfloor",
        "x' = max(0, 1 - x) - abs(x - 2) - floor(t)",
    ),
    (r"\dot{x} = r(1 + a\sin\omega t)x", "x' = r*(1 + a*sin(omega*t))*x"),
    (r"\dot{x} = \cos(\omega(t - 1))", "x' = cos(omega*(t - 1))"),
    (r"\dot{x} = \underbrace{rx}_{\text{births}} - \text{death}\,x \quad \text{(prey)}", "x' = r*x - death*x"),
    (
        r"\dot{x} = -\int_{t-\tau}^t e^{-d(t-s)} x(s)\,ds - dx",
        "x' = -integral(exp(-d*(t - s))*x(s), s, t - tau, t) - d*x",
    ),
    (r"\dot{x} = -s\int_{-1}^0 x(t+s) \mathrm{d}s", "x' = -s*integral(x(t + s_), s_, -1, 0)"),
    (r"\dot{x} = -\int_0^t x(t) dt", "x' = -integral(x(t_), t_, 0, t)"),
    (r"\dot{x} = e^{-\int_{t-1}^{t} d\, ds}", "x' = exp(-(d*(t - (t - 1))))"),
    (r"\dot{x} = \begin{cases} -x, & x > 1 \\ 2 & \text{otherwise} \end{cases}", "x' = if(x > 1, -x, 2)"),
    (
        r"\dot{x} = \left\{\begin{array}{ll} 1 & \text{if } 1 < t \le 2, \\ 0 & \text{else.} \end{array}\right.",
        "x' = if(1 < t and t <= 2, 1, 0)",
    ),
    (r"\begin{cases} \dot{x} = x, & x < h \\ \dot{x} = -x, & x \ge h \end{cases}", "x' = if(x < h, x, -x)"),
    (
        r"\begin{align*} \dot{x} &= x \left[ 1 - y \right. \\ &\quad \left. - x \right] \nonumber \\ &+ 1 \\[2pt] \dot{y} &= -y \label{b} \end{align*}",
        "x' = x*(1 - y - x) + 1; y' = -y",
    ),
    (r"\begin{eqnarray} \dot{x} & = & y, \\ \dot{y} & = & -x. \end{eqnarray}", "x' = y; y' = -x"),
    (
        r"\left\{ {\begin{array}{*{20}{l}} {{{\dot x}_1} = {{x}_{2}}}\\ {{{\dot x}_2} = - {x_1}} \end{array}} \right.",
        "x_1' = x_2; x_2' = -x_1",
    ),
    (r"\dot{x} = y, \quad \dot{y} = -x \qquad (1.1)", "x' = y; y' = -x"),
    ("\\dot{x} = y\n\\dot{y} = -x\n  - y", "x' = y; y' = -x - y"),
    ("$$\n\\dot{x} = r x % growth\n (1 - x)\n$$", "x' = r*x*(1 - x)"),
    (r"\dot{x} = rx, \quad r = 0.5, \; x(0) = x_0 > 0", "param r = 0.5; x' = r*x; x(0) = x_0"),
    (
        r"\dot{S} = -SI \\ \dot{I} = SI \\ I(0) = 0.01, S(0) = 1 - I(0)",
        "S' = -S*I; I' = S*I; S(0) = 1 - I(0); I(0) = 0.01",
    ),
    (r"\dot{x} = -x(t-1) \\ x(\theta) = 2 + \theta, \quad \theta \in [-1, 0]", "x' = -x(t - 1); history x = 2 + t"),
    (
        r"\dot{x} = b(t) - p(x) N \\ p(x) = \frac{x}{1 + hx} \\ N = 2x \\ b(t) = 2 + \sin t",
        "param b = 2 + sin(t); p(x) = x/(1 + h*x); N = 2*x; x' = b - p(x)*N",
    ),
    (r"\dot{x} = x, t \ne nT \\ \Delta x = -px, t = nT, n \in \mathbb{N}", "x' = x; every T: x += -p*x"),
    (r"\dot{x} = nx \\ x(nT^+) = (1-p)x(nT)", "x' = n*x; every T: x = (1 - p)*x"),
    (r"\dot{x} = x \\ \Delta x|_{t = (k + l)T} = -x(t^-)/2", "x' = x; every T from l*T: x += -x/2"),
    (r"\dot{x} = x \\ \Delta x = 1, \; t = 2n + 1, \; n = 1, 2, \dots", "x' = x; every 2 from 3: x += 1"),
    (r"\dot{x} = x \\ \Delta x = 1, \; t = nT \quad (n = 0, 1, \ldots, 4)", "x' = x; every T from 0 to 4*T: x += 1"),
    (r"\dot{x} = x \\ \Delta x = 1, \; t = 1, 2, 5", "x' = x; at 1, 2, 5: x += 1"),
    (r"\dot{x} = x \\ x(t) = x(t^-) + 1, \; t = T", "x' = x; at T: x = x + 1"),
    (r"\dot{x} = x, x < h \\ \Delta x = -px, x = h", "x' = x; when x >= h: x += -p*x"),
    (r"\dot{x} = -x, x > h \\ x^+ = 2, x = h", "x' = -x; when x <= h: x = 2"),
    (
        r"\begin{cases} x' = y \\ y' = x \\ \Delta x = y, \\ \Delta y = x, & t = nT \end{cases}",
        "x' = y; y' = x; every T: x += y, y += x",
    ),
    (
        r"\begin{cases} x' = y \\ y' = x \\ \Delta x = 1 \\ t = nT \\ \Delta x = 2 \\ t = nT + l \end{cases}",
        "x' = y; y' = x; every T: x += 1; every T from l: x += 2",
    ),
    (
        r"\left.\begin{array}{l} x' = 1 \end{array}\right\} t \ne nT \\ \left.\begin{array}{l} \Delta x = 2 \end{array}\right\} t = nT",
        "x' = 1; every T: x += 2",
    ),
    (r"\newcommand{\D}[1]{\frac{d#1}{dt}} \def\death{\mu} \D{x} = -\death x", "x' = -mu*x"),
    (r"The prey obeys $\dot{x} = rx$, where $x$ is its density.", "x' = r*x"),
    (
        "\\documentclass{article}\n\\begin{document}\nIt costs \\$5. % $\n\\begin{equation}\\dot{x} = rx\\end{equation}\n\
         where $r = 0.5$ and $x(0) = 2$.\n\\end{document}",
        "param r = 0.5; x' = r*x; x(0) = 2",
    ),
];

#[test]
fn each_form_is_translated_to_its_plain_text() {
    let wrong = |(latex, text): &(&str, &str)| match translated(latex) {
        Ok(_) if equations(latex) == *text => None,
        Ok(_) => Some(format!("{latex}\n  is {}", equations(latex))),
        Err(fault) => Some(format!("{latex}\n{fault}")),
    };
    let wrong: Vec<String> = FORMS.iter().chain(structures::FORMS).filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_example_in_the_manual_is_translated_as_it_says() {
    let block =
        |kind: &str| include_str!("../../../../docs/latex.md").split("```").find_map(|block| block.strip_prefix(kind));
    assert_eq!(translated(block("latex\n").unwrap()).unwrap().source.text, block("model\n").unwrap());
}

#[test]
fn what_cannot_be_translated_is_named_with_its_place() {
    for (latex, place, words) in [
        (r"\frac{dx}{dt} \leq rx", r"\leq", "no equation"),
        (r"\dot{x} = \foo x", r"\foo", "cannot be translated"),
        (r"\ddot{x} = -x", r"\ddot{x}", "first derivatives"),
        (r"\dot{x} = \dot{x}(t - 1)", r"\dot{x}", "on the left"),
        (r"\dot{x} = \int_0^\infty x(t-s) ds", r"\infty", "finite limits"),
        (r"\dot{x} = \int_0^t K(t-s) x(s) ds", "K(t-s)", "two ways"),
        (r"\dot{x} = \int_0^t x\, ds", "x", "two ways"),
        (r"\dot{x} = a/bx", "/bx", "two ways"),
        (r"\dot{x} = \sin t\, x", r"\sin t\, x", "two ways"),
        (r"\dot{x} = 2e-3x", "2", "two ways"),
        (r"\dot{x} = x(1 - x) (3)", "(3)", "two ways"),
        (r"\dot{x} = x(-\tau + t)", r"x(-\tau + t)", "two ways"),
        (r"\dot{x} = f(x, t)", "f(x, t)", "not defined"),
        (r"\dot{x} = rx, r = 0,5", "r = 0,5", "decimals"),
        (r"\dot{x} = x, nT < t \le nT + l \\ \dot{x} = -x, t > nT + l", "n", "repeats with `n`"),
        (r"\dot{x} = x \\ \Delta x = 1, t = t_k", "t_k", "not given"),
        (r"\dot{x} = x \\ \Delta x = 1", r"\Delta x", "when this jump comes"),
        (r"\dot{x} = x \\ \dot{x} = -x", r"\dot{x}", "second rate"),
        (r"\dot{x} = x \\ (1 - x)", "(1 - x)", "no equation"),
        ("\\dot{x} = rx\nwhere r is growth", "where r is growth", "no equation"),
        (r"\dot{x} = (1 - x", "(", "no partner"),
        (r"\dot{x} = \frac{x}{K", "{", "never closed"),
        (r"\begin{cases} \dot{x} = x", r"\begin{cases}", "never closed"),
        (r"a = b", "", "no rate"),
    ] {
        let fault = translated(latex).err().unwrap_or_else(|| panic!("{latex} was taken"));
        assert!(fault.quote().unwrap().1[1] == place && fault.to_string().contains(words), "{fault}");
    }
}

#[test]
fn what_is_left_out_or_read_in_one_of_two_ways_is_said() {
    for (latex, words) in [
        (r"\dot{x} = p(x)", "`p(x)` is not defined, so it is read as p*x"),
        (r"\dot{x} = \cos(w(t - 1))", "w*(t - 1)"),
        (r"\dot{x} = \pi - x", "3.14159"),
        (r"\dot{x} = x, x(0) = \phi(0) > 0", r"`x(0) = \phi(0) > 0` (line 1)"),
        ("$$\\dot{x} = x$$\n$$x(0) > 0$$", "`x(0) > 0` (line 2)"),
        (r"\dot{x} = x, \quad t > 5", "`t > 5` (line 1)"),
        (r"$$\dot{x} = rx$$ with $r = a + b$", "`r = a + b` (line 1)"),
    ] {
        let warnings = scenario_of(latex).model.warnings.join("\n");
        assert!(warnings.contains(words), "{latex}: {warnings}");
    }
    assert!(
        scenario_of(r"\dot{x} = x, t \ne nT, t > 0 \\ \Delta x = 1, t = nT, n = 1, 2, \dots \quad (3)")
            .model
            .warnings
            .is_empty()
    );
}

#[test]
fn latex_in_a_model_joins_it_or_else_stands_alone() {
    let paste = |before: &str, latex: &str| {
        let part = Span::new(before.len(), before.len() + latex.len());
        Model::translate_part(&source(&format!("{before}{latex}")), part).unwrap()
    };
    let host = "param r = 3\nx' = r*x\nx(0) = 2\n";
    let Translated::InPlace(joined) = paste(host, r"\dot{y} = r x(t - 1) - dy") else { panic!() };
    assert_eq!(joined, format!("{host}param d = 1\n\ny' = r*x(t - 1) - d*y\n\ny(0) = 1\n"));
    let Translated::InPlace(pulsed) = paste(host, r"\Delta x = -x/2, t = 2n") else { panic!() };
    assert_eq!(pulsed, format!("{host}every 2: x += -x/2\n"));
    let Translated::Alone(alone) = paste(host, r"\dot{x} = -x") else { panic!() };
    assert_eq!(alone, "x' = -x\n\nx(0) = 1\n");

    let typed = format!("{host}\\dot{{y}} = -y\n");
    let fixed = Model::parse(source(&typed)).unwrap_err().fixes[0].applied_to(&typed);
    assert_eq!(fixed, format!("{host}y' = -y\n\ny(0) = 1\n"));
}

#[test]
fn depth_and_length_are_refused_before_they_do_harm() {
    let doubling =
        r"\def\a{x}\def\b{\a\a\a\a\a\a\a\a}\def\c{\b\b\b\b\b\b\b\b}\def\f{\c\c\c\c\c\c\c\c}\def\g{\f\f\f\f\f\f\f\f}";
    for formula in [
        "{".repeat(100_000),
        "(".repeat(100_000),
        r"\frac".repeat(100_000),
        "x^".repeat(100_000),
        r"\sin".repeat(20_000),
        r"\int_0^1".repeat(5000) + "x" + &" ds".repeat(5000),
        "x+".repeat(40_000),
        r"\def\a{\a}\a".to_owned(),
        doubling.to_owned() + &r"\g".repeat(1000),
    ] {
        assert!(translated(&format!(r"\dot{{x}} = {formula}")).is_err());
    }
}

#[test]
fn mangled_latex_is_translated_or_refused_but_never_panics() {
    const PIECES: [&str; 30] = [
        r"\sum",
        r"\sum_j",
        r"\partial ",
        r"\nabla ",
        "_{i+1}",
        "(x,t)",
        r"\\",
        "&",
        "}",
        "{",
        "_",
        "^",
        "|",
        r"\left(",
        r"\right)",
        r"\}",
        r"\{",
        "$",
        r"\frac",
        r"\int",
        r"\Delta ",
        r"\quad",
        ",",
        "=",
        r"\text{ and }",
        r"\begin{cases}",
        r"\end{cases}",
        "t",
        r"\text{every }",
        r"\text{:}",
    ];
    let mut random = fastrand::Rng::with_seed(5);
    let mut taken = 0;
    for latex in FORMS
        .iter()
        .chain(structures::FORMS)
        .map(|(latex, _)| *latex)
        .chain(papers::SYSTEMS.iter().map(|system| system.latex))
    {
        for round in 0..300 {
            let mut text = if round % 2 == 0 { mangled(latex, &mut random) } else { latex.to_owned() };
            for _ in 0..round % 3 {
                text.insert_str(
                    text.floor_char_boundary(random.usize(..=text.len())),
                    PIECES[random.usize(..PIECES.len())],
                );
            }
            match translated(&text) {
                Ok(_) => taken += 1,
                Err(fault) => {
                    assert!(fault.quote().is_some() || fault.message.contains("no equation"), "{text}\n{fault}")
                }
            }
        }
    }
    assert!(taken > 2000, "only {taken} were taken");
}
