//! Why there are no equilibria, or no nullclines.

use std::fmt;

use crate::analysis::{NoEquilibria, NoFlow};
use crate::base::Fault;

/// `quote` stands on each side of a name.
fn reason(why: &NoEquilibria, quote: &str) -> String {
    match why {
        NoEquilibria::VaryingParameter(name) => {
            format!("{quote}{name}{quote} varies in time, so no state stays as it is")
        }
        NoEquilibria::Pulses => "the model has pulses, so no state stays as it is".to_owned(),
        NoEquilibria::EquationsReadTime => "the equations change with t, so no state stays as it is".to_owned(),
        NoEquilibria::UnevenSpace => {
            "in space they are sought only with no boundary, no drift and no place in the equations".to_owned()
        }
        NoEquilibria::GrowingDelay => "a delay grows with t".to_owned(),
        NoEquilibria::TooManyStates { most } => format!("they are sought for at most {most} variables"),
        NoEquilibria::Failed(fault) => fault.message.clone(),
    }
}

/// The remark on a plot that has no equilibrium to show.
pub(crate) fn no_equilibria_remark(why: &NoEquilibria) -> String {
    reason(why, "")
}

/// The error of a command that was asked for them.
pub(crate) fn no_equilibria_fault(why: NoEquilibria) -> Fault {
    match why {
        NoEquilibria::Failed(fault) => fault,
        _ => Fault::new(format!("there are no equilibria to find: {}", reason(&why, "`"))),
    }
}

/// The reason as it reads after "no nullclines:".
impl fmt::Display for NoFlow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::CannotStart => "the run cannot start",
            Self::HasMemory => "the past matters too",
            Self::AxesAreNotTheStates => "they need the two variables with rates",
            Self::OneState => "there is only one variable",
            Self::MoreStates => "a third variable matters too",
        })
    }
}
