//! The kinds of shape that a coefficient can take, and their parts.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ShapeKind {
    Steady,
    Wave,
    TwoWaves,
    Seasons,
    Trend,
    Formula,
    /// A column of a table.
    Data,
}

/// What a part measures, which decides its slider's range and the values that it may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Level,
    Amplitude,
    /// Turns data into the parameter's units.
    Factor,
    Period,
    Phase,
    Share,
    /// A time within one period.
    Shift,
    /// A time within the run.
    Moment,
    Duration,
}

const WAVES: [(&str, Role); 7] = [
    ("mean", Role::Level),
    ("amplitude", Role::Amplitude),
    ("period", Role::Period),
    ("phase", Role::Phase),
    ("amplitude2", Role::Amplitude),
    ("period2", Role::Period),
    ("phase2", Role::Phase),
];

impl ShapeKind {
    /// Those that any shape can be turned into.
    pub const ALL: [Self; 6] = [Self::Steady, Self::Wave, Self::TwoWaves, Self::Seasons, Self::Trend, Self::Formula];

    /// As written in scenario files and shown in the window.
    pub fn name(self) -> &'static str {
        ["steady", "wave", "two waves", "seasons", "trend", "formula", "data"][self as usize]
    }

    pub fn parts(self) -> &'static [(&'static str, Role)] {
        match self {
            Self::Steady => &[("value", Role::Level)],
            Self::Wave => &WAVES[..4],
            Self::TwoWaves => &WAVES,
            Self::Seasons => &[
                ("on", Role::Level),
                ("off", Role::Level),
                ("share", Role::Share),
                ("period", Role::Period),
                ("start", Role::Shift),
            ],
            Self::Trend => {
                &[("from", Role::Level), ("to", Role::Level), ("start", Role::Moment), ("duration", Role::Duration)]
            }
            Self::Formula => &[],
            Self::Data => &[("level", Role::Level), ("factor", Role::Factor)],
        }
    }

    /// Of every kind.
    pub fn part_names() -> impl Iterator<Item = &'static str> + Clone {
        Self::ALL.iter().chain(&[Self::Data]).flat_map(|kind| kind.parts()).map(|(name, _)| *name)
    }
}
