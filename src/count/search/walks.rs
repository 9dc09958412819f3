//! The ways through a search: to count, to find a point, and to estimate the work.

use std::ops::{AddAssign, MulAssign};

use num_bigint::BigUint;
use num_traits::Zero;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Search;
use super::cursor::{Allowed, Cursor};
use crate::budget::{Budget, Limited, MILLISECOND};
use crate::count::Point;

const MAX_REMEMBERED: usize = 1 << 23;
const ESTIMATE_PROBES: usize = 24;
const PARALLEL_TASKS: u32 = 256;
/// The parts into which the progress display divides a count.
const PROGRESS_PARTS: u64 = 1 << 40;

/// Knuth's estimate of the steps in a full search, from random paths.
pub struct Estimate {
    pub steps: f64,
    /// The same without remembered results, which threads do not share.
    steps_unaided: f64,
}

trait Tally: Clone + Zero + From<u32> + AddAssign + MulAssign + Send + Sync {}
impl Tally for u128 {}
impl Tally for BigUint {}

#[derive(Clone)]
struct Counter<'a, T> {
    cursor: Cursor<'a>,
    allowed: Vec<Allowed>,
    remembered: FxHashMap<(u32, u64), T>,
}

impl<T: Tally> Counter<'_, T> {
    fn count(&mut self, step: usize) -> Limited<T> {
        let (children, q) = (&self.cursor.search.plan.steps[step].children, self.cursor.search.field.q);
        self.cursor.allow_into(step, &mut self.allowed)?;
        let choices = self.allowed[step].len(q);
        if children.is_empty() {
            return Ok(choices.into());
        }
        self.allowed[step].listed.sort_unstable();
        let mut total = T::zero();
        for index in 0..choices {
            self.cursor.assign(step, self.allowed[step].at(index));
            total += self.below(step)?;
        }
        Ok(total)
    }

    #[inline]
    fn below(&mut self, step: usize) -> Limited<T> {
        let mut product = T::from(1);
        for &child in &self.cursor.search.plan.steps[step].children {
            let key = self.cursor.context_key(child).map(|key| (child as u32, key));
            let count = match key.and_then(|key| self.remembered.get(&key)) {
                Some(count) => count.clone(),
                None => self.count(child)?,
            };
            if let Some(key) = key.filter(|_| self.remembered.len() < MAX_REMEMBERED) {
                self.cursor.work += 30;
                self.remembered.insert(key, count.clone());
            }
            if count.is_zero() {
                return Ok(count);
            }
            product *= count;
        }
        Ok(product)
    }

    /// `count`, dealt out to threads as about `tasks` tasks that are worth `share` of the progress.
    fn count_in_parallel(&mut self, step: usize, tasks: u32, share: u64, budget: &Budget) -> Limited<T> {
        let search = self.cursor.search;
        let children = &search.plan.steps[step].children;
        if tasks <= 1 || children.is_empty() {
            let count = self.count(step);
            budget.advance(share);
            return count;
        }
        self.cursor.allow_into(step, &mut self.allowed)?;
        self.cursor.settle()?;
        self.allowed[step].listed.sort_unstable();
        let choices = self.allowed[step].len(search.field.q);
        let share = share / (u64::from(choices) * children.len() as u64).max(1);
        let task = |counter: &mut Self, index: u32| {
            counter.cursor.assign(step, self.allowed[step].at(index));
            let mut product = T::from(1);
            for &child in children {
                product *= counter.count_in_parallel(child, tasks / choices, share, budget)?;
            }
            counter.cursor.settle().map(|()| product)
        };
        (0..choices).into_par_iter().map_init(|| self.clone(), task).try_reduce(T::zero, |a, b| Ok(a + b))
    }
}

impl Cursor<'_> {
    #[inline]
    fn allow_into(&mut self, step: usize, allowed: &mut [Allowed]) -> Limited<()> {
        self.allow(step, &mut allowed[step])
    }

    fn sorted_allowed(&mut self, step: usize) -> Limited<Allowed> {
        let mut allowed = Allowed::default();
        self.allow(step, &mut allowed)?;
        allowed.listed.sort_unstable();
        Ok(allowed)
    }

    /// Completes the assignment from `step` down. With `random`, only a few values a step are tried.
    fn descend(
        &mut self,
        step: usize,
        dead: &mut FxHashSet<(usize, u64)>,
        random: &mut Option<fastrand::Rng>,
    ) -> Limited<bool> {
        let key = self.context_key(step).map(|key| (step, key));
        if key.is_some_and(|key| dead.contains(&key)) {
            return Ok(false);
        }
        let allowed = self.sorted_allowed(step)?;
        let choices = allowed.len(self.search.field.q);
        let start = random.as_mut().map_or(0, |random| random.u32(..choices.max(1)));
        'values: for index in 0..if random.is_some() { choices.min(3) } else { choices } {
            self.assign(step, allowed.at((start + index) % choices));
            for &child in &self.search.plan.steps[step].children {
                if !self.descend(child, dead, random)? {
                    continue 'values;
                }
            }
            return Ok(true);
        }
        dead.extend(key.filter(|_| dead.len() < MAX_REMEMBERED));
        Ok(false)
    }

    /// Adds one random path's share to the estimate; `visits` is with and without remembering.
    fn sample(
        &mut self,
        step: usize,
        mut visits: [f64; 2],
        random: &mut fastrand::Rng,
        total: &mut [f64; 2],
    ) -> Limited<()> {
        let (plan, q) = (&self.search.plan.steps[step], self.search.field.q);
        if plan.recurs {
            visits[0] = visits[0].min(f64::from(q).powi(plan.context.len() as i32).max(1.0));
        }
        let before = self.work;
        let allowed = self.sorted_allowed(step)?;
        let choices = if plan.children.is_empty() { 0 } else { allowed.len(q) };
        let cost = (self.work - before) as f64 + f64::from(choices) * self.search.assign_costs[step] as f64;
        *total = [total[0] + visits[0] * cost, total[1] + visits[1] * cost];
        if choices > 0 {
            self.assign(step, allowed.at(random.u32(..choices)));
            for &child in &plan.children {
                self.sample(child, visits.map(|it| it * f64::from(choices)), random, total)?;
            }
        }
        Ok(())
    }
}

impl Search<'_> {
    pub fn estimate(&self, budget: &Budget) -> Limited<Estimate> {
        let (mut cursor, mut random, mut total) =
            (Cursor::new(self, budget), fastrand::Rng::with_seed(2), [0.0; 2]);
        let probes = if self.order.len() == 1 { 0 } else { ESTIMATE_PROBES };
        for _ in 0..probes {
            cursor.sample(0, [1.0 / probes as f64; 2], &mut random, &mut total)?;
        }
        cursor.settle()?;
        Ok(Estimate { steps: total[0], steps_unaided: total[1] })
    }

    pub fn count(&self, estimate: &Estimate, budget: &Budget) -> Limited<BigUint> {
        let parallel = estimate.steps > MILLISECOND as f64 && estimate.steps_unaided < 2.0 * estimate.steps;
        let tasks = if parallel { PARALLEL_TASKS } else { 1 };
        if self.order.len() as f64 * f64::from(self.field.q).log2() < 127.0 {
            self.count_as::<u128>(tasks, budget).map(BigUint::from)
        } else {
            self.count_as(tasks, budget)
        }
    }

    fn count_as<T: Tally>(&self, tasks: u32, budget: &Budget) -> Limited<T> {
        let allowed = vec![Allowed::default(); self.order.len()];
        let mut counter =
            Counter { cursor: Cursor::new(self, budget), allowed, remembered: FxHashMap::default() };
        budget.begin(if tasks > 1 { PROGRESS_PARTS } else { 0 });
        let count = counter.count_in_parallel(0, tasks, PROGRESS_PARTS, budget)?;
        counter.cursor.settle().map(|()| count)
    }

    fn descend(
        &self,
        dimension: usize,
        mut random: Option<fastrand::Rng>,
        budget: &Budget,
    ) -> Limited<Option<Point>> {
        let mut cursor = Cursor::new(self, budget);
        let found = cursor.descend(0, &mut FxHashSet::default(), &mut random)?;
        cursor.settle()?;
        let mut point = vec![0; dimension];
        self.order.iter().zip(&cursor.assignment).for_each(|(&var, &value)| point[var as usize] = value);
        Ok(found.then_some(point))
    }

    /// A quick look for a point: among small values, then along random paths. `None` proves nothing.
    pub fn probe(&self, dimension: usize, budget: &Budget) -> Limited<Option<Point>> {
        let allowance = 60_000 + 20 * self.assign_costs.iter().sum::<usize>() as u64;
        let restarts = if self.field.q > 1000 { 12 } else { 2 };
        for random in [None].into_iter().chain((0..restarts).map(|seed| Some(fastrand::Rng::with_seed(seed))))
        {
            let exhaustive = random.is_none();
            match budget
                .attempt(allowance * restarts / 2, |budget| self.descend(dimension, random, budget))?
            {
                Some(point) if exhaustive || point.is_some() => return Ok(point),
                _ => {}
            }
        }
        Ok(None)
    }

    pub fn find(&self, dimension: usize, estimate: &Estimate, budget: &Budget) -> Limited<Option<Point>> {
        if budget.afford(estimate.steps).is_err() {
            // A full search is out of reach, but its first part may be enough.
            let point = budget.attempt(200 * MILLISECOND, |budget| self.descend(dimension, None, budget))?;
            return point.ok_or(crate::budget::Stop::OutOfReach);
        }
        self.descend(dimension, None, budget)
    }
}
