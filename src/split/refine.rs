//! The tree in which each node tests one clause, made from the one in which each tests a level.

use num_bigint::BigUint;
use petgraph::graph::NodeIndex;

use super::branch::Branch;
use super::simplify::simplify;
use super::{Case, CaseTree, Clause, Condition, Problem};
use crate::budget::{Budget, Limited};

/// A clause, with the members that fail it and none before it, if they are counted.
type Step = (Clause, Option<BigUint>);

/// The finer tree, all in the family's own parameters. Simple clauses are tested first, and a clause
/// that no member is left to fail is not tested at all.
pub fn refine(coarse: &CaseTree, problem: &Problem, counted: bool, budget: &Budget) -> Limited<CaseTree> {
    budget.announce("drawing up the case tree".into());
    let (field, spine) = (problem.field(), coarse.spine());
    let Some(&root) = spine.first() else { return Ok(CaseTree::default()) };
    let branch = Branch::root().with(&problem.in_own_parameters(&problem.assumed, budget)?, field, budget)?;
    let (root, mut tip) = (&coarse[root], NodeIndex::new(0));
    let mut fine = CaseTree::with_root(Case {
        members: root.members.clone(),
        ..Case::new(root.distances.clone(), branch)
    });
    for pair in spine.windows(2) {
        let (upper, lower) = (&coarse[pair[0]], &coarse[pair[1]]);
        let side = coarse.child(pair[0], false).map_or(upper, |side| &coarse[side]);
        let steps = steps(upper, lower, problem, counted, budget)?;
        for (at, (clause, failing)) in steps.iter().enumerate() {
            let test = problem.in_own_parameters(&Condition::from_iter([clause.clone()]), budget)?;
            let failure =
                test.iter().fold(Condition::default(), |_, clause| Condition::default().and_not(clause));
            let Case { branch, members, .. } = &fine[tip];
            let mut fails = Case::new(side.distances.clone(), branch.with(&failure, field, budget)?);
            let mut holds = Case::new(upper.distances.clone(), branch.with(&test, field, budget)?);
            (holds.members, fails.members) =
                (members.as_ref().zip(failing.as_ref()).map(|(a, b)| a - b), failing.clone());
            if at + 1 == steps.len() {
                (holds.distances, holds.members) = (lower.distances.clone(), lower.members.clone());
            }
            tip = fine.split(tip, test, holds, fails);
        }
    }
    Ok(fine)
}

/// The clauses that take the members of one level down to those of the next.
fn steps(
    upper: &Case,
    lower: &Case,
    problem: &Problem,
    counted: bool,
    budget: &Budget,
) -> Limited<Vec<Step>> {
    let (space, condition) = (&problem.space, |case: &Case| {
        case.level.as_ref().map(|it| it.condition.clone()).unwrap_or_default()
    });
    let mut passed = problem.assumed.and(&condition(upper));
    let clauses: Vec<Clause> = match upper.level.as_ref().is_some_and(|level| level.condition.is_empty()) {
        true => condition(lower).into_iter().collect(),
        false => {
            simplify(condition(lower), &passed, &upper.branch, space, budget)?.pruned.into_iter().collect()
        }
    };
    if counted {
        let failures = space.first_failures(&passed, &clauses, budget)?;
        return Ok(clauses
            .into_iter()
            .zip(failures)
            .filter(|step| step.1 != BigUint::ZERO)
            .map(|(it, count)| (it, Some(count)))
            .collect());
    }
    let mut steps = Vec::new();
    for clause in clauses {
        if space.find(&passed.and_not(&clause), budget)?.is_some() {
            passed.push(clause.clone());
            steps.push((clause, None));
        }
    }
    Ok(steps)
}
