//! What the analysis has found, as whole sentences.

mod card;

pub(crate) use card::{ASSUMES, Card, Gauge, mark, meaning};
