//! Notices a run that is too slow ever to reach its end, and what holds it up.

/// A run that is on course for more steps than this is stopped.
const MOST_STEPS: f64 = 3e8;
/// So is one that is on course to pass more switches than this. Each needs a search, which costs a thousand steps.
const MOST_SWITCHES: f64 = 2e5;
/// A population may rush through thousands of whole numbers and then rest, so this many are always followed.
const SWITCHES_ALWAYS_FOLLOWED: u64 = 30_000;
/// The pace is measured over stretches of so much work, in steps, or of so many switches.
const LOOK_EVERY: u64 = 200_000;
const LOOK_EVERY_SWITCHES: u64 = 2000;
/// The first attempts have the whole history to integrate, and say little of the pace. That takes few stretches.
const EARLY_ATTEMPTS: u64 = 20;
const EARLY_LOOKS: u32 = 4;
/// Integrals are blamed if they take so many times the work of the steps.
const INTEGRALS_DOMINATE: u64 = 10;

/// What a run has done so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    pub attempts: u64,
    /// The work on integrals and events, counted in steps that would cost as much.
    pub other_work: u64,
    /// The switches of the rates that came one after another, as those of `floor` do.
    pub switches: u64,
}

/// Why a run is too slow, with the steps that it would still need.
#[derive(Clone, Copy)]
pub(super) enum Slowness {
    Steps { needed: f64 },
    OtherWork { steps_needed: f64 },
    Switches,
}

/// The time and the effort at the last look.
#[derive(Clone, Default)]
pub(super) struct PaceWatch {
    time: f64,
    effort: Effort,
    looks: u32,
}

impl PaceWatch {
    /// Now and then, says whether the way from `t` to `until` is far too long at the present pace.
    #[inline]
    pub fn hopeless(&mut self, t: f64, until: f64, effort: Effort) -> Option<Slowness> {
        let attempts = effort.attempts - self.effort.attempts;
        let other_work = effort.other_work - self.effort.other_work;
        let switches = effort.switches - self.effort.switches;
        let has_many_switches = effort.switches > SWITCHES_ALWAYS_FOLLOWED && switches >= LOOK_EVERY_SWITCHES;
        if attempts + other_work < LOOK_EVERY && !has_many_switches {
            return None;
        }
        let stretch = t - self.time;
        let stretches_left = (until - t) / stretch;
        *self = Self { time: t, effort, looks: self.looks + 1 };
        if has_many_switches && stretches_left * switches as f64 > MOST_SWITCHES {
            return Some(Slowness::Switches);
        }
        let needed = stretches_left * (attempts + other_work) as f64;
        let is_early = effort.attempts <= EARLY_ATTEMPTS && self.looks <= EARLY_LOOKS;
        if is_early || needed <= MOST_STEPS || needed.is_nan() {
            None
        } else if other_work > INTEGRALS_DOMINATE * attempts {
            Some(Slowness::OtherWork { steps_needed: needed })
        } else {
            Some(Slowness::Steps { needed })
        }
    }
}
