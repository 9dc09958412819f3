//! What is left when no symbolic rule applies goes to the engine with the lowest estimate.

use itertools::Itertools;

use super::{Answer, Goal, Rule, Solver};
use crate::algebra::spelling;
use crate::budget::Limited;
use crate::count::backtrack::Counting;
use crate::count::search::Search;
use crate::count::sweep::Sweep;
use crate::count::tuples::Tuples;
use crate::count::{Tally, folding};
use crate::ledger::{Question, format_1};
use crate::logic::{Clause, Condition, Literal, canonical};
use crate::policy::choice;

enum Finish<'a> {
    Sweep(Sweep<'a>),
    Tuples(Tuples),
    Search(Search<'a>),
    /// Count without these clauses, and take away their failures.
    Complement(Vec<&'a Clause>),
}

impl Solver<'_> {
    /// Runs an engine's count, with the question under which its pieces are saved.
    /// A forecast leaves a long one out.
    pub(super) fn run(
        &self,
        engine: Rule,
        condition: &Condition,
        steps: f64,
        count: &dyn Fn(Counting) -> Limited<Tally>,
    ) -> Limited<Answer> {
        if self.goal == Goal::Forecast && steps > choice::PUT_OFF_ABOVE {
            return Ok(Answer::counted(Tally::Pending(steps)));
        }
        self.budget.afford(steps)?;
        let (field, clauses) = (self.field, canonical::condition(condition, self.field));
        let text = &format_args!("points over {} of {clauses}", spelling::canonical::field(field));
        let format_1 =
            &|| Some(format_1::key((engine, field.q(), &field.modulus, condition.iter().as_slice())));
        count(Counting { question: Question { text, format_1 }, steps, budget: self.budget })
            .map(Answer::counted)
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
        let mut kept: Condition =
            condition.iter().filter(|clause| !removed.contains(clause)).cloned().collect();
        let (without_them, mut failures) = (self.solve(kept.clone(), live)?.count, Tally::default());
        for &clause in removed {
            failures = failures + self.solve(kept.and_not(clause), live)?.count;
            kept.push(clause.clone());
        }
        Ok(Answer::counted(without_them.without(failures)))
    }

    /// The cheapest way to finish, with its estimated steps. Each is prepared only if it could win.
    fn choose<'c>(
        &'c self,
        condition: &'c Condition,
        live: usize,
        may_split: bool,
    ) -> Limited<(Finish<'c>, f64)> {
        let (field, budget, counts) = (self.field, self.budget, self.goal != Goal::Find);
        let clauses: Vec<&Clause> = condition.iter().collect();
        let sweep = if live > 1 { Sweep::new(&clauses, field, budget)? } else { None };
        let by_sweep = sweep.as_ref().map_or(Ok(f64::INFINITY), |sweep| sweep.estimate(budget))?;
        let sweep = match sweep {
            Some(sweep) if choice::sweeps_at_once(by_sweep, condition.size()) => {
                return Ok((Finish::Sweep(sweep), by_sweep));
            }
            sweep => sweep,
        };
        let mut search = Search::new(condition, field, budget)?;
        let (mut by_search, mut saving) = (search.estimate(budget)?, 1);
        if counts && choice::looks_for_symmetry(by_search.min(by_sweep), live, self.small_space) {
            let variables = condition.variables();
            saving = search.fold(&folding::symmetries(condition, &variables, field, budget)?, &variables);
            if saving > 1 {
                self.using(Rule::Symmetry);
            }
            by_search /= saving as f64;
        }
        let best = by_sweep.min(by_search);
        if let Some(steps) = choice::steps_for_tables(best, self.small_space).filter(|_| counts)
            && let Some(tuples) = budget.attempt(steps, |it| Tuples::new(condition, field, it))?.flatten()
            && let by_tables = tuples.estimate(budget)?
            && by_tables < best
        {
            return Ok((Finish::Tuples(tuples), by_tables));
        }
        if let Some(sweep) = sweep.filter(|_| by_sweep < by_search) {
            return Ok((Finish::Sweep(sweep), by_sweep));
        }
        // An equation that is still here could not be solved, and the failures would inherit it.
        if may_split && counts && condition.units().all(|literal| !literal.zero) {
            let removed = self.removable(condition);
            let (size, values) = (condition.size(), field.q() / saving as u32);
            if choice::counts_by_complement(by_search, removed.len(), size, values, self.small_space) {
                return Ok((Finish::Complement(removed), by_search));
            }
        }
        Ok((Finish::Search(search), by_search))
    }

    pub(super) fn by_engine(&self, condition: &Condition, live: usize, may_split: bool) -> Limited<Answer> {
        let ((finish, steps), budget) = (self.choose(condition, live, may_split)?, self.budget);
        let rule = match finish {
            Finish::Sweep(_) => Rule::Sweep,
            Finish::Tuples(_) => Rule::Tuples,
            Finish::Search(_) => Rule::Search,
            Finish::Complement(_) => Rule::Complement,
        };
        self.using(rule);
        let run = |count: &dyn Fn(Counting) -> Limited<Tally>| self.run(rule, condition, steps, count);
        match (finish, self.goal) {
            (Finish::Complement(removed), _) => self.by_complement(condition, live, &removed),
            (Finish::Sweep(sweep), Goal::Find) => {
                Ok(Answer::found(sweep.list_in(0..sweep.blocks, self.dimension, 1, budget)?.pop()))
            }
            (Finish::Search(search), Goal::Find) => {
                search.find(self.dimension, steps, budget).map(Answer::found)
            }
            (Finish::Sweep(sweep), _) => run(&|it| sweep.count(it)),
            (Finish::Search(search), _) => run(&|it| search.count(it)),
            (Finish::Tuples(tuples), _) => run(&|it| tuples.count(it)),
        }
    }
}
