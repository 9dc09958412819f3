//! What is left when no symbolic rule applies goes to the engine with the lowest estimate.

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Answer, Goal, PASS_COST, Rule, Solver};
use crate::budget::{Limited, MILLISECOND};
use crate::count::search::Search;
use crate::count::sweep::Sweep;
use crate::count::tuples::Tuples;
use crate::split::{Clause, Condition, Literal};

/// A forecast puts off counts that are longer than this.
const LONG_RUN: f64 = 30.0 * MILLISECOND as f64;

impl Solver<'_> {
    /// Runs an engine's count, unless this is a forecast and the count is long.
    fn run(&self, steps: f64, count: impl FnOnce() -> Limited<BigUint>) -> Limited<Answer> {
        if let Some(put_off) = self.put_off.as_ref().filter(|_| steps > LONG_RUN) {
            put_off.set(put_off.get() + steps);
            return Ok(Answer::counted(1u8));
        }
        self.budget.afford(steps)?;
        count().map(Answer::counted)
    }

    /// The clauses whose failure is an equation that can be solved for a variable.
    fn removable<'c>(&self, condition: &'c Condition) -> Vec<&'c Clause> {
        let solvable = |literal: &Literal| {
            literal.atom.variables().iter().any(|&var| literal.atom.poly().degree_in(var) == 1)
        };
        let is_removable = |clause: &&Clause| {
            clause.need == 1
                && clause.literals.iter().all(|literal| !literal.zero)
                && clause.literals.iter().any(solvable)
                && clause.variables().len() > 1
        };
        condition.iter().filter(is_removable).sorted().rev().collect()
    }

    /// Counts without some clauses, then takes away their failures, which have a dimension less.
    fn by_complement(&self, condition: &Condition, live: usize, removed: &[&Clause]) -> Limited<Answer> {
        self.using(Rule::Complement);
        let mut kept: Condition =
            condition.iter().filter(|clause| !removed.contains(clause)).cloned().collect();
        let mut count = self.solve(kept.clone(), live)?.count;
        for &clause in removed {
            // Only in a forecast can the failures seem to be too many.
            count -= self.solve(kept.and_not(clause), live)?.count.min(count.clone());
            kept.push(clause.clone());
        }
        Ok(Answer::counted(count))
    }

    pub(super) fn by_engine(&self, condition: &Condition, live: usize, may_split: bool) -> Limited<Answer> {
        let (field, budget) = (self.field, self.budget);
        let symbolic_cost = (10 * PASS_COST * condition.size()) as f64;
        let clauses: Vec<&Clause> = condition.iter().collect();
        let sweep = if live > 1 { Sweep::new(&clauses, field, budget)? } else { None };
        let sweep = sweep.map(|sweep| Ok((sweep.estimate(budget)?, sweep))).transpose()?;
        let by_sweep = |(estimate, sweep): &(f64, Sweep)| {
            self.using(Rule::Sweep);
            if self.goal == Goal::Find {
                return Ok(Answer::found(sweep.list(self.dimension, 1, budget)?.pop()));
            }
            self.run(*estimate, || Ok(sweep.sift(budget)?.survivors.into()))
        };
        if let Some(sweep) = sweep.as_ref().filter(|sweep| sweep.0 < 3.0 * symbolic_cost) {
            return by_sweep(sweep);
        }
        let search = Search::new(condition, field, budget)?;
        let estimate = search.estimate(budget)?;
        let least = sweep.as_ref().map_or(estimate.steps, |sweep| sweep.0.min(estimate.steps));
        if self.goal == Goal::Count
            && least > 100.0 * self.small_space
            && let Some(tuples) =
                budget.attempt((least / 4.0) as u64, |it| Tuples::new(condition, field, it))?.flatten()
            && let steps = tuples.estimate(budget)
            && steps < least
        {
            self.using(Rule::Tuples);
            return self.run(steps, || tuples.count(budget));
        }
        if let Some(sweep) = sweep.as_ref().filter(|sweep| sweep.0 < estimate.steps) {
            return by_sweep(sweep);
        }
        // An equation that is still here could not be solved, and the failures would inherit it.
        if may_split && self.goal == Goal::Count && condition.units().all(|literal| !literal.zero) {
            let removed = self.removable(condition);
            let overhead =
                self.small_space * (MILLISECOND as f64 + symbolic_cost * removed.len() as f64) / 1e4;
            if (1..=field.q as usize / 2).contains(&removed.len()) && estimate.steps > overhead {
                return self.by_complement(condition, live, &removed);
            }
        }
        self.using(Rule::Search);
        Ok(match self.goal {
            Goal::Count => self.run(estimate.steps, || search.count(&estimate, budget))?,
            Goal::Find => Answer::found(search.find(self.dimension, &estimate, budget)?),
        })
    }
}
