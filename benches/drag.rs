//! How long each preset takes to answer a slider: the run, the verdict, and the plots laid out.
//!
//! Every slider is moved in 20 steps from 0.5 to 1.45 times its value. Fails if the 99th percentile
//! of any preset is over one frame. Then times how long all of a preset's tracks take to fill in.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use trophic::{Error, Session};

const FRAME_MS: f64 = 16.0;

const WITH_A_MAP: &str = "lu2018-fig2";

fn time_ms(session: &mut Session, slider: &str, value: f64) -> Result<f64, Error> {
    let start = Instant::now();
    session.drag(slider, value)?;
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

/// Prints a row, and returns its 99th percentile.
fn report(name: &str, mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    let at = |share: f64| times[((times.len() - 1) as f64 * share).round() as usize];
    println!("{name:30} {:6} {:10.2} {:8.2} {:11.2}", times.len(), at(0.5), at(0.99), at(1.0));
    at(0.99)
}

fn main() -> Result<ExitCode, Error> {
    println!("{:30} {:>6} {:>10} {:>8} {:>11}", "preset", "moves", "median ms", "99% ms", "slowest ms");
    let mut worst = 0.0f64;
    for preset in Session::presets() {
        worst = worst.max(report(&preset, times_ms(&preset)?));
    }
    // With a pause before each move, the tracks and the map are under way when it comes.
    let mut session = Session::open(WITH_A_MAP)?;
    let mut times = Vec::new();
    for step in 0..200 {
        std::thread::sleep(Duration::from_millis(100));
        times.push(time_ms(&mut session, "b.value", 0.5 + 0.003 * f64::from(step))?);
    }
    worst = worst.max(report(&format!("{WITH_A_MAP}, map under way"), times));
    println!("worst 99th percentile: {worst:.2} ms, of {FRAME_MS} allowed\n");

    println!("{:30} {:>10}", "preset", "tracks ms");
    for preset in Session::presets() {
        let mut session = Session::open(&preset)?;
        let (start, (slider, value)) = (Instant::now(), session.sliders().remove(0));
        session.drag(&slider, value)?;
        session.wait_for_tracks();
        println!("{preset:30} {:10.0}", start.elapsed().as_secs_f64() * 1e3);
    }
    Ok(if worst <= FRAME_MS { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
