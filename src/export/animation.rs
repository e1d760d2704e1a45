//! A GIF of time running, or of one slider sweeping its range. The axes hold still.

use std::path::Path;

use rayon::prelude::*;

use super::page::{Page, undrawable};
use super::request::{Animation, Export, Look};
use super::snapshot::Snapshot;
use crate::analysis::{Effort, Findings};
use crate::base::numbers::round;
use crate::base::{Fault, Interruption, KeepGoing, Rich, write_whole};
use crate::figure::Subject;
use crate::model::Sweep;
use crate::scenario::PlotKind;

// A GIF counts time in hundredths of a second.
/// How long the whole animation plays.
const DURATION: usize = 600;
/// How long the last frame stays.
const LAST_DELAY: u16 = 150;
/// Browsers slow down frames that are shorter than this.
const SHORTEST_DELAY: usize = 2;
const LONGEST_DELAY: usize = 100;

/// The encoder's trade of colours for speed, from 1 for the best colours to 30.
const QUANTIZER_SPEED: i32 = 10;
/// The significant digits of a caption. A slider is set to just the value that its caption shows.
const CAPTION_DIGITS: usize = 3;

/// The snapshot with one slider at a share of its sweep. A diagram over that slider stays as it is.
fn turned(snapshot: &Snapshot, sweep: Sweep, share: f64) -> Result<Snapshot, Fault> {
    let mut scenario = snapshot.scenario.clone();
    sweep.dial.set(&scenario.model, &mut scenario.settings, round(sweep.at(share), CAPTION_DIGITS))?;
    let is_over_slider = |kind: PlotKind| {
        let diagram = snapshot.scenario.diagram(kind);
        diagram.is_some_and(|diagram| diagram.sweeps().iter().any(|own| own.dial == sweep.dial))
    };
    let findings = Findings {
        map: snapshot.findings.map.clone().filter(|_| is_over_slider(PlotKind::Map)),
        long_run: snapshot.findings.long_run.clone().filter(|_| is_over_slider(PlotKind::LongRun)),
        ..Findings::default()
    };
    // The animation holds its own axes still.
    Ok(Snapshot { findings, span: snapshot.span, lesson_axes: Some(Default::default()), ..Snapshot::new(scenario) })
}

fn caption(name: Rich, value: f64) -> Rich {
    name + " = " + &Rich::number(value, CAPTION_DIGITS)
}

/// The smallest range that holds both ranges.
fn hull([low, high]: [f64; 2], [other_low, other_high]: [f64; 2]) -> [f64; 2] {
    [low.min(other_low), high.max(other_high)]
}

fn interruption(error: gif::EncodingError) -> Interruption {
    match error {
        gif::EncodingError::Io(error) => Interruption::Output(error),
        other => undrawable(other).into(),
    }
}

impl Export {
    pub(super) fn write_animation(
        &self,
        snapshot: &mut Snapshot,
        path: &Path,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Option<String>, Fault> {
        let keep_going = &|| progress(0.0);
        let count = self.animation.frames;
        let shares: Vec<f64> = (0..count).map(|index| index as f64 / (count - 1) as f64).collect();
        let export = self.for_all_frames(snapshot, &shares, keep_going)?;
        let first = export.frame(snapshot, 0.0, keep_going)?;
        let size = first.sheet.check()?.pixels;
        let encode = |share: &f64| export.encoded_frame(snapshot, *share, size, keep_going);
        write_whole(path, |file| {
            let [width, height] = size.map(|side| side as u16);
            let mut encoder = gif::Encoder::new(file, width, height, &[]).map_err(interruption)?;
            encoder.set_repeat(gif::Repeat::Infinite).map_err(interruption)?;
            for batch in shares.chunks(rayon::current_num_threads()) {
                let frames = batch.par_iter().map(encode).collect::<Result<Vec<_>, Fault>>()?;
                for frame in frames {
                    encoder.write_lzw_pre_encoded_frame(&frame).map_err(interruption)?;
                }
                if !progress(batch[batch.len() - 1] as f32) {
                    return Err(Fault::cancelled().into());
                }
            }
            encoder.into_inner().map_err(interruption)?;
            Ok(())
        })?;
        Ok(first.warning())
    }

    /// This figure made fit for a GIF, with ranges that hold the frames at all of `shares`.
    fn for_all_frames(
        &self,
        snapshot: &mut Snapshot,
        shares: &[f64],
        keep_going: KeepGoing<'_>,
    ) -> Result<Self, Fault> {
        // A GIF has no soft edges to lay over another background.
        let look = if self.look == Look::Transparent { Look::Light } else { self.look };
        let resolution = Some(self.resolution.unwrap_or(Animation::RESOLUTION));
        let mut export = Self { look, resolution, ..self.clone() };
        let simulation = snapshot.complete(&self.plots, Effort::Full, keep_going)?;
        export.widen_ranges(&snapshot.subject(&simulation, look), self);
        if let Some(sweep) = self.animation.sweep {
            for share in shares {
                let mut turned = turned(snapshot, sweep, *share)?;
                let simulation = turned.complete_simulation(Effort::Glance, keep_going)?;
                export.widen_ranges(&turned.subject(&simulation, look), self);
            }
        }
        Ok(export)
    }

    /// Widens the ranges to hold the plots of `subject`. Those that `original` has zoomed stay as they are.
    fn widen_ranges(&mut self, subject: &Subject<'_>, original: &Self) {
        for kind in &original.plots {
            let mut plot = original.plot(subject, *kind);
            match self.inner_axes.iter_mut().find(|(known, _)| known == kind) {
                Some((_, axes)) => *axes = plot.widen_inner_axes(axes),
                None => self.inner_axes.push((*kind, plot.widen_inner_axes(&[]))),
            }
            match self.zoom.iter_mut().find(|(known, _)| known == kind) {
                Some((_, [x, y])) => {
                    *x = hull(*x, plot.x.range);
                    *y = hull(*y, plot.y.range);
                }
                None => self.zoom.push((*kind, [plot.x.range, plot.y.range])),
            }
        }
    }

    /// The page at a share of the way through the animation.
    fn frame(&self, snapshot: &Snapshot, share: f64, keep_going: KeepGoing<'_>) -> Result<Page, Fault> {
        match self.animation.sweep {
            Some(sweep) => self.frame_of_sweep(snapshot, sweep, share, keep_going),
            None => self.frame_in_time(snapshot.clone(), share, keep_going),
        }
    }

    fn frame_of_sweep(
        &self,
        snapshot: &Snapshot,
        sweep: Sweep,
        share: f64,
        keep_going: KeepGoing<'_>,
    ) -> Result<Page, Fault> {
        let mut turned = turned(snapshot, sweep, share)?;
        let simulation = turned.complete(&self.plots, Effort::Survey, keep_going)?;
        let caption = caption(sweep.dial.symbol(&snapshot.scenario.model), sweep.at(share));
        Ok(self.page(&turned.subject(&simulation, self.look), Some(&caption)))
    }

    fn frame_in_time(&self, mut snapshot: Snapshot, share: f64, keep_going: KeepGoing<'_>) -> Result<Page, Fault> {
        let simulation = snapshot.complete(&self.plots, Effort::Survey, keep_going)?;
        let [from, to] = snapshot.span;
        let t = snapshot.subject(&simulation, self.look).moment_at(from + share * (to - from));
        snapshot.span = [from, t];
        snapshot.cursor = Some(t);
        Ok(self.page(&snapshot.subject(&simulation, self.look), Some(&caption(Rich::name("t"), t))))
    }

    fn encoded_frame(
        &self,
        snapshot: &Snapshot,
        share: f64,
        size: [u32; 2],
        keep_going: KeepGoing<'_>,
    ) -> Result<gif::Frame<'static>, Fault> {
        let mut rgba = self.frame(snapshot, share, keep_going)?.pixels(size)?;
        let [width, height] = size.map(|side| side as u16);
        let mut frame = gif::Frame::from_rgba_speed(width, height, &mut rgba, QUANTIZER_SPEED);
        frame.delay = if share == 1.0 {
            LAST_DELAY
        } else {
            (DURATION / self.animation.frames).clamp(SHORTEST_DELAY, LONGEST_DELAY) as u16
        };
        frame.make_lzw_pre_encoded();
        Ok(frame)
    }
}
