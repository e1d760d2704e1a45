//! Which colour each series gets, so that prey, predators and their young each keep one across models.

use std::collections::HashSet;

use crate::model::{Family, Model, Series};

/// What a series is in its food web. Its number is its place in the palette.
#[derive(Clone, Copy)]
enum FoodWebRole {
    Prey = 0,
    Predator = 1,
    Young = 2,
    Resource = 3,
}

/// The words that give a role away. An earlier row wins, so "young enemies" are young.
const ROLE_WORDS: [(FoodWebRole, &[&str]); 4] = [
    (FoodWebRole::Young, &["juvenile", "young", "immature", "larva", "larvae", "egg", "幼"]),
    (FoodWebRole::Prey, &["prey", "pest", "hare", "rabbit", "grazer", "herbivore", "食饵", "猎物", "害虫"]),
    (FoodWebRole::Resource, &["resource", "plant", "food", "nutrient", "资源"]),
    (FoodWebRole::Predator, &["predator", "enemy", "enemies", "adult", "lynx", "fox", "foxes", "捕食", "天敌", "成"]),
];

fn role_in(name: &str) -> Option<FoodWebRole> {
    let name = name.to_lowercase();
    let mentions = |word: &&str| {
        // Chinese has no spaces between its words.
        if !word.is_ascii() {
            return name.contains(word);
        }
        name.split(|c: char| !c.is_alphabetic()).any(|own| own == *word || own.strip_suffix('s') == Some(word))
    };
    ROLE_WORDS.into_iter().find(|(_, words)| words.iter().any(mentions)).map(|(role, _)| role)
}

/// By its label, its name, or else the name of its population.
fn role_of(model: &Model, index: usize, series: &Series) -> Option<FoodWebRole> {
    if !series.is_variable {
        return None;
    }
    let population = model.populations.iter().find(|population| population.variables.contains(&index));
    role_in(&series.label).or_else(|| role_in(&series.name)).or_else(|| role_in(&population?.name))
}

/// For each series, its place in the palette. Only the members of a crowd share one.
pub(super) fn shades(model: &Model, crowds: &[Family]) -> Vec<usize> {
    let mut leaders: Vec<usize> = (0..model.series.len()).collect();
    for crowd in crowds {
        for member in &crowd.members {
            leaders[member.index] = crowd.members[0].index;
        }
    }
    let distinct: Vec<usize> = (0..leaders.len()).filter(|series| leaders[*series] == *series).collect();
    let roles: Vec<_> = distinct.iter().map(|series| role_of(model, *series, &model.series[*series])).collect();
    let shades = distinct_shades(&roles);
    leaders.iter().map(|leader| shades[distinct.partition_point(|series| series < leader)]).collect()
}

fn distinct_shades(roles: &[Option<FoodWebRole>]) -> Vec<usize> {
    let mut shades: Vec<Option<usize>> = Vec::new();
    for role in roles {
        let own = role.map(|role| role as usize);
        shades.push(if shades.contains(&own) { None } else { own });
    }
    let mut taken: HashSet<usize> = shades.iter().flatten().copied().collect();
    for (index, role) in roles.iter().enumerate() {
        if shades[index].is_none() {
            // A second predator must not look like the prey.
            let first = if role.is_some() { FoodWebRole::Resource as usize } else { 0 };
            shades[index] = (first..).find(|shade| !taken.contains(shade));
            taken.extend(shades[index]);
        }
    }
    shades.into_iter().flatten().collect()
}
