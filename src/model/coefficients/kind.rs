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

/// The name of the one part of a steady shape.
pub(in crate::model) const STEADY_PART: &str = "value";

/// The position of the part of a [`ShapeKind::Steady`].
pub(super) mod steady {
    pub const VALUE: usize = 0;
}

/// The positions of the parts of a [`ShapeKind::Wave`] and of [`ShapeKind::TwoWaves`].
pub(super) mod waves {
    /// The positions of the parts of amplitude · sin(2π t/period + phase).
    #[derive(Clone, Copy)]
    pub struct SineParts {
        pub amplitude: usize,
        pub period: usize,
        pub phase: usize,
    }

    pub const MEAN: usize = 0;
    pub const FIRST: SineParts = SineParts { amplitude: 1, period: 2, phase: 3 };
    pub const SECOND: SineParts = SineParts { amplitude: 4, period: 5, phase: 6 };
}

/// The positions of the parts of [`ShapeKind::Seasons`].
pub(super) mod seasons {
    pub const ON: usize = 0;
    pub const OFF: usize = 1;
    pub const SHARE: usize = 2;
    pub const PERIOD: usize = 3;
    pub const START: usize = 4;
}

/// The positions of the parts of a [`ShapeKind::Trend`].
pub(super) mod trend {
    pub const FROM: usize = 0;
    pub const TO: usize = 1;
    pub const START: usize = 2;
    pub const DURATION: usize = 3;
}

/// The positions of the parts of [`ShapeKind::Data`].
pub(in crate::model) mod data {
    pub const LEVEL: usize = 0;
    pub const FACTOR: usize = 1;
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
    /// The kinds that any shape can be turned into.
    pub const ALL: [Self; 6] = [Self::Steady, Self::Wave, Self::TwoWaves, Self::Seasons, Self::Trend, Self::Formula];

    /// The name, as written in scenario files and shown in the window.
    pub fn name(self) -> &'static str {
        match self {
            Self::Steady => "steady",
            Self::Wave => "wave",
            Self::TwoWaves => "two waves",
            Self::Seasons => "seasons",
            Self::Trend => "trend",
            Self::Formula => "formula",
            Self::Data => "data",
        }
    }

    /// The name and the role of each part, at the positions that are named above.
    pub fn parts(self) -> &'static [(&'static str, Role)] {
        match self {
            Self::Steady => &[(STEADY_PART, Role::Level)],
            Self::Wave => &WAVES[..waves::SECOND.amplitude],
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

    /// The position of the part of that name, if this kind has one.
    pub(in crate::model) fn position_of(self, part: &str) -> Option<usize> {
        self.parts().iter().position(|(name, _)| *name == part)
    }

    /// The names of the parts of every kind.
    pub fn part_names() -> impl Iterator<Item = &'static str> + Clone {
        Self::ALL.iter().chain(&[Self::Data]).flat_map(|kind| kind.parts()).map(|(name, _)| *name)
    }
}
