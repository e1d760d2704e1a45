//! How long each preset takes to answer a slider: the run, the verdict, and the plots laid out.
//!
//! Every slider is moved in 20 steps from 0.5 to 1.45 times its value. Fails if the 99th percentile
//! of any preset is over one frame.

use std::process::ExitCode;
use std::time::Instant;

use trophic::{Error, Session};

const FRAME_MS: f64 = 16.0;

fn times_ms(preset: &str) -> Result<Vec<f64>, Error> {
    let mut session = Session::open(preset)?;
    let mut times = Vec::new();
    for (slider, value) in session.sliders() {
        for step in 0..20 {
            let start = Instant::now();
            session.drag(&slider, value * (0.5 + 0.05 * f64::from(step)))?;
            times.push(start.elapsed().as_secs_f64() * 1e3);
        }
        session.drag(&slider, value)?;
    }
    times.sort_by(f64::total_cmp);
    Ok(times)
}

fn main() -> Result<ExitCode, Error> {
    println!("{:30} {:>6} {:>10} {:>8} {:>11}", "preset", "moves", "median ms", "99% ms", "slowest ms");
    let mut worst = 0.0f64;
    for preset in Session::presets() {
        let times = times_ms(&preset)?;
        let at = |share: f64| times[((times.len() - 1) as f64 * share).round() as usize];
        println!("{preset:30} {:6} {:10.2} {:8.2} {:11.2}", times.len(), at(0.5), at(0.99), at(1.0));
        worst = worst.max(at(0.99));
    }
    println!("worst 99th percentile: {worst:.2} ms, of {FRAME_MS} allowed");
    Ok(if worst <= FRAME_MS { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
