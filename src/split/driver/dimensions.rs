//! The members of each leaf by their dimensions, where a matrix may lose rank.

use super::Driver;
use super::spine::Spine;
use crate::budget::{Budget, Limited};
use crate::count::{Count, Presence};
use crate::eliminate::ranks::Ranks;
use crate::eliminate::{Method, Problem, Role};
use crate::family::Dimension;
use crate::logic::{Condition, Region};
use crate::policy::capacity;
use crate::split::OfDimension;
use crate::split::census::{Census, Sorted, Verdict};
use crate::split::turns::{self, Ways};

impl Driver<'_> {
    /// To be called once the spines are grown and counted.
    pub fn find_dimensions(&mut self, budget: &Budget) -> Limited<()> {
        let (family, question) = (self.family, self.found.question.spelt_out(self.family, budget)?);
        for part in self.found.parts.clone() {
            let mut spine = Spine::new(self, &question, part);
            let method = match turns::method_for(spine.method, family, budget) {
                _ if !spine.lacks_dimensions() => continue,
                Method::Members => Method::Members,
                _ => turns::method_for(Method::Auto, family, budget),
            };
            match family.extent.dimension.filter(|_| family.extent.is_constant) {
                Some(dimension) => spine.give_all(dimension),
                None => turns::take(method, family, &mut Dimensions(spine), budget)?,
            }
        }
        Ok(())
    }
}

impl Spine<'_, '_> {
    /// Whether they are asked for, or needed for the family's k, and are not there yet.
    pub fn lacks_dimensions(&self) -> bool {
        let Driver { family, found, .. } = &self.driver;
        let is_wanted = self.question.wants_dimensions() || family.extent.dimension.is_none();
        is_wanted && family.extent.extreme.is_some() && !found.dimensions.contains_key(&self.part.root)
    }

    /// Takes the dimensions from a census that has them.
    pub fn keep_dimensions(&mut self, sorted: &Sorted) {
        let rows = sorted.lists.iter().map(|(verdict, list)| {
            let &Verdict::Sized { grade, dimension } = verdict else { return None };
            let members = self.driver.settings.counts.then(|| Count::Number(list.members.into()));
            Some(OfDimension {
                dimension,
                grade,
                members,
                witness: Presence::of(list.example().cloned()).witness().cloned(),
                list: (list.members <= capacity::FEW_MEMBERS as u64).then(|| list.clone().into()),
            })
        });
        if let Some(rows) = rows.collect::<Option<Vec<_>>>().filter(|it| !it.is_empty()) {
            self.driver.found.dimensions.insert(self.part.root, rows);
        }
    }

    /// The members of each leaf, as if all had one dimension.
    fn leaves(&self, dimension: Dimension) -> Vec<OfDimension> {
        let tree = &self.driver.found.tree;
        let leaves = tree.spine(self.part.root).map(|node| &tree[tree.leaf_beside(node)]);
        leaves
            .map(|case| OfDimension {
                dimension,
                grade: *case.grades.start(),
                members: case.members.clone(),
                witness: case.presence.witness().cloned(),
                list: None,
            })
            .collect()
    }

    fn give_all(&mut self, dimension: Dimension) {
        self.driver.found.dimensions.insert(self.part.root, self.leaves(dimension));
    }

    /// The members of each leaf, in the family's own parameters.
    fn regions(&self, assumed: &Condition, budget: &Budget) -> Limited<Vec<Region>> {
        let tree = &self.driver.found.tree;
        let region = |node| {
            let (level, next) = (tree.level(node), tree.child(node, true).map(|it| tree.level(it)));
            if level.is_unwritten || next.is_some_and(|it| it.is_unwritten) {
                return Err(budget.refuse("a level has no condition to count its dimensions by"));
            }
            Ok(Region {
                all_of: assumed.and(&level.shown.all_of),
                but_not: Vec::from_iter(next.map(|it| it.shown.all_of.clone())),
            })
        };
        match self.question.wants_dimensions() {
            true => tree.spine(self.part.root).map(region).collect(),
            false => Ok(vec![assumed.clone().into()]),
        }
    }

    /// Whether a region has a member. Over many fields that may stay unknown, and then nothing is said.
    fn presence(&mut self, region: &Region, budget: &Budget) -> Limited<Presence> {
        match self.driver.points.presence(region, budget)? {
            Presence::Unknown => Err(budget.refuse("it is not known which dimensions occur in some field")),
            presence => Ok(presence),
        }
    }

    /// Each rank that occurs, from the highest, with the condition for that rank or more.
    fn ranks(&mut self, problem: &Problem, budget: &Budget) -> Limited<Vec<(Dimension, Condition)>> {
        let (family, n) = (self.driver.family, problem.encoder.n());
        let dimension = |rank: usize| if problem.role == Role::Kernel { n - rank } else { rank };
        let rows = problem.linear_part.clone().ok_or_else(|| budget.fault("a matrix is not linear"))?;
        let highest = family.extent.dimension.map_or(rows.len().min(n), |it| dimension(it.k));
        let (mut ranks, mut found) = (Ranks::new(rows, false, &family.field), Vec::new());
        for rank in (0..=highest).rev() {
            let reaches = if rank == 0 { Condition::default() } else { ranks.rank(rank, budget)? };
            let below = Region { all_of: problem.assumed.clone(), but_not: vec![reaches.clone()] };
            found.push((dimension(rank).into(), reaches));
            if matches!(self.presence(&below, budget)?, Presence::Empty) {
                break;
            }
        }
        Ok(found)
    }

    fn sort_by_minors(&mut self, budget: &Budget) -> Limited<()> {
        let problem = self.driver.family.problem(&self.part.literals, budget)?;
        if problem.role == Role::Encodes {
            self.give_all(problem.encoder.k().into());
            return Ok(());
        }
        let (ranks, mut rows) = (self.ranks(&problem, budget)?, Vec::new());
        let is_counted = self.driver.settings.counts && self.question.wants_dimensions();
        for (leaf, region) in self.leaves(ranks[0].0).into_iter().zip(self.regions(&problem.assumed, budget)?)
        {
            // The highest rank is the commonest, and gets what the others leave.
            let mut left = leaf.members.clone().filter(|_| is_counted);
            for (at, (dimension, reaches)) in ranks.iter().enumerate().rev() {
                let higher = ranks[..at].last().map(|it| it.1.clone());
                let but_not = region.but_not.iter().cloned().chain(higher).collect();
                let region = Region { all_of: region.all_of.and(reaches), but_not };
                let presence = self.presence(&region, budget)?;
                if matches!(presence, Presence::Empty) {
                    continue;
                }
                let members = match at {
                    0 => left.take(),
                    _ if is_counted => self.driver.points.count(&region, budget)?,
                    _ => None,
                };
                left = left.zip(members.as_ref()).map(|(left, members)| left.minus(members));
                rows.push(OfDimension {
                    dimension: *dimension,
                    members,
                    witness: presence.witness().cloned(),
                    ..leaf.clone()
                });
            }
        }
        self.driver.found.dimensions.insert(self.part.root, rows);
        Ok(())
    }
}

struct Dimensions<'d, 'a>(Spine<'d, 'a>);

impl<'d> Ways<'d> for Dimensions<'d, '_> {
    fn by_clauses(&mut self, ration: &Budget, _: &Budget) -> Limited<()> {
        self.0.driver.announce("sorting the members by their dimensions".into(), ration);
        self.0.sort_by_minors(ration)
    }

    fn plan_census(&self, budget: &Budget) -> Limited<Census<'d>> {
        self.0.plan_census_of(self.0.part.root, true, budget)
    }

    fn by_members(&mut self, census: Census<'d>, budget: &Budget) -> Limited<()> {
        census.run(self.0.driver.settings.listed, budget).map(|sorted| self.0.keep_dimensions(&sorted))
    }
}
