//! The parts of a report that are added on request: members, the map, and why one member falls short.

use itertools::Itertools;

use super::{Options, Wording};
use crate::algebra::Elem;
use crate::algebra::field::TABLE_LIMIT;
use crate::budget::{Budget, Limited, MILLISECOND};
use crate::family::Family;
use crate::report::{Explanation, Listing, Map, Report};
use crate::split::{Condition, Method, Problem, Splitter};

/// The map covers this many values of each parameter.
const MAP_SIDE: usize = 256;
/// For the whole family's condition, which one member was not worth waiting long for.
const EXPLANATION_ALLOWANCE: u64 = 10_000 * MILLISECOND;

pub struct Extras<'a> {
    pub family: &'a Family,
    pub options: &'a Options,
    pub splitter: &'a Splitter<'a>,
    pub budget: &'a Budget,
}

impl Extras<'_> {
    pub fn list(&self, report: &mut Report) -> Limited<()> {
        let (tree, problem, wanted) =
            (&self.splitter.found.tree, self.splitter.problem, self.options.members);
        let at_least = self.options.at_least.or(report.bounds.as_ref().map(|bounds| bounds.some_at_least));
        let Some(at_least) = at_least.filter(|_| wanted > 0) else { return Ok(()) };
        let region = match (
            tree.spine().into_iter().find(|&node| *tree[node].distances.start() >= at_least),
            &self.splitter.found.pending,
        ) {
            (Some(node), _) => self.splitter.region(node),
            (None, Some((_, level))) => problem.assumed.and(&level.searchable),
            (None, None) if report.conditions.is_empty() => return Ok(()),
            (None, None) => Condition::never(),
        };
        self.budget.announce("listing members".into());
        let points = problem.space.list(&region, wanted.saturating_add(1), self.budget)?;
        let own = points
            .iter()
            .map(|point| problem.change.old_point(point, problem.field()))
            .sorted_by_key(|point| point.iter().map(|&value| problem.field().rank(value)).collect_vec())
            .take(wanted);
        let wording = Wording::new(self.family);
        report.listing = Some(Listing {
            at_least,
            all: points.len() <= wanted,
            members: own.map(|point| wording.member(&point)).collect(),
        });
        Ok(())
    }

    pub fn map(&self, report: &mut Report) -> Limited<()> {
        let (tree, field, assumed) = (&self.splitter.found.tree, &self.family.field, self.family.assumed());
        if !self.options.map || self.family.parameters.len() != 2 || report.distance.is_none() {
            return Ok(());
        }
        let levels = tree
            .spine()
            .into_iter()
            .filter_map(|node| Some((*tree[node].distances.start(), &tree[node].level.as_ref()?.shown)));
        let levels = levels.collect_vec();
        let distance = |point: [Elem; 2]| {
            let reached = levels.iter().take_while(|level| level.1.holds(&point, field)).last();
            reached.filter(|_| assumed.holds(&point, field)).map(|level| level.0)
        };
        let axis = (0..field.q.min(TABLE_LIMIT))
            .k_smallest_by_key(MAP_SIDE, |&value| field.rank(value))
            .collect_vec();
        let row = |&first: &Elem| {
            self.budget.check().map(|()| axis.iter().map(|&second| distance([first, second])).collect())
        };
        report.map = Some(Map {
            values: self.family.notation().elements(&axis),
            distances: axis.iter().map(row).try_collect()?,
        });
        Ok(())
    }

    /// For one member of a larger family: the first clause of the next level that it fails.
    pub fn explain(&self, report: &mut Report) -> Limited<()> {
        let Some(origin) = self.family.origin.as_ref().filter(|origin| !origin.values.is_empty()) else {
            return Ok(());
        };
        let Some(point) = origin.values.iter().copied().collect::<Option<Vec<Elem>>>() else { return Ok(()) };
        let Some(distance) = report.distance.as_ref().map(|distance| distance.min) else { return Ok(()) };
        let Some(at_least) = self.options.at_least.or(Some(distance + 1)).filter(|&t| t > distance) else {
            return Ok(());
        };
        let mut whole = Family::clone(&origin.family);
        whole.generator.clone_from(&self.family.generator);
        let condition = self.budget.attempt(EXPLANATION_ALLOWANCE, |budget| {
            let problem = Problem::new(&whole, budget)?;
            if at_least > problem.ceiling {
                return Ok(Condition::never());
            }
            Ok(Splitter::new(&problem, Method::Auto, false).level(at_least, &problem.assumed, budget)?.shown)
        })?;
        let failing =
            condition.iter().flat_map(Condition::iter).find(|clause| !clause.holds(&point, &whole.field));
        report.explanation =
            Some(Explanation { at_least, fails: failing.map(|clause| Wording::new(&whole).clause(clause)) });
        Ok(())
    }
}
