//! Generated families of models whose verdicts are known another way. Each verdict must survive a change of the
//! units, of the unit of time, of the horizon, of the start and of the order of the lines, and is held against
//! long runs from random starts.
#![allow(clippy::unwrap_used)]

mod common;

use common::{Folder, column};
use fastrand::Rng;
use nalgebra::{DMatrix, DVector};

const PERSISTS: &str = "persists";
const DIES_OUT: &str = "dies_out";
const DEPENDS: &str = "depends_on_start";
/// How many models are drawn from each family, and in how many guises each is checked.
const MODELS: u64 = 10;
const GUISES: usize = 2;
/// By this time every run has settled, and a population below this share of its usual size is lost.
const LONG: f64 = 4000.0;
const LOST: f64 = 1e-9;

/// A model whose variables are of about size 1. Variable `i` is written `{i}` in the rates.
struct Member {
    rates: Vec<String>,
    /// The variables that are populations, each with its true verdict.
    truth: Vec<(usize, &'static str)>,
    /// The variables sum to 1.
    is_closed: bool,
    /// A harvest may take it below 0, so that a long run fails.
    is_harvested: bool,
}

fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

/// A factor that is clearly above 1 or clearly below, and which of the two.
fn off_one(random: &mut Rng) -> (f64, bool) {
    let is_above = random.bool();
    (if is_above { between(random, 1.1, 3.0) } else { between(random, 0.3, 0.9) }, is_above)
}

impl Member {
    fn open(rates: Vec<String>, truth: Vec<(usize, &'static str)>) -> Self {
        Self { rates, truth, is_closed: false, is_harvested: false }
    }

    fn start(&self, random: &mut Rng) -> Vec<f64> {
        let sizes: Vec<f64> = self.rates.iter().map(|_| 10f64.powf(between(random, -3.0, 0.3))).collect();
        let total = if self.is_closed { sizes.iter().sum() } else { 1.0 };
        sizes.into_iter().map(|size| size / total).collect()
    }

    /// The model with each variable counted in its own unit, and time running `pace` times as fast.
    fn text(&self, units: &[f64], pace: f64, random: &mut Rng) -> String {
        let mut lines = Vec::new();
        for (index, (rate, start)) in self.rates.iter().zip(self.start(random)).enumerate() {
            let in_units = |rate: String, (other, unit): (usize, &f64)| {
                rate.replace(&format!("{{{other}}}"), &format!("(x{other}/{unit:e})"))
            };
            let rate = units.iter().enumerate().fold(rate.clone(), in_units);
            lines.push(format!("x{index}' = {:e}*({rate})", pace * units[index]));
            lines.push(format!("x{index}(0) = {:e}", start * units[index]));
        }
        lines.extend(self.truth.iter().map(|(index, _)| format!("population p{index}: x{index}")));
        lines.push(format!("until {:e}", 10f64.powf(between(random, -1.0, 2.0)) / pace));
        random.shuffle(&mut lines);
        lines.join("\n")
    }

    fn assert_verdicts_in_any_guise(&self, folder: &Folder, random: &mut Rng) {
        for _ in 0..GUISES {
            let units: Vec<f64> = self.rates.iter().map(|_| 10f64.powf(between(random, -9.0, 9.0))).collect();
            let text = self.text(&units, 10f64.powf(between(random, -4.0, 4.0)), random);
            folder.write("m.model", &text);
            let report = folder.json("check m.model --json");
            for (index, truth) in &self.truth {
                let mut populations = report["populations"].as_array().unwrap().iter();
                let population = populations.find(|population| population["name"] == format!("p{index}")).unwrap();
                assert_eq!(population["verdict"], *truth, "x{index} in\n{text}");
            }
        }
    }

    /// One run from a random start, and one from the start of each outcome, end as the verdict allows and show all that it claims.
    fn assert_long_runs_agree(&self, folder: &Folder, random: &mut Rng) {
        let text = self.text(&vec![1.0; self.rates.len()], 1.0, random);
        folder.write("m.model", &text);
        let mut starts = vec![String::new()];
        for outcome in folder.json("outcomes m.model --json")["outcomes"].as_array().unwrap() {
            starts.push(
                outcome["start"]
                    .as_object()
                    .unwrap()
                    .iter()
                    .map(|(name, value)| format!(" --init {name}={value}"))
                    .collect(),
            );
        }
        let ends: Vec<_> = starts.iter().map(|start| folder.run(&format!("run m.model --at {LONG}{start}"))).collect();
        for (index, truth) in &self.truth {
            let is_lost = |end: &common::Answer| {
                (self.is_harvested && end.status != Some(0)) || column(&end.out, &format!("x{index}"))[0] < LOST
            };
            let shown = match ends.iter().filter(|end| is_lost(end)).count() {
                0 => PERSISTS,
                lost if lost == ends.len() => DIES_OUT,
                _ => DEPENDS,
            };
            assert_eq!(shown, *truth, "x{index} in\n{text}");
        }
    }
}

fn hold_true(draw: fn(&mut Rng) -> Option<Member>) {
    let folder = Folder::new();
    let mut verdicts = Vec::new();
    for seed in 0..MODELS {
        let mut random = Rng::with_seed(seed);
        let member = std::iter::repeat_with(|| draw(&mut random)).flatten().next().unwrap();
        member.assert_verdicts_in_any_guise(&folder, &mut random);
        member.assert_long_runs_agree(&folder, &mut random);
        verdicts.extend(member.truth.iter().map(|(_, verdict)| *verdict));
    }
    assert!(verdicts.iter().any(|verdict| *verdict != verdicts[0]), "the family has one verdict only");
}

/// With symmetric harms, every run climbs one potential. So the outcomes are the equilibria
/// that are stable among their members and closed to the others. `None` if one is too near to a tie.
fn community(random: &mut Rng) -> Option<Member> {
    const CLEAR: f64 = 0.02;
    let count = random.usize(2..=4);
    let drawn = DMatrix::from_fn(count, count, |_, _| between(random, 0.1, 1.6));
    let harms = DMatrix::from_fn(count, count, |i, j| if i == j { 1.0 } else { drawn[(i.min(j), i.max(j))] });
    let capacities = DVector::from_fn(count, |_, _| between(random, 0.6, 1.0));
    let mut outcomes = Vec::new();
    for choice in 1..1usize << count {
        let members: Vec<usize> = (0..count).filter(|species| choice >> species & 1 == 1).collect();
        let among = harms.select_rows(&members).select_columns(&members);
        let levels = among.clone().lu().solve(&capacities.select_rows(&members))?;
        let growths = &capacities - harms.select_columns(&members) * &levels;
        let harm_to_invaders = (0..count).filter(|species| !members.contains(species)).map(|species| -growths[species]);
        let margin = harm_to_invaders.fold(levels.min().min(among.symmetric_eigenvalues().min()), f64::min);
        if margin.abs() < CLEAR {
            return None;
        } else if margin > 0.0 {
            outcomes.push(members);
        }
    }
    let verdict = |species: usize| match outcomes.iter().filter(|members| members.contains(&species)).count() {
        0 => DIES_OUT,
        kept if kept == outcomes.len() => PERSISTS,
        _ => DEPENDS,
    };
    let rate = |i: usize| {
        let crowding: String = (0..count).map(|j| format!(" - {}*{{{j}}}", harms[(i, j)])).collect();
        format!("{}*{{{i}}}*({}{crowding})", between(random, 0.5, 2.0), capacities[i])
    };
    Some(Member::open((0..count).map(rate).collect(), (0..count).map(|species| (species, verdict(species))).collect()))
}

/// A strong Allee effect with extra deaths, or a fixed quota, on either side of the most that it can bear.
fn allee_or_quota(random: &mut Rng) -> Option<Member> {
    let (load, is_too_much) = off_one(random);
    let truth = vec![(0, if is_too_much { DIES_OUT } else { DEPENDS })];
    if random.bool() {
        let fewest = 10f64.powf(between(random, -2.0, -0.3));
        let deaths = load * (1.0 - fewest).powi(2) / (4.0 * fewest);
        return Some(Member::open(vec![format!("{{0}}*({{0}}/{fewest} - 1)*(1 - {{0}}) - {deaths}*{{0}}")], truth));
    }
    Some(Member { is_harvested: true, ..Member::open(vec![format!("{{0}}*(1 - {{0}}) - {}", 0.25 * load)], truth) })
}

/// SIR burns out. With births or with immunity that wanes, the infection stays if R0 is above 1.
fn epidemic(random: &mut Rng) -> Option<Member> {
    let (r0, spreads) = off_one(random);
    let recovery = between(random, 0.2, 1.0);
    let (births, waning) =
        [(0.0, 0.0), (between(random, 0.02, 0.2), 0.0), (0.0, between(random, 0.02, 0.5))][random.usize(..3)];
    let new = format!("{}*{{0}}*{{1}}", r0 * (recovery + births));
    let rates = vec![
        format!("{births} - {births}*{{0}} - {new} + {waning}*{{2}}"),
        format!("{new} - {}*{{1}}", recovery + births),
        format!("{recovery}*{{1}} - {}*{{2}}", births + waning),
    ];
    let verdict = if spreads && births + waning > 0.0 { PERSISTS } else { DIES_OUT };
    Some(Member { is_closed: births == 0.0, ..Member::open(rates, vec![(1, verdict)]) })
}

/// The microbe that breaks even on the least food wins, if the inflow has that much.
fn chemostat(random: &mut Rng) -> Option<Member> {
    let dilution = between(random, 0.2, 0.6);
    let mut food = format!("{dilution}*(1 - {{0}})");
    let mut rates = Vec::new();
    let mut needs = vec![1.0];
    for microbe in 1..=random.usize(2..=3) {
        let [top, half] = [between(random, 0.7, 2.0), between(random, 0.1, 2.0)];
        let growth = format!("{top}*{{0}}/({half} + {{0}})*{{{microbe}}}");
        food += &format!(" - {growth}");
        rates.push(format!("{growth} - {dilution}*{{{microbe}}}"));
        needs.push(half * dilution / (top - dilution));
    }
    rates.insert(0, food);
    let least = needs.iter().copied().fold(f64::INFINITY, f64::min);
    let truth =
        (1..needs.len()).map(|microbe| (microbe, if needs[microbe] == least { PERSISTS } else { DIES_OUT })).collect();
    let is_clear = needs.iter().all(|need| *need == least || *need > 1.15 * least);
    is_clear.then(|| Member::open(rates, truth))
}

#[test]
fn communities_of_competitors() {
    hold_true(community);
}

#[test]
fn allee_effects_and_quotas() {
    hold_true(allee_or_quota);
}

#[test]
fn closed_and_open_epidemics() {
    hold_true(epidemic);
}

#[test]
fn chemostats() {
    hold_true(chemostat);
}
