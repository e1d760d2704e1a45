//! The language's operators and functions, and what each does to numbers.
//!
//! Truth is 1 or 0. Every operator hands on a NaN, so that a fault cannot hide in a comparison.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Neg,
    Not,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    /// exp(x) - 1, with all its digits where x is tiny. The language has no name for it.
    ExpMinusOne,
    Ln,
    Log10,
    Log2,
    Sqrt,
    Abs,
    Sign,
    Floor,
    Ceil,
    Round,
    Step,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Mod,
    Min,
    Max,
    Atan2,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    Unequal,
    And,
    Or,
}

impl Unary {
    pub const FUNCTIONS: [(&'static str, Self); 22] = [
        ("sin", Self::Sin),
        ("cos", Self::Cos),
        ("tan", Self::Tan),
        ("asin", Self::Asin),
        ("acos", Self::Acos),
        ("atan", Self::Atan),
        ("sinh", Self::Sinh),
        ("cosh", Self::Cosh),
        ("tanh", Self::Tanh),
        ("exp", Self::Exp),
        ("ln", Self::Ln),
        ("log", Self::Ln),
        ("log10", Self::Log10),
        ("log2", Self::Log2),
        ("sqrt", Self::Sqrt),
        ("abs", Self::Abs),
        ("sign", Self::Sign),
        ("floor", Self::Floor),
        ("ceil", Self::Ceil),
        ("round", Self::Round),
        ("step", Self::Step),
        ("heav", Self::Step),
    ];

    #[inline]
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Neg => -x,
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Exp => x.exp(),
            Self::ExpMinusOne => x.exp_m1(),
            Self::Ln => x.ln(),
            Self::Log10 => x.log10(),
            Self::Log2 => x.log2(),
            Self::Sqrt => x.sqrt(),
            Self::Abs => x.abs(),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Round => x.round(),
            // The operators above hand on a NaN by themselves, and those below would not.
            _ if x.is_nan() => x,
            Self::Not => f64::from(x == 0.0),
            Self::Sign => f64::from(x > 0.0) - f64::from(x < 0.0),
            Self::Step => f64::from(x >= 0.0),
        }
    }
}

impl Binary {
    #[rustfmt::skip]
    pub const ALL: [Self; 17] = [
        Self::Add, Self::Sub, Self::Mul, Self::Div, Self::Pow, Self::Mod, Self::Min, Self::Max, Self::Atan2, Self::Less,
        Self::LessOrEqual, Self::Greater, Self::GreaterOrEqual, Self::Equal, Self::Unequal, Self::And, Self::Or,
    ];
    pub const FUNCTIONS: [(&'static str, Self); 5] =
        [("mod", Self::Mod), ("min", Self::Min), ("max", Self::Max), ("atan2", Self::Atan2), ("pow", Self::Pow)];

    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            // The operators above hand on a NaN by themselves, and not all of those below would.
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Pow => a.powf(b),
            // By `floor`, so that `mod(a, b)` wraps at the very number at which `floor(a/b)` steps.
            Self::Mod => {
                let rest = a - b * (a / b).floor();
                if rest * b < 0.0 { 0.0 } else { rest }
            }
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Atan2 => a.atan2(b),
            Self::Less => f64::from(a < b),
            Self::LessOrEqual => f64::from(a <= b),
            Self::Greater => f64::from(a > b),
            Self::GreaterOrEqual => f64::from(a >= b),
            Self::Equal => f64::from(a == b),
            Self::Unequal => f64::from(a != b),
            Self::And => f64::from(a != 0.0 && b != 0.0),
            Self::Or => f64::from(a != 0.0 || b != 0.0),
        }
    }

    /// The sign as it is shown to a reader, if this is a comparison.
    pub fn comparison_sign(self) -> Option<&'static str> {
        Some(match self {
            Self::Less => "<",
            Self::LessOrEqual => "≤",
            Self::Greater => ">",
            Self::GreaterOrEqual => "≥",
            Self::Equal => "=",
            Self::Unequal => "≠",
            _ => return None,
        })
    }
}

/// The functions that are no operator. The model gives them their meaning.
const OTHER_FUNCTIONS: [&str; 11] =
    ["if", "ifelse", "integral", "root", "liminf", "limsup", "lowest", "highest", "mean", "steady", "positive"];

/// The functions that only a model in space has. Elsewhere these are words like any other.
pub(crate) const SPACE_FUNCTIONS: [&str; 5] = ["laplacian", "gradient", "diffused", "average", "polyline"];

pub(crate) fn function_names<'a>() -> impl Iterator<Item = &'a str> {
    let unary = Unary::FUNCTIONS.iter().map(|(name, _)| *name);
    let binary = Binary::FUNCTIONS.iter().map(|(name, _)| *name);
    unary.chain(binary).chain(OTHER_FUNCTIONS)
}

pub(crate) fn is_function_name(word: &str) -> bool {
    function_names().any(|name| name == word)
}

/// `if(condition, yes, no)`. The branch that is not taken may be NaN.
#[inline]
pub(crate) fn select(condition: f64, yes: f64, no: f64) -> f64 {
    if condition.is_nan() {
        condition
    } else if condition != 0.0 {
        yes
    } else {
        no
    }
}
