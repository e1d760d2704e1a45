//! Whether a round of invasions attracts: the criterion of May and Leonard, for any number of populations.
//!
//! Near such a round, a run stays at each limit until one of the missing has climbed back from its depth, while
//! the others sink or rise at their own rates. That is played through, and the round attracts if all the stays grow.

/// The most limits that are played through.
const MOST_VISITS: usize = 240;
/// A stay that grows by less than this share in each round is as good as constant.
const LEAST_GROWTH: f64 = 1e-5;

/// A block of states that is missing from a limit.
pub(super) struct Missing {
    pub block: Vec<usize>,
    pub rate: f64,
}

/// What the play needs to know of the limits.
pub(super) trait InvasionGraph {
    /// `None` if some rate is unknown, or the limit cannot be part of a round.
    fn missing(&mut self, limit: usize) -> Option<Vec<Missing>>;

    /// Where the invasion of `limit` by `block` ends.
    fn next(&mut self, limit: usize, block: &[usize]) -> Option<usize>;
}

/// The limits of the round that a run near `limit` is drawn into, if there is one. `count` is that of the states.
pub(super) fn round_from(graph: &mut impl InvasionGraph, mut limit: usize, count: usize) -> Option<Vec<usize>> {
    // The logarithm of how rare each state is. One that has just been lost is hardly rare yet.
    let mut depths = vec![1.0; count];
    let mut stays: Vec<(usize, f64)> = Vec::new();
    for _ in 0..MOST_VISITS {
        let missing = graph.missing(limit)?;
        let time_to_return = |one: &Missing| depths[one.block[0]] / one.rate;
        let first = missing
            .iter()
            .filter(|one| one.rate > 0.0)
            .min_by(|a, b| time_to_return(a).total_cmp(&time_to_return(b)))?;
        let stay = time_to_return(first);
        let mut later = vec![0.0; count];
        for one in missing.iter().filter(|one| one.block != first.block) {
            for state in &one.block {
                later[*state] = depths[*state] - one.rate * stay;
            }
        }
        stays.push((limit, stay));
        limit = graph.next(limit, &first.block)?;
        depths = later;
        if stay > 1e100 {
            break;
        }
    }
    // The round is the last stretch that comes back to where it began, by the same way as the one before.
    let visits: Vec<usize> = stays.iter().map(|(limit, _)| *limit).collect();
    let repeats = |length: &usize| visits[visits.len() - length..] == visits[visits.len() - 2 * length..][..*length];
    let length = (2..=visits.len() / 2).find(repeats)?;
    // If only some stays grow, those who cut the others short end the round by living together.
    let has_grown = |visit: usize| stays[visit].1 > stays[visit - length].1 * (1.0 + LEAST_GROWTH);
    let attracts = (stays.len() - length..stays.len()).all(has_grown);
    let mut round = visits[visits.len() - length..].to_vec();
    let lowest = (0..length).min_by_key(|place| round[*place])?;
    round.rotate_left(lowest);
    attracts.then_some(round)
}
