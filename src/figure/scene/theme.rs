//! The colours. Those of the populations follow Okabe and Ito's set for colour-blind readers.

use crate::analysis::Ruling;

/// The lengths of the dashes that tell curves apart without colour. The first curve is solid.
const MONOCHROME_DASHES: [f32; 5] = [0.0, 9.0, 2.0, 18.0, 5.0];

/// Red, green, blue and opacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Color(pub [u8; 4]);

const fn rgb(hex: u32) -> Color {
    Color([(hex >> 16) as u8, (hex >> 8) as u8, hex as u8, 255])
}

impl Color {
    /// A `share` of the way from this colour to `other`.
    pub fn towards(self, other: Self, share: f32) -> Self {
        Self(
            [0, 1, 2, 3].map(|i| (f32::from(self.0[i]) + share * (f32::from(other.0[i]) - f32::from(self.0[i]))) as u8),
        )
    }

    pub fn faded(self, opacity: f32) -> Self {
        let [r, g, b, a] = self.0;
        Self([r, g, b, (f32::from(a) * opacity) as u8])
    }
}

/// The colours of one kind of verdict.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tint {
    pub text: Color,
    pub fill: Color,
    pub edge: Color,
    pub bar: Color,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Theme {
    pub is_dark: bool,
    pub paper: Color,
    pub panel: Color,
    pub ink: Color,
    pub muted: Color,
    pub axis: Color,
    pub edge: Color,
    pub grid: Color,
    pub accent: Color,
    pub alarm: Tint,
    pub persists: Tint,
    pub dies_out: Tint,
    /// For a fate that can go either way, and for one that is unknown.
    pub undecided: Tint,
    pub unknown: Tint,
    populations: [Color; 7],
    coefficients: [Color; 5],
    /// For print in black and white, where dashes must tell the curves apart.
    pub is_monochrome: bool,
}

impl Theme {
    pub const LIGHT: Self = Self {
        is_dark: false,
        is_monochrome: false,
        paper: rgb(0xffffff),
        panel: rgb(0xf4f5f7),
        ink: rgb(0x1c2330),
        muted: rgb(0x535d70),
        axis: rgb(0x98a1b0),
        edge: rgb(0xd5d9e0),
        grid: rgb(0xebedf1),
        accent: rgb(0x3f6fb0),
        alarm: Tint { text: rgb(0xa3261b), fill: rgb(0xfdf0ee), edge: rgb(0xeab8b2), bar: rgb(0xd9776c) },
        persists: Tint { text: rgb(0x0b6b52), fill: rgb(0xeaf7f2), edge: rgb(0xa9d9c8), bar: rgb(0x5cb8a0) },
        dies_out: Tint { text: rgb(0x583a8f), fill: rgb(0xf4f0fb), edge: rgb(0xcdbde8), bar: rgb(0xb79fd8) },
        undecided: Tint { text: rgb(0x6e5200), fill: rgb(0xfdf8e9), edge: rgb(0xe6d6a3), bar: rgb(0xd6b757) },
        unknown: Tint { text: rgb(0x3b4455), fill: rgb(0xf4f5f7), edge: rgb(0xd5d9e0), bar: rgb(0x98a1b0) },
        populations: [
            rgb(0x0072b2),
            rgb(0xd55e00),
            rgb(0xb8589a),
            rgb(0x008a64),
            rgb(0xa87600),
            rgb(0x3597cf),
            rgb(0x333333),
        ],
        coefficients: [rgb(0x26324a), rgb(0x0a8080), rgb(0x8a6410), rgb(0x6a4fb3), rgb(0x5f7d1e)],
    };

    pub const DARK: Self = Self {
        is_dark: true,
        is_monochrome: false,
        paper: rgb(0x14181f),
        panel: rgb(0x1c212b),
        ink: rgb(0xe9ecf2),
        muted: rgb(0xa9b2c3),
        axis: rgb(0x667083),
        edge: rgb(0x384152),
        grid: rgb(0x252b37),
        accent: rgb(0x7fabea),
        alarm: Tint { text: rgb(0xffa398), fill: rgb(0x35201f), edge: rgb(0x74403b), bar: rgb(0xd9776c) },
        persists: Tint { text: rgb(0x7fe0c1), fill: rgb(0x152b26), edge: rgb(0x2d6152), bar: rgb(0x3f9f86) },
        dies_out: Tint { text: rgb(0xcbb4f7), fill: rgb(0x251f38), edge: rgb(0x52437d), bar: rgb(0x8f74c2) },
        undecided: Tint { text: rgb(0xf0d587), fill: rgb(0x2b2717), edge: rgb(0x63572a), bar: rgb(0xb59a45) },
        unknown: Tint { text: rgb(0xcdd3df), fill: rgb(0x1c212b), edge: rgb(0x384152), bar: rgb(0x667083) },
        populations: [
            rgb(0x56b4e9),
            rgb(0xff9145),
            rgb(0xe79bc9),
            rgb(0x35c9a0),
            rgb(0xf0d352),
            rgb(0xa5d8f5),
            rgb(0xdddddd),
        ],
        coefficients: [rgb(0xdfe5f2), rgb(0x4fd0d0), rgb(0xdcb35a), rgb(0xb29df5), rgb(0xadd15c)],
    };

    pub const MONOCHROME: Self = Self {
        is_dark: false,
        is_monochrome: true,
        paper: rgb(0xffffff),
        panel: rgb(0xffffff),
        ink: rgb(0x000000),
        muted: rgb(0x404040),
        axis: rgb(0x707070),
        edge: rgb(0xbbbbbb),
        grid: rgb(0xededed),
        accent: rgb(0x000000),
        alarm: Tint { text: rgb(0x000000), fill: rgb(0xffffff), edge: rgb(0x888888), bar: rgb(0x888888) },
        persists: Tint { text: rgb(0x000000), fill: rgb(0xffffff), edge: rgb(0xb0b0b0), bar: rgb(0x8c8c8c) },
        dies_out: Tint { text: rgb(0x000000), fill: rgb(0xffffff), edge: rgb(0xe8e8e8), bar: rgb(0xd8d8d8) },
        undecided: Tint { text: rgb(0x000000), fill: rgb(0xffffff), edge: rgb(0xcecece), bar: rgb(0x606060) },
        unknown: Tint { text: rgb(0x000000), fill: rgb(0xffffff), edge: rgb(0xffffff), bar: rgb(0xb0b0b0) },
        populations: [rgb(0x000000); 7],
        coefficients: [rgb(0x000000); 5],
    };

    /// The length of the dashes of a plot's `index`th curve, or 0 if it is solid.
    pub fn dash(&self, index: usize) -> f32 {
        if self.is_monochrome { MONOCHROME_DASHES[index % MONOCHROME_DASHES.len()] } else { 0.0 }
    }

    /// The colours of a verdict.
    pub fn of_ruling(&self, ruling: Ruling) -> Tint {
        match ruling {
            Ruling::Persists => self.persists,
            Ruling::DiesOut => self.dies_out,
            Ruling::DependsOnStart | Ruling::ComesAndGoes => self.undecided,
            Ruling::Absent | Ruling::Unknown => self.unknown,
        }
    }

    pub fn series(&self, index: usize) -> Color {
        self.populations[index % self.populations.len()]
    }

    pub fn coefficient(&self, index: usize) -> Color {
        self.coefficients[index % self.coefficients.len()]
    }
}
