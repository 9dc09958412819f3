//! Dropping the clauses that the others imply at every point.

use super::Space;
use super::sweep::Sweep;
use crate::budget::{Budget, Limited};
use crate::ledger::Question;
use crate::logic::{Clause, Condition};
use crate::policy::{allowance, capacity, choice, cost};
use crate::work::{Coupling, Job};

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
        let (effort, mut needed) = (budget.metered(), vec![true; clauses.len()]);
        let (mut open, mut irredundant, mut was_hard) = (clauses.len(), true, false);
        while open > 0 {
            let Some(left) = allowance::PRUNING_ALL.checked_sub(effort.used()) else {
                return Ok((needed, false));
            };
            // After one hard clause more are likely. They are tried side by side, until one is dropped.
            let affordable = (left.min(effort.remaining()) / allowance::PRUNING_ONE) as usize;
            let pieces = if was_hard { affordable.clamp(1, open) } else { 1 };
            let trial = |(): &mut (), index: usize| {
                let at = open - 1 - index;
                let others = (0..clauses.len()).filter(|&it| it != at && needed[it]).map(|it| clauses[it]);
                let violation =
                    given.iter().chain(others).cloned().collect::<Condition>().and_not(clauses[at]);
                self.has_a_point(&violation, &effort)
            };
            let question = Question { text: &"which clauses are needed", format_1: &|| None };
            let job = Job { question, cut: &"clauses 1", pieces, steps: 0.0, coupling: Coupling::None };
            let done = job.run_until(budget, || (), trial, |it| it.0 == Some(false), |_, _| true)?;
            for (fails_alone, steps) in done.results {
                effort.spend(steps)?;
                (open, was_hard) = (open - 1, fails_alone.is_none());
                (needed[open], irredundant) = (fails_alone != Some(false), irredundant && !was_hard);
            }
        }
        Ok((needed, irredundant))
    }

    /// `None` if that is too hard to tell. The steps are returned, and not spent: work that was done ahead
    /// in vain must not count.
    fn has_a_point(&self, condition: &Condition, budget: &Budget) -> Limited<(Option<bool>, usize)> {
        let pass = cost::pass(condition.len());
        let own = budget.allowing(budget.remaining().saturating_sub(pass as u64));
        let found = own.attempt(allowance::PRUNING_ONE, |it| self.find(condition, it))?;
        Ok((found.map(|point| point.is_some()), pass + own.used() as usize))
    }
}
