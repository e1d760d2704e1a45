//! A GIF of time running, or of one slider sweeping its range. The axes hold still.

use std::path::Path;

use rayon::prelude::*;

use super::page::{Page, undrawable};
use super::request::warning;
use super::{Export, Look, Snapshot};
use crate::analysis::{Diagram, Effort, Findings};
use crate::base::numbers::round;
use crate::base::{Fault, Interruption, KeepGoing, Rich, write_whole};
use crate::figure::Subject;
use crate::model::Sweep;
use crate::scenario::PlotKind;

/// How long it plays, and how long its last frame stays, in hundredths of a second.
const LENGTH: usize = 600;
const REST: u16 = 150;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Animation {
    /// `None` lets time run.
    pub sweep: Option<Sweep>,
    pub frames: usize,
}

impl Default for Animation {
    fn default() -> Self {
        Self { sweep: None, frames: 60 }
    }
}

impl Animation {
    pub const FRAMES: std::ops::RangeInclusive<usize> = 2..=300;
    /// Dots per inch. Many frames at a still's resolution would make a huge file.
    pub const RESOLUTION: u32 = 96;
}

/// The snapshot with one slider elsewhere. A diagram over that slider stays as it is.
fn turned(snapshot: &Snapshot, sweep: Sweep, value: f64) -> Result<Snapshot, Fault> {
    let mut scenario = snapshot.scenario.clone();
    sweep.dial.set(&scenario.model, &mut scenario.settings, value)?;
    let stays = |kind| {
        snapshot
            .scenario
            .diagram(kind)
            .is_some_and(|diagram: Diagram| diagram.sweeps().iter().any(|own| own.dial == sweep.dial))
    };
    let findings = Findings {
        equilibria: None,
        map: snapshot.findings.map.clone().filter(|_| stays(PlotKind::Map)),
        long_run: snapshot.findings.long_run.clone().filter(|_| stays(PlotKind::LongRun)),
    };
    Ok(Snapshot { findings, span: snapshot.span, ..Snapshot::new(scenario) })
}

impl Export {
    /// Widens the ranges to hold the plots of `subject`. Those of `chosen` stay.
    fn hold(&mut self, subject: &Subject<'_>, chosen: &Self) {
        for kind in &chosen.plots {
            let plot = chosen.plot(subject, *kind);
            let ranges = [plot.x.range, plot.y.range];
            match self.zoom.iter_mut().find(|(known, _)| known == kind) {
                Some((_, held)) => *held = [0, 1].map(|i| [held[i][0].min(ranges[i][0]), held[i][1].max(ranges[i][1])]),
                None => self.zoom.push((*kind, ranges)),
            }
        }
    }

    fn frame(&self, snapshot: &Snapshot, share: f64, keep_going: KeepGoing<'_>) -> Result<Page, Fault> {
        let model = &snapshot.scenario.model;
        let (mut snapshot, name, value) = match self.animation.sweep {
            Some(sweep) => {
                (turned(snapshot, sweep, round(sweep.at(share), 3))?, sweep.dial.symbol(model), sweep.at(share))
            }
            None => {
                (snapshot.clone(), Rich::name("t"), snapshot.span[0] + share * (snapshot.span[1] - snapshot.span[0]))
            }
        };
        let simulation = snapshot.complete(&self.plots, Effort::Survey, keep_going)?;
        if self.animation.sweep.is_none() {
            (snapshot.span[1], snapshot.cursor) = (value, Some(value));
        }
        Ok(self.page(&snapshot.subject(&simulation, self.look), &(name + " = " + &Rich::number(value, 3))))
    }

    pub(super) fn write_animation(
        &self,
        snapshot: &mut Snapshot,
        path: &Path,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Option<String>, Fault> {
        let (Animation { sweep, frames }, keep_going) = (self.animation, &|| progress(0.0));
        let shares: Vec<f64> = (0..frames).map(|index| index as f64 / (frames - 1) as f64).collect();
        // A GIF has no soft edges to lay over another background.
        let look = if self.look == Look::Transparent { Look::Light } else { self.look };
        let mut held = Self { look, resolution: self.resolution.or(Some(Animation::RESOLUTION)), ..self.clone() };
        let simulation = snapshot.complete(&self.plots, Effort::Full, keep_going)?;
        held.hold(&snapshot.subject(&simulation, look), self);
        for (sweep, share) in sweep.into_iter().flat_map(|sweep| shares.iter().map(move |share| (sweep, *share))) {
            let mut other = turned(snapshot, sweep, round(sweep.at(share), 3))?;
            let simulation = other.complete(&[], Effort::Glance, keep_going)?;
            held.hold(&other.subject(&simulation, look), self);
        }
        let first = held.frame(snapshot, 0.0, keep_going)?;
        let size = first.sheet.check()?.pixels;
        let encoded = |share: &f64| {
            let mut rgba = held.frame(snapshot, *share, keep_going)?.pixels(size)?;
            let mut frame = gif::Frame::from_rgba_speed(size[0] as u16, size[1] as u16, &mut rgba, 10);
            frame.delay = if *share == 1.0 { REST } else { (LENGTH / frames).clamp(2, 100) as u16 };
            frame.make_lzw_pre_encoded();
            Ok(frame)
        };
        let failed = |error| match error {
            gif::EncodingError::Io(error) => Interruption::Output(error),
            other => undrawable(other).into(),
        };
        write_whole(path, |file| {
            let mut encoder = gif::Encoder::new(file, size[0] as u16, size[1] as u16, &[]).map_err(failed)?;
            encoder.set_repeat(gif::Repeat::Infinite).map_err(failed)?;
            for batch in shares.chunks(rayon::current_num_threads()) {
                for frame in batch.par_iter().map(encoded).collect::<Result<Vec<_>, Fault>>()? {
                    encoder.write_lzw_pre_encoded_frame(&frame).map_err(failed)?;
                }
                if !progress(batch[batch.len() - 1] as f32) {
                    return Err(Fault::cancelled().into());
                }
            }
            encoder.into_inner().map(drop).map_err(failed)
        })?;
        Ok(warning(&first))
    }
}
