//! The members of each indexed name, as the rows and columns of a grid.

use super::model::Model;
use crate::base::Rich;
use crate::language::split_member;

/// The parameters, or the series, that share a name and differ in their indices.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Family {
    pub name: String,
    pub symbol: Rich,
    /// In the order of their indices, of which the last runs fastest. There is at least one.
    pub members: Vec<Member>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Member {
    /// Its place among the model's parameters, or among its series.
    pub index: usize,
    /// The value of each of its indices.
    pub places: Vec<i64>,
}

impl Model {
    pub fn parameter_families(&self) -> Vec<Family> {
        self.families_among(self.parameters.iter().map(|parameter| parameter.name.as_str()))
    }

    pub fn series_families(&self) -> Vec<Family> {
        self.families_among(self.series.iter().map(|series| series.name.as_str()))
    }

    /// The names of some series. Many members of one name count as that name, or as the first and the last.
    pub fn names_in_brief(&self, series: &[usize]) -> Vec<String> {
        let family_of = |index: &usize| split_member(&self.series[*index].name).map(|(family, _)| family);
        let mut names = Vec::new();
        for run in series.chunk_by(|a, b| family_of(a).is_some() && family_of(a) == family_of(b)) {
            let name = |index: &usize| self.series[*index].name.clone();
            match (family_of(&run[0]), run) {
                (Some(family), [_, _, ..]) if self.names.members_of(family).count() == run.len() => {
                    names.push(family.to_owned())
                }
                (Some(_), [first, _, _, .., last]) => names.push(format!("{} … {}", name(first), name(last))),
                _ => names.extend(run.iter().map(name)),
            }
        }
        names
    }

    fn families_among<'a>(&self, names: impl Iterator<Item = &'a str>) -> Vec<Family> {
        let mut families: Vec<Family> = Vec::new();
        for (index, (name, places)) in names.enumerate().filter_map(|(index, name)| Some((index, split_member(name)?)))
        {
            let member = Member { index, places: places.split(',').filter_map(|place| place.parse().ok()).collect() };
            match families.iter_mut().find(|family| family.name == name) {
                Some(family) => family.members.push(member),
                None => families.push(Family {
                    name: name.to_owned(),
                    symbol: self.names.typeset(name),
                    members: vec![member],
                }),
            }
        }
        for family in &mut families {
            family.members.sort_by(|a, b| a.places.cmp(&b.places));
        }
        families
    }
}
