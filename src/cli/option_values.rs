//! Reads the values that several options take: `NAME=VALUE`, `NAME=LO..HI` and `1920x1080`.

use crate::analysis::Setup;
use crate::base::numbers::exact;
use crate::base::{Fault, Source};
use crate::model::{Dial, Sweep, number_from};

/// How many values of a range are tried before it is called a mistake.
const TRIAL_VALUES: usize = 17;
const LONGEST_GRID_SIDE: usize = 2048;

/// `NAME=VALUE`.
#[derive(Clone)]
pub(super) struct Assignment {
    pub name: String,
    pub value: String,
}

impl Assignment {
    pub fn parse(text: &str) -> Option<Self> {
        let (name, value) = text.split_once('=')?;
        Some(Self { name: name.trim().to_owned(), value: value.to_owned() })
    }
}

pub(super) fn assignment(text: &str) -> Result<Assignment, &'static str> {
    Assignment::parse(text).ok_or("expected NAME=FORMULA")
}

pub(super) fn size(text: &str) -> Result<[u32; 2], &'static str> {
    const EXPECTED: &str = "expected a size such as 1920x1080";
    let (width, height) = text.split_once(['x', 'X', '×']).ok_or(EXPECTED)?;
    let side = |digits: &str| digits.trim().parse().map_err(|_| EXPECTED);
    Ok([side(width)?, side(height)?])
}

/// Refuses a grid that is too small or too large.
pub(super) fn check_size([columns, rows]: [usize; 2]) -> Result<[usize; 2], Fault> {
    if [columns, rows].iter().all(|side| (2..=LONGEST_GRID_SIDE).contains(side)) {
        return Ok([columns, rows]);
    }
    Err(Fault::new(format!("a map has 2 to {LONGEST_GRID_SIDE} values on each side, not {columns} by {rows}")))
}

/// The sweep that `NAME=LO..HI` asks for. `option` is named in a fault.
pub(super) fn sweep_of(setup: &Setup, option: &str, given: &Assignment) -> Result<Sweep, Fault> {
    let sweep = Sweep { dial: Dial::named(&setup.model, &given.name)?, range: range_of(option, given)?, log: false };
    check_that_some_value_starts(setup, sweep)?;
    Ok(sweep)
}

/// The ends of `NAME=LO..HI`.
pub(super) fn range_of(option: &str, Assignment { name, value }: &Assignment) -> Result<[f64; 2], Fault> {
    let Some((low, high)) = value.split_once("..") else {
        return Err(Fault::new(format!("{option} needs a range, as in {name}=0..10")));
    };
    let low = number_from(&Source::new(option, low))?;
    let high = number_from(&Source::new(option, high))?;
    if low == high {
        return Err(Fault::new(format!("the range of `{name}` is empty: it must run from low to high")));
    }
    if low > high {
        return Err(Fault::new(format!("the range of `{name}` is reversed: it must run from low to high"))
            .hint(format!("write {name}={}..{}", exact(high), exact(low))));
    }
    Ok([low, high])
}

/// Some values may fail, but a range in which all do is a mistake. The fault is that of the last.
fn check_that_some_value_starts(setup: &Setup, sweep: Sweep) -> Result<(), Fault> {
    let mut outcome = Ok(());
    for value in sweep.values(TRIAL_VALUES) {
        match setup.turned(&[(sweep.dial, value)]).and_then(|turned| turned.start()) {
            Ok(_) => return Ok(()),
            Err(fault) => outcome = Err(fault),
        }
    }
    outcome
}
