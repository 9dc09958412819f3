//! Refining the case tree: a node that tests a whole level becomes a node for each clause.
//!
//! Simple clauses are tested first, and a clause that no member is left to fail is not tested at all.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use petgraph::graph::NodeIndex;

use super::simplify::simplify;
use super::tree::{Case, CaseTree, Findings, Level};
use crate::budget::{Budget, Limited};
use crate::count::{Count, Points, Presence};
use crate::eliminate::Frame;
use crate::logic::{Clause, Condition};
use crate::policy::{capacity, cost};

pub struct Refined {
    pub tree: CaseTree,
    /// Whether every leaf is known to have a member.
    pub is_certain: bool,
}

/// A clause that some member is the first to fail.
struct Cut {
    clause: Clause,
    failing: Option<BigUint>,
}

struct Refiner<'a> {
    refined: Refined,
    points: &'a mut Points,
    counted: bool,
    budget: &'a Budget,
}

pub fn refine(found: &Findings, points: &mut Points, counted: bool, budget: &Budget) -> Limited<Refined> {
    let coarse = &found.tree;
    let mut leaves = coarse.nodes().into_iter().map(|node| &coarse[node]).filter(|it| it.test.is_none());
    let is_certain = leaves.all(|leaf| leaf.presence.is_certain());
    let mut refiner =
        Refiner { refined: Refined { tree: coarse.clone(), is_certain }, points, counted, budget };
    for part in &found.parts {
        let mut node = part.root;
        refiner.refined.tree.join(node);
        for (upper, lower) in coarse.spine(part.root).tuple_windows() {
            let sides = [&coarse[lower], &coarse[coarse.leaf_beside(upper)]];
            node = refiner.level(node, coarse.level(upper), coarse.level(lower), sides)?;
        }
    }
    refiner.refined.tree.complete_counts();
    Ok(refiner.refined)
}

impl Refiner<'_> {
    /// Tests, at a leaf that holds the members of `upper`, whether they are in `lower`. Those who are get the
    /// grades of `passing`, and the others those of `failing`. Returns the leaf at which all clauses hold.
    fn level(
        &mut self,
        mut node: NodeIndex,
        upper: &Level,
        lower: &Level,
        [passing, failing]: [&Case; 2],
    ) -> Limited<NodeIndex> {
        if lower.is_unwritten {
            return Err(self
                .budget
                .refuse("a condition has more clauses than --max-clauses, and so gives no tree"));
        }
        // Only a level that is made from a list leaves the coordinates of the one before.
        let (frame, mut clauses) = (&*lower.frame, lower.condition.all_of.clone());
        let before = if frame.change.is_identity() { &upper.shown.all_of } else { &upper.condition.all_of };
        let given = frame.assumed.and(before);
        if !before.is_empty() && lower.list.is_none() {
            let branch = frame.branch.with(before, frame.field(), self.budget)?;
            clauses = simplify(clauses, &given, &branch, &frame.space, self.budget)?.pruned;
        }
        for cut in self.cuts(&given, &clauses, frame)? {
            let [holds, fails] = self.test(node, &cut, frame)?;
            (self.refined.tree[fails].grades, node) = (failing.grades.clone(), holds);
        }
        if lower.condition.but_not.is_empty() {
            let case = &mut self.refined.tree[node];
            (case.grades, case.members) = (passing.grades.clone(), passing.members.clone());
        } else {
            self.exceptions(node, given.and(&clauses), lower, [passing, failing])?;
        }
        Ok(node)
    }

    /// A member is spared by a list of `but_not` at the first of its clauses that it fails,
    /// and goes on to the next list.
    fn exceptions(
        &mut self,
        top: NodeIndex,
        within: Condition,
        level: &Level,
        [passing, failing]: [&Case; 2],
    ) -> Limited<()> {
        let (mut pending, mut tests) = (vec![(top, within, 0)], 0);
        while let Some((mut node, mut within, at)) = pending.pop() {
            let Some(list) = level.condition.but_not.get(at) else {
                self.refined.tree[node].grades = passing.grades.clone();
                continue;
            };
            let (mut cuts, excludes) =
                (self.cuts(&within, list, &level.frame)?, self.has_points(within.and(list))?);
            // If the list excludes nobody, all who are left fail its last cut.
            cuts.truncate(cuts.len().saturating_sub(usize::from(!excludes)));
            tests += cuts.len();
            if tests > capacity::REQUIREMENT_TESTS {
                return Err(self.budget.refuse("the tree of the requirement has more than 5,000 tests"));
            }
            for cut in cuts {
                let [holds, fails] = self.test(node, &cut, &level.frame)?;
                pending.push((fails, within.and_not(&cut.clause), at + 1));
                within.push(cut.clause);
                node = holds;
            }
            match excludes {
                true => self.refined.tree[node].grades = failing.grades.clone(),
                false => pending.push((node, within, at + 1)),
            }
        }
        Ok(())
    }

    /// False only if it is proved that there are none.
    fn has_points(&mut self, condition: Condition) -> Limited<bool> {
        let presence = self.points.presence(&condition.into(), self.budget)?;
        self.refined.is_certain &= !matches!(presence, Presence::Unknown);
        Ok(!matches!(presence, Presence::Empty))
    }

    fn cuts(&mut self, given: &Condition, clauses: &Condition, frame: &Frame) -> Limited<Vec<Cut>> {
        let (clauses, mut passed, mut cuts) =
            (clauses.iter().cloned().collect_vec(), given.clone(), Vec::new());
        // Where a look for one point is a run through all, one such run counts for every clause.
        if self.counted || frame.field().domain.is_only_listed() {
            let failures = frame.space.first_failures(given, &clauses, self.budget)?;
            let needed = clauses.into_iter().zip(failures).filter(|it| it.1 != BigUint::ZERO);
            return Ok(needed
                .map(|(clause, count)| Cut { clause, failing: self.counted.then_some(count) })
                .collect());
        }
        for clause in clauses {
            self.budget.spend(cost::pass(passed.len()))?;
            if self.has_points(passed.and_not(&clause))? {
                passed.push(clause.clone());
                cuts.push(Cut { clause, failing: None });
            }
        }
        Ok(cuts)
    }

    /// Splits a leaf by a cut. Returns the side on which its clause holds, and the one on which it fails.
    fn test(&mut self, leaf: NodeIndex, cut: &Cut, frame: &Frame) -> Limited<[NodeIndex; 2]> {
        let (Case { grades, branch, members, .. }, budget) = (&self.refined.tree[leaf], self.budget);
        let test = frame.in_own_parameters(&Condition::from_iter([cut.clause.clone()]), budget)?;
        let failure: Condition =
            test.iter().flat_map(|clause| Condition::default().and_not(clause)).collect();
        let side = |condition: &Condition, members: Option<Count>| {
            Ok(Case { members, ..Case::new(grades.clone(), branch.with(condition, frame.field(), budget)?) })
        };
        let failing = cut.failing.clone().map(Count::Number);
        let passing = members.as_ref().zip(failing.as_ref()).map(|(all, failing)| all.minus(failing));
        let (holds, fails) = (side(&test, passing)?, side(&failure, failing)?);
        Ok(self.refined.tree.split(leaf, Arc::new(test.into()), holds, fails))
    }
}
