//! Regions: the points of one condition that are in none of some others.

use itertools::Itertools;

use super::Condition;
use crate::algebra::{Elem, Field};
use crate::budget::Limited;

#[derive(Clone, Default)]
pub struct Region {
    pub all_of: Condition,
    pub but_not: Vec<Condition>,
}

impl From<Condition> for Region {
    fn from(all_of: Condition) -> Region {
        Region { all_of, but_not: Vec::new() }
    }
}

impl Region {
    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        [&self.all_of].into_iter().chain(&self.but_not)
    }

    pub fn holds(&self, point: &[Elem], field: &Field) -> bool {
        self.all_of.holds(point, field) && !self.but_not.iter().any(|it| it.holds(point, field))
    }

    /// The part at which `given` holds too.
    pub fn within(&self, given: &Condition) -> Region {
        Region { all_of: given.and(&self.all_of), but_not: self.but_not.clone() }
    }

    /// Regions that together hold the points of `given` that are not in this one.
    pub fn outside(&self, given: &Condition) -> impl Iterator<Item = Region> {
        let failing = Region { all_of: given.clone(), but_not: vec![self.all_of.clone()] };
        [failing].into_iter().chain(self.but_not.iter().map(|list| given.and(&self.all_of).and(list).into()))
    }

    pub fn map(&self, image: impl Fn(&Condition) -> Limited<Condition>) -> Limited<Region> {
        Ok(Region { all_of: image(&self.all_of)?, but_not: self.but_not.iter().map(&image).try_collect()? })
    }

    /// Conditions whose points, added (true) or taken away, count those of the region.
    pub fn terms(&self) -> impl Iterator<Item = (bool, Condition)> {
        let with =
            |lists: Vec<&Condition>| lists.into_iter().fold(self.all_of.clone(), |both, it| both.and(it));
        self.but_not.iter().powerset().map(move |lists| (lists.len() % 2 == 0, with(lists)))
    }

    /// Disjoint conditions whose points together are those of the region:
    /// one for each clause that is first to fail.
    pub fn pieces(&self) -> Box<dyn Iterator<Item = Condition> + '_> {
        self.but_not.iter().fold(Box::new([self.all_of.clone()].into_iter()), |pieces, list| {
            Box::new(pieces.flat_map(move |mut passed| {
                list.iter().map(move |clause| {
                    let first_to_fail = passed.and_not(clause);
                    passed.push(clause.clone());
                    first_to_fail
                })
            }))
        })
    }
}
