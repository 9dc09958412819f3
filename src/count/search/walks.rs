//! The ways through a search: to count, to find a point, and to estimate the work.

use super::Search;
use super::cursor::{Allowed, Cursor};
use crate::algebra::Elem;
use crate::budget::{Budget, Limited, Stop};
use crate::count::backtrack::{Counting, Descent, Engine, Subtree, follow, subtrees};
use crate::count::{Point, Tally, Visit};
use crate::policy::{allowance, capacity};

/// A cursor, with the values that each step allows.
#[derive(Clone)]
struct ByRoots<'a> {
    cursor: Cursor<'a>,
    allowed: Vec<Allowed>,
}

impl<'a> ByRoots<'a> {
    fn new(search: &'a Search<'a>, budget: &'a Budget) -> ByRoots<'a> {
        ByRoots { cursor: Cursor::new(search, budget), allowed: vec![Allowed::default(); search.order.len()] }
    }
}

impl Engine for ByRoots<'_> {
    type Key = u64;
    const CUT: &'static str = "roots 1";
    const MEMORY: usize = capacity::REMEMBERED_CONTEXTS;

    #[inline]
    fn options(&mut self, step: usize) -> Limited<u32> {
        let options = self.count_last(step)?;
        self.allowed[step].listed.sort_unstable();
        Ok(options as u32)
    }

    #[inline]
    fn choose(&mut self, step: usize, option: u32) -> u64 {
        let (value, search) = (self.allowed[step].at(option), self.cursor.search);
        self.cursor.assignment[step] = value;
        let weight = match &search.fold {
            Some((depth, group)) if *depth == step + 1 => {
                group.weight(&self.cursor.assignment[..*depth], search.field)
            }
            _ => 1,
        };
        // Nothing is counted below a point that stands for no others.
        if weight > 0 {
            self.cursor.assign(step, value);
        }
        weight
    }

    #[inline]
    fn key(&mut self, step: usize) -> Option<u64> {
        self.cursor.context_key(step)
    }

    fn settle(&mut self) -> Limited<()> {
        self.cursor.settle()
    }

    #[inline]
    fn count_last(&mut self, step: usize) -> Limited<u64> {
        self.cursor.allow(step, &mut self.allowed[step])?;
        Ok(self.allowed[step].len(self.cursor.search.field.q()).into())
    }
}

impl ByRoots<'_> {
    /// One random path's estimate of the steps from `step` down, which has so many `visits`.
    fn sample(&mut self, step: usize, mut visits: f64, random: &mut fastrand::Rng) -> Limited<f64> {
        let search = self.cursor.search;
        let planned = &search.plan.steps[step];
        if planned.recurs {
            visits = visits.min(f64::from(search.field.q()).powi(planned.context.len() as i32));
        }
        let before = self.cursor.work;
        let options = self.options(step)?;
        let tried = if planned.children.is_empty() { 0 } else { options };
        let mut steps = visits
            * ((self.cursor.work - before) as f64 + f64::from(tried) * search.assign_costs[step] as f64);
        if tried > 0 {
            self.choose(step, random.u32(..tried));
            for &child in &planned.children {
                steps += self.sample(child, visits * f64::from(tried), random)?;
            }
        }
        Ok(steps)
    }

    /// Writes the value of each step into a point.
    fn write(&self, point: &mut [Elem]) {
        let values = self.cursor.search.order.iter().zip(&self.cursor.assignment);
        values.for_each(|(&var, &value)| point[var as usize] = value);
    }

    /// Takes each of some options, and then all later steps one after another.
    fn visit(
        &mut self,
        step: usize,
        options: std::ops::Range<u32>,
        point: &mut [Elem],
        visit: Visit,
    ) -> Limited<bool> {
        let order = &self.cursor.search.order;
        for option in options {
            self.choose(step, option);
            let goes_on = if step + 1 < order.len() {
                self.options(step + 1).and_then(|options| self.visit(step + 1, 0..options, point, visit))?
            } else {
                self.write(point);
                visit(point)?
            };
            if !goes_on {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Estimates of the steps to visit every point and of their number, and some of the points.
#[derive(Default)]
pub struct Survey {
    pub steps: f64,
    pub points: f64,
    pub sample: Vec<Point>,
}

impl Search<'_> {
    pub fn cut(&self, wanted: usize, budget: &Budget) -> Limited<Vec<Subtree>> {
        subtrees(ByRoots::new(self, budget), &self.plan, wanted)
    }

    /// Writes each point of a subtree into `point`, until `visit` says false.
    pub fn visit(
        &self,
        subtree: &Subtree,
        point: &mut [Elem],
        budget: &Budget,
        visit: Visit,
    ) -> Limited<bool> {
        let mut engine = ByRoots::new(self, budget);
        follow(&mut engine, &subtree.path)?;
        let goes_on = engine.visit(subtree.path.len(), subtree.options.clone(), point, visit)?;
        engine.settle().map(|()| goes_on)
    }

    /// Estimates the work of visiting every point, along random paths as Knuth does.
    pub fn survey(&self, dimension: usize, budget: &Budget) -> Limited<Survey> {
        let (mut engine, mut random) = (ByRoots::new(self, budget), fastrand::Rng::with_seed(2));
        let (mut survey, mut point) = (Survey::default(), vec![0; dimension]);
        for _ in 0..capacity::TABLE_PROBES {
            let mut visits = 1.0 / capacity::TABLE_PROBES as f64;
            for (step, &var) in self.order.iter().enumerate() {
                let (before, options) = (engine.cursor.work, engine.options(step)?);
                let trying = f64::from(options) * self.assign_costs[step] as f64;
                survey.steps += visits * ((engine.cursor.work - before) as f64 + trying);
                visits *= f64::from(options);
                if options == 0 {
                    break;
                }
                engine.choose(step, random.u32(..options));
                point[var as usize] = engine.cursor.assignment[step];
            }
            survey.points += visits;
            survey.sample.extend((visits > 0.0).then(|| point.clone()));
        }
        engine.settle().map(|()| survey)
    }

    /// Knuth's estimate of the steps in a full search, from random paths.
    pub fn estimate(&self, budget: &Budget) -> Limited<f64> {
        let (mut engine, mut random) = (ByRoots::new(self, budget), fastrand::Rng::with_seed(2));
        let probes = if self.order.len() == 1 { 0 } else { capacity::SEARCH_PROBES };
        let total: f64 = (0..probes).map(|_| engine.sample(0, 1.0, &mut random)).sum::<Limited<_>>()?;
        engine.settle().map(|()| total / probes.max(1) as f64)
    }

    pub fn count(&self, counting: Counting) -> Limited<Tally> {
        let bits = self.order.len() as f64 * f64::from(self.field.q()).log2();
        counting.run(&ByRoots::new(self, counting.budget), &self.plan, bits)
    }

    fn descend(
        &self,
        dimension: usize,
        random: Option<fastrand::Rng>,
        budget: &Budget,
    ) -> Limited<Option<Point>> {
        let mut descent = Descent::new(ByRoots::new(self, budget), &self.plan, random);
        let found = descent.completes(0)?;
        descent.engine.settle()?;
        let mut point = vec![0; dimension];
        descent.engine.write(&mut point);
        Ok(found.then_some(point))
    }

    /// A quick look for a point: among small values, then along random paths. `None` proves nothing.
    pub fn probe(&self, dimension: usize, budget: &Budget) -> Limited<Option<Point>> {
        let (restarts, steps) = allowance::probing(self.field.q(), self.assign_costs.iter().sum());
        for random in [None].into_iter().chain((0..restarts).map(|seed| Some(fastrand::Rng::with_seed(seed))))
        {
            let exhaustive = random.is_none();
            match budget.attempt(steps, |budget| self.descend(dimension, random, budget))? {
                Some(point) if exhaustive || point.is_some() => return Ok(point),
                _ => {}
            }
        }
        Ok(None)
    }

    pub fn find(&self, dimension: usize, steps: f64, budget: &Budget) -> Limited<Option<Point>> {
        if budget.afford(steps).is_err() {
            // A full search is out of reach, but its first part may be enough.
            let point = budget
                .attempt(allowance::START_OF_A_SEARCH, |budget| self.descend(dimension, None, budget))?;
            return point.ok_or(Stop::OutOfReach);
        }
        self.descend(dimension, None, budget)
    }
}
