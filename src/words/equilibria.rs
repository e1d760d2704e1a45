//! Why there are no equilibria.

use crate::analysis::NoEquilibria;
use crate::base::Fault;

/// `quote` stands on each side of a name.
fn reason(why: &NoEquilibria, quote: &str) -> String {
    match why {
        NoEquilibria::VaryingParameter(name) => {
            format!("{quote}{name}{quote} varies in time, so no state stays as it is")
        }
        NoEquilibria::Pulses => "the model has pulses, so no state stays as it is".to_owned(),
        NoEquilibria::EquationsReadTime => "the equations change with t, so no state stays as it is".to_owned(),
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
