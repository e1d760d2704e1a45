//! Rests at which some population is all but gone, and has no rate to speak of.
//!
//! One that grows with its square seems at rest while it is tiny. So such a rest counts only if it holds with a few, too.

use std::collections::BTreeMap;

use crate::analysis::equilibria::Tendency;
use crate::analysis::limits::{Atlas, Limit, LimitKind, follow, start_beside};
use crate::base::KeepGoing;

/// How far below its scale a state is, in its logarithm, when it is faint, and when there are a few.
const FAINT: f64 = 12.0;
const FEW: f64 = 3.0;

fn has_no_pull(limit: &Limit) -> bool {
    matches!(limit.tendency, Tendency::Neutral | Tendency::Unknown) && limit.kind == LimitKind::Rest
}

/// Marks each faint rest as unstable if a few leave it, as one of a family if they stay, and else as unsettled.
pub(super) fn test_faint_rests(atlas: &mut Atlas, keep_going: KeepGoing<'_>) {
    // Those that lack the same states, and have the same faint ones, share one test.
    let mut tested: BTreeMap<[Vec<usize>; 2], Option<Tendency>> = BTreeMap::new();
    for index in (0..atlas.limits.len()).take_while(|_| keep_going()) {
        let limit = &atlas.limits[index];
        let is_faint = |state: &usize| limit.state[*state].ln() < atlas.system.scale(*state).floor - FAINT;
        let faint: Vec<usize> = limit.face.live.iter().copied().filter(is_faint).collect();
        if faint.is_empty() || !has_no_pull(limit) {
            continue;
        }
        let key = [limit.face.absent.clone(), faint.clone()];
        match *tested.entry(key).or_insert_with(|| tendency_with_a_few(atlas, index, &faint)) {
            Some(tendency) => atlas.limits[index].tendency = tendency,
            None => atlas.limits[index].kind = LimitKind::Unsettled { is_typical: true },
        }
    }
}

/// `None` if the run does not tell.
fn tendency_with_a_few(atlas: &mut Atlas, rest: usize, faint: &[usize]) -> Option<Tendency> {
    let start = start_beside(atlas, rest, faint, FEW)?;
    let end = follow(atlas, &start)?;
    let end = &atlas.limits[end];
    let has_risen = |state: &usize| end.extents[*state].logs.low > start.state[*state].ln() + 1.0;
    if faint.iter().any(has_risen) {
        Some(Tendency::Unstable)
    } else {
        (end.tendency == Tendency::Neutral).then_some(Tendency::Neutral)
    }
}
