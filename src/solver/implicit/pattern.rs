//! Where a sparse Jacobian has entries, how to find them all from few differences, and how to order them in a band.

use std::collections::VecDeque;

pub(in crate::solver) struct Pattern {
    /// For each unknown, the rates that read it.
    pub(super) readers: Vec<Vec<usize>>,
    /// Groups of unknowns that no rate reads two of, so that one difference serves each (Curtis, Powell and Reid).
    pub(super) groups: Vec<Vec<usize>>,
    /// The place of each unknown in the band matrix.
    pub(super) positions: Vec<usize>,
    /// How far from the diagonal that has entries.
    pub half_width: usize,
}

impl Pattern {
    /// `reads` has the unknowns that each rate reads, its own among them.
    pub fn new(reads: &[Vec<usize>]) -> Self {
        let mut readers = vec![Vec::new(); reads.len()];
        for (rate, unknowns) in reads.iter().enumerate() {
            for unknown in unknowns {
                readers[*unknown].push(rate);
            }
        }
        let width_of = |positions: &Vec<usize>| {
            let farthest = |(rate, unknowns): (usize, &Vec<usize>)| {
                unknowns.iter().map(|unknown| positions[*unknown].abs_diff(positions[rate])).max()
            };
            reads.iter().enumerate().filter_map(farthest).max().unwrap_or(0)
        };
        let orders = [(0..reads.len()).collect(), cuthill_mckee(reads, &readers)];
        let positions = orders.into_iter().min_by_key(width_of).unwrap_or_default();
        Self { groups: groups(reads, &readers), half_width: width_of(&positions), positions, readers }
    }

    /// The entries of the band matrix.
    pub fn band_size(&self) -> usize {
        self.positions.len() * (2 * self.half_width + 1)
    }
}

/// Each unknown joins the first group that it can.
fn groups(reads: &[Vec<usize>], readers: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut group_of = Vec::with_capacity(reads.len());
    // For each group, the last unknown that was found to clash with it.
    let mut clashes = Vec::new();
    for (unknown, rates) in readers.iter().enumerate() {
        for other in rates.iter().flat_map(|rate| &reads[*rate]).filter(|other| **other < unknown) {
            clashes[group_of[*other]] = Some(unknown);
        }
        let group = clashes.iter().position(|clash| *clash != Some(unknown)).unwrap_or_else(|| {
            groups.push(Vec::new());
            clashes.push(None);
            groups.len() - 1
        });
        groups[group].push(unknown);
        group_of.push(group);
    }
    groups
}

/// The place of each unknown in a breadth-first search from one with few neighbours, which keeps neighbours close.
fn cuthill_mckee(reads: &[Vec<usize>], readers: &[Vec<usize>]) -> Vec<usize> {
    let degree = |unknown: &usize| reads[*unknown].len() + readers[*unknown].len();
    let mut seeds: Vec<usize> = (0..reads.len()).collect();
    seeds.sort_by_key(degree);
    let mut positions = vec![None; reads.len()];
    let mut placed = 0;
    let mut waiting = VecDeque::new();
    let mut neighbours = Vec::new();
    for seed in seeds {
        waiting.push_back(seed);
        while let Some(unknown) = waiting.pop_front() {
            if positions[unknown].is_none() {
                positions[unknown] = Some(placed);
                placed += 1;
                neighbours.extend(
                    reads[unknown].iter().chain(&readers[unknown]).filter(|other| positions[**other].is_none()),
                );
                neighbours.sort_by_key(degree);
                waiting.extend(neighbours.drain(..));
            }
        }
    }
    positions.into_iter().flatten().collect()
}
