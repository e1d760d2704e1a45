//! How long each preset takes to answer a slider: first the curves and the theorem, laid out, and then the computed verdict.
//!
//! Every slider is moved in 20 steps from 0.5 to 1.45 times its value, and in 4 for the verdict. Fails if the curves
//! or the verdict are late. Then times how long all of a preset's tracks take to fill in.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use trophic::{Error, Session};

/// The most for the 99th percentile of any preset's curves.
const FRAME_MS: f64 = 16.0;
/// The same for a preset in space.
const SPACE_MS: f64 = 50.0;
/// The most for the verdict's median move: in the median preset, and in the slowest that has no space.
const MEDIAN_VERDICT_MS: f64 = 100.0;
const SLOWEST_VERDICT_MS: f64 = 500.0;

const WITH_A_MAP: &str = "lu2018-fig2";
const IN_SPACE: [&str; 7] = [
    "book-diffusion",
    "book-diffusion-delay",
    "book-cross-diffusion",
    "gallery-reserve",
    "gallery-invasion-wave",
    "gallery-turing",
    "lu2018-reserve",
];

/// Those that the arguments name, or else all.
fn chosen_presets() -> Vec<String> {
    let named: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if named.is_empty() { Session::presets().into_iter().collect() } else { named }
}

fn time_ms(session: &mut Session, slider: &str, value: f64) -> Result<f64, Error> {
    let start = Instant::now();
    session.move_slider(slider, value)?;
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

fn times_ms(preset: &str) -> Result<Vec<f64>, Error> {
    let mut session = Session::open(preset)?;
    let mut times = Vec::new();
    for (slider, value) in session.sliders() {
        for step in 0..20 {
            times.push(time_ms(&mut session, &slider, value * (0.5 + 0.05 * f64::from(step)))?);
        }
        session.drag(&slider, value)?;
    }
    Ok(times)
}

fn verdict_times_ms(preset: &str) -> Result<Vec<f64>, Error> {
    let mut session = Session::open(preset)?;
    let mut times = Vec::new();
    for (slider, value) in session.sliders() {
        for factor in [0.5, 0.8, 1.45, 1.0] {
            let start = Instant::now();
            session.drag(&slider, value * factor)?;
            times.push(start.elapsed().as_secs_f64() * 1e3);
        }
    }
    Ok(times)
}

fn percentile(times: &mut [f64], share: f64) -> f64 {
    times.sort_by(f64::total_cmp);
    times[((times.len() - 1) as f64 * share).round() as usize]
}

/// Prints a row, and returns its 99th percentile.
fn report(name: &str, mut times: Vec<f64>) -> f64 {
    let [median, high, slowest] = [0.5, 0.99, 1.0].map(|share| percentile(&mut times, share));
    println!("{name:30} {:6} {median:10.2} {high:8.2} {slowest:11.2}", times.len());
    high
}

fn main() -> Result<ExitCode, Error> {
    println!("{:30} {:>6} {:>10} {:>8} {:>11}", "preset", "moves", "median ms", "99% ms", "slowest ms");
    let mut worst = 0.0f64;
    let mut worst_in_space = 0.0f64;
    for preset in chosen_presets() {
        let high = report(&preset, times_ms(&preset)?);
        if IN_SPACE.contains(&preset.as_str()) {
            worst_in_space = worst_in_space.max(high);
        } else {
            worst = worst.max(high);
        }
    }
    // With a pause before each move, the tracks and the map are under way when it comes.
    let mut session = Session::open(WITH_A_MAP)?;
    let mut times = Vec::new();
    for step in 0..200 {
        let value = 0.5 + 0.003 * f64::from(step);
        session.drag("b.value", value - 0.001)?;
        std::thread::sleep(Duration::from_millis(100));
        times.push(time_ms(&mut session, "b.value", value)?);
    }
    worst = worst.max(report(&format!("{WITH_A_MAP}, map under way"), times));
    println!("worst 99th percentile: {worst:.2} ms, of {FRAME_MS} allowed");
    println!("in space: {worst_in_space:.2} ms, of {SPACE_MS} allowed\n");

    println!("{:30} {:>6} {:>10} {:>8} {:>11}", "verdict", "moves", "median ms", "99% ms", "slowest ms");
    let mut medians = Vec::new();
    for preset in chosen_presets() {
        let mut times = verdict_times_ms(&preset)?;
        if !IN_SPACE.contains(&preset.as_str()) {
            medians.push(percentile(&mut times, 0.5));
        }
        report(&preset, times);
    }
    let [median, slowest] = [0.5, 1.0].map(|share| percentile(&mut medians, share));
    println!(
        "median preset: {median:.1} ms, of {MEDIAN_VERDICT_MS} allowed; slowest: {slowest:.1} ms, of {SLOWEST_VERDICT_MS}\n"
    );

    println!("{:30} {:>10}", "preset", "tracks ms");
    for preset in chosen_presets() {
        let mut session = Session::open(&preset)?;
        let (start, (slider, value)) = (Instant::now(), session.sliders().remove(0));
        session.drag(&slider, value)?;
        session.wait_for_tracks();
        println!("{preset:30} {:10.0}", start.elapsed().as_secs_f64() * 1e3);
    }
    let is_in_time =
        worst <= FRAME_MS && worst_in_space <= SPACE_MS && median <= MEDIAN_VERDICT_MS && slowest <= SLOWEST_VERDICT_MS;
    Ok(if is_in_time { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
