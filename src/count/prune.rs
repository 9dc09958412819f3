//! Dropping the clauses that the others imply at every point.

use super::Space;
use super::sweep::Sweep;
use crate::budget::{Budget, Limited};
use crate::logic::{Clause, Condition};
use crate::policy::{allowance, capacity, choice, cost};

pub struct Pruned {
    pub condition: Condition,
    /// Whether every clause left is proved to be needed.
    pub irredundant: bool,
}

impl Space {
    /// A condition with the same points of `given` and fewer clauses; later clauses go first.
    pub fn prune(&self, given: &Condition, condition: &Condition, budget: &Budget) -> Limited<Pruned> {
        if !self.field.is_small() {
            return self.without_weaker(given, condition, budget);
        }
        let clauses: Vec<&Clause> = condition.iter().filter(|clause| !given.contains(clause)).collect();
        let all: Vec<&Clause> = given.iter().chain(clauses.iter().copied()).collect();
        let by_search = |budget: &Budget| self.needed_by_search(given, &clauses, budget);
        let (needed, irredundant) = match Sweep::if_quick(&all, &self.field, budget)? {
            None => by_search(budget)?,
            Some(sweep) => {
                // A few clauses are often settled sooner one by one.
                let steps = sweep.estimate(budget)? as u64;
                let is_few = choice::prunes_by_search_first(clauses.len(), steps);
                match is_few.then(|| budget.attempt(steps, by_search)).transpose()?.flatten() {
                    Some(proved @ (_, true)) => proved,
                    _ => sweep.needed_clauses(given.len(), budget)?,
                }
            }
        };
        let kept = clauses.into_iter().zip(needed).filter(|entry| entry.1);
        Ok(Pruned { condition: kept.map(|entry| entry.0.clone()).collect(), irredundant })
    }

    /// Prunes where points cannot be searched: drops the clauses that hold all literals of a shorter one.
    fn without_weaker(&self, given: &Condition, condition: &Condition, budget: &Budget) -> Limited<Pruned> {
        let mut kept = Condition::default();
        for clause in condition.iter().filter(|clause| !given.contains(clause)) {
            let implies = |other: &Clause| {
                clause.need == 1 && other.literals.iter().all(|it| clause.literals.contains(it))
            };
            let compared = kept.len().min(capacity::REWRITTEN_ATOMS);
            budget.spend(cost::scan(compared))?;
            if !kept.iter().take(compared).any(implies) {
                kept.push(clause.clone());
            }
        }
        // Distinct irreducible polynomials vanish apart from each other, in some field.
        let irredundant = self.field.domain.is_many_fields()
            && given.iter().chain(kept.iter()).all(|it| it.as_unit().is_some_and(|it| !it.zero));
        Ok(Pruned { condition: kept, irredundant })
    }

    /// Drops the clauses that are never the first to fail, if one quick sweep can tell.
    pub fn thin(&self, given: &Condition, condition: Condition, budget: &Budget) -> Limited<Condition> {
        let all: Vec<&Clause> = given.iter().chain(condition.iter()).collect();
        let Some(sweep) = Sweep::if_quick(&all, &self.field, budget)? else { return Ok(condition) };
        let failures = sweep.sift(budget)?.failures.split_off(given.len());
        Ok(condition.into_iter().zip(failures).filter(|entry| entry.1 > 0).map(|entry| entry.0).collect())
    }

    fn needed_by_search(
        &self,
        given: &Condition,
        clauses: &[&Clause],
        budget: &Budget,
    ) -> Limited<(Vec<bool>, bool)> {
        let effort = budget.metered();
        let mut needed = vec![true; clauses.len()];
        let mut irredundant = true;
        for (at, clause) in clauses.iter().enumerate().rev() {
            if effort.used() > allowance::PRUNING_ALL {
                return Ok((needed, false));
            }
            needed[at] = false;
            let others = clauses.iter().zip(&needed).filter(|entry| *entry.1).map(|entry| *entry.0);
            let violation = given.iter().chain(others).cloned().collect::<Condition>().and_not(clause);
            effort.spend(cost::pass(violation.len()))?;
            let fails_alone = effort.attempt(allowance::PRUNING_ONE, |it| self.find(&violation, it))?;
            irredundant &= fails_alone.is_some();
            needed[at] = fails_alone.is_none_or(|point| point.is_some());
        }
        Ok((needed, irredundant))
    }
}
