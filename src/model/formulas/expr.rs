//! A formula whose names are resolved.

use crate::base::Span;
use crate::language::{Binary, Unary};

/// What a name stands for, with its index in the model's list of that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Parameter(usize),
    State(usize),
    Quantity(usize),
}

/// A number that sums up a course in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Statistic {
    Liminf,
    Limsup,
    /// Over all t ≥ 0, so a transient counts.
    Lowest,
    Highest,
    /// The average in the long run.
    Mean,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Steady,
    /// Bounded, and above 0 at all times.
    Positive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpatialOp {
    Gradient,
    Laplacian,
    /// Its second operand is the coefficient of diffusion times the time.
    Diffused,
    Average,
}

impl SpatialOp {
    pub const FUNCTIONS: [(&'static str, Self); 4] = [
        ("gradient", Self::Gradient),
        ("laplacian", Self::Laplacian),
        ("diffused", Self::Diffused),
        ("average", Self::Average),
    ];
}

impl Statistic {
    pub const FUNCTIONS: [(&'static str, Self); 5] = [
        ("liminf", Self::Liminf),
        ("limsup", Self::Limsup),
        ("lowest", Self::Lowest),
        ("highest", Self::Highest),
        ("mean", Self::Mean),
    ];
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    Number(f64),
    Time,
    /// The `x` of `space x`.
    Place,
    /// A function that reads its first operand at other places too.
    Spatial(SpatialOp, Vec<Expr>),
    /// The variable of an enclosing integral or root; 0 is the outermost.
    Dummy(usize),
    Read(Symbol),
    LookUp {
        symbol: Symbol,
        time: Box<Expr>,
        span: Span,
    },
    /// The start of the state with this index, which only a start or a history may read.
    Start(usize),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<[Expr; 2]>),
    /// The condition, the value if it holds, and the value if not.
    If(Box<[Expr; 3]>),
    /// The integrand and its two limits.
    Integral(Box<[Expr; 3]>, Span),
    /// A formula, and two ends between which it changes sign.
    Root(Box<[Expr; 3]>),
    /// `without` names a population that is taken out of the system first.
    LongRun {
        statistic: Statistic,
        of: Box<Expr>,
        without: Option<usize>,
    },
    /// Whether all these parameters have a property. None named means all that take a shape.
    All(Property, Vec<usize>),
}

impl Expr {
    pub fn children(&self) -> &[Self] {
        match self {
            Self::LookUp { time: inner, .. } | Self::Unary(_, inner) | Self::LongRun { of: inner, .. } => {
                std::slice::from_ref(inner)
            }
            Self::Binary(_, pair) => &pair[..],
            Self::Spatial(_, operands) => operands,
            Self::If(three) | Self::Integral(three, _) | Self::Root(three) => &three[..],
            Self::Number(_)
            | Self::Time
            | Self::Place
            | Self::Dummy(_)
            | Self::Read(_)
            | Self::Start(_)
            | Self::All(..) => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::LookUp { time: inner, .. } | Self::Unary(_, inner) | Self::LongRun { of: inner, .. } => {
                std::slice::from_mut(inner)
            }
            Self::Binary(_, pair) => &mut pair[..],
            Self::Spatial(_, operands) => operands,
            Self::If(three) | Self::Integral(three, _) | Self::Root(three) => &mut three[..],
            Self::Number(_)
            | Self::Time
            | Self::Place
            | Self::Dummy(_)
            | Self::Read(_)
            | Self::Start(_)
            | Self::All(..) => &mut [],
        }
    }

    /// The symbol that this reads, now or at another time.
    pub fn symbol(&self) -> Option<Symbol> {
        match self {
            Self::Read(symbol) | Self::LookUp { symbol, .. } => Some(*symbol),
            Self::Number(_)
            | Self::Time
            | Self::Place
            | Self::Spatial(..)
            | Self::Dummy(_)
            | Self::Start(_)
            | Self::Unary(..)
            | Self::Binary(..)
            | Self::If(_)
            | Self::Integral(..)
            | Self::Root(_)
            | Self::LongRun { .. }
            | Self::All(..) => None,
        }
    }

    /// The number of operations and leaves.
    pub(super) fn size(&self) -> usize {
        1 + self.children().iter().map(Self::size).sum::<usize>()
    }

    pub(super) fn height(&self) -> usize {
        1 + self.children().iter().map(Self::height).max().unwrap_or(0)
    }

    /// Calls `change` on every formula inside this one, and then on this one.
    pub(in crate::model) fn change_all(&mut self, change: &impl Fn(&mut Self)) {
        for child in self.children_mut() {
            child.change_all(change);
        }
        change(self);
    }

    /// Calls `see` on this formula and on every one inside it. Named quantities are not entered.
    pub(in crate::model) fn visit<'a>(&'a self, see: &mut impl FnMut(&'a Self)) {
        see(self);
        for child in self.children() {
            child.visit(see);
        }
    }

    /// Whether this or any formula inside it passes `test`. Named quantities are not entered.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }
}
