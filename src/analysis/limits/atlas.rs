//! The limits that have been found in one system, and what is known of their invaders.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::growth::{NoGrowthRate, growth_on};
use super::limit::Limit;
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::Tendency;
use crate::analysis::system::{Face, System, blocks, without};

/// What a block of absent states would do from few.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::analysis) enum Prospect {
    Grows(f64),
    Shrinks(f64),
    /// Its rate is 0, as far as can be told.
    Level,
    /// It has no rate, so only a run can tell.
    Unknown,
}

/// Whether a limit can be invaded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::analysis) enum Openness {
    Open,
    /// Every invader shrinks, and this is the slowest rate.
    Closed(f64),
    /// None grows, and some has a rate of 0.
    Level,
    Unknown,
}

#[derive(Clone)]
pub(in crate::analysis) struct Atlas {
    pub system: Arc<System>,
    pub effort: Effort,
    pub limits: Vec<Limit>,
    /// Where a run ends that begins on a limit, with a few of a block.
    pub invasions: BTreeMap<(usize, Vec<usize>), Option<usize>>,
    pub work: u64,
    faces: BTreeMap<Vec<usize>, Option<Arc<Face>>>,
    blocks: BTreeMap<Vec<usize>, Vec<Vec<usize>>>,
    prospects: BTreeMap<(usize, Vec<usize>), Prospect>,
}

impl Atlas {
    pub fn new(system: Arc<System>, effort: Effort) -> Self {
        Self {
            system,
            effort,
            limits: Vec::new(),
            invasions: BTreeMap::new(),
            work: 0,
            faces: BTreeMap::new(),
            blocks: BTreeMap::new(),
            prospects: BTreeMap::new(),
        }
    }

    pub fn face(&mut self, absent: &[usize]) -> Option<Arc<Face>> {
        self.faces.entry(absent.to_vec()).or_insert_with(|| self.system.face(absent).ok().map(Arc::new)).clone()
    }

    /// Gives the index of the new limit.
    pub fn add(&mut self, limit: Limit) -> usize {
        self.limits.push(limit);
        self.limits.len() - 1
    }

    /// The limits on `face`, with their indices.
    pub fn on<'a>(&'a self, face: &'a Face) -> impl Iterator<Item = (usize, &'a Limit)> {
        self.limits.iter().enumerate().filter(move |(_, limit)| limit.face.absent == face.absent)
    }

    /// The blocks that are missing from a limit and could come back. Those in `excluded` cannot.
    pub fn invaders(&mut self, limit: usize, excluded: &[usize]) -> Vec<Vec<usize>> {
        let face = &self.limits[limit].face;
        let system = &self.system;
        let all = self.blocks.entry(face.absent.clone()).or_insert_with(|| {
            let mut all = blocks(&system.dynamics, &without(&face.absent, &face.held));
            all.extend(system.stocks.iter().filter(|stock| without(stock, &face.absent).is_empty()).cloned());
            all.extend(without(&face.held, &system.stocks.concat()).into_iter().map(|state| vec![state]));
            all
        });
        let can_come =
            |block: &&Vec<usize>| block.iter().any(|state| !excluded.contains(state) && system.is_read[*state]);
        all.iter().filter(can_come).cloned().collect()
    }

    pub fn prospect(&mut self, limit: usize, block: &[usize]) -> Prospect {
        let key = (limit, block.to_vec());
        if let Some(known) = self.prospects.get(&key) {
            return *known;
        }
        let limit = &self.limits[limit];
        let prospect = if self.system.stocks.iter().any(|stock| stock == block) {
            Prospect::Shrinks(f64::NEG_INFINITY)
        } else if (limit.face.is_singular && limit.face.absent.len() > 1) || limit.face.held.contains(&block[0]) {
            // Where a rate reads a ratio of absent states, it matters in what proportion they come back.
            Prospect::Unknown
        } else if self.system.dynamics.has_lasting_memory() {
            // One that has been common meets its own past, which a newcomer does not.
            Prospect::Unknown
        } else {
            match growth_on(&self.system, limit, block, self.effort.budget(), &mut self.work) {
                Ok(growth) => match growth.grows() {
                    Some(true) => Prospect::Grows(growth.rate),
                    Some(false) => Prospect::Shrinks(growth.rate),
                    None if growth.is_settled => Prospect::Level,
                    None => Prospect::Unknown,
                },
                Err(NoGrowthRate::NotExponential(true)) => Prospect::Grows(f64::INFINITY),
                Err(_) => Prospect::Unknown,
            }
        };
        *self.prospects.entry(key).or_insert(prospect)
    }

    /// Notes that a block whose rate is 0 has been seen to grow all the same.
    pub fn note_escape(&mut self, limit: usize, block: &[usize]) {
        self.prospects.insert((limit, block.to_vec()), Prospect::Grows(0.0));
    }

    /// Whether a known limit lacks some of those on `face`, and may draw a run away from the rest for good.
    pub fn has_way_out_of(&mut self, face: &Face) -> bool {
        let lacks_more = |limit: &Limit| {
            limit.face.absent.len() > face.absent.len() && without(&face.absent, &limit.face.absent).is_empty()
        };
        let may_attract = |limit: &Limit| limit.tendency != Tendency::Unstable && limit.has_rates();
        (0..self.limits.len()).any(|index| {
            lacks_more(&self.limits[index])
                && may_attract(&self.limits[index])
                && matches!(self.openness(index, &face.absent), Openness::Closed(_))
        })
    }

    /// Whether any block outside `excluded` can invade the limit.
    pub fn openness(&mut self, limit: usize, excluded: &[usize]) -> Openness {
        let mut openness = Openness::Closed(f64::NEG_INFINITY);
        for block in self.invaders(limit, excluded) {
            openness = match (self.prospect(limit, &block), openness) {
                (Prospect::Grows(_), _) => return Openness::Open,
                (Prospect::Unknown, _) | (_, Openness::Unknown) => Openness::Unknown,
                (Prospect::Shrinks(rate), Openness::Closed(slowest)) => Openness::Closed(slowest.max(rate)),
                (Prospect::Level | Prospect::Shrinks(_), _) => Openness::Level,
            };
        }
        openness
    }
}
