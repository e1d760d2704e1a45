//! Reading, changing and comparing the [`Settings`](super::Settings) of a run, given their model.

mod carry;
mod change;
mod dial;
mod differences;
mod glide;
mod rewrite;
mod starts;
mod values;

pub(crate) use dial::{Dial, Sweep};

pub(super) use starts::order_of_starts;
